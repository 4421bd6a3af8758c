/* Eliminates unknowns from a system over the rationals, by a Gröbner basis or by a resultant. */
#include "ideal/exact.h"
#include "method/bezout/eliminate.h"
#include "method/gcp/gcp.h"
#include "method/subresultant/eliminate.h"
#include "model/expression.h"
#include "question/implicit.h"
#include "simplify/linear.h"
#include "solve/solve.h"

/* A substitution that could make more terms than this is left to the Gröbner basis. */
#define MOST_SUBSTITUTED_TERMS 1e5

/* Initialises `to` with variable j of `from` as variable places[j]. */
static void rename_variables(system_t *to, const system_t *from, const slong *places)
{
    *to = (system_t){.variables = from->variables};
    for (slong i = 0; i < from->length; i++) {
        poly_t image = expression_image(from->polys + i, places);
        system_push(to, &image);
    }
}

/* Whether x occurs in no term but c x. */
static bool occurs_only_alone(const poly_t *f, slong x)
{
    slong occurrences = 0;
    for (slong k = 0; k < f->pool_length; k++)
        occurrences += f->pool[k].variable == x;
    return occurrences == (linear_coefficient(f, x) ? 1 : 0);
}

/* Whether an equation c x + g should be solved for x. It should if that raises no degree, or if g
   is free of the first `count` unknowns, since the basis would then put it for x too. */
static bool pays_to_solve(const system_t *system, slong row, slong x, slong count)
{
    const poly_t *f = system->polys + row;
    if (!linear_coefficient(f, x) || !occurs_only_alone(f, x))
        return false;
    slong eliminated = 0;
    for (slong k = 0; k < f->pool_length; k++)
        eliminated += f->pool[k].variable < count;
    const bool harmless = eliminated == 1 || poly_degree(f) == 1;
    for (slong i = 0; i < system->length; i++) {
        const poly_t *other = system->polys + i;
        if (occurs_only_alone(other, x))
            continue;
        const slong exponent = poly_degree_in(other, x);
        const poly_size_t power = poly_size_of_product(f, &exponent, 1);
        if (!harmless || power.terms * (double)other->length > MOST_SUBSTITUTED_TERMS ||
            power.degree + (double)poly_degree(other) > LIMIT_DEGREE)
            return false;
    }
    return true;
}

/* Puts the value that a row gives x into the others, and drops those that become zero. */
static void solve_row(system_t *system, slong row, slong x)
{
    poly_t value = {0}, image = {0};
    system_t rest = {.variables = system->variables};
    poly_move(&value, system->polys + row);
    linear_isolate(&value, x);
    for (slong i = 0; i < system->length; i++) {
        if (poly_degree_in(system->polys + i, x) > 0)
            poly_substitute(&image, system->polys + i, x, &value);
        else
            poly_move(&image, system->polys + i);
        if (image.length > 0)
            system_push(&rest, &image);
    }
    poly_clear(&value);
    poly_clear(&image);
    system_clear(system);
    *system = rest;
}

/* The shortest row that pays, or -1. */
static slong choose_row(const system_t *system, slong x, slong count)
{
    slong best = -1;
    for (slong i = 0; i < system->length; i++)
        if ((best < 0 || system->polys[i].length < system->polys[best].length) &&
            pays_to_solve(system, i, x, count))
            best = i;
    return best;
}

/* Replaces the linear equations by equivalent ones that are solved, rather for the first `count`
   unknowns. For dense ones that is far quicker than one substitution after another. */
static void reduce_linear(system_t *system, slong count)
{
    system_t rows = {.variables = system->variables}, rest = rows;
    for (slong i = 0; i < system->length; i++)
        system_push(poly_degree(system->polys + i) == 1 ? &rows : &rest, system->polys + i);
    slong *pivots = NEW(slong, rows.length);
    double *weights = NEW(double, rows.variables);
    for (slong j = 0; j < rows.variables; j++)
        weights[j] = j < count ? 1 : 2;
    if (rows.length > 0)
        linear_solve(pivots, &rows, weights, LINEAR_ALL);
    poly_t unknown = {0};
    for (slong i = 0; i < rows.length; i++) {
        if (pivots[i] >= 0) {
            poly_set_variable(&unknown, pivots[i]);
            poly_append(rows.polys + i, &unknown, -1);
            poly_normalise(rows.polys + i);
        }
        if (rows.polys[i].length > 0)
            system_push(&rest, rows.polys + i);
    }
    poly_clear(&unknown);
    flint_free(pivots);
    flint_free(weights);
    system_clear(&rows);
    system_clear(system);
    *system = rest;
}

/* Solves equations c x + g for some of the first `count` unknowns. Putting -g / c for x is a ring
   homomorphism whose kernel that equation generates. So the ideal keeps its part in the other
   unknowns, and that part its reduced basis. */
static void solve_explicit(system_t *system, slong count, const context_t *context)
{
    reduce_linear(system, count);
    slong solved = 0, before;
    do {
        before = solved;
        for (slong x = 0; x < count; x++) {
            const slong row = choose_row(system, x, count);
            if (row >= 0) {
                solve_row(system, row, x);
                solved++;
            }
        }
    } while (solved > before);
    context_explain(context, "substitution eliminates %ld of %ld", solved, count);
}

static bool resultant_of(system_t *result, slong *order, const system_t *system, slong count,
                         const method_t *method, context_t *context)
{
    poly_t lowest = {0};
    *result = (system_t){.variables = system->variables};
    if (system->length != count + 1)
        context_fail(context, "it needs %ld equations to eliminate %ld unknowns, and there are %ld",
                     count + 1, count, system->length);
    else if (method != &METHOD_GCP && !system_is_real(system))
        context_fail(context, "it eliminates only with real coefficients");
    else if (method == &METHOD_GCP      ? gcp_eliminate(&lowest, order, system, context)
             : method == &METHOD_BEZOUT ? bezout_eliminate(&lowest, order, system, context)
                                        : subresultant_eliminate(&lowest, system, context))
        system_push(result, &lowest);
    if (result->length == 0)
        text_add(&context->error, "; use " SETTING("method") " groebner, or auto");
    return result->length > 0;
}

/* Initialises `found` with the implicit equation, if the system is a parametrisation that has one.
 */
static bool implicitise(system_t *found, const expansion_t *expansion, const slong *places,
                        slong count, context_t *context)
{
    const slong visible = expansion->numerators.variables;
    const slong extra =
        expansion->guards.length > 0; /* Rabinowitsch's variable ends the first block */
    slong *without = NEW(slong, visible), *with = NEW(slong, visible);
    for (slong j = 0; j < visible; j++) {
        without[j] = places[j] < count ? places[j] : places[j] - extra;
        with[without[j]] = places[j];
    }
    system_t equations, guards;
    rename_variables(&equations, &expansion->numerators, without);
    rename_variables(&guards, &expansion->guards, without);
    poly_t f = {0};
    const bool ok = implicit_equation(&f, &equations, &guards, count - extra, context);
    *found = (system_t){.variables = visible + extra};
    if (ok) {
        poly_t image = expression_image(&f, with);
        system_push(found, &image);
    }
    poly_clear(&f);
    system_clear(&equations);
    system_clear(&guards);
    flint_free(without);
    flint_free(with);
    return ok;
}

bool solve_eliminate(system_t *result, slong *order, const expansion_t *expansion,
                     const bool *eliminated, const method_t *method, context_t *context)
{
    const bool by_resultant = method && method != &METHOD_GROEBNER;
    system_t system, ordered, found;
    *result = (system_t){0};
    if (by_resultant)
        expansion_numerators(&system, expansion);
    else if (!expansion_system(&system, expansion, context))
        return false;
    context->random.state = random_mix(context->random.state, system_hash(&system));
    const slong n = system.variables, visible = expansion->numerators.variables;
    slong *places = NEW(slong, n), *origins = NEW(slong, n), next = 0, count = 0;
    for (int kept = 0; kept < 2; kept++)
        for (slong j = 0; j < n; j++)
            if ((j < visible && !eliminated[j]) == kept) {
                origins[next] = j;
                places[j] = next++;
                count += !kept;
            }
    rename_variables(&ordered, &system, places);
    bool ok = true;
    if (by_resultant) {
        ok = resultant_of(&found, order, &ordered, count, method, context);
    } else if (method || !implicitise(&found, expansion, places, count, context)) {
        solve_explicit(&ordered, count, context);
        ok = basis_lift(&found, &ordered, count, context);
    }
    rename_variables(result, &found, origins);
    result->variables = visible;
    result->names = expansion->names;
    for (slong i = 0; i < result->length; i++)
        poly_make_primitive(result->polys + i);
    system_clear(&system);
    system_clear(&ordered);
    system_clear(&found);
    flint_free(places);
    flint_free(origins);
    return ok;
}
