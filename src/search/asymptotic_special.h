/* The special functions of asymptotic expansions. */
#ifndef PSOLVE_SEARCH_ASYMPTOTIC_SPECIAL_H
#define PSOLVE_SEARCH_ASYMPTOTIC_SPECIAL_H

#include "search/asymptotic.h"

/* Like asymptotic_apply, which has no more than a first derivative for the functions from coth on.
 */
void asymptotic_apply_any(asymptotic_t *a, asymptotics_t *setting, function_t function);

#endif
