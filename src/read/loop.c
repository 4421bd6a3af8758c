/* Loops and calls, which evaluate a tree with local names bound. */
#include "read/elaborate.h"

static bool spend_turns(elaborator_t *self, slong count, const char *at)
{
    self->turns += count;
    return self->turns <= LIMIT_TURNS ||
           FAIL(self, at, "the loops take more than %d turns together, which is the limit",
                LIMIT_TURNS);
}

bool loop_range(elaborator_t *self, slong *first, slong *count, const tree_t *range)
{
    slong last;
    *count = 0;
    if (!evaluate_whole(self, first, range->children[0]) ||
        !evaluate_whole(self, &last, range->children[1]))
        return false;
    *count = FLINT_MAX(last - *first + 1, 0);
    return spend_turns(self, *count, range->at);
}

void loop_begin(elaborator_t *self, iteration_t *loop, const tree_t *tree)
{
    const tree_t *values = tree->children[1];
    *loop = (iteration_t){0};
    if (values->kind == TREE_RANGE) {
        loop_range(self, &loop->first, &loop->count, values);
    } else if (evaluate(self, &loop->list, values) && list_name(self, &loop->list)) {
        loop->count = loop->list.length;
        if (loop->list.kind != VALUE_LIST)
            FAIL(self, values->at, "a loop runs over a range, such as 1..3, or over a list");
        spend_turns(self, loop->count, values->at);
    }
    loop->binding = scope_push(self, scope_symbol(self, tree->children[0]));
    self->loops++;
}

bool loop_next(elaborator_t *self, iteration_t *loop)
{
    if (self->source->failed || loop->next == loop->count)
        return false;
    value_t *value = &loop->binding->value;
    if (loop->list.kind == VALUE_LIST) {
        value_move(value, loop->list.entries + loop->next);
    } else {
        value_clear(value);
        poly_set_si(&value->formula, loop->first + loop->next, 0);
    }
    loop->next++;
    return true;
}

/* What a function has assigned inside the loop outlives it. */
bool loop_end(elaborator_t *self, iteration_t *loop)
{
    self->loops--;
    loop->binding->symbol = NULL;
    if (self->scope == loop->binding)
        scope_pop_to(self, loop->binding->outer);
    value_clear(&loop->list);
    return !self->source->failed;
}

static bool run_body(elaborator_t *self, value_t *value, const tree_t *body)
{
    if (body->kind != TREE_BLOCK)
        return evaluate(self, value, body);
    if (body->length == 0)
        return FAIL(self, body->at, "this function returns nothing; end it with its value");
    for (slong k = 0; k + 1 < body->length; k++)
        if (!statement_run(self, body->children[k]))
            return false;
    return evaluate(self, value, body->children[body->length - 1]);
}

/* The body sees its parameters, and the names from `home` outwards. Uses up the arguments. */
static bool run_function(elaborator_t *self, value_t *value, const tree_t *function,
                         binding_t *home, value_t *arguments)
{
    binding_t *const scope = self->scope, *const call_base = self->call_base;
    self->scope = self->call_base = home;
    for (slong k = 0; k < arguments->length; k++) {
        binding_t *binding = scope_push(self, scope_symbol(self, function->children[k]));
        binding->is_parameter = true;
        value_move(&binding->value, arguments->entries + k);
    }
    self->calls++;
    const bool ok = run_body(self, value, function->children[arguments->length]);
    self->calls--;
    scope_pop_to(self, home);
    self->scope = scope;
    self->call_base = call_base;
    return ok;
}

bool call_function(elaborator_t *self, value_t *value, const tree_t *call)
{
    symbol_t *symbol = scope_symbol(self, call);
    binding_t *local = scope_find(self, symbol);
    if (local && local->value.kind == VALUE_NAME) {
        symbol = local->value.name;
        local = NULL;
    }
    const tree_t *function = local ? local->function : symbol->tree;
    bool *running = local ? &local->running : &symbol->running;
    if (!function)
        return FAIL(self, call->at, "'%.*s' is not a function here; define it before its first use",
                    NAMED(symbol));
    if (*running)
        return FAIL(self, call->at,
                    "'%.*s' calls itself; write a recurrence as a loop, as in for k = 1..9: let "
                    "a[k] = 2*a[k-1]",
                    NAMED(symbol));
    if (call->length != function->length - 1)
        return FAIL(self, call->at, "'%.*s' takes %ld argument%s, and has %ld here", NAMED(symbol),
                    COUNTED(function->length - 1), call->length);
    value_t arguments = {0};
    bool ok = elaborator_spend(self, 1 + call->length);
    for (slong k = 0; ok && k < call->length; k++)
        ok = scope_refer(self, value_push(&arguments), call->children[k]) &&
             list_name(self, arguments.entries + k);
    symbol->mentioned = *running = true;
    ok = ok && run_function(self, value, function, local, &arguments);
    *running = false;
    value_clear(&arguments);
    return ok;
}
