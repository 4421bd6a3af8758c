/* Faugère, "A new efficient algorithm for computing Gröbner bases (F4)": all critical pairs of the
   lowest degree are reduced together, as one sparse matrix. */
#include "ideal/pairs.h"

typedef enum { F4_RUNNING, F4_OVERFLOW, F4_TOO_LONG } f4_status;

void basis_free_values(uint32_t **values, slong length)
{
    for (slong k = 0; k < length; k++)
        flint_free(values[k]);
    flint_free(values);
}

void basis_clear(basis_t *basis)
{
    for (slong k = 0; k < basis->length; k++)
        flint_free(basis->supports[k].monomials);
    for (slong k = 0; k < basis->steps; k++)
        step_clear(basis->trace + k);
    basis_free_values(basis->values, basis->length);
    flint_free(basis->supports);
    flint_free(basis->minimal);
    flint_free(basis->leads);
    flint_free(basis->trace);
    ring_clear(&basis->ring);
    *basis = (basis_t){0};
}

slong basis_push(basis_t *basis, uint64_t *monomials, uint32_t *values, slong length)
{
    RESERVE(basis->supports, basis->support_capacity, basis->length + 1);
    RESERVE(basis->values, basis->value_capacity, basis->length + 1);
    basis->supports[basis->length] = (support_t){monomials, length};
    basis->values[basis->length] = values;
    return basis->length++;
}

slong basis_reducer(const basis_t *basis, const uint64_t *m)
{
    const uint64_t *lead = basis->leads;
    for (slong k = 0; k < basis->minimal_length; k++, lead += basis->ring.words)
        if (monomial_divides(lead, m, &basis->ring))
            return basis->minimal[k];
    return -1;
}

uint64_t basis_signature(const basis_t *basis)
{
    int *exponents = NEW(int, basis->ring.variables);
    uint64_t sum = 0;
    for (slong k = 0; k < basis->minimal_length; k++) {
        uint64_t hash = 0;
        monomial_unpack(exponents, basis->leads + k * basis->ring.words, &basis->ring);
        for (slong j = 0; j < basis->ring.variables; j++)
            hash = random_mix(hash, exponents[j]);
        sum += hash;
    }
    flint_free(exponents);
    return sum;
}

static bool add_inputs(basis_t *basis, pairs_t *pairs, const system_t *system)
{
    const ring_t *ring = &basis->ring;
    int *exponents = NEW(int, ring->variables);
    bool fits = true;
    for (slong i = 0; fits && i < system->length; i++) {
        const poly_t *f = system->polys + i;
        uint64_t *monomials = NEW(uint64_t, f->length * ring->words);
        for (slong t = 0; t < f->length; t++) {
            poly_exponents(exponents, f, t, ring->variables);
            fits &= monomial_pack(monomials + t * ring->words, exponents, ring);
        }
        basis_push(basis, monomials, field_reduce_poly(&basis->field, f), f->length);
        pairs_add_input(pairs, basis, i, poly_degree(f));
    }
    flint_free(exponents);
    return fits;
}

/* They come from the largest leading monomial down, so a later one can make an earlier redundant,
   but not the other way round. */
static bool add_results(basis_t *basis, pairs_t *pairs, matrix_t *matrix, const echelon_t *echelon,
                        bool record)
{
    const slong words = basis->ring.words;
    for (const row_t *row = echelon->found; row && row < echelon->found + echelon->rank; row++) {
        uint64_t *monomials = NEW(uint64_t, row->length * words);
        for (slong k = 0; k < row->length; k++)
            for (slong w = 0; w < words; w++)
                monomials[k * words + w] = matrix_monomial(matrix, row->columns[k])[w];
        const slong number =
            basis_push(basis, monomials, COPY(uint32_t, row->values, row->length), row->length);
        if (record)
            patterns_push(&matrix->step.results, COPY(uint32_t, row->columns, row->length),
                          row->length, number);
        basis->work += 3.0 * (double)(pairs->length + 20 * basis->minimal_length);
        if (!pairs_update(pairs, basis, number))
            return false;
    }
    return true;
}

static bool reduce_matrix(basis_t *basis, pairs_t *pairs, matrix_t *matrix, bool record,
                          random_t *random)
{
    step_t *step = &matrix->step;
    echelon_t echelon;
    row_t *rows = step_load(&echelon, step, basis->values, basis->field.mod);
    bool *useful = NEW(bool, step->rows.length);
    if (record)
        echelon_extend(&echelon, rows, step->rows.length, useful);
    else
        echelon_extend_randomly(&echelon, rows, step->rows.length, random);
    echelon_finish(&echelon);

    const bool fits = add_results(basis, pairs, matrix, &echelon, record);
    if (fits && record && echelon.rank > 0) {
        step_prune(step, useful);
        RESERVE(basis->trace, basis->trace_capacity, basis->steps + 1);
        basis->trace[basis->steps++] = *step;
        *step = (step_t){0};
    }
    echelon_clear(&echelon);
    flint_free(rows);
    flint_free(useful);
    return fits;
}

/* Building a matrix, and reducing it if a quarter of its rows give something. */
static double step_work(const step_t *step)
{
    const double rank = (double)step->rows.length / 4,
                 free = (double)(step->columns - step->pivots.length);
    double entries = step_entries(step);
    for (slong r = 0; r < step->rows.length; r++)
        entries += step->rows.items[r].length;
    return 2000 + 150.0 * (double)step->columns + 8 * entries +
           (entries + rank * free) * (2 + rank / LANES) / 2;
}

static f4_status run(basis_t *basis, const system_t *system, const basis_options_t *options,
                     random_t *random)
{
    pairs_t pairs = {0};
    f4_status status = add_inputs(basis, &pairs, system) ? F4_RUNNING : F4_OVERFLOW;
    while (status == F4_RUNNING && pairs.length > 0) {
        matrix_t matrix;
        matrix_init(&matrix, basis);
        context_progress(options->progress, "Groebner basis, degree", pairs_select(&matrix, &pairs),
                         0);
        const bool fits = matrix_close(&matrix);
        basis->work += step_work(&matrix.step);
        if (fits && options->budget > 0 && basis->work > options->budget)
            status = F4_TOO_LONG;
        else if (!fits || !reduce_matrix(basis, &pairs, &matrix, options->record, random))
            status = F4_OVERFLOW;
        matrix_clear(&matrix);
    }
    pairs_clear(&pairs);
    return status;
}

/* Normal forms later multiply standard monomials, whose exponents stay below those of the leading
   ones; in a finite staircase their degree is below that of the lcm of all. */
static bool leaves_room(const basis_t *basis)
{
    uint64_t *lcm = NEW(uint64_t, basis->ring.words);
    bool fits = true;
    for (slong k = 0; fits && k < basis->minimal_length; k++)
        fits = monomial_lcm(lcm, lcm, basis->leads + k * basis->ring.words, &basis->ring);
    flint_free(lcm);
    return fits;
}

bool basis_compute(basis_t *basis, const system_t *system, const field_t *field,
                   const basis_options_t *options, random_t *random)
{
    for (int bits = 8;; bits *= 2) {
        *basis = (basis_t){.field = *field};
        ring_init(&basis->ring, system->variables, options->eliminated, bits);
        const f4_status status = run(basis, system, options, random);
        if (status == F4_TOO_LONG || bits == 32 || (status == F4_RUNNING && leaves_room(basis)))
            return status == F4_RUNNING;
        basis_clear(basis);
    }
}
