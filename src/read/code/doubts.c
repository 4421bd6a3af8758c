/* Doubts about a few loose equations, which have no solver and no declaration to say what their
   names are. They get the care that read/ambiguity.c gives to psolve's own notation. A spelling
   that means one thing there and another in the dialect is foreign, and left to MIXED_DIALECT. */
#include <ctype.h>

#include "read/code/grammar.h"
#include "read/code/meaning.h"

enum { LONGEST_PRODUCT = 64 };

static bool is_undeclared(const attempt_t *attempt, const lexeme_t *lexeme)
{
    return lexeme->kind == LEXEME_NAME && lexeme->name->is_unknown &&
           lexeme->name->binding.kind == BOUND_NOT &&
           !source_declares(attempt->source, lexeme->text);
}

static bool is_operator(const lexeme_t *lexeme, phrase_kind kind)
{
    return lexeme->operation && lexeme->operation->kind == kind;
}

/* Whether a factor starts here, on the line of the token before. */
static bool is_factor(const lexeme_t *lexeme)
{
    return !lexeme->new_line && ((lexeme->kind == LEXEME_NAME && !lexeme->operation) ||
                                 lexeme->kind == LEXEME_NUMBER || lexeme_is(lexeme, "("));
}

static bool ends_factor(const lexeme_t *lexeme)
{
    return lexeme->kind == LEXEME_NUMBER || lexeme->kind == LEXEME_SUPERSCRIPT ||
           lexeme_is(lexeme, ")") || (lexeme->kind == LEXEME_NAME && lexeme->name->is_unknown);
}

/* Whether a name is several others in a row. */
static bool spells_product(attempt_t *attempt, const char *name)
{
    const slong length = (slong)strlen(name);
    bool reached[LONGEST_PRODUCT] = {true};
    for (slong from = 0; from < length && length < LONGEST_PRODUCT; from++)
        for (slong end = from + 1; reached[from] && end <= length - (from == 0); end++) {
            const code_name_t *part = attempt_find(attempt, name + from, end - from);
            reached[end] |= part && part->is_read;
        }
    return length < LONGEST_PRODUCT && reached[length];
}

/* A text that writes all its products with '*' means HCO3 as one name. For xy, a star after a
   number does not show that. */
static bool check_products(attempt_t *attempt, const lexeme_t *lexemes)
{
    bool has_star = false, has_star_after_name = false, juxtaposes = false;
    for (const lexeme_t *at = lexemes; at->kind != LEXEME_END; at++) {
        const bool multiplies = lexeme_is(at + 1, "* .*");
        has_star |= multiplies;
        has_star_after_name |= multiplies && at->kind != LEXEME_NUMBER;
        juxtaposes |= ends_factor(at) && is_factor(at + 1);
    }
    for (const lexeme_t *at = lexemes; at->kind != LEXEME_END; at++) {
        const bool has_capital = strpbrk(at->text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
        if ((juxtaposes || !(has_capital ? has_star : has_star_after_name)) &&
            is_undeclared(attempt, at) && spells_product(attempt, at->text))
            return attempt_fail(attempt, at->at,
                                "'%.36s' is ambiguous: it spells a product of other names; write "
                                "x*y for a product, or declare the unknowns with vars",
                                at->text);
    }
    return true;
}

static bool check_name(attempt_t *attempt, const lexeme_t *name)
{
    const bool is_loose = attempt->dialect->is_loose, is_called = lexeme_is(name + 1, "(");
    const bool is_function = meaning_in(COMMON_MEANINGS, name->text, 1) ||
                             meaning_in(MIXED_DIALECT.meanings, name->text, 1);
    if (is_loose && is_called && !name->text[1] && !name->name->is_read)
        return attempt_fail(attempt, name->at,
                            "'%s(...)' looks like a function; write '*' for a product", name->text);
    if (is_loose && is_called && !name[1].spaced && name->name->binding.kind == BOUND_VALUE &&
        name->name->binding.has_unknown && name->name->has_argument)
        return attempt_fail(
            attempt, name->at,
            "'%.36s' is a formula, which takes no argument; write '*' for a product", name->text);
    if (attempt->dialect == &PYTHON_DIALECT && lexeme_is(name, "cbrt") &&
        !attempt_find(attempt, "Eq", 2))
        return attempt_fail_foreign(
            attempt, name->at,
            "this could be a real or a principal root; write np.cbrt or sp.cbrt");
    if (!is_loose && lexeme_is(name, "E j") && lexeme_is(name + 1, "=") &&
        name->name->binding.kind == BOUND_NOT && !name->name->is_unknown)
        return attempt_fail_foreign(attempt, name->at, "'%s' is a constant in %s; use another name",
                                    name->text, attempt->dialect->title);
    if (!is_undeclared(attempt, name))
        return true;
    if (!is_loose && (lexeme_is(name, "i") || (is_called && is_function)))
        return attempt_fail_foreign(attempt, name->at, "'%s' is only a name in %s; declare it",
                                    name->text, attempt->dialect->title);
    if (lexeme_is(name, "e") && is_operator(name + 1, PHRASE_POWER) &&
        name[2].kind != LEXEME_NUMBER)
        return attempt_fail(attempt, name->at, "'e' is a name here; write exp(...), or declare it");
    if (lexeme_is(
            name,
            "inf Inf infinity Infinity nan NaN and mod let vars var where with poly ideal ring") ||
        (lexeme_is(name, "S") && is_called && name[2].kind == LEXEME_NUMBER))
        return attempt_fail(
            attempt, name->at,
            "'%s' is not likely to be an unknown; remove it, or declare it with vars", name->text);
    return true;
}

/* Words with no operator between them, one of which occurs nowhere else. */
static bool is_title(const attempt_t *attempt, const lexeme_t *at)
{
    bool is_strange = false;
    slong words = 0;
    for (; words == 0 ? at->kind == LEXEME_NAME : is_factor(at) && !lexeme_is(at, "("); words++) {
        is_strange |= is_undeclared(attempt, at) && at->name->occurrences == 1 &&
                      isalpha((unsigned char)at->text[1]);
        at++;
    }
    if (lexeme_is(at, "-") && !at->spaced && at[1].kind == LEXEME_NUMBER && !at[1].spaced &&
        words == 1 && strlen(at[-1].text) > 3)
        at += 2;
    return is_strange && (words > 2 || (at->new_line && !at->operation) || at->kind == LEXEME_END ||
                          lexeme_is(at, ": ; ,"));
}

/* The comma of 0 < x, y < 1 or of 1,5 < y. */
static bool joins_bounds(const lexeme_t *before, const lexeme_t *comma)
{
    return lexeme_is(comma + 2, "< <= > >=") && !comma[1].new_line && !before->new_line &&
           lexeme_is(before - 1, "< <= > >=") && !before[-1].new_line &&
           before[-1].text[0] == comma[2].text[0] && comma[1].kind == before->kind &&
           (before->kind == LEXEME_NAME ? before[-2].kind == LEXEME_NUMBER : !comma[1].spaced);
}

/* Whether a number such as 2e-3 could also have the name e in it. */
static bool hides_name(const attempt_t *attempt, const lexeme_t *number)
{
    const char *mark = strchr(number->text, 'e');
    const char *letter = mark ? number->at + (mark - number->text) : NULL;
    if (!letter || !isalpha((unsigned char)*letter) || isdigit((unsigned char)letter[1]))
        return false;
    const code_name_t *name = attempt_find(attempt, letter, 1);
    return name && name->is_read;
}

/* What is doubtful about a statement or a factor that starts here, or NULL. */
static const char *doubt_about(const attempt_t *attempt, const lexeme_t *at, const lexeme_t *before)
{
    const bool starts = !before || (at->new_line && !before->operation);
    const bool is_label = lexeme_is(at, "(") && at[1].kind == LEXEME_NUMBER &&
                          !strpbrk(at[1].text, ".e") && lexeme_is(at + 2, ")");
    const bool has_point = at->kind == LEXEME_NUMBER && strchr(at->text, '\0')[-1] == '.';
    const lexeme_t *after = is_label ? at + 3 : at + 1;
    if (is_label && !starts && ends_factor(before))
        return "this could be a factor, or number an equation, or repeat decimals; put '*' before "
               "a factor, and # before a remark";
    if (starts && (is_label || has_point) && after->spaced &&
        (is_factor(after) || lexeme_is(after, "-")))
        return "this could be a coefficient or the equation's number; remove a number, or write a "
               "coefficient as 2*x";
    if (lexeme_is(at, "√ ∛") && (at[1].kind == LEXEME_NUMBER || at[1].kind == LEXEME_NAME) &&
        (is_factor(at + 2) || is_operator(at + 2, PHRASE_POWER) ||
         at[2].kind == LEXEME_SUPERSCRIPT))
        return "this root could end in two places; put parentheses about what is under it";
    if (lexeme_is(at, "°") && at[1].kind == LEXEME_NAME && !at[1].spaced)
        return "this could be an angle or a temperature; put '*' after an angle, and leave out "
               "units";
    if (before && lexeme_is(at, ",") && at[1].kind != LEXEME_END && joins_bounds(before, at))
        return "this comma could end a condition, or be part of one; write each condition by "
               "itself, as in x > 0; y > 0";
    if (at->kind == LEXEME_NUMBER && hides_name(attempt, at))
        return "this is ambiguous, because its letter is also a name here; write 2*10^-3 for the "
               "number, or 2*e - 3 for the unknown";
    if (at->new_line && lexeme_is(at, "-") && lexeme_is(at + 1, "-") && lexeme_is(at + 2, "-"))
        return "a line of dashes is no equation; remove it";
    if (starts && is_title(attempt, at))
        return "this looks like a title, not an equation; start the line with # to make it a "
               "comment, or declare its unknowns with vars";
    return NULL;
}

bool doubts_check(attempt_t *attempt, const lexeme_t *lexemes)
{
    for (const lexeme_t *at = lexemes; at->kind != LEXEME_END; at++) {
        const lexeme_t *before = at > lexemes ? at - 1 : NULL;
        if (at->kind == LEXEME_NAME && !(before && lexeme_is(before, ".")) &&
            !check_name(attempt, at))
            return false;
        const char *doubt = attempt->dialect->is_loose ? doubt_about(attempt, at, before) : NULL;
        if (doubt)
            return attempt_fail(attempt, at->at, "%s", doubt);
    }
    return check_products(attempt, lexemes);
}
