/* Polynomials of a component as short formulas that read back. Each function appends to a text. */
#ifndef PSOLVE_WRITE_SPELLER_H
#define PSOLVE_WRITE_SPELLER_H

#include "component/component.h"

typedef struct {
    const space_t *space;
    const char **names; /* by variable of the space; borrowed, but for the array */
    slong *collected;   /* the variables in which sums are collected, the outermost first */
    slong collected_count;
    const char *root; /* the function sqrt, or NULL if an unknown has that name */
} speller_t;

/* `names` are those of the unknowns and parameters. The spare variable has none yet. */
void speller_init(speller_t *speller, const component_t *component, const space_t *space,
                  char *const *names);
void speller_clear(speller_t *speller);

/* As a sum, in which coefficients are factored where that is shorter. */
void spell_sum(text_t *text, const fmpz_mpoly_t f, const speller_t *speller);

/* As a sum or as a product, whichever is shorter. */
void spell_polynomial(text_t *text, const fmpz_mpoly_t f, const speller_t *speller);

/* In lowest terms. The denominator is not zero. */
void spell_quotient(text_t *text, const fmpz_mpoly_t numerator, const fmpz_mpoly_t denominator,
                    const speller_t *speller);

/* Comments with both roots of a component of degree 2. */
void spell_surds(text_t *text, const component_t *component, speller_t *speller);

#endif
