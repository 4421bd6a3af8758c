/* The proof that a row has no more solutions than a generic one, and so no curve beside its roots.

   If the generic number is Bézout's, as many simple roots leave room for nothing else. Otherwise a
   Gröbner basis is computed for random parameters modulo a prime, and its trace is followed for
   each row. The trace divides by polynomials in the parameters. Where none of them vanishes modulo
   the prime, none vanishes exactly, and the generic basis specialises to a basis of the row.
   The value of a function has no residue, so there balls show that they do not vanish. */
#ifndef PSOLVE_SWEEP_CEILING_H
#define PSOLVE_SWEEP_CEILING_H

#include "base/account.h"
#include "model/view.h"
#include "sweep/parametric.h"
#include "sweep/rerun.h"

/* A term of the view: a residue times powers of parameters, in a coefficient of the basis's input.
 */
typedef struct {
    slong equation, term;
    const number_t *coefficient;
    ulong residue;         /* of that */
    const power_t *powers; /* all of the view's term */
    slong length;
} share_t;

typedef struct {
    const parametric_t *family;
    bool is_bezout;
    views_t views;
    system_t shape; /* a view at the random parameters */
    share_t *shares;
    slong share_count;
    basis_t basis;
    rerun_t rerun;
} ceiling_t;

/* `roots` is the generic number. WORK_PAUSED if `budget` nanoseconds were too few, and
   WORK_EXHAUSTED if there is no such proof. Only after WORK_DONE is there anything to clear. */
work_status ceiling_init(ceiling_t *ceiling, const parametric_t *family, slong roots, double budget,
                         context_t *context);
void ceiling_clear(ceiling_t *ceiling);

/* Clears holds[k] unless the proof holds for row k of the values, which has row k of the inputs. */
void ceiling_check(bool *holds, const ceiling_t *ceiling, const fmpq *values,
                   const twofold_t *inputs, slong count);

#endif
