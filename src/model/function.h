/* The elementary and special functions: their names, principal values and derivatives. */
#ifndef PSOLVE_MODEL_FUNCTION_H
#define PSOLVE_MODEL_FUNCTION_H

#include "base/text.h"

typedef enum {
    FUNCTION_PI,   /* its operand is zero */
    FUNCTION_ROOT, /* the principal root of some index; u^(p/q) is a power of it */
    FUNCTION_CBRT, /* the same for index 3, but real for a real number */
    FUNCTION_ABS,
    FUNCTION_SIN,
    FUNCTION_COS,
    FUNCTION_TAN,
    FUNCTION_COT,
    FUNCTION_SEC,
    FUNCTION_CSC,
    FUNCTION_EXP, /* u^v for other exponents is exp(v log(u)) */
    FUNCTION_LOG,
    FUNCTION_LOG10,
    FUNCTION_LOG2,
    FUNCTION_ASIN,
    FUNCTION_ACOS,
    FUNCTION_ATAN,
    FUNCTION_SINH,
    FUNCTION_COSH,
    FUNCTION_TANH,
    /* From here on, a name is a function only where it is called. */
    FUNCTION_COTH,
    FUNCTION_SECH,
    FUNCTION_CSCH,
    FUNCTION_ASINH,
    /* The special functions. */
    FUNCTION_ERF,
    FUNCTION_ERFC,
    FUNCTION_LAMBERTW, /* the principal branch */
    FUNCTION_RGAMMA,   /* 1/gamma, which is zero at the poles of the next three */
    FUNCTION_GAMMA,
    FUNCTION_DIGAMMA,
    FUNCTION_POLYGAMMA, /* a derivative of digamma */
    FUNCTION_LGAMMA,    /* real only on the positive axis */
    FUNCTION_BESSELJ,
    FUNCTION_BESSELY,
    FUNCTION_BESSELI,
    FUNCTION_BESSELK,
    /* These are of complex numbers, and model/parts.h removes them before a model is solved. */
    FUNCTION_CONJ,
    FUNCTION_RE,
    FUNCTION_IM,
    FUNCTION_ARG,   /* in (-pi, pi] */
    FUNCTION_ATAN2, /* the same of x + I y, where x and y are real and have real coefficients */
    /* No text has these. They are of model/even.h, and only a search meets them. */
    FUNCTION_EVEN_ATANH,
    FUNCTION_EVEN_COSH,
    FUNCTION_EVEN_SINH,
    FUNCTION_KINDS,
    FUNCTION_WRITTEN_KINDS = FUNCTION_EVEN_ATANH,
    FUNCTION_RESERVED_KINDS = FUNCTION_COTH,
    FUNCTION_REAL_KINDS = FUNCTION_CONJ
} function_kind;

typedef struct {
    function_kind kind;
    int32_t index; /* of FUNCTION_ROOT, at least 2; else 0 */
    /* Of a Bessel function or of polygamma, in lowest terms; else 0/0. */
    struct {
        int32_t numerator, denominator;
    } order;
} function_t;

/* Of an order as it is written. They leave room for the orders of derivatives. */
enum { LARGEST_ORDER = 1000, LARGEST_ORDER_DENOMINATOR = 1000000 };

static inline bool function_equal(function_t a, function_t b)
{
    return a.kind == b.kind && a.index == b.index && a.order.numerator == b.order.numerator &&
           a.order.denominator == b.order.denominator;
}

static inline bool function_is_special(function_kind kind)
{
    return kind >= FUNCTION_ERF && kind <= FUNCTION_BESSELK;
}

static inline bool function_is_bessel(function_kind kind)
{
    return kind >= FUNCTION_BESSELJ && kind <= FUNCTION_BESSELK;
}

/* Whether its poles are 0, -1, -2 and so on. */
static inline bool function_has_gamma_poles(function_kind kind)
{
    return kind >= FUNCTION_GAMMA && kind <= FUNCTION_POLYGAMMA;
}

/* Whether it is a special function that is not real on the negative axis. */
static inline bool function_needs_sign(function_t function)
{
    return function.kind == FUNCTION_LGAMMA || function.kind == FUNCTION_BESSELY ||
           function.kind == FUNCTION_BESSELK || function.order.denominator > 1;
}

/* Whether it is such a function, and has no value at 0. Y of order -1/2, -3/2 and so on is +-J of
   the opposite order. */
static inline bool function_is_infinite_at_zero(function_t function)
{
    const bool is_first_kind =
        function.kind == FUNCTION_BESSELJ || function.kind == FUNCTION_BESSELI;
    const bool is_negative = function.order.numerator < 0;
    if (function.kind == FUNCTION_BESSELY && function.order.denominator == 2)
        return !is_negative;
    return function_needs_sign(function) && (!is_first_kind || is_negative);
}

/* Derivative n of the digamma function. */
static inline function_t function_polygamma(int32_t n)
{
    return (function_t){.kind = n ? FUNCTION_POLYGAMMA : FUNCTION_DIGAMMA, .order = {n, n > 0}};
}

static inline function_t function_shift_order(function_t function, int32_t step)
{
    function.order.numerator += step * function.order.denominator;
    return function;
}

/* Twice the derivative of a Bessel function is the sum of those whose orders differ from its own by
   a step of -1 and of 1, with these signs. */
static inline int function_neighbour_sign(function_kind kind, int step)
{
    return kind == FUNCTION_BESSELI ? 1 : kind == FUNCTION_BESSELK ? -1 : -step;
}

/* As the grammar spells it. A root is "sqrt", whatever its index. */
const char *function_name(function_kind kind);

/* Adds the order and a comma, if the function has one. */
void function_add_order(text_t *text, function_t function);

static inline bool function_is_circular(function_kind kind)
{
    return kind >= FUNCTION_SIN && kind <= FUNCTION_CSC;
}

/* Encloses the function's values on the ball z, which `value` may alias. They are not finite at a
   pole, and wide across a cut: only an imaginary part that is exactly zero lies on one. */
void function_acb(acb_t value, function_t function, const acb_t z, slong precision);

/* Encloses the derivative in the same way. That of the modulus is the one along the real axis. */
void function_slope_acb(acb_t slope, function_t function, const acb_t z, slong precision);

#endif
