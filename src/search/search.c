/* The search tries one square system after another, each if the last has left a region unsettled.
 */
#include "search/search.h"

#include "judge/select.h"
#include "search/hole.h"
#include "search/roots.h"
#include "simplify/denominators.h"
#include "simplify/square.h"

/* The search starts again for each hole, so they are few. */
enum { MOST_HOLES = 16 };
/* A message shows so many ranges. */
enum { SHOWN_RANGES = 8 };

typedef enum {
    FORM_WRITTEN,  /* surplus equations are left out, which keeps the rest sparse */
    FORM_COMBINED, /* random combinations of all need not be singular where the rest is */
    FORM_CLEARED,  /* without denominators, for intervals say nothing of sin(x)/x beside 0 */
    FORMS
} form_t;

struct search {
    const model_t *model;
    context_t *context;
    interval_t *ranges;
    conditions_t holes; /* each holds at every root, and leaves out some region */
    form_t next_form;

    bool is_open; /* the next three are set */
    model_t square;
    system_t surplus;
    box_search_t *boxes; /* NULL if there are no unknowns */

    bool is_done;
    search_roots_t found;
};

search_t *search_new(const model_t *model, const interval_t *ranges, context_t *context)
{
    search_t *search = NEW(search_t, 1);
    *search = (search_t){.model = model,
                         .context = context,
                         .ranges = COPY(interval_t, ranges, model->graph.unknowns)};
    return search;
}

/* Initialises the square model, and marks the equations that it has as they are. False, with
   nothing to clear, if there is none of this form. */
static bool make_square(model_t *square, bool *kept, const model_t *model, form_t form,
                        random_t *random)
{
    const slong m = model->equations.length;
    if (model->graph.unknowns == 0) {
        model_init_like(square, model);
    } else if (m > model->graph.unknowns && form == FORM_COMBINED) {
        model_combine_square(square, model, random);
    } else if (m > model->graph.unknowns) {
        if (!model_choose_square(square, kept, model, random))
            return false;
    } else if (form == FORM_COMBINED) {
        return false;
    } else {
        model_init_copy(square, model);
        memset(kept, true, m);
    }
    const bool exists = form != FORM_CLEARED || model_clear_denominators(square);
    if (!exists)
        model_clear(square);
    return exists;
}

static void open_square(search_t *search, const bool *kept)
{
    const model_t *model = search->model;
    search->is_open = true;
    search->surplus = (system_t){.variables = model->graph.unknowns};
    for (slong i = 0; i < model->equations.length; i++)
        if (!kept[i])
            system_push_copy(&search->surplus, model->equations.polys + i);
    conditions_append(&search->square.conditions, &model->conditions);
    conditions_append(&search->square.conditions, &search->holes);
    if (model->graph.unknowns > 0)
        search->boxes =
            box_search_new(&search->square, search->surplus.length ? &search->surplus : NULL,
                           search->ranges, search->context);
}

/* False if no form is left. */
static bool open_next_form(search_t *search)
{
    for (; !search->is_open && search->next_form < FORMS; search->next_form++) {
        bool *kept = NEW(bool, search->model->equations.length);
        if (make_square(&search->square, kept, search->model, search->next_form,
                        &search->context->random))
            open_square(search, kept);
        flint_free(kept);
    }
    return search->is_open;
}

static void close_form(search_t *search)
{
    if (!search->is_open)
        return;
    box_search_free(search->boxes);
    model_clear(&search->square);
    system_clear(&search->surplus);
    search->is_open = false;
}

void search_free(search_t *search)
{
    if (search->is_done)
        search_roots_clear(&search->found);
    close_form(search);
    conditions_clear(&search->holes);
    flint_free(search->ranges);
    flint_free(search);
}

/* Six digits, with the ends moved outward if they would otherwise be rounded inward. */
static void add_range(text_t *words, interval_t range, const char *name)
{
    mpfr_t low, high;
    char ends[2][32];
    mpfr_init_set_d(low, range.low + 0.0, MPFR_RNDD);
    mpfr_init_set_d(high, range.high + 0.0, MPFR_RNDU);
    mpfr_snprintf(ends[0], sizeof ends[0], "%.6RDg", low);
    mpfr_snprintf(ends[1], sizeof ends[1], "%.6RUg", high);
    text_printf(words, "%s <= %s <= %s", ends[0], name, ends[1]);
    mpfr_clear(low);
    mpfr_clear(high);
}

static void name_unsettled(const search_t *search)
{
    const model_t *model = search->model;
    const slong n = model->graph.unknowns;
    const interval_t *region = box_search_unsettled(search->boxes);
    text_t words = {0};
    for (slong j = 0; j < FLINT_MIN(n, SHOWN_RANGES); j++) {
        text_add(&words, j ? ", " : "");
        add_range(&words, region[j], model->names[j]);
    }
    context_fail(search->context, "the search cannot settle the region %s%s; %s",
                 text_string(&words), n > SHOWN_RANGES ? ", ..." : "",
                 model->equations.length < n
                     ? "there are fewer equations than unknowns"
                     : "it may hold a multiple root, a curve, or a point where a function is not "
                       "smooth or leaves 1e-308 to 1e308; narrow the ranges to leave it out");
    text_clear(&words);
}

/* Prepares for the next search, after one that has left a region unsettled. */
static void get_around(search_t *search)
{
    if (search->holes.gaps.length < MOST_HOLES &&
        search_find_hole(&search->holes, search->model, *box_search_unsettled(search->boxes))) {
        context_explain(search->context, "series rule out a region that intervals cannot");
        search->next_form = FORM_WRITTEN;
    } else if (box_search_lacks_memory(search->boxes)) {
        context_fail(search->context, "out of memory: the search has no room for more roots or "
                                      "boxes; narrow the ranges, or raise " SETTING("max-memory"));
    } else {
        name_unsettled(search);
    }
    close_form(search);
}

/* The search has only pruned with the guards and the surplus equations. The judge decides them. */
static bool finish(search_t *search)
{
    model_t *square = &search->square;
    for (slong i = 0; i < square->guards.length; i++) {
        poly_t gap = {0};
        poly_set(&gap, square->guards.polys + i);
        conditions_push_from(&square->conditions, &gap, RELATION_NOT_ZERO, ORIGIN_DIVISOR);
    }
    for (slong i = 0; i < search->surplus.length; i++)
        model_require_zero(square, search->surplus.polys + i, ORIGIN_SURPLUS);
    search->is_done = true;
    context_recover(search->context);
    return search_roots_init(&search->found, search->boxes, square, search->context);
}

static bool has_few_roots(const search_t *search)
{
    slong listed;
    box_search_roots(&listed, search->boxes);
    return listed <= LIMIT_ROOTS_IN_RANGES ||
           context_refuse(search->context,
                          "the ranges hold more than %d roots, which is the limit; narrow them",
                          LIMIT_ROOTS_IN_RANGES);
}

work_status search_advance(search_t *search, account_t *account)
{
    while (open_next_form(search)) {
        const work_status status =
            search->boxes ? box_search_advance(search->boxes, account) : WORK_DONE;
        if (status == WORK_FAILED || (search->boxes && !has_few_roots(search)))
            return WORK_FAILED;
        if (status != WORK_EXHAUSTED)
            return status == WORK_PAUSED || finish(search) ? status : WORK_EXHAUSTED;
        get_around(search);
    }
    return WORK_EXHAUSTED;
}

findings_t search_findings(search_t *search)
{
    return search_roots_findings(&search->found);
}
