#include "ideal/matrix.h"

void patterns_push(patterns_t *patterns, uint32_t *columns, slong length, slong source)
{
    RESERVE(patterns->items, patterns->capacity, patterns->length + 1);
    patterns->items[patterns->length++] = (pattern_t){columns, (int32_t)length, (int32_t)source};
}

void patterns_clear(patterns_t *patterns)
{
    for (slong r = 0; r < patterns->length; r++)
        flint_free(patterns->items[r].columns);
    flint_free(patterns->items);
}

static void patterns_renumber(patterns_t *patterns, const uint32_t *numbers)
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
    return (row_t){pattern->columns, values[pattern->source], pattern->length};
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

void matrix_init(matrix_t *matrix, const basis_t *basis)
{
    *matrix = (matrix_t){.basis = basis, .factor = NEW(uint64_t, basis->ring.words)};
    table_init(&matrix->table, &basis->ring);
}

void matrix_clear(matrix_t *matrix)
{
    table_clear(&matrix->table);
    step_clear(&matrix->step);
    flint_free(matrix->order);
    flint_free(matrix->factor);
}

static void add_pattern(matrix_t *matrix, patterns_t *to, const uint64_t *factor,
                        const support_t *support, slong source)
{
    uint32_t *columns = flint_malloc((support->length + 1) * sizeof(uint32_t));
    table_add_products(columns, &matrix->table, factor, support->monomials, support->length);
    patterns_push(to, columns, support->length, source);
}

void matrix_add_row(matrix_t *matrix, const uint64_t *factor, const support_t *support,
                    slong source)
{
    add_pattern(matrix, &matrix->step.rows, factor, support, source);
}

void matrix_add_multiple(matrix_t *matrix, const uint64_t *lead, slong source, bool pivot)
{
    const support_t *support = matrix->basis->supports + source;
    for (slong w = 0; w < matrix->basis->ring.words; w++)
        matrix->factor[w] = lead[w] - support->monomials[w];
    add_pattern(matrix, pivot ? &matrix->step.pivots : &matrix->step.rows, matrix->factor, support,
                source);
}

bool matrix_close(matrix_t *matrix)
{
    table_t *table = &matrix->table;
    step_t *step = &matrix->step;
    const slong given = table->length;
    bool *has_pivot = NEW(bool, given);
    for (slong r = 0; r < step->pivots.length; r++)
        has_pivot[step->pivots.items[r].columns[0]] = true;
    for (slong k = 0; k < table->length && !table->overflow; k++) {
        const uint64_t *m = table_monomial(table, k);
        const slong reducer = k < given && has_pivot[k] ? -1 : basis_reducer(matrix->basis, m);
        if (reducer >= 0)
            matrix_add_multiple(matrix, m, reducer, true);
    }
    flint_free(has_pivot);

    step->columns = table->length;
    matrix->order = monomials_sort(table->monomials, table->length, table->ring);
    uint32_t *column_of = NEW(uint32_t, table->length);
    for (slong c = 0; c < table->length; c++)
        column_of[matrix->order[c]] = (uint32_t)c;
    patterns_renumber(&step->pivots, column_of);
    patterns_renumber(&step->rows, column_of);
    flint_free(column_of);
    return !table->overflow;
}
