/* The coefficients and monomials of asymptotic expansions as t tends to 0, on a range 0 < t <= r.

   A coefficient is a polynomial in constant nodes of a graph, and is then exact. Or it names balls,
   each of which stands for some function of t with values in that ball.

   A monomial is exp(c_1 b_1 + c_2 b_2 + ...), and is stored as that exponent. The c_i are
   coefficients, and the b_i are scales: functions that tend to infinity, each infinitely faster or
   slower than any other. The slowest is log log(1/t), and every other scale is itself a monomial.
   So log(1/t), t^pi and exp(-1/t^2) are monomials. This is the setting of Gruntz, "On computing
   limits in a symbolic manipulation system" (1996), with bounds that hold on the whole range. */
#ifndef PSOLVE_SEARCH_SCALE_H
#define PSOLVE_SEARCH_SCALE_H

#include "base/context.h"
#include "model/model.h"

enum { SCALE_BITS = 512 };

/* The variables of the first two scales, log log(1/t) and log(1/t). Smaller ones are nodes. */
enum { SCALE_LOG_LOG = 1 << 28, SCALE_LOG };

/* Beside -1, 0 and 1. */
enum { SIGN_UNKNOWN = 2 };

typedef struct {
    arb_t ball;      /* of a ball */
    poly_t exponent; /* of a scale, as a monomial */
    slong rank;      /* of a scale, from 1 for the slowest; 0 for a ball */
} scale_symbol_t;

typedef struct {
    graph_t *graph; /* it gains constant nodes */
    const context_t *context;
    acb_ptr values; /* by constant node */
    slong evaluated;
    system_t zeros, doubts;  /* exact coefficients that have been shown to be zero, or not */
    scale_symbol_t *symbols; /* by variable, from SCALE_LOG_LOG on */
    slong length, capacity;
    arb_t least_log_log; /* at t = r */
} scales_t;

/* Both arguments are borrowed. */
void scales_init(scales_t *scales, graph_t *graph, const context_t *context);
void scales_clear(scales_t *scales);

/* Sets r = 2^exponent, which is at most 1/4. All earlier coefficients and monomials are void, but
   for exact ones. */
void scales_set_range(scales_t *scales, slong exponent);

bool coefficient_is_exact(const poly_t *c);
void coefficient_get_ball(arb_t ball, scales_t *scales, const poly_t *c);
void coefficient_set_ball(poly_t *c, scales_t *scales, const arb_t ball);

/* The sign for all t. */
int coefficient_sign(scales_t *scales, const poly_t *c);

/* c = a b, where c may be a. A long result becomes a ball. */
void coefficient_mul(poly_t *c, scales_t *scales, const poly_t *a, const poly_t *b);

/* Replace c by its inverse, or by a function of it. */
void coefficient_invert(poly_t *c, scales_t *scales);
void coefficient_apply(poly_t *c, scales_t *scales, function_t function);

/* 1 if a monomial tends to infinity, -1 if it tends to 0, and 0 if it is 1. */
int scales_trend(scales_t *scales, const poly_t *exponent);

/* The same for the quotient of two. */
int scales_compare(scales_t *scales, const poly_t *a, const poly_t *b);

/* Encloses a / b on the range. The ball is not finite unless that quotient is 1 or tends to 0. */
void scales_enclose(arb_t ball, scales_t *scales, const poly_t *a, const poly_t *b);

/* The variable of a monomial that tends to infinity, as a scale; -1 if it cannot be ranked. */
slong scales_include(scales_t *scales, const poly_t *exponent);

/* Splits off the term of an exponent with the fastest scale, and returns that scale's variable; or
   -1 if the exponent is zero. */
slong scales_take_fastest(poly_t *coefficient, poly_t *exponent, const scales_t *scales);

#endif
