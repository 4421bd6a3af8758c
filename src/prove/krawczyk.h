/* Proving that a small box holds a simple root of a square system. */
#ifndef PSOLVE_PROVE_KRAWCZYK_H
#define PSOLVE_PROVE_KRAWCZYK_H

#include "base/context.h"
#include "program/program.h"

/* A square system as stages: programs whose fixed inputs are variables of earlier ones. */
typedef struct {
    slong unknowns;
    const program_t *programs;
    slong count;
    /* Boxes are real, and so is the root that they hold. The caller knows that every node is real
       and smooth there; so functions need not be analytic. */
    bool real;
} stages_t;

static inline stages_t stages_of_program(const program_t *program)
{
    return (stages_t){.unknowns = program->variables, .programs = program, .count = 1};
}

/* Newton's method and then the test, from the midpoint of `box`. The precision starts at
   `precision`, and doubles up to `most` as long as that seems to be what is lacking. The box is
   overwritten either way. On success it holds a simple root well inside, and the Jacobians at all
   its points lie in one interval matrix whose members are all regular. */
bool krawczyk_search(acb_ptr box, const stages_t *stages, slong precision, slong most);

/* Replaces a proven box, which holds no other root, by one inside it that was computed with at
   least this precision. Returns the precision used. If the context, which may be NULL, is
   cancelled, the box may stay as it is. */
slong krawczyk_refine(acb_ptr box, const stages_t *stages, slong precision,
                      const context_t *context);

/* Row i of the test, for the product Y J, from which it subtracts that row of the identity. Sets
   `image` to 2 (d + C r) there, and returns whether that is at most r. */
bool krawczyk_row_contracts(mag_t image, acb_mat_t product, slong i, mag_srcptr distance,
                            mag_srcptr radii, slong precision);

bool box_contains(acb_srcptr outer, acb_srcptr inner, slong n);

#endif
