/* The engine through its header alone: settings, results, families, and cancellation. */
#include <pthread.h>
#include <time.h>

#include "engine/engine.h"
#include "support.h"

static void spell_in_brackets(text_t *text, const char *name)
{
    text_printf(text, "<%s>", name);
}

static const engine_style_t STYLE = {.spell = spell_in_brackets, .label_noun = "row "};

/* From words such as "count method=gcp". */
static engine_settings_t *settings_from(const char *words)
{
    engine_settings_t *settings = engine_settings_new(&STYLE);
    text_t copy = {0}, error = {0};
    text_printf(&copy, "threads=1 %s", words);
    for (char *name = strtok(copy.data, " "); name; name = strtok(NULL, " ")) {
        char *value = strchr(name, '=');
        if (value)
            *value++ = '\0';
        CHECK(engine_settings_set(settings, &error, name, value), "%s", error.data);
    }
    CHECK(engine_settings_complete(settings, &error), "%s", error.data);
    text_clear(&copy);
    text_clear(&error);
    return settings;
}

static passage_t passage_of(const char *text)
{
    return (passage_t){.name = "in", .first_line = 1, .text = text, .length = (slong)strlen(text)};
}

static void expect(const char *words, const char *text, int status, const char *body,
                   const char *message)
{
    engine_settings_t *settings = settings_from(words);
    const passage_t passage = passage_of(text);
    engine_result_t result = {0};
    engine_solve(&result, settings, ENGINE_NO_LABEL, &passage, &(engine_listener_t){0});
    CHECK(result.status == status, "%s: status %d", words, result.status);
    CHECK(strstr(text_string(&result.page.body), body), "%s", text_string(&result.page.body));
    CHECK(strstr(text_string(&result.message), message), "%s", text_string(&result.message));
    engine_result_clear(&result);
    engine_settings_free(settings);
}

static void test_results(random_t *random)
{
    (void)random;
    expect("digits=5 real define=a=2", "x^2 = a", STATUS_DONE, "\n1.4142\t", "");
    expect("count", "x^2*(x - 1)", STATUS_DONE, "0\t2\t3\n", "");
    expect("", "x*y = 1", STATUS_INFINITE, "", "a value with <define> or <table>");
    expect("", "x^2 = ", STATUS_BAD_INPUT, "", "in:1:");
    expect("bounds format=json", "sin(x)", STATUS_UNFINISHED, "\"<bounds> cannot", "<bounds>");
}

static void test_marks_in_input(random_t *random)
{
    (void)random;
    expect("bounds groups=x", "x; y", STATUS_BAD_INPUT, "", "<groups> leaves out y");
    expect("show=multiplication=x=1#" SETTING("seed"), "x", STATUS_BAD_INPUT, "", "#\001?seed");
    expect("", "x = " SETTING("seed"), STATUS_BAD_INPUT, "", "x = ??seed?");
}

static void test_bad_settings(random_t *random)
{
    static const char *const CASES[][3] = {{"colour", "red", "unknown setting colour"},
                                           {"digits", NULL, "<digits> needs a value"},
                                           {"real", "no", "<real> takes no value"},
                                           {"digits", "0", "<digits> takes a whole number"}};
    (void)random;
    engine_settings_t *settings = engine_settings_new(&STYLE);
    text_t error = {0};
    for (size_t k = 0; k < sizeof CASES / sizeof *CASES; k++) {
        CHECK(!engine_settings_set(settings, &error, CASES[k][0], CASES[k][1]), "case %zu", k);
        CHECK(strstr(text_string(&error), CASES[k][2]), "%s", text_string(&error));
        text_clear(&error);
    }
    CHECK(engine_settings_set(settings, &error, "groups", "x"), "%s", error.data);
    CHECK(!engine_settings_complete(settings, &error), "groups without bounds");
    text_clear(&error);
    engine_settings_free(settings);
}

/* What a listener has heard. */
typedef struct {
    atomic_bool cancelled, finished;
    clock_t started;
    const char *words;
    engine_result_t all; /* the last status, and all bodies and messages */
    slong rows, alone;
} witness_t;

static void on_start(void *data, bool alone)
{
    ((witness_t *)data)->alone += alone;
}

static void on_result(void *data, const engine_result_t *result, slong rows)
{
    witness_t *witness = data;
    witness->all.status = result->status;
    text_add(&witness->all.page.body, text_string(&result->page.body));
    text_add(&witness->all.message, text_string(&result->message));
    witness->rows += rows;
}

/* With a = 1, 4, 9, ... */
static void solve_squares(const engine_settings_t *settings, const char *text, slong count,
                          const engine_listener_t *listener)
{
    const passage_t passage = passage_of(text);
    names_t parameters = {0};
    text_t lines = {0};
    names_push(&parameters, "a");
    for (slong k = 1; k <= count; k++)
        text_printf(&lines, "%ld\t\n", k * k);
    engine_family_t *family = engine_family_new(settings, &passage, &parameters, listener);
    engine_family_solve(family, lines.data, &(engine_rows_t){.count = count, .first = 1});
    engine_family_free(family);
    names_clear(&parameters);
    text_clear(&lines);
}

static void test_family(random_t *random)
{
    enum { ROWS = 2000 };
    (void)random;
    witness_t witness = {0};
    engine_settings_t *settings = settings_from("format=json");
    solve_squares(settings, "x^2 = a", ROWS,
                  &(engine_listener_t){.data = &witness, .start = on_start, .deliver = on_result});
    CHECK(witness.rows == ROWS && witness.alone < ROWS / 2, "%ld rows, %ld of them alone",
          witness.rows, witness.alone);
    const char *at = text_string(&witness.all.page.body);
    for (slong k = 1; k <= ROWS && at; k++) {
        char root[32];
        snprintf(root, sizeof root, "\"re\":-%ld,", k);
        at = strstr(at, root);
        CHECK(at, "no root -%ld in its place", k);
    }
    engine_result_clear(&witness.all);
    engine_settings_free(settings);
}

/* In seconds of processor time: when work is cancelled, and by when it must have ended. */
#define CANCEL_AFTER 0.2
#define END_BY 5.0

static double seconds_of(const witness_t *witness)
{
    return (double)(clock() - witness->started) / CLOCKS_PER_SEC;
}

static void on_progress(void *data, const char *stage, slong done, slong total)
{
    witness_t *witness = data;
    (void)stage, (void)done, (void)total;
    if (seconds_of(witness) > CANCEL_AFTER)
        witness->cancelled = true;
}

/* Cancels work that reports no progress, and ends the test if the work still goes on. */
static void *watch(void *data)
{
    witness_t *witness = data;
    while (!witness->finished) {
        nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
        if (seconds_of(witness) > 2 * CANCEL_AFTER)
            witness->cancelled = true;
        if (seconds_of(witness) > END_BY) {
            printf("not ok - the work for '%s' goes on after it is cancelled\n", witness->words);
            abort();
        }
    }
    return NULL;
}

/* The system is a family in `a` if there are rows. */
static void expect_cancellation(const char *words, const char *text, slong rows)
{
    witness_t witness = {.started = clock(), .words = words};
    const engine_listener_t listener = {.cancelled = &witness.cancelled,
                                        .data = &witness,
                                        .progress = on_progress,
                                        .deliver = on_result};
    engine_settings_t *settings = settings_from(words);
    const passage_t passage = passage_of(text);
    pthread_t watcher;
    if (pthread_create(&watcher, NULL, watch, &witness) != 0)
        abort();
    if (rows > 0)
        solve_squares(settings, text, rows, &listener);
    else
        engine_solve(&witness.all, settings, ENGINE_NO_LABEL, &passage, &listener);
    witness.finished = true;
    pthread_join(watcher, NULL);
    const char *message = text_string(&witness.all.message);
    CHECK(witness.all.status == STATUS_UNFINISHED && strstr(message, "cancelled\n"),
          "'%s': status %d, %s", words, witness.all.status, message);
    CHECK(rows > 0 || witness.all.page.body.length == 0, "'%s' has output", words);
    engine_result_clear(&witness.all);
    engine_settings_free(settings);
}

/* On n equations, each a constant and so many random monomials of at most this degree. */
static void cancel_random(const char *words, slong n, slong degree, slong terms, random_t *random)
{
    text_t text = {0};
    add_variables(&text, n);
    for (slong i = 0; i < n; i++) {
        for (slong t = 0; t < terms; t++) {
            text_printf(&text, "%lu", 1 + random_below(random, 99));
            for (slong d = 0; d < degree; d++) {
                const ulong j = random_below(random, n + 1);
                if (j > 0)
                    text_printf(&text, "*x%lu", j);
            }
            text_add(&text, " + ");
        }
        text_add(&text, "1;\n");
    }
    expect_cancellation(words, text.data, 0);
    text_clear(&text);
}

static void test_cancel_roots(random_t *random)
{
    cancel_random("", 18, 2, 300, random);
    cancel_random("partial", 18, 2, 300, random);
    cancel_random("count", 18, 2, 300, random);
    cancel_random("digits=100000", 8, 2, 300, random);
}

static void test_cancel_methods(random_t *random)
{
    cancel_random("method=groebner", 16, 2, 300, random);
    cancel_random("method=homotopy", 18, 2, 300, random);
    cancel_random("method=gcp", 3, 7, 300, random);
    cancel_random("method=bezout digits=20000", 3, 6, 300, random);
    cancel_random("method=sparse", 3, 6, 300, random);
    /* A call of LAPACK cannot be interrupted, so the pencil is small, and the digits take the time.
     */
    cancel_random("method=hidden digits=20000", 3, 4, 300, random);
    cancel_random("method=subresultant", 2, 30, 300, random);
}

static void test_cancel_search(random_t *random)
{
    (void)random;
    expect_cancellation("method=box",
                        "sin(900*x*y) = z/3; sin(800*y*z) = x/3; sin(700*x*z) = y/3;"
                        "0 < x < 1; 0 < y < 1; 0 < z < 1",
                        0);
}

static void test_cancel_questions(random_t *random)
{
    cancel_random("bounds", 20, 3, 10, random);
    cancel_random("eliminate=x1,x2,x3,x4,x5,x6,x7,x8,x9,x10", 12, 2, 300, random);
    cancel_random("eliminate=x1,x2 method=gcp", 3, 7, 300, random);
    cancel_random("exact", 12, 2, 300, random);
    cancel_random("show=basis", 12, 2, 300, random);
    cancel_random("show=multiplication=x1", 9, 2, 300, random);
    cancel_random("show=u-resultant", 2, 7, 300, random);
    /* The degrees are limited, so long coefficients take the time. */
    expect_cancellation(
        "show=triangular",
        "(17x + 19y + 1)^31 = (x - 23y + 2)^30; (13x - 21y + 2)^31 = (29x + y + 3)^30", 0);
    cancel_random("show=cells", 20, 3, 10, random);
}

static void test_cancel_family(random_t *random)
{
    (void)random;
    expect_cancellation("real", "x^7 + y^2*x = a; y^7 + z*x = 2; z^3 + x*y = 3", 200000);
}

const test_t TESTS[] = {{"results have a status, a page and spelled messages", test_results},
                        {"input cannot pass for the name of a setting", test_marks_in_input},
                        {"bad settings are refused", test_bad_settings},
                        {"a family answers its rows in order, most of them together", test_family},
                        {"finding and counting roots can be cancelled", test_cancel_roots},
                        {"each method can be cancelled", test_cancel_methods},
                        {"a search can be cancelled", test_cancel_search},
                        {"the other tasks can be cancelled", test_cancel_questions},
                        {"a family can be cancelled", test_cancel_family},
                        {0}};
