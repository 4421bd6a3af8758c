#include "base/parallel.h"
#include "prove/classify.h"

static bool in_doubt(const root_t *root, slong j)
{
    return !(root->flags[j] & IS_ZERO) && acb_contains_zero(root->box + j);
}

static bool may_vanish(const root_t *root, const bool *zeros, slong n)
{
    for (slong j = 0; j < n; j++)
        if (zeros[j] && !(root->flags[j] & IS_ZERO) && !acb_contains_zero(root->box + j))
            return false;
    return true;
}

static void flag_zeros(root_t *root, const bool *zeros, slong n)
{
    for (slong j = 0; j < n; j++)
        root->flags[j] |= zeros[j] ? IS_ZERO | IS_REAL : 0;
}

/* Flags the roots that may vanish in all these coordinates, if they are just `count`. */
static void flag_if_counted(roots_t *roots, const bool *zeros, slong count)
{
    const slong n = roots->system->variables;
    for (slong k = 0; k < roots->length; k++)
        count -= may_vanish(roots->items + k, zeros, n) ? root_weight(roots->items + k) : 0;
    for (slong k = 0; count == 0 && k < roots->length; k++)
        if (may_vanish(roots->items + k, zeros, n))
            flag_zeros(roots->items + k, zeros, n);
}

static bool survives(const poly_t *f, slong term, const bool *zeros)
{
    for (slong k = 0; k < f->terms[term].length; k++)
        if (zeros[poly_powers(f, term)[k].variable])
            return false;
    return true;
}

/* Suppose that as many equations vanish identically at z = 0 as z has coordinates, and that the
   box of a root (a, z) holds (a, 0). Along the segment between them, those equations give G z = 0,
   where G is a mean of their derivatives by z. Their other derivatives are zero at (a, 0), so rows
   (0 G) occur in a member of the interval Jacobian, which is regular. So G is, and z = 0. */
static bool vanishes_by_structure(const system_t *system, const bool *zeros)
{
    slong needed = 0;
    for (slong j = 0; j < system->variables; j++)
        needed += zeros[j];
    for (const poly_t *f = system->polys; f < system->polys + system->length; f++) {
        slong t = 0;
        while (t < f->length && !survives(f, t, zeros))
            t++;
        needed -= t == f->length;
    }
    return needed <= 0;
}

/* The distinct isolated roots, or -1 after an error. */
static slong count_distinct(const system_t *system, context_t *context)
{
    census_t census;
    census_init(&census, system, context);
    const slong count = census_stratify(&census) ? census.distinct : -1;
    census_clear(&census);
    return count;
}

static void explain_zeros(const roots_t *roots, const bool *zeros)
{
    const system_t *system = roots->system;
    text_t names = {0};
    for (slong j = 0; system->names && j < system->variables; j++)
        if (zeros[j])
            text_printf(&names, "%s = ", system->names[j]);
    context_explain(roots->context, "exact zeros need a census of the roots with %s0",
                    text_string(&names));
    text_clear(&names);
}

/* The distinct solutions with these coordinates zero, or -1 after an error. */
static slong count_restricted(const roots_t *roots, const bool *zeros)
{
    const system_t *system = roots->system;
    system_t restricted = {.variables = system->variables};
    poly_t g = {0};
    for (const poly_t *f = system->polys; f < system->polys + system->length; f++) {
        for (slong t = 0; t < f->length; t++)
            if (survives(f, t, zeros))
                number_set(poly_push(&g, poly_powers(f, t), f->terms[t].length),
                           &f->terms[t].coefficient);
        if (g.length)
            system_push(&restricted, &g);
    }
    for (slong j = 0; j < system->variables; j++)
        if (zeros[j]) {
            poly_set_variable(&g, j);
            system_push(&restricted, &g);
        }
    explain_zeros(roots, zeros);
    const slong count = count_distinct(&restricted, roots->context);
    system_clear(&restricted);
    return count;
}

static slong doubts(bool *zeros, const root_t *root, slong variables)
{
    slong count = 0;
    for (slong j = 0; j < variables; j++) {
        zeros[j] = (root->flags[j] & IS_ZERO) || acb_contains_zero(root->box + j);
        count += in_doubt(root, j);
    }
    return count;
}

static bool count_zeros(roots_t *roots, slong variables, const census_t *census, bool *zeros)
{
    const slong n = roots->system->variables;
    for (slong j = 0; census->stage == CENSUS_STRATIFIED && j < variables; j++) {
        memset(zeros, 0, n * sizeof *zeros);
        zeros[j] = true;
        flag_if_counted(roots, zeros, census_zeros(census, j));
    }
    for (slong k = 0; k < roots->length; k++) {
        root_t *root = roots->items + k;
        if (doubts(zeros, root, variables) && !root->source &&
            vanishes_by_structure(roots->system, zeros))
            flag_zeros(root, zeros, n);
    }
    for (slong k = 0; census->stage < CENSUS_STRATIFIED && k < roots->length; k++)
        if (doubts(zeros, roots->items + k, variables)) {
            const slong count = count_restricted(roots, zeros);
            if (count < 0)
                return false;
            flag_if_counted(roots, zeros, count);
            if (doubts(zeros, roots->items + k, variables))
                break; /* some box is too wide, and would spoil other counts too */
        }
    return true;
}

typedef struct {
    roots_t *roots;
    bool *chosen;
} refinement_t;

static void refine_chosen(void *data, slong k)
{
    const refinement_t *refinement = data;
    root_t *root = refinement->roots->items + k;
    if (!refinement->chosen || refinement->chosen[k])
        root_refine(root, refinement->roots, 2 * root->precision);
}

bool classify_zeros(roots_t *roots, slong variables, const census_t *census)
{
    bool *zeros = NEW(bool, roots->system->variables), ok = true;
    refinement_t refinement = {roots, NEW(bool, roots->length)};
    for (slong open = 1; ok && open > 0;) {
        ok = count_zeros(roots, variables, census, zeros);
        open = 0;
        for (slong k = 0; k < roots->length; k++)
            open += refinement.chosen[k] = doubts(zeros, roots->items + k, variables) > 0;
        if (ok && open > 0)
            parallel_for(open > 4 ? roots->context->threads : 1, roots->length, refine_chosen,
                         &refinement);
    }
    flint_free(zeros);
    flint_free(refinement.chosen);
    return ok;
}

/* A value of one coordinate, reflected into the upper half plane. */
typedef struct {
    acb_t ball;
    double low, high;
    slong group;
    bool touches; /* its group meets the real axis */
} value_t;

static int by_low_end(const void *left, const void *right)
{
    const value_t *a = left, *b = right;
    return (a->low > b->low) - (a->low < b->low);
}

static slong group_of(value_t *values, slong k)
{
    while (values[k].group != k)
        k = values[k].group = values[values[k].group].group;
    return k;
}

/* Balls that meet form a group. With its mirror image a group holds at least two numbers, or one if
   it meets the real axis. Returns the sum of those minima. */
static slong fewest_values(const roots_t *roots, slong variable)
{
    const slong count = roots->length;
    value_t *values = NEW(value_t, count);
    for (slong k = 0; k < count; k++) {
        acb_init(values[k].ball);
        acb_set(values[k].ball, roots->items[k].box + variable);
        arb_abs(acb_imagref(values[k].ball), acb_imagref(values[k].ball));
        ball_ends(&values[k].low, &values[k].high, acb_realref(values[k].ball));
    }
    qsort(values, count, sizeof *values, by_low_end);
    for (slong k = 0; k < count; k++)
        values[k].group = k;
    for (slong a = 0; a < count; a++)
        for (slong b = a + 1; b < count && values[b].low <= values[a].high; b++)
            if (group_of(values, a) != group_of(values, b) &&
                acb_overlaps(values[a].ball, values[b].ball))
                values[group_of(values, b)].group = group_of(values, a);
    for (slong k = 0; k < count; k++)
        values[group_of(values, k)].touches |= arb_contains_zero(acb_imagref(values[k].ball));
    slong fewest = 0;
    for (slong k = 0; k < count; k++) {
        fewest += values[k].group != k ? 0 : 2 - values[k].touches;
        acb_clear(values[k].ball);
    }
    flint_free(values);
    return fewest;
}

bool classify_real_values(roots_t *roots, slong variable, census_t *census)
{
    if (!census_stratify(census))
        return false;
    poly_t x = {0};
    program_t program;
    poly_set_variable(&x, variable);
    program_init_values(
        &program, NULL,
        &(system_t){.variables = roots->system->variables, .polys = &x, .length = 1});
    const slong count = census_values(census, &program);
    program_clear(&program);
    poly_clear(&x);
    context_explain(roots->context,
                    "exactly real values: bases modulo two more primes give unknown %ld and its "
                    "conjugate %ld values",
                    variable + 1, count);
    for (slong fewest; (fewest = fewest_values(roots, variable)) != count;) {
        if (fewest > count)
            return context_fail(roots->context, CENSUS_CONTRADICTED);
        parallel_for(roots->context->threads, roots->length, refine_chosen,
                     &(refinement_t){roots, NULL});
    }
    for (slong k = 0; k < roots->length; k++)
        if (arb_contains_zero(acb_imagref(roots->items[k].box + variable)))
            roots->items[k].flags[variable] |= IS_REAL;
    return true;
}

/* The isolated roots where a coordinate has this value, or -1 after an error. Of finitely many
   solutions they are those of a system with one more equation, whose basis is the easier. */
static slong count_at_value(const roots_t *roots, slong variable, const fmpq_t value,
                            census_t *census)
{
    const system_t *system = roots->system;
    poly_t gap = {0};
    poly_set_variable(&gap, variable);
    fmpq_neg(poly_push(&gap, NULL, 0)->re, value);
    system_t restricted = {.variables = system->variables};
    for (slong i = 0; i < system->length; i++)
        system_push_copy(&restricted, system->polys + i);
    system_push_copy(&restricted, &gap);
    context_explain(roots->context, "a tie in unknown %ld needs a census of the roots on it",
                    variable + 1);
    program_t program;
    program_init_values(&program, NULL,
                        &(system_t){.variables = system->variables, .polys = &gap, .length = 1});
    const slong count = census->dimension > 0 ? census_vanishing(census, &program, NULL)
                                              : count_distinct(&restricted, roots->context);
    program_clear(&program);
    system_clear(&restricted);
    poly_clear(&gap);
    return count;
}

bool classify_tie(roots_t *roots, slong variable, const fmpq_t tie, census_t *census)
{
    const slong count = count_at_value(roots, variable, tie, census);
    refinement_t refinement = {.roots = roots, .chosen = NEW(bool, roots->length)};
    slong possible = WORD_MAX;
    while (count >= 0 && possible > count) {
        parallel_for(roots->context->threads, roots->length, refine_chosen, &refinement);
        possible = 0;
        for (slong k = 0; k < roots->length; k++) {
            acb_srcptr z = roots->items[k].box + variable;
            refinement.chosen[k] =
                arb_contains_zero(acb_imagref(z)) && arb_contains_fmpq(acb_realref(z), tie);
            possible += refinement.chosen[k] ? root_weight(roots->items + k) : 0;
        }
    }
    for (slong k = 0; k < roots->length; k++)
        if (refinement.chosen[k])
            roots->items[k].flags[variable] |= IS_TIE;
    flint_free(refinement.chosen);
    if (roots->context->error.length > 0)
        return false;
    return possible == count || context_fail(roots->context, CENSUS_CONTRADICTED);
}
