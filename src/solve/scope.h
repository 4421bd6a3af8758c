/* The route through the search of a box, alone or in turns with the algebraic route. */
#ifndef PSOLVE_SOLVE_SCOPE_H
#define PSOLVE_SOLVE_SCOPE_H

#include "base/account.h"
#include "solve/solve.h"

typedef struct box_route box_route_t;

/* Sets *route to NULL if the algebraic route is to work alone. False, with an error in the context,
   if there must be a search and cannot be. The arguments are borrowed. */
bool box_route_new(box_route_t **route, const model_t *model, const solve_options_t *options,
                   const residual_t *residual, context_t *context);
void box_route_free(box_route_t *route);

/* Takes the first turn, and sets the account of the algebraic route for its own. False if that
   route is not needed, or cannot help. */
bool box_route_start(box_route_t *route, account_t *rival);

/* Takes a turn after the algebraic route has paused, and adds to its account. False if that route
   is to stop. */
bool box_route_take_turn(box_route_t *route, account_t *rival);

bool box_route_has_ended_race(const box_route_t *route);

/* The last word. `solved` tells whether the algebraic route has set the answer. Returns whether
   either has, and otherwise leaves an error in the context. */
bool box_route_conclude(answer_t *answer, box_route_t *route, bool solved);

/* For a search that was asked for: adds a line if algebra could take the model, and might find a
   real root through the root of a negative number. */
void box_note_radicals(text_t *notes, const model_t *model);

#endif
