/* Expressions that are linear in the unknowns, with any constants for coefficients. */
#ifndef PSOLVE_LOWER_SLOPES_H
#define PSOLVE_LOWER_SLOPES_H

#include "lower/survey.h"

/* The slopes and the offset name constant nodes only. */
typedef struct {
    poly_t *slopes; /* by unknown */
    slong length;
    poly_t offset;
} line_t;

/* False, with nothing to clear, if the expression is not of that form. Of the survey, it needs only
   to know which nodes vary. */
bool line_init(line_t *line, const survey_t *survey, const poly_t *expression);
void line_clear(line_t *line);

/* Whether f is a rational multiple of g that is not zero, and which. */
bool expression_ratio(fmpq_t ratio, const poly_t *f, const poly_t *g);

/* Encloses an expression that names constant nodes only. */
void expression_constant_acb(acb_t value, const graph_t *graph, const poly_t *f, slong precision);

/* The expression with node image[k] in the place of each node k. */
poly_t expression_image(const poly_t *f, const slong *image);

#endif
