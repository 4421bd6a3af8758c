/* The tests of one root, each in balls with the known exact facts put in. */
#include "judge/verdict.h"

/* Bits beyond those of a box, so that rounding adds little to the width of a value. */
enum { GUARD_BITS = 64 };
/* Enough to tell the roots of unity of any index apart, and to compare a number with 1. */
enum { COARSE_BITS = 64 };

static verdict_t both(verdict_t a, verdict_t b)
{
    if (a == VERDICT_DROP || b == VERDICT_DROP)
        return VERDICT_DROP;
    return a == VERDICT_KEEP ? b : a;
}

static verdict_t keep_if(bool condition)
{
    return condition ? VERDICT_KEEP : VERDICT_DROP;
}

/* NULL unless unknown j is an angle. */
static const angle_t *angle_of(const lowering_t *lowering, slong j)
{
    return lowering && lowering->angles[j].denominator > 0 ? lowering->angles + j : NULL;
}

static slong precision_of(const pick_t *pick)
{
    return pick->reading->root->precision + GUARD_BITS;
}

/* An output's ball, with the exact facts about it put in. */
static void output_value(acb_t z, const pick_t *pick, slong output)
{
    const unsigned char flags = pick->reading->flags[output];
    acb_set(z, pick->reading->values + output);
    if (flags & IS_ZERO)
        acb_zero(z);
    else if (flags & IS_REAL)
        arb_zero(acb_imagref(z));
    else if (pick->mirrored)
        acb_conj(z, z);
}

static bool may_be_zero(const acb_t z)
{
    return !acb_is_zero(z) && (!acb_is_finite(z) || acb_contains_zero(z));
}

static verdict_t doubt_zero(const trial_t *trial, slong output)
{
    trial->doubts->zeros[output] = trial->doubts->has_zeros = true;
    return VERDICT_UNSURE;
}

/* Keeps an output that is real. */
static verdict_t judge_reality(const trial_t *trial, slong output)
{
    acb_t z;
    acb_init(z);
    output_value(z, trial->pick, output);
    verdict_t verdict = keep_if(acb_is_real(z));
    if (!acb_is_real(z) && arb_contains_zero(acb_imagref(z))) {
        verdict = VERDICT_UNSURE;
        if (may_be_zero(z))
            doubt_zero(trial, output);
        else if (trial->doubts->reality < 0)
            trial->doubts->reality = output;
    }
    acb_clear(z);
    return verdict;
}

/* The principal root w of index q has -1 < t <= 1, where t = q arg(w) / pi. On those edges the
   radicand is real, and for a real radicand t is an integer. A cube root that is real has t = 0 or
   3 instead. */
static verdict_t judge_sector(const trial_t *trial, const branch_t *branch, const acb_t w)
{
    const slong precision = precision_of(trial->pick);
    arb_t t, size, unit;
    arb_init(t);
    arb_init(size);
    arb_init(unit);
    acb_arg(t, w, precision);
    arb_const_pi(unit, precision);
    arb_div(t, t, unit, precision);
    arb_mul_si(t, t, branch->index, precision);
    arb_abs(size, t);
    arb_one(unit);
    verdict_t verdict = VERDICT_UNSURE;
    if (arb_lt(size, unit) || arb_gt(size, unit))
        verdict = keep_if(arb_lt(size, unit));
    else if (mag_cmp_2exp_si(arb_radref(t), -2) < 0 &&
             judge_reality(trial, branch->radicand) == VERDICT_KEEP)
        verdict = keep_if(arb_is_positive(t) && !branch->is_cbrt);
    arb_clear(t);
    arb_clear(size);
    arb_clear(unit);
    return verdict;
}

static verdict_t judge_branch(const trial_t *trial, const branch_t *branch)
{
    acb_t w;
    acb_init(w);
    output_value(w, trial->pick, branch->root);
    if (branch->is_conjugate)
        acb_conj(w, w);
    verdict_t verdict;
    if (acb_is_zero(w))
        verdict = VERDICT_KEEP;
    else if (may_be_zero(w))
        verdict = doubt_zero(trial, branch->root);
    else if (arb_is_negative(acb_realref(w)))
        verdict = branch->is_cbrt ? judge_reality(trial, branch->root) : VERDICT_DROP;
    else
        verdict = judge_sector(trial, branch, w);
    acb_clear(w);
    return verdict;
}

static verdict_t judge_constants(const trial_t *trial)
{
    const lowering_t *lowering = trial->criteria->lowering;
    const slong count = lowering->model.outputs.length - lowering->first_added;
    if (count == 0)
        return VERDICT_KEEP;
    acb_ptr values = _acb_vec_init(count);
    for (slong k = 0; k < count; k++)
        output_value(values + k, trial->pick, lowering->first_added + k);
    const verdict_t verdict = constants_judge(lowering->constants, values);
    _acb_vec_clear(values, count);
    return verdict;
}

verdict_t judge_branches(const trial_t *trial)
{
    verdict_t verdict = judge_constants(trial);
    for (slong b = 0; verdict != VERDICT_DROP && b < trial->criteria->lowering->branch_count; b++)
        verdict = both(verdict, judge_branch(trial, trial->criteria->lowering->branches + b));
    return verdict;
}

/* For a real cosine: -1 if it is less than 1 in size, 1 if more, and 0 if the ball does not tell.
 */
static int compare_size_with_one(const acb_t cosine)
{
    arb_t size, unit;
    arb_init(size);
    arb_init(unit);
    arb_abs(size, acb_realref(cosine));
    arb_one(unit);
    const int order = acb_is_real(cosine) ? arb_gt(size, unit) - arb_lt(size, unit) : 0;
    arb_clear(size);
    arb_clear(unit);
    return order;
}

typedef enum {
    ANGLE_FOUND,
    ANGLE_TOO_WIDE,
    ANGLE_ON_AXIS, /* is the sine zero? */
    ANGLE_ON_CUT   /* is the cosine real? */
} angle_status;

/* The angle with a real part in (-pi, pi] is -i log z, where z = cos + i sin. A real cosine makes
   the angle real if it is at most 1 in size, and otherwise z. */
static angle_status principal_angle(acb_t angle, const pick_t *pick, slong cosine, slong sine)
{
    const slong precision = precision_of(pick);
    acb_t c, s, z;
    acb_init(c);
    acb_init(s);
    acb_init(z);
    output_value(c, pick, cosine);
    output_value(s, pick, sine);
    const int size = compare_size_with_one(c);
    if (size < 0)
        arb_zero(acb_imagref(s));
    acb_mul_onei(z, s);
    acb_add(z, z, c, precision);
    if (size > 0)
        arb_zero(acb_imagref(z));
    angle_status status = ANGLE_FOUND;
    if (may_be_zero(s))
        status = ANGLE_ON_AXIS;
    else if (!acb_is_finite(z) || acb_contains_zero(z))
        status = ANGLE_TOO_WIDE;
    else if (!acb_is_real(z) && arb_contains_zero(acb_imagref(z)) &&
             !arb_is_positive(acb_realref(z)))
        status = ANGLE_ON_CUT;
    if (acb_is_zero(s) || (acb_is_real(c) && acb_is_real(s))) {
        if (acb_is_zero(s))
            arb_zero(acb_imagref(z));
        acb_arg(acb_realref(angle), z, precision);
        arb_zero(acb_imagref(angle));
    } else {
        acb_log(angle, z, precision);
        acb_div_onei(angle, angle);
    }
    acb_clear(c);
    acb_clear(s);
    acb_clear(z);
    return status;
}

/* Takes an unknown as an angle with these turns. */
static void angle_value(acb_t value, const pick_t *pick, const lowering_t *lowering, slong j,
                        const fmpz_t turns)
{
    const angle_t *angle = lowering->angles + j;
    const slong precision = precision_of(pick);
    arb_t factor;
    arb_init(factor);
    if (principal_angle(value, pick, j, angle->sine) != ANGLE_FOUND)
        acb_indeterminate(value);
    if (!fmpz_is_zero(turns)) {
        arb_const_pi(factor, precision);
        arb_mul_2exp_si(factor, factor, 1);
        arb_addmul_fmpz(acb_realref(value), factor, turns, precision);
    }
    acb_mul_si(value, value, angle->denominator, precision);
    lowering_unit(factor, lowering, &angle->unit, precision);
    arb_mul_si(factor, factor, FLINT_MAX(angle->multiple, 1), precision);
    acb_div_arb(value, value, factor, precision);
    arb_clear(factor);
}

/* For an unknown that does not follow from others. */
static void free_value(acb_t value, const pick_t *pick, const lowering_t *lowering, slong j)
{
    if (!angle_of(lowering, j)) {
        output_value(value, pick, j);
        return;
    }
    fmpz_t turns;
    fmpz_init_set_si(turns, pick->turns ? pick->turns[j] : 0);
    angle_value(value, pick, lowering, j, turns);
    fmpz_clear(turns);
}

/* Its formula tells only its turns, since the exact facts are about its cosine and sine. */
static void follower_value(acb_t value, const pick_t *pick, const lowering_t *lowering, slong j)
{
    const slong n = lowering->written->graph.unknowns, precision = precision_of(pick);
    const angle_t *angle = lowering->angles + j;
    acb_ptr x = _acb_vec_init(n), values = _acb_vec_init(n);
    arb_t count, factor;
    fmpz_t turns;
    arb_init(count);
    arb_init(factor);
    fmpz_init(turns);
    for (slong i = 0; i < n; i++)
        if (lowering->angles[i].multiple == 0)
            free_value(x + i, pick, lowering, i);
    program_evaluate_acb(values, NULL, &lowering->solved_program, x, precision);
    angle_value(value, pick, lowering, j, turns);
    arb_sub(count, acb_realref(values + j), acb_realref(value), precision);
    lowering_unit(factor, lowering, &angle->unit, precision);
    arb_mul(count, count, factor, precision);
    arb_mul_si(count, count, angle->multiple, precision);
    arb_const_pi(factor, precision);
    arb_div(count, count, factor, precision);
    arb_mul_2exp_si(count, count, -1);
    if (arb_get_unique_fmpz(turns, count))
        angle_value(value, pick, lowering, j, turns);
    else
        acb_indeterminate(value);
    _acb_vec_clear(x, n);
    _acb_vec_clear(values, n);
    arb_clear(count);
    arb_clear(factor);
    fmpz_clear(turns);
}

void pick_value(acb_t value, const pick_t *pick, const lowering_t *lowering, slong j)
{
    if (lowering && lowering->angles[j].multiple > 0)
        follower_value(value, pick, lowering, j);
    else
        free_value(value, pick, lowering, j);
}

static verdict_t judge_angle_reality(const trial_t *trial, slong j)
{
    acb_t z;
    acb_init(z);
    output_value(z, trial->pick, j);
    const int size = compare_size_with_one(z);
    acb_clear(z);
    if (size != 0)
        return keep_if(size < 0);
    const verdict_t verdict = judge_reality(trial, j);
    return both(verdict, judge_reality(trial, trial->criteria->lowering->angles[j].sine));
}

/* Never drops. */
static verdict_t judge_readable(const trial_t *trial, slong j)
{
    const angle_t *angle = angle_of(trial->criteria->lowering, j);
    acb_t z;
    acb_init(z);
    verdict_t verdict = VERDICT_KEEP;
    if (!angle) {
        output_value(z, trial->pick, j);
        if (may_be_zero(z))
            verdict = doubt_zero(trial, j);
    } else {
        const angle_status status = principal_angle(z, trial->pick, j, angle->sine);
        if (status == ANGLE_ON_AXIS)
            doubt_zero(trial, angle->sine);
        if (status == ANGLE_ON_CUT)
            judge_reality(trial, j);
        verdict = status == ANGLE_FOUND ? VERDICT_KEEP : VERDICT_UNSURE;
    }
    acb_clear(z);
    return verdict;
}

/* What a ball alone shows. */
static verdict_t judge_gap(const acb_t gap, relation_t relation)
{
    if (acb_is_zero(gap))
        return keep_if(relation == RELATION_NOT_NEGATIVE);
    if (!acb_is_finite(gap) || acb_contains_zero(gap))
        return VERDICT_UNSURE;
    if (relation == RELATION_NOT_ZERO)
        return VERDICT_KEEP;
    if (!arb_contains_zero(acb_imagref(gap)) || arb_is_negative(acb_realref(gap)))
        return VERDICT_DROP;
    return acb_is_real(gap) ? VERDICT_KEEP : VERDICT_UNSURE;
}

/* A gap that is real by its form is so at any root that the other tests keep. */
static verdict_t judge_output(const trial_t *trial, const check_t *check)
{
    acb_t gap;
    acb_init(gap);
    output_value(gap, trial->pick, check->output);
    verdict_t verdict = judge_gap(gap, check->relation);
    if (may_be_zero(gap))
        doubt_zero(trial, check->output);
    else if (verdict == VERDICT_UNSURE)
        verdict = check->real ? VERDICT_KEEP : judge_reality(trial, check->output);
    acb_clear(gap);
    return verdict;
}

static verdict_t judge_conditions(const trial_t *trial)
{
    const lowering_t *lowering = trial->criteria->lowering;
    const conditions_t *conditions = &trial->model->conditions;
    verdict_t verdict = VERDICT_KEEP;
    for (slong i = 0; verdict != VERDICT_DROP && i < conditions->gaps.length; i++) {
        const check_t check = {.relation = conditions->relations[i],
                               .output = trial->model->outputs.length + i};
        verdict = both(verdict, judge_output(trial, &check));
    }
    for (slong i = 0; lowering && verdict != VERDICT_DROP && i < lowering->gaps.length; i++)
        if (lowering->checks[i].kind == CHECK_OUTPUT)
            verdict = both(verdict, judge_output(trial, lowering->checks + i));
    return verdict;
}

verdict_t judge_root(const trial_t *trial)
{
    const criteria_t *criteria = trial->criteria;
    const slong n =
        criteria->lowering ? criteria->lowering->written->graph.unknowns : criteria->unknowns;
    verdict_t verdict = criteria->lowering ? judge_branches(trial) : VERDICT_KEEP;
    for (slong j = 0; criteria->only_real && verdict != VERDICT_DROP && j < n; j++)
        verdict = both(verdict, angle_of(criteria->lowering, j) ? judge_angle_reality(trial, j)
                                                                : judge_reality(trial, j));
    if (verdict != VERDICT_DROP)
        verdict = both(verdict, judge_conditions(trial));
    if (verdict != VERDICT_KEEP)
        return verdict;
    for (slong j = 0; j < n + criteria->kinks; j++)
        verdict = both(verdict, judge_readable(trial, j));
    return verdict;
}

/* Of the zeros of the sine, only one is less than 1 in size. */
static void apply_sine(acb_t gap, const trial_t *trial, const check_t *check)
{
    acb_t z;
    mag_t size;
    acb_init(z);
    mag_init(size);
    lowering_unit(acb_realref(z), trial->criteria->lowering, &check->unit,
                  precision_of(trial->pick));
    acb_mul(z, z, gap, COARSE_BITS);
    acb_mul_si(z, z, check->multiple, COARSE_BITS);
    acb_get_mag(size, z);
    output_value(z, trial->pick, check->output);
    if (mag_cmp_2exp_si(size, 0) < 0 && acb_is_zero(z))
        acb_zero(gap);
    else if (mag_cmp_2exp_si(size, 0) < 0 && may_be_zero(z))
        doubt_zero(trial, check->output);
    acb_clear(z);
    mag_clear(size);
}

static bool needs_written_gap(const check_t *check)
{
    return check->kind == CHECK_SINE || check->kind == CHECK_BALLS;
}

static verdict_t judge_written_gaps(const trial_t *trial, acb_ptr gaps)
{
    const lowering_t *lowering = trial->criteria->lowering;
    verdict_t verdict = VERDICT_KEEP;
    for (slong i = 0; verdict != VERDICT_DROP && i < lowering->gaps.length; i++) {
        const check_t *check = lowering->checks + i;
        if (!needs_written_gap(check))
            continue;
        if (check->real && trial->criteria->only_real && acb_is_finite(gaps + i))
            arb_zero(acb_imagref(gaps + i));
        if (check->kind == CHECK_SINE && may_be_zero(gaps + i))
            apply_sine(gaps + i, trial, check);
        const verdict_t own = judge_gap(gaps + i, check->relation);
        trial->doubts->gaps[i] = own == VERDICT_UNSURE;
        verdict = both(verdict, own);
    }
    return verdict;
}

verdict_t judge_turns(const trial_t *trial)
{
    const lowering_t *lowering = trial->criteria->lowering;
    const slong n = lowering->written->graph.unknowns, count = lowering->gaps.length;
    bool any = false;
    for (slong i = 0; i < count; i++)
        any |= needs_written_gap(lowering->checks + i);
    if (!any)
        return VERDICT_KEEP;
    acb_ptr x = _acb_vec_init(n), gaps = _acb_vec_init(count);
    for (slong j = 0; j < n; j++)
        free_value(x + j, trial->pick, lowering, j);
    program_evaluate_acb(gaps, NULL, &lowering->gap_program, x, precision_of(trial->pick));
    const verdict_t verdict = judge_written_gaps(trial, gaps);
    _acb_vec_clear(x, n);
    _acb_vec_clear(gaps, count);
    return verdict;
}
