/* What a worker is asked to solve: a system, or rows of values for the template. */
#ifndef PSOLVE_POOL_ORDER_H
#define PSOLVE_POOL_ORDER_H

#include "cli/options.h"

/* The system that all rows share, and the names that they give values to. */
typedef struct {
    passage_t passage;
    names_t parameters;
} template_t;

typedef struct {
    slong rows;      /* 1 for a system */
    slong first_row; /* its number, from 1; 0 for a system */
    slong waiting;   /* about so many later rows are known */
    slong threads;
    slong alone; /* not 0 if each row must be solved by itself */
} terms_t;

/* Rows are the lines of the passage. Each has the plain spelling (table/cell.h) of every
   parameter, followed by a tab; or BAD_ROW, and what is wrong with it. All is borrowed. */
typedef struct {
    const char *label;
    passage_t passage;
    terms_t terms;
    const char *error; /* of FEED_FAILURE */
} order_t;

enum { BAD_ROW = '!' };

typedef enum {
    FEED_ORDER,
    FEED_FAILURE, /* unreadable or too long: the label and the error are set */
    FEED_WAITING, /* for more input */
    FEED_END
} feed_status;

#endif
