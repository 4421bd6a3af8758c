/* Cuts a LaTeX formula into tokens, and drops all that only affects its looks. */
#include <ctype.h>

#include "read/paste/latex.h"

/* Of a declared name with digits or an index. It bounds the search from each letter. */
enum { LONGEST_NAME = 64 };

static const char GREEK[] =
    "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi "
    "pi rho varrho sigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Sigma "
    "Upsilon Phi Psi Omega ell";
static const char FUNCTIONS[] = "sin cos tan cot sec csc exp log ln sinh cosh tanh arcsin arccos "
                                "arctan asin acos atan abs";
static const char LOOKS[] =
    "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl "
    "Biggr displaystyle textstyle nonumber notag thinspace enspace , ; : ! >";
static const char ENVIRONMENTS[] = "align aligned alignat alignedat array cases dcases displaymath "
                                   "eqnarray equation flalign gather gathered math split";

typedef struct {
    paste_draft_t *draft;
    const char *at;
    tex_t *tokens;
    slong count, capacity;
    bool spaced, new_line;
    bool in_dollars, has_delimiters;
    slong math;              /* the depth of other delimiters and of environments */
    const char *letters_end; /* of the run of letters that was last checked */
    const char *prose;       /* the first letter outside of math mode */
} scanner_t;

static bool is_letter(char c)
{
    return isalpha((unsigned char)c);
}

bool latex_is_present(const char *text, const char *limit)
{
    bool line_start = true;
    for (const char *at = text; at + 1 < limit; at++) {
        if (*at == '#')
            while (at + 2 < limit && *at != '\n' && *at != '\f')
                at++;
        if ((*at == '\\' && (is_letter(at[1]) || (at[1] && strchr("\\[({", at[1])))) ||
            ((*at == '^' || *at == '_') && at[1] == '{') || (*at == '&' && at[1] == '=') ||
            (*at == '$' && line_start))
            return true;
        line_start = isspace((unsigned char)*at) && (line_start || *at == '\n');
    }
    return false;
}

bool tex_ends_operand(const tex_t *token)
{
    return token->kind == TEX_NAME || token->kind == TEX_NUMBER || token->kind == TEX_CLOSE ||
           token->kind == TEX_DEGREE || token->kind == TEX_OTHER || token->kind == TEX_DECLARATION;
}

/* Adds a token, and moves past it. */
static tex_t *add(scanner_t *scanner, tex_kind kind, const char *start, const char *end)
{
    RESERVE(scanner->tokens, scanner->capacity, scanner->count + 1);
    tex_t *token = scanner->tokens + scanner->count++;
    *token = (tex_t){.kind = kind,
                     .start = start,
                     .end = end,
                     .spaced = scanner->spaced,
                     .new_line = scanner->new_line};
    scanner->spaced = scanner->new_line = false;
    scanner->at = end;
    return token;
}

static char char_at(const scanner_t *scanner, const char *at)
{
    if (at >= scanner->draft->limit)
        return '\0';
    return *at;
}

static const char *skip_any(const scanner_t *scanner, const char *at, const char *set)
{
    while (char_at(scanner, at) && strchr(set, *at))
        at++;
    return at;
}

static const char *skip_letters(const scanner_t *scanner, const char *at)
{
    while (is_letter(char_at(scanner, at)))
        at++;
    return at;
}

/* Moves past an argument that has no braces inside, and sets `text` to it, without outer spaces. */
static bool take_argument(scanner_t *scanner, token_t *text)
{
    const char *open = skip_any(scanner, scanner->at, " *"), *close = open;
    while (char_at(scanner, close) && *close != '}')
        close++;
    if (char_at(scanner, open) != '{' || char_at(scanner, close) != '}')
        return draft_refuse(scanner->draft, open, "expected an argument in braces; add it");
    *text = (token_t){.start = skip_any(scanner, open + 1, " "), .end = close};
    while (text->end > text->start && text->end[-1] == ' ')
        text->end--;
    scanner->at = close + 1;
    return true;
}

static bool scan_environment(scanner_t *scanner, const char *start, bool begins)
{
    token_t name = {.start = scanner->at, .end = scanner->at}, columns;
    if (!take_argument(scanner, &name))
        return false;
    name.end -= name.end[-1] == '*';
    if (!is_among(name.start, name.end, ENVIRONMENTS))
        return draft_refuse(scanner->draft, start,
                            "the environment '%.*s' is not read; write the equations in align",
                            QUOTED(&name));
    if (begins && is_among(name.start, name.end, "array alignat alignedat") &&
        !take_argument(scanner, &columns))
        return false;
    scanner->math += begins ? 1 : -1;
    scanner->has_delimiters = true;
    add(scanner, TEX_BREAK, start, scanner->at);
    return true;
}

/* \text{...} and its like hold a name, a function, or "and". */
static bool scan_text(scanner_t *scanner, const char *start, bool is_prose)
{
    token_t text = {0};
    if (!take_argument(scanner, &text))
        return false;
    const char *after = scanner->at;
    const token_t name = lexer_token(text.start, text.end);
    const tex_t *last = scanner->tokens + scanner->count - 1;
    const bool in_index =
        last->kind == TEX_INDEX || (last->kind == TEX_OPEN && last[-1].kind == TEX_INDEX);
    scanner->spaced = true;
    if (token_is(&text, "and") || token_is(&text, ","))
        add(scanner, TEX_BREAK, start, after);
    else if (!in_index && is_among(text.start, text.end, FUNCTIONS))
        add(scanner, TEX_FUNCTION, text.start, text.end);
    else if (name.kind == TOKEN_NAME && name.end == text.end &&
             (!is_prose || in_index || draft_declares(scanner->draft, text.start, text.end)))
        add(scanner, TEX_NAME, text.start, text.end);
    else if (text.start < text.end)
        return draft_refuse(scanner->draft, start,
                            "this could be a remark, a unit or a name; remove it, or declare a "
                            "name with vars");
    scanner->at = after;
    return true;
}

static bool scan_symbol_command(scanner_t *scanner, const char *start, const char *end)
{
    static const struct {
        const char *commands;
        tex_kind kind;
        char bracket;
        const char *plain;
    } COMMANDS[] = {{"frac dfrac tfrac cfrac", TEX_FRACTION, 0, NULL},
                    {"sqrt", TEX_ROOT, 0, NULL},
                    {"cdot times ast", TEX_OPERATOR, 0, " * "},
                    {"div", TEX_OPERATOR, 0, "/"},
                    {"le leq leqslant", TEX_RELATION, 0, "<="},
                    {"ge geq geqslant", TEX_RELATION, 0, ">="},
                    {"ne neq", TEX_RELATION, 0, "!="},
                    {"lt", TEX_RELATION, 0, "<"},
                    {"gt", TEX_RELATION, 0, ">"},
                    {"circ degree", TEX_DEGREE, 0, "°"},
                    {"quad qquad", TEX_GAP, 0, NULL},
                    {"cr newline land wedge [ ] ( )", TEX_BREAK, 0, NULL},
                    {"{ lbrace", TEX_OPEN, 's', NULL},
                    {"} rbrace", TEX_CLOSE, 's', NULL},
                    {"lvert vert", TEX_OPEN, '|', NULL},
                    {"rvert", TEX_CLOSE, '|', NULL}};
    for (size_t k = 0; k < sizeof COMMANDS / sizeof *COMMANDS; k++)
        if (is_among(start + 1, end, COMMANDS[k].commands)) {
            tex_t *token = add(scanner, COMMANDS[k].kind, start, end);
            token->plain = COMMANDS[k].plain;
            token->bracket = COMMANDS[k].bracket;
            return true;
        }
    const token_t command = {.start = start, .end = skip_letters(scanner, start + 1)};
    return draft_refuse(scanner->draft, start,
                        "the LaTeX command '%.*s' is not read; write the formula without it",
                        QUOTED(&command));
}

/* Past the [2pt] that may follow the end of a row. */
static const char *skip_row_height(const scanner_t *scanner, const char *at)
{
    if (char_at(scanner, at) != '[')
        return at;
    const char *unit = skip_any(scanner, at + 1, "0123456789.-"),
               *end = skip_letters(scanner, unit);
    return is_among(unit, end, "pt mm cm em ex") && char_at(scanner, end) == ']' ? end + 1 : at;
}

static bool scan_command(scanner_t *scanner)
{
    const char *start = scanner->at, *name = start + 1;
    const char first = char_at(scanner, name);
    const char *end = is_letter(first) ? skip_letters(scanner, name) : name + (first != '\0');
    token_t ignored;
    scanner->at = end;
    if (!first || isspace((unsigned char)first) || is_among(name, end, LOOKS)) {
        scanner->spaced |= !is_letter(first);
        scanner->at += is_among(name, end, "left right") && char_at(scanner, end) == '.';
        return true;
    }
    scanner->spaced = true;
    if (is_among(name, end, "label tag hspace"))
        return take_argument(scanner, &ignored);
    if (is_among(name, end, "begin end"))
        return scan_environment(scanner, start, first == 'b');
    if (is_among(name, end, "text textrm mbox mathrm mathit operatorname"))
        return scan_text(scanner, start, is_among(name, end, "text textrm mbox"));
    if (is_among(name, end, GREEK) || is_among(name, end, FUNCTIONS)) {
        add(scanner, is_among(name, end, GREEK) ? TEX_NAME : TEX_FUNCTION, name, end);
        return true;
    }
    if (is_among(name, end, "[ ( ] )")) {
        scanner->math += is_among(name, end, "[ (") ? 1 : -1;
        scanner->has_delimiters = true;
    }
    if (first == '\\') {
        add(scanner, TEX_BREAK, start, skip_row_height(scanner, end));
        return true;
    }
    return scan_symbol_command(scanner, start, end);
}

/* Whether a run of letters was more likely meant as a word than as a product, in which
   nobody repeats a letter. */
static bool spells_word(const char *start, const char *end)
{
    for (const char *at = start; at < end; at++)
        if (memchr(start, *at, at - start) ||
            (end - at >= 3 && is_among(at, at + 3, "sin cos tan cot log exp sqr")))
            return true;
    return is_among(start, end, GREEK) || is_among(start, end, FUNCTIONS) ||
           is_among(start, end,
                    "Pi or if for where with when Solve solve frac cdot times left right");
}

static bool scan_letter(scanner_t *scanner, const char *letter_end)
{
    paste_draft_t *draft = scanner->draft;
    const char *start = scanner->at;
    if (start >= scanner->letters_end) {
        const char *end = skip_letters(scanner, start), *whole = end;
        while (whole - start < LONGEST_NAME &&
               (isalnum((unsigned char)char_at(scanner, whole)) || char_at(scanner, whole) == '_'))
            whole++;
        scanner->letters_end = end;
        const token_t word = {.start = start, .end = end};
        if (whole > end && draft_declares(draft, start, whole)) {
            letter_end = whole;
        } else if (draft_declares(draft, start, end)) {
            letter_end = end;
        } else if (is_among(start, end, "vars let") && char_at(scanner, end) == ' ') {
            token_t name = lexer_token(end, draft->limit);
            for (; !name.new_line && (name.kind == TOKEN_NAME || name.kind == TOKEN_COMMA);
                 name = lexer_token(end, draft->limit))
                end = name.end;
            add(scanner, TEX_DECLARATION, start, end);
            return true;
        } else if (token_is(&word, "and")) {
            add(scanner, TEX_BREAK, start, end);
            return true;
        } else if (spells_word(start, end)) {
            return draft_refuse(draft, start,
                                "in LaTeX '%.*s' is a product of letters; put a backslash before a "
                                "command, spaces in a product, or declare a name with vars",
                                QUOTED(&word));
        }
    }
    if (!scanner->math && !scanner->in_dollars && !scanner->prose)
        scanner->prose = start;
    add(scanner, TEX_NAME, start, letter_end);
    return true;
}

static bool scan_number(scanner_t *scanner)
{
    static const char DIGITS[] = "0123456789";
    const char *start = scanner->at, *end = skip_any(scanner, start, DIGITS);
    if (char_at(scanner, end) == '.' && isdigit((unsigned char)char_at(scanner, end + 1)))
        end = skip_any(scanner, end + 1, DIGITS);
    const token_t plain = lexer_token(start, scanner->draft->limit);
    if (token_exponent_mark(&plain) < plain.end)
        return draft_refuse(scanner->draft, start,
                            "in LaTeX '%.*s' is ambiguous; write 2 \\cdot 10^{-3} for the number, "
                            "or 2e - 3 for the unknown",
                            QUOTED(&plain));
    if (char_at(scanner, end) == ',' && isdigit((unsigned char)char_at(scanner, end + 1)) &&
        (scanner->count < 2 || scanner->tokens[scanner->count - 2].kind != TEX_INDEX))
        return draft_refuse(scanner->draft, end,
                            "a comma between digits is ambiguous; write 0.5 with a decimal point, "
                            "or put a space after a comma that ends an equation");
    add(scanner, TEX_NUMBER, start, end);
    return true;
}

/* The kind of a character that means the same in the plain grammar. */
static tex_kind shared_kind(const token_t *token)
{
    switch (token->kind) {
    case TOKEN_PLUS:
    case TOKEN_MINUS:
        return TEX_SIGN;
    case TOKEN_TIMES:
    case TOKEN_DIVIDE:
    case TOKEN_COLON:
        return TEX_OPERATOR;
    case TOKEN_POWER:
        return TEX_POWER;
    case TOKEN_EQUALS:
    case TOKEN_RELATION:
        return TEX_RELATION;
    case TOKEN_COMMA:
    case TOKEN_SEMICOLON:
        return TEX_BREAK;
    default:
        return token_is(token, "°") ? TEX_DEGREE : TEX_OTHER;
    }
}

static bool scan_token(scanner_t *scanner)
{
    const char *at = scanner->at, *limit = scanner->draft->limit, c = *at;
    const tex_kind last = scanner->tokens[scanner->count - 1].kind;
    uint32_t code;
    const int length = text_decode_utf8(&code, at, limit);
    const token_t plain = lexer_token(at, at + FLINT_MAX(length, 1));
    if (c == '\\')
        return scan_command(scanner);
    if (c == '#' || (c == '%' && (last == TEX_END || last == TEX_BREAK || at[-1] == '\n'))) {
        while (scanner->at < limit && *scanner->at != '\n' && *scanner->at != '\f')
            scanner->at++;
    } else if (c == '$') {
        scanner->in_dollars = !scanner->in_dollars;
        scanner->has_delimiters = true;
        add(scanner, TEX_BREAK, at, at + 1 + (char_at(scanner, at + 1) == '$'));
    } else if (isdigit((unsigned char)c) ||
               (c == '.' && isdigit((unsigned char)char_at(scanner, at + 1)))) {
        return scan_number(scanner);
    } else if (c == '\f' || (c == '.' && strchr(" \n\f$\\", char_at(scanner, at + 1)))) {
        add(scanner, TEX_BREAK, at, at + 1);
    } else if (plain.kind == TOKEN_END || c == '~') {
        scanner->spaced = true;
        scanner->new_line |= c == '\n' && !scanner->math && !scanner->in_dollars;
        scanner->at = plain.end;
    } else if (c && strchr("([{|", c)) {
        add(scanner, TEX_OPEN, at, at + 1)->bracket = c;
    } else if (c && strchr(")]}", c)) {
        add(scanner, TEX_CLOSE, at, at + 1)->bracket = *(c == ')' ? "(" : c == ']' ? "[" : "{");
    } else if (c == '_' || c == '&') {
        add(scanner, c == '_' ? TEX_INDEX : TEX_GAP, at, at + 1);
    } else if (plain.kind == TOKEN_NAME) {
        return scan_letter(scanner, plain.end);
    } else {
        add(scanner, shared_kind(&plain), at, plain.end);
    }
    return true;
}

/* A bar closes if one is open and an operand has just ended. */
static void match_brackets(tex_t *tokens, slong count)
{
    slong *open = NEW(slong, count), depth = 0;
    for (slong k = 1; k < count; k++) {
        tex_t *token = tokens + k, *outer = tokens + open[depth];
        if (token->bracket == '|' && outer->bracket == '|' && tex_ends_operand(token - 1) &&
            !is_among(token->start, token->end, "\\lvert") &&
            !(token->start - token[-1].end >= 5 &&
              is_among(token->start - 5, token->start, "\\left")))
            token->kind = TEX_CLOSE;
        if (token->kind == TEX_OPEN)
            open[++depth] = k;
        else if (token->kind == TEX_CLOSE && depth > 0 && outer->bracket == token->bracket)
            outer->partner = k - open[depth--];
        else if (token->kind == TEX_RELATION || token->kind == TEX_BREAK)
            outer->is_list = true;
    }
    flint_free(open);
}

tex_t *latex_split(paste_draft_t *draft)
{
    scanner_t scanner = {.draft = draft, .letters_end = draft->source};
    add(&scanner, TEX_END, draft->source, draft->source);
    bool ok = true;
    while (ok && scanner.at < draft->limit)
        ok = scan_token(&scanner);
    if (ok && scanner.has_delimiters && scanner.prose)
        ok = draft_refuse(draft, scanner.prose,
                          "this is outside the formulas; remove it, or start its line with #");
    if (!ok) {
        flint_free(scanner.tokens);
        return NULL;
    }
    const char *end = scanner.tokens[scanner.count - 1].end;
    add(&scanner, TEX_END, end, end);
    match_brackets(scanner.tokens, scanner.count);
    return scanner.tokens;
}
