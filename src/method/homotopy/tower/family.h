/* A coefficient-parameter homotopy for one block of a block-triangular model: the family of all
   systems with the block's support, and paths from a member with known roots to any other.

   The coefficients of the member that a path leads to are inputs of the program, held fixed. So
   paths to different members share the tracker's lanes, and each member has its own scaling. */
#ifndef PSOLVE_METHOD_HOMOTOPY_TOWER_FAMILY_H
#define PSOLVE_METHOD_HOMOTOPY_TOWER_FAMILY_H

#include "method/homotopy/tower/block.h"
#include "numeric/track.h"

/* May not move. */
typedef struct {
    const tower_block_t *block;
    slong monomials;
    system_t system; /* terms 2 k and 2 k + 1 are monomial k, alone and times its input */
    program_t program;
    cplx *start, *target;
    deformation_t deformation;
    cplx *known;       /* the coefficients of the known member */
    cplx *known_roots; /* point by point */
    slong known_count;
} tower_family_t;

void tower_family_init(tower_family_t *family, const tower_block_t *block);
void tower_family_clear(tower_family_t *family);

/* The nanoseconds that so many paths are expected to take. */
double tower_family_cost(const tower_family_t *family, slong paths);

/* Chooses the known member, and returns the work. It has as many roots as the block's bound, unless
   a path was lost. */
double tower_family_prepare(tower_family_t *family, const track_options_t *options,
                            context_t *context);

/* Sets `known_count` paths to the member with these coefficients, in unknowns y_j / scales[j]. The
   scales are chosen here; differently for each attempt, counted from 0. */
void tower_family_aim(path_t *paths, double *scales, const tower_family_t *family,
                      const cplx *coefficients, int attempt, random_t *random);

/* Follows the paths by a new random route, and returns the work. */
double tower_family_track(path_t *paths, slong count, tower_family_t *family,
                          const track_options_t *options, context_t *context);

#endif
