/* Pseudo-division and factoring for the elimination on one component. Each step is charged to an
   account, and keeps only the factors that vanish at a generic point of the component. */
#include "component/eliminator.h"
#include "component/factor.h"

/* Nanoseconds for a call, for a product of two words, and to factor one word. */
#define CALL_COST 1000.0
#define PRODUCT_COST 1.5
#define FACTOR_COST 1500.0
/* The words in a coefficient at which that has doubled. */
#define LONG_COEFFICIENT 8.0

/* The words that a memo may hold. */
#define MEMO_SIZE 2e6

void memo_clear(memo_t *memo, const space_t *space)
{
    for (slong k = 0; k < memo->products.length; k++)
        polys_clear(memo->factors + k, space);
    polys_clear(&memo->products, space);
    flint_free(memo->factors);
    *memo = (memo_t){0};
}

/* The factors that have a bound variable. Valid until the next call. */
static const polys_t *memo_factors(const eliminator_t *eliminator, const fmpz_mpoly_t f)
{
    const space_t *space = eliminator->space;
    memo_t *memo = eliminator->memo;
    for (slong k = 0; k < memo->products.length; k++)
        if (fmpz_mpoly_equal(memo->products.items + k, f, space->ring))
            return memo->factors + k;
    if (memo->size > MEMO_SIZE)
        memo_clear(memo, space);
    RESERVE(memo->factors, memo->capacity, memo->products.length + 1);
    polys_t *factors = memo->factors + memo->products.length;
    *factors = (polys_t){0};
    bool *bound = NEW(bool, space->variables);
    for (slong j = 0; j < space->variables; j++)
        bound[j] = eliminator_is_bound(eliminator, j);
    polys_include_factors_in(factors, f, bound, space);
    flint_free(bound);
    fmpz_mpoly_set(polys_push(&memo->products, space), f, space->ring);
    memo->size += eliminator_size(f);
    return factors;
}

bool eliminator_pays(eliminator_t *eliminator, double cost)
{
    if (context_is_cancelled(eliminator->context))
        eliminator->status = WORK_FAILED;
    if (eliminator->status == WORK_DONE && !account_affords(&eliminator->account, CALL_COST + cost))
        eliminator->status = WORK_PAUSED;
    if (eliminator->status == WORK_DONE)
        eliminator->account.spent = eliminator->account.needed;
    return eliminator->status == WORK_DONE;
}

double eliminator_size(const fmpz_mpoly_t f)
{
    return (double)f->length * (1 + (double)labs(fmpz_mpoly_max_bits(f)) / FLINT_BITS);
}

/* Factoring over the rationals cannot take off a complex number, but it can its norm. So f is
   multiplied by the conjugate of its first coefficient. */
static void make_leading_real(fmpz_mpoly_t f, const space_t *space)
{
    ulong *exponents = NEW(ulong, space->variables);
    fmpz_mpoly_t conjugate;
    fmpz_t part;
    fmpz_mpoly_init(conjugate, space->ring);
    fmpz_init(part);
    fmpz_mpoly_get_term_exp_ui(exponents, f, 0, space->ring);
    if (exponents[space->unit] > 0) {
        fmpz_mpoly_gen(conjugate, space->unit, space->ring);
        fmpz_mpoly_scalar_mul_fmpz(conjugate, conjugate, f->coeffs, space->ring);
        exponents[space->unit] = 0;
        fmpz_mpoly_get_coeff_fmpz_ui(part, f, exponents, space->ring);
        fmpz_mpoly_sub_fmpz(conjugate, conjugate, part, space->ring);
        fmpz_mpoly_mul(f, f, conjugate, space->ring);
        space_reduce_unit(f, space);
    }
    fmpz_clear(part);
    fmpz_mpoly_clear(conjugate, space->ring);
    flint_free(exponents);
}

void eliminator_include_factors(polys_t *list, eliminator_t *eliminator, const fmpz_mpoly_t f)
{
    const space_t *space = eliminator->space;
    if (f->length == 0)
        return;
    const double size = eliminator_size(f), words = size / (double)f->length;
    if (!eliminator_pays(eliminator, FACTOR_COST * size * (1 + words / LONG_COEFFICIENT)))
        return;
    fmpz_mpoly_t copy;
    fmpz_mpoly_init(copy, space->ring);
    fmpz_mpoly_set(copy, f, space->ring);
    make_leading_real(copy, space);
    const polys_t *factors = memo_factors(eliminator, copy);
    bool found = false;
    for (const fmpz_mpoly_struct *g = factors->items; g < factors->items + factors->length; g++)
        if (eliminator_vanishes(eliminator, g)) {
            polys_include(list, g, space);
            found = true;
        }
    if (!found)
        eliminator->status = WORK_EXHAUSTED;
    fmpz_mpoly_clear(copy, space->ring);
}

void eliminator_keep_factor(fmpz_mpoly_t f, eliminator_t *eliminator, slong variable)
{
    const space_t *space = eliminator->space;
    polys_t factors = {0};
    eliminator_include_factors(&factors, eliminator, f);
    slong least = WORD_MAX;
    for (slong k = 0; k < factors.length; k++) {
        const slong degree = space_degree(factors.items + k, variable, space);
        if (degree > 0 && degree < least) {
            least = degree;
            fmpz_mpoly_swap(f, factors.items + k, space->ring);
        }
    }
    if (least == WORD_MAX && eliminator->status == WORK_DONE)
        eliminator->status = WORK_EXHAUSTED;
    polys_clear(&factors, space);
}

void eliminator_cancel(fmpz_mpoly_t f, eliminator_t *eliminator, const fmpz_mpoly_t a,
                       const fmpz_mpoly_t b, const fmpz_mpoly_t g, slong variable, slong shift)
{
    const space_t *space = eliminator->space;
    const double products =
        eliminator_size(a) * eliminator_size(f) + eliminator_size(b) * eliminator_size(g);
    if (!eliminator_pays(eliminator,
                         PRODUCT_COST * products + FACTOR_COST / 8 * eliminator_size(b)))
        return;
    fmpz_mpoly_t common, left, right;
    fmpz_mpoly_init(common, space->ring);
    fmpz_mpoly_init(left, space->ring);
    fmpz_mpoly_init(right, space->ring);
    if (!fmpz_mpoly_gcd_cofactors(common, left, right, a, b, space->ring))
        flint_abort();
    fmpz_mpoly_gen(common, variable, space->ring);
    fmpz_mpoly_pow_ui(common, common, shift, space->ring);
    fmpz_mpoly_mul(right, right, common, space->ring);
    fmpz_mpoly_mul(right, right, g, space->ring);
    fmpz_mpoly_mul(f, f, left, space->ring);
    fmpz_mpoly_sub(f, f, right, space->ring);
    space_reduce_unit(f, space);
    fmpz_mpoly_clear(common, space->ring);
    fmpz_mpoly_clear(left, space->ring);
    fmpz_mpoly_clear(right, space->ring);
}

void eliminator_reduce(fmpz_mpoly_t f, eliminator_t *eliminator, const fmpz_mpoly_t g,
                       slong variable)
{
    const space_t *space = eliminator->space;
    const slong degree = space_degree(g, variable, space);
    fmpz_mpoly_t initial, leading;
    fmpz_mpoly_init(initial, space->ring);
    fmpz_mpoly_init(leading, space->ring);
    space_coefficient(initial, g, variable, degree, space);
    for (slong top;
         eliminator->status == WORK_DONE && (top = space_degree(f, variable, space)) >= degree;) {
        space_coefficient(leading, f, variable, top, space);
        eliminator_cancel(f, eliminator, initial, leading, g, variable, top - degree);
    }
    fmpz_mpoly_clear(initial, space->ring);
    fmpz_mpoly_clear(leading, space->ring);
}
