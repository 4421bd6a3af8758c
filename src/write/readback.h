/* Checks the formulas of components, as they are about to be printed, against solutions of the
 * input. */
#ifndef PSOLVE_WRITE_READBACK_H
#define PSOLVE_WRITE_READBACK_H

#include "component/component.h"

/* Whether the formulas in a text of write_components are true of these confirmed components. The
   names are those that write_components had. */
bool readback_components(const char *text, bool json, const components_t *components,
                         char *const *names, random_t *random);

#endif
