/* Krawczyk's test in double precision: proves that a box has no root or exactly one, or narrows it.

   Let f be smooth on R = c + [-r, r], with its Jacobian in J there. For any matrix C, each root in
   R lies in K = c - C f(c) + [-1, 1] |I - C J| r. If K is in the interior of R, there is exactly
   one, and it is simple.

   The matrices are in floating point. A sum of up to n products errs by less than (n + 8) eps times
   the sum of their sizes, apart from underflow. Every test is written to fail on a NaN. */
#include "search/box/krawczyk.h"

enum {
    INFLATIONS = 3,   /* new Jacobians for a larger region */
    RADIUS_STEPS = 8, /* to find a radius that one Jacobian would prove */
    REFINEMENTS = 40
};

/* K must lie in this share of R, so that the steps that refine it start well. */
static const double INTERIOR = 0.9;

static const double LEAST_RADIUS = 0x1p20 * INTERVAL_TINY;

void krawczyk_init(krawczyk_t *krawczyk, jacobian_t *jacobian)
{
    const slong n = jacobian->tape->unknowns, length = dense_length(n);
    *krawczyk = (krawczyk_t){.jacobian = jacobian,
                             .kernel = dense_kernel_for(cpu_best()),
                             .n = n,
                             .length = length,
                             .region = NEW(interval_t, n),
                             .point = NEW(interval_t, n),
                             .factors = NEW(double, (n * length)),
                             .centre = NEW(double, length),
                             .radius = NEW(double, length),
                             .shift = NEW(double, length),
                             .blur = NEW(double, length),
                             .reach = NEW(double, length),
                             .spare_row = NEW(double, length),
                             .inverse = NEW(double, (n * length)),
                             .residue = NEW(double, (n * length))};
}

void krawczyk_clear(krawczyk_t *krawczyk)
{
    flint_free(krawczyk->region);
    flint_free(krawczyk->point);
    flint_free(krawczyk->factors);
    flint_free(krawczyk->centre);
    flint_free(krawczyk->radius);
    flint_free(krawczyk->shift);
    flint_free(krawczyk->blur);
    flint_free(krawczyk->reach);
    flint_free(krawczyk->spare_row);
    flint_free(krawczyk->inverse);
    flint_free(krawczyk->residue);
}

static double roundoff(const krawczyk_t *krawczyk)
{
    return (double)(krawczyk->n + 8) * DBL_EPSILON;
}

/* The distance from `middle` to the ends, and the error of a sum with it among the factors. */
static double spread(const krawczyk_t *krawczyk, interval_t a, double middle)
{
    const double below = middle - a.low, above = a.high - middle;
    return (below > above ? below : above) + roundoff(krawczyk) * fabs(middle);
}

static void add_row(krawczyk_t *krawczyk, double *y, const double *x, double factor)
{
    krawczyk->kernel->add(y, x, factor, krawczyk->length);
    krawczyk->work += 3 + krawczyk->length / 6;
}

static void add_abs_row(krawczyk_t *krawczyk, double *y, const double *x, double factor)
{
    krawczyk->kernel->add_abs(y, x, factor, krawczyk->length);
    krawczyk->work += 3 + krawczyk->length / 6;
}

static void swap_rows(krawczyk_t *krawczyk, double *matrix, slong i, slong j)
{
    const slong length = krawczyk->length;
    memcpy(krawczyk->spare_row, matrix + i * length, length * sizeof *matrix);
    memcpy(matrix + i * length, matrix + j * length, length * sizeof *matrix);
    memcpy(matrix + j * length, krawczyk->spare_row, length * sizeof *matrix);
}

/* Inverts the transpose of the Jacobian's midpoint. Each row operation is for an entry of L or U,
   so a banded or triangular system costs n^2. */
static bool precondition(krawczyk_t *krawczyk)
{
    const slong n = krawczyk->n, length = krawczyk->length;
    const lists_t *variables = &krawczyk->jacobian->tape->variables;
    double *a = krawczyk->factors, *inverse = krawczyk->inverse;
    memset(a, 0, n * length * sizeof *a);
    memset(inverse, 0, n * length * sizeof *a);
    krawczyk->work += 2 * n * n;
    for (slong i = 0; i < n; i++) {
        inverse[i * length + i] = 1;
        for (int32_t k = variables->start[i]; k < variables->start[i + 1]; k++)
            a[variables->items[k] * length + i] = interval_midpoint(krawczyk->jacobian->entries[k]);
    }
    for (slong k = 0; k < n; k++) {
        slong best = k;
        for (slong i = k + 1; i < n; i++)
            best = fabs(a[i * length + k]) > fabs(a[best * length + k]) ? i : best;
        if (!isnormal(a[best * length + k]))
            return false;
        if (best != k) {
            swap_rows(krawczyk, a, k, best);
            swap_rows(krawczyk, inverse, k, best);
        }
        for (slong i = k + 1; i < n; i++)
            if (a[i * length + k] != 0) {
                const double factor = -a[i * length + k] / a[k * length + k];
                add_row(krawczyk, a + i * length, a + k * length, factor);
                add_row(krawczyk, inverse + i * length, inverse + k * length, factor);
            }
    }
    for (slong k = n - 1; k >= 0; k--) {
        for (slong j = k + 1; j < n; j++)
            if (a[k * length + j] != 0)
                add_row(krawczyk, inverse + k * length, inverse + j * length, -a[k * length + j]);
        const double factor = 1 / a[k * length + k];
        for (slong j = 0; j < n; j++)
            inverse[k * length + j] *= factor;
    }
    return true;
}

/* Sets the region from the centre and the radius, and the Jacobian on it. */
static bool differentiate(krawczyk_t *krawczyk)
{
    for (slong j = 0; j < krawczyk->n; j++) {
        const double centre = krawczyk->centre[j];
        const interval_t region = {centre - krawczyk->radius[j], centre + krawczyk->radius[j]};
        if (!(interval_magnitude(region) < DBL_MAX / 2))
            return false;
        krawczyk->region[j] = region;
        krawczyk->radius[j] = interval_magnitude(interval_sub(region, interval_point(centre)));
    }
    if (jacobian_evaluate(krawczyk->jacobian, krawczyk->region) != INTERVAL_SMOOTH)
        return false;
    jacobian_differentiate(krawczyk->jacobian);
    return true;
}

/* Sets the residue I - C mid(J). */
static void find_residue(krawczyk_t *krawczyk)
{
    const slong n = krawczyk->n, length = krawczyk->length;
    const lists_t *variables = &krawczyk->jacobian->tape->variables;
    memset(krawczyk->residue, 0, n * length * sizeof(double));
    for (slong i = 0; i < n; i++)
        for (int32_t k = variables->start[i]; k < variables->start[i + 1]; k++)
            add_row(krawczyk, krawczyk->residue + variables->items[k] * length,
                    krawczyk->inverse + i * length,
                    -interval_midpoint(krawczyk->jacobian->entries[k]));
    for (slong j = 0; j < n; j++)
        krawczyk->residue[j * length + j] += 1;
}

/* Sets the shift -C f(c) and its blur. This spoils the Jacobian's values, but not its entries. */
static void find_shift(krawczyk_t *krawczyk)
{
    const slong n = krawczyk->n, length = krawczyk->length;
    jacobian_t *jacobian = krawczyk->jacobian;
    for (slong j = 0; j < n; j++)
        krawczyk->point[j] = interval_point(krawczyk->centre[j]);
    jacobian_evaluate(jacobian, krawczyk->point);
    memset(krawczyk->shift, 0, length * sizeof(double));
    memset(krawczyk->blur, 0, length * sizeof(double));
    for (slong i = 0; i < n; i++) {
        const interval_t value = jacobian->values[jacobian->tape->rows[i]];
        const double middle = interval_midpoint(value), *column = krawczyk->inverse + i * length;
        add_row(krawczyk, krawczyk->shift, column, -middle);
        add_abs_row(krawczyk, krawczyk->blur, column,
                    spread(krawczyk, value, middle) + INTERVAL_TINY);
    }
}

/* Sets the reach, the radius of K: blur + |residue| r + |C| rad(J) r. */
static void find_reach(krawczyk_t *krawczyk)
{
    const slong n = krawczyk->n, length = krawczyk->length;
    const lists_t *variables = &krawczyk->jacobian->tape->variables;
    const double *radius = krawczyk->radius;
    double largest = 1;
    memcpy(krawczyk->reach, krawczyk->blur, length * sizeof(double));
    for (slong i = 0; i < n; i++) {
        double sum = INTERVAL_TINY;
        for (int32_t k = variables->start[i]; k < variables->start[i + 1]; k++) {
            const interval_t entry = krawczyk->jacobian->entries[k];
            sum += (spread(krawczyk, entry, interval_midpoint(entry)) + DBL_MIN) *
                   radius[variables->items[k]];
        }
        add_abs_row(krawczyk, krawczyk->reach, krawczyk->inverse + i * length, sum);
        add_abs_row(krawczyk, krawczyk->reach, krawczyk->residue + i * length, radius[i]);
        largest = radius[i] > largest ? radius[i] : largest;
    }
    krawczyk->work += 3 * (slong)variables->start[n];
    for (slong j = 0; j < n; j++)
        krawczyk->reach[j] =
            krawczyk->reach[j] * (1 + 4 * roundoff(krawczyk)) + largest * INTERVAL_TINY;
}

/* Intersects the box with K. False if nothing is left. */
static bool contract(const krawczyk_t *krawczyk, interval_t *box)
{
    for (slong j = 0; j < krawczyk->n; j++) {
        const double reach = krawczyk->reach[j], shift = krawczyk->shift[j];
        if (!(reach + fabs(shift) < DBL_MAX))
            continue;
        const interval_t step = interval_add(interval_point(shift), interval_make(-reach, reach));
        box[j] =
            interval_intersect(box[j], interval_add(interval_point(krawczyk->centre[j]), step));
        if (interval_is_empty(box[j]))
            return false;
    }
    return true;
}

/* The radius that K needs. The blur counts several times, to keep the root clear of the edge. */
static double needed(const krawczyk_t *krawczyk, slong j)
{
    return (fabs(krawczyk->shift[j]) + krawczyk->reach[j] + 4 * krawczyk->blur[j]) / INTERIOR;
}

static slong count_outside(const krawczyk_t *krawczyk)
{
    slong count = 0;
    for (slong j = 0; j < krawczyk->n; j++)
        count += !(needed(krawczyk, j) < krawczyk->radius[j]);
    return count;
}

/* Seeks a larger radius that would do if the Jacobian stayed as it is. There is hope while some
   side contracts, or is so short that rounding errors hide whether it does. */
static bool inflate(krawczyk_t *krawczyk)
{
    for (int step = 0; step < RADIUS_STEPS; step++) {
        bool is_hopeful = false;
        for (slong j = 0; j < krawczyk->n; j++) {
            is_hopeful |= krawczyk->reach[j] - krawczyk->blur[j] < krawczyk->radius[j] / 2 ||
                          krawczyk->radius[j] < 4 * krawczyk->blur[j];
            krawczyk->radius[j] = fmax(krawczyk->radius[j], 1.25 * needed(krawczyk, j));
        }
        if (!is_hopeful)
            return false;
        find_reach(krawczyk);
        if (count_outside(krawczyk) == 0)
            return true;
    }
    return false;
}

/* Finds K for a region a little larger than the box. False if there is none. */
static bool start(krawczyk_t *krawczyk, const interval_t *box)
{
    for (slong j = 0; j < krawczyk->n; j++) {
        krawczyk->centre[j] = interval_midpoint(box[j]);
        krawczyk->radius[j] = 0.51 * interval_width(box[j]) +
                              32 * DBL_EPSILON * fabs(krawczyk->centre[j]) + LEAST_RADIUS;
    }
    if (!differentiate(krawczyk) || !precondition(krawczyk))
        return false;
    find_residue(krawczyk);
    find_shift(krawczyk);
    find_reach(krawczyk);
    return true;
}

/* Shrinks the enclosure of a root until rounding errors are most of it. */
static void refine(krawczyk_t *krawczyk, interval_t *box, const interval_t *region)
{
    for (int step = 0; step < REFINEMENTS && start(krawczyk, box); step++) {
        contract(krawczyk, box);
        bool is_shrinking = false;
        for (slong j = 0; j < krawczyk->n; j++) {
            const double floor = 4 * krawczyk->blur[j] + 8 * DBL_EPSILON * fabs(box[j].low) +
                                 0x1p-60 * interval_width(region[j]);
            is_shrinking |= krawczyk->reach[j] > floor && krawczyk->reach[j] < krawczyk->radius[j];
        }
        if (!is_shrinking)
            break;
    }
}

krawczyk_outcome krawczyk_isolate(krawczyk_t *krawczyk, interval_t *box)
{
    if (krawczyk->jacobian->tape->equations != krawczyk->n || !start(krawczyk, box))
        return KRAWCZYK_OPEN;
    for (int round = 0;; round++) {
        if (!contract(krawczyk, box))
            return KRAWCZYK_EXCLUDED;
        if (count_outside(krawczyk) == 0)
            return KRAWCZYK_ISOLATED;
        if (round == INFLATIONS || !inflate(krawczyk) || !differentiate(krawczyk))
            return KRAWCZYK_OPEN;
        find_residue(krawczyk);
        find_reach(krawczyk);
    }
}

krawczyk_outcome krawczyk_step(krawczyk_t *krawczyk, interval_t *box, interval_t *region)
{
    const krawczyk_outcome outcome = krawczyk_isolate(krawczyk, box);
    if (outcome != KRAWCZYK_ISOLATED)
        return outcome;
    memcpy(region, krawczyk->region, krawczyk->n * sizeof *region);
    memcpy(box, region, krawczyk->n * sizeof *box);
    contract(krawczyk, box);
    refine(krawczyk, box, region);
    return KRAWCZYK_ISOLATED;
}
