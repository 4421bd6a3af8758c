/* The path tracker: follows the solutions of a square program, in doubles, while its coefficients
   move.

   A path's time tau rises to 0, so that the end can be approached closely. Each coefficient of the
   program's top level is

       (target + (1 - t) (start - target)) t^power

   Without powers t = 1 + tau, and a whole path begins at tau = -1. With them t = exp(tau). A path
   may also have right-hand sides of its own, and then solves F(y) = to + (1 - t) (from - to).
   Or, if nothing else moves, it may have an origin, from which its fixed inputs move to their
   values in the same way. */
#ifndef PSOLVE_NUMERIC_TRACK_H
#define PSOLVE_NUMERIC_TRACK_H

#include "base/cplx.h"
#include "base/cpu.h"
#include "program/program.h"

/* All is borrowed. The tracker scales nothing, and does best on numbers of a size near 1. */
typedef struct {
    const program_t *program;
    const cplx *target; /* one for each coefficient of the program, the inner ones too */
    const cplx *start;  /* one for each term; NULL if only right-hand sides move */
    /* Or NULL. Writes each term's power, `stride` apart, for the paths of one family. It is called
       from several threads at once. */
    void (*powers)(double *powers, slong stride, const void *data, slong family);
    const void *data;
} deformation_t;

typedef enum { PATH_OPEN, PATH_ARRIVED, PATH_LOST } path_status;

typedef struct {
    cplx *y;               /* the program's inputs: the variables, and then those held fixed */
    const cplx *from, *to; /* borrowed right-hand sides, one for each equation; or both NULL */
    const cplx *origin;    /* borrowed, one for each fixed input; NULL for all paths or for none */
    double tau, step;      /* where it is, and the step to try next */
    double error;          /* the relative size of the last correction to y */
    /* Room for the variables, or NULL. A path that creeps towards a finite end, as those to
       multiple roots do, leaves here its best guess of that end, and the guess's relative error. */
    cplx *limit;
    double limit_error;
    int32_t family; /* for the powers */
    int32_t steps;  /* tried so far */
    path_status status;
} path_t;

typedef struct {
    int steps;           /* after so many in one call, a path is left open */
    double tolerance;    /* for the predictor's relative error; TRACK_TOLERANCE is the boldest */
    double horizon;      /* past this size a path is lost */
    double accuracy;     /* or 0. An end gets a few more corrections while its error is larger. */
    double settled;      /* or 0. A path is left open once its limit is so accurate. */
    const double *units; /* or NULL. By variable, the size below which errors count as absolute. */
} track_options_t;

enum { TRACK_POLISHES = 2 }; /* the most steps that `accuracy` adds to a path */

/* With more, paths jump to their neighbours too often. */
#define TRACK_TOLERANCE 0.08

/* Open paths at tau = -1 with a cautious first step, zeros for y, and no limit. */
path_t *paths_new(slong count, slong inputs);
void paths_free(path_t *paths, slong count);

/* The program's own coefficients, rounded: a target. Release with flint_free. */
cplx *track_coefficients(const program_t *program);

/* Advances paths, all of them open, on up to `threads` threads. Returns the work in estimated
   nanoseconds. Neither that nor any path depends on the number of threads. */
double track_paths(path_t *const *paths, slong count, const deformation_t *deformation,
                   const track_options_t *options, int threads);

/* The same for all paths of an array. */
double track_array(path_t *paths, slong count, const deformation_t *deformation,
                   const track_options_t *options, int threads);

/* The nanoseconds that one step of one path is charged, if at least LANES paths go together. */
double track_step_cost(const deformation_t *deformation);

typedef struct {
    void (*track)(path_t *const *paths, slong count, const deformation_t *deformation,
                  const track_options_t *options);
} track_kernel_t;

KERNEL_DECLARE(track_kernel)

#endif
