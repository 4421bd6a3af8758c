/* Work that can be paused, and the time that it is given. A task counts its time in nanoseconds
   that it estimates from sizes, as if it had one thread. Whoever owns the account may correct them.
 */
#ifndef PSOLVE_BASE_ACCOUNT_H
#define PSOLVE_BASE_ACCOUNT_H

#include "base/compat.h"

/* A task adds its work to `spent`, and pauses before a step that would pass `allowed`. */
typedef struct {
    double spent, allowed;
    double needed; /* what `allowed` must be for the step that it has paused before */
} account_t;

#define ACCOUNT_UNLIMITED ((account_t){.allowed = INFINITY})

typedef enum {
    WORK_DONE,
    WORK_PAUSED,    /* call again with more time */
    WORK_EXHAUSTED, /* more time would not help, but another route may */
    WORK_FAILED     /* with an error in the context */
} work_status;

/* Whether there is time for a step of this cost. If not, the task pauses. */
static inline bool account_affords(account_t *account, double cost)
{
    account->needed = account->spent + cost;
    return account->needed <= account->allowed;
}

/* For work that keeps an account of its own inside another's. The first lets it have what the outer
   one has left, and the second charges that for what it has spent since. */
static inline double account_lend(account_t *inner, const account_t *outer)
{
    const double allowed = inner->spent + (outer->allowed - outer->spent);
    inner->allowed = outer->needed <= outer->allowed ? fmax(inner->needed, allowed) : allowed;
    return inner->spent;
}

static inline void account_charge(account_t *outer, const account_t *inner, double spent_before)
{
    outer->spent += inner->spent - spent_before;
    outer->needed = outer->spent + fmax(inner->needed - inner->spent, 0);
}

/* The nanoseconds that all threads of the process have used. */
double processor_time(void);

/* The nanoseconds that have passed since some fixed moment. */
double elapsed_time(void);

#endif
