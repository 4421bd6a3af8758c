/* Parses equations and conditions:

       relation = sum ["=" sum] | sum "!=" sum | sum order sum {order sum} */
#include "read/parser.h"

typedef struct {
    const char *spelling;
    relation_t relation;
    slong sign; /* of the left side in the gap */
} comparison_t;

/* NULL for =>, which may be an arrow. */
static const comparison_t *comparison_of(const token_t *token)
{
    static const comparison_t COMPARISONS[] = {
        {">", RELATION_POSITIVE, 1},      {"<", RELATION_POSITIVE, -1},
        {">=", RELATION_NOT_NEGATIVE, 1}, {"<=", RELATION_NOT_NEGATIVE, -1},
        {"≥", RELATION_NOT_NEGATIVE, 1},  {"≤", RELATION_NOT_NEGATIVE, -1},
        {"⩾", RELATION_NOT_NEGATIVE, 1},  {"⩽", RELATION_NOT_NEGATIVE, -1},
        {"!=", RELATION_NOT_ZERO, 1},     {"≠", RELATION_NOT_ZERO, 1},
        {"<>", RELATION_NOT_ZERO, 1}};
    for (size_t k = 0; k < sizeof COMPARISONS / sizeof *COMPARISONS; k++)
        if (token_is(token, COMPARISONS[k].spelling))
            return COMPARISONS + k;
    return NULL;
}

static bool at_kind(const parser_t *parser, token_kind kind)
{
    return parser->token.kind == kind && !parser->token.hard;
}

static void pass_relation(parser_t *parser)
{
    parser->relation = parser->token;
    parser_advance(parser);
}

static bool mixed_chain(parser_t *parser)
{
    return parser_fail(parser, parser->token.start,
                       "only <, <=, > and >= form chains; write a = b > c as a = b; b > c, and "
                       "each != by itself");
}

static bool add_condition(parser_t *parser, const comparison_t *comparison, const poly_t *left,
                          const poly_t *right)
{
    poly_t gap = {0};
    poly_append(&gap, left, comparison->sign);
    poly_append(&gap, right, -comparison->sign);
    value_collect(parser, &gap);
    const bool ok = parser_hold(parser, &gap);
    conditions_push(&parser->conditions, &gap, comparison->relation);
    return ok;
}

/* Reads a relation and its right side, which then replaces the left. */
static bool read_link(parser_t *parser, poly_t *left)
{
    const comparison_t *comparison = comparison_of(&parser->token);
    if (!comparison)
        return parser_fail(parser, parser->token.start,
                           "'=>' could be an arrow or a condition; write >= for the condition");
    if (parser->relation.kind == TOKEN_RELATION &&
        !(token_is_order(&parser->relation) && token_is_order(&parser->token)))
        return mixed_chain(parser);
    pass_relation(parser);
    poly_t right = {0};
    const bool ok =
        expression_read(parser, &right) && add_condition(parser, comparison, left, &right);
    poly_move(left, &right);
    return ok;
}

static bool read_conditions(parser_t *parser, poly_t *left)
{
    while (at_kind(parser, TOKEN_RELATION))
        if (!read_link(parser, left))
            return false;
    return !at_kind(parser, TOKEN_EQUALS) || mixed_chain(parser);
}

/* Takes over the left side. */
static bool read_equation(parser_t *parser, poly_t *value)
{
    if (at_kind(parser, TOKEN_EQUALS)) {
        pass_relation(parser);
        if (!expression_add(parser, value, -1))
            return false;
    }
    if (at_kind(parser, TOKEN_EQUALS))
        return parser_fail(parser, parser->token.start,
                           "a second '=' in one equation; write a = b = c as a = b; b = c");
    if (at_kind(parser, TOKEN_RELATION) && parser->format == FORMAT_PSOLVE)
        return mixed_chain(parser);
    value_collect(parser, value);
    const bool ok = parser_hold(parser, value);
    system_push(&parser->equations, value);
    return ok;
}

bool relation_read(parser_t *parser)
{
    poly_t left = {0};
    bool ok = expression_add(parser, &left, 1);
    if (ok && at_kind(parser, TOKEN_RELATION) && parser->format == FORMAT_PSOLVE)
        ok = read_conditions(parser, &left);
    else if (ok)
        ok = read_equation(parser, &left);
    poly_clear(&left);
    parser->has_equals = parser->relation.kind == TOKEN_EQUALS;
    parser->relation.kind = TOKEN_END;
    return ok;
}
