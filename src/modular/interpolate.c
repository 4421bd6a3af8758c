/* Recovers sparse multivariate rational functions from their values modulo primes.

   A dense interpolation along each axis shows the degrees that its variable has, and zippel.c then
   adds one variable after another. At a later prime only the denominator is found that way: the
   numerators are then polynomials with known terms, and one evaluation for each term is enough. */
#include "modular/interpolate.h"
#include "modular/rational.h"
#include "modular/vandermonde.h"
#include "modular/zippel.h"

/* Steps that may fail by bad luck, in all. */
enum { MOST_FAILED_STEPS = 5 };
/* The evaluations that an axis is first given. They double while that is too few. */
enum { FIRST_EVALUATION_LIMIT = 32 };
/* Nanoseconds for a term's values at a few points, and for a product in a power sum. */
static const double TERM_COST = 300, PRODUCT_COST = 2;

struct interpolator {
    black_box_t box;
    context_t *context;
    random_t random;
    axis_degrees_t *axes;
    slong surveyed;          /* axes */
    double evaluation_limit; /* evaluations for the next */
    zippel_t zippel;
    bool based; /* the numerators are followed */
    int failures;
    double denominator_cost; /* at another prime */
};

/* The line along an axis through the base point, with a limit on its evaluations. */
typedef struct {
    const zippel_t *zippel;
    slong variable;
    double *left;
} axis_line_t;

interpolator_t *interpolator_new(const black_box_t *box, const field_t *field, context_t *context)
{
    interpolator_t *self = NEW(interpolator_t, 1);
    *self = (interpolator_t){.box = *box,
                             .context = context,
                             .random = {.state = random_next(&context->random)},
                             .axes = NEW(axis_degrees_t, box->variables),
                             .evaluation_limit = FIRST_EVALUATION_LIMIT};
    zippel_init(&self->zippel, &self->box, self->axes, field, &self->random);
    return self;
}

void interpolator_free(interpolator_t *interpolator)
{
    if (!interpolator)
        return;
    zippel_clear(&interpolator->zippel);
    for (slong i = 0; i < interpolator->surveyed; i++) {
        flint_free(interpolator->axes[i].numerators.items);
        flint_free(interpolator->axes[i].denominator.items);
    }
    flint_free(interpolator->axes);
    flint_free(interpolator);
}

static bool evaluate_on_axis(ulong *values, ulong at, const void *data, random_t *random)
{
    const axis_line_t *survey = data;
    const black_box_t *box = survey->zippel->box;
    if (*survey->left < 1)
        return false;
    --*survey->left;
    ulong *point = COPY(ulong, survey->zippel->base, box->variables);
    point[survey->variable] = at;
    const bool ok = box->evaluate(values, &survey->zippel->field, point, random, box->data);
    flint_free(point);
    return ok;
}

/* Zero counts as a constant. */
static degrees_t degrees_of(const nmod_poly_t f)
{
    degrees_t degrees = {.items = NEW(uint32_t, f->length + 1)};
    for (slong e = 0; e < f->length; e++)
        if (f->coeffs[e])
            degrees.items[degrees.length++] = (uint32_t)e;
    degrees.length = FLINT_MAX(degrees.length, 1);
    return degrees;
}

static axis_degrees_t axis_of(const rational_t *rational)
{
    nmod_poly_t numerator, marks;
    nmod_poly_init_mod(numerator, rational->denominator->mod);
    nmod_poly_init_mod(marks, rational->denominator->mod);
    for (slong k = 0; k < rational->length; k++) {
        rational_numerator(numerator, rational, k);
        for (slong e = 0; e < numerator->length; e++)
            if (numerator->coeffs[e])
                nmod_poly_set_coeff_ui(marks, e, 1);
    }
    const axis_degrees_t axis = {.numerators = degrees_of(marks),
                                 .denominator = degrees_of(rational->denominator)};
    nmod_poly_clear(numerator);
    nmod_poly_clear(marks);
    return axis;
}

/* Each of these steps is done if it has been tried, and counts its own failures. The degrees are
   not known beforehand, so a survey that runs out of time starts again later. */
static work_status survey_axis(interpolator_t *self, account_t *account)
{
    const black_box_t *box = &self->box;
    const double most = self->context->memory / (double)(2 * sizeof(ulong) * (box->length + 1));
    if (self->evaluation_limit > most)
        return WORK_EXHAUSTED;
    if (!account_affords(account, self->evaluation_limit * box->cost))
        return WORK_PAUSED;
    const double affordable = floor((account->allowed - account->spent) / box->cost);
    const double given = fmax(self->evaluation_limit, fmin(most, affordable));
    double left = given;
    const axis_line_t survey = {.zippel = &self->zippel, .variable = self->surveyed, .left = &left};
    rational_t rational;
    if (rational_sample(&rational, box->length, self->zippel.field.mod, evaluate_on_axis, &survey,
                        &self->random))
        self->axes[self->surveyed++] = axis_of(&rational);
    else if (left < 1)
        self->evaluation_limit = 2 * given;
    else
        self->failures++;
    rational_clear(&rational);
    account->spent += (given - left) * box->cost;
    context_progress(self->context, "degrees found", self->surveyed, box->variables);
    return WORK_DONE;
}

static work_status find_base(interpolator_t *self, account_t *account)
{
    if (!account_affords(account, self->box.cost))
        return WORK_PAUSED;
    account->spent += self->box.cost;
    const field_t field = self->zippel.field;
    self->based = zippel_follow_numerators(&self->zippel, &self->random);
    if (!self->based) {
        self->failures++;
        zippel_clear(&self->zippel);
        zippel_init(&self->zippel, &self->box, self->axes, &field, &self->random);
    }
    return WORK_DONE;
}

static work_status add_variable(interpolator_t *self, account_t *account)
{
    zippel_t *zippel = &self->zippel;
    if (zippel_memory(zippel) > self->context->memory)
        return WORK_EXHAUSTED;
    const double cost = zippel_cost(zippel), share = zippel_cost_of_denominator(zippel);
    if (!account_affords(account, cost))
        return WORK_PAUSED;
    account->spent += cost;
    if (zippel_extend(zippel, &self->random, self->context))
        self->denominator_cost += share;
    else
        self->failures++;
    return WORK_DONE;
}

work_status interpolator_advance(interpolator_t *interpolator, account_t *account)
{
    work_status status = WORK_DONE;
    while (status == WORK_DONE) {
        if (interpolator->failures >= MOST_FAILED_STEPS ||
            context_is_cancelled(interpolator->context))
            status = WORK_EXHAUSTED;
        else if (!interpolator->based)
            status = find_base(interpolator, account);
        else if (interpolator->surveyed < interpolator->box.variables)
            status = survey_axis(interpolator, account);
        else if (interpolator->zippel.known < interpolator->box.variables)
            status = add_variable(interpolator, account);
        else
            break;
    }
    return status;
}

const skeleton_t *interpolator_skeleton(const interpolator_t *interpolator, slong k)
{
    const zippel_t *zippel = &interpolator->zippel;
    return k < interpolator->box.length ? &zippel->numerators[k].skeleton
                                        : &zippel->denominator.skeleton;
}

slong interpolator_terms(const interpolator_t *interpolator)
{
    slong terms = 0;
    for (slong k = 0; k <= interpolator->box.length; k++)
        terms += interpolator_skeleton(interpolator, k)->length;
    return terms;
}

static bool find_denominator(zippel_t *zippel, const skeleton_t *expected, random_t *random)
{
    const slong n = zippel->box->variables;
    while (zippel->known < n)
        if (!zippel_extend(zippel, random, NULL))
            return false;
    const skeleton_t *found = &zippel->denominator.skeleton;
    return found->length == expected->length &&
           !memcmp(found->exponents, expected->exponents, found->length * n * sizeof(uint32_t));
}

/* Writes for each numerator as many values as it has terms, at the base point times the powers of
   the ratios. `zippel` has the denominator. */
static bool sample_numerators(ulong *residues, const interpolator_t *self, const zippel_t *zippel,
                              const ulong *ratios, random_t *random)
{
    const black_box_t *box = &self->box;
    const partial_poly_t *denominator = &zippel->denominator;
    const nmod_t mod = zippel->field.mod;
    const slong count = zippel_longest(&self->zippel);
    ulong *nodes = skeleton_values(&denominator->skeleton, ratios, box->variables, mod);
    ulong *scales = NEW(ulong, count), *values = NEW(ulong, box->length);
    ulong *point = COPY(ulong, zippel->base, box->variables);
    vandermonde_sums(scales, count, denominator->weights, nodes, denominator->skeleton.length, mod);
    bool ok = true;
    for (slong j = 0; ok && j < count; j++) {
        ok = !context_is_cancelled(self->context) &&
             box->evaluate(values, &zippel->field, point, random, box->data);
        for (slong k = 0, start = 0; ok && k < box->length; k++) {
            const slong terms = interpolator_skeleton(self, k)->length;
            if (j < terms)
                residues[start + j] = nmod_mul(values[k], scales[j], mod);
            else /* a function that seemed to be zero may not be */
                ok = terms > 0 || values[k] == 0;
            start += terms;
        }
        for (slong i = 0; i < box->variables; i++)
            point[i] = nmod_mul(point[i], ratios[i], mod);
    }
    flint_free(nodes);
    flint_free(scales);
    flint_free(values);
    flint_free(point);
    return ok;
}

static void solve_weights(ulong *sums, const skeleton_t *skeleton, const ulong *ratios,
                          slong variables, nmod_t mod)
{
    if (skeleton->length < 2)
        return;
    ulong *nodes = skeleton_values(skeleton, ratios, variables, mod);
    nmod_mat_t row;
    nmod_mat_init(row, 1, skeleton->length, mod.n);
    _nmod_vec_set(&nmod_mat_entry(row, 0, 0), sums, skeleton->length);
    vandermonde_solve(row, nodes, skeleton->length);
    _nmod_vec_set(sums, &nmod_mat_entry(row, 0, 0), skeleton->length);
    nmod_mat_clear(row);
    flint_free(nodes);
}

/* From the values of the numerators to the coefficients of all polynomials. */
static void find_coefficients(ulong *residues, const interpolator_t *self, const zippel_t *zippel,
                              const ulong *ratios)
{
    const slong n = self->box.variables;
    const nmod_t mod = zippel->field.mod;
    ulong *inverses = NEW(ulong, n), *weights = residues;
    for (slong i = 0; i < n; i++)
        inverses[i] = nmod_inv(zippel->base[i], mod);
    for (slong k = 0; k <= self->box.length; k++) {
        const skeleton_t *skeleton = interpolator_skeleton(self, k);
        if (k < self->box.length)
            solve_weights(weights, skeleton, ratios, n, mod);
        else
            _nmod_vec_set(weights, zippel->denominator.weights, skeleton->length);
        ulong *scales = skeleton_values(skeleton, inverses, n, mod);
        for (slong t = 0; t < skeleton->length; t++)
            weights[t] = nmod_mul(weights[t], scales[t], mod);
        weights += skeleton->length;
        flint_free(scales);
    }
    _nmod_vec_scalar_mul_nmod(residues, residues, weights - residues, nmod_inv(weights[-1], mod),
                              mod);
    flint_free(inverses);
}

static bool holds_elsewhere(const ulong *residues, const interpolator_t *self, const field_t *field,
                            random_t *random)
{
    const black_box_t *box = &self->box;
    ulong *point = field_random_vector(field, box->variables, random);
    ulong *values = NEW(ulong, box->length), *sums = NEW(ulong, box->length + 1);
    for (slong k = 0; k <= box->length; k++) {
        const skeleton_t *skeleton = interpolator_skeleton(self, k);
        ulong *monomials = skeleton_values(skeleton, point, box->variables, field->mod);
        for (slong t = 0; t < skeleton->length; t++)
            sums[k] = nmod_addmul(sums[k], *residues++, monomials[t], field->mod);
        flint_free(monomials);
    }
    bool ok = sums[box->length] != 0 && box->evaluate(values, field, point, random, box->data);
    for (slong k = 0; ok && k < box->length; k++)
        ok = sums[k] == nmod_mul(values[k], sums[box->length], field->mod);
    flint_free(point);
    flint_free(values);
    flint_free(sums);
    return ok;
}

/* Without variables there is one point, which has been seen unless all numerators are zero. */
static bool needs_check(const interpolator_t *self)
{
    return self->box.variables > 0 || zippel_longest(&self->zippel) == 0;
}

bool interpolator_image(ulong *residues, const interpolator_t *interpolator, const field_t *field,
                        random_t *random)
{
    const black_box_t *box = &interpolator->box;
    zippel_t zippel;
    zippel_init(&zippel, box, interpolator->axes, field, random);
    ulong *ratios = zippel_draw_ratios(&interpolator->zippel, field, random);
    const bool ok =
        ratios &&
        find_denominator(&zippel, interpolator_skeleton(interpolator, box->length), random) &&
        sample_numerators(residues, interpolator, &zippel, ratios, random);
    if (ok)
        find_coefficients(residues, interpolator, &zippel, ratios);
    flint_free(ratios);
    zippel_clear(&zippel);
    return ok &&
           (!needs_check(interpolator) || holds_elsewhere(residues, interpolator, field, random));
}

double interpolator_image_cost(const interpolator_t *interpolator)
{
    const black_box_t *box = &interpolator->box;
    const double points =
        (double)(zippel_longest(&interpolator->zippel) + needs_check(interpolator));
    const double terms = (double)interpolator_skeleton(interpolator, box->length)->length;
    double cost = interpolator->denominator_cost + points * (box->cost + PRODUCT_COST * terms) +
                  TERM_COST * (double)interpolator_terms(interpolator);
    for (slong k = 0; k < box->length; k++)
        cost += vandermonde_cost(interpolator_skeleton(interpolator, k)->length, 1);
    return cost;
}
