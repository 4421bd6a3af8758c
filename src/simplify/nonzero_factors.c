/* Divides equations by a factor of all their terms that a guard or a strict condition keeps from
   zero, such as y in x y - y^2 = 0 with y > 0. */
#include "model/rewrite.h"
#include "simplify/mirror.h"
#include "simplify/simplify.h"

/* The highest power of a node that divides each term of f. */
static int32_t common_exponent(const poly_t *f, slong node)
{
    int32_t least = f->length > 0 ? INT32_MAX : 0;
    for (slong t = 0; least > 0 && t < f->length; t++) {
        int32_t exponent = 0;
        for (slong k = 0; k < f->terms[t].length; k++)
            if (poly_powers(f, t)[k].variable == node)
                exponent = poly_powers(f, t)[k].exponent;
        least = FLINT_MIN(least, exponent);
    }
    return least;
}

static void divide_by_node(poly_t *f, slong node)
{
    const int32_t exponent = common_exponent(f, node);
    poly_t quotient = {0};
    power_t *powers = NEW(power_t, f->pool_length);
    for (slong t = 0; t < f->length; t++) {
        slong count = 0;
        for (slong k = 0; k < f->terms[t].length; k++) {
            powers[count] = poly_powers(f, t)[k];
            powers[count].exponent -= powers[count].variable == node ? exponent : 0;
            count += powers[count].exponent > 0;
        }
        number_set(poly_push(&quotient, powers, count), &f->terms[t].coefficient);
    }
    poly_normalise(&quotient);
    poly_move(f, &quotient);
    flint_free(powers);
}

/* The first unknown or sum that divides two equations and is zero at no solution; or -1. */
static slong find_factor(const model_t *model)
{
    const graph_t *graph = &model->graph;
    slong *counts = NEW(slong, graph->length), found = -1;
    poly_t factor = {0};
    for (slong i = 0; found < 0 && i < model->equations.length; i++) {
        const poly_t *f = model->equations.polys + i;
        for (slong k = 0; found < 0 && f->length > 0 && k < f->terms->length; k++) {
            const slong node = poly_powers(f, 0)[k].variable;
            if ((node >= graph->unknowns && graph->nodes[node].kind != NODE_SUM) ||
                common_exponent(f, node) == 0 || ++counts[node] != 2)
                continue;
            poly_set_variable(&factor, node);
            found = model_excludes_zero(model, &factor) ? node : -1;
        }
    }
    poly_clear(&factor);
    flint_free(counts);
    return found;
}

bool simplify_nonzero_factors(model_t *reduced, const model_t *model)
{
    const slong node = find_factor(model);
    if (node < 0)
        return false;
    model_t divided;
    model_init_written(&divided, model);
    for (slong i = 0; i < divided.equations.length; i++)
        divide_by_node(divided.equations.polys + i, node);
    const poly_t **equations = expression_list(&divided.equations);
    model_init_rewritten(reduced, &divided, NULL, equations, divided.equations.length);
    flint_free(equations);
    model_clear(&divided);
    return true;
}
