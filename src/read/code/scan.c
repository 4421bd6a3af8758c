/* Splits a program into tokens, by the tables of its dialect. */
#include <ctype.h>

#include "read/code/grammar.h"

typedef struct {
    attempt_t *attempt;
    const dialect_t *dialect;
    const char *at, *limit;
    text_t spelling;
} code_scanner_t;

static bool has(const char *set, char c)
{
    return set && c && strchr(set, c);
}

static char peek(const code_scanner_t *scanner, slong offset)
{
    if (offset >= scanner->limit - scanner->at)
        return '\0';
    return scanner->at[offset];
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* The length of the longest of the words that the text goes on with. */
static slong match(const code_scanner_t *scanner, const char *words)
{
    slong longest = 0;
    while (words && *words) {
        slong length = 0;
        while (words[length] && words[length] != ' ')
            length++;
        if (length > longest && length <= scanner->limit - scanner->at && *words == *scanner->at &&
            memcmp(scanner->at, words, length) == 0)
            longest = length;
        words += length + (words[length] == ' ');
    }
    return longest;
}

static bool take(code_scanner_t *scanner, const char *words)
{
    const slong length = match(scanner, words);
    scanner->at += length;
    return length > 0;
}

static void skip_line(code_scanner_t *scanner)
{
    while (scanner->at < scanner->limit && *scanner->at != '\n')
        scanner->at++;
}

/* MATLAB's %{ and %} count only on lines of their own. */
static bool take_comment_mark(code_scanner_t *scanner, const char *mark, bool starts_line)
{
    const slong length = match(scanner, mark);
    if (length == 0)
        return false;
    const char *after = source_skip_spaces(scanner->at + length, scanner->limit);
    if (*mark == '%' && (!starts_line || (after < scanner->limit && !has("\r\n", *after))))
        return false;
    scanner->at += length;
    return true;
}

/* After the opening mark. Comments nest. */
static bool skip_comment(code_scanner_t *scanner)
{
    bool starts_line = false;
    for (slong depth = 1; depth > 0;) {
        if (scanner->at == scanner->limit)
            return false;
        if (take_comment_mark(scanner, scanner->dialect->comment_close, starts_line)) {
            depth--;
        } else if (take_comment_mark(scanner, scanner->dialect->comment_open, starts_line)) {
            depth++;
        } else {
            starts_line = *scanner->at == '\n' || (starts_line && has(" \t", *scanner->at));
            scanner->at++;
        }
    }
    return true;
}

/* A prompt that ends in '[' or 'i' goes on with a number, as In[1]:= and (%i1) do. */
static bool take_prompt(code_scanner_t *scanner)
{
    const char *start = scanner->at;
    if (!take(scanner, scanner->dialect->prompts))
        return false;
    if (has("[i", scanner->at[-1])) {
        while (is_digit(peek(scanner, 0)))
            scanner->at++;
        if (!take(scanner, "]:= )")) {
            scanner->at = start;
            return false;
        }
    }
    take(scanner, "\t");
    scanner->at += peek(scanner, 0) == ' ';
    return true;
}

/* MATLAB's three dots make a comment of the rest of the line. */
static bool take_continuation(code_scanner_t *scanner)
{
    const char *start = scanner->at;
    if (!take(scanner, scanner->dialect->continuation))
        return false;
    if (*start == '.')
        skip_line(scanner);
    scanner->at = source_skip_spaces(scanner->at, scanner->limit);
    if (take(scanner, "\n \r\n"))
        return true;
    scanner->at = start;
    return false;
}

/* Passes over spaces and comments, and notes them in the token. */
static void skip_gap(code_scanner_t *scanner, lexeme_t *lexeme)
{
    const char *line = scanner->at;
    for (const char *before = NULL; before != scanner->at && scanner->at < scanner->limit;) {
        before = scanner->at;
        scanner->at = source_skip_colour(before, scanner->limit);
        if (scanner->at != before)
            continue;
        scanner->at = source_skip_spaces(before, scanner->limit);
        lexeme->at = scanner->at;
        if (take(scanner, "\n \r \f") || (lexeme->new_line && take_prompt(scanner))) {
            lexeme->new_line = true;
            line = scanner->at;
        } else if (take_comment_mark(scanner, scanner->dialect->comment_open, lexeme->new_line)) {
            if (!skip_comment(scanner)) {
                lexeme->kind = LEXEME_BAD;
                lexeme->text = "this comment is never closed; close it";
                return;
            }
        } else if (take(scanner, scanner->dialect->comments)) {
            skip_line(scanner);
        } else {
            take_continuation(scanner);
        }
        lexeme->spaced |= scanner->at != before;
    }
    lexeme->at = scanner->at;
    if (lexeme->new_line)
        lexeme->indent = (int)(scanner->at - line);
}

static void take_digits(code_scanner_t *scanner)
{
    for (bool any = false;; any = true) {
        while (any && source_skip_colour(scanner->at, scanner->limit) != scanner->at)
            scanner->at = source_skip_colour(scanner->at, scanner->limit);
        scanner->at += any && scanner->dialect->has_digit_groups && peek(scanner, 0) == '_' &&
                       is_digit(peek(scanner, 1));
        if (!is_digit(peek(scanner, 0)))
            return;
        text_add_char(&scanner->spelling, *scanner->at++);
    }
}

/* Takes a mark of this length, if an exponent follows it. */
static bool take_exponent(code_scanner_t *scanner, slong mark)
{
    const bool is_signed = has("+-", peek(scanner, mark));
    if (mark == 0 || !is_digit(peek(scanner, mark + is_signed)))
        return false;
    text_add(&scanner->spelling, peek(scanner, mark) == '-' ? "e-" : "e");
    scanner->at += mark + is_signed;
    take_digits(scanner);
    return true;
}

static void scan_number(code_scanner_t *scanner, lexeme_t *lexeme)
{
    const dialect_t *dialect = scanner->dialect;
    lexeme->kind = LEXEME_NUMBER;
    take_digits(scanner);
    const bool dot_is_operator = dialect->has_matrices && has("*/^'", peek(scanner, 1));
    if (peek(scanner, 0) == '.' && peek(scanner, 1) != '.' && !dot_is_operator) {
        text_add_char(&scanner->spelling, *scanner->at++);
        take_digits(scanner);
    }
    if (dialect->has_number_marks && take(scanner, "` ``"))
        while (is_digit(peek(scanner, 0)) || peek(scanner, 0) == '.')
            scanner->at++;
    if (dialect->has_number_marks && take_exponent(scanner, match(scanner, "*^")))
        return;
    take_exponent(scanner, has(dialect->exponent_letters, peek(scanner, 0)));
    const char next = peek(scanner, 0), second = peek(scanner, 1);
    const bool is_zero = strcmp(text_string(&scanner->spelling), "0") == 0;
    if (has(dialect->imaginary_letters, next) && !isalnum((unsigned char)second)) {
        lexeme->kind = LEXEME_IMAGINARY;
        scanner->at++;
    } else if ((is_zero && has("xXob", next) && isxdigit((unsigned char)second)) ||
               (next == '.' && is_digit(second)) || next == '_' ||
               (dialect->is_loose && next == 'j' && !isalnum((unsigned char)second)) ||
               take_exponent(scanner, has(dialect->is_loose ? "dD" : "eE", next))) {
        lexeme->kind = LEXEME_BAD;
        lexeme->text = "this number could be read in two ways; write it in plain decimals, with "
                       "'*' before a factor";
    }
}

static bool is_letter(uint32_t code)
{
    return (code < 0x80 && isalpha((int)code)) || (code >= 0x391 && code <= 0x3f5) ||
           code == 0xb5 || code == 0x212f ||
           (code >= 0xc0 && code <= 0x17f && code != 0xd7 && code != 0xf7);
}

/* Mathematica's \[Alpha] is the name Alpha, and \[Pi] is Pi. */
static bool take_named_letter(code_scanner_t *scanner)
{
    if (!scanner->dialect->calls_by_bracket || !match(scanner, "\\["))
        return false;
    slong length = 2;
    while (isalpha((unsigned char)peek(scanner, length)))
        length++;
    if (peek(scanner, length) != ']')
        return false;
    const code_name_t *letter = attempt_name(scanner->attempt, scanner->at + 2, length - 2);
    static const char *const GREEK[] = {
        "Alpha", "Beta",   "Gamma",   "Delta", "Epsilon", "Zeta",    "Eta",  "Theta", "Iota",
        "Kappa", "Lambda", "Mu",      "Nu",    "Xi",      "Omicron", "Pi",   "Rho",   "FinalSigma",
        "Sigma", "Tau",    "Upsilon", "Phi",   "Chi",     "Psi",     "Omega"};
    const bool is_capital = strncmp(letter->spelling, "Capital", strlen("Capital")) == 0;
    for (uint32_t k = 0; k < sizeof GREEK / sizeof *GREEK; k++)
        if (strcmp(letter->spelling + (is_capital ? strlen("Capital") : 0), GREEK[k]) == 0) {
            text_add_utf8(&scanner->spelling, (is_capital ? 0x391 : 0x3b1) + k);
            scanner->at += length + 1;
            return true;
        }
    return false;
}

static bool scan_name(code_scanner_t *scanner)
{
    enum { SUBSCRIPT_ZERO = 0x2080, MICRO = 0xb5 };
    text_t *spelling = &scanner->spelling;
    while (scanner->at < scanner->limit) {
        if (take_named_letter(scanner))
            continue;
        uint32_t code = 0;
        const int length = text_decode_utf8(&code, scanner->at, scanner->limit);
        const char c = *scanner->at;
        const bool within = spelling->length > 0;
        if (length > 0 && within && code >= SUBSCRIPT_ZERO && code <= SUBSCRIPT_ZERO + 9)
            text_add_char(spelling, (char)('0' + code - SUBSCRIPT_ZERO));
        else if (length > 0 && code == MICRO)
            text_add(spelling, "μ");
        else if (length > 0 && (is_letter(code) || (within && is_digit(c)) ||
                                (has(scanner->dialect->name_characters, c) &&
                                 (c != '!' || (within && peek(scanner, 1) != '=')))))
            text_append(spelling, scanner->at, length);
        else
            break;
        scanner->at += length;
    }
    return spelling->length > 0;
}

static bool scan_superscript(code_scanner_t *scanner)
{
    static const char *const DIGITS[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    if (match(scanner, "⁻⁰ ⁻¹ ⁻² ⁻³ ⁻⁴ ⁻⁵ ⁻⁶ ⁻⁷ ⁻⁸ ⁻⁹") && take(scanner, "⁻"))
        text_add_char(&scanner->spelling, '-');
    for (int k = 0; k < 10 && (unsigned char)peek(scanner, 0) >= 0x80; k++)
        if (take(scanner, DIGITS[k])) {
            text_add_char(&scanner->spelling, (char)('0' + k));
            k = -1;
        }
    return scanner->spelling.length > 0;
}

static void scan_string(code_scanner_t *scanner, lexeme_t *lexeme)
{
    const char *triple = *scanner->at == '"' ? "\"\"\"" : "'''";
    const char *quote = match(scanner, triple) ? triple : triple + 2;
    take(scanner, quote);
    while (!take(scanner, quote)) {
        const char c = peek(scanner, 0);
        if (!c || (c == '\n' && quote != triple)) {
            lexeme->kind = LEXEME_BAD;
            lexeme->text = "this string is never closed; close it";
            return;
        }
        if (c == '\\' && peek(scanner, 1) && !scanner->dialect->indexes_by_call)
            scanner->at++;
        text_add_char(&scanner->spelling, *scanner->at++);
    }
    lexeme->kind = LEXEME_STRING;
}

static void scan_symbol(code_scanner_t *scanner)
{
    static const char *const PLAIN[][2] = {{"− –", "-"},
                                           {"∕", "/"},
                                           {"º", "°"},
                                           {"× · ⋅ ∗ ∙", "*"},
                                           {"≤ ⩽ \\[LessEqual]", "<="},
                                           {"≥ ⩾ \\[GreaterEqual]", ">="},
                                           {"\\[Element]", "∈"},
                                           {"\\[Equal]", "=="},
                                           {"\\[Degree]", "°"},
                                           {"→ \\[Rule]", "->"}};
    for (size_t k = 0; k < sizeof PLAIN / sizeof *PLAIN; k++)
        if (take(scanner, PLAIN[k][0])) {
            text_add(&scanner->spelling, PLAIN[k][1]);
            return;
        }
    uint32_t code;
    slong length = FLINT_MAX(1, text_decode_utf8(&code, scanner->at, scanner->limit));
    const code_operator_t *tables[] = {scanner->dialect->operators, COMMON_OPERATORS};
    for (int k = 0; k < 2; k++)
        for (const code_operator_t *entry = tables[k]; entry->spellings; entry++)
            length = FLINT_MAX(length, match(scanner, entry->spellings));
    const unsigned char first = *scanner->at;
    if (first < ' ' || first == 0x7f || (first >= 0x80 && (length == 1 || code < 0xa0)))
        text_add_char(&scanner->spelling, '?');
    else
        text_append(&scanner->spelling, scanner->at, length);
    scanner->at += length;
}

static const code_operator_t *operator_of(const dialect_t *dialect, const char *spelling)
{
    const code_operator_t *tables[] = {dialect->operators, COMMON_OPERATORS};
    for (int k = 0; k < 2; k++)
        for (const code_operator_t *entry = tables[k]; entry->spellings; entry++)
            if (code_is_among(spelling, entry->spellings))
                return entry;
    return NULL;
}

static void scan(code_scanner_t *scanner, lexeme_t *lexeme, bool after_operand)
{
    const dialect_t *dialect = scanner->dialect;
    const char c = peek(scanner, 0);
    const bool transposes = c == '\'' && dialect->has_matrices && after_operand && !lexeme->spaced;
    text_truncate(&scanner->spelling, 0);
    if (is_digit(c) || (c == '.' && is_digit(peek(scanner, 1)))) {
        scan_number(scanner, lexeme);
    } else if (has(dialect->quotes, c) && !transposes) {
        scan_string(scanner, lexeme);
    } else if (scan_name(scanner)) {
        lexeme->kind = LEXEME_NAME;
    } else if (dialect->has_superscripts && scan_superscript(scanner)) {
        lexeme->kind = LEXEME_SUPERSCRIPT;
    } else {
        lexeme->kind = LEXEME_SYMBOL;
        scan_symbol(scanner);
    }
    if (lexeme->kind == LEXEME_BAD)
        return;
    lexeme->name = attempt_name(scanner->attempt, text_string(&scanner->spelling), -1);
    lexeme->text = lexeme->name->spelling;
    lexeme->name->is_written |= lexeme->kind == LEXEME_NAME;
    if (lexeme->kind == LEXEME_SYMBOL || lexeme->kind == LEXEME_NAME)
        lexeme->operation = operator_of(dialect, lexeme->text);
}

void grammar_init(grammar_t *grammar, attempt_t *attempt, const dialect_t *dialect,
                  const char *text, const char *limit)
{
    code_scanner_t scanner = {.attempt = attempt, .dialect = dialect, .at = text, .limit = limit};
    lexeme_t *lexemes = NULL, last = {0};
    slong count = 0, capacity = 0;
    for (int ends = 0; ends < 2; ends += last.kind == LEXEME_END) {
        lexeme_t lexeme = {.new_line = count == 0, .indent = last.indent, .text = ""};
        skip_gap(&scanner, &lexeme);
        if (scanner.at < limit)
            scan(&scanner, &lexeme, last.kind != LEXEME_SYMBOL || lexeme_is(&last, ") ] } ' .'"));
        RESERVE(lexemes, capacity, count + 1);
        lexemes[count++] = last = lexeme;
    }
    for (const lexeme_t *at = lexemes; at->kind != LEXEME_END; at++) {
        if (at->kind != LEXEME_NAME)
            continue;
        const bool is_called = lexeme_is(at + 1, "(") && !at[1].spaced;
        at->name->occurrences++;
        at->name->calls += is_called;
        at->name->has_argument |= is_called && at[2].kind != LEXEME_END && lexeme_is(at + 3, ") ,");
    }
    text_clear(&scanner.spelling);
    *grammar = (grammar_t){.attempt = attempt,
                           .dialect = dialect,
                           .lexemes = lexemes,
                           .next = lexemes,
                           .statement = lexemes,
                           .continued = lexemes};
}
