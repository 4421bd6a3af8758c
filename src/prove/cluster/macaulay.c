/* Locates and counts the roots near a singular point, by elimination in a local Macaulay matrix of
   Taylor coefficients.

   The matrix is that of Dayton and Zeng, "Computing the multiplicity structure in solving
   polynomial systems" (2005). Rows are combined with exact multipliers, so whichever pivots are
   chosen, each row encloses the start of a series in the ideal of g. */
#include "prove/cluster/macaulay.h"

enum { PIVOT_BITS = 4 }; /* a pivot is known to this many bits at least */

/* Pivots have degree below the order, and no g_j has a constant term to speak of. */
static slong multiplier_degree(slong order)
{
    return order - 2;
}

double local_entries(slong variables, slong order)
{
    return (double)variables * jets_count(variables, multiplier_degree(order)) *
           jets_count(variables, order);
}

/* For a proof the constant terms are widened, so that the rows hold for g - t g(0) too, for each t
   from 0 to 1. */
void local_init(local_t *local, const jets_t *jets, const acb_mat_t g, mag_srcptr bounds,
                slong precision)
{
    const slong r = jets->variables, rows = r * jets->first[multiplier_degree(jets->order) + 1];
    *local = (local_t){.jets = jets,
                       .precision = precision,
                       .weights = _mag_vec_init(rows),
                       .pivot_row = NEW(slong, jets->count)};
    acb_mat_init(local->matrix, rows, jets->count);
    for (slong m = 0; m < jets->count; m++)
        local->pivot_row[m] = -1;
    mag_t constant;
    mag_init(constant);
    for (slong i = 0; i < rows; i++) {
        const slong a = i / r, j = i % r;
        acb_ptr row = acb_mat_entry(local->matrix, i, 0);
        for (slong b = 0; b < jets->count && jets_product(jets, a, b) >= 0; b++)
            acb_set(row + jets_product(jets, a, b), acb_mat_entry(g, j, b));
        if (bounds) {
            mag_set(local->weights + i, bounds + j);
            acb_get_mag(constant, row + a);
            acb_zero(row + a);
            acb_add_error_mag(row + a, constant);
        }
    }
    mag_clear(constant);
}

void local_clear(local_t *local)
{
    _mag_vec_clear(local->weights, acb_mat_nrows(local->matrix));
    acb_mat_clear(local->matrix);
    flint_free(local->pivot_row);
}

/* Finds the best pivot of this degree in a row, or returns -1. Its merit is its ratio to what the
   terms of higher degree add to it in a move of 2^-tolerance. */
static slong judge_row(mag_t merit, const local_t *local, slong i, slong degree, slong tolerance)
{
    const jets_t *jets = local->jets;
    acb_srcptr row = acb_mat_entry(local->matrix, i, 0);
    slong column = -1;
    mag_t size, noise;
    mag_init(size);
    mag_init(noise);
    mag_zero(merit);
    for (slong m = jets->first[degree]; m < jets->first[degree + 1]; m++) {
        acb_get_mag(size, row + m);
        if (local->pivot_row[m] < 0 && mag_cmp(size, merit) > 0) {
            mag_set(merit, size);
            column = m;
        }
    }
    if (column >= 0) {
        mag_add(noise, arb_radref(acb_realref(row + column)),
                arb_radref(acb_imagref(row + column)));
        mag_mul_2exp_si(noise, noise, PIVOT_BITS);
        for (slong m = jets->first[degree + 1]; m < jets->count; m++) {
            acb_get_mag(size, row + m);
            mag_mul_2exp_si(size, size, -tolerance * (jets->degree[m] - degree));
            mag_max(noise, noise, size);
        }
        if (mag_cmp(merit, noise) <= 0)
            column = -1;
        mag_div(merit, merit, noise);
    }
    mag_clear(size);
    mag_clear(noise);
    return column;
}

/* Moves the row with the best pivot to place `used`, and returns its column, or -1. */
static slong find_pivot(local_t *local, slong degree, slong tolerance)
{
    slong best_row = -1, best_column = -1;
    mag_t merit, best;
    mag_init(merit);
    mag_init(best);
    for (slong i = local->used; i < acb_mat_nrows(local->matrix); i++) {
        const slong column = judge_row(merit, local, i, degree, tolerance);
        if (column >= 0 && mag_cmp(merit, best) > 0) {
            mag_set(best, merit);
            best_row = i;
            best_column = column;
        }
    }
    if (best_row >= 0) {
        acb_mat_swap_rows(local->matrix, NULL, local->used, best_row);
        mag_swap(local->weights + local->used, local->weights + best_row);
    }
    mag_clear(merit);
    mag_clear(best);
    return best_column;
}

/* Clears the pivot's column in the rows from `from` on. Returns the number of products. */
static slong eliminate(local_t *local, slong column, slong from)
{
    const slong top = local->pivot_row[column], count = local->jets->count;
    acb_srcptr pivots = acb_mat_entry(local->matrix, top, 0);
    slong products = 0;
    acb_t inverse, multiplier;
    mag_t size;
    acb_init(inverse);
    acb_init(multiplier);
    mag_init(size);
    acb_get_mid(inverse, pivots + column);
    acb_inv(inverse, inverse, local->precision);
    for (slong i = from; i < acb_mat_nrows(local->matrix); i++) {
        acb_ptr row = acb_mat_entry(local->matrix, i, 0);
        if (i == top || acb_contains_zero(row + column))
            continue;
        acb_mul(multiplier, row + column, inverse, local->precision);
        acb_get_mid(multiplier, multiplier);
        for (slong m = 0; m < count; m++) {
            if (acb_is_zero(pivots + m))
                continue;
            acb_submul(row + m, multiplier, pivots + m, local->precision);
            products++;
        }
        acb_get_mag(size, multiplier);
        mag_addmul(local->weights + i, size, local->weights + top);
    }
    acb_clear(inverse);
    acb_clear(multiplier);
    mag_clear(size);
    return products;
}

local_status local_close(local_t *local, slong tolerance, slong most, account_t *account)
{
    const jets_t *jets = local->jets;
    local->basis_size = 1;
    for (slong degree = 1; degree < jets->order; degree++) {
        const slong from = local->used;
        slong column, missing = jets->first[degree + 1] - jets->first[degree];
        for (; missing > 0 && (column = find_pivot(local, degree, tolerance)) >= 0; missing--) {
            local->pivot_row[column] = local->used++;
            account->spent +=
                (double)eliminate(local, column, from) * series_product_cost(local->precision);
            if (!account_affords(account, 0))
                return LOCAL_TOO_LARGE;
        }
        local->depth = degree;
        local->basis_size += missing;
        if (missing == 0)
            return LOCAL_CLOSED;
        if (local->basis_size > most)
            return LOCAL_TOO_LARGE;
    }
    return LOCAL_NEEDS_ORDER;
}

/* The sum of z_i over the roots is the trace of multiplication by z_i on the basis. The row whose
   pivot is z_i b gives the diagonal entry at b. If the roots have size e, then a monomial k degrees
   above b has a coefficient of size e^k at b, so the row's later terms add only e^2. */
void local_approx_mean(acb_ptr mean, const local_t *local)
{
    const jets_t *jets = local->jets;
    acb_t entry;
    acb_init(entry);
    for (slong i = 0; i < jets->variables; i++) {
        acb_zero(mean + i);
        for (slong b = 0; b < jets->first[local->depth]; b++) {
            const slong product = jets_product(jets, b, 1 + i), row = local->pivot_row[product];
            if (local->pivot_row[b] >= 0 || row < 0)
                continue;
            acb_div(entry, acb_mat_entry(local->matrix, row, b),
                    acb_mat_entry(local->matrix, row, product), local->precision);
            acb_sub(mean + i, mean + i, entry, local->precision);
        }
        acb_div_si(mean + i, mean + i, local->basis_size, local->precision);
    }
    acb_clear(entry);
}

/* Let s = 2^-inner, and give the series with coefficients c_a the norm sum |c_a| s^|a|. Call the
   monomials without a pivot, below the depth N, the basis. The test is that in each row the pivot
   has a larger norm than all other terms together; below degree N, terms in the basis are exempt.

   The terms that a row omits. Let R = 2^-outer <= 1, K the order, and q = r s / R <= 1/2. By
   Cauchy's estimate a coefficient of g_j of degree k is at most bounds[j] / R^k, and there are at
   most r^k of them. So the part of z^a g_j above degree K has a norm of at most
   s^|a| bounds[j] 2 q^(K + 1 - |a|), which is at most 2 bounds[j] q^(K + 1).

   A root exists. A point on the boundary of the polydisc has some |z_i| = s. The row of z_i^N does
   not vanish there, and so neither does g - t g(0), for 0 <= t <= 1. Hence g has the same degree
   as g - g(0). That is positive, since the map is holomorphic and has a zero.

   The bound. Each monomial outside the basis is a pivot, or a multiple of a pivot of degree N. Map
   it to that multiple of the row, over the pivot's coefficient, and drop the terms in the basis.
   This is within a distance below 1 of the identity, so it is onto. Hence the basis spans all
   series modulo the ideal, and so it spans the product of the local rings of the roots. */
static bool pivot_dominates(const local_t *local, slong column, slong inner, const mag_t tail)
{
    const jets_t *jets = local->jets;
    const slong i = local->pivot_row[column], basis_end = jets->first[local->depth];
    acb_srcptr row = acb_mat_entry(local->matrix, i, 0);
    mag_t rest, term;
    mag_init(rest);
    mag_init(term);
    mag_mul(rest, local->weights + i, tail);
    for (slong m = 0; m < jets->count; m++) {
        const bool exempt = column < basis_end && m < basis_end && local->pivot_row[m] < 0;
        if (m == column || exempt)
            continue;
        acb_get_mag(term, row + m);
        mag_mul_2exp_si(term, term, -inner * jets->degree[m]);
        mag_add(rest, rest, term);
    }
    acb_get_mag_lower(term, row + column);
    mag_mul_2exp_si(term, term, -inner * jets->degree[column]);
    const bool dominates = acb_is_finite(row + column) && mag_cmp(rest, term) < 0;
    mag_clear(rest);
    mag_clear(term);
    return dominates;
}

bool local_proves(const local_t *local, slong inner, slong outer)
{
    const jets_t *jets = local->jets;
    mag_t tail;
    mag_init(tail);
    mag_set_ui_2exp_si(tail, jets->variables, outer - inner);
    bool proven = mag_cmp_2exp_si(tail, -1) <= 0;
    mag_pow_ui(tail, tail, jets->order + 1);
    mag_mul_2exp_si(tail, tail, 1);
    for (slong m = 0; proven && m < jets->first[local->depth + 1]; m++)
        proven = local->pivot_row[m] < 0 || pivot_dominates(local, m, inner, tail);
    mag_clear(tail);
    return proven;
}
