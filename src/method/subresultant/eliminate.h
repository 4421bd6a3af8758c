/* Eliminates variables by chains of subresultants. */
#ifndef PSOLVE_METHOD_SUBRESULTANT_ELIMINATE_H
#define PSOLVE_METHOD_SUBRESULTANT_ELIMINATE_H

#include "base/context.h"
#include "system/system.h"

/* Eliminates the first m variables from m + 1 real equations. False with an error in the context.
 */
bool subresultant_eliminate(poly_t *result, const system_t *system, context_t *context);

#endif
