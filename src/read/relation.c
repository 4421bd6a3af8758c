/* Parses equations and conditions:

       relation = sum ["=" sum] | sum "!=" sum | sum order sum {order sum} */
#include "read/parser.h"

/* The spelling of a relation in a tree. NULL for =>, which may be an arrow. */
static const char *standard_sign(const token_t *token)
{
    static const char *const SIGNS[][2] = {{">", ">"},   {"<", "<"},  {">=", ">="}, {"<=", "<="},
                                           {"≥", ">="},  {"≤", "<="}, {"⩾", ">="},  {"⩽", "<="},
                                           {"!=", "!="}, {"≠", "!="}, {"<>", "!="}};
    for (size_t k = 0; k < sizeof SIGNS / sizeof *SIGNS; k++)
        if (token_is(token, SIGNS[k][0]))
            return SIGNS[k][1];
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

static bool at_condition(const parser_t *parser)
{
    return at_kind(parser, TOKEN_RELATION) && parser->format == FORMAT_PSOLVE;
}

/* Passes the sign of a condition, and returns its spelling; or NULL. */
static const char *read_sign(parser_t *parser)
{
    const char *sign = standard_sign(&parser->token);
    if (!sign)
        parser_fail(parser, parser->token.start,
                    "'=>' could be an arrow or a condition; write >= for the condition");
    else if (parser->relation.kind == TOKEN_EQUALS ||
             (parser->relation.kind == TOKEN_RELATION &&
              !(token_is_order(&parser->relation) && token_is_order(&parser->token))))
        mixed_chain(parser);
    pass_relation(parser);
    return parser->source->failed ? NULL : sign;
}

static bool end_relation(parser_t *parser)
{
    parser->has_equals = parser->relation.kind == TOKEN_EQUALS;
    parser->relation.kind = TOKEN_END;
    if (at_kind(parser, TOKEN_EQUALS) && parser->has_equals)
        return parser_fail(parser, parser->token.start,
                           "a second '=' in one equation; write a = b = c as a = b; b = c");
    return !parser->source->failed &&
           (!(at_kind(parser, TOKEN_EQUALS) || at_condition(parser)) || mixed_chain(parser));
}

/* Reads a relation and its right side, which then replaces the left. */
static bool read_link(parser_t *parser, value_t *left)
{
    elaborator_t *elaborator = parser->elaborator;
    const char *at = parser->token.start, *sign = read_sign(parser);
    running_sum_t right = {0};
    bool ok = sign && expression_add(parser, &right, 1);
    list_collect(elaborator, &right.value);
    elaborator->at = at;
    ok = ok && list_relate(elaborator, left, sign, &right.value, false) &&
         statement_require(elaborator, left);
    value_move(left, &right.value);
    return ok;
}

bool relation_read(parser_t *parser)
{
    running_sum_t sum = {0};
    bool ok = expression_add(parser, &sum, 1);
    const bool is_equation = !at_condition(parser);
    while (ok && at_condition(parser))
        ok = read_link(parser, &sum.value);
    if (ok && is_equation && at_kind(parser, TOKEN_EQUALS)) {
        pass_relation(parser);
        ok = expression_add(parser, &sum, -1);
    }
    ok = ok && end_relation(parser);
    if (ok && is_equation) {
        list_collect(parser->elaborator, &sum.value);
        ok = statement_require(parser->elaborator, &sum.value);
    }
    value_clear(&sum.value);
    return ok;
}

tree_t *relation_tree(parser_t *parser)
{
    tree_t *statement = parser_tree(parser, TREE_REQUIRE, parser->token.start);
    tree_t *links = parser_tree(parser, TREE_LIST, statement->at), *left = expression_read(parser);
    while (left &&
           (at_condition(parser) || (links->length == 0 && at_kind(parser, TOKEN_EQUALS)))) {
        tree_t *link = parser_tree(parser, TREE_RELATION, parser->token.start);
        link->text = at_condition(parser) ? read_sign(parser) : (pass_relation(parser), "=");
        tree_add(links, tree_add(link, left));
        left = link->text ? expression_read(parser) : NULL;
        tree_add(link, left);
    }
    return left && end_relation(parser) ? tree_add(statement, links->length ? links : left) : NULL;
}
