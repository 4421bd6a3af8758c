/* The list of the languages of other systems. */
#include "read/language.h"

#include "read/code/code.h"
#include "read/latex/latex.h"

const language_t *const LANGUAGES[] = {&LANGUAGE_LATEX,  &LANGUAGE_PYTHON, &LANGUAGE_MATHEMATICA,
                                       &LANGUAGE_MATLAB, &LANGUAGE_JULIA,  &LANGUAGE_MAXIMA,
                                       &LANGUAGE_MAPLE,  &LANGUAGE_MIXED,  NULL};
