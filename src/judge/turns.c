/* The ranges of angles at a root, and the whole periods that fit in them. */
#include "judge/turns.h"

#include "interval/ranges.h"

/* The nearest whole number of periods from a value towards an end of its range, rounded inwards
   from the outermost point of the ball. False if that is too large. */
static bool turns_to(slong *turns, const arb_t end, bool is_upper, const acb_t value,
                     const lowering_t *lowering, const angle_t *angle)
{
    const slong precision = 2 * (slong)TURN_BITS;
    arb_t ratio, period;
    arf_t bound;
    arb_init(ratio);
    arb_init(period);
    arf_init(bound);
    arb_const_pi(period, precision);
    arb_mul_si(period, period, 2 * angle->denominator, precision);
    lowering_unit(ratio, lowering, &angle->unit, CONSTANT_BITS);
    arb_div(period, period, ratio, precision);
    arb_sub(ratio, end, acb_realref(value), precision);
    arb_div(ratio, ratio, period, precision);
    (is_upper ? arb_get_ubound_arf : arb_get_lbound_arf)(bound, ratio, precision);
    const bool fits = arb_is_finite(ratio) && arf_cmpabs_2exp_si(bound, TURN_BITS) < 0;
    *turns = fits ? arf_get_si(bound, is_upper ? ARF_RND_FLOOR : ARF_RND_CEIL) : 0;
    arb_clear(ratio);
    arb_clear(period);
    arf_clear(bound);
    return fits;
}

static bool lacks_range(const angle_t *angle)
{
    return angle->denominator > 0 && angle->multiple == 0 && !range_is_bounded(&angle->range);
}

/* A new array of the ranges that the conditions give to the angles, where the other unknowns have
   their values at this root. NULL if no angle needs one, or there is no condition of order. */
static interval_t *ranges_at_root(const lowering_t *lowering, const pick_t *pick)
{
    const model_t *written = lowering->written;
    const slong n = written->graph.unknowns;
    bool needed = false;
    for (slong j = 0; written->only_real && j < n; j++)
        needed |= lacks_range(lowering->angles + j);
    if (!needed || written->conditions.gaps.length == 0)
        return NULL;
    interval_t *ranges = NEW(interval_t, n);
    acb_t value;
    acb_init(value);
    for (slong j = 0; j < n; j++) {
        const range_t *range = &lowering->angles[j].range;
        ranges[j] = INTERVAL_WHOLE;
        if (lowering->angles[j].denominator == 0) {
            pick_value(value, pick, lowering, j);
            ranges[j] = interval_from_arb(acb_realref(value));
        } else if (range_is_bounded(range)) {
            ranges[j] =
                interval_hull(interval_from_arb(range->lower), interval_from_arb(range->upper));
        }
    }
    acb_clear(value);
    ranges_narrow(ranges, written);
    return ranges;
}

/* Sets the ends of an angle's range: its own, or else `found`, which may be NULL. False if it has
   none. */
static bool get_ends(arb_t lower, arb_t upper, angle_t *angle, const interval_t *found)
{
    arb_set(lower, angle->range.lower);
    arb_set(upper, angle->range.upper);
    if (!lacks_range(angle))
        return angle->denominator > 0 && range_is_bounded(&angle->range);
    if (!found || !isfinite(interval_magnitude(*found))) {
        angle->open_at_a_root = true;
        return false;
    }
    angle->bounded_at_a_root = true;
    arb_set_d(lower, found->low);
    arb_set_d(upper, found->high);
    return true;
}

double turns_find(slong *first, slong *last, lowering_t *lowering, const pick_t *pick)
{
    interval_t *ranges = ranges_at_root(lowering, pick);
    acb_t value;
    arb_t lower, upper;
    acb_init(value);
    arb_init(lower);
    arb_init(upper);
    double count = 1;
    for (slong j = 0; j < lowering->written->graph.unknowns; j++) {
        angle_t *angle = lowering->angles + j;
        if (!get_ends(lower, upper, angle, ranges ? ranges + j : NULL) || count == 0)
            continue;
        pick_value(value, pick, lowering, j);
        if (!turns_to(first + j, lower, false, value, lowering, angle) ||
            !turns_to(last + j, upper, true, value, lowering, angle))
            count = INFINITY;
        else
            count = last[j] < first[j] ? 0 : count * (double)(last[j] - first[j] + 1);
    }
    acb_clear(value);
    arb_clear(lower);
    arb_clear(upper);
    flint_free(ranges);
    return count;
}
