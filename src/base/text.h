/* A growing string. All zeros is the empty text; otherwise `data` ends in a NUL. */
#ifndef PSOLVE_BASE_TEXT_H
#define PSOLVE_BASE_TEXT_H

#include "base/memory.h"

typedef struct {
    char *data;
    slong length, capacity;
} text_t;

void text_clear(text_t *text);
void text_truncate(text_t *text, slong length);
const char *text_string(const text_t *text);

void text_append(text_t *text, const char *bytes, slong length);
void text_add(text_t *text, const char *string);
void text_add_char(text_t *text, char c);
void text_add_fmpz(text_t *text, const fmpz_t value);
void text_add_utf8(text_t *text, uint32_t code);
void text_printf(text_t *text, const char *format, ...) PRINTF_LIKE(2);
void text_vprintf(text_t *text, const char *format, va_list arguments);

/* Decodes the character at `bytes`, which end at `end`. Returns its length, or 0 if not UTF-8. */
int text_decode_utf8(uint32_t *code, const char *bytes, const char *end);

#endif
