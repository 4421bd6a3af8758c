/* The languages of programs and algebra systems. */
#ifndef PSOLVE_READ_CODE_CODE_H
#define PSOLVE_READ_CODE_CODE_H

#include "read/language.h"

extern const language_t LANGUAGE_PYTHON, LANGUAGE_JULIA, LANGUAGE_MATLAB, LANGUAGE_MATHEMATICA,
    LANGUAGE_MAPLE, LANGUAGE_MAXIMA, LANGUAGE_MIXED;

/* Whether a text is a row of MATLAB's, such as [x+y-3 x*y-2], which psolve's own grammar would
   read as one formula in several unknowns: it has spaces only between entries, and the first is a
   sum. */
bool code_is_row(const passage_t *passage);

/* Whether a name with an index, such as Power[2,3], also spells a call in Mathematica. */
bool code_spells_call(const char *name);

#endif
