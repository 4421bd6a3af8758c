/* The role of each node of a model in a polynomial view with added unknowns (view.h): whether the
   view needs the node's value, its inverse, or both. */
#ifndef PSOLVE_VIEW_ROLES_H
#define PSOLVE_VIEW_ROLES_H

#include "model/model.h"

typedef struct {
    bool valued;     /* it is needed as a polynomial */
    bool inverted;   /* one over it is */
    bool multiplied; /* its value is a factor of a term that is not linear */
} node_role_t;

/* A new array, by node. */
node_role_t *roles_of(const model_t *model);

/* Whether one over the expression is the product of the inverses of its factors. */
static inline bool roles_is_product(const poly_t *expression)
{
    return expression->length == 1;
}

#endif
