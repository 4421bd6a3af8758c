/* Makes the model from the parser's state, without the unknowns and nodes that only unused lets
   have. */
#include "read/parser.h"

/* The new numbers rise with the old, so the terms stay in order. */
static void renumber(poly_t *expression, const int32_t *numbers)
{
    for (slong k = 0; k < expression->pool_length; k++)
        expression->pool[k].variable = numbers[expression->pool[k].variable];
}

static void move_list(system_t *to, system_t *from, const int32_t *numbers)
{
    for (slong i = 0; i < from->length; i++) {
        renumber(from->polys + i, numbers);
        system_push(to, from->polys + i);
    }
}

bool *export_reached(const parser_t *parser)
{
    bool *reached = NEW(bool, parser->graph.length);
    for (slong i = 0; i < parser->equations.length; i++)
        graph_mark(reached, parser->equations.polys + i);
    for (slong i = 0; i < parser->guards.length; i++)
        graph_mark(reached, parser->guards.polys + i);
    for (slong i = 0; i < parser->conditions.gaps.length; i++)
        graph_mark(reached, parser->conditions.gaps.polys + i);
    graph_mark(reached, &parser->cancelled);
    graph_mark_below(reached, &parser->graph);
    return reached;
}

static void move_nodes(graph_t *to, int32_t *numbers, parser_t *parser)
{
    graph_t *from = &parser->graph;
    if (from->length == from->unknowns)
        return;
    bool *reached = export_reached(parser);
    for (slong k = from->unknowns; k < from->length; k++)
        if (reached[k]) {
            renumber(&from->nodes[k].operand, numbers);
            numbers[k] = (int32_t)graph_add_like(to, from->nodes + k, &from->nodes[k].operand);
        }
    flint_free(reached);
}

static void move_conditions(model_t *model, conditions_t *from, const int32_t *numbers)
{
    for (slong i = 0; i < from->gaps.length; i++) {
        renumber(from->gaps.polys + i, numbers);
        model_add_condition(model, from->gaps.polys + i, from->relations[i]);
    }
}

static void add_positivity(model_t *model, slong unknowns)
{
    poly_t unknown = {0};
    for (slong j = 0; j < unknowns; j++) {
        poly_set_variable(&unknown, j);
        model_add_condition(model, &unknown, RELATION_POSITIVE);
    }
}

bool export_has_order(const conditions_t *conditions)
{
    for (slong i = 0; i < conditions->gaps.length; i++)
        if (conditions->relations[i] != RELATION_NOT_ZERO)
            return true;
    return false;
}

static bool has_unknown_modulus(const model_t *model, slong unknowns)
{
    const graph_t *graph = &model->graph;
    if (!graph_has_kind(graph, NODE_FUNCTION))
        return false;
    bool *inside = model_mark_used(model, true), found = false;
    for (slong k = 0; k < graph->length; k++)
        inside[k] &= graph->nodes[k].function.kind == FUNCTION_ABS;
    graph_mark_below(inside, graph);
    for (slong j = 0; j < unknowns; j++)
        found |= inside[j];
    flint_free(inside);
    return found;
}

bool export_model(model_t *model, parser_t *parser, bool positive)
{
    symbol_t **unknowns = symbols_unknowns(&parser->symbols);
    char **names = NEW(char *, parser->graph.unknowns);
    int32_t *numbers = NEW(int32_t, parser->graph.length), count = 0;
    slong symbolic = 0;
    for (slong j = 0; unknowns[j]; j++) {
        if (unknowns[j]->reached || unknowns[j]->declared) {
            numbers[unknowns[j]->variable] = count;
            names[count++] = unknowns[j]->name;
            symbolic += parser->symbols.declared && !unknowns[j]->declared;
        }
    }
    const slong parameters = symbols_parameter_count(parser);
    for (slong k = 0; k < parameters; k++) {
        numbers[parser->graph.unknowns - parameters + k] = (int32_t)(count + k);
        names[count + k] = parser->parameters->items[k];
    }
    if (count > symbolic) {
        model_init(model, names, count + parameters);
        model->has_decimals = parser->has_decimals;
        move_nodes(&model->graph, numbers, parser);
        move_list(&model->equations, &parser->equations, numbers);
        move_list(&model->guards, &parser->guards, numbers);
        move_conditions(model, &parser->conditions, numbers);
        if (positive)
            add_positivity(model, count);
        model->only_real =
            export_has_order(&model->conditions) || has_unknown_modulus(model, count);
        model_output_unknowns(model);
        for (slong k = 0; k < symbolic; k++)
            poly_clear(model->outputs.polys + --model->outputs.length);
    }
    flint_free(numbers);
    flint_free(names);
    flint_free(unknowns);
    return count > symbolic ||
           parser_fail(parser, lexer_token(parser->passage.text, parser->token.end).start,
                       "the system has no unknowns; write an equation in one, such as x^2 = 2");
}
