/* What every stage of one solve shares: its resources, its randomness, and who is listening.
   Nothing below src/cli prints; it reports here. */
#ifndef PSOLVE_BASE_CONTEXT_H
#define PSOLVE_BASE_CONTEXT_H

#include <stdatomic.h>

#include "base/random.h"
#include "base/text.h"

typedef struct {
    int threads;
    double memory;   /* bytes that a method may plan to use */
    random_t random; /* for the main thread only */
    void *listener;
    void (*explain)(void *listener, const char *line);                            /* or NULL */
    void (*progress)(void *listener, const char *stage, slong done, slong total); /* or NULL */
    const atomic_bool *cancelled; /* or NULL; once it is set, from any thread, all work ends soon */
    double (*clock)(void); /* the processor's nanoseconds, which steer the choice of routes */
    text_t error;
    bool refused; /* the error is that the input passes a stated limit */
} context_t;

/* One thread, 2 GiB, and no listener. */
void context_init(context_t *context, uint64_t seed);
/* For a part of the work that has its own errors and random numbers, and no listener. */
void context_init_part(context_t *context, const context_t *whole, uint64_t seed);
void context_clear(context_t *context);

void context_explain(const context_t *context, const char *format, ...) PRINTF_LIKE(2);

/* `total` is 0 when it is not known. Both reports accept a NULL context, and then do nothing. */
void context_progress(const context_t *context, const char *stage, slong done, slong total);

/* Every long loop asks this, and ends if it is true. Its result then counts for nothing, and may be
   any failure. Any thread may ask, and the context may be NULL. */
bool context_is_cancelled(const context_t *context);

/* The same for the main thread: false, with an error in the context, if the work is cancelled. */
bool context_may_continue(context_t *context);

/* Records why the work stops, and returns false. */
bool context_fail(context_t *context, const char *format, ...) PRINTF_LIKE(2);

/* The same, for input that passes a stated limit. */
bool context_refuse(context_t *context, const char *format, ...) PRINTF_LIKE(2);

/* Forgets an error, when another route is left. */
void context_recover(context_t *context);

#endif
