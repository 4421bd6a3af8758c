/* The critical pairs that remain, thinned by the criteria of Gebauer and Möller. */
#ifndef PSOLVE_IDEAL_PAIRS_H
#define PSOLVE_IDEAL_PAIRS_H

#include "ideal/matrix.h"

/* An input that has yet to be reduced waits as a pair without a partner. */
enum { NO_PARTNER = -1 };

typedef struct {
    int32_t first, second;
    slong degree;
    uint64_t sketch; /* of the lcm */
} critical_pair_t;

typedef struct {
    critical_pair_t *items;
    uint64_t *lcms;
    slong length, capacity, lcm_capacity;
} critical_pairs_t;

void pairs_clear(critical_pairs_t *pairs);
void pairs_add_input(critical_pairs_t *pairs, const basis_t *basis, slong input, slong degree);

/* Makes a polynomial part of the minimal basis, and updates the pairs. False on overflow. */
bool pairs_update(critical_pairs_t *pairs, basis_t *basis, slong polynomial);

/* At least the entries of the rows that pairs_select would add. */
slong pairs_next_entries(const critical_pairs_t *pairs, const basis_t *basis);

typedef struct {
    slong degree;
    bool partial; /* other pairs of this degree remain */
} pair_selection_t;

/* Moves the pairs of the lowest degree into the matrix; or a portion, those with the smallest lcms,
   if at least as many then remain. */
pair_selection_t pairs_select(matrix_t *matrix, critical_pairs_t *pairs, slong portion);

#endif
