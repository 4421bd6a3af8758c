/* The floating-point solvers of the hidden-variable method, with no prover behind them: their own
   points must lie on planted roots. */
#include "method/hidden/companion.h"
#include "method/hidden/pencil.h"
#include "numeric/eigen.h"
#include "support.h"

enum { MOST_UNKNOWNS = 3, MOST_DEGREE = 3, MOST_ROOTS = 9, ROW_LIMIT = 1500, CASES = 6 };
enum { PRECISION = 512 };

/* Unknown j is a planted value plus multiples of those before it. */
typedef struct {
    slong n, count;
    slong degrees[MOST_UNKNOWNS];
    slong slopes[MOST_UNKNOWNS][MOST_UNKNOWNS];
    slong re[MOST_UNKNOWNS][MOST_DEGREE], im[MOST_UNKNOWNS][MOST_DEGREE];
    slong root_re[MOST_ROOTS][MOST_UNKNOWNS], root_im[MOST_ROOTS][MOST_UNKNOWNS];
    text_t text;
    slong bits; /* to which a point must agree with a root */
    bool found[MOST_ROOTS];
} planted_t;

static void list_roots(planted_t *planted)
{
    for (slong k = 0; k < planted->count; k++)
        for (slong j = 0, rest = k; j < planted->n; rest /= planted->degrees[j++]) {
            slong *re = planted->root_re[k], *im = planted->root_im[k];
            re[j] = planted->re[j][rest % planted->degrees[j]];
            im[j] = planted->im[j][rest % planted->degrees[j]];
            for (slong i = 0; i < j; i++) {
                re[j] += planted->slopes[j][i] * re[i];
                im[j] += planted->slopes[j][i] * im[i];
            }
        }
}

/* The values of an unknown are 2 or more apart, and within 7 of each other. With slopes of 0 the
   roots are a grid; with a slope of 5 or more, the two coordinates of a plane tell them apart. */
static void plant(planted_t *planted, slong n, bool complex, bool grid, random_t *random)
{
    *planted = (planted_t){.n = n, .count = 1};
    add_variables(&planted->text, n);
    for (slong j = 0; j < n; j++) {
        planted->degrees[j] = n == MOST_UNKNOWNS ? 2 : 2 + (slong)random_below(random, 2);
        planted->count *= planted->degrees[j];
        for (slong i = 0; i < j; i++)
            planted->slopes[j][i] = grid ? 0 : 5 + (slong)random_below(random, 3);
        for (slong d = 0; d < planted->degrees[j]; d++) {
            planted->re[j][d] = 3 * d - 4 + (slong)random_below(random, 2);
            planted->im[j][d] = complex ? random_signed(random, 3) : 0;
            text_printf(&planted->text, "(x%ld - (%ld + %ld*I)", j + 1, planted->re[j][d],
                        planted->im[j][d]);
            for (slong i = 0; i < j; i++)
                text_printf(&planted->text, " - %ld*x%ld", planted->slopes[j][i], i + 1);
            text_add(&planted->text, ")");
        }
        text_add(&planted->text, "\n");
    }
    list_roots(planted);
}

static bool is_near(const planted_t *planted, slong root, const candidates_t *candidates, slong k)
{
    acb_t error, exact;
    acb_init(error);
    acb_init(exact);
    bool near = true;
    for (slong j = 0; near && j < planted->n; j++) {
        const slong place = k * planted->n + j;
        if (candidates->precise)
            acb_set(error, candidates->precise + place);
        else
            acb_set_d_d(error, candidates->points[place].re, candidates->points[place].im);
        acb_set_si_si(exact, planted->root_re[root][j], planted->root_im[root][j]);
        acb_sub(error, error, exact, PRECISION);
        near = cplx_size(cplx_from_acb(error)) < ldexp(1, (int)-planted->bits);
    }
    acb_clear(error);
    acb_clear(exact);
    return near;
}

static slong missing(const void *data)
{
    const planted_t *planted = data;
    slong count = 0;
    for (slong root = 0; root < planted->count; root++)
        count += !planted->found[root];
    return count;
}

static slong offer(void *data, const candidates_t *candidates)
{
    planted_t *planted = data;
    for (slong root = 0; root < planted->count; root++)
        for (slong k = 0; k < candidates->count; k++)
            planted->found[root] |= is_near(planted, root, candidates, k);
    return planted->count - missing(planted);
}

typedef struct {
    bool sheared, perturbed;
    int words; /* 1 for the pencil */
    slong bits;
} attempt_t;

static slong count_lost(planted_t *planted, const attempt_t *trial, random_t *random)
{
    const sink_t sink = {
        .offer = offer, .missing = missing, .data = planted, .variables = planted->n};
    system_t system;
    hiding_t hiding;
    context_t context;
    planted->bits = trial->bits;
    memset(planted->found, 0, sizeof planted->found);
    parse_system(&system, planted->text.data);
    context_init(&context, random_below(random, UINT32_MAX));
    if (hiding_init(&hiding, &system, trial->sheared, ROW_LIMIT, &context)) {
        if (trial->words == 1)
            pencil_approx_roots(&sink, &hiding, &context);
        else
            companion_approx_roots(&sink, &hiding, trial->perturbed, trial->words, &context);
    }
    hiding_clear(&hiding);
    context_clear(&context);
    system_clear(&system);
    return missing(planted);
}

static void pencil_finds_planted_roots(random_t *random)
{
    for (int k = 0; k < CASES; k++) {
        planted_t planted;
        plant(&planted, 2, k % 2, false, random);
        CHECK(count_lost(&planted, &(attempt_t){.words = 1, .bits = 10}, random) == 0, "%s",
              planted.text.data);
        text_clear(&planted.text);
    }
}

/* Each rung must be more exact than the one below it can be. */
static void each_rung_gains_bits(random_t *random)
{
    for (int k = 0; k < CASES; k++) {
        planted_t planted;
        plant(&planted, 1 + k % 2, k % 3 == 0, false, random);
        for (int rung = 0; eigen_words(rung); rung++) {
            const attempt_t trial = {.words = eigen_words(rung),
                                     .bits = (slong)27 * eigen_words(rung)};
            CHECK(count_lost(&planted, &trial, random) == 0, "%d words: %s", trial.words,
                  planted.text.data);
        }
        text_clear(&planted.text);
    }
}

/* A small random form can still take one value at two roots, so it gets a few draws. */
static void shear_separates_a_grid(random_t *random)
{
    for (int k = 0; k < CASES; k++) {
        const attempt_t trial = {.sheared = true, .words = 4, .bits = 60};
        planted_t planted;
        plant(&planted, 2, k % 2, true, random);
        slong lost = planted.count;
        for (int draws = 0; lost > 0 && draws < 8; draws++)
            lost = count_lost(&planted, &trial, random);
        CHECK(lost == 0, "%s", planted.text.data);
        text_clear(&planted.text);
    }
}

static void perturbed_roots_are_near(random_t *random)
{
    for (int k = 0; k < CASES; k++) {
        const attempt_t trial = {.perturbed = true, .words = 8, .bits = 40};
        planted_t planted;
        plant(&planted, MOST_UNKNOWNS, k % 2, false, random);
        CHECK(count_lost(&planted, &trial, random) == 0, "%s", planted.text.data);
        text_clear(&planted.text);
    }
}

const test_t TESTS[] = {
    {"the pencil in doubles finds planted roots", pencil_finds_planted_roots},
    {"each rung of the companion matrix gains bits", each_rung_gains_bits},
    {"a hidden linear form separates the roots of a grid", shear_separates_a_grid},
    {"the roots of a perturbed matrix are near the planted ones", perturbed_roots_are_near},
    {0}};
