/* The elementary functions: their names, principal values and derivatives. */
#ifndef PSOLVE_MODEL_FUNCTION_H
#define PSOLVE_MODEL_FUNCTION_H

#include "base/compat.h"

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
    /* The rest are of complex numbers, and model/parts.h removes them before a model is solved. */
    FUNCTION_CONJ,
    FUNCTION_RE,
    FUNCTION_IM,
    FUNCTION_ARG, /* in (-pi, pi] */
    FUNCTION_KINDS,
    FUNCTION_REAL_KINDS = FUNCTION_CONJ
} function_kind;

typedef struct {
    function_kind kind;
    int32_t index; /* of FUNCTION_ROOT, at least 2; else 0 */
} function_t;

/* As the grammar spells it. A root is "sqrt", whatever its index. */
const char *function_name(function_kind kind);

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
