/* Evaluates a tape on a box in intervals, and its sparse Jacobian by reverse-mode automatic
   differentiation. */
#include "search/box/jacobian.h"
#include "search/box/step.h"

void jacobian_init(jacobian_t *jacobian, const tape_t *tape)
{
    *jacobian = (jacobian_t){.tape = tape,
                             .values = NEW(interval_t, tape->length),
                             .adjoints = NEW(interval_t, tape->length),
                             .partials = NEW(interval_t, tape->edge_count),
                             .entries = NEW(interval_t, tape->variables.start[tape->row_count])};
    for (slong e = 0; e < tape->edge_count; e++)
        jacobian->partials[e] = edge_weight(tape->edges + e);
}

void jacobian_clear(jacobian_t *jacobian)
{
    flint_free(jacobian->values);
    flint_free(jacobian->adjoints);
    flint_free(jacobian->partials);
    flint_free(jacobian->entries);
}

/* Steps are in the order of the rows that first need them, so those of the square system end with
   the last of its rows. */
static slong square_length(const tape_t *tape)
{
    slong length = 0;
    for (slong i = 0; i < tape->equations; i++)
        length = FLINT_MAX(length, tape->rows[i] + 1);
    return length;
}

interval_regularity jacobian_evaluate(jacobian_t *jacobian, const interval_t *box)
{
    const tape_t *tape = jacobian->tape;
    const slong length = square_length(tape);
    interval_regularity square = INTERVAL_SMOOTH, other = INTERVAL_SMOOTH;
    memcpy(jacobian->values, box, tape->unknowns * sizeof *box);
    for (slong k = tape->unknowns; k < tape->length; k++) {
        const tape_step_t *step = tape->steps + k;
        const interval_t value =
            step_value(k < length ? &square : &other, tape, step, jacobian->values);
        jacobian->values[k] = interval_is_empty(value) ? INTERVAL_WHOLE : value;
        jacobian->work += step_cost(step);
    }
    return square;
}

interval_t jacobian_step_slope(const tape_t *tape, const tape_step_t *step, interval_t x,
                               interval_t value)
{
    switch (step->kind) {
    case STEP_POWER:
        return interval_mul_double(step->parameter == 2 ? x : interval_pow(x, step->parameter - 1),
                                   step->parameter);
    case STEP_INVERSE:
        return interval_neg(interval_square(value));
    case STEP_CURVE:
        return curve_shape_range(&tape->curves[step->parameter].slope, x);
    default:
        return interval_function_slope(step->function, x, value);
    }
}

void jacobian_reverse(jacobian_t *jacobian, slong row)
{
    const tape_t *tape = jacobian->tape;
    const lists_t *slices = &tape->slices, *variables = &tape->variables;
    interval_t *adjoints = jacobian->adjoints;
    for (int32_t k = slices->start[row]; k < slices->start[row + 1]; k++)
        adjoints[slices->items[k]] = interval_point(0);
    for (int32_t k = variables->start[row]; k < variables->start[row + 1]; k++)
        adjoints[variables->items[k]] = interval_point(0);
    adjoints[tape->rows[row]] = interval_point(1);
    for (int32_t k = slices->start[row]; k < slices->start[row + 1]; k++) {
        const tape_step_t *step = tape->steps + slices->items[k];
        const interval_t adjoint = adjoints[slices->items[k]];
        const bool is_top = k == slices->start[row];
        for (int32_t e = step->first; e < step->first + step->count; e++) {
            interval_t *sum = adjoints + tape->edges[e].slot;
            const interval_t partial = jacobian->partials[e];
            *sum = interval_add(*sum, is_top ? partial : interval_mul(adjoint, partial));
        }
        jacobian->work += 2 + 5 * (slong)step->count;
    }
}

void jacobian_differentiate(jacobian_t *jacobian)
{
    const tape_t *tape = jacobian->tape;
    const interval_t *values = jacobian->values;
    for (slong k = tape->unknowns; k < tape->length; k++) {
        const tape_step_t *step = tape->steps + k;
        const tape_edge_t *edges = tape->edges + step->first;
        interval_t *partials = jacobian->partials + step->first;
        if (step->kind == STEP_PRODUCT) {
            partials[0] = values[edges[1].slot];
            partials[1] = values[edges[0].slot];
        } else if (step->kind != STEP_SUM) {
            partials[0] = jacobian_step_slope(tape, step, values[edges[0].slot], values[k]);
            jacobian->work += step_cost(step);
        }
    }
    for (slong row = 0; row < tape->row_count; row++) {
        jacobian_reverse(jacobian, row);
        for (int32_t k = tape->variables.start[row]; k < tape->variables.start[row + 1]; k++)
            jacobian->entries[k] = jacobian->adjoints[tape->variables.items[k]];
    }
}
