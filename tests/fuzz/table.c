/* A libFuzzer target for the readers of --table and --sweep. Besides not crashing, a table must
   give the same rows however its bytes arrive, and each value must be the one that -D reads. */
#include "read/read.h"
#include "table/table.h"
#include "table/axis.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* Longer numbers take long to convert, and show nothing new. */
enum { MOST_EXPONENT = 1000 };

static void check_value(table_cell_t plain)
{
    decimal_t numerator = {0};
    fmpz_t denominator;
    fmpz_init(denominator);
    cell_read(&numerator, denominator, plain);
    if (labs(numerator.exponent) <= MOST_EXPONENT) {
        text_t text = {0}, message = {0};
        text_printf(&text, "x*(%.*s) - x*(", (int)(plain.to - plain.from), plain.from);
        text_add_fmpz(&text, &numerator.mantissa);
        text_printf(&text, ")*10^(%ld)/", numerator.exponent);
        text_add_fmpz(&text, denominator);
        const passage_t passage = {.name = "", .text = text.data, .length = text.length};
        model_t model;
        if (!read_input(&model, &message, &passage, &(read_options_t){0}) ||
            model.equations.polys[0].length > 0)
            abort();
        model_clear(&model);
        text_clear(&text);
        text_clear(&message);
    }
    fmpz_clear(&numerator.mantissa);
    fmpz_clear(denominator);
}

static void check_row(const char *row, slong parameters)
{
    for (const char *tab; (tab = strchr(row, '\t')); row = tab + 1, parameters--)
        check_value((table_cell_t){.from = row, .to = tab});
    if (*row || parameters != 0)
        abort();
}

static slong peek(void *source, char *bytes, slong size, slong offset)
{
    const table_cell_t *file = source;
    const slong length = FLINT_MIN(size, file->to - file->from - offset);
    memcpy(bytes, file->from + offset, length);
    return length;
}

static void transcribe(text_t *transcript, const char *bytes, slong size, slong piece)
{
    char *items[] = {"a", "b", "x1"};
    const vocabulary_t vocabulary = {.names = {.items = items, .length = 3},
                                     .lets = {.items = items, .length = 1},
                                     .unknowns = {.items = items + 1, .length = 2},
                                     .equations = 1};
    table_cell_t file = {.from = bytes, .to = bytes + size};
    table_reader_t table;
    table_reader_init(&table, &vocabulary);
    table.peek = size % 2 ? peek : NULL;
    table.source = &file;
    text_t row = {0};
    for (table_status status = TABLE_WAITING; status != TABLE_END && status != TABLE_REFUSED;) {
        status = table_reader_next(&table, &row);
        if (status == TABLE_WAITING) {
            const slong length = FLINT_MIN(size, piece);
            stream_feed(&table.stream, bytes, length);
            bytes += length;
            size -= length;
        } else if (status != TABLE_END) {
            text_printf(transcript, "%d %ld %s\n", status, table.line, text_string(&row));
        }
        if (status == TABLE_ROW)
            check_row(row.data, table.header.names.length);
    }
    text_clear(&row);
    table_reader_clear(&table);
}

static void check_axis(const char *bytes, slong size)
{
    text_t text = {0}, message = {0};
    text_append(&text, bytes, size);
    grid_axis_t axis;
    if (axis_init(&axis, &message, text_string(&text))) {
        text_truncate(&text, 0);
        axis_spell(&text, &axis, axis.count - 1);
        text_add_char(&text, '\t');
        check_row(text.data, 1);
    }
    axis_clear(&axis);
    text_clear(&text);
    text_clear(&message);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    text_t whole = {0}, dripped = {0};
    transcribe(&whole, (const char *)bytes, (slong)size, (slong)size);
    transcribe(&dripped, (const char *)bytes, (slong)size, 1);
    if (strcmp(text_string(&whole), text_string(&dripped)) != 0)
        abort();
    check_axis((const char *)bytes, (slong)size);
    text_clear(&whole);
    text_clear(&dripped);
    return 0;
}
