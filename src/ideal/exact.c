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
} task_t;

static ulong *reduced_image(system_t *shape, const task_t *task, const field_t *field,
                            random_t *random)
{
    basis_t basis;
    *shape = (system_t){0};
    ulong *coefficients = basis_compute(&basis, task->system, field, &task->options, random)
                              ? basis_reduced(shape, &basis)
                              : NULL;
    basis_clear(&basis);
    return coefficients;
}

static bool image(ulong *residues, const field_t *field, random_t *random, const void *data)
{
    const task_t *task = data;
    system_t shape;
    ulong *coefficients = reduced_image(&shape, task, field, random);
    const bool same = coefficients && system_hash(&shape) == task->shape;
    if (same)
        memcpy(residues, coefficients, task->terms * sizeof(ulong));
    flint_free(coefficients);
    system_clear(&shape);
    return same;
}

bool basis_lift(system_t *reduced, const system_t *system, slong eliminated, context_t *context)
{
    task_t task = {system, {.eliminated = eliminated, .progress = context}};
    *reduced = (system_t){0};
    bool agreed = false;
    for (int k = 0; !agreed && k < MOST_PRIMES; k++) {
        const field_t field = field_draw(system, &context->random);
        system_clear(reduced);
        ulong *coefficients = reduced_image(reduced, &task, &field, &context->random);
        agreed = coefficients && k > 0 && system_hash(reduced) == task.shape;
        task.shape = system_hash(reduced);
        flint_free(coefficients);
    }
    task.terms = system_terms(reduced);
    task.options.progress = NULL;
    number_t *numbers =
        agreed ? lift_numbers(&(lift_t){task.terms, system, image, &task}, context) : NULL;
    if (!numbers) {
        system_clear(reduced);
        return context_fail(context, "the exponents of the Groebner basis are too large");
    }
    for (slong i = 0, k = 0; i < reduced->length; i++) {
        for (slong t = 0; t < reduced->polys[i].length; t++)
            number_set(&reduced->polys[i].terms[t].coefficient, numbers + k++);
        poly_normalise(reduced->polys + i);
    }
    reduced->names = system->names;
    number_vec_clear(numbers, task.terms);
    return true;
}
