/* Gröbner bases modulo a prime. A basis may keep its trace: a record of the matrices that computed
 * it, by which the computation is repeated for another prime or other coefficients. */
#ifndef PSOLVE_IDEAL_BASIS_H
#define PSOLVE_IDEAL_BASIS_H

#include "base/context.h"
#include "ideal/monomial.h"
#include "modular/echelon.h"
#include "modular/field.h"

/* A row of a matrix without its numbers, which are the coefficients of polynomial `source`. */
typedef struct {
    uint32_t *columns;
    int32_t length, source;
} pattern_t;

typedef struct {
    pattern_t *items;
    slong length, capacity;
} patterns_t;

/* Adds a pattern that takes over `columns`. */
void patterns_push(patterns_t *patterns, uint32_t *columns, slong length, slong source);
void patterns_clear(patterns_t *patterns);

/* Column c becomes numbers[c]. */
void patterns_renumber(patterns_t *patterns, const uint32_t *numbers);

/* One matrix: its rows are reduced by its pivots and by each other, and that gives the results. */
typedef struct {
    slong columns;
    patterns_t pivots, rows, results;
} step_t;

void step_clear(step_t *step);

/* Starts an echelon with the pivots, and returns a new array of the rows. Both borrow from the step
   and from values[source]. */
row_t *step_load(echelon_t *echelon, const step_t *step, uint32_t *const *values, nmod_t mod);

/* Drops the rows that are not useful, and the pivots and columns that the rest never reach. */
void step_prune(step_t *step, const bool *useful);

/* A new array with the pivot of each column, or NULL where there is none. */
const pattern_t **step_pivots_by_column(const step_t *step);

/* Multiplications in one pass over the pivots. */
double step_entries(const step_t *step);

typedef struct {
    uint64_t *monomials; /* falling, but for an input, which keeps the order of its terms */
    slong length;
    uint32_t *labels; /* or NULL; in a basis, equal labels mean equal monomials */
} support_t;

/* The polynomials are the inputs and then all that F4 found, each monic. */
typedef struct {
    ring_t ring;
    field_t field;
    support_t *supports;
    uint32_t **values;
    slong length, support_capacity, value_capacity;
    slong labels;       /* all are below this */
    slong *minimal;     /* those that form a minimal Gröbner basis */
    uint64_t *leads;    /* and their leading monomials */
    uint64_t *sketches; /* monomial_sketch of each leading monomial */
    slong minimal_length, minimal_capacity, lead_capacity, sketch_capacity;
    step_t *trace; /* only the rows that gave something */
    slong steps, trace_capacity;
    double work;              /* about a nanosecond a unit */
    const context_t *context; /* or NULL; work with the basis fails once it is cancelled */
} basis_t;

void basis_clear(basis_t *basis);

/* Adds a polynomial, taking over the arrays, and returns its number. */
slong basis_push(basis_t *basis, support_t support, uint32_t *values);

/* Adds a polynomial to the minimal ones, and drops those whose leading monomial its own divides. */
void basis_make_minimal(basis_t *basis, slong polynomial);

/* The first minimal polynomial whose leading monomial divides m, or -1. */
slong basis_reducer(const basis_t *basis, const uint64_t *m);

/* A hash of the minimal leading monomials, whatever their order. */
uint64_t basis_signature(const basis_t *basis);

/* Follows the trace in another field. Returns the new coefficients of the polynomials, to be freed
   with basis_free_values; or NULL if the computation takes another course there. */
uint32_t **basis_replay(const basis_t *basis, const system_t *system, const field_t *field);
void basis_free_values(uint32_t **values, slong length);

#endif
