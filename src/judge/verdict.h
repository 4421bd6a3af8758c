/* The verdict on one root: what its balls show about its branches, its reality and the conditions,
   and which exact fact would show the rest. Nothing here refines or asks an oracle. */
#ifndef PSOLVE_JUDGE_VERDICT_H
#define PSOLVE_JUDGE_VERDICT_H

#include "lower/lower.h"
#include "judge/reading.h"

/* What a root of the model must pass to be a row of the answer. */
typedef struct {
    lowering_t *lowering; /* NULL if the model is not a lowered one */
    bool only_real;
    slong unknowns; /* the first outputs, which are printed */
    char *const *names;
    /* So many further outputs are operands of radicals or moduli that a search has left as they
       were. Where one is zero, the search defines no multiplicity. */
    slong kinks;
} criteria_t;

/* A root of the written model, if it passes. */
typedef struct {
    reading_t *reading;
    bool mirrored; /* it is the conjugate of the reading's root */
    slong *turns;  /* by unknown, the periods added to an angle; NULL for none */
} pick_t;

/* What an unsure verdict waits for. If it is nothing, narrower balls will do. */
typedef struct {
    bool *zeros; /* by output: is it zero? */
    bool has_zeros;
    slong reality; /* is this output real? Or -1 */
    bool *gaps;    /* by check: its ball holds zero, and no exact fact applies */
} doubts_t;

typedef struct {
    const criteria_t *criteria;
    const model_t *model;
    const pick_t *pick;
    doubts_t *doubts; /* is added to */
} trial_t;

/* Whether each radical and each algebraic number is the one that was meant. */
verdict_t judge_branches(const trial_t *trial);

/* The same, and all else that does not depend on turns. Each unknown of a pick that is kept is
   exactly zero, or has a finite ball; but one that follows from others may need refining for it. */
verdict_t judge_root(const trial_t *trial);

/* The remaining checks, for a pick that judge_root keeps. */
verdict_t judge_turns(const trial_t *trial);

/* Encloses one of the user's unknowns, with an imaginary part that is exactly zero if it is known
   to be real. The lowering is NULL if there was none. */
void pick_value(acb_t value, const pick_t *pick, const lowering_t *lowering, slong j);

#endif
