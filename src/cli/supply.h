/* The parameter values of --table and --sweep, cut into orders for the pool. Each row of the table
   is combined with each point of the grid. */
#ifndef PSOLVE_CLI_SUPPLY_H
#define PSOLVE_CLI_SUPPLY_H

#include "cli/options.h"
#include "pool/order.h"
#include "table/table.h"

typedef enum {
    FEED_ORDER,   /* which has an error if its input is unreadable or too long */
    FEED_WAITING, /* for more input */
    FEED_END
} feed_status;

/* All zeros is one that has not started. */
typedef struct {
    const options_t *options;
    bool started, ended;
    passage_t system;
    names_t parameters; /* complete from the first order on */
    vocabulary_t vocabulary;
    table_reader_t table;
    int fd;
    slong start;      /* the offset of the table in its file */
    double size, fed; /* bytes of the table: all, if it is a file, and those that were read */
    text_t row;       /* the start of the lines for the table's current row */
    text_t kept;      /* and their end */
    slong *kept_columns;
    slong point; /* the next of the grid */
    slong table_rows, given;
    text_t lines, name, error;
} supply_t;

/* The system is borrowed. */
void supply_start(supply_t *supply, const options_t *options, const passage_t *system);
void supply_clear(supply_t *supply);

/* Takes what read(2) gave for `fd`. */
void supply_feed(supply_t *supply, const char *bytes, slong length);

/* Gives the rows that have arrived, up to `most`, without waiting for more. */
feed_status supply_next(supply_t *supply, order_t *order, slong most);

/* An estimate of the rows that are known, and were not yet given. */
double supply_waiting(const supply_t *supply);

/* Whether there will be no rows but those. */
bool supply_is_measured(const supply_t *supply);

#endif
