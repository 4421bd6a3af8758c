/* The equation is kept as "expression = target", and one step at a time moves from the left side to
   the right, along the one path of the graph that leads to the unknown. */
#include "simplify/isolate.h"

#include "model/rewrite.h"
#include "simplify/linear.h"

typedef struct {
    model_t *model;
    acb_srcptr near;
    const char *occurrences; /* by node: of the unknown, up to 2 */
    poly_t target;
} inversion_t;

/* A power that several terms share counts once, since it can be taken out of them. */
static int count_in(const poly_t *f, const char *occurrences)
{
    int count = 0;
    power_t last = {0};
    for (slong t = 0; t < f->length; t++)
        for (slong k = 0; k < f->terms[t].length; k++) {
            const power_t power = poly_powers(f, t)[k];
            if (!occurrences[power.variable] ||
                (power.variable == last.variable && power.exponent == last.exponent))
                continue;
            count = FLINT_MIN(count + occurrences[power.variable], 2);
            last = power;
        }
    return count;
}

static char *count_occurrences(const graph_t *graph, slong unknown)
{
    char *occurrences = NEW(char, graph->length);
    occurrences[unknown] = 1;
    for (slong k = graph->unknowns; k < graph->length; k++)
        occurrences[k] = (char)count_in(&graph->nodes[k].operand, occurrences);
    return occurrences;
}

static bool is_stated(const model_t *model, slong node, bool positive)
{
    const conditions_t *conditions = &model->conditions;
    poly_t f = {0};
    poly_set_variable(&f, node);
    const poly_t *own =
        model->graph.nodes[node].kind == NODE_SUM ? &model->graph.nodes[node].operand : &f;
    bool stated =
        !positive && (system_contains(&model->guards, &f) || system_contains(&model->guards, own));
    for (slong i = 0; i < conditions->gaps.length; i++)
        stated |= (conditions->relations[i] == RELATION_POSITIVE ||
                   (!positive && conditions->relations[i] == RELATION_NOT_ZERO)) &&
                  (poly_equal(conditions->gaps.polys + i, &f) ||
                   poly_equal(conditions->gaps.polys + i, own));
    poly_clear(&f);
    return stated;
}

/* Whether the form of f shows that it is zero at no solution. */
static bool is_never_zero(const model_t *model, const poly_t *f)
{
    bool never = f->length == 1 && !number_is_zero(&f->terms->coefficient);
    for (slong k = 0; never && k < f->terms->length; k++) {
        const slong index = poly_powers(f, 0)[k].variable;
        const node_t *node = model->graph.nodes + index;
        const function_kind kind =
            node->kind == NODE_FUNCTION ? node->function.kind : FUNCTION_KINDS;
        never = node->kind == NODE_INVERSE || kind == FUNCTION_EXP || kind == FUNCTION_PI ||
                kind == FUNCTION_COSH || is_stated(model, index, false) ||
                (kind == FUNCTION_ROOT && is_never_zero(model, &node->operand));
    }
    return never;
}

static void wrap(inversion_t *inversion, function_kind kind, int32_t index)
{
    poly_t *target = &inversion->target;
    poly_set_variable(
        target, graph_add_function(&inversion->model->graph, (function_t){kind, index}, target));
}

static void require(inversion_t *inversion, relation_t relation)
{
    poly_t gap = {0};
    poly_set(&gap, &inversion->target);
    if (!inversion->near)
        conditions_push_from(&inversion->model->conditions, &gap, relation, ORIGIN_DOMAIN);
    poly_clear(&gap);
}

/* Replaces f by its inverse, and guards against its zeros. */
static void invert(poly_t *f, inversion_t *inversion)
{
    model_t *model = inversion->model;
    if (f->length == 1 && f->terms->degree == 0) {
        number_inv(&f->terms->coefficient, &f->terms->coefficient);
        return;
    }
    if (!inversion->near && !system_contains(&model->guards, f))
        system_push_copy(&model->guards, f);
    poly_set_variable(f, graph_add(&model->graph, NODE_INVERSE, f));
}

static void multiply_target(inversion_t *inversion, const poly_t *factor)
{
    poly_t *target = &inversion->target;
    if (target->length > 1)
        poly_set_variable(target, graph_add(&inversion->model->graph, NODE_SUM, target));
    poly_mul(target, target, factor);
}

/* Gives the target the sign that a node has at the point. */
static void take_sign(inversion_t *inversion, slong node)
{
    poly_t minus = {0};
    poly_set_si(&minus, -1, 0);
    if (inversion->near && arb_is_negative(acb_realref(inversion->near + node)))
        multiply_target(inversion, &minus);
    poly_clear(&minus);
}

/* From node^exponent = target. */
static bool undo_power(inversion_t *inversion, power_t power)
{
    if (power.exponent == 1)
        return true;
    if (!inversion->near && !is_stated(inversion->model, power.variable, true))
        return false;
    if (power.exponent % 2)
        take_sign(inversion, power.variable);
    require(inversion, RELATION_POSITIVE);
    if (inversion->target.length > 0)
        wrap(inversion, FUNCTION_ROOT, power.exponent);
    take_sign(inversion, power.variable);
    return true;
}

/* From f = target to node = target, for the node on the path, which it returns; or -1. The other
   factors of its term are not zero at a solution, if they never are or the right side never is. */
static slong undo_sum(inversion_t *inversion, const poly_t *f)
{
    poly_t factor = {0};
    power_t power = {0}, *others = NEW(power_t, f->pool_length);
    for (slong t = 0; t < f->length; t++) {
        slong count = 0;
        for (slong k = 0; k < f->terms[t].length; k++)
            if (inversion->occurrences[poly_powers(f, t)[k].variable])
                power = poly_powers(f, t)[k];
            else
                others[count++] = poly_powers(f, t)[k];
        if (count < f->terms[t].length)
            number_set(poly_push(&factor, others, count), &f->terms[t].coefficient);
        else
            number_neg(poly_push(&inversion->target, others, count), &f->terms[t].coefficient);
    }
    poly_normalise(&inversion->target);
    poly_normalise(&factor);
    const bool divides =
        factor.length > 0 && (inversion->near || is_never_zero(inversion->model, &factor) ||
                              is_never_zero(inversion->model, &inversion->target));
    if (divides) {
        invert(&factor, inversion);
        multiply_target(inversion, &factor);
    }
    poly_clear(&factor);
    flint_free(others);
    return divides && undo_power(inversion, power) ? power.variable : -1;
}

/* From function(operand) = target to operand = target. */
static bool undo_function(inversion_t *inversion, function_t function)
{
    const function_kind kind = function.kind;
    poly_t *target = &inversion->target;
    if (kind == FUNCTION_LOG10 || kind == FUNCTION_LOG2) {
        poly_t base = {0};
        poly_set_si(&base, kind == FUNCTION_LOG2 ? 2 : 10, 0);
        poly_set_variable(&base, graph_add_function(&inversion->model->graph,
                                                    (function_t){.kind = FUNCTION_LOG}, &base));
        multiply_target(inversion, &base);
        poly_clear(&base);
    }
    if (kind == FUNCTION_LOG || kind == FUNCTION_LOG10 || kind == FUNCTION_LOG2) {
        wrap(inversion, FUNCTION_EXP, 0);
    } else if (kind == FUNCTION_EXP) {
        require(inversion, RELATION_POSITIVE);
        wrap(inversion, FUNCTION_LOG, 0);
    } else if (kind == FUNCTION_ROOT || kind == FUNCTION_CBRT) {
        if (kind == FUNCTION_ROOT)
            require(inversion, RELATION_NOT_NEGATIVE);
        poly_set_variable(target, graph_add(&inversion->model->graph, NODE_SUM, target));
        poly_pow(target, target, kind == FUNCTION_ROOT ? function.index : 3);
    } else {
        return false;
    }
    return true;
}

bool model_isolate(poly_t *value, model_t *model, const poly_t *f, slong unknown, acb_srcptr near)
{
    char *occurrences = count_occurrences(&model->graph, unknown);
    inversion_t inversion = {.model = model, .near = near, .occurrences = occurrences};
    poly_t left = {0};
    poly_set(&left, f);
    slong node = count_in(f, occurrences) == 1 ? undo_sum(&inversion, &left) : -1;
    while (node >= model->graph.unknowns) {
        const node_t step = model->graph.nodes[node];
        poly_set(&left, &step.operand);
        if (step.kind == NODE_INVERSE)
            invert(&inversion.target, &inversion);
        node = step.kind != NODE_FUNCTION || undo_function(&inversion, step.function)
                   ? undo_sum(&inversion, &left)
                   : -1;
    }
    poly_move(value, &inversion.target);
    poly_clear(&left);
    flint_free(occurrences);
    return node == unknown;
}

/* Writes out each term that is a multiple of a sum, so that its terms can join the others. */
static void open_sums(poly_t *f, const graph_t *graph)
{
    poly_t opened = {0};
    for (slong t = 0; t < f->length; t++) {
        const term_t *term = f->terms + t;
        const node_t *node = term->degree == 1 ? graph->nodes + poly_powers(f, t)->variable : NULL;
        if (node && node->kind == NODE_SUM)
            linear_append(&opened, &node->operand, &term->coefficient);
        else
            number_set(poly_push(&opened, poly_powers(f, t), term->length), &term->coefficient);
    }
    poly_normalise(&opened);
    poly_move(f, &opened);
}

/* Initialises the model without equation i and unknown j, and returns how many nodes the value has
   needed; or -1, with nothing to clear. */
static slong eliminate(model_t *reduced, const model_t *model, slong i, slong j)
{
    model_t source;
    poly_t value = {0};
    model_init_written(&source, model);
    const bool solved = model_isolate(&value, &source, model->equations.polys + i, j, NULL);
    if (solved) {
        const poly_t **equations = expression_list(&source.equations);
        const poly_t **definitions = NEW(const poly_t *, source.graph.unknowns);
        definitions[j] = &value;
        poly_clear(source.equations.polys + i);
        model_init_rewritten(reduced, &source, definitions, equations, source.equations.length);
        for (slong k = 0; k < reduced->equations.length; k++)
            open_sums(reduced->equations.polys + k, &reduced->graph);
        flint_free(equations);
        flint_free(definitions);
    }
    const slong added = source.graph.length - model->graph.length;
    poly_clear(&value);
    model_clear(&source);
    return solved ? added : -1;
}

/* Takes the elimination that adds the fewest nodes. */
static bool eliminate_one(model_t *reduced, const model_t *model)
{
    slong least = WORD_MAX;
    for (slong j = 0; j < model->graph.unknowns && least > 0; j++) {
        char *occurrences = count_occurrences(&model->graph, j);
        for (slong i = 0; i < model->equations.length && least > 0; i++) {
            model_t trial;
            const slong added = count_in(model->equations.polys + i, occurrences) == 1
                                    ? eliminate(&trial, model, i, j)
                                    : -1;
            if (added < 0)
                continue;
            if (added >= least || least < WORD_MAX)
                model_clear(added >= least ? &trial : reduced);
            if (added < least)
                *reduced = trial;
            least = FLINT_MIN(least, added);
        }
        flint_free(occurrences);
    }
    return least < WORD_MAX;
}

bool simplify_by_inversion(model_t *reduced, const model_t *model)
{
    if (model->graph.unknowns < 2 || !eliminate_one(reduced, model))
        return false;
    for (model_t next; reduced->graph.unknowns > 1 && eliminate_one(&next, reduced);
         *reduced = next)
        model_clear(reduced);
    return true;
}
