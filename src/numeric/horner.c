/* Evaluates a polynomial in one variable, and its derivative, in ball arithmetic.

   Horner's rule on blocks of terms (Paterson and Stockmeyer, "On the number of nonscalar
   multiplications necessary to evaluate polynomials"). A block is a dot product with a table of
   powers, which is cheap where the coefficients are short. Empty blocks are left out. */
#include "numeric/horner.h"

bool horner_takes(const system_t *equations)
{
    return equations->length == 1 && poly_variables(equations->polys) == 1;
}

static void set_integer(arb_t ball, const fmpq_t q, const fmpz_t denominator)
{
    fmpz_t c;
    fmpz_init(c);
    fmpz_divexact(c, denominator, fmpq_denref(q));
    fmpz_mul(c, c, fmpq_numref(q));
    arb_set_fmpz(ball, c);
    fmpz_clear(c);
}

static void add_term(horner_t *horner, const term_t *term, slong lowest)
{
    const slong place = (term->degree - lowest) / horner->stride % horner->width;
    const slong first = term->degree - place * horner->stride;
    if (horner->count == 0 || horner->blocks[horner->count - 1].first != first)
        horner->blocks[horner->count++] = (horner_block_t){.first = first,
                                                           .length = place + 1,
                                                           .coefficients = _acb_vec_init(place + 1),
                                                           .slopes = _acb_vec_init(place + 1)};
    const horner_block_t *block = horner->blocks + horner->count - 1;
    acb_ptr c = block->coefficients + place;
    set_integer(acb_realref(c), term->coefficient.re, horner->denominator);
    set_integer(acb_imagref(c), term->coefficient.im, horner->denominator);
    acb_mul_si(block->slopes + place, c, term->degree, ARF_PREC_EXACT);
}

horner_t *horner_new(const poly_t *f)
{
    horner_t *horner = NEW(horner_t, 1);
    *horner = (horner_t){.degree = poly_degree(f),
                         .stride = horner_stride(f),
                         .width = (slong)n_sqrt(f->length),
                         .blocks = NEW(horner_block_t, f->length),
                         .real = poly_is_real(f)};
    fmpz_init(horner->denominator);
    poly_denominator(horner->denominator, f);
    for (slong t = 0; t < f->length; t++)
        add_term(horner, f->terms + t, f->terms[f->length - 1].degree);
    return horner;
}

slong horner_stride(const poly_t *f)
{
    ulong stride = 0;
    for (slong t = 1; t < f->length; t++)
        stride = n_gcd(stride, f->terms[t - 1].degree - f->terms[t].degree);
    return FLINT_MAX((slong)stride, 1);
}

void horner_free(horner_t *horner)
{
    if (!horner)
        return;
    for (slong b = 0; b < horner->count; b++) {
        _acb_vec_clear(horner->blocks[b].coefficients, horner->blocks[b].length);
        _acb_vec_clear(horner->blocks[b].slopes, horner->blocks[b].length);
    }
    fmpz_clear(horner->denominator);
    flint_free(horner->blocks);
    flint_free(horner);
}

/* sum = (sum + the terms) factor */
static void add_block(acb_t sum, acb_srcptr coefficients, slong length, acb_srcptr powers,
                      const acb_t factor, slong precision)
{
    acb_t total;
    acb_init(total);
    acb_dot(total, sum, 0, coefficients, 1, powers, 1, length, precision);
    acb_mul(sum, total, factor, precision);
    acb_clear(total);
}

void horner_evaluate_with_slope(acb_t value, acb_t slope, const horner_t *horner, const acb_t x,
                                slong precision, slong slope_precision)
{
    const slong width = horner->width, span = width * horner->stride;
    acb_ptr powers = _acb_vec_init(width + 1);
    acb_t leap;
    acb_init(leap);
    acb_pow_ui(leap, x, horner->stride, precision);
    _acb_vec_set_powers(powers, leap, width + 1, precision);
    acb_zero(value);
    if (slope)
        acb_zero(slope);
    for (slong b = 0; b < horner->count; b++) {
        const horner_block_t *block = horner->blocks + b;
        const slong gap = block->first - (b + 1 < horner->count ? block[1].first : 0);
        if (gap != span)
            acb_pow_ui(leap, x, gap, precision);
        acb_srcptr factor = gap == span ? powers + width : leap;
        add_block(value, block->coefficients, block->length, powers, factor, precision);
        if (slope)
            add_block(slope, block->slopes, block->length, powers, factor, slope_precision);
    }
    acb_clear(leap);
    _acb_vec_clear(powers, width + 1);
}

void horner_evaluate(acb_t value, const horner_t *horner, const acb_t x, slong precision)
{
    horner_evaluate_with_slope(value, NULL, horner, x, precision, 0);
}
