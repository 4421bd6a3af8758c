/* Modulo each prime the method's candidates are sieved by the equations, and where that is not
   enough by the census, which knows multiplicities and curves. Only the classes that floating point
   has not settled are lifted. */
#include "modular/lift.h"
#include "plan/lifting.h"

/* Primes at which each of a method's attempts is tried, before it is given up. */
enum { TRIALS = 3 };
/* Nanoseconds to draw a prime and take the smallest image. */
#define LEAST_IMAGE_COST 3e4
/* A replay of F4 skips the rows that reduce to zero, and all the work on monomials. */
#define REPLAY_SHARE 0.2

struct exact {
    const method_t *method;
    const void *state;
    census_t *census;
    roots_t *roots;
    slong *form; /* small integers that tell the roots apart */
    slong first; /* the first class to lift */
    bool plain;  /* finitely many roots, all simple */
    int attempt;
    lift_t lift;
    lifter_t *lifter; /* NULL if no attempt works */
};

static double cost_of_image(const census_t *census)
{
    return LEAST_IMAGE_COST + REPLAY_SHARE * census->winner->basis.work +
           census_cost_of_classes(census);
}

/* The trace takes a basis of its own. */
double exact_cost_of_start(const census_t *census)
{
    return 2 * (census->winner->basis.work + cost_of_image(census));
}

static void choose_form(exact_t *exact)
{
    const census_t *census = exact->census;
    const field_t *field = &census->winner->field;
    random_t *random = &census->context->random;
    const slong n = census->system->variables;
    exact->form[n - 1] = 1;
    for (slong bound = 2; n > 1; bound += bound / 2) {
        points_t all;
        points_init(&all, n, field->mod);
        classes_union(&all, &census->winner->classes);
        ulong *form = field_reduce_integers(field, exact->form, n);
        const bool separates =
            points_reparametrise(&all, form, random) && points_count(&all) == census->distinct;
        flint_free(form);
        points_clear(&all);
        if (separates)
            break;
        for (slong j = 0; j + 1 < n; j++)
            exact->form[j] = random_signed(random, bound);
    }
}

/* The polynomial whose roots are the form's values at the isolated roots, with their
 * multiplicities. */
static bool weigh_by_census(nmod_poly_t weighted, const census_t *census, const field_t *field,
                            const ulong *form, random_t *random)
{
    classes_t known = {0};
    nmod_poly_t power;
    nmod_poly_init_mod(power, field->mod);
    const bool ok = census_classes_at(&known, census, field, form, random);
    nmod_poly_one(weighted);
    for (slong k = 0; ok && k < known.length; k++) {
        nmod_poly_pow(power, known.sets[k].f, known.sets[k].multiplicity);
        nmod_poly_mul(weighted, weighted, power);
    }
    nmod_poly_clear(power);
    classes_clear(&known);
    return ok;
}

static bool sieve(classes_t *classes, const exact_t *exact, const field_t *field, const ulong *form,
                  random_t *random)
{
    const system_t *system = exact->census->system;
    points_t candidates;
    points_init(&candidates, system->variables, field->mod);
    bool ok = exact->method->image(&candidates, exact->state, exact->attempt, field, form, random);
    if (ok)
        points_keep_solutions(&candidates, system, field);
    ok = ok && points_reparametrise(&candidates, form, random);

    nmod_poly_t weighted;
    nmod_poly_init_mod(weighted, field->mod);
    nmod_poly_set(weighted, candidates.f);
    ok = ok && (exact->plain || weigh_by_census(weighted, exact->census, field, form, random));
    if (ok)
        classes_split(classes, &candidates, weighted);
    nmod_poly_clear(weighted);
    points_clear(&candidates);
    return ok;
}

static bool image(ulong *residues, const field_t *field, random_t *random, const void *data)
{
    const exact_t *exact = data;
    const slong n = exact->census->system->variables;
    ulong *small = field_reduce_integers(field, exact->form, n);
    ulong *generic = field_random_vector(field, n, random);
    classes_t classes = {0};
    bool ok = exact->method->classes
                  ? exact->method->classes(&classes, exact->state, field,
                                           exact->plain || n == 1 ? small : generic, random)
                  : sieve(&classes, exact, field, n == 1 ? small : generic, random);
    for (slong k = exact->first; ok && k < classes.length; k++)
        ok = points_reparametrise(classes.sets + k, small, random);
    ok = ok && census_matches(exact->census, &classes);
    for (slong k = exact->first; ok && k < classes.length; k++) {
        points_export(residues, classes.sets + k);
        residues += (n + 1) * points_count(classes.sets + k);
    }
    classes_clear(&classes);
    flint_free(small);
    flint_free(generic);
    return ok;
}

/* The first attempt whose candidates include all the roots. */
static bool choose_attempt(exact_t *exact)
{
    random_t *random = &exact->census->context->random;
    ulong *residues = NEW(ulong, exact->lift.length);
    bool found = exact->method->classes != NULL;
    for (int trial = 0; !found && trial < TRIALS * exact->method->attempts; trial++) {
        const field_t field = field_draw(exact->census->system, random);
        exact->attempt = trial % exact->method->attempts;
        found = image(residues, &field, random, exact);
    }
    flint_free(residues);
    return found;
}

static void explain_start(const exact_t *exact, slong count)
{
    const context_t *context = exact->census->context;
    context_explain(context, "exact univariate representation of %ld roots", count);
    if (exact->method->classes)
        context_explain(context, "at each prime, the basis is computed again from its trace");
    else if (!exact->plain)
        context_explain(context, "at each prime, a new Groebner basis tells which candidates are "
                                 "isolated, and their multiplicities");
}

exact_t *exact_new(const method_t *method, void *state, census_t *census, roots_t *roots)
{
    const classes_t *classes = &census->winner->classes;
    const slong n = census->system->variables;
    const bool has_simple = roots->simple > 0 && roots->simple == census_simple(census);
    exact_t *exact = NEW(exact_t, 1);
    *exact = (exact_t){.method = method,
                       .state = state,
                       .census = census,
                       .roots = roots,
                       .form = NEW(slong, n),
                       .first = has_simple ? 1 : 0,
                       .plain = census->dimension == 0 && census->total == census->distinct};
    slong count = 0;
    for (slong k = exact->first; k < classes->length; k++)
        count += points_count(classes->sets + k);
    exact->lift = (lift_t){.length = (n + 1) * count,
                           .system = census->system,
                           .image = image,
                           .data = exact,
                           .cost = cost_of_image(census)};
    explain_start(exact, count);
    choose_form(exact);
    if (method->before_classes)
        method->before_classes(state);
    if (choose_attempt(exact))
        exact->lifter = lifter_new(&exact->lift, census->context);
    return exact;
}

void exact_free(exact_t *exact)
{
    if (exact->lifter)
        lifter_free(exact->lifter);
    flint_free(exact->form);
    flint_free(exact);
}

static bool is_replaced(const root_t *root, void *data)
{
    const exact_t *exact = data;
    return exact->first == 0 || root->kind != ROOT_SIMPLE;
}

work_status exact_advance(exact_t *exact, account_t *account)
{
    const work_status status =
        exact->lifter ? lifter_advance(exact->lifter, account) : WORK_EXHAUSTED;
    if (status == WORK_PAUSED)
        return status;
    if (status != WORK_DONE) {
        context_fail(exact->census->context,
                     SETTING("method") " %s did not find all roots modulo any prime; %s",
                     exact->method->name,
                     exact->method->classes ? "try another " SETTING("seed")
                                            : "use " SETTING("method") " groebner");
        return WORK_FAILED;
    }
    const classes_t *classes = &exact->census->winner->classes;
    const slong n = exact->census->system->variables;
    number_t *numbers = lifter_take(exact->lifter);
    roots_drop(exact->roots, is_replaced, exact);
    for (slong k = exact->first, at = 0; k < classes->length; k++) {
        const slong degree = points_count(classes->sets + k);
        roots_add_exact(exact->roots, numbers + at, n, degree, classes->sets[k].multiplicity);
        at += (n + 1) * degree;
    }
    number_vec_clear(numbers, exact->lift.length);
    return context_may_continue(exact->roots->context) ? WORK_DONE : WORK_FAILED;
}
