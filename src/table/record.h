/* Joins the lines of a table into records, each the text of one row. A record has several lines if
   a cell in quotes has. A stray quote, such as a ditto mark, must not join rows, so lines that were
   joined are given again one by one once the quote proves stray. */
#ifndef PSOLVE_TABLE_RECORD_H
#define PSOLVE_TABLE_RECORD_H

#include "table/stream.h"
#include "table/header.h"

enum { LIMIT_ROW_BYTES = 1 << 20, LIMIT_ROW_LINES = 100 };

/* All zeros is the state before the first line. */
typedef struct {
    text_t text;         /* the record so far */
    slong line, lines;   /* the first of its lines, and their number while it is incomplete */
    table_cells_t cells; /* of a whole record, if there is a header */
    text_t returned;     /* lines to give again, each with its \n */
    slong returned_line;
} record_t;

void record_clear(record_t *record);

/* False if the stream has no whole record yet. Sets `fault` to what is wrong with it, or NULL. */
bool record_next(record_t *record, const char **fault, stream_t *stream, const header_t *header);

static inline table_cell_t record_bytes(const record_t *record)
{
    const char *bytes = text_string(&record->text);
    return (table_cell_t){.from = bytes, .to = bytes + record->text.length};
}

#endif
