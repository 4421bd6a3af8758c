/* The names of a system, found from its tokens alone. A table's header is matched with these before
   the system can be read, since the header says which names have values. */
#include "read/language.h"
#include "read/parser.h"

/* Marks as used the names of a text that are neither keywords nor called. */
static void mention_names(symbols_t *symbols, const char *text, slong length)
{
    const char *limit = text + length;
    for (token_t token = lexer_token(text, limit), next; token.kind != TOKEN_END; token = next) {
        next = lexer_token(token.end, limit);
        if (next.kind == TOKEN_NAME && token_is(&token, "let"))
            symbols_intern(symbols, &next)->kind = SYMBOL_LET;
        if (token.kind != TOKEN_NAME ||
            (next.kind == TOKEN_NAME && (token_is(&token, "let") || token_is(&token, "vars"))))
            continue;
        symbol_t *symbol = symbols_intern(symbols, &token);
        const bool called =
            symbol->kind == SYMBOL_BUILTIN && symbol->function.kind != FUNCTION_PI &&
            (next.kind == TOKEN_OPEN || next.kind == TOKEN_POWER || next.kind == TOKEN_SUPERSCRIPT);
        const bool is_library = next.kind == TOKEN_OPEN && library_name(symbol->name);
        symbol->before_parenthesis += is_library;
        symbol->occurrences++;
        symbol->used |= !called;
    }
}

static void sort_names(vocabulary_t *vocabulary, const char *text, slong length,
                       const names_t *given)
{
    symbols_t symbols = {0};
    mention_names(&symbols, text, length);
    for (slong k = 0; k < symbols.length; k++) {
        const symbol_t *symbol = symbols.entries[k];
        if ((symbol->kind == SYMBOL_LET || symbol->kind == SYMBOL_UNKNOWN) &&
            symbol->occurrences > symbol->before_parenthesis && !names_have(given, symbol->name))
            names_push(symbol->kind == SYMBOL_LET ? &vocabulary->lets : &vocabulary->unknowns,
                       symbol->name);
    }
    symbols_clear(&symbols);
    vocabulary->equations = layout_count_equations(text, text + length);
}

/* Writes the names and relations of a tree as psolve's tokens, a statement to a line. */
static void outline(text_t *text, const tree_t *tree)
{
    if (tree->kind == TREE_NAME)
        text_printf(text, " %s ", tree->text);
    else if (tree->kind == TREE_LET || tree->kind == TREE_ASSIGN || tree->kind == TREE_VARS)
        text_add(text, tree->kind == TREE_VARS ? "vars" : "let");
    else if (tree->kind == TREE_NUMBER || tree->kind == TREE_BUILTIN)
        text_add(text, " 1 ");
    for (slong k = 0; k < tree->length; k++) {
        outline(text, tree->children[k]);
        if (tree->kind == TREE_BLOCK)
            text_add(text, HARD_BREAK);
        else if (k == 0 && tree->kind == TREE_RELATION)
            text_add(text, tree->text);
        else if (k == 0 && (tree->kind == TREE_LET || tree->kind == TREE_ASSIGN))
            text_add(text, "=");
    }
}

/* Writes nothing if no other system's language reads the text. */
static void outline_foreign(text_t *text, const passage_t *passage, const read_options_t *options)
{
    const language_t *language = options->format >= FORMAT_FOREIGN
                                     ? LANGUAGES[options->format - FORMAT_FOREIGN]
                                     : language_of(passage);
    text_t message = {0};
    source_t source = {.passage = *passage, .options = options, .message = &message};
    const tree_t *tree = language ? language->parse(&source) : NULL;
    if (tree)
        outline(text, tree);
    source_clear(&source);
    text_clear(&message);
}

void vocabulary_init(vocabulary_t *vocabulary, const passage_t *passage,
                     const read_options_t *options, const names_t *given)
{
    *vocabulary = (vocabulary_t){0};
    symbols_t symbols = {0};
    text_t translation = {0}, uncoloured = {0};
    const passage_t plain = source_remove_colours(&uncoloured, passage);
    mention_names(&symbols, plain.text, plain.length);
    outline_foreign(&translation, &plain, options);
    mention_names(&symbols, text_string(&translation), translation.length);
    for (slong k = 0; k < symbols.length; k++)
        if (symbols.entries[k]->used)
            names_push(&vocabulary->names, symbols.entries[k]->name);
    if (translation.length > 0)
        sort_names(vocabulary, translation.data, translation.length, given);
    else
        sort_names(vocabulary, plain.text, plain.length, given);
    symbols_clear(&symbols);
    text_clear(&translation);
    text_clear(&uncoloured);
}
