/* Reads printed components back, and evaluates their formulas modulo a prime.

   Each equation must hold at the component's solutions of the input, and the two roots of a
   component of degree 2 must be those solutions. That does not tell a polynomial from its
   multiples, and says little about a condition. So these must also have the values of the computed
   polynomials at a random point, which is called the probe. */
#include "write/readback.h"
#include "component/fibre.h"
#include "write/evaluator.h"
#include "write/speller.h"

typedef struct {
    const component_t *component;
    const space_t *space;
    bool json;
    evaluator_t at_solutions; /* holds the place in the text */
    evaluator_t at_probe;
    nmod_poly_t value, expected;
} reader_t;

static bool accept_text(reader_t *reader, const char *text)
{
    return evaluator_accept(&reader->at_solutions, text);
}

/* Moves past the next occurrence of a text. */
static bool skip_past(reader_t *reader, const char *text)
{
    while (!accept_text(reader, text))
        if (*reader->at_solutions.at++ == '\0')
            return false;
    return true;
}

/* Sets the reader's value to that of the next formula at the probe, and keeps the place. */
static bool look_at_probe(reader_t *reader)
{
    reader->at_probe.at = reader->at_solutions.at;
    return evaluator_formula(reader->value, &reader->at_probe);
}

/* Whether the reader's value is that of f or -f at the probe. */
static bool matches_at_probe(reader_t *reader, const fmpz_mpoly_t f)
{
    points_evaluate_mpoly(reader->expected, reader->at_probe.points, f, reader->space);
    if (nmod_poly_equal(reader->value, reader->expected))
        return true;
    nmod_poly_neg(reader->expected, reader->expected);
    return nmod_poly_equal(reader->value, reader->expected);
}

/* Reads "x = formula" for this unknown, and sets the reader's value at the solutions. */
static bool read_assignment(reader_t *reader, slong x)
{
    return evaluator_name(&reader->at_solutions) == x && accept_text(reader, " = ") &&
           evaluator_formula(reader->value, &reader->at_solutions);
}

static bool check_equation(reader_t *reader, slong k)
{
    const fmpz_mpoly_struct *f = reader->component->equations.items + k;
    const slong x = reader->component->solves[k];
    if (space_degree(f, x, reader->space) == 1)
        return read_assignment(reader, x) &&
               nmod_poly_equal(reader->value, reader->component->solutions->x + x);
    return look_at_probe(reader) && matches_at_probe(reader, f) &&
           evaluator_formula(reader->value, &reader->at_solutions) &&
           nmod_poly_is_zero(reader->value) && (reader->json || accept_text(reader, " = 0"));
}

static bool check_equations(reader_t *reader)
{
    const slong count = reader->component->equations.length;
    bool ok = reader->json ? skip_past(reader, "\"equations\":[")
                           : skip_past(reader, "\nvars") && skip_past(reader, "\n");
    for (slong k = 0; ok && k < count; k++)
        ok = (!reader->json || accept_text(reader, k ? ",\"" : "\"")) &&
             check_equation(reader, k) && accept_text(reader, reader->json ? "\"" : "\n");
    if (reader->json)
        return ok && accept_text(reader, "],\"nonzero\":[");
    return ok && (count > 0 || accept_text(reader, "0 = 0\n"));
}

static bool has_condition(reader_t *reader)
{
    const char *at = reader->at_solutions.at;
    if (reader->json)
        return accept_text(reader, "\"") || accept_text(reader, ",\"");
    return *at != '\0' && *at != '#' && strncmp(at, "---", 3) != 0;
}

/* Conditions on constants alone are not printed, so some polynomials are passed over. */
static bool check_conditions(reader_t *reader)
{
    const polys_t *nonzero = &reader->component->nonzero;
    for (slong k = 0; has_condition(reader); k++) {
        if (!look_at_probe(reader))
            return false;
        while (k < nonzero->length && !matches_at_probe(reader, nonzero->items + k))
            k++;
        reader->at_solutions.at = reader->at_probe.at;
        if (k == nonzero->length || !accept_text(reader, reader->json ? "\"" : " != 0\n"))
            return false;
    }
    return true;
}

/* Reads the comments of one root, and sets the value of a linear form at it. */
static bool read_root(nmod_poly_t sum, reader_t *reader, const char *title, const ulong *form)
{
    const bool one_line = reader->component->equations.length == 1;
    bool ok = accept_text(reader, title) && (one_line || accept_text(reader, "\n"));
    for (slong x = 0; ok && x < reader->space->unknowns; x++) {
        if (reader->component->free[x])
            continue;
        ok = accept_text(reader, one_line ? " " : "#   ") && read_assignment(reader, x) &&
             accept_text(reader, "\n");
        nmod_poly_scalar_mul_nmod(reader->value, reader->value, form[x]);
        nmod_poly_add(sum, sum, reader->value);
    }
    return ok;
}

/* A random linear form has the value u + v t at the solutions, where t^2 + b t + c = 0. It must be
   one of the form's values at the two printed roots, and their sum must be its trace, 2 u - b v. */
static bool check_roots(reader_t *reader, random_t *random)
{
    const points_t *points = reader->component->solutions;
    const nmod_t mod = points->f->mod;
    ulong *form = NEW(ulong, points->variables);
    for (slong x = 0; x < reader->space->unknowns; x++)
        form[x] = reader->component->free[x] ? 0 : 1 + random_below(random, mod.n - 1);
    nmod_poly_struct *roots = nmod_poly_vec_init(2, mod), *actual = reader->expected;
    bool ok = read_root(roots, reader, "# root 1:", form) &&
              read_root(roots + 1, reader, "# root 2:", form);
    points_form(actual, points, form);
    const ulong u = nmod_poly_get_coeff_ui(actual, 0), v = nmod_poly_get_coeff_ui(actual, 1);
    const ulong trace = nmod_sub(nmod_add(u, u, mod), nmod_mul(points->f->coeffs[1], v, mod), mod);
    nmod_poly_add(reader->value, roots, roots + 1);
    ok = ok && nmod_poly_degree(reader->value) < 1 &&
         nmod_poly_get_coeff_ui(reader->value, 0) == trace;
    nmod_poly_sub(roots, roots, actual);
    nmod_poly_sub(roots + 1, roots + 1, actual);
    nmod_poly_mulmod(reader->value, roots, roots + 1, points->f);
    nmod_poly_vec_clear(roots, 2);
    flint_free(form);
    return ok && nmod_poly_is_zero(reader->value);
}

static void probe_init(points_t *probe, const points_t *like, random_t *random)
{
    points_init(probe, like->variables, like->f->mod);
    nmod_poly_zero(probe->f);
    nmod_poly_set_coeff_ui(probe->f, 1, 1);
    for (slong j = 0; j < probe->variables; j++)
        nmod_poly_set_coeff_ui(probe->x + j, 0, random_below(random, like->f->mod.n));
}

/* Returns the place after the component's formulas, or NULL if one is false. */
static const char *check_component(const char *text, bool json, const component_t *component,
                                   const space_t *space, char *const *names, random_t *random)
{
    reader_t reader = {.component = component, .space = space, .json = json};
    speller_t speller;
    points_t probe;
    speller_init(&speller, component, space, names);
    probe_init(&probe, component->solutions, random);
    evaluator_init(&reader.at_solutions, component->solutions, speller.names, space->unit + 1);
    evaluator_init(&reader.at_probe, &probe, speller.names, space->unit + 1);
    nmod_poly_init_mod(reader.value, probe.f->mod);
    nmod_poly_init_mod(reader.expected, probe.f->mod);
    reader.at_solutions.at = text;
    const bool ok = check_equations(&reader) && check_conditions(&reader) &&
                    (json || component->degree != 2 || check_roots(&reader, random));
    nmod_poly_clear(reader.value);
    nmod_poly_clear(reader.expected);
    evaluator_clear(&reader.at_solutions);
    evaluator_clear(&reader.at_probe);
    points_clear(&probe);
    speller_clear(&speller);
    return ok ? reader.at_solutions.at : NULL;
}

bool readback_components(const char *text, bool json, const components_t *components,
                         char *const *names, random_t *random)
{
    for (slong k = 0; text && k < components->length; k++)
        text =
            check_component(text, json, components->items + k, &components->space, names, random);
    return text != NULL;
}
