/* What is done with one box: the strategy. */
#ifndef PSOLVE_SEARCH_BOX_PRUNE_H
#define PSOLVE_SEARCH_BOX_PRUNE_H

#include "search/box/cut.h"
#include "search/box/gauss.h"
#include "search/box/krawczyk.h"
#include "search/box/relax.h"
#include "search/box/shave.h"

typedef enum { TOOL_GAUSS, TOOL_RELAX, TOOL_NEWTON, TOOL_SHAVE, TOOLS } tool_t;

/* What each tool has lately cost and gained. All zeros is none yet. */
typedef struct {
    double cost[TOOLS], gain[TOOLS];
    double credit[TOOLS]; /* time that a tool may spend though it does not pay */
    double elapsed;       /* in all tools, ever */
} experience_t;

typedef enum {
    VERDICT_EMPTY,    /* the box has no solution */
    VERDICT_ROOT,     /* only the one root in `region`, which the box now encloses, can be one */
    VERDICT_CUT,      /* it may have shrunk, and is to be cut at `unknown` */
    VERDICT_UNSETTLED /* cuts would not help */
} verdict_t;

/* The room that one thread needs. It remembers nothing from box to box, and must not be moved. */
typedef struct {
    propagator_t written, curved;
    jacobian_t jacobian;
    gauss_t gauss;
    krawczyk_t krawczyk;
    relaxation_t relaxation;
    shaver_t shaver;
    ranking_t ranking;
    interval_t *state, *written_state;
    interval_t *before, *earlier; /* boxes, against which gains are measured */
    interval_t *region;
    const slong *block_of;
    slong unknown;
} pruner_t;

/* The tapes are of one model, in the two styles. `block_of` is as in ranking_choose. All are
 * borrowed. */
void pruner_init(pruner_t *pruner, const tape_t *written, const tape_t *curved,
                 const slong *block_of);
void pruner_clear(pruner_t *pruner);

/* Nanoseconds so far. */
slong pruner_work(const pruner_t *pruner);

verdict_t prune(pruner_t *pruner, experience_t *experience, interval_t *box);

#endif
