/* Reads the parameter values in one row of a family, as rationals, as definitions and for printing.
 */
#include "engine/row.h"

#include "table/cell.h"

/* With fewer digits, the values of two rows could look the same. */
enum { LEAST_DIGITS = 17 };

void framer_init(framer_t *framer, const engine_settings_t *settings, const names_t *parameters)
{
    *framer = (framer_t){
        .settings = settings, .parameters = parameters, .values = NEW(text_t, parameters->length)};
    framer->kept = NEW(text_t, settings->kept.length);
}

void framer_clear(framer_t *framer)
{
    for (slong k = 0; k < framer->parameters->length; k++)
        text_clear(framer->values + k);
    flint_free(framer->values);
    for (slong k = 0; k < framer->settings->kept.length; k++)
        text_clear(framer->kept + k);
    flint_free(framer->kept);
    text_clear(&framer->label);
}

static table_cell_t next_cell(const char **line)
{
    const table_cell_t cell = {.from = *line, .to = strchr(*line, '\t')};
    *line = cell.to + 1;
    return cell;
}

/* Replaces a whole number by its quotient. */
static void round_quotient(decimal_t *value, const fmpz_t divisor, slong digits)
{
    const bool negative = fmpz_sgn(&value->mantissa) < 0;
    fmpq_t square;
    fmpq_init(square);
    fmpq_set_fmpz_frac(square, &value->mantissa, divisor);
    fmpq_mul(square, square, square);
    decimal_round_sqrt(value, square, digits);
    if (negative)
        fmpz_neg(&value->mantissa, &value->mantissa);
    fmpq_clear(square);
}

/* A decimal keeps all its digits, and a fraction is rounded. */
static void write_value(text_t *text, table_cell_t cell, slong digits)
{
    decimal_t value = {0};
    fmpz_t divisor;
    fmpz_init(divisor);
    cell_read(&value, divisor, cell);
    if (!fmpz_is_one(divisor))
        round_quotient(&value, divisor, digits);
    else
        digits = FLINT_MAX(LEAST_DIGITS, cell.to - cell.from);
    text_truncate(text, 0);
    write_decimal(text, &value, digits);
    fmpz_clear(&value.mantissa);
    fmpz_clear(divisor);
}

/* A backslash and a letter stand for a backslash, a tab or a line end. A NUL becomes U+FFFD. */
void engine_add_kept(text_t *line, const char *bytes, slong length)
{
    for (const char *at = bytes; at < bytes + length; at++)
        if (*at == '\0')
            text_add_utf8(line, 0xfffd);
        else if (*at == '\\' || *at == '\t' || *at == '\n')
            text_add(line, *at == '\t' ? "\\t" : *at == '\n' ? "\\n" : "\\\\");
        else
            text_add_char(line, *at);
    text_add_char(line, '\t');
}

static void read_kept(text_t *text, table_cell_t cell)
{
    text_truncate(text, 0);
    for (const char *at = cell.from; at < cell.to; at++)
        if (*at == '\\' && *++at != '\\')
            text_add(text, *at == 't' ? "\t" : "\n");
        else
            text_add_char(text, *at);
}

frame_t framer_frame(framer_t *framer, const char *line, slong number)
{
    const fmpz label = number;
    text_truncate(&framer->label, 0);
    text_add_fmpz(&framer->label, &label);
    frame_t frame = result_frame(framer->settings, framer->label.data);
    if (*line == BAD_ROW)
        return frame;
    const slong digits = FLINT_MAX(framer->settings->solve.digits, LEAST_DIGITS);
    for (slong k = 0; k < framer->parameters->length; k++)
        write_value(framer->values + k, next_cell(&line), digits);
    for (slong k = 0; k < framer->settings->kept.length; k++)
        read_kept(framer->kept + k, next_cell(&line));
    frame.kept_names = &framer->settings->kept;
    frame.kept = framer->kept;
    frame.value_names = framer->parameters;
    frame.values = framer->values;
    return frame;
}

void row_values(fmpq *values, const names_t *parameters, const char *line)
{
    decimal_t value = {0};
    fmpz_t divisor;
    fmpz_init(divisor);
    for (slong k = 0; k < parameters->length; k++) {
        cell_read(&value, divisor, next_cell(&line));
        number_decimal(values + k, &value.mantissa, value.exponent);
        if (!fmpz_is_one(divisor))
            fmpq_div_fmpz(values + k, values + k, divisor);
    }
    fmpz_clear(&value.mantissa);
    fmpz_clear(divisor);
}

void row_definitions(names_t *definitions, const names_t *parameters, const char *line)
{
    text_t definition = {0};
    for (slong k = 0; k < parameters->length; k++) {
        const table_cell_t cell = next_cell(&line);
        text_truncate(&definition, 0);
        text_add(&definition, parameters->items[k]);
        text_add_char(&definition, '=');
        text_append(&definition, cell.from, cell.to - cell.from);
        names_push(definitions, definition.data);
    }
    text_clear(&definition);
}

void engine_fail_row(engine_result_t *result, const engine_settings_t *settings,
                     const names_t *parameters, const char *line, slong number, const char *cause)
{
    framer_t framer;
    framer_init(&framer, settings, parameters);
    const frame_t frame = framer_frame(&framer, line, number);
    result_fail(result, settings, &frame, STATUS_UNFINISHED, cause, false);
    framer_clear(&framer);
}
