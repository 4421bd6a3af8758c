/* Clears the denominators of a model's equations, keeping each denominator as one node so that
   nothing is multiplied out. */
#include "simplify/denominators.h"

/* The last inverse that an expression names, or -1. */
static slong last_inverse(const graph_t *graph, const poly_t *f)
{
    slong last = -1;
    for (slong k = 0; k < f->pool_length; k++)
        if (graph->nodes[f->pool[k].variable].kind == NODE_INVERSE)
            last = FLINT_MAX(last, f->pool[k].variable);
    return last;
}

/* With w = 1/u of degree d in f, each w^e becomes u^(d - e). */
void expression_clear_inverse(poly_t *f, graph_t *graph, slong inverse)
{
    poly_t cleared = {0}, term = {0}, factor = {0};
    poly_set(&factor, &graph->nodes[inverse].operand);
    const slong divisor = graph_add(graph, NODE_SUM, &factor), degree = poly_degree_in(f, inverse);
    for (slong t = 0; t < f->length; t++) {
        power_t *others = NEW(power_t, f->terms[t].length);
        slong count = 0, exponent = degree;
        for (slong k = 0; k < f->terms[t].length; k++)
            if (poly_powers(f, t)[k].variable == inverse)
                exponent -= poly_powers(f, t)[k].exponent;
            else
                others[count++] = poly_powers(f, t)[k];
        number_set(poly_push(&term, others, count), &f->terms[t].coefficient);
        poly_normalise(&term);
        poly_mul_by_variable(&term, divisor, exponent);
        poly_append(&cleared, &term, 1);
        poly_clear(&term);
        flint_free(others);
    }
    poly_normalise(&cleared);
    poly_move(f, &cleared);
}

bool model_clear_denominators(model_t *model)
{
    bool changed = false;
    for (slong i = 0; i < model->equations.length; i++) {
        poly_t *f = model->equations.polys + i;
        for (slong inverse; (inverse = last_inverse(&model->graph, f)) >= 0; changed = true)
            expression_clear_inverse(f, &model->graph, inverse);
    }
    return changed;
}
