/* A first pass over the tokens. What a name or a line break means can depend on later text: on a
   vars statement, on a let, or on whether any equation ends in a semicolon. */
#include "read/parser.h"

void parser_skip_vars(parser_t *parser)
{
    parser_advance(parser);
    while (parser_accept(parser, TOKEN_NAME) &&
           (parser_accept(parser, TOKEN_COMMA) || !parser->token.new_line))
        continue;
}

/* Unknowns among the options replace the vars statements, which are then only passed over. */
static void survey_vars(parser_t *parser, bool overridden)
{
    if (overridden) {
        parser_skip_vars(parser);
    } else {
        parser_advance(parser);
        symbols_declare(parser);
    }
}

static void survey_let(parser_t *parser)
{
    parser_advance(parser);
    symbol_t *symbol = symbols_intern(&parser->symbols, &parser->token);
    if (symbol->kind != SYMBOL_OPTION)
        symbol->kind = SYMBOL_LET;
}

static void survey_name(parser_t *parser)
{
    symbol_t *symbol = symbols_intern(&parser->symbols, &parser->token);
    if (symbol->kind == SYMBOL_BUILTIN && parser->format != FORMAT_PSOLVE)
        symbol->kind = SYMBOL_UNKNOWN;
    if (symbol->occurrences++ == 0)
        symbol->first = parser->token.start;
    symbol->after_number += parser->previous.kind == TOKEN_NUMBER && !parser->token.spaced;
    const char *after = parser->token.end;
    if (after < parser->passage.text + parser->passage.length && *after == '(')
        symbol->before_parenthesis++;
}

/* A short literal such as 1e999999 is a long number; all are sized before any is converted. */
static bool survey_number(parser_t *parser, double *bytes)
{
    const slong exponent = labs(token_exponent(&parser->token));
    *bytes += (double)exponent * log2(10) / 8;
    if (exponent > LIMIT_DECIMAL_EXPONENT)
        return parser_fail(parser, parser->token.start,
                           "a decimal exponent past %d, which is the limit; scale the unknowns",
                           LIMIT_DECIMAL_EXPONENT);
    return parser_check_size(parser, (poly_size_t){.bytes = *bytes});
}

/* As minus signs, a line of dashes would join two systems and might change a sign. */
static void survey_dashes(parser_t *parser)
{
    token_t token = parser->token;
    slong dashes = 0;
    for (; token.kind == TOKEN_MINUS && (dashes == 0 || !token.new_line); dashes++)
        token = parser_peek(parser, &token);
    if (dashes > 1 && (token.new_line || token.kind == TOKEN_END))
        parser_fail(parser, parser->token.start,
                    "a line of dashes is no equation; to separate systems, write exactly --- and "
                    "use " SETTING("batch"));
}

bool survey_system(parser_t *parser, slong polynomials)
{
    const token_t start = parser->token, before = parser->previous;
    const bool overridden = parser->symbols.declared > 0;
    bool statement = true, declaration = false;
    double bytes = 0;
    while (parser->token.kind != TOKEN_END && polynomials > 0 && !parser->failed) {
        const token_t *token = &parser->token;
        const token_kind kind = token->kind;
        statement |= token->new_line;
        declaration &= !token->new_line;
        if (statement && parser_at_keyword(parser, token, "vars")) {
            survey_vars(parser, overridden);
            parser_accept(parser, TOKEN_SEMICOLON);
            continue;
        }
        if (statement && parser_at_keyword(parser, token, "let")) {
            survey_let(parser);
            declaration = true;
        } else if (kind == TOKEN_NAME) {
            survey_name(parser);
        } else if (kind == TOKEN_MINUS && (token->new_line || token->start == start.start)) {
            survey_dashes(parser);
        } else if (kind == TOKEN_NUMBER) {
            survey_number(parser, &bytes);
        } else if (kind == TOKEN_SEMICOLON || kind == TOKEN_COMMA) {
            parser->terminated |= !declaration;
            declaration = false;
            polynomials -= kind == TOKEN_SEMICOLON;
        }
        statement = kind == TOKEN_SEMICOLON || kind == TOKEN_COMMA || kind == TOKEN_LIST_OPEN;
        parser_advance(parser);
    }
    parser->token = start;
    parser->previous = before;
    return !parser->failed && symbols_number(parser);
}
