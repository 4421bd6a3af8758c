/* The vector kernels of linear algebra modulo a prime: row additions, elimination in a block of
 * rows, and dot products. */
#include "modular/montgomery.h"
#include "modular/row.h"

ALWAYS_INLINE void add_from(uint64_t *block, const row_t *row, slong from, const ivec *factors,
                            ivec bound)
{
    const uint32_t *columns = row->columns, *values = row->values;
    _Pragma("GCC unroll 4") for (slong k = from, length = row->length; k < length; k++)
    {
        uint64_t *entry = block + LANES * (size_t)columns[k];
        const ivec value = ivec_factor(values[k]);
        UNROLLED for (int h = 0; h < PARTS; h++, entry += WIDTH)
            ivec_store(entry, ivec_fold(ivec_load(entry) + ivec_mul(factors[h], value), bound));
    }
}

static void add(uint64_t *block, const row_t *row, const uint64_t *factors, ulong p)
{
    ivec parts[PARTS];
    memcpy(parts, factors, sizeof parts);
    add_from(block, row, 0, parts, ivec_all(2 * p * p));
}

static slong sweep(uint32_t *left, uint64_t *block, const row_t *pivots, slong first, slong columns,
                   ulong p)
{
    const modulus_t m = modulus_of(p);
    slong count = 0;
    for (slong c = first; c < columns; c++) {
        uint64_t *entry = block + LANES * c;
        ivec parts[PARTS], any = {0};
        UNROLLED for (slong h = 0; h < PARTS; h++) any |= parts[h] = ivec_load(entry + h * WIDTH);
        if (!ivec_any(any))
            continue;
        any = ivec_all(0);
        UNROLLED for (slong h = 0; h < PARTS; h++) any |= parts[h] = reduce(parts[h], &m);
        const bool has_pivot = pivots[c].length > 0;
        UNROLLED for (slong h = 0; h < PARTS; h++)
        {
            ivec_store(entry + h * WIDTH, has_pivot ? ivec_all(0) : parts[h]);
            parts[h] = m.p - parts[h];
        }
        if (!ivec_any(any))
            continue;
        if (has_pivot)
            add_from(block, pivots + c, 1, parts, m.bound);
        else
            left[count++] = (uint32_t)c;
    }
    return count;
}

static void dot(uint32_t *out, const uint32_t *const *rows, const uint32_t *in, slong length,
                ulong p)
{
    const modulus_t m = modulus_of(p);
    ivec sums[DOT_ROWS] = {0};
    for (slong k = 0; k < length; k += (slong)2 * WIDTH) {
        const ivec even = ivec_load(in + k), odd = even >> 32;
        UNROLLED for (int r = 0; r < DOT_ROWS; r++)
        {
            const ivec x = ivec_load(rows[r] + k);
            sums[r] = ivec_fold(sums[r] + (ivec_mul(x, even) + ivec_mul(x >> 32, odd)), m.bound);
        }
    }
    for (int r = 0; r < DOT_ROWS; r++) {
        const ivec residues = reduce(sums[r], &m);
        uint64_t total = 0;
        UNROLLED for (int lane = 0; lane < WIDTH; lane++) total += residues[lane];
        out[r] = (uint32_t)(total % p);
    }
}

const row_kernel_t KERNEL(row_kernel) = {.add = add, .sweep = sweep, .dot = dot};
