/* Finds expressions and their mirror images among the guards and conditions, or their factors. */
#include "simplify/mirror.h"

#include "model/expression.h"
#include "simplify/rational.h"

/* Products within products are followed so deep. */
enum { MOST_DEPTH = 4 };

/* Whether a node is zero just where its operand is. */
static bool keeps_zeros(const node_t *node)
{
    return node->kind == NODE_SUM || node->function.kind == FUNCTION_ROOT ||
           node->function.kind == FUNCTION_ABS;
}

/* The sign of f/g if that is a rational number, and otherwise 0. */
static int ratio_sign(const poly_t *f, const poly_t *g)
{
    fmpq_t ratio;
    poly_t a = {0}, b = {0};
    fmpq_init(ratio);
    poly_set(&a, f);
    poly_set(&b, g);
    poly_normalise(&a);
    poly_normalise(&b);
    const int sign = expression_ratio(ratio, &a, &b) ? fmpq_sgn(ratio) : 0;
    fmpq_clear(ratio);
    poly_clear(&a);
    poly_clear(&b);
    return sign;
}

/* Whether f is not zero wherever g is defined and not zero. */
static bool is_factor(const graph_t *graph, const poly_t *f, const poly_t *g, int depth)
{
    bool found = ratio_sign(f, g) != 0;
    for (slong k = 0; !found && depth > 0 && g->length == 1 && k < g->terms->length; k++) {
        const slong index = poly_powers(g, 0)[k].variable;
        const node_t *node = graph->nodes + index;
        poly_t factor = {0};
        poly_set_variable(&factor, index);
        found = ratio_sign(f, &factor) != 0 || ((keeps_zeros(node) || node->kind == NODE_INVERSE) &&
                                                is_factor(graph, f, &node->operand, depth - 1));
        poly_clear(&factor);
    }
    return found;
}

static bool excludes_zero(const model_t *model, const poly_t *f, int depth)
{
    const conditions_t *conditions = &model->conditions;
    for (slong i = 0; i < model->guards.length; i++)
        if (is_factor(&model->graph, f, model->guards.polys + i, MOST_DEPTH))
            return true;
    for (slong i = 0; i < conditions->gaps.length; i++)
        if (conditions->relations[i] != RELATION_NOT_NEGATIVE &&
            is_factor(&model->graph, f, conditions->gaps.polys + i, MOST_DEPTH))
            return true;
    bool excluded = depth > 0 && f->length == 1 && !number_is_zero(&f->terms->coefficient);
    for (slong k = 0; excluded && k < f->terms->length; k++) {
        const slong index = poly_powers(f, 0)[k].variable;
        const node_t *node = model->graph.nodes + index;
        poly_t factor = {0};
        poly_set_variable(&factor, index);
        excluded = node->kind == NODE_INVERSE || node->function.kind == FUNCTION_EXP ||
                   excludes_zero(model, &factor, 0) ||
                   (keeps_zeros(node) && excludes_zero(model, &node->operand, depth - 1));
        poly_clear(&factor);
    }
    return excluded;
}

bool model_excludes_zero(const model_t *model, const poly_t *f)
{
    return excludes_zero(model, f, MOST_DEPTH);
}

static bool is_stated_positive(const model_t *model, const poly_t *f)
{
    for (slong i = 0; i < model->conditions.gaps.length; i++)
        if (model->conditions.relations[i] == RELATION_POSITIVE &&
            ratio_sign(f, model->conditions.gaps.polys + i) > 0)
            return true;
    return false;
}

static bool are_reciprocal(const graph_t *graph, const poly_t *f, const poly_t *g)
{
    if (f->length != 1)
        return false;
    poly_t gap = {0};
    poly_mul(&gap, f, g);
    number_set_si(poly_push(&gap, NULL, 0), -1, 0);
    poly_normalise(&gap);
    const bool reciprocal = rational_is_multiple(graph, &gap, &(system_t){0});
    poly_clear(&gap);
    return reciprocal;
}

static mirror_fact find_fact(const model_t *model, const poly_t *f, const poly_t *image)
{
    if (is_stated_positive(model, f) && are_reciprocal(&model->graph, f, image))
        return MIRROR_RECIPROCAL;
    if (is_stated_positive(model, f) && is_stated_positive(model, image))
        return MIRROR_POSITIVE;
    return model_excludes_zero(model, f) && model_excludes_zero(model, image) ? MIRROR_NOT_ZERO
                                                                              : MIRROR_UNKNOWN;
}

/* The nodes and their images go on a new graph, where equal ones are one node. */
mirror_fact *mirror_facts(const model_t *model, slong x, slong y)
{
    const graph_t *graph = &model->graph;
    mirror_fact *facts = NEW(mirror_fact, graph->length);
    slong *copies = NEW(slong, graph->length), *images = NEW(slong, graph->length);
    for (slong j = 0; j < graph->unknowns; j++)
        copies[j] = images[j] = j;
    images[x] = y;
    images[y] = x;
    model_t both;
    model_init(&both, model->names, graph->unknowns);
    graph_add_images(copies, &both.graph, graph);
    graph_add_images(images, &both.graph, graph);
    model_append_restrictions(&both, model, copies);
    for (slong k = graph->unknowns; k < graph->length; k++)
        if (graph->nodes[k].kind != NODE_SUM)
            facts[k] = find_fact(&both, &both.graph.nodes[copies[k]].operand,
                                 &both.graph.nodes[images[k]].operand);
    model_clear(&both);
    flint_free(copies);
    flint_free(images);
    return facts;
}
