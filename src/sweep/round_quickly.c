/* Rounds the roots of one row of a sweep to decimal digits, and bounds their residuals, in
   double-double arithmetic. */
#include "round/quick_round.h"
#include "sweep/finish.h"

/* Also sets the variables of x to the printed point. A root that only looks real is left to balls.
 */
static bool round_root(printed_t *printed, twofold_t *x, const open_row_t *row, slong r,
                       slong digits)
{
    const row_roots_t *roots = row->roots;
    const slong n = printed->variables;
    bool looks_real = true;
    for (slong j = 0, k = r * n; j < n; j++, k++) {
        decimal_t *parts = printed->parts + 2 * j;
        if (!row->zero[k] && !(quick_round(parts, roots->proven[k], roots->radii[k], digits) &&
                               twofold_from_decimals(x + j, parts)))
            return false;
        looks_real &= fmpz_is_zero(&parts[1].mantissa);
    }
    return looks_real == printed->real;
}

static bool add_residuals(answer_t *answer, const twofold_t *x, const finisher_t *finisher)
{
    const slong count = answer->length, n = finisher->family->variables;
    double *lower = NEW(double, count), *upper = NEW(double, count);
    quick_residuals(lower, upper, x, count, &finisher->equation_quick);
    bool ok = true;
    for (slong k = 0; ok && k < count; k++)
        ok = quick_round_between(answer->roots[k].parts + 2 * n, lower[k], upper[k],
                                 RESIDUAL_DIGITS);
    flint_free(lower);
    flint_free(upper);
    return ok;
}

static void keep_point(printed_t *printed, const open_row_t *row, slong r)
{
    const slong n = printed->variables;
    printed->point = _acb_vec_init(n);
    quick_get_box(printed->point, row->roots->proven + r * n, row->roots->radii + r * n, n);
    for (slong j = 0; j < n; j++)
        if (row->zero[r * n + j])
            acb_zero(printed->point + j);
        else if (printed->real)
            arb_zero(acb_imagref(printed->point + j));
}

bool round_quickly(answer_t *answer, const open_row_t *row, const finisher_t *finisher)
{
    const parametric_t *family = finisher->family;
    const row_roots_t *roots = row->roots;
    const slong n = family->variables, width = n + family->inputs;
    twofold_t *x = NEW(twofold_t, roots->length * width);
    RESERVE(answer->roots, answer->capacity, roots->weight);
    bool ok = true;
    for (slong r = 0; ok && r < roots->length; r++) {
        if (!row->wanted[r])
            continue;
        twofold_t *point = x + answer->length * width;
        printed_t *printed = answer->roots + answer->length++;
        *printed = (printed_t){.parts = NEW(decimal_t, 2 * n + 1),
                               .variables = n,
                               .multiplicity = 1,
                               .real = family->real && !roots->paired[r]};
        memcpy(point + n, roots->inputs, family->inputs * sizeof *x);
        ok = round_root(printed, point, row, r, finisher->options->digits);
        if (ok && finisher->options->point_bits > 0)
            keep_point(printed, row, r);
    }
    ok = ok && add_residuals(answer, x, finisher);
    for (slong k = 0, count = answer->length; ok && family->real && k < count; k++)
        if (!answer->roots[k].real)
            answer->roots[answer->length++] = printed_conjugate(answer->roots + k);
    flint_free(x);
    return ok;
}
