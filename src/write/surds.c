/* Writes the roots of a component of degree 2 with a square root. Its first equation is a y^2 + b y
   + c, whose discriminant is s^2 r with r free of squares. The spare variable w stands for the root
   of r, so that y = (-b + s w) / (2 a), and every unknown is a quotient of two polynomials of
   degree 1 in w. */
#include "base/factoring.h"
#include "write/speller.h"

#include <flint/fmpz_factor.h>

/* Squares are sought among so many primes, and in what is left of a number as a whole. */
enum { TRIAL_PRIMES = 3000 };

/* A longer denominator is not multiplied by its conjugate. */
enum { RATIONALISED_TERMS = 200 };

typedef struct {
    fmpz_mpoly_t numerator, denominator;
} ratio_t;

typedef struct {
    const space_t *space;
    slong unknown; /* y */
    ratio_t value; /* of y */
    fmpz_mpoly_t radicand;
} surd_t;

static void ratio_init(ratio_t *ratio, const space_t *space)
{
    fmpz_mpoly_init(ratio->numerator, space->ring);
    fmpz_mpoly_init(ratio->denominator, space->ring);
}

static void ratio_clear(ratio_t *ratio, const space_t *space)
{
    fmpz_mpoly_clear(ratio->numerator, space->ring);
    fmpz_mpoly_clear(ratio->denominator, space->ring);
}

/* Sets `root` to a number whose square divides n, and divides n by that square. */
static void extract_square(fmpz_t root, fmpz_t n)
{
    fmpz_factor_t primes;
    fmpz_t power;
    fmpz_factor_init(primes);
    fmpz_init(power);
    if (fmpz_abs_fits_ui(n))
        fmpz_factor(primes, n);
    else
        fmpz_factor_trial_range(primes, n, 0, TRIAL_PRIMES);
    fmpz_factor_expand(power, primes);
    fmpz_divexact(power, n, power);
    fmpz_abs(power, power);
    if (fmpz_is_square(power))
        fmpz_sqrt(root, power);
    else
        fmpz_one(root);
    for (slong k = 0; k < primes->num; k++) {
        fmpz_pow_ui(power, primes->p + k, primes->exp[k] / 2);
        fmpz_mul(root, root, power);
    }
    fmpz_mul(power, root, root);
    fmpz_divexact(n, n, power);
    fmpz_factor_clear(primes);
    fmpz_clear(power);
}

/* The same for a polynomial. */
static void extract_squares(fmpz_mpoly_t root, fmpz_mpoly_t f, const space_t *space)
{
    fmpz_mpoly_factor_t factors;
    fmpz_mpoly_t power;
    fmpz_t number;
    fmpz_mpoly_factor_init(factors, space->ring);
    fmpz_mpoly_init(power, space->ring);
    fmpz_init_set_ui(number, 1);
    const bool factored = factoring_squarefree(factors, f, space->ring);
    if (factored)
        extract_square(number, factors->constant);
    fmpz_mpoly_set_fmpz(root, number, space->ring);
    for (slong k = 0; factored && k < factors->num; k++) {
        fmpz_mpoly_pow_ui(power, factors->poly + k, fmpz_get_ui(factors->exp + k) / 2, space->ring);
        fmpz_mpoly_mul(root, root, power, space->ring);
    }
    fmpz_mpoly_mul(power, root, root, space->ring);
    fmpz_mpoly_divides(f, f, power, space->ring);
    fmpz_mpoly_factor_clear(factors, space->ring);
    fmpz_mpoly_clear(power, space->ring);
    fmpz_clear(number);
}

static void multiply_by_variable(fmpz_mpoly_t f, slong variable, const space_t *space)
{
    fmpz_mpoly_t generator;
    fmpz_mpoly_init(generator, space->ring);
    fmpz_mpoly_gen(generator, variable, space->ring);
    fmpz_mpoly_mul(f, f, generator, space->ring);
    fmpz_mpoly_clear(generator, space->ring);
}

/* The root of a negative number is the unit times a real root; but w may be the unit itself. */
static void surd_init(surd_t *surd, const fmpz_mpoly_t quadratic, slong y, const space_t *space)
{
    *surd = (surd_t){.space = space, .unknown = y};
    ratio_init(&surd->value, space);
    fmpz_mpoly_init(surd->radicand, space->ring);
    fmpz_mpoly_struct *r = surd->radicand, *s = surd->value.numerator;
    fmpz_mpoly_t b;
    fmpz_mpoly_init(b, space->ring);
    fmpz_mpoly_discriminant(r, quadratic, y, space->ring);
    space_reduce_unit(r, space);
    extract_squares(s, r, space);
    if (fmpz_mpoly_is_fmpz(r, space->ring) && fmpz_cmp_si(r->coeffs, -1) < 0) {
        fmpz_mpoly_neg(r, r, space->ring);
        multiply_by_variable(s, space->unit, space);
    }
    multiply_by_variable(s, space->spare, space);
    space_coefficient(b, quadratic, y, 1, space);
    fmpz_mpoly_sub(surd->value.numerator, s, b, space->ring);
    space_coefficient(surd->value.denominator, quadratic, y, 2, space);
    fmpz_mpoly_scalar_mul_si(surd->value.denominator, surd->value.denominator, 2, space->ring);
    fmpz_mpoly_clear(b, space->ring);
}

static void surd_clear(surd_t *surd)
{
    ratio_clear(&surd->value, surd->space);
    fmpz_mpoly_clear(surd->radicand, surd->space->ring);
}

/* f = f g, with r for the square of w. */
static void surd_mul(fmpz_mpoly_t f, const fmpz_mpoly_t g, const surd_t *surd)
{
    const space_t *space = surd->space;
    fmpz_mpoly_t square, excess;
    fmpz_mpoly_init(square, space->ring);
    fmpz_mpoly_init(excess, space->ring);
    fmpz_mpoly_mul(f, f, g, space->ring);
    space_coefficient(square, f, space->spare, 2, space);
    fmpz_mpoly_gen(excess, space->spare, space->ring);
    multiply_by_variable(excess, space->spare, space);
    fmpz_mpoly_sub(excess, excess, surd->radicand, space->ring);
    fmpz_mpoly_mul(excess, excess, square, space->ring);
    fmpz_mpoly_sub(f, f, excess, space->ring);
    space_reduce_unit(f, space);
    fmpz_mpoly_clear(square, space->ring);
    fmpz_mpoly_clear(excess, space->ring);
}

/* Replaces f by its value at y = n/d, times d^degree. */
static void surd_evaluate(fmpz_mpoly_t f, slong degree, const surd_t *surd)
{
    const space_t *space = surd->space;
    fmpz_mpoly_t sum, term, power;
    fmpz_mpoly_init(sum, space->ring);
    fmpz_mpoly_init(term, space->ring);
    fmpz_mpoly_init(power, space->ring);
    fmpz_mpoly_one(power, space->ring);
    for (slong k = degree; k >= 0; k--) {
        space_coefficient(term, f, surd->unknown, k, space);
        surd_mul(term, power, surd);
        surd_mul(sum, surd->value.numerator, surd);
        fmpz_mpoly_add(sum, sum, term, space->ring);
        surd_mul(power, surd->value.denominator, surd);
    }
    fmpz_mpoly_swap(f, sum, space->ring);
    fmpz_mpoly_clear(sum, space->ring);
    fmpz_mpoly_clear(term, space->ring);
    fmpz_mpoly_clear(power, space->ring);
}

/* Changes the sign of w. */
static void conjugate(fmpz_mpoly_t f, const space_t *space)
{
    for (slong t = 0; t < f->length; t++)
        if (fmpz_mpoly_get_term_var_exp_si(f, t, space->spare, space->ring) == 1)
            fmpz_neg(f->coeffs + t, f->coeffs + t);
}

/* The value of x, from an equation that is linear in it, or from the quadratic. */
static void surd_solve(ratio_t *value, const fmpz_mpoly_t equation, slong x, const surd_t *surd)
{
    const space_t *space = surd->space;
    if (x == surd->unknown) {
        fmpz_mpoly_gen(value->numerator, x, space->ring);
        fmpz_mpoly_one(value->denominator, space->ring);
    } else {
        space_coefficient(value->numerator, equation, x, 0, space);
        space_coefficient(value->denominator, equation, x, 1, space);
        fmpz_mpoly_neg(value->numerator, value->numerator, space->ring);
    }
    const slong degree = FLINT_MAX(space_degree(value->numerator, surd->unknown, space),
                                   space_degree(value->denominator, surd->unknown, space));
    surd_evaluate(value->numerator, degree, surd);
    surd_evaluate(value->denominator, degree, surd);
}

static void spell_both(text_t *texts, ratio_t *value, const speller_t *speller)
{
    for (int k = 0; k < 2; k++) {
        spell_quotient(texts + k, value->numerator, value->denominator, speller);
        conjugate(value->numerator, speller->space);
        conjugate(value->denominator, speller->space);
    }
}

/* Sets two texts to the value at both roots, with a rational denominator unless that is longer. */
static void spell_values(text_t *texts, ratio_t *value, const surd_t *surd,
                         const speller_t *speller)
{
    const space_t *space = surd->space;
    spell_both(texts, value, speller);
    if (space_degree(value->denominator, space->spare, space) < 1 ||
        value->denominator->length > RATIONALISED_TERMS)
        return;
    fmpz_mpoly_t factor;
    fmpz_mpoly_init(factor, space->ring);
    fmpz_mpoly_set(factor, value->denominator, space->ring);
    conjugate(factor, space);
    surd_mul(value->numerator, factor, surd);
    surd_mul(value->denominator, factor, surd);
    text_t others[2] = {0};
    spell_both(others, value, speller);
    const bool better = others[0].length + others[1].length <= texts[0].length + texts[1].length;
    for (int k = 0; k < 2; k++) {
        text_clear(better ? texts + k : others + k);
        if (better)
            texts[k] = others[k];
    }
    fmpz_mpoly_clear(factor, space->ring);
}

static void spell_root(text_t *text, const surd_t *surd, const speller_t *speller)
{
    if (fmpz_mpoly_equal_si(surd->radicand, -1, surd->space->ring)) {
        text_add(text, speller->names[surd->space->unit]);
        return;
    }
    text_printf(text, "%s(", speller->root ? speller->root : "");
    spell_polynomial(text, surd->radicand, speller);
    text_add(text, speller->root ? ")" : ")^(1/2)");
}

void spell_surds(text_t *text, const component_t *component, speller_t *speller)
{
    const space_t *space = speller->space;
    const polys_t *equations = &component->equations;
    surd_t surd;
    ratio_t value;
    text_t root = {0}, lines[2] = {0};
    surd_init(&surd, equations->items, component->solves[0], space);
    ratio_init(&value, space);
    spell_root(&root, &surd, speller);
    speller->names[space->spare] = root.data;
    for (slong x = 0; x < space->unknowns; x++)
        for (slong i = 0; i < equations->length; i++) {
            if (component->solves[i] != x)
                continue;
            text_t values[2] = {0};
            surd_solve(&value, equations->items + i, x, &surd);
            spell_values(values, &value, &surd, speller);
            for (int k = 0; k < 2; k++) {
                text_printf(lines + k, "#   %s = %s\n", speller->names[x], values[k].data);
                text_clear(values + k);
            }
        }
    for (int k = 0; k < 2; k++) {
        text_printf(text, "# root %d:%s", k + 1, equations->length > 1 ? "\n" : " ");
        text_add(text, text_string(lines + k) + (equations->length > 1 ? 0 : strlen("#   ")));
        text_clear(lines + k);
    }
    speller->names[space->spare] = NULL;
    text_clear(&root);
    ratio_clear(&value, space);
    surd_clear(&surd);
}
