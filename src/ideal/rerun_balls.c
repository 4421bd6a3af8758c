/* Repeats a recorded Gröbner basis computation (a trace) in ball arithmetic, to prove that it
   divides by no zero for given values of the parameters.

   In each step the rows are reduced by the pivots. The results are the combinations of what is left
   that have the identity in their leading columns, so a step divides by that minor alone. */
#include "ideal/rerun.h"

/* The entries in the columns of the pivots are left as they were used. */
static void reduce_rows(acb_mat_t rows, const step_t *step, acb_ptr *values, slong precision)
{
    const pattern_t **pivot_at = step_pivots_by_column(step);
    for (slong r = 0; r < step->rows.length; r++) {
        const pattern_t *pattern = step->rows.items + r;
        acb_ptr row = acb_mat_entry(rows, r, 0);
        for (slong k = 0; k < pattern->length; k++)
            acb_set(row + pattern->columns[k], values[pattern->source] + k);
        for (slong c = 0; c < step->columns; c++) {
            const pattern_t *pivot = acb_is_zero(row + c) ? NULL : pivot_at[c];
            for (slong k = 1; pivot && k < pivot->length; k++)
                acb_submul(row + pivot->columns[k], row + c, values[pivot->source] + k, precision);
        }
    }
    flint_free(pivot_at);
}

static void store_results(acb_ptr *values, const step_t *step, const acb_mat_t inverse,
                          const acb_mat_t rows, slong precision)
{
    for (slong r = 0; r < step->results.length; r++) {
        const pattern_t *result = step->results.items + r;
        acb_ptr terms = values[result->source];
        acb_one(terms);
        _acb_vec_zero(terms + 1, result->length - 1);
        for (slong k = 1; k < result->length; k++)
            for (slong i = 0; i < step->rows.length; i++)
                acb_addmul(terms + k, acb_mat_entry(inverse, r, i),
                           acb_mat_entry(rows, i, result->columns[k]), precision);
    }
}

/* A recorded step has as many rows as results. */
static bool run_step(acb_ptr *values, const step_t *step, slong precision)
{
    const slong rank = step->rows.length;
    acb_mat_t rows, minor, inverse;
    acb_mat_init(rows, rank, step->columns);
    acb_mat_init(minor, rank, rank);
    acb_mat_init(inverse, rank, rank);
    reduce_rows(rows, step, values, precision);
    for (slong i = 0; i < rank; i++)
        for (slong r = 0; r < step->results.length; r++)
            acb_set(acb_mat_entry(minor, i, r),
                    acb_mat_entry(rows, i, step->results.items[r].columns[0]));
    const bool is_regular = acb_mat_inv(inverse, minor, precision);
    if (is_regular)
        store_results(values, step, inverse, rows, precision);
    acb_mat_clear(rows);
    acb_mat_clear(minor);
    acb_mat_clear(inverse);
    return is_regular;
}

bool rerun_in_balls(acb_ptr *values, const basis_t *basis, slong precision)
{
    for (slong k = 0; k < basis->steps; k++)
        if (!run_step(values, basis->trace + k, precision))
            return false;
    return true;
}
