/* The pool of worker processes. It hands orders to idle workers, holds them to their limits of time
   and memory, and keeps the results until they are taken, in the order of the input. */
#ifndef PSOLVE_POOL_POOL_H
#define PSOLVE_POOL_POOL_H

#include <poll.h>

#include "pool/job.h"
#include "pool/worker.h"

typedef struct {
    const pool_setup_t *setup;
    worker_t *workers;
    job_t **assigned; /* by worker; NULL if it is idle */
    struct pollfd *polls;
    slong width, busy; /* all workers, and those that have a job */
    job_t *jobs;       /* a ring; jobs `first` to `end` - 1 are in it */
    slong window, first, end;
    slong held;       /* bytes of results that have not been taken */
    slong order_rows; /* so many rows would suit the next order */
    slong answered;   /* systems or rows */
    bool alone;       /* a sweep has passed a limit, so each row is now solved by itself */
    bool spent;       /* set by the caller: no order follows, so the last may have all threads */
    double last_check;
} pool_t;

/* The setup is borrowed. Unless there may be `many` orders, there is one worker. Workers start when
   they are first needed, and pool_clear ends them. */
void pool_init(pool_t *pool, const pool_setup_t *setup, bool many);
void pool_clear(pool_t *pool);

bool pool_has_room(const pool_t *pool);

/* There must be room. */
void pool_submit(pool_t *pool, const order_t *order);

/* The oldest job that has not been taken whole, or NULL. */
job_t *pool_oldest(const pool_t *pool);

/* Forgets the finished results of the oldest job. If it is done, removes it and returns true. */
bool pool_release(pool_t *pool);

/* Takes what the workers send, waiting briefly for it; with no job, waits for `fd` alone. Returns
   whether `fd`, which may be -1, is ready to be read. */
bool pool_wait(pool_t *pool, int fd);

/* Fails the jobs that have passed a limit. Does nothing, and returns false, if it did so just now.
 */
bool pool_check_limits(pool_t *pool);

/* These seconds, in which the caller could not attend to the pool, count towards no timeout. */
void pool_excuse(pool_t *pool, double seconds);

#endif
