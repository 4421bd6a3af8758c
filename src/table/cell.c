/* Splits a row of a CSV or TSV table into cells, and reads numbers as spreadsheets write them. */
#include "table/cell.h"

#include "read/lexer.h"
#include "read/read.h"

enum { QUOTED_BYTES = 40 };

static const char MINUS_SIGN[] = "\xe2\x88\x92";

/* The byte-order mark of UTF-8, after a program has taken it for three letters of Latin-1. */
static const char GARBLED_MARK[] = "\xc3\xaf\xc2\xbb\xc2\xbf";

static bool is_space(uint32_t c)
{
    return c == ' ' || c == '\t' || c == 0xa0 || (c >= 0x2000 && c <= 0x200a) || c == 0x202f ||
           c == 0x205f || c == 0x3000;
}

/* The soft hyphen, zero-width characters, marks of direction, variation selectors, the byte-order
   mark, and the Ctrl-Z that ends a file of DOS. */
static bool is_invisible(uint32_t c)
{
    return c == 0x1a || c == 0xad || c == 0x34f || c == 0x61c || c == 0x180e ||
           (c >= 0x200b && c <= 0x200f) || (c >= 0x2028 && c <= 0x202e) ||
           (c >= 0x2060 && c <= 0x206f) || (c >= 0xfe00 && c <= 0xfe0f) || c == 0xfeff;
}

/* Returns the bytes of the character. A byte that is not UTF-8 is taken for Latin-1. */
static slong decode(uint32_t *code, const char *at, const char *to)
{
    const int length = (unsigned char)*at < 0x80 ? 0 : text_decode_utf8(code, at, to);
    if (length == 0)
        *code = (unsigned char)*at;
    return FLINT_MAX(length, 1);
}

static bool starts_with(const char *at, const char *to, const char *start)
{
    const size_t length = strlen(start);
    return (size_t)(to - at) >= length && memcmp(at, start, length) == 0;
}

/* The bytes of the space or invisible character that starts here, or 0. */
static slong space_length(const char *at, const char *to)
{
    if (*at > ' ' && *at < 0x7f)
        return 0;
    uint32_t code;
    const slong length = decode(&code, at, to);
    return is_space(code) || is_invisible(code) ? length : 0;
}

void cell_add_visible(text_t *text, table_cell_t cell)
{
    if (starts_with(cell.from, cell.to, GARBLED_MARK))
        cell.from += strlen(GARBLED_MARK);
    for (const char *at = cell.from; at < cell.to;) {
        uint32_t code;
        at += decode(&code, at, cell.to);
        if (is_space(code) || code == '\n')
            text_add_char(text, ' ');
        else if (code >= ' ' && code != 0x7f && !is_invisible(code))
            text_add_utf8(text, code);
    }
}

table_cell_t cell_trim(table_cell_t cell)
{
    for (slong length; cell.from < cell.to && (length = space_length(cell.from, cell.to)) > 0;)
        cell.from += length;
    while (cell.from < cell.to) {
        const char *last = cell.to - 1;
        while (last > cell.from && (*last & 0xc0) == 0x80)
            last--;
        if ((unsigned char)*last < 0xc0)
            last = cell.to - 1;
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

bool cell_opens_quote(table_cell_t cell)
{
    cell = cell_trim(cell);
    return cell.from < cell.to && *cell.from == '"';
}

static bool split(table_cells_t *cells, table_cell_t row, char separator, bool plainly)
{
    cells->length = 0;
    if (separator == ' ')
        row = cell_trim(row);
    for (const char *at = row.from;;) {
        for (slong length; at < row.to && *at != '\t' && (length = space_length(at, row.to)) > 0;)
            at += length;
        const bool quoted = at < row.to && *at == '"';
        const char *rest = quoted && !plainly ? closing_quote(at + 1, row.to) : at;
        if (!rest)
            return false;
        const char *end = rest < row.to ? memchr(rest, separator, row.to - rest) : NULL;
        table_cell_t cell = cell_trim((table_cell_t){.from = at, .to = end ? end : row.to});
        if (quoted && closing_quote(at + 1, cell.to) == cell.to - 1)
            cell = cell_trim((table_cell_t){.from = at + 1, .to = cell.to - 1});
        RESERVE(cells->items, cells->capacity, cells->length + 1);
        cells->items[cells->length++] = cell;
        if (!end)
            return true;
        at = end + 1;
    }
}

bool cells_split(table_cells_t *cells, table_cell_t row, char separator)
{
    return split(cells, row, separator, false);
}

void cells_split_plainly(table_cells_t *cells, table_cell_t row, char separator)
{
    split(cells, row, separator, true);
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

/* The form of what is no number, from its first digit on. In 1.234,5 the last mark is decimal. In
   1.234.567 the points group thousands, so the decimal mark would be a comma. */
static cell_form_t grouped_form(const char *at, const char *to)
{
    char first = 0, last = 0;
    bool thousands = true; /* all marks are the same, and three digits follow each */
    for (const char *end; (end = skip_digits(at, to)) < to;) {
        const slong space = space_length(end, to);
        if (end == at || (space == 0 && *end != '.' && *end != ',' && *end != '\''))
            return (cell_form_t){.kind = CELL_OTHER};
        last = *end;
        if (!first)
            first = last;
        at = end + FLINT_MAX(space, 1);
        thousands &= last == first && skip_digits(at, to) - at == 3;
    }
    cell_form_t form = {.kind = CELL_GROUPED};
    if (last != first && (last == '.' || last == ','))
        form.mark = last;
    else if (thousands && (last == '.' || last == ','))
        form.mark = last == '.' ? ',' : '.';
    return form;
}

cell_form_t cell_spell(text_t *spelling, table_cell_t cell)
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

void cell_quote(text_t *message, table_cell_t cell)
{
    const char *at = cell.from;
    text_add_char(message, '\'');
    for (; at < cell.to && (at - cell.from < QUOTED_BYTES || (*at & 0xc0) == 0x80); at++)
        text_append(message, *at ? at : "?", 1);
    text_add(message, at < cell.to ? "...'" : "'");
}

void cell_complain(text_t *message, table_cell_t cell, cell_kind kind)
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

void cell_read(decimal_t *numerator, fmpz_t denominator, table_cell_t plain)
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
