/* Handles several names that get their values at once, as in a, b = 2, 3. By the grammar alone each
   comma would end a statement, and give the equations a = 0, b = 2 and 3 = 0. */
#include "read/parser.h"

typedef struct {
    slong names, values;
    token_t equals;
    bool constant; /* no value after the first, or the only value, has an unknown */
    bool related;  /* a later value is an equation or a condition */
} assignment_t;

static bool ends_values(const token_t *token, const token_t *before)
{
    return token->kind == TOKEN_END || token->kind == TOKEN_SEMICOLON ||
           token->kind == TOKEN_LIST_CLOSE || token->hard ||
           (token->new_line && before->kind != TOKEN_COMMA && before->kind != TOKEN_EQUALS);
}

static bool is_unknown(const parser_t *parser, const token_t *token)
{
    if (token->kind != TOKEN_NAME)
        return false;
    const symbol_t *symbol = symbols_find(parser->symbols, token->start, token->end - token->start);
    return !symbol || symbol->kind == SYMBOL_UNKNOWN;
}

static void survey_values(assignment_t *assignment, const parser_t *parser)
{
    token_t before = assignment->equals, token = parser_peek(parser, &before);
    assignment->values = 1;
    assignment->constant = true;
    for (slong depth = 0; !ends_values(&token, &before);
         before = token, token = parser_peek(parser, &token)) {
        if (token.kind == TOKEN_EQUALS || token.kind == TOKEN_RELATION) {
            assignment->related = true;
            return;
        }
        depth += (before.kind == TOKEN_OPEN) - (before.kind == TOKEN_CLOSE);
        if (before.kind == TOKEN_COMMA && depth == 0 && ++assignment->values == 2)
            assignment->constant = true;
        assignment->constant &= !is_unknown(parser, &token);
    }
}

/* False unless the statement starts with two or more names and a single '='. */
static bool survey_assignment(assignment_t *assignment, const parser_t *parser)
{
    *assignment = (assignment_t){0};
    token_t name = parser->token;
    while (name.kind == TOKEN_NAME && assignment->names++ < LIMIT_UNKNOWNS) {
        const token_t next = parser_peek(parser, &name);
        if (next.kind != TOKEN_COMMA) {
            assignment->equals = next;
            break;
        }
        name = parser_peek(parser, &next);
        if (name.new_line)
            return false;
    }
    if (assignment->names < 2 || !token_is(&assignment->equals, "=") || assignment->equals.hard)
        return false;
    survey_values(assignment, parser);
    return true;
}

/* In x, y = 0 both readings agree. */
static bool is_zero(const parser_t *parser, const assignment_t *assignment)
{
    const token_t value = parser_peek(parser, &assignment->equals);
    const token_t next = parser_peek(parser, &value);
    return token_is(&value, "0") && (ends_values(&next, &value) || next.kind == TOKEN_COMMA);
}

bool assignment_starts(const parser_t *parser)
{
    assignment_t assignment;
    if (!survey_assignment(&assignment, parser) || assignment.related)
        return false;
    if (assignment.values == 1)
        return assignment.constant && !is_zero(parser, &assignment);
    return assignment.constant || assignment.values == assignment.names;
}

/* Adds sign times the expression after the token `cursor`, which moves to the token after that. */
static bool add_side(parser_t *parser, running_sum_t *sum, token_t *cursor, slong sign)
{
    parser->token = *cursor;
    parser_advance(parser);
    const bool ok = expression_add(parser, sum, sign);
    *cursor = parser->token;
    return ok;
}

bool assignment_read(parser_t *parser)
{
    assignment_t assignment;
    survey_assignment(&assignment, parser);
    if (assignment.values != assignment.names || !assignment.constant)
        return parser_fail(parser, parser->token.start,
                           "this could give a value to every name, or each comma could end an "
                           "equation; write each equation by itself, as in a = 2; b = 3");
    token_t name = parser->previous, value = assignment.equals;
    bool ok = true;
    for (slong k = 0; k < assignment.names && ok; k++) {
        if (k > 0 && value.kind != TOKEN_COMMA)
            return parser_unexpected(parser, "',' and the next value");
        running_sum_t equation = {0};
        ok = add_side(parser, &equation, &name, 1) && add_side(parser, &equation, &value, -1);
        if (ok) {
            list_collect(parser->elaborator, &equation.value);
            ok = statement_require(parser->elaborator, &equation.value);
        }
        value_clear(&equation.value);
    }
    return ok;
}
