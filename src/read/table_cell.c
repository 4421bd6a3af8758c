#include "read/table_cell.h"

#include "read/lexer.h"
#include "read/read.h"

enum { QUOTED_BYTES = 40 };

static const char MINUS_SIGN[] = "\xe2\x88\x92";

/* No-break spaces, the thin space, and the byte-order mark of a file that was joined to another. */
static const char *const WIDE_SPACES[] = {"\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x89",
                                          "\xef\xbb\xbf"};
enum { WIDE_SPACE_COUNT = sizeof WIDE_SPACES / sizeof *WIDE_SPACES };

static bool starts_with(const char *at, const char *to, const char *start)
{
    const size_t length = strlen(start);
    return (size_t)(to - at) >= length && memcmp(at, start, length) == 0;
}

/* The bytes of the space that starts here, or 0. */
static slong space_length(const char *at, const char *to)
{
    if ((unsigned char)*at < 0x80)
        return *at == ' ' || *at == '\t';
    for (int k = 0; k < WIDE_SPACE_COUNT; k++)
        if (starts_with(at, to, WIDE_SPACES[k]))
            return (slong)strlen(WIDE_SPACES[k]);
    return 0;
}

cell_t cell_trim(cell_t cell)
{
    for (slong length; cell.from < cell.to && (length = space_length(cell.from, cell.to)) > 0;)
        cell.from += length;
    while (cell.from < cell.to) {
        const char *last = cell.to - 1;
        while (last > cell.from && (*last & 0xc0) == 0x80)
            last--;
        if (space_length(last, cell.to) != cell.to - last)
            break;
        cell.to = last;
    }
    return cell;
}

/* From just after an opening quote; NULL if there is none. */
static const char *closing_quote(const char *at, const char *to)
{
    while ((at = memchr(at, '"', to - at)) && at + 1 < to && at[1] == '"')
        at += 2;
    return at;
}

bool cells_split(cells_t *cells, cell_t row, char separator)
{
    cells->length = 0;
    if (separator == ' ')
        row = cell_trim(row);
    for (const char *at = row.from;;) {
        while (at < row.to && *at == ' ')
            at++;
        const bool quoted = at < row.to && *at == '"';
        const char *rest = quoted ? closing_quote(at + 1, row.to) : at;
        if (!rest)
            return false;
        const char *end = rest < row.to ? memchr(rest, separator, row.to - rest) : NULL;
        cell_t cell = cell_trim((cell_t){.from = at, .to = end ? end : row.to});
        if (quoted && cell.to == rest + 1)
            cell = cell_trim((cell_t){.from = at + 1, .to = rest});
        RESERVE(cells->items, cells->capacity, cells->length + 1);
        cells->items[cells->length++] = cell;
        if (!end)
            return true;
        at = end + 1;
    }
}

/* Passes a sign, and adds it if it is a minus. */
static const char *spell_sign(text_t *spelling, const char *at, const char *to)
{
    if (at == to || (*at >= '0' && *at <= '9'))
        return at;
    const bool wide = starts_with(at, to, MINUS_SIGN);
    if (wide || *at == '-')
        text_add_char(spelling, '-');
    return wide ? at + strlen(MINUS_SIGN) : at + (*at == '-' || *at == '+');
}

static cell_kind spell_divisor(text_t *spelling, const char *from, const char *to)
{
    if (from == to || skip_digits(from, to) != to)
        return CELL_OTHER;
    text_add_char(spelling, '/');
    text_append(spelling, from, to - from);
    while (from < to && *from == '0')
        from++;
    return from == to ? CELL_ZERO_DIVISOR : CELL_NUMBER;
}

static cell_kind spell_exponent(text_t *spelling, const char *from, const char *to)
{
    text_add_char(spelling, 'e');
    from = spell_sign(spelling, from, to);
    if (from == to || skip_digits(from, to) != to)
        return CELL_OTHER;
    text_append(spelling, from, to - from);
    for (slong exponent = 0; from < to; from++)
        if ((exponent = 10 * exponent + (*from - '0')) > LIMIT_DECIMAL_EXPONENT)
            return CELL_PAST_LIMIT;
    return CELL_NUMBER;
}

/* The form of what is no number, from its first digit on. In 1.234,5 the last mark is decimal. */
static cell_form_t grouped_form(const char *at, const char *to)
{
    char first = 0, last = 0;
    for (const char *end; (end = skip_digits(at, to)) < to;) {
        const slong space = space_length(end, to);
        if (end == at || (space == 0 && *end != '.' && *end != ',' && *end != '\''))
            return (cell_form_t){.kind = CELL_OTHER};
        last = *end;
        if (!first)
            first = last;
        at = end + FLINT_MAX(space, 1);
    }
    cell_form_t form = {.kind = CELL_GROUPED};
    if (last != first && (last == '.' || last == ','))
        form.mark = last;
    return form;
}

cell_form_t cell_spell(text_t *spelling, cell_t cell)
{
    if (cell.from == cell.to)
        return (cell_form_t){.kind = CELL_EMPTY};
    const char *whole = spell_sign(spelling, cell.from, cell.to), *to = cell.to;
    const char *mark = skip_digits(whole, to);
    const bool marked = mark < to && (*mark == '.' || *mark == ',');
    const char *end = marked ? skip_digits(mark + 1, to) : mark;
    const slong before = mark - whole, after = marked ? end - mark - 1 : 0;
    if (before + after == 0 || (marked && after == 0 && *mark == ','))
        return (cell_form_t){.kind = CELL_OTHER};
    if (before == 0)
        text_add_char(spelling, '0');
    text_append(spelling, whole, end - whole);
    cell_form_t form = {.kind = CELL_NUMBER};
    if (marked) {
        spelling->data[spelling->length - after - 1] = '.';
        form.mark = *mark;
    }
    if (end == to)
        form.doubtful = after == 3 && before >= 1 && before <= 3 && *whole != '0';
    else if (*end == '/' && !marked)
        form.kind = spell_divisor(spelling, end + 1, to);
    else if (*end == 'e' || *end == 'E')
        form.kind = spell_exponent(spelling, end + 1, to);
    else
        form = grouped_form(whole, to);
    return form;
}

void cell_quote(text_t *message, cell_t cell)
{
    const char *at = cell.from;
    text_add_char(message, '\'');
    for (; at < cell.to && (at - cell.from < QUOTED_BYTES || (*at & 0xc0) == 0x80); at++)
        text_append(message, *at ? at : "?", 1);
    text_add(message, at < cell.to ? "...'" : "'");
}

void cell_complain(text_t *message, cell_t cell, cell_kind kind)
{
    if (kind == CELL_EMPTY) {
        text_add(message, "the value is missing");
        return;
    }
    cell_quote(message, cell);
    if (kind == CELL_GROUPED)
        text_add(message, " is not one number; write digits without grouping, as in 1234.5");
    else if (kind == CELL_ZERO_DIVISOR)
        text_add(message, " divides by zero");
    else if (kind == CELL_PAST_LIMIT)
        text_printf(message, " has a decimal exponent past %d, which is the limit",
                    LIMIT_DECIMAL_EXPONENT);
    else
        text_add(message, " is not a number; write a decimal or a fraction, such as -1.5e3 or 2/3");
}

void cell_read(decimal_t *numerator, fmpz_t denominator, cell_t plain)
{
    const bool negative = *plain.from == '-';
    const char *whole = plain.from + negative, *point = skip_digits(whole, plain.to);
    const char *end = point < plain.to && *point == '.' ? skip_digits(point + 1, plain.to) : point;
    read_digits(&numerator->mantissa, whole, end);
    if (negative)
        fmpz_neg(&numerator->mantissa, &numerator->mantissa);
    numerator->exponent = end > point ? point + 1 - end : 0;
    fmpz_one(denominator);
    if (end < plain.to && *end == '/')
        read_digits(denominator, end + 1, plain.to);
    else if (end < plain.to)
        numerator->exponent +=
            token_exponent(&(token_t){.kind = TOKEN_NUMBER, .start = whole, .end = plain.to});
}
