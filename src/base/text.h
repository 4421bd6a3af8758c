/* A growing string. All zeros is the empty text; otherwise `data` ends in a NUL. */
#ifndef PSOLVE_BASE_TEXT_H
#define PSOLVE_BASE_TEXT_H

#include "base/memory.h"

/* In a message: the name of a setting that the user can change, between marks. The engine has its
   client spell the name, and keeps the opening mark out of all text that comes from the user. */
#define SETTING(name) SETTING_OPEN name SETTING_CLOSE
#define SETTING_OPEN "\001\002"
#define SETTING_CLOSE "\003"

typedef struct {
    char *data;
    slong length, capacity;
} text_t;

void text_clear(text_t *text);
const char *text_string(const text_t *text);

static inline void text_truncate(text_t *text, slong length)
{
    text->length = length;
    if (text->data)
        text->data[length] = '\0';
}

/* Makes room for so many more bytes and a NUL, and returns where they go. text_truncate then sets
   the new length. */
static inline char *text_room(text_t *text, slong length)
{
    enum { LEAST_CAPACITY = 64 };
    if (text->length + length >= text->capacity || !text->data)
        RESERVE(text->data, text->capacity, FLINT_MAX(text->length + length + 1, LEAST_CAPACITY));
    return text->data + text->length;
}

/* These three are inline so that adding a literal takes a few instructions. */
static inline void text_append(text_t *text, const char *bytes, slong length)
{
    if (length > 0)
        memcpy(text_room(text, length), bytes, length);
    text_truncate(text, text->length + length);
}

static inline void text_add(text_t *text, const char *string)
{
    text_append(text, string, (slong)strlen(string));
}

static inline void text_add_char(text_t *text, char c)
{
    text_append(text, &c, 1);
}

/* The arguments of "%ld noun%s". */
#define COUNTED(count) (count), (count) == 1 ? "" : "s"

void text_add_si(text_t *text, slong value);
void text_add_fmpz(text_t *text, const fmpz_t value);
void text_add_sign(text_t *text, int sign, bool first); /* before a term of a sum */
void text_add_utf8(text_t *text, uint32_t code);
void text_printf(text_t *text, const char *format, ...) PRINTF_LIKE(2);
void text_vprintf(text_t *text, const char *format, va_list arguments);

/* Decodes the character at `bytes`, which end at `end`. Returns its length, or 0 if not UTF-8. */
int text_decode_utf8(uint32_t *code, const char *bytes, const char *end);

#endif
