/* Tracks which unknowns, divisors and poles the equations depend on. Those of a let count only
   where it is used, and they count even if they cancel there. */
#include "read/elaborate.h"
#include "model/domain.h"

usage_t *usage_new(elaborator_t *self)
{
    usage_t *usage = NEW(usage_t, 1);
    usage->number = self->usage_count;
    RESERVE(self->usages, self->usage_capacity, self->usage_count + 1);
    return self->usages[self->usage_count++] = usage;
}

void usage_add(usage_t *usage, use_kind kind, slong number)
{
    RESERVE(usage->uses, usage->capacity, usage->length + 1);
    usage->uses[usage->length++] = (use_t){.kind = kind, .number = number};
}

void usage_include(elaborator_t *self, usage_t *definition)
{
    if (definition->mentioned_by == self->current_usage || definition == self->current_usage)
        return;
    definition->mentioned_by = self->current_usage;
    usage_add(self->current_usage, USE_DEFINITION, definition->number);
}

void usage_mention(elaborator_t *self, symbol_t *unknown)
{
    if (unknown->mentioned_by == self->current_usage)
        return;
    unknown->used = unknown->mentioned = true;
    unknown->mentioned_by = self->current_usage;
    usage_add(self->current_usage, USE_UNKNOWN, unknown->entry);
}

void baggage_clear(baggage_t *baggage)
{
    system_clear(&baggage->guards);
    poly_clear(&baggage->cancelled);
    poly_clear(&baggage->real);
    poly_clear(&baggage->parts);
}

bool *usage_reached(const graph_t *graph, const system_t *const *lists, const baggage_t *baggage)
{
    bool *reached = NEW(bool, graph->length);
    for (; *lists; lists++)
        for (slong i = 0; i < (*lists)->length; i++)
            graph_mark(reached, (*lists)->polys + i);
    for (slong i = 0; i < baggage->guards.length; i++)
        graph_mark(reached, baggage->guards.polys + i);
    graph_mark(reached, &baggage->cancelled);
    graph_mark_below(reached, graph);
    return reached;
}

/* So that the first use is on top. */
static void push_reversed(usage_t *stack, const usage_t *usage)
{
    for (slong k = usage->length - 1; k >= 0; k--)
        usage_add(stack, usage->uses[k].kind, usage->uses[k].number);
}

static void name_node(poly_t *list, slong node)
{
    poly_push(list, &(power_t){.variable = (int32_t)node, .exponent = 1}, 1);
}

/* Polynomials cannot express the poles of tanh, which are not real. */
static void guard_poles(baggage_t *baggage, elaborator_t *self, slong node)
{
    const node_t *function = self->graph.nodes + node;
    const function_kind kind = function->function.kind;
    const bool is_real = kind != FUNCTION_TANH && kind != FUNCTION_ATAN;
    if (!is_real &&
        (!function->varies || (self->source->options->polynomial && kind == FUNCTION_TANH)))
        return;
    poly_t guard = {0};
    if (graph_find_poles(&guard, &self->graph, node) && !system_contains(&baggage->guards, &guard))
        system_push(&baggage->guards, &guard);
    poly_clear(&guard);
}

static bool keeps_domain(const elaborator_t *self, slong k)
{
    const node_t *node = self->graph.nodes + k;
    return node->varies && !self->source->options->polynomial &&
           (function_has_real_domain(node->function.kind) ||
            graph_power_logarithm(&self->graph, k) >= 0);
}

/* The solver sees the poles and domains of the others by itself. */
static void guard_cancelled_functions(baggage_t *baggage, elaborator_t *self, const bool *used,
                                      const system_t *const *lists)
{
    if (!graph_has_kind(&self->graph, NODE_FUNCTION))
        return;
    bool *reached = usage_reached(&self->graph, lists, baggage);
    for (slong k = self->graph.unknowns, end = self->graph.length; k < end; k++) {
        if (!used[k] || self->graph.nodes[k].kind != NODE_FUNCTION)
            continue;
        const function_kind kind = self->graph.nodes[k].function.kind;
        if (kind >= FUNCTION_REAL_KINDS && kind != FUNCTION_ATAN2)
            name_node(&baggage->parts, k);
        if (!reached[k])
            guard_poles(baggage, self, k);
        if (!reached[k] && keeps_domain(self, k))
            name_node(&baggage->cancelled, k);
    }
    flint_free(reached);
}

void usage_resolve(baggage_t *baggage, elaborator_t *self, const usage_t *usage,
                   const system_t *const *lists, const bool *foreign)
{
    bool *used = NEW(bool, self->graph.length);
    usage_t stack = {0};
    self->round++;
    push_reversed(&stack, usage);
    while (stack.length > 0) {
        const use_t use = stack.uses[--stack.length];
        if (foreign && use.kind >= USE_INVERSE && foreign[use.number])
            continue;
        if (use.kind == USE_INVERSE && !used[use.number]) {
            used[use.number] = true;
            system_push_copy(&baggage->guards, &self->graph.nodes[use.number].operand);
        } else if (use.kind == USE_FUNCTION) {
            used[use.number] = true;
        } else if (use.kind == USE_REAL) {
            name_node(&baggage->real, use.number);
        } else if (use.kind == USE_UNKNOWN) {
            self->symbols.entries[use.number]->reached = self->round;
        } else if (use.kind == USE_DEFINITION && self->usages[use.number]->reached != self->round) {
            self->usages[use.number]->reached = self->round;
            push_reversed(&stack, self->usages[use.number]);
        }
    }
    guard_cancelled_functions(baggage, self, used, lists);
    flint_free(stack.uses);
    flint_free(used);
}
