/* One step in solving a block-triangular model: extends roots of the first blocks by the roots of
   the next block. Nothing here carries a guarantee. */
#ifndef PSOLVE_METHOD_HOMOTOPY_TOWER_BLOCK_SOLVER_H
#define PSOLVE_METHOD_HOMOTOPY_TOWER_BLOCK_SOLVER_H

#include "method/homotopy/tower/family.h"

/* A root of the first blocks. It has all coordinates, of which the later ones are zero. */
typedef struct {
    slong solved; /* blocks */
    cplx *x;
    acb_ptr precise; /* the same, or NULL in a round of doubles */
    bool rough;      /* Newton's method did not settle in some block, as near a multiple root */
} partial_root_t;

typedef struct {
    partial_root_t *roots;
    slong length, capacity;
} partial_roots_t;

/* Takes over the root. */
void partial_roots_push(partial_roots_t *list, partial_root_t root);

/* Keeps the first `length` roots, of n coordinates each. */
void partial_roots_truncate(partial_roots_t *list, slong length, slong n);

/* How hard a round tries. */
typedef struct {
    track_options_t tracking;
    int attempts;    /* at a block, while it has fewer roots than its bound */
    slong precision; /* or 0 for doubles */
    bool keep_rough;
} effort_t;

/* May not move. */
typedef struct {
    tower_block_t block;
    tower_family_t family;
    bool prepared; /* the family has its known member */
    program_t coefficients, written;
    cplx *coefficient_constants, *written_constants;
} block_solver_t;

/* The caller initialises solver->block before, and clears it after. */
void block_solver_init(block_solver_t *solver, const model_t *model);
void block_solver_clear(block_solver_t *solver);

/* The nanoseconds that extending so many partial roots is expected to take. */
double block_solver_cost(const block_solver_t *solver, slong count, slong precision);

/* Adds the extensions of `count` partial roots to an empty list, and returns the work. */
double block_solver_extend(partial_roots_t *extended, block_solver_t *solver,
                           const partial_root_t *bases, slong count, const effort_t *effort,
                           context_t *context);

#endif
