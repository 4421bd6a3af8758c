/* The list of the languages of other systems. */
#include "read/language.h"

#include "read/latex/latex.h"

const language_t *const LANGUAGES[] = {&LANGUAGE_LATEX, NULL};
