/* Wiedemann's method. For a random v, the series S_j = sum of (readout[j] M^k v) / t^(k+1) is
   N_j / m, with m the minimal polynomial, and x_j = N_j / N_0 at each root of m. At a multiple
   root that needs a form that is generic there. */
#include "modular/krylov.h"

/* The dense kernel passes over about so many columns in the time of one sparse entry, and takes
   the time of so many entries to finish a row. */
enum { COLUMNS_AN_ENTRY = 20, DENSE_OVERHEAD = 8 };

void operator_init(operator_t *op, slong size, slong variables, nmod_t mod)
{
    *op = (operator_t){.size = size,
                       .variables = variables,
                       .mod = mod,
                       .rows = NEW(row_t, size),
                       .readout = NEW(row_t, variables + 1)};
}

void operator_clear(operator_t *op)
{
    row_vec_clear(op->rows, op->size);
    row_vec_clear(op->readout, op->variables + 1);
}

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

/* Sets series[j] to the first `size` terms of S_j, as a polynomial in 1/t, and `minimal` from
   twice as many of S_0. */
static void krylov_series(nmod_poly_struct *series, nmod_poly_t minimal, const operator_t *op,
                          random_t *random)
{
    matvec_t matrix, readout;
    nmod_berlekamp_massey_t recurrence;
    matvec_init(&matrix, op->rows, op->size, op->size, op->mod);
    matvec_init(&readout, op->readout, op->variables + 1, op->size, op->mod);
    nmod_berlekamp_massey_init(recurrence, op->mod.n);
    uint32_t *now = memory_aligned(matrix.stride, sizeof(uint32_t));
    uint32_t *next = memory_aligned(matrix.stride, sizeof(uint32_t));
    uint32_t *terms = NEW(uint32_t, op->variables + 1);
    for (slong b = 0; b < op->size; b++)
        now[b] = (uint32_t)random_below(random, op->mod.n);
    for (slong k = 0; k < 2 * op->size; k++) {
        matvec_apply(terms, &readout, now);
        nmod_berlekamp_massey_add_point(recurrence, terms[0]);
        for (slong j = 0; k < op->size && j <= op->variables; j++)
            nmod_poly_set_coeff_ui(series + j, k, terms[j]);
        matvec_apply(next, &matrix, now);
        memcpy(now, next, op->size * sizeof *now);
    }
    nmod_berlekamp_massey_reduce(recurrence);
    nmod_poly_make_monic(minimal, nmod_berlekamp_massey_V_poly(recurrence));
    nmod_berlekamp_massey_clear(recurrence);
    flint_free(terms);
    memory_free_aligned(now);
    memory_free_aligned(next);
    matvec_clear(&matrix);
    matvec_clear(&readout);
}

bool operator_points(points_t *points, nmod_poly_t minimal, const operator_t *op, random_t *random)
{
    nmod_poly_struct *series = nmod_poly_vec_init(op->variables + 1, op->mod);
    nmod_poly_t reversed;
    nmod_poly_init_mod(reversed, op->mod);
    krylov_series(series, minimal, op, random);
    const slong degree = nmod_poly_degree(minimal);
    nmod_poly_reverse(reversed, minimal, degree + 1);
    for (slong j = 0; j <= op->variables; j++) {
        nmod_poly_mullow(series + j, series + j, reversed, degree);
        nmod_poly_reverse(series + j, series + j, degree);
    }
    nmod_poly_radical(points->f, minimal);
    const bool ok = points_set_quotients(points, series + 1, series);
    nmod_poly_vec_clear(series, op->variables + 1);
    nmod_poly_clear(reversed);
    return ok;
}
