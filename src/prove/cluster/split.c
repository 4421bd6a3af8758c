/* Estimates the rank of the Jacobian near a multiple root, and chooses the pivots.

   Gaussian elimination with complete pivoting, on a Jacobian and its derivative together. A pivot
   is judged against its own rate of change, so the scale of an equation does not matter. */
#include "base/cplx_vec.h"
#include "prove/cluster/split.h"

enum {
    PROBE_BITS = 40, /* the step of the difference quotient */
    NEWTON_UNIT =
        12, /* bits between a rough point's error, as Newton's step shows it, and a unit */
    NEWTON_PRECISION = 128 /* the Jacobian is nearly singular */
};

/* A smaller pivot may be the rounding error of the doubles. */
static const double LEAST_PIVOT = 0x1p-44;

void split_init(split_t *split, slong n)
{
    *split = (split_t){
        .n = n, .equation = NEW(slong, n), .unknown = NEW(slong, n), .scale = NEW(slong, n)};
}

void split_clear(split_t *split)
{
    flint_free(split->equation);
    flint_free(split->unknown);
    flint_free(split->scale);
}

slong cluster_bits_below(const mag_t size, slong most)
{
    if (mag_cmp_2exp_si(size, -most) <= 0)
        return most;
    if (mag_cmp_2exp_si(size, most) >= 0)
        return -most;
    return -fmpz_get_si(MAG_EXPREF(size));
}

void split_largest(mag_t largest, acb_srcptr x, slong n)
{
    mag_t size;
    mag_init(size);
    mag_zero(largest);
    for (slong j = 0; j < n; j++) {
        acb_get_mag(size, x + j);
        mag_max(largest, largest, size);
    }
    mag_clear(size);
}

void split_choose_units(split_t *split, units_kind kind, acb_srcptr point, acb_srcptr values,
                        const acb_mat_t jacobian)
{
    const slong n = split->n;
    acb_mat_t step;
    mag_t largest, size, least;
    acb_mat_init(step, n, 1);
    mag_init(largest);
    mag_init(size);
    mag_init(least);
    split_largest(largest, point, n);
    for (slong j = 0; j < n; j++)
        acb_set(acb_mat_entry(step, j, 0), values + j);
    if (kind == UNITS_OWN && !acb_mat_approx_solve(step, jacobian, step, NEWTON_PRECISION))
        acb_mat_zero(step);
    for (slong j = 0; j < n; j++) {
        if (kind == UNITS_AT_LEAST_ONE) {
            mag_one(least);
        } else if (kind == UNITS_OWN) {
            acb_get_mag(least, acb_mat_entry(step, j, 0));
            mag_mul_2exp_si(least, least, NEWTON_UNIT);
        } else {
            mag_set(least, largest);
        }
        acb_get_mag(size, point + j);
        mag_max(size, size, least);
        if (mag_is_special(size))
            mag_set(size, largest);
        split->scale[j] = mag_is_zero(size) ? 0 : -1 - cluster_bits_below(size, INT32_MAX);
    }
    acb_mat_clear(step);
    mag_clear(largest);
    mag_clear(size);
    mag_clear(least);
}

/* Rounds row i of both matrices, in the split's units, and scaled to a largest entry near 1. An
 * entry that rounding has drowned counts against a pivot: as zero in the Jacobian, and as its bound
 * in the slope. */
static void round_row(split_probe_t *probe, const split_t *split, const acb_mat_t jacobian,
                      const acb_mat_t slope, slong i)
{
    const slong n = split->n;
    enum { JACOBIAN, SLOPE, BOTH };
    const acb_srcptr rows[] = {acb_mat_entry(jacobian, i, 0), acb_mat_entry(slope, i, 0)};
    cplx *const rounded[] = {probe->jacobian + i * n, probe->slope + i * n};
    acb_t entry;
    mag_t size, largest;
    acb_init(entry);
    mag_init(size);
    mag_init(largest);
    for (int k = JACOBIAN; k < BOTH; k++) {
        for (slong j = 0; j < n; j++) {
            acb_get_mag(size, rows[k] + j);
            mag_mul_2exp_si(size, size, split->scale[j]);
            mag_max(largest, largest, size);
        }
    }
    for (int k = JACOBIAN; k < BOTH && !mag_is_special(largest); k++) {
        for (slong j = 0; j < n; j++) {
            acb_mul_2exp_si(entry, rows[k] + j, split->scale[j] - fmpz_get_si(MAG_EXPREF(largest)));
            acb_get_mag(size, entry);
            if (!acb_contains_zero(entry))
                rounded[k][j] = cplx_from_acb(entry);
            else if (k == SLOPE)
                rounded[k][j] = (cplx){.re = mag_get_d(size)};
        }
    }
    acb_clear(entry);
    mag_clear(size);
    mag_clear(largest);
}

bool split_probe_init(split_probe_t *probe, series_t *series, const split_t *split, acb_srcptr x,
                      const acb_mat_t jacobian)
{
    const slong n = split->n;
    *probe = (split_probe_t){.jacobian = NEW(cplx, n * n), .slope = NEW(cplx, n * n)};
    acb_ptr moved = _acb_vec_init(n), values = _acb_vec_init(n);
    acb_mat_t slope;
    acb_mat_init(slope, n, n);
    random_t random = {0};
    for (slong j = 0; j < n; j++) {
        const cplx direction = cplx_random_phase(&random);
        acb_set_d_d(moved + j, direction.re, direction.im);
        acb_mul_2exp_si(moved + j, moved + j, split->scale[j] - PROBE_BITS);
        acb_add(moved + j, moved + j, x + j, series->precision);
    }
    const bool finite = series_start(values, slope, series, moved);
    if (finite) {
        acb_mat_sub(slope, slope, jacobian, series->precision);
        acb_mat_scalar_mul_2exp_si(slope, slope, PROBE_BITS);
        for (slong i = 0; i < n; i++)
            round_row(probe, split, jacobian, slope, i);
    }
    acb_mat_clear(slope);
    _acb_vec_clear(moved, n);
    _acb_vec_clear(values, n);
    return finite;
}

void split_probe_clear(split_probe_t *probe)
{
    flint_free(probe->jacobian);
    flint_free(probe->slope);
}

static void swap_places(slong *permutation, slong a, slong b)
{
    const slong kept = permutation[a];
    permutation[a] = permutation[b];
    permutation[b] = kept;
}

/* Brings the largest entry that stands above the noise of its row to place `rank`. */
static bool find_pivot(split_t *split, const split_probe_t *rest, double move)
{
    const slong n = split->n;
    double best = LEAST_PIVOT;
    slong best_row = -1, best_column = -1;
    for (slong i = split->rank; i < n; i++) {
        const slong row = split->equation[i] * n;
        double noise = 0;
        for (slong j = split->rank; j < n; j++)
            noise = fmax(noise, move * cplx_size(rest->slope[row + split->unknown[j]]));
        for (slong j = split->rank; j < n; j++) {
            const double size = cplx_size(rest->jacobian[row + split->unknown[j]]);
            if (size > noise && size > best) {
                best = size;
                best_row = i;
                best_column = j;
            }
        }
    }
    if (best_row < 0)
        return false;
    swap_places(split->equation, split->rank, best_row);
    swap_places(split->unknown, split->rank, best_column);
    return true;
}

/* Takes the Schur complement, and its derivative by the product rule. */
static void eliminate(split_probe_t *rest, const split_t *split)
{
    const slong n = split->n, top = split->equation[split->rank] * n;
    const slong column = split->unknown[split->rank];
    cplx *a = rest->jacobian, *da = rest->slope;
    const cplx inverse = cplx_inv(a[top + column]);
    for (slong i = split->rank + 1; i < n; i++) {
        const slong row = split->equation[i] * n;
        const cplx c = cplx_mul(a[row + column], inverse);
        const cplx dc =
            cplx_mul(cplx_sub(da[row + column], cplx_mul(c, da[top + column])), inverse);
        cplx_vec_submul(a + row, c, a + top, n);
        cplx_vec_submul(da + row, c, da + top, n);
        cplx_vec_submul(da + row, dc, a + top, n);
    }
}

void split_choose(split_t *split, const split_probe_t *probe, slong tolerance)
{
    const slong n = split->n;
    split_probe_t rest = {.jacobian = COPY(cplx, probe->jacobian, n * n),
                          .slope = COPY(cplx, probe->slope, n * n)};
    for (slong j = 0; j < n; j++)
        split->equation[j] = split->unknown[j] = j;
    for (split->rank = 0; find_pivot(split, &rest, ldexp(1, -(int)tolerance)); split->rank++)
        eliminate(&rest, split);
    split_probe_clear(&rest);
}
