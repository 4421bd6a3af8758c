#include "base/parallel.h"
#include "modular/lift.h"

/* A reconstruction is tried further only if it leaves this many bits of the modulus unused. */
enum { MARGIN = 24 };
/* Images that may fail, besides one for each that has not. */
enum { PATIENCE = 8 };
/* Primes before the first search for bad ones, which most liftings so never pay for. */
enum { FIRST_AUDIT = 8 };

typedef struct {
    field_t field;
    random_t random;
    uint32_t *residues; /* real parts, then any imaginary parts; NULL if the image failed */
} sample_t;

typedef struct {
    const lift_t *lift;
    slong width; /* residues in a sample */
    sample_t *samples;
    slong count, capacity, failures;
    slong used; /* samples in the modulus; the last one is always kept back as a check */
    fmpz_t modulus;
    fmpz_t probe;    /* a sum of a few of the numbers, which shows when it is worth trying all */
    fmpz_t stubborn; /* the last residue that gave no number */
    slong audited;   /* samples in the modulus when bad primes were last looked for */
} lifter_t;

/* With images a + b u and a - b u in the two embeddings, a and b follow. */
static void take_sample(void *data, slong index)
{
    const lifter_t *lifter = data;
    const lift_t *lift = lifter->lift;
    sample_t *sample = lifter->samples + lifter->count + index;
    const field_t *field = &sample->field, conjugate = field_conjugate(field);
    const slong length = lift->length;
    ulong *images = NEW(ulong, lifter->width);
    if (lift->image(images, field, &sample->random, lift->data) &&
        (lifter->width == length ||
         lift->image(images + length, &conjugate, &sample->random, lift->data))) {
        const ulong half = (field->mod.n + 1) / 2, scale = nmod_div(half, field->unit, field->mod);
        sample->residues = NEW(uint32_t, lifter->width);
        for (slong k = 0; k < lifter->width; k++) {
            const ulong a = images[k % length], b = images[k % length + lifter->width - length];
            sample->residues[k] =
                (uint32_t)(k < length ? nmod_mul(nmod_add(a, b, field->mod), half, field->mod)
                                      : nmod_mul(nmod_sub(a, b, field->mod), scale, field->mod));
        }
    }
    flint_free(images);
}

static bool is_new_prime(const lifter_t *lifter, slong index)
{
    for (slong k = 0; k < index; k++)
        if (lifter->samples[k].field.mod.n == lifter->samples[index].field.mod.n)
            return false;
    return true;
}

static void add_samples(lifter_t *lifter, slong wanted, context_t *context)
{
    const slong end = lifter->count + wanted;
    RESERVE(lifter->samples, lifter->capacity, end);
    for (slong k = lifter->count; k < end; k += is_new_prime(lifter, k)) {
        lifter->samples[k] =
            (sample_t){.field = field_draw(lifter->lift->system, &context->random)};
        lifter->samples[k].random.state = random_next(&context->random);
    }
    parallel_for(context->threads, wanted, take_sample, lifter);
    for (slong k = lifter->count; k < end; k++)
        if (lifter->samples[k].residues)
            lifter->samples[lifter->count++] = lifter->samples[k];
        else
            lifter->failures++;
}

static void extend_probe(lifter_t *lifter)
{
    for (; lifter->used + 1 < lifter->count; lifter->used++) {
        const sample_t *sample = lifter->samples + lifter->used;
        const ulong p = sample->field.mod.n;
        ulong sum = 0;
        for (slong k = 0; k < lifter->width; k += 1 + lifter->width / 16)
            sum = (sum + sample->residues[k] * (ulong)(k % 61 + 1)) % p;
        if (lifter->used == 0)
            fmpz_set_ui(lifter->probe, sum);
        else
            fmpz_CRT_ui(lifter->probe, lifter->probe, lifter->modulus, sum, p, 0);
        fmpz_mul_ui(lifter->modulus, lifter->modulus, p);
    }
}

static bool reconstruct(fmpq_t q, const fmpz_t residue, const fmpz_t modulus)
{
    return fmpq_reconstruct_fmpz(q, residue, modulus) &&
           fmpz_bits(fmpq_numref(q)) + fmpz_bits(fmpq_denref(q)) + MARGIN / 4 < fmpz_bits(modulus);
}

static bool agrees(const fmpq_t q, ulong residue, nmod_t mod)
{
    return fmpz_fdiv_ui(fmpq_numref(q), mod.n) ==
           nmod_mul(residue, fmpz_fdiv_ui(fmpq_denref(q), mod.n), mod);
}

/* Most numbers share a denominator, so the last one found is tried before Euclid's algorithm. */
static bool recover(fmpq_t q, fmpz_t denominator, const fmpz_t residue, const lifter_t *lifter,
                    slong index)
{
    const sample_t *check = lifter->samples + lifter->used;
    fmpz_mul(fmpq_numref(q), residue, denominator);
    fmpz_smod(fmpq_numref(q), fmpq_numref(q), lifter->modulus);
    fmpz_set(fmpq_denref(q), denominator);
    if (fmpz_bits(fmpq_numref(q)) + MARGIN < fmpz_bits(lifter->modulus) &&
        agrees(q, check->residues[index], check->field.mod)) {
        fmpq_canonicalise(q);
        return true;
    }
    if (!reconstruct(q, residue, lifter->modulus))
        return false;
    fmpz_lcm(denominator, denominator, fmpq_denref(q));
    if (fmpz_bits(denominator) + MARGIN > fmpz_bits(lifter->modulus))
        fmpz_set(denominator, fmpq_denref(q));
    return agrees(q, check->residues[index], check->field.mod);
}

static bool recover_all(number_t *numbers, lifter_t *lifter)
{
    ulong *words = NEW(ulong, 2 * lifter->used), *primes = words + lifter->used;
    fmpz_comb_t comb;
    fmpz_comb_temp_t scratch;
    fmpz_t residue, denominator;
    for (slong s = 0; s < lifter->used; s++)
        primes[s] = lifter->samples[s].field.mod.n;
    fmpz_comb_init(comb, primes, lifter->used);
    fmpz_comb_temp_init(scratch, comb);
    fmpz_init(residue);
    fmpz_init_set_ui(denominator, 1);
    bool ok = true;
    for (slong k = 0, length = lifter->lift->length; ok && k < lifter->width; k++) {
        for (slong s = 0; s < lifter->used; s++)
            words[s] = lifter->samples[s].residues[k];
        fmpz_multi_CRT_ui(residue, words, comb, scratch, 0);
        ok = recover(k < length ? numbers[k].re : numbers[k - length].im, denominator, residue,
                     lifter, k);
    }
    fmpz_swap(lifter->stubborn, residue);
    fmpz_clear(residue);
    fmpz_clear(denominator);
    fmpz_comb_temp_clear(scratch);
    fmpz_comb_clear(comb);
    flint_free(words);
    return ok;
}

static bool probe_is_stable(lifter_t *lifter)
{
    fmpq_t q;
    fmpq_init(q);
    const bool stable = lifter->used > 0 && reconstruct(q, lifter->probe, lifter->modulus);
    fmpz_set(lifter->stubborn, lifter->probe);
    fmpq_clear(q);
    return stable;
}

/* Error-tolerant reconstruction (Böhm, Decker, Fieker and Pfister, "The use of bad primes in
   rational reconstruction"). Let the residue be that of a / b at all primes but those of a product
   M. Then M a = residue M b modulo the whole modulus, and once that is large enough, Euclid's
   algorithm stops at this pair. So the bad primes are those that divide its cofactor. To drop a
   good one by chance does no harm. Returns whether any was dropped. */
static bool drop_bad_primes(lifter_t *lifter, const context_t *context)
{
    fmpz_t larger, smaller, bound, cofactor, previous;
    fmpz_init_set(larger, lifter->modulus);
    fmpz_init_set(smaller, lifter->stubborn);
    fmpz_init(bound);
    fmpz_init(cofactor);
    fmpz_init(previous);
    fmpz_sqrt(bound, lifter->modulus);
    fmpz_xgcd_partial(previous, cofactor, larger, smaller, bound);
    fmpz_gcd(cofactor, cofactor, lifter->modulus);

    const slong count = lifter->count;
    lifter->count = 0;
    for (slong s = 0; s < count; s++)
        if (fmpz_fdiv_ui(cofactor, lifter->samples[s].field.mod.n) == 0)
            flint_free(lifter->samples[s].residues);
        else
            lifter->samples[lifter->count++] = lifter->samples[s];
    lifter->audited = lifter->used;
    if (lifter->count < count) {
        context_explain(context, "%ld bad primes are left out", count - lifter->count);
        lifter->used = 0;
        fmpz_one(lifter->modulus);
    }
    fmpz_clear(larger);
    fmpz_clear(smaller);
    fmpz_clear(bound);
    fmpz_clear(cofactor);
    fmpz_clear(previous);
    return lifter->count < count;
}

static bool try_recovery(number_t *numbers, lifter_t *lifter)
{
    extend_probe(lifter);
    return probe_is_stable(lifter) && recover_all(numbers, lifter);
}

number_t *lift_numbers(const lift_t *lift, context_t *context)
{
    lifter_t lifter = {.lift = lift,
                       .width = lift->length * (system_is_real(lift->system) ? 1 : 2)};
    number_t *numbers = number_vec_init(lift->length);
    fmpz_init_set_ui(lifter.modulus, 1);
    fmpz_init(lifter.probe);
    fmpz_init(lifter.stubborn);
    bool done = lift->length == 0;
    while (!done && lifter.failures < PATIENCE + lifter.count) {
        const slong rounds = 1 + lifter.count / (8 * (slong)context->threads);
        add_samples(&lifter, FLINT_MIN(context->threads, lifter.count + 2) * rounds, context);
        context_progress(context, "primes lifted", lifter.count, 0);
        done = try_recovery(numbers, &lifter);
        const bool audit = lifter.used >= FLINT_MAX(FIRST_AUDIT, 3 * lifter.audited / 2);
        while (!done && audit && drop_bad_primes(&lifter, context))
            done = try_recovery(numbers, &lifter);
    }
    if (done && lift->length > 0)
        context_explain(context, "lifted %ld numbers from %ld primes, and checked them at one more",
                        lift->length, lifter.used);
    for (slong s = 0; s < lifter.count; s++)
        flint_free(lifter.samples[s].residues);
    flint_free(lifter.samples);
    fmpz_clear(lifter.modulus);
    fmpz_clear(lifter.probe);
    fmpz_clear(lifter.stubborn);
    if (!done)
        number_vec_clear(numbers, lift->length);
    return done ? numbers : NULL;
}
