/* A row that a sweep answers must have the answer of the same system with numbers. Small whole
   numbers make many rows degenerate. */
#include "support.h"
#include "sweep/sweep.h"
#include "write/write.h"

#include <flint/fmpq_vec.h>

enum { PARAMETERS = 2, ROWS = 24, FAMILIES = 40 };

/* As if a row took a second alone, so that the sweep never stops for its cost. */
#define TIME_ALONE 1e9

/* The equations are in x1, ..., xn, and in the parameters a and b. */
typedef struct {
    const char *equations;
    slong unknowns;
    solve_options_t options;
} problem_text_t;

static void add_answer(text_t *out, const model_t *row, const answer_t *answer,
                       const solve_options_t *options)
{
    page_t page = {0};
    write_roots(&page, &(frame_t){.system = &row->equations}, answer, options->digits,
                options->only_real || row->only_real);
    text_printf(out, "dimension %ld\n%s%s", answer->dimension, text_string(&page.body),
                text_string(&answer->notes));
    text_clear(&page.header);
    text_clear(&page.body);
}

static void compare_row(const problem_text_t *problem, const fmpq *values, const answer_t *swept)
{
    text_t text = {0}, ours = {0}, theirs = {0};
    add_variables(&text, problem->unknowns);
    for (int p = 0; p < PARAMETERS; p++)
        text_printf(&text, "\nlet %c = %ld/%ld", 'a' + p, fmpz_get_si(fmpq_numref(values + p)),
                    fmpz_get_si(fmpq_denref(values + p)));
    text_printf(&text, "\n%s", problem->equations);
    model_t row;
    context_t context;
    answer_t alone = {0};
    parse_input(&row, text.data);
    context_init(&context, 0);
    CHECK(solve_model(&alone, &row, &problem->options, &context), "%s", text.data);
    add_answer(&ours, &row, swept, &problem->options);
    add_answer(&theirs, &row, &alone, &problem->options);
    CHECK(strcmp(ours.data, theirs.data) == 0, "%s\n%s\n%s", text.data, ours.data, theirs.data);
    answer_clear(&alone);
    context_clear(&context);
    model_clear(&row);
    text_clear(&text);
    text_clear(&ours);
    text_clear(&theirs);
}

/* Marks the rows that the sweep answers, and returns how many they are. */
static slong compare_rows(bool *solved, const problem_text_t *problem, const fmpq *values,
                          slong count, random_t *random)
{
    text_t text = {0};
    add_variables(&text, problem->unknowns);
    text_printf(&text, ", a, b\n%s", problem->equations);
    model_t family;
    context_t context;
    parse_input(&family, text.data);
    context_init(&context, random_next(random));
    sweep_t *sweep = sweep_new(&family, PARAMETERS, &problem->options, &context);
    sweep_note_alone(sweep, TIME_ALONE);
    answer_t *answers = NEW(answer_t, count);
    const slong half = count / 2;
    sweep_solve(answers, solved, sweep, values, half, ROWS);
    sweep_solve(answers + half, solved + half, sweep, values + half * PARAMETERS, count - half,
                ROWS);
    slong answered = 0;
    for (slong k = 0; k < count; k++)
        if (solved[k]) {
            compare_row(problem, values + k * PARAMETERS, answers + k);
            answer_clear(answers + k);
            answered++;
        }
    flint_free(answers);
    sweep_free(sweep);
    context_clear(&context);
    model_clear(&family);
    text_clear(&text);
    return answered;
}

/* Each value is a multiple of 1/denominator, of a size up to 3. */
static slong compare_random_rows(const problem_text_t *problem, slong denominator, random_t *random)
{
    bool solved[ROWS];
    fmpq *values = _fmpq_vec_init((slong)ROWS * PARAMETERS);
    for (int k = 0; k < ROWS * PARAMETERS; k++)
        fmpq_set_si(values + k, (slong)random_below(random, 6 * denominator + 1) - 3 * denominator,
                    denominator);
    const slong answered = compare_rows(solved, problem, values, ROWS, random);
    _fmpq_vec_clear(values, (slong)ROWS * PARAMETERS);
    return answered;
}

static void add_random_family(text_t *text, slong n, random_t *random)
{
    for (slong i = 0; i < n; i++) {
        add_random_poly(text, n, 1 + (slong)random_below(random, 2), 50, random);
        text_add(text, i % 2 ? " + b*" : " + a*");
        add_random_poly(text, n, (slong)random_below(random, 3), 30, random);
        text_add(text, random_below(random, 4) == 0 ? " + b/(x1 - a)\n" : "\n");
    }
    static const char *const CONDITIONS[] = {"", "", "", "x1 > b", "x1 >= 0", "x1 != a"};
    text_add(text, CONDITIONS[random_below(random, 6)]);
}

static void whole_number_rows(random_t *random)
{
    static const slong DIGITS[] = {17, 17, 1, 2, 40};
    slong answered = 0;
    for (int k = 0; k < FAMILIES; k++) {
        text_t text = {0};
        const slong n = 1 + (slong)random_below(random, 3);
        add_random_family(&text, n, random);
        const problem_text_t problem = {
            .equations = text.data,
            .unknowns = n,
            .options = {.digits = DIGITS[k % 5], .only_real = random_below(random, 4) == 0}};
        answered += compare_random_rows(&problem, 1, random);
        text_clear(&text);
    }
    CHECK(answered > FAMILIES * ROWS / 4, "only %ld rows were answered", answered);
}

static void each_kind_of_family(random_t *random)
{
    static const char *const FAMILIES_IN_TWO[] = {
        "x1^2 + x2^2 = 4 + a; x1*x2 = b",
        "x1^2 + x2^2 = 4; (x1 - a)^2 + (x2 - b)^2 = 3",
        "x1*(x1 - a) = 0; x2^2 + x1 = b",
        "a/x1 + 1/(x2 - b) = 1; x1 + x2^2 = 2",
        "x1^2 = a + I; x1*x2 = b",
        "x1^2 = a; x2^2 = b; (x1*x2)^2 = a*b",
        "x1^2 = a^2; x2^2 = b^2; x1*x2 = a*b",
        "x1^2 + x2^2 = exp(a); x2 = sin(b)*x1 + 1",
        "x1^2 + x2^2 = pi; x1*x2 + a*x1^2 = b*x1^2 + 1; x1 > a",
        "x1*x2 = pi; x1*x2 + a*x1 + x2 = b",
        "(x1 - cos(a))^2 + (x2 - sin(a))^2 = 4; (x1 - 3)^2 + (x2 - b)^2 = 9",
        "x1*x2 = exp(a); x1*x2 + I*x1 + b*x2 = 1",
        "sqrt(x1 + 5) = x2 + a; x1 + x2 = b",
        "2cos(x1) + cos(x1 + x2) = a; 2sin(x1) + sin(x1 + x2) = b; x2 > 0",
        "sin(x1) = a/4; x2 = b*cos(x1); 0 < x1 < 10"};
    for (size_t k = 0; k < sizeof FAMILIES_IN_TWO / sizeof *FAMILIES_IN_TWO; k++) {
        const problem_text_t problem = {
            .equations = FAMILIES_IN_TWO[k], .unknowns = 2, .options = {.digits = 17}};
        const slong answered = compare_random_rows(&problem, 1000, random);
        CHECK(answered >= ROWS - 2, "%s: only %ld rows were answered", problem.equations, answered);
        compare_random_rows(&problem, 1, random);
    }
}

/* Each has as many simple roots at a = 0 as elsewhere, but gains a line there, or a shorter
   period. */
static void special_rows_are_left(random_t *random)
{
    static const char *const TRAPS[] = {"x1*(x1 - 1); x1*(x2 - b) + a*(x1 - 1)",
                                        "x1*(x1 - 1); x1*(x2 - b) + sin(a)*(x1 - 1)",
                                        "x1*(x1 - 1); x1*(x2 - b) + (cos(a + 1) - cos(1))*(x1 - 1)",
                                        "a*sin(x1/2) + sin(x1) = 1/3; x2 = b"};
    enum { COUNT = 8 };
    fmpq *values = _fmpq_vec_init((slong)COUNT * PARAMETERS);
    for (slong k = 0; k < COUNT; k++) {
        fmpq_set_si(values + k * PARAMETERS, k % 4, 7);
        fmpq_set_si(values + k * PARAMETERS + 1, k + 1, 3);
    }
    for (size_t t = 0; t < sizeof TRAPS / sizeof *TRAPS; t++) {
        bool solved[COUNT];
        const problem_text_t problem = {
            .equations = TRAPS[t], .unknowns = 2, .options = {.digits = 17}};
        compare_rows(solved, &problem, values, COUNT, random);
        for (int k = 0; k < COUNT; k++)
            CHECK(solved[k] == (k % 4 != 0), "%s: row %d", TRAPS[t], k);
    }
    _fmpq_vec_clear(values, (slong)COUNT * PARAMETERS);
}

/* The first row states no box, and later ones state one without a root. */
static void boxes_vary_by_row(random_t *random)
{
    static const char *const BOXES[] = {"x1^2 = 50 + a; a < x1 < b",
                                        "x1^2 = 50 + a; (b - a)*x1 < 1; x1 > 0"};
    static const slong VALUES[][PARAMETERS] = {{3, 1}, {1, 3}, {2, 9}, {-1, 2}, {4, 2}, {1, 2}};
    enum { COUNT = sizeof VALUES / sizeof *VALUES };
    fmpq *values = _fmpq_vec_init((slong)COUNT * PARAMETERS);
    for (int k = 0; k < COUNT * PARAMETERS; k++)
        fmpq_set_si(values + k, VALUES[k / PARAMETERS][k % PARAMETERS], 1);
    for (size_t t = 0; t < sizeof BOXES / sizeof *BOXES; t++) {
        bool solved[COUNT];
        const problem_text_t problem = {
            .equations = BOXES[t], .unknowns = 1, .options = {.digits = 17}};
        CHECK(compare_rows(solved, &problem, values, COUNT, random) > 0, "%s", BOXES[t]);
    }
    _fmpq_vec_clear(values, (slong)COUNT * PARAMETERS);
}

/* The value of a runs over fifteen powers of ten, down and then up, by factors of two. */
static void rows_of_all_sizes(random_t *random)
{
    enum { COUNT = 50, HELPING = 2 };
    model_t family;
    parse_input(&family, "vars x1, a; x1^2 = 3a");
    for (int rising = 0; rising < 2; rising++) {
        context_t context;
        context_init(&context, random_next(random));
        sweep_t *sweep = sweep_new(&family, 1, &(solve_options_t){.digits = 17}, &context);
        sweep_note_alone(sweep, TIME_ALONE);
        fmpq *values = _fmpq_vec_init(COUNT);
        answer_t answers[COUNT] = {0};
        bool solved[COUNT];
        for (int k = 0; k < COUNT; k++)
            fmpq_set_si(values + k, 1, UWORD(1) << (rising ? COUNT - k : k));
        for (int k = 0; k < COUNT; k += HELPING)
            sweep_solve(answers + k, solved + k, sweep, values + k, HELPING, COUNT);
        for (int k = 0; k < COUNT; k++) {
            CHECK(solved[k] && answers[k].length == 2, "rising %d, row %d", rising, k);
            answer_clear(answers + k);
        }
        _fmpq_vec_clear(values, COUNT);
        sweep_free(sweep);
        context_clear(&context);
    }
    model_clear(&family);
}

static void special_rows_by_kernel(random_t *random)
{
    for_each_kernel(special_rows_are_left, random);
}

const test_t TESTS[] = {{"whole-number rows agree with their own systems", whole_number_rows},
                        {"each kind of family is carried", each_kind_of_family},
                        {"special rows are left", special_rows_by_kernel},
                        {"boxes vary by row", boxes_vary_by_row},
                        {"rows of all sizes are carried", rows_of_all_sizes},
                        {0}};
