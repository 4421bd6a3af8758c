/* The parser's symbol table: what each name stands for, and the order of the unknowns. */
#include <strings.h>

#include "read/parser.h"

void symbols_clear(symbols_t *symbols)
{
    for (slong k = 0; k < symbols->length; k++) {
        flint_free(symbols->entries[k].name);
        poly_clear(&symbols->entries[k].value);
        flint_free(symbols->entries[k].usage.uses);
    }
    flint_free(symbols->entries);
    flint_free(symbols->slots);
    text_clear(&symbols->spelling);
}

static slong *slot_of(const symbols_t *symbols, const char *name, slong length)
{
    uint64_t hash = 0;
    for (slong k = 0; k < length; k++)
        hash = (hash + (unsigned char)name[k]) * UINT64_C(0x9e3779b97f4a7c15);
    for (hash >>= 32;; hash++) {
        slong *slot = symbols->slots + (hash & symbols->mask);
        const char *there = *slot ? symbols->entries[*slot - 1].name : NULL;
        if (!there || (strncmp(there, name, length) == 0 && there[length] == '\0'))
            return slot;
    }
}

symbol_t *symbols_find(const symbols_t *symbols, const char *name, slong length)
{
    const slong entry = symbols->slots ? *slot_of(symbols, name, length) : 0;
    return entry ? symbols->entries + entry - 1 : NULL;
}

/* Other programs write Sin, ArcTan and PI. */
static bool is_builtin(function_t *function, const char *name)
{
    static const struct {
        const char *name;
        function_kind kind;
    } ALIASES[] = {{"\xcf\x80", FUNCTION_PI},
                   {"ln", FUNCTION_LOG},
                   {"arcsin", FUNCTION_ASIN},
                   {"arccos", FUNCTION_ACOS},
                   {"arctan", FUNCTION_ATAN}};
    function_kind found = FUNCTION_KINDS;
    if (strlen(name) < 2 || strcmp(name, "pI") == 0)
        return false;
    for (function_kind kind = 0; kind < FUNCTION_REAL_KINDS; kind++)
        if (strcasecmp(name, function_name(kind)) == 0)
            found = kind;
    for (size_t k = 0; k < sizeof ALIASES / sizeof *ALIASES; k++)
        if (strcasecmp(name, ALIASES[k].name) == 0)
            found = ALIASES[k].kind;
    *function = (function_t){.kind = found, .index = found == FUNCTION_ROOT ? 2 : 0};
    return found != FUNCTION_KINDS;
}

bool symbols_is_function(const char *name, slong length)
{
    text_t spelling = {0};
    function_t function;
    text_append(&spelling, name, length);
    const bool found =
        is_builtin(&function, text_string(&spelling)) && function.kind != FUNCTION_PI;
    text_clear(&spelling);
    return found;
}

/* What a name means unless it is declared. */
static symbol_t new_symbol(const text_t *spelling)
{
    symbol_t symbol = {.name = COPY(char, spelling->data, spelling->length + 1)};
    if (strcasecmp(symbol.name, "i") == 0)
        symbol.kind = SYMBOL_UNIT;
    else if (is_builtin(&symbol.function, symbol.name))
        symbol.kind = SYMBOL_BUILTIN;
    return symbol;
}

symbol_t *symbols_intern(symbols_t *symbols, const token_t *name)
{
    symbol_t *known = symbols_find(symbols, name->start, name->end - name->start);
    if (known)
        return known;
    if (2 * symbols->length >= symbols->mask) {
        symbols->mask = 4 * FLINT_MAX(symbols->mask, 7) + 3;
        flint_free(symbols->slots);
        symbols->slots = NEW(slong, symbols->mask + 1);
        for (slong k = 0; k < symbols->length; k++) {
            assert(symbols->entries);
            const char *own = symbols->entries[k].name;
            *slot_of(symbols, own, (slong)strlen(own)) = k + 1;
        }
    }
    text_t *spelling = &symbols->spelling;
    token_name(spelling, name);
    slong *slot = slot_of(symbols, spelling->data, spelling->length);
    if (*slot == 0) {
        RESERVE(symbols->entries, symbols->capacity, symbols->length + 1);
        symbols->entries[symbols->length] = new_symbol(spelling);
        *slot = ++symbols->length;
    }
    return symbols->entries + *slot - 1;
}

bool symbols_declare(parser_t *parser)
{
    do {
        const token_t *token = &parser->token;
        if (token->kind != TOKEN_NAME)
            return parser_unexpected(parser, "the name of an unknown");
        symbol_t *symbol = symbols_intern(&parser->symbols, token);
        if (symbol->declared)
            return parser_fail(parser, token->start, "'%.*s' is declared twice; remove one",
                               QUOTED(token));
        if (parser->symbols.declared == LIMIT_UNKNOWNS)
            return parser_fail(parser, token->start, "more than %d unknowns, which is the limit",
                               LIMIT_UNKNOWNS);
        if (symbol->kind == SYMBOL_UNIT || symbol->kind == SYMBOL_BUILTIN)
            symbol->kind = SYMBOL_UNKNOWN;
        symbol->declared = ++parser->symbols.declared;
        parser_advance(parser);
    } while (parser_accept(parser, TOKEN_COMMA) ||
             (parser->token.kind == TOKEN_NAME && !parser->token.new_line));
    return true;
}

/* Runs of digits compare as numbers, so x2 comes before x10. */
static int natural_order(const char *a, const char *b)
{
    const int tie = strcmp(a, b);
    while (*a && *b) {
        size_t left = strspn(a, "0123456789"), right = strspn(b, "0123456789");
        if (left && right) {
            for (; left > 1 && *a == '0'; left--)
                a++;
            for (; right > 1 && *b == '0'; right--)
                b++;
        } else {
            left = right = 1;
        }
        const int order = left != right ? (left > right) - (left < right) : memcmp(a, b, left);
        if (order)
            return order;
        a += left;
        b += right;
    }
    return *a || *b ? (*a != 0) - (*b != 0) : tie;
}

static int compare_unknowns(const void *left, const void *right)
{
    const symbol_t *a = *(symbol_t *const *)left, *b = *(symbol_t *const *)right;
    if (!a->declared != !b->declared)
        return a->declared ? -1 : 1;
    return a->declared ? (int)(a->declared - b->declared) : natural_order(a->name, b->name);
}

symbol_t **symbols_unknowns(const symbols_t *symbols)
{
    symbol_t **unknowns = NEW(symbol_t *, symbols->length + 1);
    slong count = 0;
    for (slong k = 0; k < symbols->length; k++) {
        symbol_t *symbol = symbols->entries + k;
        if (symbol->kind == SYMBOL_UNKNOWN &&
            (symbol->declared || !symbols->declared || symbols->symbolic))
            unknowns[count++] = symbol;
    }
    qsort(unknowns, count, sizeof(symbol_t *), compare_unknowns);
    return unknowns;
}

static void shift_nodes(poly_t *expression, slong places)
{
    for (slong k = 0; k < expression->pool_length; k++)
        expression->pool[k].variable += (int32_t)places;
}

/* The unknowns come first, so the nodes that the values of options have made move up. */
static void insert_unknowns(parser_t *parser, slong count)
{
    graph_t constants = parser->graph;
    graph_init(&parser->graph, count);
    for (slong k = 0; k < constants.length; k++) {
        shift_nodes(&constants.nodes[k].operand, count);
        graph_add_like(&parser->graph, constants.nodes + k, &constants.nodes[k].operand);
    }
    for (slong k = 0; constants.length > 0 && k < parser->symbols.length; k++) {
        symbol_t *symbol = parser->symbols.entries + k;
        shift_nodes(&symbol->value, count);
        for (slong j = 0; j < symbol->usage.length; j++)
            if (symbol->usage.uses[j].kind != USE_SYMBOL)
                symbol->usage.uses[j].number += count;
    }
    graph_clear(&constants);
    parser->fingerprints.length = 0;
}

slong symbols_parameter_count(const parser_t *parser)
{
    return parser->parameters ? parser->parameters->length : 0;
}

symbol_t *symbols_parameter(parser_t *parser, slong index)
{
    const char *name = parser->parameters->items[index];
    const token_t token = lexer_token(name, strchr(name, '\0'));
    return symbols_intern(&parser->symbols, &token);
}

bool symbols_number(parser_t *parser)
{
    symbol_t **unknowns = symbols_unknowns(&parser->symbols);
    slong count = 0;
    for (; unknowns[count]; count++) {
        symbol_t *unknown = unknowns[count];
        unknown->variable = count;
        if (count == LIMIT_UNKNOWNS)
            parser_fail(parser, unknown->first ? unknown->first : parser->token.start,
                        "more than %d unknowns, which is the limit", LIMIT_UNKNOWNS);
    }
    flint_free(unknowns);
    const slong parameters = symbols_parameter_count(parser);
    insert_unknowns(parser, count + parameters);
    for (slong k = 0; k < parameters; k++)
        poly_set_variable(&symbols_parameter(parser, k)->value, count + k);
    return !parser->failed;
}
