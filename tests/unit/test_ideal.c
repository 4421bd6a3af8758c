/* Gröbner bases and the census. */
#include "ideal/census.h"
#include "ideal/exact.h"
#include "support.h"

static void random_system(system_t *system, slong n, slong equations, ulong percent,
                          random_t *random)
{
    text_t text = {0};
    add_variables(&text, n);
    for (slong i = 0; i < equations; i++) {
        add_random_poly(&text, n, 2 + i % 2, percent, random);
        text_add(&text, "\n");
    }
    parse_system(system, text.data);
    text_clear(&text);
}

/* An ideal has one reduced basis, whatever generates it. */
static void reduced_basis_is_canonical(random_t *random)
{
    context_t context;
    context_init(&context, random_next(random));
    for (int trial = 0; trial < 40; trial++) {
        system_t system, bases[2];
        poly_t product = {0};
        random_system(&system, 3, 2 + trial % 2, 25, random);
        CHECK(basis_lift(bases, &system, 0, &context), "trial %d", trial);
        poly_mul(&product, system.polys + 1, system.polys + system.length - 1);
        poly_append(system.polys, &product, 3);
        poly_normalise(system.polys);
        CHECK(basis_lift(bases + 1, &system, 0, &context), "trial %d", trial);
        CHECK(system_hash(bases) == system_hash(bases + 1), "trial %d", trial);
        system_clear(bases);
        system_clear(bases + 1);
        system_clear(&system);
        poly_clear(&product);
    }
}

static void replay_repeats_f4(random_t *random)
{
    for (int trial = 0; trial < 30; trial++) {
        system_t system;
        basis_t bases[2];
        random_system(&system, 4, 4, 10 + 3 * trial, random);
        for (int k = 0; k < 2; k++) {
            const field_t field = field_draw(&system, random);
            basis_compute(bases + k, &system, &field, &(basis_options_t){.record = true}, random);
        }
        uint32_t **values = basis_replay(bases, &system, &bases[1].field);
        CHECK(values && bases[0].length == bases[1].length, "trial %d", trial);
        for (slong k = 0; values && k < bases->length; k++)
            CHECK(!memcmp(values[k], bases[1].values[k],
                          bases->supports[k].length * sizeof(uint32_t)),
                  "trial %d", trial);
        basis_free_values(values, values ? bases->length : 0);
        basis_clear(bases);
        basis_clear(bases + 1);
        system_clear(&system);
    }
}

static void check_census(const system_t *system, const slong *expected, random_t *random)
{
    context_t context;
    census_t census;
    context_init(&context, random_next(random));
    census_init(&census, system, &context);
    CHECK(census_classify(&census), "%s", text_string(&context.error));
    CHECK(census.dimension == expected[0] && census.distinct == expected[1] &&
              census.total == expected[2],
          "%ld %ld %ld, not %ld %ld %ld", census.dimension, census.distinct, census.total,
          expected[0], expected[1], expected[2]);
    census_clear(&census);
}

static void census_of_known_ideals(random_t *random)
{
    static const struct {
        const char *text;
        slong figures[3];
    } CASES[] = {{"x^200 - y; y^3 - 1", {0, 600, 600}}, /* exponents past a byte */
                 {"x^2; x*y; y^2", {0, 1, 3}},
                 {"x^2 - 1; y^2 - x^2", {0, 4, 4}}, /* y does not tell the roots apart */
                 {"x^2 - 1; x*y - y; y^2 - y", {0, 3, 3}},
                 {"y - x^2; y*(y - 1)^2", {0, 3, 6}},
                 {"x - y^2; x*(x - 1)^2", {0, 3, 6}}, /* y does, at double roots */
                 {"x*y - 1; x", {-1, 0, 0}},
                 {"vars x, y; x*y - 1; 3", {-1, 0, 0}},
                 {"x^2; x*y", {1, 0, 0}}, /* an embedded point */
                 {"x*(x - 1)^2; x*y^3", {1, 1, 6}},
                 {"x*y; y*z; z*x", {1, 0, 0}},
                 {"x*(x - 1); x*y; x*z", {2, 1, 1}},
                 {"a+b+c+d; a*b+b*c+c*d+d*a; a*b*c+b*c*d+c*d*a+d*a*b; a*b*c*d - 1", {1, 0, 0}}};
    for (size_t k = 0; k < sizeof CASES / sizeof *CASES; k++) {
        system_t system;
        parse_system(&system, CASES[k].text);
        check_census(&system, CASES[k].figures, random);
        system_clear(&system);
    }
}

static void dense_systems_reach_bezout(random_t *random)
{
    for (slong n = 1, bezout = 2; n <= 5; bezout *= 2 + n++ % 2) {
        system_t system;
        random_system(&system, n, n, 100, random);
        check_census(&system, (const slong[]){0, bezout, bezout}, random);
        system_clear(&system);
    }
}

/* A product of powers of n general lines has (n - 1)(n - 2)/2 critical points (Varchenko). With an
   unknown for each inverse, F4 has many variables, many pairs and falling degrees. */
static void critical_points_of_lines(random_t *random)
{
    enum { LINES = 20, BOUND = 1000000 };
    text_t text = {0}, by_x = {0}, by_y = {0};
    for (int k = 0; k < LINES; k++) {
        const slong a = random_signed(random, BOUND), b = random_signed(random, BOUND);
        text_printf(&text, "u%d*((%ld)*x + (%ld)*y + (%ld)) = 1\n", k, a, b,
                    random_signed(random, BOUND));
        text_printf(&by_x, " + (%ld)*u%d", (k + 1) * a, k);
        text_printf(&by_y, " + (%ld)*u%d", (k + 1) * b, k);
    }
    text_printf(&text, "0%s\n0%s\n", by_x.data, by_y.data);
    system_t system;
    parse_system(&system, text.data);
    const slong count = (LINES - 1) * (LINES - 2) / 2;
    check_census(&system, (const slong[]){0, count, count}, random);
    system_clear(&system);
    text_clear(&text);
    text_clear(&by_x);
    text_clear(&by_y);
}

static void census_without_variables(random_t *random)
{
    system_t system = {0};
    check_census(&system, (const slong[]){0, 1, 1}, random);
    poly_t constant = {0};
    number_set_si(poly_push(&constant, NULL, 0), 5, 0);
    system_push(&system, &constant);
    check_census(&system, (const slong[]){-1, 0, 0}, random);
    system_clear(&system);
}

/* Returns the time spent, and counts the pauses. */
static double count_in_instalments(slong *pauses, const system_t *system, slong total, int threads,
                                   double growth)
{
    context_t context;
    census_t census;
    context_init(&context, 1);
    context.threads = threads;
    census_init(&census, system, &context);
    account_t account = {0};
    for (*pauses = 0; census_advance(&census, &account) == WORK_PAUSED; ++*pauses) {
        CHECK(account.needed > account.allowed && census.stage == CENSUS_OPEN, "a needless pause");
        account.allowed = growth * account.needed;
    }
    CHECK(census.stage != CENSUS_OPEN && census.total == total, "%ld roots, not %ld", census.total,
          total);
    census_clear(&census);
    return account.spent;
}

static void pauses_lose_nothing(random_t *random)
{
    system_t systems[3];
    const slong totals[] = {72, 600, 6};
    random_system(systems, 5, 5, 100, random);
    parse_system(systems + 1, "x^200 - y; y^3 - 1");
    parse_system(systems + 2, "x*(x - 1)^2; x*y^3");
    for (int k = 0; k < 3; k++) {
        slong pauses, alone, together;
        const double whole = count_in_instalments(&pauses, systems + k, totals[k], 1, INFINITY);
        CHECK(count_in_instalments(&pauses, systems + k, totals[k], 1, 1) == whole && pauses > 2,
              "system %d", k);
        CHECK(count_in_instalments(&alone, systems + k, totals[k], 1, 2) == whole, "system %d", k);
        CHECK(count_in_instalments(&together, systems + k, totals[k], 2, 2) == whole &&
                  together == alone,
              "system %d", k);
        system_clear(systems + k);
    }
}

/* The isolated roots are x = 1, 2 (double) and y = 0, i, -i; beside them is the line x = 0. */
static void values_at_the_roots(random_t *random)
{
    system_t system, questions;
    context_t context;
    census_t census;
    program_t program;
    parse_system(&system, "vars x, y; x*(x - 1)*(x - 2)^2; x*y*(y^2 + 1)");
    context_init(&context, random_next(random));
    census_init(&census, &system, &context);
    CHECK(census_classify(&census) && census_simple(&census) == 3, "the simple roots");

    /* No coefficient of the last has an image modulo the winner's prime. */
    text_t text = {0};
    text_printf(&text, "vars x, y; x - 2; y - I; (y^2 + 1)/%lu", census.winner->field.mod.n);
    parse_system(&questions, text.data);
    const slong expected[] = {3, 2, 4};
    for (slong count = 2; count <= 3; count++) {
        slong each[3];
        program_init_values(&program, NULL,
                            &(system_t){.variables = 2, .polys = questions.polys, .length = count});
        CHECK(census_vanishing(&census, &program, each) == 1, "%ld values", count);
        CHECK(!memcmp(each, expected, count * sizeof(slong)), "%ld values", count);
        CHECK(census_vanishing(&census, &program, NULL) == 1, "%ld values", count);
        program_clear(&program);
    }
    const slong values[] = {2, 5, 2}; /* y - i is 0, -i or -2i, and two have other conjugates */
    for (slong k = 0; k < 3; k++) {
        program_init_values(&program, NULL,
                            &(system_t){.variables = 2, .polys = questions.polys + k, .length = 1});
        CHECK(census_values(&census, &program) == values[k], "value %ld", k);
        program_clear(&program);
    }
    text_clear(&text);
    census_clear(&census);
    system_clear(&questions);
    system_clear(&system);
}

static void count_revotes(void *listener, const char *line)
{
    *(int *)listener += strstr(line, "drawing another") != NULL;
}

/* The state from which random_next returns this word. */
static uint64_t state_before(uint64_t z)
{
    z = (z ^ z >> 31 ^ z >> 62) * UINT64_C(0x319642b2d24d8ec3);
    z = (z ^ z >> 27 ^ z >> 54) * UINT64_C(0x96de1b173f119089);
    return (z ^ z >> 30 ^ z >> 60) - UINT64_C(0x9e3779b97f4a7c15);
}

/* The generator tells the first prime in advance. Modulo that prime the first system has no root,
   and the second a double one. The seed is chosen so that the hash of the input cancels. */
static void unlucky_prime_is_survived(random_t *random)
{
    for (int roots = 1; roots <= 2; roots++) {
        int revotes = 0;
        context_t context;
        context_init(&context, random_next(random));
        context.listener = &revotes;
        context.explain = count_revotes;
        const uint64_t mixed = context.random.state;
        const ulong p = field_draw(&(system_t){0}, &(random_t){random_next(&context.random)}).mod.n;
        text_t text = {0};
        if (roots == 1)
            text_printf(&text, "x + y = 1; x + (1 + %lu)*y = 2", p);
        else /* (x - 1)(x - 1 - p), multiplied out so that it is not split */
            text_printf(&text, "x^2 - %lu*x + %lu; y = x", p + 2, p + 1);
        model_t model;
        answer_t answer = {0};
        parse_input(&model, text.data);
        context.random.state = state_before(state_before(mixed) ^ model_hash(&model));
        CHECK(solve_model(&answer, &model, &(solve_options_t){&METHOD_GROEBNER, 17}, &context),
              "%s", text.data);
        CHECK(revotes > 0, "%s: the prime was not met", text.data);
        CHECK(answer.length == roots && answer.with_multiplicity == roots, "%s", text.data);
        answer_clear(&answer);
        model_clear(&model);
        text_clear(&text);
        context_clear(&context);
    }
}

const test_t TESTS[] = {{"the reduced basis is canonical", reduced_basis_is_canonical},
                        {"a replay repeats F4", replay_repeats_f4},
                        {"the census of known ideals", census_of_known_ideals},
                        {"dense systems reach the Bezout bound", dense_systems_reach_bezout},
                        {"the critical points of lines", critical_points_of_lines},
                        {"a census without variables", census_without_variables},
                        {"pauses lose nothing", pauses_lose_nothing},
                        {"values at the roots", values_at_the_roots},
                        {"an unlucky prime is survived", unlucky_prime_is_survived},
                        {0}};
