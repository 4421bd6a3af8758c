/* Newton's method in multiple precision (MPC), with its own Gaussian elimination. It gives no bound
   on the error. */
#include "numeric/newton.h"

/* A step is slow if it gains fewer than three bits, as steps do near a multiple root. */
enum { MOST_STEPS = 40, MOST_SLOW_STEPS = 6 };

static void set_constant(mpc_ptr z, const program_t *program, slong t, slong precision)
{
    acb_t ball;
    acb_init(ball);
    program_coefficient_acb(ball, program, t, precision);
    mpc_set_midpoint(z, ball);
    acb_clear(ball);
}

void newton_init(newton_t *newton, const program_t *program, slong precision)
{
    *newton = (newton_t){.program = program,
                         .precision = precision,
                         .coefficients = mpc_vec_init(program->coefficient_count, precision),
                         .slots = mpc_vec_init(program->slots, precision),
                         .outputs = mpc_vec_init(program->outputs, precision),
                         .scratch = mpc_vec_init(2, precision)};
    newton->x = newton->slots + 1;
    for (slong t = 0; t < program->coefficient_count; t++) {
        if (program->constants && program->constants[t]) {
            set_constant(newton->coefficients + t, program, t, precision);
            continue;
        }
        fmpq_get_mpfr(mpc_realref(newton->coefficients + t), program->coefficients[t]->re,
                      MPFR_RNDN);
        fmpq_get_mpfr(mpc_imagref(newton->coefficients + t), program->coefficients[t]->im,
                      MPFR_RNDN);
    }
}

void newton_clear(newton_t *newton)
{
    mpc_vec_clear(newton->coefficients, newton->program->coefficient_count);
    mpc_vec_clear(newton->scratch, 2);
    mpc_vec_clear(newton->slots, newton->program->slots);
    mpc_vec_clear(newton->outputs, newton->program->outputs);
}

void newton_set_point(newton_t *newton, acb_srcptr x)
{
    for (slong j = 0; j < newton->program->inputs; j++)
        mpc_set_midpoint(newton->x + j, x + j);
}

void newton_get_point(acb_ptr x, const newton_t *newton)
{
    for (slong j = 0; j < newton->program->variables; j++) {
        acb_zero(x + j);
        arf_set_mpfr(arb_midref(acb_realref(x + j)), mpc_realref(newton->x + j));
        arf_set_mpfr(arb_midref(acb_imagref(x + j)), mpc_imagref(newton->x + j));
    }
}

/* The binary exponent of the larger part: minus infinity for zero, infinity for no number. */
static double magnitude(mpc_srcptr z)
{
    double size = -INFINITY;
    for (int part = 0; part < 2; part++) {
        mpfr_srcptr x = part ? mpc_imagref(z) : mpc_realref(z);
        if (!mpfr_zero_p(x))
            size = fmax(size, mpfr_number_p(x) ? (double)mpfr_get_exp(x) : INFINITY);
    }
    return size;
}

/* A part below the rounding error of the other is noise. MPC would round it correctly all the same,
   at a cost that grows with the gap. */
static void drop_noise(mpc_ptr z, slong precision)
{
    const double floor = magnitude(z) - (double)precision;
    for (int part = 0; part < 2; part++) {
        mpfr_ptr x = part ? mpc_imagref(z) : mpc_realref(z);
        if (mpfr_regular_p(x) && (double)mpfr_get_exp(x) < floor)
            mpfr_set_zero(x, 1);
    }
}

static void subtract_product(mpc_ptr z, mpc_srcptr a, mpc_srcptr b, mpc_ptr scratch)
{
    mpc_approx_addmul(z, a, b, -1, mpc_realref(scratch));
}

static void scale(mpc_ptr z, mpc_srcptr factor, mpc_ptr scratch)
{
    mpc_swap(z, scratch);
    mpc_set_ui(z, 0, MPC_RNDNN);
    mpc_approx_addmul(z, scratch, factor, 1, mpc_realref(scratch + 1));
}

/* Overwrites b with a^-1 b, by Gaussian elimination with partial pivoting. */
static bool solve(mpc_ptr a, mpc_ptr b, slong n, mpc_ptr scratch)
{
    for (slong c = 0; c < n; c++) {
        slong best = c;
        for (slong r = c + 1; r < n; r++)
            best = magnitude(a + r * n + c) > magnitude(a + best * n + c) ? r : best;
        if (!isfinite(magnitude(a + best * n + c)))
            return false;
        for (slong k = c; k < n; k++)
            mpc_swap(a + c * n + k, a + best * n + k);
        mpc_swap(b + c, b + best);
        drop_noise(a + c * n + c, mpc_get_prec(scratch));
        mpc_ui_div(a + c * n + c, 1, a + c * n + c, MPC_RNDNN);
        for (slong r = c + 1; r < n; r++) {
            mpc_ptr factor = a + r * n + c;
            if (mpc_cmp_si(factor, 0) == 0)
                continue;
            scale(factor, a + c * n + c, scratch);
            for (slong k = c + 1; k < n; k++)
                subtract_product(a + r * n + k, factor, a + c * n + k, scratch);
            subtract_product(b + r, factor, b + c, scratch);
        }
    }
    for (slong r = n - 1; r >= 0; r--) {
        for (slong k = r + 1; k < n; k++)
            subtract_product(b + r, a + r * n + k, b + k, scratch);
        scale(b + r, a + r * n + r, scratch);
    }
    return true;
}

double newton_approx_step(newton_t *newton)
{
    const slong n = newton->program->variables;
    mpc_ptr change = newton->outputs;
    program_approx_mpc(newton->outputs, newton->slots, newton->program, newton->coefficients);
    if (!solve(newton->outputs + n, change, n, newton->scratch))
        return INFINITY;
    double largest = -INFINITY, size = -INFINITY;
    for (slong j = 0; j < n; j++) {
        if (magnitude(change + j) == INFINITY)
            return INFINITY;
        largest = fmax(largest, magnitude(newton->x + j));
    }
    for (slong j = 0; j < n; j++) {
        const double unit = fmax(magnitude(newton->x + j), largest - (double)newton->precision / 4);
        if (isfinite(magnitude(change + j)))
            size = fmax(size, fmin(magnitude(change + j) - unit, 1024));
        mpc_sub(newton->x + j, newton->x + j, change + j, MPC_RNDNN);
        drop_noise(newton->x + j, newton->precision);
    }
    return size;
}

double newton_approx_root(newton_t *newton)
{
    double best = INFINITY;
    for (int step = 0, slow = 0; step < MOST_STEPS && slow < MOST_SLOW_STEPS; step++) {
        const double size = newton_approx_step(newton);
        slow += size > best - 3;
        best = fmin(best, size);
        if (size == INFINITY || size < -0.45 * (double)newton->precision)
            break;
    }
    return best;
}
