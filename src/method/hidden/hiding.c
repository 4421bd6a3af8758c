/* Builds and evaluates the hidden-variable resultant matrix M(y) of a square system. */
#include "method/hidden/hiding.h"
#include "modular/echelon.h"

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

/* The rows of [M(y) right]. Terms that differ only in y share an entry. */
static row_t *rows_at(const hiding_t *hiding, uint32_t *const *values, ulong y, const ulong *right,
                      nmod_t mod)
{
    const slong size = hiding->matrix.size;
    row_t *rows = NEW(row_t, size);
    ulong *sums = NEW(ulong, size), *powers = NEW(ulong, hiding->degree + 1);
    for (slong k = 0; k <= hiding->degree; k++)
        powers[k] = k ? nmod_mul(powers[k - 1], y, mod) : 1;
    for (slong r = 0; r < size; r++) {
        const pattern_t *row = hiding->matrix.rows.items + r;
        for (slong t = 0; t < row->length; t++)
            NMOD_ADDMUL(sums[row->columns[t]], powers[hiding_power(hiding, row->source, t)],
                        (ulong)values[row->source][t], mod);
        row_init(rows + r, row->length + 1);
        for (slong t = 0; t < row->length; t++) {
            row_push(rows + r, row->columns[t], sums[row->columns[t]]);
            sums[row->columns[t]] = 0;
        }
        row_push(rows + r, size, right ? right[r] : 0);
    }
    flint_free(sums);
    flint_free(powers);
    return rows;
}

bool hiding_solve(ulong *solution, const hiding_t *hiding, uint32_t *const *values, ulong y,
                  const ulong *right, nmod_t mod)
{
    const slong size = hiding->matrix.size;
    row_t *rows = rows_at(hiding, values, y, right, mod);
    echelon_t echelon;
    echelon_init(&echelon, size + 1, mod);
    echelon_extend(&echelon, rows, size, NULL);
    const bool regular = echelon.rank == size && echelon.pivots[size].length == 0;
    for (slong c = size - 1; regular && right && c >= 0; c--) {
        const row_t *row = echelon.pivots + c;
        ulong sum = 0;
        for (slong k = 1; k < row->length; k++)
            NMOD_ADDMUL(sum, (ulong)row->values[k],
                        row->columns[k] == size ? 1 : mod.n - solution[row->columns[k]], mod);
        solution[c] = sum;
    }
    echelon_clear(&echelon);
    row_vec_clear(rows, size);
    return regular;
}

double hiding_solve_cost(const hiding_t *hiding, uint32_t *const *values, ulong y, nmod_t mod)
{
    const slong size = hiding->matrix.size;
    row_t *rows = rows_at(hiding, values, y, NULL, mod);
    echelon_t echelon;
    echelon_init(&echelon, size + 1, mod);
    echelon_extend(&echelon, rows, size, NULL);
    double entries = 0;
    for (slong c = 0; c < size; c++)
        entries += (double)echelon.pivots[c].length;
    echelon_clear(&echelon);
    row_vec_clear(rows, size);
    return (entries + (double)size) * ceil((double)size / LANES);
}
