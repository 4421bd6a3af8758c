/* The finder for block-triangular models. Roots of the first blocks wait on a stack, and a batch of
   those that have solved the most blocks is extended next. So the tracker's vector lanes are full,
   and memory grows with the number of blocks and not with the number of roots. */
#include "method/homotopy/tower/tower.h"

#include "method/homotopy/tower/block_solver.h"

enum {
    BATCH_PATHS = 512,           /* enough to fill lanes and threads */
    BATCH_COORDINATES = 1 << 16, /* a megabyte of doubles */
    SAMPLED_PATHS = 64,          /* a block with more is too slow to try while opening */
    DOUBLE_ROUNDS = 2,
    FIRST_PRECISION = 128,
    /* Errors may grow from block to block, but seldom by more bits than this. */
    BITS_PER_BLOCK = 8,
    FIRST_STEPS = 200 /* of one path in the first round */
};

#define PRECISE_ROUND_COST 16.0 /* about what a round in MPC costs, in rounds of doubles */

typedef struct {
    const model_t *model;
    context_t *context;
    blocks_t blocks;
    block_solver_t *solvers;
    slong *levels;
    slong bound;       /* or 0 on overflow */
    double cost;       /* of the first round */
    double roots;      /* that are expected */
    slong deepest;     /* the most blocks that a partial root has had */
    bool fallen_short; /* some block has had fewer roots than its bound */
    int round;
    partial_roots_t stack;
} tower_t;

static effort_t effort_of(int round, bool keep_rough)
{
    return (effort_t){.tracking = {.steps = FIRST_STEPS * (round + 1),
                                   .tolerance = TRACK_TOLERANCE / (round + 1),
                                   .horizon = round == 0 ? 1e8 : 1e14,
                                   .accuracy = 1e-11},
                      .attempts = 3 * (round + 1),
                      .precision =
                          round < DOUBLE_ROUNDS ? 0 : FIRST_PRECISION << (round - DOUBLE_ROUNDS),
                      .keep_rough = keep_rough};
}

static void truncate_stack(tower_t *tower, slong length)
{
    partial_roots_truncate(&tower->stack, length, tower->model->graph.unknowns);
}

static void push_empty_root(tower_t *tower, const effort_t *effort)
{
    const slong n = tower->model->graph.unknowns;
    partial_roots_push(&tower->stack,
                       (partial_root_t){.x = NEW(cplx, n),
                                        .precise = effort->precision ? _acb_vec_init(n) : NULL});
}

/* Replaces the top `count` partial roots by their extensions, and returns the work. */
static double extend_top(tower_t *tower, slong count, const effort_t *effort)
{
    const slong first = tower->stack.length - count, solved = tower->stack.roots[first].solved;
    block_solver_t *solver = tower->solvers + solved;
    partial_roots_t extended = {0};
    const double work = block_solver_extend(&extended, solver, tower->stack.roots + first, count,
                                            effort, tower->context);
    truncate_stack(tower, first);
    tower->deepest = FLINT_MAX(tower->deepest, solved + 1);
    tower->fallen_short |= extended.length < count * solver->block.bound;
    for (slong k = 0; k < extended.length; k++) {
        tower->fallen_short |= extended.roots[k].rough;
        partial_roots_push(&tower->stack, extended.roots[k]);
    }
    flint_free(extended.roots);
    return work;
}

/* Estimates the cost of a round. It extends one root through the blocks while that is quick, to see
   how many roots the blocks really have. */
static void estimate_cost(tower_t *tower)
{
    const effort_t effort = effort_of(0, false);
    push_empty_root(tower, &effort);
    tower->roots = 1;
    for (slong b = 0; b < tower->blocks.count; b++) {
        const block_solver_t *solver = tower->solvers + b;
        const double batch = fmin(tower->roots, BATCH_PATHS);
        tower->cost += block_solver_cost(solver, (slong)batch, 0) * (tower->roots / batch);
        slong roots = solver->block.bound;
        if (solver->block.bezout > SAMPLED_PATHS)
            truncate_stack(tower, 0);
        if (tower->stack.length > 0) {
            extend_top(tower, 1, &effort);
            roots = FLINT_MAX(tower->stack.length, 1);
            truncate_stack(tower, 1);
        }
        tower->roots = fmin(tower->roots * (double)roots, (double)WORD_MAX);
    }
    truncate_stack(tower, 0);
}

/* The product of the bounds, leaving out the blocks that are marked; 0 on overflow. */
static slong product_of_bounds(const tower_t *tower, const bool *left_out)
{
    slong product = 1;
    for (slong b = 0; b < tower->blocks.count; b++) {
        const slong bound = left_out && left_out[b] ? 1 : tower->solvers[b].block.bound;
        if (product > WORD_MAX / bound)
            return 0;
        product *= bound;
    }
    return product;
}

/* Releases a tower whose first `count` blocks are initialised, and none of their solvers. */
static void release(tower_t *tower, slong count)
{
    for (slong b = 0; b < count; b++)
        block_clear(&tower->solvers[b].block);
    blocks_clear(&tower->blocks);
    flint_free(tower->solvers);
    flint_free(tower->levels);
    flint_free(tower);
}

/* A block's generic roots are tracked first, and that pays only over many partial roots. So for
   polynomials with all unknowns but one in a large block, a start system does better. */
static bool is_one_large_block(const tower_t *tower)
{
    const graph_t *graph = &tower->model->graph;
    if (tower->blocks.count != 2 || graph->length > graph->unknowns)
        return false;
    const tower_block_t *first = &tower->solvers[0].block, *second = &tower->solvers[1].block;
    const tower_block_t *large = first->size > second->size ? first : second;
    const tower_block_t *small = large == first ? second : first;
    return small->size == 1 && small->bound <= 2 && large->size > 1 &&
           large->bezout > SAMPLED_PATHS;
}

static void *tower_open(views_t *views, context_t *context)
{
    const model_t *model = views->model;
    tower_t *tower = NEW(tower_t, 1);
    *tower = (tower_t){.model = model, .context = context};
    blocks_init(&tower->blocks, &model->graph, &model->equations);
    /* One unknown with fractions is a tower too: its numerator bounds it, and a view would have an
       unknown for each denominator. */
    const bool one_fraction =
        model->graph.unknowns == 1 && model->equations.length == 1 && model->guards.length > 1;
    if (tower->blocks.count < 2 && !one_fraction) {
        release(tower, 0);
        return NULL;
    }
    tower->levels = block_levels(&model->graph, &tower->blocks);
    tower->solvers = NEW(block_solver_t, tower->blocks.count);
    for (slong b = 0; b < tower->blocks.count; b++)
        if (!block_init(&tower->solvers[b].block, model, &tower->blocks, b, tower->levels,
                        context)) {
            release(tower, b + 1);
            return NULL;
        }
    if (is_one_large_block(tower)) {
        release(tower, tower->blocks.count);
        return NULL;
    }
    for (slong b = 0; b < tower->blocks.count; b++)
        block_solver_init(tower->solvers + b, model);
    tower->bound = product_of_bounds(tower, NULL);
    estimate_cost(tower);
    return tower;
}

static void tower_close(void *state)
{
    tower_t *tower = state;
    truncate_stack(tower, 0);
    flint_free(tower->stack.roots);
    for (slong b = 0; b < tower->blocks.count; b++)
        block_solver_clear(tower->solvers + b);
    release(tower, tower->blocks.count);
}

/* Every block has been tried, and has always had as many roots as its bound. A round that
   has ended has not reached it. */
static bool bound_is_likely(const tower_t *tower)
{
    return tower->bound > 0 && tower->deepest == tower->blocks.count && !tower->fallen_short &&
           tower->round == 0;
}

static outlook_t tower_outlook(void *state, const goal_t *goal)
{
    const tower_t *tower = state;
    return (outlook_t){.cost = tower->cost,
                       .bound = tower->bound,
                       .bound_is_likely = bound_is_likely(tower) && !goal->multiple &&
                                          (goal->total < 0 || goal->total == tower->bound),
                       .round_is_over = tower->round > 0};
}

/* How many roots from the top of the stack go together. */
static slong batch_size(const tower_t *tower)
{
    const partial_root_t *top = tower->stack.roots + tower->stack.length - 1;
    slong most = BATCH_COORDINATES / tower->model->graph.unknowns;
    if (top->solved < tower->blocks.count)
        most = FLINT_MIN(most, BATCH_PATHS) / tower->solvers[top->solved].block.bound;
    slong count = 1;
    while (count < FLINT_MIN(most, tower->stack.length) && (top - count)->solved == top->solved)
        count++;
    return count;
}

/* Offers those of the top `count` roots that are rough, or those that are not. */
static void offer_top(const tower_t *tower, slong count, bool rough, const effort_t *effort,
                      const sink_t *sink)
{
    const slong n = tower->model->graph.unknowns;
    cplx *points = NEW(cplx, count * n);
    acb_ptr precise = effort->precision ? _acb_vec_init(count * n) : NULL;
    slong chosen = 0;
    for (slong k = tower->stack.length - count; k < tower->stack.length; k++) {
        const partial_root_t *root = tower->stack.roots + k;
        if (root->rough != rough)
            continue;
        memcpy(points + chosen * n, root->x, n * sizeof(cplx));
        if (precise)
            _acb_vec_set(precise + chosen * n, root->precise, n);
        chosen++;
    }
    const candidates_t candidates = {.count = chosen,
                                     .points = points,
                                     .precise = precise,
                                     .precision = effort->precision,
                                     .patience = PRECISE_ROUND_COST * (tower->round + 1) *
                                                 tower->cost * (double)chosen / tower->roots,
                                     .singular = rough};
    if (chosen > 0)
        sink->offer(sink->data, &candidates);
    if (precise)
        _acb_vec_clear(precise, count * n);
    flint_free(points);
}

static work_status tower_advance(void *state, const sink_t *sink, const goal_t *goal,
                                 account_t *account)
{
    tower_t *tower = state;
    const effort_t effort = effort_of(tower->round, goal->multiple);
    const bool was_likely = bound_is_likely(tower);
    if (sink->missing(sink->data) == 0)
        return WORK_DONE;
    if (effort.precision > 2 * (FIRST_PRECISION + BITS_PER_BLOCK * tower->blocks.count))
        return WORK_EXHAUSTED;
    if (tower->stack.length == 0)
        push_empty_root(tower, &effort);
    while (tower->stack.length > 0 && bound_is_likely(tower) == was_likely) {
        if (context_is_cancelled(tower->context))
            return WORK_EXHAUSTED;
        const slong count = batch_size(tower);
        const slong solved = tower->stack.roots[tower->stack.length - 1].solved;
        if (solved < tower->blocks.count) {
            if (!account_affords(
                    account, block_solver_cost(tower->solvers + solved, count, effort.precision)))
                return WORK_PAUSED;
            account->spent += extend_top(tower, count, &effort);
            continue;
        }
        offer_top(tower, count, false, &effort, sink);
        offer_top(tower, count, true, &effort, sink);
        truncate_stack(tower, tower->stack.length - count);
        if (sink->missing(sink->data) == 0)
            return WORK_DONE;
    }
    if (tower->stack.length == 0) {
        tower->round++;
        for (slong b = 0; b < tower->blocks.count; b++)
            tower->solvers[b].prepared = false;
    }
    account->needed = account->spent;
    return WORK_PAUSED;
}

const finder_t FINDER_TOWER = {.name = "tower",
                               .open = tower_open,
                               .close = tower_close,
                               .outlook = tower_outlook,
                               .advance = tower_advance};

/* Marks the blocks that the marked nodes depend on. */
static void mark_ancestors(bool *needed, bool *reached, const tower_t *tower)
{
    const model_t *model = tower->model;
    graph_mark_below(reached, &model->graph);
    for (slong b = tower->blocks.count - 1; b >= 0; b--) {
        const tower_block_t *block = &tower->solvers[b].block;
        for (slong k = 0; k < block->size; k++)
            needed[b] |= reached[block->unknowns[k]];
        for (slong k = 0; k < block->size && needed[b]; k++)
            graph_mark(reached, model->equations.polys + block->rows[k]);
        if (needed[b])
            graph_mark_below(reached, &model->graph);
    }
}

/* Copies the guards that depend on the needed blocks alone. */
static void copy_own_guards(model_t *part, const tower_t *tower, const bool *needed)
{
    const model_t *model = tower->model;
    const graph_t *graph = &model->graph;
    bool *foreign = NEW(bool, graph->length);
    for (slong k = 0; k < graph->length; k++)
        foreign[k] = k < graph->unknowns ? !needed[tower->levels[k]]
                                         : expression_names_any(&graph->nodes[k].operand, foreign);
    for (slong i = 0; i < model->guards.length; i++)
        if (!expression_names_any(model->guards.polys + i, foreign))
            system_push_copy(&part->guards, model->guards.polys + i);
    flint_free(foreign);
}

slong tower_ancestors(model_t *part, const void *state, const poly_t *expressions, slong count)
{
    const tower_t *tower = state;
    const model_t *model = tower->model;
    bool *reached = NEW(bool, model->graph.length), *needed = NEW(bool, tower->blocks.count);
    for (slong i = 0; i < count; i++)
        graph_mark(reached, expressions + i);
    mark_ancestors(needed, reached, tower);

    model_init_like(part, &(model_t){.graph = model->graph, .names = model->names});
    model_output_unknowns(part);
    copy_own_guards(part, tower, needed);
    poly_t equation = {0};
    for (slong b = 0; b < tower->blocks.count; b++) {
        const tower_block_t *block = &tower->solvers[b].block;
        for (slong k = 0; k < block->size; k++) {
            if (needed[b])
                poly_set(&equation, model->equations.polys + block->rows[k]);
            else
                poly_set_variable(&equation, block->unknowns[k]);
            system_push(&part->equations, &equation);
        }
    }
    const slong over_each = product_of_bounds(tower, needed);
    flint_free(reached);
    flint_free(needed);
    return over_each;
}
