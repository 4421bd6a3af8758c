/* Narrows a box by an interval Newton step, solved by sparse Gaussian elimination in intervals.

   At a root x in the box, J (x - c) = -f(c) for some J in the Jacobian's enclosure. Elimination in
   intervals encloses each number that it would meet on that J, with the same pivots. */
#include "search/box/gauss.h"

enum {
    SPARSITY = 4,          /* at most one entry in so many is not zero */
    MOST_FILL = 1 << 19,   /* entries of the triangle */
    OPERATION_COST = 6,    /* nanoseconds */
    MOST_WORK_FACTOR = 32, /* times n^2: beyond that, Krawczyk's operator is much cheaper */
    NONE = -1
};

void gauss_init(gauss_t *gauss, jacobian_t *jacobian)
{
    const tape_t *tape = jacobian->tape;
    const slong n = tape->unknowns;
    *gauss = (gauss_t){.jacobian = jacobian,
                       .is_usable = tape->equations == n &&
                                    SPARSITY * (slong)tape->variables.start[n] <= n * n,
                       .rows = NEW(gauss_row_t, n),
                       .row_of = NEW(slong, n),
                       .centre = NEW(interval_t, n),
                       .dense = NEW(interval_t, n),
                       .steps = NEW(interval_t, n),
                       .mark = NEW(slong, n),
                       .support = NEW(slong, n)};
}

void gauss_clear(gauss_t *gauss)
{
    flint_free(gauss->rows);
    flint_free(gauss->entries);
    flint_free(gauss->row_of);
    flint_free(gauss->centre);
    flint_free(gauss->dense);
    flint_free(gauss->steps);
    flint_free(gauss->mark);
    flint_free(gauss->support);
}

static void add_entry(gauss_t *gauss, slong row, slong unknown, interval_t value)
{
    if (gauss->mark[unknown] == row) {
        value = interval_add(gauss->dense[unknown], value);
    } else {
        gauss->mark[unknown] = row;
        gauss->support[gauss->support_count++] = unknown;
    }
    gauss->dense[unknown] = value;
    gauss->work += OPERATION_COST;
}

/* Takes up an equation, and eliminates the earlier pivots from it. Returns its right side. */
static interval_t reduce(gauss_t *gauss, slong row)
{
    const jacobian_t *jacobian = gauss->jacobian;
    const lists_t *variables = &jacobian->tape->variables;
    interval_t side = interval_neg(jacobian->values[jacobian->tape->rows[row]]);
    slong first = row;
    gauss->support_count = 0;
    for (int32_t k = variables->start[row]; k < variables->start[row + 1]; k++) {
        add_entry(gauss, row, variables->items[k], jacobian->entries[k]);
        first = FLINT_MIN(first, gauss->row_of[variables->items[k]]);
    }
    for (const gauss_row_t *above = gauss->rows + first; above < gauss->rows + row; above++) {
        if (gauss->mark[above->unknown] != row)
            continue;
        const interval_t factor = interval_neg(gauss->dense[above->unknown]);
        side = interval_add(side, interval_mul(factor, above->side));
        for (slong k = above->first; k < above->end; k++)
            add_entry(gauss, row, gauss->entries[k].unknown,
                      interval_mul(factor, gauss->entries[k].value));
    }
    gauss->work += row - first;
    return side;
}

/* Adds the row in hand to the triangle. False if each possible pivot may be zero. */
static bool store(gauss_t *gauss, slong row, interval_t side)
{
    slong pivot = NONE;
    double best = DBL_MIN;
    for (slong k = 0; k < gauss->support_count; k++) {
        const slong j = gauss->support[k];
        if (gauss->row_of[j] > row && interval_mignitude(gauss->dense[j]) > best) {
            best = interval_mignitude(gauss->dense[j]);
            pivot = j;
        }
    }
    if (pivot == NONE)
        return false;
    const interval_t inverse = interval_inverse(gauss->dense[pivot]);
    const slong first = gauss->entry_count;
    gauss->row_of[pivot] = row;
    RESERVE(gauss->entries, gauss->entry_capacity, first + gauss->support_count);
    for (slong k = 0; k < gauss->support_count; k++) {
        const slong j = gauss->support[k];
        if (gauss->row_of[j] > row)
            gauss->entries[gauss->entry_count++] =
                (gauss_entry_t){.value = interval_mul(inverse, gauss->dense[j]), .unknown = j};
    }
    gauss->rows[row] = (gauss_row_t){.unknown = pivot,
                                     .first = first,
                                     .end = gauss->entry_count,
                                     .side = interval_mul(inverse, side)};
    gauss->work += OPERATION_COST * (2 + gauss->support_count);
    return true;
}

static bool triangulate(gauss_t *gauss, const interval_t *box)
{
    jacobian_t *jacobian = gauss->jacobian;
    const slong n = jacobian->tape->unknowns, most_work = gauss->work + MOST_WORK_FACTOR * n * n;
    for (slong j = 0; j < n; j++) {
        if (!(interval_magnitude(box[j]) < DBL_MAX / 2))
            return false;
        gauss->centre[j] = interval_point(interval_midpoint(box[j]));
        gauss->row_of[j] = n;
        gauss->mark[j] = NONE;
    }
    if (jacobian_evaluate(jacobian, box) != INTERVAL_SMOOTH)
        return false;
    jacobian_differentiate(jacobian);
    jacobian_evaluate(jacobian, gauss->centre);
    gauss->entry_count = 0;
    for (slong row = 0; row < n; row++)
        if (!store(gauss, row, reduce(gauss, row)) || gauss->entry_count > MOST_FILL ||
            gauss->work > most_work)
            return false;
    return true;
}

bool gauss_narrow(gauss_t *gauss, interval_t *box)
{
    if (!gauss->is_usable || !triangulate(gauss, box))
        return true;
    gauss->work += OPERATION_COST * gauss->entry_count;
    for (slong i = gauss->jacobian->tape->unknowns - 1; i >= 0; i--) {
        const gauss_row_t *row = gauss->rows + i;
        const slong j = row->unknown;
        interval_t step = row->side;
        for (slong k = row->first; k < row->end; k++)
            step = interval_sub(step, interval_mul(gauss->entries[k].value,
                                                   gauss->steps[gauss->entries[k].unknown]));
        box[j] = interval_intersect(box[j], interval_add(gauss->centre[j], step));
        if (interval_is_empty(box[j]))
            return false;
        gauss->steps[j] = interval_intersect(step, interval_sub(box[j], gauss->centre[j]));
    }
    return true;
}
