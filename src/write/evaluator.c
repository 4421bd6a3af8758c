/* Parses printed formulas by recursive descent, and evaluates them modulo a prime. */
#include "write/evaluator.h"

#include <ctype.h>

void evaluator_init(evaluator_t *evaluator, const points_t *points, const char *const *names,
                    slong name_count)
{
    *evaluator = (evaluator_t){.points = points,
                               .names = names,
                               .name_count = name_count,
                               .powers = NEW(known_powers_t, name_count)};
}

void evaluator_clear(evaluator_t *evaluator)
{
    for (slong j = 0; j < evaluator->name_count; j++) {
        for (slong k = 0; k < evaluator->powers[j].length; k++)
            nmod_poly_clear(evaluator->powers[j].items + k);
        flint_free(evaluator->powers[j].items);
    }
    flint_free(evaluator->powers);
}

bool evaluator_accept(evaluator_t *evaluator, const char *text)
{
    const size_t length = strlen(text);
    const bool found = strncmp(evaluator->at, text, length) == 0;
    evaluator->at += found ? length : 0;
    return found;
}

slong evaluator_name(evaluator_t *evaluator)
{
    slong best = -1;
    size_t longest = 0;
    for (slong j = 0; j < evaluator->name_count; j++) {
        const char *name = evaluator->names[j];
        const size_t length = *name == *evaluator->at ? strlen(name) : 0;
        if (length > longest && strncmp(evaluator->at, name, length) == 0) {
            best = j;
            longest = length;
        }
    }
    evaluator->at += longest;
    return best;
}

static bool at_digit(const evaluator_t *evaluator)
{
    return isdigit((unsigned char)*evaluator->at);
}

/* The residue of a whole number. The prime has 31 bits, so nine more digits fit a word. */
static ulong read_residue(evaluator_t *evaluator)
{
    ulong residue = 0;
    while (at_digit(evaluator)) {
        for (int k = 0; k < 9 && at_digit(evaluator); k++)
            residue = 10 * residue + (ulong)(*evaluator->at++ - '0');
        residue %= evaluator->points->f->mod.n;
    }
    return residue;
}

/* The whole exponent that follows, or else 1. */
static ulong read_exponent(evaluator_t *evaluator)
{
    if (evaluator->at[0] != '^' || !isdigit((unsigned char)evaluator->at[1]))
        return 1;
    ulong exponent = 0;
    for (evaluator->at++; at_digit(evaluator); evaluator->at++)
        exponent = 10 * exponent + (ulong)(*evaluator->at - '0');
    return exponent;
}

static void set_constant(nmod_poly_t value, ulong residue)
{
    nmod_poly_zero(value);
    nmod_poly_set_coeff_ui(value, 0, residue);
}

static void set_power(nmod_poly_t value, const nmod_poly_t base, ulong exponent,
                      const points_t *points)
{
    if (nmod_poly_degree(base) < 1)
        set_constant(value, nmod_pow_ui(nmod_poly_get_coeff_ui(base, 0), exponent, base->mod));
    else
        nmod_poly_powmod_ui_binexp(value, base, exponent, points->f);
}

/* A component of degree D has some D powers of an unknown in each equation, so they are kept. */
static void set_power_of_name(nmod_poly_t value, evaluator_t *evaluator, slong name, ulong exponent)
{
    const points_t *points = evaluator->points;
    const nmod_poly_struct *x = points->x + name;
    if (exponent == 0 || exponent > (ulong)points_count(points) || nmod_poly_degree(x) < 1) {
        set_power(value, x, exponent, points);
        return;
    }
    known_powers_t *known = evaluator->powers + name;
    RESERVE(known->items, known->capacity, (slong)exponent);
    for (; known->length < (slong)exponent; known->length++) {
        nmod_poly_struct *next = known->items + known->length;
        nmod_poly_init_mod(next, x->mod);
        if (known->length == 0)
            nmod_poly_set(next, x);
        else
            nmod_poly_mulmod(next, next - 1, x, points->f);
    }
    nmod_poly_set(value, known->items + exponent - 1);
}

/* The points are the roots of f = t^2 + b t + c, so the square of f' is the discriminant d of f.
   A root of r is f' times a root of r/d in the prime field. */
static bool take_root(nmod_poly_t value, const points_t *points)
{
    if (points_count(points) != 2 || nmod_poly_degree(value) != 0)
        return false;
    const ulong ratio = nmod_div(value->coeffs[0], nmod_poly_discriminant(points->f), value->mod);
    const ulong root = n_sqrtmod(ratio, value->mod.n);
    nmod_poly_derivative(value, points->f);
    nmod_poly_scalar_mul_nmod(value, value, root);
    return root != 0;
}

/* Names are tried before parentheses, since the unit can have the name (-1)^(1/2). */
static bool read_factor(nmod_poly_t value, evaluator_t *evaluator)
{
    const bool is_root = evaluator_accept(evaluator, "sqrt(");
    const slong name = is_root ? -1 : evaluator_name(evaluator);
    if (name >= 0) {
        set_power_of_name(value, evaluator, name, read_exponent(evaluator));
        return true;
    }
    if (is_root || evaluator_accept(evaluator, "(")) {
        if (!evaluator_formula(value, evaluator) || !evaluator_accept(evaluator, ")"))
            return false;
        if ((is_root || evaluator_accept(evaluator, "^(1/2)")) &&
            !take_root(value, evaluator->points))
            return false;
    } else if (at_digit(evaluator)) {
        set_constant(value, read_residue(evaluator));
    } else {
        return false;
    }
    set_power(value, value, read_exponent(evaluator), evaluator->points);
    return true;
}

static bool read_product(nmod_poly_t value, evaluator_t *evaluator)
{
    const nmod_poly_struct *f = evaluator->points->f;
    nmod_poly_t factor, divisor;
    nmod_poly_init_mod(factor, f->mod);
    nmod_poly_init_mod(divisor, f->mod);
    bool ok = read_factor(value, evaluator);
    while (ok && (*evaluator->at == '*' || *evaluator->at == '/')) {
        if (*evaluator->at++ == '*')
            ok = read_factor(factor, evaluator);
        else
            ok = read_factor(divisor, evaluator) && nmod_poly_invert_residue(factor, divisor, f);
        if (ok)
            nmod_poly_mulmod(value, value, factor, f);
    }
    nmod_poly_clear(factor);
    nmod_poly_clear(divisor);
    return ok;
}

bool evaluator_formula(nmod_poly_t value, evaluator_t *evaluator)
{
    nmod_poly_t term;
    nmod_poly_init_mod(term, value->mod);
    nmod_poly_zero(value);
    bool ok, negative = evaluator_accept(evaluator, "-");
    do {
        ok = read_product(term, evaluator);
        if (negative)
            nmod_poly_sub(value, value, term);
        else
            nmod_poly_add(value, value, term);
        negative = evaluator_accept(evaluator, " - ");
    } while (ok && (negative || evaluator_accept(evaluator, " + ")));
    nmod_poly_clear(term);
    return ok;
}
