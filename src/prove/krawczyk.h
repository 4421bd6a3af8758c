/* Proving that a small box holds a simple root of a square system. */
#ifndef PSOLVE_PROVE_KRAWCZYK_H
#define PSOLVE_PROVE_KRAWCZYK_H

#include "model/program.h"

/* Tries to set a box about the midpoint of x, which it may alias. If that succeeds, the box holds a
   simple root in its inner half, and the Jacobians at all its points lie in one interval matrix
   whose members are all regular. */
bool krawczyk_prove(acb_ptr box, const program_t *program, acb_srcptr x, slong precision);

/* Newton's method and then the test, from the midpoint of `box`. The precision starts at
   `precision`, and doubles up to `most` as long as that seems to be what is lacking. The box is
   overwritten either way. */
bool krawczyk_search(acb_ptr box, const program_t *program, slong precision, slong most);

/* Replaces a proven box, which holds no other root, by one inside it that was computed with at
   least this precision. Returns the precision used. */
slong krawczyk_refine(acb_ptr box, const program_t *program, slong precision);

#endif
