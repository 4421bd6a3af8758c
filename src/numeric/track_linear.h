/* Gaussian elimination with one matrix in each lane, for the tracker's kernel alone. A matrix has n
   rows of n + 2 entries, and `solve` leaves the solutions in its last two columns. */
#ifndef PSOLVE_NUMERIC_TRACK_LINEAR_H
#define PSOLVE_NUMERIC_TRACK_LINEAR_H

#include "base/cvec.h"

#define PIVOT_MARGIN 256 /* in the square of the modulus; exchanges are dear */

enum {
    PANEL = 4,     /* columns eliminated together, whose multipliers stay in registers */
    UNBLOCKED = 16 /* a matrix with no more rows stays in the first cache anyway */
};

/* Lanes exchange rows under a mask, and only for a clearly larger pivot in column c. */
ALWAYS_INLINE void choose_pivot(cvec *pivot, const cvec *end, slong width, slong c, slong first)
{
    for (cvec *row = pivot + width; row < end; row += width) {
        const ivec larger = (ivec)(cvec_norm(row[c]) > PIVOT_MARGIN * cvec_norm(pivot[c]));
        for (slong k = ivec_any(larger) ? first : width; k < width; k++) {
            const cvec upper = pivot[k];
            pivot[k] = cvec_select(larger, row[k], upper);
            row[k] = cvec_select(larger, upper, row[k]);
        }
    }
}

ALWAYS_INLINE bool is_anywhere(cvec a)
{
    return ivec_any((ivec)a.re | (ivec)a.im);
}

/* Subtracts row[c] times the pivot's row, in the columns from `from` to stop - 1. */
ALWAYS_INLINE void subtract_row(cvec *row, const cvec *pivot, slong c, slong from, slong stop)
{
    const cvec factor = row[c];
    for (slong k = is_anywhere(factor) ? from : stop; k < stop; k++)
        row[k] = cvec_mulsub(factor, pivot[k], row[k]);
}

/* Eliminates the columns from `first` to last - 1, and leaves the multipliers there. In the rows
   below their pivots, the columns from `stop` on are not yet touched. */
ALWAYS_INLINE void eliminate(cvec *matrix, slong n, slong first, slong last, slong stop)
{
    const slong width = n + 2;
    const cvec *end = matrix + n * width;
    for (slong c = first; c < last; c++) {
        cvec *pivot = matrix + c * width;
        choose_pivot(pivot, end, width, c, stop < width ? first : c);
        for (slong earlier = first; stop < width && earlier < c; earlier++)
            subtract_row(pivot, matrix + earlier * width, earlier, stop, width);
        const cvec inverse = cvec_inv(pivot[c]);
        for (slong k = c + 1; k < width; k++)
            pivot[k] = cvec_mul(pivot[k], inverse);
        for (cvec *row = pivot + width; row < end; row += width)
            subtract_row(row, pivot, c, c + 1, stop);
    }
}

/* The same sums in the same order, but each entry past the panel is loaded and stored once. */
static inline void eliminate_panel(cvec *matrix, slong n, slong first)
{
    const slong width = n + 2, last = first + PANEL;
    const cvec *pivots = matrix + first * width;
    eliminate(matrix, n, first, last, last);
    for (cvec *row = matrix + last * width; row < matrix + n * width; row += width) {
        cvec factors[PANEL];
        bool needed = false;
        UNROLLED for (int p = 0; p < PANEL; p++) needed |= is_anywhere(factors[p] = row[first + p]);
        for (slong k = needed ? last : width; k < width; k++) {
            cvec entry = row[k];
            UNROLLED for (int p = 0; p < PANEL; p++) entry =
                cvec_mulsub(factors[p], pivots[p * width + k], entry);
            row[k] = entry;
        }
    }
}

static inline void solve(cvec *matrix, slong n)
{
    const slong width = n + 2;
    slong done = 0;
    for (; n - done > UNBLOCKED; done += PANEL)
        eliminate_panel(matrix, n, done);
    eliminate(matrix, n, done, n, width);
    for (slong c = n - 1; c > 0; c--)
        for (cvec *row = matrix, *known = matrix + c * width; row < known; row += width) {
            row[n] = cvec_mulsub(row[c], known[n], row[n]);
            row[n + 1] = cvec_mulsub(row[c], known[n + 1], row[n + 1]);
        }
}

#endif
