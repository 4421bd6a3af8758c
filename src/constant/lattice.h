/* Exponentials and logarithms of real elements, in the normal form of D. Richardson, How to
   recognize zero, J. Symbolic Computation 24 (1997).

   By Schanuel's conjecture, exp(y) or y is transcendental over the field so far unless y is a
   rational combination of the exponents before it. Real and imaginary exponents cannot be related,
   so each kind has its own lattice. */
#ifndef PSOLVE_CONSTANT_LATTICE_H
#define PSOLVE_CONSTANT_LATTICE_H

#include "constant/tower.h"

/* The power of y is exp(y), or exp(I y). */
typedef enum { LATTICE_REAL, LATTICE_CIRCULAR, LATTICE_KINDS } lattice_kind;

/* What one attempt learns for the next. With exp(1) for a generator, exp(1/2) would be algebraic;
   so the work starts again, with a half of the first exponent. */
typedef struct {
    slong *divisors; /* by request for a power */
    slong length, capacity;
    slong reach;   /* the greatest degree of a relation among exponents that is used */
    slong written; /* a relation of this degree is never left out */
    slong degree;  /* of the model, and at least two */
    slong base;    /* the order of the roots of unity that generic turns are compared with */
    bool generic;  /* radicals and roots of unity of high degree are taken as transcendental */
    bool again;    /* the field has failed only so as to start again */
} lessons_t;

/* The power of the exponent is known. One of the two is a generator, or twice one. */
typedef struct {
    element_t exponent, power;
    slong request; /* that made the power a generator, or -1 for a logarithm */
} axis_t;

typedef struct {
    element_t exponent;
    fmpq *coordinates; /* by axis */
} exponent_t;

typedef struct {
    axis_t axes[MOST_GENERATORS];
    slong rank;
    exponent_t *known; /* the axes, and other exponents that have been asked for */
    slong length, capacity;
} lattice_t;

/* Of a root of unity: its degree, and each prime power in its order. I is free. */
enum { MOST_ORDER = 2 * MOST_FIELD_DEGREE };

typedef struct {
    fmpq_t size;
    element_t power; /* exp(2 pi I size) */
} turn_t;

typedef struct {
    numbers_t *field;
    lessons_t *lessons;
    lattice_t lattices[LATTICE_KINDS];
    slong requests;
    element_t unity[MOST_ORDER + 1]; /* NULL, or exp(2 pi I/n) for a prime power */
    turn_t turns[MOST_GENERATORS];   /* of high order */
    slong turn_count;
} exponentials_t;

/* `degree` is the greatest of the model as it was written. */
void lessons_init(lessons_t *lessons, slong degree);
void lessons_clear(lessons_t *lessons);

void exponentials_init(exponentials_t *all, numbers_t *field, lessons_t *lessons);
void exponentials_clear(exponentials_t *all);

/* These take a real element, which for the logarithm is positive. */
element_t exponentials_power(exponentials_t *all, lattice_kind kind, element_t y);
element_t exponentials_log(exponentials_t *all, element_t a);
element_t exponentials_atan(exponentials_t *all, element_t a);

/* exp(2 pi I q). The second keeps only relations of low degree, if the order is high. */
element_t exponentials_exact_turn(exponentials_t *all, const fmpq_t q);
element_t exponentials_generic_turn(exponentials_t *all, const fmpq_t q);

/* exp(I angle), as a generator on a new axis. */
element_t exponentials_add_unit(exponentials_t *all, element_t angle);

#endif
