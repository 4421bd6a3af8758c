/* How a view with added unknowns uses each node of a model. */
#ifndef PSOLVE_VIEW_ROLES_H
#define PSOLVE_VIEW_ROLES_H

#include "model/model.h"

typedef struct {
    bool valued;     /* it is needed as a polynomial */
    bool inverted;   /* one over it is */
    bool multiplied; /* its value is a factor of a term that is not linear */
} role_t;

/* A new array, by node. */
role_t *roles_of(const model_t *model);

/* Whether one over the expression is the product of the inverses of its factors. */
static inline bool has_factors(const poly_t *expression)
{
    return expression->length == 1;
}

#endif
