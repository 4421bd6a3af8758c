/* Allocation of arrays: zeroed, copied, growing or aligned. */
#include "base/memory.h"

enum { CACHE_LINE = 64 };

/* A product that overflows becomes a size that no allocator grants. */
static size_t bytes(slong count, size_t size)
{
    size_t total;
    if (__builtin_mul_overflow((size_t)count, size, &total) || total > SIZE_MAX / 4)
        return SIZE_MAX / 4;
    return total ? total : 1;
}

void *memory_zeros(slong count, size_t size)
{
    return flint_calloc(bytes(count, size), 1);
}

void *memory_copy(const void *source, slong count, size_t size)
{
    void *copy = flint_malloc(bytes(count, size));
    return count ? memcpy(copy, source, count * size) : copy;
}

void *memory_grow(void *array, slong *capacity, slong count, size_t size)
{
    *capacity = FLINT_MAX(count, *capacity + *capacity / 2 + 2);
    return flint_realloc(array, bytes(*capacity, size));
}

void *memory_aligned(slong count, size_t size)
{
    unsigned char *block = flint_calloc(bytes(count, size) + CACHE_LINE, 1);
    const unsigned char shift = CACHE_LINE - (uintptr_t)block % CACHE_LINE;
    block[shift - 1] = shift;
    return block + shift;
}

void memory_free_aligned(void *array)
{
    unsigned char *start = array;
    if (start)
        flint_free(start - start[-1]);
}
