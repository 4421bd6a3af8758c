/* Reads a table of parameter values: finds its header, works out its decimal mark, and gives the
   values of each row. */
#include <strings.h>

#include "table/table.h"

enum { PEEKED_BYTES = 1 << 14 };

void table_reader_init(table_reader_t *table, const vocabulary_t *vocabulary)
{
    *table = (table_reader_t){.vocabulary = vocabulary};
    stream_init_lines(&table->stream, LIMIT_ROW_BYTES);
}

void table_reader_clear(table_reader_t *table)
{
    stream_clear(&table->stream);
    header_clear(&table->header);
    record_clear(&table->record);
    flint_free(table->empty_lines);
    text_clear(&table->held);
}

/* Takes the line for the header unless that has more names. */
static bool offer_header(table_reader_t *table, table_cell_t line)
{
    header_t header;
    header_init(&header, table->vocabulary, line);
    header.line = table->line;
    const bool taken = header.score > 0 && header.score >= table->header.score;
    header_clear(taken ? &table->header : &header);
    if (taken) {
        table->header = header;
        table->habits = (habits_t){0};
        table->looked_for_marks = false;
        table->empty_count = 0;
    }
    return taken;
}

static table_cell_t cell_of(const table_reader_t *table, const table_cells_t *cells,
                            slong parameter)
{
    const slong column = table->header.columns[parameter] + table->row_names;
    return column < cells->length ? cells->items[column] : (table_cell_t){0};
}

static table_cell_t parameter_cell(const table_reader_t *table, slong parameter)
{
    return cell_of(table, &table->record.cells, parameter);
}

static slong filled_width(const table_cells_t *cells)
{
    slong width = cells->length;
    while (width > 0 && cells->items[width - 1].from == cells->items[width - 1].to)
        width--;
    return width;
}

/* A comment, or the fence of a block of code. #N/A is neither. */
static bool is_remark(table_cell_t line)
{
    const slong length = line.to - line.from;
    return (length > 0 && *line.from == '#' && (length == 1 || line.from[1] == ' ')) ||
           (length >= 3 && memcmp(line.from, "```", 3) == 0);
}

/* The decimal mark that a cell shows beyond doubt, or 0. */
static char sure_mark(cell_form_t form)
{
    if (form.doubtful || (form.kind != CELL_NUMBER && form.kind != CELL_GROUPED))
        return 0;
    return form.mark;
}

/* These two add a row to the habits, and tell whether later rows could add nothing. */
static bool observe_marks(table_reader_t *table, const table_cells_t *cells)
{
    habits_t *habits = &table->habits;
    if (filled_width(cells) > table->header.width + table->row_names)
        return false;
    text_t spelling = {0};
    for (slong k = 0; k < table->header.names.length; k++) {
        const char mark = sure_mark(cell_spell(&spelling, cell_of(table, cells, k)));
        habits->points |= mark == '.';
        habits->commas |= mark == ',';
    }
    for (slong k = 0; k < cells->length && table->header.separator == ';'; k++) {
        const table_cell_t cell = cells->items[k];
        habits->spare_commas |= memchr(cell.from, ',', cell.to - cell.from) &&
                                sure_mark(cell_spell(&spelling, cell)) == ',';
    }
    text_clear(&spelling);
    return habits->points || habits->commas;
}

static bool observe_width(table_reader_t *table, const table_cells_t *cells)
{
    habits_t *habits = &table->habits;
    habits->narrow |= cells->length <= table->header.width;
    habits->wide |= !habits->narrow && filled_width(cells) == table->header.width + 1;
    return habits->narrow || habits->wide;
}

/* Observes the rows after the current one, if the table is a file, until that is enough. */
static void look_ahead(table_reader_t *table,
                       bool (*observe)(table_reader_t *, const table_cells_t *))
{
    if (!table->peek)
        return;
    stream_t stream;
    stream_init_lines(&stream, LIMIT_ROW_BYTES);
    record_t record = {0};
    slong offset = 0;
    for (bool enough = false; !enough;) {
        const char *fault;
        if (record_next(&record, &fault, &stream, &table->header)) {
            enough = !fault && record.line > table->line && filled_width(&record.cells) > 0 &&
                     !is_remark(cell_trim(record_bytes(&record))) && observe(table, &record.cells);
        } else if (!(enough = stream.drained)) {
            char bytes[PEEKED_BYTES];
            const slong length = table->peek(table->source, bytes, PEEKED_BYTES, offset);
            stream_feed(&stream, bytes, FLINT_MAX(length, 0));
            offset += length;
        }
    }
    record_clear(&record);
    stream_clear(&stream);
}

static void start_complaint(text_t *text, const table_reader_t *table, slong parameter)
{
    text_truncate(text, 0);
    text_printf(text, "column %s: ", table->header.names.items[parameter]);
}

/* A point is decimal unless the table has decimal commas. Semicolons are a sign of those. */
static bool is_decimal_mark(const table_reader_t *table, char mark)
{
    const habits_t *habits = &table->habits;
    if (mark == '.')
        return !habits->commas && (habits->points || !habits->spare_commas);
    return !habits->points && (habits->commas || table->header.separator == ';');
}

/* Whether the mark of a cell such as 1.234 is decimal. Sets the text if not. */
static bool judge_mark(table_reader_t *table, text_t *text, slong parameter, char mark)
{
    if (!table->habits.points && !table->habits.commas && !table->looked_for_marks) {
        table->looked_for_marks = true;
        look_ahead(table, observe_marks);
    }
    if (!is_decimal_mark(table, mark)) {
        start_complaint(text, table, parameter);
        cell_quote(text, parameter_cell(table, parameter));
        text_add(text, " could have decimals or thousands; write all numbers with a decimal point, "
                       "and without grouping");
        return false;
    }
    if (!table->habits.points && !table->habits.commas && !table->guess) {
        table->guess = mark;
        table->guess_line = table->line;
    }
    return true;
}

/* A pipe allows no look ahead, so a row can contradict rows that were answered. */
static bool keeps_guess(table_reader_t *table, text_t *text)
{
    const char guess = table->guess;
    if (!guess)
        return true;
    const bool kept = is_decimal_mark(table, guess);
    if (!kept || table->habits.points || table->habits.commas)
        table->guess = 0;
    if (!kept) {
        text_truncate(text, 0);
        text_printf(text,
                    "this row has a decimal %s, so the '%c' that was read as decimal from line %ld "
                    "on may group thousands, and those answers may be wrong; write all numbers "
                    "with a decimal point, and without grouping",
                    guess == '.' ? "comma" : "point", guess, table->guess_line);
    }
    return kept;
}

/* The whole row may bear witness for a doubtful mark, so those are judged last. */
static bool spell_row(table_reader_t *table, text_t *text)
{
    habits_t *habits = &table->habits;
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
        else if (sure_mark(form))
            *(form.mark == '.' ? &habits->points : &habits->commas) = true;
    }
    if (table->header.separator == ';' && !habits->points && !habits->commas)
        observe_marks(table, &table->record.cells);
    if (!keeps_guess(table, text))
        return false;
    if (bad >= 0) {
        start_complaint(text, table, bad);
        cell_complain(text, parameter_cell(table, bad), fault);
        return false;
    }
    return (comma < 0 || judge_mark(table, text, comma, ',')) &&
           (point < 0 || judge_mark(table, text, point, '.'));
}

static bool is_row_number(const table_reader_t *table)
{
    const table_cell_t first = table->record.cells.items[0];
    text_t number = {0};
    text_add_si(&number, table->rows + 1);
    const bool same = first.to - first.from == number.length &&
                      memcmp(first.from, number.data, number.length) == 0;
    text_clear(&number);
    return same;
}

/* R writes the name of each row before its cells, and no heading above the names. Between commas
   the extra cell could come from a decimal comma, so only R's quotes show a name there. */
static void detect_row_names(table_reader_t *table)
{
    const header_t *header = &table->header;
    const table_cells_t *cells = &table->record.cells;
    const bool quoted = header->quoted && cell_opens_quote(record_bytes(&table->record));
    table->row_names = table->numbered = table->habits.narrow = table->habits.wide = false;
    if (cells->length != header->width + 1 || (header->separator == ',' && !quoted))
        return;
    if (!observe_width(table, cells))
        look_ahead(table, observe_width);
    text_t spelling = {0};
    const bool is_word = cell_spell(&spelling, cells->items[0]).kind == CELL_OTHER;
    text_clear(&spelling);
    const bool is_named = quoted || (is_word && header->separator == '\t');
    table->row_names = table->habits.wide && (is_named || is_row_number(table));
    table->numbered = table->row_names && !is_named;
}

/* Between spaces, an empty cell would shift the others. Where rows have a cell more than the
   header, so might one whose last cell is empty. */
static bool has_right_width(table_reader_t *table, text_t *text)
{
    const header_t *header = &table->header;
    const table_cells_t *cells = &table->record.cells;
    const slong width = filled_width(cells);
    if (table->row_names) {
        if (cells->length == header->width + 1 && (!table->numbered || is_row_number(table)))
            return true;
        text_add(text, "the first row has a cell more than the header, which was taken for its "
                       "name, but this row is not like it; give every column a heading");
        return false;
    }
    if (header->separator != ',')
        observe_width(table, cells);
    if (table->habits.wide && cells->length == header->width + 1) {
        text_printf(text,
                    "the row has %ld cells and the header %ld, so any row may be shifted; if the "
                    "first cell names the row, give that column a heading",
                    cells->length, header->width);
        return false;
    }
    if (width == header->width || (width < header->width && header->separator != ' '))
        return true;
    text_printf(text, "the row has %ld cells and the header %ld%s", width, header->width,
                width > header->width ? "; put quotes around a cell that holds a separator" : "");
    return false;
}

static bool read_row(table_reader_t *table, text_t *text)
{
    if (!table->settled)
        detect_row_names(table);
    return has_right_width(table, text) && spell_row(table, text);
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
    const names_t *names = &table->vocabulary->names;
    for (slong k = 0; k < FLINT_MIN(names->length, 2); k++)
        text_printf(text, "%s%s", k ? "," : "", names->items[k]);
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

/* Notes a row whose cells are all empty. A blank line is no such row. */
static void note_empty_row(table_reader_t *table, table_cell_t record)
{
    const table_cell_t trimmed = cell_trim(record);
    if (trimmed.from == trimmed.to &&
        (table->header.width == 1 || table->record.cells.length < table->header.width))
        return;
    RESERVE(table->empty_lines, table->empty_capacity, table->empty_count + 1);
    table->empty_lines[table->empty_count++] = table->line;
}

/* TABLE_WAITING for what is no row, or not yet known to be one. */
static table_status take_record(table_reader_t *table, text_t *text, const char *fault)
{
    const table_cell_t record = record_bytes(&table->record), trimmed = cell_trim(record);
    if (fault) {
        text_add(text, fault);
        return table->header.score > 0 ? settle(table, text, TABLE_BAD_ROW) : TABLE_REFUSED;
    }
    if (table->header.score == 0) {
        if (trimmed.from == trimmed.to || offer_header(table, record) ||
            ++table->skipped <= LIMIT_TITLE_LINES)
            return TABLE_WAITING;
        return refuse_headless(table, text);
    }
    if (filled_width(&table->record.cells) == 0) {
        note_empty_row(table, record);
        return TABLE_WAITING;
    }
    const habits_t before = table->habits;
    const char guess = table->guess;
    if (read_row(table, text) && table->header.fault.length == 0)
        return settle(table, text, TABLE_ROW);
    if (!table->settled && offer_header(table, record))
        return TABLE_WAITING;
    if (!is_remark(trimmed))
        return settle(table, text, TABLE_BAD_ROW);
    table->looked_for_marks &=
        table->habits.points == before.points && table->habits.commas == before.commas;
    table->habits = before;
    table->guess = guess;
    return TABLE_WAITING;
}

/* Gives the next of the empty rows, and after them the row that was held. */
static table_status give_held(table_reader_t *table, text_t *text)
{
    text_truncate(text, 0);
    if (table->empty_given < table->empty_count) {
        table->line = table->empty_lines[table->empty_given++];
        text_add(text, "every value is missing; fill the row, or remove it");
        return TABLE_BAD_ROW;
    }
    table->empty_given = table->empty_count = 0;
    table->line = table->record.line;
    text_append(text, table->held.data, table->held.length);
    return table->held_is_good ? TABLE_ROW : TABLE_BAD_ROW;
}

table_status table_reader_next(table_reader_t *table, text_t *text)
{
    if (table->empty_given > 0)
        return give_held(table, text);
    for (const char *fault; record_next(&table->record, &fault, &table->stream, &table->header);) {
        text_truncate(text, 0);
        table->line = table->record.line;
        const table_status status = take_record(table, text, fault);
        if (status == TABLE_WAITING)
            continue;
        table->rows++;
        if (status == TABLE_REFUSED || table->empty_count == 0)
            return status;
        text_truncate(&table->held, 0);
        text_append(&table->held, text->data, text->length);
        table->held_is_good = status == TABLE_ROW;
        return give_held(table, text);
    }
    return table->stream.drained ? settle(table, text, TABLE_END) : TABLE_WAITING;
}

/* Inside quotes, two quotes stand for one. */
void table_reader_add_text(text_t *text, const table_reader_t *table, slong column)
{
    const table_cells_t *cells = &table->record.cells;
    if (column + table->row_names >= cells->length)
        return;
    const table_cell_t cell = cells->items[column + table->row_names];
    if (cell.from == cell.to)
        return;
    const char *start = record_bytes(&table->record).from, *before = cell.from;
    while (before > start && before[-1] == ' ' && table->header.separator != ' ')
        before--;
    const bool quoted = before > start && before[-1] == '"';
    for (const char *at = cell.from; at < cell.to; at++) {
        text_add_char(text, *at);
        at += quoted && *at == '"' && at + 1 < cell.to && at[1] == '"';
    }
}

bool table_reader_at_totals(const table_reader_t *table)
{
    static const char *const LABELS[] = {"total", "totals", "total:", "grand total", "sum"};
    const table_cell_t first = table->record.cells.items[0];
    const size_t length = first.to - first.from;
    for (size_t k = 0; k < sizeof LABELS / sizeof *LABELS; k++)
        if (strlen(LABELS[k]) == length && strncasecmp(first.from, LABELS[k], length) == 0)
            return true;
    return false;
}
