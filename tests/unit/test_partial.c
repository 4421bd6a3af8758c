/* What can be said of roots from a list that lacks others. */
#include "plan/partial.h"
#include "support.h"

typedef struct {
    model_t model;
    context_t context;
    plan_t plan;
    partial_t partial;
    readings_t readings;
} case_t;

static slong no_count(const void *owner)
{
    (void)owner;
    return WORD_MAX;
}

/* Proves one root of a system in two unknowns, from a point near it. */
static void case_init(case_t *own, const char *text, const cplx *point, random_t *random)
{
    parse_input(&own->model, text);
    context_init(&own->context, random_next(random));
    const plan_options_t options = {.real = true, .partial = true};
    CHECK(plan_init(&own->plan, &own->model, &options, &own->context), "%s", text);
    collector_t collector = {.roots = own->plan.roots, .variables = 2, .wanted = no_count};
    const sink_t sink = collector_sink(&collector);
    sink.offer(sink.data, &(candidates_t){.count = 1, .points = point, .patience = INFINITY});
    partial_init(&own->partial, &own->plan);
    CHECK(own->plan.roots->length == 1, "%s", text);
    const findings_t findings = partial_findings(&own->partial);
    readings_init(&own->readings, &findings);
}

static void case_clear(case_t *own)
{
    readings_clear(&own->readings);
    partial_clear(&own->partial);
    plan_clear(&own->plan);
    context_clear(&own->context);
    model_clear(&own->model);
}

static const cplx NEAR_ZERO_AND_ROOT_OF_TWO[] = {{1e-17, 1e-18}, {1.4142135623730951, 1e-17}};

static void test_zero(random_t *random)
{
    case_t own;
    case_init(&own, "x^2 + x + y^2 = 2\nx*y + 3*y^2 = 6", NEAR_ZERO_AND_ROOT_OF_TWO, random);
    CHECK(readings_settle_zeros(&own.readings, NULL) && !own.readings.undecided, "it is undecided");
    const unsigned char *flags = own.readings.items->flags;
    CHECK((flags[0] & IS_ZERO) && flags[1] == IS_REAL, "flags %d and %d", flags[0], flags[1]);
    case_clear(&own);
}

/* One root has x = 0, at y = 5. That must not be taken for the tiny x of the one that is known. */
static void test_tiny_value(random_t *random)
{
    case_t own;
    case_init(&own, "x + (y^2 - 2)*(y - 5) = 1e-900*(y - 5)\nx*y + (y^2 - 2)*(y - 5) = 0",
              NEAR_ZERO_AND_ROOT_OF_TWO, random);
    CHECK(readings_settle_zeros(&own.readings, NULL), "there is an error");
    CHECK(!(own.readings.items->flags[0] & IS_ZERO), "a tiny value is taken for zero");
    CHECK((bool)acb_contains_zero(own.readings.items->values) == own.readings.items->undecided,
          "it is neither settled nor undecided");
    case_clear(&own);
}

/* Without its radical, y = sqrt(2) is y^2 = 2, which has twice the roots. */
static void test_note(random_t *random)
{
    case_t own;
    case_init(&own, "x^2 + x + y^2 = 2\ny^2 = 2", NEAR_ZERO_AND_ROOT_OF_TWO, random);
    own.plan.census = plan_first_census(&own.plan);
    CHECK(census_advance(own.plan.census, &ACCOUNT_UNLIMITED) == WORK_DONE, "there is no count");
    text_t plain = {0}, lowered = {0};
    partial_note(&plain, &own.partial, 0, false);
    partial_note(&lowered, &own.partial, 0, true);
    CHECK(strstr(plain.data, "1 of 4 isolated roots"), "%s", plain.data);
    CHECK(strstr(lowered.data, "1 of 4 candidates"), "%s", lowered.data);
    text_clear(&plain);
    text_clear(&lowered);
    case_clear(&own);
}

const test_t TESTS[] = {{"a zero is proven in one box", test_zero},
                        {"the zero of a missing root is not given to another", test_tiny_value},
                        {"the note does not count false roots as roots", test_note},
                        {0}};
