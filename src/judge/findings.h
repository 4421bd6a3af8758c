/* What every route hands to the judge: enclosed roots, what shows them to be all, and a way to ask
   for exact facts about them.

   Balls can show that a value is not zero, not real or not a tie, but never that it is. Only the
   route that found the roots has the means for that, and it offers them as an oracle. */
#ifndef PSOLVE_JUDGE_FINDINGS_H
#define PSOLVE_JUDGE_FINDINGS_H

#include "prove/roots.h"

/* An oracle either counts, or proves facts about single roots, or does neither. Expressions are on
   the graph of the roots' model. */
typedef struct {
    void *owner;

    /* These count among all isolated roots, and return -1 after an error in the context. */

    /* The roots at which all the expressions vanish. */
    slong (*count_vanishing)(void *owner, const system_t *expressions);
    /* The roots at which each does. False if that would take a census for each. */
    bool (*count_each)(slong *counts, void *owner, const system_t *expressions);
    /* The different numbers among the values of one expression and their conjugates. */
    slong (*count_values)(void *owner, const system_t *expression);

    /* Sets proven[i] if expression i can be shown to vanish at this root, should it be defined. */
    void (*prove_vanishing)(bool *proven, void *owner, const system_t *expressions,
                            const root_t *root);
    /* Without counts, a root in doubt is refined to `first_bits` before a proof is sought, and is
       given up at `last_bits`. */
    slong first_bits, last_bits;
} oracle_t;

typedef enum {
    COMPLETE_BY_COUNT,  /* the roots meet a census or a bound */
    COMPLETE_BY_SEARCH, /* no other real point meets the equations and the conditions */
    COMPLETE_BY_FAMILY, /* they are those that are wanted of a row with the generic number of roots
                         */
    INCOMPLETE /* roots may be missing; all are simple, and in a real model paired or real */
} completeness_kind;

/* A root is a solution if it also meets the conditions of its model. Whatever else the route has
   left open, it has written among those. */
typedef struct {
    roots_t *roots; /* borrowed; their boxes shrink */
    completeness_kind completeness;
    oracle_t oracle;
    const bool *zeros; /* NULL, or by root and unknown of the model: it is known to be zero */
} findings_t;

#endif
