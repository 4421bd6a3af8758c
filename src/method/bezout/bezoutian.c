/* Computes the Bezout matrices B(1), B(x_1), ..., B(x_n) of a square system modulo a prime, by
   evaluation on a grid and interpolation; and exactly, by lifting those.

   Let F_j be the equations at (y_1, ..., y_j, x_(j+1), ..., x_n), and D the matrix with columns
   (F_(j-1) - F_j) / (x_j - y_j). The Bezout polynomial of 1 is det D. For x_k, column k is
   multiplied by x_k and loses F_(k-1), which modulo the other columns is F_0. By Cramer's rule that
   makes (x_k - z_k) det D, where D z = F_0. The degrees are below j d_j in x_j and (n - j + 1) d_j
   in y_j. */
#include "method/bezout/bezout.h"
#include "method/resultant/matrix.h"
#include "modular/grid.h"
#include "modular/lift.h"

/* Each prime takes a small determinant for every entry, which is seconds at this many rows. */
enum { LARGEST = 1000 };

typedef struct {
    slong n, size;
    grid_t grid;   /* x, then y */
    slong *suffix; /* suffix[j] points have x_(j+1), ..., x_n; prefix[j] have y_1, ..., y_j */
    slong *prefix;
    ulong **tables; /* F_j at those */
} bezout_grid_t;

static slong degree_in(const system_t *system, slong j)
{
    slong degree = 1;
    for (slong i = 0; i < system->variables; i++)
        degree = FLINT_MAX(degree, poly_degree_in(system->polys + i, j));
    return degree;
}

slong bezoutian_extent(const system_t *system, side_t side, slong variable)
{
    const slong factor = side == SIDE_ROWS ? variable + 1 : system->variables - variable;
    return factor * degree_in(system, variable);
}

void bezoutian_monomial(int *exponents, const system_t *system, side_t side, slong place)
{
    for (slong j = system->variables - 1; j >= 0; j--) {
        const slong extent = bezoutian_extent(system, side, j);
        exponents[j] = (int)(place % extent);
        place /= extent;
    }
}

double bezoutian_size(const system_t *system)
{
    double size = 1;
    for (slong j = 0; j < system->variables; j++)
        size *= (double)bezoutian_extent(system, SIDE_ROWS, j);
    return size;
}

slong bezoutian_row_limit(const context_t *context)
{
    return FLINT_MIN(LARGEST, resultant_row_limit(context) / 2);
}

bool bezoutian_fits(const system_t *system, context_t *context)
{
    const slong limit = bezoutian_row_limit(context);
    const double size = bezoutian_size(system);
    return size <= (double)limit ||
           context_fail(context,
                        "the Bezout matrices would be %.15g by %.15g, and there is time and "
                        "memory for %ld rows",
                        size, size, limit);
}

static ulong *tabulate(const bezout_grid_t *e, const system_t *system, uint32_t *const *values,
                       slong j)
{
    const slong n = e->n, count = e->prefix[j] * e->suffix[j];
    const nmod_t mod = e->grid.mod;
    ulong *table = NEW(ulong, count * n), *point = NEW(ulong, 2 * n);
    for (slong k = 0; k < count; k++) {
        grid_point(point, &e->grid,
                   k % e->suffix[j] * e->size + k / e->suffix[j] * (e->size / e->prefix[j]));
        memcpy(point, point + n, j * sizeof(ulong));
        for (slong i = 0; i < n; i++)
            for (slong t = 0; t < system->polys[i].length; t++)
                table[k * n + i] =
                    (table[k * n + i] +
                     values[i][t] * grid_monomial_value(system->polys + i, t, point, mod)) %
                    mod.n;
    }
    flint_free(point);
    return table;
}

/* For the n by n + 1 matrix [D F], returns det D and leaves z in the last column. */
static ulong solve_small(ulong *a, slong n, nmod_t mod)
{
    ulong determinant = 1;
    for (slong c = 0; c < n; c++) {
        ulong *pivot = a + c * (n + 1), *other = pivot;
        while (other < a + n * (n + 1) && other[c] == 0)
            other += n + 1;
        if (other == a + n * (n + 1))
            return 0;
        if (other != pivot)
            _nmod_vec_add(pivot, pivot, other, n + 1, mod);
        determinant = nmod_mul(determinant, pivot[c], mod);
        const ulong inverse = n_invmod(pivot[c], mod.n);
        for (slong k = c + 1; k <= n; k++) {
            pivot[k] = nmod_mul(pivot[k], inverse, mod);
            for (ulong *row = a; row < a + n * (n + 1); row += n + 1)
                row[k] =
                    row == pivot ? row[k] : nmod_sub(row[k], nmod_mul(row[c], pivot[k], mod), mod);
        }
    }
    return determinant;
}

/* Sets a to [D F_0] at one grid point, with the columns of D not yet divided by the x_j - y_j. */
static void set_differences(ulong *a, const bezout_grid_t *e, slong index)
{
    const slong n = e->n, x = index / e->size, y = index % e->size;
    const ulong *before = e->tables[0] + x * n;
    for (slong i = 0; i < n; i++)
        a[i * (n + 1) + n] = before[i];
    for (slong j = 1; j <= n; j++) {
        const ulong *now =
            e->tables[j] + (y / (e->size / e->prefix[j]) * e->suffix[j] + x % e->suffix[j]) * n;
        for (slong i = 0; i < n; i++)
            a[i * (n + 1) + j - 1] = nmod_sub(before[i], now[i], e->grid.mod);
        before = now;
    }
}

/* The determinant with F_0 for column k. It is z_k det D, but exists where D is singular too. */
static ulong cramer_numerator(ulong *a, const bezout_grid_t *e, slong index, slong k)
{
    const slong n = e->n;
    set_differences(a, e, index);
    for (slong i = 0; i < n; i++)
        a[i * (n + 1) + k] = a[i * (n + 1) + n];
    return solve_small(a, n, e->grid.mod);
}

/* Writes the n + 1 values at one grid point, `stride` apart. False if some x_j is y_j there.
   `point` is room for 2 n numbers, and `a` for n (n + 1). */
static bool evaluate(ulong *out, slong stride, const bezout_grid_t *e, slong index, ulong *point,
                     ulong *a)
{
    const slong n = e->n;
    const nmod_t mod = e->grid.mod;
    grid_point(point, &e->grid, index);
    ulong gaps = 1;
    for (slong j = 0; j < n; j++)
        gaps = nmod_mul(gaps, nmod_sub(point[j], point[n + j], mod), mod);
    if (gaps == 0)
        return false;
    set_differences(a, e, index);
    const ulong determinant = solve_small(a, n, mod), scale = n_invmod(gaps, mod.n);
    out[0] = nmod_mul(determinant, scale, mod);
    for (slong k = 0; k < n; k++) {
        const ulong numerator = determinant ? nmod_mul(a[k * (n + 1) + n], determinant, mod)
                                            : cramer_numerator(a, e, index, k);
        const ulong divisor_inverse = nmod_mul(scale, nmod_sub(point[k], point[n + k], mod), mod);
        out[(k + 1) * stride] = nmod_sub(nmod_mul(out[0], point[k], mod),
                                         nmod_mul(numerator, divisor_inverse, mod), mod);
    }
    return true;
}

static nmod_mat_struct *interpolate(const bezout_grid_t *e, const context_t *context)
{
    const slong count = e->grid.size;
    ulong *values = NEW(ulong, (e->n + 1) * count);
    ulong *point = NEW(ulong, 2 * e->n), *differences = NEW(ulong, e->n * (e->n + 1));
    bool ok = true;
    for (slong index = 0; ok && index < count; index++)
        ok = !context_is_cancelled(context) &&
             evaluate(values + index, count, e, index, point, differences);
    nmod_mat_struct *matrices = ok ? NEW(nmod_mat_struct, e->n + 1) : NULL;
    for (slong k = 0; ok && k <= e->n; k++) {
        grid_interpolate(values + k * count, &e->grid);
        nmod_mat_init(matrices + k, e->size, e->size, e->grid.mod.n);
        for (slong r = 0; r < e->size; r++)
            memcpy(&nmod_mat_entry(matrices + k, r, 0), values + k * count + r * e->size,
                   e->size * sizeof(ulong));
    }
    flint_free(values);
    flint_free(point);
    flint_free(differences);
    return matrices;
}

nmod_mat_struct *bezoutian_matrices(const system_t *system, uint32_t *const *values, nmod_t mod,
                                    random_t *random, const context_t *context)
{
    const slong n = system->variables;
    slong *lengths = NEW(slong, 2 * n);
    bezout_grid_t e = {.n = n,
                       .size = (slong)bezoutian_size(system),
                       .suffix = NEW(slong, n + 1),
                       .prefix = NEW(slong, n + 1),
                       .tables = NEW(ulong *, n + 1)};
    e.suffix[0] = e.size;
    e.prefix[0] = 1;
    for (slong j = 0; j < n; j++) {
        lengths[j] = bezoutian_extent(system, SIDE_ROWS, j);
        lengths[n + j] = bezoutian_extent(system, SIDE_COLUMNS, j);
        e.suffix[j + 1] = e.suffix[j] / lengths[j];
        e.prefix[j + 1] = e.prefix[j] * lengths[n + j];
    }
    grid_init(&e.grid, lengths, 2 * n, mod, random);
    for (slong j = 0; j <= n; j++)
        e.tables[j] = tabulate(&e, system, values, j);
    nmod_mat_struct *matrices = interpolate(&e, context);
    for (slong j = 0; j <= n; j++)
        flint_free(e.tables[j]);
    flint_free(e.tables);
    flint_free(e.suffix);
    flint_free(e.prefix);
    grid_clear(&e.grid);
    flint_free(lengths);
    return matrices;
}

nmod_mat_struct *bezoutian_matrices_at(const system_t *system, const field_t *field,
                                       random_t *random, const context_t *context)
{
    uint32_t **values = field_reduce_system(field, system);
    nmod_mat_struct *matrices = bezoutian_matrices(system, values, field->mod, random, context);
    basis_free_values(values, system->length);
    return matrices;
}

static bool bezoutians_image(ulong *residues, const field_t *field, random_t *random,
                             const void *data)
{
    const problem_t *problem = data;
    const system_t *system = problem->system;
    nmod_mat_struct *matrices = bezoutian_matrices_at(system, field, random, problem->context);
    const bool ok = matrices != NULL;
    for (slong k = 0; ok && k <= system->variables; k++)
        for (slong r = 0; r < matrices->r; r++)
            for (slong c = 0; c < matrices->c; c++)
                *residues++ = nmod_mat_entry(matrices + k, r, c);
    nmod_mat_vec_clear(matrices, system->variables + 1);
    return ok;
}

number_t *bezoutian_lift(const system_t *system, context_t *context)
{
    const slong size = (slong)bezoutian_size(system);
    const problem_t problem = {.system = system, .context = context};
    const lift_t lift = {.length = (system->variables + 1) * size * size,
                         .system = system,
                         .image = bezoutians_image,
                         .data = &problem};
    return lift_numbers(&lift, context);
}
