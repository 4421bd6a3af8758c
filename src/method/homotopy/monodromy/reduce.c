/* Exact Gauss-Jordan elimination among equations that have the same terms, kept only if it shows
   them to be nearly dependent. */
#include "method/homotopy/monodromy/reduce.h"

/* Operations on coefficients, times their bits at the end: about a tenth of a second. */
#define MOST_WORK 5e7
/* The share of some equation that elimination leaves. With more, the written ones track better. */
#define NEARLY_DEPENDENT 0x1p-8

static bool has_same_terms(const poly_t *a, const poly_t *b)
{
    bool same = a->length == b->length;
    for (slong t = 0; same && t < a->length; t++) {
        const slong length = a->terms[t].length;
        same = length == b->terms[t].length &&
               (length == 0 ||
                memcmp(poly_powers(a, t), poly_powers(b, t), length * sizeof(power_t)) == 0);
    }
    return same;
}

static bool is_worth_reducing(const system_t *equations)
{
    const slong n = equations->length, terms = equations->polys->length;
    slong bits = 0;
    for (const poly_t *f = equations->polys; f < equations->polys + n; f++) {
        if (!has_same_terms(f, equations->polys))
            return false;
        for (slong t = 0; t < terms; t++)
            bits = FLINT_MAX(bits, number_bits(&f->terms[t].coefficient));
    }
    return n > 1 && terms > 2 * n && pow((double)n, 3) * (double)terms * (double)bits < MOST_WORK;
}

static slong largest_term(const poly_t *f)
{
    slong best = 0;
    for (slong t = 1; t < f->length; t++)
        if (number_approx_abs(&f->terms[t].coefficient) >
            number_approx_abs(&f->terms[best].coefficient))
            best = t;
    return best;
}

/* Subtracts the multiple of the pivot's equation that cancels a term. Zero terms stay. */
static void cancel_term(poly_t *f, const poly_t *pivot, slong term)
{
    number_t *scratch = number_vec_init(2), *factor = scratch, *product = scratch + 1;
    number_inv(factor, &pivot->terms[term].coefficient);
    number_mul(factor, factor, &f->terms[term].coefficient);
    number_neg(factor, factor);
    for (slong t = 0; t < f->length; t++) {
        number_mul(product, factor, &pivot->terms[t].coefficient);
        number_add(&f->terms[t].coefficient, &f->terms[t].coefficient, product);
    }
    number_vec_clear(scratch, 2);
}

/* Gauss and Jordan's elimination. Dependent equations are left as they were. */
bool reduce_like_equations(system_t *equations)
{
    if (!is_worth_reducing(equations))
        return false;
    system_t reduced = {.variables = equations->variables, .names = equations->names};
    system_append(&reduced, equations);
    poly_t *const end = reduced.polys + reduced.length;
    double least = 1;
    for (const poly_t *pivot = reduced.polys; pivot < end; pivot++) {
        const slong term = largest_term(pivot);
        if (number_is_zero(&pivot->terms[term].coefficient)) {
            system_clear(&reduced);
            return false;
        }
        const poly_t *written = equations->polys + (pivot - reduced.polys);
        least =
            fmin(least, number_approx_abs(&pivot->terms[term].coefficient) /
                            number_approx_abs(&written->terms[largest_term(written)].coefficient));
        for (poly_t *f = reduced.polys; f < end; f++)
            if (f != pivot)
                cancel_term(f, pivot, term);
    }
    if (least > NEARLY_DEPENDENT) {
        system_clear(&reduced);
        return false;
    }
    for (poly_t *f = reduced.polys; f < end; f++)
        poly_normalise(f);
    system_clear(equations);
    *equations = reduced;
    return true;
}
