/* From LaTeX's tokens to the plain grammar. Factors stay side by side as they were, so that the
   plain reader refuses 1/2x and f(x) here too. */
#include "read/paste/latex.h"

typedef struct {
    paste_draft_t *draft;
    const tex_t *next;
    int depth;
} formula_t;

static bool write_item(formula_t *formula);

static bool is_integer(const tex_t *token)
{
    return token->kind == TEX_NUMBER && !memchr(token->start, '.', token->end - token->start);
}

static bool spells(const tex_t *token, const char *words)
{
    return is_among(token->start, token->end, words);
}

static bool is_braced(const tex_t *token)
{
    return token->kind == TEX_OPEN && token->bracket == '{' && token->partner;
}

/* The token after an argument. */
static const tex_t *skip_argument(const tex_t *token)
{
    return token + token->partner + (token->kind != TEX_END);
}

/* The only token of an argument, with or without braces; else its opening brace. */
static const tex_t *unwrap(const tex_t *token)
{
    return is_braced(token) && token->partner == 2 ? token + 1 : token;
}

static bool starts_operand(const tex_t *token)
{
    const tex_kind kind = token->kind;
    return kind == TEX_NAME || kind == TEX_NUMBER || kind == TEX_FUNCTION || kind == TEX_FRACTION ||
           kind == TEX_ROOT || kind == TEX_OPEN;
}

static void write_token(formula_t *formula, const tex_t *token)
{
    if (token->plain)
        draft_write(formula->draft, token->start, token->plain);
    else
        draft_copy(formula->draft, token->start, token->end);
}

static bool write_group(formula_t *formula)
{
    paste_draft_t *draft = formula->draft;
    const tex_t *open = formula->next++, *close = open + open->partner;
    if (!open->partner)
        return draft_refuse(draft, open->start, "this bracket is never closed; close it");
    if (open->bracket == '|') {
        draft_write(draft, open->start, " ");
        if (!draft_write_builtin(draft, open->start, "abs"))
            return false;
    }
    draft_write(draft, open->start, "(");
    while (formula->next < close)
        if (!write_item(formula))
            return false;
    draft_write(draft, close->start, ")");
    formula->next = close + 1;
    return true;
}

static bool refuse_unbraced(formula_t *formula, const tex_t *token)
{
    return draft_refuse(formula->draft, token->start,
                        "without braces LaTeX takes one character here, so x^23 is x^2 times 3; "
                        "put braces around what is meant, as in x^{23}");
}

/* Writes the argument of a command or of ^, in parentheses. */
static bool write_argument(formula_t *formula)
{
    const tex_t *token = formula->next;
    if (token->kind == TEX_OPEN && token->bracket == '{')
        return write_group(formula);
    if (token->kind != TEX_NAME && (token->kind != TEX_NUMBER || token->end - token->start > 1))
        return refuse_unbraced(formula, token);
    draft_write(formula->draft, token->start, "(");
    write_token(formula, formula->next++);
    draft_write(formula->draft, token->end, ")");
    return true;
}

static bool write_power(formula_t *formula)
{
    const tex_t *mark = formula->next++, *argument = formula->next;
    if (unwrap(argument)->kind == TEX_DEGREE) {
        write_token(formula, unwrap(argument));
        formula->next = skip_argument(argument);
        return true;
    }
    if (is_braced(argument) && argument->partner == 4 && argument[1].bracket == '(')
        return draft_refuse(formula->draft, mark->start,
                            "this could be a power or an upper index; remove the parentheses of a "
                            "power, or write a lower index");
    if (skip_argument(argument)->kind == TEX_POWER)
        return draft_refuse(formula->draft, mark->start,
                            "two powers in a row are ambiguous; group them with braces");
    draft_write(formula->draft, mark->start, "^");
    return write_argument(formula);
}

/* Adds _1 to a name for _1 or _{1}, and _1_2 for _{1,2}. */
static bool add_index(formula_t *formula, text_t *name, const tex_t *mark)
{
    const tex_t *first = mark + 1, *end = skip_argument(first);
    if (is_braced(first)) {
        first++;
        end--;
    } else if (first->kind == TEX_END ||
               (first->kind == TEX_NUMBER && first->end - first->start > 1) ||
               (first->kind == TEX_NAME && end->kind == TEX_NAME && !end->spaced)) {
        return draft_refuse(formula->draft, first->start,
                            "without braces an index is one character, so x_12 is x_1 times 2; put "
                            "braces around it, as in x_{12}");
    }
    text_add_char(name, '_');
    for (const tex_t *at = first; at < end; at++)
        if (at->kind == TEX_NAME || is_integer(at))
            text_append(name, at->start, at->end - at->start);
        else if (spells(at, ","))
            text_add_char(name, '_');
        else
            return draft_refuse(formula->draft, at->start,
                                "an index is part of a name; use only letters, digits and commas");
    return true;
}

/* Writes x_1 as x1, if only that is declared. */
static void write_indexed(paste_draft_t *draft, const tex_t *base, const text_t *name)
{
    text_t joined = {0};
    text_append(&joined, base->start, base->end - base->start);
    text_add(&joined, name->data + joined.length + 1);
    const bool join = !draft_declares(draft, name->data, name->data + name->length) &&
                      draft_declares(draft, joined.data, joined.data + joined.length);
    draft_write(draft, base->start, join ? joined.data : name->data);
    text_clear(&joined);
}

/* A name with its index, which may come after its power. */
static bool write_name(formula_t *formula)
{
    const tex_t *base = formula->next++;
    const bool power_first = formula->next->kind == TEX_POWER;
    const tex_t *mark = power_first ? skip_argument(formula->next + 1) : formula->next;
    if (spells(base, "Delta") && formula->next->kind == TEX_NAME)
        return draft_refuse(formula->draft, base->start,
                            "this could be one name or a product; write \\Delta_x for the one, or "
                            "\\Delta \\cdot x for the other");
    if (mark->kind != TEX_INDEX) {
        write_token(formula, base);
        return true;
    }
    text_t name = {0};
    text_append(&name, base->start, base->end - base->start);
    bool ok = add_index(formula, &name, mark);
    if (ok) {
        write_indexed(formula->draft, base, &name);
        ok = !power_first || write_power(formula);
        formula->next = skip_argument(mark + 1);
    }
    text_clear(&name);
    return ok;
}

static bool write_fraction(formula_t *formula)
{
    paste_draft_t *draft = formula->draft;
    const tex_t *command = formula->next++, *top = formula->next, *bottom = skip_argument(top);
    const bool two_digits = is_integer(top) && top->end - top->start == 2;
    if (is_integer(command - 1) && command[-2].kind != TEX_POWER && command[-2].kind != TEX_INDEX &&
        is_integer(unwrap(top)) && (two_digits || is_integer(unwrap(bottom))))
        return draft_refuse(draft, command->start,
                            "this could be a mixed number or a product; put + or \\cdot before the "
                            "fraction");
    if (is_braced(top) && is_braced(bottom) && spells(top + 1, "d") && spells(bottom + 1, "d") &&
        bottom[2].kind == TEX_NAME)
        return draft_refuse(draft, command->start,
                            "this looks like a derivative; write it out, or put \\cdot after a d "
                            "that is a factor");
    if (two_digits) {
        const char fraction[] = {'(', top->start[0], '/', top->start[1], ')', '\0'};
        draft_write(draft, command->start, fraction);
        formula->next++;
        return true;
    }
    draft_write(draft, command->start, "(");
    if (!write_argument(formula))
        return false;
    draft_write(draft, bottom->start, "/");
    if (!write_argument(formula))
        return false;
    draft_write(draft, formula->next[-1].end, ")");
    return true;
}

static bool write_root(formula_t *formula)
{
    paste_draft_t *draft = formula->draft;
    const tex_t *command = formula->next++, *open = formula->next, *index = open + 1;
    if (open->kind != TEX_OPEN || open->bracket != '[')
        return draft_write_builtin(draft, command->start, "sqrt") && write_argument(formula);
    if (open->partner != 2 || !is_integer(index))
        return draft_refuse(draft, open->start,
                            "the index of a root must be a whole number; write x^{1/n}");
    formula->next = skip_argument(open);
    if (spells(index, "3"))
        return draft_write_builtin(draft, command->start, "cbrt") && write_argument(formula);
    if (strchr("13579", index->end[-1]) && unwrap(formula->next)->kind != TEX_NUMBER)
        return draft_refuse(draft, command->start,
                            "of a negative number this could be the real root or the principal "
                            "one; write x^{1/5} for the principal root, or y with y^5 = x");
    draft_write(draft, command->start, "(");
    if (!write_argument(formula))
        return false;
    draft_write(draft, index->start, "^(1/");
    write_token(formula, index);
    draft_write(draft, index->start, "))");
    return true;
}

/* An item, with its power if it has one. */
static bool write_factor(formula_t *formula)
{
    if (!write_item(formula))
        return false;
    const tex_kind kind = formula->next->kind;
    return (kind != TEX_POWER && kind != TEX_DEGREE) || write_item(formula);
}

/* The operand of \sin x, \sin 2x or \sin\frac{x}{2}. Only another function may follow at once. */
static bool write_bare_operand(formula_t *formula, const tex_t *function)
{
    const tex_t *first = formula->next;
    draft_write(formula->draft, first->start, "(");
    if (starts_operand(first) && first->kind != TEX_FUNCTION) {
        if (!write_factor(formula) ||
            (first->kind == TEX_NUMBER && formula->next->kind == TEX_NAME &&
             !formula->next->new_line && !write_factor(formula)))
            return false;
        const tex_t *next = formula->next;
        draft_write(formula->draft, next[-1].end, ")");
        if (next->new_line || next->kind == TEX_FUNCTION ||
            (!starts_operand(next) && next->kind != TEX_OTHER && !spells(next, "/ \\div")))
            return true;
    }
    return draft_refuse(formula->draft, function->start,
                        "it is not clear where the argument ends: \\sin x y could be \\sin(x y) or "
                        "\\sin(x) y; put it in parentheses");
}

static bool write_function(formula_t *formula)
{
    paste_draft_t *draft = formula->draft;
    const tex_t *function = formula->next++, *power = NULL;
    text_t name = {0};
    text_append(&name, function->start, function->end - function->start);
    if (spells(function, "log") && formula->next->kind == TEX_INDEX &&
        spells(unwrap(formula->next + 1), "2 10")) {
        const tex_t *base = unwrap(formula->next + 1);
        text_append(&name, base->start, base->end - base->start);
        formula->next = skip_argument(formula->next + 1);
    }
    const bool named = draft_write_builtin(draft, function->start, name.data);
    text_clear(&name);
    if (!named)
        return false;
    if (formula->next->kind == TEX_INDEX)
        return draft_refuse(draft, formula->next->start,
                            "only \\log_2 and \\log_{10} are read; write \\frac{\\ln x}{\\ln b}");
    if (formula->next->kind == TEX_POWER) {
        power = formula->next;
        if (!is_integer(unwrap(power + 1)))
            return draft_refuse(draft, power->start,
                                "this could be a power or an inverse; write (\\sin x)^{-1} for the "
                                "one, or \\arcsin x for the other");
        formula->next = skip_argument(power + 1);
    }
    const tex_t *open = formula->next;
    const bool grouped = open->kind == TEX_OPEN && open->bracket != '|';
    if (!(grouped ? write_group(formula) : write_bare_operand(formula, function)))
        return false;
    if (formula->next->kind == TEX_POWER && (power || (is_braced(open) && open[1].bracket != '(')))
        return draft_refuse(draft, formula->next->start,
                            "this could be a power of the function or of its argument; write "
                            "\\sin^2(x) or \\sin(x^2)");
    if (!power)
        return true;
    const tex_t *after = formula->next;
    formula->next = power;
    const bool ok = write_power(formula);
    formula->next = after;
    return ok;
}

static bool write_by_kind(formula_t *formula)
{
    const tex_t *token = formula->next;
    switch (token->kind) {
    case TEX_NAME:
        return write_name(formula);
    case TEX_FUNCTION:
        return write_function(formula);
    case TEX_FRACTION:
        return write_fraction(formula);
    case TEX_ROOT:
        return write_root(formula);
    case TEX_OPEN:
        return write_group(formula);
    case TEX_POWER:
        return write_power(formula);
    case TEX_INDEX:
        return draft_refuse(formula->draft, token->start,
                            "an index must follow a letter; remove it, or move it there");
    case TEX_CLOSE:
        return draft_refuse(formula->draft, token->start,
                            "this bracket closes nothing; remove it, or open it");
    case TEX_BREAK:
    case TEX_GAP:
        return draft_refuse(formula->draft, token->start,
                            "a formula ends here inside brackets; close them, or remove this");
    default:
        write_token(formula, formula->next++);
        return true;
    }
}

static bool write_item(formula_t *formula)
{
    const tex_t *token = formula->next;
    if (++formula->depth > LIMIT_NESTING)
        return draft_refuse(formula->draft, token->start,
                            "nesting past %d levels, which is the limit; name inner parts with let",
                            LIMIT_NESTING);
    /* Nothing may run into the name before it. */
    const bool has_coefficient = token[-1].kind == TEX_NUMBER && token[-2].kind != TEX_INDEX;
    if (token->spaced || token->kind == TEX_NUMBER || (token->kind == TEX_NAME && !has_coefficient))
        draft_write(formula->draft, token->start, " ");
    const bool ok = write_by_kind(formula);
    formula->depth--;
    return ok;
}

/* A row is what should be one equation or condition. */
typedef struct {
    const tex_t *start; /* of the current one, or NULL if it is empty so far */
    bool has_relation;
    const char *bare; /* the first that had no relation */
    bool any_relation;
} latex_rows_t;

static void end_row(formula_t *formula, latex_rows_t *rows)
{
    if (!rows->start)
        return;
    if (rows->start->kind != TEX_DECLARATION) {
        rows->any_relation |= rows->has_relation;
        if (!rows->has_relation && !rows->bare)
            rows->bare = rows->start->start;
    }
    draft_write(formula->draft, formula->next[-1].end, HARD_BREAK);
    rows->start = NULL;
    rows->has_relation = false;
}

/* & and \quad separate two operands, and mean nothing beside an operator. */
static bool pass_gap(formula_t *formula, latex_rows_t *rows)
{
    const tex_t *before = formula->next - 1, *after = formula->next;
    while (after->kind == TEX_GAP)
        after++;
    if (tex_ends_operand(before) && after->kind == TEX_SIGN && rows->has_relation)
        return draft_refuse(formula->draft, after->start,
                            "this could continue the last formula or start another; remove the "
                            "space before it, or put a comma there");
    if (tex_ends_operand(before) && starts_operand(after))
        end_row(formula, rows);
    formula->next = after;
    return true;
}

static bool write_rows(formula_t *formula)
{
    latex_rows_t rows = {0};
    const tex_t *list_end = NULL;
    while (formula->next->kind != TEX_END) {
        const tex_t *token = formula->next;
        if (token->new_line && tex_ends_operand(token - 1) &&
            (starts_operand(token) || token->kind == TEX_SIGN || token->kind == TEX_DECLARATION))
            end_row(formula, &rows);
        const bool opens_list = token->kind == TEX_OPEN && !rows.start && token->is_list &&
                                (token->partner || token->bracket == 's');
        if (opens_list && token->partner)
            list_end = token + token->partner;
        if (opens_list || token == list_end || token->kind == TEX_BREAK) {
            end_row(formula, &rows);
            formula->next++;
        } else if (token->kind == TEX_GAP) {
            if (!pass_gap(formula, &rows))
                return false;
        } else {
            rows.start = rows.start ? rows.start : token;
            rows.has_relation |= token->kind == TEX_RELATION;
            if (!write_item(formula))
                return false;
        }
    }
    end_row(formula, &rows);
    return !rows.bare || !rows.any_relation ||
           draft_refuse(formula->draft, rows.bare,
                        "this has no '=', so it could be part of another formula; join them, or "
                        "give it a relation of its own");
}

bool latex_translate(paste_draft_t *draft)
{
    if (!latex_is_present(draft->source, draft->limit)) {
        draft_copy(draft, draft->source, draft->limit);
        return true;
    }
    tex_t *tokens = latex_split(draft);
    const bool ok = tokens && write_rows(&(formula_t){.draft = draft, .next = tokens + 1});
    flint_free(tokens);
    return ok;
}
