/* Both routes are taken only where they must print the same rows. So a model that can be lowered is
   left to algebra if a radicand may be negative in the ranges, or an angle has no range. */
#include "solve/scope.h"

#include "interval/ranges.h"
#include "lower/relations.h"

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

bool scope_init(scope_t *scope, const model_t *model, const solve_options_t *options,
                bool needs_search, context_t *context)
{
    const bool named = options->method == &METHOD_BOX;
    text_t obstacle = {0};
    const lowering_reach reach = lowering_find_reach(&obstacle, model);
    const bool needed = named || needs_search || reach == REACH_NONE;
    /* A model with stand-ins for its constants has been lowered already. */
    const bool may_race =
        !options->method && reach == REACH_ALL && !graph_has_kind(&model->graph, NODE_CONSTANT);
    interval_t *ranges = NEW(interval_t, model->graph.unknowns);
    ranges[0] = INTERVAL_WHOLE;
    const ranges_status status = options->only_real && (needed || may_race)
                                     ? ranges_find(ranges, model, needed)
                                     : RANGES_OPEN;
    /* The dimension in a count is that of the complex solutions, unless the user gave ranges. */
    const bool searches =
        status == RANGES_STATED || (status == RANGES_IMPLIED && (needed || !options->is_for_count));
    bool ok = searches || !needed || report_no_box(model, ranges, status, &obstacle, context);
    if (searches && options->method && !named)
        ok = context_fail(context,
                          SETTING("method") " %s cannot take this system: %s needs a search of the "
                                            "ranges; use " SETTING("method") " box, or auto",
                          options->method->name, text_string(&obstacle));
    text_clear(&obstacle);
    *scope = (scope_t){.has_algebra = !searches || reach == REACH_ALL,
                       .is_lowerable = reach != REACH_NONE,
                       .ranges = ok && searches ? ranges : NULL,
                       .is_stated = status == RANGES_STATED};
    if (!scope->ranges)
        flint_free(ranges);
    return ok;
}

void scope_note_radicals(text_t *notes, const model_t *model)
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
