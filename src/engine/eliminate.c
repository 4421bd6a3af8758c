/* The task that eliminates unknowns: reads their names, and writes the equations in the others. */
#include "engine/task.h"
#include "read/lexer.h"

static bool mark_eliminated(bool *eliminated, const query_t *query)
{
    const system_t *system = query->frame.system;
    const char *list = query->settings->eliminate, *end = list + strlen(list);
    text_t name = {0};
    slong count = 0;
    for (token_t token = lexer_token(list, end); token.kind != TOKEN_END && count >= 0;
         token = lexer_token(token.end, end)) {
        token_name(&name, &token);
        const slong j = query_find_unknown(query, text_string(&name));
        if (j >= 0) {
            count += !eliminated[j];
            eliminated[j] = true;
        } else if (token.kind != TOKEN_COMMA) {
            count = -1;
        }
    }
    if (count < 0)
        context_fail(query->context, SETTING("eliminate") ": '%s' is not an unknown of the system",
                     text_string(&name));
    else if (count == 0 || count == system->variables)
        context_fail(query->context,
                     SETTING("eliminate") " must name some unknowns and leave at least one");
    text_clear(&name);
    return query->context->error.length == 0;
}

void task_eliminate(const query_t *query)
{
    const method_t *method = query->settings->solve.method;
    bool *eliminated = NEW(bool, query->frame.system->variables);
    system_t equations = {0};
    slong order = 0;
    if (!mark_eliminated(eliminated, query))
        query_fail(query, STATUS_BAD_INPUT, query->context->error.data);
    else if (method && method != &METHOD_GROEBNER && method != &METHOD_GCP)
        query_fail(query, STATUS_UNFINISHED,
                   "that method does not eliminate; use " SETTING("method") " groebner or gcp");
    else if (!solve_eliminate(&equations, &order, query->expansion, eliminated,
                              method == &METHOD_GCP, query->context))
        query_give_up(query);
    else
        write_equations(&query->result->page, &query->frame, &equations, eliminated);
    if (query->result->status == STATUS_DONE && equations.length == 0)
        query_note(query, "no equation holds in the other unknowns alone");
    if (order > 0)
        query_note(query,
                   "the resultant vanishes; this lowest coefficient may have extra factors, and "
                   "need not hold on components of excess dimension");
    system_clear(&equations);
    flint_free(eliminated);
}
