/* The univariate representation of a fibre modulo any prime and at any values of the fixed names,
   always in the same linear form. One fibre is solved in full, and the others follow its trace. */
#ifndef PSOLVE_COMPONENT_SHAPE_SAMPLER_H
#define PSOLVE_COMPONENT_SHAPE_SAMPLER_H

#include "component/fibre.h"
#include "ideal/modular_count.h"

/* It may not be moved. */
typedef struct {
    const fibration_t *fibration;
    slong names, unknowns; /* how many are fixed, and how many are not */
    system_t system;       /* the first fibre */
    modular_count_t modular_count;
    /* The rest is known once the sampler is ready. */
    slong count;  /* of points */
    slong *form;  /* by variable of the fibre */
    slong chosen; /* the variable of the fibre that is the form, or -1 */
    slong length; /* of a sample */
    double cost;  /* of a sample */
    bool simple;  /* the solutions are finite, and none is multiple */
    bool traced;  /* there is a quotient */
    quotient_t quotient;
} shape_sampler_t;

/* Borrows the fibration. */
void shape_sampler_init(shape_sampler_t *sampler, const fibration_t *fibration, context_t *context);
void shape_sampler_clear(shape_sampler_t *sampler);

/* Done when it is ready. WORK_EXHAUSTED after bad luck, at a limit, or if there is no point. */
work_status shape_sampler_prepare(shape_sampler_t *sampler, account_t *account, context_t *context);

/* Writes what points_export does, for the unknowns that are neither fixed nor chosen. `point` has
   the values of the fixed names, in their order. False if the fibre is special, or by bad luck. */
bool shape_sampler_evaluate(ulong *residues, const shape_sampler_t *sampler, const field_t *field,
                            const ulong *point, random_t *random);

#endif
