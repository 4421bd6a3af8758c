/* Builds a tape's index lists: the steps that use each slot, and the steps and unknowns that each
   row needs. */
#include "search/box/tape.h"

static void list_users(tape_t *tape)
{
    int32_t *start = NEW(int32_t, tape->length + 1), *items = NEW(int32_t, tape->edge_count);
    for (slong e = 0; e < tape->edge_count; e++)
        start[tape->edges[e].slot]++;
    for (slong k = 0; k < tape->length; k++)
        start[k + 1] += start[k];
    for (slong k = tape->length - 1; k >= 0; k--)
        for (int32_t e = 0; e < tape->steps[k].count; e++)
            items[--start[tape->edges[tape->steps[k].first + e].slot]] = (int32_t)k;
    tape->users = (lists_t){.start = start, .items = items};
}

static int by_decreasing_slot(const void *a, const void *b)
{
    return *(const int32_t *)b - *(const int32_t *)a;
}

/* Puts the slots that a row needs in `found`, last first, and returns their number. */
static int32_t walk(int32_t *found, slong *seen_by, const tape_t *tape, slong row)
{
    int32_t count = 1;
    found[0] = tape->rows[row];
    for (int32_t k = 0; k < count; k++) {
        const tape_step_t *step = tape->steps + found[k];
        for (int32_t e = 0; e < step->count; e++) {
            const int32_t slot = tape->edges[step->first + e].slot;
            if (seen_by[slot] != row + 1)
                found[count++] = slot;
            seen_by[slot] = row + 1;
        }
    }
    qsort(found, count, sizeof *found, by_decreasing_slot);
    return count;
}

static void append(lists_t *lists, slong *capacity, slong list, const int32_t *items, int32_t count)
{
    lists->start[list + 1] = lists->start[list] + count;
    RESERVE(lists->items, *capacity, lists->start[list + 1] + 1);
    memcpy(lists->items + lists->start[list], items, count * sizeof *items);
}

void tape_index(tape_t *tape)
{
    list_users(tape);
    tape->slices.start = NEW(int32_t, tape->row_count + 1);
    tape->variables.start = NEW(int32_t, tape->row_count + 1);
    slong slice_capacity = 0, variable_capacity = 0;
    int32_t *found = NEW(int32_t, tape->length);
    slong *seen_by = NEW(slong, tape->length);
    for (slong row = 0; row < tape->row_count; row++) {
        const int32_t count = walk(found, seen_by, tape, row);
        int32_t inner = 0;
        while (inner < count && found[inner] >= tape->unknowns)
            inner++;
        append(&tape->slices, &slice_capacity, row, found, inner);
        append(&tape->variables, &variable_capacity, row, found + inner, count - inner);
    }
    flint_free(found);
    flint_free(seen_by);
}
