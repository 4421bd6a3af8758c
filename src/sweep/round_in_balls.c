/* The roots of a row join the ordinary route where that has proven them: they are selected and
   rounded on the row's own model. */
#include "sweep/finish.h"

/* The bits that a box from double-doubles counts as. */
enum { QUICK_PRECISION = 80 };
/* A row has no oracle. If so many bits leave a doubt, it is solved alone. */
enum { LAST_BITS = 256 };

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

static bool select_and_round(answer_t *answer, roots_t *roots, const model_t *written,
                             const open_row_t *row, const finisher_t *finisher)
{
    const parametric_t *family = finisher->family;
    const slong n = family->variables;
    bool *zeros = NEW(bool, roots->length *n), *next = zeros;
    for (slong r = 0; r < row->roots->length; next += row->wanted[r++] ? n : 0)
        if (row->wanted[r])
            memcpy(next, row->zero + r * n, n * sizeof(bool));
    const findings_t findings = {.roots = roots,
                                 .completeness = COMPLETE_BY_FAMILY,
                                 .oracle.last_bits = LAST_BITS,
                                 .zeros = zeros};
    const criteria_t criteria = {.lowering = family->lowering,
                                 .only_real = finisher->options->only_real,
                                 .unknowns = family->unknowns,
                                 .names = written->names};
    residual_t residual;
    residual_init(&residual, written, false);
    const rounding_t rounding = {.digits = finisher->options->digits,
                                 .multiplicity = 1,
                                 .point_bits = finisher->options->point_bits,
                                 .residual = &residual};
    judgement_t judgement;
    const bool ok = answer_add_findings(answer, &judgement, &findings, &criteria, &rounding);
    if (family->lowering && judgement.has_solution)
        answer_note_periods(answer, family->lowering, family->unknowns);
    else if (family->lowering)
        answer->dimension = -1;
    residual_clear(&residual);
    flint_free(zeros);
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
