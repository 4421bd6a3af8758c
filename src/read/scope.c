/* What a name or an indexed name refers to: a local value, an entry of a list, a definition or an
   unknown. An index on a name that is no list makes a longer name, as u[2] is. */
#include "read/elaborate.h"

enum { MOST_INDICES = 16 };

symbol_t *scope_symbol(elaborator_t *self, const tree_t *tree)
{
    return tree->symbol ? tree->symbol : symbols_add(&self->symbols, tree->text);
}

binding_t *scope_find(const elaborator_t *self, const symbol_t *symbol)
{
    binding_t *binding = self->scope;
    while (binding && binding->symbol != symbol)
        binding = binding->outer;
    return binding;
}

binding_t *scope_push(elaborator_t *self, symbol_t *symbol)
{
    binding_t *binding = NEW(binding_t, 1);
    *binding = (binding_t){.symbol = symbol, .outer = self->scope};
    return self->scope = binding;
}

void scope_pop_to(elaborator_t *self, const binding_t *outer)
{
    while (self->scope != outer) {
        binding_t *binding = self->scope;
        self->scope = binding->outer;
        value_clear(&binding->value);
        flint_free(binding);
    }
}

symbol_t *scope_member(elaborator_t *self, const symbol_t *stem, const slong *indices, slong count)
{
    text_t *name = &self->symbols.spelling;
    text_truncate(name, 0);
    text_add(name, stem->name);
    for (slong k = 0; k < count; k++) {
        text_add_char(name, k == 0 ? '[' : ',');
        text_add_si(name, indices[k]);
    }
    text_add_char(name, ']');
    self->steps += name->length / FLINT_BITS;
    return symbols_add(&self->symbols, name->data);
}

const value_t *referent_list(const referent_t *referent)
{
    const value_t *value = referent->symbol ? &referent->symbol->value : referent->value;
    return value && value->kind == VALUE_LIST ? value : NULL;
}

static void refer_to(referent_t *referent, const value_t *value)
{
    referent->symbol = value->kind == VALUE_NAME ? value->name : NULL;
    referent->value = value;
}

static void mention_definition(elaborator_t *self, symbol_t *symbol)
{
    symbol->used = symbol->mentioned = true;
    self->has_decimals |= symbol->has_decimals;
    if (symbol->usage)
        usage_include(self, symbol->usage);
}

static bool is_stem(const referent_t *referent)
{
    return referent->symbol &&
           (referent->symbol->kind == SYMBOL_FAMILY || !referent_list(referent));
}

/* Moves from a list or a name to its entry. */
static bool follow_indices(elaborator_t *self, referent_t *referent, const slong *indices,
                           slong count, const tree_t *tree)
{
    for (slong k = 0; k < count; k++) {
        if (is_stem(referent)) {
            if (tree->from_zero && indices[k] < 0)
                return FAIL(self, tree->at,
                            "the length of '%.*s' is not known; count from its start",
                            NAMED(referent->symbol));
            referent->symbol = scope_member(self, referent->symbol, indices + k, count - k);
            return true;
        }
        const value_t *list = referent_list(referent);
        if (!list)
            return FAIL(self, tree->at, "this has an index, but is no list; remove the index");
        if (referent->symbol)
            mention_definition(self, referent->symbol);
        const slong place =
            !tree->from_zero ? indices[k] - 1 : indices[k] + (indices[k] < 0 ? list->length : 0);
        if (place < 0 || place >= list->length)
            return FAIL(self, tree->at, "there is no entry %ld; this list has %ld, counted from %d",
                        indices[k], list->length, !tree->from_zero);
        refer_to(referent, list->entries + place);
    }
    return true;
}

/* A[1,2] is one name to the lexer. It is an entry if A is a list, or stands for another name. */
static bool locate_spelled_index(elaborator_t *self, referent_t *referent, const tree_t *tree)
{
    const char *name = referent->symbol->name, *at = strchr(name, '[');
    symbol_t *stem = at ? symbols_find(&self->symbols, name, at - name) : NULL;
    if (!stem)
        return true;
    const binding_t *binding = scope_find(self, stem);
    referent_t list = {.symbol = stem};
    if (binding)
        refer_to(&list, &binding->value);
    if (binding ? !list.symbol && !referent_list(&list) : is_stem(&list))
        return true;
    referent->symbol = list.symbol;
    referent->value = list.value;
    while (*at == '[') {
        slong indices[MOST_INDICES], count = 0;
        for (char *end; *at != ']' && count < MOST_INDICES; at = end)
            indices[count++] = strtol(at + 1, &end, 10);
        if (*at++ != ']')
            return FAIL(self, tree->at, "more than %d indices, which is the limit", MOST_INDICES);
        if (!follow_indices(self, referent, indices, count, tree))
            return false;
    }
    return true;
}

static bool copy_referent(elaborator_t *self, value_t *value, const referent_t *referent)
{
    if (!referent->symbol)
        return list_copy(self, value, referent->value);
    *value = (value_t){.kind = VALUE_NAME, .name = referent->symbol};
    return true;
}

/* The entries for all choices of the indices from k on, of which some are lists. */
static bool select_entries(elaborator_t *self, value_t *value, const referent_t *list,
                           value_t *choices, slong *indices, slong k, const tree_t *tree)
{
    if (k == tree->length - 1) {
        referent_t entry = {.symbol = list->symbol, .value = list->value};
        return elaborator_spend(self, FLINT_BITS / 4) &&
               follow_indices(self, &entry, indices, k, tree) && copy_referent(self, value, &entry);
    }
    const bool several = choices[k].kind == VALUE_LIST;
    value->kind = several ? VALUE_LIST : value->kind;
    for (slong j = 0; j < (several ? choices[k].length : 1); j++)
        if (!whole_of(self, indices + k, several ? choices[k].entries + j : choices + k,
                      tree->children[k + 1]->at) ||
            !select_entries(self, several ? value_push(value) : value, list, choices, indices,
                            k + 1, tree))
            return false;
    return true;
}

static bool locate_index(elaborator_t *self, referent_t *referent, const tree_t *tree)
{
    const slong count = tree->length - 1;
    if (!scope_locate(self, referent, tree->children[0]))
        return false;
    if (count > MOST_INDICES)
        return FAIL(self, tree->at, "more than %d indices, which is the limit", MOST_INDICES);
    value_t *choices = NEW(value_t, count);
    slong indices[MOST_INDICES];
    bool ok = true, several = false;
    for (slong k = 0; ok && k < count; k++) {
        ok = evaluate(self, choices + k, tree->children[k + 1]);
        several |= choices[k].kind == VALUE_LIST;
        ok = ok && (several || whole_of(self, indices + k, choices + k, tree->children[k + 1]->at));
    }
    if (ok && several) {
        value_t entries = {0};
        ok = select_entries(self, &entries, referent, choices, indices, 0, tree);
        value_move(&referent->own, &entries);
        refer_to(referent, &referent->own);
    } else if (ok) {
        ok = follow_indices(self, referent, indices, count, tree);
    }
    for (slong k = 0; k < count; k++)
        value_clear(choices + k);
    flint_free(choices);
    return ok;
}

bool scope_locate(elaborator_t *self, referent_t *referent, const tree_t *tree)
{
    if (tree->kind == TREE_INDEX)
        return locate_index(self, referent, tree);
    if (tree->kind != TREE_NAME) {
        referent->value = &referent->own;
        return evaluate(self, &referent->own, tree) &&
               (referent->own.kind != VALUE_FORMULA || list_name(self, &referent->own));
    }
    referent->symbol = scope_symbol(self, tree);
    const binding_t *binding = scope_find(self, referent->symbol);
    if (binding && binding->function)
        return FAIL(self, tree->at, "'%.*s' is a function; give it arguments in parentheses",
                    NAMED(referent->symbol));
    if (binding)
        refer_to(referent, &binding->value);
    return binding || locate_spelled_index(self, referent, tree);
}

static bool load_unknown(elaborator_t *self, poly_t *value, symbol_t *symbol, const char *at)
{
    symbol_make_ordinary(symbol);
    if (symbol->variable < 0 && self->discovering) {
        if (self->discovered == LIMIT_UNKNOWNS)
            return FAIL(self, at, "more than %d unknowns, which is the limit", LIMIT_UNKNOWNS);
        symbol->variable = self->discovered++;
    }
    if (symbol->variable < 0)
        return FAIL(self, at,
                    "'%.*s' is missing from %s; add it there, give it a value with " SETTING(
                        "define") " or " SETTING("table") ", keep it as a symbol "
                                                          "with " SETTING("exact") ", or correct "
                                                                                   "the name",
                    NAMED(symbol), self->vars_name);
    usage_mention(self, symbol);
    poly_set_variable(value, symbol->variable);
    return true;
}

static bool load_value(elaborator_t *self, value_t *value, const value_t *from, const char *at)
{
    if (from->kind == VALUE_NAME)
        return scope_load(self, value, &(referent_t){.symbol = from->name}, at);
    if (from->kind != VALUE_LIST) {
        value->kind = from->kind;
        value->relation = from->relation;
        poly_set(&value->formula, &from->formula);
        return true;
    }
    value->kind = VALUE_LIST;
    bool ok = elaborator_spend(self, from->length);
    for (slong k = 0; ok && k < from->length; k++)
        ok = load_value(self, value_push(value), from->entries + k, at);
    return ok;
}

/* A print may use the name of an earlier one that means nothing else. */
static const pending_print_t *earlier_print(const elaborator_t *self, const symbol_t *symbol)
{
    for (slong k = 0; self->printing && symbol->variable < 0 && k < self->print_count; k++)
        if (self->prints[k].symbol == symbol)
            return self->prints + k;
    return NULL;
}

bool scope_load(elaborator_t *self, value_t *value, const referent_t *referent, const char *at)
{
    symbol_t *symbol = referent->symbol;
    if (!symbol)
        return referent->value && load_value(self, value, referent->value, at);
    if (symbol->kind == SYMBOL_FUNCTION)
        return FAIL(self, at, "'%.*s' is a function; give it arguments in parentheses",
                    NAMED(symbol));
    if (symbol->defined) {
        mention_definition(self, symbol);
        return load_value(self, value, &symbol->value, at);
    }
    if (symbol->kind == SYMBOL_LET)
        return FAIL(self, at, "'%.*s' is used before its let is complete; define it first",
                    NAMED(symbol));
    if (symbol->kind == SYMBOL_FAMILY)
        return FAIL(self, at, "'%.*s' is used before its vars; move that up", NAMED(symbol));
    const pending_print_t *print = earlier_print(self, symbol);
    if (print)
        usage_include(self, print->usage);
    return print ? load_value(self, value, &print->value, at)
                 : load_unknown(self, &value->formula, symbol, at);
}

bool scope_refer(elaborator_t *self, value_t *value, const tree_t *tree)
{
    referent_t referent = {0};
    bool ok = scope_locate(self, &referent, tree);
    if (ok && !referent.symbol && referent.value == &referent.own)
        value_move(value, &referent.own);
    else if (ok)
        ok = copy_referent(self, value, &referent);
    value_clear(&referent.own);
    return ok;
}

slong scope_plain_unknown(elaborator_t *self, const tree_t *tree)
{
    symbol_t *symbol = tree->symbol;
    if (tree->kind != TREE_NAME || !symbol || self->scope || self->roster || self->discovering ||
        symbol->kind != SYMBOL_UNKNOWN || symbol->variable < 0)
        return -1;
    usage_mention(self, symbol);
    return symbol->variable;
}
