#include "base/parallel.h"
#include "prove/answer.h"

/* Doublings of the precision before an imaginary part is suspected of being exactly zero. */
enum { PATIENCE = 2 };
/* Roots between two reports of progress. */
enum { SLICE = 1024 };
/* Bits beyond those of the digits, so that few roots are refined twice. */
enum { SPARE_BITS = 48 };
/* Nanoseconds to round one value, and for each term and digit of a residual. */
#define VALUE_COST 1500.0
#define TERM_COST 1.2

typedef enum {
    ROW_OPEN,
    ROW_DONE,
    ROW_AWAITS_TIE,    /* is a value exactly a tie? */
    ROW_AWAITS_REALITY /* is an imaginary part exactly zero? */
} row_status;

typedef struct {
    printed_t printed; /* without parts if it is not wanted */
    row_status status;
    slong output; /* that it awaits an answer for */
} draft_t;

typedef struct {
    const selection_t *selection;
    readings_t *readings;
    const rounding_t *rounding;
    draft_t *drafts; /* one for each pick */
    slong first;     /* of this slice */
} drafting_t;

static void printed_clear(printed_t *row)
{
    decimal_vec_clear(row->parts, row->parts ? 2 * row->variables + 1 : 0);
    fmpz_zero(&row->relative.mantissa);
    row->parts = NULL;
}

void answer_clear(answer_t *answer)
{
    for (slong k = 0; k < answer->length; k++)
        printed_clear(answer->roots + k);
    flint_free(answer->roots);
    text_clear(&answer->notes);
    *answer = (answer_t){0};
}

static tie_rule rule_for(const reading_t *reading, slong j)
{
    if (reading->flags[j] & IS_TIE)
        return TIES_KNOWN;
    return reading->flags[j] & IS_NO_TIE ? TIES_EXCLUDED : TIES_PRESUMED;
}

static round_status round_value(printed_t *row, const pick_t *pick, slong j,
                                const drafting_t *drafting)
{
    const slong digits = drafting->rounding->digits;
    acb_t z;
    acb_init(z);
    pick_value(z, pick, drafting->selection->lowering, j);
    const round_status status = decimal_round(row->parts + 2 * j, row->parts + 2 * j + 1, z, digits,
                                              rule_for(pick->reading, j));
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

/* An imaginary part to its own digits, where at those of the real parts the root would look real.
 */
static round_status round_hidden_part(printed_t *row, bool *may_be_real, const pick_t *pick,
                                      slong j, const drafting_t *drafting)
{
    decimal_t nothing = {0};
    acb_t z;
    acb_init(z);
    pick_value(z, pick, drafting->selection->lowering, j);
    *may_be_real = arb_contains_zero(acb_imagref(z));
    arb_swap(acb_realref(z), acb_imagref(z));
    arb_zero(acb_imagref(z));
    const round_status status = decimal_round(row->parts + 2 * j + 1, &nothing, z,
                                              drafting->rounding->digits, TIES_PRESUMED);
    acb_clear(z);
    return status;
}

static void refine(reading_t *reading, const drafting_t *drafting)
{
    const slong needed = drafting->rounding->digits * 10 / 3 + SPARE_BITS;
    reading_refine(reading, drafting->readings, FLINT_MAX(needed, 2 * reading->root->precision));
}

/* The exact test for a tie applies to the real roots of a real system, and not to an angle. It
   needs all the roots. */
static bool tie_is_testable(const reading_t *reading, slong j, const drafting_t *drafting)
{
    const lowering_t *lowering = drafting->selection->lowering;
    return drafting->readings->roots->real && !reading->root->paired &&
           !readings_are_partial(drafting->readings) &&
           !(lowering && lowering->angles[j].denominator > 0);
}

static row_status round_values(draft_t *draft, const pick_t *pick, const drafting_t *drafting)
{
    reading_t *reading = pick->reading;
    for (slong j = 0; j < draft->printed.variables; j++) {
        round_status status;
        while ((status = round_value(&draft->printed, pick, j, drafting)) == ROUND_TOO_WIDE)
            refine(reading, drafting);
        draft->output = j;
        if (status == ROUNDED_AS_TIE && tie_is_testable(reading, j, drafting) &&
            !(reading->flags[j] & IS_TIE))
            return ROW_AWAITS_TIE;
    }
    return ROW_DONE;
}

static row_status round_hidden_parts(draft_t *draft, const pick_t *pick, const drafting_t *drafting)
{
    int tries = 0;
    bool may_be_real;
    for (slong j = 0; j < draft->printed.variables; j++)
        while (round_hidden_part(&draft->printed, &may_be_real, pick, j, drafting) ==
               ROUND_TOO_WIDE) {
            draft->output = j;
            if (may_be_real && tries++ == PATIENCE)
                return ROW_AWAITS_REALITY;
            refine(pick->reading, drafting);
        }
    draft->printed.real = looks_real(&draft->printed);
    return ROW_DONE;
}

static void draft_row(const drafting_t *drafting, slong k)
{
    const selection_t *selection = drafting->selection;
    const rounding_t *rounding = drafting->rounding;
    const slong n = selection->unknowns;
    const pick_t *pick = selection->picks + k;
    draft_t *draft = drafting->drafts + k;
    if (draft->status == ROW_DONE)
        return;
    printed_t *row = &draft->printed;
    const slong multiplicity = rounding->multiplicity * pick->reading->root->multiplicity;
    *row = (printed_t){.parts = NEW(decimal_t, 2 * n + 1),
                       .variables = n,
                       .multiplicity = selection_multiplicity(selection, pick, multiplicity)};
    draft->status = round_values(draft, pick, drafting);
    if (draft->status == ROW_DONE && looks_real(row))
        draft->status = round_hidden_parts(draft, pick, drafting);
    if (draft->status == ROW_DONE && (row->real || !selection->only_real))
        residual_at(row->parts + 2 * n, &row->relative, rounding->residual, row->parts,
                    rounding->digits);
    else
        printed_clear(row);
}

/* The picks of a reading share its box, so the thread of the first drafts them all. */
static void draft_rows_of_reading(void *data, slong index)
{
    const drafting_t *drafting = data;
    const selection_t *selection = drafting->selection;
    const slong first = drafting->first + index;
    const reading_t *reading = selection->picks[first].reading;
    if (first > 0 && selection->picks[first - 1].reading == reading)
        return;
    for (slong k = first; k < selection->length && selection->picks[k].reading == reading; k++)
        draft_row(drafting, k);
}

static bool settle_doubt(const drafting_t *drafting, slong k)
{
    const draft_t *draft = drafting->drafts + k;
    reading_t *reading = drafting->selection->picks[k].reading;
    if (draft->status == ROW_AWAITS_REALITY)
        return readings_settle_reality(drafting->readings, draft->output);
    fmpq_t tie;
    fmpq_init(tie);
    decimal_nearest_tie(tie, acb_realref(reading->values + draft->output),
                        drafting->rounding->digits);
    const bool ok = readings_settle_tie(drafting->readings, draft->output, tie);
    if (!(reading->flags[draft->output] & IS_TIE))
        reading->flags[draft->output] |= IS_NO_TIE;
    fmpq_clear(tie);
    return ok;
}

static slong first_of_reading(const selection_t *selection, slong k)
{
    while (k > 0 && selection->picks[k - 1].reading == selection->picks[k].reading)
        k--;
    return k;
}

static bool draft_all(drafting_t *drafting)
{
    const readings_t *readings = drafting->readings;
    const context_t *context = readings->roots->context;
    const rounding_t *rounding = drafting->rounding;
    const slong count = drafting->selection->length;
    const double each =
        TERM_COST * (double)(program_cost(&rounding->residual->program) * rounding->digits) +
        VALUE_COST * (double)readings->width;
    const int threads = parallel_worth(context->threads, each * (double)count);
    for (slong open = 0; open < count;) {
        for (drafting->first = first_of_reading(drafting->selection, open); drafting->first < count;
             drafting->first += SLICE) {
            context_progress(context, "roots rounded", drafting->first, count);
            parallel_for(threads, FLINT_MIN(SLICE, count - drafting->first), draft_rows_of_reading,
                         drafting);
        }
        while (open < count && drafting->drafts[open].status == ROW_DONE)
            open++;
        if (open < count && !settle_doubt(drafting, open))
            return false;
    }
    return true;
}

printed_t printed_conjugate(const printed_t *row)
{
    printed_t mirror = *row;
    mirror.parts = NEW(decimal_t, 2 * row->variables + 1);
    for (slong k = 0; k <= 2 * row->variables; k++) {
        decimal_set(mirror.parts + k, row->parts + k);
        if (k % 2)
            fmpz_neg(&mirror.parts[k].mantissa, &mirror.parts[k].mantissa);
    }
    fmpz_init_set(&mirror.relative.mantissa, &row->relative.mantissa);
    return mirror;
}

bool answer_add_selection(answer_t *answer, const selection_t *selection,
                          const rounding_t *rounding)
{
    readings_t *readings = selection->readings;
    drafting_t drafting = {.selection = selection,
                           .readings = readings,
                           .rounding = rounding,
                           .drafts = NEW(draft_t, selection->length)};
    if (readings->patience < WORD_MAX)
        readings->patience += 16 * rounding->digits;
    const bool ok = draft_all(&drafting);
    RESERVE(answer->roots, answer->capacity, answer->length + 2 * selection->length);
    for (slong k = 0; k < selection->length; k++) {
        const printed_t *row = &drafting.drafts[k].printed;
        if (row->parts)
            answer->roots[answer->length++] = *row;
        if (row->parts && !selection->lowering && selection->picks[k].reading->root->paired)
            answer->roots[answer->length++] = printed_conjugate(row);
    }
    flint_free(drafting.drafts);
    return ok;
}

static int compare_points(const printed_t *a, const printed_t *b)
{
    int order = b->real - a->real;
    for (slong k = 0; order == 0 && k < 2 * a->variables; k++)
        order = decimal_compare(a->parts + k, b->parts + k);
    return order;
}

static int compare_rows(const void *left, const void *right)
{
    const printed_t *a = left, *b = right;
    const int order = compare_points(a, b);
    return order ? order
                 : (a->multiplicity > b->multiplicity) - (a->multiplicity < b->multiplicity);
}

void answer_sort(answer_t *answer)
{
    if (answer->length > 1)
        qsort(answer->roots, answer->length, sizeof(printed_t), compare_rows);
}

bool answer_repeats_a_point(const answer_t *answer)
{
    for (slong k = 1; k < answer->length; k++)
        if (compare_points(answer->roots + k - 1, answer->roots + k) == 0)
            return true;
    return false;
}
