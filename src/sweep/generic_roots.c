/* Solves a system with parameters at one random complex value of them, which gives the start
   solutions of a parameter homotopy. Surplus equations are first reduced to a square system. */
#include "simplify/square.h"
#include "solve/solve.h"
#include "sweep/generic_roots.h"

/* The random bits in each part of an input. The point lies on a given hypersurface of degree d with
   a chance below d 2^-RANDOM_BITS. */
enum { RANDOM_BITS = 24 };
/* Different roots agree to so many digits only in a family that no tracker could follow. */
enum { DIGITS = 17 };

/* The spread of an input is at least this share of its size, since later rows may differ more. */
#define LEAST_SPREAD 0.1
/* A unit is this share of the geometric mean of a variable's values. */
#define UNIT_SHARE 0.3

static double spread_of(double *mean, const twofold_t *column, slong stride, slong count)
{
    double sum = 0, variance = 0;
    for (slong k = 0; k < count; k++)
        sum += column[k * stride].high.re;
    *mean = sum / (double)count;
    for (slong k = 0; k < count; k++)
        variance += pow(column[k * stride].high.re - *mean, 2) / (double)count;
    const double spread = fmax(sqrt(variance), LEAST_SPREAD * fabs(*mean));
    return spread > 0 ? spread : 1;
}

/* Rounds to a multiple of 2^exponent. */
static double set_dyadic(fmpq_t exact, double x, int exponent)
{
    const slong mantissa = (slong)round(ldexp(x, -exponent));
    fmpq_set_si(exact, mantissa, 1);
    (exponent < 0 ? fmpq_div_2exp : fmpq_mul_2exp)(exact, exact, abs(exponent));
    return ldexp((double)mantissa, exponent);
}

/* The imaginary parts keep the paths away from the real rows at which roots meet. */
static void choose_point(number_t *exact, generic_roots_t *generic, slong inputs,
                         const twofold_t *rows, slong count, random_t *random)
{
    for (slong p = 0; p < inputs; p++) {
        double mean;
        const double spread = generic->spreads[p] = spread_of(&mean, rows + p, inputs, count);
        const double re = mean + spread * (random_unit(random) - 0.5);
        const double im = spread * (0.5 + random_unit(random)) * (double)random_signed(random, 1);
        const int exponent = ilogb(spread) - RANDOM_BITS;
        generic->inputs[p] =
            (cplx){set_dyadic(exact[p].re, re, exponent), set_dyadic(exact[p].im, im, exponent)};
    }
}

/* The answer has every variable. */
static bool solve_at(answer_t *answer, const model_t *model, const number_t *point, slong inputs,
                     double budget, context_t *context)
{
    model_t fixed;
    model_init_fixed(&fixed, model, point, inputs);
    system_clear(&fixed.outputs);
    fixed.outputs = (system_t){.variables = fixed.graph.unknowns, .names = fixed.names};
    model_output_unknowns(&fixed);
    const bool ok = solve_model(answer, &fixed,
                                &(solve_options_t){.digits = DIGITS, .budget = budget}, context);
    model_clear(&fixed);
    context_recover(context);
    return ok;
}

/* The choice is made at the point, where the parameters are no unknowns. */
static bool choose_equations(model_t *square, const parametric_t *family, const number_t *point,
                             random_t *random)
{
    const system_t *equations = &family->model.equations;
    model_t fixed, chosen;
    model_init_fixed(&fixed, &family->model, point, family->inputs);
    bool *kept = NEW(bool, equations->length);
    const bool ok = fixed.equations.length == equations->length &&
                    model_choose_square(&chosen, kept, &fixed, random);
    if (ok) {
        model_clear(&chosen);
        model_init_like(square, &family->model);
    }
    for (slong i = 0; ok && i < equations->length; i++)
        if (kept[i])
            system_push_copy(&square->equations, equations->polys + i);
    model_clear(&fixed);
    flint_free(kept);
    return ok;
}

static bool same_point(const printed_t *a, const printed_t *b)
{
    for (slong k = 0; k < 2 * a->variables; k++)
        if (decimal_compare(a->parts + k, b->parts + k) != 0)
            return false;
    return true;
}

/* Both answers are sorted. */
static bool are_simple_among(const answer_t *roots, const answer_t *among)
{
    slong found = 0;
    for (slong k = 0; k < among->length && found < roots->length; k++)
        found +=
            among->roots[k].multiplicity == 1 && same_point(roots->roots + found, among->roots + k);
    return found == roots->length && !answer_repeats_a_point(among);
}

/* Sets the square model and its roots: some of the equations if they will do, else combinations. */
static work_status find_square(answer_t *wider, generic_roots_t *generic,
                               const parametric_t *family, const number_t *point,
                               const answer_t *roots, double budget, context_t *context)
{
    for (int attempt = 0; attempt < 2; attempt++) {
        if (attempt > 0)
            model_combine_to(&generic->square, &family->model, family->variables, &context->random);
        else if (!choose_equations(&generic->square, family, point, &context->random))
            continue;
        const bool solved =
            solve_at(wider, &generic->square, point, family->inputs, budget, context);
        if (solved && are_simple_among(roots, wider))
            return WORK_DONE;
        answer_clear(wider);
        model_clear(&generic->square);
        if (!solved)
            return WORK_PAUSED;
    }
    return WORK_EXHAUSTED;
}

static void keep_points(generic_roots_t *generic, const answer_t *answer, slong n)
{
    acb_t z;
    acb_init(z);
    generic->points = NEW(cplx, answer->length * n);
    for (const printed_t *root = answer->roots; root < answer->roots + answer->length; root++) {
        for (slong j = 0; root->multiplicity == 1 && j < n; j++) {
            decimal_get_acb(z, root->parts + 2 * j, 64);
            generic->points[generic->paths * n + j] = cplx_from_acb(z);
        }
        generic->paths += root->multiplicity == 1;
    }
    acb_clear(z);
}

static void describe_variables(generic_roots_t *generic, const answer_t *roots, slong n)
{
    generic->roots = roots->length;
    generic->zeros = NEW(slong, n);
    generic->units = NEW(double, n);
    for (slong j = 0; j < n; j++) {
        for (const printed_t *root = roots->roots; root < roots->roots + roots->length; root++)
            generic->zeros[j] += fmpz_is_zero(&root->parts[2 * j].mantissa) &&
                                 fmpz_is_zero(&root->parts[2 * j + 1].mantissa);
        double logarithms = 0, count = 0;
        for (slong k = 0; k < generic->paths; k++) {
            const double size = cplx_abs(generic->points[k * n + j]);
            logarithms += size > 0 ? log(size) : 0;
            count += size > 0;
        }
        generic->units[j] = UNIT_SHARE * exp(logarithms / fmax(count, 1));
    }
}

static work_status find_roots(generic_roots_t *generic, const parametric_t *family,
                              const number_t *point, double budget, context_t *context)
{
    const model_t *model = &family->model;
    const bool is_square = model->equations.length == family->variables;
    answer_t roots = {0}, wider = {0};
    work_status status = WORK_DONE;
    if (!solve_at(&roots, model, point, family->inputs, budget, context)) {
        status = WORK_PAUSED;
    } else if (roots.dimension != 0 || roots.with_multiplicity != roots.length) {
        status = WORK_EXHAUSTED;
    } else if (is_square) {
        model_init_copy(&generic->square, model);
    } else {
        status = find_square(&wider, generic, family, point, &roots, budget, context);
    }
    if (status == WORK_DONE) {
        keep_points(generic, is_square ? &roots : &wider, family->variables);
        describe_variables(generic, &roots, family->variables);
    }
    answer_clear(&roots);
    answer_clear(&wider);
    return status;
}

work_status generic_roots_init(generic_roots_t *generic, const parametric_t *family,
                               const twofold_t *rows, slong count, double budget,
                               context_t *context)
{
    if (family->variables == 0 || family->model.equations.length < family->variables)
        return WORK_EXHAUSTED;
    *generic = (generic_roots_t){.inputs = NEW(cplx, family->inputs),
                                 .spreads = NEW(double, family->inputs)};
    number_t *point = number_vec_init(family->inputs);
    choose_point(point, generic, family->inputs, rows, count, &context->random);
    const work_status status = find_roots(generic, family, point, budget, context);
    number_vec_clear(point, family->inputs);
    if (status != WORK_DONE) {
        flint_free(generic->inputs);
        flint_free(generic->spreads);
    }
    return status;
}

void generic_roots_clear(generic_roots_t *generic)
{
    model_clear(&generic->square);
    flint_free(generic->inputs);
    flint_free(generic->spreads);
    flint_free(generic->points);
    flint_free(generic->zeros);
    flint_free(generic->units);
}
