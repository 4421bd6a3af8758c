/* Dense polynomials in several variables, from their values on a grid. */
#ifndef PSOLVE_MODULAR_GRID_H
#define PSOLVE_MODULAR_GRID_H

#include "modular/field.h"

/* Axis a has the nodes first[a], first[a] + 1, ...; the last axis varies fastest. */
typedef struct {
    slong axes, size;
    const slong *lengths; /* borrowed */
    ulong *first;
    nmod_t mod;
} grid_t;

/* The nodes are random. */
void grid_init(grid_t *grid, const slong *lengths, slong axes, nmod_t mod, random_t *random);
void grid_clear(grid_t *grid);

void grid_point(ulong *point, const grid_t *grid, slong index);

/* Replaces values by coefficients: the place along an axis becomes the exponent. */
void grid_interpolate(ulong *values, const grid_t *grid);

/* The same in one variable and at any distinct nodes, for consecutive rows of `length` values. */
void grid_interpolate_rows(ulong *values, slong rows, const ulong *nodes, slong length, nmod_t mod);

/* The value of a term's monomial. */
ulong grid_monomial_value(const poly_t *f, slong term, const ulong *point, nmod_t mod);

#endif
