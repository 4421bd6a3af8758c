/* Solves a system modulo a prime from a resultant matrix of the system and a linear form. A Schur
 * complement of that matrix is multiplication by the form. */
#include "modular/krylov.h"
#include "method/resultant/schur.h"

/* Bits of a coefficient that one prime gives, when numerator and denominator are both unknown. */
#define BITS_A_PRIME 15.0
/* An explanation counts the limits at infinity from values of s, in a matrix of no more rows. */
enum { MOST_SAMPLED_ROWS = 200 };

/* By the arithmetic Bezout theorem, a root has a height of about the sum of bits(f_i) / d_i. */
double schur_expected_primes(const system_t *square, double roots)
{
    double height = 0;
    for (slong i = 0; i < square->variables; i++) {
        const poly_t *f = square->polys + i;
        double bits = 1;
        for (slong t = 0; t < f->length; t++)
            bits = fmax(bits, (double)number_bits(&f->terms[t].coefficient));
        height += bits / fmax((double)poly_degree(f), 1);
    }
    return 1 + roots * height / BITS_A_PRIME;
}

void schur_add_form(system_t *system)
{
    poly_t form = {0};
    for (int32_t j = 0; j <= system->variables; j++)
        number_set_si(
            poly_push(&form, &(power_t){.variable = j, .exponent = 1}, j < system->variables), 1,
            0);
    system_push(system, &form);
}

schur_t *schur_new(const problem_t *problem, const perturbed_family_t *family,
                   const resultant_t *matrix)
{
    schur_t *schur = NEW(schur_t, 1);
    *schur = (schur_t){.problem = *problem,
                       .family = *family,
                       .matrix = *matrix,
                       .row_at = NEW(slong, matrix->size),
                       .place_of = NEW(slong, matrix->size)};
    slong place = 0;
    for (int last = 0; last < 2; last++)
        for (slong r = 0; r < matrix->size; r++)
            if ((matrix->rows.items[r].source == problem->system->variables) == last) {
                schur->row_at[place] = r;
                schur->place_of[r] = place++;
                schur->basis += last;
            }
    return schur;
}

void schur_clear(void *state)
{
    schur_t *schur = state;
    family_clear(&schur->family);
    resultant_clear(&schur->matrix);
    flint_free(schur->row_at);
    flint_free(schur->place_of);
    flint_free(schur);
}

static const pattern_t *row_at(const schur_t *schur, slong place)
{
    return schur->matrix.rows.items + schur->row_at[place];
}

/* The place of x_j times the monomial that multiplies the form in its row b; of that for j = n. */
static slong shift_place(const schur_t *schur, slong b, slong j)
{
    return schur->place_of[row_at(schur, schur->matrix.size - schur->basis + b)->columns[j]];
}

/* Eliminates [A B]. False if A is singular. */
static bool eliminate(echelon_t *echelon, const schur_t *schur, uint32_t *const *values, nmod_t mod)
{
    const slong count = schur->matrix.size - schur->basis;
    row_t *rows = NEW(row_t, count);
    for (slong r = 0; r < count; r++) {
        const pattern_t *pattern = row_at(schur, r);
        row_init(rows + r, pattern->length);
        for (slong t = 0; t < pattern->length; t++)
            row_push(rows + r, schur->place_of[pattern->columns[t]], values[pattern->source][t]);
    }
    echelon_init(echelon, schur->matrix.size, mod);
    echelon_extend(echelon, rows, count, NULL);
    row_vec_clear(rows, count);
    bool regular = true;
    for (slong c = 0; c < count; c++)
        regular &= echelon->pivots[c].length > 0;
    return regular;
}

row_t *schur_reduce(echelon_t *echelon, row_t *rows, slong count, slong offset)
{
    row_t *remainders = echelon_reduce(echelon, rows, count);
    for (slong r = 0; r < count; r++)
        for (slong k = 0; k < remainders[r].length; k++)
            remainders[r].columns[k] -= (uint32_t)offset;
    row_vec_clear(rows, count);
    return remainders;
}

typedef struct {
    const schur_t *schur;
    const field_t *field;
    const ulong *form;
} modular_schur_t;

/* A single monomial could vanish at a root, so a random sum of them is read out. */
static bool solve_modular(points_t *points, uint32_t *const *values, const void *data,
                          random_t *random)
{
    const modular_schur_t *modular = data;
    const schur_t *schur = modular->schur;
    const slong n = points->variables, size = schur->basis, offset = schur->matrix.size - size;
    echelon_t echelon;
    bool ok = eliminate(&echelon, schur, values, modular->field->mod);
    if (ok) {
        operator_t op;
        ulong *weights = field_random_vector(modular->field, size, random);
        operator_init(&op, size, n, modular->field->mod);
        for (slong j = 0; j <= n; j++)
            row_init(op.readout + j, size);
        for (slong b = 0; b < size; b++) {
            row_init(op.rows + b, n);
            for (slong j = 0; j <= n; j++) {
                row_push(op.rows + b, shift_place(schur, b, j), j < n ? modular->form[j] : 0);
                row_push(op.readout + (j + 1) % (n + 1), shift_place(schur, b, j), weights[b]);
            }
        }
        op.rows = schur_reduce(&echelon, op.rows, size, offset);
        op.readout = schur_reduce(&echelon, op.readout, n + 1, offset);
        op.context = schur->problem.context;
        ok = operator_points(points, NULL, &op, random);
        operator_clear(&op);
        flint_free(weights);
    }
    echelon_clear(&echelon);
    return ok;
}

static family_image_t family_image_of(const modular_schur_t *modular)
{
    return (family_image_t){.family = &modular->schur->family,
                            .field = modular->field,
                            .form = modular->form,
                            .solver = solve_modular,
                            .data = modular,
                            .context = modular->schur->problem.context};
}

bool schur_image(points_t *points, const void *state, int attempt, const field_t *field,
                 const ulong *form, random_t *random)
{
    const schur_t *schur = state;
    if (attempt == SCHUR_DIVIDED)
        return schur_divided_image(points, NULL, schur, field, random);
    const modular_schur_t modular = {.schur = schur, .field = field, .form = form};
    const family_image_t modulo = family_image_of(&modular);
    return family_solve(points, &modulo, attempt == SCHUR_SAMPLED, random);
}

static bool is_regular(const schur_t *schur)
{
    const field_t field = field_draw(schur->problem.system, &schur->problem.context->random);
    uint32_t **values = family_values(&schur->family, &field, 0);
    echelon_t echelon;
    const bool regular = eliminate(&echelon, schur, values, field.mod);
    echelon_clear(&echelon);
    basis_free_values(values, schur->family.system.length);
    return regular;
}

void schur_explain(void *state)
{
    const schur_t *schur = state;
    const problem_t *problem = &schur->problem;
    random_t *random = &problem->context->random;
    const bool regular = is_regular(schur);
    slong finite = regular ? schur->basis : -1;
    if (!regular && schur->matrix.size <= MOST_SAMPLED_ROWS) {
        const field_t field = field_draw(problem->system, random);
        ulong *form = field_random_vector(&field, problem->system->variables, random);
        const modular_schur_t modular = {.schur = schur, .field = &field, .form = form};
        points_t points;
        points_init(&points, problem->system->variables, field.mod);
        const family_image_t modulo = family_image_of(&modular);
        finite = family_limit(&points, &modulo, random);
        points_clear(&points);
        flint_free(form);
    }
    context_explain(problem->context,
                    regular ? "the leading block is regular" : "the leading block is singular");
    if (finite >= 0)
        context_explain(problem->context,
                        "%ld candidates with multiplicity: %ld at infinity, %ld %s, %ld isolated",
                        schur->basis, schur->basis - finite, finite - problem->census->total,
                        problem->system->length > problem->system->variables
                            ? "on a larger component or from squaring up"
                            : "on a larger component",
                        problem->census->total);
}
