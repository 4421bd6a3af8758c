/* A root of a lowered model gives each angle only up to whole periods. These are the numbers of
   periods, or turns, that may put it in its range. */
#ifndef PSOLVE_JUDGE_TURNS_H
#define PSOLVE_JUDGE_TURNS_H

#include "judge/verdict.h"

/* Turns are counted in words, with room to double them. */
enum { TURN_BITS = 60 };

/* Sets the turns that may put each angle in its range, and returns how many picks they make: 0 for
   none, and infinity if a turn does not fit a word. It records in the lowering which angles had a
   range. */
double turns_find(slong *first, slong *last, lowering_t *lowering, const pick_t *pick);

#endif
