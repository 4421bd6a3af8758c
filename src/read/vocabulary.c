/* The names of a system, found from its tokens alone. A table's header is matched with these before
   the system can be read, since the header says which names have values. */
#include "read/parser.h"
#include "read/paste/paste.h"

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
            !names_have(given, symbol->name))
            names_push(symbol->kind == SYMBOL_LET ? &vocabulary->lets : &vocabulary->unknowns,
                       symbol->name);
    }
    symbols_clear(&symbols);
    vocabulary->equations = layout_count_equations(text, text + length);
}

void vocabulary_init(vocabulary_t *vocabulary, const passage_t *passage,
                     const read_options_t *options, const names_t *given)
{
    *vocabulary = (vocabulary_t){0};
    symbols_t symbols = {0};
    text_t translation = {0};
    mention_names(&symbols, passage->text, passage->length);
    paste_translate(&translation, passage, options);
    mention_names(&symbols, text_string(&translation), translation.length);
    for (slong k = 0; k < symbols.length; k++)
        if (symbols.entries[k]->used)
            names_push(&vocabulary->names, symbols.entries[k]->name);
    if (translation.length > 0)
        sort_names(vocabulary, translation.data, translation.length, given);
    else
        sort_names(vocabulary, passage->text, passage->length, given);
    symbols_clear(&symbols);
    text_clear(&translation);
}
