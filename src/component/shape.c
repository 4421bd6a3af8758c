/* With f the monic polynomial of the form, each unknown x is g / f' at the roots of f (Rouillier).
   The coefficients of f and of each g are rational functions of the fixed names, whose common
   denominator leads the Chow form, so they are small together (Schost, "Computing parametric
   geometric resolutions"). */
#include "component/shape.h"
#include "component/shape_sampler.h"
#include "modular/lift.h"

/* An unlucky first fibre makes all later ones look special, so a failure is tried again. */
enum { ATTEMPTS = 2 };

struct shaper {
    fibration_t fibration;
    bool *fixed;
    context_t *context;
    int failures;
    work_status status;
    sampler_t sampler;
    lifter_t *lifter; /* once the sampler is ready */
    shape_lemma_t result;
};

shaper_t *shaper_new(const fibration_t *fibration, context_t *context)
{
    shaper_t *shaper = NEW(shaper_t, 1);
    *shaper = (shaper_t){.fibration = *fibration,
                         .fixed = COPY(bool, fibration->fixed, fibration->space->unit),
                         .context = context,
                         .status = WORK_PAUSED};
    shaper->fibration.fixed = shaper->fixed;
    sampler_init(&shaper->sampler, &shaper->fibration, context);
    return shaper;
}

static void clear_attempt(shaper_t *shaper)
{
    lifter_free(shaper->lifter);
    shaper->lifter = NULL;
    sampler_clear(&shaper->sampler);
}

void shaper_free(shaper_t *shaper)
{
    if (!shaper)
        return;
    clear_attempt(shaper);
    polys_clear(&shaper->result.equations, shaper->fibration.space);
    flint_free(shaper->fixed);
    flint_free(shaper);
}

const shape_lemma_t *shaper_result(const shaper_t *shaper)
{
    return &shaper->result;
}

/* The name of an unknown of the fibre. */
static slong name_of(const shaper_t *shaper, slong unknown)
{
    slong name = 0;
    while (shaper->fixed[name] || unknown-- > 0)
        name++;
    return name;
}

/* Adds z times the monomial and the scale, which its denominators divide. */
static void push_number(fmpz_mpoly_t f, const number_t *z, const fmpz_t scale, ulong *exponents,
                        const space_t *space)
{
    fmpz_t c;
    fmpz_init(c);
    const fmpq *parts[] = {z->re, z->im};
    for (int k = 0; k < 2; k++)
        if (!fmpq_is_zero(parts[k])) {
            exponents[space->unit] = k;
            fmpz_divexact(c, scale, fmpq_denref(parts[k]));
            fmpz_mul(c, c, fmpq_numref(parts[k]));
            fmpz_mpoly_push_term_fmpz_ui(f, c, exponents, space->ring);
        }
    fmpz_clear(c);
}

/* Pushes f and each g, times one common factor. */
static void gather(polys_t *list, const shaper_t *shaper, const number_t *numbers)
{
    const space_t *space = shaper->fibration.space;
    const slong count = shaper->sampler.count, length = shaper->sampler.length;
    ulong *exponents = NEW(ulong, space->variables);
    fmpz_t scale;
    fmpz_init_set_ui(scale, 1);
    for (slong k = 0; k < length; k++) {
        fmpz_lcm(scale, scale, fmpq_denref(numbers[k].re));
        fmpz_lcm(scale, scale, fmpq_denref(numbers[k].im));
    }
    for (slong k = 0; k < length; k++) {
        if (k % count == 0)
            polys_push(list, space);
        exponents[shaper->result.variable] = k % count;
        push_number(list->items + k / count, numbers + k, scale, exponents, space);
    }
    exponents[shaper->result.variable] = count;
    exponents[space->unit] = 0;
    fmpz_mpoly_push_term_fmpz_ui(list->items, scale, exponents, space->ring);
    for (slong k = 0; k < list->length; k++)
        fmpz_mpoly_sort_terms(list->items + k, space->ring);
    fmpz_clear(scale);
    flint_free(exponents);
}

/* Divides by the common factor of the coefficients in one variable. */
static void make_primitive(fmpz_mpoly_t f, slong variable, const space_t *space)
{
    fmpz_mpoly_t content;
    fmpz_mpoly_init(content, space->ring);
    if (fmpz_mpoly_content_vars(content, f, &variable, 1, space->ring))
        fmpz_mpoly_divides(f, f, content, space->ring);
    fmpz_mpoly_clear(content, space->ring);
}

static void write_result(shaper_t *shaper, const number_t *numbers)
{
    const space_t *space = shaper->fibration.space;
    const sampler_t *sampler = &shaper->sampler;
    shape_lemma_t *result = &shaper->result;
    result->variable = sampler->chosen < 0 ? space->spare : name_of(shaper, sampler->chosen);
    gather(&result->equations, shaper, numbers);
    fmpz_mpoly_struct *equation = result->equations.items;
    fmpz_mpoly_t slope, product;
    fmpz_mpoly_init(slope, space->ring);
    fmpz_mpoly_init(product, space->ring);
    fmpz_mpoly_derivative(slope, equation, result->variable, space->ring);
    make_primitive(equation++, result->variable, space);
    for (slong j = 0; j < sampler->unknowns; j++) {
        if (j == sampler->chosen)
            continue;
        fmpz_mpoly_gen(product, name_of(shaper, j), space->ring);
        fmpz_mpoly_mul(product, product, slope, space->ring);
        fmpz_mpoly_sub(equation, product, equation, space->ring);
        make_primitive(equation++, name_of(shaper, j), space);
    }
    fmpz_mpoly_clear(slope, space->ring);
    fmpz_mpoly_clear(product, space->ring);
}

static bool image(ulong *residues, const field_t *field, random_t *random, const void *data)
{
    return sampler_evaluate(residues, data, field, NULL, random);
}

static work_status advance_attempt(shaper_t *shaper, account_t *account)
{
    sampler_t *sampler = &shaper->sampler;
    if (sampler->names > 0)
        return WORK_EXHAUSTED;
    if (!shaper->lifter) {
        const work_status status = sampler_prepare(sampler, account, shaper->context);
        if (status != WORK_DONE)
            return status;
        const lift_t lift = {.length = sampler->length,
                             .system = shaper->fibration.view,
                             .image = image,
                             .data = sampler,
                             .cost = sampler->cost};
        shaper->lifter = lifter_new(&lift, shaper->context);
    }
    const work_status status = lifter_advance(shaper->lifter, account);
    if (status == WORK_DONE) {
        number_t *numbers = lifter_take(shaper->lifter);
        write_result(shaper, numbers);
        number_vec_clear(numbers, sampler->length);
    }
    return status;
}

work_status shaper_advance(shaper_t *shaper, account_t *account)
{
    if (shaper->status != WORK_PAUSED)
        return shaper->status;
    while ((shaper->status = advance_attempt(shaper, account)) == WORK_EXHAUSTED &&
           ++shaper->failures < ATTEMPTS) {
        clear_attempt(shaper);
        sampler_init(&shaper->sampler, &shaper->fibration, shaper->context);
    }
    return shaper->status;
}
