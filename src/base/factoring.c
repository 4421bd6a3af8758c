/* Guards FLINT's multivariate factoring, which has two faults in old versions.

   - Before 3.0, fmpz_mpoly_sqrt can take an odd exponent for an even one where a monomial fills
     several words. fmpz_mpoly_factor applies it to the discriminant of a quadratic, and then
     reports false factors.
   - Before 3.2, the algorithms of Wang and Zippel guess the leading coefficients of the factors,
     divide by numbers that a wrong guess does not contain, and can then abort.

   No test of the result can undo an abort. So before 3.2 this file takes the steps of
   fmpz_mpoly_factor itself, from FLINT's inner functions, and avoids both faults: it splits
   quadratics with a square root that is safe, and keeps Zippel's algorithm from guessing. */
#include "base/factoring.h"
#include "base/memory.h"
#include "base/random.h"

#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>

/* The size of the values in an image. */
enum { TRIAL_VALUE = 1000 };

/* Returns whether factors were found and their product is f. If not, makes f the only factor. */
static bool verify(fmpz_mpoly_factor_t factors, bool found, const fmpz_mpoly_t f,
                   const fmpz_mpoly_ctx_t ring)
{
    fmpz_mpoly_t product;
    fmpz_mpoly_init(product, ring);
    const bool ok = found && fmpz_mpoly_factor_expand(product, factors, ring) &&
                    fmpz_mpoly_equal(product, f, ring);
    fmpz_mpoly_clear(product, ring);
    if (!ok) {
        factors->num = 0;
        fmpz_one(factors->constant);
        fmpz_mpoly_factor_append_ui(factors, f, 1, ring);
    }
    return ok;
}

bool factoring_content(fmpz_mpoly_factor_t factors, const fmpz_mpoly_t f,
                       const fmpz_mpoly_ctx_t ring)
{
    return verify(factors, fmpz_mpoly_factor_content(factors, f, ring), f, ring);
}

bool factoring_squarefree(fmpz_mpoly_factor_t factors, const fmpz_mpoly_t f,
                          const fmpz_mpoly_ctx_t ring)
{
    return verify(factors, fmpz_mpoly_factor_squarefree(factors, f, ring), f, ring);
}

bool factoring_has_irreducible_image(const fmpz_mpoly_t f, slong variable,
                                     const fmpz_mpoly_ctx_t ring)
{
    random_t random = {0};
    fmpz_mpoly_t rest;
    fmpz_poly_t image;
    fmpz_poly_factor_t factors;
    fmpz_mpoly_init(rest, ring);
    fmpz_poly_init(image);
    fmpz_poly_factor_init(factors);
    fmpz_mpoly_set(rest, f, ring);
    bool ok = true;
    for (slong j = 0; ok && j < fmpz_mpoly_ctx_nvars(ring); j++)
        if (j != variable && fmpz_mpoly_degree_si(rest, j, ring) > 0) {
            const fmpz value = random_signed(&random, TRIAL_VALUE);
            ok = fmpz_mpoly_evaluate_one_fmpz(rest, rest, j, &value, ring);
        }
    if (ok && fmpz_mpoly_get_fmpz_poly(image, rest, variable, ring))
        fmpz_poly_factor(factors, image);
    const bool irreducible = factors->num == 1 && fmpz_poly_degree(factors->p) ==
                                                      fmpz_mpoly_degree_si(f, variable, ring);
    fmpz_poly_factor_clear(factors);
    fmpz_poly_clear(image);
    fmpz_mpoly_clear(rest, ring);
    return irreducible;
}

#if __FLINT_RELEASE >= 30200

static bool find_irreducible(fmpz_mpoly_factor_t factors, const fmpz_mpoly_t f,
                             const fmpz_mpoly_ctx_t ring)
{
    return fmpz_mpoly_factor(factors, f, ring);
}

#else

/* A part is a square-free polynomial that is primitive in each of its variables. The functions
   named split set a list to the irreducible factors of a part, and are false if FLINT fails. */

/* Whether f, which is not zero, is a square. The root is right whenever each exponent has a field
   whose width divides that of a word; a square is recognised at any width. */
static bool find_root(fmpz_mpoly_t root, fmpz_mpoly_t f, const fmpz_mpoly_ctx_t ring)
{
    flint_bitcnt_t width = MPOLY_MIN_BITS;
    while (width < f->bits)
        width *= 2;
    fmpz_mpoly_repack_bits_inplace(f, width, ring);
    return fmpz_mpoly_sqrt(root, f, ring);
}

/* 4 a (a x^2 + b x + c) = (2 a x + b)^2 - d, so the part splits just if d is a square. One factor
   is then the primitive part of 2 a x + b + sqrt(d). */
static bool split_quadratic(fmpz_mpolyv_t list, const fmpz_mpoly_t part, slong x,
                            const fmpz_mpoly_ctx_t ring)
{
    fmpz_mpoly_t slope, discriminant, other;
    fmpz_mpoly_init(slope, ring);
    fmpz_mpoly_init(discriminant, ring);
    fmpz_mpoly_init(other, ring);
    bool ok = fmpz_mpoly_discriminant(discriminant, part, x, ring);
    fmpz_mpolyv_fit_length(list, 2, ring);
    if (ok && find_root(other, discriminant, ring)) {
        fmpz_mpoly_derivative(slope, part, x, ring);
        fmpz_mpoly_add(slope, slope, other, ring);
        ok = fmpz_mpoly_content_vars(other, slope, &x, 1, ring) &&
             fmpz_mpoly_divides(list->coeffs, slope, other, ring) &&
             fmpz_mpoly_divides(list->coeffs + 1, part, list->coeffs, ring);
        list->length = 2;
    } else {
        fmpz_mpoly_set(list->coeffs, part, ring);
        list->length = 1;
    }
    fmpz_mpoly_clear(slope, ring);
    fmpz_mpoly_clear(discriminant, ring);
    fmpz_mpoly_clear(other, ring);
    return ok;
}

/* Splits by Hensel lifting in the first variable. The part has every variable of its ring, three
   or more, and a positive first term.

   Zippel's algorithm shares out among the factors what it can of a list of divisors of the leading
   coefficient, and gives each factor all that is left. Here the list has only the polynomial 1, so
   each factor gets the whole leading coefficient, and the faulty division is exact. A leading
   coefficient that is a number is shared out correctly from an empty list. The algorithm of
   Zassenhaus guesses nothing, but is far slower in many variables. */
static bool split_by_lifting(fmpz_mpolyv_t list, const fmpz_mpoly_t part,
                             const fmpz_mpoly_ctx_t ring)
{
    fmpz_mpoly_t leading;
    fmpz_mpoly_factor_t divisors;
    zassenhaus_prune_t degrees;
    flint_rand_t state;
    fmpz_mpoly_init(leading, ring);
    fmpz_mpoly_factor_init(divisors, ring);
    zassenhaus_prune_init(degrees);
    flint_randinit(state);
    fmpz_mpoly_one(leading, ring);
    fmpz_mpoly_factor_append_ui(divisors, leading, 1, ring);
    _fmpz_mpoly_get_lead0(leading, part, ring);
    if (fmpz_mpoly_is_fmpz(leading, ring)) {
        fmpz_set(divisors->constant, leading->coeffs);
        divisors->num = 0;
    }
    zassenhaus_prune_set_degree(degrees, fmpz_mpoly_degree_si(part, 0, ring));
    const bool ok = fmpz_mpoly_factor_irred_zippel(list, part, divisors, 0, leading, ring, state,
                                                   degrees) > 0 ||
                    fmpz_mpoly_factor_irred_zassenhaus(list, part, ring, degrees) > 0;
    flint_randclear(state);
    zassenhaus_prune_clear(degrees);
    fmpz_mpoly_factor_clear(divisors, ring);
    fmpz_mpoly_clear(leading, ring);
    return ok;
}

static bool find_irreducible(fmpz_mpoly_factor_t factors, const fmpz_mpoly_t f,
                             const fmpz_mpoly_ctx_t ring);

/* The variable of the least positive degree. */
static slong lowest_variable(const fmpz_mpoly_t part, const fmpz_mpoly_ctx_t ring)
{
    const slong n = fmpz_mpoly_ctx_nvars(ring);
    slong *degrees = NEW(slong, n), best = -1;
    fmpz_mpoly_degrees_si(degrees, part, ring);
    for (slong j = 0; j < n; j++)
        if (degrees[j] > 0 && (best < 0 || degrees[j] < degrees[best]))
            best = j;
    flint_free(degrees);
    return best;
}

/* Sets the irreducible factors of a compressed polynomial, which is square-free but need not be a
   part. In one or two variables, fmpz_mpoly_factor has neither fault. */
static bool factor_compressed(fmpz_mpoly_factor_t factors, const fmpz_mpoly_t f,
                              const fmpz_mpoly_ctx_t ring)
{
    if (fmpz_mpoly_ctx_nvars(ring) <= 2)
        return fmpz_mpoly_factor(factors, f, ring);
    if (!fmpz_mpoly_factor_content(factors, f, ring))
        return false;
    if (factors->num > 1 || fmpz_mpoly_degree_si(f, lowest_variable(f, ring), ring) <= 2)
        return find_irreducible(factors, f, ring);
    fmpz_mpolyv_t list;
    fmpz_mpolyv_init(list, ring);
    const bool ok = split_by_lifting(list, f, ring);
    factors->num = 0;
    for (slong k = 0; ok && k < list->length; k++)
        fmpz_mpoly_factor_append_ui(factors, list->coeffs + k, 1, ring);
    fmpz_mpolyv_clear(list, ring);
    return ok;
}

/* FLINT's compression is an invertible change of monomials that lowers the degrees and the number
   of variables: x^3 y^3 - z^3 becomes u^3 - 1. */
static bool split_by_compression(fmpz_mpolyv_t list, const fmpz_mpoly_t part,
                                 const fmpz_mpoly_ctx_t ring)
{
    mpoly_compression_t change;
    mpoly_compression_init(change);
    mpoly_compression_set(change, part->exps, part->bits, part->length, ring->minfo);
    fmpz_mpoly_ctx_t small;
    fmpz_mpoly_t compressed;
    fmpz_mpoly_factor_t factors;
    fmpz_mpoly_ctx_init(small, change->mvars, ORD_LEX);
    fmpz_mpoly_init(compressed, small);
    fmpz_mpoly_factor_init(factors, small);
    fmpz *coefficients = _fmpz_vec_init(part->length); /* a copy, which the compression takes */
    _fmpz_vec_set(coefficients, part->coeffs, part->length);
    fmpz_mpoly_compression_do(compressed, small, coefficients, part->length, change);
    const bool ok = factor_compressed(factors, compressed, small);
    fmpz_mpolyv_fit_length(list, factors->num, ring);
    list->length = ok ? factors->num : 0;
    for (slong k = 0; k < list->length; k++)
        fmpz_mpoly_compression_undo(list->coeffs + k, part->bits, ring, factors->poly + k, small,
                                    change);
    _fmpz_vec_clear(coefficients, part->length);
    fmpz_mpoly_factor_clear(factors, small);
    fmpz_mpoly_clear(compressed, small);
    fmpz_mpoly_ctx_clear(small);
    mpoly_compression_clear(change);
    return ok;
}

static bool split(fmpz_mpolyv_t list, const fmpz_mpoly_t part, const fmpz_mpoly_ctx_t ring)
{
    const slong x = lowest_variable(part, ring), degree = fmpz_mpoly_degree_si(part, x, ring);
    if (degree > 2)
        return part->bits <= FLINT_BITS && split_by_compression(list, part, ring);
    if (degree == 2 && !factoring_has_irreducible_image(part, x, ring))
        return split_quadratic(list, part, x, ring);
    fmpz_mpolyv_fit_length(list, 1, ring);
    fmpz_mpoly_set(list->coeffs, part, ring);
    list->length = 1;
    return true;
}

static bool find_irreducible(fmpz_mpoly_factor_t factors, const fmpz_mpoly_t f,
                             const fmpz_mpoly_ctx_t ring)
{
    fmpz_mpoly_factor_t parts;
    fmpz_mpolyv_t list;
    fmpz_mpoly_factor_init(parts, ring);
    fmpz_mpolyv_init(list, ring);
    bool ok = fmpz_mpoly_degrees_fit_si(f, ring) && fmpz_mpoly_factor_squarefree(parts, f, ring);
    factors->num = 0;
    fmpz_set(factors->constant, parts->constant);
    for (slong i = 0; ok && i < parts->num; i++) {
        ok = split(list, parts->poly + i, ring);
        for (slong k = 0; ok && k < list->length; k++) {
            if (fmpz_sgn(list->coeffs[k].coeffs) < 0)
                fmpz_mpoly_neg(list->coeffs + k, list->coeffs + k, ring);
            fmpz_mpoly_factor_append_ui(factors, list->coeffs + k, fmpz_get_ui(parts->exp + i),
                                        ring);
        }
    }
    fmpz_mpolyv_clear(list, ring);
    fmpz_mpoly_factor_clear(parts, ring);
    return ok;
}

#endif

bool factoring_irreducible(fmpz_mpoly_factor_t factors, const fmpz_mpoly_t f,
                           const fmpz_mpoly_ctx_t ring)
{
    return verify(factors, find_irreducible(factors, f, ring), f, ring);
}
