/* Reproducible random numbers: the SplitMix64 generator of Steele, Lea and Flood. */
#ifndef PSOLVE_BASE_RANDOM_H
#define PSOLVE_BASE_RANDOM_H

#include "base/compat.h"

typedef struct {
    uint64_t state;
} random_t;

static inline uint64_t random_next(random_t *random)
{
    uint64_t z = random->state += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
    return z ^ z >> 31;
}

/* A hash of two words. It also derives independent generators from one seed. */
static inline uint64_t random_mix(uint64_t a, uint64_t b)
{
    random_t random = {a};
    random.state = random_next(&random) ^ b;
    return random_next(&random);
}

static inline ulong random_below(random_t *random, ulong bound)
{
    return random_next(random) % bound;
}

/* An integer other than zero, of size at most `bound`. */
static inline slong random_signed(random_t *random, slong bound)
{
    const slong value = (slong)random_below(random, 2 * bound) - bound;
    return value >= 0 ? value + 1 : value;
}

/* Uniform in [0, 1). */
static inline double random_unit(random_t *random)
{
    return (double)(random_next(random) >> 11) * 0x1p-53;
}

#endif
