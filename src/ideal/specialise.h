/* A Gröbner basis for generic values of some parameters, and the proof that it specialises to given
   values. The system then has the generic number of solutions there, and no curve beside them.

   The basis is computed for random parameters modulo a prime, and its trace is followed for the
   given ones. The trace divides by polynomials in the parameters. Where none of them vanishes, the
   generic basis specialises to a basis. For rational values it is enough that none vanishes modulo
   the prime. Other values have no residue, so balls must show that none vanishes.

   If the generic number is Bézout's, no basis is needed: as many simple roots leave room for
   nothing else. */
#ifndef PSOLVE_IDEAL_SPECIALISE_H
#define PSOLVE_IDEAL_SPECIALISE_H

#include "base/account.h"
#include "ideal/rerun.h"
#include "view/view.h"

typedef enum {
    SPECIALISE_BY_BEZOUT, /* nothing but Bézout's bound will do */
    SPECIALISE_MODULO_PRIME,
    SPECIALISE_IN_BALLS
} specialise_kind;

/* A term of the view: a residue times powers of parameters, in a coefficient of the basis's input.
 */
typedef struct {
    slong equation, term;
    const number_t *coefficient;
    ulong residue;         /* of that */
    const power_t *powers; /* all of the view's term */
    slong length;
} view_term_t;

typedef struct {
    slong variables, parameters;
    specialise_kind kind;
    bool is_bezout;
    views_t views;
    system_t shape; /* a view at the random parameters */
    view_term_t *view_terms;
    slong view_term_count;
    basis_t basis;
    rerun_t rerun;
} generic_basis_t;

/* The parameters are the last unknowns of the rational model, which is borrowed. `roots` is the
   generic number of solutions, and may be 0. WORK_PAUSED if `budget` nanoseconds were too few, and
   WORK_EXHAUSTED if there is no such proof. Only after WORK_DONE is there anything to clear. */
work_status generic_basis_init(generic_basis_t *generic, const model_t *model, slong parameters,
                               specialise_kind kind, slong roots, double budget,
                               context_t *context);
void generic_basis_clear(generic_basis_t *generic);

/* Clears holds[k] unless the basis is shown to specialise to row k of the values. */
void generic_basis_check_rows(bool *holds, const generic_basis_t *generic, const fmpq *values,
                              slong count);

/* Whether it is shown to specialise to every point of these balls. */
bool generic_basis_check_balls(const generic_basis_t *generic, acb_srcptr values, slong precision);

#endif
