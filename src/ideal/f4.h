/* Computes a Gröbner basis modulo a prime by Faugère's F4 algorithm, in one call or in steps that
 * can be paused. */
#ifndef PSOLVE_IDEAL_F4_H
#define PSOLVE_IDEAL_F4_H

#include "base/account.h"
#include "base/context.h"
#include "ideal/basis.h"

typedef struct {
    slong eliminated;          /* leading variables to eliminate */
    bool record;               /* keep a trace; then no row is left to chance */
    const context_t *progress; /* or NULL; it is told the degree that has been reached */
    const context_t *context;  /* or NULL; the work ends when it is cancelled */
} basis_options_t;

typedef struct f4 f4_t;

/* Borrows the system, of which no equation may be zero. */
f4_t *f4_new(const system_t *system, const field_t *field, const basis_options_t *options);
void f4_free(f4_t *f4); /* accepts NULL */

/* Where it pauses changes neither the basis nor the total work. WORK_EXHAUSTED if a degree passes
 * 31 bits, or if the work is cancelled. */
work_status f4_advance(f4_t *f4, account_t *account, random_t *random);

/* Initialises the basis with what has been found, and frees f4. */
void f4_finish(basis_t *basis, f4_t *f4);

/* Always initialises the basis. False if a degree passes 31 bits, or if the work is cancelled. */
bool basis_compute(basis_t *basis, const system_t *system, const field_t *field,
                   const basis_options_t *options, random_t *random);

#endif
