/* Formulas for components that are given by hand. */
#include "support.h"
#include "write/speller.h"

typedef struct {
    expansion_t expansion;
    space_t space;
    component_t component;
    speller_t speller;
} sample_t;

/* Equation k of the text is solved for its unknown k. The names after those are parameters. */
static void sample_init(sample_t *sample, const char *text)
{
    parse_expansion(&sample->expansion, text);
    const system_t *system = &sample->expansion.numerators;
    component_t *component = &sample->component;
    space_init(&sample->space, system->length, system->variables - system->length);
    *component = (component_t){.solves = NEW(slong, system->length)};
    for (slong k = 0; k < system->length; k++) {
        component->solves[k] = k;
        space_import(polys_push(&component->equations, &sample->space), system->polys + k,
                     &sample->space);
    }
    speller_init(&sample->speller, component, &sample->space, sample->expansion.names);
}

static void sample_clear(sample_t *sample)
{
    speller_clear(&sample->speller);
    polys_clear(&sample->component.equations, &sample->space);
    flint_free(sample->component.solves);
    space_clear(&sample->space);
    expansion_clear(&sample->expansion);
}

static void check_text(const char *input, const char *expected, bool roots)
{
    sample_t sample;
    text_t text = {0};
    sample_init(&sample, input);
    if (roots)
        spell_surds(&text, &sample.component, &sample.speller);
    else
        spell_sum(&text, sample.component.equations.items, &sample.speller);
    CHECK(strcmp(text.data, expected) == 0, "%s gives %s", input, text.data);
    text_clear(&text);
    sample_clear(&sample);
}

static void sums_are_collected(random_t *random)
{
    (void)random;
    static const char *const CASES[][2] = {
        {"vars x, a, b, c; c + x*b + x^2*a", "a*x^2 + b*x + c"},
        {"vars x, a, b; (a + b)^3 x^2 - a*x - b*x + a^2 - 1",
         "(a + b)^3*x^2 - (a + b)*x + a^2 - 1"},
        {"vars x, a, b, c, d; x^2 = (c + d)(a + b)", "x^2 - (a + b)*(c + d)"},
        {"vars x, I; x^2 + 2i*x - I", "x^2 + 2*i*x - I"}};
    for (size_t c = 0; c < sizeof CASES / sizeof *CASES; c++)
        check_text(CASES[c][0], CASES[c][1], false);
}

static void roots_are_simplified(random_t *random)
{
    (void)random;
    static const char *const CASES[][2] = {
        {"vars x, a, b, c; a*x^2 + b*x + c", "# root 1: x = (-b + sqrt(b^2 - 4*a*c))/(2*a)\n"
                                             "# root 2: x = (-b - sqrt(b^2 - 4*a*c))/(2*a)\n"},
        {"x^2 - 24", "# root 1: x = 2*sqrt(6)\n# root 2: x = -2*sqrt(6)\n"},
        {"x^2 - 2x + 5", "# root 1: x = 1 + 2*I\n# root 2: x = 1 - 2*I\n"},
        {"x^2 + x + 1", "# root 1: x = (-1 + I*sqrt(3))/2\n# root 2: x = (-1 - I*sqrt(3))/2\n"},
        {"vars x, a, b; x^2 - 4a^3 b^2",
         "# root 1: x = 2*a*b*sqrt(a)\n# root 2: x = -2*a*b*sqrt(a)\n"},
        {"x^2 - 2; (x - 1)*y - 1", "# root 1:\n#   x = sqrt(2)\n#   y = 1 + sqrt(2)\n"
                                   "# root 2:\n#   x = -sqrt(2)\n#   y = 1 - sqrt(2)\n"}};
    for (size_t c = 0; c < sizeof CASES / sizeof *CASES; c++)
        check_text(CASES[c][0], CASES[c][1], true);
}

static void add_random_product(text_t *text, random_t *random)
{
    static const char *const FACTORS[] = {"1", "(-1)", "6", "(-x1)", "x3^2", "I", "(x2 - I)"};
    text_add(text, FACTORS[random_below(random, sizeof FACTORS / sizeof *FACTORS)]);
    for (ulong k = random_below(random, 3); k > 0; k--) {
        text_add_char(text, '*');
        add_random_poly(text, 3, 1 + (slong)random_below(random, 2), 30, random);
        text_printf(text, "^%lu", 1 + random_below(random, 2));
    }
}

static void quotients_read_back(random_t *random)
{
    for (int round = 0; round < 300; round++) {
        text_t parts[2] = {0}, text = {0};
        add_random_product(parts, random);
        add_random_product(parts + 1, random);
        text_printf(&text, "vars x1, x2, x3; %s; %s", parts[0].data, parts[1].data);
        sample_t sample;
        sample_init(&sample, text.data);
        const fmpz_mpoly_struct *both = sample.component.equations.items;
        text_truncate(&text, 0);
        text_printf(&text, "vars x1, x2, x3; (%s)/(%s) = ", parts[0].data, parts[1].data);
        spell_quotient(&text, both, both + 1, &sample.speller);
        expansion_t difference;
        parse_expansion(&difference, text.data);
        CHECK(difference.numerators.polys->length == 0, "%s", text.data);
        expansion_clear(&difference);
        sample_clear(&sample);
        text_clear(parts);
        text_clear(parts + 1);
        text_clear(&text);
    }
}

const test_t TESTS[] = {{"sums are collected in their unknown", sums_are_collected},
                        {"roots are simplified", roots_are_simplified},
                        {"quotients read back", quotients_read_back},
                        {0}};
