/* The parser's basic steps: moving through the tokens, and reporting an error with its place. */
#include "read/parser.h"

enum { SHOWN = 36 }; /* bytes on either side of an error, and of a quoted token */

void parser_start(parser_t *parser, const passage_t *passage)
{
    parser->passage = *passage;
    parser->token = (token_t){.start = passage->text, .end = passage->text};
    parser_advance(parser);
}

token_t parser_peek(const parser_t *parser, const token_t *after)
{
    token_t token = lexer_token(after->end, parser->passage.text + parser->passage.length);
    if (token.new_line) {
        const line_role_t role = layout_role(&parser->layout, &token);
        token.new_line = role != LINE_CONTINUES;
        token.hard |= role == LINE_STARTS || role == LINE_AMBIGUOUS;
    }
    return token;
}

void parser_advance(parser_t *parser)
{
    parser->previous = parser->token;
    parser->token = parser_peek(parser, &parser->previous);
}

bool parser_accept(parser_t *parser, token_kind kind)
{
    if (parser->token.kind != kind)
        return false;
    parser_advance(parser);
    return true;
}

bool parser_at_keyword(const parser_t *parser, const token_t *token, const char *keyword)
{
    if (parser->format != FORMAT_PSOLVE || !token_is(token, keyword))
        return false;
    const token_t next = parser_peek(parser, token);
    return next.kind == TOKEN_NAME && !next.new_line;
}

static bool is_continuation(char byte)
{
    return (byte & 0xc0) == 0x80;
}

int parser_quoted_length(const token_t *token)
{
    slong length = FLINT_MIN(token->end - token->start, SHOWN);
    while (token->start + length < token->end && is_continuation(token->start[length]))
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

bool parser_fail(parser_t *parser, const char *at, const char *format, ...)
{
    if (parser->failed)
        return false;
    parser->failed = true;
    const passage_t *passage = &parser->passage;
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
    text_printf(parser->message, "%s:%ld:%ld: ", passage->name, number, column);
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(parser->message, format, arguments);
    va_end(arguments);
    show_place(parser->message, line, at, passage->text + passage->length);
    return false;
}

static bool bad_character(parser_t *parser)
{
    const token_t *token = &parser->token;
    uint32_t code;
    if (text_decode_utf8(&code, token->start, token->end) == 0)
        return parser_fail(parser, token->start, "byte 0x%02X is not UTF-8; save the file as UTF-8",
                           (unsigned)code);
    if (code == '|')
        return parser_fail(parser, token->start,
                           "bars do not show which of them opens; write abs(x) for |x|");
    if (code > ' ' && code < 0x7f)
        return parser_fail(parser, token->start,
                           "unexpected character '%c'; use only + - * / ^ and parentheses, and "
                           "start a comment with #",
                           (char)code);
    return parser_fail(parser, token->start, "unexpected character U+%04X; retype or remove it",
                       (unsigned)code);
}

bool parser_unexpected(parser_t *parser, const char *wanted)
{
    const token_t *token = &parser->token;
    if (token->kind == TOKEN_END || token->hard)
        return parser_fail(parser, parser->previous.end, "the text ends too soon; expected %s",
                           wanted);
    if (token->kind == TOKEN_BAD)
        return bad_character(parser);
    if (parser->format != FORMAT_PSOLVE &&
        (token->kind == TOKEN_RELATION || token->kind == TOKEN_RADICAL ||
         token->kind == TOKEN_DEGREE))
        return parser_fail(parser, token->start,
                           "this format has only polynomial equations; write the system in "
                           "psolve's own, which has functions and conditions");
    if (token->kind == TOKEN_RELATION)
        return parser_fail(parser, token->start,
                           "'%.*s' is out of place; a condition stands by itself among the "
                           "equations, as in x^2 = 2; x >= 0",
                           QUOTED(token));
    if (token->kind == TOKEN_LIST_OPEN)
        return parser_fail(parser, token->start,
                           "'%c' only opens a list of equations; group with parentheses",
                           *token->start);
    if (token->kind == TOKEN_CLOSE && parser->parentheses == 0)
        return parser_fail(parser, token->start, "this ')' closes nothing; remove it or add a '('");
    return parser_fail(parser, token->start, "unexpected '%.*s'; expected %s", QUOTED(token),
                       wanted);
}

bool parser_past_limit(parser_t *parser)
{
    return parser_fail(parser, parser->previous.start, "%s", text_string(&parser->limits.error));
}

bool parser_check_size(parser_t *parser, poly_size_t size)
{
    return limits_allow(size, parser->held, &parser->limits) || parser_past_limit(parser);
}

bool parser_hold(parser_t *parser, const poly_t *kept)
{
    return limits_hold(&parser->held, kept, &parser->limits) || parser_past_limit(parser);
}
