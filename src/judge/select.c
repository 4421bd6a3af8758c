/* Each root is judged in balls. Only if they leave a doubt is it refined, and only if that does not
   help is an exact fact asked for. */
#include "judge/select.h"

#include "interval/ranges.h"

/* A count costs more than refining to so many bits, which tells most small numbers from zero. */
enum { BITS_BEFORE_COUNTING = 200 };
/* Where balls give up on a gap: soon if it can have an output instead, and late if not. */
enum { BITS_FOR_DEFERRED = 400, BITS_FOR_GAPS = 8192 };
/* Turns are counted in words, with room to double them. */
enum { TURN_BITS = 60 };

typedef verdict_t judge_t(const trial_t *trial);

typedef struct {
    selection_t *selection;
    context_t *context;
    doubts_t doubts;
    bool *chosen;     /* by reading; all false between uses */
    double in_ranges; /* picks that ranges have brought so far */
    slong undecided;  /* a deferred check that balls have given up on, or -1 */
} selector_t;

static bool refine(selector_t *selector, const reading_t *reading)
{
    readings_t *readings = selector->selection->readings;
    selector->chosen[reading - readings->items] = true;
    const bool ok = readings_refine(readings, selector->chosen);
    selector->chosen[reading - readings->items] = false;
    return ok;
}

static bool fail_on_gap(const selector_t *selector, slong check)
{
    const slong condition = selector->selection->lowering->checks[check].condition;
    if (condition < 0)
        return context_fail(selector->context,
                            "at a root, a divisor or the operand of a logarithm in a "
                            "condition cannot be told from zero");
    return context_fail(selector->context,
                        "at a root, the two sides of condition %ld cannot be told apart in %d "
                        "bits, and no exact test applies to its functions; move its edge a little",
                        condition + 1, BITS_FOR_GAPS);
}

/* Marks the deferred checks in doubt, once balls have had their chance. */
static bool give_up_deferred(selector_t *selector, slong precision)
{
    lowering_t *lowering = selector->selection->lowering;
    bool any = false;
    for (slong i = 0; precision >= BITS_FOR_DEFERRED && i < lowering->gaps.length; i++)
        if (selector->doubts.gaps[i] && lowering->checks[i].deferred) {
            lowering->checks[i].undecided = any = true;
            selector->undecided = i;
        }
    return any;
}

static bool lessen_doubts(selector_t *selector, const pick_t *pick)
{
    const selection_t *selection = selector->selection;
    const doubts_t *doubts = &selector->doubts;
    const slong precision = pick->reading->root->precision;
    if (precision >= BITS_BEFORE_COUNTING && doubts->has_zeros)
        return readings_settle_some_zeros(selection->readings, doubts->zeros);
    if (precision >= BITS_BEFORE_COUNTING && doubts->reality >= 0)
        return readings_settle_reality(selection->readings, doubts->reality);
    for (slong i = 0; precision >= BITS_FOR_GAPS && i < selection->lowering->gaps.length; i++)
        if (doubts->gaps[i])
            return fail_on_gap(selector, i);
    return refine(selector, pick->reading);
}

/* Sets whether a judge keeps a pick. One that waits for a deferred check is not kept, so that the
   others can be tried before the whole selection fails. */
static bool decide(bool *kept, selector_t *selector, judge_t *judge, const pick_t *pick)
{
    const selection_t *selection = selector->selection;
    doubts_t *doubts = &selector->doubts;
    const trial_t trial = {.lowering = selection->lowering,
                           .pick = pick,
                           .only_real = selection->only_real,
                           .doubts = doubts};
    do {
        memset(doubts->zeros, 0, selection->readings->width * sizeof(bool));
        memset(doubts->gaps, 0, selection->lowering->gaps.length * sizeof(bool));
        doubts->has_zeros = false;
        doubts->reality = -1;
        const verdict_t verdict = judge(&trial);
        *kept = verdict == VERDICT_KEEP;
        if (verdict != VERDICT_UNSURE || give_up_deferred(selector, pick->reading->root->precision))
            return true;
    } while (lessen_doubts(selector, pick));
    return false;
}

static void add_pick(selection_t *selection, const pick_t *pick)
{
    RESERVE(selection->picks, selection->capacity, selection->length + 1);
    selection->picks[selection->length] = *pick;
    if (pick->turns)
        selection->picks[selection->length].turns = COPY(slong, pick->turns, selection->unknowns);
    selection->length++;
}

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

/* Sets the turns that may put each angle in its range, and returns how many picks they make: 0 for
   none, and infinity if a turn does not fit a word. */
static double find_turns(slong *first, slong *last, lowering_t *lowering, const pick_t *pick)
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

/* Steps like an odometer; false after the last setting. */
static bool next_turns(slong *turns, const slong *first, const slong *last, slong n)
{
    for (slong j = 0; j < n; j++) {
        if (turns[j]++ < last[j])
            return true;
        turns[j] = first[j];
    }
    return false;
}

static bool pick_turns(selector_t *selector, pick_t pick)
{
    selection_t *selection = selector->selection;
    const slong n = selection->unknowns;
    slong *first = NEW(slong, n), *last = NEW(slong, n);
    const double count = find_turns(first, last, selection->lowering, &pick);
    selector->in_ranges += count > 1 ? count : 0;
    bool ok = selector->in_ranges <= LIMIT_ROOTS_IN_RANGES ||
              context_refuse(selector->context,
                             "the ranges of the angles hold more than %d roots or lie beyond 2^%d "
                             "turns, which are the limits; narrow them",
                             LIMIT_ROOTS_IN_RANGES, TURN_BITS);
    pick.turns = COPY(slong, first, n);
    for (bool more = count > 0; ok && more; more = next_turns(pick.turns, first, last, n)) {
        bool kept;
        ok = decide(&kept, selector, judge_turns, &pick);
        if (ok && kept)
            add_pick(selection, &pick);
    }
    flint_free(pick.turns);
    flint_free(first);
    flint_free(last);
    return ok;
}

static bool try_root(selector_t *selector, pick_t pick)
{
    bool kept;
    if (!decide(&kept, selector, judge_root, &pick))
        return false;
    selector->selection->has_solution |= kept;
    return !kept || pick_turns(selector, pick);
}

static bool try_as_solution(selector_t *selector, pick_t pick)
{
    bool *found = &selector->selection->has_solution;
    return *found || decide(found, selector, judge_branches, &pick);
}

static bool for_each_root(selector_t *selector, bool (*visit)(selector_t *selector, pick_t pick))
{
    const readings_t *readings = selector->selection->readings;
    for (reading_t *reading = readings->items; reading < readings->items + readings->length;
         reading++)
        for (slong copy = 0; copy < root_weight(reading->root); copy++)
            if (!visit(selector, (pick_t){.reading = reading, .mirrored = copy > 0}))
                return false;
    return true;
}

static bool select_true_roots(selection_t *selection)
{
    const readings_t *readings = selection->readings;
    selector_t selector = {.selection = selection,
                           .context = readings->roots->context,
                           .doubts = {.zeros = NEW(bool, readings->width),
                                      .gaps = NEW(bool, selection->lowering->gaps.length)},
                           .chosen = NEW(bool, readings->length),
                           .undecided = -1};
    const bool ok = for_each_root(&selector, try_root) &&
                    (selector.undecided < 0 || fail_on_gap(&selector, selector.undecided)) &&
                    for_each_root(&selector, try_as_solution);
    flint_free(selector.doubts.zeros);
    flint_free(selector.doubts.gaps);
    flint_free(selector.chosen);
    return ok;
}

bool selection_init(selection_t *selection, readings_t *readings, lowering_t *lowering,
                    bool only_real)
{
    *selection =
        (selection_t){.readings = readings,
                      .lowering = lowering,
                      .only_real = only_real,
                      .unknowns = lowering ? lowering->written->graph.unknowns : readings->width};
    if (lowering)
        return select_true_roots(selection);
    for (slong k = 0; k < readings->length; k++)
        if (!only_real || !readings->items[k].root->paired)
            add_pick(selection, &(pick_t){.reading = readings->items + k});
    return readings_settle_zeros(readings);
}

void selection_clear(selection_t *selection)
{
    for (slong k = 0; k < selection->length; k++)
        flint_free(selection->picks[k].turns);
    flint_free(selection->picks);
}

/* Adjoining a root of index q to a local ring multiplies its length by q if the radicand vanishes
   there, and otherwise keeps it. The quotient is whole unless the branches of a product share the
   root, and then the answer is discarded. */
slong selection_multiplicity(const selection_t *selection, const pick_t *pick, slong multiplicity)
{
    const lowering_t *lowering = selection->lowering;
    for (slong b = 0; lowering && b < lowering->branch_count; b++) {
        const branch_t *branch = lowering->branches + b;
        if ((pick->reading->flags[branch->root] & IS_ZERO) ||
            acb_is_zero(pick->reading->values + branch->root))
            multiplicity /= branch->excess;
    }
    return multiplicity;
}
