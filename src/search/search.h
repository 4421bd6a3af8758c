/* The search: every real solution of a model in given ranges, by interval branch and prune.

   search/box does the branching, on a square system. This module chooses that system, gets around
   regions that intervals cannot settle, and hands the roots to the judge. */
#ifndef PSOLVE_SEARCH_SEARCH_H
#define PSOLVE_SEARCH_SEARCH_H

#include "base/account.h"
#include "judge/findings.h"
#include "search/hole.h"

typedef struct search search_t;

/* The model is real, states the domains of its functions, and is borrowed with the context. There
   is a range for each of its unknowns, which may be infinite. With `partial`, regions that cannot
 be settled are set aside. */
search_t *search_new(const model_t *model, const interval_t *ranges, bool partial,
                     context_t *context);
void search_free(search_t *search);

/* WORK_EXHAUSTED comes with the reason in the context. Work is counted the same on any machine. */
work_status search_advance(search_t *search, account_t *account);

/* After WORK_DONE. The surplus equations and the guards are among the conditions of the roots'
 * model.
 */
findings_t search_findings(search_t *search);

/* After WORK_DONE, takes a hole whose centre may be a solution that the findings lack. False if
   there is no more. The caller clears it. */
bool search_take_centre(hole_t *hole, search_t *search);

/* After WORK_DONE: adds a line that names the regions that were set aside. False if there are none.
 */
bool search_note_aside(text_t *notes, const search_t *search);

#endif
