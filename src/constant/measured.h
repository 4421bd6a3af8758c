/* Measured constants, such as cos(82.86°) or 9.6^0.33, as independent parameters of a model.

   Their exact field has a huge degree, and matters only if the system is special for their values.
   So each becomes a constant node (program/constant.h), and no relation between them is sought.
   Whoever solves the result must show that its count holds for the true values: see
   plan/true_constants.h. */
#ifndef PSOLVE_CONSTANT_MEASURED_H
#define PSOLVE_CONSTANT_MEASURED_H

#include "model/model.h"
#include "program/constant.h"

/* Whether the exact field of a graph's constants is likely to cost more than the system itself. */
bool measured_is_worthwhile(const graph_t *graph);

/* Initialises an equivalent model in which each power of a constant's root is a node, and each sine
   or cosine of a rational multiple of pi is rational or the sine of an acute angle, up to its sign.
   False, with nothing to clear, if that makes a divisor zero. */
bool measured_normalise(model_t *normal, const model_t *model);

/* Whether a node of such a model is a function of constants, or a power of a constant's root. */
bool measured_is_parameter(const graph_t *graph, slong node);

typedef struct {
    constant_t *items;
    slong length;
} measured_t;

/* `model` has functions of constants only, and no conditions. Initialises `rational` with the same
   unknowns and lists, and the real constants that it refers to. False, with nothing to clear, if a
   constant cannot be told from zero or from a pole, or is of extreme size. */
bool measured_init(measured_t *measured, model_t *rational, const model_t *model, random_t *random);
void measured_clear(measured_t *measured);

#endif
