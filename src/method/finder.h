/* The interface of a finder: one numerical way to look for the roots of a square model, such as
   path tracking or monodromy. The plan shares time among several finders, proves the points that
   they offer, and owns the count of roots that tells them when to stop. */
#ifndef PSOLVE_METHOD_FINDER_H
#define PSOLVE_METHOD_FINDER_H

#include "base/account.h"
#include "view/view.h"
#include "numeric/candidates.h"

/* What is known about the roots that are sought. It may grow between two calls of a finder. */
typedef struct {
    slong total;     /* isolated roots with multiplicity; -1 if they have not been counted */
    bool multiple;   /* some are known to be multiple, so singular points are worth offering */
    bool all_simple; /* every root is known to be simple */
    bool partial;    /* numerical evidence of completeness is wanted too */
    slong simple;    /* the simple roots that all finders have proven */
    /* Or NULL. Returns those that are proven now, one of each conjugate pair, to be freed. */
    cplx *(*list_roots)(slong *count, const void *owner);
    const void *owner;
} goal_t;

/* What a finder expects of its first round: the work after which it mostly has all simple roots. */
typedef struct {
    double cost;
    double left; /* or 0. The rest of that cost, once the finder is sure of it. */
    /* Or 0. A root bound: once so many simple roots are proven, there is no other solution, not
       even a curve. */
    slong bound;
    bool bound_is_likely; /* to be reached */
    bool round_is_over;
    bool trace_agrees; /* the trace test has passed; it is run only for a partial goal */
} outlook_t;

typedef struct {
    const char *name; /* in explanations */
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
