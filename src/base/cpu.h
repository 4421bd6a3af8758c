/* Kernels chosen at run time. The Makefile compiles each *_kernel.c three times, and each copy
   defines a table of functions under its own name: KERNEL(name). */
#ifndef PSOLVE_BASE_CPU_H
#define PSOLVE_BASE_CPU_H

typedef enum { CPU_PORTABLE, CPU_AVX2, CPU_AVX512 } cpu_level;

/* The best level that the processor has, capped by PSOLVE_CPU=portable or avx2 if that is set. */
cpu_level cpu_best(void);

/* Declares the three tables of type name_t, and name_for(level), which picks one. */
#define KERNEL_DECLARE(name)                                                                       \
    extern const name##_t name##_portable, name##_avx2, name##_avx512;                             \
    static inline const name##_t *name##_for(cpu_level level)                                      \
    {                                                                                              \
        if (level == CPU_AVX512)                                                                   \
            return &name##_avx512;                                                                 \
        return level == CPU_AVX2 ? &name##_avx2 : &name##_portable;                                \
    }

#ifndef KERNEL_SUFFIX
#define KERNEL_SUFFIX portable
#endif
#define KERNEL_PASTE(name, suffix) name##_##suffix
#define KERNEL_NAME(name, suffix) KERNEL_PASTE(name, suffix)
#define KERNEL(name) KERNEL_NAME(name, KERNEL_SUFFIX)

/* Rows that the linear-algebra kernels work on at once, whatever the width of a register. */
enum { LANES = 8 };

#endif
