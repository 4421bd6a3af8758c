#include "engine/query.h"

void result_clear(result_t *result)
{
    text_clear(&result->page.header);
    text_clear(&result->page.body);
    text_clear(&result->message);
    result->status = STATUS_DONE;
}

/* Standard input needs no name while it is the only system. */
static text_t *start_message(result_t *result, const options_t *options, const char *label)
{
    text_add(&result->message, "psolve: ");
    if (label && (has_many_systems(options) || strcmp(label, "-") != 0)) {
        text_add(&result->message, has_rows(options) ? "row " : "");
        text_add(&result->message, options->batch && options->file_count <= 1 ? "system " : "");
        write_cell(&result->message, label);
        text_add(&result->message, ": ");
    }
    return &result->message;
}

frame_t frame_of(const options_t *options, const char *label)
{
    return (frame_t){.json = options->json,
                     .label = label,
                     .label_column = has_many_systems(options),
                     .relative = options->solve.relative};
}

void result_fail(result_t *result, const options_t *options, const frame_t *frame, int status,
                 const char *cause, bool located)
{
    result_clear(result);
    result->status = status;
    text_printf(start_message(result, options, located ? NULL : frame->label), "%s\n", cause);
    text_t line = {0};
    text_append(&line, cause, (slong)strcspn(cause, "\n"));
    write_failure(&result->page, frame, text_string(&line));
    text_clear(&line);
}

slong query_find_unknown(const query_t *query, const char *name)
{
    const system_t *system = query->frame.system;
    for (slong j = 0; j < system->variables; j++)
        if (strcmp(system->names[j], name) == 0)
            return j;
    return -1;
}

void query_fail(const query_t *query, int status, const char *cause)
{
    result_fail(query->result, query->options, &query->frame, status, cause, false);
}

void query_give_up(const query_t *query)
{
    query_fail(query, query->context->refused ? STATUS_BAD_INPUT : STATUS_UNFINISHED,
               text_string(&query->context->error));
}

void query_note(const query_t *query, const char *words)
{
    if (!query->options->quiet)
        text_printf(start_message(query->result, query->options, query->frame.label), "%s\n",
                    words);
}

void query_note_lines(const query_t *query, text_t *lines)
{
    for (slong at = 0; at < lines->length;) {
        char *line = lines->data + at;
        const size_t length = strcspn(line, "\n");
        line[length] = '\0';
        query_note(query, line);
        at += (slong)length + 1;
    }
}
