/* Portable operations on one vector register of doubles (vec) or of 64-bit words (ivec), for the
   kernels alone. */
#ifndef PSOLVE_BASE_VECTOR_H
#define PSOLVE_BASE_VECTOR_H

#include "base/compat.h"
#include "base/cpu.h"

#if defined(__AVX512F__)
#include <immintrin.h>
#define WIDTH 8
#elif defined(__AVX2__) && defined(__FMA__)
#include <immintrin.h>
#define WIDTH 4
#else
#define WIDTH 2
#endif

#define ALWAYS_INLINE static inline __attribute__((always_inline))
#ifndef UNROLLED /* builds with sanitizers define it empty, or they would take minutes */
#define UNROLLED _Pragma("GCC unroll 16")
#endif

typedef double vec __attribute__((vector_size(8 * WIDTH)));
typedef uint64_t ivec __attribute__((vector_size(8 * WIDTH)));

ALWAYS_INLINE vec vec_all(double x)
{
    return x - (vec){0};
}

ALWAYS_INLINE vec vec_load(const double *from)
{
    vec v;
    memcpy(&v, from, sizeof v);
    return v;
}

ALWAYS_INLINE void vec_store(double *to, vec v)
{
    memcpy(to, &v, sizeof v);
}

/* a b + c, rounded once. */
ALWAYS_INLINE vec vec_fma(vec a, vec b, vec c)
{
#if WIDTH == 8
    return _mm512_fmadd_pd(a, b, c);
#elif WIDTH == 4
    return _mm256_fmadd_pd(a, b, c);
#else
    return (vec){fma(a[0], b[0], c[0]), fma(a[1], b[1], c[1])};
#endif
}

/* a b + c, rounded once or twice, whichever is faster. */
ALWAYS_INLINE vec vec_muladd(vec a, vec b, vec c)
{
#if WIDTH > 2
    return vec_fma(a, b, c);
#else
    return a * b + c;
#endif
}

/* Each lane from `yes` where the mask, the result of a comparison, is set; else from `no`. */
ALWAYS_INLINE vec vec_select(ivec mask, vec yes, vec no)
{
    return (vec)((mask & (ivec)yes) | (~mask & (ivec)no));
}

ALWAYS_INLINE vec vec_abs(vec a)
{
    return (vec)((ivec)a & (UINT64_MAX >> 1));
}

/* The larger lanes. A NaN in `b` is kept. */
ALWAYS_INLINE vec vec_max(vec a, vec b)
{
    return vec_select((ivec)(a > b), a, b);
}

ALWAYS_INLINE ivec ivec_all(uint64_t x)
{
    return x + (ivec){0};
}

/* A multiplier for ivec_mul, straight from memory. */
ALWAYS_INLINE ivec ivec_factor(uint32_t x)
{
#if WIDTH == 8
    return (ivec)_mm512_set1_epi32((int)x);
#elif WIDTH == 4
    return (ivec)_mm256_set1_epi32((int)x);
#else
    return ivec_all(x);
#endif
}

ALWAYS_INLINE ivec ivec_load(const void *from)
{
    ivec v;
    memcpy(&v, from, sizeof v);
    return v;
}

ALWAYS_INLINE void ivec_store(void *to, ivec v)
{
    memcpy(to, &v, sizeof v);
}

/* The full products of the low 32 bits. */
ALWAYS_INLINE ivec ivec_mul(ivec a, ivec b)
{
#if WIDTH == 8
    return (ivec)_mm512_mul_epu32((__m512i)a, (__m512i)b);
#elif WIDTH == 4
    return (ivec)_mm256_mul_epu32((__m256i)a, (__m256i)b);
#else
    return (a & UINT32_MAX) * (b & UINT32_MAX);
#endif
}

/* x modulo bound, for x < 2 bound <= 2^64. */
ALWAYS_INLINE ivec ivec_fold(ivec x, ivec bound)
{
    const ivec less = x - bound;
#if WIDTH == 8
    return (ivec)_mm512_min_epu64((__m512i)x, (__m512i)less);
#elif WIDTH == 4
    return (ivec)_mm256_blendv_pd((__m256d)less, (__m256d)x, (__m256d)less);
#else
    return less + (bound & -(less >> 63));
#endif
}

ALWAYS_INLINE int ivec_any(ivec x)
{
#if WIDTH == 8
    return _mm512_test_epi64_mask((__m512i)x, (__m512i)x) != 0;
#elif WIDTH == 4
    return !_mm256_testz_si256((__m256i)x, (__m256i)x);
#else
    return (x[0] | x[1]) != 0;
#endif
}

#endif
