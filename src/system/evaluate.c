/* Running a straight-line program past the precision of doubles. */
#include "system/program.h"

void program_evaluate_acb(acb_ptr values, acb_mat_t jacobian, const program_t *program,
                          acb_srcptr x, slong precision)
{
    const slong m = program->equations, n = program->variables;
    const slong count = jacobian ? program->nodes : program->value_nodes;
    acb_ptr nodes = _acb_vec_init(count), coefficients = _acb_vec_init(program->terms);
    acb_t scaled;
    acb_init(scaled);
    acb_one(nodes);
    _acb_vec_set(nodes + 1, x, n);
    for (slong k = n + 1; k < count; k++)
        acb_mul(nodes + k, nodes + program->products[k].left, nodes + program->products[k].right,
                precision);
    for (slong t = 0; t < program->terms; t++)
        number_get_acb(coefficients + t, program->coefficients[t], precision);
    for (slong k = 0; k < (jacobian ? program->outputs : m); k++) {
        acb_ptr sum = k < m ? values + k : acb_mat_entry(jacobian, (k - m) / n, (k - m) % n);
        acb_zero(sum);
        for (slong s = program->start[k]; s < program->start[k + 1]; s++) {
            const summand_t *summand = program->summands + s;
            acb_mul(scaled, coefficients + summand->term, nodes + summand->node, precision);
            if (summand->factor != 1)
                acb_mul_si(scaled, scaled, summand->factor, precision);
            acb_add(sum, sum, scaled, precision);
        }
    }
    acb_clear(scaled);
    _acb_vec_clear(nodes, count);
    _acb_vec_clear(coefficients, program->terms);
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

void program_approx_mpc(mpc_ptr outputs, mpc_ptr nodes, const program_t *program,
                        mpc_srcptr coefficients)
{
    mpc_ptr scaled = mpc_vec_init(2, mpc_get_prec(nodes));
    mpfr_ptr scratch = mpc_realref(scaled + 1);
    mpc_set_ui(nodes, 1, MPC_RNDNN);
    for (slong k = program->variables + 1; k < program->nodes; k++) {
        mpc_set_ui(nodes + k, 0, MPC_RNDNN);
        mpc_approx_addmul(nodes + k, nodes + program->products[k].left,
                          nodes + program->products[k].right, 1, scratch);
    }
    for (slong k = 0; k < program->outputs; k++) {
        mpc_set_ui(outputs + k, 0, MPC_RNDNN);
        for (slong s = program->start[k]; s < program->start[k + 1]; s++) {
            const summand_t *summand = program->summands + s;
            mpc_srcptr c = coefficients + summand->term;
            if (summand->factor != 1)
                mpc_mul_si(scaled, c, summand->factor, MPC_RNDNN);
            mpc_approx_addmul(outputs + k, summand->factor == 1 ? c : scaled, nodes + summand->node,
                              1, scratch);
        }
    }
    mpc_vec_clear(scaled, 2);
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
