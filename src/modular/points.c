#include "modular/points.h"

nmod_poly_struct *nmod_poly_vec_init(slong length, nmod_t mod)
{
    nmod_poly_struct *vector = NEW(nmod_poly_struct, length);
    for (slong k = 0; k < length; k++)
        nmod_poly_init_mod(vector + k, mod);
    return vector;
}

void nmod_poly_vec_clear(nmod_poly_struct *vector, slong length)
{
    for (slong k = 0; k < length; k++)
        nmod_poly_clear(vector + k);
    flint_free(vector);
}

void nmod_poly_radical(nmod_poly_t radical, const nmod_poly_t f)
{
    nmod_poly_t repeated;
    nmod_poly_init_mod(repeated, f->mod);
    nmod_poly_derivative(repeated, f);
    nmod_poly_gcd(repeated, f, repeated);
    nmod_poly_div(radical, f, repeated);
    nmod_poly_make_monic(radical, radical);
    nmod_poly_clear(repeated);
}

bool nmod_poly_invert_residue(nmod_poly_t inverse, const nmod_poly_t a, const nmod_poly_t f)
{
    nmod_poly_t gcd, cofactor;
    nmod_poly_init_mod(gcd, f->mod);
    nmod_poly_init_mod(cofactor, f->mod);
    nmod_poly_xgcd(gcd, inverse, cofactor, a, f);
    const bool ok = nmod_poly_degree(gcd) == 0;
    nmod_poly_clear(gcd);
    nmod_poly_clear(cofactor);
    return ok;
}

void points_init(points_t *points, slong variables, nmod_t mod)
{
    *points = (points_t){.variables = variables, .x = nmod_poly_vec_init(variables, mod)};
    nmod_poly_init_mod(points->f, mod);
    nmod_poly_one(points->f);
}

void points_clear(points_t *points)
{
    nmod_poly_clear(points->f);
    nmod_poly_vec_clear(points->x, points->variables);
}

void points_set(points_t *points, const points_t *from)
{
    nmod_poly_set(points->f, from->f);
    for (slong j = 0; j < points->variables; j++)
        nmod_poly_set(points->x + j, from->x + j);
}

static void reduce_coordinates(points_t *points)
{
    for (slong j = 0; j < points->variables; j++)
        nmod_poly_rem(points->x + j, points->x + j, points->f);
}

void points_keep_zeros(points_t *points, const nmod_poly_t g)
{
    nmod_poly_gcd(points->f, points->f, g);
    reduce_coordinates(points);
}

void points_drop_zeros(points_t *points, const nmod_poly_t g)
{
    nmod_poly_t common;
    nmod_poly_init_mod(common, g->mod);
    nmod_poly_gcd(common, points->f, g);
    nmod_poly_div(points->f, points->f, common);
    reduce_coordinates(points);
    nmod_poly_clear(common);
}

/* A program being run at all the points at once. */
typedef struct {
    const uint32_t *coefficients;
    nmod_poly_struct *slots;
    nmod_poly_t term;
} residues_t;

static void sum_residues(nmod_poly_t sum, residues_t *residues, const summand_t *summands,
                         slong from, slong end)
{
    nmod_poly_zero(sum);
    for (slong s = from; s < end; s++) {
        nmod_poly_scalar_mul_nmod(residues->term, residues->slots + summands[s].slot,
                                  residues->coefficients[summands[s].coefficient]);
        nmod_poly_add(sum, sum, residues->term);
    }
}

bool points_run(nmod_poly_struct *values, const points_t *points, const program_t *program,
                const uint32_t *coefficients)
{
    const nmod_t mod = points->f->mod;
    for (slong i = 0; i < program->equations; i++)
        nmod_poly_zero(values + i);
    if (points_count(points) == 0)
        return true;
    nmod_poly_struct *slots = nmod_poly_vec_init(program->value_slots, mod);
    residues_t residues = {.coefficients = coefficients, .slots = slots};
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
    for (slong i = 0; i < system->length; i++)
        nmod_poly_gcd(points->f, points->f, values + i);
    reduce_coordinates(points);
    nmod_poly_vec_clear(values, system->length);
    program_clear(&program);
}

void points_form(nmod_poly_t value, const points_t *points, const ulong *form)
{
    nmod_poly_t term;
    nmod_poly_init_mod(term, value->mod);
    nmod_poly_zero(value);
    for (slong j = 0; j < points->variables; j++) {
        nmod_poly_scalar_mul_nmod(term, points->x + j, form[j]);
        nmod_poly_add(value, value, term);
    }
    nmod_poly_clear(term);
}

void points_unshear(points_t *points, slong v, const slong *shear, const field_t *field)
{
    ulong *back = field_reduce_integers(field, shear, points->variables);
    _nmod_vec_neg(back, back, v, field->mod);
    nmod_poly_t x;
    nmod_poly_init_mod(x, field->mod);
    points_form(x, points, back);
    nmod_poly_swap(x, points->x + v);
    nmod_poly_clear(x);
    flint_free(back);
}

bool points_set_quotients(points_t *points, const nmod_poly_struct *numerators,
                          const nmod_poly_t denominator)
{
    nmod_poly_t inverse, product;
    nmod_poly_init_mod(inverse, points->f->mod);
    nmod_poly_init_mod(product, points->f->mod);
    nmod_poly_rem(product, denominator, points->f);
    const bool ok = nmod_poly_invert_residue(inverse, product, points->f);
    for (slong j = 0; ok && j < points->variables; j++) {
        nmod_poly_mul(product, numerators + j, inverse);
        nmod_poly_rem(points->x + j, product, points->f);
    }
    nmod_poly_clear(inverse);
    nmod_poly_clear(product);
    return ok;
}

void points_export(ulong *residues, const points_t *points)
{
    nmod_poly_t derivative, g;
    nmod_poly_init_mod(derivative, points->f->mod);
    nmod_poly_init_mod(g, points->f->mod);
    nmod_poly_derivative(derivative, points->f);
    for (slong j = 0; j <= points->variables; j++) {
        if (j > 0)
            nmod_poly_mulmod(g, points->x + j - 1, derivative, points->f);
        for (slong k = 0; k < points_count(points); k++)
            *residues++ = nmod_poly_get_coeff_ui(j ? g : points->f, k);
    }
    nmod_poly_clear(derivative);
    nmod_poly_clear(g);
}

/* The Chinese remainder theorem: x = a + f ((b - a) / f modulo g). */
void points_join(points_t *points, const points_t *more)
{
    points_t steps;
    points_init(&steps, points->variables, points->f->mod);
    points_set(&steps, more);
    for (slong j = 0; j < points->variables; j++)
        nmod_poly_sub(steps.x + j, steps.x + j, points->x + j);
    points_set_quotients(&steps, steps.x, points->f);
    for (slong j = 0; j < points->variables; j++) {
        nmod_poly_mul(steps.x + j, steps.x + j, points->f);
        nmod_poly_add(points->x + j, points->x + j, steps.x + j);
    }
    nmod_poly_mul(points->f, points->f, more->f);
    points_clear(&steps);
}

void strata_clear(strata_t *strata)
{
    for (slong k = 0; k < strata->length; k++)
        points_clear(strata->sets + k);
    flint_free(strata->sets);
    *strata = (strata_t){0};
}

void strata_union(points_t *all, const strata_t *strata)
{
    for (slong k = 0; k < strata->length; k++)
        points_join(all, strata->sets + k);
}

static void add_stratum(strata_t *strata, const points_t *points, const nmod_poly_t factor,
                        slong multiplicity)
{
    RESERVE(strata->sets, strata->capacity, strata->length + 1);
    points_t *set = strata->sets + strata->length;
    points_init(set, points->variables, factor->mod);
    points_set(set, points);
    points_keep_zeros(set, factor);
    set->multiplicity = multiplicity;
    if (points_count(set) > 0)
        strata->length++;
    else
        points_clear(set);
}

/* Yun's algorithm, whose steps work on the radical alone. Those of nmod_poly_factor_squarefree work
   on all of g, which is quadratic for a high power. */
void strata_split(strata_t *strata, const points_t *points, const nmod_poly_t g)
{
    nmod_poly_t rest, slope, factor;
    nmod_poly_init_mod(rest, g->mod);
    nmod_poly_init_mod(slope, g->mod);
    nmod_poly_init_mod(factor, g->mod);
    nmod_poly_set(rest, g);
    nmod_poly_derivative(slope, g);
    for (slong multiplicity = 0; nmod_poly_degree(rest) > 0; multiplicity++) {
        nmod_poly_gcd(factor, rest, slope);
        if (multiplicity > 0 && nmod_poly_degree(factor) > 0)
            add_stratum(strata, points, factor, multiplicity);
        nmod_poly_div(rest, rest, factor);
        nmod_poly_div(slope, slope, factor);
        nmod_poly_derivative(factor, rest);
        nmod_poly_sub(slope, slope, factor);
    }
    nmod_poly_clear(rest);
    nmod_poly_clear(slope);
    nmod_poly_clear(factor);
}
