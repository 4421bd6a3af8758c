/* The vector kernel that repeats a recorded Gröbner basis computation (a trace) modulo its prime,
   for one set of coefficients in each lane.

   In each step the rows are reduced by the pivots. What is left of them is a small dense matrix,
   whose reduced echelon form gives the results. */
#include "modular/montgomery.h"
#include "ideal/rerun.h"

typedef struct {
    ivec part[PARTS];
} lanes_t;

typedef struct {
    const rerun_t *rerun;
    const step_t *step;
    modulus_t modulus;
    ulong p;
    slong width;   /* of the matrix */
    lanes_t alive; /* all ones in the lanes that have kept to the trace */
} trace_run_t;

ALWAYS_INLINE lanes_t load(const residues_t *from)
{
    lanes_t x;
    memcpy(&x, from, sizeof x);
    return x;
}

ALWAYS_INLINE void store(residues_t *to, lanes_t x)
{
    memcpy(to, &x, sizeof x);
}

ALWAYS_INLINE lanes_t reduced(const trace_run_t *run, lanes_t x)
{
    UNROLLED for (int h = 0; h < PARTS; h++) x.part[h] = reduce(x.part[h], &run->modulus);
    return x;
}

ALWAYS_INLINE lanes_t negated(const trace_run_t *run, lanes_t x)
{
    UNROLLED for (int h = 0; h < PARTS; h++) x.part[h] = run->modulus.p - x.part[h];
    return x;
}

ALWAYS_INLINE lanes_t product(const trace_run_t *run, lanes_t a, lanes_t b)
{
    UNROLLED for (int h = 0; h < PARTS; h++) a.part[h] = ivec_mul(a.part[h], b.part[h]);
    return reduced(run, a);
}

/* The sum stays below 2 p^2. */
ALWAYS_INLINE void add_product(residues_t *sum, lanes_t a, const residues_t *b, ivec bound)
{
    UNROLLED for (int h = 0; h < PARTS; h++)
    {
        const ivec term = ivec_mul(a.part[h], ivec_load(b->lane + (slong)h * WIDTH));
        uint64_t *entry = sum->lane + (slong)h * WIDTH;
        ivec_store(entry, ivec_fold(ivec_load(entry) + term, bound));
    }
}

ALWAYS_INLINE bool is_anywhere(const trace_run_t *run, lanes_t x)
{
    ivec any = {0};
    UNROLLED for (int h = 0; h < PARTS; h++) any |= x.part[h] & run->alive.part[h];
    return ivec_any(any);
}

ALWAYS_INLINE void demand(trace_run_t *run, lanes_t x, bool zero)
{
    UNROLLED for (int h = 0; h < PARTS; h++) run->alive.part[h] &=
        zero ? (ivec)(x.part[h] == 0) : (ivec)(x.part[h] != 0);
}

/* By Fermat's little theorem. */
static lanes_t inverse(const trace_run_t *run, lanes_t x)
{
    lanes_t power = x;
    for (int bit = (int)FLINT_BIT_COUNT(run->p - 2) - 2; bit >= 0; bit--) {
        power = product(run, power, power);
        if ((run->p - 2) >> bit & 1)
            power = product(run, power, x);
    }
    return power;
}

static void list_columns(trace_run_t *run)
{
    const rerun_t *rerun = run->rerun;
    const step_t *step = run->step;
    for (slong c = 0; c < step->columns; c++)
        rerun->pivot_at[c] = NULL;
    for (slong r = 0; r < step->pivots.length; r++)
        rerun->pivot_at[step->pivots.items[r].columns[0]] = step->pivots.items + r;
    run->width = 0;
    for (slong c = 0; c < step->columns; c++)
        if (!rerun->pivot_at[c])
            rerun->place[c] = run->width++;
}

/* The room for a row is zero before and after. */
static void reduce_row(residues_t *left, const trace_run_t *run, const pattern_t *pattern)
{
    const rerun_t *rerun = run->rerun;
    residues_t *row = rerun->row;
    const ivec bound = run->modulus.bound;
    for (slong k = 0; k < pattern->length; k++)
        row[pattern->columns[k]] = rerun->values[pattern->source][k];
    for (slong c = 0; c < run->step->columns; c++) {
        const pattern_t *pivot = rerun->pivot_at[c];
        const lanes_t entry = load(row + c);
        row[c] = (residues_t){0};
        if (!pivot) {
            store(left + rerun->place[c], entry);
        } else if (is_anywhere(run, entry)) {
            const lanes_t factor = negated(run, reduced(run, entry));
            const residues_t *values = rerun->values[pivot->source];
            const uint32_t *columns = pivot->columns;
            for (slong k = 1, length = pivot->length; k < length; k++)
                add_product(row + columns[k], factor, values + k, bound);
        }
    }
}

/* Makes row r the pivot of a column, from the first row that will do, and clears the column. */
static void eliminate(trace_run_t *run, slong r, slong column)
{
    const slong width = run->width, rows = run->step->rows.length;
    residues_t *const matrix = run->rerun->matrix, *pivot = matrix + r * width, *chosen = pivot;
    while (chosen < matrix + (rows - 1) * width &&
           !is_anywhere(run, reduced(run, load(chosen + column))))
        chosen += width;
    const lanes_t lead = reduced(run, load(chosen + column)), scale = inverse(run, lead);
    demand(run, lead, false);
    for (slong c = 0; c < width; c++) {
        const lanes_t entry = load(chosen + c);
        chosen[c] = pivot[c];
        store(pivot + c,
              is_anywhere(run, entry) ? product(run, reduced(run, entry), scale) : (lanes_t){0});
    }
    for (slong c = 0; c < column; c++)
        demand(run, load(pivot + c), true);
    const ivec bound = run->modulus.bound;
    for (residues_t *row = matrix; row < matrix + rows * width; row += width) {
        const lanes_t entry = reduced(run, load(row + column));
        if (row == pivot || !is_anywhere(run, entry))
            continue;
        const lanes_t factor = negated(run, entry);
        for (slong c = column; c < width; c++)
            add_product(row + c, factor, pivot + c, bound);
    }
}

static void store_result(trace_run_t *run, residues_t *row, const pattern_t *result)
{
    const rerun_t *rerun = run->rerun;
    for (slong k = 0; k < result->length; k++) {
        residues_t *entry = row + rerun->place[result->columns[k]];
        store(rerun->values[result->source] + k, reduced(run, load(entry)));
        *entry = (residues_t){0};
    }
    for (slong c = 0; c < run->width; c++)
        if (is_anywhere(run, load(row + c)))
            demand(run, reduced(run, load(row + c)), true);
}

static void run_step(trace_run_t *run)
{
    const step_t *step = run->step;
    residues_t *matrix = run->rerun->matrix;
    list_columns(run);
    for (slong r = 0; r < step->rows.length; r++)
        reduce_row(matrix + r * run->width, run, step->rows.items + r);
    for (slong r = 0; r < step->results.length; r++)
        eliminate(run, r, run->rerun->place[step->results.items[r].columns[0]]);
    for (slong r = 0; r < step->results.length; r++)
        store_result(run, matrix + r * run->width, step->results.items + r);
}

static void run_trace(bool *same, const rerun_t *rerun)
{
    const basis_t *basis = rerun->basis;
    trace_run_t run = {
        .rerun = rerun, .p = basis->field.mod.n, .modulus = modulus_of(basis->field.mod.n)};
    residues_t alive;
    for (int lane = 0; lane < LANES; lane++)
        alive.lane[lane] = same[lane] ? UINT64_MAX : 0;
    run.alive = load(&alive);
    for (slong k = 0; k < basis->steps && is_anywhere(&run, run.alive); k++) {
        run.step = basis->trace + k;
        run_step(&run);
    }
    store(&alive, run.alive);
    for (int lane = 0; lane < LANES; lane++)
        same[lane] = alive.lane[lane] != 0;
}

const rerun_kernel_t KERNEL(rerun_kernel) = {.run = run_trace};
