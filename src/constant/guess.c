/* Guesses the fraction that a real ball stands for: the simplest one in it. */
#include "constant/guess.h"

/* A fraction is guessed if a random ball would hold one so simple once in 2^SURPRISE_BITS times. */
enum { SURPRISE_BITS = 20 };
/* The largest binary exponent, either way, of a number that is taken for a fraction. */
enum { MOST_EXPONENT = 1 << 16 };

static bool has_modest_exponent(const arb_t ball)
{
    return arf_cmpabs_2exp_si(arb_midref(ball), MOST_EXPONENT) < 0 &&
           arf_cmpabs_2exp_si(arb_midref(ball), -MOST_EXPONENT) > 0;
}

bool guess_fraction(fmpq_t fraction, const arb_t ball)
{
    fmpq_zero(fraction);
    if (!arb_is_finite(ball) || arb_contains_zero(ball))
        return arb_is_finite(ball);
    if (!has_modest_exponent(ball))
        return false;
    const slong bits = FLINT_MAX(FLINT_MIN(arb_rel_accuracy_bits(ball), MOST_EXPONENT), 2);
    arf_t end;
    fmpq_t low, high;
    arf_init(end);
    fmpq_init(low);
    fmpq_init(high);
    arb_get_lbound_arf(end, ball, bits);
    arf_get_fmpq(low, end);
    arb_get_ubound_arf(end, ball, bits);
    arf_get_fmpq(high, end);
    fmpq_simplest_between(fraction, low, high);
    arf_clear(end);
    fmpq_clear(low);
    fmpq_clear(high);
    const slong size = (slong)(fmpz_bits(fmpq_numref(fraction)) + fmpz_bits(fmpq_denref(fraction)));
    return size + SURPRISE_BITS < bits;
}
