/* One solve in progress: what the files of src/solve share. */
#ifndef PSOLVE_SOLVE_RUN_H
#define PSOLVE_SOLVE_RUN_H

#include "solve/solve.h"

/* It may not move once initialised. */
typedef struct {
    const system_t *system;
    context_t *context;
    census_t census;
    roots_t roots;
    problem_t problem;
    const method_t *method; /* at work, or the last that was */
    void *state;
    int effort; /* the next that it will be asked for */
} run_t;

void run_init(run_t *run, const system_t *system, context_t *context);
void run_clear(run_t *run);

/* False if the method refuses. */
bool run_prepare(run_t *run, const method_t *method);

/* Takes the census if it has not been, and sets the number of roots wanted. */
bool run_count(run_t *run, double budget);

/* For a square system: takes the census if that is cheap beside tracking all total-degree paths,
   unless it looks as if they will all arrive. */
bool run_count_if_cheap(run_t *run);

/* Tracks paths before any census. True if the roots reach the bound, so that none is needed. */
bool run_to_bound(run_t *run);

/* Asks the method for more effort, up to this one, while simple roots are missing. False after an
   error, not for missing roots. */
bool run_approximate(run_t *run, int last_effort);

static inline bool run_is_complete(const run_t *run)
{
    return run->census.stage >= CENSUS_COUNTED && run->roots.simple == run->census.total;
}

/* One root is rational, and lifting it is quicker than an eigenproblem. But Aberth's iteration
   takes a huge number as it is, where lifting would need a prime for every few digits. */
static inline bool run_prefers_exact(const run_t *run)
{
    return run->census.total == 1 && run->system->variables > 1;
}

/* exact.c: completes the roots through the method's images modulo primes. */
bool run_exact(run_t *run);

/* choose.c: finds all roots, or with `only_count` at least counts them, by the cheapest route. */
bool run_auto(run_t *run, bool only_count);

/* surplus.c: path tracking for more equations than unknowns. `square` is room for a system that
   must outlive the run. */
bool run_surplus(run_t *run, system_t *square);

#endif
