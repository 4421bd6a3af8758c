/* Systems are solved in child processes. A library call cannot be interrupted, nor can a failed
   allocation be survived, but a process can be ended and replaced. A worker takes one system after
   another over a socket, and answers in frames. */
#ifndef PSOLVE_CLI_WORKER_H
#define PSOLVE_CLI_WORKER_H

#include <sys/types.h>

#include "cli/task.h"

typedef enum {
    FRAME_EXPLAIN,
    FRAME_PROGRESS,
    FRAME_HEADER,
    FRAME_BODY,
    FRAME_MESSAGE,
    FRAME_DONE
} frame_kind;

/* So many bytes follow; but for FRAME_DONE, the length is the status. */
typedef struct {
    slong kind, length;
} frame_header_t;

typedef struct {
    pid_t pid; /* 0 if there is no process */
    int socket;
    text_t inbox; /* frames that have arrived in part */
} worker_t;

/* False with errno set. `others` are all the workers, whose sockets the child closes. */
bool worker_start(worker_t *worker, const options_t *options, const worker_t *others, slong count);

/* A worker that has died shows that when it is next read. */
void worker_send(const worker_t *worker, const char *label, const passage_t *passage, int threads);

/* Ends the process, unless it has ended itself, and returns its wait status. */
int worker_stop(worker_t *worker);

#endif
