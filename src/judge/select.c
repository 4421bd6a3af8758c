/* Each root is judged in balls. Only if they leave a doubt is it refined, and only if that does not
   help is an exact fact asked for. */
#include "judge/select.h"

#include "judge/turns.h"

/* A count costs more than refining to so many bits, which tells most small numbers from zero. */
enum { BITS_BEFORE_COUNTING = 200 };
/* Where balls give up on a gap: soon if it can have an output instead, and late if not. */
enum { BITS_FOR_DEFERRED = 400, BITS_FOR_GAPS = 8192 };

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
    readings_t *readings = &selector->selection->readings;
    selector->chosen[reading - readings->items] = true;
    const bool ok = readings_refine(readings, selector->chosen);
    selector->chosen[reading - readings->items] = false;
    return ok;
}

static bool fail_on_condition(context_t *context, slong origin, slong bits)
{
    if (origin == ORIGIN_DIVISOR)
        return context_fail(context, "at a root, a divisor cannot be told from zero in %ld bits",
                            bits);
    if (origin == ORIGIN_DOMAIN)
        return context_fail(context,
                            "a root cannot be told from the end of a function's domain in %ld "
                            "bits; narrow the ranges to leave it out",
                            bits);
    if (origin == ORIGIN_SURPLUS)
        return context_fail(context,
                            "at a root of the others, a surplus equation holds to %ld bits, but no "
                            "exact test shows that it holds; leave it out if it follows from them",
                            bits);
    return context_fail(
        context,
        "at a root, the two sides of condition %ld cannot be told apart in %ld bits, "
        "and no exact test shows that they are equal; move its edge a little",
        origin + 1, bits);
}

static bool fail_on_gap(const selector_t *selector, slong check)
{
    const check_t *checks = selector->selection->criteria.lowering->checks;
    return fail_on_condition(selector->context, checks[check].origin, BITS_FOR_GAPS);
}

/* A complete list may not lose a root. This names the last value that is in doubt. */
static bool fail_on_undecided(const selector_t *selector)
{
    const selection_t *selection = selector->selection;
    const model_t *model = selection->readings.roots->model;
    const slong bits = selection->readings.oracle.last_bits;
    slong j = selection->readings.outputs.length - 1;
    while (j > 0 && !selector->doubts.zeros[j])
        j--;
    if (j >= model->outputs.length)
        return fail_on_condition(selector->context,
                                 model->conditions.origins[j - model->outputs.length], bits);
    return context_fail(
        selector->context,
        "at a root, %s cannot be told from zero in %ld bits, and no exact test shows "
        "that it is zero",
        j < selection->criteria.unknowns ? selection->criteria.names[j] : "a radicand", bits);
}

static slong check_count(const selection_t *selection)
{
    return selection->criteria.lowering ? selection->criteria.lowering->gaps.length : 0;
}

/* Marks the deferred checks in doubt, once balls have had their chance. */
static bool give_up_deferred(selector_t *selector, slong precision)
{
    lowering_t *lowering = selector->selection->criteria.lowering;
    bool any = false;
    for (slong i = 0; precision >= BITS_FOR_DEFERRED && i < check_count(selector->selection); i++)
        if (selector->doubts.gaps[i] && lowering->checks[i].deferred) {
            lowering->checks[i].undecided = any = true;
            selector->undecided = i;
        }
    return any;
}

static bool lessen_doubts(selector_t *selector, reading_t *reading)
{
    readings_t *readings = &selector->selection->readings;
    const doubts_t *doubts = &selector->doubts;
    const slong precision = reading->root->precision;
    const bool asks = precision >= BITS_BEFORE_COUNTING || !readings_have_counts(readings);
    if (asks && doubts->has_zeros)
        return reading_settle_a_zero(reading, readings, doubts->zeros);
    if (asks && doubts->reality >= 0)
        return reading_settle_reality(reading, readings, doubts->reality);
    for (slong i = 0; precision >= BITS_FOR_GAPS && i < check_count(selector->selection); i++)
        if (doubts->gaps[i])
            return fail_on_gap(selector, i);
    return refine(selector, reading);
}

/* Sets whether a pick passes a test. One that waits for a deferred check is not kept, so that the
   others can be tried before the whole selection fails. */
static bool decide(bool *kept, selector_t *selector, judge_t *judge, const pick_t *pick)
{
    const selection_t *selection = selector->selection;
    const readings_t *readings = &selection->readings;
    doubts_t *doubts = &selector->doubts;
    const trial_t trial = {.criteria = &selection->criteria,
                           .model = readings->roots->model,
                           .pick = pick,
                           .doubts = doubts};
    *kept = false;
    while (!pick->reading->undecided) {
        memset(doubts->zeros, 0, readings->outputs.length * sizeof(bool));
        memset(doubts->gaps, 0, check_count(selection) * sizeof(bool));
        doubts->has_zeros = false;
        doubts->reality = -1;
        const verdict_t verdict = judge(&trial);
        *kept = verdict == VERDICT_KEEP;
        if (verdict != VERDICT_UNSURE || give_up_deferred(selector, pick->reading->root->precision))
            return context_may_continue(selector->context);
        if (!lessen_doubts(selector, pick->reading))
            return false;
    }
    return readings->completeness == INCOMPLETE || fail_on_undecided(selector);
}

static void add_pick(selection_t *selection, const pick_t *pick)
{
    RESERVE(selection->picks, selection->capacity, selection->length + 1);
    selection->picks[selection->length] = *pick;
    if (pick->turns && selection->criteria.lowering)
        selection->picks[selection->length].turns =
            COPY(slong, pick->turns, selection->criteria.lowering->written->graph.unknowns);
    selection->length++;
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
    const slong n = selection->criteria.lowering->written->graph.unknowns;
    slong *first = NEW(slong, n), *last = NEW(slong, n);
    const double count = turns_find(first, last, selection->criteria.lowering, &pick);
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
    if (kept && selector->selection->criteria.lowering)
        return pick_turns(selector, pick);
    if (kept)
        add_pick(selector->selection, &pick);
    return true;
}

static bool try_as_solution(selector_t *selector, pick_t pick)
{
    bool *found = &selector->selection->has_solution;
    return *found || decide(found, selector, judge_branches, &pick);
}

static bool for_each_root(selector_t *selector, bool (*visit)(selector_t *selector, pick_t pick))
{
    const readings_t *readings = &selector->selection->readings;
    for (reading_t *reading = readings->items; reading < readings->items + readings->length;
         reading++)
        for (slong copy = 0; copy < root_weight(reading->root); copy++)
            if (!visit(selector, (pick_t){.reading = reading, .mirrored = copy > 0}))
                return false;
    return true;
}

static bool select_one_by_one(selection_t *selection)
{
    const readings_t *readings = &selection->readings;
    selector_t selector = {.selection = selection,
                           .context = readings->roots->context,
                           .doubts = {.zeros = NEW(bool, readings->outputs.length),
                                      .gaps = NEW(bool, check_count(selection))},
                           .chosen = NEW(bool, readings->length),
                           .undecided = -1};
    const bool ok = for_each_root(&selector, try_root) &&
                    (selector.undecided < 0 || fail_on_gap(&selector, selector.undecided)) &&
                    (!selection->criteria.lowering || for_each_root(&selector, try_as_solution));
    flint_free(selector.doubts.zeros);
    flint_free(selector.doubts.gaps);
    flint_free(selector.chosen);
    return ok;
}

/* Where every root is a solution, only zeros are left to decide, and all at once. */
static bool select_all(selection_t *selection)
{
    readings_t *readings = &selection->readings;
    if (!readings_settle_zeros(readings, NULL))
        return false;
    selection->has_pairs = true;
    for (reading_t *reading = readings->items; reading < readings->items + readings->length;
         reading++)
        if (!reading->undecided && !(selection->criteria.only_real && reading->root->paired))
            add_pick(selection, &(pick_t){.reading = reading});
    return readings->undecided == 0 || readings->completeness == INCOMPLETE ||
           context_fail(readings->roots->context, "an exact zero needs a count");
}

bool selection_init(selection_t *selection, const findings_t *findings, const criteria_t *criteria)
{
    *selection = (selection_t){.criteria = *criteria};
    readings_init(&selection->readings, findings);
    const bool has_tests = criteria->lowering || criteria->kinks > 0 ||
                           findings->completeness == COMPLETE_BY_SEARCH ||
                           findings->roots->model->conditions.gaps.length > 0;
    return has_tests ? select_one_by_one(selection) : select_all(selection);
}

void selection_clear(selection_t *selection)
{
    for (slong k = 0; k < selection->length; k++)
        flint_free(selection->picks[k].turns);
    flint_free(selection->picks);
    readings_clear(&selection->readings);
}

static bool is_zero(const pick_t *pick, slong output)
{
    return (pick->reading->flags[output] & IS_ZERO) || acb_is_zero(pick->reading->values + output);
}

/* Adjoining a root of index q to a local ring multiplies its length by q if the radicand vanishes
   there, and otherwise keeps it. The quotient is whole unless the branches of a product share the
   root, and then the answer is discarded. */
slong selection_multiplicity(const selection_t *selection, const pick_t *pick, slong multiplicity)
{
    const criteria_t *criteria = &selection->criteria;
    for (slong k = 0; k < criteria->kinks; k++)
        if (is_zero(pick, criteria->unknowns + k))
            return 0;
    for (slong b = 0; criteria->lowering && b < criteria->lowering->branch_count; b++) {
        const branch_t *branch = criteria->lowering->branches + b;
        if (is_zero(pick, branch->root))
            multiplicity /= branch->excess;
    }
    return multiplicity;
}
