/* Builds lifted supports, and locates a point in their mixed subdivision by the simplex method in
   doubles. */
#include "polytope/supports.h"

void supports_lift(supports_t *supports, random_t *random)
{
    for (slong k = 0; k < supports->start[supports->count]; k++)
        supports->heights[k] =
            ldexp((double)(random_next(random) >> (64 - HEIGHT_BITS)), -HEIGHT_BITS);
}

void supports_init(supports_t *supports, const system_t *system, slong dimension, random_t *random)
{
    const slong total = system_terms(system);
    *supports = (supports_t){.dimension = dimension,
                             .count = system->length,
                             .start = NEW(slong, system->length + 1),
                             .points = NEW(int, total *dimension + system->variables),
                             .heights = NEW(double, total)};
    for (slong i = 0, k = 0; i < system->length; i++) {
        for (slong t = 0; t < system->polys[i].length; t++, k++)
            poly_exponents(supports->points + k * dimension, system->polys + i, t,
                           system->variables);
        supports->start[i + 1] = k;
    }
    supports_lift(supports, random);
}

void supports_clear(supports_t *supports)
{
    flint_free(supports->start);
    flint_free(supports->points);
    flint_free(supports->heights);
}

/* The linear program: weights on the points, with sum 1 in each support and weighted sum x, of the
   least height. The last column is the right side. The two last rows are the reduced costs: of the
   artificial variables that form the first basis, and of the heights. */
typedef struct {
    slong rows, width;
    double *entries;
    slong *basis; /* -1 for an artificial variable */
} tableau_t;

#define ENTRY(simplex, r, c) ((simplex)->entries[(r) * (simplex)->width + (c)])

/* A reduced cost or a pivot below these sizes may be rounding error. */
#define LEAST_COST 1e-11
#define LEAST_PIVOT 1e-9

/* Steps for each column, after which rounding errors must have made the method cycle. */
enum { MOST_STEPS = 50 };

static void simplex_init(tableau_t *simplex, const supports_t *supports, const double *x)
{
    const slong total = supports->start[supports->count], d = supports->dimension;
    const slong rows = d + supports->count;
    *simplex = (tableau_t){.rows = rows,
                           .width = total + 1,
                           .entries = NEW(double, (rows + 2) * (total + 1)),
                           .basis = NEW(slong, rows)};
    for (slong i = 0; i < supports->count; i++) {
        for (slong k = supports->start[i]; k < supports->start[i + 1]; k++) {
            for (slong j = 0; j < d; j++)
                ENTRY(simplex, j, k) = supports_point(supports, k)[j];
            ENTRY(simplex, d + i, k) = 1;
            ENTRY(simplex, rows + 1, k) = supports->heights[k];
        }
    }
    for (slong r = 0; r < rows; r++) {
        simplex->basis[r] = -1;
        ENTRY(simplex, r, total) = r < d ? x[r] : 1;
        for (slong c = 0; c <= total; c++)
            ENTRY(simplex, rows, c) -= ENTRY(simplex, r, c);
    }
}

static void simplex_pivot(tableau_t *simplex, slong row, slong column)
{
    const double scale = 1 / ENTRY(simplex, row, column);
    for (slong c = 0; c < simplex->width; c++)
        ENTRY(simplex, row, c) *= scale;
    for (slong r = 0; r < simplex->rows + 2; r++) {
        const double factor = r == row ? 0 : ENTRY(simplex, r, column);
        for (slong c = 0; factor != 0 && c < simplex->width; c++)
            ENTRY(simplex, r, c) -= factor * ENTRY(simplex, row, c);
    }
    simplex->basis[row] = column;
}

/* A generic x leaves no ties, so the steepest column cannot cycle. */
static void simplex_minimise(tableau_t *simplex, slong costs)
{
    const slong last = simplex->width - 1;
    for (slong step = 0; step < MOST_STEPS * simplex->width; step++) {
        slong column = 0, row = -1;
        for (slong c = 1; c < last; c++)
            column = ENTRY(simplex, costs, c) < ENTRY(simplex, costs, column) ? c : column;
        double least = INFINITY;
        for (slong r = 0; r < simplex->rows && ENTRY(simplex, costs, column) < -LEAST_COST; r++)
            if (ENTRY(simplex, r, column) > LEAST_PIVOT &&
                ENTRY(simplex, r, last) / ENTRY(simplex, r, column) < least) {
                least = ENTRY(simplex, r, last) / ENTRY(simplex, r, column);
                row = r;
            }
        if (row < 0)
            return;
        simplex_pivot(simplex, row, column);
    }
}

slong supports_locate(const supports_t *supports, const double *x)
{
    for (slong j = 0; j < supports->dimension; j++)
        if (x[j] < 0)
            return -1;
    tableau_t simplex;
    simplex_init(&simplex, supports, x);
    simplex_minimise(&simplex, simplex.rows);
    bool inside = true;
    for (slong r = 0; r < simplex.rows; r++)
        inside &= simplex.basis[r] >= 0;
    if (inside)
        simplex_minimise(&simplex, simplex.rows + 1);
    slong vertex = -1;
    for (slong i = 0; inside && vertex < 0 && i < supports->count; i++) {
        slong count = 0;
        for (slong r = 0; r < simplex.rows; r++)
            if (simplex.basis[r] >= supports->start[i] && simplex.basis[r] < supports->start[i + 1])
                vertex = count++ ? -1 : simplex.basis[r];
    }
    for (slong j = 0; vertex >= 0 && j < supports->dimension; j++)
        if (supports_point(supports, vertex)[j] > x[j])
            vertex = -1;
    flint_free(simplex.entries);
    flint_free(simplex.basis);
    return vertex;
}
