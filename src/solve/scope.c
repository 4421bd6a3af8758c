/* Nothing tells beforehand which route is the quicker: one grows with the complex roots, and the
   other with the ranges. So each gets as much time as the other has had. Both give the same rows.
 */
#include "lower/lower.h"
#include "lower/relations.h"
#include "simplify/denominators.h"
#include "simplify/square.h"
#include "solve/scope.h"
#include "search/hole.h"
#include "interval/ranges.h"
#include "search/roots.h"
#include "model/domain.h"

/* Nanoseconds for the first turn. The search has it if the user gave the ranges. Otherwise the
   algebraic route has a longer one, since it also tells the dimension of the complex solutions. */
#define FIRST_SEARCH 5e6
#define FIRST_ALGEBRA 1e8
/* If the degrees suggest 2^MANY_ROOTS complex roots, which would take algebra seconds, the search
   of stated ranges has so many times its usual share. */
enum { MANY_ROOTS = 16, FAVOUR = 8 };
/* Each round takes the routes this much further than they have come. */
#define GROWTH 1.5
/* Nanoseconds for what is worth a try and no more: a search that may rule out a curve in the
   ranges, and algebra for an exact fact that a named search lacks. */
#define SECOND_OPINION 2e9
/* Nanoseconds between two looks at the number of roots. */
#define LONGEST_SLICE 2e8
/* The search starts again for each hole, so they are few. */
enum { MOST_HOLES = 16 };
/* A message shows so many ranges. */
enum { SHOWN_RANGES = 8 };

typedef enum {
    ROUTE_SEARCHING,
    ROUTE_SOLVED,
    ROUTE_UNSETTLED, /* the search cannot finish */
    ROUTE_UNDECIDED  /* it has, but some exact fact about a root is lacking */
} route_status;

/* The square systems that are searched, each if the one before has left a region unsettled. */
typedef enum {
    FORM_WRITTEN,  /* surplus equations are left out, which keeps the rest sparse */
    FORM_COMBINED, /* random combinations of all need not be singular where the rest is */
    FORM_CLEARED,  /* without denominators, for intervals say nothing of sin(x)/x beside 0 */
    FORMS
} form_t;

struct box_route {
    const model_t *model; /* `defined` */
    model_t defined;      /* with the domains of the functions that no equation has */
    slong stated_conditions;
    bool is_lowerable;
    rounding_t rounding;
    context_t *shared, context; /* its own has its own error */
    interval_t *ranges;
    bool named, stated, has_rival, has_ended_race;

    model_t square;
    system_t surplus;
    system_t holes; /* each is positive at every root */
    form_t next_form;
    box_search_t *search;
    account_t account;
    double started, spent; /* processor time: when the race began, and what the search has had */
    double share;          /* its time, over that of the algebraic route */
    route_status status;
    answer_t answer;
};

/* Initialises the square model, and marks the equations that it has as they are. False, with
   nothing to clear, if there is none of this form. */
static bool make_square(model_t *square, bool *kept, const model_t *model, form_t form,
                        random_t *random)
{
    const slong m = model->equations.length;
    if (m > model->graph.unknowns && form == FORM_COMBINED) {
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

static void search_square(box_route_t *route, const bool *kept)
{
    const model_t *model = route->model;
    const conditions_t *conditions = &model->conditions;
    route->surplus = (system_t){.variables = model->graph.unknowns};
    for (slong i = 0; i < model->equations.length; i++)
        if (!kept[i])
            system_push_copy(&route->surplus, model->equations.polys + i);
    for (slong i = 0; i < conditions->gaps.length; i++) {
        poly_t gap = {0};
        poly_set(&gap, conditions->gaps.polys + i);
        model_add_condition(&route->square, &gap, conditions->relations[i]);
    }
    for (slong i = 0; i < route->holes.length; i++) {
        poly_t gap = {0};
        poly_set(&gap, route->holes.polys + i);
        model_add_condition(&route->square, &gap, RELATION_POSITIVE);
    }
    context_explain(&route->context, "box searches the ranges that the %s",
                    route->stated ? "conditions give" : "equations imply");
    route->search = box_search_new(&route->square, route->surplus.length ? &route->surplus : NULL,
                                   route->ranges, &route->context);
}

/* Begins a search with the next form that exists. False if there is none. */
static bool begin_search(box_route_t *route)
{
    for (; !route->search && route->next_form < FORMS; route->next_form++) {
        bool *kept = NEW(bool, route->model->equations.length);
        if (make_square(&route->square, kept, route->model, route->next_form,
                        &route->context.random))
            search_square(route, kept);
        flint_free(kept);
    }
    return route->search != NULL;
}

static void end_search(box_route_t *route)
{
    if (!route->search)
        return;
    box_search_free(route->search);
    model_clear(&route->square);
    system_clear(&route->surplus);
    route->search = NULL;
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

static void name_unsettled(box_route_t *route)
{
    const model_t *model = route->model;
    const slong n = model->graph.unknowns;
    const interval_t *region = box_search_unsettled(route->search);
    text_t words = {0};
    for (slong j = 0; j < FLINT_MIN(n, SHOWN_RANGES); j++) {
        text_add(&words, j ? ", " : "");
        add_range(&words, region[j], model->names[j]);
    }
    context_fail(&route->context, "the search cannot settle the region %s%s; %s%s",
                 text_string(&words), n > SHOWN_RANGES ? ", ..." : "",
                 model->equations.length < n
                     ? "there are fewer equations than unknowns"
                     : "it may hold a multiple root, a curve, or a point where a function is not "
                       "smooth or leaves 1e-308 to 1e308; narrow the ranges to leave it out",
                 route->named && route->has_rival ? ", or use " SETTING("method") " auto" : "");
    text_clear(&words);
}

/* Prepares for the next search, after one that has left a region unsettled. */
static void get_around(box_route_t *route)
{
    if (route->holes.length < MOST_HOLES &&
        box_find_hole(&route->holes, route->model, *box_search_unsettled(route->search))) {
        context_explain(&route->context, "series rule out a region that intervals cannot");
        route->next_form = FORM_WRITTEN;
    } else if (box_search_lacks_memory(route->search)) {
        context_fail(&route->context, "out of memory: the search has no room for more roots or "
                                      "boxes; narrow the ranges, or raise " SETTING("max-memory"));
    } else {
        name_unsettled(route);
    }
    end_search(route);
}

static route_status read_roots(box_route_t *route)
{
    answer_t *answer = &route->answer;
    const box_problem_t problem = {.square = &route->square,
                                   .surplus = &route->surplus,
                                   .stated_conditions = route->stated_conditions,
                                   .is_lowerable = route->is_lowerable};
    if (!box_add_roots(answer, route->search, &problem, &route->rounding, &route->context))
        return ROUTE_UNDECIDED;
    answer_sort(answer);
    answer->method = METHOD_BOX.name;
    answer->dimension = answer->length > 0 ? 0 : -1;
    answer->distinct = answer->with_multiplicity = answer->length;
    context_explain(&route->context, "the box holds %ld roots, rounded to %ld digits",
                    answer->length, route->rounding.digits);
    return ROUTE_SOLVED;
}

/* Goes on for about so many nanoseconds. */
static void search_for(box_route_t *route, double length)
{
    const double start = processor_time();
    if (!route->search)
        begin_search(route);
    account_t *account = &route->account;
    account->allowed = fmax(account->needed, account->spent + length);
    const work_status status = box_search_advance(route->search, account);
    slong listed;
    box_search_roots(&listed, route->search);
    if (listed > LIMIT_ROOTS_IN_RANGES) {
        context_refuse(&route->context,
                       "the ranges hold more than %d roots, which is the limit; narrow them",
                       LIMIT_ROOTS_IN_RANGES);
        route->status = ROUTE_UNSETTLED;
    } else if (status == WORK_DONE) {
        route->status = read_roots(route);
    } else if (status == WORK_EXHAUSTED) {
        get_around(route);
        route->status = begin_search(route) ? ROUTE_SEARCHING : ROUTE_UNSETTLED;
    } else if (status == WORK_FAILED) {
        route->status = ROUTE_UNSETTLED;
    }
    if (route->status != ROUTE_SEARCHING)
        end_search(route);
    if (route->status == ROUTE_UNSETTLED || route->status == ROUTE_UNDECIDED)
        context_explain(&route->context, "box stops: %s", text_string(&route->context.error));
    route->spent += processor_time() - start;
}

/* The search's own estimates may be low, so it is not given all that is left at once. */
static void search_until(box_route_t *route, double spent)
{
    while (route->status == ROUTE_SEARCHING && route->spent < spent)
        search_for(route, fmin((spent - route->spent) / 2, LONGEST_SLICE));
}

static bool hand_over(box_route_t *route, account_t *rival, double allowed)
{
    rival->allowed = route->status == ROUTE_SEARCHING ? allowed : INFINITY;
    route->has_ended_race = route->status == ROUTE_SOLVED;
    return !route->has_ended_race;
}

bool box_route_start(box_route_t *route, account_t *rival)
{
    if (route->named || !route->has_rival) {
        search_until(route, INFINITY);
        rival->allowed = SECOND_OPINION;
        return route->has_rival && route->status == ROUTE_UNDECIDED;
    }
    if (route->stated)
        search_for(route, route->share * FIRST_SEARCH);
    return hand_over(route, rival, route->stated ? FIRST_SEARCH : FIRST_ALGEBRA);
}

bool box_route_take_turn(box_route_t *route, account_t *rival)
{
    route->has_ended_race = route->named;
    if (route->named)
        return false;
    /* Lowering and expansion are on no account. */
    const double unaccounted =
        fmax(processor_time() - route->started - route->spent - rival->spent, 0);
    const double allowed = fmax(rival->needed, GROWTH * rival->allowed);
    search_until(route, route->share * (allowed + unaccounted));
    return hand_over(route, rival, allowed);
}

bool box_route_has_ended_race(const box_route_t *route)
{
    return route->has_ended_race;
}

bool box_route_conclude(answer_t *answer, box_route_t *route, bool solved)
{
    if (solved && answer->dimension > 0 && route->stated)
        search_until(route, route->spent + SECOND_OPINION);
    if (!solved)
        search_until(route, INFINITY);
    if (route->status == ROUTE_SOLVED) {
        context_recover(route->shared);
        answer_clear(answer);
        *answer = route->answer;
        route->answer = (answer_t){0};
        return true;
    }
    if (!solved && (route->named || !route->has_rival)) {
        context_fail(route->shared, "%s", text_string(&route->context.error));
        route->shared->refused = route->context.refused;
    }
    return solved;
}

/* Equations that cannot be lowered are refused as input, whatever the method. */
static bool report_no_box(const model_t *model, const interval_t *ranges, ranges_status status,
                          const text_t *obstacle, context_t *context)
{
    text_t words = {0};
    text_add(&words, obstacle->length ? obstacle->data : SETTING("method") " box");
    if (status == RANGES_COMPLEX) {
        text_add(&words, " needs a search over the reals, but the system has a number that is not "
                         "real");
    } else {
        slong j = 0;
        while (isfinite(ranges[j].low) && isfinite(ranges[j].high))
            j++;
        text_printf(&words,
                    " needs a range on both sides of every unknown, such as -10 <= %s <= 10%s",
                    model->names[j], obstacle->length ? relations_advice(model) : "");
    }
    (obstacle->length ? context_refuse : context_fail)(context, "%s", words.data);
    text_clear(&words);
    return false;
}

bool box_route_new(box_route_t **route, const model_t *model, const solve_options_t *options,
                   const residual_t *residual, context_t *context)
{
    const slong n = model->graph.unknowns;
    const bool named = options->method == &METHOD_BOX;
    text_t obstacle = {0};
    const lowering_reach reach = lowering_find_reach(&obstacle, model);
    const bool needed = named || reach == REACH_NONE;
    interval_t *ranges = NEW(interval_t, n);
    ranges[0] = INTERVAL_WHOLE;
    ranges_status status = RANGES_OPEN;
    /* A model with stand-ins for its constants has been lowered already. */
    const bool may_race =
        !options->method && reach == REACH_ALL && !graph_has_kind(&model->graph, NODE_CONSTANT);
    if (options->only_real && (needed || may_race))
        status = ranges_find(ranges, model, needed);
    const bool has_box = status == RANGES_STATED || status == RANGES_IMPLIED;
    bool ok = has_box || !needed || report_no_box(model, ranges, status, &obstacle, context);
    if (has_box && options->method && !named)
        ok = context_fail(
            context,
            SETTING("method") " %s cannot take this system: %s needs a search of the ranges; "
                              "use " SETTING("method") " box, or auto",
            options->method->name, obstacle.data);
    text_clear(&obstacle);
    *route = NULL;
    if (!ok || !has_box) {
        flint_free(ranges);
        return ok;
    }
    *route = NEW(box_route_t, 1);
    **route = (box_route_t){
        .stated_conditions = model->conditions.gaps.length,
        .is_lowerable = reach != REACH_NONE,
        .rounding = {.digits = options->digits, .multiplicity = 1, .residual = residual},
        .shared = context,
        .context = *context,
        .ranges = ranges,
        .holes = {.variables = n},
        .named = named,
        .stated = status == RANGES_STATED,
        .has_rival = reach == REACH_ALL,
        .started = processor_time()};
    model_init_written(&(*route)->defined, model);
    model_require_unused_domains(&(*route)->defined, DOMAINS_REAL, true);
    (*route)->model = &(*route)->defined;
    (*route)->share =
        status == RANGES_STATED && model_approx_log_roots(model) >= MANY_ROOTS ? FAVOUR : 1;
    (*route)->context.error = (text_t){0};
    return true;
}

void box_route_free(box_route_t *route)
{
    end_search(route);
    model_clear(&route->defined);
    system_clear(&route->holes);
    answer_clear(&route->answer);
    context_clear(&route->context);
    flint_free(route->ranges);
    flint_free(route);
}

void box_note_radicals(text_t *notes, const model_t *model)
{
    const graph_t *graph = &model->graph;
    text_t obstacle = {0};
    if (graph_has_function(graph, FUNCTION_ROOT) &&
        lowering_find_reach(&obstacle, model) != REACH_NONE) {
        interval_t *operands = ranges_of_operands(model);
        bool may_be_negative = false;
        for (slong k = graph->unknowns; k < graph->length; k++)
            may_be_negative |=
                graph->nodes[k].function.kind == FUNCTION_ROOT && operands[k].low < 0;
        if (may_be_negative)
            text_add(notes,
                     SETTING("method") " box leaves out points where a radicand is negative; other "
                                       "methods may find real roots there\n");
        flint_free(operands);
    }
    text_clear(&obstacle);
}
