/* Makes a component of a prime characteristic set, with the polynomials that must not vanish. */
#ifndef PSOLVE_COMPONENT_RECORD_H
#define PSOLVE_COMPONENT_RECORD_H

#include "component/charset.h"
#include "component/component.h"

/* The guards are irreducible. False if the set lacks an equation, as only an unlucky prime can make
   it. */
bool components_add(components_t *components, const charset_t *charset, const polys_t *guards,
                    const eliminator_t *eliminator);

/* Removes the components from `first` on. */
void components_truncate(components_t *components, slong first);

#endif
