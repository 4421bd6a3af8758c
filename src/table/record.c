/* Joins the lines of a table into rows where a quoted cell has line breaks. Quotes are those of
   RFC 4180, unless the lines that they would join are rows by themselves. */
#include "table/record.h"

void record_clear(record_t *record)
{
    text_clear(&record->text);
    text_clear(&record->returned);
    flint_free(record->cells.items);
}

static void add_line(record_t *record, const char *bytes, slong length, slong number)
{
    if (record->lines++ == 0) {
        record->line = number;
        text_truncate(&record->text, 0);
    } else {
        text_add_char(&record->text, '\n');
    }
    text_append(&record->text, bytes, length);
}

static bool take_line(record_t *record, stream_t *stream)
{
    text_t *returned = &record->returned;
    if (returned->length > 0) {
        const char *end = memchr(returned->data, '\n', returned->length);
        const slong length = end - returned->data, left = returned->length - length - 1;
        add_line(record, returned->data, length, record->returned_line++);
        memmove(returned->data, end + 1, left);
        text_truncate(returned, left);
        return true;
    }
    passage_t line;
    if (!stream_next(stream, &line))
        return false;
    add_line(record, line.text, line.length, line.first_line);
    return true;
}

static table_cell_t first_line(const record_t *record)
{
    const table_cell_t all = record_bytes(record);
    const char *end = memchr(all.from, '\n', all.to - all.from);
    return (table_cell_t){all.from, end ? end : all.to};
}

static table_cell_t last_line(const record_t *record)
{
    const table_cell_t all = record_bytes(record);
    const char *start = all.to;
    while (start > all.from && start[-1] != '\n')
        start--;
    return (table_cell_t){start, all.to};
}

/* Cuts the record to its first line, and puts the other lines back. */
static void keep_first_line(record_t *record)
{
    const table_cell_t first = first_line(record);
    const slong length = first.to - first.from;
    if (length == record->text.length)
        return;
    text_t returned = {0};
    text_append(&returned, first.to + 1, record->text.length - length - 1);
    text_add_char(&returned, '\n');
    text_append(&returned, record->returned.data, record->returned.length);
    text_clear(&record->returned);
    record->returned = returned;
    record->returned_line = record->line + 1;
    text_truncate(&record->text, length);
}

/* These two cut a line at every separator. */
static bool has_all_cells(record_t *record, table_cell_t line, const header_t *header)
{
    cells_split_plainly(&record->cells, line, header->separator);
    return record->cells.length == header->width;
}

static bool is_row(record_t *record, table_cell_t line, const header_t *header)
{
    bool numbers = has_all_cells(record, line, header);
    text_t spelling = {0};
    for (slong k = 0; k < header->names.length && numbers; k++)
        numbers =
            cell_spell(&spelling, record->cells.items[header->columns[k]]).kind == CELL_NUMBER;
    text_clear(&spelling);
    return numbers;
}

/* A cell in quotes often holds commas, but hardly ever a tab. */
static bool has_stray_quote(record_t *record, const header_t *header)
{
    const table_cell_t first = first_line(record);
    const bool tabs = header->separator == '\t';
    if (record->lines > 1 && tabs && header->width > 1)
        return has_all_cells(record, first, header) &&
               has_all_cells(record, last_line(record), header);
    if (record->lines > 1)
        return is_row(record, first, header) && is_row(record, last_line(record), header);
    if (cells_split(&record->cells, first, header->separator))
        return tabs && record->cells.length < header->width && is_row(record, first, header);
    const table_cells_t *cells = &record->cells;
    return tabs && cells->length + 1 < header->width && is_row(record, first, header);
}

/* Cuts the cells, if there is a header. False if the record ends inside quotes. */
static bool is_whole(record_t *record, const header_t *header)
{
    if (header->score > 0)
        return cells_split(&record->cells, record_bytes(record), header->separator);
    for (const char *separator = TABLE_SEPARATORS; *separator != ' '; separator++)
        if (!cells_split(&record->cells, record_bytes(record), *separator))
            return false;
    return true;
}

/* Whether the record ends with the line that was just added. */
static bool ends_record(record_t *record, const char **fault, bool last, const header_t *header)
{
    if (record->text.length > LIMIT_ROW_BYTES) {
        *fault = "the row is longer than 1 MiB, which is the limit";
        return true;
    }
    const bool has_header = header->score > 0;
    const bool has_quote = memchr(text_string(&record->text), '"', record->text.length) != NULL;
    const bool stray = has_header && has_quote && has_stray_quote(record, header);
    if (!stray && is_whole(record, header))
        return true;
    if (!stray && !last && record->lines < LIMIT_ROW_LINES)
        return false;
    keep_first_line(record);
    if (has_header && !is_row(record, record_bytes(record), header) && !stray)
        *fault = last ? "a quote is never closed; close it, or remove it"
                      : "a quote is not closed within 100 lines, which is the limit; close it, or "
                        "remove it";
    return true;
}

bool record_next(record_t *record, const char **fault, stream_t *stream, const header_t *header)
{
    *fault = NULL;
    while (take_line(record, stream))
        if (ends_record(record, fault, stream->drained && record->returned.length == 0, header)) {
            record->lines = 0;
            return true;
        }
    return false;
}
