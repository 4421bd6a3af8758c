/* The socket between the parent process and a worker. The worker answers in frames, each a header
   and some bytes. */
#ifndef PSOLVE_POOL_CHANNEL_H
#define PSOLVE_POOL_CHANNEL_H

#include "pool/order.h"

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

typedef struct {
    int socket;
    text_t outbox;
    /* The rest is a worker's. */
    const pool_setup_t *setup;
    double started, last_progress;
    const char *last_stage;
} channel_t;

/* Small pieces are gathered until a flush. An error shows when the other end is next read. */
void channel_post(channel_t *channel, const void *bytes, slong length);
void channel_flush(channel_t *channel);

/* False if the other end has gone. */
bool channel_receive(const channel_t *channel, void *bytes, slong length);

/* A listener that sends what the engine reports through the channel. */
engine_listener_t channel_listener(channel_t *channel);

/* Starts the clock and the count of memory anew. */
void channel_begin(channel_t *channel);

#endif
