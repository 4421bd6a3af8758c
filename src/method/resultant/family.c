/* Solves a degenerate system f modulo a prime, by perturbing it to f + s g and taking the limits of
   the roots as s goes to zero.

   The roots P of f + s g are described by c(t), the product of the t - form(P), and by the sums
   c_j(t) of x_j(P) c(t) / (t - form(P)). Their coefficients are rational functions of s. Cleared of
   denominators they are the u-resultant of f + s g and its derivatives by the u_j, less the largest
   power of s that divides them. So their values at s = 0 are Canny's lowest coefficient. Roots that
   go to infinity leave constant factors there, and x_j = c_j / c' at the others. */
#include "modular/parameter.h"
#include "base/cplx.h"
#include "ideal/basis.h"
#include "method/resultant/family.h"
#include "modular/rational.h"
#include "numeric/wide.h"

/* The coefficients of g are integers up to this size, which makes a special choice unlikely. */
enum { DIRECTION_BOUND = 1 << 20 };

/* Of each word's 53 bits, s takes this many. The rest is for the conditioning that it costs. */
enum { PERTURBATION_BITS = 12 };

void family_init(perturbed_family_t *family, system_t *system)
{
    *family = (perturbed_family_t){.system = *system, .direction = NEW(slong *, system->length)};
    for (slong i = 0; i < system->length; i++)
        family->direction[i] = NEW(slong, system->polys[i].length);
    *system = (system_t){0};
}

void family_init_generic(perturbed_family_t *family, system_t *system, random_t *random)
{
    for (slong i = 0; i < system->length; i++)
        poly_include(system->polys + i, NULL, 0);
    family_init(family, system);
    for (slong i = 0; i < family->system.length; i++)
        for (slong t = 0; t < family->system.polys[i].length; t++)
            family->direction[i][t] = random_signed(random, DIRECTION_BOUND);
}

void family_clear(perturbed_family_t *family)
{
    for (slong i = 0; i < family->system.length; i++)
        flint_free(family->direction[i]);
    flint_free(family->direction);
    system_clear(&family->system);
}

uint32_t **family_values(const perturbed_family_t *family, const field_t *field, ulong s)
{
    uint32_t **values = field_reduce_system(field, &family->system);
    for (slong i = 0; i < family->system.length; i++) {
        const poly_t *f = family->system.polys + i;
        ulong *g = field_reduce_integers(field, family->direction[i], f->length);
        for (slong t = 0; t < f->length; t++)
            values[i][t] = (uint32_t)((values[i][t] + s * g[t]) % field->mod.n);
        flint_free(g);
    }
    return values;
}

acb_ptr family_approx_values(const perturbed_family_t *family, slong i, bool perturbed, int words)
{
    const poly_t *f = family->system.polys + i;
    const slong precision = WIDE_WORD_PRECISION * words;
    acb_ptr values = _acb_vec_init(f->length);
    double size = 0, push = 1;
    for (slong t = 0; t < f->length; t++) {
        number_get_acb(values + t, &f->terms[t].coefficient, precision);
        size = fmax(size, cplx_size(cplx_from_acb(values + t)));
        push = fmax(push, fabs((double)family->direction[i][t]));
    }
    acb_t s;
    acb_init(s);
    acb_set_d(s, ldexp(size / push, -PERTURBATION_BITS * words));
    for (slong t = 0; perturbed && t < f->length; t++)
        acb_addmul_si(values + t, s, family->direction[i][t], precision);
    acb_clear(s);
    return values;
}

static bool solve_at(points_t *points, const family_image_t *modulo, ulong s, random_t *random)
{
    const system_t *system = &modulo->family->system;
    uint32_t **values = family_values(modulo->family, modulo->field, s);
    const bool ok = !context_is_cancelled(modulo->context) &&
                    modulo->solver(points, values, modulo->data, random);
    nmod_poly_t value;
    nmod_poly_init_mod(value, modulo->field->mod);
    for (slong i = 0; ok && i < system->variables; i++) {
        points_evaluate(value, points, system->polys + i, values[i]);
        points_keep_zeros(points, value);
    }
    nmod_poly_clear(value);
    basis_free_values(values, system->length);
    return ok && points_reparametrise(points, modulo->form, random);
}

typedef struct {
    const family_image_t *modulo;
    slong count;
} limit_sampler_t;

/* The export of the roots, and then the leading 1 of c. */
static bool sample(ulong *values, ulong s, const void *data, random_t *random)
{
    const limit_sampler_t *sampler = data;
    const slong n = sampler->modulo->family->system.variables;
    points_t points;
    points_init(&points, n, sampler->modulo->field->mod);
    const bool ok =
        solve_at(&points, sampler->modulo, s, random) && points_count(&points) == sampler->count;
    if (ok)
        points_export(values, &points);
    values[(n + 1) * sampler->count] = 1;
    points_clear(&points);
    return ok;
}

static slong read_limit(points_t *points, const ulong *lowest, slong count)
{
    const slong n = points->variables;
    nmod_poly_struct *sums = nmod_poly_vec_init(n, points->f->mod);
    nmod_poly_t c, slope, common;
    nmod_poly_init_mod(c, points->f->mod);
    nmod_poly_init_mod(slope, points->f->mod);
    nmod_poly_init_mod(common, points->f->mod);
    for (slong j = 0; j <= n; j++)
        for (slong k = 0; k < count; k++)
            nmod_poly_set_coeff_ui(j == 0 ? c : sums + j - 1, k, *lowest++);
    nmod_poly_set_coeff_ui(c, count, *lowest);
    slong finite = nmod_poly_degree(c);
    if (finite >= 0) {
        nmod_poly_derivative(slope, c);
        nmod_poly_gcd(common, c, slope);
        nmod_poly_div(c, c, common);
        for (slong j = 0; j < n; j++)
            nmod_poly_div(sums + j, sums + j, common);
        nmod_poly_div(slope, slope, common);
        nmod_poly_make_monic(points->f, c);
        if (!points_set_quotients(points, sums, slope))
            finite = -1;
    }
    nmod_poly_vec_clear(sums, n);
    nmod_poly_clear(c);
    nmod_poly_clear(slope);
    nmod_poly_clear(common);
    return finite;
}

slong family_limit(points_t *points, const family_image_t *modulo, random_t *random)
{
    if (!solve_at(points, modulo, 1 + random_below(random, modulo->field->mod.n - 1), random))
        return -1;
    const limit_sampler_t sampler = {.modulo = modulo, .count = points_count(points)};
    const slong length = (points->variables + 1) * sampler.count + 1;
    rational_t rational;
    slong finite = -1;
    if (rational_sample(&rational, length, modulo->field->mod, sample, &sampler, random)) {
        ulong *lowest = rational_numerators_at_zero(&rational);
        finite = read_limit(points, lowest, sampler.count);
        flint_free(lowest);
    }
    rational_clear(&rational);
    return finite;
}

bool family_solve(points_t *points, const family_image_t *modulo, bool perturbed, random_t *random)
{
    return perturbed ? family_limit(points, modulo, random) >= 0
                     : solve_at(points, modulo, 0, random);
}
