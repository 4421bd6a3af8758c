/* Homotopies from a random start system to the scaled target, for numeric/track.h. A polyhedral one
   takes its powers from each path's mixed cell. */
#ifndef PSOLVE_METHOD_HOMOTOPY_HOMOTOPY_H
#define PSOLVE_METHOD_HOMOTOPY_HOMOTOPY_H

#include "method/method.h"
#include "polytope/cells.h"
#include "numeric/track.h"

typedef struct {
    system_t system; /* the target, with zero coefficients where only the start has a term */
    program_t program;
    cplx *start, *target;
    slong *term_scale, *variable_scale; /* binary exponents: x = 2^scale y */
    deformation_t deformation;
    bool polyhedral;
    supports_t supports;
    cells_t cells; /* a total-degree start has one, of the edges from 1 to x_i^d_i */
} homotopy_t;

/* Always initialises, and may not move afterwards. False if the mixed cells outrun the budget. */
bool homotopy_init(homotopy_t *homotopy, const system_t *system, bool polyhedral, double budget,
                   context_t *context);
void homotopy_clear(homotopy_t *homotopy);

/* Draws new start coefficients, and returns `count` paths: all, or a sample if that is fewer than
   the volume. */
path_t *homotopy_start(homotopy_t *homotopy, slong count, random_t *random);

/* Writes the power of each term, `stride` apart, and returns the least that is not zero. */
double homotopy_powers(double *powers, slong stride, const homotopy_t *homotopy, slong cell);

/* The share of so many random total-degree paths that arrive. */
enum { SAMPLE_PATHS = 16 };
double homotopy_sample_yield(const system_t *system, context_t *context);

/* Continues a path that doubles have lost near its end, in MPC and without scaling. True if it
   seems to arrive, at x. */
bool track_approx_precisely(acb_ptr x, const path_t *path, const homotopy_t *homotopy,
                            slong precision);

#endif
