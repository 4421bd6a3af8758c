/* Evaluating and refining the values at the roots. */
#include "base/parallel.h"
#include "program/constant.h"
#include "judge/reading.h"

/* Bits beyond those of a box, so that rounding adds little to the width of its values. */
enum { GUARD_BITS = 48 };
/* Without counts, a doubt multiplies the bits of its root by this. */
enum { DOUBT_FACTOR = 4 };
/* The last refinement is dear. Once so many roots are undecided, the others are spared it, since
   their values are most likely zero too. */
enum { MOST_VAIN_TRIES = 32 };
/* So many refinements repay the start of a thread. */
enum { FEW_REFINEMENTS = 4 };

static bool outputs_are_unknowns(const model_t *model)
{
    poly_t unknown = {0};
    bool same =
        model->outputs.length == model->graph.unknowns && model->conditions.gaps.length == 0;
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

static void list_outputs(system_t *list, const model_t *model)
{
    const system_t *gaps = &model->conditions.gaps;
    *list = (system_t){.variables = model->graph.unknowns,
                       .length = model->outputs.length + gaps->length};
    list->polys = NEW(poly_t, list->length);
    for (slong j = 0; j < list->length; j++)
        list->polys[j] = j < model->outputs.length ? model->outputs.polys[j]
                                                   : gaps->polys[j - model->outputs.length];
}

static void flag_known_zeros(reading_t *reading, const system_t *outputs, const bool *zero)
{
    for (slong j = 0; j < outputs->length; j++) {
        const poly_t *f = outputs->polys + j;
        if (f->length == 1 && f->terms->degree == 1 && f->pool->variable < outputs->variables &&
            zero[f->pool->variable])
            reading->flags[j] |= IS_ZERO | IS_REAL;
    }
}

/* The conjugate of a root of a real model is in the complete list. If the conjugate of a box meets
   no other box, it can only be the root itself. So a root that is not paired is real. */
void readings_init(readings_t *readings, const findings_t *findings)
{
    roots_t *roots = findings->roots;
    const model_t *model = roots->model;
    *readings = (readings_t){.roots = roots,
                             .completeness = findings->completeness,
                             .oracle = findings->oracle,
                             .most_bits = graph_has_kind(&model->graph, NODE_CONSTANT)
                                              ? CONSTANT_SEPARATION_BITS
                                              : WORD_MAX,
                             .items = NEW(reading_t, roots->length),
                             .length = roots->length};
    list_outputs(&readings->outputs, model);
    const slong width = readings->outputs.length;
    if (!outputs_are_unknowns(model))
        program_init_values(&readings->program, &model->graph, &readings->outputs);
    for (slong k = 0; k < roots->length; k++) {
        root_t *root = roots->items + k;
        reading_t *reading = readings->items + k;
        *reading =
            (reading_t){.root = root,
                        .values = has_own_values(readings) ? _acb_vec_init(width) : root->box,
                        .flags = NEW(unsigned char, width)};
        memset(reading->flags, roots->real && !root->paired ? IS_REAL : 0, width);
        if (findings->zeros)
            flag_known_zeros(reading, &readings->outputs,
                             findings->zeros + k * model->graph.unknowns);
        evaluate(reading, readings);
    }
}

void readings_clear(readings_t *readings)
{
    for (slong k = 0; k < readings->length; k++) {
        if (has_own_values(readings))
            _acb_vec_clear(readings->items[k].values, readings->outputs.length);
        flint_free(readings->items[k].flags);
    }
    flint_free(readings->items);
    flint_free(readings->outputs.polys);
    program_clear(&readings->program);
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
    if ((!refinement->chosen || refinement->chosen[k]) &&
        !context_is_cancelled(refinement->readings->roots->context))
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
    if (count > 0 && least > readings->most_bits)
        return constants_fail(&readings->roots->model->graph, readings->roots->context);
    parallel_for(count > FEW_REFINEMENTS ? readings->roots->context->threads : 1, readings->length,
                 refine_chosen, &(refinement_t){.readings = readings, .chosen = chosen});
    return context_may_continue(readings->roots->context);
}

void reading_refine_or_give_up(reading_t *reading, readings_t *readings)
{
    const oracle_t *oracle = &readings->oracle;
    const slong precision = reading->root->precision;
    const slong last =
        readings->undecided < MOST_VAIN_TRIES ? oracle->last_bits : oracle->first_bits;
    if (precision < last) {
        const slong next =
            precision < oracle->first_bits ? oracle->first_bits : DOUBT_FACTOR * precision;
        reading_refine(reading, readings, 2 * next > last ? last : next);
    } else if (!reading->undecided) {
        reading->undecided = true;
        readings->undecided += root_weight(reading->root);
    }
}
