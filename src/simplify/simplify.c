/* Simplifies a model by solving equations that are linear in an unknown, and substituting.

   Putting g for x in the other
   equations, where x - g is one of them, is an isomorphism of the solution sets as schemes. So
   multiplicities and the dimension stay. */
#include "simplify/simplify.h"

#include "simplify/blocks.h"
#include "simplify/linear.h"
#include "model/rewrite.h"

/* A solved unknown can make more equations linear. Each pass copies the model, so a chain that
   yields one unknown at a time is left to be solved block by block. */
enum { MOST_PASSES = 8 };

/* Equations on their way to being solved. */
typedef struct {
    system_t rows;   /* with their parentheses opened */
    slong *equation; /* by row, its number in the model */
    slong *pivots;   /* by row, the unknown whose value it has become, or -1 */
} chosen_rows_t;

static void chosen_rows_init(chosen_rows_t *selection, const model_t *model)
{
    *selection = (chosen_rows_t){.rows = {.variables = model->graph.unknowns},
                                 .equation = NEW(slong, model->equations.length),
                                 .pivots = NEW(slong, model->equations.length)};
}

static void chosen_rows_clear(chosen_rows_t *selection)
{
    system_clear(&selection->rows);
    flint_free(selection->equation);
    flint_free(selection->pivots);
}

/* Every node has a level, and an expression has the highest of its nodes', or 0. */
static slong level_of(const poly_t *f, const slong *levels)
{
    slong level = 0;
    for (slong k = 0; k < f->pool_length; k++)
        level = FLINT_MAX(level, levels[f->pool[k].variable]);
    return level;
}

/* The sum of this level that term t is a multiple of; or -1. */
static slong inner_sum(const poly_t *f, slong t, const graph_t *graph, const slong *levels,
                       slong level)
{
    if (f->terms[t].degree != 1)
        return -1;
    const slong node = poly_powers(f, t)->variable;
    return graph->nodes[node].kind == NODE_SUM && levels[node] == level ? node : -1;
}

static void mark_inner_sums(bool *needed, const poly_t *f, const graph_t *graph,
                            const slong *levels)
{
    const slong level = level_of(f, levels);
    for (slong t = 0; t < f->length; t++) {
        const slong node = inner_sum(f, t, graph, levels, level);
        if (node >= 0)
            needed[node] = true;
    }
}

static void open_inner_sums(poly_t *flat, const poly_t *f, const poly_t *opened,
                            const graph_t *graph, const slong *levels)
{
    const slong level = level_of(f, levels);
    bool in_order = !graph_has_fraction(graph, f);
    for (slong t = 0; t < f->length; t++) {
        const slong node = inner_sum(f, t, graph, levels, level);
        const number_t *c = &f->terms[t].coefficient;
        if (node >= 0) {
            linear_append(flat, opened + node, c);
            in_order = false;
        } else {
            number_set(poly_push(flat, poly_powers(f, t), f->terms[t].length), c);
        }
    }
    if (!in_order)
        poly_normalise(flat);
}

/* Makes rows of the first `count` selected equations. A term that is a multiple of a sum is
   multiplied out, if that has the level of the whole equation. */
static void open_parentheses(chosen_rows_t *selection, slong count, const model_t *model,
                             const slong *levels)
{
    const graph_t *graph = &model->graph;
    bool *needed = NEW(bool, graph->length);
    poly_t *opened = NEW(poly_t, graph->length);
    for (slong r = 0; r < count; r++)
        mark_inner_sums(needed, model->equations.polys + selection->equation[r], graph, levels);
    for (slong k = graph->length - 1; k >= graph->unknowns; k--)
        if (needed[k])
            mark_inner_sums(needed, &graph->nodes[k].operand, graph, levels);
    for (slong k = graph->unknowns; k < graph->length; k++)
        if (needed[k])
            open_inner_sums(opened + k, &graph->nodes[k].operand, opened, graph, levels);
    for (slong r = 0; r < count; r++) {
        poly_t row = {0};
        open_inner_sums(&row, model->equations.polys + selection->equation[r], opened, graph,
                        levels);
        system_push(&selection->rows, &row);
    }
    poly_vec_clear(opened, graph->length);
    flint_free(needed);
}

/* Makes the model in which the solved unknowns have their values; false if there are none. With
   `reduced_rows`, the other rows stand for their equations. */
static bool apply_selection(model_t *reduced, const model_t *model, const chosen_rows_t *selection,
                            bool reduced_rows)
{
    const poly_t zero = {0};
    const poly_t **equations = expression_list(&model->equations);
    const poly_t **definitions = NEW(const poly_t *, model->graph.unknowns);
    bool solved = false;
    for (slong r = 0; r < selection->rows.length; r++) {
        const poly_t *row = selection->rows.polys + r;
        if (selection->pivots[r] >= 0) {
            definitions[selection->pivots[r]] = row;
            equations[selection->equation[r]] = &zero;
            solved = true;
        } else if (reduced_rows) {
            equations[selection->equation[r]] = row;
        }
    }
    if (solved)
        model_init_rewritten(reduced, model, definitions, equations, model->equations.length);
    flint_free(equations);
    flint_free(definitions);
    return solved;
}

enum { LEVEL_LINEAR, LEVEL_NONLINEAR };

static bool is_linear(const poly_t *f, const slong *levels)
{
    for (slong t = 0; t < f->length; t++)
        if (f->terms[t].degree > 1)
            return false;
    return level_of(f, levels) == LEVEL_LINEAR;
}

static void weigh_terms(double *weights, const poly_t *f, double weight)
{
    for (slong t = 0; t < f->length; t++)
        for (slong k = 0; k < f->terms[t].length; k++) {
            double *own = weights + poly_powers(f, t)[k].variable;
            *own = fmax(*own, weight * f->terms[t].degree);
        }
}

/* For each node, the highest degree of a term in which it stands, and at least 1. A sum in place of
   an unknown does the more harm, the higher that is. An inverse counts as a square. */
static double *nonlinear_weights(const model_t *model)
{
    const graph_t *graph = &model->graph;
    double *weights = NEW(double, graph->length);
    for (slong j = 0; j < graph->unknowns; j++)
        weights[j] = 1;
    for (slong i = 0; i < model->equations.length; i++)
        weigh_terms(weights, model->equations.polys + i, 1);
    for (slong k = graph->length - 1; k >= graph->unknowns; k--)
        weigh_terms(weights, &graph->nodes[k].operand,
                    graph->nodes[k].kind == NODE_INVERSE ? 2 * weights[k] : weights[k]);
    return weights;
}

/* A long row would make sparse equations dense. That pays if most unknowns go, and does not happen
   if the rows are enough to fix their unknowns. */
static linear_reach choose_reach(const system_t *rows, slong equations)
{
    bool *named = NEW(bool, rows->variables);
    for (slong r = 0; r < rows->length; r++)
        graph_mark(named, rows->polys + r);
    slong unknowns = 0;
    for (slong j = 0; j < rows->variables; j++)
        unknowns += named[j];
    flint_free(named);
    return 2 * rows->length > equations || rows->length >= unknowns ? LINEAR_ALL : LINEAR_SHORT;
}

static bool solve_linear_equations(model_t *reduced, const model_t *model)
{
    const graph_t *graph = &model->graph;
    slong *levels = NEW(slong, graph->length);
    for (slong k = graph->unknowns; k < graph->length; k++)
        if (graph->nodes[k].kind != NODE_SUM || !is_linear(&graph->nodes[k].operand, levels))
            levels[k] = LEVEL_NONLINEAR;
    chosen_rows_t selection;
    chosen_rows_init(&selection, model);
    slong count = 0;
    for (slong i = 0; i < model->equations.length; i++)
        if (is_linear(model->equations.polys + i, levels))
            selection.equation[count++] = i;
    bool solved = false;
    if (count > 0) {
        open_parentheses(&selection, count, model, levels);
        double *weights = nonlinear_weights(model);
        linear_solve(selection.pivots, &selection.rows, weights,
                     choose_reach(&selection.rows, model->equations.length));
        flint_free(weights);
        solved = apply_selection(reduced, model, &selection, true);
    }
    chosen_rows_clear(&selection);
    flint_free(levels);
    return solved;
}

/* Whether a row is c x + g, where g is of a lower level than the unknown x. */
static bool is_explicit(const poly_t *row, slong unknown, const slong *levels)
{
    slong occurrences = 0;
    for (slong k = 0; k < row->pool_length; k++)
        occurrences += levels[row->pool[k].variable] == levels[unknown];
    return occurrences == 1 && linear_coefficient(row, unknown);
}

/* The level of a node is the last block that it depends on, counted from 1. */
static bool solve_explicit_blocks(model_t *reduced, const model_t *model, const blocks_t *blocks)
{
    const graph_t *graph = &model->graph;
    slong *levels = NEW(slong, graph->length);
    chosen_rows_t selection;
    chosen_rows_init(&selection, model);
    slong count = 0;
    for (slong b = 0; b < blocks->count; b++) {
        const slong first = blocks->start[b], end = blocks->start[b + 1];
        for (slong k = first; k < end; k++)
            levels[blocks->unknowns[k]] = b + 1;
        if (end == first + 1) {
            selection.equation[count] = blocks->rows[first];
            selection.pivots[count++] = blocks->unknowns[first];
        }
    }
    for (slong k = graph->unknowns; k < graph->length; k++)
        levels[k] = level_of(&graph->nodes[k].operand, levels);
    open_parentheses(&selection, count, model, levels);
    for (slong r = 0; r < count; r++)
        if (is_explicit(selection.rows.polys + r, selection.pivots[r], levels))
            linear_isolate(selection.rows.polys + r, selection.pivots[r]);
        else
            selection.pivots[r] = -1;
    const bool solved = apply_selection(reduced, model, &selection, false);
    chosen_rows_clear(&selection);
    flint_free(levels);
    return solved;
}

static bool solve_explicit_equations(model_t *reduced, const model_t *model)
{
    if (model->equations.length != model->graph.unknowns)
        return false;
    blocks_t blocks;
    blocks_init(&blocks, &model->graph, &model->equations);
    const bool solved = blocks.count > 1 && solve_explicit_blocks(reduced, model, &blocks);
    blocks_clear(&blocks);
    return solved;
}

static bool one_pass(model_t *reduced, const model_t *model)
{
    model_t halfway;
    if (!solve_linear_equations(&halfway, model))
        return solve_explicit_equations(reduced, model);
    if (solve_explicit_equations(reduced, &halfway))
        model_clear(&halfway);
    else
        *reduced = halfway;
    return true;
}

bool simplify_linear(model_t *reduced, const model_t *model)
{
    if (!one_pass(reduced, model))
        return false;
    model_t next;
    for (int pass = 1; pass < MOST_PASSES && one_pass(&next, reduced); pass++) {
        model_clear(reduced);
        *reduced = next;
    }
    return true;
}
