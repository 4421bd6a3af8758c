/* Substitutes linear equations, such as A + B + C = pi or H = 10^-4.5, into the rest of a model.
   That is done where such an equation keeps an unknown from being treated as an angle or a
   constant, and so keeps the model from becoming polynomial. */
#ifndef PSOLVE_LOWER_RELATIONS_H
#define PSOLVE_LOWER_RELATIONS_H

#include "lower/survey.h"

/* Initialises a model with the same unknowns and conditions, and no more guards or functions, whose
   equations can be lowered. Its outputs at its roots are the roots of the surveyed model, with
   their multiplicities. Output j is unknown j, unless that *follows* from angles: then the output
   is linear in those, and the unknown occurs only in an equation that makes it zero.

   False, with nothing to clear, if there is no need or no way. */
bool relations_solve(model_t *solved, const survey_t *survey);

/* Whether the radicals multiply the roots by much, and an equation gives the value of an unknown
   inside one. */
bool relations_are_worth_propagating(const model_t *model);

/* Like relations_solve, for a model that can be lowered: puts such values into the radicals, for as
   long as there are any. That keeps the multiplicities unless a radicand becomes zero. */
bool relations_propagate(model_t *solved, const survey_t *survey);

/* Whether unknown j of such a model, or of one as it was written, follows from angles. */
bool relations_define(const model_t *model, slong j);

#endif
