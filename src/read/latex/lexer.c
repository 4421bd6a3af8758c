/* Cuts a text in LaTeX into tokens. commands.c takes those that start with a backslash. */
#include "read/latex/scanner.h"
#include "read/lexer.h"

/* These bound the searches: from a letter for a declared name, and from a comma for an index. */
enum { LONGEST_NAME = 64, LONGEST_INDEX = 32 };

static const char DIGITS[] = "0123456789";

static const char *line_end(const latex_scanner_t *scanner, const char *at)
{
    while (at < scanner->limit && *at != '\n' && *at != '\f')
        at++;
    return at;
}

/* Declares the names of a list on this line, or only the first. Returns the end of the last. */
static const char *declare_names(latex_scanner_t *scanner, const char *at, bool several)
{
    text_t name = {0};
    token_t token = lexer_token(at, scanner->limit);
    for (bool more = true; more && !token.new_line && token.kind == TOKEN_NAME; more = several) {
        token_name(&name, &token);
        if (scanner->tokens->declared.length < LIMIT_UNKNOWNS)
            names_push(&scanner->tokens->declared, name.data);
        at = token.end;
        token = lexer_token(at, scanner->limit);
        if (token.kind == TOKEN_COMMA)
            token = lexer_token(token.end, scanner->limit);
    }
    text_clear(&name);
    return at;
}

/* A declaration holds for the whole text, so all are found before it is cut. */
static void find_declarations(latex_scanner_t *scanner)
{
    token_t token = lexer_token(scanner->at, scanner->limit);
    while (token.kind != TOKEN_END) {
        const token_t next = lexer_token(token.end, scanner->limit);
        if (token_is(&token, "vars") || token_is(&token, "let"))
            token = lexer_token(declare_names(scanner, token.end, token_is(&token, "vars")),
                                scanner->limit);
        else if (*token.start == '%')
            token = lexer_token(line_end(scanner, token.start), scanner->limit);
        else
            token = next;
    }
}

/* Whether a run of letters was more likely meant as a word than as a product, in which nobody
   repeats a letter. An index may be any word. */
static bool spells_word(const char *start, const char *end)
{
    for (const char *at = start; at < end; at++)
        if (memchr(start, *at, at - start) ||
            (end - at >= 3 && latex_is_among(at, at + 3, "sin cos tan cot log exp sqr")))
            return true;
    return (latex_is_command(start, end) &&
            !latex_is_among(start, end, "le ge ne lt gt cr re im Re Im tr")) ||
           latex_is_among(start, end, "Pi or if for where with when Solve solve");
}

static bool is_in_index(const latex_scanner_t *scanner)
{
    const latex_token_t *token = scanner_last(scanner);
    for (int k = 0; k < LONGEST_INDEX && (token->kind == TEX_NAME || token->kind == TEX_NUMBER ||
                                          token->kind == TEX_COMMA || token->kind == TEX_PLUS ||
                                          token->kind == TEX_MINUS);
         k++)
        token--;
    return token->kind == TEX_OPEN && token->bracket == '{' && token[-1].kind == TEX_INDEX;
}

/* The end of the letter at this place, with any digits in Unicode's subscripts. */
static const char *letter_end(const latex_scanner_t *scanner, const char *at)
{
    enum { SUBSCRIPT_ZERO = 0x2080 };
    uint32_t code;
    int length = text_decode_utf8(&code, at, scanner->limit);
    do
        at += length;
    while (at < scanner->limit && (length = text_decode_utf8(&code, at, scanner->limit)) &&
           code >= SUBSCRIPT_ZERO && code <= SUBSCRIPT_ZERO + 9);
    return at;
}

static bool scan_letter(latex_scanner_t *scanner)
{
    const char *start = scanner->at, *name_end = letter_end(scanner, start);
    const char *end = start >= scanner->letters_end ? scanner_skip_letters(scanner, start) : start;
    if (end > start) {
        const char *whole = end;
        while (whole - start < LONGEST_NAME &&
               (isalnum((unsigned char)scanner_char(scanner, whole)) ||
                scanner_char(scanner, whole) == '_'))
            whole++;
        scanner->letters_end = end;
        const latex_token_t word = {.start = start, .end = end};
        if (whole > end && latex_declares(scanner->tokens, start, whole)) {
            name_end = whole;
        } else if (end > name_end && latex_declares(scanner->tokens, start, end)) {
            name_end = end;
        } else if (latex_spells(&word, "vars let") && scanner_char(scanner, end) == ' ') {
            scanner_add(scanner, *start == 'v' ? TEX_VARS : TEX_LET, start, end);
            return true;
        } else if (latex_spells(&word, "and")) {
            scanner_add(scanner, TEX_BREAK, start, end);
            return true;
        } else if (!is_in_index(scanner) && spells_word(start, end)) {
            return source_fail(scanner->source, start,
                               "in LaTeX '%.*s' is a product of letters; put a backslash before a "
                               "command, spaces in a product, or declare a name with vars",
                               TEX_QUOTED(&word));
        }
    }
    if (!scanner->math && !scanner->in_dollars && !scanner->prose &&
        !latex_declares(scanner->tokens, start, name_end))
        scanner->prose = start;
    scanner_add(scanner, TEX_NAME, start, name_end);
    return true;
}

/* Whether a point after digits belongs to them, as in 2.\times 10^3, and ends no sentence. */
static bool is_decimal_point(const latex_scanner_t *scanner, const char *point)
{
    if (scanner_char(scanner, point) != '.')
        return false;
    const char *next = scanner_skip(scanner, point + 1, " ");
    return isdigit((unsigned char)scanner_char(scanner, point + 1)) ||
           (scanner_char(scanner, next) == '\\' &&
            latex_is_among(next + 1, scanner_skip_letters(scanner, next + 1), "times cdot"));
}

static bool scan_number(latex_scanner_t *scanner)
{
    const char *start = scanner->at, *end = scanner_skip(scanner, start, DIGITS);
    if (is_decimal_point(scanner, end))
        end = scanner_skip(scanner, end + 1, DIGITS);
    const token_t plain = lexer_token(start, scanner->limit);
    if (token_exponent_mark(&plain) < plain.end)
        return source_fail(scanner->source, start,
                           "in LaTeX '%.*s' is ambiguous; write 2 \\cdot 10^{-3} for the number, "
                           "or 2e - 3 for the unknown",
                           TEX_QUOTED(&plain));
    const latex_kind last = scanner_last(scanner)->kind;
    const bool has_comma = (scanner_char(scanner, end) == ',' &&
                            isdigit((unsigned char)scanner_char(scanner, end + 1))) ||
                           (scanner->limit - end >= 3 && memcmp(end, "{,}", 3) == 0);
    if (has_comma && last != TEX_INDEX && !is_in_index(scanner))
        return source_fail(scanner->source, end,
                           "a comma between digits is ambiguous; write 0.5 with a decimal point, "
                           "or put a space after a comma that ends an equation");
    scanner_add(scanner, TEX_NUMBER, start, end);
    return true;
}

static const char *relation_meaning(const token_t *token)
{
    static const char *const RELATIONS[][2] = {{"= ==", "="}, {"!= <> ≠", "!="}, {"<", "<"},
                                               {">", ">"},    {"<= ≤ ⩽", "<="},  {">= ≥ ⩾", ">="}};
    for (size_t k = 0; k < sizeof RELATIONS / sizeof *RELATIONS; k++)
        if (latex_is_among(token->start, token->end, RELATIONS[k][0]))
            return RELATIONS[k][1];
    return NULL;
}

/* The kind of a symbol that psolve's own grammar has too. */
static latex_kind shared_kind(const token_t *token)
{
    static const struct {
        token_kind plain;
        latex_kind kind;
    } KINDS[] = {{TOKEN_PLUS, TEX_PLUS},   {TOKEN_MINUS, TEX_MINUS},
                 {TOKEN_TIMES, TEX_TIMES}, {TOKEN_DIVIDE, TEX_DIVIDE},
                 {TOKEN_POWER, TEX_POWER}, {TOKEN_SUPERSCRIPT, TEX_SUPERSCRIPT},
                 {TOKEN_COMMA, TEX_COMMA}, {TOKEN_SEMICOLON, TEX_BREAK},
                 {TOKEN_COLON, TEX_COLON}, {TOKEN_DEGREE, TEX_DEGREE},
                 {TOKEN_RADICAL, TEX_ROOT}};
    for (size_t k = 0; k < sizeof KINDS / sizeof *KINDS; k++)
        if (KINDS[k].plain == token->kind)
            return KINDS[k].kind;
    return relation_meaning(token) ? TEX_RELATION : TEX_OTHER;
}

/* A letter, or an operator of one or two characters. */
static bool scan_plain(latex_scanner_t *scanner)
{
    const char *at = scanner->at;
    uint32_t code;
    const int length = text_decode_utf8(&code, at, scanner->limit);
    if (lexer_token(at, at + FLINT_MAX(length, 1)).kind == TOKEN_NAME)
        return scan_letter(scanner);
    const token_t plain = lexer_token(at, scanner->limit);
    scanner_add(scanner, shared_kind(&plain), at, plain.end)->meaning = relation_meaning(&plain);
    return true;
}

/* In 5% the sign was hardly meant to start a comment, nor in 7 % 3 outside of math mode. */
static bool scan_comment(latex_scanner_t *scanner)
{
    const char *at = scanner->at;
    const latex_token_t *last = scanner_last(scanner);
    const bool in_math = scanner->math || scanner->in_dollars;
    const char next = scanner_char(scanner, scanner_skip(scanner, at + 1, " "));
    if (*at == '%' && !scanner->coming.new_line && latex_ends_operand(last) &&
        ((last->kind == TEX_NUMBER && last->end == at) ||
         (!in_math && isdigit((unsigned char)next))))
        return source_fail(scanner->source, at,
                           "this could be a percentage, a remainder or a comment; write 0.05 for "
                           "5%%, or start a comment with #");
    scanner->at = line_end(scanner, at);
    return true;
}

static bool scan_token(latex_scanner_t *scanner)
{
    const char *at = scanner->at, c = *at, next = scanner_char(scanner, at + 1);
    const char *after_spaces = source_skip_spaces(at, scanner->limit);
    if (c == '\\')
        return latex_scan_command(scanner);
    if (c == '#' || c == '%')
        return scan_comment(scanner);
    if (isdigit((unsigned char)c) || (c == '.' && isdigit((unsigned char)next)))
        return scan_number(scanner);
    if (c == '$') {
        scanner->in_dollars = !scanner->in_dollars;
        scanner->has_delimiters = true;
        scanner_add(scanner, TEX_BREAK, at, at + 1 + (next == '$'));
    } else if (c == '\f' || (c == '.' && strchr(" \n\f$\\", next))) {
        scanner_add(scanner, TEX_BREAK, at, at + 1);
    } else if (after_spaces > at || c == '~' || c == '\n' || c == '\r') {
        scanner->coming.spaced = true;
        scanner->coming.apart |= c == '~';
        scanner->coming.new_line |= c == '\n' && !scanner->math && !scanner->in_dollars;
        scanner->at = after_spaces > at ? after_spaces : at + 1;
    } else if (c && strchr("([{|", c)) {
        scanner_add(scanner, TEX_OPEN, at, at + 1)->bracket = c;
    } else if (c && strchr(")]}", c)) {
        scanner_add(scanner, TEX_CLOSE, at, at + 1)->bracket = *(c == ')'   ? "("
                                                                 : c == ']' ? "["
                                                                            : "{");
    } else if (c == '_' || c == '&') {
        scanner_add(scanner, c == '_' ? TEX_INDEX : TEX_GAP, at, at + 1);
    } else {
        return scan_plain(scanner);
    }
    return true;
}

bool latex_tokens_init(latex_tokens_t *tokens, source_t *source)
{
    *tokens = (latex_tokens_t){.source = source};
    const char *start = source->passage.text;
    latex_scanner_t scanner = {
        .tokens = tokens, .source = source, .limit = source_end(source), .letters_end = start};
    scanner_add(&scanner, TEX_END, start, start);
    find_declarations(&scanner);
    while (scanner.at < scanner.limit)
        if (!scan_token(&scanner))
            return false;
    if (scanner.has_delimiters && scanner.prose)
        return source_fail(source, scanner.prose,
                           "this is outside the formulas; remove it, or start its line with #");
    const char *end = scanner_last(&scanner)->end;
    scanner_add(&scanner, TEX_END, end, end);
    return true;
}

void latex_tokens_clear(latex_tokens_t *tokens)
{
    flint_free(tokens->items);
    names_clear(&tokens->declared);
}
