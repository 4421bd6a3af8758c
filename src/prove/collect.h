/* The collector: proves the approximate roots (candidates) that a method offers, and keeps the new
 * ones in the list of proven roots. */
#ifndef PSOLVE_PROVE_COLLECT_H
#define PSOLVE_PROVE_COLLECT_H

#include "prove/rough.h"

typedef struct {
    roots_t *roots;
    slong variables; /* coordinates of a candidate; the model's unknowns are the first */
    bool mirrored;   /* a candidate stands for its conjugate too, though the roots are not paired */
    bool wary; /* other routes wait, so slow proofs are made only if a sample of them succeeds */
    account_t *account; /* or NULL; it is charged for slow proofs as they are made */
    rough_t *rough; /* where singular candidates wait; if not NULL, multiple roots are wanted too */
    /* How many roots are wanted; WORD_MAX if nobody knows. The count has one owner, who is asked.
     */
    slong (*wanted)(const void *owner);
    const void *owner;
} collector_t;

/* Proves what it is offered, and keeps what is new. The model must be square. */
sink_t collector_sink(collector_t *collector);

#endif
