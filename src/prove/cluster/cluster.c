/* Proves that a small box holds a multiple root or a cluster of roots, bounds the multiplicity, and
   refines the box.

   The system is reduced to as many equations as its Jacobian lacks in rank
   (reduce.h). Their Macaulay matrix (macaulay.h) gives the mean of the roots near
   the centre, and moving there converges quadratically. At last the same matrix gives the proof.

   Ranks are guessed with a tolerance, which must lie between the error of the point and the
   distance to other roots. Neither is known, so several are tried, in several units of length. */
#include "prove/cluster/cluster.h"
#include "prove/cluster/macaulay.h"
#include "prove/cluster/reduce.h"
#include "prove/krawczyk.h"

/* All in bits. */
enum {
    FIRST_BOX = 76,        /* 17 digits, and room to round them */
    FIRST_SLACK = 16,      /* for what ball arithmetic loses */
    WIDE_SLACK = 128,      /* for a second search, if that loss may have hidden the pivots */
    ROUGH_PRECISION = 128, /* two limbs, for the first steps */
    ROUGH = 64,            /* is asked of them */
    FINEST_TOLERANCE = 32, /* above the error of 10 digits */
    COARSEST_TOLERANCE = 2,
    TOLERANCE_STEP = 3,
    LEAST_GAIN = 2,  /* of a step over the one before; less is linear convergence */
    STEP_LOSS = 4,   /* a step of size e and order k is taken to leave an error e (16 e)^(k - 1) */
    MARGIN = 8,      /* between the error of the centre and the radius of the box */
    FIRST_CHART = 14 /* Krawczyk's test seldom fails on a polydisc this small */
};

enum {
    LEAST_ORDER = 3, /* a double root, and one degree more to judge its pivot */
    PROOF_TRIES = 4,
    MOST_ENTRIES = 1 << 21 /* of a Macaulay matrix, which then takes some 400 MB */
};

struct cluster {
    split_t split;
    acb_ptr centre;
    slong multiplicity;
    slong depth;     /* of the last Macaulay matrix */
    slong lookahead; /* how many more degrees the next one has */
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
    slong least, most; /* multiplicities */
    double most_entries;
} cluster_search_t;

typedef enum {
    SEARCH_DONE,
    SEARCH_ASTRAY,   /* another tolerance may do better */
    SEARCH_TOO_DEEP, /* the multiplicity seems too high, as on a curve */
    SEARCH_HOPELESS  /* in these units */
} search_status;

/* Sets the precision for results that are good to `bits`, and moves the centre onto the regular
 * equations. */
static bool prepare(cluster_search_t *search, slong bits)
{
    const slong slack = search->cluster->slack;
    const slong limbs = (bits + 2 * slack + FLINT_BITS - 1) / FLINT_BITS;
    series_set_precision(search->series, limbs * FLINT_BITS);
    return reduced_land(&search->reduced, bits + slack);
}

/* Raises the order until the Macaulay matrix closes. Initialises it only if that succeeds. */
static search_status close_matrix(local_t *local, cluster_search_t *search, mag_srcptr bounds,
                                  slong order, slong tolerance)
{
    reduced_t *reduced = &search->reduced;
    account_t *account = search->series->account;
    const slong precision = search->series->precision;
    /* In one variable the cost grows slowly with the order. */
    for (;; order += reduced->corank == 1 ? order / LEAST_ORDER : 1) {
        const double entries = local_entries(reduced->corank, order);
        const double cost = entries * series_product_cost(precision);
        if (entries > search->most_entries || !account_affords(account, cost))
            return SEARCH_HOPELESS;
        account->spent += cost;
        if (!reduced_expand(reduced, order))
            return SEARCH_ASTRAY;
        local_init(local, &reduced->jets, reduced->g, bounds, precision);
        const local_status status = local_close(local, tolerance, search->most, account);
        if (status == LOCAL_CLOSED && local->basis_size >= search->least) {
            search->cluster->depth = local->depth;
            return SEARCH_DONE;
        }
        local_clear(local);
        if (status != LOCAL_NEEDS_ORDER)
            return status == LOCAL_CLOSED ? SEARCH_ASTRAY : SEARCH_TOO_DEEP;
    }
}

/* In one variable, a root of multiplicity m is a simple root of derivative m - 1. Solving for that
   with all known terms gains an order of convergence from each. */
static void improve_step(acb_t step, const reduced_t *reduced, slong m)
{
    const slong precision = reduced->series->precision;
    slong length = reduced->jets.count;
    acb_ptr derivative = _acb_vec_init(length);
    acb_t value, slope;
    acb_init(value);
    acb_init(slope);
    _acb_vec_set(derivative, acb_mat_entry(reduced->g, 0, 0), length);
    for (slong k = 1; k < m; k++)
        _acb_poly_derivative(derivative, derivative, length--, precision);
    for (slong order = 2; order < length; order *= 2) {
        acb_get_mid(step, step);
        _acb_poly_evaluate2(value, slope, derivative, length, step, precision);
        acb_div(value, value, slope, precision);
        acb_sub(step, step, value, precision);
    }
    acb_clear(value);
    acb_clear(slope);
    _acb_vec_clear(derivative, reduced->jets.count);
}

/* Moves the centre by a step of this order of convergence, which was computed to `bits`. Returns
   how many bits the step lies below 1. */
static slong follow_step(cluster_search_t *search, acb_srcptr step, slong convergence, slong bits)
{
    cluster_t *cluster = search->cluster;
    slong size = bits, known = bits;
    mag_t length;
    mag_init(length);
    for (slong i = 0; i < search->reduced.corank; i++) {
        acb_get_mag(length, step + i);
        size = FLINT_MIN(size, cluster_bits_below(length, bits));
        mag_max(length, arb_radref(acb_realref(step + i)), arb_radref(acb_imagref(step + i)));
        known = FLINT_MIN(known, cluster_bits_below(length, bits));
    }
    mag_clear(length);
    if (size >= COARSEST_TOLERANCE) {
        reduced_move(&search->reduced, step);
        const slong gain = (convergence - 1) * FLINT_MAX(size - STEP_LOSS, 0);
        cluster->accuracy = FLINT_MIN(known, size + gain);
        cluster->slack += bits - known;
        cluster->tolerance = FLINT_MAX(cluster->tolerance, FLINT_MIN(size, known / 2) - LEAST_GAIN);
    }
    return size;
}

/* Moves the centre to the mean of the roots, on the way to an accuracy of `target`. */
static search_status take_step(slong *size, cluster_search_t *search, slong target)
{
    const cluster_t *cluster = search->cluster;
    const slong r = search->reduced.corank;
    const slong quadratic = 2 * (cluster->accuracy + MARGIN);
    /* In one variable a further term is cheaper than a further step. */
    const slong lookahead = cluster->lookahead + (r == 1 && 3 * cluster->accuracy < target);
    const slong bits = FLINT_MAX(ROUGH, FLINT_MIN(r == 1 ? 2 * quadratic : quadratic, target));
    if (!prepare(search, bits))
        return SEARCH_ASTRAY;
    local_t local;
    const search_status status =
        close_matrix(&local, search, NULL, cluster->depth + lookahead, cluster->tolerance);
    if (status != SEARCH_DONE)
        return status;
    acb_ptr step = _acb_vec_init(r);
    local_approx_mean(step, &local);
    local_clear(&local);
    slong convergence = 2;
    if (r == 1) {
        improve_step(step, &search->reduced, cluster->depth);
        convergence += search->reduced.jets.order - cluster->depth;
    }
    *size = follow_step(search, step, convergence, bits);
    _acb_vec_clear(step, r);
    return *size >= COARSEST_TOLERANCE ? SEARCH_DONE : SEARCH_ASTRAY;
}

/* The proof of a box of radius 2^-bits needs |g(0)| below that to the power of the depth. In one
   variable g vanishes to that order, and in several most often to the second. A `wary` try assumes
   only the first. */
static slong accuracy_needed(const cluster_search_t *search, slong bits, bool wary)
{
    const cluster_t *cluster = search->cluster;
    if (wary)
        return cluster->depth * bits + cluster->slack;
    if (search->reduced.corank == 1 || cluster->depth <= 2)
        return bits + MARGIN;
    return cluster->depth * (bits + 2) / 2 + MARGIN;
}

/* One step may fall short, since the first ranks are the least certain. */
static search_status sharpen(cluster_search_t *search, slong bits, bool wary)
{
    const cluster_t *cluster = search->cluster;
    bool stalled = false;
    for (slong last = 0, size; cluster->accuracy < accuracy_needed(search, bits, wary);
         last = size) {
        const search_status status = take_step(&size, search, accuracy_needed(search, bits, wary));
        if (status != SEARCH_DONE)
            return status == SEARCH_TOO_DEEP && last > 0 ? SEARCH_ASTRAY : status;
        if (size < last + LEAST_GAIN && cluster->accuracy < accuracy_needed(search, bits, wary)) {
            if (stalled)
                return SEARCH_ASTRAY;
            stalled = true;
        }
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
static bool prove_box(acb_ptr box, cluster_search_t *search, slong bits)
{
    cluster_t *cluster = search->cluster;
    reduced_t *reduced = &search->reduced;
    chart_t chart;
    local_t local;
    chart_init(&chart, reduced);
    chart.bits = cluster->chart_bits;
    bool proven =
        prepare(search, cluster->depth * (bits + 2)) &&
        chart_prove(&chart, reduced, bits - MARGIN, ROUGH - FIRST_SLACK + cluster->slack) &&
        close_matrix(&local, search, chart.bounds, cluster->depth + cluster->lookahead, bits) ==
            SEARCH_DONE;
    if (proven) {
        proven = local_proves(&local, bits + 2, chart.bits) &&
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

/* Once the centre has converged, another tolerance would only lead to it again. So each try is
   given more precision, and the later ones smaller boxes. */
static search_status prove_first_box(acb_ptr box, cluster_search_t *search)
{
    if (prove_box(box, search, FIRST_BOX))
        return SEARCH_DONE;
    for (slong k = 1, bits = FIRST_BOX; k < PROOF_TRIES; k++, bits *= 2) {
        search->cluster->slack *= 2;
        const search_status status = sharpen(search, bits, true);
        if (status != SEARCH_DONE)
            return status == SEARCH_ASTRAY ? status : SEARCH_HOPELESS;
        if (prove_box(box, search, bits))
            return SEARCH_DONE;
    }
    return SEARCH_HOPELESS;
}

/* Searches from the point, with the split that the cluster has. */
static search_status search_from(acb_ptr box, cluster_search_t *search, acb_srcptr point,
                                 const acb_mat_t jacobian, slong tolerance, slong slack)
{
    cluster_t *cluster = search->cluster;
    _acb_vec_set(cluster->centre, point, cluster->split.n);
    cluster->depth = LEAST_ORDER - 1;
    cluster->lookahead = 1;
    cluster->accuracy = cluster->tolerance = tolerance;
    cluster->slack = slack;
    cluster->chart_bits = cluster->split.rank > 0 ? FIRST_CHART : COARSEST_TOLERANCE;
    reduced_init(&search->reduced, search->series, &cluster->split, cluster->centre);
    reduced_suggest(&search->reduced, jacobian);
    search_status status = sharpen(search, FIRST_BOX, false);
    if (status == SEARCH_DONE)
        status = prove_first_box(box, search);
    reduced_clear(&search->reduced);
    return status;
}

/* Tries ever coarser tolerances, from the first at which the Jacobian is clearly singular. */
static bool search_tolerances(acb_ptr box, cluster_search_t *search, acb_srcptr point,
                              const acb_mat_t jacobian)
{
    split_t *split = &search->cluster->split;
    split_probe_t probe;
    series_set_precision(search->series, ROUGH_PRECISION);
    search_status status = split_probe_init(&probe, search->series, split, point, jacobian)
                               ? SEARCH_ASTRAY
                               : SEARCH_HOPELESS;
    for (slong tolerance = FINEST_TOLERANCE;
         status == SEARCH_ASTRAY && tolerance >= COARSEST_TOLERANCE; tolerance -= TOLERANCE_STEP) {
        split_choose(split, &probe, tolerance + TOLERANCE_STEP);
        if (split->rank == split->n)
            continue;
        split_choose(split, &probe, tolerance);
        if (!account_affords(search->series->account, 0))
            break;
        if (split->rank < split->n)
            status = search_from(box, search, point, jacobian, tolerance, FIRST_SLACK);
        if (status == SEARCH_TOO_DEEP)
            status = search_from(box, search, point, jacobian, tolerance, WIDE_SLACK);
    }
    split_probe_clear(&probe);
    return status == SEARCH_DONE;
}

static bool search_units(acb_ptr box, cluster_search_t *search, acb_srcptr point)
{
    split_t *split = &search->cluster->split;
    const slong n = split->n;
    acb_ptr values = _acb_vec_init(n);
    acb_mat_t jacobian;
    mag_t largest;
    acb_mat_init(jacobian, n, n);
    mag_init(largest);
    split_largest(largest, point, n);
    /* In units of 1, all the roots of a tiny system would pass for one at the origin. */
    const int first =
        mag_cmp_2exp_si(largest, -FINEST_TOLERANCE) < 0 ? UNITS_OWN : UNITS_AT_LEAST_ONE;
    series_set_precision(search->series, ROUGH_PRECISION);
    const bool finite =
        mag_is_finite(largest) && series_start(values, jacobian, search->series, point);
    bool proven = false;
    for (int k = 0; finite && !proven && k < UNITS_COUNT; k++) {
        split_choose_units(split, (first + k) % UNITS_COUNT, point, values, jacobian);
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
    cluster_search_t search = {.cluster = cluster,
                               .series = &series,
                               .least = 2,
                               .most = most,
                               .most_entries = MOST_ENTRIES};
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
slong cluster_refine(acb_ptr box, cluster_t *cluster, const program_t *program, slong precision,
                     const context_t *context)
{
    const slong n = program->variables;
    account_t account = ACCOUNT_UNLIMITED;
    series_t series;
    series_init(&series, program, &account);
    cluster_search_t search = {.cluster = cluster,
                               .series = &series,
                               .least = 1,
                               .most = cluster->multiplicity,
                               .most_entries = INFINITY};
    acb_ptr inner = _acb_vec_init(n);
    slong reached;
    for (slong failures = 0;
         (reached = box_precision(box, n)) < precision && !context_is_cancelled(context);) {
        const slong before = cluster->box_bits, multiplicity = cluster->multiplicity;
        const slong bits = before + (FLINT_MAX(precision - reached + 1, MARGIN) << failures / 2);
        reduced_init(&search.reduced, &series, &cluster->split, cluster->centre);
        cluster->accuracy = cluster->tolerance = before;
        for (slong j = 0; j < n; j++)
            acb_get_mid(cluster->centre + j, box + j);
        const bool inside = sharpen(&search, bits, failures > 0) == SEARCH_DONE &&
                            prove_box(inner, &search, bits) && box_contains(box, inner, n);
        reduced_clear(&search.reduced);
        if (inside) {
            _acb_vec_set(box, inner, n);
        } else {
            cluster->box_bits = before;
            cluster->multiplicity = multiplicity;
            cluster->slack *= 2;
            cluster->lookahead += failures > 0;
            failures++;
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
