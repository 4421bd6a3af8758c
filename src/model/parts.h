/* A model in complex unknowns as one in their real and imaginary parts.

   conj, re, im and arg are not analytic, and a search takes only real unknowns. So each complex
   unknown z becomes x + I y, and each equation becomes two real ones. */
#ifndef PSOLVE_MODEL_PARTS_H
#define PSOLVE_MODEL_PARTS_H

#include "base/context.h"
#include "model/model.h"

/* Whether the model has those functions, or has complex unknowns beside real ones. */
bool model_needs_parts(const model_t *model, bool only_real);

/* Whether unknown j stays complex. */
bool model_is_complex_unknown(const model_t *model, slong j, bool only_real);

/* Whether an expression may be complex by its form, where the model's other unknowns are real. The
   graph has the unknowns of the model. */
bool model_is_complex_value(const model_t *model, const graph_t *graph, const poly_t *f);

/* Whether all unknowns are complex, and the equations are analytic in them. The multiplicity of a
   root is then the square root of that of its parts. */
bool model_is_analytic(const model_t *model, bool only_real);

/* Initialises a real model whose first unknowns are the parts: one for each real unknown and two
   for each complex one, in order. After them come a modulus and an angle for each operand of arg or
   log. It holds where the radicals that `negative` marks, by node, have negative radicands, and no
   others have. False, with a refusal in the context and nothing to clear, for a function that it
   cannot take. */
bool model_init_parts(model_t *parts, const model_t *model, bool only_real, const bool *negative,
                      context_t *context);

#endif
