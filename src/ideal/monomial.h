/* Monomials packed into words, and hash tables of them.

   The order is degree reverse lexicographic, or two such blocks for elimination. A block is its
   degree and then its exponents from the last variable to the first, so that comparing is comparing
   words, and multiplying is adding them. The top bit of each field stays clear. */
#ifndef PSOLVE_IDEAL_MONOMIAL_H
#define PSOLVE_IDEAL_MONOMIAL_H

#include "base/memory.h"

typedef struct {
    slong variables, words;
    slong eliminated;  /* the first so many variables form the leading block */
    int bits;          /* in a field: 8, 16 or 32 */
    uint64_t guard;    /* the top bits */
    uint64_t *flip;    /* for each word, its exponent fields, which compare in reverse */
    uint64_t *leading; /* and those of them that are in the leading block */
} ring_t;

void ring_init(ring_t *ring, slong variables, slong eliminated, int bits);
void ring_clear(ring_t *ring);

/* False if a degree does not fit. */
bool monomial_pack(uint64_t *m, const int *exponents, const ring_t *ring);
void monomial_unpack(int *exponents, const uint64_t *m, const ring_t *ring);
slong monomial_degree(const uint64_t *m, const ring_t *ring);

/* False if a degree does not fit. */
bool monomial_lcm(uint64_t *m, const uint64_t *a, const uint64_t *b, const ring_t *ring);

static inline int monomial_compare(const uint64_t *a, const uint64_t *b, const ring_t *ring)
{
    for (slong w = 0; w < ring->words; w++)
        if (a[w] != b[w])
            return (a[w] ^ ring->flip[w]) > (b[w] ^ ring->flip[w]) ? 1 : -1;
    return 0;
}

static inline bool monomial_equal(const uint64_t *a, const uint64_t *b, slong words)
{
    for (slong w = 0; w < words; w++)
        if (a[w] != b[w])
            return false;
    return true;
}

/* Whether a divides b: no field of b - a borrows. */
static inline bool monomial_divides(const uint64_t *a, const uint64_t *b, const ring_t *ring)
{
    uint64_t differences = 0;
    for (slong w = 0; w < ring->words; w++)
        differences |= b[w] - a[w];
    return (differences & ring->guard) == 0;
}

/* A bit for each variable that occurs. A divisor has no bit that its multiple lacks. */
static inline uint64_t monomial_sketch(const uint64_t *m, const ring_t *ring)
{
    const uint64_t ones = ring->guard >> (ring->bits - 1);
    uint64_t sketch = 0;
    for (slong w = 0; w < ring->words; w++)
        sketch |= (((m[w] | ring->guard) - ones) & ring->guard) >> (w & (ring->bits - 1));
    return sketch;
}

/* A set that numbers its monomials in the order they came. */
typedef struct {
    const ring_t *ring;
    uint64_t *monomials;
    slong length, capacity;
    uint32_t *slots; /* numbers from 1; 0 is empty */
    int shift;       /* 64 less the bits of a slot number */
    bool overflow;   /* a product did not fit */
} monomial_table_t;

void table_init(monomial_table_t *table, const ring_t *ring);
void table_clear(monomial_table_t *table);

static inline const uint64_t *table_monomial(const monomial_table_t *table, slong number)
{
    return table->monomials + number * table->ring->words;
}

/* Adds a monomial that does not lie in the table itself, and returns its number. */
uint32_t table_add(monomial_table_t *table, const uint64_t *m);

/* Adds factor times each of `count` monomials, and writes their numbers. Neither may lie in the
   table. */
void table_add_products(uint32_t *numbers, monomial_table_t *table, const uint64_t *factor,
                        const uint64_t *monomials, slong count);

/* A new array of the numbers 0 to count - 1, from the largest monomial to the smallest. */
uint32_t *monomials_sort(const uint64_t *monomials, slong count, const ring_t *ring);

#endif
