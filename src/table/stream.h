/* Turns bytes, as they arrive, into the texts of systems: UTF-8, with \n for every line end. It
   takes UTF-16 and byte-order marks, and in a batch splits at each line "---". It can also give
   single lines. */
#ifndef PSOLVE_TABLE_STREAM_H
#define PSOLVE_TABLE_STREAM_H

#include "base/document.h"

typedef struct {
    enum { SPLIT_NEVER, SPLIT_AT_DASHES, SPLIT_LINES } split;
    slong limit;
    enum { ENCODING_UNKNOWN, ENCODING_UTF8, ENCODING_UTF16_LE, ENCODING_UTF16_BE } encoding;
    text_t raw; /* from `position` on, not yet decoded */
    slong position;
    uint32_t surrogate;
    bool after_return, started, ended;
    text_t text; /* the system so far; what passes the limit is dropped */
    slong line_start, line, first_line;
    int dashes; /* on this line; -1 once it cannot be a separator */
    bool delivered, drained;
} stream_t;

void stream_init(stream_t *stream, bool batch);

/* Each line, without its end, then counts as a system, and has this limit in bytes. */
void stream_init_lines(stream_t *stream, slong limit);
void stream_clear(stream_t *stream);

/* Adds bytes. No bytes mark the end. */
void stream_feed(stream_t *stream, const char *bytes, slong length);

/* Sets the text, length and first line of the next whole system, valid until the next call. False
   if more bytes are needed, or if `drained` is now set: there will be no other system. A text
   that passes the limit is delivered cut short, still past the limit. */
bool stream_next(stream_t *stream, passage_t *passage);

#endif
