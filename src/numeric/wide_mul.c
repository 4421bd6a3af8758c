/* Products and elimination of wide matrices. Both come down to adding to each row a combination of
   a few others, which are kept in the cache. */
#include "base/parallel.h"
#include "numeric/wide.h"

/* The inverse of a smaller pivot would be near overflow. */
#define LEAST_PIVOT 0x1p-1000

enum { DEPTH = 32, BAND = 32, SPAN_WORDS = 64 };

/* One row += a combination of at most DEPTH rows, part by part. */
typedef struct {
    const double *sources[2][2 * DEPTH];
    double scalars[2][2 * DEPTH * WIDE_MOST];
    slong count[2];
} row_combination_t;

static void recipe_add(row_combination_t *recipe, double sign, const double *const *factor,
                       slong step, const wide_t *source, slong row)
{
    const int words = source->words;
    assert(source->parts <= 2);
    for (int f = 0; f < source->parts; f++) {
        if (factor[f][0] == 0 && factor[f][step] == 0)
            continue;
        for (int s = 0; s < source->parts; s++) {
            const int part = f ^ s;
            const slong t = recipe->count[part]++;
            recipe->sources[part][t] = wide_entry(source, row, 0, s);
            for (slong l = 0; l < words; l++)
                recipe->scalars[part][t * words + l] = (f & s ? -sign : sign) * factor[f][l * step];
        }
    }
}

static void recipe_apply(wide_t *target, slong row, const row_combination_t *recipe, slong first,
                         slong chunks, const wide_kernel_t *kernel)
{
    const double *sources[2 * DEPTH];
    assert(target->parts <= 2);
    const slong offset = first * target->words * LANES;
    for (int part = 0; part < target->parts; part++) {
        for (slong t = 0; t < recipe->count[part]; t++)
            sources[t] = recipe->sources[part][t] + offset;
        if (recipe->count[part])
            kernel->combine(wide_entry(target, row, 0, part) + offset, sources,
                            recipe->scalars[part], recipe->count[part], chunks, target->words);
    }
}

static void add_row(wide_t *b, slong r, double sign, const wide_scalar_t *factor, const wide_t *a,
                    slong s, const wide_kernel_t *kernel)
{
    row_combination_t recipe;
    recipe.count[0] = recipe.count[1] = 0;
    recipe_add(&recipe, sign, (const double *[]){factor->part[0], factor->part[1]}, 1, a, s);
    recipe_apply(b, r, &recipe, 0, b->chunks, kernel);
}

void wide_add_row(wide_t *b, slong r, const wide_scalar_t *factor, const wide_t *a, slong s)
{
    add_row(b, r, 1, factor, a, s, wide_kernel_for(cpu_best()));
}

/* target += sign factors[:, columns] source[first : first + depth], but for the source's own rows.
 */
typedef struct {
    wide_t *target;
    const wide_t *factors, *source;
    const slong *columns; /* NULL for the same numbers as the rows */
    slong first, depth;
    double sign;
    const wide_kernel_t *kernel;
} update_t;

static void update_band(const update_t *update, slong band, row_combination_t *recipes)
{
    wide_t *target = update->target;
    const slong start = band * BAND, count = FLINT_MIN(BAND, target->rows - start);
    if (target == update->source && start == update->first)
        return;
    for (slong r = 0; r < count; r++) {
        recipes[r].count[0] = recipes[r].count[1] = 0;
        for (slong s = update->first; s < update->first + update->depth; s++) {
            const slong column = update->columns ? update->columns[s] : s;
            const double *factor[] = {
                wide_entry(update->factors, start + r, column, 0),
                wide_entry(update->factors, start + r, column, target->parts - 1)};
            recipe_add(recipes + r, update->sign, factor, LANES, update->source, s);
        }
    }
    const slong span = FLINT_MAX(SPAN_WORDS / (8 * target->words * target->parts), 2);
    for (slong chunk = 0; chunk < target->chunks; chunk += span)
        for (slong r = 0; r < count; r++)
            recipe_apply(target, start + r, recipes + r, chunk,
                         FLINT_MIN(span, target->chunks - chunk), update->kernel);
}

static row_combination_t *new_recipes(const wide_t *target)
{
    return flint_malloc(FLINT_MIN(BAND, target->rows) * sizeof(row_combination_t));
}

static void eliminate_band(void *data, slong band)
{
    const update_t *update = data;
    row_combination_t *recipes = new_recipes(update->target);
    update_band(update, band, recipes);
    flint_free(recipes);
}

static void multiply_band(void *data, slong band)
{
    update_t update = *(const update_t *)data;
    row_combination_t *recipes = new_recipes(update.target);
    for (; update.first < update.source->rows; update.first += DEPTH) {
        update.depth = FLINT_MIN(DEPTH, update.source->rows - update.first);
        update_band(&update, band, recipes);
    }
    flint_free(recipes);
}

static void for_bands(update_t *update, parallel_body *body, int threads)
{
    const wide_t *target = update->target;
    const double work = (double)(target->rows * target->columns * update->depth) *
                        wide_cost(target->words, target->parts);
    parallel_for(parallel_worth(threads, work), (target->rows + BAND - 1) / BAND, body, update);
}

void wide_addmul(wide_t *c, double sign, const wide_t *a, const wide_t *b, int threads)
{
    update_t update = {.target = c,
                       .factors = a,
                       .source = b,
                       .columns = NULL,
                       .first = 0,
                       .depth = b->rows,
                       .sign = sign,
                       .kernel = wide_kernel_for(cpu_best())};
    for_bands(&update, multiply_band, threads);
}

void wide_mul(wide_t *c, const wide_t *a, const wide_t *b, int threads)
{
    wide_init(c, a->rows, b->columns, a->words, a->parts);
    wide_addmul(c, 1, a, b, threads);
}

/* Divides row r by its largest entry among the free leading columns, and returns that column; -1
   if there is none. `spare` is room for one row. */
static slong choose_pivot(wide_t *a, slong r, const slong *row_of, wide_t *spare,
                          const wide_kernel_t *kernel)
{
    slong best = -1;
    double largest = LEAST_PIVOT;
    for (slong c = 0; c < a->rows; c++) {
        const double size = row_of[c] < 0 ? cplx_size(wide_round(a, r, c)) : 0;
        if (size > largest) {
            largest = size;
            best = c;
        }
    }
    if (best < 0 || !isfinite(largest))
        return -1;
    wide_scalar_t pivot = wide_get(a, r, best);
    acb_t inverse;
    acb_init(inverse);
    wide_scalar_get_acb(inverse, &pivot);
    acb_inv(inverse, inverse, WIDE_WORD_PRECISION * a->words);
    pivot = wide_scalar_from_acb(inverse, a->words);
    acb_clear(inverse);
    const size_t bytes = a->parts * a->chunks * a->words * LANES * sizeof(double);
    memcpy(spare->data, wide_entry(a, r, 0, 0), bytes);
    memset(wide_entry(a, r, 0, 0), 0, bytes);
    add_row(a, r, 1, &pivot, spare, 0, kernel);
    return best;
}

/* Gauss-Jordan with pivots along the rows: DEPTH rows among themselves, then all others by them. */
static bool eliminate(wide_t *x, wide_t *a, int threads, const context_t *context)
{
    _Static_assert(DEPTH == BAND, "the rows of one step are one band");
    const slong size = a->rows;
    slong *column_of = NEW(slong, a->columns), *row_of = NEW(slong, size);
    update_t update = {.target = a,
                       .factors = a,
                       .source = a,
                       .columns = column_of,
                       .sign = -1,
                       .kernel = wide_kernel_for(cpu_best())};
    wide_t spare;
    wide_init(&spare, 1, a->columns, a->words, a->parts);
    memset(row_of, -1, size * sizeof *row_of);
    bool regular = true;
    for (; regular && update.first < size; update.first += DEPTH) {
        const slong end = FLINT_MIN(update.first + DEPTH, size);
        for (slong r = update.first; regular && r < end; r++) {
            column_of[r] = choose_pivot(a, r, row_of, &spare, update.kernel);
            regular = column_of[r] >= 0;
            for (slong s = update.first; regular && s < end; s++) {
                const wide_scalar_t factor = wide_get(a, s, column_of[r]);
                if (s != r)
                    add_row(a, s, -1, &factor, a, r, update.kernel);
                row_of[column_of[r]] = r;
            }
        }
        update.depth = end - update.first;
        regular &= !context || !context_is_cancelled(context);
        if (regular)
            for_bands(&update, eliminate_band, threads);
    }
    for (slong c = size; c < a->columns; c++)
        column_of[c - size] = c;
    wide_select(x, a, regular ? row_of : NULL, size, column_of, a->columns - size);
    wide_clear(&spare);
    flint_free(column_of);
    flint_free(row_of);
    return regular;
}

bool wide_eliminate(wide_t *x, wide_t *a, int threads)
{
    return eliminate(x, a, threads, NULL);
}

bool wide_eliminate_in(wide_t *x, wide_t *a, const context_t *context)
{
    return eliminate(x, a, context->threads, context);
}

bool wide_solve(wide_t *x, const wide_t *p, const wide_t *q, int threads)
{
    wide_t both;
    wide_init(&both, p->rows, p->columns + q->columns, p->words, p->parts);
    wide_place(&both, 0, 0, p);
    wide_place(&both, 0, p->columns, q);
    const bool regular = wide_eliminate(x, &both, threads);
    wide_clear(&both);
    return regular;
}
