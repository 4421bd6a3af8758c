/* Products, powers and substitution of sparse polynomials. Large products are converted to FLINT's
   fmpz_mpoly. */
#include "system/poly.h"

#include <flint/fmpz_mpoly.h>

/* With fewer products of terms, converting to FLINT's format costs more than it saves. */
enum { MOST_CLASSICAL_PRODUCTS = 512 };

static void push_product(poly_t *f, const poly_t *a, slong s, const poly_t *b, slong t)
{
    const power_t *left = poly_powers(a, s), *right = poly_powers(b, t);
    const slong m = a->terms[s].length, n = b->terms[t].length;
    number_mul(poly_push(f, NULL, 0), &a->terms[s].coefficient, &b->terms[t].coefficient);
    RESERVE(f->pool, f->pool_capacity, f->pool_length + m + n);
    term_t *term = f->terms + f->length - 1;
    term->degree = a->terms[s].degree + b->terms[t].degree;
    for (slong i = 0, j = 0; i < m || j < n; term->length++) {
        const bool from_left = j == n || (i < m && left[i].variable <= right[j].variable);
        power_t power = from_left ? left[i++] : right[j++];
        if (j < n && right[j].variable == power.variable)
            power.exponent += right[j++].exponent;
        f->pool[f->pool_length++] = power;
    }
}

/* The variables that occur get FLINT's slots 0, 1, ...; the last slot is the imaginary unit. */
typedef struct {
    slong *slot_of, *variable_of, slots;
    ulong *exponents;
    fmpz_mpoly_ctx_t ring;
} bridge_t;

static void bridge_init(bridge_t *bridge, const poly_t *a, const poly_t *b)
{
    const slong in_a = poly_variables(a), in_b = poly_variables(b), count = FLINT_MAX(in_a, in_b);
    *bridge = (bridge_t){.slot_of = NEW(slong, count), .variable_of = NEW(slong, count)};
    for (slong k = 0; k < a->pool_length; k++)
        bridge->slot_of[a->pool[k].variable] = 1;
    for (slong k = 0; k < b->pool_length; k++)
        bridge->slot_of[b->pool[k].variable] = 1;
    for (slong j = 0; j < count; j++)
        if (bridge->slot_of[j]) {
            bridge->variable_of[bridge->slots] = j;
            bridge->slot_of[j] = bridge->slots++;
        }
    bridge->exponents = NEW(ulong, bridge->slots + 1);
    fmpz_mpoly_ctx_init(bridge->ring, bridge->slots + 1, ORD_LEX);
}

static void bridge_clear(bridge_t *bridge)
{
    flint_free(bridge->slot_of);
    flint_free(bridge->variable_of);
    flint_free(bridge->exponents);
    fmpz_mpoly_ctx_clear(bridge->ring);
}

static void to_flint(fmpz_mpoly_t out, fmpz_t denominator, const poly_t *f, bridge_t *bridge)
{
    fmpz_t c;
    fmpz_init(c);
    poly_denominator(denominator, f);
    for (slong t = 0; t < f->length; t++) {
        const power_t *powers = poly_powers(f, t);
        const fmpq *parts[] = {f->terms[t].coefficient.re, f->terms[t].coefficient.im};
        memset(bridge->exponents, 0, bridge->slots * sizeof(ulong));
        for (slong k = 0; k < f->terms[t].length; k++)
            bridge->exponents[bridge->slot_of[powers[k].variable]] = powers[k].exponent;
        for (int part = 0; part < 2; part++) {
            bridge->exponents[bridge->slots] = part;
            fmpz_divexact(c, denominator, fmpq_denref(parts[part]));
            fmpz_mul(c, c, fmpq_numref(parts[part]));
            if (!fmpz_is_zero(c))
                fmpz_mpoly_push_term_fmpz_ui(out, c, bridge->exponents, bridge->ring);
        }
    }
    fmpz_mpoly_sort_terms(out, bridge->ring);
    fmpz_clear(c);
}

static void from_flint(poly_t *f, const fmpz_mpoly_t a, const fmpz_t denominator, bridge_t *bridge)
{
    power_t *powers = NEW(power_t, bridge->slots);
    for (slong t = 0; t < a->length; t++) {
        slong length = 0;
        fmpz_mpoly_get_term_exp_ui(bridge->exponents, a, t, bridge->ring);
        for (slong j = 0; j < bridge->slots; j++)
            if (bridge->exponents[j])
                powers[length++] =
                    (power_t){(int32_t)bridge->variable_of[j], (int32_t)bridge->exponents[j]};
        number_t *c = poly_push(f, powers, length);
        const ulong unit = bridge->exponents[bridge->slots];
        fmpq_set_fmpz_frac(unit == 1 ? c->im : c->re, a->coeffs + t, denominator);
        if (unit == 2)
            number_neg(c, c);
    }
    flint_free(powers);
}

static void mul_flint(poly_t *f, const poly_t *a, const poly_t *b)
{
    bridge_t bridge;
    fmpz_mpoly_t left, right;
    fmpz_t denominator, other;
    bridge_init(&bridge, a, b);
    fmpz_mpoly_init(left, bridge.ring);
    fmpz_mpoly_init(right, bridge.ring);
    fmpz_init(denominator);
    fmpz_init(other);
    to_flint(left, denominator, a, &bridge);
    to_flint(right, other, b, &bridge);
    fmpz_mpoly_mul(left, left, right, bridge.ring);
    fmpz_mul(denominator, denominator, other);
    from_flint(f, left, denominator, &bridge);
    fmpz_mpoly_clear(left, bridge.ring);
    fmpz_mpoly_clear(right, bridge.ring);
    fmpz_clear(denominator);
    fmpz_clear(other);
    bridge_clear(&bridge);
}

void poly_mul(poly_t *f, const poly_t *a, const poly_t *b)
{
    poly_t product = {0};
    const bool by_term = a->length <= 1 || b->length <= 1; /* which keeps the order */
    if (by_term || a->length * b->length < MOST_CLASSICAL_PRODUCTS) {
        for (slong s = 0; s < a->length; s++)
            for (slong t = 0; t < b->length; t++)
                push_product(&product, a, s, b, t);
    } else {
        mul_flint(&product, a, b);
    }
    if (!by_term)
        poly_normalise(&product);
    poly_move(f, &product);
}

void poly_mul_by_variable(poly_t *f, slong variable, slong exponent)
{
    poly_t power = {0};
    const power_t factor = {(int32_t)variable, (int32_t)exponent};
    number_set_si(poly_push(&power, &factor, exponent > 0), 1, 0);
    poly_mul(f, f, &power);
    poly_clear(&power);
}

/* In many variables few products of terms fall together, so squaring a half power costs far more
   than multiplying by the base again and again. In up to three, FLINT's dense methods square fast.
 */
static bool squaring_is_wasteful(const poly_t *a, ulong exponent)
{
    const double half = poly_size_of_product(a, &(slong){(slong)exponent / 2}, 1).terms;
    const double whole = poly_size_of_product(a, &(slong){(slong)exponent}, 1).terms;
    return whole > 10 * half && half * half > 8.0 * (double)exponent * whole;
}

void poly_pow(poly_t *f, const poly_t *a, ulong exponent)
{
    poly_t power = {0};
    if (a->length == 1 && exponent > 0) {
        number_t *c = poly_push(&power, poly_powers(a, 0), a->terms->length);
        number_pow(c, &a->terms->coefficient, exponent);
        for (slong k = 0; k < power.pool_length; k++)
            power.pool[k].exponent *= (int32_t)exponent;
        power.terms->degree *= (int32_t)exponent;
    } else if (exponent > 3 && squaring_is_wasteful(a, exponent)) {
        poly_set(&power, a);
        for (ulong k = 1; k < exponent; k++)
            poly_mul(&power, &power, a);
    } else {
        poly_set_si(&power, 1, 0);
        for (slong bit = (slong)FLINT_BIT_COUNT(exponent) - 1; bit >= 0; bit--) {
            poly_mul(&power, &power, &power);
            if (exponent >> bit & 1)
                poly_mul(&power, &power, a);
        }
    }
    poly_move(f, &power);
}

void poly_substitute(poly_t *f, const poly_t *a, slong variable, const poly_t *value)
{
    const slong degree = poly_degree_in(a, variable);
    const slong used = poly_variables(a), count = FLINT_MAX(used, variable + 1);
    poly_t *coefficients = NEW(poly_t, degree + 1);
    int *exponents = NEW(int, count);
    for (slong t = 0; t < a->length; t++) {
        poly_exponents(exponents, a, t, count);
        poly_t *to = coefficients + exponents[variable];
        exponents[variable] = 0;
        number_set(poly_push_exponents(to, exponents, count), &a->terms[t].coefficient);
    }
    poly_clear(f);
    for (slong k = degree; k >= 0; k--) {
        poly_mul(f, f, value);
        poly_append(f, coefficients + k, 1);
        poly_normalise(f);
    }
    flint_free(exponents);
    poly_vec_clear(coefficients, degree + 1);
}
