/* Interpolates a rational univariate representation of a generic fibre from images modulo primes.
   The "fixed names" are the parameters and the free unknowns.

   With f the monic polynomial of the form, each unknown x is g / f' at the roots of f (Rouillier).
   The coefficients of f and of each g are rational functions of the fixed names, whose common
   denominator leads the Chow form, so they are small together (Schost, "Computing parametric
   geometric resolutions"). */
#include "component/shape.h"
#include "component/shape_sampler.h"
#include "modular/interpolate.h"
#include "modular/lift.h"

/* An unlucky first fibre makes all later ones look special, so a failure is tried again. */
enum { ATTEMPTS = 2 };
/* Bytes for a term of the result: in itself, and for each prime that its coefficient needs. */
static const double TERM_BYTES = 128, RESIDUE_BYTES = 24;

struct shaper {
    fibration_t fibration;
    bool *fixed;
    context_t *context;
    int failures;
    work_status status;
    shape_sampler_t sampler;
    interpolator_t *interpolator; /* once the sampler is ready */
    lifter_t *lifter;             /* once the terms are known */
    double lifting_left;          /* the time in which its primes would fill the memory */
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
    shape_sampler_init(&shaper->sampler, &shaper->fibration, context);
    return shaper;
}

static void clear_attempt(shaper_t *shaper)
{
    lifter_free(shaper->lifter);
    shaper->lifter = NULL;
    interpolator_free(shaper->interpolator);
    shaper->interpolator = NULL;
    shape_sampler_clear(&shaper->sampler);
}

void shaper_free(shaper_t *shaper)
{
    if (!shaper)
        return;
    clear_attempt(shaper);
    polys_clear(&shaper->result.equations, shaper->fibration.space);
    flint_free(shaper->result.form);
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

/* Pushes f and each g, times their common denominator and an integer. */
static void gather(polys_t *list, const shaper_t *shaper, const number_t *numbers)
{
    const space_t *space = shaper->fibration.space;
    const slong count = shaper->sampler.count, length = shaper->sampler.length;
    ulong *exponents = NEW(ulong, space->variables);
    fmpz_t scale;
    fmpz_init_set_ui(scale, 1);
    for (slong k = interpolator_terms(shaper->interpolator) - 1; k >= 0; k--) {
        fmpz_lcm(scale, scale, fmpq_denref(numbers[k].re));
        fmpz_lcm(scale, scale, fmpq_denref(numbers[k].im));
    }
    for (slong k = 0; k < length; k += count)
        polys_push(list, space);
    for (slong k = 0; k <= length; k++) { /* the denominator leads f */
        fmpz_mpoly_struct *f = list->items + (k < length ? k / count : 0);
        exponents[shaper->result.variable] = k < length ? k % count : count;
        const skeleton_t *skeleton = interpolator_skeleton(shaper->interpolator, k);
        const uint32_t *next = skeleton->exponents;
        for (slong t = 0; t < skeleton->length; t++) {
            for (slong j = 0; j < space->unit; j++)
                if (shaper->fixed[j])
                    exponents[j] = *next++;
            push_number(f, numbers++, scale, exponents, space);
        }
    }
    for (slong k = 0; k < list->length; k++)
        fmpz_mpoly_sort_terms(list->items + k, space->ring);
    fmpz_clear(scale);
    flint_free(exponents);
}

static void write_result(shaper_t *shaper, const number_t *numbers)
{
    const space_t *space = shaper->fibration.space;
    const shape_sampler_t *sampler = &shaper->sampler;
    shape_lemma_t *result = &shaper->result;
    result->variable = sampler->chosen < 0 ? space->spare : name_of(shaper, sampler->chosen);
    result->form = NEW(slong, space->unknowns);
    for (slong j = 0; j < sampler->unknowns; j++)
        result->form[name_of(shaper, j)] = sampler->form[j];
    gather(&result->equations, shaper, numbers);
    fmpz_mpoly_struct *equation = result->equations.items;
    fmpz_mpoly_t slope, product, content;
    fmpz_mpoly_init(content, space->ring);
    fmpz_mpoly_init(slope, space->ring);
    fmpz_mpoly_init(product, space->ring);
    fmpz_mpoly_derivative(slope, equation, result->variable, space->ring);
    space_remove_content(equation++, content, result->variable, space);
    for (slong j = 0; j < sampler->unknowns; j++) {
        if (j == sampler->chosen)
            continue;
        fmpz_mpoly_gen(product, name_of(shaper, j), space->ring);
        fmpz_mpoly_mul(product, product, slope, space->ring);
        fmpz_mpoly_sub(equation, product, equation, space->ring);
        space_remove_content(equation++, content, name_of(shaper, j), space);
    }
    fmpz_mpoly_clear(content, space->ring);
    fmpz_mpoly_clear(slope, space->ring);
    fmpz_mpoly_clear(product, space->ring);
}

static bool evaluate(ulong *values, const field_t *field, const ulong *point, random_t *random,
                     const void *data)
{
    return shape_sampler_evaluate(values, data, field, point, random);
}

static bool image(ulong *residues, const field_t *field, random_t *random, const void *data)
{
    return interpolator_image(residues, data, field, random);
}

static work_status find_form(shaper_t *shaper, account_t *account)
{
    shape_sampler_t *sampler = &shaper->sampler;
    const work_status status = shape_sampler_prepare(sampler, account, shaper->context);
    if (status != WORK_DONE)
        return status;
    const black_box_t box = {.variables = sampler->names,
                             .length = sampler->length,
                             .evaluate = evaluate,
                             .data = sampler,
                             .cost = sampler->cost};
    shaper->interpolator = interpolator_new(&box, &sampler->modular_count.field, shaper->context);
    return WORK_DONE;
}

static work_status find_terms(shaper_t *shaper, account_t *account)
{
    const work_status status = interpolator_advance(shaper->interpolator, account);
    if (status != WORK_DONE)
        return status;
    const lift_t lift = {.length = interpolator_terms(shaper->interpolator),
                         .system = shaper->fibration.view,
                         .image = image,
                         .data = shaper->interpolator,
                         .cost = interpolator_image_cost(shaper->interpolator)};
    context_explain(shaper->context, "%ld points in %ld fixed names take %ld terms",
                    shaper->sampler.count, shaper->sampler.names, lift.length);
    const double bytes = shaper->context->memory / (double)lift.length;
    shaper->lifting_left = (bytes - TERM_BYTES) / RESIDUE_BYTES * lift.cost;
    shaper->lifter = lifter_new(&lift, shaper->context);
    return WORK_DONE;
}

static work_status find_numbers(shaper_t *shaper, account_t *account)
{
    const double full = account->spent + shaper->lifting_left;
    account_t share = {.spent = account->spent, .allowed = fmin(account->allowed, full)};
    work_status status = lifter_advance(shaper->lifter, &share);
    if (status == WORK_PAUSED && share.needed > full)
        status = WORK_EXHAUSTED;
    account->needed = share.needed;
    account->spent = share.spent;
    shaper->lifting_left = full - share.spent;
    if (status == WORK_DONE) {
        number_t *numbers = lifter_take(shaper->lifter);
        write_result(shaper, numbers);
        number_vec_clear(numbers, interpolator_terms(shaper->interpolator));
    }
    return status;
}

static work_status advance_attempt(shaper_t *shaper, account_t *account)
{
    work_status status = shaper->interpolator ? WORK_DONE : find_form(shaper, account);
    if (status == WORK_DONE && !shaper->lifter)
        status = find_terms(shaper, account);
    return status == WORK_DONE ? find_numbers(shaper, account) : status;
}

work_status shaper_advance(shaper_t *shaper, account_t *account)
{
    if (shaper->status != WORK_PAUSED)
        return shaper->status;
    while ((shaper->status = advance_attempt(shaper, account)) == WORK_EXHAUSTED &&
           ++shaper->failures < ATTEMPTS) {
        clear_attempt(shaper);
        shape_sampler_init(&shaper->sampler, &shaper->fibration, shaper->context);
    }
    return shaper->status;
}
