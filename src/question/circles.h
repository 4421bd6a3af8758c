/* Replaces the angles that are to be eliminated by points on circles. */
#ifndef PSOLVE_QUESTION_CIRCLES_H
#define PSOLVE_QUESTION_CIRCLES_H

#include "base/context.h"
#include "model/model.h"

/* Initialises a rational model. An angle's place is taken by the cosine of a fraction of it, and
   the sines are further unknowns. Conditions != become guards. False with an error in the context,
   and nothing to clear, unless each function is a circular one of a rational combination of
   eliminated unknowns that occur nowhere else. */
bool circles_replace_angles(model_t *rational, const model_t *written, const bool *eliminated,
                            context_t *context);

#endif
