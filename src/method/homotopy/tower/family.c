/* Coefficient-parameter homotopies for one block: the start member and its roots, and the scaling
   of each target member. */
#include "method/homotopy/tower/family.h"

#include "base/cplx_vec.h"

enum {
    USUAL_STEPS = 24,  /* of a path in a small block */
    SCALING_SWEEPS = 4 /* a scale need only be right to within a few bits */
};

#define SETTLED 1e-8         /* the last correction to a root of a random member */
#define WEIGHT_DECAY 8.0     /* so that the two nearest terms all but decide a scale */
#define LEAST_VARIANCE 1e-11 /* less is rounding: the unknown has no say in the sizes */

void tower_family_init(tower_family_t *family, const tower_block_t *block)
{
    const slong n = block->size, monomials = block->coefficients.length;
    *family = (tower_family_t){.block = block,
                               .monomials = monomials,
                               .system = {.variables = n + monomials},
                               .start = NEW(cplx, 2 * monomials),
                               .known = NEW(cplx, monomials),
                               .known_roots = NEW(cplx, block->bezout * n)};
    power_t *powers = NEW(power_t, n + 1);
    slong *all = NEW(slong, n);
    for (slong i = 0, input = n; i < n; i++) {
        const poly_t *support = block->support.polys + i;
        poly_t f = {0};
        for (slong t = 0; t < support->length; t++) {
            const slong length = support->terms[t].length;
            for (slong k = 0; k < length; k++)
                powers[k] = poly_powers(support, t)[k];
            powers[length] = (power_t){.variable = (int32_t)input++, .exponent = 1};
            poly_push(&f, powers, length);
            number_set_si(poly_push(&f, powers, length + 1), 1, 0);
        }
        system_push(&family->system, &f);
        all[i] = i;
    }
    program_init_block(&family->program, NULL, &family->system, all, all, n);
    family->target = track_coefficients(&family->program);
    family->deformation = (deformation_t){
        .program = &family->program, .target = family->target, .start = family->start};
    flint_free(powers);
    flint_free(all);
}

void tower_family_clear(tower_family_t *family)
{
    program_clear(&family->program);
    system_clear(&family->system);
    flint_free(family->start);
    flint_free(family->target);
    flint_free(family->known);
    flint_free(family->known_roots);
}

double tower_family_cost(const tower_family_t *family, slong paths)
{
    const double steps = family->block->bezout > 1 ? USUAL_STEPS : 1;
    return steps * (double)FLINT_MAX(paths, LANES) * track_step_cost(&family->deformation);
}

double tower_family_track(path_t *paths, slong count, tower_family_t *family,
                          const track_options_t *options, context_t *context)
{
    const cplx gamma = cplx_random_phase(&context->random);
    for (slong k = 0; k < family->monomials; k++)
        family->start[2 * k] = cplx_mul(gamma, family->known[k]);
    return track_array(paths, count, &family->deformation, options, context->threads);
}

/* Makes y_i^d_i = c_i the known member, with random c_i on the unit circle. */
static void know_binomials(tower_family_t *family, random_t *random)
{
    const tower_block_t *block = family->block;
    family->known_count = block->bezout;
    for (slong i = 0, k = 0, period = 1; i < block->size; period *= block->degrees[i++]) {
        const poly_t *support = block->support.polys + i;
        const slong degree = block->degrees[i];
        const double turn = random_unit(random);
        for (slong t = 0; t < support->length; t++, k++) {
            const term_t *term = support->terms + t;
            if (term->length == 0)
                family->known[k] = cplx_polar(-1, TWO_PI * turn);
            else if (term->length == 1 && term->degree == degree &&
                     poly_powers(support, t)->variable == i)
                family->known[k] = (cplx){.re = 1};
            else
                family->known[k] = (cplx){0};
        }
        for (slong r = 0; r < block->bezout; r++)
            family->known_roots[r * block->size + i] =
                cplx_polar(1, TWO_PI * (turn + (double)(r / period % degree)) / (double)degree);
    }
}

static void set_paths(path_t *paths, const tower_family_t *family, const cplx *coefficients)
{
    const slong n = family->block->size;
    for (slong r = 0; r < family->known_count; r++) {
        memcpy(paths[r].y, family->known_roots + r * n, n * sizeof(cplx));
        memcpy(paths[r].y + n, coefficients, family->monomials * sizeof(cplx));
    }
}

/* Moves on to a random member, so that paths which diverge for all members are followed once. */
static double know_random_member(tower_family_t *family, const track_options_t *options,
                                 context_t *context)
{
    const tower_block_t *block = family->block;
    cplx *member = NEW(cplx, family->monomials);
    for (slong i = 0, k = 0; i < block->size; i++)
        for (slong t = 0; t < block->support.polys[i].length; t++, k++)
            if (block->coefficients.polys[k].length > 0 ||
                block->support.polys[i].terms[t].length == 0)
                member[k] = cplx_random_phase(&context->random);
    path_t *paths = paths_new(block->bezout, family->program.inputs);
    set_paths(paths, family, member);
    const double work = tower_family_track(paths, block->bezout, family, options, context);
    family->known_count = 0;
    for (slong r = 0; r < block->bezout; r++)
        if (paths[r].status == PATH_ARRIVED && paths[r].error < SETTLED)
            memcpy(family->known_roots + family->known_count++ * block->size, paths[r].y,
                   block->size * sizeof(cplx));
    paths_free(paths, block->bezout);
    flint_free(family->known);
    family->known = member;
    return work;
}

double tower_family_prepare(tower_family_t *family, const track_options_t *options,
                            context_t *context)
{
    const tower_block_t *block = family->block;
    if (block->bezout == 1) {
        family->known_count = 1; /* the origin, from which Newton's method takes one step */
        return 0;
    }
    know_binomials(family, &context->random);
    if (block->bound == block->bezout)
        return 0;
    const double work = know_random_member(family, options, context);
    if (family->known_count < block->bound)
        know_binomials(family, &context->random);
    return work;
}

/* A coefficient in the choice of scales. */
typedef struct {
    double size; /* its binary logarithm, with the scales so far */
    double weight;
} magnitude_t;

static int exponent_in(const poly_t *f, slong t, slong variable)
{
    for (slong k = 0; k < f->terms[t].length; k++)
        if (poly_powers(f, t)[k].variable == variable)
            return poly_powers(f, t)[k].exponent;
    return 0;
}

/* Rescales one unknown so that the sizes within each equation have the least weighted variance.
   Returns the binary logarithm of the factor. */
static double balance_unknown(magnitude_t *magnitudes, const system_t *support, slong j)
{
    double covariance = 0, variance = 0;
    const magnitude_t *m = magnitudes;
    for (const poly_t *f = support->polys; f < support->polys + support->length; f++) {
        double total = DBL_MIN, sizes = 0, exponents = 0;
        for (slong t = 0; t < f->length; t++, m++) {
            const double exponent = exponent_in(f, t, j);
            total += m->weight;
            sizes += m->weight * m->size;
            exponents += m->weight * exponent;
            covariance += m->weight * exponent * m->size;
            variance += m->weight * exponent * exponent;
        }
        covariance -= exponents * sizes / total;
        variance -= exponents * exponents / total;
    }
    const double shift = variance > LEAST_VARIANCE ? -covariance / variance : 0;
    for (const poly_t *f = support->polys; f < support->polys + support->length; f++)
        for (slong t = 0; t < f->length; t++)
            magnitudes++->size += shift * exponent_in(f, t, j);
    return shift;
}

/* Large roots are where the terms of high degree balance, and small ones where the low ones do. So
   the first attempt weighs all terms alike, and later ones favour those near one degree: the
   highest, the lowest, and then any. Release the result with flint_free. */
static magnitude_t *weigh_coefficients(const tower_block_t *block, const cplx *coefficients,
                                       int attempt, random_t *random)
{
    magnitude_t *magnitudes = NEW(magnitude_t, block->coefficients.length);
    for (slong i = 0, k = 0; i < block->size; i++) {
        const poly_t *support = block->support.polys + i;
        const double share = attempt == 1 ? 1 : attempt > 2 ? random_unit(random) : 0;
        const double favoured = share * (double)block->degrees[i];
        for (slong t = 0; t < support->length; t++, k++) {
            const double distance = fabs(support->terms[t].degree - favoured);
            if (cplx_size(coefficients[k]) >= DBL_MIN)
                magnitudes[k] =
                    (magnitude_t){.size = log2(cplx_size(coefficients[k])),
                                  .weight = attempt ? pow(1 + distance, -WEIGHT_DECAY) : 1};
        }
    }
    return magnitudes;
}

/* Scales the unknowns by least squares, and the largest coefficient of each equation to 1. */
static void scale_member(cplx *scaled, double *scales, magnitude_t *magnitudes,
                         const tower_family_t *family, const cplx *coefficients)
{
    const system_t *support = &family->block->support;
    for (slong j = 0; j < support->variables; j++)
        scales[j] = 1;
    for (int sweep = 0; sweep < SCALING_SWEEPS && family->block->bezout > 1; sweep++)
        for (slong j = 0; j < support->variables; j++)
            scales[j] *= exp2(balance_unknown(magnitudes, support, j));
    for (slong i = 0, first = 0; i < support->length; first += support->polys[i++].length) {
        const slong end = first + support->polys[i].length;
        double largest = -INFINITY;
        for (slong k = first; k < end; k++)
            if (magnitudes[k].weight > 0)
                largest = fmax(largest, magnitudes[k].size);
        for (slong k = first; k < end; k++)
            if (magnitudes[k].weight > 0)
                scaled[k] = cplx_scale(coefficients[k], exp2(magnitudes[k].size - largest) /
                                                            cplx_size(coefficients[k]));
    }
}

void tower_family_aim(path_t *paths, double *scales, const tower_family_t *family,
                      const cplx *coefficients, int attempt, random_t *random)
{
    magnitude_t *magnitudes = weigh_coefficients(family->block, coefficients, attempt, random);
    cplx *scaled = NEW(cplx, family->monomials);
    scale_member(scaled, scales, magnitudes, family, coefficients);
    set_paths(paths, family, scaled);
    if (family->block->bezout == 1) {
        paths->tau = 0;
        paths->error = INFINITY;
    }
    flint_free(scaled);
    flint_free(magnitudes);
}
