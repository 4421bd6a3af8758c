/* The proofs and the rounding, against Arb, MPFR and exact roots. */
#include "prove/collect.h"
#include "prove/krawczyk.h"
#include "prove/quick/quick.h"
#include "judge/reading.h"
#include "support.h"

/* A random system, less its own value at a point, so that the point is a root. */
static void plant_root(system_t *system, number_t *root, slong n, int trial, random_t *random)
{
    text_t text = {0};
    add_variables(&text, n);
    for (slong j = 0; j < n; j++) {
        add_random_poly(&text, n, 1 + trial % 5, 60, random);
        text_printf(&text, "*(1e%ld + I/3) + x%ld\n", random_signed(random, 20), j + 1);
        fmpq_set_si(root[j].re, random_signed(random, 1000), 1 + random_below(random, 999));
        fmpq_set_si(root[j].im, trial % 2 * random_signed(random, 1000),
                    1 + random_below(random, 999));
    }
    parse_system(system, text.data);
    for (poly_t *f = system->polys; f < system->polys + n; f++) {
        poly_evaluate(root + n, f, root);
        number_neg(poly_push(f, NULL, 0), root + n);
        poly_normalise(f);
    }
    text_clear(&text);
}

static bool holds_root(acb_srcptr box, const number_t *root, slong n)
{
    bool holds = true;
    for (slong j = 0; j < n; j++)
        holds &= arb_contains_fmpq(acb_realref(box + j), root[j].re) &&
                 arb_contains_fmpq(acb_imagref(box + j), root[j].im);
    return holds;
}

/* The residual near a root is all cancellation, which is the hard case for the bounds. */
static void check_residual(const quick_t *quick, acb_ptr x, int trial)
{
    const slong n = quick->program->variables;
    twofold_t point[4] = {0};
    for (slong j = 0; j < n; j++) {
        acb_get_mid(x + j, x + j);
        acb_set_round(x + j, x + j, 40 + trial % 80);
        acb_get_mid(x + j, x + j);
        CHECK(twofold_from_acb(point + j, x + j), "trial %d", trial);
    }
    double lower, upper;
    quick_residuals(&lower, &upper, point, 1, quick);
    CHECK(isfinite(upper), "trial %d", trial);
    acb_ptr values = _acb_vec_init(n + 1);
    arb_ptr largest = acb_realref(values + n), size = acb_imagref(values + n);
    program_evaluate_acb(values, NULL, quick->program, x, 1000);
    for (slong i = 0; i < n; i++) {
        acb_abs(size, values + i, 200);
        arb_max(largest, largest, size, 200);
    }
    const double truth = arf_get_d(arb_midref(largest), ARF_RND_NEAR);
    CHECK(lower <= truth && truth <= upper, "trial %d: %g %g %g", trial, lower, truth, upper);
    _acb_vec_clear(values, n + 1);
}

static void boxes_hold_planted_roots(random_t *random)
{
    int proven = 0;
    for (int trial = 0; trial < 400; trial++) {
        const slong n = 1 + trial % 3;
        system_t system;
        program_t program;
        quick_t quick;
        number_t *root = number_vec_init(n + 1);
        acb_ptr box = _acb_vec_init(n);
        cplx start[4];
        plant_root(&system, root, n, trial, random);
        program_init(&program, NULL, &system);
        quick_init(&quick, &program);
        for (slong j = 0; j < n; j++)
            start[j] = (cplx){fmpq_get_d(root[j].re), fmpq_get_d(root[j].im)};
        if (quick_prove(box, &quick, start)) {
            proven++;
            CHECK(holds_root(box, root, n), "trial %d", trial);
            const stages_t stages = stages_of_program(&program);
            krawczyk_refine(box, &stages, 300, NULL);
            CHECK(holds_root(box, root, n) && acb_rel_accuracy_bits(box) > 150, "trial %d", trial);
            check_residual(&quick, box, trial);
        }
        quick_clear(&quick);
        program_clear(&program);
        system_clear(&system);
        _acb_vec_clear(box, n);
        number_vec_clear(root, n + 1);
    }
    CHECK(proven > 360, "only %d were proven", proven);
}

/* A random expression with fractions, and with subexpressions that are used again. */
static void add_fraction(text_t *text, slong n, slong lets, random_t *random)
{
    for (int term = 0; term < 3; term++) {
        text_add(text, " + ");
        add_random_poly(text, n, 1, 100, random);
        if (lets > 0)
            text_printf(text, "*w%lu^%ld", random_below(random, lets), random_signed(random, 3));
        text_add(text, random_below(random, 2) ? "/" : "*");
        add_random_poly(text, n, 2, 60, random);
    }
    text_add(text, "\n");
}

/* The derivatives that the compiler forms, against difference quotients of the values. */
static void check_jacobian(const program_t *program, const number_t *root, int trial)
{
    const slong n = program->variables, precision = 600;
    acb_ptr x = _acb_vec_init(n), values = _acb_vec_init(n), moved = _acb_vec_init(n);
    acb_mat_t jacobian;
    acb_t step;
    acb_mat_init(jacobian, n, n);
    acb_init(step);
    acb_set_d(step, 0x1p-250);
    for (slong j = 0; j < n; j++)
        number_get_acb(x + j, root + j, precision);
    program_evaluate_acb(values, jacobian, program, x, precision);
    for (slong j = 0; j < n; j++) {
        acb_add(x + j, x + j, step, precision);
        program_evaluate_acb(moved, NULL, program, x, precision);
        acb_sub(x + j, x + j, step, precision);
        for (slong i = 0; i < n; i++) {
            acb_sub(moved + i, moved + i, values + i, precision);
            acb_div(moved + i, moved + i, step, 100);
            CHECK(acb_overlaps(moved + i, acb_mat_entry(jacobian, i, j)), "trial %d", trial);
        }
    }
    acb_mat_clear(jacobian);
    acb_clear(step);
    _acb_vec_clear(x, n);
    _acb_vec_clear(values, n);
    _acb_vec_clear(moved, n);
}

/* Each equation loses its own value at a point, which is then a root. False at a pole. */
static bool plant_in_model(model_t *model, const number_t *root)
{
    const slong n = model->graph.unknowns;
    number_t *values = number_vec_init(n);
    program_t program;
    program_init_values(&program, &model->graph, &model->equations);
    const bool defined = program_evaluate_exactly(values, &program, root);
    program_clear(&program);
    for (slong i = 0; defined && i < n; i++)
        number_neg(poly_push(model->equations.polys + i, NULL, 0), values + i);
    number_vec_clear(values, n);
    return defined;
}

static void boxes_hold_roots_of_fractions(random_t *random)
{
    int proven = 0;
    for (int trial = 0; trial < 150; trial++) {
        const slong n = 1 + trial % 3, lets = trial % 4 % 3;
        text_t text = {0};
        add_variables(&text, n);
        for (slong k = 0; k < lets + n; k++) {
            if (k < lets)
                text_printf(&text, "let w%ld =", k);
            add_fraction(&text, n, FLINT_MIN(k, lets), random);
            text_add(&text, ";\n");
        }
        model_t model;
        parse_input(&model, text.data);
        number_t *root = number_vec_init(n);
        cplx start[3];
        for (slong j = 0; j < n; j++) {
            fmpq_set_si(root[j].re, random_signed(random, 1000), 997);
            fmpq_set_si(root[j].im, trial % 2 * random_signed(random, 1000), 991);
            start[j] = (cplx){fmpq_get_d(root[j].re), fmpq_get_d(root[j].im)};
        }
        const bool planted = plant_in_model(&model, root);
        program_t program;
        quick_t quick;
        acb_ptr box = _acb_vec_init(n);
        program_init(&program, &model.graph, &model.equations);
        quick_init(&quick, &program);
        if (planted && quick_prove(box, &quick, start)) {
            proven++;
            CHECK(holds_root(box, root, n), "%s", text.data);
            const stages_t stages = stages_of_program(&program);
            krawczyk_refine(box, &stages, 300, NULL);
            CHECK(holds_root(box, root, n), "%s", text.data);
            check_residual(&quick, box, trial);
            check_jacobian(&program, root, trial);
        }
        quick_clear(&quick);
        program_clear(&program);
        _acb_vec_clear(box, n);
        number_vec_clear(root, n);
        model_clear(&model);
        text_clear(&text);
    }
    CHECK(proven > 120, "only %d were proven", proven);
}

static void false_roots_are_not_proven(random_t *random)
{
    static const char *const CASES[] = {"(x - 1)^2; y - x", "x - y; (x - y)*(x + 5)",
                                        "x*y - 1; x*y - 1 - 1e-40",
                                        "(x - 1)^3 + (y - 1)^2; (y - 1)^2"};
    for (int trial = 0; trial < 80; trial++) {
        system_t system;
        program_t program;
        quick_t quick;
        parse_system(&system, CASES[trial % 4]);
        program_init(&program, NULL, &system);
        quick_init(&quick, &program);
        const cplx start[] = {{1 + ldexp(random_unit(random), -trial), 0}, {1, 0}};
        acb_ptr box = _acb_vec_init(2);
        CHECK(!quick_prove(box, &quick, start), "%s", CASES[trial % 4]);
        acb_set_d(box, start[0].re);
        acb_one(box + 1);
        const stages_t stages = stages_of_program(&program);
        CHECK(!krawczyk_search(box, &stages, 128, 512), "%s", CASES[trial % 4]);
        _acb_vec_clear(box, 2);
        quick_clear(&quick);
        program_clear(&program);
        system_clear(&system);
    }
}

static void quick_kernels(random_t *random)
{
    for_each_kernel(boxes_hold_planted_roots, random);
    for_each_kernel(boxes_hold_roots_of_fractions, random);
    for_each_kernel(false_roots_are_not_proven, random);
}

static void rounding_is_mpfrs(random_t *random)
{
    mpfr_t x;
    acb_t z;
    mpfr_init2(x, 400);
    acb_init(z);
    for (int trial = 0; trial < 3000; trial++) {
        const slong digits = 2 + trial % 40;
        mpfr_set_d(x, 2000 * (random_unit(random) - 0.5), MPFR_RNDN);
        mpfr_sinh(x, x, MPFR_RNDN);
        if (trial % 2)
            mpfr_ui_div(x, 1, x, MPFR_RNDN);
        arf_set_mpfr(arb_midref(acb_realref(z)), x);
        decimal_t *parts = NEW(decimal_t, 3);
        mpfr_exp_t exponent;
        char *mantissa = mpfr_get_str(NULL, &exponent, 10, digits, x, MPFR_RNDN);
        fmpz_set_str(&parts[2].mantissa, mantissa, 10);
        parts[2].exponent = exponent - digits;
        CHECK(decimal_round(parts, parts + 1, z, digits, TIES_PRESUMED) == ROUNDED &&
                  decimal_compare(parts, parts + 2) == 0,
              "%s", mantissa);
        mpfr_free_str(mantissa);
        decimal_vec_clear(parts, 3);
    }
    mpfr_clear(x);
    acb_clear(z);
}

/* Rounds value 10^exponent, for a positive value, in machine integers. */
static void round_by_hand(decimal_t *a, ulong value, slong exponent, slong digits)
{
    ulong unit = 1;
    for (; value / unit >= n_pow(10, digits); unit *= 10)
        exponent++;
    const ulong below = value / unit, twice = 2 * (value % unit);
    fmpz_set_ui(&a->mantissa, below + (twice > unit || (twice == unit && below % 2)));
    a->exponent = exponent;
}

/* Values near ties and near powers of ten, in balls that are wide and off centre. */
static void wide_balls_round_rightly(random_t *random)
{
    decimal_t *parts = NEW(decimal_t, 4);
    acb_t z;
    arb_t push;
    acb_init(z);
    arb_init(push);
    int decided = 0;
    for (int trial = 0; trial < 30000; trial++) {
        const slong digits = 1 + trial % 3, exponent = random_signed(random, 40);
        const ulong value =
            trial % 2 ? 9000 + random_below(random, 2000) : 5 * (1 + random_below(random, 2000));
        fmpz_set_ui(&parts[3].mantissa, value);
        parts[3].exponent = exponent;
        decimal_get_arb(acb_realref(z), parts + 3, 1200);
        if (trial % 5) {
            arb_set_d(push, ldexp(random_unit(random) - 0.5, -(int)random_below(random, 12)));
            arb_mul(push, push, acb_realref(z), 64);
            arb_add(acb_realref(z), acb_realref(z), push, 1200);
            arb_add_error(acb_realref(z), push);
        }
        round_by_hand(parts + 2, value, exponent, digits);
        const bool known =
            decimal_round(parts, parts + 1, z, digits, TIES_PRESUMED) != ROUND_TOO_WIDE;
        CHECK(known ? decimal_compare(parts, parts + 2) == 0 : trial % 5 != 0,
              "%lue%ld to %ld digits", value, exponent, digits);
        decided += known;
    }
    CHECK(decided > 10000, "only %d were decided", decided);
    acb_clear(z);
    arb_clear(push);
    decimal_vec_clear(parts, 4);
}

/* Whole solves, with roots on a tie or a hair from it. */
static void few_digits_of_roots(random_t *random)
{
    static const char *const METHODS[] = {"auto", "groebner", "hidden", "gcp", "subresultant"};
    decimal_t *expected = NEW(decimal_t, 1);
    for (int trial = 0; trial < 300; trial++) {
        const slong digits = 1 + trial % 3, exponent = random_signed(random, 30);
        const slong hair = (slong)random_below(random, 3) - 1;
        const ulong value = 5 * (1 + random_below(random, 2 * n_pow(10, digits)));
        text_t text = {0};
        text_printf(&text, "vars x, y; x = 45; (y - (%lu + %ld*1e-%lu)*1e%ld)*(y + x/80)", value,
                    hair, 3 + random_below(random, 600), exponent);
        round_by_hand(expected, 1000 * value + hair, exponent - 3, digits);
        model_t model;
        context_t context;
        answer_t answer = {0};
        parse_input(&model, text.data);
        context_init(&context, random_next(random));
        const solve_options_t options = {.method = method_named(METHODS[trial % 5]),
                                         .digits = digits};
        CHECK(solve_model(&answer, &model, &options, &context) && answer.length == 2 &&
                  decimal_compare(answer.roots[1].parts + 2, expected) == 0,
              "%s to %ld digits", text.data, digits);
        answer_clear(&answer);
        context_clear(&context);
        model_clear(&model);
        text_clear(&text);
    }
    decimal_vec_clear(expected, 1);
}

static slong two_roots(const void *owner)
{
    (void)owner;
    return 2;
}

static slong known_values(void *owner, const system_t *expression)
{
    (void)expression;
    return *(const slong *)owner;
}

/* The output has one value at both roots of x^2 = 2, but one ball says nothing of it. */
static void check_reality(const char *output, bool real, random_t *random)
{
    model_t model;
    system_t expression;
    context_t context;
    roots_t roots;
    parse_input(&model, "x^2 = 2");
    parse_system(&expression, output);
    poly_set(model.outputs.polys, expression.polys);
    context_init(&context, random_next(random));
    roots_init(&roots, &model, false, &context);
    collector_t collector = {.roots = &roots, .variables = 1, .wanted = two_roots};
    const sink_t sink = collector_sink(&collector);
    const cplx points[] = {{sqrt(2), 0}, {-sqrt(2), 0}};
    sink.offer(sink.data, &(candidates_t){.count = 2, .points = points, .patience = INFINITY});
    CHECK(roots.length == 2, "%ld roots", roots.length);

    slong with_conjugates = real ? 1 : 2;
    readings_t readings;
    const oracle_t oracle = {
        .count_vanishing = known_values, .count_values = known_values, .owner = &with_conjugates};
    readings_init(&readings, &(findings_t){.roots = &roots, .oracle = oracle});
    mag_one(arb_radref(acb_imagref(readings.items[0].values)));
    acb_indeterminate(readings.items[1].values);
    CHECK(reading_settle_reality(readings.items, &readings, 0), "%s", output);
    for (slong k = 0; k < readings.length; k++)
        CHECK(readings.items[k].flags[0] == (real ? IS_REAL : 0), "%s", output);
    readings_clear(&readings);
    roots_clear(&roots);
    context_clear(&context);
    system_clear(&expression);
    model_clear(&model);
}

static void indeterminate_balls_are_no_values(random_t *random)
{
    check_reality("x^2 + I/2", false, random);
    check_reality("x^2", true, random);
}

const test_t TESTS[] = {
    {"each kernel's bounds hold against Arb and exact roots", quick_kernels},
    {"rounding agrees with MPFR", rounding_is_mpfrs},
    {"wide balls round rightly or not at all", wide_balls_round_rightly},
    {"roots on and beside ties, at one to three digits", few_digits_of_roots},
    {"an indeterminate ball is not one more value", indeterminate_balls_are_no_values},
    {0}};
