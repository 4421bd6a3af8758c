/* Tracks which unknowns, divisors and poles the equations depend on. Those of a let count only
   where it is used, and they count even if they cancel there. */
#include "read/parser.h"
#include "model/domain.h"

void usage_add(usage_t *usage, use_kind kind, slong number)
{
    RESERVE(usage->uses, usage->capacity, usage->length + 1);
    usage->uses[usage->length++] = (use_t){.kind = kind, .number = number};
}

void usage_mention(parser_t *parser, symbol_t *symbol)
{
    if (symbol->mentioned_by == parser->current_usage)
        return;
    symbol->mentioned_by = parser->current_usage;
    usage_add(parser->current_usage, USE_SYMBOL, symbol - parser->symbols.entries);
}

void usage_hand_over(parser_t *parser, symbol_t *option)
{
    for (slong k = 0; k < parser->usage.length; k++) {
        const use_t use = parser->usage.uses[k];
        usage_add(&option->usage, use.kind, use.number);
        if (use.kind == USE_SYMBOL)
            parser->symbols.entries[use.number].mentioned_by = NULL;
    }
    parser->usage.length = 0;
}

/* So that the first use is on top. */
static void push_reversed(usage_t *stack, const usage_t *usage)
{
    for (slong k = usage->length - 1; k >= 0; k--)
        usage_add(stack, usage->uses[k].kind, usage->uses[k].number);
}

/* Polynomials cannot express the poles of tanh, which are not real. */
static void guard_poles(parser_t *parser, slong node)
{
    const node_t *function = parser->graph.nodes + node;
    const function_kind kind = function->function.kind;
    const bool is_real = kind != FUNCTION_TANH && kind != FUNCTION_ATAN;
    if (!is_real && (!function->varies || (parser->polynomial && kind == FUNCTION_TANH)))
        return;
    poly_t guard = {0};
    if (graph_find_poles(&guard, &parser->graph, node) && !system_contains(&parser->guards, &guard))
        system_push(&parser->guards, &guard);
    poly_clear(&guard);
}

static void keep_domain(parser_t *parser, slong k)
{
    const node_t *node = parser->graph.nodes + k;
    if (node->varies && !parser->polynomial &&
        (function_has_real_domain(node->function.kind) ||
         graph_power_logarithm(&parser->graph, k) >= 0))
        poly_push(&parser->cancelled, &(power_t){.variable = (int32_t)k, .exponent = 1}, 1);
}

/* The solver sees the poles and domains of the others by itself. */
static void guard_cancelled_functions(parser_t *parser, const bool *used)
{
    if (!graph_has_kind(&parser->graph, NODE_FUNCTION))
        return;
    bool *reached = export_reached(parser);
    for (slong k = parser->graph.unknowns, end = parser->graph.length; k < end; k++)
        if (used[k] && !reached[k] && parser->graph.nodes[k].kind == NODE_FUNCTION) {
            guard_poles(parser, k);
            keep_domain(parser, k);
        }
    flint_free(reached);
}

void usage_resolve(parser_t *parser)
{
    bool *used = NEW(bool, parser->graph.length);
    usage_t stack = {0};
    push_reversed(&stack, &parser->usage);
    while (stack.length > 0) {
        const use_t use = stack.uses[--stack.length];
        if (use.kind == USE_INVERSE && !used[use.number]) {
            used[use.number] = true;
            system_push_copy(&parser->guards, &parser->graph.nodes[use.number].operand);
        } else if (use.kind == USE_FUNCTION) {
            used[use.number] = true;
        } else if (use.kind == USE_SYMBOL && !parser->symbols.entries[use.number].reached) {
            parser->symbols.entries[use.number].reached = true;
            push_reversed(&stack, &parser->symbols.entries[use.number].usage);
        }
    }
    guard_cancelled_functions(parser, used);
    flint_free(stack.uses);
    flint_free(used);
}
