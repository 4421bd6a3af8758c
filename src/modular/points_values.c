/* Evaluates programs and polynomials at all points of a finite set modulo a prime at once, as
 * residues modulo the polynomial f whose roots stand for the points. */
#include "modular/points.h"

/* A program being run at all the points at once. */
typedef struct {
    const uint32_t *coefficients;
    nmod_poly_struct *slots;
    nmod_poly_t term;
} residue_run_t;

static void sum_residues(nmod_poly_t sum, residue_run_t *residues, const summand_t *summands,
                         slong from, slong end)
{
    nmod_poly_zero(sum);
    for (slong s = from; s < end; s++) {
        nmod_poly_scalar_mul_nmod(residues->term, residues->slots + summands[s].slot,
                                  residues->coefficients[summands[s].coefficient]);
        nmod_poly_add(sum, sum, residues->term);
    }
}

/* False at a pole. */
static bool points_run(nmod_poly_struct *values, const points_t *points, const program_t *program,
                       const uint32_t *coefficients)
{
    const nmod_t mod = points->f->mod;
    for (slong i = 0; i < program->equations; i++)
        nmod_poly_zero(values + i);
    if (points_count(points) == 0)
        return true;
    nmod_poly_struct *slots = nmod_poly_vec_init(program->value_slots, mod);
    residue_run_t residues = {.coefficients = coefficients, .slots = slots};
    nmod_poly_t reciprocal;
    nmod_poly_init_mod(residues.term, mod);
    nmod_poly_init_mod(reciprocal, mod);
    nmod_poly_reverse(reciprocal, points->f, points->f->length);
    nmod_poly_inv_series(reciprocal, reciprocal, points->f->length);
    nmod_poly_one(slots);
    for (slong j = 0; j < program->inputs; j++)
        nmod_poly_set(slots + 1 + j, points->x + program->unknown[j]);

    bool defined = true;
    for (slong k = program->inputs + 1; defined && k < program->value_slots; k++) {
        const operation_t operation = program->operations[k];
        if (operation.kind == OPERATION_PRODUCT)
            nmod_poly_mulmod_preinv(slots + k, slots + operation.left, slots + operation.right,
                                    points->f, reciprocal);
        else if (operation.kind == OPERATION_INVERSE)
            defined = nmod_poly_invert_residue(slots + k, slots + operation.left, points->f);
        else
            sum_residues(slots + k, &residues, program->inner, operation.left, operation.right);
    }
    for (slong i = 0; defined && i < program->equations; i++)
        sum_residues(values + i, &residues, program->summands, program->start[i],
                     program->start[i + 1]);
    nmod_poly_clear(reciprocal);
    nmod_poly_clear(residues.term);
    nmod_poly_vec_clear(slots, program->value_slots);
    return defined;
}

nmod_poly_struct *points_values(const points_t *points, const program_t *program,
                                const field_t *field)
{
    uint32_t *coefficients = NEW(uint32_t, program->coefficient_count);
    for (slong k = 0; k < program->coefficient_count; k++) {
        ulong image = 0;
        field_reduce(&image, field, program->coefficients[k]);
        coefficients[k] = (uint32_t)image;
    }
    nmod_poly_struct *values = nmod_poly_vec_init(program->equations, field->mod);
    if (!points_run(values, points, program, coefficients)) {
        nmod_poly_vec_clear(values, program->equations);
        values = NULL;
    }
    flint_free(coefficients);
    return values;
}

void points_evaluate(nmod_poly_t value, const points_t *points, const poly_t *f,
                     const uint32_t *coefficients)
{
    poly_t shallow = *f;
    const system_t single = {.variables = points->variables, .polys = &shallow, .length = 1};
    program_t program;
    program_init_values(&program, NULL, &single);
    points_run(value, points, &program, coefficients);
    program_clear(&program);
}

/* One program for all equations, since they share monomials. */
void points_keep_solutions(points_t *points, const system_t *system, const field_t *field)
{
    program_t program;
    program_init_values(&program, NULL, system);
    nmod_poly_struct *values = points_values(points, &program, field);
    nmod_poly_t common;
    nmod_poly_init_mod(common, field->mod);
    nmod_poly_set(common, points->f);
    for (slong i = 0; i < system->length; i++)
        nmod_poly_gcd(common, common, values + i);
    points_keep_zeros(points, common);
    nmod_poly_clear(common);
    nmod_poly_vec_clear(values, system->length);
    program_clear(&program);
}
