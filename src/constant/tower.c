/* Adjoins radicals, cosines and roots of unity to the field of constants, as a tower of algebraic
   extensions. Each needs its minimal polynomial over the field so far.

   A polynomial is irreducible if it is so modulo a prime of degree one at which the tower is
   smooth. Otherwise it is factored by its norm: B. M. Trager, Algebraic factoring and rational
   function integration, SYMSAC 1976. */
#include "constant/tower.h"
#include "base/factoring.h"

#include <flint/fmpz_poly.h>

/* The polynomials here have a cyclic group or a prime degree, and a third or more of the primes
   show that such a one is irreducible. If these all miss, only time is lost. */
enum { MOST_TRIAL_PRIMES = 20, PRIME_BITS = 24 };
/* Norms beyond these take more than a few seconds. */
enum { MOST_NORM_DEGREE = 400, MOST_NORM_TERMS = 200000, MOST_NORM_BITS = 200000, MOST_SHIFTS = 8 };

element_t numbers_refuse_degree(numbers_t *field)
{
    if (field->tentative && !field->failed)
        field->too_high = field->failed = true;
    char predicate[160];
    snprintf(predicate, sizeof predicate,
             "passes the limit of %d on the degree of the constants; write its value as a decimal",
             MOST_FIELD_DEGREE);
    return numbers_refuse(field, predicate);
}

/* The image of a monic polynomial at a point. False if its denominator vanishes. */
static bool reduce_polynomial(nmod_poly_t image, numbers_t *field, element_t f, const ulong *point)
{
    const nmod_t mod = image->mod;
    nmod_poly_zero(image);
    for (slong t = 0; t < f->numerator->length; t++) {
        ulong exponents[VARIABLES];
        fmpz_mpoly_get_term_exp_ui(exponents, f->numerator, t, field->ring);
        ulong term = fmpz_fdiv_ui(f->numerator->coeffs + t, mod.n);
        for (slong k = 0; k < field->count; k++)
            if (exponents[variable_place(k)])
                term =
                    nmod_mul(term, nmod_pow_ui(point[k], exponents[variable_place(k)], mod), mod);
        const slong e = (slong)exponents[variable_place(VARIABLE_X)];
        nmod_poly_set_coeff_ui(image, e, nmod_add(term, nmod_poly_get_coeff_ui(image, e), mod));
    }
    const double degree = (double)nmod_poly_degree(image);
    numbers_spend(field, 100 * ((double)f->numerator->length + degree * (degree + 20)));
    return nmod_poly_degree(image) == element_degree(field, f, VARIABLE_X);
}

/* Gives the generators of a closed set values modulo a prime: simple roots of their equations. */
static bool find_point(ulong *point, numbers_t *field, variables_t set, ulong prime,
                       random_t *random)
{
    nmod_poly_t image;
    nmod_poly_factor_t roots;
    nmod_poly_init(image, prime);
    nmod_poly_factor_init(roots);
    bool found = true;
    for (slong k = 0; k < field->count && found; k++) {
        point[k] = random_below(random, prime);
        if (!(set & field->algebraic & variable_bit(k)))
            continue;
        found = reduce_polynomial(image, field, field->generators[k].equation, point) &&
                nmod_poly_is_squarefree(image);
        if (found)
            nmod_poly_roots(roots, image, 0);
        found = found && roots->num > 0;
        if (found) {
            const nmod_poly_struct *linear = roots->p + random_below(random, roots->num);
            point[k] = nmod_neg(linear->coeffs[0], image->mod);
        }
    }
    nmod_poly_clear(image);
    nmod_poly_factor_clear(roots);
    return found;
}

/* True proves that f is irreducible over a closed set of generators. */
static bool is_irreducible(numbers_t *field, element_t f, variables_t set)
{
    const slong degree = element_degree(field, f, VARIABLE_X);
    /* Modulo other primes, I does not exist, or every number has a root of this index. */
    const ulong step = degree % 2 ? 4 * degree : 4;
    random_t random = {set};
    ulong prime = (step << PRIME_BITS) + 1, point[VARIABLES] = {0};
    bool irreducible = degree == 1;
    for (int tried = 0; tried < MOST_TRIAL_PRIMES && !irreducible && !field->failed;) {
        do
            prime += step;
        while (!n_is_prime(prime));
        if (!find_point(point, field, set, prime, &random))
            continue;
        nmod_poly_t image;
        nmod_poly_init(image, prime);
        irreducible = reduce_polynomial(image, field, f, point) && nmod_poly_is_irreducible(image);
        nmod_poly_clear(image);
        tried++;
    }
    return irreducible;
}

/* A small closed set of generators over which f still seems to split. */
static variables_t splitting_set(numbers_t *field, element_t f)
{
    const variables_t own = numbers_closure(field, f->variables);
    if (!is_irreducible(field, f, own))
        return own;
    variables_t set = numbers_closure(field, field->algebraic | own);
    for (slong k = field->count - 1; k >= 0; k--) {
        const variables_t fewer =
            numbers_closure(field, (set & field->algebraic & ~variable_bit(k)) | own);
        if (fewer != set && !is_irreducible(field, f, fewer))
            set = fewer;
    }
    return set;
}

/* Whether the resultant with a generator's relation is within the limits. */
static bool norm_is_small(numbers_t *field, const fmpz_mpoly_t f, slong k)
{
    const generator_t *generator = field->generators + k;
    const fmpz_mpoly_struct *relation = generator->relation->numerator;
    slong of_f[VARIABLES], of_relation[VARIABLES];
    fmpz_mpoly_degrees_si(of_f, f, field->ring);
    fmpz_mpoly_degrees_si(of_relation, relation, field->ring);
    const double m = (double)generator->degree, n = (double)of_f[variable_place(k)];
    double terms = 1;
    for (slong j = 0; j < VARIABLES; j++) {
        const double degree =
            m * (double)of_f[variable_place(j)] + n * (double)of_relation[variable_place(j)];
        if (j != k)
            terms *= 1 + (field->algebraic & variable_bit(j)
                              ? fmin(degree, (double)field->generators[j].degree - 1)
                              : degree);
    }
    terms = fmin(terms, pow((double)f->length, m) * pow((double)relation->length, n));
    const double bits =
        m * (double)labs(fmpz_mpoly_max_bits(f)) + n * (double)labs(fmpz_mpoly_max_bits(relation));
    return terms <= MOST_NORM_TERMS && bits <= MOST_NORM_BITS &&
           numbers_spend(field, terms * m * m * (100 + bits));
}

/* The product of f's conjugates over a set, up to a factor that is free of the variable. */
static element_t norm_of(numbers_t *field, element_t f, variables_t set)
{
    fmpz_mpoly_t resultant;
    fmpz_mpoly_init(resultant, field->ring);
    for (slong k = field->count - 1; k >= 0 && !field->failed; k--) {
        if (!(set & field->algebraic & variable_bit(k)))
            continue;
        if (norm_is_small(field, f->numerator, k) &&
            fmpz_mpoly_resultant(resultant, f->numerator, field->generators[k].relation->numerator,
                                 variable_place(k), field->ring))
            f = element_polynomial(field, resultant);
        else
            numbers_doubt(field);
    }
    fmpz_mpoly_clear(resultant, field->ring);
    return f;
}

/* The one factor that vanishes at the number plus the shift: balls exclude the others. */
static element_t vanishing_factor(numbers_t *field, const fmpz_mpoly_factor_t factors,
                                  const generator_t *number, element_t shift)
{
    acb_t x, value;
    acb_init(x);
    acb_init(value);
    element_t found = field->one;
    slong count;
    do {
        element_enclose(x, field, number->operand, NULL);
        arb_zero(acb_imagref(x));
        function_acb(x, number->function, x, field->precision);
        element_enclose(value, field, shift, NULL);
        acb_add(x, x, value, field->precision);
        count = 0;
        for (slong j = 0; j < factors->num; j++) {
            element_t factor = element_polynomial(field, factors->poly + j);
            element_enclose(value, field, factor, x);
            if (acb_contains_zero(value) && element_degree(field, factor, VARIABLE_X) > 0) {
                found = factor;
                count++;
            }
        }
    } while (count != 1 && numbers_sharpen(field));
    acb_clear(x);
    acb_clear(value);
    return found;
}

static bool is_squarefree(const numbers_t *field, const fmpz_mpoly_factor_t factors)
{
    for (slong j = 0; j < factors->num; j++)
        if (!fmpz_is_one(factors->exp + j) &&
            fmpz_mpoly_degree_si(factors->poly + j, variable_place(VARIABLE_X), field->ring) > 0)
            return false;
    return true;
}

/* factor(X + shift) modulo f, by Horner's rule. */
static element_t shifted_remainder(numbers_t *field, element_t factor, element_t shift, element_t f)
{
    const slong degree = element_degree(field, f, VARIABLE_X);
    element_t moved = element_add(field, field->x, shift), sum = field->zero;
    for (slong e = element_degree(field, factor, VARIABLE_X); e >= 0 && !field->failed; e--) {
        sum = element_add(field, element_mul(field, sum, moved),
                          element_coefficient(field, factor, VARIABLE_X, e));
        element_t top = element_coefficient(field, sum, VARIABLE_X, degree);
        sum = element_sub(field, sum, element_mul(field, top, f));
    }
    return sum;
}

/* The number's minimal polynomial over a closed set of generators. */
static element_t minimal_factor(numbers_t *field, const generator_t *number, variables_t set)
{
    element_t f = number->equation, minimal = NULL;
    if (element_degree(field, f, VARIABLE_X) * numbers_degree(field, set) > MOST_NORM_DEGREE &&
        (set & field->algebraic))
        return numbers_doubt(field);
    random_t random = {set};
    for (slong round = 1; round <= MOST_SHIFTS && !minimal && !field->failed; round++) {
        element_t shift = field->zero;
        for (slong k = 0; k < field->count; k++)
            if (set & field->algebraic & variable_bit(k))
                shift = element_add(field, shift,
                                    element_scale(field, element_variable(field, k),
                                                  random_signed(&random, 4 << round), 1));
        element_t moved =
            element_substitute(field, f, VARIABLE_X, element_sub(field, field->x, shift));
        element_t norm = norm_of(field, moved, set);
        fmpz_mpoly_factor_t factors;
        fmpz_mpoly_factor_init(factors, field->ring);
        if (!field->failed && factoring_irreducible(factors, norm->numerator, field->ring) &&
            is_squarefree(field, factors)) {
            element_t factor = vanishing_factor(field, factors, number, shift);
            minimal = element_gcd(field, shifted_remainder(field, factor, shift, f), f);
        }
        fmpz_mpoly_factor_clear(factors, field->ring);
    }
    return minimal ? minimal : numbers_doubt(field);
}

/* The real number function(operand), which is a root of a monic polynomial with no repeated root.
 */
static element_t adjoin(numbers_t *field, function_t function, element_t operand, element_t f)
{
    for (slong k = GENERATOR_PI; k < field->count; k++) {
        const generator_t *known = field->generators + k;
        if (known->kind == GENERATOR_ALGEBRAIC && known->function.kind == function.kind &&
            known->function.index == function.index &&
            element_equal(field, known->operand, operand))
            return element_variable(field, k);
    }
    generator_t number = {
        .kind = GENERATOR_ALGEBRAIC, .function = function, .operand = operand, .equation = f};
    const variables_t all = numbers_closure(field, field->algebraic | f->variables);
    while (!field->failed && !is_irreducible(field, number.equation, all)) {
        element_t before = number.equation;
        number.equation = minimal_factor(field, &number, splitting_set(field, before));
        if (element_equal(field, number.equation, before)) {
            number.equation = minimal_factor(field, &number, all);
            break;
        }
    }
    const slong degree = element_degree(field, number.equation, VARIABLE_X);
    if (degree == 1)
        return element_sub(field, field->x, number.equation);
    if (degree * numbers_degree(field, all) > MOST_FIELD_DEGREE)
        return numbers_refuse_degree(field);
    return numbers_add(field, number);
}

/* NULL unless it is the power of a rational number. */
static element_t rational_root(numbers_t *field, element_t a, ulong index)
{
    fmpq_t q;
    fmpq_init(q);
    const bool exact = element_get_fmpq(q, field, a) && number_exact_root(q, q, (slong)index);
    element_t root = exact ? element_fmpq(field, q) : NULL;
    fmpq_clear(q);
    return root;
}

/* NULL unless the root is a rational number times a product of the generators from the kth on
   that are such roots of rational numbers. That is far cheaper than a norm. */
static element_t root_by_radicals(numbers_t *field, element_t a, ulong p, slong k)
{
    if (k == field->count || a->variables)
        return rational_root(field, a, p);
    const generator_t *generator = field->generators + k;
    if (generator->function.index != (int32_t)p || generator->operand->variables)
        return root_by_radicals(field, a, p, k + 1);
    for (slong e = 0; e < (slong)p && !field->failed; e++) {
        element_t rest = root_by_radicals(field, a, p, k + 1);
        if (rest)
            return element_mul(field, rest, element_pow(field, element_variable(field, k), e));
        a = element_div(field, a, generator->operand);
    }
    return NULL;
}

/* The generator is the root over a power of two, so that it is near one. */
static element_t prime_root(numbers_t *field, element_t a, ulong p)
{
    element_t root = root_by_radicals(field, a, p, GENERATOR_PI);
    if (root)
        return root;
    if (p > MOST_FIELD_DEGREE)
        return numbers_refuse_degree(field);
    acb_t value;
    acb_init(value);
    element_get_acb(value, field, a, FLINT_BITS);
    const slong size = arf_abs_bound_lt_2exp_si(arb_midref(acb_realref(value)));
    acb_clear(value);
    element_t scale = element_pow(field, element_si(field, 2, 1), (size - 1) / (slong)p);
    a = element_div(field, a, element_pow(field, scale, (slong)p));
    root = adjoin(field, (function_t){.kind = FUNCTION_ROOT, .index = (int32_t)p}, a,
                  element_sub(field, element_pow(field, field->x, (slong)p), a));
    return element_mul(field, scale, root);
}

static ulong least_factor(ulong n)
{
    n_factor_t factors;
    n_factor_init(&factors);
    n_factor(&factors, n, 1);
    return factors.p[0];
}

/* Roots of prime power index are taken of a itself, so that other indices can share them. */
element_t element_root(numbers_t *field, element_t a, ulong index)
{
    n_factor_t factors;
    n_factor_init(&factors);
    n_factor(&factors, index, 1);
    element_t product = field->one;
    ulong excess = 0; /* the product is a^(excess/index) */
    for (int j = 0; j < factors.num; j++) {
        element_t root = a;
        for (int e = 0; e < factors.exp[j]; e++)
            root = prime_root(field, root, factors.p[j]);
        const ulong n = n_pow(factors.p[j], factors.exp[j]), share = n_invmod(index / n % n, n);
        product = element_mul(field, product, element_pow(field, root, (slong)share));
        excess += share * (index / n);
    }
    return index == 1
               ? a
               : element_mul(field, product, element_pow(field, a, -(slong)(excess / index)));
}

/* The value of an integer polynomial, which is then cleared. */
static element_t evaluate_and_clear(numbers_t *field, fmpz_poly_t f, element_t x)
{
    element_t sum = field->zero;
    for (slong e = fmpz_poly_degree(f); e >= 0; e--)
        sum = element_add(field, element_mul(field, sum, x), element_fmpz(field, f->coeffs + e));
    fmpz_poly_clear(f);
    return sum;
}

/* The cosine of the angle, which is a root of f. */
static element_t adjoin_cosine(numbers_t *field, element_t angle, element_t f)
{
    element_t lead =
        element_coefficient(field, f, VARIABLE_X, element_degree(field, f, VARIABLE_X));
    return adjoin(field, (function_t){.kind = FUNCTION_COS}, angle, element_div(field, f, lead));
}

/* With c = cos(t): cos(p t) = T_p(c), and sin(p t) = sin(t) U_(p-1)(c). */
element_t element_divide_angle(numbers_t *field, element_t angle, element_t unit, ulong parts)
{
    while (parts > 1 && !field->failed) {
        const ulong p = least_factor(parts);
        if (p > MOST_FIELD_DEGREE)
            return numbers_refuse_degree(field);
        parts /= p;
        angle = element_scale(field, angle, 1, p);
        fmpz_poly_t first, second;
        fmpz_poly_init(first);
        fmpz_poly_init(second);
        fmpz_poly_chebyshev_t(first, p);
        fmpz_poly_chebyshev_u(second, p - 1);
        element_t re = element_real_part(field, unit);
        element_t cosine = adjoin_cosine(
            field, angle, element_sub(field, evaluate_and_clear(field, first, field->x), re));
        element_t ratio = evaluate_and_clear(field, second, cosine);
        unit = element_add(field, cosine, element_div(field, element_sub(field, unit, re), ratio));
    }
    return unit;
}

element_t element_root_of_unity(numbers_t *field, ulong p)
{
    if (p > MOST_FIELD_DEGREE)
        return numbers_refuse_degree(field);
    fmpz_poly_t minimal; /* of twice the cosine */
    fmpz_poly_init(minimal);
    fmpz_poly_cos_minpoly(minimal, p);
    element_t cosine =
        adjoin_cosine(field, element_scale(field, field->pi, 2, p),
                      evaluate_and_clear(field, minimal, element_scale(field, field->x, 2, 1)));
    element_t sine =
        element_root(field, element_sub(field, field->one, element_pow(field, cosine, 2)), 2);
    return element_add(field, cosine, element_mul(field, field->i, sine));
}
