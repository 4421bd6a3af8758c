/* Decides which values at the roots are exactly real, and which lie exactly on a tie between two
   roundings. */
#include "ideal/census.h"
#include "judge/reading.h"

/* A value of one output, reflected into the upper half plane. */
typedef struct {
    acb_t ball;
    interval_t real_part;
    slong group;
    bool touches; /* its group meets the real axis */
} tested_value_t;

static int by_low_end(const void *left, const void *right)
{
    const tested_value_t *a = left, *b = right;
    return (a->real_part.low > b->real_part.low) - (a->real_part.low < b->real_part.low);
}

static slong group_of(tested_value_t *values, slong k)
{
    while (values[k].group != k)
        k = values[k].group = values[values[k].group].group;
    return k;
}

/* The map v -> turn (v - shift), which takes a horizontal or a vertical line to the real axis. */
typedef struct {
    number_t turn, shift;
} line_map_t;

/* Encloses the image of a reading's value, or of its conjugate. NULL is the identity. */
static void map_value(acb_t image, const reading_t *reading, slong output, bool conjugate,
                      const line_map_t *map)
{
    acb_set(image, reading->values + output);
    if (conjugate)
        acb_conj(image, image);
    if (!map)
        return;
    const slong precision = reading->root->precision + FLINT_BITS;
    acb_t number;
    acb_init(number);
    number_get_acb(number, &map->shift, precision);
    acb_sub(image, image, number, precision);
    number_get_acb(number, &map->turn, precision);
    acb_mul(image, image, number, precision);
    acb_clear(number);
}

/* Balls that meet form a group. With its mirror image a group holds at least two numbers, or one if
   it meets the real axis. Returns the sum of those minima. */
static slong fewest_values(const readings_t *readings, slong output, const line_map_t *map)
{
    tested_value_t *values = NEW(tested_value_t, 2 * readings->length);
    slong count = 0;
    for (const reading_t *reading = readings->items; reading < readings->items + readings->length;
         reading++)
        /* Without a map, a conjugate is reflected onto the value itself. */
        for (slong copy = 0; copy < (map ? root_weight(reading->root) : 1); copy++) {
            tested_value_t *value = values + count++;
            acb_init(value->ball);
            map_value(value->ball, reading, output, copy > 0, map);
            arb_abs(acb_imagref(value->ball), acb_imagref(value->ball));
            value->real_part = interval_from_arb(acb_realref(value->ball));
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

/* Sets a flag on each value whose image is real. The images of the others then miss the axis. */
static bool flag_real_images(readings_t *readings, slong output, const line_map_t *map,
                             unsigned char flag)
{
    context_t *context = readings->roots->context;
    system_t image = {.variables = readings->outputs.variables};
    system_push_copy(&image, readings->outputs.polys + output);
    if (map) {
        number_neg(poly_push(image.polys, NULL, 0), &map->shift);
        poly_normalise(image.polys);
        poly_scale(image.polys, &map->turn);
    }
    const slong count = readings->oracle.count_values(readings->oracle.owner, &image);
    system_clear(&image);
    if (count < 0)
        return false;
    for (slong fewest; (fewest = fewest_values(readings, output, map)) != count;) {
        if (fewest > count)
            return context_fail(context, CENSUS_CONTRADICTED);
        if (!readings_refine(readings, NULL))
            return false;
    }
    acb_t z;
    acb_init(z);
    for (reading_t *reading = readings->items; reading < readings->items + readings->length;
         reading++) {
        map_value(z, reading, output, false, map);
        reading->flags[output] |= arb_contains_zero(acb_imagref(z)) ? flag : 0;
    }
    acb_clear(z);
    return true;
}

bool reading_settle_reality(reading_t *reading, readings_t *readings, slong output)
{
    if (readings_have_counts(readings))
        return flag_real_images(readings, output, NULL, IS_REAL);
    while (!reading->undecided && !(reading->flags[output] & IS_REAL) &&
           arb_contains_zero(acb_imagref(reading->values + output)))
        reading_refine_or_give_up(reading, readings);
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

/* Flags the values that are this real number. The gap is the output less that number. */
static bool flag_real_ties(readings_t *readings, slong output, const fmpq_t tie,
                           const system_t *gap)
{
    context_t *context = readings->roots->context;
    const slong count = readings->oracle.count_vanishing(readings->oracle.owner, gap);
    if (count < 0)
        return false;

    bool *holds = NEW(bool, readings->length);
    slong possible;
    bool ok = true;
    while (ok && (possible = mark_holders(holds, readings, output, tie)) > count)
        ok = readings_refine(readings, holds);
    for (slong k = 0; k < readings->length; k++)
        readings->items[k].flags[output] |= ok && holds[k] ? IS_TIE_RE : 0;
    flint_free(holds);
    return ok && (possible == count || context_fail(context, CENSUS_CONTRADICTED));
}

static bool settle_real_tie(reading_t *reading, readings_t *readings, slong output,
                            const fmpq_t tie)
{
    const oracle_t *oracle = &readings->oracle;
    system_t gap = {.variables = readings->outputs.variables};
    system_push_copy(&gap, readings->outputs.polys + output);
    fmpq_neg(poly_push(gap.polys, NULL, 0)->re, tie);
    poly_normalise(gap.polys);
    bool proven = false;
    const bool ok = !readings_have_counts(readings) || flag_real_ties(readings, output, tie, &gap);
    if (oracle->prove_vanishing)
        oracle->prove_vanishing(&proven, oracle->owner, &gap, reading->root);
    if (proven)
        reading->flags[output] |= IS_TIE_RE;
    else if (!readings_have_counts(readings))
        reading_refine_or_give_up(reading, readings);
    system_clear(&gap);
    return ok;
}

/* Re v = t says that I (v - t) is real, and Im v = t that v - I t is. But first it is asked whether
   v = t, where that may be, since that count is the cheaper one. */
bool reading_settle_tie(reading_t *reading, readings_t *readings, slong output, bool imaginary,
                        const fmpq_t tie)
{
    if (readings_have_counts(readings))
        context_explain(readings->roots->context,
                        "a tie in column %ld needs a count of the roots on it", output + 1);
    if (!imaginary && arb_contains_zero(acb_imagref(reading->values + output)))
        return settle_real_tie(reading, readings, output, tie);
    if (!readings_have_counts(readings)) {
        reading_refine_or_give_up(reading, readings);
        return true;
    }
    line_map_t map;
    number_init(&map.turn);
    number_init(&map.shift);
    number_set_si(&map.turn, imaginary, !imaginary);
    fmpq_set(imaginary ? map.shift.im : map.shift.re, tie);
    const bool ok = flag_real_images(readings, output, &map, imaginary ? IS_TIE_IM : IS_TIE_RE);
    number_clear(&map.turn);
    number_clear(&map.shift);
    return ok;
}
