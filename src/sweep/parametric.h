/* A model with parameters, rewritten for a sweep as a rational model. Its last unknowns are the
   "inputs", which each row of the sweep fixes: the parameters, and functions of the parameters
   alone. */
#ifndef PSOLVE_SWEEP_PARAMETRIC_H
#define PSOLVE_SWEEP_PARAMETRIC_H

#include "lower/lower.h"
#include "prove/quick/quick.h"

typedef enum {
    /* Functions have only parameters and numbers inside, and each becomes one more input. */
    PARAMETRIC_DIRECT,
    /* Functions are lowered, with the parameters among the unknowns. */
    PARAMETRIC_LOWERED,
    /* The first again, but a row is proven complete in balls. It comes last since it knows no
       relation between the functions, and so may expect more roots than any row has. */
    PARAMETRIC_IN_BALLS,
    PARAMETRIC_FORMS
} parametric_form;

typedef struct {
    const model_t *written;
    parametric_form form;
    slong unknowns, parameters; /* the user's */
    /* Its unknowns are the variables and then the inputs, which start with the parameters. Its
       conditions are those of order: the others are among the guards. */
    model_t model;
    slong variables, inputs;
    bool real;
    model_t normal;     /* the written model, by measured_normalise; unless it is lowered */
    system_t functions; /* the other inputs, on its graph */
    twofold_t *fixed;   /* NULL, or their values if no parameter changes them */
    program_t function_program;
    lowering_t *lowering; /* or NULL */
    /* If that has measured constants: the model with those as further inputs, and their values. */
    model_t widened;
    acb_ptr constants;
    slong constant_count;
} parametric_t;

/* False, with nothing to clear, if the model has no such form, or if a row of it might mean
   something else than the same system with numbers. The struct may not move afterwards. */
bool parametric_init(parametric_t *family, const model_t *written, slong parameters,
                     parametric_form form, context_t *context);
void parametric_clear(parametric_t *family);

/* Sets the inputs of a row. False if one is out of range, or not real. */
bool parametric_get_inputs(twofold_t *inputs, const parametric_t *family, const fmpq *row);

/* Initialises a copy of a model, without conditions, in which its last `count` unknowns have these
   values. */
void model_init_fixed(model_t *fixed, const model_t *model, const number_t *values, slong count);

/* Whether the conditions give this row a range on both sides of every unknown. */
bool parametric_states_box(const parametric_t *family, const fmpq *row);

#endif
