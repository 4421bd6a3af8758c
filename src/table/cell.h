/* The cells of a table, and the numbers in them.

   A number travels as its plain spelling, which the parser reads as the same value: an optional
   minus, then digits with an optional point and exponent, or two whole numbers with a / between. */
#ifndef PSOLVE_TABLE_CELL_H
#define PSOLVE_TABLE_CELL_H

#include "base/text.h"
#include "round/decimal.h"

/* In order of preference. */
#define TABLE_SEPARATORS "\t;, "

/* Borrowed bytes. */
typedef struct {
    const char *from, *to;
} table_cell_t;

/* All zeros is the empty list. */
typedef struct {
    table_cell_t *items;
    slong length, capacity;
} table_cells_t;

/* Without the spaces and invisible characters around it. */
table_cell_t cell_trim(table_cell_t cell);

/* Adds the cell without its invisible characters, and with ' ' for each space or line end. */
void cell_add_visible(text_t *text, table_cell_t cell);

bool cell_opens_quote(table_cell_t cell);

/* Cuts a row into trimmed cells without their quotes, as in RFC 4180. The separator ' ' stands for
   any run of spaces. False if the row ends inside quotes; the cells before those are then set. */
bool cells_split(table_cells_t *cells, table_cell_t row, char separator);

/* The same, but at every separator, whatever the quotes. */
void cells_split_plainly(table_cells_t *cells, table_cell_t row, char separator);

typedef enum {
    CELL_NUMBER,
    CELL_EMPTY,
    CELL_GROUPED, /* 1,234.5 or 1 234 */
    CELL_ZERO_DIVISOR,
    CELL_PAST_LIMIT,
    CELL_OTHER
} cell_kind;

typedef struct {
    cell_kind kind;
    char mark;     /* the decimal mark that it has or implies: '.', ',' or 0 */
    bool doubtful; /* the mark could group thousands, as in 1,234 */
} cell_form_t;

/* Adds the plain spelling if the cell is a number, and otherwise anything. */
cell_form_t cell_spell(text_t *spelling, table_cell_t cell);

/* Adds the cell in quotes, cut short, and what is wrong with it. */
void cell_complain(text_t *message, table_cell_t cell, cell_kind kind);
void cell_quote(text_t *message, table_cell_t cell);

/* The value of a plain spelling is `numerator` over `denominator`, which is 1 for a decimal. */
void cell_read(decimal_t *numerator, fmpz_t denominator, table_cell_t plain);

#endif
