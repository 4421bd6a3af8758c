/* From candidates to proven roots. */
#ifndef PSOLVE_PROVE_COLLECT_H
#define PSOLVE_PROVE_COLLECT_H

#include "numeric/candidates.h"
#include "prove/roots.h"

typedef struct {
    roots_t *roots;
    slong variables; /* coordinates of a candidate; the model's unknowns are the first */
    bool mirrored;   /* a candidate stands for its conjugate too, though the roots are not paired */
    /* The highest multiplicity that a root has. Above 1, singular candidates are tried, and
       multiple roots count towards those wanted. */
    slong highest;
    /* How many roots are wanted; WORD_MAX if nobody knows. The count has one owner, who is asked.
     */
    slong (*wanted)(const void *owner);
    const void *owner;
} collector_t;

/* Proves what it is offered, and keeps what is new. The model must be square. */
sink_t collector_sink(collector_t *collector);

/* For the files of the collector. */
slong collector_missing(const collector_t *collector);
void collect_clusters(const collector_t *collector, const candidates_t *candidates);

/* Sets a box of no width at a candidate. */
void candidate_get_box(acb_ptr box, const collector_t *collector, const candidates_t *candidates,
                       slong k);

/* Whether no guard vanishes anywhere in a box. */
bool guards_hold(const roots_t *roots, acb_srcptr box, slong precision);

#endif
