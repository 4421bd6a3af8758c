/* Path tracking. Each coefficient moves from a random start to the scaled target as tau rises to 0:

       (target + (1 - t) (start - target)) t^power

   For a total-degree start, t = 1 + tau and all powers are 0. For a polyhedral one, t = exp(tau)
   and the powers come from the path's mixed cell. The end is at 0 so that it can be approached
   closely. */
#ifndef PSOLVE_METHOD_HOMOTOPY_HOMOTOPY_H
#define PSOLVE_METHOD_HOMOTOPY_HOMOTOPY_H

#include "base/cpu.h"
#include "method/method.h"
#include "polytope/cells.h"
#include "model/program.h"

typedef struct {
    system_t system; /* the target, with zero coefficients where only the start has a term */
    program_t program;
    cplx *start, *target;
    slong *term_scale, *variable_scale; /* binary exponents: x = 2^scale y */
    bool polyhedral;
    supports_t supports;
    cells_t cells; /* a total-degree start has one, of the edges from 1 to x_i^d_i */
} homotopy_t;

typedef enum { PATH_OPEN, PATH_ARRIVED, PATH_LOST } path_status;

typedef struct {
    cplx *y;
    double tau, step;
    int32_t cell;
    path_status status;
} path_t;

/* Always initialises, and may not move afterwards. False if the mixed cells outrun the budget. */
bool homotopy_init(homotopy_t *homotopy, const system_t *system, bool polyhedral, double budget,
                   context_t *context);
void homotopy_clear(homotopy_t *homotopy);

/* Draws new start coefficients, and returns `count` paths: all, or a sample if that is fewer than
   the volume. One flint_free releases them. */
path_t *homotopy_start(homotopy_t *homotopy, slong count, random_t *random);

/* Writes the power of each term, `stride` apart, and returns the least that is not zero. */
double homotopy_powers(double *powers, slong stride, const homotopy_t *homotopy, slong cell);

typedef struct {
    int steps;        /* after so many, a path is left open */
    double tolerance; /* for the predictor's relative error */
    double horizon;   /* past this size a path is lost */
} track_options_t;

typedef struct {
    void (*track)(path_t *const *paths, slong count, const homotopy_t *homotopy,
                  const track_options_t *options);
} track_kernel_t;

KERNEL_DECLARE(track_kernel)

/* The share of so many random total-degree paths that arrive. */
enum { SAMPLE_PATHS = 16 };
double homotopy_sample_yield(const system_t *system, context_t *context);

/* Continues a path that doubles have lost near its end, in MPC and without scaling. True if it
   seems to arrive, at x. */
bool track_approx_precisely(acb_ptr x, const path_t *path, const homotopy_t *homotopy,
                            slong precision);

#endif
