/* Narrows one unknown of a box by shaving: slices its range, propagates each slice, and keeps the
   hull of what remains. */
#include "search/box/ends.h"
#include "search/box/shave.h"

/* From 2 to 8 it matters little. */
enum { SLICES = 6 };

void shaver_init(shaver_t *shaver, propagator_t *propagator)
{
    *shaver = (shaver_t){.propagator = propagator,
                         .trial = NEW(interval_t, propagator->tape->length),
                         .hull = NEW(interval_t, propagator->tape->length)};
}

void shaver_clear(shaver_t *shaver)
{
    flint_free(shaver->trial);
    flint_free(shaver->hull);
}

static double border(interval_t range, int k)
{
    return k == SLICES ? range.high
                       : fmin(range.low + interval_width(range) / SLICES * k, range.high);
}

/* Leaves in `result` what remains of the slices from `first` to `last`. */
static bool try_slices(shaver_t *shaver, interval_t *result, const interval_t *state, slong unknown,
                       int first, int last)
{
    const slong length = shaver->propagator->tape->length;
    const interval_t range = state[unknown];
    memcpy(result, state, length * sizeof *state);
    shaver->propagator->work += 10 + length / 2;
    return propagate_range(shaver->propagator, result, unknown,
                           interval_make(border(range, first), border(range, last + 1)));
}

static void join_trial(shaver_t *shaver)
{
    for (slong k = 0; k < shaver->propagator->tape->length; k++)
        shaver->hull[k] = outer_ends(shaver->hull[k], shaver->trial[k]);
}

bool shaver_narrow(shaver_t *shaver, interval_t *state, slong unknown)
{
    if (!(interval_width(state[unknown]) < DBL_MAX))
        return true;
    int first = 0, last = SLICES - 1;
    while (first < SLICES && !try_slices(shaver, shaver->hull, state, unknown, first, first))
        first++;
    if (first == SLICES)
        return false;
    while (last > first && !try_slices(shaver, shaver->trial, state, unknown, last, last))
        last--;
    if (last > first)
        join_trial(shaver);
    if (last > first + 1 && try_slices(shaver, shaver->trial, state, unknown, first + 1, last - 1))
        join_trial(shaver);
    memcpy(state, shaver->hull, shaver->propagator->tape->length * sizeof *state);
    return true;
}
