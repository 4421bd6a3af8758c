/* Guesses integer relations among real constants, by LLL reduction of a basis made from their
   scaled values. */
#include "constant/relation.h"

#include <flint/fmpz_lll.h>

/* With so many bits for each number, a vector that is no relation is far longer than any that is
   looked for. Relations are then checked with the spare bits. */
enum { BITS_EACH = 24, SPARE_BITS = 128 };

slong integer_relations_degree(const integer_relations_t *relations, slong row)
{
    slong sums[2] = {0, 0};
    for (slong j = 0; j < relations->count; j++) {
        const slong multiple = relations->multiples[row * relations->count + j];
        sums[multiple < 0] += labs(multiple);
    }
    return FLINT_MAX(sums[0], sums[1]);
}

slong integer_relations_best(const integer_relations_t *relations)
{
    slong best = -1;
    for (slong r = 0; r < relations->rows; r++)
        if (relations->multiples[(r + 1) * relations->count - 1] != 0 &&
            (best < 0 ||
             integer_relations_degree(relations, r) < integer_relations_degree(relations, best)))
            best = r;
    return best;
}

/* Encloses the numbers, scaled so that the least has this many bits before the point and all have
   the spare ones after it. Returns the bits of the greatest. */
static slong scale_numbers(arb_ptr scaled, numbers_t *field, const element_t *numbers, slong count,
                           slong bits)
{
    acb_t value;
    acb_init(value);
    slong least = WORD_MAX, greatest = WORD_MIN;
    for (slong j = 0; j < count; j++) {
        element_get_acb(value, field, numbers[j], 2);
        const slong size = arf_abs_bound_lt_2exp_si(arb_midref(acb_realref(value)));
        least = FLINT_MIN(least, size);
        greatest = FLINT_MAX(greatest, size);
    }
    for (slong j = 0; j < count; j++) {
        element_get_acb(value, field, numbers[j], bits + greatest - least + SPARE_BITS);
        arb_mul_2exp_si(scaled + j, acb_realref(value), bits - least);
    }
    acb_clear(value);
    return bits + greatest - least;
}

/* Keeps the short rows. False if one of them is no relation, and so may hide one. */
static bool keep_short_rows(integer_relations_t *relations, const fmpz_mat_t basis,
                            arb_srcptr scaled, slong precision)
{
    const slong count = relations->count;
    bool sound = true;
    arb_t sum;
    arb_init(sum);
    relations->rows = 0;
    for (slong r = 0; r < count && sound; r++) {
        const fmpz *row = fmpz_mat_entry(basis, r, 0);
        if (labs(_fmpz_vec_max_bits(row, count + 1)) > (slong)FLINT_BIT_COUNT(MOST_RELATION_DEGREE))
            continue;
        arb_zero(sum);
        for (slong j = 0; j < count; j++) {
            relations->multiples[relations->rows * count + j] = fmpz_get_si(row + j);
            arb_addmul_fmpz(sum, scaled + j, row + j, precision);
        }
        sound = arb_contains_zero(sum);
        if (sound && integer_relations_degree(relations, relations->rows) <= MOST_RELATION_DEGREE)
            relations->rows++;
    }
    arb_clear(sum);
    return sound;
}

/* The bits of the rational numbers in an element. It may agree with another element in that many
   bits without being related. */
static slong height_of(element_t a)
{
    return labs(fmpz_mpoly_max_bits(a->numerator)) + labs(fmpz_mpoly_max_bits(a->denominator));
}

integer_relations_t integer_relations_guess(numbers_t *field, const element_t *numbers, slong count)
{
    integer_relations_t relations = {.multiples = NEW(slong, count * count), .count = count};
    if (count == 1)
        return relations;
    arb_ptr scaled = _arb_vec_init(count);
    fmpz_mat_t basis;
    fmpz_mat_init(basis, count, count + 1);
    fmpz_lll_t parameters;
    fmpz_lll_context_init_default(parameters);
    slong height = 0;
    for (slong j = 0; j < count; j++)
        height = FLINT_MAX(height, height_of(numbers[j]));
    for (slong bits = BITS_EACH * (count + 2) + height; !field->failed; bits *= 2) {
        const slong size = scale_numbers(scaled, field, numbers, count, bits);
        const double growth = (double)count * (1 + (double)count / 4) + (double)size / 256;
        if (!numbers_spend(field, (double)(count * count * size) * growth))
            break;
        fmpz_mat_one(basis);
        for (slong j = 0; j < count; j++)
            arf_get_fmpz(fmpz_mat_entry(basis, j, count), arb_midref(scaled + j), ARF_RND_NEAR);
        fmpz_lll(basis, NULL, parameters);
        if (keep_short_rows(&relations, basis, scaled, field->precision))
            break;
    }
    if (field->failed)
        relations.rows = 0;
    fmpz_mat_clear(basis);
    _arb_vec_clear(scaled, count);
    return relations;
}
