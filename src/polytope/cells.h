/* Mixed cells and the mixed volume of n supports in n dimensions. */
#ifndef PSOLVE_POLYTOPE_CELLS_H
#define PSOLVE_POLYTOPE_CELLS_H

#include "base/context.h"
#include "polytope/supports.h"

/* A cell is an edge of each support, with a normal a: in its support, both ends of the edge have
   the least <point, a> + height, and no other point has. */
typedef struct {
    slong length, edge_capacity, normal_capacity;
    int32_t *edges; /* 2 n points a cell */
    double *normals;
    fmpz_t volume;
} mixed_cells_t;

/* Always initialises the cells. A lifting that is not generic is drawn again. With a budget other
   than 0, gives up after about so many nanoseconds' work, and returns false. So it does when the
   work is cancelled.

   The search is exact, so no cell is missed. Only the normals are rounded. */
bool cells_find(mixed_cells_t *cells, supports_t *supports, double budget, context_t *context);
void cells_clear(mixed_cells_t *cells);

/* Sets row i of an n by n matrix to the second end of edge i less the first. */
void cells_edge_matrix(fmpz_mat_t matrix, const int32_t *edges, const supports_t *supports);

/* The mixed volume of a square system's supports. With `affine` the origin joins each support,
   and that bounds all isolated roots (Li and Wang). False if the work is cancelled. */
bool mixed_volume(fmpz_t volume, const system_t *system, bool affine, context_t *context);

/* The affine one, rounded; infinity if that outruns the budget of cells_find. */
double mixed_volume_approx_affine(const system_t *system, double budget, context_t *context);

#endif
