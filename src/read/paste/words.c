/* Translates the operators, numbers and function names of other languages to psolve's, each where
   it stands. */
#include <ctype.h>

#include "read/paste/code.h"

static const char MODULES[] = "sp sym smp sympy np numpy math cmath Math mp mpmath Base";

#define FUNCTION(words, need, plain)                                                               \
    {                                                                                              \
        .spellings = (words), .needs = (need), .operands = 1, .name = (plain), .open = "(",        \
        .close = ")"                                                                               \
    }
#define OPERATOR(words, sign)                                                                      \
    {                                                                                              \
        .spellings = (words), .operands = 2, .open = " ((", .between = ")" sign "(", .close = "))" \
    }
#define RELATION(words, sign)                                                                      \
    {                                                                                              \
        .spellings = (words), .operands = 2, .open = "(", .between = ") " sign " (", .close = ")", \
        .is_relation = true                                                                        \
    }

static const foreign_t FOREIGN[] = {
    FUNCTION("Sqrt", BRACKETED, "sqrt"),
    FUNCTION("CubeRoot", BRACKETED, "cbrt"),
    FUNCTION("Abs fabs", BARE, "abs"),
    FUNCTION("Sin", BRACKETED, "sin"),
    FUNCTION("Cos", BRACKETED, "cos"),
    FUNCTION("Tan", BRACKETED, "tan"),
    FUNCTION("Cot", BRACKETED, "cot"),
    FUNCTION("Sec", BRACKETED, "sec"),
    FUNCTION("Csc", BRACKETED, "csc"),
    FUNCTION("Exp", BRACKETED, "exp"),
    FUNCTION("Log", BRACKETED, "log"),
    FUNCTION("Log10", BRACKETED, "log10"),
    FUNCTION("Log2", BRACKETED, "log2"),
    FUNCTION("ArcSin arcsin", BARE, "asin"),
    FUNCTION("ArcCos arccos", BARE, "acos"),
    FUNCTION("ArcTan arctan", BARE, "atan"),
    FUNCTION("Sinh", BRACKETED, "sinh"),
    FUNCTION("Cosh", BRACKETED, "cosh"),
    FUNCTION("Tanh", BRACKETED, "tanh"),
    {.spellings = "S", .needs = PREFIXED, .operands = 1, .open = " (+", .close = ")"},
    {.spellings = "Integer", .operands = 1, .open = " (+", .close = ")"},
    OPERATOR("Rational Fraction", "/"),
    OPERATOR("Power Pow power pow", "^"),
    RELATION("Eq Equal", "="),
    RELATION("Ne Unequal", "!="),
    RELATION("Lt", "<"),
    RELATION("Le", "<="),
    RELATION("Gt", ">"),
    RELATION("Ge", ">="),
    {.spellings = "Pi PI", .name = "pi"},
    {.spellings = "Degree", .open = "°"},
    {.spellings = "e E", .needs = PREFIXED, .name = "exp", .open = "(1)"},
    {.spellings = "I", .needs = PREFIXED, .name = "I"},
    {.spellings = "pi", .needs = PREFIXED, .name = "pi"}};

bool word_is_relation(const word_t *word)
{
    return word->token.kind == TOKEN_EQUALS || word->token.kind == TOKEN_RELATION ||
           (word->foreign && word->foreign->is_relation);
}

bool word_opens(const word_t *word)
{
    return word->token.kind == TOKEN_OPEN || word->token.kind == TOKEN_LIST_OPEN;
}

bool word_ends_operand(const word_t *word)
{
    const token_kind kind = word->token.kind;
    return kind == TOKEN_NAME || kind == TOKEN_NUMBER || kind == TOKEN_CLOSE ||
           kind == TOKEN_LIST_CLOSE || kind == TOKEN_SUPERSCRIPT || token_is(&word->token, "°");
}

static bool starts_with(const paste_draft_t *draft, const char *at, const char *prefix)
{
    const size_t length = strlen(prefix);
    return (size_t)(draft->limit - at) >= length && memcmp(at, prefix, length) == 0;
}

bool code_is_call(const char *name)
{
    const char *index = strchr(name, '[');
    if (!index || strchr(index + 1, '[') || !isupper((unsigned char)*name))
        return false;
    int operands = 1;
    for (const char *at = index; *at; at++)
        operands += *at == ',';
    for (size_t k = 0; k < sizeof FOREIGN / sizeof *FOREIGN; k++)
        if (FOREIGN[k].operands == operands && FOREIGN[k].needs != PREFIXED &&
            is_among(name, index, FOREIGN[k].spellings))
            return true;
    return false;
}

/* Makes a word of Sqrt in Sqrt[2], which the lexer takes for one name with an index. */
static void find_foreign(const paste_draft_t *draft, word_t *word, bool prefixed)
{
    token_t *token = &word->token;
    const char *index = memchr(token->start, '[', token->end - token->start);
    const char *end = index ? index : token->end;
    if (!prefixed && (draft_declares(draft, token->start, token->end) ||
                      draft_declares(draft, token->start, end)))
        return;
    const bool bracket = starts_with(draft, end, "["), call = starts_with(draft, end, "(");
    for (size_t k = 0; k < sizeof FOREIGN / sizeof *FOREIGN; k++) {
        const foreign_t *foreign = FOREIGN + k;
        const bool fits = foreign->operands == 0 ? !index
                          : bracket              ? isupper((unsigned char)*token->start)
                                                 : call && foreign->needs != BRACKETED;
        if (fits && (prefixed || foreign->needs != PREFIXED) &&
            is_among(token->start, end, foreign->spellings)) {
            word->foreign = foreign;
            token->end = end;
            return;
        }
    }
}

/* Whether a function need only lose its prefix, as np.sqrt does. */
static bool is_shared(const token_t *name)
{
    return islower((unsigned char)*name->start) &&
           symbols_is_function(name->start, name->end - name->start);
}

static bool respell_name(paste_draft_t *draft, word_t *word, const word_t *before)
{
    token_t *token = &word->token;
    const bool prefixed = before->role == ROLE_DROPPED && before->token.kind == TOKEN_NAME;
    const bool declared = draft_declares(draft, token->start, token->end);
    if (!declared && token_is(token, "and")) {
        word->role = ROLE_AND;
        token->kind = TOKEN_SEMICOLON;
    } else if (!declared && starts_with(draft, token->end, ".") &&
               is_among(token->start, token->end, MODULES) &&
               lexer_token(token->end + 1, draft->limit).kind == TOKEN_NAME) {
        word->role = ROLE_DROPPED;
        word->spelling = " ";
        token->end++;
    } else {
        find_foreign(draft, word, prefixed);
    }
    if (prefixed && !word->foreign && (declared || !is_shared(token)))
        return draft_refuse(draft, token->start,
                            "this '%.*s' is no function or constant that is known here; write its "
                            "value in other terms",
                            QUOTED(token));
    return true;
}

/* Past Mathematica's precision mark, as in 1.5`20. or 1.5``20. */
static const char *precision_end(const paste_draft_t *draft, const char *at)
{
    at += starts_with(draft, at, "``") ? 2 : 1;
    while (at < draft->limit && (isdigit((unsigned char)*at) || *at == '.'))
        at++;
    return at;
}

static void respell_symbol(const paste_draft_t *draft, word_t *word, const word_t *before)
{
    static const struct {
        const char *foreign, *plain;
        token_kind kind;
        name_role_t role;
    } SYMBOLS[] = {
        {"&&", NULL, TOKEN_SEMICOLON, ROLE_AND}, {":=", NULL, TOKEN_COLON, ROLE_DEFINES},
        {"~=", "!=", TOKEN_RELATION, ROLE_NONE}, {"<>", "!=", TOKEN_RELATION, ROLE_NONE},
        {"~", "==", TOKEN_EQUALS, ROLE_NONE},    {".^", "^", TOKEN_POWER, ROLE_NONE},
        {".*", "*", TOKEN_TIMES, ROLE_NONE},     {"./", "/", TOKEN_DIVIDE, ROLE_NONE},
        {"<=", NULL, TOKEN_RELATION, ROLE_NONE}, {">=", NULL, TOKEN_RELATION, ROLE_NONE}};
    token_t *token = &word->token;
    if (starts_with(draft, token->start, "`") && before->token.kind == TOKEN_NUMBER &&
        before->role == ROLE_NONE && !token->spaced) {
        word->role = ROLE_DROPPED;
        word->spelling = before->token.end[-1] == '.' ? "0 " : " ";
        token->kind = TOKEN_NUMBER;
        token->end = precision_end(draft, token->start);
        return;
    }
    for (size_t k = 0; k < sizeof SYMBOLS / sizeof *SYMBOLS; k++)
        if (starts_with(draft, token->start, SYMBOLS[k].foreign)) {
            word->role = SYMBOLS[k].role;
            word->spelling = SYMBOLS[k].plain;
            token->kind = SYMBOLS[k].kind;
            token->end = token->start + strlen(SYMBOLS[k].foreign);
            return;
        }
}

/* Whether a divisor or an exponent starts at this word, or at signs before it. */
static bool is_bound(const word_t *word)
{
    while (word[-1].token.kind == TOKEN_MINUS || word[-1].token.kind == TOKEN_PLUS)
        word--;
    return word[-1].token.kind == TOKEN_DIVIDE || word[-1].token.kind == TOKEN_POWER;
}

/* Julia's 1//2. Elsewhere two slashes round down or start a comment. */
static bool respell_slashes(paste_draft_t *draft, word_t *word)
{
    token_t *token = &word->token;
    if (!starts_with(draft, token->start, "//"))
        return true;
    const token_t next = lexer_token(++token->end, draft->limit);
    word->spelling = "/";
    if (!token->spaced && !next.spaced && token_is_integer(&word[-1].token) &&
        token_is_integer(&next) && !is_bound(word - 1))
        return true;
    return draft_refuse(draft, token->start,
                        "'//' is read only in a fraction such as (1//2); write '/' to divide, and "
                        "start a comment with #");
}

static void match_brackets(code_t *code)
{
    slong *open = NEW(slong, code->count), depth = 0;
    bool declaration = false;
    for (slong k = 1; k < code->count; k++) {
        word_t *word = code->words + k, *outer = code->words + open[depth];
        const token_t *token = &word->token;
        declaration = (declaration && !token->new_line) ||
                      is_among(token->start, token->end, "vars syms let");
        if (word_opens(word)) {
            open[++depth] = k;
        } else if (depth > 0 && (token->kind == TOKEN_CLOSE || token->kind == TOKEN_LIST_CLOSE)) {
            const char pair[] = {*outer->token.start, *token->start};
            if (is_among(pair, pair + 2, "() [] {}"))
                outer->partner = k;
            code->words[open[--depth]].holds_relation |= outer->holds_relation;
        } else if (word_is_relation(word)) {
            outer->holds_relation = true;
            code->has_relation |= !declaration;
        } else if (token->kind == TOKEN_COMMA ||
                   (token->kind == TOKEN_SEMICOLON && word->role == ROLE_NONE)) {
            outer->commas++;
            code->terminated |=
                !declaration &&
                (depth == 0 || (outer->token.kind != TOKEN_OPEN && !outer[-1].foreign));
            declaration &= token->kind == TOKEN_COMMA;
        }
    }
    flint_free(open);
}

bool code_split(code_t *code)
{
    paste_draft_t *draft = code->draft;
    const char *at = draft->source;
    bool maple = false, ok = true;
    RESERVE(code->words, code->capacity, 1);
    code->words[code->count++] = (word_t){.token = {.start = at, .end = at}};
    for (bool more = true; more && ok;) {
        RESERVE(code->words, code->capacity, code->count + 1);
        word_t *word = code->words + code->count++;
        *word = (word_t){.token = lexer_token(at, draft->limit), .gap = at};
        if (word->token.kind == TOKEN_NAME)
            ok = respell_name(draft, word, word - 1);
        else if (word->token.kind == TOKEN_DIVIDE)
            ok = respell_slashes(draft, word);
        else
            respell_symbol(draft, word, word - 1);
        maple |= word->role == ROLE_DEFINES;
        if (maple && token_is(&word->token, ":")) {
            word->token.kind = TOKEN_SEMICOLON;
            word->spelling = ";";
        }
        at = word->token.end;
        more = word->token.kind != TOKEN_END;
    }
    if (ok)
        match_brackets(code);
    return ok;
}
