/* The rung that always ends. Modulo each prime the method's candidates are sieved by the equations,
   and where that is not enough by the census, which knows multiplicities and curves. Only the
   strata that floating point has not settled are lifted. */
#include "modular/lift.h"
#include "solve/run.h"

enum { TRIALS = 3 };

typedef struct {
    const run_t *run;
    slong *form; /* small integers that tell the roots apart */
    slong first; /* the first stratum to lift */
    bool plain;  /* finitely many roots, all simple */
    int attempt;
} task_t;

static void choose_form(task_t *task)
{
    const census_t *census = &task->run->census;
    const field_t *field = &census->winner->field;
    random_t *random = &task->run->context->random;
    const slong n = census->system->variables;
    task->form[n - 1] = 1;
    for (slong bound = 2; n > 1; bound += bound / 2) {
        points_t all;
        points_init(&all, n, field->mod);
        strata_union(&all, &census->winner->strata);
        ulong *form = field_reduce_integers(field, task->form, n);
        const bool separates =
            points_reparametrise(&all, form, random) && points_count(&all) == census->distinct;
        flint_free(form);
        points_clear(&all);
        if (separates)
            break;
        for (slong j = 0; j + 1 < n; j++)
            task->form[j] = random_signed(random, bound);
    }
}

static bool sieve(strata_t *strata, const task_t *task, const field_t *field, const ulong *form,
                  random_t *random)
{
    const run_t *run = task->run;
    points_t candidates;
    points_init(&candidates, run->system->variables, field->mod);
    bool ok = run->method->image(&candidates, run->state, task->attempt, field, form, random);
    if (ok)
        points_keep_solutions(&candidates, run->system, field);
    ok = ok && points_reparametrise(&candidates, form, random);
    nmod_poly_struct *weighted = nmod_poly_vec_init(2, field->mod);
    nmod_poly_set(weighted, candidates.f);
    if (ok && !task->plain) {
        strata_t known = {0};
        ok = census_strata_at(&known, &run->census, field, form, random);
        nmod_poly_one(weighted);
        for (slong k = 0; ok && k < known.length; k++) {
            nmod_poly_pow(weighted + 1, known.sets[k].f, known.sets[k].multiplicity);
            nmod_poly_mul(weighted, weighted, weighted + 1);
        }
        strata_clear(&known);
    }
    if (ok)
        strata_split(strata, &candidates, weighted);
    nmod_poly_vec_clear(weighted, 2);
    points_clear(&candidates);
    return ok;
}

static bool image(ulong *residues, const field_t *field, random_t *random, const void *data)
{
    const task_t *task = data;
    const run_t *run = task->run;
    const slong n = run->system->variables;
    ulong *small = field_reduce_integers(field, task->form, n),
          *generic = field_random_vector(field, n, random);
    strata_t strata = {0};
    bool ok = run->method->strata
                  ? run->method->strata(&strata, run->state, field,
                                        task->plain || n == 1 ? small : generic, random)
                  : sieve(&strata, task, field, n == 1 ? small : generic, random);
    for (slong k = task->first; ok && k < strata.length; k++)
        ok = points_reparametrise(strata.sets + k, small, random);
    ok = ok && census_matches(&run->census, &strata);
    for (slong k = task->first; ok && k < strata.length; k++) {
        points_export(residues, strata.sets + k);
        residues += (n + 1) * points_count(strata.sets + k);
    }
    strata_clear(&strata);
    flint_free(small);
    flint_free(generic);
    return ok;
}

/* The first attempt whose candidates include all the roots. */
static bool choose_attempt(task_t *task, slong length)
{
    const run_t *run = task->run;
    ulong *residues = NEW(ulong, length);
    bool found = run->method->strata != NULL;
    for (int trial = 0; !found && trial < TRIALS * run->method->attempts; trial++) {
        const field_t field = field_draw(run->system, &run->context->random);
        task->attempt = trial % run->method->attempts;
        found = image(residues, &field, &run->context->random, task);
    }
    flint_free(residues);
    return found;
}

bool run_exact(run_t *run)
{
    if (!problem_stratify(&run->problem))
        return false;
    const census_t *census = &run->census;
    const strata_t *strata = &census->winner->strata;
    const slong n = run->system->variables;
    task_t task = {run, NEW(slong, n),
                   run->roots.wanted > 0 && run->roots.simple == run->roots.wanted,
                   census->dimension == 0 && census->total == census->distinct};
    if (task.first == 0)
        roots_drop(&run->roots, NULL, NULL);
    slong length = 0;
    for (slong k = task.first; k < strata->length; k++)
        length += (n + 1) * points_count(strata->sets + k);
    context_explain(run->context, "exact univariate representation of %ld roots", length / (n + 1));
    if (run->method->strata)
        context_explain(run->context, "at each prime, the basis is computed again from its trace");
    else if (!task.plain)
        context_explain(run->context, "at each prime, a new Groebner basis tells which candidates "
                                      "are isolated, and their multiplicities");
    choose_form(&task);
    if (run->method->before_strata)
        run->method->before_strata(run->state);
    number_t *numbers =
        choose_attempt(&task, length)
            ? lift_numbers(&(lift_t){length, run->system, image, &task}, run->context)
            : NULL;
    flint_free(task.form);
    if (!numbers)
        return context_fail(run->context, "--method %s did not find all roots modulo any prime; %s",
                            run->method->name,
                            run->method->strata ? "try another --seed" : "use --method groebner");
    for (slong k = task.first, at = 0; k < strata->length; k++) {
        const slong degree = points_count(strata->sets + k);
        roots_add_exact(&run->roots, numbers + at, degree, strata->sets[k].multiplicity);
        at += (n + 1) * degree;
    }
    number_vec_clear(numbers, length);
    return true;
}
