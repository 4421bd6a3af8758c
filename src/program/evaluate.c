/* Evaluates a straight-line program in three arithmetics: complex balls, exact rationals, and MPC's
   floating point. */
#include "program/constant.h"

/* Doublings of the working precision, before a constant that cancellation has made inaccurate is
   left as it is. */
enum { MOST_DOUBLINGS = 12 };

/* A constant is itself a program. */
void constant_get_acb(acb_t value, const constant_t *constant, slong precision)
{
    slong working = precision + 32;
    for (int doublings = 0; doublings <= MOST_DOUBLINGS; doublings++, working *= 2) {
        program_evaluate_acb(value, NULL, &constant->program, NULL, working);
        if (constant->real)
            arb_zero(acb_imagref(value));
        if (acb_rel_accuracy_bits(value) >= precision)
            break;
    }
    acb_set_round(value, value, precision + 8);
}

void program_coefficient_acb(acb_t value, const program_t *program, slong t, slong precision)
{
    if (program->constants && program->constants[t])
        constant_get_acb(value, program->constants[t], precision);
    else
        number_get_acb(value, program->coefficients[t], precision);
}

typedef struct {
    acb_ptr slots, coefficients;
    acb_t scaled;
    slong precision;
} balls_t;

static void sum_balls(acb_t sum, balls_t *balls, const summand_t *summands, slong from, slong end)
{
    acb_zero(sum);
    for (slong s = from; s < end; s++) {
        acb_mul(balls->scaled, balls->coefficients + summands[s].coefficient,
                balls->slots + summands[s].slot, balls->precision);
        if (summands[s].factor != 1)
            acb_mul_si(balls->scaled, balls->scaled, summands[s].factor, balls->precision);
        acb_add(sum, sum, balls->scaled, balls->precision);
    }
}

static void call_in_balls(acb_t value, const program_t *program, operation_t call, const acb_t z,
                          slong precision)
{
    if (call.kind == OPERATION_SLOPE)
        function_slope_acb(value, program->functions[call.right], z, precision);
    else
        function_acb(value, program->functions[call.right], z, precision);
}

void program_evaluate_acb(acb_ptr values, acb_mat_t jacobian, const program_t *program,
                          acb_srcptr x, slong precision)
{
    const slong m = program->equations, n = program->variables;
    const slong count = jacobian ? program->slots : program->value_slots;
    balls_t balls = {.slots = _acb_vec_init(count),
                     .coefficients = _acb_vec_init(program->coefficient_count + 1),
                     .precision = precision};
    acb_init(balls.scaled);
    acb_ptr slots = balls.slots;
    acb_one(slots);
    _acb_vec_set(slots + 1, x, program->inputs);
    for (slong t = 0; t < program->coefficient_count; t++)
        program_coefficient_acb(balls.coefficients + t, program, t, precision);

    for (slong k = program->inputs + 1; k < count; k++) {
        const operation_t operation = program->operations[k];
        if (operation.kind == OPERATION_PRODUCT)
            acb_mul(slots + k, slots + operation.left, slots + operation.right, precision);
        else if (operation.kind == OPERATION_INVERSE)
            acb_inv(slots + k, slots + operation.left, precision);
        else if (operation.kind == OPERATION_SUM)
            sum_balls(slots + k, &balls, program->inner, operation.left, operation.right);
        else
            call_in_balls(slots + k, program, operation, slots + operation.left, precision);
    }
    for (slong k = 0; k < (jacobian ? program->outputs : m); k++)
        sum_balls(k < m ? values + k : acb_mat_entry(jacobian, (k - m) / n, (k - m) % n), &balls,
                  program->summands, program->start[k], program->start[k + 1]);
    acb_clear(balls.scaled);
    _acb_vec_clear(balls.slots, count);
    _acb_vec_clear(balls.coefficients, program->coefficient_count + 1);
}

/* The values have no summand with a factor. */
static void sum_exactly(number_t *sum, const program_t *program, const number_t *slots,
                        const summand_t *summands, slong from, slong end)
{
    number_t term;
    number_init(&term);
    number_set_si(sum, 0, 0);
    for (slong s = from; s < end; s++) {
        number_mul(&term, program->coefficients[summands[s].coefficient], slots + summands[s].slot);
        number_add(sum, sum, &term);
    }
    number_clear(&term);
}

bool program_evaluate_exactly(number_t *values, const program_t *program, const number_t *x)
{
    number_t *slots = number_vec_init(program->value_slots);
    number_set_si(slots, 1, 0);
    for (slong j = 0; j < program->inputs; j++)
        number_set(slots + 1 + j, x + j);
    bool defined = program->function_count == 0;
    for (slong k = program->inputs + 1; defined && k < program->value_slots; k++) {
        const operation_t operation = program->operations[k];
        if (operation.kind == OPERATION_PRODUCT)
            number_mul(slots + k, slots + operation.left, slots + operation.right);
        else if (operation.kind == OPERATION_SUM)
            sum_exactly(slots + k, program, slots, program->inner, operation.left, operation.right);
        else if ((defined = !number_is_zero(slots + operation.left)))
            number_inv(slots + k, slots + operation.left);
    }
    for (slong i = 0; defined && i < program->equations; i++)
        sum_exactly(values + i, program, slots, program->summands, program->start[i],
                    program->start[i + 1]);
    number_vec_clear(slots, program->value_slots);
    return defined;
}

void mpc_approx_addmul(mpc_ptr z, mpc_srcptr a, mpc_srcptr b, int sign, mpfr_ptr scratch)
{
    mpfr_srcptr left[] = {mpc_realref(a), mpc_imagref(a)},
                right[] = {mpc_realref(b), mpc_imagref(b)};
    for (int s = 0; s < 2; s++)
        for (int t = 0; t < 2 && !mpfr_zero_p(left[s]); t++) {
            mpfr_ptr part = s == t ? mpc_realref(z) : mpc_imagref(z);
            if (mpfr_zero_p(right[t]))
                continue;
            mpfr_mul(scratch, left[s], right[t], MPFR_RNDN);
            if ((sign > 0) == (s + t < 2))
                mpfr_add(part, part, scratch, MPFR_RNDN);
            else
                mpfr_sub(part, part, scratch, MPFR_RNDN);
        }
}

typedef struct {
    mpc_srcptr slots, coefficients;
    mpc_t scaled;
    mpfr_t scratch;
} floats_t;

static void sum_floats(mpc_ptr sum, floats_t *floats, const summand_t *summands, slong from,
                       slong end)
{
    mpc_set_ui(sum, 0, MPC_RNDNN);
    for (slong s = from; s < end; s++) {
        mpc_srcptr c = floats->coefficients + summands[s].coefficient;
        if (summands[s].factor != 1) {
            mpc_mul_si(floats->scaled, c, summands[s].factor, MPC_RNDNN);
            c = floats->scaled;
        }
        mpc_approx_addmul(sum, c, floats->slots + summands[s].slot, 1, floats->scratch);
    }
}

/* As the conjugate over the norm. MPC's own division rounds each part correctly, at a cost that
   grows with the gap between them. */
static void invert_float(mpc_ptr z, mpc_srcptr a, mpfr_ptr scratch)
{
    mpfr_sqr(scratch, mpc_realref(a), MPFR_RNDN);
    mpfr_fma(scratch, mpc_imagref(a), mpc_imagref(a), scratch, MPFR_RNDN);
    mpc_div_fr(z, a, scratch, MPC_RNDNN);
    mpc_conj(z, z, MPC_RNDNN);
}

static void call_in_floats(mpc_ptr value, const program_t *program, operation_t call, mpc_srcptr z)
{
    acb_t ball;
    acb_init(ball);
    arf_set_mpfr(arb_midref(acb_realref(ball)), mpc_realref(z));
    arf_set_mpfr(arb_midref(acb_imagref(ball)), mpc_imagref(z));
    call_in_balls(ball, program, call, ball, mpc_get_prec(value));
    mpc_set_midpoint(value, ball);
    acb_clear(ball);
}

void program_approx_mpc(mpc_ptr outputs, mpc_ptr slots, const program_t *program,
                        mpc_srcptr coefficients)
{
    floats_t floats = {.slots = slots, .coefficients = coefficients};
    mpc_init2(floats.scaled, mpc_get_prec(slots));
    mpfr_init2(floats.scratch, mpc_get_prec(slots));
    mpc_set_ui(slots, 1, MPC_RNDNN);
    for (slong k = program->inputs + 1; k < program->slots; k++) {
        const operation_t operation = program->operations[k];
        if (operation.kind == OPERATION_PRODUCT) {
            mpc_set_ui(slots + k, 0, MPC_RNDNN);
            mpc_approx_addmul(slots + k, slots + operation.left, slots + operation.right, 1,
                              floats.scratch);
        } else if (operation.kind == OPERATION_INVERSE) {
            invert_float(slots + k, slots + operation.left, floats.scratch);
        } else if (operation.kind == OPERATION_SUM) {
            sum_floats(slots + k, &floats, program->inner, operation.left, operation.right);
        } else {
            call_in_floats(slots + k, program, operation, slots + operation.left);
        }
    }
    for (slong k = 0; k < program->outputs; k++)
        sum_floats(outputs + k, &floats, program->summands, program->start[k],
                   program->start[k + 1]);
    mpc_clear(floats.scaled);
    mpfr_clear(floats.scratch);
}

/* MPFR's exponents are bounded, and Arb's are not. */
static void set_part(mpfr_ptr x, const arf_t part)
{
    if (!arf_is_special(part) && arf_cmpabs_2exp_si(part, mpfr_get_emin()) < 0)
        mpfr_set_zero(x, 1);
    else if (!arf_is_special(part) && arf_cmpabs_2exp_si(part, mpfr_get_emax() - 1) > 0)
        mpfr_set_inf(x, arf_sgn(part));
    else
        arf_get_mpfr(x, part, MPFR_RNDN);
}

void mpc_set_midpoint(mpc_ptr z, const acb_t ball)
{
    set_part(mpc_realref(z), arb_midref(acb_realref(ball)));
    set_part(mpc_imagref(z), arb_midref(acb_imagref(ball)));
}

mpc_ptr mpc_vec_init(slong length, slong precision)
{
    mpc_ptr vector = memory_zeros(length, sizeof *vector);
    for (slong i = 0; i < length; i++) {
        mpc_init2(vector + i, precision);
        mpc_set_ui(vector + i, 0, MPC_RNDNN);
    }
    return vector;
}

void mpc_vec_clear(mpc_ptr vector, slong length)
{
    for (slong i = 0; i < length; i++)
        mpc_clear(vector + i);
    flint_free(vector);
}

void expression_constants_acb(acb_ptr values, const graph_t *graph, const system_t *expressions,
                              slong precision)
{
    program_t program;
    acb_ptr x = _acb_vec_init(graph->unknowns);
    program_init_values(&program, graph, expressions);
    program_evaluate_acb(values, NULL, &program, x, precision);
    program_clear(&program);
    _acb_vec_clear(x, graph->unknowns);
}

void expression_constant_acb(acb_t value, const graph_t *graph, const poly_t *f, slong precision)
{
    system_t list = {.variables = graph->unknowns};
    system_push_copy(&list, f);
    expression_constants_acb(value, graph, &list, precision);
    system_clear(&list);
}
