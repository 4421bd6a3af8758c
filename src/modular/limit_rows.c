/* Elimination in rows a + s b modulo a prime, with division by s where a vanishes.

   Each division takes a factor s out of every maximal minor, and keeps the rows linear in s. Once
   the a are independent, their minors are the lowest coefficients in s of the original ones. */
#include "modular/limit_rows.h"

slong limit_rows_extend(echelon_t *echelon, row_t *rows, slong count, slong width)
{
    const slong before = echelon->rank;
    echelon_extend(echelon, rows, count, NULL);
    for (slong r = 0; r < count; r++)
        flint_free(rows[r].columns);
    slong kept = before, divided = 0;
    for (slong k = before; k < echelon->rank; k++) {
        const row_t row = echelon->found[k];
        if (row.columns[0] < width) {
            echelon->found[kept++] = row;
            continue;
        }
        echelon->pivots[row.columns[0]] = (row_t){0};
        for (slong e = 0; e < row.length; e++)
            row.columns[e] -= (uint32_t)width;
        rows[divided++] = row;
    }
    echelon->rank = kept;
    return divided;
}

void limit_rows_set_zero(echelon_t *echelon, slong width)
{
    for (row_t *row = echelon->pivots; row < echelon->pivots + width; row++)
        while (row->length > 0 && row->columns[row->length - 1] >= width)
            row->length--;
}
