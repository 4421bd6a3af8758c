/* Computes normal forms modulo a Gröbner basis over a prime field: those that make up the
 * multiplication matrices of the quotient ring, and those of the reduced basis. */
#include "ideal/quotient.h"
#include "ideal/matrix.h"

/* Both the columns and B are sorted, in opposite directions. */
static void find_places(quotient_t *quotient, const matrix_t *matrix)
{
    const step_t *step = &matrix->step;
    const support_t *standard = &quotient->standard;
    const ring_t *ring = &quotient->basis->ring;
    quotient->place = NEW(slong, step->columns);
    quotient->places = standard->length;
    for (slong r = 0; r < step->pivots.length; r++)
        quotient->place[step->pivots.items[r].columns[0]] = -1;
    for (slong c = step->columns - 1, b = 0; c >= 0; c--) {
        if (quotient->place[c] < 0)
            continue;
        while (b < standard->length && !monomial_equal(standard->monomials + b * ring->words,
                                                       matrix_monomial(matrix, c), ring->words))
            b++;
        quotient->place[c] = b < standard->length ? b : quotient->places++;
    }
}

bool quotient_init(quotient_t *quotient, const basis_t *basis, bool finite, slong first,
                   slong limit)
{
    const slong n = basis->ring.variables, words = basis->ring.words;
    *quotient = (quotient_t){.basis = basis, .finite = finite, .first = first};
    const slong degree = finite ? WORD_MAX : staircase_corner_degree(basis);
    if (!staircase_list(&quotient->standard, basis, degree, limit))
        return false;
    const slong size = quotient->standard.length;
    uint64_t *generators = ring_generators(&basis->ring), *monomials = quotient->standard.monomials;
    matrix_t matrix;
    matrix_init(&matrix, basis);
    for (slong b = 0; b < size; b++)
        matrix_add_row(&matrix, monomials + b * words,
                       &(support_t){.monomials = generators + first * words, .length = n - first},
                       basis->length + SOURCE_FORM);
    for (slong j = 0; j < n; j++)
        for (slong b = 0; b < (finite ? FLINT_MIN(size, 1) : size); b++)
            matrix_add_row(&matrix, monomials + b * words,
                           &(support_t){.monomials = generators + j * words, .length = 1},
                           basis->length + SOURCE_ONE);
    for (slong j = 0; finite && first == 0 && j < n; j++)
        matrix_add_row(&matrix, generators + j * words, &quotient->standard,
                       basis->length + SOURCE_WEIGHTS);
    matrix_close(&matrix); /* basis_compute has left room for these exponents */
    find_places(quotient, &matrix);
    quotient->step = matrix.step;
    matrix.step = (step_t){0};
    matrix_clear(&matrix);
    flint_free(generators);
    return true;
}

void quotient_clear(quotient_t *quotient)
{
    flint_free(quotient->standard.monomials);
    flint_free(quotient->place);
    step_clear(&quotient->step);
}

row_t *quotient_normal_forms(const quotient_t *quotient, uint32_t *const *values, nmod_t mod,
                             const ulong *form)
{
    const slong length = quotient->basis->length, n = quotient->basis->ring.variables;
    uint32_t **sources = NEW(uint32_t *, length + EXTRA_SOURCES), one = 1;
    uint32_t *coefficients = NEW(uint32_t, n), *weights = NEW(uint32_t, quotient->standard.length);
    for (slong b = 0; b < quotient->standard.length; b++)
        weights[b] = quotient_weight(b);
    sources[length + SOURCE_WEIGHTS] = weights;
    for (slong k = 0; k < length; k++)
        sources[k] = values[k];
    for (slong j = 0; j < n; j++)
        coefficients[j] = (uint32_t)form[j];
    sources[length + SOURCE_ONE] = &one;
    sources[length + SOURCE_FORM] = coefficients + quotient->first;

    echelon_t echelon;
    row_t *rows = step_load(&echelon, &quotient->step, sources, mod);
    row_t *forms = echelon_reduce(&echelon, rows, quotient->step.rows.length);
    for (slong r = 0; r < quotient->step.rows.length; r++)
        for (slong k = 0; k < forms[r].length; k++)
            forms[r].columns[k] = (uint32_t)quotient->place[forms[r].columns[k]];
    echelon_clear(&echelon);
    flint_free(rows);
    flint_free(sources);
    flint_free(coefficients);
    flint_free(weights);
    return forms;
}

/* Adds lead - remainder. The terms keep the ring's order, so the polynomial is not normalised. */
static ulong *push_reduced(system_t *reduced, ulong *out, const matrix_t *matrix, slong lead,
                           const row_t *remainder)
{
    const ring_t *ring = &matrix->basis->ring;
    int *exponents = NEW(int, ring->variables);
    poly_t f = {0};
    for (slong k = -1; k < remainder->length; k++) {
        monomial_unpack(exponents, matrix_monomial(matrix, k < 0 ? lead : remainder->columns[k]),
                        ring);
        number_set_si(poly_push_exponents(&f, exponents, ring->variables), 1, 0);
        *out++ = k < 0 ? 1 : nmod_neg(remainder->values[k], matrix->basis->field.mod);
    }
    system_push(reduced, &f);
    flint_free(exponents);
    return out;
}

ulong *basis_reduced(system_t *reduced, const basis_t *basis)
{
    const ring_t *ring = &basis->ring;
    uint64_t *one = NEW(uint64_t, ring->words);
    uint32_t *order = monomials_sort(basis->leads, basis->minimal_length, ring);
    matrix_t matrix;
    matrix_init(&matrix, basis);
    for (slong k = basis->minimal_length - 1; k >= 0; k--) {
        const uint64_t *lead = basis->leads + order[k] * ring->words;
        if (!ring->eliminated || lead[0] >> (64 - ring->bits) == 0)
            matrix_add_row(&matrix, lead, &(support_t){.monomials = one, .length = 1},
                           basis->minimal[order[k]]);
    }
    *reduced = (system_t){.variables = ring->variables};
    ulong *coefficients = NULL;
    if (matrix_close(&matrix)) {
        echelon_t echelon;
        const slong count = matrix.step.rows.length;
        row_t *rows = step_load(&echelon, &matrix.step, basis->values, basis->field.mod);
        row_t *remainders = echelon_reduce(&echelon, rows, count);
        slong terms = count;
        for (slong r = 0; r < count; r++)
            terms += remainders[r].length;
        ulong *out = coefficients = NEW(ulong, terms);
        for (slong r = 0; r < count; r++)
            out = push_reduced(reduced, out, &matrix, rows[r].columns[0], remainders + r);
        row_vec_clear(remainders, count);
        flint_free(rows);
        echelon_clear(&echelon);
    }
    matrix_clear(&matrix);
    flint_free(order);
    flint_free(one);
    return coefficients;
}
