/* A growing string, with formatted appending. */
#include "base/text.h"

void text_clear(text_t *text)
{
    flint_free(text->data);
    *text = (text_t){0};
}

const char *text_string(const text_t *text)
{
    return text->data ? text->data : "";
}

/* The eight digits of a number below 10^8, a byte for each, with the first in the lowest. The
   fields of a word are halved three times, by multiplications that divide exactly in their range.
 */
static inline uint64_t eight_digits(uint64_t value)
{
    const uint64_t fours = value / 10000 | value % 10000 << 32;
    const uint64_t hundreds = fours * 10486 >> 20 & UINT64_C(0x0000007f0000007f);
    const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens = twos * 103 >> 10 & UINT64_C(0x000f000f000f000f);
    return tens | (twos - 10 * tens) << 8;
}

/* Writes all eight bytes. */
static inline void store_digits(char *to, uint64_t digits)
{
    digits += UINT64_C(0x0101010101010101) * '0';
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    digits = __builtin_bswap64(digits);
#endif
    memcpy(to, &digits, sizeof digits);
}

void text_add_si(text_t *text, slong value)
{
    enum { BLOCK_DIGITS = 8, BLOCK = 100000000, MOST_BLOCKS = 3 };
    char *end = text_room(text, 1 + BLOCK_DIGITS * MOST_BLOCKS);
    *end = '-';
    end += value < 0;
    uint64_t head = value < 0 ? -(uint64_t)value : (uint64_t)value, blocks[MOST_BLOCKS];
    int count = 0;
    for (; head >= BLOCK; head /= BLOCK)
        blocks[count++] = head % BLOCK;
    const uint64_t first = eight_digits(head);
    const int zeros = first ? __builtin_ctzll(first) / 8 : BLOCK_DIGITS - 1;
    store_digits(end, first >> 8 * zeros);
    for (end += BLOCK_DIGITS - zeros; count > 0; end += BLOCK_DIGITS)
        store_digits(end, eight_digits(blocks[--count]));
    text_truncate(text, end - text->data);
}

void text_add_fmpz(text_t *text, const fmpz_t value)
{
    if (!COEFF_IS_MPZ(*value)) {
        text_add_si(text, *value);
        return;
    }
    char *end = text_room(text, (slong)fmpz_sizeinbase(value, 10) + 1);
    text->length += (slong)strlen(fmpz_get_str(end, 10, value));
}

void text_add_sign(text_t *text, int sign, bool first)
{
    if (sign < 0)
        text_add(text, first ? "-" : " - ");
    else if (!first)
        text_add(text, " + ");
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
        text->length += vsnprintf(text_room(text, length), length + 1, format, arguments);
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
