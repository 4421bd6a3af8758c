/* All roots of a square-free polynomial in one variable, by the Ehrlich-Aberth iteration. */
#ifndef PSOLVE_NUMERIC_ABERTH_H
#define PSOLVE_NUMERIC_ABERTH_H

#include "base/cpu.h"
#include "numeric/candidates.h"
#include "system/poly.h"

/* Offers better and better roots until the sink has enough, or the work is cancelled. */
void aberth_approx_roots(const sink_t *sink, const poly_t *f, context_t *context);

typedef struct {
    /* One step for the roots listed, which it reduces to those that are not yet as good as doubles
       allow. Returns how many those are. */
    slong (*step)(cplx *roots, slong *active, slong count, const cplx *coefficients, slong degree);
} aberth_kernel_t;

KERNEL_DECLARE(aberth_kernel)

#endif
