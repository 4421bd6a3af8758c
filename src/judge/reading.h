/* The values of a model's outputs and conditions at each of its roots, as balls that can be
   refined, with the exact facts about them that are known: that one is zero, real, or a tie.

   With an oracle that counts, a fact follows once no more roots could have it than do have it.
   Otherwise each root is on its own, and one whose doubt nothing settles is marked undecided. */
#ifndef PSOLVE_JUDGE_READING_H
#define PSOLVE_JUDGE_READING_H

#include "judge/findings.h"

/* What is known exactly of a value. */
enum {
    IS_ZERO = 1,
    IS_REAL = 2,
    /* The real or the imaginary part equals the tie that its ball holds. */
    IS_TIE_RE = 4,
    IS_TIE_IM = 8
};

/* The values at one root. */
typedef struct {
    root_t *root;
    acb_ptr values; /* the root's own box, if they are the unknowns */
    unsigned char *flags;
    bool undecided;
} reading_t;

typedef struct {
    roots_t *roots;
    completeness_kind completeness;
    oracle_t oracle;
    system_t outputs; /* the model's, and then the gaps of its conditions; the terms are borrowed */
    program_t program; /* unless they are the unknowns */
    slong most_bits;   /* that settle a doubt, if the model has constants; else WORD_MAX */
    reading_t *items;
    slong length, undecided;
} readings_t;

void readings_init(readings_t *readings, const findings_t *findings);
void readings_clear(readings_t *readings);

static inline bool readings_have_counts(const readings_t *readings)
{
    return readings->oracle.count_vanishing != NULL;
}

/* Different readings may be refined at the same time. */
void reading_refine(reading_t *reading, const readings_t *readings, slong precision);

/* Doubles the precision of those that are marked, or of all if that is NULL. False, with an error
   in the context, if that passes the most bits or the work is cancelled. */
bool readings_refine(readings_t *readings, const bool *chosen);

/* Without counts: refines one reading much further, or marks it undecided if it has had its bits.
 */
void reading_refine_or_give_up(reading_t *reading, readings_t *readings);

/* The rest return false only with an error in the context. */

/* zeros.c: afterwards each value of the marked outputs, or of all if that is NULL, is flagged
   IS_ZERO, or its ball is finite and excludes zero, or its reading is undecided. */
bool readings_settle_zeros(readings_t *readings, const bool *outputs);

/* The same for at least one of the marked values of this reading that are in doubt. */
bool reading_settle_a_zero(reading_t *reading, readings_t *readings, const bool *outputs);

/* reality.c: afterwards this value is flagged IS_REAL, or its ball misses the real axis, or its
   reading is undecided. */
bool reading_settle_reality(reading_t *reading, readings_t *readings, slong output);

/* Narrows the doubt whether the real or the imaginary part of one value is a given tie, which its
   ball holds. After a few calls the part is flagged as a tie, or its ball excludes this one, or the
   reading is undecided. */
bool reading_settle_tie(reading_t *reading, readings_t *readings, slong output, bool imaginary,
                        const fmpq_t tie);

#endif
