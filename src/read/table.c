#include <strings.h>

#include "read/table.h"

/* In order of preference. */
static const char SEPARATORS[] = "\t;, ";

static void header_clear(header_t *header)
{
    names_clear(&header->names);
    flint_free(header->columns);
    text_clear(&header->fault);
    *header = (header_t){0};
}

void table_reader_init(table_reader_t *table, const names_t *known)
{
    *table = (table_reader_t){.known = known};
    stream_init_lines(&table->stream, LIMIT_ROW_BYTES);
}

void table_reader_clear(table_reader_t *table)
{
    stream_clear(&table->stream);
    header_clear(&table->header);
    text_clear(&table->record);
    flint_free(table->cells.items);
}

static void header_add(header_t *header, const names_t *known, const char *name, slong column)
{
    const char *alike = names_alike(known, name);
    header->score += alike != NULL;
    if (!alike || header->fault.length > 0)
        return;
    if (!names_have(known, name)) {
        text_printf(&header->fault,
                    "the column '%s' differs only in case from the system's '%s'; rename one", name,
                    alike);
    } else if (names_have(&header->names, name)) {
        text_printf(&header->fault, "two columns are named '%s'; rename one", name);
    } else {
        RESERVE(header->columns, header->capacity, header->names.length + 1);
        header->columns[header->names.length] = column;
        names_push(&header->names, name);
    }
}

/* Any title is words between spaces, so with that separator most words must be names. */
static void header_init(header_t *header, table_reader_t *table, cell_t line, char separator)
{
    *header = (header_t){.separator = separator, .line = table->line};
    if (!cells_split(&table->cells, line, separator))
        return;
    header->width = table->cells.length;
    text_t name = {0};
    for (slong k = 0; k < header->width; k++)
        if (name_read(&name, table->cells.items[k].from, table->cells.items[k].to))
            header_add(header, table->known, name.data, k);
    text_clear(&name);
    if (separator == ' ' && 2 * header->score <= header->width)
        header->score = 0;
}

/* Takes the line for the header unless that has more names. NumPy starts its header with #. */
static bool offer_header(table_reader_t *table, cell_t line)
{
    header_t best = {0};
    line.from += *line.from == '#';
    for (const char *separator = SEPARATORS; *separator; separator++) {
        header_t other;
        header_init(&other, table, line, *separator);
        const bool better = other.score > best.score;
        header_clear(better ? &best : &other);
        if (better)
            best = other;
    }
    const bool taken = best.score > 0 && best.score >= table->header.score;
    header_clear(taken ? &table->header : &best);
    if (taken)
        table->header = best;
    return taken;
}

static cell_t parameter_cell(const table_reader_t *table, slong parameter)
{
    const slong column = table->header.columns[parameter];
    return column < table->cells.length ? table->cells.items[column] : (cell_t){0};
}

static void start_complaint(text_t *text, const table_reader_t *table, slong parameter)
{
    text_truncate(text, 0);
    text_printf(text, "column %s: ", table->header.names.items[parameter]);
}

/* A point is decimal unless the table has decimal commas. Semicolons are a sign of those. */
static bool is_decimal_mark(const table_reader_t *table, char mark)
{
    if (mark == '.')
        return !table->commas;
    return !table->points && (table->commas || table->header.separator == ';');
}

/* The whole row may bear witness for a doubtful mark, so those are judged last. */
static bool spell_row(table_reader_t *table, text_t *text)
{
    slong bad = -1, point = -1, comma = -1;
    cell_kind fault = CELL_NUMBER;
    for (slong k = 0; k < table->header.names.length; k++) {
        const cell_form_t form = cell_spell(text, parameter_cell(table, k));
        text_add_char(text, '\t');
        if (form.kind != CELL_NUMBER && bad < 0) {
            bad = k;
            fault = form.kind;
        }
        if (form.doubtful)
            *(form.mark == '.' ? &point : &comma) = k;
        else if (form.mark && (form.kind == CELL_NUMBER || form.kind == CELL_GROUPED))
            *(form.mark == '.' ? &table->points : &table->commas) = true;
    }
    if (bad >= 0) {
        start_complaint(text, table, bad);
        cell_complain(text, parameter_cell(table, bad), fault);
        return false;
    }
    if (point >= 0 && !is_decimal_mark(table, '.'))
        bad = point;
    if (comma >= 0 && !is_decimal_mark(table, ','))
        bad = comma;
    if (bad >= 0) {
        start_complaint(text, table, bad);
        cell_quote(text, parameter_cell(table, bad));
        text_add(text, " could have decimals or thousands; write all numbers with a decimal point, "
                       "and without grouping");
    }
    return bad < 0;
}

static slong filled_width(const cells_t *cells)
{
    slong width = cells->length;
    while (width > 0 && cells->items[width - 1].from == cells->items[width - 1].to)
        width--;
    return width;
}

/* Of the cells that were just cut. Between spaces, an empty cell would shift the others. */
static bool read_row(table_reader_t *table, text_t *text)
{
    const header_t *header = &table->header;
    const slong width = filled_width(&table->cells);
    if (width == header->width || (width < header->width && header->separator != ' '))
        return spell_row(table, text);
    text_printf(text, "the row has %ld cells and the header %ld%s", width, header->width,
                width > header->width ? "; put quotes around a cell that holds a separator" : "");
    return false;
}

/* A comment, or the fence of a block of code. #N/A is neither. */
static bool is_remark(cell_t line)
{
    const slong length = line.to - line.from;
    return (*line.from == '#' && (length == 1 || line.from[1] == ' ')) ||
           (length >= 3 && memcmp(line.from, "```", 3) == 0);
}

static table_status refuse_headless(table_reader_t *table, text_t *text)
{
    text_truncate(text, 0);
    table->line = 1;
    if (table->skipped == 0) {
        text_add(text, "the table is empty; it needs a header, and then a row for each system");
        return TABLE_REFUSED;
    }
    text_add(text, "no column has a name of the system; start the table with a header such as '");
    for (slong k = 0; k < FLINT_MIN(table->known->length, 2); k++)
        text_printf(text, "%s%s", k ? "," : "", table->known->items[k]);
    text_add(text, "', and save it as CSV or TSV");
    return TABLE_REFUSED;
}

/* Makes the header final, and passes on the status unless it is refused. */
static table_status settle(table_reader_t *table, text_t *text, table_status status)
{
    if (table->header.score == 0)
        return refuse_headless(table, text);
    table->settled = true;
    if (table->header.fault.length == 0)
        return status;
    table->line = table->header.line;
    text_truncate(text, 0);
    text_add(text, table->header.fault.data);
    return TABLE_REFUSED;
}

/* Cuts the cells, if there is a header. False if the row goes on in the next line. */
static bool is_whole(table_reader_t *table, cell_t record)
{
    if (table->header.score > 0)
        return cells_split(&table->cells, record, table->header.separator);
    for (const char *separator = SEPARATORS; *separator != ' '; separator++)
        if (!cells_split(&table->cells, record, *separator))
            return false;
    return true;
}

/* TABLE_WAITING for what is no row. */
static table_status take_record(table_reader_t *table, text_t *text, cell_t record)
{
    const cell_t trimmed = cell_trim(record);
    if (trimmed.from == trimmed.to)
        return TABLE_WAITING;
    if (table->header.score == 0) {
        if (offer_header(table, record) || ++table->skipped <= LIMIT_TITLE_LINES)
            return TABLE_WAITING;
        return refuse_headless(table, text);
    }
    if (filled_width(&table->cells) == 0)
        return TABLE_WAITING;
    if (read_row(table, text) && table->header.fault.length == 0)
        return settle(table, text, TABLE_ROW);
    if ((!table->settled && offer_header(table, record)) || is_remark(trimmed))
        return TABLE_WAITING;
    return settle(table, text, TABLE_BAD_ROW);
}

static table_status drop_record(table_reader_t *table, text_t *text, const char *cause)
{
    table->lines = 0;
    text_add(text, cause);
    return table->header.score > 0 ? settle(table, text, TABLE_BAD_ROW) : TABLE_REFUSED;
}

static table_status take_line(table_reader_t *table, text_t *text, const passage_t *line)
{
    if (table->lines++ == 0) {
        table->line = line->first_line;
        text_truncate(&table->record, 0);
    } else {
        text_add_char(&table->record, '\n');
    }
    text_append(&table->record, line->text, line->length);
    if (table->record.length > LIMIT_ROW_BYTES)
        return drop_record(table, text, "the row is longer than 1 MiB, which is the limit");
    const char *bytes = text_string(&table->record);
    const cell_t record = {.from = bytes, .to = bytes + table->record.length};
    if (is_whole(table, record)) {
        table->lines = 0;
        return take_record(table, text, record);
    }
    if (table->stream.drained)
        return drop_record(table, text, "a quote is never closed; close it, or remove it");
    if (table->lines == LIMIT_ROW_LINES)
        return drop_record(table, text,
                           "a quote is not closed within 100 lines, which is the limit; those "
                           "lines count as one row");
    return TABLE_WAITING;
}

table_status table_reader_next(table_reader_t *table, text_t *text)
{
    for (passage_t line; stream_next(&table->stream, &line);) {
        text_truncate(text, 0);
        const table_status status = take_line(table, text, &line);
        if (status != TABLE_WAITING)
            return status;
    }
    return table->stream.drained ? settle(table, text, TABLE_END) : TABLE_WAITING;
}

bool table_reader_at_totals(const table_reader_t *table)
{
    static const char *const LABELS[] = {"total", "totals", "total:", "grand total", "sum"};
    const cell_t first = table->cells.items[0];
    const size_t length = first.to - first.from;
    for (size_t k = 0; k < sizeof LABELS / sizeof *LABELS; k++)
        if (strlen(LABELS[k]) == length && strncasecmp(first.from, LABELS[k], length) == 0)
            return true;
    return false;
}
