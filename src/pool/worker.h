/* Systems are solved in child processes. A library call cannot be interrupted, nor can a failed
   allocation be survived, but a process can be ended and replaced. A worker takes one order after
   another over a socket, and answers in frames. */
#ifndef PSOLVE_POOL_WORKER_H
#define PSOLVE_POOL_WORKER_H

#include <sys/types.h>

#include "pool/order.h"

typedef struct {
    pid_t pid; /* 0 if there is no process */
    int socket;
    text_t inbox; /* frames that have arrived in part */
} worker_t;

/* False with errno set. `others` are all the workers, whose sockets the child closes. */
bool worker_start(worker_t *worker, const pool_setup_t *setup, const worker_t *others, slong count);

/* A worker that has died shows that when it is next read. */
void worker_send(const worker_t *worker, const order_t *order);

/* Ends the process, unless it has ended itself, and returns its wait status. */
int worker_stop(worker_t *worker);

#endif
