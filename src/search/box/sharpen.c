/* Refines a real root to any precision, and proves it, with linear algebra in doubles.

   Krawczyk's test gives a region R with one root z, a matrix C and radii r, with |I - C J| r less
   than 0.9 r for each Jacobian J on R. For x in R, z - x = -C f(x) + (I - C J) (z - x). So if |C|
   |f(x)| <= t r, then |z - x| <= 10 t r. The steps x - C f(x) gain what a double holds, less the
   bits of the condition number. */
#include "search/box/krawczyk.h"
#include "search/box/sharpen.h"

enum {
    GUARD_BITS = 96,
    REACH_BITS = 4,   /* 16 covers the 10 above, and the rounding of t */
    REGION_BITS = 26, /* that R itself has, as a rule */
    LEAST_GAIN = 4    /* bits in a step */
};

typedef struct {
    jacobian_t jacobian;
    krawczyk_t krawczyk;
    const program_t *program;
    acb_ptr values;
    double *step, *bound; /* -C f(x) and |C| |f(x)|, over 2^scale */
    slong scale, precision;
} sharpener_t;

static bool isolate(krawczyk_t *krawczyk, acb_srcptr balls)
{
    interval_t *box = NEW(interval_t, krawczyk->n);
    for (slong j = 0; j < krawczyk->n; j++)
        box[j] = interval_from_arb(acb_realref(balls + j));
    const bool is_isolated = krawczyk_isolate(krawczyk, box) == KRAWCZYK_ISOLATED;
    flint_free(box);
    return is_isolated;
}

/* Sets the values of the tape's rows at a point, and a scale that brings them into the range of
   doubles. */
static bool evaluate(sharpener_t *sharpener, acb_srcptr point)
{
    program_evaluate_acb(sharpener->values, NULL, sharpener->program, point, sharpener->precision);
    mag_t size, largest;
    mag_init(size);
    mag_init(largest);
    mag_set_ui_2exp_si(largest, 1, -2 * sharpener->precision);
    bool is_real = true;
    for (slong i = 0; i < sharpener->krawczyk.n; i++) {
        acb_mul_2exp_si(sharpener->values + i, sharpener->values + i,
                        sharpener->jacobian.tape->shifts[i]);
        is_real &= acb_is_real(sharpener->values + i);
        acb_get_mag(size, sharpener->values + i);
        mag_max(largest, largest, size);
    }
    const bool is_usable = is_real && mag_cmp_2exp_si(largest, DBL_MAX_EXP) < 0;
    if (is_usable)
        sharpener->scale = fmpz_get_si(MAG_EXPREF(largest));
    mag_clear(size);
    mag_clear(largest);
    return is_usable;
}

/* Sets the step, and returns t over 2^scale. */
static double find_step(sharpener_t *sharpener)
{
    const krawczyk_t *krawczyk = &sharpener->krawczyk;
    const slong n = krawczyk->n, length = krawczyk->length;
    memset(sharpener->step, 0, length * sizeof(double));
    memset(sharpener->bound, 0, length * sizeof(double));
    for (slong i = 0; i < n; i++) {
        arb_ptr ball = acb_realref(sharpener->values + i);
        arb_mul_2exp_si(ball, ball, -sharpener->scale);
        const interval_t value = interval_from_arb(ball);
        const double *column = krawczyk->inverse + i * length;
        krawczyk->kernel->add(sharpener->step, column, -interval_midpoint(value), length);
        krawczyk->kernel->add_abs(sharpener->bound, column, interval_magnitude(value), length);
    }
    double t = DBL_MIN;
    for (slong j = 0; j < n; j++) {
        const double ratio = (sharpener->bound[j] + INTERVAL_TINY) / krawczyk->radius[j];
        t = isnan(ratio) ? INFINITY : fmax(t, ratio);
    }
    return t;
}

static void take_step(acb_ptr point, const sharpener_t *sharpener)
{
    arf_t step;
    arf_init(step);
    for (slong j = 0; j < sharpener->krawczyk.n; j++) {
        arf_ptr x = arb_midref(acb_realref(point + j));
        arf_set_d(step, sharpener->step[j]);
        arf_mul_2exp_si(step, step, sharpener->scale);
        arf_add(x, x, step, sharpener->precision, ARF_RND_NEAR);
    }
    arf_clear(step);
}

/* Gives the point the radii 2^exponent r. False if it then leaves the region. */
static bool surround(acb_ptr point, const krawczyk_t *krawczyk, slong exponent)
{
    bool is_inside = true;
    for (slong j = 0; j < krawczyk->n; j++) {
        arb_ptr x = acb_realref(point + j);
        mag_set_d(arb_radref(x), krawczyk->radius[j]);
        mag_mul_2exp_si(arb_radref(x), arb_radref(x), exponent);
        is_inside &= interval_is_subset(interval_from_arb(x), krawczyk->region[j]);
    }
    return is_inside;
}

static bool converge(acb_ptr point, sharpener_t *sharpener, slong precision)
{
    for (slong j = 0; j < sharpener->krawczyk.n; j++) {
        mag_zero(arb_radref(acb_realref(point + j)));
        arb_zero(acb_imagref(point + j));
    }
    for (slong last = WORD_MAX; evaluate(sharpener, point);) {
        const double t = find_step(sharpener);
        if (!isfinite(t))
            return false;
        const slong exponent = ilogb(t) + 1 + sharpener->scale + REACH_BITS;
        if (exponent <= REGION_BITS - precision)
            return surround(point, &sharpener->krawczyk, REGION_BITS - precision);
        if (exponent > last - LEAST_GAIN)
            return false;
        last = exponent;
        take_step(point, sharpener);
    }
    return false;
}

bool sharpen_root(acb_ptr balls, const tape_t *tape, const program_t *program, slong precision)
{
    const slong n = tape->unknowns;
    sharpener_t sharpener = {.program = program,
                             .values = _acb_vec_init(n),
                             .step = NEW(double, dense_length(n)),
                             .bound = NEW(double, dense_length(n)),
                             .precision = precision + GUARD_BITS};
    jacobian_init(&sharpener.jacobian, tape);
    krawczyk_init(&sharpener.krawczyk, &sharpener.jacobian);
    const bool found =
        isolate(&sharpener.krawczyk, balls) && converge(balls, &sharpener, precision);
    krawczyk_clear(&sharpener.krawczyk);
    jacobian_clear(&sharpener.jacobian);
    _acb_vec_clear(sharpener.values, n);
    flint_free(sharpener.step);
    flint_free(sharpener.bound);
    return found;
}
