/* One step of a translation: the text that it writes, and where each piece came from. A function
   that returns bool has, on false, recorded the refusal in the draft, unless it is a question. */
#ifndef PSOLVE_READ_PASTE_DRAFT_H
#define PSOLVE_READ_PASTE_DRAFT_H

#include "read/parser.h"

typedef struct {
    slong written, source; /* offsets at which a piece starts */
    bool copied;           /* so that each of its bytes has its own origin */
} text_origin_t;

typedef struct {
    const char *source, *limit;
    const symbols_t *declared; /* the names of vars, lets and definitions */
    text_t text;
    text_origin_t *origins;
    slong origin_count, origin_capacity;
    const char *refused_at; /* in the source, or NULL */
    text_t cause;
} paste_draft_t;

void draft_clear(paste_draft_t *draft);

void draft_copy(paste_draft_t *draft, const char *from, const char *to);
void draft_write(paste_draft_t *draft, const char *origin, const char *string);

/* Writes the name of a function or constant, unless the user has given it another meaning. */
bool draft_write_builtin(paste_draft_t *draft, const char *origin, const char *name);

bool draft_refuse(paste_draft_t *draft, const char *at, const char *format, ...) PRINTF_LIKE(3);

bool draft_declares(const paste_draft_t *draft, const char *from, const char *to);

/* The offset in the source of an offset in the text. */
slong draft_origin(const paste_draft_t *draft, slong offset);

/* Whether some bytes are one of the words of a list, which single spaces separate. */
bool is_among(const char *from, const char *to, const char *words);

#endif
