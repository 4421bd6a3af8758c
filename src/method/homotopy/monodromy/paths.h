/* The state of the monodromy finder, and the routines that track its paths and record their
   ends. */
#ifndef PSOLVE_METHOD_HOMOTOPY_MONODROMY_PATHS_H
#define PSOLVE_METHOD_HOMOTOPY_MONODROMY_PATHS_H

#include "method/finder.h"
#include "method/homotopy/monodromy/fibre_graph.h"
#include "numeric/track.h"
#include "base/schedule.h"

enum {
    GENERIC_FIBRE = TARGET_FIBRE + 1, /* the general member that all rounds keep */
    OPENING_EDGES = 4,    /* from there to the target; with 2, twice the time is needed */
    MONODROMY_BATCH = 512 /* paths between two looks at the clock and the sink */
};

/* How hard a round tries. */
typedef struct {
    int steps; /* these three are the tracker's options */
    double tolerance, horizon;
    double octaves; /* the doublings over which seeds and far members range */
    slong patience; /* it is over when so many paths for each root have found nothing */
} monodromy_effort_t;

/* A move is a way to look for more roots. A round opens with edges from the generic fibre to the
   target, and then the other moves take turns. */
typedef enum {
    MOVE_OPENING,
    MOVE_SEEDS,
    MOVE_NEAR_LOOP, /* through a member with other coefficients or movable sides */
    /* And with large right-hand sides, whose roots lie near the poles. On its way there a loop
       passes branch points of every scale. */
    MOVE_FAR_LOOP,
    MOVE_KINDS
} move_kind;

typedef struct {
    cplx *points;
    slong count, capacity;
} end_list_t;

typedef struct {
    const model_t *model;
    context_t *context;
    random_t random;
    double step_cost;
    bool real, fractional;
    bool started; /* the family and the graph exist */
    variations_t family;
    fibre_graph_t graph;
    end_list_t regular, singular; /* ends that wait to be offered, in the model's unknowns */

    const monodromy_effort_t *effort; /* of this round */
    int round;
    move_kind move;
    task_t moves[MOVE_KINDS]; /* their accounts are for this round */
    slong seeds;              /* still to be tracked in this move */

    double spent;
    slong paths, seeds_tracked, seeds_arrived; /* `paths` counts those of every kind */
    slong proven, included; /* roots proven; how many were when the graph last got them */
    slong known, last_find; /* proven and generic roots; `paths` when their number last grew */

    slong sent_to_target, reached_target; /* paths along edges */
    bool local;                           /* this round stays near the target */
    bool *movable;                        /* by equation */
    slong sampled;     /* the roots of the target that `movable` was judged from */
    slong before_move; /* roots of the target and generic fibres when the last loop was added */
    slong tested;      /* those roots at the last trace test */
    slong idle_seeds;  /* that have arrived since a seed last found a root */
    slong idle_edges;  /* edges from the complete generic fibre since one last found a root */
    bool generic_is_whole, trace_agrees;
} monodromy_t;

track_options_t monodromy_track_options(const monodromy_t *state);

/* Adds all proven roots to the target's fibre. Other finders have roots too, and the proof sharpens
   ends that were too inaccurate to be filed. */
void monodromy_include_proven(monodromy_t *state, const goal_t *goal);

/* These track `count` paths, along an edge or from seeds, and return the cost in nanoseconds. Ends
   at the target wait in the state until they are offered. */
double monodromy_cross(monodromy_t *state, const crossing_t *crossing, slong count);
double monodromy_track_seeds(monodromy_t *state, slong fibre, slong count);

#endif
