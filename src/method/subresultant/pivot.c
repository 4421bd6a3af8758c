/* Chooses the order of elimination and the pivots, one level at a time, from the degrees and the
   numbers of terms. No coefficient enters, so the choice is the same at almost all primes. */
#include "method/subresultant/pivot.h"

#include <math.h>

typedef struct {
    slong *degrees;
    double total, terms;
} pivot_shape_t;

/* The terms of a resultant in v are within its total degree, within its degree in each variable,
   and among the products of terms. They are weighted by the degree, on which later levels depend.
 */
static double resultant_size(const pivot_shape_t *f, const pivot_shape_t *g, slong v, slong n)
{
    const double p = (double)f->degrees[v], q = (double)g->degrees[v];
    const double total = q * f->total + p * g->total - p * q;
    double simplex = 1, box = 1, unknowns = 0;
    for (slong u = 0; u < n; u++) {
        const double degree = q * (double)f->degrees[u] + p * (double)g->degrees[u];
        if (u == v || degree == 0)
            continue;
        unknowns++;
        simplex *= (total + unknowns) / unknowns;
        box *= degree + 1;
    }
    const double products = pow(fmax(f->terms - 1, 1), q) * pow(g->terms, p);
    return fmin(fmin(simplex, box), products) * total * p;
}

pivot_choice_t pivot_choose(const case_equation_t *equations, slong length, slong unknowns,
                            uint64_t seed, const nmod_mpoly_ctx_t ring)
{
    const slong n = nmod_mpoly_ctx_nvars(ring);
    pivot_shape_t *shapes = NEW(pivot_shape_t, length);
    slong *degrees = NEW(slong, length * n);
    for (slong i = 0; i < length; i++) {
        const nmod_mpoly_struct *f = equations[i].poly;
        shapes[i] = (pivot_shape_t){.degrees = degrees + i * n,
                                    .total = (double)nmod_mpoly_total_degree_si(f, ring),
                                    .terms = (double)f->length};
        nmod_mpoly_degrees_si(shapes[i].degrees, f, ring);
    }
    pivot_choice_t best = {.variable = -1};
    double least = INFINITY;
    for (slong v = 0; v < n; v++) {
        random_t noise = {random_mix(seed, v)};
        const double weight = seed ? exp(4 * random_unit(&noise)) : 1;
        bool is_held = false;
        for (slong i = 0; i < length; i++) {
            if (shapes[i].degrees[v] <= 0)
                continue;
            is_held = true;
            double size = 0;
            for (slong j = 0; j < length; j++)
                if (j != i && shapes[j].degrees[v] > 0)
                    size += weight * resultant_size(shapes + i, shapes + j, v, n);
            if (size < least || best.variable < 0) {
                least = size;
                best = (pivot_choice_t){.variable = v, .equation = i};
            }
        }
        unknowns -= is_held;
    }
    flint_free(shapes);
    flint_free(degrees);
    return unknowns > 0 ? (pivot_choice_t){.variable = -1} : best;
}
