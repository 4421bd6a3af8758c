/* Chooses the rows and columns of a resultant matrix: Canny and Emiris's sparse one, or Macaulay's.
 */
#include "ideal/matrix.h"
#include "method/resultant/matrix.h"
#include "polytope/supports.h"

enum {
    MOST_SEEDS = 256,     /* random points to try before the sum of the polytopes counts as flat */
    BYTES_AN_ENTRY = 256, /* of a dense matrix in wide numbers, with its copies */
    RAISED_HEIGHT = 1024, /* far above the heights of a lifting, which are below 1 */
    EXPONENT_BITS = 32,
    OFFSET_DIVISOR = 64 /* keeps the offset small beside the lattice */
};
static const double LEAST_OFFSET = 0.1; /* before that division; keeps points off the facets */

typedef struct {
    resultant_t *matrix;
    supports_t supports;
    ring_t ring;
    monomial_table_t table;
    int *exponents, *shifted;
    int *common;      /* the greatest common factor of the multipliers so far */
    uint64_t *packed; /* a monomial */
} matrix_builder_t;

void resultant_clear(resultant_t *matrix)
{
    flint_free(matrix->monomials);
    patterns_clear(&matrix->rows);
    patterns_clear(&matrix->spares);
    *matrix = (resultant_t){0};
}

slong resultant_row_limit(const context_t *context)
{
    return (slong)fmin(MOST_ROWS, sqrt(context->memory / BYTES_AN_ENTRY));
}

static void builder_init(matrix_builder_t *builder, resultant_t *matrix, const system_t *system,
                         random_t *random)
{
    const slong k = system->length - 1;
    *matrix = (resultant_t){0};
    *builder = (matrix_builder_t){
        .matrix = matrix, .exponents = NEW(int, k), .shifted = NEW(int, k), .common = NEW(int, k)};
    supports_init(&builder->supports, system, k, random);
    ring_init(&builder->ring, k, 0, EXPONENT_BITS);
    table_init(&builder->table, &builder->ring);
    builder->packed = NEW(uint64_t, builder->ring.words);
}

/* Completes the matrix with its size and its monomials, and clears the builder. */
static void builder_finish(matrix_builder_t *builder)
{
    resultant_t *matrix = builder->matrix;
    const slong k = builder->supports.dimension;
    matrix->size = matrix->rows.length;
    matrix->monomials = NEW(int, (matrix->size * k));
    for (slong c = 0; c < matrix->size; c++) {
        int *monomial = matrix->monomials + c * k;
        monomial_unpack(monomial, table_monomial(&builder->table, c), &builder->ring);
        for (slong j = 0; j < k; j++)
            monomial[j] -= builder->common[j];
    }
    flint_free(builder->common);
    supports_clear(&builder->supports);
    table_clear(&builder->table);
    ring_clear(&builder->ring);
    flint_free(builder->exponents);
    flint_free(builder->shifted);
    flint_free(builder->packed);
}

static uint32_t column_of(matrix_builder_t *builder, const int *exponents)
{
    monomial_pack(builder->packed, exponents, &builder->ring);
    return table_add(&builder->table, builder->packed);
}

/* Unpacks the first monomial that has no row yet. False if there is none. */
static bool next_monomial(matrix_builder_t *builder)
{
    const slong r = builder->matrix->rows.length;
    if (r < builder->table.length)
        monomial_unpack(builder->exponents, table_monomial(&builder->table, r), &builder->ring);
    return r < builder->table.length;
}

/* The columns of the multiple of equation i that puts one of its points at the current monomial.
   NULL if it would need a column from `limit` on. */
static uint32_t *multiple(matrix_builder_t *builder, slong i, slong point, slong limit)
{
    const supports_t *supports = &builder->supports;
    const slong length = supports->start[i + 1] - supports->start[i];
    uint32_t *columns = NEW(uint32_t, length);
    bool fits = true;
    for (slong t = 0; fits && t < length; t++) {
        for (slong j = 0; j < supports->dimension; j++) {
            builder->shifted[j] = builder->exponents[j] - supports_point(supports, point)[j] +
                                  supports_point(supports, supports->start[i] + t)[j];
            fits &= builder->shifted[j] >= 0;
        }
        fits = fits && (columns[t] = column_of(builder, builder->shifted)) < limit;
    }
    if (!fits)
        flint_free(columns);
    return fits ? columns : NULL;
}

static void add_row(matrix_builder_t *builder, slong point)
{
    const slong *start = builder->supports.start;
    slong i = 0;
    while (start[i + 1] <= point)
        i++;
    for (slong j = 0; j < builder->supports.dimension; j++) {
        const int exponent = builder->exponents[j] - supports_point(&builder->supports, point)[j];
        if (builder->matrix->rows.length == 0 || exponent < builder->common[j])
            builder->common[j] = exponent;
    }
    patterns_push(&builder->matrix->rows, multiple(builder, i, point, WORD_MAX),
                  start[i + 1] - start[i], i);
}

static void add_spares(matrix_builder_t *builder)
{
    const slong *start = builder->supports.start, size = builder->matrix->rows.length;
    for (slong r = 0; r < size; r++) {
        monomial_unpack(builder->exponents, table_monomial(&builder->table, r), &builder->ring);
        for (slong i = 0; i < builder->supports.count; i++) {
            uint32_t *columns = multiple(builder, i, start[i], size);
            if (columns)
                patterns_push(&builder->matrix->spares, columns, start[i + 1] - start[i], i);
        }
    }
}

static slong locate(const matrix_builder_t *builder, const double *offset)
{
    double *x = NEW(double, builder->supports.dimension);
    for (slong j = 0; j < builder->supports.dimension; j++)
        x[j] = builder->exponents[j] + offset[j];
    const slong point = supports_locate(&builder->supports, x);
    flint_free(x);
    return point;
}

/* Some sum of one point from each support lies inside, even when moved by the offset. */
static void find_seed(matrix_builder_t *builder, const double *offset, random_t *random)
{
    const supports_t *supports = &builder->supports;
    for (int tries = 0; tries < MOST_SEEDS && locate(builder, offset) < 0; tries++) {
        memset(builder->exponents, 0, supports->dimension * sizeof(int));
        for (slong i = 0; i < supports->count; i++) {
            const slong count = supports->start[i + 1] - supports->start[i];
            const int *point =
                supports_point(supports, supports->start[i] + (slong)random_below(random, count));
            for (slong j = 0; j < supports->dimension; j++)
                builder->exponents[j] += point[j];
        }
    }
    column_of(builder, builder->exponents);
}

/* Where the last support contributes one point to a cell, that is its lowest under the cell's
   normal. Raising the others far past any normal makes it the same point everywhere. */
static void favour_last_point(supports_t *supports)
{
    for (slong k = supports->start[supports->count - 1]; k + 1 < supports->start[supports->count];
         k++)
        supports->heights[k] += RAISED_HEIGHT;
}

bool resultant_init_sparse(resultant_t *matrix, const system_t *system, bool last_on_diagonal,
                           slong limit, random_t *random, const context_t *context)
{
    matrix_builder_t builder;
    builder_init(&builder, matrix, system, random);
    const slong k = builder.supports.dimension;
    double *offset = NEW(double, k);
    for (slong j = 0; j < k; j++)
        offset[j] = (LEAST_OFFSET + random_unit(random)) / (double)(OFFSET_DIVISOR * k);
    if (last_on_diagonal)
        favour_last_point(&builder.supports);
    find_seed(&builder, offset, random);
    bool ok = true;
    while (ok && next_monomial(&builder)) {
        const slong point = locate(&builder, offset);
        ok = point >= 0 && builder.table.length <= limit && !context_is_cancelled(context);
        if (ok)
            add_row(&builder, point);
    }
    if (ok && last_on_diagonal)
        add_spares(&builder);
    flint_free(offset);
    builder_finish(&builder);
    return ok;
}

static slong critical_degree(const slong *degrees, slong equations)
{
    slong degree = 1;
    for (slong i = 0; i < equations; i++)
        degree += degrees[i] - 1;
    return degree;
}

double macaulay_size(const slong *degrees, slong equations)
{
    return round(
        poly_monomial_count((double)equations - 1, (double)critical_degree(degrees, equations)));
}

static void list_monomials(matrix_builder_t *builder, slong j, slong degree)
{
    if (j == builder->supports.dimension) {
        column_of(builder, builder->exponents);
        return;
    }
    for (builder->exponents[j] = 0; builder->exponents[j] <= degree; builder->exponents[j]++)
        list_monomials(builder, j + 1, degree - builder->exponents[j]);
}

/* A point of support i that is x_i^degree, or 1 for the last. */
static slong diagonal_point(const supports_t *supports, slong i, slong degree)
{
    for (slong point = supports->start[i];; point++) {
        slong j = 0;
        while (j < supports->dimension &&
               supports_point(supports, point)[j] == (j == i ? degree : 0))
            j++;
        if (j == supports->dimension)
            return point;
    }
}

void resultant_init_macaulay(resultant_t *matrix, bool *reduced, const system_t *system,
                             const slong *degrees)
{
    matrix_builder_t builder;
    builder_init(&builder, matrix, system, &(random_t){0});
    const slong k = builder.supports.dimension, degree = critical_degree(degrees, k + 1);
    list_monomials(&builder, 0, degree);
    while (next_monomial(&builder)) {
        slong first = -1, divisors = 0;
        for (slong i = 0, left = degree; i <= k; i++) {
            const slong exponent = i < k ? builder.exponents[i] : left;
            left -= exponent;
            if (exponent >= degrees[i] && divisors++ == 0)
                first = i;
        }
        reduced[matrix->rows.length] = divisors == 1;
        add_row(&builder, diagonal_point(&builder.supports, first, degrees[first]));
    }
    add_spares(&builder);
    builder_finish(&builder);
}
