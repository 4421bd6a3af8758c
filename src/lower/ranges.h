/* The ranges that linear conditions give to the unknowns, from which the periodic copies of an
   angle are listed. */
#ifndef PSOLVE_LOWER_RANGES_H
#define PSOLVE_LOWER_RANGES_H

#include "lower/survey.h"

/* Sets the range of each unknown, from the checks of order that are linear. */
void lower_ranges(lowering_t *lowering, const survey_t *survey);

#endif
