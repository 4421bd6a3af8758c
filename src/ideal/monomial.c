/* Packs the monomials of a Gröbner basis into machine words, and keeps hash tables of them. */
#include "ideal/monomial.h"

typedef struct {
    slong first, end, field; /* its variables, and the field of its degree */
} order_block_t;

/* The trailing block is the only one unless variables are eliminated. */
enum { LEADING_BLOCK, TRAILING_BLOCK, BLOCKS };

/* A table starts with 2^FIRST_SLOT_BITS slots, and has at least SLOTS_A_MONOMIAL for each
   monomial, which keeps the runs of full slots short. */
enum { FIRST_SLOT_BITS = 6, SLOTS_A_MONOMIAL = 3 };

static order_block_t block_of(const ring_t *ring, int block)
{
    if (block == LEADING_BLOCK)
        return (order_block_t){.first = 0, .end = ring->eliminated, .field = 0};
    return (order_block_t){.first = ring->eliminated,
                           .end = ring->variables,
                           .field = ring->eliminated ? ring->eliminated + 1 : 0};
}

static inline slong word_of(const ring_t *ring, slong field)
{
    return field * ring->bits >> 6;
}

static inline int shift_of(const ring_t *ring, slong field)
{
    return 64 - ring->bits - (int)(field * ring->bits & 63);
}

static inline uint64_t field_mask(const ring_t *ring)
{
    return (UINT64_C(1) << ring->bits) - 1;
}

static inline slong field_get(const uint64_t *m, slong field, const ring_t *ring)
{
    return (slong)(m[word_of(ring, field)] >> shift_of(ring, field) & field_mask(ring));
}

void ring_init(ring_t *ring, slong variables, slong eliminated, int bits)
{
    const slong fields = variables + (eliminated ? 2 : 1);
    *ring = (ring_t){.variables = variables,
                     .words = (fields * bits + 63) / 64,
                     .eliminated = eliminated,
                     .bits = bits};
    ring->guard = UINT64_MAX / field_mask(ring) << (bits - 1);
    ring->flip = NEW(uint64_t, ring->words);
    for (slong field = 1; field < fields; field++)
        if (field != block_of(ring, TRAILING_BLOCK).field)
            ring->flip[word_of(ring, field)] |= field_mask(ring) << shift_of(ring, field);
    ring->leading = NEW(uint64_t, ring->words);
    for (slong field = 1; field <= eliminated; field++)
        ring->leading[word_of(ring, field)] |= field_mask(ring) << shift_of(ring, field);
}

void ring_clear(ring_t *ring)
{
    flint_free(ring->leading);
    flint_free(ring->flip);
}

/* Fills in the degree fields, which are zero. */
static bool set_degrees(uint64_t *m, const ring_t *ring)
{
    for (int b = ring->eliminated ? LEADING_BLOCK : TRAILING_BLOCK; b < BLOCKS; b++) {
        const order_block_t block = block_of(ring, b);
        uint64_t degree = 0;
        for (slong k = 1; k <= block.end - block.first; k++)
            degree += field_get(m, block.field + k, ring);
        if (degree >> (ring->bits - 1))
            return false;
        m[word_of(ring, block.field)] |= degree << shift_of(ring, block.field);
    }
    return true;
}

static slong field_of(const ring_t *ring, slong variable)
{
    const order_block_t block =
        block_of(ring, variable < ring->eliminated ? LEADING_BLOCK : TRAILING_BLOCK);
    return block.field + block.end - variable;
}

bool monomial_pack(uint64_t *m, const int *exponents, const ring_t *ring)
{
    memset(m, 0, ring->words * sizeof *m);
    for (slong j = 0; j < ring->variables; j++) {
        if ((uint64_t)exponents[j] >> (ring->bits - 1))
            return false;
        const slong field = field_of(ring, j);
        m[word_of(ring, field)] |= (uint64_t)exponents[j] << shift_of(ring, field);
    }
    return set_degrees(m, ring);
}

void monomial_unpack(int *exponents, const uint64_t *m, const ring_t *ring)
{
    for (slong j = 0; j < ring->variables; j++)
        exponents[j] = (int)field_get(m, field_of(ring, j), ring);
}

slong monomial_degree(const uint64_t *m, const ring_t *ring)
{
    return field_get(m, block_of(ring, TRAILING_BLOCK).field, ring) +
           (ring->eliminated ? field_get(m, 0, ring) : 0);
}

/* The fields of the lcm add up to less than two degrees, so no sum of them carries, and a product
   with a 1 in each field gathers them all in the top one. */
bool monomial_lcm(uint64_t *m, const uint64_t *a, const uint64_t *b, const ring_t *ring)
{
    const int bits = ring->bits;
    const uint64_t guard = ring->guard, ones = guard >> (bits - 1);
    uint64_t leading = 0, trailing = 0;
    for (slong w = 0; w < ring->words; w++) {
        const uint64_t at_least = ((a[w] | guard) - b[w]) & guard;
        const uint64_t from_a = at_least - (at_least >> (bits - 1));
        const uint64_t larger = ((a[w] & from_a) | (b[w] & ~from_a)) & ring->flip[w];
        leading += larger & ring->leading[w];
        trailing += larger & ~ring->leading[w];
        m[w] = larger;
    }
    leading = leading * ones >> (64 - bits);
    trailing = trailing * ones >> (64 - bits);
    if ((leading | trailing) >> (bits - 1))
        return false;
    const slong field = block_of(ring, TRAILING_BLOCK).field;
    m[0] |= leading << shift_of(ring, 0);
    m[word_of(ring, field)] |= trailing << shift_of(ring, field);
    return true;
}

void table_init(monomial_table_t *table, const ring_t *ring)
{
    *table = (monomial_table_t){.ring = ring, .shift = 64};
}

void table_clear(monomial_table_t *table)
{
    flint_free(table->monomials);
    flint_free(table->slots);
}

static inline __attribute__((always_inline)) uint32_t *slot_of(const monomial_table_t *table,
                                                               const uint64_t *m, slong words)
{
    uint64_t hash = 0;
    for (slong w = 0; w < words; w++)
        hash = (hash ^ m[w] ^ (hash ^ m[w]) >> 29) * UINT64_C(0x9e3779b97f4a7c15);
    const uint64_t mask = UINT64_MAX >> table->shift;
    for (hash >>= table->shift;; hash = (hash + 1) & mask) {
        uint32_t *slot = table->slots + hash;
        if (*slot == 0 || monomial_equal(table->monomials + (*slot - 1) * words, m, words))
            return slot;
    }
}

static void make_room(monomial_table_t *table, slong count)
{
    const slong words = table->ring->words, needed = table->length + count;
    RESERVE(table->monomials, table->capacity, (needed + 1) * words);
    if (SLOTS_A_MONOMIAL * needed < WORD(1) << (64 - table->shift))
        return;
    table->shift =
        64 - (int)FLINT_MAX(FIRST_SLOT_BITS, FLINT_BIT_COUNT(needed * 2 * SLOTS_A_MONOMIAL));
    flint_free(table->slots);
    table->slots = NEW(uint32_t, WORD(1) << (64 - table->shift));
    for (slong k = 0; k < table->length; k++)
        *slot_of(table, table_monomial(table, k), words) = (uint32_t)k + 1;
}

uint32_t table_add(monomial_table_t *table, const uint64_t *m)
{
    const slong words = table->ring->words;
    make_room(table, 1);
    uint32_t *slot = slot_of(table, m, words);
    if (*slot == 0) {
        memcpy(table->monomials + table->length * words, m, words * sizeof *m);
        *slot = (uint32_t)++table->length;
    }
    return *slot - 1;
}

/* Each product is formed where it will stay if it is new. */
static inline __attribute__((always_inline)) void
add_products(uint32_t *numbers, monomial_table_t *table, const uint64_t *factor,
             const uint64_t *monomials, slong count, slong words)
{
    monomial_table_t local = *table;
    uint64_t fields = 0;
    for (slong k = 0; k < count; k++, monomials += words) {
        uint64_t *product = local.monomials + local.length * words;
        for (slong w = 0; w < words; w++)
            fields |= product[w] = factor[w] + monomials[w];
        uint32_t *slot = slot_of(&local, product, words);
        if (*slot == 0)
            *slot = (uint32_t)++local.length;
        numbers[k] = *slot - 1;
    }
    table->length = local.length;
    table->overflow |= (fields & table->ring->guard) != 0;
}

void table_add_products(uint32_t *numbers, monomial_table_t *table, const uint64_t *factor,
                        const uint64_t *monomials, slong count)
{
    make_room(table, count);
    if (table->ring->words == 1)
        add_products(numbers, table, factor, monomials, count, 1);
    else if (table->ring->words == 2)
        add_products(numbers, table, factor, monomials, count, 2);
    else
        add_products(numbers, table, factor, monomials, count, table->ring->words);
}

/* A merge sort, since qsort cannot pass the ring to its comparison. */
uint32_t *monomials_sort(const uint64_t *monomials, slong count, const ring_t *ring)
{
    uint32_t *order = NEW(uint32_t, count), *spare = NEW(uint32_t, count);
    for (slong k = 0; k < count; k++)
        order[k] = (uint32_t)k;
    for (slong run = 1; run < count; run *= 2) {
        for (slong start = 0; start < count; start += 2 * run) {
            const slong middle = FLINT_MIN(start + run, count),
                        end = FLINT_MIN(middle + run, count);
            for (slong i = start, j = middle, k = start; k < end; k++) {
                const bool left =
                    j == end ||
                    (i < middle && monomial_compare(monomials + order[i] * ring->words,
                                                    monomials + order[j] * ring->words, ring) >= 0);
                spare[k] = left ? order[i++] : order[j++];
            }
        }
        uint32_t *const merged = spare;
        spare = order;
        order = merged;
    }
    flint_free(spare);
    return order;
}
