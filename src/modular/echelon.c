/* Gaussian elimination on sparse rows modulo a prime, in dense blocks of LANES rows. */
#include "modular/echelon.h"

/* Random combinations are taken in up to GROUPS groups of rows, none smaller than LEAST_GROUP; and
   not at all for rows that fill two blocks or fewer. */
enum { GROUPS = 4, LEAST_GROUP = 16 * LANES, MOST_UNCOMBINED = 2 * LANES };
/* A random factor of this many bits is below every prime. */
enum { FACTOR_BITS = 30 };

void echelon_init(echelon_t *echelon, slong columns, nmod_t mod)
{
    *echelon = (echelon_t){.columns = columns,
                           .mod = mod,
                           .pivots = NEW(row_t, columns),
                           .block = memory_aligned(LANES * columns, sizeof(uint64_t)),
                           .left = NEW(uint32_t, columns),
                           .kernel = row_kernel_for(cpu_best())};
}

void echelon_clear(echelon_t *echelon)
{
    flint_free(echelon->pivots);
    row_vec_clear(echelon->found, echelon->rank);
    memory_free_aligned(echelon->block);
    flint_free(echelon->left);
}

/* Puts rows into the empty block, from entry `from` on. Returns the first column in use. */
static slong load(echelon_t *echelon, const row_t *rows, slong count, slong from)
{
    slong first = echelon->columns;
    for (slong r = 0; r < count; r++)
        for (slong k = from; k < rows[r].length; k++) {
            const slong column = rows[r].columns[k];
            echelon->block[LANES * column + r] = rows[r].values[k];
            first = FLINT_MIN(first, column);
        }
    return first;
}

static slong sweep(echelon_t *echelon, slong first)
{
    return echelon->kernel->sweep(echelon->left, echelon->block, echelon->pivots, first,
                                  echelon->columns, echelon->mod.n);
}

/* Initialises `row` from one lane of a swept block; a `lead` that is not negative comes first. */
static void extract(row_t *row, const echelon_t *echelon, slong lane, slong left, slong lead)
{
    const uint64_t *entries = echelon->block + lane;
    slong length = 1;
    for (slong k = 0; k < left; k++)
        length += entries[LANES * (slong)echelon->left[k]] != 0;
    row_init(row, length);
    row_push(row, lead, lead >= 0);
    for (slong k = 0; k < left; k++)
        row_push(row, echelon->left[k], entries[LANES * (slong)echelon->left[k]]);
}

static void empty_block(echelon_t *echelon, slong left)
{
    for (slong k = 0; k < left; k++)
        memset(echelon->block + LANES * (slong)echelon->left[k], 0, LANES * sizeof(uint64_t));
}

row_t *echelon_reduce(echelon_t *echelon, const row_t *rows, slong count)
{
    row_t *remainders = NEW(row_t, count);
    for (slong r = 0; r < count; r += LANES) {
        const slong lanes = FLINT_MIN(LANES, count - r);
        const slong left = sweep(echelon, load(echelon, rows + r, lanes, 0));
        for (slong lane = 0; lane < lanes; lane++)
            extract(remainders + r + lane, echelon, lane, left, -1);
        empty_block(echelon, left);
    }
    return remainders;
}

/* Turns lanes into pivots until the block is empty. Returns how many, and marks them. */
static slong absorb_block(echelon_t *echelon, slong first, bool *useful)
{
    const ulong p = echelon->mod.n;
    slong added = 0;
    for (slong left; (left = sweep(echelon, first)) > 0; added++) {
        first = echelon->left[0];
        slong lane = 0;
        while (echelon->block[LANES * first + lane] == 0)
            lane++;
        if (useful)
            useful[lane] = true;
        RESERVE(echelon->found, echelon->capacity, echelon->rank + 1);
        row_t *row = echelon->found + echelon->rank++;
        extract(row, echelon, lane, left, -1);
        const ulong inverse = n_invmod(row->values[0], p), quotient = (inverse << 32) / p;
        for (slong k = 0; k < row->length; k++) { /* Shoup's multiplication */
            const ulong value = row->values[k] * inverse - (row->values[k] * quotient >> 32) * p;
            row->values[k] = (uint32_t)(value >= p ? value - p : value);
        }
        echelon_set_pivot(echelon, *row);
    }
    return added;
}

void echelon_extend(echelon_t *echelon, const row_t *rows, slong count, bool *useful)
{
    for (slong r = 0; r < count; r += LANES)
        absorb_block(echelon, load(echelon, rows + r, FLINT_MIN(LANES, count - r), 0),
                     useful ? useful + r : NULL);
}

/* Combining all rows for every block would cost too much, so they are taken in groups. Each group
   ends with one block that is partly wasted. */
void echelon_extend_randomly(echelon_t *echelon, const row_t *rows, slong count, random_t *random)
{
    const slong group = FLINT_MAX(LEAST_GROUP, count / GROUPS + 1);
    if (count <= MOST_UNCOMBINED) {
        echelon_extend(echelon, rows, count, NULL);
        return;
    }
    for (slong start = 0; start < count; start += group) {
        const slong end = FLINT_MIN(start + group, count);
        for (slong missing = end - start, added = LANES; added == LANES && missing > 0;) {
            for (slong r = start; r < end; r++) {
                uint64_t factors[LANES];
                for (int lane = 0; lane < LANES; lane++)
                    factors[lane] = random_next(random) >> (64 - FACTOR_BITS);
                echelon->kernel->add(echelon->block, rows + r, factors, echelon->mod.n);
            }
            added = absorb_block(echelon, 0, NULL);
            missing -= added;
        }
    }
}

static int by_leading_column(const void *left, const void *right)
{
    const row_t *a = left, *b = right;
    return (a->columns[0] > b->columns[0]) - (a->columns[0] < b->columns[0]);
}

void echelon_finish(echelon_t *echelon)
{
    if (echelon->rank < 2)
        return;
    qsort(echelon->found, echelon->rank, sizeof(row_t), by_leading_column);
    for (slong end = echelon->rank; end > 0; end -= LANES) {
        const slong lanes = FLINT_MIN(LANES, end);
        row_t *rows = echelon->found + end - lanes;
        const slong left = sweep(echelon, load(echelon, rows, lanes, 1));
        for (slong lane = 0; lane < lanes; lane++) {
            uint32_t *old = rows[lane].columns;
            extract(rows + lane, echelon, lane, left, old[0]);
            echelon_set_pivot(echelon, rows[lane]);
            flint_free(old);
        }
        empty_block(echelon, left);
    }
}
