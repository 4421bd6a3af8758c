/* Factors of multivariate polynomials over the integers. Nothing else calls FLINT's
   fmpz_mpoly_factor and its variants, or fmpz_mpoly_sqrt; factoring.c says why.

   Each function that sets `factors` has multiplied them back. Where it returns false, FLINT has
   failed, and the factors are f alone: a true product, which shows nothing about f. */
#ifndef PSOLVE_BASE_FACTORING_H
#define PSOLVE_BASE_FACTORING_H

#include "base/compat.h"

#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>

/* Each factor is primitive in every variable that it has. */
bool factoring_content(fmpz_mpoly_factor_t factors, const fmpz_mpoly_t f,
                       const fmpz_mpoly_ctx_t ring);

/* The factors are also square-free and coprime. */
bool factoring_squarefree(fmpz_mpoly_factor_t factors, const fmpz_mpoly_t f,
                          const fmpz_mpoly_ctx_t ring);

/* The factors are irreducible and distinct, with positive leading coefficients. They are in the
   order in which they are found, which starts with the variables that divide f. */
bool factoring_irreducible(fmpz_mpoly_factor_t factors, const fmpz_mpoly_t f,
                           const fmpz_mpoly_ctx_t ring);

/* Whether some whole numbers for the other variables leave an irreducible polynomial of the same
   degree. Then only one factor of f has the variable. False shows nothing. */
bool factoring_has_irreducible_image(const fmpz_mpoly_t f, slong variable,
                                     const fmpz_mpoly_ctx_t ring);

#endif
