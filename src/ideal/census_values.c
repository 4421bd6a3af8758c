/* Counts, modulo primes, the isolated roots at which given expressions vanish, and the different
 * values that an expression takes at them. */
#include "ideal/census.h"

enum { PRIMES_ASKED = 2 }; /* primes that are asked each question */

static bool keeps_coefficients(const field_t *field, const program_t *program)
{
    for (slong k = 0; k < program->coefficient_count; k++)
        if (!number_is_zero(program->coefficients[k]) &&
            !field_keeps(field, program->coefficients[k]))
            return false;
    return true;
}

static field_t draw_field(const census_t *census, const program_t *program)
{
    field_t field;
    do
        field = field_draw(census->system, &census->context->random);
    while (!keeps_coefficients(&field, program));
    return field;
}

/* Roots at which all values vanish, and at which each does. */
typedef struct {
    slong all;
    slong *each; /* or NULL, if nobody asks */
} zeros_t;

static bool add_zeros(zeros_t *zeros, const points_t *points, const program_t *program,
                      const field_t *field)
{
    nmod_poly_struct *values = points_values(points, program, field);
    if (!values)
        return false;
    nmod_poly_t common, own;
    nmod_poly_init_mod(common, field->mod);
    nmod_poly_init_mod(own, field->mod);
    nmod_poly_set(common, points->f);
    for (slong i = 0; i < program->equations; i++) {
        if (zeros->each) {
            nmod_poly_gcd(own, points->f, values + i);
            zeros->each[i] += nmod_poly_degree(own);
        }
        nmod_poly_gcd(common, common, zeros->each ? own : values + i);
    }
    zeros->all += nmod_poly_degree(common);
    nmod_poly_clear(common);
    nmod_poly_clear(own);
    nmod_poly_vec_clear(values, program->equations);
    return true;
}

/* Lowers the counts to those in one field. False at a pole. */
static bool lower_zeros(zeros_t *least, const classes_t *classes, const program_t *program,
                        const field_t *field)
{
    zeros_t zeros = {.each = least->each ? NEW(slong, program->equations) : NULL};
    bool defined = true;
    for (slong k = 0; defined && k < classes->length; k++)
        defined = add_zeros(&zeros, classes->sets + k, program, field);
    if (defined)
        least->all = FLINT_MIN(least->all, zeros.all);
    for (slong i = 0; defined && least->each && zeros.each && i < program->equations; i++)
        least->each[i] = FLINT_MIN(least->each[i], zeros.each[i]);
    flint_free(zeros.each);
    return defined;
}

/* Bad luck can only add zeros, so the smaller of two counts is taken. */
slong census_vanishing(census_t *census, const program_t *program, slong *each)
{
    zeros_t least = {.all = census->distinct, .each = each};
    for (slong i = 0; each && i < program->equations; i++)
        each[i] = census->distinct;
    const modular_count_t *agreeing[PRIMES_ASKED] = {census->winner, census->seconder};
    int answers = 0;
    for (int k = 0; k < PRIMES_ASKED; k++)
        if (keeps_coefficients(&agreeing[k]->field, program) &&
            lower_zeros(&least, &agreeing[k]->classes, program, &agreeing[k]->field))
            answers++;
    for (int draws = 0; answers < PRIMES_ASKED && draws < CENSUS_MOST_PRIMES; draws++) {
        if (!context_may_continue(census->context))
            return -1;
        const field_t field = draw_field(census, program);
        classes_t classes = {0};
        if (census_classes_at(&classes, census, &field, NULL, &census->context->random) &&
            lower_zeros(&least, &classes, program, &field))
            answers++;
        classes_clear(&classes);
    }
    if (answers == PRIMES_ASKED)
        return least.all;
    context_fail(census->context, CENSUS_CONTRADICTED);
    return -1;
}

/* Multiplies `product` by a polynomial whose roots are the values in one field. */
static bool gather_values(nmod_poly_t product, const classes_t *classes, const program_t *program,
                          const field_t *field, random_t *random)
{
    const ulong identity[] = {1};
    bool ok = true;
    for (slong k = 0; ok && k < classes->length; k++) {
        nmod_poly_struct *value = points_values(classes->sets + k, program, field);
        if (!value)
            return false;
        points_t line;
        points_init(&line, 1, field->mod);
        nmod_poly_set(line.f, classes->sets[k].f);
        nmod_poly_set(line.x, value);
        ok = points_reparametrise(&line, identity, random);
        nmod_poly_mul(product, product, line.f);
        points_clear(&line);
        nmod_poly_vec_clear(value, program->equations);
    }
    return ok;
}

static bool is_real(const program_t *program)
{
    for (slong k = 0; k < program->coefficient_count; k++)
        if (!fmpq_is_zero(program->coefficients[k]->im))
            return false;
    return true;
}

/* The conjugate values are the values in the conjugate field, where a real system has the same
   roots. -1 after bad luck. */
static slong count_values(const census_t *census, const program_t *program, const field_t *field)
{
    random_t *random = &census->context->random;
    const field_t conjugate = field_conjugate(field);
    classes_t classes = {0};
    nmod_poly_t product;
    nmod_poly_init_mod(product, field->mod);
    nmod_poly_one(product);
    bool ok = census_classes_at(&classes, census, field, NULL, random) &&
              gather_values(product, &classes, program, field, random);
    const bool real_system = system_is_real(census->system);
    if (ok && !real_system) {
        classes_clear(&classes);
        ok = census_classes_at(&classes, census, &conjugate, NULL, random);
    }
    if (ok && !(real_system && is_real(program)))
        ok = gather_values(product, &classes, program, &conjugate, random);
    if (ok)
        nmod_poly_radical(product, product);
    const slong count = ok ? nmod_poly_degree(product) : -1;
    nmod_poly_clear(product);
    classes_clear(&classes);
    return count;
}

/* Bad luck can only merge values, so the larger of two counts is taken. */
slong census_values(census_t *census, const program_t *program)
{
    slong most = 0;
    for (int answers = 0, draws = 0; answers < PRIMES_ASKED && draws < CENSUS_MOST_PRIMES;
         draws++) {
        if (context_is_cancelled(census->context))
            return 0;
        const field_t field = draw_field(census, program);
        const slong count = count_values(census, program, &field);
        most = FLINT_MAX(most, count);
        answers += count >= 0;
    }
    return most;
}
