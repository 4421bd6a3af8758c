/* Finds which vector instructions the processor has, to choose among the compiled kernels. */
#include <stdlib.h>
#include <string.h>

#include "base/cpu.h"

cpu_level cpu_best(void)
{
#ifdef __x86_64__
    const char *cap = getenv("PSOLVE_CPU");
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") ||
        (cap && strcmp(cap, "portable") == 0))
        return CPU_PORTABLE;
    if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512dq") ||
        (cap && strcmp(cap, "avx2") == 0))
        return CPU_AVX2;
    return CPU_AVX512;
#else
    return CPU_PORTABLE;
#endif
}
