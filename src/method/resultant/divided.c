/* Finds the limits of the roots of f + s g modulo a prime, from one elimination in a resultant
   matrix, whose rows are divided by s where they vanish at s = 0.

   The monomials at each limit are in the kernel of the rows that result. Multiples u m_b of a
   random form complete these to a regular matrix. Each v m_b, for a second form v, is then a
   combination of the u m_b, and that is the matrix of multiplication by v / u. */
#include "method/resultant/schur.h"
#include "modular/krylov.h"
#include "modular/limit_rows.h"

/* With room for one more entry. */
static void fill_row(row_t *row, const pattern_t *pattern, const ulong *values)
{
    row_init(row, pattern->length + 1);
    for (slong t = 0; t < pattern->length; t++)
        row_push(row, pattern->columns[t], values[t]);
}

static double count_entries(const echelon_t *echelon)
{
    double entries = 0;
    for (slong k = 0; k < echelon->rank; k++)
        entries += (double)echelon->found[k].length;
    return entries;
}

static bool eliminate_equations(echelon_t *echelon, double *work, const schur_t *schur,
                                const field_t *field)
{
    const slong size = schur->matrix.size, rank = size - schur->basis;
    uint32_t **at_zero = family_values(&schur->family, field, 0);
    uint32_t **at_one = family_values(&schur->family, field, 1);
    row_t *rows = NEW(row_t, rank);
    for (slong r = 0; r < rank; r++) {
        const pattern_t *pattern = schur->matrix.rows.items + schur->row_at[r];
        const uint32_t *a = at_zero[pattern->source], *sum = at_one[pattern->source];
        row_init(rows + r, 2 * (slong)pattern->length);
        for (slong t = 0; t < pattern->length; t++) {
            row_push(rows + r, pattern->columns[t], a[t]);
            row_push(rows + r, size + pattern->columns[t], nmod_sub(sum[t], a[t], field->mod));
        }
    }
    slong count = rank;
    for (slong round = 0;
         count > 0 && round <= rank && !context_is_cancelled(schur->problem.context); round++) {
        const double blocks = ceil((double)count / LANES), before = count_entries(echelon);
        count = limit_rows_extend(echelon, rows, count, size);
        *work += blocks * (before + count_entries(echelon) / 2) / 2;
    }
    limit_rows_set_zero(echelon, size);
    row_vec_clear(rows, count);
    basis_free_values(at_zero, schur->family.system.length);
    basis_free_values(at_one, schur->family.system.length);
    return echelon->rank == rank;
}

/* Adds pivots for multiples u m_b that complete the rank, each with -1 in a further column b, and
   lists them. False if there are too few. */
static bool complete_by_form(const pattern_t **chosen, echelon_t *echelon, const schur_t *schur,
                             const ulong *u)
{
    const patterns_t *spares = &schur->matrix.spares;
    const slong size = schur->matrix.size;
    const pattern_t **multiples = NEW(const pattern_t *, spares->length);
    row_t *rows = NEW(row_t, spares->length);
    slong count = 0, found = 0;
    for (const pattern_t *p = spares->items; p < spares->items + spares->length; p++)
        if (p->source == schur->problem.system->variables) {
            multiples[count] = p;
            fill_row(rows + count++, p, u);
        }
    row_t *remainders = echelon_reduce(echelon, rows, count);
    bool *useful = NEW(bool, count);
    echelon_t quotient;
    echelon_init(&quotient, size, echelon->mod);
    echelon_extend(&quotient, remainders, count, useful);
    echelon_clear(&quotient);
    for (slong k = 0; k < count; k++)
        if (useful[k]) {
            row_push(rows + k, size + found, echelon->mod.n - 1);
            echelon_extend(echelon, rows + k, 1, NULL);
            chosen[found++] = multiples[k];
        }
    row_vec_clear(remainders, count);
    row_vec_clear(rows, count);
    flint_free(useful);
    flint_free(multiples);
    return found == schur->basis;
}

/* A single monomial could vanish at a root, so a random sum of them is read out. The operator has
   the coordinates x_0 / u, ..., x_(n-1) / u and 1 / u. */
static void build_operator(operator_t *op, const pattern_t *const *chosen, echelon_t *echelon,
                           const ulong *u, const field_t *field, random_t *random)
{
    const slong terms = op->variables, size = echelon->columns / 2;
    ulong *v = field_random_vector(field, terms, random);
    ulong *weights = field_random_vector(field, op->size, random), *sum = NEW(ulong, size);
    for (slong j = 1; j <= terms; j++)
        row_init(op->readout + j, op->size);
    for (slong b = 0; b < op->size; b++) {
        fill_row(op->rows + b, chosen[b], v);
        for (slong j = 0; j < terms; j++) {
            const slong c = chosen[b]->columns[j];
            row_push(op->readout + j + 1, c, weights[b]);
            sum[c] = (sum[c] + weights[b] * u[j]) % field->mod.n;
        }
    }
    row_init_dense(op->readout, sum, size);
    op->rows = schur_reduce(echelon, op->rows, op->size, size);
    op->readout = schur_reduce(echelon, op->readout, terms + 1, size);
    flint_free(v);
    flint_free(weights);
    flint_free(sum);
}

bool schur_divided_image(points_t *points, double *work, const schur_t *schur, const field_t *field,
                         random_t *random)
{
    const slong n = points->variables;
    const pattern_t **chosen = NEW(const pattern_t *, schur->basis);
    ulong *u = field_random_vector(field, n + 1, random);
    echelon_t echelon;
    echelon_init(&echelon, 2 * schur->matrix.size, field->mod);
    double spent = pow((double)schur->basis, 3) / LANES;
    bool ok = eliminate_equations(&echelon, &spent, schur, field) &&
              complete_by_form(chosen, &echelon, schur, u);
    if (ok) {
        operator_t op;
        operator_init(&op, schur->basis, n + 1, field->mod);
        op.context = schur->problem.context;
        build_operator(&op, chosen, &echelon, u, field, random);
        points_t projective;
        points_init(&projective, n + 1, field->mod);
        ok = operator_points(&projective, NULL, &op, random);
        if (ok) {
            points_drop_zeros(&projective, projective.x + n);
            nmod_poly_set(points->f, projective.f);
            ok = points_set_quotients(points, projective.x, projective.x + n);
        }
        points_clear(&projective);
        operator_clear(&op);
    }
    if (work)
        *work += spent;
    echelon_clear(&echelon);
    flint_free(chosen);
    flint_free(u);
    return ok;
}
