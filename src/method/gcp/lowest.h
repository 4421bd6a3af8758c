/* The lowest coefficient in s of the generalized characteristic polynomial, modulo a prime, from
   one elimination in Macaulay's matrix. */
#ifndef PSOLVE_METHOD_GCP_LOWEST_H
#define PSOLVE_METHOD_GCP_LOWEST_H

#include "method/gcp/columns.h"
#include "modular/krylov.h"

typedef struct {
    const system_t *square;
    const slong *degrees;   /* d_i, at least 1 */
    gcp_columns_t columns;  /* up to the degree of the matrix */
    slong perturbed_degree; /* past this degree, s = 0 */
    double most_work, most_entries;
    const context_t *context;
} lowest_plan_t;

typedef enum {
    LOWEST_FOUND,
    LOWEST_VANISHES,   /* the rows are dependent: the u-resultant is zero, or luck was bad */
    LOWEST_LOW_DEGREE, /* this degree does not part the finite roots from those at infinity */
    LOWEST_TOO_LARGE   /* past a limit of the plan, or cancelled */
} lowest_status;

typedef struct {
    double work;         /* entries of pivot rows that were applied to a block of rows */
    slong divisions;     /* of a row by s */
    slong finite;        /* the size of the operator */
    slong degree;        /* the least that gives the same operator */
    slong last_division; /* the highest degree, up to that one, with a division */
} lowest_report_t;

/* If found, initialises the Schur complement of the form's rows, without its part at infinity.
   Its eigenvalues include the form's values at all finite limits of roots as s goes to zero. */
lowest_status lowest_operator(operator_t *op, lowest_report_t *report, const lowest_plan_t *plan,
                              const field_t *field, const ulong *form, random_t *random);

#endif
