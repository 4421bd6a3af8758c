/* A worker's answers to rows. It offers them to its sweep, and solves the rest alone, as -D would.
 */
#ifndef PSOLVE_POOL_ROWS_H
#define PSOLVE_POOL_ROWS_H

#include "pool/channel.h"
#include "pool/order.h"

typedef struct rows rows_t;

/* Both are borrowed. */
rows_t *rows_new(const template_t *template, channel_t *channel);
void rows_free(rows_t *rows); /* accepts NULL */

/* Posts results for all rows of the order, in turn. */
void rows_answer(rows_t *rows, const order_t *order);

#endif
