/* Reads a table of data as one of parameter values is read, and gathers each column into a list. */
#include "engine/data.h"

#include "table/table.h"
#include "write/write.h"

static slong peek_text(void *source, char *bytes, slong size, slong offset)
{
    const passage_t *table = source;
    const slong length = FLINT_MIN(size, table->length - offset);
    memcpy(bytes, table->text + offset, length);
    return length;
}

/* A system that has y[1] names the list y. */
static void add_names_of_lists(names_t *names)
{
    text_t list = {0};
    for (slong k = 0, count = names->length; k < count; k++) {
        text_truncate(&list, 0);
        text_append(&list, names->items[k], (slong)strcspn(names->items[k], "["));
        if (!names_have(names, text_string(&list)))
            names_push(names, text_string(&list));
    }
    text_clear(&list);
}

static void start_columns(data_t *data, const names_t *names)
{
    data->count = names->length;
    data->columns = NEW(data_column_t, names->length);
    for (slong k = 0; k < names->length; k++) {
        text_t name = {0};
        text_add(&name, names->items[k]);
        data->columns[k].name = name.data;
    }
}

/* The row has a plain spelling and a tab for each column. `capacities` are those of the columns. */
static void add_row(data_t *data, slong *capacities, const char *row)
{
    decimal_t value = {0};
    fmpz_t divisor;
    fmpz_init(divisor);
    for (slong k = 0; k < data->count; k++) {
        data_column_t *column = data->columns + k;
        const table_cell_t cell = {row, strchr(row, '\t')};
        RESERVE(column->values, capacities[k], column->length + 1);
        number_t *number = column->values + column->length++;
        number_init(number);
        cell_read(&value, divisor, cell);
        number_decimal(number->re, &value.mantissa, value.exponent);
        fmpq_div_fmpz(number->re, number->re, divisor);
        column->has_decimals |= row[strcspn(row, ".eE\t")] != '\t';
        row = cell.to + 1;
    }
    fmpz_clear(&value.mantissa);
    fmpz_clear(divisor);
}

/* One bad row spoils the lists. False after setting the cause. */
static bool read_rows(data_t *data, text_t *cause, table_reader_t *reader)
{
    slong *capacities = NULL;
    table_status status;
    while ((status = table_reader_next(reader, cause)) == TABLE_ROW) {
        if (!capacities) {
            start_columns(data, &reader->header.names);
            capacities = NEW(slong, data->count);
        }
        add_row(data, capacities, text_string(cause));
        if (table_reader_at_totals(reader) && data->note.length == 0)
            text_printf(&data->note,
                        "line %ld looks like a row of totals, and is read like the others",
                        reader->line);
    }
    flint_free(capacities);
    if (status == TABLE_END && data->count == 0) {
        text_truncate(cause, 0);
        text_add(cause, "the table has no rows; add them below the header");
    }
    return status == TABLE_END && data->count > 0;
}

/* The first column whose name gets a value elsewhere too, or NULL. */
static const char *find_repeated(const data_t *data, const names_t *defined,
                                 const names_t *parameters)
{
    for (slong k = 0; k < data->count; k++) {
        const char *name = data->columns[k].name;
        if (names_have(defined, name) || (parameters && names_have(parameters, name)))
            return name;
    }
    return NULL;
}

bool data_init(data_t *data, read_options_t *reading, text_t *error,
               const engine_settings_t *settings, const passage_t *system)
{
    *data = (data_t){0};
    passage_t table = settings->data;
    if (!table.text)
        return true;
    vocabulary_t vocabulary;
    table_reader_t reader;
    text_t cause = {0};
    engine_vocabulary(&vocabulary, settings, system, &(names_t){0});
    add_names_of_lists(&vocabulary.names);
    table_reader_init(&reader, &vocabulary);
    reader.peek = peek_text;
    reader.source = &table;
    stream_feed(&reader.stream, table.text, table.length);
    stream_feed(&reader.stream, NULL, 0);
    const bool ok = read_rows(data, &cause, &reader);
    const char *repeated =
        ok ? find_repeated(data, &vocabulary.defined, reading->parameters) : NULL;
    if (!ok) {
        text_printf(error, "%s:%ld: ", table.name, FLINT_MAX(reader.line, 1));
        write_cell(error, text_string(&cause));
    } else if (repeated) {
        text_printf(error,
                    "%s:%ld: '%s' gets its values twice; keep one column, " SETTING(
                        "sweep") " or " SETTING("define") " of that name",
                    table.name, reader.header.line, repeated);
    } else if (reader.header.note.length > 0) {
        text_add(&data->note, data->note.length ? "; " : "");
        write_cell(&data->note, reader.header.note.data);
    }
    reading->columns = data->columns;
    reading->column_count = data->count;
    text_clear(&cause);
    table_reader_clear(&reader);
    vocabulary_clear(&vocabulary);
    return ok && !repeated;
}

void data_clear(data_t *data)
{
    for (data_column_t *column = data->columns; column && column < data->columns + data->count;
         column++) {
        for (slong k = 0; k < column->length; k++)
            number_clear(column->values + k);
        flint_free(column->values);
        flint_free(column->name);
    }
    flint_free(data->columns);
    text_clear(&data->note);
}
