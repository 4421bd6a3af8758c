/* Lifts the roots that a method finds modulo primes to an exact univariate representation.

   Modulo each prime the method's candidates are sieved by the equations, and where that is not
   enough by the census, which knows multiplicities and curves. Simple roots that floating point
   has found are not lifted. */
#include "modular/lift.h"
#include "plan/lifting.h"

/* Primes at which each of a method's attempts is tried, before it is given up. */
enum { TRIALS = 3 };
/* Nanoseconds to draw a prime and take the smallest image. */
#define LEAST_IMAGE_COST 3e4
/* A replay of F4 skips the rows that reduce to zero, and all the work on monomials. */
#define REPLAY_SHARE 0.2

struct lifting {
    const method_t *method;
    const void *state;
    census_t *census;
    roots_t *roots;
    slong *form; /* small integers that tell the roots apart */
    slong first; /* of the sets of roots by multiplicity, the first to lift */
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
double lifting_cost_of_start(const census_t *census)
{
    return 2 * (census->winner->basis.work + cost_of_image(census));
}

static void choose_form(lifting_t *lifting)
{
    const census_t *census = lifting->census;
    const field_t *field = &census->winner->field;
    random_t *random = &census->context->random;
    const slong n = census->system->variables;
    lifting->form[n - 1] = 1;
    for (slong bound = 2; n > 1 && !context_is_cancelled(census->context); bound += bound / 2) {
        points_t all;
        points_init(&all, n, field->mod);
        classes_union(&all, &census->winner->classes);
        ulong *form = field_reduce_integers(field, lifting->form, n);
        const bool separates =
            points_reparametrise(&all, form, random) && points_count(&all) == census->distinct;
        flint_free(form);
        points_clear(&all);
        if (separates)
            break;
        for (slong j = 0; j + 1 < n; j++)
            lifting->form[j] = random_signed(random, bound);
    }
}

/* The polynomial whose roots are the form's values at the isolated roots, with their
   multiplicities. */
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

static bool sieve(classes_t *classes, const lifting_t *lifting, const field_t *field,
                  const ulong *form, random_t *random)
{
    const system_t *system = lifting->census->system;
    points_t candidates;
    points_init(&candidates, system->variables, field->mod);
    bool ok =
        lifting->method->image(&candidates, lifting->state, lifting->attempt, field, form, random);
    if (ok)
        points_keep_solutions(&candidates, system, field);
    ok = ok && points_reparametrise(&candidates, form, random);

    nmod_poly_t weighted;
    nmod_poly_init_mod(weighted, field->mod);
    nmod_poly_set(weighted, candidates.f);
    ok = ok && (lifting->plain || weigh_by_census(weighted, lifting->census, field, form, random));
    if (ok)
        classes_split(classes, &candidates, weighted);
    nmod_poly_clear(weighted);
    points_clear(&candidates);
    return ok;
}

static bool image(ulong *residues, const field_t *field, random_t *random, const void *data)
{
    const lifting_t *lifting = data;
    const slong n = lifting->census->system->variables;
    ulong *small = field_reduce_integers(field, lifting->form, n);
    ulong *generic = field_random_vector(field, n, random);
    classes_t classes = {0};
    bool ok = lifting->method->classes
                  ? lifting->method->classes(&classes, lifting->state, field,
                                             lifting->plain || n == 1 ? small : generic, random)
                  : sieve(&classes, lifting, field, n == 1 ? small : generic, random);
    for (slong k = lifting->first; ok && k < classes.length; k++)
        ok = points_reparametrise(classes.sets + k, small, random);
    ok = ok && census_matches(lifting->census, &classes);
    for (slong k = lifting->first; ok && k < classes.length; k++) {
        points_export(residues, classes.sets + k);
        residues += (n + 1) * points_count(classes.sets + k);
    }
    classes_clear(&classes);
    flint_free(small);
    flint_free(generic);
    return ok;
}

/* The first attempt whose candidates include all the roots. */
static bool choose_attempt(lifting_t *lifting)
{
    random_t *random = &lifting->census->context->random;
    ulong *residues = NEW(ulong, lifting->lift.length);
    bool found = lifting->method->classes != NULL;
    for (int trial = 0; !found && trial < TRIALS * lifting->method->attempts; trial++) {
        if (context_is_cancelled(lifting->census->context))
            break;
        const field_t field = field_draw(lifting->census->system, random);
        lifting->attempt = trial % lifting->method->attempts;
        found = image(residues, &field, random, lifting);
    }
    flint_free(residues);
    return found;
}

static void explain_start(const lifting_t *lifting, slong count)
{
    const context_t *context = lifting->census->context;
    context_explain(context, "exact univariate representation of %ld roots", count);
    if (lifting->method->classes)
        context_explain(context, "at each prime, the basis is computed again from its trace");
    else if (!lifting->plain)
        context_explain(context, "at each prime, a new Groebner basis tells which candidates are "
                                 "isolated, and their multiplicities");
}

lifting_t *lifting_new(const method_t *method, void *state, census_t *census, roots_t *roots)
{
    const classes_t *classes = &census->winner->classes;
    const slong n = census->system->variables;
    const bool has_simple = roots->simple > 0 && roots->simple == census_simple(census);
    lifting_t *lifting = NEW(lifting_t, 1);
    *lifting = (lifting_t){.method = method,
                           .state = state,
                           .census = census,
                           .roots = roots,
                           .form = NEW(slong, n),
                           .first = has_simple ? 1 : 0,
                           .plain = census->dimension == 0 && census->total == census->distinct};
    slong count = 0;
    for (slong k = lifting->first; k < classes->length; k++)
        count += points_count(classes->sets + k);
    lifting->lift = (lift_t){.length = (n + 1) * count,
                             .system = census->system,
                             .image = image,
                             .data = lifting,
                             .cost = cost_of_image(census)};
    explain_start(lifting, count);
    choose_form(lifting);
    if (method->before_classes)
        method->before_classes(state);
    if (choose_attempt(lifting))
        lifting->lifter = lifter_new(&lifting->lift, census->context);
    return lifting;
}

void lifting_free(lifting_t *lifting)
{
    if (lifting->lifter)
        lifter_free(lifting->lifter);
    flint_free(lifting->form);
    flint_free(lifting);
}

static bool is_replaced(const root_t *root, void *data)
{
    const lifting_t *lifting = data;
    return lifting->first == 0 || root->kind != ROOT_SIMPLE;
}

work_status lifting_advance(lifting_t *lifting, account_t *account)
{
    const work_status status =
        lifting->lifter ? lifter_advance(lifting->lifter, account) : WORK_EXHAUSTED;
    if (status == WORK_PAUSED)
        return status;
    if (!context_may_continue(lifting->census->context))
        return WORK_FAILED;
    if (status != WORK_DONE) {
        context_fail(lifting->census->context,
                     SETTING("method") " %s did not find all roots modulo any prime; %s",
                     lifting->method->name,
                     lifting->method->classes ? "try another " SETTING("seed")
                                              : "use " SETTING("method") " groebner");
        return WORK_FAILED;
    }
    const classes_t *classes = &lifting->census->winner->classes;
    const slong n = lifting->census->system->variables;
    number_t *numbers = lifter_take(lifting->lifter);
    roots_drop(lifting->roots, is_replaced, lifting);
    for (slong k = lifting->first, at = 0; k < classes->length; k++) {
        const slong degree = points_count(classes->sets + k);
        roots_add_exact(lifting->roots, numbers + at, n, degree, classes->sets[k].multiplicity);
        at += (n + 1) * degree;
    }
    number_vec_clear(numbers, lifting->lift.length);
    return context_may_continue(lifting->roots->context) ? WORK_DONE : WORK_FAILED;
}
