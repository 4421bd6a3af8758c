/* A loop shared among threads. */
#ifndef PSOLVE_BASE_PARALLEL_H
#define PSOLVE_BASE_PARALLEL_H

#include "base/compat.h"

typedef void parallel_body(void *data, slong index);

/* Calls body(data, i) once for each 0 <= i < count, on up to `threads` threads, the caller's among
   them. A thread that cannot be started leaves its share to the others. */
void parallel_for(int threads, slong count, parallel_body *body, void *data);

/* `threads`, or 1 if work of about this many nanoseconds would not repay starting them. */
static inline int parallel_worth(int threads, double nanoseconds)
{
    return nanoseconds > 4e5 ? threads : 1;
}

#endif
