/* Builds and evaluates the hidden-variable resultant matrix M(y) of a square system. */
#include "method/hidden/hiding.h"

/* Small multipliers keep the roots at their scale. Symmetric roots would collide under equal ones,
   so each is a prime, from a range of its own with this many. */
enum { SHEAR_CHOICES = 4 };

static slong random_multiplier(slong j, random_t *random)
{
    const ulong place = 3 + SHEAR_CHOICES * j + random_below(random, SHEAR_CHOICES);
    return random_signed(random, 1) * (slong)n_nth_prime(place);
}

slong hiding_power(const hiding_t *hiding, slong equation, slong term)
{
    const system_t *system = &hiding->family.system;
    const slong length = system->polys[equation].terms[term].length;
    const power_t *last = length ? poly_powers(system->polys + equation, term) + length - 1 : NULL;
    return last && last->variable == system->variables - 1 ? last->exponent : 0;
}

slong hiding_column(const hiding_t *hiding, slong r, slong j)
{
    const pattern_t *row = hiding->matrix.rows.items + r;
    return row->columns[hiding->units[row->source * hiding->family.system.variables + j]];
}

bool hiding_init(hiding_t *hiding, const system_t *square, bool sheared, slong limit,
                 context_t *context)
{
    const slong n = square->variables;
    random_t *random = &context->random;
    *hiding = (hiding_t){.shear = NEW(slong, n), .degree = 1, .units = NEW(slong, n * n)};
    for (slong j = 0; j < n; j++)
        hiding->shear[j] = j == n - 1 ? 1 : sheared * random_multiplier(j, random);
    system_t system;
    system_shear(&system, square, n - 1, hiding->shear);
    for (slong i = 0; i < n; i++) {
        hiding->degree = FLINT_MAX(hiding->degree, poly_degree_in(system.polys + i, n - 1));
        for (int32_t j = 0; j < n; j++)
            hiding->units[i * n + j] =
                poly_include(system.polys + i, &(power_t){.variable = j, .exponent = 1}, j < n - 1);
    }
    family_init_generic(&hiding->family, &system, random);
    return resultant_init_sparse(&hiding->matrix, &hiding->family.system, false,
                                 limit / hiding->degree, random, context);
}

void hiding_clear(hiding_t *hiding)
{
    flint_free(hiding->shear);
    flint_free(hiding->units);
    family_clear(&hiding->family);
    resultant_clear(&hiding->matrix);
}

void hiding_evaluate(nmod_mat_t matrix, const hiding_t *hiding, uint32_t *const *values, ulong y,
                     nmod_t mod)
{
    const slong size = hiding->matrix.size;
    nmod_mat_init(matrix, size, size, mod.n);
    for (slong r = 0; r < size; r++) {
        const pattern_t *row = hiding->matrix.rows.items + r;
        for (slong t = 0; t < row->length; t++) {
            ulong *entry = &nmod_mat_entry(matrix, r, row->columns[t]);
            const ulong power = nmod_pow_ui(y, hiding_power(hiding, row->source, t), mod);
            *entry = (*entry + power * values[row->source][t]) % mod.n;
        }
    }
}
