/* Makes a system triangular modulo a prime, by repeated resultants and first subresultants. */
#include "method/subresultant/triangle.h"

static nmod_mpoly_struct *level_push(level_t *level, const triangle_t *triangle)
{
    nmod_mpoly_init(level->h + level->length, triangle->ring);
    return level->h + level->length++;
}

static void level_truncate(level_t *level, slong length, const triangle_t *triangle)
{
    while (level->length > length)
        nmod_mpoly_clear(level->h + --level->length, triangle->ring);
}

static void reduce(nmod_mpoly_t out, const poly_t *f, const field_t *field,
                   const triangle_t *triangle)
{
    ulong *exponents = NEW(ulong, triangle->variables);
    uint32_t *values = field_reduce_poly(field, f);
    for (slong t = 0; t < f->length; t++) {
        memset(exponents, 0, triangle->variables * sizeof(ulong));
        for (slong k = 0; k < f->terms[t].length; k++)
            exponents[poly_powers(f, t)[k].variable] = poly_powers(f, t)[k].exponent;
        nmod_mpoly_push_term_ui_ui(out, values[t], exponents, triangle->ring);
    }
    nmod_mpoly_sort_terms(out, triangle->ring);
    nmod_mpoly_combine_like_terms(out, triangle->ring);
    flint_free(values);
    flint_free(exponents);
}

void triangle_init(triangle_t *triangle, const system_t *system, const field_t *field)
{
    const slong n = system->variables;
    *triangle = (triangle_t){
        .variables = n, .ring = NEW(nmod_mpoly_ctx_struct, 1), .levels = NEW(level_t, n)};
    nmod_mpoly_ctx_init(triangle->ring, n, ORD_LEX, field->mod.n);
    for (slong v = 0; v < n; v++) {
        triangle->levels[v].h = NEW(nmod_mpoly_struct, system->length - v);
        nmod_mpoly_init(triangle->levels[v].tilde, triangle->ring);
    }
    for (slong i = 0; i < system->length; i++)
        reduce(level_push(triangle->levels, triangle), system->polys + i, field, triangle);
}

void triangle_clear(triangle_t *triangle)
{
    for (slong v = 0; v < triangle->variables; v++) {
        level_t *level = triangle->levels + v;
        level_truncate(level, 0, triangle);
        nmod_mpoly_clear(level->tilde, triangle->ring);
        flint_free(level->h);
    }
    flint_free(triangle->levels);
    nmod_mpoly_ctx_clear(triangle->ring);
    flint_free(triangle->ring);
}

slong triangle_degree(const triangle_t *triangle, slong v, slong j)
{
    return nmod_mpoly_degree_si(triangle->levels[v].h + j, v, triangle->ring);
}

/* R_{x,k}(h[0], h[1]) exists at level v for the k below this. */
static slong triangle_subresultants(const triangle_t *triangle, slong v)
{
    if (v == triangle->variables - 1)
        return 0;
    const slong p = triangle_degree(triangle, v, 0), q = triangle_degree(triangle, v, 1);
    return FLINT_MIN(p, q);
}

void triangle_arrange(triangle_t *triangle, slong v)
{
    const level_t *level = triangle->levels + v;
    for (slong next = 1; next < level->length; next++)
        for (slong j = next; j > 0 && triangle_degree(triangle, v, j) > 0 &&
                             triangle_degree(triangle, v, j - 1) <= 0;
             j--)
            nmod_mpoly_swap(level->h + j, level->h + j - 1, triangle->ring);
}

/* Step 1 of Definition 4. An equation that lacks the unknown has nothing to eliminate. */
static bool repeated_resultants(triangle_t *triangle, slong v)
{
    const level_t *level = triangle->levels + v;
    for (slong j = 1; j < level->length; j++) {
        nmod_mpoly_struct *next = level_push(triangle->levels + v + 1, triangle);
        if (triangle_degree(triangle, v, j) <= 0)
            nmod_mpoly_set(next, level->h + j, triangle->ring);
        else
            subresultant(next, level->h, level->h + j, v, 0, triangle->ring);
        if (nmod_mpoly_is_zero(next, triangle->ring))
            return false;
    }
    return true;
}

/* Step 2 of Definition 4. If R_{x,1} is identically zero, the first higher subresultant that holds
   x stands in. The chain ends with the lower of the two equations, so a linear one is its own first
   subresultant. So is one that alone holds x. */
static void first_subresultant(triangle_t *triangle, slong v)
{
    level_t *level = triangle->levels + v;
    const slong end = triangle_subresultants(triangle, v);
    for (level->index = 1; level->index < end; level->index++) {
        subresultant(level->tilde, level->h, level->h + 1, v, level->index, triangle->ring);
        const slong degree = nmod_mpoly_degree_si(level->tilde, v, triangle->ring);
        if (degree > 0 || (degree == 0 && level->index == 1))
            return;
    }
    const slong lower = end > 0 && end < triangle_degree(triangle, v, 0) ? 1 : 0;
    nmod_mpoly_set(level->tilde, level->h + lower, triangle->ring);
    level->index = 0;
}

bool triangle_eliminate(triangle_t *triangle, slong v)
{
    if (v < triangle->variables - 1 && !repeated_resultants(triangle, v))
        return false;
    first_subresultant(triangle, v);
    return true;
}

bool triangularize(triangle_t *triangle)
{
    for (slong v = 0; v < triangle->variables; v++) {
        triangle_arrange(triangle, v);
        if (!triangle_eliminate(triangle, v))
            return false;
    }
    return true;
}

number_t *triangle_push_monomial(poly_t *f, const nmod_mpoly_t g, slong term,
                                 const triangle_t *triangle)
{
    int *exponents = NEW(int, triangle->variables);
    for (slong v = 0; v < triangle->variables; v++)
        exponents[v] = (int)nmod_mpoly_get_term_var_exp_si(g, term, v, triangle->ring);
    number_t *coefficient = poly_push_exponents(f, exponents, triangle->variables);
    flint_free(exponents);
    return coefficient;
}
