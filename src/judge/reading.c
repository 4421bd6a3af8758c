#include "base/parallel.h"
#include "program/constant.h"
#include "judge/reading.h"

/* Bits beyond those of a box, so that rounding adds little to the width of its values. */
enum { GUARD_BITS = 48 };
/* So many refinements repay the start of a thread. */
enum { FEW_REFINEMENTS = 4 };

static bool outputs_are_unknowns(const model_t *model)
{
    poly_t unknown = {0};
    bool same = model->outputs.length == model->graph.unknowns;
    for (slong j = 0; same && j < model->outputs.length; j++) {
        poly_set_variable(&unknown, j);
        same = poly_equal(model->outputs.polys + j, &unknown);
    }
    poly_clear(&unknown);
    return same;
}

static bool has_own_values(const readings_t *readings)
{
    return readings->program.equations > 0;
}

static void evaluate(reading_t *reading, const readings_t *readings)
{
    if (has_own_values(readings))
        program_evaluate_acb(reading->values, NULL, &readings->program, reading->root->box,
                             reading->root->precision + GUARD_BITS);
}

/* The conjugate of a root of a real model is in the complete list. If the conjugate of a box meets
   no other box, it can only be the root itself. */
void readings_init(readings_t *readings, roots_t *roots, const counter_t *counter)
{
    const model_t *model = roots->model;
    *readings = (readings_t){.roots = roots,
                             .counter = *counter,
                             .outputs = &model->outputs,
                             .width = model->outputs.length,
                             .items = NEW(reading_t, roots->length),
                             .length = roots->length};
    readings->patience =
        graph_has_kind(&model->graph, NODE_CONSTANT) ? CONSTANT_PATIENCE : WORD_MAX;
    if (!outputs_are_unknowns(model))
        program_init_values(&readings->program, &model->graph, &model->outputs);
    for (slong k = 0; k < roots->length; k++) {
        root_t *root = roots->items + k;
        reading_t *reading = readings->items + k;
        *reading = (reading_t){.root = root,
                               .values = has_own_values(readings) ? _acb_vec_init(readings->width)
                                                                  : root->box,
                               .flags = NEW(unsigned char, readings->width)};
        memset(reading->flags, roots->real && !root->paired ? IS_REAL : 0, readings->width);
        evaluate(reading, readings);
    }
}

void readings_clear(readings_t *readings)
{
    for (slong k = 0; k < readings->length; k++) {
        if (has_own_values(readings))
            _acb_vec_clear(readings->items[k].values, readings->width);
        flint_free(readings->items[k].flags);
    }
    flint_free(readings->items);
    program_clear(&readings->program);
}

bool readings_are_kept(const readings_t *readings)
{
    for (slong k = 0; k < readings->length; k++)
        if (readings->items[k].withheld)
            return context_fail(readings->roots->context, "an exact value needs a count");
    return true;
}

bool readings_clear_withheld(readings_t *readings)
{
    roots_t *roots = readings->roots;
    const slong before = roots->length;
    for (slong k = 0; k < readings->length; k++)
        if (readings->items[k].withheld)
            root_clear(readings->items[k].root, roots->model->graph.unknowns);
    readings_clear(readings);
    roots_tally(roots);
    return roots->length < before;
}

void reading_refine(reading_t *reading, const readings_t *readings, slong precision)
{
    root_refine(reading->root, readings->roots, precision);
    evaluate(reading, readings);
}

typedef struct {
    readings_t *readings;
    const bool *chosen;
} refinement_t;

static void refine_chosen(void *data, slong k)
{
    const refinement_t *refinement = data;
    reading_t *reading = refinement->readings->items + k;
    if (!refinement->chosen || refinement->chosen[k])
        reading_refine(reading, refinement->readings, 2 * reading->root->precision);
}

bool readings_refine(readings_t *readings, const bool *chosen)
{
    slong count = 0, least = WORD_MAX;
    for (slong k = 0; k < readings->length; k++)
        if (!chosen || chosen[k]) {
            count++;
            least = FLINT_MIN(least, readings->items[k].root->precision);
        }
    if (count > 0 && least > readings->patience)
        return constants_fail(&readings->roots->model->graph, readings->roots->context);
    parallel_for(count > FEW_REFINEMENTS ? readings->roots->context->threads : 1, readings->length,
                 refine_chosen, &(refinement_t){.readings = readings, .chosen = chosen});
    return true;
}
