/* An order is what a worker is asked to solve: one system, or some rows of values for the system of
   a table. */
#ifndef PSOLVE_POOL_ORDER_H
#define PSOLVE_POOL_ORDER_H

#include "base/account.h"
#include "engine/engine.h"

/* What all orders of a run share. A worker keeps it as it was when the worker started. */
typedef struct {
    const engine_settings_t *settings;
    const engine_summary_t *summary; /* of the settings */
    bool explain, shows_progress;
    const passage_t *system;   /* that rows are for; NULL if the orders are systems */
    const names_t *parameters; /* that rows give values to */
} pool_setup_t;

/* All is borrowed. */
typedef struct {
    const char *label;
    passage_t passage;  /* the system, or the lines of the rows */
    engine_rows_t rows; /* for a system, the count is 1 and the first 0 */
    int threads;
    const char *error; /* if not NULL, the order fails with this as bad input */
} order_t;

/* A clock that does not jump. */
static inline double seconds_now(void)
{
    return elapsed_time() / 1e9;
}

#endif
