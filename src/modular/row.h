/* Sparse rows modulo a prime, and the vector kernels that work on them. */
#ifndef PSOLVE_MODULAR_ROW_H
#define PSOLVE_MODULAR_ROW_H

#include "base/cpu.h"
#include "base/memory.h"

/* Whether it owns its arrays depends on who made it. One from row_init does. */
typedef struct {
    uint32_t *columns, *values;
    slong length;
} row_t;

/* An empty row with room for `capacity` entries. */
static inline void row_init(row_t *row, slong capacity)
{
    row->columns = flint_malloc((2 * capacity + 1) * sizeof(uint32_t));
    row->values = row->columns + capacity;
    row->length = 0;
}

/* Zeros are left out. */
static inline void row_push(row_t *row, slong column, ulong value)
{
    if (value) {
        row->columns[row->length] = (uint32_t)column;
        row->values[row->length++] = (uint32_t)value;
    }
}

static inline void row_init_dense(row_t *row, const ulong *values, slong length)
{
    row_init(row, length);
    for (slong c = 0; c < length; c++)
        row_push(row, c, values[c]);
}

static inline void row_vec_clear(row_t *rows, slong count)
{
    for (slong r = 0; r < count; r++)
        flint_free(rows[r].columns);
    flint_free(rows);
}

/* Dense vectors for `dot` are padded with zeros to a multiple of DOT_STRIDE. */
enum { DOT_STRIDE = 16, DOT_ROWS = 8 };

/* A block is LANES dense rows, interleaved: entry c of row r is block[LANES c + r], below 2 p^2. */
typedef struct {
    /* Adds factors[r] times the row to each row r of the block. */
    void (*add)(uint64_t *block, const row_t *row, const uint64_t *factors, ulong p);

    /* Clears, from column `first` on, every column c with a pivot: a row pivots[c] that starts
       there with 1. Reduces the others below p, lists in `left` those that are not zero in all
       rows, and returns how many. */
    slong (*sweep)(uint32_t *left, uint64_t *block, const row_t *pivots, slong first, slong columns,
                   ulong p);

    /* The products of DOT_ROWS dense rows with one vector. */
    void (*dot)(uint32_t *out, const uint32_t *const *rows, const uint32_t *in, slong length,
                ulong p);
} row_kernel_t;

KERNEL_DECLARE(row_kernel)

#endif
