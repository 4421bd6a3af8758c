/* The list of the languages of other systems. */
#include "read/language.h"

const language_t *const LANGUAGES[] = {NULL};
