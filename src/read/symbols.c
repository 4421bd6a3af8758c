/* The symbol table: what each name stands for, and the order of the unknowns. */
#include <strings.h>

#include "read/symbols.h"

void symbols_clear(symbols_t *symbols)
{
    for (slong k = 0; k < symbols->length; k++) {
        flint_free(symbols->entries[k]->name);
        value_clear(&symbols->entries[k]->value);
        flint_free(symbols->entries[k]);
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
        const char *there = *slot ? symbols->entries[*slot - 1]->name : NULL;
        if (!there || (strncmp(there, name, length) == 0 && there[length] == '\0'))
            return slot;
    }
}

symbol_t *symbols_find(const symbols_t *symbols, const char *name, slong length)
{
    const slong entry = symbols->slots ? *slot_of(symbols, name, length) : 0;
    return entry ? symbols->entries[entry - 1] : NULL;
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
    for (function_kind kind = 0; kind < FUNCTION_RESERVED_KINDS; kind++)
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
static symbol_t *new_symbol(const char *name, slong length, slong entry)
{
    symbol_t *symbol = NEW(symbol_t, 1);
    *symbol = (symbol_t){.name = COPY(char, name, length + 1), .entry = entry, .variable = -1};
    if (strcasecmp(name, "i") == 0)
        symbol->kind = SYMBOL_UNIT;
    else if (length > 0 && name[length - 1] != ']' && is_builtin(&symbol->function, name))
        symbol->kind = SYMBOL_BUILTIN;
    return symbol;
}

symbol_t *symbols_add(symbols_t *symbols, const char *name)
{
    if (2 * symbols->length >= symbols->mask) {
        symbols->mask = 4 * FLINT_MAX(symbols->mask, 7) + 3;
        flint_free(symbols->slots);
        symbols->slots = NEW(slong, symbols->mask + 1);
        for (slong k = 0; k < symbols->length; k++) {
            assert(symbols->entries);
            const char *own = symbols->entries[k]->name;
            *slot_of(symbols, own, (slong)strlen(own)) = k + 1;
        }
    }
    const slong length = (slong)strlen(name);
    slong *slot = slot_of(symbols, name, length);
    if (*slot == 0) {
        RESERVE(symbols->entries, symbols->capacity, symbols->length + 1);
        symbols->entries[symbols->length] = new_symbol(name, length, symbols->length);
        *slot = ++symbols->length;
    }
    return symbols->entries[*slot - 1];
}

symbol_t *symbols_intern(symbols_t *symbols, const token_t *name)
{
    symbol_t *known = symbols_find(symbols, name->start, name->end - name->start);
    if (known)
        return known;
    token_name(&symbols->spelling, name);
    return symbols_add(symbols, symbols->spelling.data);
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
        symbol_t *symbol = symbols->entries[k];
        if (symbol->kind == SYMBOL_UNKNOWN &&
            (symbol->declared || !symbols->declared || symbols->symbolic))
            unknowns[count++] = symbol;
    }
    qsort(unknowns, count, sizeof(symbol_t *), compare_unknowns);
    return unknowns;
}
