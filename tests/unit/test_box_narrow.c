/* No way of narrowing a box may lose a root. Each equation is E(x) = E(p) for a random expression
   E, so the point p solves it exactly, and p is made of doubles. */
#include "search/box/krawczyk.h"
#include "search/box/propagate.h"
#include "search/box/relax.h"
#include "support.h"

enum { MOST_UNKNOWNS = 3, SYSTEMS = 400, BOXES = 40, DEPTH = 3 };

/* An expression in the unknowns and at the point, and about what it is worth there. */
typedef struct {
    text_t general, at_point;
    double value;
} sample_t;

typedef struct {
    slong n;
    double point[MOST_UNKNOWNS];
    random_t *random;
} plan_t;

static double secant(double x)
{
    return 1 / cos(x);
}

static double cosecant(double x)
{
    return 1 / sin(x);
}

static double cotangent(double x)
{
    return 1 / tan(x);
}

static double reciprocal(double x)
{
    return 1 / x;
}

static double fifth_root(double x)
{
    return pow(x, 0.2);
}

static double cube(double x)
{
    return x * x * x;
}

static double quartic(double x)
{
    return x * x * x * x - 3 * x * x + x;
}

static double wave(double x)
{
    return 2 * sin(x) - cos(x) / 3;
}

static double entropy(double x)
{
    return x * log2(x);
}

static double exponentials(double x)
{
    return exp(2 * x - x * x) - x * exp(1 - x);
}

/* Each # stands for the argument. */
static const struct {
    const char *pattern;
    double (*value)(double);
} OPERATIONS[] = {{"sin(#)", sin},
                  {"cos(#)", cos},
                  {"tan(#)", tan},
                  {"cot(#)", cotangent},
                  {"sec(#)", secant},
                  {"csc(#)", cosecant},
                  {"asin(#)", asin},
                  {"acos(#)", acos},
                  {"atan(#)", atan},
                  {"sinh(#)", sinh},
                  {"cosh(#)", cosh},
                  {"tanh(#)", tanh},
                  {"exp(#)", exp},
                  {"log(#)", log},
                  {"log10(#)", log10},
                  {"sqrt(#)", sqrt},
                  {"cbrt(#)", cbrt},
                  {"abs(#)", fabs},
                  {"1/(#)", reciprocal},
                  {"(#)^(1/5)", fifth_root},
                  {"(#)^3", cube},
                  {"(#)^4 - 3*(#)^2 + (#)", quartic},
                  {"(#)*log2(#)", entropy},
                  {"2*sin(#) - cos(#)/3", wave},
                  {"exp(#)^2*exp(-(#)^2) - (#)*exp(1 - (#))", exponentials}};

static void sample_clear(sample_t *sample)
{
    text_clear(&sample->general);
    text_clear(&sample->at_point);
}

/* Fills in a pattern, where # is a and @ is b. */
static sample_t compose(const char *pattern, double value, const sample_t *a, const sample_t *b)
{
    sample_t result = {.value = value};
    for (const char *c = pattern; *c; c++) {
        const sample_t *part = *c == '#' ? a : *c == '@' ? b : NULL;
        const char letter[] = {*c, 0};
        text_add(&result.general, part ? part->general.data : letter);
        text_add(&result.at_point, part ? part->at_point.data : letter);
    }
    return result;
}

/* Whether the argument is well inside the domain, so that rounding has not misled us. */
static bool is_safe(double (*operation)(double), double x)
{
    return fabs(x) > 1e-3 && fabs(operation(x)) < 1e3 && fabs(operation(0.99 * x)) < 1e3 &&
           fabs(operation(1.01 * x)) < 1e3;
}

static sample_t random_sample(const plan_t *plan, int depth)
{
    random_t *random = plan->random;
    sample_t result = {0};
    if (depth == 0) {
        const slong j = (slong)random_below(random, plan->n);
        result.value = plan->point[j];
        text_printf(&result.general, "x%ld", j + 1);
        text_printf(&result.at_point, "(%ld/8)", (slong)(8 * result.value));
        return result;
    }
    sample_t a = random_sample(plan, depth - 1);
    sample_t b = random_sample(plan, (int)random_below(random, depth));
    const size_t k = random_below(random, sizeof OPERATIONS / sizeof *OPERATIONS);
    if (random_below(random, 2) && is_safe(OPERATIONS[k].value, a.value))
        result = compose(OPERATIONS[k].pattern, OPERATIONS[k].value(a.value), &a, NULL);
    else if (random_below(random, 2) && fabs(a.value * b.value) < 1e3)
        result = compose("(#)*(@)", a.value * b.value, &a, &b);
    else
        result = compose("(#)/3 - (@) + 1", a.value / 3 - b.value + 1, &a, &b);
    sample_clear(&a);
    sample_clear(&b);
    return result;
}

/* Some equations are scaled to where doubles underflow or overflow. */
static void plant(text_t *text, plan_t *plan)
{
    static const int SCALES[] = {0, 0, 0, 0, 0, 0, 20, -20, 150, -150, 305, -305, -320, 400};
    add_variables(text, plan->n);
    for (slong j = 0; j < plan->n; j++)
        plan->point[j] = (double)random_signed(plan->random, 20) / 8;
    for (slong i = 0; i < plan->n; i++) {
        sample_t sample = random_sample(plan, 1 + (int)random_below(plan->random, DEPTH));
        const int scale = SCALES[random_below(plan->random, sizeof SCALES / sizeof *SCALES)];
        text_printf(text, "\n1e%d*(%s) = 1e%d*(%s)", scale, sample.general.data, scale,
                    sample.at_point.data);
        sample_clear(&sample);
    }
}

/* From the point to an end of a box. */
static double random_gap(random_t *random, double scale)
{
    const double rare[] = {0, 0, 1e-300, 1e8, 1e300, INFINITY};
    const size_t k = random_below(random, 20);
    return k < sizeof rare / sizeof *rare ? rare[k] : scale * random_unit(random);
}

static bool has_point(const plan_t *plan, const interval_t *box)
{
    bool has = true;
    for (slong j = 0; j < plan->n; j++)
        has &= interval_contains(box[j], plan->point[j]);
    return has;
}

/* Returns in how many boxes Krawczyk's operator has isolated the point. */
static slong check_tape(const plan_t *plan, const tape_t *tape, const char *text)
{
    propagator_t propagator;
    relaxation_t relaxation;
    jacobian_t jacobian;
    krawczyk_t krawczyk;
    propagator_init(&propagator, tape);
    relaxation_init(&relaxation, tape);
    jacobian_init(&jacobian, tape);
    krawczyk_init(&krawczyk, &jacobian);
    interval_t *state = NEW(interval_t, tape->length);
    slong isolated = 0;
    for (int trial = 0; trial < BOXES; trial++) {
        interval_t box[MOST_UNKNOWNS], part[MOST_UNKNOWNS], region[MOST_UNKNOWNS];
        const double scale = ldexp(8, -(int)random_below(plan->random, trial % 2 ? 8 : 56));
        for (slong j = 0; j < plan->n; j++)
            box[j] = interval_make(plan->point[j] - random_gap(plan->random, scale),
                                   plan->point[j] + random_gap(plan->random, scale));
        const bool is_kept = propagate_start(&propagator, state, box) && has_point(plan, state);
        CHECK(is_kept, "propagation: %s", text);
        CHECK(!is_kept || (relaxation_narrow(&relaxation, part, state) && has_point(plan, part)),
              "relaxation: %s", text);
        const krawczyk_outcome outcome = krawczyk_step(&krawczyk, box, region);
        CHECK(outcome != KRAWCZYK_EXCLUDED && has_point(plan, box), "Krawczyk: %s", text);
        for (slong j = 0; outcome == KRAWCZYK_ISOLATED && j < plan->n; j++)
            CHECK(interval_is_interior(box[j], region[j]), "region: %s", text);
        isolated += outcome == KRAWCZYK_ISOLATED;
    }
    flint_free(state);
    krawczyk_clear(&krawczyk);
    jacobian_clear(&jacobian);
    relaxation_clear(&relaxation);
    propagator_clear(&propagator);
    return isolated;
}

static void test_planted_point(random_t *random)
{
    slong isolated = 0;
    for (int trial = 0; trial < SYSTEMS; trial++) {
        plan_t plan = {.n = 1 + trial % MOST_UNKNOWNS, .random = random};
        text_t text = {0};
        plant(&text, &plan);
        model_t model;
        parse_input(&model, text_string(&text));
        for (tape_style style = TAPE_AS_WRITTEN; style <= TAPE_WITH_CURVES; style++) {
            tape_t tape;
            tape_init(&tape, &model, NULL, style);
            isolated += check_tape(&plan, &tape, text_string(&text));
            tape_clear(&tape);
        }
        model_clear(&model);
        text_clear(&text);
    }
    CHECK(isolated > SYSTEMS, "only %ld boxes were isolated", isolated);
}

const test_t TESTS[] = {{"every way of narrowing keeps a planted root", test_planted_point}, {0}};
