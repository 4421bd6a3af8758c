/* Finds the bases of powers that may be zero, and makes the models of the two cases. */
#include "solve/powers.h"

#include "interval/ranges.h"
#include "model/expression.h"
#include "model/rewrite.h"
#include "model/domain.h"

static bool has_general_power(const graph_t *graph)
{
    for (slong k = graph->unknowns; k < graph->length; k++)
        if (graph->nodes[k].base != BASE_NONE)
            return true;
    return false;
}

/* Whether a guard or a strict condition says in so many words that f is not zero. */
static bool is_stated_nonzero(const model_t *model, const poly_t *f)
{
    const conditions_t *conditions = &model->conditions;
    bool stated = system_contains(&model->guards, f);
    fmpq_t ratio;
    fmpq_init(ratio);
    for (slong i = 0; i < conditions->gaps.length; i++)
        stated |= conditions->relations[i] != RELATION_NOT_NEGATIVE && f->length > 0 &&
                  expression_ratio(ratio, conditions->gaps.polys + i, f);
    fmpq_clear(ratio);
    return stated;
}

/* Outside the equations, the case u = 0 is told by two conditions of order, which need real roots.
 */
slong powers_find_base(const model_t *model, bool only_real)
{
    const graph_t *graph = &model->graph;
    if (!has_general_power(graph))
        return -1;
    bool *used = model_mark_used(model, only_real);
    /* The domain of a function that has cancelled will be a condition on its operand. */
    for (slong k = graph->unknowns; only_real && k < graph->length; k++)
        if (function_has_real_domain(graph->nodes[k].function.kind))
            graph_mark(used, &graph->nodes[k].operand);
    graph_mark_below(used, graph);
    interval_t *operands = ranges_of_operands(model);
    slong k = graph->unknowns;
    while (k < graph->length && !(used[k] && graph->nodes[k].base == BASE_NOT_NEGATIVE &&
                                  (!only_real || interval_contains(operands[k], 0)) &&
                                  !is_stated_nonzero(model, &graph->nodes[k].operand)))
        k++;
    flint_free(used);
    flint_free(operands);
    return k < graph->length ? k : -1;
}

bool powers_init_other_case(model_t *part, const model_t *model, slong logarithm)
{
    const poly_t *base = &model->graph.nodes[logarithm].operand;
    if (base->length == 0)
        return false;
    model_init_written(part, model);
    system_push_copy(&part->guards, base);
    return true;
}

bool powers_init_zero_case(model_t *part, bool *has_equation, const model_t *model, slong logarithm)
{
    const graph_t *graph = &model->graph;
    bool *in_equations = model_mark_used(model, false), *vanishing = NEW(bool, graph->length);
    *has_equation = in_equations[logarithm];
    for (slong k = graph->unknowns; k < graph->length; k++)
        vanishing[k] = k == logarithm || graph_power_logarithm(graph, k) == logarithm;
    model_t source;
    model_init_written(&source, model);
    if (*has_equation)
        system_push_copy(&source.equations, &graph->nodes[logarithm].operand);
    else
        model_require_zero(&source, &graph->nodes[logarithm].operand, ORIGIN_DOMAIN);
    const poly_t **equations = expression_list(&source.equations);
    rewriter_t rewriter;
    rewriter_init(&rewriter, &source, NULL);
    rewriter.vanishing = vanishing;
    rewriter.keeps_functions = true;
    rewriter_copy(part, &rewriter, equations, source.equations.length);
    part->only_real = model->only_real;
    const bool exists = !rewriter.at_pole;
    if (!exists)
        model_clear(part);
    rewriter_clear(&rewriter);
    flint_free(equations);
    model_clear(&source);
    flint_free(vanishing);
    flint_free(in_equations);
    return exists;
}

void powers_note_bases(text_t *notes, const model_t *model)
{
    const graph_t *graph = &model->graph;
    if (!has_general_power(graph))
        return;
    interval_t *operands = ranges_of_operands(model);
    bool may_be_negative = false;
    for (slong k = graph->unknowns; k < graph->length; k++)
        may_be_negative |= graph->nodes[k].base != BASE_NONE && operands[k].low < 0;
    if (may_be_negative)
        text_add(notes, "negative bases are left out of a power whose exponent is not a constant "
                        "fraction\n");
    flint_free(operands);
}
