/* Reports errors with their place in the user's text, and passes over what no language reads. */
#include "read/source.h"

#include "read/lexer.h"

enum { SHOWN = 36 }; /* bytes on either side of an error, and of a quoted piece of text */
enum { ESCAPE = 0x1b };

void source_clear(source_t *source)
{
    forest_clear(&source->forest);
    text_clear(&source->notes);
}

static bool is_continuation(char byte)
{
    return (byte & 0xc0) == 0x80;
}

int source_quoted_length(const char *from, const char *to)
{
    slong length = FLINT_MIN(to - from, SHOWN);
    while (from + length < to && is_continuation(from[length]))
        length--;
    return (int)length;
}

/* Copies text that is safe for a terminal, and returns the columns it takes. */
static int add_printable(text_t *out, const char *at, const char *end)
{
    int columns = 0;
    for (; at < end; columns++) {
        uint32_t code;
        const int length = text_decode_utf8(&code, at, end);
        if (length == 0 || code < ' ' || (code >= 0x7f && code < 0xa0))
            text_add_char(out, code == '\t' ? ' ' : '?');
        else
            text_append(out, at, length);
        at += FLINT_MAX(length, 1);
    }
    return columns;
}

static void show_place(text_t *out, const char *line, const char *at, const char *limit)
{
    const char *from = at - line > SHOWN ? at - SHOWN : line, *to = at;
    while (from < at && is_continuation(*from))
        from++;
    while (to < limit && *to != '\n' && *to != '\f' &&
           (to - at < SHOWN || (to - at < SHOWN + 3 && is_continuation(*to))))
        to++;
    text_add(out, from > line ? "\n  ..." : "\n  ");
    const int indent = add_printable(out, from, at) + (from > line ? 3 : 0);
    add_printable(out, at, to);
    text_printf(out, "%s\n  %*s^", to - at >= SHOWN ? "..." : "", indent, "");
}

/* A tree may hold the statements of the options' addition too. */
static const passage_t *passage_of(const source_t *source, const char *at)
{
    const passage_t *addition = source->options ? source->options->addition : NULL;
    return addition && (uintptr_t)at - (uintptr_t)addition->text <= (uintptr_t)addition->length
               ? addition
               : &source->passage;
}

passage_t source_remove_colours(text_t *text, const passage_t *passage)
{
    const char *limit = passage->text + passage->length;
    if (passage->length == 0 || !memchr(passage->text, '\033', passage->length))
        return *passage;
    for (const char *at = passage->text; at < limit;) {
        const char *next = source_skip_colour(at, limit);
        text_append(text, at, next == at);
        at = next + (next == at);
    }
    passage_t plain = *passage;
    plain.text = text_string(text);
    plain.length = text->length;
    plain.coloured = passage;
    return plain;
}

/* The place that has so many bytes before it, not counting colour codes. */
static const char *coloured_place(const passage_t *passage, slong offset)
{
    const char *at = passage->text, *limit = at + passage->length;
    while (at < limit) {
        const char *next = source_skip_colour(at, limit);
        if (next == at && offset-- == 0)
            break;
        at = next + (next == at);
    }
    return at;
}

bool source_vfail(source_t *source, const char *at, const char *format, va_list arguments)
{
    if (source->failed)
        return false;
    source->failed = true;
    const passage_t *passage = passage_of(source, at);
    if (passage->coloured) {
        at = coloured_place(passage->coloured, at - passage->text);
        passage = passage->coloured;
    }
    const char *line = passage->text;
    slong number = passage->first_line, column = 1;
    for (const char *c = passage->text; c < at; c++) {
        column += !is_continuation(*c);
        if (*c == '\n') {
            number++;
            column = 1;
            line = c + 1;
        }
    }
    text_printf(source->message, "%s:%ld:%ld: ", passage->name, number, column);
    text_vprintf(source->message, format, arguments);
    show_place(source->message, line, at, passage->text + passage->length);
    return false;
}

bool source_fail(source_t *source, const char *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    source_vfail(source, at, format, arguments);
    va_end(arguments);
    return false;
}

void source_note(source_t *source, const char *format, ...)
{
    if (source->notes.length > 0)
        text_add(&source->notes, "; ");
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&source->notes, format, arguments);
    va_end(arguments);
}

/* Whether the first token of a text is the name; with `any`, whether some token is. */
static bool has_name(const char *text, const char *name, bool any)
{
    const char *limit = strchr(text, '\0');
    text_t spelling = {0};
    bool found = false;
    token_t token = lexer_token(text, limit);
    for (bool more = true; more && !found && token.kind != TOKEN_END; more = any) {
        if (token.kind == TOKEN_NAME) {
            token_name(&spelling, &token);
            found = strcmp(spelling.data, name) == 0;
        }
        token = lexer_token(token.end, limit);
    }
    text_clear(&spelling);
    return found;
}

bool source_declares(const source_t *source, const char *name)
{
    const read_options_t *options = source->options;
    for (slong k = 0; k < options->definition_count; k++)
        if (has_name(options->definitions[k], name, false))
            return true;
    for (slong k = 0; k < options->column_count; k++)
        if (strcmp(options->columns[k].name, name) == 0)
            return true;
    return (options->parameters && names_have(options->parameters, name)) ||
           (options->variables && has_name(options->variables, name, true));
}

/* grep adds an "erase in line" to each colour. */
const char *source_skip_colour(const char *at, const char *limit)
{
    if (limit - at < 3 || at[0] != ESCAPE || at[1] != '[')
        return at;
    const char *next = at + 2;
    while (next < limit && *next >= '0' && *next <= ';')
        next++;
    return next < limit && (*next == 'm' || *next == 'K') ? next + 1 : at;
}

const char *source_skip_spaces(const char *at, const char *limit)
{
    while (at < limit) {
        uint32_t code;
        const int length = text_decode_utf8(&code, at, limit);
        const char *next =
            length > 0 && lexer_is_space(code) ? at + length : source_skip_colour(at, limit);
        if (next == at)
            break;
        at = next;
    }
    return at;
}
