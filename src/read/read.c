/* The reader's entry: detects the input format, reads the definitions and unknowns that the options
   give, and then the text. */
#include "read/parser.h"
#include "read/paste/paste.h"
#include "read/paste/code.h"

bool format_from_name(format_t *format, const char *name)
{
    static const char *const NAMES[] = {"auto", "psolve", "phc", "msolve"};
    for (*format = FORMAT_AUTO; *format <= FORMAT_MSOLVE; ++*format)
        if (strcmp(name, NAMES[*format]) == 0)
            return true;
    return false;
}

bool read_is_blank(const char *text, slong length)
{
    return lexer_token(text, text + length).kind == TOKEN_END;
}

/* Whether a line ends before this token, which cannot continue it. */
static bool starts_polynomial(const token_t *token)
{
    return token->new_line && !token->hard && token->kind != TOKEN_END &&
           token->kind != TOKEN_TIMES && token->kind != TOKEN_DIVIDE &&
           token->kind != TOKEN_POWER && token->kind != TOKEN_EQUALS;
}

/* A line with nothing but integers is no useful equation, so it tells the other formats apart. */
static format_t detect_format(const parser_t *parser)
{
    token_t token = parser->token;
    if (token_is_integer(&token)) {
        token = parser_peek(parser, &token);
        if (token_is_integer(&token) && !token.new_line)
            token = parser_peek(parser, &token);
        return starts_polynomial(&token) ? FORMAT_PHC : FORMAT_PSOLVE;
    }
    for (bool more = token.kind == TOKEN_NAME; more;) {
        token = parser_peek(parser, &token);
        more = token.kind == TOKEN_COMMA;
        if (more)
            token = parser_peek(parser, &token);
        more &= token.kind == TOKEN_NAME;
    }
    if (!token_is_integer(&token) || !starts_polynomial(&token))
        return FORMAT_PSOLVE;
    token = parser_peek(parser, &token);
    return starts_polynomial(&token) ? FORMAT_MSOLVE : FORMAT_PSOLVE;
}

static void start_option(parser_t *parser, const char *name, const char *text)
{
    parser_start(
        parser,
        &(passage_t){.name = name, .first_line = 1, .text = text, .length = (slong)strlen(text)});
}

static bool read_definition(parser_t *parser, const char *definition)
{
    start_option(parser, SETTING("define"), definition);
    const token_t name = parser->token;
    if (!parser_accept(parser, TOKEN_NAME) || !parser_accept(parser, TOKEN_EQUALS))
        return parser_unexpected(parser, "NAME=VALUE");
    poly_t value = {0};
    parser->constant = true;
    if (!expression_read(parser, &value) ||
        (!value_is_number(&value) && !value_name(parser, &value)) ||
        (parser->token.kind != TOKEN_END && !parser_unexpected(parser, "the end of the value"))) {
        poly_clear(&value);
        return false;
    }
    parser->constant = false;
    symbol_t *symbol = symbols_intern(&parser->symbols, &name);
    poly_move(&symbol->value, &value);
    usage_hand_over(parser, symbol);
    symbol->kind = SYMBOL_OPTION;
    symbol->defined = true;
    return true;
}

static bool read_options(parser_t *parser, const read_options_t *options)
{
    for (slong k = 0; k < options->definition_count; k++)
        if (!read_definition(parser, options->definitions[k]))
            return false;
    family_declare(parser, options->parameters);
    if (!options->variables)
        return true;
    start_option(parser, SETTING("vars"), options->variables);
    return symbols_declare(parser) &&
           (parser->token.kind == TOKEN_END || parser_unexpected(parser, "a name or ','"));
}

static bool read_body(parser_t *parser)
{
    const char *start = parser->token.start;
    if (parser->passage.length > LIMIT_TEXT)
        return parser_fail(parser, parser->passage.text, TEXT_TOO_LONG);
    if (parser->token.kind == TOKEN_END)
        return parser_fail(parser, parser->passage.text,
                           "the input is empty; give a file, standard input, or " SETTING(
                               "equations") " 'x^2 = 2'");
    if (!(parser->format == FORMAT_PHC      ? read_phc(parser)
          : parser->format == FORMAT_MSOLVE ? read_msolve(parser)
                                            : read_psolve(parser)))
        return false;
    if (parser->equations.length == 0)
        return parser_fail(parser, start, "there are no equations; add one, such as x^2 = 2");
    usage_resolve(parser);
    return ambiguity_of_system(parser) && family_check(parser);
}

static void note_unused_definitions(const parser_t *parser)
{
    for (slong k = 0; k < parser->symbols.length; k++) {
        const symbol_t *symbol = parser->symbols.entries + k;
        if (symbol->kind == SYMBOL_OPTION && !symbol->used)
            text_printf(parser->message,
                        "%s" SETTING("define") " %s has no effect: the system has no such name",
                        parser->message->length ? "; " : "", symbol->name);
        if (symbol->kind == SYMBOL_LET && symbol->occurrences == 0 &&
            parser->message->length < 1000)
            text_printf(parser->message, "%slet %s has no effect: nothing uses that name",
                        parser->message->length ? "; " : "", symbol->name);
    }
}

/* Text that is plain as it stands is not translated, so CubeRoot[2] stays an unknown in it. */
static void note_indexed_call(const parser_t *parser)
{
    for (slong k = 0; k < parser->symbols.length; k++) {
        const symbol_t *symbol = parser->symbols.entries + k;
        if (symbol->kind == SYMBOL_UNKNOWN && !symbol->declared && code_is_call(symbol->name)) {
            text_printf(parser->message,
                        "%s%s is a name with an index here, not a call; write a value as cbrt(2), "
                        "1/2 or 2^3, or declare the unknowns with vars",
                        parser->message->length ? "; " : "", symbol->name);
            return;
        }
    }
}

static bool read_plain(model_t *model, format_t *format, text_t *message, const passage_t *passage,
                       const read_options_t *options)
{
    parser_t parser = {.format = FORMAT_PSOLVE,
                       .symbols.symbolic = options->symbolic,
                       .polynomial = options->polynomial,
                       .message = message};
    parser.current_usage = &parser.usage;
    bool ok = read_options(&parser, options);
    if (ok) {
        parser_start(&parser, passage);
        parser.format = options->format == FORMAT_AUTO ? detect_format(&parser) : options->format;
        ok = read_body(&parser) && export_model(model, &parser, options->positive);
    }
    if (ok) {
        note_unused_definitions(&parser);
        note_indexed_call(&parser);
    }
    symbols_clear(&parser.symbols);
    layout_clear(&parser.layout);
    flint_free(parser.usage.uses);
    graph_clear(&parser.graph);
    poly_clear(&parser.exponents);
    poly_clear(&parser.cancelled);
    fingerprints_clear(&parser.fingerprints);
    system_clear(&parser.equations);
    system_clear(&parser.guards);
    conditions_clear(&parser.conditions);
    context_clear(&parser.limits);
    *format = parser.format;
    return ok;
}

bool read_input(model_t *model, text_t *message, const passage_t *passage,
                const read_options_t *options)
{
    return paste_read(model, message, passage, options, read_plain);
}

/* Reads the system with whole numbers for the parameters, to see what is said about it. */
static bool read_sample(text_t *message, bool *pasted, const passage_t *passage,
                        const read_options_t *options)
{
    enum { SPACING = 60 }; /* so that the usual fractions of them are whole exponents too */
    const names_t *parameters = options->parameters;
    names_t definitions = {0};
    for (slong k = 0; k < options->definition_count; k++)
        names_push(&definitions, options->definitions[k]);
    for (slong k = 0; k < parameters->length; k++) {
        text_truncate(message, 0);
        text_printf(message, "%s=%ld", parameters->items[k], SPACING * (k + 1));
        names_push(&definitions, message->data);
    }
    read_options_t sample = *options;
    sample.parameters = NULL;
    sample.definitions = (const char **)definitions.items;
    sample.definition_count = definitions.length;
    model_t model;
    format_t format;
    *pasted = !read_plain(&model, &format, message, passage, &sample);
    text_truncate(message, 0);
    const bool ok = !*pasted || read_input(&model, message, passage, &sample);
    if (ok)
        model_clear(&model);
    names_clear(&definitions);
    return ok;
}

/* Text that is plain with numbers must not be translated when it fails as a family. */
family_status read_family(model_t *model, text_t *message, const passage_t *passage,
                          const read_options_t *options)
{
    bool pasted;
    format_t format;
    text_t said = {0};
    const bool sound = read_sample(message, &pasted, passage, options);
    const bool ok = pasted ? read_input(model, &said, passage, options)
                           : read_plain(model, &format, &said, passage, options);
    const bool broken = !sound && strcmp(text_string(&said), text_string(message)) == 0;
    text_clear(&said);
    return ok ? FAMILY_READ : broken ? FAMILY_BROKEN : FAMILY_NONE;
}
