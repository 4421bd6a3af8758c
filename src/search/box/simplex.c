/* The dual simplex method in doubles, for variables with two bounds each, and the rigorous bounds
   that follow from its multipliers. */
#include "search/box/ends.h"
#include "search/box/simplex.h"

/* A bound is not sought if a feasible point is within this share of the range from it. */
static const double NEAR_END = 0.15;

static const double FEASIBILITY_TOLERANCE = 1e-9, LEAST_PIVOT = 1e-9;

/* Added to each cost, with some variety, against cycling. */
static const double PERTURBATION = 1e-10;

enum { NONE = -1 };

void simplex_init(dual_simplex_t *simplex, slong most_rows, slong most_columns)
{
    const slong length = dense_length(most_columns);
    *simplex =
        (dual_simplex_t){.matrix = memory_aligned(most_rows * length + 1, sizeof(double)),
                         .ranges = NEW(interval_t, most_rows + most_columns),
                         .kernel = dense_kernel_for(cpu_best()),
                         .tableau = memory_aligned((most_rows + 1) * length + 1, sizeof(double)),
                         .basic = NEW(slong, most_rows),
                         .nonbasic = NEW(slong, most_columns),
                         .levels = NEW(double, most_rows + 1),
                         .corner = NEW(double, length),
                         .combination = NEW(double, length),
                         .reached = NEW(interval_t, most_columns),
                         .breakpoints = NEW(breakpoint_t, most_columns)};
}

void simplex_clear(dual_simplex_t *simplex)
{
    memory_free_aligned(simplex->matrix);
    memory_free_aligned(simplex->tableau);
    flint_free(simplex->ranges);
    flint_free(simplex->basic);
    flint_free(simplex->nonbasic);
    flint_free(simplex->levels);
    flint_free(simplex->corner);
    flint_free(simplex->combination);
    flint_free(simplex->reached);
    flint_free(simplex->breakpoints);
}

static double *tableau_row(const dual_simplex_t *simplex, slong row)
{
    return simplex->tableau + row * simplex->length;
}

/* A sum of multiples of the constraints: `combination` times the columns lies in `range`. */
typedef struct {
    bounds_t range;
    double size; /* the sum of the multipliers' absolute values */
} consequence_t;

static void include(dual_simplex_t *simplex, consequence_t *sum, slong variable, double multiplier)
{
    if (variable < simplex->columns || multiplier == 0)
        return;
    simplex->kernel->add(simplex->combination,
                         simplex->matrix + (variable - simplex->columns) * simplex->length,
                         multiplier, simplex->length);
    sum->range += approx_scaled(simplex->ranges[variable], multiplier);
    sum->size += fabs(multiplier);
}

/* Takes the multipliers from a row of the tableau, and solves their consequence for the target, or
   for nothing. All terms together are at most 4 `size`, and each passes through fewer than rows +
   columns + 4 roundings. False if it cannot hold. */
static bool conclude(dual_simplex_t *simplex, slong row, slong target)
{
    consequence_t sum = {0};
    memset(simplex->combination, 0, simplex->length * sizeof(double));
    for (slong k = 0; k < simplex->columns; k++)
        include(simplex, &sum, simplex->nonbasic[k], tableau_row(simplex, row)[k]);
    if (row < simplex->rows)
        include(simplex, &sum, simplex->basic[row], -1);
    simplex->work += simplex->rows * (4 + simplex->length / 8) + 3 * simplex->columns;
    if (!(sum.size < 0x1p500))
        return true;
    for (slong j = 0; j < simplex->columns; j++)
        if (j != target)
            sum.range += approx_scaled(simplex->ranges[j], -simplex->combination[j]);
    const double roundings = (double)(simplex->rows + simplex->columns + 4);
    const double error = 4 * sum.size * roundings * DBL_EPSILON + INTERVAL_TINY;
    const interval_t rest = bounds_interval(sum.range + error);
    if (target == NONE)
        return interval_contains(rest, 0);
    simplex->ranges[target] = interval_mul_back(simplex->ranges[target], rest,
                                                interval_point(simplex->combination[target]));
    return !interval_is_empty(simplex->ranges[target]);
}

/* Makes sign times a column the objective. Every variable has two bounds, so the basis is dual
   feasible once the others are at the right ones. */
static void set_objective(dual_simplex_t *simplex, slong target, double sign)
{
    double *costs = tableau_row(simplex, simplex->rows);
    memset(costs, 0, simplex->length * sizeof *costs);
    for (slong i = 0; i < simplex->rows; i++)
        if (simplex->basic[i] == target)
            simplex->kernel->add(costs, tableau_row(simplex, i), sign, simplex->length);
    for (slong k = 0; k < simplex->columns; k++) {
        const interval_t range = simplex->ranges[simplex->nonbasic[k]];
        const double cost = simplex->nonbasic[k] == target ? sign : costs[k];
        const bool is_low = cost == 0 ? simplex->corner[k] <= range.low : cost > 0;
        costs[k] = cost + (is_low ? PERTURBATION : -PERTURBATION) * (double)(8 + k % 13);
        simplex->corner[k] = is_low ? range.low : range.high;
    }
}

/* The row that is furthest out of its range, or NONE. `excess` is negative if it is too low. */
static slong leaving_row(double *excess, dual_simplex_t *simplex)
{
    simplex->kernel->apply(simplex->levels, simplex->tableau, simplex->corner, simplex->rows + 1,
                           simplex->length);
    slong row = NONE;
    double worst = FEASIBILITY_TOLERANCE;
    for (slong i = 0; i < simplex->rows; i++) {
        const interval_t range = simplex->ranges[simplex->basic[i]];
        const double above = simplex->levels[i] - range.high;
        const double below = range.low - simplex->levels[i];
        const double distance = above > below ? above : below;
        row = distance > worst ? i : row;
        worst = distance > worst ? distance : worst;
    }
    if (row != NONE)
        *excess = simplex->levels[row] > simplex->ranges[simplex->basic[row]].high ? worst : -worst;
    return row;
}

/* Moves the cheapest variables to their other bounds while that does not use up the excess, and
   returns the column of the one that would; or NONE. */
static slong entering_column(dual_simplex_t *simplex, slong row, double excess)
{
    const double *entries = tableau_row(simplex, row), *costs = tableau_row(simplex, simplex->rows);
    breakpoint_t *points = simplex->breakpoints;
    slong count = 0;
    for (slong k = 0; k < simplex->columns; k++) {
        const interval_t range = simplex->ranges[simplex->nonbasic[k]];
        const double move = (range.low - simplex->corner[k]) + (range.high - simplex->corner[k]);
        const double room = (excess > 0 ? -move : move) * entries[k];
        points[count] =
            (breakpoint_t){.ratio = fabs(costs[k] / entries[k]), .room = room, .column = k};
        count += (room > 0) & (fabs(entries[k]) > LEAST_PIVOT);
    }
    for (double left = fabs(excess); count > 0;) {
        slong best = 0;
        double least = points[0].ratio;
        for (slong k = 1; k < count; k++) {
            best = points[k].ratio < least ? k : best;
            least = points[k].ratio < least ? points[k].ratio : least;
        }
        simplex->work += count;
        const slong column = points[best].column;
        left -= points[best].room;
        if (left <= FEASIBILITY_TOLERANCE)
            return column;
        const interval_t range = simplex->ranges[simplex->nonbasic[column]];
        simplex->corner[column] = simplex->corner[column] == range.low ? range.high : range.low;
        points[best] = points[--count];
    }
    return NONE;
}

static void note_value(dual_simplex_t *simplex, slong variable, double value)
{
    if (variable < simplex->columns)
        simplex->reached[variable] = outer_ends(simplex->reached[variable], interval_point(value));
}

/* Raises the lower bound of sign times a column. False if there is no solution. */
static bool minimise(dual_simplex_t *simplex, slong target, double sign)
{
    set_objective(simplex, target, sign);
    for (slong step = 0; step < 2 * simplex->rows + 10; step++) {
        double excess = 0;
        const slong row = leaving_row(&excess, simplex);
        simplex->work += 30 + simplex->rows * (4 + simplex->length / 4) + 3 * simplex->columns;
        if (row == NONE) {
            for (slong i = 0; i < simplex->rows; i++)
                note_value(simplex, simplex->basic[i], simplex->levels[i]);
            for (slong k = 0; k < simplex->columns; k++)
                note_value(simplex, simplex->nonbasic[k], simplex->corner[k]);
            break;
        }
        const slong column = entering_column(simplex, row, excess);
        if (column == NONE)
            return conclude(simplex, row, NONE);
        const slong leaving = simplex->basic[row];
        simplex->kernel->exchange(simplex->tableau, simplex->rows + 1, simplex->length, row,
                                  column);
        simplex->basic[row] = simplex->nonbasic[column];
        simplex->nonbasic[column] = leaving;
        simplex->corner[column] =
            excess > 0 ? simplex->ranges[leaving].high : simplex->ranges[leaving].low;
    }
    return conclude(simplex, simplex->rows, target);
}

bool simplex_narrow(dual_simplex_t *simplex, slong count)
{
    memcpy(simplex->tableau, simplex->matrix, simplex->rows * simplex->length * sizeof(double));
    memset(simplex->corner, 0, simplex->length * sizeof(double));
    for (slong i = 0; i < simplex->rows; i++)
        simplex->basic[i] = simplex->columns + i;
    for (slong k = 0; k < simplex->columns; k++) {
        simplex->nonbasic[k] = k;
        simplex->reached[k] = INTERVAL_EMPTY;
    }
    for (slong j = 0; j < count; j++)
        if (simplex->reached[j].low > -1 + 2 * NEAR_END && !minimise(simplex, j, 1))
            return false;
    for (slong j = 0; j < count; j++)
        if (simplex->reached[j].high < 1 - 2 * NEAR_END && !minimise(simplex, j, -1))
            return false;
    return true;
}
