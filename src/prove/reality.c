/* Which values of an output are exactly real, and which lie exactly on a tie of the rounding. */
#include "ideal/census.h"
#include "prove/reading.h"

/* A value of one output, reflected into the upper half plane. */
typedef struct {
    acb_t ball;
    interval_t real_part;
    slong group;
    bool touches; /* its group meets the real axis */
} value_t;

static int by_low_end(const void *left, const void *right)
{
    const value_t *a = left, *b = right;
    return (a->real_part.low > b->real_part.low) - (a->real_part.low < b->real_part.low);
}

static slong group_of(value_t *values, slong k)
{
    while (values[k].group != k)
        k = values[k].group = values[values[k].group].group;
    return k;
}

/* Balls that meet form a group. With its mirror image a group holds at least two numbers, or one if
   it meets the real axis. Returns the sum of those minima. */
static slong fewest_values(const readings_t *readings, slong output)
{
    const slong count = readings->length;
    value_t *values = NEW(value_t, count);
    for (slong k = 0; k < count; k++) {
        acb_init(values[k].ball);
        acb_set(values[k].ball, readings->items[k].values + output);
        arb_abs(acb_imagref(values[k].ball), acb_imagref(values[k].ball));
        values[k].real_part = interval_from_arb(acb_realref(values[k].ball));
    }
    qsort(values, count, sizeof *values, by_low_end);
    for (slong k = 0; k < count; k++)
        values[k].group = k;
    for (slong a = 0; a < count; a++)
        for (slong b = a + 1; b < count && values[b].real_part.low <= values[a].real_part.high; b++)
            if (group_of(values, a) != group_of(values, b) &&
                acb_overlaps(values[a].ball, values[b].ball))
                values[group_of(values, b)].group = group_of(values, a);
    for (slong k = 0; k < count; k++)
        values[group_of(values, k)].touches |= arb_contains_zero(acb_imagref(values[k].ball));
    slong fewest = 0;
    for (slong k = 0; k < count; k++) {
        fewest += values[k].group != k ? 0 : 2 - values[k].touches;
        acb_clear(values[k].ball);
    }
    flint_free(values);
    return fewest;
}

static bool may_be_real(const reading_t *reading, slong output)
{
    return !(reading->flags[output] & IS_REAL) &&
           arb_contains_zero(acb_imagref(reading->values + output));
}

static bool withhold_doubtful_reality(readings_t *readings, slong output)
{
    for (reading_t *reading = readings->items; reading < readings->items + readings->length;
         reading++) {
        if (may_be_real(reading, output) && reading->root->precision < BITS_BEFORE_WITHHOLDING)
            reading_refine(reading, readings, BITS_BEFORE_WITHHOLDING);
        reading->withheld |= may_be_real(reading, output);
    }
    return readings_are_kept(readings);
}

bool readings_settle_reality(readings_t *readings, slong output)
{
    if (readings_are_partial(readings))
        return withhold_doubtful_reality(readings, output);
    context_t *context = readings->roots->context;
    const system_t expression = {.variables = readings->outputs->variables,
                                 .polys = readings->outputs->polys + output,
                                 .length = 1};
    const slong count = readings->counter.values(readings->counter.owner, &expression);
    if (count < 0)
        return false;
    for (slong fewest; (fewest = fewest_values(readings, output)) != count;) {
        if (fewest > count)
            return context_fail(context, CENSUS_CONTRADICTED);
        if (!readings_refine(readings, NULL))
            return false;
    }
    for (slong k = 0; k < readings->length; k++)
        if (arb_contains_zero(acb_imagref(readings->items[k].values + output)))
            readings->items[k].flags[output] |= IS_REAL;
    return true;
}

/* Marks the readings whose balls hold a real number, and returns how many roots they are. */
static slong mark_holders(bool *holds, const readings_t *readings, slong output, const fmpq_t value)
{
    slong count = 0;
    for (slong k = 0; k < readings->length; k++) {
        acb_srcptr z = readings->items[k].values + output;
        holds[k] = arb_contains_zero(acb_imagref(z)) && arb_contains_fmpq(acb_realref(z), value);
        count += holds[k] ? root_weight(readings->items[k].root) : 0;
    }
    return count;
}

bool readings_settle_tie(readings_t *readings, slong output, const fmpq_t tie)
{
    context_t *context = readings->roots->context;
    system_t gap = {.variables = readings->outputs->variables};
    system_push_copy(&gap, readings->outputs->polys + output);
    fmpq_neg(poly_push(gap.polys, NULL, 0)->re, tie);
    poly_normalise(gap.polys);
    context_explain(context, "a tie in column %ld needs a count of the roots on it", output + 1);
    const slong count = readings->counter.vanishing(readings->counter.owner, &gap);
    system_clear(&gap);
    if (count < 0)
        return false;

    bool *holds = NEW(bool, readings->length);
    slong possible;
    bool ok = true;
    while (ok && (possible = mark_holders(holds, readings, output, tie)) > count)
        ok = readings_refine(readings, holds);
    for (slong k = 0; k < readings->length; k++)
        readings->items[k].flags[output] |= holds[k] ? IS_TIE : 0;
    flint_free(holds);
    return ok && (possible == count || context_fail(context, CENSUS_CONTRADICTED));
}
