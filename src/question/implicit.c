/* Recognises a parametrisation of a hypersurface, and finds the equation of a plane curve by
   Sylvester's resultant. */
#include "question/implicit.h"
#include "base/factoring.h"
#include "modular/grid.h"
#include "modular/lift.h"
#include "system/integral.h"

/* The resultant is interpolated densely. Beyond this degree only sparse input can finish, and that
   suits the Gröbner basis. */
enum { MOST_DEGREE = 200 };

/* The only variable from `count` on that occurs in f; -1 for none, and -2 for several. */
static slong only_coordinate(const poly_t *f, slong count)
{
    slong found = -1;
    for (slong k = 0; k < f->pool_length; k++) {
        const slong j = f->pool[k].variable;
        if (j >= count && found >= 0 && j != found)
            return -2;
        found = j >= count ? j : found;
    }
    return found;
}

/* Whether each irreducible factor of q divides a guard. */
static bool is_guarded(const fmpz_mpoly_t q, const system_t *guards, const fmpz_mpoly_ctx_t ring)
{
    fmpz_mpoly_struct *work = integral_vec_init(3, ring);
    fmpz_mpoly_struct *rest = work, *guard = work + 1, *common = work + 2;
    fmpz_mpoly_set(rest, q, ring);
    for (slong i = 0; i < guards->length; i++) {
        integral_set_poly(guard, guards->polys + i, ring);
        while (fmpz_mpoly_gcd(common, rest, guard, ring) && !fmpz_mpoly_is_fmpz(common, ring))
            fmpz_mpoly_divides(rest, rest, common, ring);
    }
    const bool guarded = fmpz_mpoly_is_fmpz(rest, ring);
    integral_vec_clear(work, 3, ring);
    return guarded;
}

/* Reads an equation q x - p, in which q cannot vanish, as p / q in lowest terms. */
static bool read_quotient(poly_t *quotient, const poly_t *equation, slong x, const system_t *guards,
                          const fmpz_mpoly_ctx_t ring)
{
    fmpz_mpoly_struct *work = integral_vec_init(3, ring), *f = work + 2;
    integral_set_poly(f, equation, ring);
    for (ulong power = 0; power < 2; power++)
        fmpz_mpoly_get_coeff_vars_ui(work + power, f, &x, &power, 1, ring);
    fmpz_mpoly_neg(work, work, ring);
    const bool ok = is_guarded(work + 1, guards, ring) && fmpz_mpoly_gcd(f, work, work + 1, ring);
    for (slong k = 0; ok && k < 2; k++) {
        fmpz_mpoly_divides(work + k, work + k, f, ring);
        integral_get_poly(quotient + k, work + k, ring);
    }
    integral_vec_clear(work, 3, ring);
    return ok;
}

static bool read_map(parametrisation_t *map, const system_t *equations, const system_t *guards,
                     const fmpz_mpoly_ctx_t ring)
{
    const slong m = map->m;
    for (slong i = 0; i < guards->length; i++)
        if (guards->polys[i].length == 0 || only_coordinate(guards->polys + i, m) != -1)
            return false;
    map->quotients.length = map->quotients.capacity = 2 * (m + 1);
    map->quotients.polys = NEW(poly_t, map->quotients.length);
    for (slong i = 0; i <= m; i++) {
        const poly_t *f = equations->polys + i;
        const slong x = only_coordinate(f, m);
        if (x < 0 || poly_degree_in(f, x) != 1 || poly_degree(f) > MOST_DEGREE)
            return false;
        poly_t *quotient = map->quotients.polys + 2 * (x - m);
        if (quotient[1].length > 0 || !read_quotient(quotient, f, x, guards, ring))
            return false;
    }
    return true;
}

/* The value of f and its m derivatives, at a point without a zero coordinate. Each derivative is
   multiplied by its variable. */
static ulong value_and_slopes(ulong *slopes, const poly_t *f, const ulong *point, slong m,
                              const field_t *field)
{
    uint32_t *coefficients = field_reduce_poly(field, f);
    ulong value = 0;
    memset(slopes, 0, m * sizeof *slopes);
    for (slong k = 0; k < f->length; k++) {
        const power_t *powers = poly_powers(f, k);
        const ulong term =
            nmod_mul(coefficients[k], grid_monomial_value(f, k, point, field->mod), field->mod);
        value = nmod_add(value, term, field->mod);
        for (slong j = 0; j < f->terms[k].length; j++)
            slopes[powers[j].variable] =
                (slopes[powers[j].variable] + term * powers[j].exponent) % field->mod.n;
    }
    flint_free(coefficients);
    return value;
}

/* True proves that the Jacobian matrix has rank m, and so that the image has dimension m. */
static bool has_full_rank(const parametrisation_t *map, random_t *random)
{
    const slong m = map->m;
    const field_t field = field_draw(&map->quotients, random);
    ulong *point = field_random_vector(&field, m, random), *slopes = NEW(ulong, 2 * m);
    nmod_mat_t jacobian;
    nmod_mat_init(jacobian, m + 1, m, field.mod.n);
    for (slong i = 0; i <= m; i++) {
        const poly_t *quotient = map->quotients.polys + 2 * i;
        const ulong p = value_and_slopes(slopes, quotient, point, m, &field);
        const ulong q = value_and_slopes(slopes + m, quotient + 1, point, m, &field);
        for (slong j = 0; j < m; j++)
            nmod_mat_entry(jacobian, i, j) =
                nmod_sub(nmod_mul(slopes[j], q, field.mod), nmod_mul(slopes[m + j], p, field.mod),
                         field.mod);
    }
    const bool full = nmod_mat_rank(jacobian) == m;
    nmod_mat_clear(jacobian);
    flint_free(point);
    flint_free(slopes);
    return full;
}

typedef struct {
    const system_t *quotients;
    slong lengths[2]; /* one more than the resultant's degrees in x and y */
    const context_t *context;
} plane_curve_t;

/* Res(p_0 - x q_0, p_1 - y q_1) on a grid. Fails if a leading coefficient vanishes at a node. */
static bool resultant_image(ulong *residues, const field_t *field, random_t *random,
                            const void *data)
{
    const plane_curve_t *curve = data;
    nmod_poly_t parts[6];
    for (slong i = 0; i < 6; i++)
        nmod_poly_init_mod(parts[i], field->mod);
    for (slong i = 0; i < 4; i++) {
        const poly_t *f = curve->quotients->polys + i;
        uint32_t *coefficients = field_reduce_poly(field, f);
        for (slong k = 0; k < f->length; k++)
            nmod_poly_set_coeff_ui(parts[i], f->terms[k].degree, coefficients[k]);
        flint_free(coefficients);
    }
    grid_t grid;
    grid_init(&grid, curve->lengths, 2, field->mod, random);
    bool ok = true;
    for (slong index = 0; ok && index < grid.size; index++) {
        ulong point[2];
        grid_point(point, &grid, index);
        for (slong i = 0; i < 2; i++) {
            nmod_poly_scalar_mul_nmod(parts[4 + i], parts[2 * i + 1], point[i]);
            nmod_poly_sub(parts[4 + i], parts[2 * i], parts[4 + i]);
            ok = ok && parts[4 + i]->length == curve->lengths[1 - i];
        }
        residues[index] = nmod_poly_resultant(parts[4], parts[5]);
        ok = ok && !context_is_cancelled(curve->context);
    }
    if (ok)
        grid_interpolate(residues, &grid);
    grid_clear(&grid);
    for (slong i = 0; i < 6; i++)
        nmod_poly_clear(parts[i]);
    return ok;
}

/* The resultant is a constant times a power of the implicit equation. */
static bool curve_equation(poly_t *f, const parametrisation_t *map, const fmpz_mpoly_ctx_t ring,
                           context_t *context)
{
    plane_curve_t curve = {.quotients = &map->quotients, .context = context};
    for (slong i = 0; i < 2; i++) {
        const poly_t *quotient = map->quotients.polys + 2 * i;
        curve.lengths[1 - i] = 1 + FLINT_MAX(poly_degree(quotient), poly_degree(quotient + 1));
        if (curve.lengths[1 - i] == 1)
            return false;
    }
    const slong length = curve.lengths[0] * curve.lengths[1];
    const lift_t lift = {
        .length = length, .system = &map->quotients, .image = resultant_image, .data = &curve};
    number_t *numbers = lift_numbers(&lift, context);
    if (!numbers)
        return false;
    for (slong k = 0; k < length; k++) {
        const int exponents[] = {0, (int)(k / curve.lengths[1]), (int)(k % curve.lengths[1])};
        number_set(poly_push_exponents(f, exponents, 3), numbers + k);
    }
    poly_normalise(f);
    number_vec_clear(numbers, length);
    fmpz_mpoly_t power;
    fmpz_mpoly_factor_t factors;
    fmpz_mpoly_init(power, ring);
    fmpz_mpoly_factor_init(factors, ring);
    integral_set_poly(power, f, ring);
    const bool ok = factoring_squarefree(factors, power, ring) && factors->num == 1;
    if (ok) {
        integral_get_poly(f, factors->poly, ring);
        context_explain(context, "the implicit equation comes from Sylvester's resultant");
    }
    fmpz_mpoly_factor_clear(factors, ring);
    fmpz_mpoly_clear(power, ring);
    return ok;
}

bool implicit_equation(poly_t *f, const system_t *equations, const system_t *guards, slong count,
                       context_t *context)
{
    if (equations->length != count + 1 || equations->variables != 2 * count + 1 ||
        !system_is_real(equations) || !system_is_real(guards))
        return false;
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_ctx_init(ring, equations->variables, ORD_LEX);
    parametrisation_t map = {.m = count, .quotients = {.variables = count}};
    const bool ok = read_map(&map, equations, guards, ring) &&
                    has_full_rank(&map, &context->random) &&
                    (count == 1 ? curve_equation(f, &map, ring, context)
                                : implicit_interpolate(f, &map, context));
    if (!ok)
        poly_clear(f);
    system_clear(&map.quotients);
    fmpz_mpoly_ctx_clear(ring);
    return ok;
}
