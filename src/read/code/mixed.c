/* Equations in psolve's notation that borrow spellings from other languages, and belong to none.
   Here '=' makes an equation, and whatever those languages read differently is refused. */
#include <ctype.h>

#include "read/code/code.h"
#include "read/code/grammar.h"

static const code_operator_t OPERATORS[] = {
    {"**", PHRASE_POWER, BINDS_POWER, .grouping = GROUPS_RIGHT},
    {".^", PHRASE_POWER, BINDS_POWER, GROUPS_NOT, .entrywise = true},
    {".*", PHRASE_PRODUCT, BINDS_PRODUCT, .entrywise = true},
    {"./ ÷", PHRASE_PRODUCT, BINDS_PRODUCT, .inverted = true, .entrywise = true},
    {"//", PHRASE_FORMULA, BINDS_PRODUCT, .text = "@fraction"},
    {"°", PHRASE_FORMULA, BINDS_POSTFIX, GROUPS_POSTFIX, .text = "a*pi/180"},
    {"= ~", PHRASE_RELATION, BINDS_RELATION, .text = "="},
    {"<> ~=", PHRASE_RELATION, BINDS_RELATION, .text = "!="},
    {"and &", PHRASE_AND, BINDS_AND, .text = NULL},
    {":=", PHRASE_ASSIGN, BINDS_ASSIGN, .grouping = GROUPS_NOT},
    {0}};

static const meaning_t MEANINGS[] = {
    {"pi Pi PI", CONSTANT, "pi"},
    {"i I im", CONSTANT, "I"},
    {"Degree", CONSTANT, "pi/180"},
    {"ln", 1, "log"},
    {"cbrt", 1, NULL},
    {"fabs", 1, "abs"},
    {"Integer", 1, "a"},
    {"Fraction", 2, "a/b"},
    {"Pow power pow", 2, "a^b"},
    {"Eq", 2, "a=b"},
    {"Ne", 2, "a<>b"},
    {"Lt", 2, "a<b"},
    {"Le", 2, "a<=b"},
    {"Gt", 2, "a>b"},
    {"Ge", 2, "a>=b"},
    {"diff", SEVERAL, "@diff"},
    {"acot", 1, "!its branch differs between systems, so write atan"},
    {0}};

static phrase_t *declaration(grammar_t *grammar)
{
    phrase_t *phrase = phrase_new(grammar->attempt, PHRASE_DECLARE, grammar->next++->at, NULL, 0);
    do {
        if (lexeme_is(grammar->next, "real positive integer rational clear"))
            return grammar_unexpected(grammar);
        phrase = phrase_add(grammar->attempt, phrase, grammar_name(grammar));
    } while (phrase && (grammar_accept(grammar, ",") || !grammar_ends_statement(grammar)));
    return phrase;
}

/* Whether the name before '=' is a label: a list follows, or an equation with another sign. */
static bool labels(const lexeme_t *next)
{
    if (lexeme_is(next, "[ {"))
        return true;
    for (const lexeme_t *first = next;
         next->kind != LEXEME_END && !lexeme_is(next, "; , = && and & :"); next++) {
        if (next > first && next->new_line && !next->operation && !next[-1].operation)
            return false;
        if (next->new_line && lexeme_is(next, "+ -") && next->indent <= first->indent)
            return false;
        if (lexeme_is(next, "== ~ Eq Ne Equal") ||
            (next->operation && next->operation->kind == PHRASE_RELATION &&
             strncmp(first[-2].text, "eq", 2) == 0))
            return true;
    }
    return false;
}

static bool statement(phrase_t **phrase, grammar_t *grammar)
{
    const lexeme_t *first = grammar->next;
    if (lexeme_is(first, "vars syms") && first[1].kind == LEXEME_NAME) {
        *phrase = declaration(grammar);
        return true;
    }
    if (first->kind == LEXEME_NAME && lexeme_is(first + 1, ",") && first[2].kind == LEXEME_NAME) {
        *phrase = attempt_fail(
            grammar->attempt, first->at,
            "this name could be a label or an equation; give each equation a line of its own");
        return true;
    }
    /* After one label, f2 = x + y is another. */
    const bool is_numbered = grammar->has_labels && first->kind == LEXEME_NAME &&
                             (strncmp(first->text, "eq", 2) == 0 ||
                              (*first->text == 'f' && isdigit((unsigned char)first->text[1])));
    const bool is_let = lexeme_is(first, "let") && first[1].kind == LEXEME_NAME;
    if (!is_let && (first->kind != LEXEME_NAME ||
                    !(lexeme_is(first + 1, ":") ||
                      (lexeme_is(first + 1, "=") && (is_numbered || labels(first + 2))))))
        return false;
    grammar->next += is_let;
    grammar->has_labels |= !is_let;
    phrase_t *name = grammar_name(grammar);
    *phrase = grammar_expect(grammar, "= :") ? grammar_expression(grammar, BINDS_ASSIGN) : NULL;
    if (*phrase && (!grammar_ends_statement(grammar) || (is_let && lexeme_is(grammar->next, ","))))
        *phrase = grammar_unexpected(grammar);
    *phrase = phrase_pair(grammar->attempt, PHRASE_DELAYED, name->at, name, *phrase);
    return true;
}

const dialect_t MIXED_DIALECT = {
    .title = "this mixture of notations",
    .comments = "#",
    .continuation = "\\",
    .name_characters = "_",
    .exponent_letters = "eE",
    .has_number_marks = true,
    .has_superscripts = true,
    .operators = OPERATORS,
    .juxtaposes = true,
    .has_chains = true,
    .is_loose = true,
    .terminators = "; , :",
    .keywords =
        "import from def return using function end for restart clc clear close format pkg print",
    .statement = statement,
    .operand = grammar_radical,
    .meanings = MEANINGS,
    .symbolic_solvers = "solve"};

static int recognise(const passage_t *passage)
{
    static const code_mark_t MARKS[] = {
        {"&&", 1},    {"and", 1},       {"~", 1},        {"//", 1},      {"= [", 1},    {"= {", 1},
        {"=[", 1},    {"={", 1},        {"solve(", 1},   {"pow(", 1},    {"power(", 1}, {"Pow(", 1},
        {"fabs(", 1}, {"Fraction(", 1}, {"Integer(", 1}, {"Lt(", 1},     {"Le(", 1},    {"Gt(", 1},
        {"Ge(", 1},   {"Math.", 1},     {"cmath.", 1},   {"mpmath.", 1}, {"Base.", 1},  {0}};
    if (code_recognise(passage, MARKS) > 0)
        return 1;
    /* A label, or a call such as Sinh[x]. */
    enum { SEARCHED = 4096 };
    const char *text = passage->text;
    bool has_equals = false;
    for (slong k = 1; k + 1 < FLINT_MIN(passage->length, SEARCHED); k++) {
        const bool after_name = isalnum((unsigned char)text[k - 1]);
        if ((text[k] == ':' && after_name && text[k + 1] != '\n') ||
            (text[k] == '[' && after_name && isalpha((unsigned char)text[k + 1])) ||
            (text[k] == '=' && text[k + 1] == '=' && has_equals))
            return 1;
        if (strchr(";,\n", text[k]))
            has_equals = false;
        has_equals |= text[k] == '=' && !strchr("=<>!", text[k - 1]) && text[k + 1] != '=';
    }
    return 0;
}

static tree_t *parse(source_t *source)
{
    return code_parse(source, &MIXED_DIALECT, false);
}

const language_t LANGUAGE_MIXED = {"mixed", recognise, parse};
