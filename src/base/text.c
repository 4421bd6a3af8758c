#include "base/text.h"

void text_clear(text_t *text)
{
    flint_free(text->data);
    *text = (text_t){0};
}

void text_truncate(text_t *text, slong length)
{
    text->length = length;
    if (text->data)
        text->data[length] = '\0';
}

const char *text_string(const text_t *text)
{
    return text->data ? text->data : "";
}

static char *room(text_t *text, slong length)
{
    RESERVE(text->data, text->capacity, FLINT_MAX(text->length + length + 1, 64));
    return text->data + text->length;
}

void text_append(text_t *text, const char *bytes, slong length)
{
    if (length > 0)
        memcpy(room(text, length), bytes, length);
    text_truncate(text, text->length + length);
}

void text_add(text_t *text, const char *string)
{
    text_append(text, string, (slong)strlen(string));
}

void text_add_char(text_t *text, char c)
{
    text_append(text, &c, 1);
}

void text_add_fmpz(text_t *text, const fmpz_t value)
{
    char *end = room(text, (slong)fmpz_sizeinbase(value, 10) + 1);
    text->length += (slong)strlen(fmpz_get_str(end, 10, value));
}

void text_add_utf8(text_t *text, uint32_t code)
{
    static const unsigned char LEAD[] = {0x00, 0xc0, 0xe0, 0xf0};
    const int extra = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    text_add_char(text, (char)(LEAD[extra] | code >> 6 * extra));
    for (int k = extra - 1; k >= 0; k--)
        text_add_char(text, (char)(0x80 | (code >> 6 * k & 0x3f)));
}

void text_vprintf(text_t *text, const char *format, va_list arguments)
{
    va_list copy;
    va_copy(copy, arguments);
    const int length = vsnprintf(NULL, 0, format, copy);
    va_end(copy);
    if (length > 0)
        text->length += vsnprintf(room(text, length), length + 1, format, arguments);
}

void text_printf(text_t *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
}

int text_decode_utf8(uint32_t *code, const char *bytes, const char *end)
{
    static const uint32_t SMALLEST[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char lead = (unsigned char)*bytes;
    *code = lead;
    if (lead < 0x80)
        return 1;
    const int extra = 1 + (lead >= 0xe0) + (lead >= 0xf0);
    if (lead < 0xc0 || lead > 0xf4 || end - bytes <= extra)
        return 0;
    uint32_t value = lead & 0x3f >> extra;
    for (int k = 1; k <= extra; k++) {
        if ((bytes[k] & 0xc0) != 0x80)
            return 0;
        value = value << 6 | (bytes[k] & 0x3f);
    }
    if (value < SMALLEST[extra] || value > 0x10ffff || (value >= 0xd800 && value < 0xe000))
        return 0;
    *code = value;
    return extra + 1;
}
