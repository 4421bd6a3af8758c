/* Bounds the unknowns by the linear conditions of a model, in balls, so that the periodic copies of
   an angle can be listed.

   Unlike interval/ranges.c, which works in doubles, this keeps ends of any size to
   CONSTANT_BITS. */
#include "lower/ranges.h"
#include "lower/slopes.h"
#include "program/program.h"

/* From slopes . x + offset >= 0, bounds unknown j by the ends of the others that make the sum
   largest. True if it had no bound on that side. */
static bool bound_unknown(angle_t *angles, slong n, arb_srcptr slopes, const arb_t offset, slong j)
{
    arb_t bound;
    arb_init(bound);
    arb_neg(bound, offset);
    bool known = true;
    for (slong i = 0; known && i < n; i++) {
        const range_t *other = &angles[i].range;
        const int sign = i == j ? 0 : arf_sgn(arb_midref(slopes + i));
        if (sign == 0)
            continue;
        known = sign > 0 ? other->has_upper : other->has_lower;
        arb_submul(bound, slopes + i, sign > 0 ? other->upper : other->lower, CONSTANT_BITS);
    }
    arb_div(bound, bound, slopes + j, CONSTANT_BITS);
    range_t *range = &angles[j].range;
    const bool is_lower = arb_is_positive(slopes + j);
    bool *has_end = is_lower ? &range->has_lower : &range->has_upper;
    arb_ptr end = is_lower ? range->lower : range->upper;
    const bool is_new = known && !*has_end;
    if (is_new || (known && (is_lower ? arb_gt(bound, end) : arb_lt(bound, end))))
        arb_set(end, bound);
    *has_end |= known;
    arb_clear(bound);
    return is_new;
}

/* Sets the real parts of the n slopes of a gap, and then that of its offset. False unless it is
   linear, and the sign of each slope is known. */
static bool evaluate_line(arb_ptr row, const survey_t *survey, const poly_t *gap)
{
    line_t line;
    if (!line_init(&line, &survey->model->graph, gap))
        return false;
    acb_t value;
    acb_init(value);
    bool ok = true;
    for (slong j = 0; ok && j <= line.length; j++) {
        const poly_t *f = j < line.length ? line.slopes + j : &line.offset;
        acb_zero(value);
        if (f->length > 0)
            expression_constant_acb(value, &survey->model->graph, f, CONSTANT_BITS);
        arb_set(row + j, acb_realref(value));
        ok = acb_is_finite(value) &&
             (j == line.length || arb_is_zero(row + j) || arb_is_nonzero(row + j));
    }
    acb_clear(value);
    line_clear(&line);
    return ok;
}

void lower_ranges(lowering_t *lowering, const survey_t *survey)
{
    const slong n = survey->model->graph.unknowns, size = lowering->gaps.length * (n + 1) + 1;
    arb_ptr rows = _arb_vec_init(size), end = rows;
    for (slong i = 0; i < lowering->gaps.length; i++)
        if (lowering->checks[i].relation != RELATION_NOT_ZERO &&
            evaluate_line(end, survey, lowering->gaps.polys + i))
            end += n + 1;
    for (bool news = true; news;) {
        news = false;
        for (arb_srcptr row = rows; row < end; row += n + 1)
            for (slong j = 0; j < n; j++)
                if (!arb_is_zero(row + j))
                    news |= bound_unknown(lowering->angles, n, row, row + n, j);
    }
    _arb_vec_clear(rows, size);
}
