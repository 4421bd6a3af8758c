/* Groups the roots and moduli of a model as it was written into families. One new unknown replaces
   each family: sqrt(x) and (4 x)^(1/4) are both multiples of powers of x^(1/4). */
#ifndef PSOLVE_LOWER_RADICALS_H
#define PSOLVE_LOWER_RADICALS_H

#include "lower/survey.h"

/* The modulus of u is the square root of u times its conjugate. So a node may be needed on either
   side: as itself, or as its conjugate where the user's unknowns are real. */
typedef enum { SIDE_PLAIN, SIDE_CONJUGATE, SIDES } conjugation_t;

/* Functions of one kind, whose operands are positive multiples of that of the first. */
typedef struct {
    slong first;
    poly_t operand;           /* the first's, without nodes that only wrap it */
    slong index;              /* the least common one */
    slong index_in_equations; /* 1 if only conditions have the family */
    slong unknown[SIDES];     /* counted from 0; -1 if that side is not needed */
    bool in_equations[SIDES];
} radical_family_t;

typedef struct {
    radical_family_t *families;
    slong length, capacity;
    slong unknowns;
    slong *family_of; /* by node; -1 if it is in none */
    fmpq *ratio;      /* by node: its operand over the first's */
    bool *conjugated; /* by node: a modulus needs its conjugate, which may differ from it */
    slong nodes;
} radicals_t;

/* For the marked nodes. False with a refusal in the context. Clear the result either way. */
bool radicals_init(radicals_t *radicals, const survey_t *survey, const bool *needed,
                   context_t *context);
void radicals_clear(radicals_t *radicals);

/* Of a root, a cube root or a modulus. */
slong radicals_index(function_t function);

#endif
