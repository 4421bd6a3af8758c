/* Repeated resultants. They bring extraneous factors, which differ with the pair that is taken, so
   each level keeps one polynomial more than it has variables, and the spare one removes them. */
#include "method/subresultant/triangle.h"

static nmod_mpoly_struct *level_push(level_t *level, const triangle_t *triangle)
{
    nmod_mpoly_init(level->polys + level->length, triangle->ring);
    return level->polys + level->length++;
}

static void level_drop_zero(level_t *level, const triangle_t *triangle)
{
    if (nmod_mpoly_is_zero(level->polys + level->length - 1, triangle->ring))
        nmod_mpoly_clear(level->polys + --level->length, triangle->ring);
}

static void first_level(triangle_t *triangle, const system_t *system, const field_t *field)
{
    ulong *exponents = NEW(ulong, system->variables);
    for (const poly_t *f = system->polys; f < system->polys + system->length; f++) {
        nmod_mpoly_struct *g = level_push(triangle->levels, triangle);
        uint32_t *values = field_reduce_poly(field, f);
        for (slong t = 0; t < f->length; t++) {
            memset(exponents, 0, system->variables * sizeof(ulong));
            for (slong k = 0; k < f->terms[t].length; k++)
                exponents[poly_powers(f, t)[k].variable] = poly_powers(f, t)[k].exponent;
            nmod_mpoly_push_term_ui_ui(g, values[t], exponents, triangle->ring);
        }
        nmod_mpoly_sort_terms(g, triangle->ring);
        nmod_mpoly_combine_like_terms(g, triangle->ring);
        level_drop_zero(triangle->levels, triangle);
        flint_free(values);
    }
    flint_free(exponents);
}

/* Orders by rising degree in the level's variable, with degree zero last. False if all have that.
 */
static bool sort_level(const triangle_t *triangle, slong v)
{
    const level_t *level = triangle->levels + v;
    for (slong a = 0; a < level->length; a++)
        for (slong b = a + 1; b < level->length; b++)
            if ((ulong)nmod_mpoly_degree_si(level->polys + b, v, triangle->ring) - 1 <
                (ulong)nmod_mpoly_degree_si(level->polys + a, v, triangle->ring) - 1)
                nmod_mpoly_swap(level->polys + a, level->polys + b, triangle->ring);
    return level->length > 0 && nmod_mpoly_degree_si(level->polys, v, triangle->ring) > 0;
}

/* f as a polynomial in the last variable but one, given the powers of the last. */
static void specialise(nmod_poly_t out, const nmod_mpoly_t f, const ulong *exponents, slong n,
                       const ulong *powers)
{
    nmod_poly_zero(out);
    for (slong t = 0; t < f->length; t++, exponents += n) {
        const slong e = (slong)exponents[n - 2];
        const ulong value = nmod_mul(f->coeffs[t], powers[exponents[n - 1]], out->mod);
        nmod_poly_set_coeff_ui(out, e, nmod_add(value, nmod_poly_get_coeff_ui(out, e), out->mod));
    }
}

/* In two variables, evaluation and interpolation beat the subresultant sequence by far. A node
   where a leading coefficient vanishes is passed over. */
static void bivariate_resultant(nmod_mpoly_t out, const nmod_mpoly_struct *const pair[2],
                                const triangle_t *triangle)
{
    const slong n = triangle->variables, v = n - 2;
    const nmod_t mod = triangle->ring->mod;
    slong total[2];
    ulong *exponents[2];
    for (int k = 0; k < 2; k++) {
        total[k] = nmod_mpoly_total_degree_si(pair[k], triangle->ring);
        exponents[k] = NEW(ulong, pair[k]->length * n);
        for (slong t = 0; t < pair[k]->length; t++)
            nmod_mpoly_get_term_exp_ui(exponents[k] + t * n, pair[k], t, triangle->ring);
    }
    const slong count = total[0] * total[1] + 1, top = FLINT_MAX(total[0], total[1]);
    ulong *nodes = NEW(ulong, 2 * count + top + 1), *values = nodes + count,
          *powers = values + count;
    nmod_poly_struct *p = nmod_poly_vec_init(2, mod);
    for (slong found = 0, node = 1; found < count; node++) {
        bool full = true;
        for (slong e = 0; e <= top; e++)
            powers[e] = e ? nmod_mul(powers[e - 1], node, mod) : 1;
        for (int k = 0; k < 2; k++) {
            specialise(p + k, pair[k], exponents[k], n, powers);
            full &= nmod_poly_degree(p + k) == nmod_mpoly_degree_si(pair[k], v, triangle->ring);
        }
        nodes[found] = node;
        values[found] = nmod_poly_resultant(p, p + 1);
        found += full;
    }
    nmod_poly_interpolate_nmod_vec(p, nodes, values, count);
    memset(exponents[0], 0, n * sizeof(ulong));
    for (slong e = p->length - 1; e >= 0; e--) {
        exponents[0][n - 1] = e;
        if (p->coeffs[e])
            nmod_mpoly_push_term_ui_ui(out, p->coeffs[e], exponents[0], triangle->ring);
    }
    nmod_poly_vec_clear(p, 2);
    flint_free(nodes);
    flint_free(exponents[0]);
    flint_free(exponents[1]);
}

static void push_resultant(triangle_t *triangle, slong v, const nmod_mpoly_t g)
{
    const nmod_mpoly_struct *pivot = triangle->levels[v].polys;
    nmod_mpoly_struct *out = level_push(triangle->levels + v + 1, triangle);
    if (nmod_mpoly_degree_si(g, v, triangle->ring) <= 0)
        nmod_mpoly_set(out, g, triangle->ring);
    else if (v == triangle->variables - 2)
        bivariate_resultant(out, (const nmod_mpoly_struct *[]){pivot, g}, triangle);
    else if (!nmod_mpoly_resultant(out, pivot, g, v, triangle->ring))
        nmod_mpoly_zero(out, triangle->ring);
    level_drop_zero(triangle->levels + v + 1, triangle);
}

static void next_level(triangle_t *triangle, slong v, bool mixed, random_t *random)
{
    const level_t *level = triangle->levels + v;
    const slong others = level->length - 1, remaining = triangle->variables - v - 1;
    nmod_mpoly_t sum;
    nmod_mpoly_init(sum, triangle->ring);
    for (slong k = 0; k < (others > 1 ? remaining + 1 : others); k++) {
        const bool single = !mixed && k < FLINT_MIN(others, remaining);
        nmod_mpoly_zero(sum, triangle->ring);
        for (slong i = 0; i < others; i++) {
            const ulong weight =
                single ? i == k : 1 + random_below(random, triangle->ring->mod.n - 1);
            nmod_mpoly_scalar_addmul_ui(sum, sum, level->polys + i + 1, weight, triangle->ring);
        }
        push_resultant(triangle, v, sum);
    }
    nmod_mpoly_clear(sum, triangle->ring);
}

bool triangle_init(triangle_t *triangle, const system_t *system, const field_t *field, bool mixed,
                   random_t *random)
{
    const slong n = system->variables;
    *triangle = (triangle_t){n, .levels = NEW(level_t, n)};
    nmod_mpoly_ctx_init(triangle->ring, n, ORD_LEX, field->mod.n);
    for (slong v = 0; v < n; v++)
        triangle->levels[v].polys = NEW(nmod_mpoly_struct, v ? n + 1 : system->length);
    first_level(triangle, system, field);
    for (slong v = 0; v < n; v++) {
        if (!sort_level(triangle, v))
            return false;
        if (v + 1 < n)
            next_level(triangle, v, mixed, random);
    }
    return true;
}

void triangle_clear(triangle_t *triangle)
{
    for (level_t *level = triangle->levels; level < triangle->levels + triangle->variables;
         level++) {
        while (level->length > 0)
            nmod_mpoly_clear(level->polys + --level->length, triangle->ring);
        flint_free(level->polys);
    }
    flint_free(triangle->levels);
    nmod_mpoly_ctx_clear(triangle->ring);
}

void triangle_univariate(nmod_poly_t f, const triangle_t *triangle, slong k)
{
    const slong last = triangle->variables - 1;
    const nmod_mpoly_struct *g = triangle->levels[last].polys + k;
    nmod_poly_zero(f);
    for (slong t = 0; t < g->length; t++)
        nmod_poly_set_coeff_ui(f, nmod_mpoly_get_term_var_exp_si(g, t, last, triangle->ring),
                               g->coeffs[t]);
}
