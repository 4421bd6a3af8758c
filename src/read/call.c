/* The parts of psolve's grammar that hold several expressions:

       list    = "[" range {"," range} "]"
       indices = {"[" range {"," range} "]"}
       call    = name "(" sum {"," sum} ")" | ("sum" | "prod") "(" sum "," name "=" range ")"
       range   = sum [".." sum] */
#include "read/parser.h"

tree_t *call_read_range(parser_t *parser)
{
    tree_t *first = expression_argument(parser);
    if (!first || !parser_accept(parser, TOKEN_RANGE))
        return first;
    tree_t *last = expression_argument(parser);
    return last ? tree_add(tree_add(parser_tree(parser, TREE_RANGE, first->at), first), last)
                : NULL;
}

/* Passes the opening token, and returns what enclosed it. */
static enclosure_t open_group(parser_t *parser, enclosure_t enclosure)
{
    const enclosure_t outer = parser->enclosure;
    parser->enclosure = enclosure;
    parser->parentheses++;
    parser->has_calls = true;
    parser_descend(parser);
    parser_advance(parser);
    return outer;
}

static bool close_group(parser_t *parser, const char *open, enclosure_t outer)
{
    const token_t *token = &parser->token;
    const char *closer = *open == '[' ? "]" : ")";
    if (token->hard || token->kind == TOKEN_END || (token->kind == TOKEN_SEMICOLON && *open == '('))
        parser_fail(parser, open, "this '%c' is never closed; add a '%s'", *open, closer);
    else if (!token_is(token, closer))
        parser_unexpected(parser,
                          *open == '[' ? "an operator, ',' or ']'" : "an operator, ',' or ')'");
    parser_advance(parser);
    parser->enclosure = outer;
    parser->parentheses--;
    parser->depth--;
    return !parser->source->failed;
}

static tree_t *read_entries(parser_t *parser, tree_t *tree)
{
    const char *open = parser->token.start;
    const enclosure_t outer = open_group(parser, INSIDE_BRACKETS);
    for (bool more = true; more && !parser->source->failed;) {
        tree_t *entry = call_read_range(parser);
        more = entry && tree_add(tree, entry) && parser_accept(parser, TOKEN_COMMA);
    }
    return close_group(parser, open, outer) ? tree : NULL;
}

/* [1..3] is [1, 2, 3]. */
tree_t *call_read_list(parser_t *parser)
{
    tree_t *list = read_entries(parser, parser_tree(parser, TREE_LIST, parser->token.start));
    for (slong k = 0; list && k < list->length; k++)
        if (list->children[k]->kind == TREE_RANGE && list->length > 1)
            parser_fail(parser, list->children[k]->at,
                        "a range fills its list alone, as in [1..3]");
    if (!list || parser->source->failed)
        return NULL;
    return list->children[0]->kind == TREE_RANGE ? list->children[0] : list;
}

tree_t *call_read_indices(parser_t *parser, tree_t *list)
{
    const int depth = parser->depth;
    while (list && parser_at_index(parser))
        list = parser_descend(parser)
                   ? read_entries(parser, tree_add(parser_tree(parser, TREE_INDEX, list->at), list))
                   : NULL;
    parser->depth = depth;
    return list;
}

/* The token after the first comma directly inside a pair of parentheses, or one of TOKEN_END. */
static token_t second_argument(const parser_t *parser, token_t token)
{
    for (slong depth = 1; depth > 0 && depth <= LIMIT_NESTING;) {
        token = parser_peek(parser, &token);
        if (token.kind == TOKEN_END || token.kind == TOKEN_SEMICOLON || token.hard)
            break;
        if (token.kind == TOKEN_COMMA && depth == 1)
            return parser_peek(parser, &token);
        depth += (token.kind == TOKEN_OPEN || token.kind == TOKEN_LIST_OPEN) -
                 (token.kind == TOKEN_CLOSE || token.kind == TOKEN_LIST_CLOSE);
    }
    return (token_t){0};
}

/* Where the name also stands as an unknown, gamma(x + 1) is a product. */
const char *call_library_name(const parser_t *parser, const symbol_t *symbol)
{
    if (!parser->computes || symbol->kind != SYMBOL_UNKNOWN || symbol->declared)
        return NULL;
    const token_t open = parser_peek(parser, &parser->token);
    const char *name =
        open.kind == TOKEN_OPEN && !open.new_line ? library_name(symbol->name) : NULL;
    if (!name)
        return NULL;
    const bool only_called = !open.spaced && symbol->occurrences == symbol->before_parenthesis &&
                             !strpbrk(name, "0123456789");
    return only_called || strcmp(name, "conj") == 0 ||
                   second_argument(parser, open).kind != TOKEN_END
               ? name
               : NULL;
}

/* Inside the parentheses of sum(u, k = a..b). The range does not see k. */
static tree_t *read_each(parser_t *parser, const token_t *name)
{
    tree_t *variable = parser_name(parser, TREE_NAME, name);
    variable->symbol->bound++;
    tree_t *body = expression_read(parser);
    variable->symbol->bound--;
    if (!body ||
        (!parser_accept(parser, TOKEN_COMMA) && !parser_unexpected(parser, "an operator or ','")))
        return NULL;
    parser_advance(parser);
    parser_advance(parser);
    tree_t *values = call_read_range(parser);
    if (!values)
        return NULL;
    return tree_add(tree_add(tree_add(parser_tree(parser, TREE_EACH, body->at), variable), values),
                    body);
}

tree_t *call_read(parser_t *parser, const char *builtin)
{
    const token_t name = parser->token;
    tree_t *call = parser_name(parser, builtin ? TREE_BUILTIN : TREE_CALL, &name);
    if (builtin)
        call->text = builtin;
    parser_advance(parser);
    const token_t open = parser->token;
    if (open.kind != TOKEN_OPEN || open.hard || (open.new_line && parser->parentheses == 0)) {
        parser_fail(parser, name.start, "'%.*s' is a function; give it arguments in parentheses",
                    QUOTED(&name));
        return NULL;
    }
    const bool may_loop = builtin && (strcmp(builtin, "sum") == 0 || strcmp(builtin, "prod") == 0);
    const token_t second = may_loop ? second_argument(parser, open) : (token_t){0};
    const bool loops =
        second.kind == TOKEN_NAME && parser_peek(parser, &second).kind == TOKEN_EQUALS;
    if (second.kind != TOKEN_END && !loops)
        parser_fail(parser, second.start, "%s takes one list, or a range, as in %s(x^k, k = 1..3)",
                    builtin, builtin);
    const enclosure_t outer = open_group(parser, INSIDE_ARGUMENTS);
    for (bool more = true; more && !parser->source->failed;) {
        tree_t *argument = loops ? read_each(parser, &second) : expression_argument(parser);
        more = argument && tree_add(call, argument) && !loops && parser_accept(parser, TOKEN_COMMA);
    }
    return close_group(parser, open.start, outer) ? call : NULL;
}
