/* What the equations depend on. A let's unknowns and divisors count only where it is used, and they
   count even if they cancel there. */
#include "read/parser.h"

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

void usage_resolve(parser_t *parser)
{
    bool *guarded = NEW(bool, parser->graph.length);
    usage_t stack = {0};
    push_reversed(&stack, &parser->usage);
    while (stack.length > 0) {
        const use_t use = stack.uses[--stack.length];
        if (use.kind == USE_INVERSE && !guarded[use.number]) {
            guarded[use.number] = true;
            system_push_copy(&parser->guards, &parser->graph.nodes[use.number].operand);
        } else if (use.kind == USE_SYMBOL && !parser->symbols.entries[use.number].reached) {
            parser->symbols.entries[use.number].reached = true;
            push_reversed(&stack, &parser->symbols.entries[use.number].usage);
        }
    }
    flint_free(stack.uses);
    flint_free(guarded);
}
