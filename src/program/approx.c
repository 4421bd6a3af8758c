/* Evaluation of a straight-line program in complex doubles, operation by operation. */
#include "program/approx.h"

cplx program_point_sum(const program_point_t *at, const summand_t *summands, slong first, slong end)
{
    cplx sum = {0};
    for (const summand_t *s = summands + first; s < summands + end; s++) {
        const cplx term = cplx_mul(at->coefficients[s->coefficient], at->slots[s->slot]);
        sum = cplx_add(sum, cplx_scale(term, s->factor));
    }
    return sum;
}

void program_point_run(const program_point_t *at, const cplx *y, slong end)
{
    const program_t *program = at->program;
    cplx *slots = at->slots;
    slots[0] = (cplx){1, 0};
    memcpy(slots + 1, y, program->inputs * sizeof(cplx));
    for (slong k = program->inputs + 1; k < end; k++) {
        const operation_t operation = program->operations[k];
        switch (operation.kind) {
        case OPERATION_PRODUCT:
            slots[k] = cplx_mul(slots[operation.left], slots[operation.right]);
            break;
        case OPERATION_INVERSE:
            slots[k] = cplx_inv(slots[operation.left]);
            break;
        case OPERATION_SUM:
            slots[k] = program_point_sum(at, program->inner, operation.left, operation.right);
            break;
        case OPERATION_SLOPE:
        case OPERATION_FUNCTION: /* the program is rational */
            break;
        }
    }
}

cplx program_point_output(const program_point_t *at, slong k)
{
    const program_t *program = at->program;
    return program_point_sum(at, program->summands, program->start[k], program->start[k + 1]);
}
