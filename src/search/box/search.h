/* Every real root in a box, by branch and prune in interval arithmetic.

   The search works on a model as it was written, with real coefficients, and gives each function
   its real domain. Its result does not depend on the number of threads, or on how time is sliced.
 */
#ifndef PSOLVE_SEARCH_BOX_SEARCH_H
#define PSOLVE_SEARCH_BOX_SEARCH_H

#include "base/account.h"
#include "base/context.h"
#include "interval/interval.h"
#include "model/model.h"
#include "program/program.h"

/* The square system has exactly one root in `region`. It is simple, and lies in `enclosure`, which
   is in the interior of the region. Each has an interval for each unknown. */
typedef struct {
    interval_t *enclosure, *region;
} box_root_t;

typedef struct box_search box_search_t;

/* `square` has at most as many equations as unknowns. `surplus` holds further equations on its
   graph, or is NULL. There is a range for each unknown. Only the context is borrowed. */
box_search_t *box_search_new(const model_t *square, const system_t *surplus,
                             const interval_t *ranges, context_t *context);
void box_search_free(box_search_t *search);

/* WORK_DONE: every real point of the ranges that solves all the equations, and meets the guards and
   the conditions, lies in the region of a listed root. WORK_EXHAUSTED: some region cannot be
   settled, for it has a multiple root or a curve, or memory is short. Otherwise WORK_PAUSED. */
work_status box_search_advance(box_search_t *search, account_t *account);

/* One root may be listed twice. Some may lie just outside the ranges, or just miss a condition or a
   surplus equation. */
const box_root_t *box_search_roots(slong *count, const box_search_t *search);

/* As sharpen_root, for the square system, of which this is the program. Threads may share it. */
bool box_search_sharpen(acb_ptr balls, const box_search_t *search, const program_t *program,
                        slong precision);

/* After WORK_EXHAUSTED, a box that could not be settled, and whether that was for lack of room. */
const interval_t *box_search_unsettled(const box_search_t *search);
bool box_search_lacks_memory(const box_search_t *search);

/* After WORK_PAUSED, the box that has been cut most often among those that come next. */
const interval_t *box_search_deepest(const box_search_t *search);

/* Takes a box out of what is left to search, so that a search that is exhausted can go on. */
void box_search_leave_out(box_search_t *search, const interval_t *box);

#endif
