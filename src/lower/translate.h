/* Builds the model in which each angle is a cosine and a sine, and each family of radicals is an
   unknown. That model still has the functions of constants. Its unknowns are the user's, the sines
   of the base angles, and the radicals; but a radical's power may replace its radicand. */
#ifndef PSOLVE_LOWER_TRANSLATE_H
#define PSOLVE_LOWER_TRANSLATE_H

#include "lower/angles.h"
#include "lower/radicals.h"

/* Initialises that model from the marked nodes. The lowering has its angles' denominators and the
   kinds of its checks; this sets its branches, and the numbers of all outputs. */
void lower_translate(model_t *model, lowering_t *lowering, const base_t *base,
                     const radicals_t *radicals, const bool *needed);

#endif
