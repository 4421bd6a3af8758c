/* The last steps for one row of a sweep: selects the wanted roots among the proven ones, and rounds
   them. A step returns false in a doubt that only a count could settle, and the row is then solved
   alone. */
#ifndef PSOLVE_SWEEP_FINISH_H
#define PSOLVE_SWEEP_FINISH_H

#include "solve/solve.h"
#include "sweep/carry.h"

/* A row whose roots are proven, and not yet rounded. */
typedef struct {
    const fmpq *values;
    row_roots_t *roots;
    bool *wanted; /* by root */
    bool *zero;   /* by root and variable: it is exactly zero */
} open_row_t;

typedef struct {
    const parametric_t *family;
    const generic_roots_t *generic;
    const solve_options_t *options;
    context_t *context;
    system_t tests; /* the guards, the gaps, and the equations if there is a surplus */
    program_t test_program, equations;
    quick_t test_quick, equation_quick;
} finisher_t;

/* The struct may not move afterwards. */
void finisher_init(finisher_t *finisher, const parametric_t *family, const generic_roots_t *generic,
                   const solve_options_t *options, context_t *context);
void finisher_clear(finisher_t *finisher);

/* sift.c: marks the roots that solve the family's model and meet its conditions, and their zeros.
 */
bool sift_row(open_row_t *row, const finisher_t *finisher);

/* Each of these adds the wanted roots to an empty answer; on failure it may have added some. The
   first takes a direct family and few digits. */
bool round_quickly(answer_t *answer, const open_row_t *row, const finisher_t *finisher);
bool round_in_balls(answer_t *answer, const open_row_t *row, const finisher_t *finisher);

#endif
