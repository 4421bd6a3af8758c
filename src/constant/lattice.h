/* Exponentials and logarithms of real elements of the field of constants, in the normal form of D.
   Richardson, How to recognize zero, J. Symbolic Computation 24 (1997). The exponents form a
   lattice, whose basis vectors are called axes here.

   By Schanuel's conjecture, exp(y) or y is transcendental over the field so far unless y is a
   rational combination of the exponents before it. Real and imaginary exponents cannot be related,
   so each kind has its own lattice. */
#ifndef PSOLVE_CONSTANT_LATTICE_H
#define PSOLVE_CONSTANT_LATTICE_H

#include "constant/tower.h"

/* The power of y is exp(y), or exp(I y). */
typedef enum { LATTICE_REAL, LATTICE_CIRCULAR, LATTICE_KINDS } lattice_kind;

/* The settings of an attempt to build the field, which a failed attempt corrects for the next. With
   exp(1) for a generator, exp(1/2) would be algebraic; so the work starts again, with a half of the
   first exponent. */
typedef struct {
    slong *divisors; /* by request for a power */
    slong length, capacity;
    slong most_degree; /* the greatest degree of a relation among exponents that is used */
    slong written;     /* a relation of this degree is never left out */
    slong degree;      /* of the model, and at least two */
    slong base;        /* the order of the group of roots of unity that are exact; see turns.c */
    bool generic;      /* radicals and roots of unity of high degree are taken as transcendental */
    bool again;        /* the field has failed only so as to start again */
} lattice_settings_t;

/* A basis vector: an exponent and its power. One of the two is a generator, or twice one. */
typedef struct {
    element_t exponent, power;
    slong request; /* that made the power a generator, or -1 for a logarithm */
} lattice_axis_t;

typedef struct {
    element_t exponent;
    fmpq *coordinates; /* by axis */
} lattice_point_t;

typedef struct {
    lattice_axis_t axes[MOST_GENERATORS];
    slong rank;
    lattice_point_t *known; /* the axes, and other exponents that have been asked for */
    slong length, capacity;
} exponent_lattice_t;

/* Of a root of unity: its degree, and each prime power in its order. I is free. */
enum { MOST_ORDER = 2 * MOST_FIELD_DEGREE };

typedef struct {
    fmpq_t size;
    element_t power; /* exp(2 pi I size) */
} turn_t;

typedef struct {
    numbers_t *field;
    lattice_settings_t *settings;
    exponent_lattice_t lattices[LATTICE_KINDS];
    slong requests;
    element_t unity[MOST_ORDER + 1]; /* NULL, or exp(2 pi I/n) for a prime power */
    turn_t turns[MOST_GENERATORS];   /* of high order */
    slong turn_count;
} exponentials_t;

/* `degree` is the greatest of the model as it was written. */
void lattice_settings_init(lattice_settings_t *settings, slong degree);
void lattice_settings_clear(lattice_settings_t *settings);

void exponentials_init(exponentials_t *all, numbers_t *field, lattice_settings_t *settings);
void exponentials_clear(exponentials_t *all);

/* These take a real element, which for the logarithm is positive. */
element_t exponentials_power(exponentials_t *all, lattice_kind kind, element_t y);
element_t exponentials_log(exponentials_t *all, element_t a);
element_t exponentials_atan(exponentials_t *all, element_t a);

/* exp(2 pi I q). The second keeps only relations of low degree, if the order is high. If it finds
   none, it adds a turn without a power, and returns NULL. */
element_t exponentials_exact_turn(exponentials_t *all, const fmpq_t q);
element_t exponentials_generic_turn(exponentials_t *all, const fmpq_t q);

#endif
