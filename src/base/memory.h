/* Typed allocation through FLINT's allocator, so that one hook sees all memory. None returns NULL:
   the hook ends the process instead. Release with flint_free unless stated otherwise. */
#ifndef PSOLVE_BASE_MEMORY_H
#define PSOLVE_BASE_MEMORY_H

#include "base/compat.h"

/* An array of zeros. */
#define NEW(type, count) ((type *)memory_zeros(count, sizeof(type)))
#define COPY(type, source, count) ((type *)memory_copy(source, count, sizeof(type)))

/* Makes room for `count` elements, growing `capacity` geometrically. New room is not zeroed. */
/* NOLINTBEGIN(bugprone-sizeof-expression): the elements may be pointers */
#define RESERVE(array, capacity, count)                                                            \
    ((count) > (capacity) || !(array)                                                              \
         ? (void)((array) = memory_grow(array, &(capacity), count, sizeof(*(array))))              \
         : (void)0)
/* NOLINTEND(bugprone-sizeof-expression) */

void *memory_zeros(slong count, size_t size);
void *memory_copy(const void *source, slong count, size_t size);
void *memory_grow(void *array, slong *capacity, slong count, size_t size);

/* Zeros that start on a cache line. Release with memory_free_aligned, which accepts NULL. */
void *memory_aligned(slong count, size_t size);
void memory_free_aligned(void *array);

#endif
