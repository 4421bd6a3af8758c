/* Formulas in LaTeX, as people and SymPy write them. What could be read in two ways is refused. */
#ifndef PSOLVE_READ_LATEX_LATEX_H
#define PSOLVE_READ_LATEX_LATEX_H

#include "read/language.h"

extern const language_t LANGUAGE_LATEX;

#endif
