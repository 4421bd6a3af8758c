/* Reads a system with its parameters as unknowns, and checks that it means what it would with their
   values as definitions. The reader folds numbers, so a value can change more than a coefficient.
 */
#include "read/parser.h"

void family_declare(parser_t *parser, const names_t *parameters)
{
    parser->parameters = parameters;
    for (slong k = 0; k < symbols_parameter_count(parser); k++) {
        symbol_t *symbol = symbols_parameter(parser, k);
        symbol->kind = SYMBOL_OPTION;
        symbol->defined = true;
    }
}

/* Whether the marked nodes depend on one from `first` to `end` - 1. Frees the marks. */
static bool depends_on(bool *marks, const graph_t *graph, slong first, slong end)
{
    graph_mark_below(marks, graph);
    while (first < end && !marks[first])
        first++;
    flint_free(marks);
    return first < end;
}

/* A parameter must be in no exponent, where a whole number needs no logarithm; and in no divisor or
   function that the model leaves out, whose pole would be an error. And the modulus of an unknown
   must not be all that asks for real roots only, since a coefficient of zero would take it away. */
bool family_check(parser_t *parser)
{
    if (!parser->parameters)
        return true;
    const graph_t *graph = &parser->graph;
    const slong unknowns = graph->unknowns - parser->parameters->length;
    bool *reached = export_reached(parser);
    bool *fragile = NEW(bool, graph->length), *moduli = NEW(bool, graph->length);
    graph_mark(fragile, &parser->exponents);
    for (slong k = graph->unknowns; k < graph->length; k++) {
        const node_t *node = graph->nodes + k;
        fragile[k] |= !reached[k] && node->kind != NODE_SUM;
        moduli[k] = node->kind == NODE_FUNCTION && node->function.kind == FUNCTION_ABS;
    }
    flint_free(reached);
    const bool misplaced = depends_on(fragile, graph, unknowns, graph->unknowns);
    const bool modulus = depends_on(moduli, graph, 0, unknowns);
    return (!misplaced && (!modulus || export_has_order(&parser->conditions))) ||
           parser_fail(parser, parser->passage.text, "its form depends on the parameters");
}
