/* Branch and prune: finds every real root in a box by narrowing and bisecting it, on several
   threads.

   The search is depth first, on a fixed number of stacks. In a round, each stack works alone for a
   set amount of estimated time; then their roots are collected, and empty stacks take boxes from
   the others. So nothing depends on which thread has worked on what. */
#include <stdatomic.h>

#include "base/parallel.h"
#include "search/box/search.h"
#include "search/box/prune.h"
#include "search/box/sharpen.h"
#include "simplify/blocks.h"

enum {
    STACKS = 16,
    RECENT_ROOTS = 64, /* a new root is compared with so many; the caller finds other doubles */
    PROGRESS_STEPS = 1000000
};

/* A stack's nanoseconds in a round. They grow with the search, to repay the start of threads. */
static const double LEAST_TURN = 1e5, MOST_TURN = 2e6, TURN_SHARE = 0.004;

/* Where two surfaces touch, ever smaller boxes can be ruled out ever more slowly. So the search is
   stuck after this many nanoseconds without a new root on boxes whose every side is this small a
   share of its range, and of its distance from 0 or else of 1. */
static const double MOST_CREEPING = 5e8, CREEPING_SHARE = 0x1p-20;

/* The share of the context's memory for waiting boxes, and again for roots. */
static const double MEMORY_SHARE = 0.1;

/* Boxes of n intervals each, with the share of the whole search that each stands for. */
typedef struct {
    interval_t *intervals;
    double *shares;
    slong count, interval_capacity, share_capacity;
} pile_t;

typedef struct {
    pile_t waiting;
    pile_t found; /* an enclosure and its region, in turn */
    contractor_history_t history;
    double spent, done, creeping; /* in this round */
    bool is_stuck;                /* at its top box */
    bool is_full;                 /* and that for lack of room to cut it */
} stack_of_boxes_t;

struct box_search {
    context_t *context;
    slong n, most_boxes;
    tape_t written, curved;
    slong *block_of; /* by unknown */
    stack_of_boxes_t stacks[STACKS];
    pruner_t *pruners[STACKS]; /* by thread, made when first needed */
    atomic_int next_stack;
    interval_t *ranges;
    double turn, spent, done, creeping;
    box_root_t *roots;
    slong root_count, root_capacity;
    interval_t *unsettled; /* or NULL */
    bool lacks_memory;     /* that is why */
};

static interval_t *pile_push(pile_t *pile, slong n, double share)
{
    RESERVE(pile->intervals, pile->interval_capacity, (pile->count + 1) * n);
    RESERVE(pile->shares, pile->share_capacity, pile->count + 1);
    pile->shares[pile->count] = share;
    return pile->intervals + pile->count++ * n;
}

static void pile_push_copy(pile_t *pile, slong n, double share, const interval_t *box)
{
    memcpy(pile_push(pile, n, share), box, n * sizeof *box);
}

static void pile_clear(pile_t *pile)
{
    flint_free(pile->intervals);
    flint_free(pile->shares);
}

static slong *number_blocks(const model_t *square)
{
    slong *block_of = NEW(slong, square->graph.unknowns);
    blocks_t blocks;
    blocks_init(&blocks, &square->graph, &square->equations);
    for (slong b = 0; b < blocks.count; b++)
        for (slong k = blocks.start[b]; k < blocks.start[b + 1]; k++)
            block_of[blocks.unknowns[k]] = b;
    blocks_clear(&blocks);
    return block_of;
}

box_search_t *box_search_new(const model_t *square, const system_t *surplus,
                             const interval_t *ranges, context_t *context)
{
    box_search_t *search = NEW(box_search_t, 1);
    search->context = context;
    search->n = square->graph.unknowns;
    search->most_boxes =
        (slong)(MEMORY_SHARE * context->memory / (double)((search->n + 1) * sizeof(interval_t)));
    tape_init(&search->written, square, surplus, TAPE_AS_WRITTEN);
    tape_init(&search->curved, square, surplus, TAPE_WITH_CURVES);
    search->ranges = COPY(interval_t, ranges, search->n);
    search->block_of = number_blocks(square);
    pile_push_copy(&search->stacks[0].waiting, search->n, 1, ranges);
    return search;
}

void box_search_free(box_search_t *search)
{
    if (!search)
        return;
    for (int k = 0; k < STACKS; k++) {
        pile_clear(&search->stacks[k].waiting);
        pile_clear(&search->stacks[k].found);
        if (search->pruners[k])
            pruner_clear(search->pruners[k]);
        flint_free(search->pruners[k]);
    }
    for (slong k = 0; k < search->root_count; k++) {
        flint_free(search->roots[k].enclosure);
        flint_free(search->roots[k].region);
    }
    flint_free(search->roots);
    flint_free(search->block_of);
    flint_free(search->ranges);
    flint_free(search->unsettled);
    tape_clear(&search->written);
    tape_clear(&search->curved);
    flint_free(search);
}

/* Cuts the top box in two. The half nearer to zero comes first: if roots pile up, as those of
   sin(1/x) do, it is mostly there, and the search had better learn that early. */
static void split(pile_t *pile, slong n, slong unknown)
{
    const double share = pile->shares[pile->count - 1] /= 2;
    interval_t *first = pile_push(pile, n, share), *second = first - n;
    memcpy(first, second, n * sizeof *first);
    const double point = cut_point(first[unknown]);
    (point > 0 ? first : second)[unknown].high = point;
    (point > 0 ? second : first)[unknown].low = point;
}

static bool is_tiny(const box_search_t *search, const interval_t *box)
{
    for (slong j = 0; j < search->n; j++)
        if (interval_width(box[j]) > CREEPING_SHARE * fmin(interval_width(search->ranges[j]),
                                                           fmax(interval_mignitude(box[j]), 1)))
            return false;
    return true;
}

static void take_turn(const box_search_t *search, stack_of_boxes_t *stack, pruner_t *pruner)
{
    const slong n = search->n, start = pruner_work(pruner);
    pile_t *waiting = &stack->waiting;
    while (waiting->count > 0 && stack->spent < search->turn && !stack->is_stuck) {
        interval_t *box = waiting->intervals + (waiting->count - 1) * n;
        const prune_outcome verdict = prune_box(pruner, &stack->history, box);
        const bool creeps = verdict == PRUNE_CUT && is_tiny(search, box);
        stack->creeping += creeps ? (double)(pruner_work(pruner) - start) - stack->spent : 0;
        stack->spent = (double)(pruner_work(pruner) - start);
        if (verdict == PRUNE_ROOT) {
            pile_push_copy(&stack->found, n, 0, box);
            pile_push_copy(&stack->found, n, 0, pruner->region);
        }
        stack->is_full = verdict == PRUNE_CUT && waiting->count >= search->most_boxes / STACKS;
        if (verdict == PRUNE_ROOT || verdict == PRUNE_EMPTY)
            stack->done += waiting->shares[--waiting->count];
        else if (verdict == PRUNE_CUT && !stack->is_full &&
                 !(creeps && search->creeping > MOST_CREEPING))
            split(waiting, n, pruner->unknown);
        else
            stack->is_stuck = true;
    }
}

static void run_thread(void *data, slong thread)
{
    box_search_t *search = data;
    if (!search->pruners[thread]) {
        search->pruners[thread] = NEW(pruner_t, 1);
        pruner_init(search->pruners[thread], &search->written, &search->curved, search->block_of);
    }
    for (int k; (k = atomic_fetch_add(&search->next_stack, 1)) < STACKS;)
        take_turn(search, search->stacks + k, search->pruners[thread]);
}

static bool is_listed(const box_search_t *search, const interval_t *enclosure)
{
    for (slong k = FLINT_MAX(search->root_count - RECENT_ROOTS, 0); k < search->root_count; k++) {
        slong j = 0;
        while (j < search->n && interval_is_subset(enclosure[j], search->roots[k].region[j]))
            j++;
        if (j == search->n)
            return true;
    }
    return false;
}

static void give_up(box_search_t *search, const interval_t *box, bool lacks_memory)
{
    if (search->unsettled)
        return;
    search->unsettled = COPY(interval_t, box, search->n);
    search->lacks_memory = lacks_memory;
}

static void collect(box_search_t *search, stack_of_boxes_t *stack, account_t *account)
{
    const slong n = search->n;
    for (slong k = 0; k < stack->found.count; k += 2) {
        const interval_t *enclosure = stack->found.intervals + k * n, *region = enclosure + n;
        if (is_listed(search, enclosure))
            continue;
        if (4 * search->root_count > search->most_boxes)
            give_up(search, region, true);
        RESERVE(search->roots, search->root_capacity, search->root_count + 1);
        search->roots[search->root_count++] = (box_root_t){
            .enclosure = COPY(interval_t, enclosure, n), .region = COPY(interval_t, region, n)};
    }
    if (stack->is_stuck)
        give_up(search, stack->waiting.intervals + (stack->waiting.count - 1) * n, stack->is_full);
    account->spent += stack->spent;
    search->spent += stack->spent;
    search->done += stack->done;
    search->creeping = stack->found.count > 0 ? 0 : search->creeping + stack->creeping;
    stack->found.count = 0;
    stack->spent = stack->done = stack->creeping = 0;
}

/* Gives each empty stack the largest box that another can spare. Returns how many have work. */
static int share_out(box_search_t *search)
{
    const slong n = search->n;
    int busy = 0;
    for (stack_of_boxes_t *idle = search->stacks; idle < search->stacks + STACKS; idle++) {
        stack_of_boxes_t *giver = NULL;
        for (int k = 0; k < STACKS && idle->waiting.count == 0; k++) {
            const pile_t *pile = &search->stacks[k].waiting;
            if (pile->count > 1 && (!giver || pile->shares[0] > giver->waiting.shares[0]))
                giver = search->stacks + k;
        }
        if (giver) {
            pile_t *pile = &giver->waiting;
            pile_push_copy(&idle->waiting, n, pile->shares[0], pile->intervals);
            idle->history = giver->history;
            pile->count--;
            memmove(pile->intervals, pile->intervals + n, pile->count * n * sizeof(interval_t));
            memmove(pile->shares, pile->shares + 1, pile->count * sizeof(double));
        }
        busy += idle->waiting.count > 0;
    }
    return busy;
}

work_status box_search_advance(box_search_t *search, account_t *account)
{
    while (!search->unsettled) {
        const int busy = share_out(search);
        if (busy == 0)
            return WORK_DONE;
        search->turn = fmin(LEAST_TURN + TURN_SHARE * search->spent, MOST_TURN);
        if (!account_affords(account, busy * search->turn))
            return WORK_PAUSED;
        const int threads =
            parallel_worth(FLINT_MIN(search->context->threads, busy), busy * search->turn);
        atomic_store(&search->next_stack, 0);
        parallel_for(threads, threads, run_thread, search);
        for (int k = 0; k < STACKS; k++)
            collect(search, search->stacks + k, account);
        context_progress(search->context, "searching the box",
                         (slong)(search->done * PROGRESS_STEPS), PROGRESS_STEPS);
    }
    return WORK_EXHAUSTED;
}

const box_root_t *box_search_roots(slong *count, const box_search_t *search)
{
    *count = search->root_count;
    return search->roots;
}

bool box_search_sharpen(acb_ptr balls, const box_search_t *search, const program_t *program,
                        slong precision)
{
    return sharpen_root(balls, &search->written, program, precision);
}

const interval_t *box_search_unsettled(const box_search_t *search)
{
    return search->unsettled;
}

bool box_search_lacks_memory(const box_search_t *search)
{
    return search->lacks_memory;
}

const interval_t *box_search_deepest(const box_search_t *search)
{
    const interval_t *deepest = search->ranges;
    double least = INFINITY;
    for (int k = 0; k < STACKS; k++) {
        const pile_t *pile = &search->stacks[k].waiting;
        if (pile->count > 0 && pile->shares[pile->count - 1] < least) {
            least = pile->shares[pile->count - 1];
            deepest = pile->intervals + (pile->count - 1) * search->n;
        }
    }
    return deepest;
}

/* Pushes the parts of a box that lie outside another. It spoils the first. */
static void push_difference(pile_t *pile, slong n, double share, interval_t *box,
                            const interval_t *taken)
{
    for (slong j = 0; j < n; j++)
        if (interval_is_empty(interval_intersect(box[j], taken[j]))) {
            pile_push_copy(pile, n, share, box);
            return;
        }
    for (slong j = 0; j < n; j++) {
        const interval_t whole = box[j];
        box[j] = interval_make(whole.low, taken[j].low);
        if (whole.low < taken[j].low)
            pile_push_copy(pile, n, share /= 2, box);
        box[j] = interval_make(taken[j].high, whole.high);
        if (taken[j].high < whole.high)
            pile_push_copy(pile, n, share /= 2, box);
        box[j] = interval_intersect(whole, taken[j]);
    }
}

void box_search_leave_out(box_search_t *search, const interval_t *box)
{
    for (stack_of_boxes_t *stack = search->stacks; stack < search->stacks + STACKS; stack++) {
        pile_t old = stack->waiting;
        stack->waiting = (pile_t){0};
        for (slong k = 0; k < old.count; k++)
            push_difference(&stack->waiting, search->n, old.shares[k],
                            old.intervals + k * search->n, box);
        pile_clear(&old);
        stack->is_stuck = false;
    }
    flint_free(search->unsettled);
    search->unsettled = NULL;
    search->creeping = 0;
}
