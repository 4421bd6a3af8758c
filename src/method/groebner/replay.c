/* Repeats a recorded Gröbner basis computation in floating point, to approximate the normal forms
   that make up a multiplication matrix.

   F4 again in floating point. Over the rationals the coefficients of a basis grow with the digits
   of the input, and hundreds of primes are needed; the eigenproblem wants only their leading bits.
 */
#include "base/parallel.h"
#include "method/groebner/groebner.h"

typedef struct {
    int words, parts;
    double **values; /* by source: the real parts, `words` each, then the imaginary ones */
    const wide_kernel_t *kernel;
    int threads;
} replay_t;

typedef struct {
    const replay_t *replay;
    const step_t *step;
    const pattern_t **pivot_at;
    const slong *place; /* by column: where it goes in the remainders, if anywhere */
    wide_t *remainders;
} row_reduction_t;

static void store_value(const replay_t *replay, slong source, slong length, slong k,
                        const wide_scalar_t *value)
{
    if (k == 0)
        replay->values[source] = NEW(double, length * replay->words * replay->parts);
    for (int part = 0; part < replay->parts; part++)
        memcpy(replay->values[source] + (part * length + k) * replay->words, value->part[part],
               replay->words * sizeof(double));
}

/* Subtracts the pivot times the chunks of its column, in all lanes. */
static void subtract_pivot(const replay_t *replay, double *const *block, const pattern_t *pivot)
{
    const slong words = replay->words, size = words * LANES;
    for (int f = 0; f < replay->parts; f++) {
        double *chunk = block[f] + pivot->columns[0] * size, negated[WIDE_MOST * LANES];
        bool any = false;
        for (slong k = 0; k < size; k++) {
            any |= chunk[k] != 0;
            negated[k] = -chunk[k];
        }
        for (int s = 0; any && s < replay->parts; s++)
            replay->kernel->scatter(block[f ^ s], pivot->columns + 1,
                                    replay->values[pivot->source] + (s * pivot->length + 1) * words,
                                    pivot->length - 1, f & s ? chunk : negated, replay->words);
    }
}

static void reduce_lanes(void *data, slong index)
{
    const row_reduction_t *reduction = data;
    const replay_t *replay = reduction->replay;
    const step_t *step = reduction->step;
    const slong words = replay->words, size = words * LANES, first = index * LANES;
    const slong lanes = FLINT_MIN(LANES, step->rows.length - first);
    double *memory = memory_aligned(replay->parts * step->columns * size, sizeof(double));
    double *const block[] = {memory, memory + (replay->parts - 1) * step->columns * size};
    slong start = step->columns;
    for (slong lane = 0; lane < lanes; lane++) {
        const pattern_t *row = step->rows.items + first + lane;
        const double *value = replay->values[row->source];
        for (int part = 0; part < replay->parts; part++)
            for (slong k = 0; k < row->length; k++) {
                start = FLINT_MIN(start, row->columns[k]);
                for (slong l = 0; l < words; l++)
                    block[part][row->columns[k] * size + l * LANES + lane] = *value++;
            }
    }
    for (slong c = start; c < step->columns; c++) {
        const slong place = reduction->place[c];
        for (int part = 0; part < replay->parts; part++) {
            double *chunk = block[part] + c * size;
            replay->kernel->tidy(chunk, replay->words);
            for (slong lane = 0;
                 place >= 0 && place < reduction->remainders->columns && lane < lanes; lane++)
                for (slong l = 0; l < words; l++)
                    wide_entry(reduction->remainders, first + lane, place, part)[l * LANES] =
                        chunk[l * LANES + lane];
        }
        if (reduction->pivot_at[c])
            subtract_pivot(replay, block, reduction->pivot_at[c]);
    }
    memory_free_aligned(memory);
}

static void reduce_rows(wide_t *remainders, const replay_t *replay, const step_t *step,
                        const slong *place, slong places)
{
    row_reduction_t reduction = {.replay = replay,
                                 .step = step,
                                 .pivot_at = step_pivots_by_column(step),
                                 .place = place,
                                 .remainders = remainders};
    wide_init(remainders, step->rows.length, places, replay->words, replay->parts);
    const double work =
        step_entries(step) * (double)step->rows.length * wide_cost(replay->words, replay->parts);
    parallel_for(parallel_worth(replay->threads, work), (step->rows.length + LANES - 1) / LANES,
                 reduce_lanes, &reduction);
    flint_free(reduction.pivot_at);
}

static bool replay_step(const replay_t *replay, const step_t *step)
{
    const pattern_t *results = step->results.items;
    const slong rank = step->results.length;
    slong *place = NEW(slong, step->columns), places = rank;
    memset(place, -1, step->columns * sizeof *place);
    for (slong r = 0; r < rank; r++)
        for (slong k = 0; k < results[r].length; k++)
            if (place[results[r].columns[k]] < 0)
                place[results[r].columns[k]] = k == 0 ? r : places++;
    wide_t remainders, tails;
    reduce_rows(&remainders, replay, step, place, places);
    const bool regular = wide_eliminate(&tails, &remainders, replay->threads);
    for (slong r = 0; r < rank; r++)
        for (slong k = 0; k < results[r].length; k++) {
            const wide_scalar_t value = k ? wide_get(&tails, r, place[results[r].columns[k]] - rank)
                                          : wide_scalar((cplx){1, 0});
            store_value(replay, results[r].source, results[r].length, k, &value);
        }
    wide_clear(&remainders);
    wide_clear(&tails);
    flint_free(place);
    return regular;
}

static void store_inputs(const replay_t *replay, const quotient_t *quotient, const system_t *system,
                         const double *form)
{
    const slong extra = quotient->basis->length, length = system->variables - quotient->first;
    for (slong i = 0; i < system->length; i++)
        for (slong t = 0; t < system->polys[i].length; t++) {
            const wide_scalar_t value =
                wide_scalar_from_number(&system->polys[i].terms[t].coefficient, replay->words);
            store_value(replay, i, system->polys[i].length, t, &value);
        }
    for (slong b = 0; b < quotient->standard.length; b++)
        store_value(replay, extra + SOURCE_WEIGHTS, quotient->standard.length, b,
                    &(wide_scalar_t){.part = {{quotient_weight(b)}}});
    store_value(replay, extra + SOURCE_ONE, 1, 0, &(wide_scalar_t){.part = {{1}}});
    for (slong k = 0; k < length; k++)
        store_value(replay, extra + SOURCE_FORM, length, k,
                    &(wide_scalar_t){.part = {{form[quotient->first + k]}}});
}

double replay_products(const quotient_t *quotient)
{
    const basis_t *basis = quotient->basis;
    double products = 0;
    for (slong k = 0; k <= basis->steps; k++) {
        const step_t *step = k < basis->steps ? basis->trace + k : &quotient->step;
        products += step_entries(step) * (double)step->rows.length;
    }
    return products;
}

bool replay_approx_forms(wide_t *forms, const quotient_t *quotient, const system_t *system,
                         const double *form, int words, const context_t *context)
{
    const basis_t *basis = quotient->basis;
    const slong sources = basis->length + EXTRA_SOURCES;
    const replay_t replay = {.words = words,
                             .parts = system_is_real(system) ? 1 : 2,
                             .values = NEW(double *, sources),
                             .kernel = wide_kernel_for(cpu_best()),
                             .threads = context->threads};
    store_inputs(&replay, quotient, system, form);
    bool ok = true;
    for (slong k = 0; ok && k < basis->steps; k++) {
        context_progress(context, "steps replayed", k, basis->steps);
        ok = !context_is_cancelled(context) && replay_step(&replay, basis->trace + k);
    }
    *forms = (wide_t){0};
    if (ok)
        reduce_rows(forms, &replay, &quotient->step, quotient->place, quotient->standard.length);
    for (slong k = 0; k < sources; k++)
        flint_free(replay.values[k]);
    flint_free(replay.values);
    return ok;
}
