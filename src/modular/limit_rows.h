/* Elimination in rows a + s b modulo a prime, for the limit of their span as s goes to zero. An
   echelon of twice the width holds them as (a, b), with its pivots in a alone. */
#ifndef PSOLVE_MODULAR_LIMIT_ROWS_H
#define PSOLVE_MODULAR_LIMIT_ROWS_H

#include "modular/echelon.h"

/* Adds pivots for the rows, which own their entries, and frees those. A row whose a reduces to zero
   is divided by s instead: it comes back in `rows` as (b, 0), to be given again. Returns the number
   of those. Rows that are dependent for all s vanish, or come back for ever. If the echelon has
   only `width` columns, there is no b. */
slong limit_rows_extend(echelon_t *echelon, row_t *rows, slong count, slong width);

/* Sets s to zero in the pivots. */
void limit_rows_set_zero(echelon_t *echelon, slong width);

#endif
