/* The characteristic polynomial from a chain of Krylov spaces. Each random vector v adds v, M v,
   ... to the span until one is dependent; that relation is the characteristic polynomial of M on
   the new part, and the product of the relations is the whole. It takes the same work as FLINT's
   nmod_mat_charpoly, but in the vector kernels.

   Row k is M^k v, and then a 1 in a column of its own that stands for t^k. Those columns run from
   the highest power down, so the rightmost pivot is the relation of least degree. */
#include "modular/echelon.h"
#include "modular/characteristic.h"

/* Adds LANES rows from power k on, and leaves the next power in `vector`. */
static void add_powers(echelon_t *span, uint32_t *vector, const matvec_t *matrix, slong k)
{
    row_t *rows = NEW(row_t, LANES);
    uint32_t *next = NEW(uint32_t, matrix->count);
    for (slong r = 0; r < LANES; r++) {
        row_init(rows + r, matrix->count + 1);
        for (slong c = 0; c < matrix->count; c++)
            row_push(rows + r, c, vector[c]);
        row_push(rows + r, span->columns - 1 - (k + r), 1);
        matvec_apply(next, matrix, vector);
        memcpy(vector, next, matrix->count * sizeof *vector);
    }
    echelon_extend(span, rows, LANES, NULL);
    row_vec_clear(rows, LANES);
    flint_free(next);
}

/* Sets the relation, if there is one yet. */
static bool read_relation(nmod_poly_t relation, const echelon_t *span, slong size)
{
    slong c = span->columns - 1;
    while (c >= size && span->pivots[c].length == 0)
        c--;
    nmod_poly_zero(relation);
    for (slong k = 0; c >= size && k < span->pivots[c].length; k++)
        nmod_poly_set_coeff_ui(relation, span->columns - 1 - span->pivots[c].columns[k],
                               span->pivots[c].values[k]);
    return c >= size;
}

static void forget_powers(echelon_t *span, slong size)
{
    for (row_t *row = span->pivots; row < span->pivots + span->columns; row++)
        while (row->length > 0 && row->columns[row->length - 1] >= size)
            row->length--;
}

void operator_characteristic(nmod_poly_t characteristic, const operator_t *op, random_t *random)
{
    matvec_t matrix;
    echelon_t span;
    nmod_poly_t relation;
    matvec_init(&matrix, op->rows, op->size, op->size, op->mod);
    echelon_init(&span, 2 * op->size + LANES, op->mod);
    nmod_poly_init_mod(relation, op->mod);
    uint32_t *vector = memory_aligned(matrix.stride, sizeof(uint32_t));
    for (nmod_poly_one(characteristic);
         nmod_poly_degree(characteristic) < op->size && !context_is_cancelled(op->context);) {
        for (slong b = 0; b < op->size; b++)
            vector[b] = (uint32_t)random_below(random, op->mod.n);
        for (slong k = 0;
             !read_relation(relation, &span, op->size) && !context_is_cancelled(op->context);
             k += LANES)
            add_powers(&span, vector, &matrix, k);
        nmod_poly_mul(characteristic, characteristic, relation);
        forget_powers(&span, op->size);
    }
    memory_free_aligned(vector);
    nmod_poly_clear(relation);
    echelon_clear(&span);
    matvec_clear(&matrix);
}

bool operator_spectrum(points_t *points, nmod_poly_t characteristic, const operator_t *op,
                       random_t *random)
{
    if (!operator_points(points, characteristic, op, random))
        return false;
    if (nmod_poly_degree(characteristic) == op->size)
        return true;
    if (points_count(points) == 1) { /* one fat point, which can be very fat */
        nmod_poly_pow(characteristic, points->f, op->size);
        return true;
    }
    nmod_poly_t radical;
    nmod_poly_init_mod(radical, op->mod);
    operator_characteristic(characteristic, op, random);
    const bool complete = nmod_poly_degree(characteristic) == op->size;
    if (complete)
        nmod_poly_radical(radical, characteristic);
    const bool ok = complete && nmod_poly_equal(radical, points->f);
    nmod_poly_clear(radical);
    return ok;
}
