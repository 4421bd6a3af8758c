/* The two tasks of a plan for a method that builds matrices: eigenvectors at rising precisions, and
   exact lifting from primes, which always ends. A named method tries all precisions first. If none
   is named, the method is groebner, since the resultant methods build larger matrices than F4 does
   for the same eigenproblem. */
#include "method/cost.h"
#include "plan/lifting.h"
#include "plan/transfer.h"

/* Each rung has twice the bits of the last, and the whole climb then costs so much more. */
#define RUNG_GROWTH 4.0
/* Roots that doubles lose are mostly enormous, and they spoil the multiplication matrix too. So
   once a round has fallen short, the ladder is charged more, unless there are so few roots that it
   is quick even so. */
#define TROUBLE 12.0
enum { FEW_ROOTS_FOR_A_MATRIX = 32 };
/* Lifting cannot say how many primes it will need, so it expects a multiple of what it has; a
   larger one while the ladder has yet to try its second rung. */
#define LIFTING_CAUTION 2.0
#define LIFTING_CAUTION_BESIDE_LADDER 16.0

typedef struct {
    plan_t *plan;
    const method_t *method;
    problem_t problem;
    void *state;    /* the method's, once it is prepared */
    int effort;     /* the next rung */
    bool has_rungs; /* as far as is known */
    bool explained;
    lifting_t *lifting;
    roots_t stand_ins; /* what lifting finds, if the model has constants */
} algebra_task_t;

static bool prepare(algebra_task_t *algebra, census_t *census)
{
    plan_t *plan = algebra->plan;
    algebra->problem =
        (problem_t){.system = census->system, .census = census, .context = plan->context};
    algebra->state = algebra->method->prepare(&algebra->problem);
    return algebra->state || plan_refuse(plan);
}

/* A back end that sieves its candidates by the census needs the classes in any case. */
static bool get_ready(algebra_task_t *algebra)
{
    plan_t *plan = algebra->plan;
    const method_t *method = algebra->method;
    if (!algebra->state && !prepare(algebra, plan->census))
        return false;
    const bool explains = plan->options.method && plan->context->explain && !algebra->explained;
    if ((method->image || explains) && !census_classify(plan->census))
        return false;
    if (explains && method->explain)
        method->explain(algebra->state);
    algebra->explained = true;
    return true;
}

static slong simple_roots_wanted(const void *plan)
{
    return census_simple(((const plan_t *)plan)->census);
}

/* One root is rational, and lifting it is quicker than an eigenproblem. But Aberth's iteration
   takes a huge number as it is, where lifting would need a prime for every few digits. It goes on
   until it has all roots, though, which with the stand-ins of constants may be never. */
static bool can_climb(const algebra_task_t *algebra)
{
    const plan_t *plan = algebra->plan;
    const census_t *census = plan->census;
    return algebra->has_rungs && plan->roots->simple < census_simple(census) &&
           (census->system->variables == 1 ? !plan->has_constants : census->total > 1);
}

static double expect_rung(task_t *task)
{
    plan_t *plan = task->owner;
    const algebra_task_t *algebra = task->state;
    if (!plan->census || !can_climb(algebra))
        return INFINITY;
    const double cost =
        fmax(cost_of_eigenvectors(plan->census), (RUNG_GROWTH - 1) * task->account.spent);
    const bool troubled = plan->fell_short && plan->census->total > FEW_ROOTS_FOR_A_MATRIX;
    task->account.needed = task->account.spent + cost;
    return task->account.needed * (troubled ? TROUBLE : 1);
}

static work_status climb(task_t *task)
{
    plan_t *plan = task->owner;
    algebra_task_t *algebra = task->state;
    if (!get_ready(algebra) || (algebra->effort > 0 && !census_classify(plan->census)))
        return WORK_FAILED;
    if (!can_climb(algebra))
        return WORK_EXHAUSTED;
    const system_t *system = plan->census->system;
    collector_t collector = {.roots = plan->roots,
                             .variables = system->variables,
                             .mirrored = !plan->roots->real && system_is_real(system),
                             .wary = !plan->options.method && system->variables > 1,
                             .account = &task->account,
                             .wanted = simple_roots_wanted,
                             .owner = plan};
    const sink_t sink = collector_sink(&collector);
    task->account.spent = task->account.needed;
    algebra->has_rungs = algebra->method->approximate(algebra->state, &sink, algebra->effort++);
    plan->fell_short = true;
    if (plan->context->error.length > 0)
        return WORK_FAILED;
    return algebra->has_rungs ? WORK_PAUSED : WORK_EXHAUSTED;
}

static double expect_lifting(task_t *task)
{
    plan_t *plan = task->owner;
    const algebra_task_t *algebra = task->state;
    if (!plan->census)
        return INFINITY;
    if (!algebra->lifting)
        task->account.needed = lifting_cost_of_start(plan->census);
    if (!can_climb(algebra))
        return LIFTING_CAUTION * task->account.needed;
    if (plan->options.method || algebra->effort == 0)
        return INFINITY;
    return (algebra->effort == 1 ? LIFTING_CAUTION_BESIDE_LADDER : LIFTING_CAUTION) *
           task->account.needed;
}

static work_status lift(task_t *task)
{
    plan_t *plan = task->owner;
    algebra_task_t *algebra = task->state;
    if (!algebra->lifting) {
        if (!get_ready(algebra) || !census_classify(plan->census))
            return WORK_FAILED;
        algebra->lifting = lifting_new(algebra->method, algebra->state, plan->census,
                                       plan->has_constants ? &algebra->stand_ins : plan->roots);
        task->account.spent = task->account.needed;
    }
    const work_status status = lifting_advance(algebra->lifting, &task->account);
    if (status != WORK_DONE)
        return status;
    if (plan->has_constants) {
        transfer_roots(plan, &algebra->stand_ins);
    } else if (!roots_confirm_exact(plan->roots)) {
        context_fail(plan->context, "a root that was lifted from primes fails the equations; try "
                                    "another " SETTING("seed"));
        return WORK_FAILED;
    }
    return WORK_DONE;
}

static void clear(void *state)
{
    algebra_task_t *algebra = state;
    if (algebra->lifting)
        lifting_free(algebra->lifting);
    roots_clear(&algebra->stand_ins);
    if (algebra->state)
        algebra->method->clear(algebra->state);
    flint_free(algebra);
}

static const task_type_t LADDER = {.expect = expect_rung, .advance = climb, .clear = clear};
static const task_type_t LIFTING = {.expect = expect_lifting, .advance = lift};

/* A back end that has only one view is prepared before the census, so that it refuses at once. */
bool plan_add_algebra(plan_t *plan)
{
    const method_t *method = plan->options.method ? plan->options.method : &METHOD_GROEBNER;
    algebra_task_t *algebra = NEW(algebra_task_t, 1);
    *algebra = (algebra_task_t){
        .plan = plan, .method = method, .has_rungs = method->approximate && plan_is_square(plan)};
    roots_init(&algebra->stand_ins, plan->model, plan->options.real, plan->context);
    schedule_add(
        &plan->schedule,
        (task_t){.type = &LADDER, .name = "eigenvectors", .label = method, .state = algebra});
    if (!plan->options.no_lifting && (plan_is_square(plan) || !plan->has_constants))
        schedule_add(
            &plan->schedule,
            (task_t){.type = &LIFTING, .name = "lifting", .label = method, .state = algebra});
    return method->takes_any_view || prepare(algebra, plan_first_census(plan));
}
