/* Finds the radicals whose radicands may be negative, by the form of the expressions. */
#ifndef PSOLVE_MODEL_SIGNS_H
#define PSOLVE_MODEL_SIGNS_H

#include "model/model.h"

/* A new array, by node, that marks each root of an unknown whose radicand is not plainly real and
   at least zero. */
bool *model_mark_doubtful_radicals(const model_t *model, bool only_real);

#endif
