/* Writes an equation in one unknown as the product of its square-free factors.

   A repeated factor of an equation in one unknown makes every root above it multiple. Written as a
   product, it can be split off, and its exponent taken. */
#include "simplify/simplify.h"

#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>

/* Up to here, the greatest common divisor with the derivative costs next to nothing. */
enum { HIGHEST_DEGREE = 200 };

/* The one unknown of a real polynomial that could have a repeated factor, or -1. */
static slong only_unknown(const poly_t *f, const graph_t *graph)
{
    if (f->length < 2 || poly_degree(f) < 2 || poly_degree(f) > HIGHEST_DEGREE)
        return -1;
    const slong node = f->pool->variable;
    for (slong k = 0; k < f->pool_length; k++)
        if (f->pool[k].variable != node)
            return -1;
    return node < graph->unknowns && poly_is_real(f) ? node : -1;
}

static bool multiply_back_to(const fmpz_poly_factor_t factors, const fmpz_poly_t f)
{
    fmpz_poly_t product, power;
    fmpz_poly_init(product);
    fmpz_poly_init(power);
    fmpz_poly_set_fmpz(product, &factors->c);
    for (slong k = 0; k < factors->num; k++) {
        fmpz_poly_pow(power, factors->p + k, factors->exp[k]);
        fmpz_poly_mul(product, product, power);
    }
    const bool equal = fmpz_poly_equal(product, f);
    fmpz_poly_clear(product);
    fmpz_poly_clear(power);
    return equal;
}

/* Sets the square-free factors of f. False if their product is not f. */
static bool find_factors(fmpz_poly_factor_t factors, const poly_t *f)
{
    fmpz_t denominator, c;
    fmpz_poly_t integral;
    fmpz_init(denominator);
    fmpz_init(c);
    fmpz_poly_init(integral);
    poly_denominator(denominator, f);
    for (slong t = 0; t < f->length; t++) {
        const fmpq *q = f->terms[t].coefficient.re;
        fmpz_divexact(c, denominator, fmpq_denref(q));
        fmpz_mul(c, c, fmpq_numref(q));
        fmpz_poly_set_coeff_fmpz(integral, f->terms[t].degree, c);
    }
    fmpz_poly_factor_squarefree(factors, integral);
    const bool ok = multiply_back_to(factors, integral);
    fmpz_clear(denominator);
    fmpz_clear(c);
    fmpz_poly_clear(integral);
    return ok;
}

static bool has_repeated_factor(const fmpz_poly_factor_t factors)
{
    for (slong k = 0; k < factors->num; k++)
        if (factors->exp[k] > 1)
            return true;
    return false;
}

static void write_as_product(poly_t *f, graph_t *graph, const fmpz_poly_factor_t factors,
                             int32_t unknown)
{
    poly_set_si(f, 1, 0);
    for (slong k = 0; k < factors->num; k++) {
        poly_t factor = {0};
        for (int32_t e = 0; e < factors->p[k].length; e++) {
            const power_t power = {.variable = unknown, .exponent = e};
            fmpz_set(fmpq_numref(poly_push(&factor, &power, e > 0)->re), factors->p[k].coeffs + e);
        }
        poly_normalise(&factor);
        poly_set_variable(&factor, graph_add(graph, NODE_SUM, &factor));
        poly_pow(&factor, &factor, factors->exp[k]);
        poly_mul(f, f, &factor);
        poly_clear(&factor);
    }
}

bool simplify_repeated_factors(model_t *reduced, const model_t *model)
{
    const system_t *equations = &model->equations;
    bool changed = false;
    for (slong i = 0; equations->length == model->graph.unknowns && i < equations->length; i++) {
        const slong unknown = only_unknown(equations->polys + i, &model->graph);
        if (unknown < 0)
            continue;
        fmpz_poly_factor_t factors;
        fmpz_poly_factor_init(factors);
        if (find_factors(factors, equations->polys + i) && has_repeated_factor(factors)) {
            if (!changed) {
                model_init_written(reduced, model);
            }
            changed = true;
            write_as_product(reduced->equations.polys + i, &reduced->graph, factors,
                             (int32_t)unknown);
        }
        fmpz_poly_factor_clear(factors);
    }
    return changed;
}
