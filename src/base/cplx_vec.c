/* Gaussian elimination in complex doubles, with partial pivoting and back substitution. */
#include "base/cplx_vec.h"

void cplx_approx_solve(cplx *matrix, slong n, slong width)
{
    for (slong c = 0; c < n; c++) {
        cplx *pivot = matrix + c * width;
        cplx *best = pivot + width * cplx_vec_largest(pivot + c, n - c, width);
        const cplx inverse = cplx_inv(best[c]);
        for (slong k = c; k < width; k++) {
            const cplx entry = best[k];
            best[k] = pivot[k];
            pivot[k] = cplx_mul(entry, inverse);
        }
        for (cplx *row = pivot + width; row < matrix + n * width; row += width)
            cplx_vec_submul(row + c + 1, row[c], pivot + c + 1, width - c - 1);
    }
    for (slong c = n - 1; c > 0; c--)
        for (cplx *row = matrix, *known = matrix + c * width; row < known; row += width)
            cplx_vec_submul(row + n, row[c], known + n, width - n);
}
