/* Complex arithmetic in vector registers, for the kernels alone. A pair of registers holds one
   complex number in each lane. */
#ifndef PSOLVE_BASE_CVEC_H
#define PSOLVE_BASE_CVEC_H

#include "base/cplx.h"
#include "base/vector.h"

typedef struct {
    vec re, im;
} cvec;

ALWAYS_INLINE cvec cvec_all(cplx a)
{
    return (cvec){vec_all(a.re), vec_all(a.im)};
}

ALWAYS_INLINE cplx cvec_get(cvec a, int lane)
{
    return (cplx){a.re[lane], a.im[lane]};
}

ALWAYS_INLINE void cvec_set(cvec *a, int lane, cplx value)
{
    a->re[lane] = value.re;
    a->im[lane] = value.im;
}

ALWAYS_INLINE cvec cvec_add(cvec a, cvec b)
{
    return (cvec){a.re + b.re, a.im + b.im};
}

ALWAYS_INLINE cvec cvec_sub(cvec a, cvec b)
{
    return (cvec){a.re - b.re, a.im - b.im};
}

ALWAYS_INLINE cvec cvec_scale(cvec a, vec factor)
{
    return (cvec){a.re * factor, a.im * factor};
}

ALWAYS_INLINE cvec cvec_mul(cvec a, cvec b)
{
    return (cvec){vec_muladd(a.re, b.re, -(a.im * b.im)), vec_muladd(a.re, b.im, a.im * b.re)};
}

/* c + a b */
ALWAYS_INLINE cvec cvec_muladd(cvec a, cvec b, cvec c)
{
    return (cvec){vec_muladd(a.re, b.re, vec_muladd(-a.im, b.im, c.re)),
                  vec_muladd(a.re, b.im, vec_muladd(a.im, b.re, c.im))};
}

/* c - a b */
ALWAYS_INLINE cvec cvec_mulsub(cvec a, cvec b, cvec c)
{
    return cvec_muladd((cvec){-a.re, -a.im}, b, c);
}

/* The square of the modulus. */
ALWAYS_INLINE vec cvec_norm(cvec a)
{
    return vec_muladd(a.re, a.re, a.im * a.im);
}

ALWAYS_INLINE vec cvec_size(cvec a)
{
    return vec_abs(a.re) + vec_abs(a.im);
}

ALWAYS_INLINE cvec cvec_inv(cvec a)
{
    const vec scale = 1 / cvec_norm(a);
    return (cvec){a.re * scale, -a.im * scale};
}

ALWAYS_INLINE cvec cvec_select(ivec mask, cvec yes, cvec no)
{
    return (cvec){vec_select(mask, yes.re, no.re), vec_select(mask, yes.im, no.im)};
}

#endif
