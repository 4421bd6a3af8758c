#include "polytope/region.h"

#define NEGLIGIBLE 1e-9 /* a slope, which is a quotient of small determinants or else zero */
#define MARGIN 1e-11    /* a constant, which is random */

enum { MOST_PIVOTS = 1000 };

void region_copy(region_t *to, const region_t *from, slong rows, slong extra)
{
    RESERVE(to->entries, to->capacity, (rows + extra) * from->width + 1);
    memcpy(to->entries, from->entries, rows * from->width * sizeof(double));
    to->width = from->width;
    to->rows = rows;
    to->constraints = from->constraints;
    to->free = from->free;
}

static void swap_columns(region_t *region, slong a, slong b)
{
    for (double *row = region->entries; a != b && row < region_row(region, region->rows);
         row += region->width) {
        const double kept = row[a];
        row[a] = row[b];
        row[b] = kept;
    }
}

/* The value of row r becomes a coordinate in place of `column`. Returns where that now stands. */
static slong pivot(region_t *region, slong r, slong column)
{
    const slong width = region->width;
    double *restrict chosen = region_row(region, r);
    const double scale = 1 / chosen[column];
    for (slong i = 0; i < region->rows; i++) {
        if (i == r || region_row(region, i)[column] == 0)
            continue;
        double *restrict row = region_row(region, i);
        const double factor = row[column] * scale;
        for (slong c = 0; c < width; c++)
            row[c] -= factor * chosen[c];
        row[column] = factor;
    }
    memset(chosen, 0, width * sizeof(double));
    chosen[column] = 1;
    if (column > region->free)
        return column;
    swap_columns(region, column, region->free);
    return region->free--;
}

/* The coordinate that raises a row most steeply, or 0. */
static slong entering(const region_t *region, const double *row)
{
    slong best = 0;
    double steepest = NEGLIGIBLE;
    for (slong c = 1; c < region->width; c++) {
        const double slope = c <= region->free ? fabs(row[c]) : row[c];
        if (slope > steepest) {
            steepest = slope;
            best = c;
        }
    }
    return best;
}

/* Raises a negative row to zero, past no constraint that holds. Then it is coordinate `column`. */
static region_status raise_row(slong *column, region_t *region, slong r, double *work)
{
    for (int step = 0; step < MOST_PIVOTS; step++) {
        const double *target = region_row(region, r);
        const slong c = entering(region, target);
        if (c == 0)
            return target[0] < -MARGIN ? REGION_EMPTY : REGION_UNSURE;
        const double sign = target[c] > 0 ? 1 : -1;
        double distance = -target[0], slope = fabs(target[c]);
        slong blocking = r;
        for (slong i = 0; i < region->constraints; i++) {
            const double *row = region_row(region, i), fall = -sign * row[c];
            if (fall > NEGLIGIBLE && row[0] > -MARGIN && row[0] * slope < distance * fall) {
                distance = row[0];
                slope = fall;
                blocking = i;
            }
        }
        *work += (double)(region->rows * region->width);
        *column = pivot(region, blocking, c);
        if (blocking == r)
            return REGION_FEASIBLE;
    }
    return REGION_UNSURE;
}

region_status region_satisfy(region_t *region, slong first, double *work)
{
    for (;;) {
        slong worst = -1, column;
        double lowest = -MARGIN;
        for (slong r = first; r < region->constraints; r++)
            if (region_row(region, r)[0] < lowest)
                lowest = region_row(region, worst = r)[0];
        if (worst < 0)
            return REGION_FEASIBLE;
        const region_status status = raise_row(&column, region, worst, work);
        if (status != REGION_FEASIBLE)
            return status;
    }
}

region_status region_tighten(region_t *region, slong row, double *work)
{
    double *target = region_row(region, row);
    slong column = target[0] == 0 ? entering(region, target) : 0;
    if (column) {
        column = pivot(region, row, column);
    } else {
        for (slong c = 0; c < region->width; c++)
            target[c] = -target[c];
        const region_status status = raise_row(&column, region, row, work);
        if (status != REGION_FEASIBLE)
            return status;
    }
    const slong width = region->width--;
    for (slong r = 0; r < region->rows; r++) {
        double *from = region->entries + r * width;
        from[column] = from[width - 1];
        memmove(region_row(region, r), from, (width - 1) * sizeof(double));
    }
    return REGION_FEASIBLE;
}
