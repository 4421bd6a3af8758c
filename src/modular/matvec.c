/* Multiplies a sparse matrix by vectors modulo a prime. Rows that are full enough are stored
 * densely. */
#include "modular/matvec.h"

/* The dense kernel passes over about so many columns in the time of one sparse entry, and takes
   the time of so many entries to finish a row. */
enum { COLUMNS_AN_ENTRY = 20, DENSE_OVERHEAD = 8 };

void matvec_init(matvec_t *matrix, const row_t *rows, slong count, slong columns, nmod_t mod)
{
    const slong stride = (columns + DOT_STRIDE - 1) / DOT_STRIDE * DOT_STRIDE;
    *matrix = (matvec_t){.rows = rows,
                         .dense = NEW(uint32_t *, count),
                         .count = count,
                         .stride = stride,
                         .mod = mod,
                         .kernel = row_kernel_for(cpu_best())};
    for (slong r = 0; r < count; r++) {
        if (rows[r].length <= DENSE_OVERHEAD + columns / COLUMNS_AN_ENTRY)
            continue;
        matrix->dense[r] = memory_aligned(stride, sizeof(uint32_t));
        for (slong k = 0; k < rows[r].length; k++)
            matrix->dense[r][rows[r].columns[k]] = rows[r].values[k];
    }
}

void matvec_clear(matvec_t *matrix)
{
    for (slong r = 0; r < matrix->count; r++)
        memory_free_aligned(matrix->dense[r]);
    flint_free(matrix->dense);
}

static void apply_dense(uint32_t *out, const matvec_t *matrix, const uint32_t *in)
{
    for (slong r = 0; r < matrix->count;) {
        const uint32_t *rows[DOT_ROWS];
        uint32_t sums[DOT_ROWS];
        slong places[DOT_ROWS], found = 0;
        for (; r < matrix->count && found < DOT_ROWS; r++)
            if (matrix->dense[r])
                places[found++] = r;
        if (found == 0)
            return;
        for (slong k = 0; k < DOT_ROWS; k++)
            rows[k] = matrix->dense[places[k < found ? k : 0]];
        matrix->kernel->dot(sums, rows, in, matrix->stride, matrix->mod.n);
        for (slong k = 0; k < found; k++)
            out[places[k]] = sums[k];
    }
}

void matvec_apply(uint32_t *out, const matvec_t *matrix, const uint32_t *in)
{
    const uint64_t p = matrix->mod.n, bound = 2 * p * p;
    apply_dense(out, matrix, in);
    for (slong r = 0; r < matrix->count; r++) {
        if (matrix->dense[r])
            continue;
        const row_t *row = matrix->rows + r;
        uint64_t sum = 0;
        for (slong k = 0; k < row->length; k++) {
            sum += (uint64_t)row->values[k] * in[row->columns[k]];
            sum = FLINT_MIN(sum, sum - bound);
        }
        out[r] = (uint32_t)(sum < p ? sum : n_mod2_preinv(sum, p, matrix->mod.ninv));
    }
}

row_t *row_vec_transpose(const row_t *rows, slong count, slong columns)
{
    row_t *transposed = NEW(row_t, columns);
    for (slong r = 0; r < count; r++)
        for (slong k = 0; k < rows[r].length; k++)
            if (rows[r].columns[k] < columns)
                transposed[rows[r].columns[k]].length++;
    for (slong c = 0; c < columns; c++)
        row_init(transposed + c, transposed[c].length);
    for (slong r = 0; r < count; r++)
        for (slong k = 0; k < rows[r].length; k++)
            if (rows[r].columns[k] < columns)
                row_push(transposed + rows[r].columns[k], r, rows[r].values[k]);
    return transposed;
}
