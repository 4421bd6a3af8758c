/* Isolates and refines all roots of one square-free univariate polynomial f, by inclusion discs.

   Both proofs rest on f'(x) / f(x) = sum 1 / (x - z), over the n roots z.

   Some term is at least the mean, so a root is within n |f / f'| of x. If n such discs are
   disjoint, each holds exactly one root, and that is simple.

   The boxes of the other roots then bound the sum e of their terms, the crowding. So this root is
   x - f / (f' - e f): Newton's step with its error, which needs no bound on f''. Such a bound would
   suffer the cancellation of f's terms a second time. */
#include "base/parallel.h"
#include "numeric/xcplx.h"
#include "prove/discs.h"

/* Binary logarithms of a distance times the crowding. Below the first, a point is taken to be on
   the real axis: for one of a conjugate pair it would be at least -1. Below the second a new box is
   accepted, and below the third Newton's step is sure to narrow a box. */
enum { ON_AXIS = -8, ISOLATED = -10, CONTRACTING = -6 };
/* The correct bits that a first box is to have, which are enough for 17 digits. */
enum { FIRST_BITS = 100 };
enum { SPARE_BITS = 12 };
/* A centre is so near to the midpoint, relatively. Doubles serve for sizes within the range. */
#define CENTRE_ERROR 0x1p-40
#define RANGE 0x1p900
/* Nanoseconds for a term of f and of its derivative. */
#define TERM_COST 300.0

discs_t *discs_new(const poly_t *f)
{
    discs_t *discs = NEW(discs_t, 1);
    *discs = (discs_t){.f = horner_new(f), .items = NEW(disc_t, poly_degree(f))};
    for (slong k = 0; k < discs->f->degree; k++)
        acb_init(discs->items[k].box);
    return discs;
}

void discs_free(discs_t *discs)
{
    if (!discs)
        return;
    for (slong k = 0; k < discs->f->degree; k++)
        acb_clear(discs->items[k].box);
    horner_free(discs->f);
    flint_free(discs->items);
    flint_free(discs);
}

/* A binary logarithm, rounded up; for zero, one that is below any other. */
static slong exponent_of(const mag_t size)
{
    return mag_is_zero(size) ? -COEFF_MAX / 4 : fmpz_get_si(MAG_EXPREF(size));
}

static slong size_exponent(const acb_t z)
{
    mag_t size;
    mag_init(size);
    acb_get_mag(size, z);
    const slong exponent = exponent_of(size);
    mag_clear(size);
    return exponent;
}

/* The same for the sum of the two radii. */
static slong radius_exponent(const acb_t z)
{
    return 1 + FLINT_MAX(exponent_of(arb_radref(acb_realref(z))),
                         exponent_of(arb_radref(acb_imagref(z))));
}

static void locate(disc_t *disc)
{
    mag_t radius;
    mag_init(radius);
    mag_add(radius, arb_radref(acb_realref(disc->box)), arb_radref(acb_imagref(disc->box)));
    disc->centre = cplx_from_acb(disc->box);
    const double size = cplx_size(disc->centre);
    const bool fits = size < RANGE && mag_cmp_2exp_si(radius, ilogb(RANGE)) < 0;
    disc->reach = fits ? mag_get_d(radius) + CENTRE_ERROR * size + 1 / RANGE : INFINITY;
    mag_clear(radius);
}

void discs_add(discs_t *discs, const acb_t box)
{
    disc_t *disc = discs->items + discs->length++;
    acb_set(disc->box, box);
    locate(disc);
}

/* Bounds the sum of 1 / |x - z|, for x in one box and z in each other. It is infinite if two meet.
   Where the centres are apart by 8 times the reaches in one part, the boxes are apart by 7/8 of
   that. The factor 2 covers this and all roundings. */
static void bound_crowding(mag_t crowding, const discs_t *discs, const disc_t *own)
{
    double distant = 0;
    acb_t gap;
    mag_t term;
    acb_init(gap);
    mag_init(term);
    mag_zero(crowding);
    for (const disc_t *other = discs->items; other < discs->items + discs->length; other++) {
        const cplx apart = cplx_sub(own->centre, other->centre);
        const double distance = FLINT_MAX(fabs(apart.re), fabs(apart.im));
        if (distance > 8 * (own->reach + other->reach)) {
            distant += 1 / distance;
        } else if (other != own) {
            acb_sub(gap, own->box, other->box, MAG_BITS);
            acb_get_mag_lower(term, gap);
            mag_inv(term, term);
            mag_add(crowding, crowding, term);
        }
    }
    mag_set_d(term, 2 * distant);
    mag_add(crowding, crowding, term);
    acb_clear(gap);
    mag_clear(term);
}

/* What is known at an exact point x. */
typedef struct {
    acb_t x;
    acb_t ratio; /* f(x) / f'(x) */
    mag_t crowding;
    slong cancellation;
} disc_probe_t;

static void probe_init(disc_probe_t *probe, slong cancellation)
{
    acb_init(probe->x);
    acb_init(probe->ratio);
    mag_init(probe->crowding);
    probe->cancellation = cancellation;
}

static void probe_clear(disc_probe_t *probe)
{
    acb_clear(probe->x);
    acb_clear(probe->ratio);
    mag_clear(probe->crowding);
}

/* The bits that a point near z has in common with the other roots. */
static slong shared_bits(const acb_t z, const mag_t crowding)
{
    return FLINT_MAX(size_exponent(z) + exponent_of(crowding), 0);
}

/* The midpoint, to so many bits of its larger part. */
static void round_point(acb_t x, const acb_t z, slong bits)
{
    const slong unit = size_exponent(z) - bits;
    fmpz_t re, im;
    fmpz_init(re);
    fmpz_init(im);
    acb_mul_2exp_si(x, z, -unit);
    arf_get_fmpz(re, arb_midref(acb_realref(x)), ARF_RND_NEAR);
    arf_get_fmpz(im, arb_midref(acb_imagref(x)), ARF_RND_NEAR);
    acb_set_fmpz_fmpz(x, re, im);
    acb_mul_2exp_si(x, x, unit);
    fmpz_clear(re);
    fmpz_clear(im);
}

/* Sets the ratio within 2^-bits |x|, or to `slope_bits` bits if that is less. It is not finite if
   x f'(x) is zero and f(x) is not. The arithmetic is exact in the end, so the loop ends. */
static void measure(disc_probe_t *probe, const horner_t *f, slong bits, slong slope_bits)
{
    acb_t value, slope;
    acb_init(value);
    acb_init(slope);
    for (;;) {
        const slong extra = probe->cancellation + SPARE_BITS;
        horner_evaluate_with_slope(value, slope, f, probe->x, bits + extra, slope_bits + extra);
        if (acb_is_zero(slope))
            break;
        if (acb_contains_zero(slope)) {
            probe->cancellation += extra + FLINT_BITS;
            continue;
        }
        const slong lacking =
            FLINT_MAX(radius_exponent(value) + bits, radius_exponent(slope) + slope_bits) -
            size_exponent(slope);
        probe->cancellation = FLINT_MAX(extra + lacking, 0);
        if (lacking <= 0)
            break;
    }
    if (acb_is_zero(value)) {
        acb_zero(probe->ratio);
    } else if (acb_is_zero(slope)) {
        acb_indeterminate(probe->ratio);
    } else {
        acb_div(probe->ratio, value, slope, slope_bits + SPARE_BITS);
        acb_mul(probe->ratio, probe->ratio, probe->x, slope_bits + SPARE_BITS);
    }
    acb_clear(value);
    acb_clear(slope);
}

/* With r the ratio, the root is x - r / (1 - e r). That is within 2 |e| |r|^2 of x - r, as long as
   |e r| <= 1/2. The root of a real f that is alone in a box about a real x is real. */
static void enclose(acb_t box, const disc_probe_t *probe, const horner_t *f, slong bits)
{
    mag_t size, error;
    mag_init(size);
    mag_init(error);
    acb_get_mag(size, probe->ratio);
    mag_mul(error, size, probe->crowding);
    if (mag_cmp_2exp_si(error, -1) > 0)
        mag_inf(error);
    mag_mul(error, error, size);
    mag_mul_2exp_si(error, error, 1);
    acb_sub(box, probe->x, probe->ratio, bits + SPARE_BITS);
    acb_add_error_mag(box, error);
    if (f->real && acb_is_real(probe->x))
        arb_zero(acb_imagref(box));
    mag_clear(size);
    mag_clear(error);
}

/* From 0 too, since a box that holds it has no correct bits to double. */
static bool is_well_apart(acb_srcptr box, const mag_t crowding, slong limit)
{
    return (acb_is_zero(box) || !acb_contains_zero(box)) && acb_is_finite(box) &&
           mag_is_finite(crowding) && radius_exponent(box) + exponent_of(crowding) < limit;
}

typedef struct {
    discs_t *discs;
    disc_probe_t *probes; /* for a real f, none below the real axis */
    slong count;
} isolation_t;

/* Of a real f, takes the points that are near the real axis onto it, and leaves out those below.
   False if what is left does not stand for all the roots. */
static bool choose_points(isolation_t *isolation, acb_srcptr points)
{
    discs_t *discs = isolation->discs;
    const slong n = discs->f->degree;
    for (slong k = 0; k < n; k++)
        discs_add(discs, points + k);
    slong roots = 0;
    acb_t height;
    acb_init(height);
    for (slong k = 0; k < n; k++) {
        disc_probe_t *probe = isolation->probes + isolation->count;
        bound_crowding(probe->crowding, discs, discs->items + k);
        acb_get_mid(probe->x, points + k);
        if (!acb_is_finite(probe->x) || !mag_is_finite(probe->crowding))
            break;
        acb_set_arb(height, acb_imagref(probe->x));
        if (discs->f->real && size_exponent(height) + exponent_of(probe->crowding) < ON_AXIS)
            arb_zero(acb_imagref(probe->x));
        if (discs->f->real && arb_is_negative(acb_imagref(probe->x)))
            continue;
        roots += discs->f->real && !acb_is_real(probe->x) ? 2 : 1;
        isolation->count++;
    }
    acb_clear(height);
    discs->length = 0;
    return roots == n;
}

static slong first_bits(const disc_probe_t *probe)
{
    return FIRST_BITS + shared_bits(probe->x, probe->crowding);
}

static void measure_first(void *data, slong k)
{
    const isolation_t *isolation = data;
    disc_probe_t *probe = isolation->probes + k;
    round_point(probe->x, probe->x, first_bits(probe) - FIRST_BITS / 3);
    probe->cancellation = FLINT_MAX(probe->cancellation - first_bits(probe), 0);
    measure(probe, isolation->discs->f, first_bits(probe), FIRST_BITS / 2);
}

/* Box k is that of probe k, and the conjugates follow. */
static void add_conjugates(const isolation_t *isolation)
{
    discs_t *discs = isolation->discs;
    acb_t mirror;
    acb_init(mirror);
    for (slong k = 0; discs->f->real && k < isolation->count; k++)
        if (!acb_is_real(isolation->probes[k].x)) {
            acb_conj(mirror, discs->items[k].box);
            discs_add(discs, mirror);
        }
    acb_clear(mirror);
}

static bool discs_are_disjoint(const isolation_t *isolation)
{
    discs_t *discs = isolation->discs;
    acb_t box;
    mag_t radius;
    acb_init(box);
    mag_init(radius);
    for (slong k = 0; k < isolation->count; k++) {
        acb_get_mag(radius, isolation->probes[k].ratio);
        mag_mul_ui(radius, radius, discs->f->degree);
        acb_set(box, isolation->probes[k].x);
        acb_add_error_mag(box, radius);
        discs_add(discs, box);
    }
    add_conjugates(isolation);
    bool disjoint = true;
    for (slong k = 0; disjoint && k < isolation->count; k++) {
        mag_ptr crowding = isolation->probes[k].crowding;
        bound_crowding(crowding, discs, discs->items + k);
        disjoint = is_well_apart(discs->items[k].box, crowding, ISOLATED);
    }
    acb_clear(box);
    mag_clear(radius);
    discs->length = 0;
    return disjoint;
}

/* The new boxes are so near the discs, and so small, that they are well apart too. */
static void add_first_boxes(const isolation_t *isolation)
{
    discs_t *discs = isolation->discs;
    acb_t box;
    acb_init(box);
    for (slong k = 0; k < isolation->count; k++) {
        const disc_probe_t *probe = isolation->probes + k;
        enclose(box, probe, discs->f, first_bits(probe));
        discs_add(discs, box);
        discs->items[k].cancellation = probe->cancellation;
    }
    add_conjugates(isolation);
    acb_clear(box);
}

bool discs_isolate(discs_t *discs, acb_srcptr points, slong precision, int threads)
{
    const horner_t *f = discs->f;
    isolation_t isolation = {.discs = discs, .probes = NEW(disc_probe_t, f->degree)};
    for (slong k = 0; k < f->degree; k++)
        probe_init(isolation.probes + k, precision);
    bool ok = choose_points(&isolation, points);
    const double work = TERM_COST * (double)(isolation.count * f->count * f->width);
    if (ok)
        parallel_for(parallel_worth(threads, work), isolation.count, measure_first, &isolation);
    ok = ok && discs_are_disjoint(&isolation);
    if (ok)
        add_first_boxes(&isolation);
    for (slong k = 0; k < f->degree; k++)
        probe_clear(isolation.probes + k);
    flint_free(isolation.probes);
    return ok;
}

/* A step doubles the bits beyond those that are shared. Its point has no more bits than it needs,
   so a root that is a short binary number is met exactly. */
static void narrow(acb_t box, disc_probe_t *probe, const horner_t *f, slong bits)
{
    const slong shared = shared_bits(box, probe->crowding);
    const slong half = FLINT_MAX(bits - shared, 0) / 2 + SPARE_BITS;
    if (half > FLINT_BITS && acb_rel_accuracy_bits(box) < shared + half)
        narrow(box, probe, f, shared + half + SPARE_BITS);
    while (acb_rel_accuracy_bits(box) < bits) {
        round_point(probe->x, box, shared + half);
        measure(probe, f, bits + SPARE_BITS, half);
        enclose(box, probe, f, bits);
    }
}

static const disc_t *disc_about(const discs_t *discs, acb_srcptr box)
{
    const cplx centre = xcplx_get(xcplx_from_acb(box));
    for (const disc_t *disc = discs->items; disc < discs->items + discs->length; disc++)
        if (!(cplx_size(cplx_sub(centre, disc->centre)) > 4 * disc->reach) &&
            acb_overlaps(disc->box, box))
            return disc;
    return NULL;
}

bool discs_refine(acb_ptr box, const void *data, slong precision)
{
    const discs_t *discs = data;
    if (acb_rel_accuracy_bits(box) >= precision)
        return true;
    const disc_t *disc = disc_about(discs, box);
    if (!disc)
        return false;
    disc_probe_t probe;
    probe_init(&probe, disc->cancellation);
    bound_crowding(probe.crowding, discs, disc);
    const bool ok = is_well_apart(disc->box, probe.crowding, CONTRACTING);
    /* Points are rounded, and may leave the box by a hair. */
    mag_mul_2exp_si(probe.crowding, probe.crowding, 1);
    /* A conjugate would be too near. */
    if (ok && discs->f->real && arb_contains_zero(acb_imagref(disc->box)))
        acb_set_arb(box, acb_realref(box));
    if (ok)
        narrow(box, &probe, discs->f, precision);
    probe_clear(&probe);
    return ok;
}
