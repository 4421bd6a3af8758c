/* Builds one sparse matrix of the F4 algorithm for Gröbner bases: its rows, and the pivots that
 * symbolic preprocessing adds. */
#include "ideal/matrix.h"

void matrix_init(matrix_t *matrix, const basis_t *basis)
{
    *matrix = (matrix_t){.basis = basis, .factor = NEW(uint64_t, basis->ring.words)};
    table_init(&matrix->table, &basis->ring);
    products_init(&matrix->products, &basis->ring, basis->labels);
}

void matrix_clear(matrix_t *matrix)
{
    table_clear(&matrix->table);
    products_clear(&matrix->products);
    step_clear(&matrix->step);
    flint_free(matrix->order);
    flint_free(matrix->factor);
    flint_free(matrix->has_pivot);
    *matrix = (matrix_t){0};
}

double matrix_cost(const matrix_t *matrix)
{
    return MATRIX_ENTRY_COST * (double)matrix->entries +
           MATRIX_COLUMN_COST * (double)matrix->table.length;
}

static void add_pattern(matrix_t *matrix, patterns_t *to, const uint64_t *factor,
                        const support_t *support, slong source)
{
    uint32_t *columns = flint_malloc((support->length + 1) * sizeof(uint32_t));
    products_add(columns, &matrix->products, &matrix->table, factor, support);
    patterns_push(to, columns, support->length, source);
    matrix->entries += support->length;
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

bool matrix_add_pivots(matrix_t *matrix, account_t *account)
{
    const monomial_table_t *table = &matrix->table;
    const patterns_t *pivots = &matrix->step.pivots;
    if (!matrix->has_pivot) {
        matrix->given = table->length;
        matrix->has_pivot = NEW(bool, matrix->given);
        for (slong r = 0; r < pivots->length; r++)
            matrix->has_pivot[pivots->items[r].columns[0]] = true;
    }
    for (; matrix->searched < table->length && !table->overflow; matrix->searched++) {
        if (matrix->searched < matrix->given && matrix->has_pivot[matrix->searched])
            continue;
        const uint64_t *m = table_monomial(table, matrix->searched);
        const slong reducer = basis_reducer(matrix->basis, m);
        if (reducer < 0)
            continue;
        const double length = (double)matrix->basis->supports[reducer].length;
        if (!account_affords(account, MATRIX_ENTRY_COST * length))
            return false;
        const double before = matrix_cost(matrix);
        matrix_add_multiple(matrix, m, reducer, true);
        account->spent += matrix_cost(matrix) - before;
    }
    return true;
}

bool matrix_close(matrix_t *matrix)
{
    const monomial_table_t *table = &matrix->table;
    step_t *step = &matrix->step;
    matrix_add_pivots(matrix, &ACCOUNT_UNLIMITED);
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
