/* Runs the iterations of a loop on several POSIX threads. */
#include <pthread.h>
#include <stdatomic.h>

#include "base/memory.h"
#include "base/parallel.h"

typedef struct {
    parallel_body *body;
    void *data;
    slong count;
    atomic_long next;
} loop_t;

static void drain(loop_t *loop)
{
    for (slong i; (i = atomic_fetch_add(&loop->next, 1)) < loop->count;)
        loop->body(loop->data, i);
}

static void *helper(void *loop)
{
    drain(loop);
    flint_cleanup();
    return NULL;
}

void parallel_for(int threads, slong count, parallel_body *body, void *data)
{
    loop_t loop = {body, data, count, 0};
    const slong wanted = FLINT_MIN(threads, count) - 1;
    pthread_t *helpers = wanted > 0 ? NEW(pthread_t, wanted) : NULL;
    slong started = 0;
    while (started < wanted && pthread_create(helpers + started, NULL, helper, &loop) == 0)
        started++;
    drain(&loop);
    while (started > 0)
        pthread_join(helpers[--started], NULL);
    flint_free(helpers);
}
