/* Reads a program in one dialect, and knows a language by its marks. It also has the operators and
   functions that the dialects share. */
#include "read/code/code.h"

#include <ctype.h>

#include "read/code/grammar.h"
#include "read/code/meaning.h"

enum { LIMIT_PROGRAM = 16 << 20, SEARCHED_FOR_MARKS = 1 << 16 };

const code_operator_t COMMON_OPERATORS[] = {
    {"+", PHRASE_SUM, BINDS_SUM, .text = NULL},
    {"-", PHRASE_SUM, BINDS_SUM, .inverted = true},
    {"*", PHRASE_PRODUCT, BINDS_PRODUCT, .text = NULL},
    {"/", PHRASE_PRODUCT, BINDS_PRODUCT, .inverted = true},
    {"^", PHRASE_POWER, BINDS_POWER, .grouping = GROUPS_RIGHT},
    {"==", PHRASE_RELATION, BINDS_RELATION, .text = "="},
    {"!= ≠", PHRASE_RELATION, BINDS_RELATION, .text = "!="},
    {"<", PHRASE_RELATION, BINDS_RELATION, .text = "<"},
    {"<=", PHRASE_RELATION, BINDS_RELATION, .text = "<="},
    {">", PHRASE_RELATION, BINDS_RELATION, .text = ">"},
    {">=", PHRASE_RELATION, BINDS_RELATION, .text = ">="},
    {"=", PHRASE_ASSIGN, BINDS_ASSIGN, .grouping = GROUPS_RIGHT},
    {"+=", PHRASE_UPDATE, BINDS_ASSIGN, .text = "+"},
    {"-=", PHRASE_UPDATE, BINDS_ASSIGN, .text = "-"},
    {"*=", PHRASE_UPDATE, BINDS_ASSIGN, .text = "*"},
    {"/=", PHRASE_UPDATE, BINDS_ASSIGN, .text = "/"},
    {"&&", PHRASE_AND, BINDS_AND, .text = NULL},
    {"|| | or", PHRASE_REFUSED, BINDS_OR, .text = "'or' is not read; solve each case by itself"},
    {0}};

const meaning_t COMMON_MEANINGS[] = {
    {"sqrt abs exp log log10 log2 sin cos tan cot sec csc asin acos atan sinh cosh tanh coth sech "
     "csch asinh acosh atanh erf erfc floor conj",
     1, NULL},
    {"arcsin", 1, "asin"},
    {"arccos", 1, "acos"},
    {"arctan", 1, "atan"},
    {"arcsinh", 1, "asinh"},
    {"arccosh", 1, "acosh"},
    {"arctanh", 1, "atanh"},
    {"acot", 1, "atan(1/a)"},
    {"asec arcsec", 1, "acos(1/a)"},
    {"acsc arccsc", 1, "asin(1/a)"},
    {"acoth", 1, "atanh(1/a)"},
    {"asech arcsech", 1, "acosh(1/a)"},
    {"acsch arccsch", 1, "asinh(1/a)"},
    {"ceil ceiling", 1, "-floor(-a)"},
    {"log1p", 1, "log(1+a)"},
    {"expm1", 1, "exp(a)-1"},
    {"hypot", 2, "sqrt(abs(a)^2+abs(b)^2)"},
    {"deg2rad", 1, "a*pi/180"},
    {"rad2deg", 1, "a*180/pi"},
    {"factorial", 1, "@factorial"},
    {"expand simplify factor", 1, "a"},
    {"min max", 2, NULL},
    {"π", CONSTANT, "pi"},
    {0}};

static bool is_word_byte(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

static bool has_mark(const char *text, const char *limit, const char *mark)
{
    const bool starts_line = *mark == '\n';
    mark += starts_line;
    const slong length = (slong)strlen(mark);
    for (const char *at = text;
         limit - at >= length && (at = memchr(at, *mark, limit - at - length + 1)); at++) {
        if (memcmp(at, mark, length) != 0)
            continue;
        const char *before = at;
        while (starts_line && before > text && (before[-1] == ' ' || before[-1] == '\t'))
            before--;
        const bool starts = before == text ||
                            (starts_line ? before[-1] == '\n'
                                         : !isalpha((unsigned char)*mark) ||
                                               !(isalpha((unsigned char)at[-1]) || at[-1] == '_'));
        if (starts &&
            (at + length == limit || !is_word_byte(mark[length - 1]) || !is_word_byte(at[length])))
            return true;
    }
    return false;
}

int code_recognise(const passage_t *passage, const code_mark_t *marks)
{
    const char *text = passage->text, *limit = text + passage->length;
    const slong length = FLINT_MIN(passage->length, SEARCHED_FOR_MARKS);
    int sum = 0;
    for (; length > 0 && marks->text; marks++)
        if (has_mark(text, text + length, marks->text) ||
            (length < passage->length && has_mark(limit - length, limit, marks->text)))
            sum += marks->weight;
    return sum;
}

static tree_t *read_once(attempt_t *attempt)
{
    const passage_t *passage = &attempt->source->passage;
    if (passage->length > LIMIT_PROGRAM)
        return attempt_fail(attempt, passage->text,
                            "a program may have 16 MiB, which is the limit; write plain equations");
    grammar_t grammar;
    grammar_init(&grammar, attempt, attempt->dialect, passage->text, source_end(attempt->source));
    const phrase_t *program = grammar_program(&grammar);
    tree_t *tree = program && !attempt->error_at ? translate_program(attempt, program) : NULL;
    const bool is_informal =
        !attempt->is_program && attempt->source->options->format == FORMAT_AUTO;
    if (tree && (is_informal || attempt->dialect->is_loose) &&
        !solver_find(attempt->dialect, program) && !doubts_check(attempt, grammar.lexemes)) {
        attempt->is_doubtful = true;
        tree = NULL;
    }
    flint_free(grammar.lexemes);
    return tree;
}

tree_t *code_parse(source_t *source, const dialect_t *dialect, bool may_mix)
{
    attempt_t own = {.source = source, .dialect = dialect};
    attempt_t mixed = {.source = source, .dialect = &MIXED_DIALECT};
    const attempt_t *attempt = &own;
    tree_t *tree = read_once(&own);
    if (!tree && may_mix && own.is_foreign && source->options->format == FORMAT_AUTO) {
        tree = read_once(&mixed);
        attempt = tree || mixed.is_doubtful ? &mixed : &own;
    }
    if (!tree)
        source_fail(source, attempt->error_at, "%s", text_string(&attempt->cause));
    else if (attempt->notes.length > 0)
        source_note(source, "%s", attempt->notes.data);
    attempt_clear(&own);
    attempt_clear(&mixed);
    return tree;
}

bool code_spells_call(const char *name)
{
    const char *index = strchr(name, '[');
    if (!index || strchr(index + 1, '[') || index - name < 2)
        return false;
    int arguments = 1;
    for (const char *at = index; *at; at++)
        arguments += *at == ',';
    text_t head = {0};
    text_append(&head, name, index - name);
    const bool found = isupper((unsigned char)*name) &&
                       (meaning_in(MATHEMATICA_DIALECT.meanings, head.data, arguments) ||
                        meaning_in(MIXED_DIALECT.meanings, head.data, arguments));
    text_clear(&head);
    return found;
}
