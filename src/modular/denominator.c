/* Finds the common denominator of many rational numbers from their residues, by lattice reduction.
 */
#include "modular/denominator.h"
#include "base/random.h"

#include <flint/fmpz_lll.h>

enum {
    /* Five real numbers, or two complex ones. More would save few primes, at a higher cost each. */
    DIMENSION = 6,
    WEIGHT_BITS = 12,  /* of the weights with which those are summed from all the numbers */
    LEADING_BITS = 40, /* of the shortest row, that steer a reduction */
    CLEAR_GAP = 40,    /* bits by which a row stands out, and does not by chance */
    /* Rows that are further apart without such a gap show a relation among the sums. */
    WIDEST_SPREAD = 256,
    /* Of a factor that the sums have cancelled from the denominator by chance. */
    STRAY_BITS = 16
};

/* Nanoseconds for a reduction, and for each earlier prime's share in changing the basis. */
#define REDUCTION_COST 4e4
#define PRIME_SHARE 40.0

void denominator_init(denominator_t *denominator, slong length, slong parts)
{
    *denominator = (denominator_t){.length = length, .parts = parts};
    fmpz_mat_init(denominator->basis, DIMENSION, DIMENSION);
    fmpz_mat_one(denominator->basis);
}

void denominator_clear(denominator_t *denominator)
{
    fmpz_mat_clear(denominator->basis);
}

double denominator_cost(slong primes)
{
    return REDUCTION_COST + PRIME_SHARE * (double)primes;
}

/* The weights depend on `sum` alone, so they are the same at every prime. */
static ulong weighted_sum(const uint32_t *residues, slong length, slong sum, nmod_t mod)
{
    random_t weights = {(uint64_t)sum};
    ulong total = 0;
    for (slong k = 0; k < length; k++)
        total = nmod_addmul(total, residues[k], random_next(&weights) >> (64 - WEIGHT_BITS), mod);
    return total;
}

/* A row for each part of n_j - d z_j, where z_j is a sum; a column for each vector of the basis. */
static void set_conditions(nmod_mat_t conditions, const denominator_t *denominator,
                           const uint32_t *residues)
{
    const slong parts = denominator->parts, length = denominator->length;
    const nmod_t mod = conditions->mod;
    nmod_mat_t forms, basis;
    nmod_mat_init(forms, DIMENSION - parts, DIMENSION, mod.n);
    nmod_mat_init(basis, DIMENSION, DIMENSION, mod.n);
    for (slong r = 0; r < DIMENSION - parts; r += parts) {
        const ulong re = weighted_sum(residues, length, r, mod);
        nmod_mat_entry(forms, r, 0) = re;
        nmod_mat_entry(forms, r, parts + r) = mod.n - 1;
        if (parts == 1)
            continue;
        const ulong im = weighted_sum(residues + length, length, r, mod);
        nmod_mat_entry(forms, r, 1) = nmod_neg(im, mod);
        nmod_mat_entry(forms, r + 1, 0) = im;
        nmod_mat_entry(forms, r + 1, 1) = re;
        nmod_mat_entry(forms, r + 1, parts + r + 1) = mod.n - 1;
    }
    fmpz_mat_get_nmod_mat(basis, denominator->basis);
    nmod_mat_transpose(basis, basis);
    nmod_mat_mul(conditions, forms, basis);
    nmod_mat_clear(forms);
    nmod_mat_clear(basis);
}

/* Its rows become a basis of the whole vectors that meet the conditions, which are overwritten. */
static void set_kernel(fmpz_mat_t kernel, nmod_mat_t conditions)
{
    const slong rank = nmod_mat_rref(conditions);
    fmpz_mat_one(kernel);
    for (slong r = 0, pivot = 0; r < rank; r++) {
        while (nmod_mat_entry(conditions, r, pivot) == 0)
            pivot++;
        fmpz_set_ui(fmpz_mat_entry(kernel, pivot, pivot), conditions->mod.n);
        for (slong c = pivot + 1; c < DIMENSION; c++)
            fmpz_neg_ui(fmpz_mat_entry(kernel, c, pivot), nmod_mat_entry(conditions, r, c));
    }
}

static slong row_bits(const fmpz_mat_t basis, slong row)
{
    const slong bits = _fmpz_vec_max_bits(fmpz_mat_entry(basis, row, 0), DIMENSION);
    return FLINT_ABS(bits);
}

/* The old basis is nearly orthogonal, so its leading bits tell how to reduce the new one. */
static void restrict_basis(fmpz_mat_t basis, fmpz_mat_t change)
{
    fmpz_mat_t leading;
    fmpz_lll_t parameters;
    fmpz_mat_init(leading, DIMENSION, DIMENSION);
    fmpz_lll_context_init_default(parameters);
    fmpz_mat_scalar_tdiv_q_2exp(leading, basis, FLINT_MAX(row_bits(basis, 0) - LEADING_BITS, 0));
    fmpz_mat_mul(leading, change, leading);
    if (fmpz_lll_d(leading, change, parameters) == -1)
        fmpz_lll(leading, change, parameters);
    fmpz_mat_mul_classical(leading, change, basis);
    fmpz_mat_swap(basis, leading);
    fmpz_mat_clear(leading);
}

/* Beside a complex vector, i times it is as short. */
static denominator_stage judge(const denominator_t *denominator)
{
    const slong shortest = row_bits(denominator->basis, 0);
    if (row_bits(denominator->basis, denominator->parts) > shortest + CLEAR_GAP)
        return DENOMINATOR_FOUND;
    const bool spread = row_bits(denominator->basis, DIMENSION - 1) > shortest + WIDEST_SPREAD;
    return spread ? DENOMINATOR_LOST : DENOMINATOR_OPEN;
}

void denominator_add_prime(denominator_t *denominator, const uint32_t *residues, nmod_t mod)
{
    nmod_mat_t conditions;
    fmpz_mat_t change;
    nmod_mat_init(conditions, DIMENSION - denominator->parts, DIMENSION, mod.n);
    fmpz_mat_init(change, DIMENSION, DIMENSION);
    set_conditions(conditions, denominator, residues);
    set_kernel(change, conditions);
    restrict_basis(denominator->basis, change);
    denominator->primes++;
    denominator->stage = judge(denominator);
    nmod_mat_clear(conditions);
    fmpz_mat_clear(change);
}

/* Replaces a whole number by the fraction with a tiny denominator that it stands for. */
static bool make_small(fmpq_t q, const fmpz_t modulus)
{
    fmpz_t residue, numerators, denominators;
    fmpz_init(residue);
    fmpz_init(numerators);
    fmpz_init_set_ui(denominators, UWORD(1) << STRAY_BITS);
    fmpz_mod(residue, fmpq_numref(q), modulus);
    fmpz_fdiv_q_2exp(numerators, modulus, STRAY_BITS + CLEAR_GAP);
    const bool small = !fmpz_is_zero(numerators) &&
                       fmpq_reconstruct_fmpz_2(q, residue, modulus, numerators, denominators);
    fmpz_clear(residue);
    fmpz_clear(numerators);
    fmpz_clear(denominators);
    return small;
}

bool denominator_guess_number(number_t *z, const denominator_t *denominator, const fmpz *residues,
                              const fmpz_t modulus)
{
    number_t d;
    fmpq_t norm;
    number_init(&d);
    fmpq_init(norm);
    number_set_si(z, 0, 0);
    for (slong part = 0; part < denominator->parts; part++) {
        fmpz_set(fmpq_numref(part ? d.im : d.re), fmpz_mat_entry(denominator->basis, 0, part));
        fmpz_set(fmpq_numref(part ? z->im : z->re), residues + part);
    }
    number_mul(z, z, &d);
    const bool small =
        !number_is_zero(&d) && make_small(z->re, modulus) && make_small(z->im, modulus);
    if (small && denominator->parts == 1) {
        fmpq_div(z->re, z->re, d.re);
    } else if (small) { /* with one gcd for each part, where number_inv would lead to many */
        number_norm(norm, &d);
        fmpq_neg(d.im, d.im);
        number_mul(z, z, &d);
        fmpq_div(z->re, z->re, norm);
        fmpq_div(z->im, z->im, norm);
    }
    number_clear(&d);
    fmpq_clear(norm);
    return small;
}
