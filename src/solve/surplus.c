/* The simple roots of a system with surplus equations are among those of the system squared up. All
   of those are found, and then roots are excluded by the equations until the census's count is
   left. */
#include "solve/run.h"

typedef struct {
    program_t program;
    acb_ptr values;
} judge_t;

static bool is_excluded(const root_t *root, void *data)
{
    const judge_t *judge = data;
    program_evaluate_acb(judge->values, NULL, &judge->program, root->box, root->precision + 32);
    for (slong i = 0; i < judge->program.equations; i++)
        if (!acb_contains_zero(judge->values + i))
            return true;
    return false;
}

bool run_surplus(run_t *run, system_t *square)
{
    context_t *context = run->context;
    system_square(square, run->system, &context->random);
    roots_clear(&run->roots);
    roots_init(&run->roots, square, context);
    context_explain(context, "the system is squared up, and that needs a census of its own");
    census_t census;
    census_init(&census, square, context);
    const problem_t problem = {square, &census, context, &run->roots.wanted};
    const sink_t sink = roots_sink(&run->roots);
    /* A root could be simple, yet multiple once squared up; it would then be missed unnoticed. */
    bool ok = problem_stratify(&problem) && census.total == census.distinct;
    void *state = run->method->prepare(&problem);
    for (int effort = 0; ok && sink.missing(sink.data) > 0; effort++)
        ok = run->method->approximate(state, &sink, effort);
    run->method->clear(state);
    census_clear(&census);

    judge_t judge = {.values = _acb_vec_init(run->system->length)};
    program_init_values(&judge.program, NULL, run->system);
    for (roots_drop(&run->roots, is_excluded, &judge); ok && run->roots.simple > run->census.total;
         roots_drop(&run->roots, is_excluded, &judge))
        for (root_t *root = run->roots.items; root < run->roots.items + run->roots.length; root++)
            root_refine(root, &run->roots, 2 * root->precision);
    if (!ok)
        roots_drop(&run->roots, NULL, NULL);
    _acb_vec_clear(judge.values, run->system->length);
    program_clear(&judge.program);
    return context->error.length == 0;
}
