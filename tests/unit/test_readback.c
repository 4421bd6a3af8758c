/* The check of printed components accepts true formulas, and rejects each that is altered. */
#include "support.h"
#include "write/readback.h"
#include "write/write.h"

#include <ctype.h>

static const struct {
    const char *text;
    slong parameters;
} CASES[] = {{"vars x, a, b, c; a*x^2 + b*x + c", 3},
             {"vars x, y, a; x^2 + y^2 = 3*a; x + 2*y = 5; x != 7", 1},
             {"vars x, y; (x^3 - 2)*(3*x - 5)*(x^2 + 4); y*(x + 3) = 7", 0},
             {"vars x, y, z; x*y = 2*z^2 + 3; x^2 - 3*z = 5*I", 0},
             {"vars sqrt, s, s2; sqrt^2 = 12*s + 7*s2^3", 2},
             {"vars x, y; x^2 + 3*x + 9; y = 2*x + 5", 0}};

/* Changes a sign or a digit into another, or returns the character. */
static char altered(char c)
{
    if (c == '+' || c == '-')
        return c == '+' ? '-' : '+';
    return isdigit((unsigned char)c) ? "1234567898"[c - '0'] : c;
}

/* Whether a place in the text form lies in a formula, rather than in a heading or separator. */
static bool is_in_formula(const char *text, slong place)
{
    while (place > 0 && text[place - 1] != '\n')
        place--;
    const char *line = text + place;
    return strncmp(line, "# dim", 5) != 0 && strncmp(line, "vars", 4) != 0 &&
           strncmp(line, "---", 3) != 0;
}

static bool is_in_json_formula(const char *text, slong place)
{
    bool quoted = false;
    for (slong k = 0; k < place; k++)
        quoted ^= text[k] == '"';
    return quoted && text + place > strstr(text, "\"equations\"");
}

static void check_case(const char *input, slong parameters, bool json, random_t *random)
{
    model_t model;
    context_t context;
    components_t components;
    page_t page = {0};
    parse_input(&model, input);
    context_init(&context, random_next(random));
    CHECK(components_init(&components, &model, parameters, &context), "%s", input);
    const system_t unknowns = {.variables = model.graph.unknowns - parameters,
                               .names = model.names};
    const frame_t frame = {.json = json,
                           .label = "test",
                           .system = &unknowns,
                           .parameters = model.names + unknowns.variables,
                           .parameter_count = parameters};
    write_components(&page, &frame, &components, model.names);
    char *text = page.body.data;
    CHECK(readback_components(text, json, &components, model.names, random), "%s", text);
    slong changes = 0;
    for (slong k = 0; text[k]; k++) {
        const char kept = text[k];
        if (altered(kept) == kept || !(json ? is_in_json_formula(text, k) : is_in_formula(text, k)))
            continue;
        text[k] = altered(kept);
        CHECK(!readback_components(text, json, &components, model.names, random), "%s", text);
        text[k] = kept;
        changes++;
    }
    CHECK(changes > 0, "%s", text);
    text_clear(&page.header);
    text_clear(&page.body);
    components_clear(&components);
    context_clear(&context);
    model_clear(&model);
}

static void altered_formulas_are_rejected(random_t *random)
{
    for (size_t c = 0; c < sizeof CASES / sizeof *CASES; c++)
        for (int json = 0; json < 2; json++)
            check_case(CASES[c].text, CASES[c].parameters, json, random);
}

const test_t TESTS[] = {{"every altered sign or digit is rejected", altered_formulas_are_rejected},
                        {0}};
