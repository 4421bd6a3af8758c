/* Translates the statements of other languages: labels, definitions, conjunctions and calls. A
   label is dropped only where nothing else could be meant, so its name may occur nowhere else. */
#include "read/paste/code.h"

#include "read/layout.h"

typedef struct {
    code_t code;
    paste_draft_t *draft;
    layout_t layout;
    /* With their occurrences. `defined` marks a label, `used` a name that was given a value, and
       `checked` one that is doubtful if the text has labels. */
    symbols_t names;
    slong labels;
    int depth;
    int enclosed; /* in this many parentheses that are not written, where lines do not count */
} code_translator_t;

typedef struct {
    const word_t *first, *end; /* `end` is the word after it */
    slong relations;
    bool has_comparison; /* a relation other than a single '=' */
    bool has_equation;
} statement_t;

static bool write_statements(code_translator_t *translator, const word_t *word, const word_t *end);

static const word_t *partner_of(const code_translator_t *translator, const word_t *word)
{
    return word->partner ? translator->code.words + word->partner : word;
}

static symbol_t *name_of(code_translator_t *translator, const word_t *word)
{
    return symbols_intern(&translator->names, &word->token);
}

static void write_gap(code_translator_t *translator, const word_t *word)
{
    if (translator->enclosed && word->token.new_line && !word->token.hard)
        draft_write(translator->draft, word->token.start, " ");
    else
        draft_copy(translator->draft, word->gap, word->token.start);
}

static void write_word(code_translator_t *translator, const word_t *word)
{
    if (word->spelling)
        draft_write(translator->draft, word->token.start, word->spelling);
    else
        draft_copy(translator->draft, word->token.start, word->token.end);
}

static bool descend(code_translator_t *translator, const word_t *word)
{
    return ++translator->depth <= LIMIT_NESTING ||
           draft_refuse(translator->draft, word->token.start,
                        "nesting past %d levels, which is the limit; name inner parts with let",
                        LIMIT_NESTING);
}

/* The last word of a number such as 1.5`20*^-3, or `word` if it has no such exponent. */
static const word_t *exponent_end(const word_t *word)
{
    if (word->token.kind != TOKEN_NUMBER)
        return word;
    const word_t *at = word + 1 + (word[1].role == ROLE_DROPPED);
    if (!token_is(&at->token, "*") || !token_is(&at[1].token, "^") || at[1].token.spaced)
        return word;
    at += 2;
    at += at->token.kind == TOKEN_MINUS || at->token.kind == TOKEN_PLUS;
    return token_is_integer(&at->token) ? at : word;
}

static void write_scaled_number(code_translator_t *translator, const word_t *word,
                                const word_t *last)
{
    draft_write(translator->draft, word->token.start, " (");
    for (; word <= last; word++) {
        if (word->token.kind == TOKEN_POWER)
            draft_write(translator->draft, word->token.start, "10");
        write_word(translator, word);
    }
    draft_write(translator->draft, last->token.end, ")");
}

static bool write_words(code_translator_t *translator, const word_t *word, const word_t *end);

/* Writes a constant, or a function with its operands. */
static bool write_foreign(code_translator_t *translator, const word_t *word)
{
    paste_draft_t *draft = translator->draft;
    const foreign_t *foreign = word->foreign;
    const word_t *open = word + 1, *close = partner_of(translator, open);
    if (foreign->operands > 0 && close == open)
        return draft_refuse(draft, open->token.start, "this '%c' is never closed; close it",
                            *open->token.start);
    if (foreign->operands > 0 && open->commas + 1 != foreign->operands)
        return draft_refuse(
            draft, word->token.start, "%.*s is read only with %s; write its value in other terms",
            QUOTED(&word->token), foreign->operands == 1 ? "one argument" : "two arguments");
    if (foreign->name && !draft_write_builtin(draft, word->token.start, foreign->name))
        return false;
    if (foreign->open)
        draft_write(draft, word->token.start, foreign->open);
    if (foreign->operands == 0)
        return true;
    if (!descend(translator, word))
        return false;
    const word_t *from = open + 1;
    for (const word_t *at = from; at <= close; at = partner_of(translator, at) + 1) {
        if (at < close && (at->token.kind != TOKEN_COMMA || !foreign->between))
            continue;
        if (!write_words(translator, from, at))
            return false;
        write_gap(translator, at);
        draft_write(draft, at->token.start, at < close ? foreign->between : foreign->close);
        from = at + 1;
    }
    translator->depth--;
    return true;
}

/* Writes words, each after its gap. */
static bool write_words(code_translator_t *translator, const word_t *word, const word_t *end)
{
    for (; word < end; word++) {
        write_gap(translator, word);
        const word_t *last = exponent_end(word);
        if (word->foreign) {
            if (!write_foreign(translator, word))
                return false;
            last = word->foreign->operands > 0 ? partner_of(translator, word + 1) : word;
        } else if (last > word) {
            write_scaled_number(translator, word, last);
        } else {
            write_word(translator, word);
        }
        word = last;
    }
    return true;
}

static bool is_separator(const word_t *word)
{
    return word->token.kind == TOKEN_SEMICOLON || word->token.kind == TOKEN_COMMA;
}

static bool is_sign(const word_t *word)
{
    return word->token.kind == TOKEN_PLUS || word->token.kind == TOKEN_MINUS;
}

/* Whether the plain grammar starts another statement at this word, for being on a new line. */
static bool starts_line(const code_translator_t *translator, const word_t *word)
{
    const token_t *token = &word->token;
    if (token->hard)
        return true;
    if (!token->new_line || translator->enclosed || !word_ends_operand(word - 1))
        return false;
    if (is_sign(word)) {
        const line_role_t role = layout_role(&translator->layout, token);
        return role == LINE_DEFAULT ? !translator->code.terminated : role != LINE_CONTINUES;
    }
    return word_opens(word) || token->kind == TOKEN_NAME || token->kind == TOKEN_NUMBER;
}

static statement_t statement_at(const code_translator_t *translator, const word_t *first,
                                const word_t *limit)
{
    statement_t statement = {.first = first};
    const word_t *at = first;
    while (at < limit && !is_separator(at) && (at == first || !starts_line(translator, at))) {
        if (word_is_relation(at) || at->holds_relation) {
            statement.relations++;
            statement.has_comparison |= !token_is(&at->token, "=");
            statement.has_equation |= at->token.kind != TOKEN_RELATION;
        }
        at = partner_of(translator, at) + 1;
    }
    statement.end = at;
    return statement;
}

static bool is_group(const code_translator_t *translator, const statement_t *statement)
{
    return statement->first->partner &&
           partner_of(translator, statement->first) + 1 == statement->end;
}

static bool is_bracketed(const code_translator_t *translator, const statement_t *statement)
{
    return is_group(translator, statement) && statement->first->token.kind == TOKEN_LIST_OPEN;
}

/* A list, or relations in parentheses. */
static bool write_group(code_translator_t *translator, const word_t *open)
{
    const word_t *close = partner_of(translator, open);
    const bool parentheses = open->token.kind == TOKEN_OPEN;
    if (!descend(translator, open))
        return false;
    write_gap(translator, open);
    if (parentheses)
        draft_write(translator->draft, open->token.start, HARD_BREAK);
    else
        write_word(translator, open);
    translator->enclosed += parentheses;
    if (!write_statements(translator, open + 1, close))
        return false;
    translator->enclosed -= parentheses;
    translator->depth--;
    return parentheses || write_words(translator, close, close + 1);
}

static bool write_body(code_translator_t *translator, const statement_t *statement)
{
    const word_t *first = statement->first;
    if (is_group(translator, statement) &&
        (first->token.kind == TOKEN_LIST_OPEN || first->holds_relation))
        return write_group(translator, first);
    const word_t *call = first + (first->role == ROLE_DROPPED);
    for (const word_t *at = first; at < statement->end; at++)
        if (at->foreign && at->foreign->is_relation && at[1].partner &&
            (at != call || partner_of(translator, at + 1) + 1 != statement->end))
            return draft_refuse(translator->draft, at->token.start,
                                "%.*s(...) is a whole equation; put each on a line of its own",
                                QUOTED(&at->token));
    return write_words(translator, first, statement->end);
}

/* Whether a list names every label so far, and nothing else: eqns = [eq1, eq2]. */
static bool gathers_labels(code_translator_t *translator, const statement_t *list)
{
    if (!is_group(translator, list) || list->first->commas + 1 != translator->labels)
        return false;
    for (const word_t *at = list->first + 1; at < list->end; at += 2)
        if (at->token.kind != TOKEN_NAME || !name_of(translator, at)->defined ||
            name_of(translator, at)->occurrences != 2 ||
            (at + 2 < list->end && !is_separator(at + 1)))
            return false;
    for (const word_t *at = list->first + 1; at < list->end; at += 2)
        name_of(translator, at)->occurrences--;
    return true;
}

/* A named list with no relation may also be the unknowns, a first guess or a row of a matrix. */
static bool check_expressions(code_translator_t *translator, const statement_t *list)
{
    bool has_formula = false, has_name = false;
    for (const word_t *at = list->first + 1; at < list->end - 1; at++) {
        const token_t *token = &at->token;
        const bool starts_entry = is_sign(at) ? !at[1].token.spaced
                                              : token->kind == TOKEN_NAME ||
                                                    token->kind == TOKEN_NUMBER || word_opens(at);
        if (*list->first->token.start == '[' && starts_entry && token->spaced && !token->new_line &&
            word_ends_operand(at - 1))
            return draft_refuse(translator->draft, token->start,
                                "this space could separate two entries of the list; put ',' "
                                "between entries, '*' in a product, and a space after a sign");
        has_name |= token->kind == TOKEN_NAME && !at->foreign;
        has_formula |=
            token->kind == TOKEN_NAME ? name_of(translator, at)->used : !is_separator(at);
    }
    return (has_name && has_formula && list->first->commas > 0 && translator->labels == 0) ||
           draft_refuse(translator->draft, list->first->token.start,
                        "this list may not hold equations; remove it, or write '= 0' after each "
                        "entry");
}

static bool drop_label(code_translator_t *translator, const word_t *name, const statement_t *body)
{
    const bool is_list = is_bracketed(translator, body);
    const bool gathers = gathers_labels(translator, body);
    if (is_list && !gathers && !body->relations && !check_expressions(translator, body))
        return false;
    name_of(translator, name)->defined = true;
    translator->labels += !gathers;
    draft_write(translator->draft, name->token.start, HARD_BREAK);
    if (gathers)
        return true;
    if (is_list)
        return write_group(translator, body->first);
    translator->enclosed++;
    const bool ok = write_body(translator, body);
    translator->enclosed--;
    return ok;
}

/* NAME = BODY, NAME: BODY or NAME := BODY, which may be a label, a definition or an equation. */
static bool write_named(code_translator_t *translator, const statement_t *statement)
{
    const word_t *name = statement->first, *mark = name + 1;
    const statement_t body = statement_at(translator, mark + 1, statement->end);
    symbol_t *symbol = name_of(translator, name);
    const bool is_list = is_bracketed(translator, &body);
    if (mark->token.kind == TOKEN_EQUALS) {
        /* With no label before it, y = x > 0 is more likely a chain. */
        if (is_list || (body.has_comparison && (body.has_equation || translator->labels > 0)))
            return drop_label(translator, name, &body);
        symbol->used = true;
        symbol->checked = !body.relations && symbol->occurrences == 1;
        return write_body(translator, statement);
    }
    if (is_list || body.relations)
        return drop_label(translator, name, &body);
    if (symbol->occurrences > 1) {
        symbol->used = true;
        write_gap(translator, name);
        draft_write(translator->draft, name->token.start, HARD_BREAK "let ");
        write_word(translator, name);
        draft_write(translator->draft, mark->token.start, " =");
        return write_body(translator, &body);
    }
    bool has_name = false;
    for (const word_t *at = body.first; at < body.end; at++)
        has_name |= at->token.kind == TOKEN_NAME && !at->foreign;
    if (has_name && !translator->code.has_relation)
        return drop_label(translator, name, &body);
    return draft_refuse(translator->draft, name->token.start,
                        "'%.*s' could label an equation or define something that is never used; "
                        "add '= 0' to an equation, or remove the line",
                        QUOTED(&name->token));
}

static bool is_named(const code_translator_t *translator, const statement_t *statement)
{
    const token_t *name = &statement->first->token;
    if (statement->end - statement->first < 3 || name->kind != TOKEN_NAME ||
        statement->first->foreign || draft_declares(translator->draft, name->start, name->end))
        return false;
    const word_t *mark = statement->first + 1;
    return mark->role == ROLE_DEFINES || token_is(&mark->token, "=") ||
           (mark->token.kind == TOKEN_COLON && !mark->token.spaced && !mark[1].token.new_line);
}

/* MATLAB's syms x y. */
static bool write_syms(code_translator_t *translator, const statement_t *statement)
{
    for (const word_t *at = statement->first; at < statement->end; at++)
        if (is_among(at->token.start, at->token.end, "real positive integer rational clear"))
            return draft_refuse(translator->draft, at->token.start,
                                "assumptions in syms are not read; remove '%.*s', and use " SETTING(
                                    "real") " "
                                            "or a condition such as x > 0",
                                QUOTED(&at->token));
    write_gap(translator, statement->first);
    draft_write(translator->draft, statement->first->token.start, "vars");
    return write_words(translator, statement->first + 1, statement->end);
}

static bool write_statement(code_translator_t *translator, const statement_t *statement)
{
    const word_t *first = statement->first;
    if (token_is(&first->token, "syms") && statement->end > first + 1 && !statement->relations)
        return write_syms(translator, statement);
    if (first->token.kind == TOKEN_NAME && statement->end == first + 1 &&
        name_of(translator, first)->occurrences == 1)
        name_of(translator, first)->checked = true;
    return is_named(translator, statement) ? write_named(translator, statement)
                                           : write_body(translator, statement);
}

static bool write_statements(code_translator_t *translator, const word_t *word, const word_t *end)
{
    paste_draft_t *draft = translator->draft;
    bool foreign_before = false; /* the last statement had a label or followed "and" */
    for (statement_t last = {0}; word < end;) {
        const bool joins = word->role == ROLE_AND;
        const statement_t next = statement_at(translator, word + joins, end);
        if (joins && (!last.relations || !next.relations))
            return draft_refuse(draft, word->token.start,
                                "'%.*s' joins whole equations; write one with its '=' on each side",
                                QUOTED(&word->token));
        if (foreign_before && last.end == word && is_sign(word) && !next.relations)
            return draft_refuse(draft, word->token.start,
                                "this line could continue the last equation or start another; move "
                                "the sign to the end of the line before, or add '= 0'");
        if (foreign_before && last.end == word &&
            layout_role(&translator->layout, &word->token) == LINE_AMBIGUOUS)
            return draft_refuse(draft, word->token.start, AMBIGUOUS_LINE);
        const slong labels = translator->labels;
        if (joins || (translator->enclosed && is_separator(word)))
            draft_write(draft, word->token.start, HARD_BREAK);
        else if (is_separator(word))
            write_words(translator, word, word + 1);
        if (next.end > next.first && !write_statement(translator, &next))
            return false;
        foreign_before = joins || translator->labels > labels;
        word = next.end > word ? next.end : word + 1;
        last = next;
    }
    return true;
}

/* What is known only at the end: whether each label was one. */
static bool check_labels(code_translator_t *translator)
{
    for (slong k = 0; k < translator->names.length && translator->labels > 0; k++) {
        const symbol_t *symbol = translator->names.entries[k];
        if (symbol->defined && symbol->occurrences > 1)
            return draft_refuse(translator->draft, symbol->first,
                                "'%.36s' looks like a label, but occurs more than once; remove the "
                                "label and its uses, or write a = b = c as a = b; b = c",
                                symbol->name);
        if (symbol->checked)
            return draft_refuse(translator->draft, symbol->first,
                                "'%.36s' could be an unknown, or a label like the others; write "
                                "'==' in an equation, with '== 0' after a labelled expression",
                                symbol->name);
    }
    return true;
}

bool code_translate(paste_draft_t *draft)
{
    code_translator_t translator = {.code = {.draft = draft}, .draft = draft};
    bool ok = code_split(&translator.code);
    if (ok) {
        const word_t *first = translator.code.words + 1;
        const word_t *end = translator.code.words + translator.code.count - 1;
        for (const word_t *at = first; at < end; at++) {
            symbol_t *symbol = at->token.kind == TOKEN_NAME ? name_of(&translator, at) : NULL;
            if (symbol && symbol->occurrences++ == 0)
                symbol->first = at->token.start;
        }
        layout_init(&translator.layout, draft->source, draft->limit);
        ok = write_statements(&translator, first, end) && check_labels(&translator);
        write_gap(&translator, end);
    }
    layout_clear(&translator.layout);
    symbols_clear(&translator.names);
    flint_free(translator.code.words);
    return ok;
}
