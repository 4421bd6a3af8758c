/* Builds an intermediate object of a method for printing, such as a Gröbner basis, a resultant
   matrix or the mixed cells. */
#ifndef PSOLVE_QUESTION_SHOW_H
#define PSOLVE_QUESTION_SHOW_H

#include "method/exhibit.h"
#include "method/method.h"
#include "view/expansion.h"

typedef enum {
    OBJECT_NONE,
    OBJECT_BASIS,
    OBJECT_MULTIPLICATION,
    OBJECT_MACAULAY,
    OBJECT_GCP,
    OBJECT_U_RESULTANT,
    OBJECT_BEZOUTIANS,
    OBJECT_TRIANGULAR,
    OBJECT_CELLS,
    OBJECT_TORIC,
    OBJECT_COUNT
} object_t;

/* The object whose name is the first `length` bytes, or OBJECT_NONE. */
object_t object_named(const char *name, size_t length);

/* Whether it is made of polynomials, and not of matrices. */
bool object_is_polynomial(object_t object);

typedef struct {
    object_t object;
    const method_t *method;   /* NULL for the usual one */
    const poly_t *multiplier; /* for OBJECT_MULTIPLICATION */
} show_request_t;

/* Fills in an empty exhibit, which borrows the input's names, or returns false with an error in the
   context. The caller clears the exhibit either way. The result does not depend on the seed. */
bool question_show(exhibit_t *exhibit, const expansion_t *expansion, const show_request_t *request,
                   context_t *context);

#endif
