/* Tests whether a ball holds the true value of an algebraic constant and none of its conjugates. */
#include "constant/conjugate.h"

/* The true values of the algebraic generators are kept to so many bits, or more. */
enum { TRUE_VALUE_BITS = 192 };

/* Whether the equation has only one root in the least box about a ball and the true value: it is
   so if the values of the derivative there lie in a box without zero. */
bool conjugate_isolates(const conjugate_t *conjugate, const acb_t ball, slong precision)
{
    acb_t box;
    acb_init(box);
    acb_union(box, conjugate->value, ball, precision);
    acb_poly_evaluate(box, conjugate->derivative, box, precision);
    const bool alone = !acb_contains_zero(box);
    acb_clear(box);
    return alone;
}

void conjugate_init(conjugate_t *conjugate, numbers_t *field, slong k)
{
    const generator_t *generator = field->generators + k;
    acb_init(conjugate->value);
    acb_poly_init(conjugate->derivative);
    acb_t coefficient;
    acb_init(coefficient);
    /* Twice the bits that isolate the root leave room for the ball that is to be judged. */
    slong bits = TRUE_VALUE_BITS / 2;
    for (bool isolated = false, done = false; !done && !field->failed; bits *= 2) {
        element_get_acb(conjugate->value, field, element_variable(field, k), bits);
        for (slong e = 1; e <= generator->degree; e++) {
            element_get_acb(coefficient, field,
                            element_coefficient(field, generator->equation, VARIABLE_X, e), bits);
            acb_mul_si(coefficient, coefficient, e, field->precision);
            acb_poly_set_coeff_acb(conjugate->derivative, e - 1, coefficient);
        }
        done = isolated;
        isolated = conjugate_isolates(conjugate, conjugate->value, bits);
    }
    acb_clear(coefficient);
}

void conjugate_clear(conjugate_t *conjugate)
{
    acb_clear(conjugate->value);
    acb_poly_clear(conjugate->derivative);
}
