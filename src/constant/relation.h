/* Integer relations among real numbers, guessed by lattice reduction. */
#ifndef PSOLVE_CONSTANT_RELATION_H
#define PSOLVE_CONSTANT_RELATION_H

#include "constant/field.h"

/* The degree of a relation is the greater of the sums of its positive and its negative multiples.
 */
enum { MOST_RELATION_DEGREE = 1 << 14 };

/* Row r has the `count` multiples from r count on. */
typedef struct {
    slong *multiples;
    slong count, rows;
} integer_relations_t;

/* Finds relations of at most the greatest degree, among numbers that are not zero. They hold to
   far more bits than it took to find them, but are not proven. Release `multiples` with
   flint_free. */
integer_relations_t integer_relations_guess(numbers_t *field, const element_t *numbers,
                                            slong count);

slong integer_relations_degree(const integer_relations_t *relations, slong row);

/* The row of least degree that involves the last number, or -1. */
slong integer_relations_best(const integer_relations_t *relations);

#endif
