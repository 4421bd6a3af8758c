/* Reduces a system near a singular root to as many equations as its Jacobian lacks in rank
   (Lyapunov-Schmidt), by solving the regular equations for some unknowns y.

   The implicit function y(z): Newton's method for y(0), its Taylor series, and the proof that it
   exists. */
#include "prove/cluster/reduce.h"
#include "prove/krawczyk.h"

enum {
    MOST_LANDING_STEPS = 40,
    CHORD_STEPS = 4,       /* cost about as much as a new Jacobian and its factors */
    CHART_SHRINK_BITS = 6, /* after a failed test */
};

void reduced_init(reduced_t *reduced, series_t *series, const split_t *split, acb_ptr centre)
{
    const slong n = split->n;
    *reduced = (reduced_t){.series = series,
                           .split = split,
                           .n = n,
                           .rank = split->rank,
                           .corank = n - split->rank,
                           .centre = centre,
                           .errors = _mag_vec_init(n),
                           .values = _acb_vec_init(n),
                           .permutation = NEW(slong, n)};
    acb_mat_init(reduced->jacobian, n, n);
    acb_mat_init(reduced->factors, split->rank, split->rank);
    acb_mat_init(reduced->y, 0, 0);
    acb_mat_init(reduced->g, 0, 0);
}

void reduced_clear(reduced_t *reduced)
{
    _mag_vec_clear(reduced->errors, reduced->n);
    _acb_vec_clear(reduced->values, reduced->n);
    flint_free(reduced->permutation);
    jets_clear(&reduced->jets);
    acb_mat_clear(reduced->jacobian);
    acb_mat_clear(reduced->factors);
    acb_mat_clear(reduced->y);
    acb_mat_clear(reduced->g);
}

static void charge(const reduced_t *reduced, slong products)
{
    series_t *series = reduced->series;
    series->account->spent += (double)products * series_product_cost(series->precision);
}

/* Copies the top left corner of the Jacobian, in the order of the split. */
static void take_block(acb_mat_t block, const reduced_t *reduced)
{
    const split_t *split = reduced->split;
    for (slong i = 0; i < acb_mat_nrows(block); i++)
        for (slong j = 0; j < acb_mat_ncols(block); j++)
            acb_set(acb_mat_entry(block, i, j),
                    acb_mat_entry(reduced->jacobian, split->equation[i], split->unknown[j]));
}

static bool factor(reduced_t *reduced)
{
    const slong rank = reduced->rank;
    take_block(reduced->factors, reduced);
    charge(reduced, rank * rank * rank / 3);
    reduced->factored = acb_mat_lu(reduced->permutation, reduced->factors, reduced->factors,
                                   reduced->series->precision);
    return reduced->factored;
}

/* Evaluates on the box x, and factors the regular block. */
static bool factor_at(reduced_t *reduced, acb_srcptr x)
{
    return series_start(reduced->values, reduced->rank > 0 ? reduced->jacobian : NULL,
                        reduced->series, x) &&
           factor(reduced);
}

void reduced_suggest(reduced_t *reduced, const acb_mat_t jacobian)
{
    acb_mat_set(reduced->jacobian, jacobian);
    factor(reduced);
}

/* The change of y that cancels the values of p, to first order. */
static void cancel(acb_mat_t change, const reduced_t *reduced, acb_srcptr values)
{
    for (slong i = 0; i < reduced->rank; i++)
        acb_neg(acb_mat_entry(change, i, 0), values + reduced->split->equation[i]);
    acb_mat_solve_lu_precomp(change, reduced->permutation, reduced->factors, change,
                             reduced->series->precision);
    charge(reduced, reduced->rank * reduced->rank / 2);
}

static void shift_centre(reduced_t *reduced, slong place, const acb_t change)
{
    acb_ptr x = reduced->centre + reduced->split->unknown[place];
    acb_add(x, x, change, reduced->series->precision);
    acb_get_mid(x, x);
}

/* Takes twice Newton's step for the errors. Returns how many bits of the centre are right, as far
   as the precision can tell. */
static slong estimate_errors(reduced_t *reduced, const acb_mat_t step, slong most)
{
    const split_t *split = reduced->split;
    slong bits = most;
    mag_t size;
    mag_init(size);
    for (slong i = 0; i < reduced->rank; i++) {
        acb_get_mag(size, acb_mat_entry(step, i, 0));
        mag_mul_2exp_si(reduced->errors + i, size, 1);
        mag_mul_2exp_si(size, size, -split->scale[split->unknown[i]]);
        if (!acb_contains_zero(acb_mat_entry(step, i, 0)))
            bits = FLINT_MIN(bits, cluster_bits_below(size, most));
    }
    mag_clear(size);
    return bits;
}

bool reduced_land(reduced_t *reduced, slong bits)
{
    acb_mat_t step;
    acb_mat_init(step, reduced->rank, 1);
    slong reached = 0;
    bool renew = !reduced->factored;
    for (int k = 0; k < MOST_LANDING_STEPS; k++) {
        if (renew ? !factor_at(reduced, reduced->centre)
                  : !series_start(reduced->values, NULL, reduced->series, reduced->centre))
            break;
        cancel(step, reduced, reduced->values);
        const slong before = reached;
        reached = estimate_errors(reduced, step, bits);
        if (reached == bits || (renew && reached <= before))
            break;
        for (slong i = 0; i < reduced->rank; i++)
            shift_centre(reduced, i, acb_mat_entry(step, i, 0));
        renew = !renew && (reached - before) * CHORD_STEPS < bits - reached;
    }
    acb_mat_clear(step);
    return reached == bits;
}

static void set_order(reduced_t *reduced, slong order)
{
    if (order == reduced->jets.order)
        return;
    jets_clear(&reduced->jets);
    acb_mat_clear(reduced->y);
    acb_mat_clear(reduced->g);
    jets_init(&reduced->jets, reduced->corank, order);
    acb_mat_init(reduced->y, reduced->rank, reduced->jets.count);
    acb_mat_init(reduced->g, reduced->corank, reduced->jets.count);
}

/* The coefficient of a monomial in the values is what it would be with y_m = 0, plus the Jacobian
   times y_m. That of p is zero, which gives y_m. */
static void expand_monomial(reduced_t *reduced, slong m)
{
    const split_t *split = reduced->split;
    const slong n = reduced->n, rank = reduced->rank;
    acb_ptr x = _acb_vec_init(n), values = _acb_vec_init(n);
    acb_mat_t y;
    acb_mat_init(y, rank, 1);
    if (reduced->jets.degree[m] == 1) {
        const slong j = split->unknown[rank + m - 1];
        acb_one(x + j);
        acb_mul_2exp_si(x + j, x + j, split->scale[j]);
    }
    series_extend(values, reduced->series, &reduced->jets, m, x);
    cancel(y, reduced, values);
    for (slong i = 0; i < rank; i++) {
        acb_set(acb_mat_entry(reduced->y, i, m), acb_mat_entry(y, i, 0));
        acb_set(x + split->unknown[i], acb_mat_entry(y, i, 0));
    }
    for (slong i = rank; i < n; i++) {
        acb_ptr g = acb_mat_entry(reduced->g, i - rank, m);
        acb_set(g, values + split->equation[i]);
        for (slong j = 0; j < rank; j++)
            acb_addmul(g, acb_mat_entry(reduced->jacobian, split->equation[i], split->unknown[j]),
                       acb_mat_entry(y, j, 0), reduced->series->precision);
    }
    if (rank > 0 && reduced->jets.degree[m] < reduced->jets.order)
        series_extend(NULL, reduced->series, &reduced->jets, m, x);
    acb_mat_clear(y);
    _acb_vec_clear(x, n);
    _acb_vec_clear(values, n);
}

/* The centre, widened in the first `count` places of the split. */
static acb_ptr widened_centre(const reduced_t *reduced, mag_srcptr radii, slong count)
{
    acb_ptr box = _acb_vec_init(reduced->n);
    _acb_vec_set(box, reduced->centre, reduced->n);
    for (slong i = 0; i < count; i++)
        acb_add_error_mag(box + reduced->split->unknown[i], radii + i);
    return box;
}

bool reduced_expand(reduced_t *reduced, slong order)
{
    acb_ptr box = widened_centre(reduced, reduced->errors, reduced->rank);
    const bool regular = factor_at(reduced, box);
    _acb_vec_clear(box, reduced->n);
    if (!regular)
        return false;
    set_order(reduced, order);
    for (slong i = 0; i < reduced->corank; i++)
        acb_set(acb_mat_entry(reduced->g, i, 0),
                reduced->values + reduced->split->equation[reduced->rank + i]);
    for (slong m = 1; m < reduced->jets.count; m++) {
        if (!account_affords(reduced->series->account, 0))
            return false;
        expand_monomial(reduced, m);
    }
    return true;
}

void reduced_move(reduced_t *reduced, acb_srcptr step)
{
    const split_t *split = reduced->split;
    const jets_t *jets = &reduced->jets;
    const slong rank = reduced->rank, precision = reduced->series->precision;
    acb_ptr powers = _acb_vec_init(jets->count);
    acb_t change;
    acb_init(change);
    acb_one(powers);
    for (slong m = 1; m < jets->count; m++)
        acb_mul(powers + m, powers + jets->parent[m], step + jets->last[m], precision);
    for (slong i = 0; i < reduced->n; i++) {
        if (i < rank)
            acb_approx_dot(change, NULL, 0, acb_mat_entry(reduced->y, i, 1), 1, powers + 1, 1,
                           jets->count - 1, precision);
        else
            acb_mul_2exp_si(change, step + i - rank, split->scale[split->unknown[i]]);
        shift_centre(reduced, i, change);
    }
    acb_clear(change);
    _acb_vec_clear(powers, jets->count);
}

void chart_init(chart_t *chart, const reduced_t *reduced)
{
    *chart =
        (chart_t){.radii = _mag_vec_init(reduced->n), .bounds = _mag_vec_init(reduced->corank)};
}

void chart_clear(chart_t *chart, const reduced_t *reduced)
{
    _mag_vec_clear(chart->radii, reduced->n);
    _mag_vec_clear(chart->bounds, reduced->corank);
}

/* Krawczyk's test with parameters. Let Y be any matrix, and T(y) = y - Y p(y, z). Suppose that
   d >= |Y p| at the centre, and C >= |(1 0) - Y p'| on the polydisc with radii r, entry by entry.
   If d + C r <= r / 2 in the rows of y, then for each z the map T keeps y in the polydisc, and
   halves distances in the norm weighted by r. So Y and p_y are regular, and p has just one root
   y(z), which is holomorphic. In that norm y(0) is within 2 |d| of the centre. */
typedef struct {
    acb_mat_t inverse, rows, product; /* Y, p' and Y p' */
    mag_ptr distance;                 /* d */
} chart_test_t;

/* Room for four times the first-order change of y. */
static void choose_radii(chart_t *chart, const reduced_t *reduced)
{
    const split_t *split = reduced->split;
    mag_t slope;
    mag_init(slope);
    for (slong i = 0; i < reduced->n; i++) {
        mag_set_ui_2exp_si(chart->radii + i, 1, split->scale[split->unknown[i]]);
        for (slong j = 0; i < reduced->rank && j < reduced->corank; j++) {
            acb_get_mag(slope, acb_mat_entry(reduced->y, i, 1 + j));
            mag_mul_2exp_si(slope, slope, 2);
            mag_add(chart->radii + i, chart->radii + i, slope);
        }
        mag_mul_2exp_si(chart->radii + i, chart->radii + i, -chart->bits);
    }
    mag_clear(slope);
}

static bool contracts(chart_t *chart, reduced_t *reduced, chart_test_t *test)
{
    const slong n = reduced->n, rank = reduced->rank;
    const slong precision = reduced->series->precision;
    acb_ptr box = widened_centre(reduced, chart->radii, n);
    bool inside =
        series_start(reduced->values, rank > 0 ? reduced->jacobian : NULL, reduced->series, box);
    _acb_vec_clear(box, n);
    take_block(test->rows, reduced);
    acb_mat_mul(test->product, test->inverse, test->rows, precision);
    charge(reduced, rank * rank * n / 2);
    mag_t image;
    mag_init(image);
    for (slong i = 0; inside && i < rank; i++)
        inside = krawczyk_row_contracts(image, test->product, i, test->distance, chart->radii,
                                        precision);
    for (slong i = rank; i < n; i++)
        acb_get_mag(chart->bounds + i - rank, reduced->values + reduced->split->equation[i]);
    mag_clear(image);
    return inside;
}

/* Sets Y and d. */
static bool bound_distance(chart_test_t *test, const reduced_t *reduced)
{
    const slong rank = reduced->rank, precision = reduced->series->precision;
    acb_mat_t block;
    acb_mat_init(block, rank, rank);
    take_block(block, reduced);
    const bool regular = rank == 0 || acb_mat_approx_inv(test->inverse, block, precision);
    acb_mat_get_mid(test->inverse, test->inverse);
    acb_mat_clear(block);
    charge(reduced, rank * rank * rank / 2);
    acb_t sum;
    acb_init(sum);
    for (slong i = 0; i < rank; i++) {
        acb_zero(sum);
        for (slong j = 0; j < rank; j++)
            acb_addmul(sum, acb_mat_entry(test->inverse, i, j),
                       reduced->values + reduced->split->equation[j], precision);
        acb_get_mag(test->distance + i, sum);
    }
    acb_clear(sum);
    return regular;
}

static void bound_errors(reduced_t *reduced, const chart_t *chart, mag_srcptr distance)
{
    mag_t norm, ratio;
    mag_init(norm);
    mag_init(ratio);
    for (slong i = 0; i < reduced->rank; i++) {
        mag_div(ratio, distance + i, chart->radii + i);
        mag_max(norm, norm, ratio);
    }
    mag_mul_2exp_si(norm, norm, 1);
    for (slong i = 0; i < reduced->rank; i++)
        mag_mul(reduced->errors + i, norm, chart->radii + i);
    mag_clear(norm);
    mag_clear(ratio);
}

bool chart_prove(chart_t *chart, reduced_t *reduced, slong most, slong test_precision)
{
    const slong n = reduced->n, rank = reduced->rank;
    chart_test_t test = {.distance = _mag_vec_init(n)};
    acb_mat_init(test.inverse, rank, rank);
    acb_mat_init(test.rows, rank, n);
    acb_mat_init(test.product, rank, n);
    const slong precision = reduced->series->precision;
    series_set_precision(reduced->series, test_precision);
    bool proven = false;
    if (bound_distance(&test, reduced)) {
        for (; chart->bits <= most; chart->bits += CHART_SHRINK_BITS) {
            choose_radii(chart, reduced);
            if ((proven = contracts(chart, reduced, &test)))
                break;
        }
    }
    series_set_precision(reduced->series, precision);
    if (proven)
        bound_errors(reduced, chart, test.distance);
    acb_mat_clear(test.inverse);
    acb_mat_clear(test.rows);
    acb_mat_clear(test.product);
    _mag_vec_clear(test.distance, n);
    return proven;
}
