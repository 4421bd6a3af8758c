/* Parses psolve's own input format: statements, perhaps inside one pair of brackets. */
#include "read/parser.h"

static bool read_let(parser_t *parser)
{
    parser_advance(parser);
    const token_t name = parser->token;
    symbol_t *symbol = symbols_intern(&parser->symbols, &name);
    const bool overridden = symbol->kind == SYMBOL_OPTION;
    if (symbol->declared)
        return parser_fail(parser, name.start,
                           "'%.*s' is both an unknown and a constant; remove it from vars",
                           QUOTED(&name));
    if (symbol->checked)
        return parser_fail(parser, name.start, "'%.*s' has two lets; remove one", QUOTED(&name));
    parser_advance(parser);
    if (!parser_accept(parser, TOKEN_EQUALS))
        return parser_unexpected(parser, "'=', as in: let a = 2");

    poly_t value = {0};
    const slong uses_of_option = symbol->usage.length;
    parser->current_usage = &symbol->usage;
    const bool ok = expression_read(parser, &value) && value_name(parser, &value);
    parser->current_usage = &parser->usage;
    if (overridden)
        symbol->usage.length = uses_of_option;
    else
        poly_move(&symbol->value, &value);
    poly_clear(&value);
    symbol->defined = symbol->checked = symbol->used = parser->has_equals = true;
    const token_t next = parser_peek(parser, &parser->token);
    if (ok && parser->token.kind == TOKEN_COMMA && next.kind == TOKEN_NAME && !next.new_line &&
        parser_peek(parser, &next).kind == TOKEN_EQUALS)
        return parser_fail(parser, next.start,
                           "this could be another constant or an equation; put let before it, or "
                           "';' for the comma");
    return ok;
}

static bool end_statement(parser_t *parser, bool is_equation, bool in_list)
{
    const token_t *token = &parser->token;
    if (parser_accept(parser, TOKEN_SEMICOLON) || parser_accept(parser, TOKEN_COMMA))
        return true;
    if (is_equation && layout_role(&parser->layout, token) == LINE_STARTS)
        parser->unterminated = token->start;
    if (token->kind == TOKEN_END || token->kind == TOKEN_LIST_CLOSE || token->hard)
        return true;
    if (!token->new_line)
        return parser_unexpected(parser, "an operator, or the end of the equation");
    if (is_equation && in_list && parser->terminated)
        return parser_fail(parser, parser->previous.end,
                           "the list goes on without a comma; add ',' or an operator");
    if (is_equation)
        parser->unterminated = token->start;
    return true;
}

static bool read_statement(parser_t *parser, bool in_list)
{
    if (parser_at_keyword(parser, &parser->token, "vars")) {
        parser_skip_vars(parser);
        return end_statement(parser, false, in_list);
    }
    if (parser_at_keyword(parser, &parser->token, "let"))
        return read_let(parser) && end_statement(parser, false, in_list);
    if (assignment_starts(parser))
        return assignment_read(parser) && end_statement(parser, true, in_list);
    return ambiguity_of_statement(parser) && relation_read(parser) &&
           end_statement(parser, true, in_list);
}

/* Maple ends a list with a colon or a semicolon. */
static bool close_list(parser_t *parser, const char *open)
{
    if (!open || *parser->token.start != (*open == '[' ? ']' : '}'))
        return parser_fail(parser, parser->token.start,
                           "this '%c' closes nothing; remove it, or open the list",
                           *parser->token.start);
    parser_advance(parser);
    if (!parser_accept(parser, TOKEN_COLON))
        parser_accept(parser, TOKEN_SEMICOLON);
    return parser->token.kind == TOKEN_END || parser->token.new_line ||
           parser_unexpected(parser, "nothing after the list; group with parentheses");
}

bool read_psolve(parser_t *parser)
{
    const char *open = NULL;
    if (!survey_system(parser, WORD_MAX))
        return false;
    const passage_t *passage = &parser->passage;
    layout_init(&parser->layout, passage->text, passage->text + passage->length);
    for (bool ok = true; ok && parser->token.kind != TOKEN_END;) {
        if (parser->token.kind == TOKEN_LIST_OPEN && !open) {
            open = parser->token.start;
            parser_advance(parser);
        } else if (parser->token.kind == TOKEN_LIST_CLOSE) {
            ok = close_list(parser, open);
            open = NULL;
        } else if (!parser_accept(parser, TOKEN_SEMICOLON)) {
            ok = read_statement(parser, open != NULL);
        }
    }
    if (open)
        parser_fail(parser, open, "this '%c' is never closed; end the list", *open);
    return !parser->failed;
}
