/* Interpolates the equation F of a rational hypersurface: its coefficients are the kernel of a
   matrix of monomials at points of the image (Emiris, Computational Algebra).

   The points are taken on slices x = c_0, c_1, ... of one coordinate, which makes that matrix block
   triangular. In Newton's form F = G_0 + (x - c_0) G_1 + (x - c_0)(x - c_1) G_2 + ..., where G_k is
   a polynomial of degree d - k in the other coordinates. G_0 is the equation of lowest degree on
   the first slice, which predicts d. Each later slice gives a linear system for one more G_k. */
#include "modular/grid.h"
#include "modular/lift.h"
#include "question/implicit.h"

enum {
    MOST_COLUMNS = 800, /* monomials on a slice: degree 38 for a surface */
    SPARE_POINTS = 3,   /* rows beyond the columns */
    MOST_MISSES = 100   /* lines in a row that meet a slice in no point over the prime field */
};

typedef struct {
    const parametrisation_t *map;
    slong axis, solved; /* the coordinate x, and the parameter for which x = c is solved */
    /* The monomials in the other coordinates, by degree; each but 1 is a parent times a factor. */
    slong parents[MOST_COLUMNS], factors[MOST_COLUMNS];
    slong up_to[MOST_COLUMNS]; /* how many have at most each degree */
    slong most_degree, degree;
    const context_t *context;
} slicing_t;

typedef struct {
    const slicing_t *slicing;
    const field_t *field;
    random_t *random;
    uint32_t **coefficients;
    ulong *parameters, *point;
} slice_sampler_t;

static void list_monomials(slicing_t *slicing)
{
    const slong m = slicing->map->m;
    slong count = 1, first = 0, d = 0;
    slicing->up_to[0] = 1;
    for (; poly_monomial_count((double)m, (double)d + 1) < MOST_COLUMNS; d++) {
        for (; first < slicing->up_to[d]; first++)
            for (slong j = slicing->factors[first]; j <= m; j++)
                if (j != slicing->axis) {
                    slicing->parents[count] = first;
                    slicing->factors[count++] = j;
                }
        slicing->up_to[d + 1] = count;
    }
    slicing->most_degree = d;
}

static void sampler_init(slice_sampler_t *sampler, const slicing_t *slicing, const field_t *field,
                         random_t *random)
{
    *sampler =
        (slice_sampler_t){.slicing = slicing,
                          .field = field,
                          .random = random,
                          .coefficients = field_reduce_system(field, &slicing->map->quotients),
                          .parameters = NEW(ulong, slicing->map->m),
                          .point = NEW(ulong, slicing->map->m + 1)};
}

static void sampler_clear(slice_sampler_t *sampler)
{
    for (slong i = 0; i < sampler->slicing->map->quotients.length; i++)
        flint_free(sampler->coefficients[i]);
    flint_free(sampler->coefficients);
    flint_free(sampler->parameters);
    flint_free(sampler->point);
}

static ulong term_value(const slice_sampler_t *sampler, slong i, slong k)
{
    const poly_t *f = sampler->slicing->map->quotients.polys + i;
    const nmod_t mod = sampler->field->mod;
    return nmod_mul(sampler->coefficients[i][k],
                    grid_monomial_value(f, k, sampler->parameters, mod), mod);
}

/* Sets the point from the parameters. False where a denominator vanishes. */
static bool map_parameters(slice_sampler_t *sampler)
{
    const parametrisation_t *map = sampler->slicing->map;
    const nmod_t mod = sampler->field->mod;
    for (slong i = 0; i <= map->m; i++) {
        ulong values[2] = {0};
        for (slong part = 0; part < 2; part++)
            for (slong k = 0; k < map->quotients.polys[2 * i + part].length; k++)
                values[part] = nmod_add(values[part], term_value(sampler, 2 * i + part, k), mod);
        if (values[1] == 0)
            return false;
        sampler->point[i] = nmod_div(values[0], values[1], mod);
    }
    return true;
}

static void draw_parameters(slice_sampler_t *sampler)
{
    for (slong j = 0; j < sampler->slicing->map->m; j++)
        sampler->parameters[j] = random_next(sampler->random) % sampler->field->mod.n;
}

static bool draw_point(slice_sampler_t *sampler)
{
    draw_parameters(sampler);
    return map_parameters(sampler);
}

static void monomial_values(ulong *row, slong columns, const slice_sampler_t *sampler)
{
    const slicing_t *slicing = sampler->slicing;
    row[0] = 1;
    for (slong k = 1; k < columns; k++)
        row[k] = nmod_mul(row[slicing->parents[k]], sampler->point[slicing->factors[k]],
                          sampler->field->mod);
}

/* The numerator of x - c in the solved parameter, at random values of the others. */
static void restrict_to_line(nmod_poly_t line, slice_sampler_t *sampler, ulong c)
{
    const slicing_t *slicing = sampler->slicing;
    const ulong p = sampler->field->mod.n;
    draw_parameters(sampler);
    sampler->parameters[slicing->solved] = 1;
    nmod_poly_zero(line);
    for (slong i = 2 * slicing->axis; i < 2 * slicing->axis + 2; i++) {
        const poly_t *f = slicing->map->quotients.polys + i;
        for (slong k = 0; k < f->length; k++) {
            slong power = 0;
            for (slong j = 0; j < f->terms[k].length; j++)
                if (poly_powers(f, k)[j].variable == slicing->solved)
                    power = poly_powers(f, k)[j].exponent;
            const ulong term = term_value(sampler, i, k) * (i % 2 ? p - c : 1);
            nmod_poly_set_coeff_ui(line, power, (nmod_poly_get_coeff_ui(line, power) + term) % p);
        }
    }
}

/* Fills each row with the first monomials at a point of the slice x = c. */
static bool sample_slice(nmod_mat_t matrix, slice_sampler_t *sampler, ulong c)
{
    const nmod_t mod = sampler->field->mod;
    nmod_poly_t line;
    nmod_poly_factor_t roots;
    nmod_poly_init_mod(line, mod);
    nmod_poly_factor_init(roots);
    slong row = 0;
    for (slong misses = 0; row < matrix->r && misses < MOST_MISSES; misses++) {
        restrict_to_line(line, sampler, c);
        if (line->length < 2 || context_is_cancelled(sampler->slicing->context))
            continue;
        nmod_poly_roots(roots, line, 0);
        for (slong k = 0; k < roots->num && row < matrix->r; k++) {
            sampler->parameters[sampler->slicing->solved] = nmod_neg(roots->p[k].coeffs[0], mod);
            if (map_parameters(sampler)) {
                monomial_values(&nmod_mat_entry(matrix, row, 0), matrix->c, sampler);
                row++;
                misses = 0;
            }
        }
    }
    nmod_poly_factor_clear(roots);
    nmod_poly_clear(line);
    return row == matrix->r;
}

/* Sets g to the relation on the slice x = c with the least leading monomial, and returns its
   degree; -1 if none has at most this degree, and -2 if the slice has too few points. */
static slong lowest_relation(ulong *g, slice_sampler_t *sampler, ulong c, slong degree)
{
    const slong columns = sampler->slicing->up_to[degree];
    nmod_mat_t matrix;
    nmod_mat_init(matrix, columns + SPARE_POINTS, columns, sampler->field->mod.n);
    slong found = -2, lead = 0;
    if (sample_slice(matrix, sampler, c)) {
        nmod_mat_rref(matrix);
        while (lead < columns && nmod_mat_entry(matrix, lead, lead) != 0)
            lead++;
        found = -1;
    }
    if (found == -1 && lead < columns) {
        for (slong k = 0; k < lead; k++)
            g[k] = nmod_neg(nmod_mat_entry(matrix, k, lead), sampler->field->mod);
        g[lead] = 1;
        for (found = 0; sampler->slicing->up_to[found] <= lead;)
            found++;
    }
    nmod_mat_clear(matrix);
    return found;
}

static ulong dot(const ulong *a, const ulong *b, slong length, nmod_t mod)
{
    ulong sum = 0;
    for (slong k = 0; k < length; k++)
        sum = nmod_addmul(sum, a[k], b[k], mod);
    return sum;
}

/* F has a row for each power of x. This puts c for x. */
static void specialise(ulong *g, const ulong *f, const slicing_t *slicing, ulong c, nmod_t mod)
{
    const slong width = slicing->up_to[slicing->degree];
    memset(g, 0, width * sizeof *g);
    for (slong power = slicing->degree; power >= 0; power--)
        for (slong k = 0; k < width; k++)
            g[k] = nmod_addmul(f[power * width + k], g[k], c, mod);
}

/* Adds to F the product of `newton` and the G that makes the sum vanish on a new slice. */
static bool add_slice(ulong *f, const nmod_poly_t newton, slice_sampler_t *sampler, ulong c)
{
    const slicing_t *slicing = sampler->slicing;
    const nmod_t mod = sampler->field->mod;
    const slong width = slicing->up_to[slicing->degree];
    const slong columns = slicing->up_to[slicing->degree - nmod_poly_degree(newton)];
    const ulong scale = nmod_poly_evaluate_nmod(newton, c);
    ulong *known = NEW(ulong, width), *right = NEW(ulong, columns), *g = NEW(ulong, columns);
    nmod_mat_t matrix, square;
    nmod_mat_init(matrix, columns, width, mod.n);
    nmod_mat_window_init(square, matrix, 0, 0, columns, columns);
    specialise(known, f, slicing, c, mod);
    bool ok = scale != 0 && sample_slice(matrix, sampler, c);
    for (slong row = 0; ok && row < columns; row++)
        right[row] = dot(&nmod_mat_entry(matrix, row, 0), known, width, mod);
    ok = ok && nmod_mat_solve_vec(g, square, right);
    for (slong power = 0; ok && power < newton->length; power++)
        _nmod_vec_scalar_addmul_nmod(f + power * width, g, columns,
                                     nmod_neg(nmod_div(newton->coeffs[power], scale, mod), mod),
                                     mod);
    nmod_mat_window_clear(square);
    nmod_mat_clear(matrix);
    flint_free(known);
    flint_free(right);
    flint_free(g);
    return ok;
}

static bool vanishes_at_random_point(const ulong *f, slice_sampler_t *sampler)
{
    const slicing_t *slicing = sampler->slicing;
    const slong width = slicing->up_to[slicing->degree];
    if (!draw_point(sampler))
        return false;
    ulong *work = NEW(ulong, 2 * width);
    specialise(work, f, slicing, sampler->point[slicing->axis], sampler->field->mod);
    monomial_values(work + width, width, sampler);
    const bool vanishes = dot(work, work + width, width, sampler->field->mod) == 0;
    flint_free(work);
    return vanishes;
}

/* The leading term of G_0 has degree d, so it is a term of F. Its coefficient is 1 at each prime.
 */
static bool image(ulong *f, const field_t *field, random_t *random, const void *data)
{
    const slicing_t *slicing = data;
    const slong d = slicing->degree;
    slice_sampler_t sampler;
    nmod_poly_t newton, factor;
    sampler_init(&sampler, slicing, field, random);
    nmod_poly_init_mod(newton, field->mod);
    nmod_poly_init_mod(factor, field->mod);
    nmod_poly_one(newton);
    nmod_poly_set_coeff_ui(factor, 1, 1);
    memset(f, 0, (d + 1) * slicing->up_to[d] * sizeof *f);
    bool ok = true;
    for (slong k = 0; ok && k <= d; k++) {
        ok = draw_point(&sampler);
        const ulong c = sampler.point[slicing->axis];
        ok = ok &&
             (k == 0 ? lowest_relation(f, &sampler, c, d) == d : add_slice(f, newton, &sampler, c));
        nmod_poly_set_coeff_ui(factor, 0, nmod_neg(c, field->mod));
        nmod_poly_mul(newton, newton, factor);
    }
    ok = ok && vanishes_at_random_point(f, &sampler);
    nmod_poly_clear(newton);
    nmod_poly_clear(factor);
    sampler_clear(&sampler);
    return ok;
}

/* Finds d, and tries one image. That fails if the terms of highest degree in F all have x. */
static bool predict_support(slicing_t *slicing, random_t *random)
{
    const field_t field = field_draw(&slicing->map->quotients, random);
    ulong *f = NEW(ulong, (slicing->most_degree + 1) * MOST_COLUMNS);
    slice_sampler_t sampler;
    sampler_init(&sampler, slicing, &field, random);
    slicing->degree = draw_point(&sampler) ? -1 : -2;
    const ulong c = sampler.point[slicing->axis];
    for (slong bound = 0; slicing->degree == -1 && bound < slicing->most_degree;) {
        bound = FLINT_MIN(bound + bound / 3 + 2, slicing->most_degree);
        slicing->degree = lowest_relation(f, &sampler, c, bound);
    }
    const bool ok = slicing->degree > 0 && image(f, &field, random, slicing);
    sampler_clear(&sampler);
    flint_free(f);
    return ok;
}

static bool lift_equation(poly_t *f, const slicing_t *slicing, context_t *context)
{
    const slong m = slicing->map->m, width = slicing->up_to[slicing->degree];
    const lift_t lift = {.length = (slicing->degree + 1) * width,
                         .system = &slicing->map->quotients,
                         .image = image,
                         .data = slicing,
                         .cost = pow((double)width, 3)};
    context_explain(context, "the implicit equation is interpolated in degree %ld",
                    slicing->degree);
    number_t *numbers = lift_numbers(&lift, context);
    if (!numbers)
        return false;
    int *exponents = NEW(int, 2 * m + 1);
    for (slong index = 0; index < lift.length; index++) {
        memset(exponents, 0, (2 * m + 1) * sizeof *exponents);
        exponents[m + slicing->axis] = (int)(index / width);
        for (slong k = index % width; k > 0; k = slicing->parents[k])
            exponents[m + slicing->factors[k]]++;
        number_set(poly_push_exponents(f, exponents, 2 * m + 1), numbers + index);
    }
    poly_normalise(f);
    flint_free(exponents);
    number_vec_clear(numbers, lift.length);
    return true;
}

/* The parameter of least positive degree in a quotient, or -1. */
static slong easiest_parameter(const poly_t *quotient, slong m)
{
    slong best = -1, least = WORD_MAX;
    for (slong j = 0; j < m; j++) {
        const slong degree =
            FLINT_MAX(poly_degree_in(quotient, j), poly_degree_in(quotient + 1, j));
        if (degree > 0 && degree < least) {
            best = j;
            least = degree;
        }
    }
    return best;
}

/* Whether m of the coordinates are polynomials, all linear but for one quadratic. The Gröbner basis
   is then little more than a substitution, at any degree of the last coordinate. */
static bool is_nearly_graph(const parametrisation_t *map)
{
    slong linear = 0, quadratic = 0;
    for (slong i = 0; i <= map->m; i++) {
        const poly_t *quotient = map->quotients.polys + 2 * i;
        linear += poly_degree(quotient) <= 1 && poly_degree(quotient + 1) == 0;
        quadratic += poly_degree(quotient) == 2 && poly_degree(quotient + 1) == 0;
    }
    return linear + (quadratic > 0) >= map->m;
}

/* Sets `too_high` if no equation of a degree within the limit holds on a slice. */
static bool interpolate_along(poly_t *f, bool *too_high, const parametrisation_t *map, slong axis,
                              context_t *context)
{
    slicing_t slicing = {.map = map,
                         .axis = axis,
                         .solved = easiest_parameter(map->quotients.polys + 2 * axis, map->m),
                         .context = context};
    list_monomials(&slicing);
    const bool ok = slicing.solved >= 0 && predict_support(&slicing, &context->random) &&
                    lift_equation(f, &slicing, context);
    *too_high = slicing.degree == -1;
    return ok;
}

/* Slices along x_0 + 2 x_1 + 3 x_2 + ..., for when each coordinate divides the terms of highest
   degree. That is the rule if their denominators differ. */
static bool interpolate_sheared(poly_t *f, const parametrisation_t *map, context_t *context)
{
    parametrisation_t sheared = {.m = map->m, .quotients = {.variables = map->m}};
    system_append(&sheared.quotients, &map->quotients);
    poly_t *sum = sheared.quotients.polys, form = {0}, g = {0};
    poly_set_variable(&form, map->m);
    for (slong i = 1; i <= map->m; i++) {
        const poly_t *quotient = map->quotients.polys + 2 * i;
        poly_mul(&g, quotient, sum + 1);
        poly_mul(sum, sum, quotient + 1);
        poly_mul(sum + 1, sum + 1, quotient + 1);
        poly_append(sum, &g, i + 1);
        poly_normalise(sum);
        poly_set_variable(&g, map->m + i);
        poly_append(&form, &g, i + 1);
    }
    poly_normalise(&form);
    poly_clear(&g);
    bool too_high;
    const bool ok = interpolate_along(&g, &too_high, &sheared, 0, context);
    if (ok)
        poly_substitute(f, &g, map->m, &form);
    poly_clear(&g);
    poly_clear(&form);
    system_clear(&sheared.quotients);
    return ok;
}

bool implicit_interpolate(poly_t *f, const parametrisation_t *map, context_t *context)
{
    if (is_nearly_graph(map))
        return false;
    bool too_high = false;
    for (slong axis = 0; axis <= map->m && !too_high; axis++)
        if (interpolate_along(f, &too_high, map, axis, context))
            return true;
    /* The common denominator is multiplied out, which is kept to surfaces. */
    return !too_high && map->m == 2 && interpolate_sheared(f, map, context);
}
