/* Allocation hooks for FLINT and GMP that count the bytes in use, and enforce the memory limit. */
#include <fcntl.h>
#include <stdatomic.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef HAVE_MALLOC_H
#include <malloc.h>
#endif

#include "pool/allocator.h"

static void (*on_exhaustion)(int code);
static long long limit;
static atomic_llong held;

/* With the allocator's own word. Where sizes cannot be asked for, each request is judged alone. */
static long long size_of(void *block)
{
#ifdef HAVE_MALLOC_USABLE_SIZE
    return block && limit ? (long long)(malloc_usable_size(block) + sizeof(size_t)) : 0;
#else
    (void)block;
    return 0;
#endif
}

static void admit(size_t size, long long freed)
{
    if (limit && (double)held + (double)size - (double)freed > (double)limit)
        on_exhaustion(EXIT_OVER_LIMIT);
}

static void *granted(void *block, long long freed)
{
    if (!block)
        on_exhaustion(EXIT_NO_MEMORY);
    if (limit)
        held += size_of(block) - freed;
    return block;
}

static void *allocate(size_t size)
{
    admit(size, 0);
    return granted(malloc(size ? size : 1), 0);
}

static void *allocate_zeros(size_t count, size_t size)
{
    admit(count * size, 0);
    return granted(calloc(count ? count : 1, size ? size : 1), 0);
}

static void *reallocate(void *block, size_t size)
{
    const long long before = size_of(block);
    admit(size, before);
    return granted(realloc(block, size ? size : 1), before);
}

static void release(void *block)
{
    if (limit)
        held -= size_of(block);
    free(block);
}

static void *reallocate_sized(void *block, size_t old, size_t size)
{
    (void)old;
    return reallocate(block, size);
}

static void release_sized(void *block, size_t size)
{
    (void)size;
    release(block);
}

void allocator_install(void (*exhausted)(int code))
{
    on_exhaustion = exhausted;
    __flint_set_memory_functions(allocate, allocate_zeros, reallocate, release);
    mp_set_memory_functions(allocate, reallocate_sized, release_sized);
#ifdef M_TRIM_THRESHOLD
    /* Matrices come and go; returning each to the system would cost a page fault for every page. */
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    mallopt(M_TRIM_THRESHOLD, 32 << 20);
#endif
}

void allocator_limit(double bytes)
{
    held = 0;
    limit = (long long)ceil(fmin(bytes, 0x1p62));
}

double resident_bytes(long pid)
{
    char text[128];
    snprintf(text, sizeof text, "/proc/%ld/statm", pid);
    const int fd = open(text, O_RDONLY);
    if (fd < 0)
        return 0;
    const ssize_t length = read(fd, text, sizeof text - 1);
    close(fd);
    text[length > 0 ? length : 0] = '\0';
    const char *second = strchr(text, ' ');
    return second ? strtod(second, NULL) * (double)sysconf(_SC_PAGESIZE) : 0;
}

double available_bytes(void)
{
    struct rlimit space;
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return getrlimit(RLIMIT_AS, &space) == 0 ? fmin(physical, (double)space.rlim_cur) : physical;
}
