/* More bits for a real root of a large system. Only the values of the equations are in balls, and
   the linear algebra stays in doubles, so a step costs n^2 and not n^3 long multiplications. */
#ifndef PSOLVE_SEARCH_BOX_SHARPEN_H
#define PSOLVE_SEARCH_BOX_SHARPEN_H

#include "search/box/tape.h"
#include "program/program.h"

/* Seeks real balls of this precision, near the given ones, that hold exactly one root, which is
   simple. The program and the tape have the same square system. False, with the balls spoilt, if
   doubles are not enough to steer. */
bool sharpen_root(acb_ptr balls, const tape_t *tape, const program_t *program, slong precision);

#endif
