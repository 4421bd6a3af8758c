/* The systems of all inputs, one after another, read no further ahead than they are asked for. */
#ifndef PSOLVE_CLI_FEED_H
#define PSOLVE_CLI_FEED_H

#include "cli/options.h"
#include "read/stream.h"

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
} feed_t;

typedef enum {
    FEED_SYSTEM,  /* the passage and the label are set, until the next call */
    FEED_FAILURE, /* unreadable or too long: the label and the error are set */
    FEED_WAITING, /* call feed_read when `fd` is ready */
    FEED_END
} feed_status;

void feed_init(feed_t *feed, const options_t *options);
void feed_clear(feed_t *feed);
feed_status feed_next(feed_t *feed, passage_t *passage);
void feed_read(feed_t *feed);

/* Whether the system just given is known to be the last. */
bool feed_is_spent(const feed_t *feed);

#endif
