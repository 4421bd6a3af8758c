/* Finds the coefficients of an expression that is linear in the unknowns, by pushing weights down
   the graph from the expression to the unknowns. */
#include "lower/slopes.h"

/* A product of sums of constants is multiplied out only up to so many terms. */
enum { MOST_TERMS = 1000 };

/* Adds `weight` times term t of f to the offset, or without its one factor that varies to the
   weight of that node. */
static bool spread_term(poly_t *weights, poly_t *offset, const graph_t *graph, const poly_t *f,
                        slong t, const poly_t *weight)
{
    power_t *constants = NEW(power_t, f->terms[t].length);
    slong length = 0, degree = 0;
    poly_t *sum = offset;
    for (slong k = 0; k < f->terms[t].length; k++) {
        const power_t power = poly_powers(f, t)[k];
        if (graph->nodes[power.variable].varies) {
            degree += power.exponent;
            sum = weights + power.variable;
        } else {
            constants[length++] = power;
        }
    }
    if (degree <= 1) {
        poly_t term = {0};
        number_set(poly_push(&term, constants, length), &f->terms[t].coefficient);
        poly_normalise(&term);
        poly_mul(&term, &term, weight);
        poly_append(sum, &term, 1);
        poly_clear(&term);
    }
    flint_free(constants);
    return degree <= 1;
}

static bool spread(poly_t *weights, poly_t *offset, const graph_t *graph, const poly_t *f,
                   const poly_t *weight)
{
    bool ok = weight->length <= MOST_TERMS;
    for (slong t = 0; ok && t < f->length; t++)
        ok = spread_term(weights, offset, graph, f, t, weight);
    return ok;
}

bool line_init(line_t *line, const graph_t *graph, const poly_t *expression)
{

    const slong n = graph->unknowns, top = FLINT_MAX(poly_variables(expression), n);
    poly_t *weights = NEW(poly_t, top + 1);
    *line = (line_t){.slopes = NEW(poly_t, n), .length = n};
    poly_set_si(weights + top, 1, 0);
    bool ok = spread(weights, &line->offset, graph, expression, weights + top);
    for (slong k = top - 1; ok && k >= 0; k--) {
        poly_normalise(weights + k);
        if (k < n)
            poly_move(line->slopes + k, weights + k);
        else if (weights[k].length > 0)
            ok = graph->nodes[k].kind == NODE_SUM &&
                 spread(weights, &line->offset, graph, &graph->nodes[k].operand, weights + k);
    }
    poly_vec_clear(weights, top + 1);
    poly_normalise(&line->offset);
    if (!ok)
        line_clear(line);
    return ok;
}

void line_clear(line_t *line)
{
    poly_vec_clear(line->slopes, line->length);
    poly_clear(&line->offset);
}
