/* Computes a reduced Gröbner basis over the rationals: two primes agree on its monomials, and its
 * coefficients are lifted from further primes. */
#include "ideal/exact.h"
#include "ideal/f4.h"
#include "ideal/quotient.h"
#include "modular/lift.h"

enum { MOST_PRIMES = 12 };

typedef struct {
    const system_t *system;
    basis_options_t options;
    uint64_t shape; /* a hash of the supports */
    slong terms;
} wanted_basis_t;

static ulong *reduced_image(system_t *shape, const wanted_basis_t *wanted, const field_t *field,
                            random_t *random)
{
    basis_t basis;
    *shape = (system_t){0};
    ulong *coefficients = basis_compute(&basis, wanted->system, field, &wanted->options, random)
                              ? basis_reduced(shape, &basis)
                              : NULL;
    basis_clear(&basis);
    return coefficients;
}

static bool image(ulong *residues, const field_t *field, random_t *random, const void *data)
{
    const wanted_basis_t *wanted = data;
    system_t shape;
    ulong *coefficients = reduced_image(&shape, wanted, field, random);
    const bool same = coefficients && system_hash(&shape) == wanted->shape;
    if (same)
        memcpy(residues, coefficients, wanted->terms * sizeof(ulong));
    flint_free(coefficients);
    system_clear(&shape);
    return same;
}

bool basis_lift(system_t *reduced, const system_t *system, slong eliminated, context_t *context)
{
    wanted_basis_t wanted = {
        .system = system,
        .options = {.eliminated = eliminated, .progress = context, .context = context}};
    *reduced = (system_t){0};
    bool agreed = false;
    for (int k = 0; !agreed && k < MOST_PRIMES && !context_is_cancelled(context); k++) {
        const field_t field = field_draw(system, &context->random);
        system_clear(reduced);
        ulong *coefficients = reduced_image(reduced, &wanted, &field, &context->random);
        agreed = coefficients && k > 0 && system_hash(reduced) == wanted.shape;
        wanted.shape = system_hash(reduced);
        flint_free(coefficients);
    }
    wanted.terms = system_terms(reduced);
    wanted.options.progress = NULL;
    number_t *numbers = agreed ? lift_numbers(&(lift_t){.length = wanted.terms,
                                                        .system = system,
                                                        .image = image,
                                                        .data = &wanted},
                                              context)
                               : NULL;
    if (!numbers) {
        system_clear(reduced);
        return context_may_continue(context) &&
               context_fail(context, "the exponents of the Groebner basis are too large");
    }
    for (slong i = 0, k = 0; i < reduced->length; i++) {
        for (slong t = 0; t < reduced->polys[i].length; t++)
            number_set(&reduced->polys[i].terms[t].coefficient, numbers + k++);
        poly_normalise(reduced->polys + i);
    }
    reduced->names = system->names;
    number_vec_clear(numbers, wanted.terms);
    return true;
}
