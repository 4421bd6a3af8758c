/* Encloses elements of the field of constants (field.h) in complex balls, raising the precision
   until a sign or an accuracy is reached. */
#include "constant/field.h"

static void enclose_polynomial(acb_t sum, numbers_t *field, const fmpz_mpoly_t f)
{
    acb_t term, power;
    acb_init(term);
    acb_init(power);
    acb_zero(sum);
    for (slong t = 0; t < f->length; t++) {
        ulong exponents[VARIABLES];
        fmpz_mpoly_get_term_exp_ui(exponents, f, t, field->ring);
        acb_set_round_fmpz(term, f->coeffs + t, field->precision);
        for (slong k = 0; k < VARIABLES; k++)
            if (exponents[variable_place(k)]) {
                acb_pow_ui(power, field->values + k, exponents[variable_place(k)],
                           field->precision);
                acb_mul(term, term, power, field->precision);
            }
        acb_add(sum, sum, term, field->precision);
    }
    numbers_spend(field, (double)f->length * pow((double)field->precision, 1.5) / 8);
    acb_clear(term);
    acb_clear(power);
}

static void enclose_quotient(acb_t value, numbers_t *field, element_t a)
{
    acb_t denominator;
    acb_init(denominator);
    enclose_polynomial(value, field, a->numerator);
    enclose_polynomial(denominator, field, a->denominator);
    acb_div(value, value, denominator, field->precision);
    acb_clear(denominator);
}

static void enclose_generator(numbers_t *field, slong k)
{
    const generator_t *generator = field->generators + k;
    acb_ptr value = field->values + k;
    if (k == GENERATOR_I) {
        acb_onei(value);
        return;
    }
    enclose_quotient(value, field, generator->operand);
    arb_zero(acb_imagref(value));
    if (generator->kind == GENERATOR_UNIT) {
        acb_mul_onei(value, value);
        acb_exp(value, value, field->precision);
    } else {
        function_acb(value, generator->function, value, field->precision);
        arb_zero(acb_imagref(value));
    }
}

void element_enclose(acb_t value, numbers_t *field, element_t a, const acb_t x)
{
    for (; field->evaluated < field->count; field->evaluated++)
        enclose_generator(field, field->evaluated);
    if (x)
        acb_set(field->values + VARIABLE_X, x);
    enclose_quotient(value, field, a);
}

bool numbers_sharpen(numbers_t *field)
{
    if (field->failed || field->precision >= MOST_CONSTANT_BITS) {
        numbers_doubt(field);
        return false;
    }
    field->precision *= 2;
    field->evaluated = 0;
    return true;
}

bool element_get_acb(acb_t value, numbers_t *field, element_t a, slong bits)
{
    while (!field->failed) {
        element_enclose(value, field, a, NULL);
        if (acb_is_finite(value) && acb_rel_accuracy_bits(value) >= bits)
            return !field->failed;
        numbers_sharpen(field);
    }
    acb_one(value);
    return false;
}

int element_sign(numbers_t *field, element_t a)
{
    enum { SIGN_BITS = 8 };
    if (!a->variables)
        return element_is_zero(a) ? 0 : fmpz_sgn(a->numerator->coeffs);
    acb_t value;
    acb_init(value);
    element_get_acb(value, field, a, SIGN_BITS);
    const int sign = arf_sgn(arb_midref(acb_realref(value)));
    acb_clear(value);
    return sign;
}
