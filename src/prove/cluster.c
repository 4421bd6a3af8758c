/* Multiple roots. The system is reduced to as many equations as its Jacobian lacks in rank
   (cluster_reduce.h). Their Macaulay matrix (cluster_macaulay.h) gives the mean of the roots near
   the centre, and moving there converges quadratically. At last the same matrix gives the proof.

   Ranks are guessed with a tolerance, which must lie between the error of the point and the
   distance to other roots. Neither is known, so several are tried, in several units of length. */
#include "prove/cluster.h"
#include "prove/cluster_macaulay.h"
#include "prove/cluster_reduce.h"

/* In bits, but for the last three. */
enum {
    FIRST_BOX = 76,        /* 17 digits, and room to round them */
    FIRST_SLACK = 16,      /* for what ball arithmetic loses */
    ROUGH = 64,            /* is asked of the first steps: two limbs, with the slack */
    FINEST_TOLERANCE = 32, /* above the error of 10 digits */
    COARSEST_TOLERANCE = 2,
    TOLERANCE_STEP = 3,
    LEAST_GAIN = 2,   /* of a step over the one before; less is linear convergence */
    STEP_LOSS = 6,    /* a step of size e is taken to leave an error of 2^6 e^2 */
    MARGIN = 12,      /* between the error of the centre and the radius of the box */
    FIRST_CHART = 14, /* Krawczyk's test seldom fails on a polydisc this small */
    LEAST_ORDER = 3,  /* a double root, and one degree more to judge its pivot */
    PROOF_TRIES = 4,
    MOST_ENTRIES = 1 << 21 /* of a Macaulay matrix, which then takes some 400 MB */
};

struct cluster {
    split_t split;
    acb_ptr centre;
    slong multiplicity;
    slong depth, order; /* of the last Macaulay matrix, and for the next */
    /* In bits, and in the split's units: */
    slong accuracy;  /* of the centre, estimated */
    slong tolerance; /* for ranks */
    slong slack;
    slong chart_bits, box_bits;
};

typedef struct {
    cluster_t *cluster;
    series_t *series;
    reduced_t reduced;
    slong most;
    double most_entries;
} search_t;

typedef enum {
    SEARCH_DONE,
    SEARCH_ASTRAY,   /* another tolerance may do better */
    SEARCH_TOO_LARGE /* a coarser one will not */
} search_status;

/* Sets the precision for results that are good to `bits`, and lands the centre. */
static bool prepare(search_t *search, slong bits)
{
    const slong slack = search->cluster->slack;
    const slong limbs = (bits + 2 * slack + FLINT_BITS - 1) / FLINT_BITS;
    series_set_precision(search->series, limbs * FLINT_BITS);
    return reduced_land(&search->reduced, bits + slack);
}

/* Raises the order until the Macaulay matrix closes. Initialises it only if that succeeds. */
static search_status close_matrix(local_t *local, search_t *search, mag_srcptr bounds,
                                  slong tolerance)
{
    cluster_t *cluster = search->cluster;
    reduced_t *reduced = &search->reduced;
    account_t *account = search->series->account;
    const slong precision = search->series->precision;
    for (;;) {
        const double entries = local_entries(reduced->corank, cluster->order);
        const double cost = entries * series_product_cost(precision);
        if (entries > search->most_entries || !account_affords(account, cost))
            return SEARCH_TOO_LARGE;
        account->spent += cost;
        if (!reduced_expand(reduced, cluster->order))
            return SEARCH_ASTRAY;
        local_init(local, &reduced->jets, reduced->g, bounds, precision);
        const local_status status = local_close(local, tolerance, search->most, account);
        if (status == LOCAL_CLOSED) {
            cluster->depth = local->depth;
            return SEARCH_DONE;
        }
        local_clear(local);
        if (status == LOCAL_TOO_LARGE)
            return SEARCH_TOO_LARGE;
        /* In one variable the cost grows slowly with the order. */
        cluster->order += reduced->corank == 1 ? cluster->order / 3 : 1;
    }
}

/* Moves the centre to the mean of the roots, computed to `bits`. Sets *size to the step's bits. */
static search_status take_step(slong *size, search_t *search, slong bits)
{
    cluster_t *cluster = search->cluster;
    const slong r = search->reduced.corank;
    local_t local;
    if (!prepare(search, bits))
        return SEARCH_ASTRAY;
    const search_status status = close_matrix(&local, search, NULL, cluster->tolerance);
    if (status != SEARCH_DONE)
        return status;
    acb_ptr step = _acb_vec_init(r);
    local_approx_mean(step, &local);
    local_clear(&local);

    slong known = *size = bits;
    mag_t length;
    mag_init(length);
    for (slong i = 0; i < r; i++) {
        acb_get_mag(length, step + i);
        *size = FLINT_MIN(*size, cluster_bits_below(length, bits));
        mag_max(length, arb_radref(acb_realref(step + i)), arb_radref(acb_imagref(step + i)));
        known = FLINT_MIN(known, cluster_bits_below(length, bits));
    }
    const bool near = *size >= COARSEST_TOLERANCE && cluster->depth > 1;
    if (near) {
        reduced_move(&search->reduced, step);
        cluster->accuracy = FLINT_MIN(known, FLINT_MAX(*size, 2 * *size - STEP_LOSS));
        cluster->slack += bits - known;
        cluster->tolerance = FLINT_MAX(cluster->tolerance, FLINT_MIN(*size, known / 2) - 2);
    }
    mag_clear(length);
    _acb_vec_clear(step, r);
    return near ? SEARCH_DONE : SEARCH_ASTRAY;
}

static search_status sharpen(search_t *search, slong target)
{
    cluster_t *cluster = search->cluster;
    for (slong last = 0, size; cluster->accuracy < target; last = size) {
        const slong bits = FLINT_MAX(ROUGH, FLINT_MIN(2 * cluster->accuracy + MARGIN, target));
        const search_status status = take_step(&size, search, bits);
        if (status != SEARCH_DONE)
            return status;
        if (size < last + LEAST_GAIN && cluster->accuracy < target)
            return SEARCH_ASTRAY;
    }
    return SEARCH_DONE;
}

/* The root has |z| < s / 4, where s = 2^-bits. The chart has radii R for z and r for y, so by
   Schwarz's lemma |y(z) - y(0)| <= 2 r |z| / R. Thus the root is in the inner quarter of the box
   with radii s for z, and 4 error + 2 r s / R for y. Its corners lie within twice those radii.
   Returns whether that is inside the chart, so that each root in the box is one of g. */
static bool set_box(acb_ptr box, const reduced_t *reduced, const chart_t *chart, slong bits)
{
    bool inside = true;
    mag_t radius, error;
    mag_init(radius);
    mag_init(error);
    for (slong i = 0; i < reduced->n; i++) {
        const slong j = reduced->split->unknown[i];
        mag_set_ui_2exp_si(radius, 1, reduced->split->scale[j] - bits);
        if (i < reduced->rank) {
            mag_mul_2exp_si(radius, chart->radii + i, 1 + chart->bits - bits);
            mag_mul_2exp_si(error, reduced->errors + i, 2);
            mag_add(radius, radius, error);
        }
        acb_set(box + j, reduced->centre + j);
        acb_add_error_mag(box + j, radius);
        mag_mul_2exp_si(radius, radius, 1);
        inside &= mag_cmp(radius, chart->radii + i) <= 0;
    }
    mag_clear(radius);
    mag_clear(error);
    return inside;
}

/* Tries to prove a box of radius 2^-bits about the centre. */
static bool prove_box(acb_ptr box, search_t *search, slong bits)
{
    cluster_t *cluster = search->cluster;
    reduced_t *reduced = &search->reduced;
    chart_t chart;
    local_t local;
    chart_init(&chart, reduced);
    chart.bits = cluster->chart_bits;
    bool proven = prepare(search, cluster->depth * (bits + 2)) &&
                  chart_prove(&chart, reduced, bits - MARGIN) &&
                  close_matrix(&local, search, chart.bounds, bits) == SEARCH_DONE;
    if (proven) {
        proven = local.basis_size > 1 && local_proves(&local, bits + 2, chart.bits) &&
                 local_proves(&local, bits - 1, chart.bits) && set_box(box, reduced, &chart, bits);
        cluster->chart_bits = chart.bits;
        if (proven) {
            cluster->multiplicity = local.basis_size;
            cluster->box_bits = bits;
        }
        local_clear(&local);
    }
    chart_clear(&chart, reduced);
    return proven;
}

/* The proof needs |g(0)| below the radius to the power of the depth. In one variable g vanishes to
   that order, and in several most often to the second. A `wary` try assumes only the first. */
static search_status sharpen_and_prove(acb_ptr box, search_t *search, slong bits, bool wary)
{
    const cluster_t *cluster = search->cluster;
    search_status status = sharpen(search, bits + MARGIN);
    if (status == SEARCH_DONE && (wary || search->reduced.corank > 1))
        status = sharpen(search, cluster->depth * (bits + 2) / (wary ? 1 : 2) + cluster->slack);
    if (status == SEARCH_DONE && !prove_box(box, search, bits))
        return SEARCH_ASTRAY;
    return status;
}

/* Searches from the point, with the split that the cluster has. */
static search_status search_from(acb_ptr box, search_t *search, acb_srcptr point, slong tolerance)
{
    cluster_t *cluster = search->cluster;
    _acb_vec_set(cluster->centre, point, cluster->split.n);
    cluster->order = LEAST_ORDER;
    cluster->accuracy = cluster->tolerance = tolerance;
    cluster->slack = FIRST_SLACK;
    cluster->chart_bits = cluster->split.rank > 0 ? FIRST_CHART : COARSEST_TOLERANCE;
    reduced_init(&search->reduced, search->series, &cluster->split, cluster->centre);
    search_status status = sharpen(search, FIRST_BOX + MARGIN);
    if (status == SEARCH_DONE) {
        /* The centre has converged, so another tolerance would only lead here again. */
        status = SEARCH_TOO_LARGE;
        for (int k = 0; k < PROOF_TRIES && status != SEARCH_DONE; k++) {
            const slong bits = FIRST_BOX << FLINT_MAX(k - 1, 0);
            if (sharpen_and_prove(box, search, bits, k > 0) == SEARCH_DONE)
                status = SEARCH_DONE;
            else
                cluster->slack *= 2;
        }
    }
    reduced_clear(&search->reduced);
    return status;
}

/* Tries ever coarser tolerances, from the first at which the Jacobian is clearly singular. */
static bool search_tolerances(acb_ptr box, search_t *search, acb_srcptr point,
                              const acb_mat_t jacobian)
{
    split_t *split = &search->cluster->split;
    probe_t probe;
    series_set_precision(search->series, 2 * ROUGH);
    search_status status = probe_init(&probe, search->series, split, point, jacobian)
                               ? SEARCH_ASTRAY
                               : SEARCH_TOO_LARGE;
    for (slong tolerance = FINEST_TOLERANCE;
         status == SEARCH_ASTRAY && tolerance >= COARSEST_TOLERANCE; tolerance -= TOLERANCE_STEP) {
        split_choose(split, &probe, tolerance + TOLERANCE_STEP);
        if (split->rank == split->n)
            continue;
        split_choose(split, &probe, tolerance);
        if (!account_affords(search->series->account, 0))
            break;
        if (split->rank < split->n)
            status = search_from(box, search, point, tolerance);
    }
    probe_clear(&probe);
    return status == SEARCH_DONE;
}

/* A rough point does not tell a small coordinate from a zero one. */
typedef enum {
    UNITS_AT_LEAST_ONE, /* each coordinate's size, or 1 if that is more */
    UNITS_OWN,          /* each coordinate's size, or far above Newton's step if that is more */
    UNITS_LARGEST,      /* the largest coordinate's size */
    UNITS_COUNT
} units_kind;

static void largest_coordinate(mag_t largest, acb_srcptr x, slong n)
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

static void choose_units(split_t *split, units_kind kind, acb_srcptr point, acb_srcptr values,
                         const acb_mat_t jacobian)
{
    const slong n = split->n;
    acb_mat_t step;
    mag_t largest, size, least;
    acb_mat_init(step, n, 1);
    mag_init(largest);
    mag_init(size);
    mag_init(least);
    largest_coordinate(largest, point, n);
    for (slong j = 0; j < n; j++)
        acb_set(acb_mat_entry(step, j, 0), values + j);
    if (kind == UNITS_OWN && !acb_mat_approx_solve(step, jacobian, step, 2 * ROUGH))
        acb_mat_zero(step);
    for (slong j = 0; j < n; j++) {
        if (kind == UNITS_AT_LEAST_ONE) {
            mag_one(least);
        } else if (kind == UNITS_OWN) {
            acb_get_mag(least, acb_mat_entry(step, j, 0));
            mag_mul_2exp_si(least, least, MARGIN);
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

static bool search_units(acb_ptr box, search_t *search, acb_srcptr point)
{
    split_t *split = &search->cluster->split;
    const slong n = split->n;
    acb_ptr values = _acb_vec_init(n);
    acb_mat_t jacobian;
    mag_t largest;
    acb_mat_init(jacobian, n, n);
    mag_init(largest);
    largest_coordinate(largest, point, n);
    /* In units of 1, all the roots of a tiny system would pass for one at the origin. */
    const int first =
        mag_cmp_2exp_si(largest, -FINEST_TOLERANCE) < 0 ? UNITS_OWN : UNITS_AT_LEAST_ONE;
    series_set_precision(search->series, 2 * ROUGH);
    const bool finite =
        mag_is_finite(largest) && series_start(values, jacobian, search->series, point);
    bool proven = false;
    for (int k = 0; finite && !proven && k < UNITS_COUNT; k++) {
        choose_units(split, (first + k) % UNITS_COUNT, point, values, jacobian);
        proven = search_tolerances(box, search, point, jacobian);
    }
    mag_clear(largest);
    acb_mat_clear(jacobian);
    _acb_vec_clear(values, n);
    return proven;
}

cluster_t *cluster_prove(acb_ptr box, const program_t *program, acb_srcptr point, slong most,
                         double budget, double *work)
{
    const slong n = program->variables;
    assert(program->equations == n && program->inputs == n);
    if (most < 2 || n == 0)
        return NULL;
    cluster_t *cluster = NEW(cluster_t, 1);
    split_init(&cluster->split, n);
    cluster->centre = _acb_vec_init(n);
    account_t account = {.allowed = budget};
    series_t series;
    series_init(&series, program, &account);
    search_t search = {
        .cluster = cluster, .series = &series, .most = most, .most_entries = MOST_ENTRIES};
    acb_ptr start = _acb_vec_init(n), found = _acb_vec_init(n);
    for (slong j = 0; j < n; j++)
        acb_get_mid(start + j, point + j);
    if (search_units(found, &search, start)) {
        _acb_vec_set(box, found, n);
    } else {
        cluster_free(cluster);
        cluster = NULL;
    }
    _acb_vec_clear(start, n);
    _acb_vec_clear(found, n);
    series_clear(&series);
    *work += account.spent;
    return cluster;
}

slong cluster_multiplicity(const cluster_t *cluster)
{
    return cluster->multiplicity;
}

/* How many bits the radii lie below the root's largest coordinate, or below 1 if all may be 0. */
static slong box_precision(acb_srcptr box, slong n)
{
    mag_t size, radius, part;
    mag_init(size);
    mag_init(radius);
    mag_init(part);
    for (slong j = 0; j < n; j++) {
        acb_get_mag_lower(part, box + j);
        mag_max(size, size, part);
        mag_max(radius, radius, arb_radref(acb_realref(box + j)));
    }
    if (!mag_is_zero(size))
        mag_div(radius, radius, size);
    const slong bits = cluster_bits_below(radius, WORD_MAX / 4);
    mag_clear(size);
    mag_clear(radius);
    mag_clear(part);
    return bits;
}

/* A failed try starts again from the proven box, with its radius as the tolerance, and with more
   precision, a smaller box and a higher order. In exact arithmetic the steps converge to the one
   root, and once they are small enough every rank is guessed rightly. */
slong cluster_refine(acb_ptr box, cluster_t *cluster, const program_t *program, slong precision)
{
    const slong n = program->variables;
    account_t account = ACCOUNT_UNLIMITED;
    series_t series;
    series_init(&series, program, &account);
    search_t search = {.cluster = cluster,
                       .series = &series,
                       .most = cluster->multiplicity,
                       .most_entries = INFINITY};
    acb_ptr inner = _acb_vec_init(n);
    slong reached;
    for (slong failures = 0; (reached = box_precision(box, n)) < precision;) {
        const slong before = cluster->box_bits;
        const slong bits = before + (FLINT_MAX(precision - reached + 1, MARGIN) << failures / 2);
        reduced_init(&search.reduced, &series, &cluster->split, cluster->centre);
        cluster->accuracy = cluster->tolerance = before;
        for (slong j = 0; j < n; j++)
            acb_get_mid(cluster->centre + j, box + j);
        bool inside = sharpen_and_prove(inner, &search, bits, failures > 0) == SEARCH_DONE;
        for (slong j = 0; inside && j < n; j++)
            inside = acb_contains(box + j, inner + j);
        reduced_clear(&search.reduced);
        if (inside) {
            _acb_vec_set(box, inner, n);
        } else {
            cluster->box_bits = before;
            cluster->slack *= 2;
            cluster->order += failures++ > 0;
        }
    }
    _acb_vec_clear(inner, n);
    series_clear(&series);
    return reached;
}

void cluster_free(cluster_t *cluster)
{
    if (!cluster)
        return;
    _acb_vec_clear(cluster->centre, cluster->split.n);
    split_clear(&cluster->split);
    flint_free(cluster);
}
