/* Multiplies out a model's equations and guards, to quotients of polynomials in the unknowns.

   Nodes are expanded in their order, so no chain is too deep, and each is dropped after its last
   use. */
#include "view/expansion.h"

typedef struct {
    const graph_t *graph;
    fraction_t *values; /* by node */
    slong *uses;        /* by node, those that are still to come */
    substitution_t substitution;
} node_expander_t;

static void expander_init(node_expander_t *expander, const graph_t *graph, context_t *context)
{
    fraction_t *values = NEW(fraction_t, graph->length);
    *expander = (node_expander_t){
        .graph = graph,
        .values = values,
        .uses = NEW(slong, graph->length),
        .substitution = {.values = values, .first = graph->unknowns, .context = context}};
}

static void expander_clear(node_expander_t *expander)
{
    for (slong k = expander->graph->unknowns; k < expander->graph->length; k++)
        fraction_clear(expander->values + k);
    flint_free(expander->values);
    flint_free(expander->uses);
}

static double fraction_bytes(const fraction_t *a)
{
    return poly_bytes(&a->numerator) + poly_bytes(&a->denominator);
}

/* Every expression is announced before any is expanded. */
static void announce(node_expander_t *expander, const poly_t *expression)
{
    for (slong k = 0; k < expression->pool_length; k++)
        expander->uses[expression->pool[k].variable]++;
}

static bool expand(fraction_t *value, node_expander_t *expander, const poly_t *expression)
{
    if (!fraction_substitute(value, expression, &expander->substitution))
        return false;
    for (slong k = 0; k < expression->pool_length; k++) {
        const slong node = expression->pool[k].variable;
        if (--expander->uses[node] == 0) {
            expander->substitution.held.bytes -= fraction_bytes(expander->values + node);
            fraction_clear(expander->values + node);
        }
    }
    return true;
}

/* Expands what lies below the announced expressions. */
static bool expand_nodes(node_expander_t *expander)
{
    const graph_t *graph = expander->graph;
    for (slong k = graph->length - 1; k >= graph->unknowns; k--)
        if (expander->uses[k] > 0)
            announce(expander, &graph->nodes[k].operand);
    for (slong k = graph->unknowns; k < graph->length; k++) {
        fraction_t *value = expander->values + k;
        if (expander->uses[k] == 0)
            continue;
        if (!expand(value, expander, &graph->nodes[k].operand))
            return false;
        if (graph->nodes[k].kind == NODE_INVERSE)
            fraction_invert(value);
        if (graph->nodes[k].kind == NODE_FUNCTION)
            return context_fail(expander->substitution.context, "%s is not a polynomial",
                                function_name(graph->nodes[k].function.kind));
        expander->substitution.held.bytes += fraction_bytes(value);
    }
    return true;
}

bool expansion_of(poly_t *numerator, poly_t *denominator, const graph_t *graph,
                  const poly_t *expression, context_t *context)
{
    node_expander_t expander;
    fraction_t value = {0};
    expander_init(&expander, graph, context);
    announce(&expander, expression);
    const bool ok = expand_nodes(&expander) && expand(&value, &expander, expression);
    if (ok) {
        poly_move(numerator, &value.numerator);
        poly_move(denominator, &value.denominator);
    }
    fraction_clear(&value);
    expander_clear(&expander);
    return ok;
}

static bool add_equation(expansion_t *expansion, node_expander_t *expander, const poly_t *equation)
{
    substitution_t *substitution = &expander->substitution;
    fraction_t value = {0};
    const bool ok = expand(&value, expander, equation) &&
                    limits_hold(&substitution->held, &value.numerator, substitution->context) &&
                    limits_hold(&substitution->held, &value.denominator, substitution->context);
    system_push(&expansion->numerators, &value.numerator);
    system_push(&expansion->denominators, &value.denominator);
    return ok;
}

/* The numerator is enough, since the factors of the denominator are guards too. */
static bool add_guard(expansion_t *expansion, node_expander_t *expander, const poly_t *guard)
{
    system_t *guards = &expansion->guards;
    fraction_t value = {0};
    const bool ok = expand(&value, expander, guard);
    if (ok && poly_degree(&value.numerator) != 0 && !system_contains(guards, &value.numerator)) {
        expander->substitution.held.bytes += poly_bytes(&value.numerator);
        system_push(guards, &value.numerator);
    }
    fraction_clear(&value);
    return ok;
}

bool expansion_init(expansion_t *expansion, const model_t *model, context_t *context)
{
    const slong n = model->graph.unknowns;
    char **names = NEW(char *, n + 1);
    for (slong j = 0; j <= n; j++) {
        const char *name = j < n ? model->names[j] : "(1/denominator)";
        names[j] = COPY(char, name, strlen(name) + 1);
    }
    const system_t empty = {.variables = n, .names = names};
    *expansion =
        (expansion_t){.names = names, .numerators = empty, .denominators = empty, .guards = empty};

    node_expander_t expander;
    expander_init(&expander, &model->graph, context);
    for (slong i = 0; i < model->equations.length; i++)
        announce(&expander, model->equations.polys + i);
    for (slong i = 0; i < model->guards.length; i++)
        announce(&expander, model->guards.polys + i);
    bool ok = expand_nodes(&expander);
    for (slong i = 0; ok && i < model->equations.length; i++)
        ok = add_equation(expansion, &expander, model->equations.polys + i);
    for (slong i = 0; ok && i < model->guards.length; i++)
        ok = add_guard(expansion, &expander, model->guards.polys + i);
    expander_clear(&expander);
    if (!ok)
        expansion_clear(expansion);
    return ok;
}

void expansion_clear(expansion_t *expansion)
{
    for (slong j = 0; expansion->names && j <= expansion->numerators.variables; j++)
        flint_free(expansion->names[j]);
    flint_free(expansion->names);
    system_clear(&expansion->numerators);
    system_clear(&expansion->denominators);
    system_clear(&expansion->guards);
    *expansion = (expansion_t){0};
}

void expansion_numerators(system_t *system, const expansion_t *expansion)
{
    const system_t *numerators = &expansion->numerators;
    *system = (system_t){.variables = numerators->variables, .names = expansion->names};
    for (slong i = 0; i < numerators->length; i++)
        if (numerators->polys[i].length)
            system_push_copy(system, numerators->polys + i);
}

static bool product_of_guards_fits(const expansion_t *expansion, context_t *context)
{
    const system_t *guards = &expansion->guards;
    slong *ones = NEW(slong, guards->length);
    for (slong k = 0; k < guards->length; k++)
        ones[k] = 1;
    const poly_size_t size = poly_size_of_product(guards->polys, ones, guards->length);
    flint_free(ones);
    poly_size_t held = {0};
    for (slong i = 0; i < expansion->numerators.length; i++)
        if (!limits_hold(&held, expansion->numerators.polys + i, context))
            return false;
    return limits_allow(size, held, context);
}

bool expansion_system(system_t *system, const expansion_t *expansion, context_t *context)
{
    const system_t *guards = &expansion->guards;
    *system = (system_t){0};
    if (guards->length > 0 && !product_of_guards_fits(expansion, context))
        return false;
    expansion_numerators(system, expansion);
    if (guards->length == 0)
        return true;
    poly_t f = {0};
    poly_set_variable(&f, system->variables++);
    for (slong i = 0; i < guards->length; i++)
        poly_mul(&f, &f, guards->polys + i);
    number_set_si(poly_push(&f, NULL, 0), -1, 0);
    system_push(system, &f);
    return true;
}
