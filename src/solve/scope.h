/* Which routes can take a model: algebra if its functions can be lowered, and the search if only
 * real roots are wanted. */
#ifndef PSOLVE_SOLVE_SCOPE_H
#define PSOLVE_SOLVE_SCOPE_H

#include "solve/solve.h"

typedef struct {
    bool has_algebra;   /* it gives the rows that a search would, or there is no search */
    bool is_lowerable;  /* though perhaps for one period of some angle only */
    interval_t *ranges; /* for the search, or NULL; to be freed */
    bool is_stated;     /* the conditions give the ranges, without the help of the equations */
} scope_t;

/* Whether the equations cannot be lowered. */
bool scope_needs_search(const model_t *model);

/* With `needs_search`, the model is a case of one that needs it. False, with an error in the
   context and nothing to free, if there must be a search and cannot be. */
bool scope_init(scope_t *scope, const model_t *model, const solve_options_t *options,
                bool needs_search, context_t *context);

/* For a search that was asked for: adds a line if algebra could take the model, and might find a
   real root through the root of a negative number. */
void scope_note_radicals(text_t *notes, const model_t *model);

#endif
