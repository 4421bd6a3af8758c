#include "base/parallel.h"
#include "prove/answer.h"
#include "prove/residual.h"

/* Doublings of the precision before an imaginary part is suspected of being exactly zero. */
enum { PATIENCE = 2, SLICE = 1024 };

typedef struct {
    roots_t *roots;
    residual_t residual;
    slong variables, digits, first;
    bool only_real;
    printed_t *rows; /* one for each root; without parts if it is not wanted */
    bool *done;
} rounding_t;

static void printed_clear(printed_t *row)
{
    decimal_vec_clear(row->parts, row->parts ? 2 * row->variables + 1 : 0);
    row->parts = NULL;
}

void answer_clear(answer_t *answer)
{
    for (slong k = 0; k < answer->length; k++)
        printed_clear(answer->roots + k);
    flint_free(answer->roots);
    *answer = (answer_t){0};
}

static tie_rule rule_for(const root_t *root, slong j)
{
    if (root->flags[j] & IS_TIE)
        return TIES_KNOWN;
    return root->flags[j] & IS_NO_TIE ? TIES_EXCLUDED : TIES_PRESUMED;
}

static round_status round_coordinate(printed_t *row, const root_t *root, slong j, slong digits)
{
    acb_t z;
    acb_init(z);
    acb_set(z, root->box + j);
    if (root->flags[j] & IS_REAL)
        arb_zero(acb_imagref(z));
    if (root->flags[j] & IS_ZERO)
        acb_zero(z);
    const round_status status =
        decimal_round(row->parts + 2 * j, row->parts + 2 * j + 1, z, digits, rule_for(root, j));
    acb_clear(z);
    return status;
}

static bool looks_real(const printed_t *row)
{
    for (slong j = 0; j < row->variables; j++)
        if (!fmpz_is_zero(&row->parts[2 * j + 1].mantissa))
            return false;
    return true;
}

static bool may_be_real(const root_t *root, slong j)
{
    return !(root->flags[j] & IS_REAL) && arb_contains_zero(acb_imagref(root->box + j));
}

static bool round_hidden_parts(printed_t *row, const root_t *root, slong digits)
{
    decimal_t nothing = {0};
    acb_t z;
    acb_init(z);
    bool decided = true;
    for (slong j = 0; decided && j < row->variables; j++) {
        acb_set_arb(z, acb_imagref(root->box + j));
        if (!(root->flags[j] & IS_REAL))
            decided = decimal_round(row->parts + 2 * j + 1, &nothing, z, digits, TIES_PRESUMED) !=
                      ROUND_TOO_WIDE;
    }
    acb_clear(z);
    return decided;
}

static void refine(root_t *root, const rounding_t *rounding)
{
    const slong needed = rounding->digits * 10 / 3 + 48;
    root_refine(root, rounding->roots, FLINT_MAX(needed, 2 * root->precision));
}

/* The exact test for a tie applies to the real roots of a real system. */
static bool awaits_tie_test(const root_t *root, slong j, round_status status, const roots_t *roots)
{
    return status == ROUNDED_AS_TIE && roots->real && !root->paired && !(root->flags[j] & IS_TIE);
}

/* False if that needs to know whether a value is exactly a tie, or an imaginary part zero. */
static bool round_root(printed_t *row, root_t *root, const rounding_t *rounding)
{
    for (slong j = 0; j < row->variables; j++) {
        round_status status;
        while ((status = round_coordinate(row, root, j, rounding->digits)) == ROUND_TOO_WIDE)
            refine(root, rounding);
        if (awaits_tie_test(root, j, status, rounding->roots))
            return false;
    }
    if (!looks_real(row))
        return true;
    for (int tries = 0; !round_hidden_parts(row, root, rounding->digits); refine(root, rounding)) {
        bool doubt = false;
        for (slong j = 0; j < row->variables; j++)
            doubt |= may_be_real(root, j);
        if (doubt && tries++ == PATIENCE)
            return false;
    }
    row->real = looks_real(row);
    return true;
}

static void finish_root(void *data, slong index)
{
    const rounding_t *rounding = data;
    const slong k = rounding->first + index, n = rounding->variables;
    root_t *root = rounding->roots->items + k;
    printed_t *row = rounding->rows + k;
    if (rounding->done[k] || (rounding->done[k] = rounding->only_real && root->paired))
        return;
    *row = (printed_t){NEW(decimal_t, 2 * n + 1), n, root->multiplicity, false};
    rounding->done[k] = round_root(row, root, rounding);
    if (rounding->done[k] && (row->real || !rounding->only_real))
        residual_at(row->parts + 2 * n, &rounding->residual, row->parts, rounding->digits);
    else
        printed_clear(row);
}

/* Decides what has kept a root from being rounded. */
static bool settle_doubts(root_t *root, const rounding_t *rounding, census_t *census)
{
    roots_t *roots = rounding->roots;
    printed_t row = {.parts = NEW(decimal_t, 2 * rounding->variables + 1),
                     .variables = rounding->variables};
    fmpq_t tie;
    fmpq_init(tie);
    bool ok = true;
    for (slong j = 0; ok && j < rounding->variables; j++) {
        if (may_be_real(root, j)) {
            ok = classify_real_values(roots, j, census);
        } else if (awaits_tie_test(root, j, round_coordinate(&row, root, j, rounding->digits),
                                   roots)) {
            decimal_nearest_tie(tie, acb_realref(root->box + j), rounding->digits);
            ok = classify_tie(roots, j, tie, census);
            root->flags[j] |= root->flags[j] & IS_TIE ? 0 : IS_NO_TIE;
        }
    }
    fmpq_clear(tie);
    printed_clear(&row);
    return ok;
}

static bool finish_all(rounding_t *rounding, census_t *census)
{
    roots_t *roots = rounding->roots;
    const double each =
        20.0 * (double)(rounding->residual.numerators.terms * rounding->digits) / 17 +
        1500.0 * (double)rounding->variables;
    const int threads = parallel_worth(roots->context->threads, each * (double)roots->length);
    for (slong open = 0; open < roots->length;) {
        for (rounding->first = 0; rounding->first < roots->length; rounding->first += SLICE) {
            context_progress(roots->context, "roots rounded", rounding->first, roots->length);
            parallel_for(threads, FLINT_MIN(SLICE, roots->length - rounding->first), finish_root,
                         rounding);
        }
        while (open < roots->length && rounding->done[open])
            open++;
        if (open < roots->length && !settle_doubts(roots->items + open, rounding, census))
            return false;
    }
    return true;
}

static int compare_rows(const void *left, const void *right)
{
    const printed_t *a = left, *b = right;
    int order = b->real - a->real;
    for (slong k = 0; order == 0 && k < 2 * a->variables; k++)
        order = decimal_compare(a->parts + k, b->parts + k);
    return order ? order
                 : (a->multiplicity > b->multiplicity) - (a->multiplicity < b->multiplicity);
}

static printed_t conjugate_row(const printed_t *row)
{
    printed_t mirror = *row;
    mirror.parts = NEW(decimal_t, 2 * row->variables + 1);
    for (slong k = 0; k <= 2 * row->variables; k++) {
        decimal_set(mirror.parts + k, row->parts + k);
        if (k % 2)
            fmpz_neg(&mirror.parts[k].mantissa, &mirror.parts[k].mantissa);
    }
    return mirror;
}

/* The conjugate of a root of a real system is in the complete list. If the conjugate of a box meets
   no other box, it can only be the root itself. */
static void flag_real_roots(roots_t *roots)
{
    for (slong k = 0; roots->real && k < roots->length; k++)
        for (slong j = 0; !roots->items[k].paired && j < roots->system->variables; j++)
            roots->items[k].flags[j] |= IS_REAL;
}

bool answer_from_roots(answer_t *answer, roots_t *roots, census_t *census, const expansion_t *input,
                       slong digits, bool only_real)
{
    const slong n = input->numerators.variables, count = roots->length;
    if (count == 0)
        return true;
    flag_real_roots(roots);
    if (!classify_zeros(roots, n, census))
        return false;
    rounding_t rounding = {roots, .variables = n, .digits = digits, .only_real = only_real};
    rounding.rows = NEW(printed_t, count);
    rounding.done = NEW(bool, count);
    residual_init(&rounding.residual, input);
    const bool ok = finish_all(&rounding, census);
    answer->roots = NEW(printed_t, 2 * count);
    for (slong k = 0; k < count; k++) {
        if (rounding.rows[k].parts)
            answer->roots[answer->length++] = rounding.rows[k];
        if (rounding.rows[k].parts && roots->items[k].paired)
            answer->roots[answer->length++] = conjugate_row(rounding.rows + k);
    }
    qsort(answer->roots, answer->length, sizeof(printed_t), compare_rows);
    residual_clear(&rounding.residual);
    flint_free(rounding.rows);
    flint_free(rounding.done);
    return ok;
}
