/* The socket between the parent and a worker, and the worker's end of it. It answers in frames. */
#ifndef PSOLVE_POOL_CHANNEL_H
#define PSOLVE_POOL_CHANNEL_H

#include "engine/query.h"

typedef enum {
    FRAME_EXPLAIN,
    FRAME_PROGRESS,
    FRAME_HEADER,
    FRAME_BODY,
    FRAME_MESSAGE,
    FRAME_ALONE, /* until the next result, all work is for the next row */
    FRAME_DONE   /* ends a result */
} frame_kind;

typedef struct {
    slong kind;
    slong length; /* of the bytes that follow */
    /* Of FRAME_DONE. It answers so many systems, or with ROWS_ALL, also those of later orders. */
    slong status, rows;
} frame_header_t;

enum { ROWS_ALL = -1 };

typedef struct {
    int socket;
    text_t outbox;
    /* The rest is a worker's. */
    const options_t *options;
    bool shows_progress;
    double available; /* bytes of memory */
    double started, last_progress;
    const char *last_stage;
} channel_t;

/* Small pieces are gathered until a flush. An error shows when the other end is next read. */
void channel_post(channel_t *channel, const void *bytes, slong length);
void channel_flush(channel_t *channel);

/* False if the other end has gone. */
bool channel_receive(const channel_t *channel, void *bytes, slong length);

/* A new context that reports to the channel. */
context_t channel_context(channel_t *channel, int threads);

/* Starts the clock and the count of memory anew. */
void channel_begin(channel_t *channel);

void channel_post_result(channel_t *channel, const result_t *result, slong rows);

#endif
