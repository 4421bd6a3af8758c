/* A point is s d, with s = |t| and a direction d on the surface of the unit cube. A function over
   s^order is a polynomial in s and d, so intervals can keep it from zero even as s tends to 0. */
#include "search/forms.h"

/* Limits on the pieces of the surface, their bisections, and the columns of a Macaulay matrix. */
enum { MOST_PIECES = 4000, MOST_DEPTH = 8, MOST_COLUMNS = 60 };
enum { MATRIX_BITS = 256 };

void form_basis_init(form_basis_t *basis, slong variables, slong degree)
{
    *basis = (form_basis_t){
        .items = NEW(form_monomial_t, 1), .variables = variables, .length = 1, .capacity = 1};
    for (slong k = 0; k < basis->length && basis->items[k].degree < degree; k++)
        for (slong j = basis->items[k].variable; j < variables; j++) {
            form_monomial_t next = basis->items[k];
            next.exponents[j]++;
            next.degree++;
            next.parent = k;
            next.variable = j;
            RESERVE(basis->items, basis->capacity, basis->length + 1);
            basis->items[basis->length++] = next;
        }
}

void form_basis_clear(form_basis_t *basis)
{
    flint_free(basis->items);
}

typedef struct {
    const form_series_t *series;
    slong count, pieces;
    const form_basis_t *basis;
    interval_t distance, direction[FORMS_MOST_VARIABLES];
    interval_t *monomials; /* of the direction */
} cover_t;

static bool excludes_piece(cover_t *cover)
{
    const form_basis_t *basis = cover->basis;
    cover->monomials[0] = interval_point(1);
    for (slong k = 1; k < basis->length; k++)
        cover->monomials[k] = interval_mul(cover->monomials[basis->items[k].parent],
                                           cover->direction[basis->items[k].variable]);
    for (const form_series_t *f = cover->series; f < cover->series + cover->count; f++) {
        interval_t sum = interval_point(0);
        for (slong k = basis->length - 1; basis->items[k].degree >= f->order; k--) {
            if (k + 1 < basis->length && basis->items[k].degree < basis->items[k + 1].degree)
                sum = interval_mul(sum, cover->distance);
            sum = interval_add(sum, interval_mul(f->coefficients[k], cover->monomials[k]));
        }
        if (sum.low > f->margin || sum.high < -f->margin)
            return true;
    }
    return false;
}

static bool excludes_directions(cover_t *cover)
{
    if (excludes_piece(cover))
        return true;
    interval_t *widest = cover->direction;
    for (slong j = 1; j < cover->basis->variables; j++)
        if (interval_width(cover->direction[j]) > interval_width(*widest))
            widest = cover->direction + j;
    const interval_t whole = *widest;
    if (++cover->pieces > MOST_PIECES || interval_width(whole) < ldexp(1, -MOST_DEPTH))
        return false;
    *widest = interval_make(whole.low, interval_midpoint(whole));
    bool excluded = excludes_directions(cover);
    *widest = interval_make(interval_midpoint(whole), whole.high);
    excluded = excluded && excludes_directions(cover);
    *widest = whole;
    return excluded;
}

bool forms_exclude_zeros(const form_series_t *series, slong count, const form_basis_t *basis,
                         double radius)
{
    cover_t cover = {.series = series,
                     .count = count,
                     .basis = basis,
                     .distance = interval_make(0, radius),
                     .monomials = NEW(interval_t, basis->length)};
    bool excluded = true;
    for (slong face = 0; excluded && face < 2 * basis->variables; face++) {
        for (slong j = 0; j < basis->variables; j++)
            cover.direction[j] =
                j == face / 2 ? interval_point(face % 2 ? 1 : -1) : interval_make(-1, 1);
        excluded = excludes_directions(&cover);
    }
    flint_free(cover.monomials);
    return excluded;
}

/* Sets a row to the terms of lowest order of f, times a monomial. */
static void set_multiple(arb_mat_t matrix, slong row, const form_monomial_t *columns,
                         const form_series_t *f, const form_basis_t *basis,
                         const form_monomial_t *factor)
{
    arb_t high;
    arb_init(high);
    for (slong k = 0; k < basis->length; k++)
        for (slong c = 0; basis->items[k].degree == f->order && c < arb_mat_ncols(matrix); c++) {
            bool is_product = true;
            for (slong j = 0; j < basis->variables; j++)
                is_product &=
                    columns[c].exponents[j] == basis->items[k].exponents[j] + factor->exponents[j];
            if (!is_product)
                continue;
            arb_ptr entry = arb_mat_entry(matrix, row, c);
            arb_set_d(entry, f->coefficients[k].low);
            arb_set_d(high, f->coefficients[k].high);
            arb_union(entry, entry, high, MATRIX_BITS);
        }
    arb_clear(high);
}

/* Whether the columns are independent, by elimination in balls. It spoils the matrix. */
static bool has_full_rank(arb_mat_t matrix)
{
    const slong rows = arb_mat_nrows(matrix), columns = arb_mat_ncols(matrix);
    arb_t ratio;
    arb_init(ratio);
    slong c = 0;
    for (slong pivot; c < columns && (pivot = arb_mat_find_pivot_partial(matrix, c, rows, c)) >= 0;
         c++) {
        arb_mat_swap_rows(matrix, NULL, c, pivot);
        for (slong i = c + 1; i < rows; i++) {
            arb_div(ratio, arb_mat_entry(matrix, i, c), arb_mat_entry(matrix, c, c), MATRIX_BITS);
            for (slong j = c + 1; !arb_is_zero(ratio) && j < columns; j++)
                arb_submul(arb_mat_entry(matrix, i, j), ratio, arb_mat_entry(matrix, c, j),
                           MATRIX_BITS);
        }
    }
    arb_clear(ratio);
    return c == columns;
}

/* By Macaulay's theorem, their multiples then span all forms of degree 1 + sum (order - 1). */
bool forms_are_coprime(const form_series_t *series, const form_basis_t *basis)
{
    const slong n = basis->variables;
    slong degree = 1, columns = 0, rows = 0;
    for (slong i = 0; i < n; i++)
        degree += series[i].order - 1;
    form_basis_t all;
    form_basis_init(&all, n, degree);
    for (slong k = 0; k < all.length; k++) {
        columns += all.items[k].degree == degree;
        for (slong i = 0; i < n; i++)
            rows += all.items[k].degree + series[i].order == degree;
    }
    bool coprime = columns <= MOST_COLUMNS;
    if (coprime) {
        arb_mat_t matrix;
        arb_mat_init(matrix, rows, columns);
        for (slong k = 0; k < all.length; k++)
            for (slong i = 0; i < n; i++)
                if (all.items[k].degree + series[i].order == degree)
                    set_multiple(matrix, --rows, all.items + all.length - columns, series + i,
                                 basis, all.items + k);
        coprime = has_full_rank(matrix);
        arb_mat_clear(matrix);
    }
    form_basis_clear(&all);
    return coprime;
}
