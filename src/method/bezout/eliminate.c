/* Eliminates m variables x from m + 1 equations by a maximal minor of their Bezout matrix.

   The Bezoutian is the determinant of the equations and their divided differences between x and a
   copy y. Its coefficients, with a row for each monomial in x and a column for each in y, are
   polynomials in the other variables. A non-zero minor of the largest size is a multiple of the
   resultant (Cardinal and Mourrain, "Algebraic approach of residues and applications"). */
#include "method/bezout/eliminate.h"
#include "system/integral.h"

/* Fraction-free elimination on polynomial entries takes minutes well before this size. */
enum { MOST_MONOMIALS = 200 };

typedef struct {
    fmpz_mpoly_struct *entries;
    slong rows, columns;
} bezout_array_t;

static fmpz_mpoly_struct *entry(const bezout_array_t *a, slong i, slong j)
{
    return a->entries + i * a->columns + j;
}

/* Moves the shortest non-zero entry of the block from (k, k) on to that place, if there is one. */
static bool place_pivot(bezout_array_t *a, slong k, const fmpz_mpoly_ctx_t ring)
{
    slong row = -1, column = -1, least = WORD_MAX;
    for (slong i = k; i < a->rows; i++)
        for (slong j = k; j < a->columns; j++)
            if (entry(a, i, j)->length > 0 && entry(a, i, j)->length < least) {
                least = entry(a, i, j)->length;
                row = i;
                column = j;
            }
    for (slong j = k; row > k && j < a->columns; j++)
        fmpz_mpoly_swap(entry(a, k, j), entry(a, row, j), ring);
    for (slong i = k; column > k && i < a->rows; i++)
        fmpz_mpoly_swap(entry(a, i, k), entry(a, i, column), ring);
    return row >= 0;
}

/* Bareiss's elimination. Returns the rank, and sets a non-zero minor of that size, up to sign. */
static slong maximal_minor(fmpz_mpoly_t minor, bezout_array_t *a, const fmpz_mpoly_ctx_t ring,
                           const context_t *context)
{
    fmpz_mpoly_struct *work = integral_vec_init(2, ring);
    fmpz_mpoly_one(minor, ring);
    slong k = 0;
    for (; place_pivot(a, k, ring); k++) {
        for (slong i = k + 1; i < a->rows; i++)
            for (slong j = k + 1; j < a->columns && !context_is_cancelled(context); j++) {
                fmpz_mpoly_mul(work, entry(a, k, k), entry(a, i, j), ring);
                fmpz_mpoly_mul(work + 1, entry(a, i, k), entry(a, k, j), ring);
                fmpz_mpoly_sub(work, work, work + 1, ring);
                fmpz_mpoly_divides(entry(a, i, j), work, minor, ring);
            }
        fmpz_mpoly_set(minor, entry(a, k, k), ring);
    }
    integral_vec_clear(work, 2, ring);
    return k;
}

/* The copy of variable j is variable n + j, after the system's n. False if the result is zero. */
static bool form_bezoutian(fmpz_mpoly_t bezoutian, const system_t *system,
                           const fmpz_mpoly_ctx_t ring, const context_t *context)
{
    const slong size = system->length, n = system->variables, all = fmpz_mpoly_ctx_nvars(ring);
    bezout_array_t a = {integral_vec_init(size * size, ring), size, size};
    fmpz_mpoly_struct *work = integral_vec_init(4, ring);
    fmpz_mpoly_struct *before = work, *after = work + 1, *step = work + 2, *y = work + 3;
    slong *places = NEW(slong, all);
    for (slong i = 0; i < size; i++) {
        integral_set_poly(entry(&a, i, 0), system->polys + i, ring);
        fmpz_mpoly_set(before, entry(&a, i, 0), ring);
        for (slong j = 0; j < size - 1; j++) {
            for (slong v = 0; v < all; v++)
                places[v] = v == j ? n + j : v;
            fmpz_mpoly_compose_fmpz_mpoly_gen(after, before, places, ring, ring);
            fmpz_mpoly_gen(step, j, ring);
            fmpz_mpoly_gen(y, n + j, ring);
            fmpz_mpoly_sub(step, step, y, ring);
            fmpz_mpoly_sub(before, before, after, ring);
            fmpz_mpoly_divides(entry(&a, i, j + 1), before, step, ring);
            fmpz_mpoly_swap(before, after, ring);
        }
    }
    const bool regular = maximal_minor(bezoutian, &a, ring, context) == size;
    flint_free(places);
    integral_vec_clear(work, 4, ring);
    integral_vec_clear(a.entries, size * size, ring);
    return regular;
}

/* The number of the monomial with these m exponents, which is added if it is new. The exponents
   are set to zero. */
static slong take_monomial(ulong *list, slong *count, ulong *exponents, slong m)
{
    slong k = 0;
    while (k < *count && memcmp(list + k * m, exponents, m * sizeof *list) != 0)
        k++;
    if (k == *count && k <= MOST_MONOMIALS)
        memcpy(list + m * (*count)++, exponents, m * sizeof *list);
    memset(exponents, 0, m * sizeof *list);
    return k;
}

/* The first pass lists the monomials, and the second fills the entries. False if it is too large.
 */
static bool form_matrix(bezout_array_t *a, const fmpz_mpoly_t bezoutian, slong m, slong n,
                        const fmpz_mpoly_ctx_t ring)
{
    ulong *in_x = NEW(ulong, (MOST_MONOMIALS + 1) * m),
          *in_y = NEW(ulong, (MOST_MONOMIALS + 1) * m);
    ulong *exponents = NEW(ulong, n + m);
    bool fits = true;
    for (int pass = 0; fits && pass < 2; pass++) {
        if (pass == 1)
            a->entries = integral_vec_init(a->rows * a->columns, ring);
        for (slong k = 0; fits && k < bezoutian->length; k++) {
            fmpz_mpoly_get_term_exp_ui(exponents, bezoutian, k, ring);
            const slong i = take_monomial(in_x, &a->rows, exponents, m);
            const slong j = take_monomial(in_y, &a->columns, exponents + n, m);
            fits = i < MOST_MONOMIALS && j < MOST_MONOMIALS;
            if (pass == 1) /* the terms of one entry come in their order */
                fmpz_mpoly_push_term_fmpz_ui(entry(a, i, j), bezoutian->coeffs + k, exponents,
                                             ring);
        }
    }
    flint_free(in_x);
    flint_free(in_y);
    flint_free(exponents);
    return fits;
}

bool bezout_eliminate(poly_t *result, slong *corank, const system_t *system, context_t *context)
{
    const slong m = system->length - 1, n = system->variables;
    for (slong i = 0; i <= m; i++)
        for (slong j = 0; j < m; j++)
            if (poly_degree_in(system->polys + i, j) > MOST_MONOMIALS)
                return context_fail(context, "an unknown to eliminate has a degree above %d",
                                    MOST_MONOMIALS);
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_t f;
    fmpz_mpoly_ctx_init(ring, n + m, ORD_LEX);
    fmpz_mpoly_init(f, ring);
    bezout_array_t matrix = {0};
    bool ok = form_bezoutian(f, system, ring, context);
    ok = context_may_continue(context) && (ok || context_fail(context, "the Bezoutian vanishes"));
    if (ok && !form_matrix(&matrix, f, m, n, ring))
        ok = context_fail(context, "the Bezout matrix has more than %d rows or columns",
                          MOST_MONOMIALS);
    if (ok) {
        /* Without a row for the monomial 1, the matrix on all monomials has a row of zeros. */
        bool lacks_one = false;
        for (slong j = 0; j < m; j++)
            lacks_one = lacks_one || fmpz_mpoly_get_term_var_exp_si(f, f->length - 1, j, ring) > 0;
        const slong rank = maximal_minor(f, &matrix, ring, context);
        context_explain(context, "the Bezout matrix is %ld by %ld, of rank %ld", matrix.rows,
                        matrix.columns, rank);
        *corank = FLINT_MAX(matrix.rows + lacks_one, matrix.columns) - rank;
        ok = context_may_continue(context);
        if (ok && fmpz_mpoly_is_fmpz(f, ring) && *corank > 0)
            ok = context_fail(context, "the Bezout matrix is singular, and its minor is constant");
        if (ok)
            integral_get_poly(result, f, ring);
        integral_vec_clear(matrix.entries, matrix.rows * matrix.columns, ring);
    }
    fmpz_mpoly_clear(f, ring);
    fmpz_mpoly_ctx_clear(ring);
    return ok;
}
