/* A table of values, row by row as its bytes arrive. psolve(1) describes what it takes.

   The header is the first line with a cell that is a name of the system. A title can have such a
   cell too, so until a row has come, a line that is no row and has as many names replaces it. */
#ifndef PSOLVE_READ_TABLE_H
#define PSOLVE_READ_TABLE_H

#include "read/stream.h"
#include "read/table_cell.h"

enum { LIMIT_ROW_BYTES = 1 << 20, LIMIT_ROW_LINES = 100, LIMIT_TITLE_LINES = 100 };

typedef struct {
    char separator;
    slong width;    /* all its cells */
    slong score;    /* those that are names of the system, whatever their case; 0 for no header */
    names_t names;  /* of the parameters */
    slong *columns; /* by parameter */
    slong capacity, line;
    text_t fault; /* why it is refused, if it is */
} header_t;

typedef struct {
    stream_t stream;      /* which the caller feeds */
    const names_t *known; /* the names of the system; borrowed */
    header_t header;
    bool settled;        /* the header is final */
    slong skipped;       /* lines above it */
    text_t record;       /* the lines so far of a row that ends inside quotes */
    slong line, lines;   /* the first of them, and their number */
    cells_t cells;       /* of the last row */
    bool points, commas; /* the decimal marks that it has used beyond doubt */
} table_reader_t;

typedef enum {
    TABLE_ROW,     /* the text has the plain spelling of each parameter, each followed by a tab */
    TABLE_BAD_ROW, /* the text has the cause, and `line` the place */
    TABLE_REFUSED, /* the same, and there is no going on */
    TABLE_WAITING, /* for more bytes */
    TABLE_END
} table_status;

void table_reader_init(table_reader_t *table, const names_t *known);
void table_reader_clear(table_reader_t *table);

/* Sets the text. From the first row on, good or bad, the header's names do not change. */
table_status table_reader_next(table_reader_t *table, text_t *text);

/* Whether the last row is labelled as a spreadsheet's sum of the others. */
bool table_reader_at_totals(const table_reader_t *table);

#endif
