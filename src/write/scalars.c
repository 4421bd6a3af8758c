/* Numbers and strings. */
#include "write/write.h"

static void add_zeros(text_t *text, slong count)
{
    while (count-- > 0)
        text_add_char(text, '0');
}

void write_decimal(text_t *text, const decimal_t *a, slong digits)
{
    if (fmpz_is_zero(&a->mantissa)) {
        text_add_char(text, '0');
        return;
    }
    const slong start = text->length + (fmpz_sgn(&a->mantissa) < 0);
    text_add_fmpz(text, &a->mantissa);
    const slong leading = a->exponent + text->length - start - 1;
    slong length = text->length - start;
    while (text->data[start + length - 1] == '0')
        length--;
    text_truncate(text, start + length);
    const bool scientific = leading < -4 || leading >= digits;
    const slong before = scientific ? 1 : leading + 1; /* digits before the point */
    if (before >= length) {
        add_zeros(text, before - length);
    } else {
        const slong point = FLINT_MAX(before, 0), inserted = before > 0 ? 1 : 2 - before;
        add_zeros(text, inserted);
        memmove(text->data + start + point + inserted, text->data + start + point, length - point);
        memcpy(text->data + start + point, before > 0 ? "." : "0.000", inserted);
    }
    if (scientific)
        text_printf(text, "e%+03ld", leading);
}

static void add_escaped(text_t *text, const char *string, bool json)
{
    static const char SPECIAL[] = "\\\t\n\r\"", LETTERS[] = "\\tnr\"";
    for (const char *end = string + strlen(string); string < end;) {
        uint32_t code;
        const int length = text_decode_utf8(&code, string, end);
        const char *special = strchr(SPECIAL, *string);
        if (special && (json || *string != '"'))
            text_printf(text, "\\%c", LETTERS[special - SPECIAL]);
        else if (length > 0 && code >= ' ' && code != 0x7f)
            text_append(text, string, length);
        else if (json)
            text_printf(text, "\\u%04x", length ? (unsigned)code : 0xfffd);
        else
            text_printf(text, "\\x%02x", (unsigned)code);
        string += FLINT_MAX(length, 1);
    }
}

void write_cell(text_t *text, const char *string)
{
    add_escaped(text, string, false);
}

void write_json_string(text_t *text, const char *string)
{
    text_add_char(text, '"');
    add_escaped(text, string, true);
    text_add_char(text, '"');
}
