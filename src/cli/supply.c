/* Makes orders of rows of parameter values from the table and the grid. */
#include <errno.h>
#include <unistd.h>

#include "cli/input.h"
#include "cli/supply.h"
#include "cli/terminal.h"

enum { ORDER_BYTES = 1 << 17 };

static void add_parameter(supply_t *supply, const char *name)
{
    names_t *parameters = &supply->parameters;
    if (supply->error.length > 0)
        return;
    if (names_have(parameters, name) || names_have(&supply->vocabulary.defined, name))
        text_printf(&supply->error,
                    "'%s' gets its values twice; keep one column, --sweep or -D of that name",
                    name);
    else if (!names_have(&supply->vocabulary.names, name))
        text_printf(&supply->error, "--sweep %s: the system has no such name", name);
    names_push(parameters, name);
}

static void name_parameters(supply_t *supply)
{
    const names_t *columns = &supply->table.header.names;
    for (slong k = 0; k < columns->length; k++)
        add_parameter(supply, columns->items[k]);
    for (slong k = 0; k < supply->options->axis_count; k++)
        add_parameter(supply, supply->options->axes[k].name.data);
}

static void find_kept_columns(supply_t *supply)
{
    const names_t *kept = supply->options->summary->kept;
    const header_t *header = &supply->table.header;
    supply->kept_columns = NEW(slong, kept->length);
    for (slong k = 0; k < kept->length && supply->error.length == 0; k++) {
        slong found = 0;
        for (slong column = 0; column < header->headings.length; column++)
            if (strcmp(header->headings.items[column], kept->items[k]) == 0) {
                supply->kept_columns[k] = column;
                found++;
            }
        if (found == 1)
            continue;
        text_printf(&supply->error, "%s:%ld: %s named '", supply->name.data, header->line,
                    found ? "two columns are" : "no column is");
        engine_add_escaped(&supply->error, kept->items[k]);
        text_add(&supply->error, found ? "'; rename one" : "'; give --keep a heading of the table");
    }
}

static void take_kept_cells(supply_t *supply)
{
    text_t cell = {0};
    for (slong k = 0; k < supply->options->summary->kept->length; k++) {
        text_truncate(&cell, 0);
        table_reader_add_text(&cell, &supply->table, supply->kept_columns[k]);
        engine_add_kept(&supply->kept, text_string(&cell), cell.length);
    }
    text_clear(&cell);
}

static void record_failure(supply_t *supply)
{
    text_printf(&supply->error, "%s: %s", supply->name.data, strerror(errno));
}

static slong peek_table(void *source, char *bytes, slong size, slong offset)
{
    const supply_t *supply = source;
    return pread(supply->fd, bytes, size, supply->start + offset);
}

static void read_vocabulary(supply_t *supply)
{
    const options_t *options = supply->options;
    names_t given = {0};
    for (slong k = 0; k < options->axis_count; k++)
        names_push(&given, options->axes[k].name.data);
    engine_vocabulary(&supply->vocabulary, options->settings, &supply->system, &given);
    names_clear(&given);
}

void supply_start(supply_t *supply, const options_t *options, const passage_t *system)
{
    *supply = (supply_t){
        .options = options, .started = true, .system = *system, .fd = -1, .point = options->grid};
    read_vocabulary(supply);
    table_reader_init(&supply->table, &supply->vocabulary);
    if (!options->table)
        return;
    input_add_name(&supply->name, options->table);
    if (!input_open(&supply->fd, &supply->size, options->table))
        record_failure(supply);
    if (supply->size > 0) {
        supply->start = lseek(supply->fd, 0, SEEK_CUR);
        supply->table.peek = peek_table;
        supply->table.source = supply;
    }
}

void supply_clear(supply_t *supply)
{
    input_close(supply->fd);
    table_reader_clear(&supply->table);
    names_clear(&supply->parameters);
    vocabulary_clear(&supply->vocabulary);
    text_clear(&supply->row);
    text_clear(&supply->kept);
    flint_free(supply->kept_columns);
    text_clear(&supply->lines);
    text_clear(&supply->name);
    text_clear(&supply->error);
}

void supply_feed(supply_t *supply, const char *bytes, slong length)
{
    if (length < 0) {
        record_failure(supply);
        return;
    }
    stream_feed(&supply->table.stream, bytes, length);
    supply->fed += (double)length;
}

/* Adds the place to the cause in the row. */
static void locate(text_t *message, const supply_t *supply)
{
    text_printf(message, "%s:%ld: ", supply->name.data, supply->table.line);
    engine_add_escaped(message, supply->row.data);
}

static void note_header(const supply_t *supply)
{
    const header_t *header = &supply->table.header;
    if (header->note.length > 0) {
        text_t note = {0};
        engine_add_escaped(&note, header->note.data);
        terminal_error("%s:%ld: %s", supply->name.data, header->line, note.data);
        text_clear(&note);
    }
    if (supply->table.row_names)
        terminal_error("%s:%ld: the header has one cell less than the rows, so the first cell of "
                       "each row is taken for its name",
                       supply->name.data, header->line);
}

/* Moves to the table's next row, and tells whether there is one yet. A grid alone has one. */
static bool advance(supply_t *supply)
{
    const options_t *options = supply->options;
    table_status status = supply->table_rows == 0 ? TABLE_ROW : TABLE_END;
    if (options->table)
        status = table_reader_next(&supply->table, &supply->row);
    if (status == TABLE_REFUSED)
        locate(&supply->error, supply);
    supply->ended = status == TABLE_END;
    if (supply->ended && supply->table_rows == 0 && !options->summary->quiet)
        terminal_error("%s: the table has no rows", supply->name.data);
    if (status != TABLE_ROW && status != TABLE_BAD_ROW)
        return false;
    if (supply->table_rows == 0 && !options->summary->quiet)
        note_header(supply);
    if (status == TABLE_ROW && options->table && !options->summary->quiet &&
        table_reader_at_totals(&supply->table))
        terminal_error("%s:%ld: this looks like a row of totals; it is solved like the others",
                       supply->name.data, supply->table.line);
    if (status == TABLE_BAD_ROW) {
        text_t line = {0};
        text_add_char(&line, BAD_ROW);
        locate(&line, supply);
        text_clear(&supply->row);
        supply->row = line;
    }
    if (supply->table_rows++ == 0) {
        name_parameters(supply);
        find_kept_columns(supply);
    }
    text_truncate(&supply->kept, 0);
    if (status == TABLE_ROW && supply->error.length == 0)
        take_kept_cells(supply);
    supply->point = 0;
    return supply->error.length == 0;
}

/* The last axis runs fastest. */
static void add_line(supply_t *supply)
{
    const options_t *options = supply->options;
    text_append(&supply->lines, supply->row.data, supply->row.length);
    const bool bad = *text_string(&supply->row) == BAD_ROW;
    for (slong k = 0, stride = options->grid; k < options->axis_count && !bad; k++) {
        const grid_axis_t *axis = options->axes + k;
        stride /= axis->count;
        axis_spell(&supply->lines, axis, supply->point / stride % axis->count);
        text_add_char(&supply->lines, '\t');
    }
    text_append(&supply->lines, supply->kept.data, supply->kept.length);
    text_add_char(&supply->lines, '\n');
    supply->point++;
}

double supply_waiting(const supply_t *supply)
{
    const stream_t *stream = &supply->table.stream;
    const double taken = supply->fed - (double)(stream->raw.length - stream->position);
    const double left = fmax(supply->size, supply->fed) - taken;
    const double header = (double)supply->table.header.line;
    const double rows = taken > 0 ? left / taken * ((double)supply->table_rows + header) : 0;
    return rows * (double)supply->options->grid + (double)(supply->options->grid - supply->point);
}

bool supply_is_measured(const supply_t *supply)
{
    return !supply->options->table || supply->size > 0 || supply->table.stream.ended;
}

feed_status supply_next(supply_t *supply, order_t *order, slong most)
{
    if (supply->ended)
        return FEED_END;
    slong rows = 0;
    text_truncate(&supply->lines, 0);
    for (; rows < most && supply->lines.length < ORDER_BYTES && supply->error.length == 0; rows++) {
        if (supply->point == supply->options->grid && !advance(supply))
            break;
        add_line(supply);
    }
    if (rows == 0 && supply->error.length > 0) {
        const char *table = supply->options->table;
        *order =
            (order_t){.label = table ? table : "-", .rows.count = 1, .error = supply->error.data};
        supply->ended = true;
        return FEED_ORDER;
    }
    if (rows == 0)
        return supply->ended ? FEED_END : FEED_WAITING;
    *order = (order_t){
        .label = "",
        .passage = {.name = "", .text = supply->lines.data, .length = supply->lines.length},
        .rows = {.count = rows,
                 .first = supply->given + 1,
                 .waiting = (slong)fmin(supply_waiting(supply), (double)LIMIT_GRID)}};
    supply->given += rows;
    return FEED_ORDER;
}
