/* Sums and products of asymptotic expansions, their signs and their bounds. */
#include "search/asymptotic.h"

static void clear_term(asymptotic_term_t *term)
{
    poly_clear(&term->coefficient);
    poly_clear(&term->exponent);
}

void asymptotic_clear(asymptotic_t *a)
{
    for (slong k = 0; k < a->length; k++)
        clear_term(a->terms + k);
    flint_free(a->terms);
    *a = (asymptotic_t){0};
}

void asymptotic_set(asymptotic_t *a, const asymptotic_t *b)
{
    asymptotic_clear(a);
    *a = (asymptotic_t){.terms = NEW(asymptotic_term_t, b->length),
                        .length = b->length,
                        .capacity = b->length,
                        .is_unknown = b->is_unknown};
    for (slong k = 0; k < b->length; k++) {
        poly_set(&a->terms[k].coefficient, &b->terms[k].coefficient);
        poly_set(&a->terms[k].exponent, &b->terms[k].exponent);
    }
}

void asymptotic_add_term(asymptotic_t *sum, asymptotics_t *setting, const poly_t *coefficient,
                         const poly_t *exponent)
{
    const poly_t zero = {0};
    exponent = exponent ? exponent : &zero;
    if (sum->is_unknown || coefficient->length == 0)
        return;
    slong place = sum->length;
    int order = -1;
    while (place > 0 && (order = scales_compare(&setting->scales, exponent,
                                                &sum->terms[place - 1].exponent)) == 1)
        place--;
    if (order == SIGN_UNKNOWN) {
        sum->is_unknown = true;
    } else if (order == 0) {
        poly_append(&sum->terms[place - 1].coefficient, coefficient, 1);
        poly_normalise(&sum->terms[place - 1].coefficient);
    } else {
        RESERVE(sum->terms, sum->capacity, sum->length + 1);
        memmove(sum->terms + place + 1, sum->terms + place,
                (sum->length++ - place) * sizeof *sum->terms);
        sum->terms[place] = (asymptotic_term_t){0};
        poly_set(&sum->terms[place].coefficient, coefficient);
        poly_set(&sum->terms[place].exponent, exponent);
    }
}

/* Encloses the sum of the terms from `first` on, over a monomial. */
static void enclose_tail(arb_t ball, scales_t *scales, const asymptotic_t *a, slong first,
                         const poly_t *exponent)
{
    arb_t coefficient, ratio;
    arb_init(coefficient);
    arb_init(ratio);
    arb_zero(ball);
    for (slong k = first; k < a->length; k++) {
        coefficient_get_ball(coefficient, scales, &a->terms[k].coefficient);
        scales_enclose(ratio, scales, &a->terms[k].exponent, exponent);
        arb_addmul(ball, coefficient, ratio, SCALE_BITS);
    }
    if (a->is_unknown)
        arb_indeterminate(ball);
    arb_clear(coefficient);
    arb_clear(ratio);
}

/* Terms after one whose coefficient is a ball would tell nothing more. */
void asymptotic_truncate(asymptotic_t *a, asymptotics_t *setting, slong most)
{
    slong kept = 0, last = 0;
    for (slong k = 0; k < a->length; k++)
        if (a->is_unknown ||
            (kept < most && coefficient_sign(&setting->scales, &a->terms[k].coefficient) == 0))
            clear_term(a->terms + k);
        else
            a->terms[kept++] = a->terms[k];
    a->length = kept;
    while (last + 1 < FLINT_MIN(kept, most) && coefficient_is_exact(&a->terms[last].coefficient))
        last++;
    if (last + 1 >= kept)
        return;
    arb_t ball;
    arb_init(ball);
    enclose_tail(ball, &setting->scales, a, last, &a->terms[last].exponent);
    coefficient_set_ball(&a->terms[last].coefficient, &setting->scales, ball);
    while (a->length > last + 1)
        clear_term(a->terms + --a->length);
    a->is_unknown = !arb_is_finite(ball);
    arb_clear(ball);
}

void asymptotic_add(asymptotic_t *sum, asymptotics_t *setting, const asymptotic_t *a, slong sign)
{
    sum->is_unknown |= a->is_unknown;
    for (slong k = 0; k < a->length; k++) {
        poly_t coefficient = {0};
        poly_append(&coefficient, &a->terms[k].coefficient, sign);
        poly_normalise(&coefficient);
        asymptotic_add_term(sum, setting, &coefficient, &a->terms[k].exponent);
        poly_clear(&coefficient);
    }
}

/* A later term of one factor needs fewer terms of the other. */
void asymptotic_mul(asymptotic_t *product, asymptotics_t *setting, const asymptotic_t *factor)
{
    asymptotic_t sum = {.is_unknown = product->is_unknown}, other = {0};
    asymptotic_term_t term = {0};
    asymptotic_set(&other, factor);
    for (slong i = 0; i < product->length && !sum.is_unknown; i++) {
        asymptotic_truncate(&other, setting, FLINT_MAX(setting->most_terms - i, 1));
        for (slong j = 0; j < other.length; j++) {
            coefficient_mul(&term.coefficient, &setting->scales, &product->terms[i].coefficient,
                            &other.terms[j].coefficient);
            poly_set(&term.exponent, &product->terms[i].exponent);
            poly_append(&term.exponent, &other.terms[j].exponent, 1);
            poly_normalise(&term.exponent);
            asymptotic_add_term(&sum, setting, &term.coefficient, &term.exponent);
        }
    }
    sum.is_unknown |= other.is_unknown;
    clear_term(&term);
    asymptotic_clear(&other);
    asymptotic_clear(product);
    *product = sum;
    asymptotic_truncate(product, setting, setting->most_terms);
}

int asymptotic_sign(asymptotics_t *setting, const asymptotic_t *a)
{
    asymptotic_t leading = {0};
    asymptotic_set(&leading, a);
    asymptotic_truncate(&leading, setting, 1);
    const int sign = leading.is_unknown ? SIGN_UNKNOWN
                     : leading.length == 0
                         ? 0
                         : coefficient_sign(&setting->scales, &leading.terms->coefficient);
    asymptotic_clear(&leading);
    return sign;
}

void asymptotic_enclose(arb_t ball, asymptotics_t *setting, const asymptotic_t *a)
{
    enclose_tail(ball, &setting->scales, a, 0, &(const poly_t){0});
}

static void multiply_by_power(asymptotic_t *product, asymptotics_t *setting,
                              const asymptotic_t *base, slong exponent)
{
    asymptotic_t square = {0};
    for (asymptotic_set(&square, base); exponent > 0; exponent /= 2) {
        if (exponent % 2)
            asymptotic_mul(product, setting, &square);
        if (exponent > 1)
            asymptotic_mul(&square, setting, &square);
    }
    asymptotic_clear(&square);
}

void asymptotic_evaluate(asymptotic_t *value, asymptotics_t *setting, const poly_t *f,
                         const asymptotic_t *nodes)
{
    asymptotic_clear(value);
    for (slong t = 0; t < f->length && !value->is_unknown; t++) {
        asymptotic_t term = {0};
        poly_t number = {0};
        number_set(poly_push(&number, NULL, 0), &f->terms[t].coefficient);
        poly_normalise(&number);
        asymptotic_add_term(&term, setting, &number, NULL);
        for (slong k = 0; k < f->terms[t].length; k++)
            multiply_by_power(&term, setting, nodes + poly_powers(f, t)[k].variable,
                              poly_powers(f, t)[k].exponent);
        asymptotic_add(value, setting, &term, 1);
        asymptotic_clear(&term);
        poly_clear(&number);
    }
    asymptotic_truncate(value, setting, setting->most_terms);
}
