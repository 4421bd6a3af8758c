/* Ranks the unknowns of a box by how much a cut in each would help, and chooses where to cut.

   The smear of an unknown in a row is its width times the size of the derivative. Each row shares a
   weight of at most 1 among the scores of its unknowns, in proportion to their smears. A row has
   less weight if it is nearly linear on the box, for then a cut does nothing for it, or if it
   varies little more than its rounding error. */
#include "search/box/cut.h"

/* An infinite derivative or width counts as this much, so that products still compare. */
static const double LARGEST_FACTOR = 0x1p490;

/* A row has half its weight if it varies by the first number of rounding errors, and none below the
   second. */
static const double HALF_WEIGHT_ERRORS = 1e6, NO_WEIGHT_ERRORS = 0.05;

/* A row has its full weight if its derivatives vary by the first share. A linear row has the second
   number for its weight. */
static const double NONLINEAR_SHARE = 0.3;
static const double LINEAR_WEIGHT = 0.001;

/* An unknown of an earlier block is cut first if it has this share of the best score. */
static const double EARLIER_SHARE = 0.1;

/* A range that reaches this much further than it starts is cut by its orders of magnitude. */
static const double GEOMETRIC_CUT_RATIO = 1e15;

/* Off the middle, where the roots of examples tend to lie. */
static const double CUT_SHARE = 0.4871;

void ranking_init(ranking_t *ranking, jacobian_t *jacobian)
{
    *ranking = (ranking_t){.jacobian = jacobian,
                           .ranks = NEW(rank_t, jacobian->tape->unknowns),
                           .midpoint = NEW(interval_t, jacobian->tape->unknowns),
                           .box = NEW(interval_t, jacobian->tape->unknowns),
                           .noise = NEW(double, jacobian->tape->row_count)};
}

void ranking_clear(ranking_t *ranking)
{
    flint_free(ranking->ranks);
    flint_free(ranking->noise);
    flint_free(ranking->box);
    flint_free(ranking->midpoint);
}

void ranking_forget(ranking_t *ranking)
{
    ranking->has_box = false;
}

static inline double limited(double x)
{
    return x < LARGEST_FACTOR ? x : LARGEST_FACTOR;
}

static inline double cuttable_width(interval_t range)
{
    const double width = interval_width(range);
    const double inner = interval_mignitude(range);
    const bool is_wide = width > 8 * DBL_EPSILON * inner + 0x1p30 * INTERVAL_TINY;
    return is_wide && inner < DBL_MAX / 8 ? limited(width) : 0;
}

double cut_point(interval_t range)
{
    const double near = interval_mignitude(range), far = interval_magnitude(range);
    const double sign = range.high > -range.low ? 1 : -1;
    if (far / (near + 1) > GEOMETRIC_CUT_RATIO)
        return sign * sqrt(near + 1) * sqrt(fmin(far, DBL_MAX));
    return range.low * (1 - CUT_SHARE) + range.high * CUT_SHARE;
}

static void find_noise(ranking_t *ranking, const interval_t *box)
{
    jacobian_t *jacobian = ranking->jacobian;
    const tape_t *tape = jacobian->tape;
    for (slong j = 0; j < tape->unknowns; j++)
        ranking->midpoint[j] = interval_point(interval_midpoint(box[j]));
    jacobian_evaluate(jacobian, ranking->midpoint);
    for (slong i = 0; i < tape->row_count; i++) {
        const double noise = interval_width(jacobian->values[tape->rows[i]]);
        ranking->noise[i] = noise < LARGEST_FACTOR ? noise : 0;
    }
}

static inline double smear(const jacobian_t *jacobian, const interval_t *box, int32_t entry)
{
    return limited(interval_magnitude(jacobian->entries[entry])) *
           cuttable_width(box[jacobian->tape->variables.items[entry]]);
}

static void score_row(ranking_t *ranking, const interval_t *box, slong row)
{
    const jacobian_t *jacobian = ranking->jacobian;
    const tape_t *tape = jacobian->tape;
    const lists_t *variables = &tape->variables;
    const int32_t slot = tape->rows[row];
    if (interval_is_interior(jacobian->values[slot], tape->bounds[slot]))
        return;
    double total = 0, variation = 0;
    for (int32_t k = variables->start[row]; k < variables->start[row + 1]; k++) {
        total += smear(jacobian, box, k);
        variation += limited(interval_width(jacobian->entries[k])) *
                     cuttable_width(box[variables->items[k]]);
    }
    const double weight =
        (variation < NONLINEAR_SHARE * total ? variation / (NONLINEAR_SHARE * total) : 1) +
        LINEAR_WEIGHT;
    if (total <= NO_WEIGHT_ERRORS * ranking->noise[row])
        return;
    if (variation > ranking->nonlinearity * total)
        ranking->nonlinearity = variation / total;
    total += HALF_WEIGHT_ERRORS * ranking->noise[row];
    for (int32_t k = variables->start[row]; k < variables->start[row + 1]; k++)
        ranking->ranks[variables->items[k]].score += weight * smear(jacobian, box, k) / total;
}

/* Remembers the box. False if it is the one that was remembered. */
static bool note_box(ranking_t *ranking, const interval_t *box)
{
    bool is_new = !ranking->has_box;
    for (slong j = 0; j < ranking->jacobian->tape->unknowns; j++) {
        is_new |= box[j].low != ranking->box[j].low || box[j].high != ranking->box[j].high;
        ranking->box[j] = box[j];
    }
    ranking->has_box = true;
    return is_new;
}

void ranking_set(ranking_t *ranking, const interval_t *box)
{
    jacobian_t *jacobian = ranking->jacobian;
    const tape_t *tape = jacobian->tape;
    rank_t *ranks = ranking->ranks;
    if (!note_box(ranking, box))
        return;
    ranking->nonlinearity = 0;
    find_noise(ranking, box);
    jacobian_evaluate(jacobian, box);
    jacobian_differentiate(jacobian);
    for (slong j = 0; j < tape->unknowns; j++)
        ranks[j] = (rank_t){.unknown = j};
    for (slong i = 0; i < tape->row_count; i++)
        score_row(ranking, box, i);
    jacobian->work += 6 * (slong)tape->variables.start[tape->row_count];
    ranking->count = 0;
    for (slong j = 0; j < tape->unknowns; j++) {
        const rank_t rank = ranks[j];
        if (!(rank.score > 0))
            continue;
        slong k = ranking->count++;
        for (; k > 0 && ranks[k - 1].score < rank.score; k--)
            ranks[k] = ranks[k - 1];
        ranks[k] = rank;
    }
}

/* A cut in a later block would have both halves repeat the search of an earlier one. */
slong ranking_choose(const ranking_t *ranking, const slong *block_of)
{
    const rank_t *ranks = ranking->ranks;
    slong unknown = ranks[0].unknown;
    for (slong k = 1; k < ranking->count && ranks[k].score >= EARLIER_SHARE * ranks[0].score; k++)
        if (block_of[ranks[k].unknown] < block_of[unknown])
            unknown = ranks[k].unknown;
    return unknown;
}
