/* Works out from LaTeX's tokens where formulas start and end, and which brackets belong together.
 */
#include "read/latex/tokens.h"

static bool is_sign(const latex_token_t *token)
{
    return token->kind == TEX_PLUS || token->kind == TEX_MINUS;
}

static bool is_operator(const latex_token_t *token)
{
    return is_sign(token) || token->kind == TEX_TIMES || token->kind == TEX_DIVIDE ||
           token->kind == TEX_RELATION;
}

/* An environment is a matrix if it has no relation, and brackets: its own, or others around it.
   Any other holds rows of formulas. */
static void settle_environment(latex_token_t *begin, latex_token_t *finish)
{
    const bool in_brackets = begin[-1].kind == TEX_OPEN && strchr("([|", begin[-1].bracket);
    if (begin->bracket == TEX_ARRAY && in_brackets)
        begin->bracket = TEX_MATRIX;
    if (begin->has_rows || (begin->bracket != TEX_MATRIX && begin->bracket != TEX_DETERMINANT))
        return;
    begin->kind = TEX_OPEN;
    finish->kind = TEX_CLOSE;
    finish->bracket = begin->bracket;
}

static void settle_environments(latex_tokens_t *tokens)
{
    latex_token_t **open = NEW(latex_token_t *, tokens->length);
    slong depth = 0, braces = 0; /* the = of a sum's limit is in braces */
    for (latex_token_t *token = tokens->items + 1; token->kind != TEX_END; token++) {
        if (token->bracket == '{')
            braces += token->kind == TEX_OPEN ? 1 : -1;
        if (token->kind == TEX_BEGIN)
            open[depth++] = token;
        else if (token->kind == TEX_FINISH && depth > 0)
            settle_environment(open[--depth], token);
        else if (token->kind == TEX_RELATION && depth > 0 && braces == 0)
            open[depth - 1]->has_rows = true;
    }
    flint_free(open);
}

static bool row_has_relation(const latex_token_t *token)
{
    for (slong braces = 0; token->kind != TEX_END && token->kind != TEX_ROW &&
                           token->kind != TEX_BREAK && token->kind != TEX_FINISH;
         token++) {
        if (token->bracket == '{')
            braces += token->kind == TEX_OPEN ? 1 : -1;
        if (token->kind == TEX_RELATION && braces <= 0)
            return true;
    }
    return false;
}

/* Whether the row that starts at `next` continues the formula that has reached `last`. A sign on
   both sides of the break could be one that is repeated, and so joins nothing. */
static bool continues(const latex_token_t *last, const latex_token_t *next, bool has_relation,
                      bool in_lines)
{
    if (is_operator(last))
        return latex_starts_operand(next) || (last->kind == TEX_RELATION && is_sign(next));
    if (!latex_ends_operand(last) || !is_operator(next))
        return false;
    if (!is_sign(next))
        return true;
    return in_lines ? !has_relation || !row_has_relation(next)
                    : has_relation && next[-1].kind == TEX_GAP && !row_has_relation(next);
}

/* Removes each \\ inside a formula, with the gaps beside it. A relation after it gets `new_line`.
 */
static void join_rows(latex_tokens_t *tokens)
{
    latex_token_t *kept = tokens->items;
    slong matrices = 0, braces = 0;
    bool has_relation = false, in_lines = false;
    for (latex_token_t *token = tokens->items + 1; token->kind != TEX_END; token++) {
        if (token->kind == TEX_ROW && matrices == 0) {
            latex_token_t *last = kept, *next = token + 1;
            while (last->kind == TEX_GAP)
                last--;
            while (next->kind == TEX_GAP)
                next++;
            if (continues(last, next, has_relation, in_lines)) {
                kept = last;
                token = next;
                token->new_line = token->kind == TEX_RELATION;
            }
        }
        if (token->kind == TEX_BEGIN || token->kind == TEX_FINISH) {
            in_lines = token->kind == TEX_BEGIN && token->bracket == TEX_LINES;
            token->kind = TEX_BREAK;
            token->bracket = 0;
        }
        if (token->bracket == TEX_MATRIX || token->bracket == TEX_DETERMINANT)
            matrices += token->kind == TEX_OPEN ? 1 : -1;
        if (token->bracket == '{')
            braces += token->kind == TEX_OPEN ? 1 : -1;
        if (token->kind == TEX_BREAK || (token->kind == TEX_ROW && matrices == 0))
            has_relation = false;
        has_relation |= token->kind == TEX_RELATION && braces == 0;
        *++kept = *token;
    }
    *++kept = tokens->items[tokens->length - 1];
    tokens->length = kept + 1 - tokens->items;
}

static bool parts_formulas(const latex_token_t *token)
{
    return token->kind == TEX_BREAK || token->kind == TEX_ROW || token->kind == TEX_COMMA;
}

/* A bar with no side closes if one is open and an operand has just ended. */
static void match_brackets(latex_tokens_t *tokens)
{
    slong *open = NEW(slong, tokens->length), depth = 0;
    for (slong k = 1; k < tokens->length; k++) {
        latex_token_t *token = tokens->items + k, *outer = tokens->items + open[depth];
        if (token->bracket == '|' &&
            (token->side ? token->side == 'r'
                         : outer->bracket == '|' && !outer->side && latex_ends_operand(token - 1)))
            token->kind = TEX_CLOSE;
        if (token->kind == TEX_OPEN)
            open[++depth] = k;
        else if (token->kind == TEX_CLOSE && depth > 0 && outer->bracket == token->bracket)
            outer->partner = k - open[depth--];
        else if (token->kind == TEX_RELATION || parts_formulas(token))
            outer->has_rows = true;
    }
    flint_free(open);
}

static bool is_boundary(const latex_token_t *token)
{
    return token->kind == TEX_END || token->kind == TEX_GAP || parts_formulas(token);
}

/* Brackets around whole formulas mean nothing, and neither does one large brace beside them. */
static void open_lists(latex_tokens_t *tokens)
{
    for (latex_token_t *token = tokens->items + 1; token->kind != TEX_END; token++) {
        const bool starts_row =
            is_boundary(token - 1) || (token->new_line && latex_ends_operand(token - 1));
        latex_token_t *close = token + token->partner;
        const bool ends_row =
            is_boundary(close + 1) || (close[1].new_line && !is_operator(close + 1));
        const bool is_list = token->kind == TEX_OPEN && token->has_rows && starts_row &&
                             strchr("([{s", token->bracket) &&
                             (token->partner ? ends_row : token->bracket == TEX_SET);
        if (is_list || (token->kind == TEX_CLOSE && token->bracket == TEX_SET &&
                        token[-1].kind == TEX_BREAK && ends_row)) {
            token->kind = close->kind = TEX_BREAK;
            token->partner = 0;
        } else if (token->kind == TEX_OPEN) {
            token = close;
        }
    }
}

void latex_lay_out(latex_tokens_t *tokens)
{
    settle_environments(tokens);
    join_rows(tokens);
    match_brackets(tokens);
    open_lists(tokens);
}
