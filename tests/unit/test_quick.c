/* The routes in double-doubles and machine words, against Arb, exact numbers and printf. */
#include "round/quick_round.h"
#include "support.h"
#include "write/write.h"

enum { PRECISION = 800, MOST_POINTS = 19 };

/* The sum of the words, exactly. */
static void twofold_get_acb(acb_t z, twofold_t x)
{
    acb_t low;
    acb_init(low);
    acb_set_d_d(z, x.high.re, x.high.im);
    acb_set_d_d(low, x.low.re, x.low.im);
    acb_add(z, z, low, ARF_PREC_EXACT);
    acb_clear(low);
}

static double modulus(const acb_t z)
{
    return cplx_abs(cplx_from_acb(z));
}

static double distance(const acb_t z, twofold_t x)
{
    acb_t difference;
    acb_init(difference);
    twofold_get_acb(difference, x);
    acb_sub(difference, difference, z, PRECISION);
    const double size = modulus(difference);
    acb_clear(difference);
    return size;
}

/* Moves z by just under `length`, along the real axis if `real`. */
static void push(acb_t z, double length, bool real, random_t *random)
{
    const double angle = TWO_PI * random_unit(random);
    const cplx move = cplx_polar(0.999 * length, angle);
    acb_t step;
    acb_init(step);
    acb_set_d_d(step, real ? copysign(0.999 * length, move.re) : move.re, real ? 0 : move.im);
    acb_add(z, z, step, PRECISION);
    acb_clear(step);
}

/* Of up to so many digits. */
static void random_integer(fmpz_t a, slong digits, random_t *random)
{
    fmpz_zero(a);
    for (slong k = 0; k < digits; k++) {
        fmpz_mul_ui(a, a, 10);
        fmpz_add_ui(a, a, random_below(random, 10));
    }
    if (random_below(random, 2))
        fmpz_neg(a, a);
}

typedef enum { ANYWHERE, NEAR_TIE, NEAR_POWER, NEAR_TIE_BELOW_POWER, PLACES } place_t;

/* A number of so many digits, in units of the last. */
static void random_units(arb_t x, place_t place, slong digits, random_t *random)
{
    fmpz_t whole;
    arb_t rest;
    fmpz_init(whole);
    arb_init(rest);
    random_integer(whole, digits, random);
    arb_set_fmpz(x, whole);
    if (place >= NEAR_POWER)
        arb_ui_pow_ui(x, 10, digits, PRECISION);
    arb_set_d(rest, place == ANYWHERE ? random_unit(random) : place == NEAR_POWER ? 0 : -0.5);
    arb_add(x, x, rest, PRECISION);
    arb_set_d(rest, ldexp(random_unit(random) - 0.5, -(int)random_below(random, 70)));
    arb_add(x, x, rest, PRECISION);
    fmpz_clear(whole);
    arb_clear(rest);
}

static void random_value(acb_t z, place_t place, slong digits, bool real, random_t *random)
{
    acb_zero(z);
    random_units(acb_realref(z), place, digits, random);
    if (!real)
        random_units(acb_imagref(z), place == NEAR_TIE ? NEAR_TIE : ANYWHERE,
                     (slong)random_below(random, digits + 1), random);
    for (ulong turns = real ? 0 : random_below(random, 4); turns > 0; turns--)
        acb_mul_onei(z, z);
    acb_t unit;
    acb_init(unit);
    acb_set_ui(unit, 10);
    acb_pow_si(unit, unit, random_signed(random, 100) - digits, PRECISION);
    acb_mul(z, z, unit, PRECISION);
    acb_get_mid(z, z);
    acb_clear(unit);
}

static bool same_decimal(const decimal_t *a, const decimal_t *b)
{
    return fmpz_equal(&a->mantissa, &b->mantissa) && a->exponent == b->exponent;
}

static bool rounds_to(const decimal_t *parts, const acb_t z, slong digits)
{
    decimal_t *truth = NEW(decimal_t, 2);
    const bool same =
        decimal_round_in_balls(truth, truth + 1, z, digits, TIES_EXCLUDED) == ROUNDED &&
        same_decimal(parts, truth) && same_decimal(parts + 1, truth + 1);
    decimal_vec_clear(truth, 2);
    return same;
}

static void rounding_is_arbs(random_t *random)
{
    enum { TRIALS = 40000 };
    decimal_t *parts = NEW(decimal_t, 2);
    acb_t z;
    acb_init(z);
    int decided[PLACES] = {0};
    for (int trial = 0; trial < TRIALS; trial++) {
        const slong digits = 1 + (slong)random_below(random, TWOFOLD_DIGITS);
        const place_t place = trial % PLACES;
        random_value(z, place, digits, trial % 3 == 0, random);
        if (quick_round_ball(parts, z, digits))
            CHECK(rounds_to(parts, z, digits), "trial %d", trial);
        const twofold_t x = twofold_from_midpoint(z);
        const double radius =
            ldexp(modulus(z) * pow(10, -(double)digits), -(int)random_below(random, 60));
        if (!quick_round(parts, x, radius, digits))
            continue;
        decided[place]++;
        twofold_get_acb(z, x);
        push(z, radius, trial % 3 == 0, random);
        CHECK(rounds_to(parts, z, digits), "trial %d", trial);
    }
    static const int LEAST_PERCENT[PLACES] = {
        [ANYWHERE] = 83, [NEAR_TIE] = 13, [NEAR_POWER] = 83, [NEAR_TIE_BELOW_POWER] = 13};
    for (int place = 0; place < PLACES; place++)
        CHECK(100 * PLACES * decided[place] > LEAST_PERCENT[place] * TRIALS,
              "only %d of kind %d were decided", decided[place], place);
    acb_clear(z);
    decimal_vec_clear(parts, 2);
}

static void ranges_round_as_their_ends(random_t *random)
{
    decimal_t *parts = NEW(decimal_t, 2);
    acb_t z;
    acb_init(z);
    int decided = 0;
    for (int trial = 0; trial < 20000; trial++) {
        const slong digits = 1 + trial % 5;
        random_value(z, trial % PLACES, digits, true, random);
        const double width = ldexp(modulus(z), -(int)random_below(random, 60));
        const double lower = modulus(z) - width * random_unit(random),
                     ends[] = {lower, lower + width};
        if (!quick_round_between(parts, ends[0], ends[1], digits))
            continue;
        decided++;
        parts[1].exponent = parts[0].exponent;
        for (int k = 0; k < 2; k++) {
            acb_set_d(z, ends[k]);
            CHECK(rounds_to(parts, z, digits), "%a to %ld digits", ends[k], digits);
        }
    }
    CHECK(decided > 8000, "only %d were decided", decided);
    acb_clear(z);
    decimal_vec_clear(parts, 2);
}

static void doubts_are_refused(random_t *random)
{
    (void)random;
    static const double VALUES[] = {0, 1.25, 9.5, 1e-200, 1e200, INFINITY, NAN};
    decimal_t parts[2] = {0};
    for (size_t k = 0; k < sizeof VALUES / sizeof *VALUES; k++) {
        const slong digits = VALUES[k] == 9.5 ? 1 : 2;
        CHECK(!quick_round(parts, (twofold_t){.high = {VALUES[k], 0}}, 0, digits), "%g", VALUES[k]);
        CHECK(!quick_round(parts, (twofold_t){.high = {1e-250, VALUES[k]}}, 0, digits), "%g",
              VALUES[k]);
        CHECK(!quick_round_between(parts, VALUES[k], VALUES[k], digits), "%g", VALUES[k]);
        CHECK(!quick_round_between(parts, 1, VALUES[k], digits), "%g", VALUES[k]);
    }
    const twofold_t one = {.high = {1, 0}};
    CHECK(!quick_round(parts, one, NAN, 3), "no radius");
    CHECK(!quick_round(parts, one, 1, 3), "a ball with zero");
    CHECK(!quick_round(parts, one, 0, TWOFOLD_DIGITS + 1), "too many digits");
}

static void conversions_are_close(random_t *random)
{
    decimal_t *parts = NEW(decimal_t, 2);
    fmpq_t q;
    acb_t z;
    fmpq_init(q);
    acb_init(z);
    for (int trial = 0; trial < 30000; trial++) {
        twofold_t x;
        for (int k = 0; k < 2; k++) {
            random_integer(&parts[k].mantissa, (slong)random_below(random, 26), random);
            parts[k].exponent = random_signed(random, 60);
        }
        decimal_get_acb(z, parts, PRECISION);
        CHECK(twofold_from_decimals(&x, parts) && distance(z, x) <= 0x1p-103 * modulus(z),
              "trial %d", trial);
        if (fmpz_is_zero(&parts[1].mantissa))
            continue;
        fmpq_set_fmpz_frac(q, &parts[0].mantissa, &parts[1].mantissa);
        acb_set_fmpq(z, q, PRECISION);
        CHECK(twofold_from_fmpq(&x, q) && distance(z, x) <= 0x1p-103 * modulus(z), "trial %d",
              trial);
    }
    fmpz_one(&parts->mantissa);
    for (parts->exponent = 200; parts->exponent < 10000000; parts->exponent *= -10)
        CHECK(!twofold_from_decimals(&(twofold_t){0}, parts), "1e%ld", parts->exponent);
    fmpq_clear(q);
    acb_clear(z);
    decimal_vec_clear(parts, 2);
}

/* Equations g_i(x, p) = q_i in n variables. The unknowns are x, then two of p, then q. */
static void random_family(model_t *model, slong n, int trial, random_t *random)
{
    text_t text = {0};
    add_variables(&text, 2 * n + 2);
    for (slong i = 0; i < n; i++) {
        add_random_poly(&text, n + 2, 1 + trial % 4, 60, random);
        text_add(&text, trial % 5 == 0 ? "*(1/7 + I/3)" : "/7");
        if (trial % 2) {
            text_add_char(&text, '/');
            add_random_poly(&text, n + 2, 1, 100, random);
        }
        text_printf(&text, " + x%ld*x%ld - x%ld\n", i + 1, n + 1, n + 3 + i);
    }
    parse_input(model, text.data);
    text_clear(&text);
}

/* Random x and p, and the q that makes them a root, in the order of the unknowns. */
static void plant_point(acb_ptr point, const program_t *values, bool real, random_t *random)
{
    const slong n = values->equations;
    acb_ptr q = _acb_vec_init(n);
    _acb_vec_zero(point, values->variables);
    for (slong j = 0; j < n + 2; j++) {
        acb_set_d_d(point + j, 4 * random_unit(random) - 2, real ? 0 : 4 * random_unit(random) - 2);
        acb_div_ui(point + j, point + j, 3, PRECISION);
    }
    program_evaluate_acb(q, NULL, values, point, PRECISION);
    _acb_vec_set(point + n + 2, q, n);
    _acb_vec_clear(q, n);
}

/* A twofold that is this far off, relatively. */
static twofold_t blur(const acb_t z, double relative, random_t *random)
{
    acb_t near;
    acb_init(near);
    acb_set(near, z);
    push(near, relative * modulus(z), acb_is_real(z), random);
    const twofold_t x = twofold_from_midpoint(near);
    acb_clear(near);
    return x;
}

/* Returns how many were proven sharply. The second point has no start, and must not harm the rest.
 */
static slong check_proofs(const model_t *model, acb_srcptr points, slong count, random_t *random)
{
    static const slong FIRST[] = {0, 1, 2, 3};
    const slong n = model->equations.length, unknowns = model->graph.unknowns;
    program_t program;
    quick_t quick;
    program_init_block(&program, &model->graph, &model->equations, FIRST, FIRST, n);
    quick_init(&quick, &program);
    const slong inputs = program.inputs;
    twofold_t *x = NEW(twofold_t, count * inputs);
    double *radii = NEW(double, count *n);
    bool proven[MOST_POINTS];
    for (slong k = 0; k < count; k++) {
        const double off = pow(10, -8 - (double)random_below(random, 10));
        for (slong j = 0; j < inputs; j++)
            x[k * inputs + j] =
                blur(points + k * unknowns + program.unknown[j], j < n ? off : 0x1.cp-103, random);
    }
    if (count > 1)
        x[inputs].high.re = NAN;
    quick_prove_points(proven, x, radii, count, &quick);
    CHECK(count == 1 || !proven[1], "NaN was proven");
    slong sharp = 0;
    for (slong k = 0; k < count; k++) {
        for (slong j = 0; proven[k] && j < n; j++)
            CHECK(distance(points + k * unknowns + j, x[k * inputs + j]) <= radii[k * n + j] / 2,
                  "coordinate %ld of point %ld", j, k);
        sharp += proven[k] && radii[k * n] < 0x1p-70;
    }
    flint_free(x);
    flint_free(radii);
    quick_clear(&quick);
    program_clear(&program);
    return sharp;
}

/* At a root the values are all cancellation, which is the hard case for the bounds. */
static void check_values(const program_t *program, acb_ptr points, slong count, random_t *random)
{
    const slong m = program->equations, inputs = program->inputs, width = m + 1;
    quick_t quick;
    quick_init(&quick, program);
    twofold_t *x = NEW(twofold_t, count * inputs);
    cplx *values = NEW(cplx, count * m);
    double *errors = NEW(double, count *m), *radii = NEW(double, count *width);
    double lower[MOST_POINTS], upper[MOST_POINTS];
    acb_ptr truth = _acb_vec_init(m);
    for (slong k = 0; k < count * inputs; k++)
        x[k] = blur(points + k, 0x1.cp-103, random);
    for (slong k = 0; k < count * width; k++)
        radii[k] = ldexp(1, -30 - 5 * (int)(k / width));
    quick_residuals(lower, upper, x, count, &quick);
    quick_enclose_points(values, errors, x, radii, width, count, &quick);
    for (slong k = 0; k < count; k++) {
        CHECK(lower[k] == 0 && upper[k] < 1e-15, "%g to %g at a root", lower[k], upper[k]);
        for (slong j = 0; j < width; j++)
            push(points + k * inputs + j, radii[k * width + j], false, random);
        program_evaluate_acb(truth, NULL, program, points + k * inputs, PRECISION);
        for (slong i = 0; i < m; i++) {
            const double error = errors[k * m + i];
            CHECK(distance(truth + i, (twofold_t){.high = values[k * m + i]}) <= error &&
                      error < 1e15 * (radii[k * width] + 1e-30),
                  "value %ld of point %ld has error %g", i, k, error);
        }
    }
    _acb_vec_clear(truth, m);
    flint_free(x);
    flint_free(values);
    flint_free(errors);
    flint_free(radii);
    quick_clear(&quick);
}

static void families_hold_planted_roots(random_t *random)
{
    slong tried = 0, sharp = 0;
    for (int trial = 0; trial < 120; trial++) {
        const slong n = 1 + (slong)random_below(random, 4), count = 1 + trial % MOST_POINTS;
        const slong unknowns = 2 * n + 2;
        model_t model;
        program_t values;
        random_family(&model, n, trial, random);
        program_init_values(&values, &model.graph, &model.equations);
        acb_ptr points = _acb_vec_init(count * unknowns);
        for (slong k = 0; k < count; k++)
            plant_point(points + k * unknowns, &values, (slong)random_below(random, 2) < trial % 3,
                        random);
        tried += count - (count > 1);
        sharp += check_proofs(&model, points, count, random);
        check_values(&values, points, count, random);
        _acb_vec_clear(points, count * unknowns);
        program_clear(&values);
        model_clear(&model);
    }
    CHECK(sharp > tried - tried / 50, "only %ld of %ld were proven sharply", sharp, tried);
}

/* The stored p is 1 + 2^-104, but the true one may be 1: a pole, or a double root. */
static void doubtful_inputs_prove_nothing(random_t *random)
{
    (void)random;
    static const char *const CASES[] = {"vars x, p; x^2 = p - 1", "vars x, p; x/(p - 1) = 2^52"};
    for (int k = 0; k < 2; k++) {
        const slong first = 0;
        model_t model;
        program_t program;
        quick_t quick;
        parse_input(&model, CASES[k]);
        program_init_block(&program, &model.graph, &model.equations, &first, &first, 1);
        quick_init(&quick, &program);
        twofold_t x[] = {{.high = {0x1p-52, 0}}, {.high = {1, 0}, .low = {0x1p-104, 0}}};
        double radius, lower, upper;
        bool proven;
        quick_residuals(&lower, &upper, x, 1, &quick);
        CHECK(lower == 0 && (isfinite(upper) != 0) == (k == 0), "%s", CASES[k]);
        quick_prove_points(&proven, x, &radius, 1, &quick);
        CHECK(!proven, "%s", CASES[k]);
        quick_clear(&quick);
        program_clear(&program);
        model_clear(&model);
    }
}

static void fixed_inputs(random_t *random)
{
    for_each_kernel(families_hold_planted_roots, random);
    for_each_kernel(doubtful_inputs_prove_nothing, random);
}

static void order_is_that_of_fractions(random_t *random)
{
    decimal_t *parts = NEW(decimal_t, 2);
    for (int trial = 0; trial < 30000; trial++) {
        for (int k = 0; k < 2; k++) {
            random_integer(&parts[k].mantissa, (slong)random_below(random, 22), random);
            parts[k].exponent = random_signed(random, 12);
        }
        if (trial % 2) {
            const ulong places = random_below(random, 9);
            fmpz_mul_ui(&parts[1].mantissa, &parts->mantissa, n_pow(10, places));
            fmpz_add_si(&parts[1].mantissa, &parts[1].mantissa, trial % 3 - 1);
            parts[1].exponent = parts->exponent - (slong)places;
        }
        number_t *exact = decimal_point_exactly(parts, 1);
        const int truth = fmpq_cmp(exact->re, exact->im), order = decimal_compare(parts, parts + 1);
        CHECK((truth > 0) == (order > 0) && (truth < 0) == (order < 0), "trial %d", trial);
        number_vec_clear(exact, 1);
    }
    decimal_vec_clear(parts, 2);
}

/* A decimal of up to 15 digits is what printf makes of the nearest double. */
static void numbers_are_written_as_by_printf(random_t *random)
{
    text_t text = {0}, expected = {0};
    decimal_t *a = NEW(decimal_t, 1);
    for (int trial = 0; trial < 30000; trial++) {
        const slong digits = 1 + trial % 15;
        random_integer(&a->mantissa, 1 + (slong)random_below(random, digits), random);
        a->exponent = random_signed(random, trial % 4 ? 20 : 200);
        text_truncate(&expected, 0);
        text_printf(&expected, "%.0fe%ld", fmpz_get_d(&a->mantissa), a->exponent);
        const double value = strtod(expected.data, NULL);
        const slong word = trial == 0 ? WORD_MIN : (slong)random_next(random) >> trial % FLINT_BITS;
        text_truncate(&expected, 0);
        text_printf(&expected, "%.*g %ld", (int)digits, value, word);
        text_clear(&text);
        write_decimal(&text, a, digits);
        text_add_char(&text, ' ');
        text_add_si(&text, word);
        CHECK(strcmp(text.data, expected.data) == 0, "%s for %s", text.data, expected.data);
    }
    decimal_vec_clear(a, 1);
    text_clear(&text);
    text_clear(&expected);
}

const test_t TESTS[] = {
    {"double-doubles round as balls do, near ties and powers of ten", rounding_is_arbs},
    {"a range rounds as both its ends do", ranges_round_as_their_ends},
    {"zeros, ties and numbers out of range are left to balls", doubts_are_refused},
    {"decimals and fractions become close double-doubles", conversions_are_close},
    {"each kernel's proofs and values hold for the true fixed inputs", fixed_inputs},
    {"decimals are ordered as fractions are", order_is_that_of_fractions},
    {"numbers are written as by printf", numbers_are_written_as_by_printf},
    {0}};
