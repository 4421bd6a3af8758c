/* Computes the entries of the Bezout matrices by repeating a recorded expansion by minors: modulo a
   prime, or in Gaussian integers. */
#include "method/bezout/minors.h"

nmod_mat_struct *minors_modular(const minors_t *minors, uint32_t *const *coefficients, nmod_t mod)
{
    ulong *values = NEW(ulong, minors->value_count);
    const uint32_t *target = minors->targets;
    values[1] = 1;
    for (slong s = 0; s < minors->step_count; s++) {
        const minors_step_t step = minors->steps[s];
        const ulong c = step.equation < 0 ? 1 : coefficients[step.equation][step.term];
        const ulong factor = step.negated ? nmod_neg(c, mod) : c;
        const ulong quotient = n_mulmod_precomp_shoup(factor, mod.n);
        for (slong k = step.first; k < step.first + step.length; k++, target++)
            values[*target] =
                nmod_add(values[*target], n_mulmod_shoup(factor, values[k], quotient, mod.n), mod);
    }
    nmod_mat_struct *matrices = NEW(nmod_mat_struct, minors->count);
    for (slong k = 0; k < minors->count; k++)
        nmod_mat_init(matrices + k, minors->rows, minors->columns, mod.n);
    const ulong *entries = values + minors->value_count - minors->entry_count;
    for (slong k = 0; k < minors->entry_count; k++) {
        const slong row = minors->places[k] / minors->columns;
        nmod_mat_entry(matrices + row / minors->rows, row % minors->rows,
                       minors->places[k] % minors->columns) = entries[k];
    }
    flint_free(values);
    return matrices;
}

/* Sets the real and imaginary parts of the step's factor, for equations without denominators. */
static void set_factor(fmpz *factor, const minors_step_t *step, const system_t *system,
                       const fmpz *denominators)
{
    fmpz_one(factor);
    fmpz_zero(factor + 1);
    for (int part = 0; step->equation >= 0 && part < 2; part++) {
        const number_t *z = &system->polys[step->equation].terms[step->term].coefficient;
        const fmpq *a = part ? z->im : z->re;
        fmpz_divexact(factor + part, denominators + step->equation, fmpq_denref(a));
        fmpz_mul(factor + part, factor + part, fmpq_numref(a));
    }
    if (step->negated)
        _fmpz_vec_neg(factor, factor, 2);
}

/* Returns the values, each as so many parts. */
static fmpz *exact_values(const minors_t *minors, const system_t *system, slong parts,
                          const context_t *context)
{
    fmpz *values = _fmpz_vec_init(parts * minors->value_count), *factor = _fmpz_vec_init(2);
    fmpz *denominators = _fmpz_vec_init(system->length);
    for (slong i = 0; i < system->length; i++)
        poly_denominator(denominators + i, system->polys + i);
    const uint32_t *target = minors->targets;
    fmpz_one(values + parts);
    for (slong s = 0; s < minors->step_count && !context_is_cancelled(context); s++) {
        const minors_step_t *step = minors->steps + s;
        set_factor(factor, step, system, denominators);
        for (slong k = step->first; k < step->first + step->length; k++, target++) {
            fmpz *sum = values + parts * *target;
            for (slong part = 0; *target && part < parts; part++)
                fmpz_addmul(sum + part, factor, values + parts * k + part);
            if (*target && parts == 2) {
                fmpz_submul(sum, factor + 1, values + 2 * k + 1);
                fmpz_addmul(sum + 1, factor + 1, values + 2 * k);
            }
        }
    }
    _fmpz_vec_clear(factor, 2);
    _fmpz_vec_clear(denominators, system->length);
    return values;
}

wide_t *minors_approx(const minors_t *minors, const system_t *system, int words,
                      const context_t *context)
{
    const slong parts = system_is_real(system) ? 1 : 2;
    fmpz *values = exact_values(minors, system, parts, context);
    const fmpz *entries = values + parts * (minors->value_count - minors->entry_count);
    slong least = WORD_MAX, most = 0; /* bits; the middle of that range is scaled to 1 */
    for (slong k = 0; k < parts * minors->entry_count; k++)
        if (!fmpz_is_zero(entries + k)) {
            least = FLINT_MIN(least, (slong)fmpz_bits(entries + k));
            most = FLINT_MAX(most, (slong)fmpz_bits(entries + k));
        }
    wide_t *matrices = NEW(wide_t, minors->count);
    for (slong k = 0; k < minors->count; k++)
        wide_init(matrices + k, minors->rows, minors->columns, words, (int)parts);
    acb_t z;
    acb_init(z);
    for (slong k = 0; k < minors->entry_count; k++) {
        acb_set_fmpz(z, entries + parts * k);
        if (parts == 2)
            arb_set_fmpz(acb_imagref(z), entries + 2 * k + 1);
        acb_mul_2exp_si(z, z, -(least / 2 + most / 2));
        const wide_scalar_t value = wide_scalar_from_acb(z, words);
        const slong row = minors->places[k] / minors->columns;
        wide_set(matrices + row / minors->rows, row % minors->rows,
                 minors->places[k] % minors->columns, &value);
    }
    acb_clear(z);
    _fmpz_vec_clear(values, parts * minors->value_count);
    return matrices;
}
