/* The parser's basic steps: moving through the tokens, and reporting an error with its place. */
#include "read/parser.h"

void parser_start(parser_t *parser, const passage_t *passage)
{
    parser->source->passage = *passage;
    parser->token = (token_t){.start = passage->text, .end = passage->text};
    parser_advance(parser);
}

token_t parser_peek(const parser_t *parser, const token_t *after)
{
    token_t token = lexer_token(after->end, source_end(parser->source));
    if (token.kind == TOKEN_BAD && token_is(&token, ".") &&
        token.end < source_end(parser->source) && *token.end == '.') {
        token.kind = TOKEN_RANGE;
        token.end++;
    }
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

bool parser_at_index(const parser_t *parser)
{
    return parser->token.kind == TOKEN_LIST_OPEN && !parser->token.spaced &&
           *parser->token.start == '[' && parser->format == FORMAT_PSOLVE;
}

bool parser_descend(parser_t *parser)
{
    return ++parser->depth <= LIMIT_NESTING ||
           parser_fail(parser, parser->token.start,
                       "nesting past %d levels, which is the limit; name inner parts with let",
                       LIMIT_NESTING);
}

tree_t *parser_tree(parser_t *parser, tree_kind kind, const char *at)
{
    return parser->deferred ? tree_new(&parser->source->forest, kind, at, NULL, 0)
                            : tree_reuse(&parser->scratch, kind, at);
}

tree_t *parser_name(parser_t *parser, tree_kind kind, const token_t *name)
{
    tree_t *tree = parser_tree(parser, kind, name->start);
    tree->symbol = symbols_intern(parser->symbols, name);
    tree->text = tree->symbol->name;
    return tree;
}

bool parser_fail(parser_t *parser, const char *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    source_vfail(parser->source, at, format, arguments);
    va_end(arguments);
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
        return parser_fail(parser, token->start, "'%c' only opens a list; group with parentheses",
                           *token->start);
    if (token->kind == TOKEN_CLOSE && parser->parentheses == 0)
        return parser_fail(parser, token->start, "this ')' closes nothing; remove it or add a '('");
    return parser_fail(parser, token->start, "unexpected '%.*s'; expected %s", QUOTED(token),
                       wanted);
}
