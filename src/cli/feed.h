/* The command's input as a sequence of orders for the pool: the systems of all files, read no
   further ahead than they are asked for; or, with a table or a grid, the rows for the one system.
 */
#ifndef PSOLVE_CLI_FEED_H
#define PSOLVE_CLI_FEED_H

#include "cli/supply.h"

typedef struct {
    const options_t *options;
    slong file; /* the next to open */
    bool open;
    int fd; /* -1 for the text of -e */
    const char *path;
    stream_t stream;
    slong number; /* of systems in this input */
    text_t label, name, error;
    bool reported; /* the error */
    supply_t supply;
} feed_t;

void feed_init(feed_t *feed, const options_t *options);
void feed_clear(feed_t *feed);

/* Sets the order, until the next call. It has at most `most` rows. */
feed_status feed_next(feed_t *feed, order_t *order, slong most);

/* The descriptor that it waits for, and what to do when that is ready. */
int feed_descriptor(const feed_t *feed);
void feed_read(feed_t *feed);

/* Whether the order just given is known to be the last. */
bool feed_is_spent(const feed_t *feed);

#endif
