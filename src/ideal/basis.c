/* Stores a Gröbner basis modulo a prime: its polynomials, its minimal leading monomials, and the
 * matrices of its trace. */
#include "ideal/basis.h"

void patterns_push(patterns_t *patterns, uint32_t *columns, slong length, slong source)
{
    RESERVE(patterns->items, patterns->capacity, patterns->length + 1);
    patterns->items[patterns->length++] =
        (pattern_t){.columns = columns, .length = (int32_t)length, .source = (int32_t)source};
}

void patterns_clear(patterns_t *patterns)
{
    for (slong r = 0; r < patterns->length; r++)
        flint_free(patterns->items[r].columns);
    flint_free(patterns->items);
}

void patterns_renumber(patterns_t *patterns, const uint32_t *numbers)
{
    for (slong r = 0; r < patterns->length; r++) {
        uint32_t *columns = patterns->items[r].columns;
        for (slong k = 0, length = patterns->items[r].length; k < length; k++)
            columns[k] = numbers[columns[k]];
    }
}

void step_clear(step_t *step)
{
    patterns_clear(&step->pivots);
    patterns_clear(&step->rows);
    patterns_clear(&step->results);
    *step = (step_t){0};
}

static row_t pattern_row(const pattern_t *pattern, uint32_t *const *values)
{
    return (row_t){
        .columns = pattern->columns, .values = values[pattern->source], .length = pattern->length};
}

row_t *step_load(echelon_t *echelon, const step_t *step, uint32_t *const *values, nmod_t mod)
{
    echelon_init(echelon, step->columns, mod);
    for (slong r = 0; r < step->pivots.length; r++)
        echelon_set_pivot(echelon, pattern_row(step->pivots.items + r, values));
    row_t *rows = NEW(row_t, step->rows.length);
    for (slong r = 0; r < step->rows.length; r++)
        rows[r] = pattern_row(step->rows.items + r, values);
    return rows;
}

const pattern_t **step_pivots_by_column(const step_t *step)
{
    const pattern_t **pivot_at = NEW(const pattern_t *, step->columns);
    for (slong r = 0; r < step->pivots.length; r++)
        pivot_at[step->pivots.items[r].columns[0]] = step->pivots.items + r;
    return pivot_at;
}

double step_entries(const step_t *step)
{
    double entries = (double)step->columns;
    for (slong r = 0; r < step->pivots.length; r++)
        entries += step->pivots.items[r].length;
    return entries;
}

static void mark_columns(uint32_t *reached, const pattern_t *pattern)
{
    for (slong k = 0; k < pattern->length; k++)
        reached[pattern->columns[k]] = 1;
}

void step_prune(step_t *step, const bool *useful)
{
    uint32_t *reached = NEW(uint32_t, step->columns);
    pattern_t *pivot_at = NEW(pattern_t, step->columns);
    const slong rows = step->rows.length, columns = step->columns;
    step->rows.length = 0;
    for (slong r = 0; r < rows; r++)
        if (useful[r]) {
            mark_columns(reached, step->rows.items + r);
            step->rows.items[step->rows.length++] = step->rows.items[r];
        } else {
            flint_free(step->rows.items[r].columns);
        }
    for (slong r = 0; r < step->pivots.length; r++)
        pivot_at[step->pivots.items[r].columns[0]] = step->pivots.items[r];
    step->pivots.length = step->columns = 0;
    for (slong c = 0; c < columns; c++) {
        if (!reached[c]) {
            flint_free(pivot_at[c].columns);
            continue;
        }
        mark_columns(reached, pivot_at + c);
        if (pivot_at[c].length)
            step->pivots.items[step->pivots.length++] = pivot_at[c];
        reached[c] = (uint32_t)step->columns++; /* from here on, its new number */
    }
    patterns_renumber(&step->pivots, reached);
    patterns_renumber(&step->rows, reached);
    patterns_renumber(&step->results, reached);
    flint_free(reached);
    flint_free(pivot_at);
}

void basis_free_values(uint32_t **values, slong length)
{
    for (slong k = 0; k < length; k++)
        flint_free(values[k]);
    flint_free(values);
}

void basis_clear(basis_t *basis)
{
    for (slong k = 0; k < basis->length; k++) {
        flint_free(basis->supports[k].monomials);
        flint_free(basis->supports[k].labels);
    }
    for (slong k = 0; k < basis->steps; k++)
        step_clear(basis->trace + k);
    basis_free_values(basis->values, basis->length);
    flint_free(basis->supports);
    flint_free(basis->minimal);
    flint_free(basis->leads);
    flint_free(basis->sketches);
    flint_free(basis->trace);
    ring_clear(&basis->ring);
    *basis = (basis_t){0};
}

slong basis_push(basis_t *basis, support_t support, uint32_t *values)
{
    RESERVE(basis->supports, basis->support_capacity, basis->length + 1);
    RESERVE(basis->values, basis->value_capacity, basis->length + 1);
    basis->supports[basis->length] = support;
    basis->values[basis->length] = values;
    return basis->length++;
}

static void set_minimal(basis_t *basis, slong place, slong polynomial)
{
    const uint64_t *lead = basis->supports[polynomial].monomials;
    memcpy(basis->leads + place * basis->ring.words, lead, basis->ring.words * sizeof *lead);
    basis->sketches[place] = monomial_sketch(lead, &basis->ring);
    basis->minimal[place] = polynomial;
}

void basis_make_minimal(basis_t *basis, slong polynomial)
{
    const ring_t *ring = &basis->ring;
    const uint64_t *lead = basis->supports[polynomial].monomials;
    slong kept = 0;
    for (slong k = 0; k < basis->minimal_length; k++) {
        if (monomial_divides(lead, basis->leads + k * ring->words, ring))
            continue;
        if (kept < k)
            set_minimal(basis, kept, basis->minimal[k]);
        kept++;
    }
    basis->minimal_length = kept + 1;
    RESERVE(basis->minimal, basis->minimal_capacity, basis->minimal_length);
    RESERVE(basis->leads, basis->lead_capacity, basis->minimal_length * ring->words);
    RESERVE(basis->sketches, basis->sketch_capacity, basis->minimal_length);
    set_minimal(basis, kept, polynomial);
}

slong basis_reducer(const basis_t *basis, const uint64_t *m)
{
    const ring_t *ring = &basis->ring;
    if (ring->words == 1) { /* the test itself is as quick as that of the sketch */
        for (slong k = 0; k < basis->minimal_length; k++)
            if (((m[0] - basis->leads[k]) & ring->guard) == 0)
                return basis->minimal[k];
        return -1;
    }
    const uint64_t absent = ~monomial_sketch(m, ring);
    for (slong k = 0; k < basis->minimal_length; k++)
        if ((basis->sketches[k] & absent) == 0 &&
            monomial_divides(basis->leads + k * ring->words, m, ring))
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
