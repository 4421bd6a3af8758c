/* The outputs of a model at each of its roots, and exact facts about them that no precision
   reveals: that one is zero, or real, or a tie. Each follows from counting: once no more roots
   could have the property than do have it, all of them do. */
#ifndef PSOLVE_JUDGE_READING_H
#define PSOLVE_JUDGE_READING_H

#include "prove/roots.h"

/* Whoever counted the roots answers further questions about the isolated ones. Expressions are on
   the model's graph. A count is -1 after an error in the context. */
typedef struct {
    /* The roots at which all the expressions vanish. */
    slong (*vanishing)(void *owner, const system_t *expressions);
    /* The roots at which each does. False if that would take a census for each. */
    bool (*each_vanishing)(slong *counts, void *owner, const system_t *expressions);
    /* The different numbers among the values of one expression and their conjugates. */
    slong (*values)(void *owner, const system_t *expression);
    /* Set instead of those three if the list of roots may be incomplete: whether the expressions
       can be shown to vanish at this simple root. */
    bool (*vanishes_at)(void *owner, const system_t *expressions, const root_t *root);
    void *owner;
} counter_t;

/* What is known exactly of a value. */
enum {
    IS_ZERO = 1,
    IS_REAL = 2,
    /* The real or the imaginary part equals the tie that its ball holds. */
    IS_TIE_RE = 4,
    IS_TIE_IM = 8
};

typedef struct {
    root_t *root;
    acb_ptr values; /* the root's own box, if the outputs are the unknowns */
    unsigned char *flags;
    bool withheld; /* the list is incomplete, and some fact about this root cannot be had */
} reading_t;

typedef struct {
    roots_t *roots;
    counter_t counter;
    const system_t *outputs;
    program_t program; /* unless the outputs are the unknowns */
    slong width;       /* the number of outputs */
    slong patience;    /* the most bits that settle a doubt, if the model has constants */
    reading_t *items;
    slong length;
} readings_t;

/* The list of roots must be complete; or else hold only simple ones, which in a real model are
   paired or real. It is borrowed, and its boxes shrink. */
void readings_init(readings_t *readings, roots_t *roots, const counter_t *counter);
void readings_clear(readings_t *readings);

static inline bool readings_are_partial(const readings_t *readings)
{
    return readings->counter.vanishes_at != NULL;
}

/* Where a count would be asked for, those of an incomplete list are refined to so many bits. */
enum { BITS_BEFORE_WITHHOLDING = 256 };

/* Fails if any reading is withheld. The caller can then drop their roots, and begin again. */
bool readings_are_kept(const readings_t *readings);

/* Clears the readings, and drops the roots of those that are withheld. False if there are none. */
bool readings_clear_withheld(readings_t *readings);

/* Different readings may be refined at the same time. */
void reading_refine(reading_t *reading, const readings_t *readings, slong precision);

/* Doubles the precision of those that are marked, or of all if that is NULL. False, with an error
   in the context, if that passes the patience. */
bool readings_refine(readings_t *readings, const bool *chosen);

/* The rest return false only with an error in the context. */

/* zeros.c: afterwards each value is flagged IS_ZERO, or its ball is finite and excludes zero. */
bool readings_settle_zeros(readings_t *readings);

/* The same for the outputs that are marked, or for all if that is NULL. */
bool readings_settle_some_zeros(readings_t *readings, const bool *outputs);

/* reality.c: afterwards each value of this output is flagged IS_REAL, or its ball misses the real
   axis. */
bool readings_settle_reality(readings_t *readings, slong output);

/* Narrows the doubt whether the real or the imaginary part of one value is a given tie, which its
   ball holds. After at most two calls the part is flagged as a tie, or its ball excludes this one.
   The list of roots must be complete. */
bool readings_settle_tie(readings_t *readings, const reading_t *reading, slong output,
                         bool imaginary, const fmpq_t tie);

#endif
