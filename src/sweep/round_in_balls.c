/* The roots of a row join the ordinary route where that has proven them: they are selected and
   rounded on the row's own model. */
#include "sweep/finish.h"

/* The bits that a box from double-doubles counts as. */
enum { QUICK_PRECISION = 80 };

static slong refuse_to_count(void *owner, const system_t *expressions)
{
    (void)expressions;
    context_fail(owner, "the row needs a census");
    return -1;
}

static bool refuse_to_count_each(slong *counts, void *owner, const system_t *expressions)
{
    (void)counts;
    (void)owner;
    (void)expressions;
    return false;
}

/* The written model of a row. Its equations are copied as outputs, which keep their factors. */
static void init_written(model_t *model, const parametric_t *family, const number_t *values)
{
    model_t source = *family->written; /* shallow */
    source.outputs = source.equations;
    source.equations.length = 0;
    model_init_fixed(model, &source, values, family->parameters);
    const system_t none = model->equations;
    model->equations = model->outputs;
    model->outputs = none;
    model_output_unknowns(model);
}

static slong count_functions(const model_t *model)
{
    const graph_t *graph = &model->graph;
    bool *reached = NEW(bool, graph->length);
    for (slong i = 0; i < model->equations.length; i++)
        graph_mark(reached, model->equations.polys + i);
    graph_mark_below(reached, graph);
    slong count = 0;
    for (slong k = 0; k < graph->length; k++)
        count += reached[k] && graph->nodes[k].kind == NODE_FUNCTION;
    flint_free(reached);
    return count;
}

static void add_roots(roots_t *roots, const open_row_t *row, slong n)
{
    roots_prepare_prover(roots);
    RESERVE(roots->items, roots->capacity, row->roots->length);
    for (slong r = 0; r < row->roots->length; r++) {
        if (!row->wanted[r])
            continue;
        root_t *root = roots->items + roots->length++;
        root_init(root, ROOT_SIMPLE, n);
        root->precision = QUICK_PRECISION;
        quick_get_box(root->box, row->roots->proven + r * n, row->roots->radii + r * n, n);
        root->paired = row->roots->paired[r];
    }
    roots_tally(roots);
}

static void flag_zeros(readings_t *readings, const open_row_t *row, slong n)
{
    reading_t *reading = readings->items;
    for (slong r = 0; r < row->roots->length; reading += row->wanted[r++])
        for (slong k = 0; row->wanted[r] && k < readings->width; k++) {
            const poly_t *output = readings->outputs->polys + k;
            const bool is_multiple = output->length == 1 && output->terms->degree == 1;
            if (is_multiple && output->pool->variable < n &&
                row->zero[r * n + output->pool->variable])
                reading->flags[k] |= IS_ZERO | IS_REAL;
        }
}

static bool select_and_round(answer_t *answer, roots_t *roots, const model_t *written,
                             const open_row_t *row, const finisher_t *finisher)
{
    lowering_t *lowering = finisher->family->lowering;
    const counter_t counter = {.vanishing = refuse_to_count,
                               .each_vanishing = refuse_to_count_each,
                               .values = refuse_to_count,
                               .owner = finisher->context};
    readings_t readings;
    selection_t selection;
    residual_t residual;
    readings_init(&readings, roots, &counter);
    flag_zeros(&readings, row, finisher->family->variables);
    residual_init(&residual, written, false);
    bool ok = selection_init(&selection, &readings, lowering, finisher->options->only_real);
    selection.unknowns = finisher->family->unknowns;
    const rounding_t rounding = {
        .digits = finisher->options->digits, .multiplicity = 1, .residual = &residual};
    ok = ok && answer_add_selection(answer, &selection, &rounding);
    if (lowering && selection.has_solution)
        answer_note_periods(answer, lowering, selection.unknowns);
    else if (lowering)
        answer->dimension = -1;
    residual_clear(&residual);
    selection_clear(&selection);
    readings_clear(&readings);
    return ok;
}

/* Where a row loses a function, an angle may have a shorter period than in the family. */
bool round_in_balls(answer_t *answer, const open_row_t *row, const finisher_t *finisher)
{
    const parametric_t *family = finisher->family;
    number_t *values = number_vec_init(family->parameters);
    for (slong p = 0; p < family->parameters; p++)
        fmpq_set(values[p].re, row->values + p);
    model_t written, square;
    init_written(&written, family, values);
    model_init_fixed(&square,
                     family->functions.length ? family->written : &finisher->generic->square,
                     values, family->parameters);
    while (!family->lowering && square.outputs.length > family->unknowns)
        poly_clear(square.outputs.polys + --square.outputs.length);

    bool ok = square.equations.length == family->variables &&
              (!family->lowering || count_functions(&written) == count_functions(family->written));
    roots_t roots;
    roots_init(&roots, &square, family->real, finisher->context);
    if (ok)
        add_roots(&roots, row, family->variables);
    ok = ok && select_and_round(answer, &roots, &written, row, finisher);
    context_recover(finisher->context);
    roots_clear(&roots);
    model_clear(&square);
    model_clear(&written);
    number_vec_clear(values, family->parameters);
    return ok;
}
