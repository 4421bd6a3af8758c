/* A table of values, row by row as its bytes arrive. psolve(1) describes what it takes.

   The header is the first line with a cell that is a name of the system. A title can have such a
   cell too, so until a row has come, a line that is no row and has as many names replaces it. */
#ifndef PSOLVE_TABLE_TABLE_H
#define PSOLVE_TABLE_TABLE_H

#include "table/record.h"

enum { LIMIT_TITLE_LINES = 100 };

/* What rows show about the way that the table is written. */
typedef struct {
    bool points, commas; /* decimal marks beyond doubt, in the columns of parameters */
    bool spare_commas;   /* decimal commas beyond doubt, in other columns */
    bool narrow;         /* some row has no more cells than the header, empty ones included */
    bool wide;           /* before any such row, one has a cell more, which is not empty */
} habits_t;

/* Reads bytes of the table from an offset, as pread(2) does, without using them up. */
typedef slong table_peek_t(void *source, char *bytes, slong size, slong offset);

typedef struct {
    stream_t stream;                /* which the caller feeds */
    const vocabulary_t *vocabulary; /* borrowed */
    table_peek_t *peek;             /* which the caller sets if the table is a file */
    void *source;
    header_t header;
    bool settled;  /* the header is final */
    slong skipped; /* lines above it */
    record_t record;
    slong line;      /* of the last row */
    habits_t habits; /* so far, or of later rows too after a look ahead */
    bool looked_for_marks;
    bool row_names;   /* each row starts with a cell that has no heading */
    bool numbered;    /* and only their numbering from 1 shows that */
    slong rows;       /* that were not empty */
    char guess;       /* a mark that could group thousands and was read as decimal, or 0 */
    slong guess_line; /* the first such line */
    /* Rows of empty cells count only if another row follows, which is held until they are given. */
    slong *empty_lines, empty_count, empty_given, empty_capacity;
    text_t held;
    bool held_is_good;
} table_reader_t;

typedef enum {
    TABLE_ROW,     /* the text has the plain spelling of each parameter, each followed by a tab */
    TABLE_BAD_ROW, /* the text has the cause, and `line` the place */
    TABLE_REFUSED, /* the same, and there is no going on */
    TABLE_WAITING, /* for more bytes */
    TABLE_END
} table_status;

void table_reader_init(table_reader_t *table, const vocabulary_t *vocabulary);
void table_reader_clear(table_reader_t *table);

/* Sets the text. From the first row on, good or bad, the header's names do not change. */
table_status table_reader_next(table_reader_t *table, text_t *text);

/* Adds the text that the last good row has in a column of the header. */
void table_reader_add_text(text_t *text, const table_reader_t *table, slong column);

/* Whether the last row is labelled as a spreadsheet's sum of the others. */
bool table_reader_at_totals(const table_reader_t *table);

#endif
