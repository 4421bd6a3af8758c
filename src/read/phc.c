/* Parses PHCpack's format: the counts, then polynomials that end in semicolons, then anything. */
#include "read/parser.h"

static bool read_count(parser_t *parser, slong *count)
{
    const token_t *token = &parser->token;
    bool digits = token->kind == TOKEN_NUMBER && token->end - token->start <= 9;
    *count = 0;
    for (const char *c = token->start; digits && c < token->end; c++) {
        digits = *c >= '0' && *c <= '9';
        *count = 10 * *count + (*c - '0');
    }
    if (!digits || *count == 0)
        return parser_fail(
            parser, token->start,
            "PHCpack's format starts with the number of equations, then of "
            "unknowns if different; correct the line, or use " SETTING("input-format"));
    parser_advance(parser);
    return true;
}

static bool check_unknowns(parser_t *parser, const char *header, slong stated)
{
    slong found = 0;
    for (slong k = 0; k < parser->symbols->length; k++) {
        const symbol_t *symbol = parser->symbols->entries[k];
        found += symbol->occurrences > 0 && symbol->kind != SYMBOL_UNIT;
    }
    return found == stated ||
           parser_fail(parser, header,
                       "the first line announces %ld unknowns, and the polynomials have %ld; "
                       "correct a name, or write '%ld %ld' (i and I are the imaginary unit)",
                       stated, found, parser->elaborator->equations.length, found);
}

bool read_phc(parser_t *parser)
{
    const char *header = parser->token.start;
    slong equations, unknowns;
    if (!read_count(parser, &equations))
        return false;
    unknowns = equations;
    if (parser->token.kind == TOKEN_NUMBER && !parser->token.new_line &&
        !read_count(parser, &unknowns))
        return false;
    if (!survey_system(parser, equations))
        return false;
    for (slong i = 0; i < equations; i++) {
        if (parser->token.kind == TOKEN_END)
            return parser_fail(parser, header,
                               "the first line announces %ld equations (PHCpack's format), and "
                               "there are %ld; correct it",
                               equations, i);
        if (!relation_read(parser))
            return false;
        if (!parser_accept(parser, TOKEN_SEMICOLON))
            return parser_unexpected(parser, "an operator or ';', as the first line makes this "
                                             "PHCpack's format");
    }
    return check_unknowns(parser, header, unknowns);
}
