/* A finder is one way to look for the roots of a square model. The plan gives time to several, and
   owns the count that tells them when to stop. */
#ifndef PSOLVE_METHOD_FINDER_H
#define PSOLVE_METHOD_FINDER_H

#include "base/account.h"
#include "view/view.h"
#include "numeric/candidates.h"

/* What the census has said so far. It may learn more between two calls. */
typedef struct {
    slong total;     /* isolated roots with multiplicity; -1 if they have not been counted */
    bool multiple;   /* some are known to be multiple, so singular points are worth offering */
    bool all_simple; /* that is known */
    bool partial;    /* evidence that the roots are all is of use, short of a count */
    slong simple;    /* the simple roots that all finders have proven */
    /* Or NULL. Returns those that are proven now, one of each conjugate pair, to be freed. */
    cplx *(*list_roots)(slong *count, const void *owner);
    const void *owner;
} goal_t;

/* What a finder expects of its first round: the work after which it mostly has all simple roots. */
typedef struct {
    double cost;
    double left; /* or 0. What remains of that, once it is sure; sunk work then counts no more. */
    /* Or 0. So many simple roots leave room for no other solution, not even a curve. */
    slong bound;
    bool bound_is_likely; /* to be reached */
    bool round_is_over;
    bool trace_agrees; /* and no new root turns up; only tested for a partial goal */
} outlook_t;

typedef struct {
    const char *name; /* for --explain */
    bool needs_count; /* it never has a bound, so it waits for the census, or a partial goal */

    /* Returns its state, or NULL if it does not apply to the model. It is quick, and leaves no
       error in the context. All its later work uses this context, and no view but those that it
       gets here: it may run beside the census. */
    void *(*open)(views_t *views, context_t *context);
    void (*close)(void *state);

    /* Quick, and asked before each slice. */
    outlook_t (*outlook)(void *state, const goal_t *goal);

    /* Offers points, with a coordinate for each unknown of the model, until the sink misses none;
       that is WORK_DONE. It also pauses when a round ends or its outlook changes much. Each later
       round tries harder than the last. */
    work_status (*advance)(void *state, const sink_t *sink, const goal_t *goal, account_t *account);
} finder_t;

#endif
