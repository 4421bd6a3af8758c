/* The special functions in complex balls: error functions, the gamma function and its relatives,
   Lambert's W, and Bessel functions. Outputs may not alias z. */
#ifndef PSOLVE_MODEL_SPECIAL_H
#define PSOLVE_MODEL_SPECIAL_H

#include "model/function.h"

void special_acb(acb_t value, function_t function, const acb_t z, slong precision);
void special_slope_acb(acb_t slope, function_t function, const acb_t z, slong precision);

#endif
