/* The Gauss-Newton iteration converges to a singular root linearly, so the root is within a few
   steps of the last point. Each coordinate is then recognised from its ball. */
#include "search/locate.h"

#include <flint/fmpq_vec.h>

#include "constant/guess.h"
#include "program/program.h"

/* The normal equations at 2^-WANTED_BITS from a root of order 8 need about so many bits. */
enum { WORKING_BITS = 1280, WANTED_BITS = 72 };
/* The iteration ends unless each round of steps makes them 4 times as short. */
enum { ROUND_STEPS = 16, MOST_STEPS = 320 };
/* The root is taken to lie within 2^ERROR_BITS steps. */
enum { ERROR_BITS = 6 };
/* How far from the region a simple fraction is sought. */
#define FARTHEST_FRACTION 0.02

void locate_simplest_point(poly_t *point, slong unknowns, const interval_t *region)
{
    arf_t end;
    fmpq *ends = _fmpq_vec_init(2);
    arf_init(end);
    for (slong j = 0; j < unknowns; j++) {
        arf_set_d(end, region[j].low - FARTHEST_FRACTION);
        arf_get_fmpq(ends, end);
        arf_set_d(end, region[j].high + FARTHEST_FRACTION);
        arf_get_fmpq(ends + 1, end);
        poly_clear(point + j);
        if (fmpq_sgn(ends) * fmpq_sgn(ends + 1) > 0)
            fmpq_simplest_between(poly_push(point + j, NULL, 0)->re, ends, ends + 1);
    }
    arf_clear(end);
    _fmpq_vec_clear(ends, 2);
}

/* Moves x by one step, and sets its length. A tiny shift keeps the normal equations regular. */
static bool take_step(acb_ptr x, mag_t length, const program_t *program)
{
    const slong m = program->equations, n = program->variables;
    acb_mat_t values, jacobian, transpose, normal, step;
    acb_mat_init(values, m, 1);
    acb_mat_init(jacobian, m, n);
    acb_mat_init(transpose, n, m);
    acb_mat_init(normal, n, n);
    acb_mat_init(step, n, 1);
    program_evaluate_acb(acb_mat_entry(values, 0, 0), jacobian, program, x, WORKING_BITS);
    acb_mat_transpose(transpose, jacobian);
    acb_mat_mul(normal, transpose, jacobian, WORKING_BITS);
    acb_mat_mul(step, transpose, values, WORKING_BITS);
    acb_t shift;
    acb_init(shift);
    acb_one(shift);
    acb_mul_2exp_si(shift, shift, 2 * WANTED_BITS - WORKING_BITS);
    bool ok = true;
    for (slong j = 0; j < n; j++) {
        acb_add(acb_mat_entry(normal, j, j), acb_mat_entry(normal, j, j), shift, WORKING_BITS);
        ok &= acb_is_finite(acb_mat_entry(step, j, 0)) && acb_is_real(acb_mat_entry(step, j, 0));
    }
    ok = ok && acb_mat_approx_solve(step, normal, step, WORKING_BITS);
    acb_mat_get_mid(step, step);
    acb_mat_bound_inf_norm(length, step);
    for (slong j = 0; ok && j < n; j++) {
        acb_sub(x + j, x + j, acb_mat_entry(step, j, 0), WORKING_BITS);
        acb_get_mid(x + j, x + j);
    }
    acb_clear(shift);
    acb_mat_clear(values);
    acb_mat_clear(jacobian);
    acb_mat_clear(transpose);
    acb_mat_clear(normal);
    acb_mat_clear(step);
    return ok && mag_cmp_2exp_si(length, WANTED_BITS) < 0;
}

/* Leaves balls in x that probably hold a root. */
static bool iterate(acb_ptr x, const model_t *model)
{
    program_t program;
    mag_t length;
    program_init(&program, &model->graph, &model->equations);
    mag_init(length);
    const double wanted = ldexp(1, -WANTED_BITS);
    double earlier = INFINITY, last = INFINITY;
    bool ok = true;
    for (int k = 0; ok && k < MOST_STEPS && last > wanted; k++) {
        ok = take_step(x, length, &program);
        last = mag_get_d(length);
        if (k % ROUND_STEPS == ROUND_STEPS - 1) {
            ok &= 4 * last < earlier;
            earlier = last;
        }
    }
    mag_set_d(length, ldexp(fmax(last, wanted), ERROR_BITS));
    for (slong j = 0; j < model->graph.unknowns; j++)
        arb_add_error_mag(acb_realref(x + j), length);
    mag_clear(length);
    program_clear(&program);
    return ok;
}

typedef enum {
    SHAPE_FRACTION,
    SHAPE_OF_PI,
    SHAPE_ROOT,
    SHAPE_LOG,
    SHAPE_EXP,
    SHAPES
} guess_shape_t;

/* Sets the number that is a fraction if x has this shape. */
static void undo_shape(arb_t y, const arb_t x, guess_shape_t shape)
{
    if (shape == SHAPE_OF_PI) {
        arb_const_pi(y, WORKING_BITS);
        arb_div(y, x, y, WORKING_BITS);
    } else if (shape == SHAPE_EXP) {
        arb_abs(y, x);
        arb_log(y, y, WORKING_BITS);
    } else if (shape == SHAPE_LOG) {
        arb_exp(y, x, WORKING_BITS);
    } else {
        arb_pow_ui(y, x, shape == SHAPE_ROOT ? 2 : 1, WORKING_BITS);
    }
}

static bool recognise(poly_t *value, graph_t *graph, const arb_t x)
{
    static const function_t FUNCTIONS[SHAPES] = {[SHAPE_ROOT] = {.kind = FUNCTION_ROOT, .index = 2},
                                                 [SHAPE_LOG] = {.kind = FUNCTION_LOG},
                                                 [SHAPE_EXP] = {.kind = FUNCTION_EXP}};
    arb_t y;
    arb_init(y);
    poly_clear(value);
    fmpq *fraction = poly_push(value, NULL, 0)->re;
    guess_shape_t shape = SHAPE_FRACTION;
    for (; shape < SHAPES; shape++) {
        undo_shape(y, x, shape);
        if (guess_fraction(fraction, y))
            break;
    }
    arb_clear(y);
    poly_normalise(value);
    if (shape == SHAPE_OF_PI) {
        const function_t pi = {.kind = FUNCTION_PI};
        poly_mul_by_variable(value, graph_add_function(graph, pi, &(poly_t){0}), 1);
    } else if (shape != SHAPE_FRACTION && shape != SHAPES) {
        poly_set_variable(value, graph_add_function(graph, FUNCTIONS[shape], value));
        if (shape != SHAPE_LOG && arb_is_negative(x))
            number_neg(&value->terms->coefficient, &value->terms->coefficient);
    }
    return shape != SHAPES;
}

bool locate_singular_root(poly_t *point, model_t *model, const interval_t *region)
{
    const slong n = model->graph.unknowns;
    acb_ptr x = _acb_vec_init(n);
    for (slong j = 0; j < n; j++)
        acb_set_d(x + j, interval_midpoint(region[j]));
    bool found = iterate(x, model);
    for (slong j = 0; found && j < n; j++)
        found = recognise(point + j, &model->graph, acb_realref(x + j));
    _acb_vec_clear(x, n);
    return found;
}
