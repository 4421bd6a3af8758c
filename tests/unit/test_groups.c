/* Multihomogeneous Bézout bounds. */
#include "polytope/groups.h"
#include "polytope/sets.h"
#include "question/bounds.h"
#include "support.h"

enum { MOST_UNKNOWNS = 200, REFUSED = -1 };

/* Searches if `group_of` is NULL. */
static slong bound_of(const char *text, slong *group_of)
{
    slong found[MOST_UNKNOWNS];
    expansion_t input;
    context_t context;
    fmpz_t bound;
    parse_expansion(&input, text);
    context_init(&context, 0);
    fmpz_init(bound);
    const bool known =
        question_groups_bound(bound, group_of ? group_of : found, &input, !group_of, &context);
    const slong value = known ? fmpz_get_si(bound) : REFUSED;
    fmpz_clear(bound);
    context_clear(&context);
    expansion_clear(&input);
    return value;
}

/* Adds 1 plus the unknowns first to end - 1, counted from 0, in parentheses. */
static void add_linear(text_t *text, slong first, slong end)
{
    text_printf(text, "(1");
    for (slong j = first; j < end; j++)
        text_printf(text, " + x%ld", j + 1);
    text_printf(text, ")");
}

static void set_blocks(slong *group_of, slong n, slong size)
{
    for (slong j = 0; j < n; j++)
        group_of[j] = j / size;
}

static void eigenproblems(random_t *random)
{
    (void)random;
    for (slong n = 1; n <= 40; n += 3) {
        slong group_of[MOST_UNKNOWNS];
        text_t text = {0};
        add_variables(&text, n + 1);
        for (slong i = 0; i <= n; i++) {
            add_linear(&text, 0, n);
            text_printf(&text, i < n ? " = x%ld*x%ld\n" : "\n", n + 1, i + 1);
        }
        set_blocks(group_of, n + 1, n);
        CHECK(bound_of(text.data, group_of) == n, "order %ld", n);
        CHECK(bound_of(text.data, NULL) == n, "order %ld, searched", n);
        text_clear(&text);
    }
}

static void bilinear_systems(random_t *random)
{
    for (int trial = 0; trial < 10; trial++) {
        const slong a = 1 + (slong)random_below(random, 9),
                    n = a + 1 + (slong)random_below(random, a);
        slong group_of[MOST_UNKNOWNS], binomial = 1;
        text_t text = {0};
        add_variables(&text, n);
        for (slong i = 0; i < n; i++) {
            add_linear(&text, 0, a);
            add_linear(&text, a, n);
            text_printf(&text, "\n");
        }
        for (slong k = 1; k <= a; k++)
            binomial = binomial * (n + 1 - k) / k;
        set_blocks(group_of, n, a);
        CHECK(bound_of(text.data, group_of) == binomial, "%ld of %ld", a, n);
        CHECK(bound_of(text.data, NULL) == binomial, "%ld of %ld, searched", a, n);
        text_clear(&text);
    }
}

/* Totally mixed equilibria (McKelvey and McLennan): derangements for two strategies each, and
   Franel numbers for three players. */
static void nash_games(random_t *random)
{
    (void)random;
    static const struct {
        slong players, size, equilibria;
    } GAMES[] = {{3, 1, 2},  {4, 1, 9},  {6, 1, 265}, {9, 1, 133496},
                 {3, 2, 10}, {3, 3, 56}, {3, 4, 346}, {4, 2, 297}};
    for (size_t k = 0; k < sizeof GAMES / sizeof *GAMES; k++) {
        const slong size = GAMES[k].size, n = GAMES[k].players * size;
        slong group_of[MOST_UNKNOWNS];
        text_t text = {0};
        add_variables(&text, n);
        for (slong i = 0; i < n; i++) {
            for (slong player = 0; player < GAMES[k].players; player++)
                if (player != i / size)
                    add_linear(&text, player * size, (player + 1) * size);
            text_printf(&text, "\n");
        }
        set_blocks(group_of, n, size);
        CHECK(bound_of(text.data, group_of) == GAMES[k].equilibria, "game %zu", k);
        CHECK(bound_of(text.data, NULL) == GAMES[k].equilibria, "game %zu, searched", k);
        text_clear(&text);
    }
}

static slong permanent(const system_t *system, slong row, ulong used)
{
    slong sum = row == system->length;
    for (slong j = 0; row < system->length && j < system->variables; j++)
        if (!(used >> j & 1))
            sum += poly_degree_in(system->polys + row, j) *
                   permanent(system, row + 1, used | UWORD(1) << j);
    return sum;
}

static void random_systems(random_t *random)
{
    for (int trial = 0; trial < 100; trial++) {
        const slong n = 1 + (slong)random_below(random, 5);
        slong group_of[MOST_UNKNOWNS];
        text_t text = {0};
        add_variables(&text, n);
        for (slong i = 0; i < n; i++) {
            add_random_poly(&text, n, 1 + (slong)random_below(random, 3), 15, random);
            text_printf(&text, "\n");
        }
        expansion_t input;
        context_t context;
        fmpz bounds[3] = {0};
        parse_expansion(&input, text.data);
        context_init(&context, random_next(random));
        question_bounds(bounds, &input, &context);
        set_blocks(group_of, n, n);
        CHECK(fmpz_equal_si(bounds, bound_of(text.data, group_of)), "one group: %s", text.data);
        set_blocks(group_of, n, 1);
        CHECK(bound_of(text.data, group_of) == permanent(&input.numerators, 0, 0), "%s", text.data);
        for (slong j = 0; j < n; j++)
            group_of[j] = (slong)random_below(random, n);
        const slong best = bound_of(text.data, NULL);
        CHECK(best <= bound_of(text.data, group_of), "not the best: %s", text.data);
        CHECK(fmpz_cmp_si(bounds + 2, best) <= 0, "below the mixed volume: %s", text.data);
        expansion_clear(&input);
        text_clear(&text);
    }
}

/* Whether the factors of a term, from power k on, can be taken from sets that are not yet used. */
static bool is_covered(const sets_t *sets, slong i, const poly_t *f, slong t, slong k, slong taken,
                       ulong used)
{
    if (k == f->terms[t].length)
        return true;
    const power_t power = poly_powers(f, t)[k];
    if (taken == power.exponent)
        return is_covered(sets, i, f, t, k + 1, 0, used);
    for (slong s = 0; s < sets->first[i + 1] - sets->first[i]; s++)
        if (!(used >> s & 1) && sets_members(sets, sets->first[i] + s)[power.variable] &&
            is_covered(sets, i, f, t, k, taken + 1, used | UWORD(1) << s))
            return true;
    return false;
}

static void set_structures(random_t *random)
{
    for (int trial = 0; trial < 300; trial++) {
        const slong n = 1 + (slong)random_below(random, 6);
        slong group_of[MOST_UNKNOWNS];
        text_t text = {0};
        add_variables(&text, n);
        for (slong i = 0; i < n; i++) {
            add_random_poly(&text, n, 1 + (slong)random_below(random, 4), 1 + trial % 12, random);
            text_printf(&text, "\n");
            group_of[i] = (slong)random_below(random, n);
        }
        expansion_t input;
        context_t context;
        sets_t sets;
        fmpz bounds[3] = {0};
        parse_expansion(&input, text.data);
        const system_t *system = &input.numerators;
        context_init(&context, random_next(random));
        question_bounds(bounds, &input, &context);
        sets_init_groups(&sets, system, group_of);
        CHECK(sets_count(&sets, WORD_MAX) == bound_of(text.data, group_of), "%s", text.data);
        sets_clear(&sets);
        sets_init_greedily(&sets, system);
        for (slong i = 0; i < n; i++)
            for (slong t = 0; t < system->polys[i].length; t++)
                CHECK(is_covered(&sets, i, system->polys + i, t, 0, 0, 0), "%s", text.data);
        const slong picks = sets_count(&sets, WORD_MAX);
        CHECK(fmpz_cmp_si(bounds + 2, picks) <= 0, "below the mixed volume: %s", text.data);
        CHECK(fmpz_cmp_si(bounds, picks) >= 0, "above Bezout's number: %s", text.data);
        CHECK(sets_count(&sets, picks / 2) == picks / 2, "a count that is cut short");
        sets_clear(&sets);
        expansion_clear(&input);
        text_clear(&text);
    }
}

/* The permanent of a tridiagonal matrix of ones is a Fibonacci number. */
static void many_groups(random_t *random)
{
    (void)random;
    const slong n = 80;
    slong group_of[MOST_UNKNOWNS];
    text_t banded = {0}, dense = {0};
    add_variables(&banded, n);
    add_variables(&dense, n);
    for (slong i = 0; i < n; i++) {
        const slong middle = i * 37 % n;
        add_linear(&banded, FLINT_MAX(middle - 1, 0), FLINT_MIN(middle + 2, n));
        text_printf(&banded, "\n");
        add_linear(&dense, 0, n);
        text_printf(&dense, "\n");
    }
    set_blocks(group_of, n, 1);
    CHECK(bound_of(banded.data, group_of) == WORD(37889062373143906), "F(81)");
    CHECK(bound_of(dense.data, group_of) == REFUSED, "2^80 terms");
    CHECK(bound_of(dense.data, NULL) == 1, "a linear system");
    text_clear(&banded);
    text_clear(&dense);
}

static void systems_that_are_not_square(random_t *random)
{
    (void)random;
    CHECK(bound_of("x*y = 1", (slong[]){0, 1}) == 0, "too few");
    CHECK(bound_of("x*y = 1", NULL) == 0, "too few, searched");
    /* The first two share a line, and the third cuts two points from it. */
    CHECK(bound_of("vars x, y; x^3 = 1; x^4 = 1; y^2 = 1", (slong[]){0, 1}) >= 2, "surplus");
}

const test_t TESTS[] = {{"an eigenproblem of order n has n roots", eigenproblems},
                        {"bilinear systems give binomial coefficients", bilinear_systems},
                        {"Nash games", nash_games},
                        {"Bezout's number, permanents and mixed volumes", random_systems},
                        {"set structures cover the terms, and bound the roots", set_structures},
                        {"many groups are counted or refused", many_groups},
                        {"systems that are not square", systems_that_are_not_square},
                        {0}};
