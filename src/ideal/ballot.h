/* What one prime says about the roots of a system. */
#ifndef PSOLVE_IDEAL_BALLOT_H
#define PSOLVE_IDEAL_BALLOT_H

#include "ideal/f4.h"
#include "ideal/isolated.h"
#include "modular/parameter.h"

/* No list of this many roots could be proven or printed, nor a matrix of this size stored. */
enum { BALLOT_MOST_MONOMIALS = 1 << 22 };

typedef enum {
    BALLOT_SPOILT, /* by bad luck, or by a limit */
    BALLOT_OPEN,
    BALLOT_COUNTED,   /* the dimension is known, and the total unless that is positive */
    BALLOT_STRATIFIED /* and the isolated roots */
} ballot_stage;

typedef struct {
    const system_t *system;
    field_t field;
    random_t random;
    basis_options_t options;
    ballot_stage stage;
    f4_t *f4;      /* while the count is paused */
    basis_t basis; /* once counted, if the system needs one */
    strata_t strata;
    uint64_t verdict; /* a hash of all that two lucky primes have in common at this stage */
    slong dimension, total;
} ballot_t;

/* Does no work yet, but seeds its own generator from `random`. A ballot may be moved. */
void ballot_init(ballot_t *ballot, const system_t *system, const field_t *field, random_t *random);
void ballot_clear(ballot_t *ballot);

/* False for one variable or none, and with a constant equation. */
bool ballot_needs_basis(const system_t *system);

/* Takes an open ballot on, as far as the account allows. */
void ballot_count(ballot_t *ballot, account_t *account);

/* Takes a counted ballot on. The parameter of the strata is the form; NULL leaves it free. */
void ballot_stratify(ballot_t *ballot, const ulong *form);
double ballot_cost_of_strata(const ballot_t *ballot);

/* The isolated roots of a stratified ballot where a variable is zero. */
slong ballot_zeros(const ballot_t *ballot, slong variable);

#endif
