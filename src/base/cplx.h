/* Complex doubles, without <complex.h>, whose macro I collides with names in FLINT's headers. */
#ifndef PSOLVE_BASE_CPLX_H
#define PSOLVE_BASE_CPLX_H

#include "base/compat.h"

#define TWO_PI 6.283185307179586

/* Laid out as LAPACK's complex numbers are. */
typedef struct {
    double re, im;
} cplx;

static inline cplx cplx_add(cplx a, cplx b)
{
    return (cplx){a.re + b.re, a.im + b.im};
}

static inline cplx cplx_sub(cplx a, cplx b)
{
    return (cplx){a.re - b.re, a.im - b.im};
}

static inline cplx cplx_mul(cplx a, cplx b)
{
    return (cplx){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static inline cplx cplx_scale(cplx a, double factor)
{
    return (cplx){a.re * factor, a.im * factor};
}

static inline cplx cplx_conj(cplx a)
{
    return (cplx){a.re, -a.im};
}

/* |re| + |im|: between one and sqrt(2) times the modulus. */
static inline double cplx_size(cplx a)
{
    return fabs(a.re) + fabs(a.im);
}

static inline double cplx_abs(cplx a)
{
    return hypot(a.re, a.im);
}

/* Scaled first, so that the square of the modulus does not overflow. */
static inline cplx cplx_inv(cplx a)
{
    const double scale = 1 / cplx_size(a);
    const cplx b = cplx_scale(a, scale);
    return cplx_scale(cplx_conj(b), scale / (b.re * b.re + b.im * b.im));
}

static inline cplx cplx_div(cplx a, cplx b)
{
    return cplx_mul(a, cplx_inv(b));
}

static inline cplx cplx_polar(double modulus, double angle)
{
    return (cplx){modulus * cos(angle), modulus * sin(angle)};
}

static inline cplx cplx_from_acb(const acb_t z)
{
    return (cplx){arf_get_d(arb_midref(acb_realref(z)), ARF_RND_NEAR),
                  arf_get_d(arb_midref(acb_imagref(z)), ARF_RND_NEAR)};
}

#endif
