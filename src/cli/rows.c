#include "cli/rows.h"

#include "cli/row.h"
#include "cli/task.h"

struct rows {
    const options_t *options;
    const template_t *template;
    channel_t *channel;
    framer_t framer;
    bool tried; /* to read the family */
    family_status status;
    text_t error; /* of FAMILY_BROKEN */
    model_t family;
    context_t context;
};

/* The rows of an order that are not yet answered. */
typedef struct {
    const char *line;
    slong number, left;
    const terms_t *terms;
} cursor_t;

rows_t *rows_new(const template_t *template, channel_t *channel)
{
    rows_t *rows = NEW(rows_t, 1);
    *rows = (rows_t){.options = channel->options,
                     .template = template,
                     .channel = channel,
                     .status = FAMILY_NONE,
                     .context = channel_context(channel, 1)};
    framer_init(&rows->framer, rows->options, &template->parameters);
    return rows;
}

void rows_free(rows_t *rows)
{
    if (!rows)
        return;
    if (rows->status == FAMILY_READ)
        model_clear(&rows->family);
    framer_clear(&rows->framer);
    text_clear(&rows->error);
    context_clear(&rows->context);
    flint_free(rows);
}

static void read_template(rows_t *rows)
{
    const options_t *options = rows->options;
    const names_t *parameters = &rows->template->parameters;
    read_options_t reading = options->read;
    reading.parameters = parameters;
    rows->tried = true;
    rows->status = read_family(&rows->family, &rows->error, &rows->template->passage, &reading);
}

static void pass_row(cursor_t *cursor)
{
    cursor->line = row_after(cursor->line);
    cursor->number++;
    cursor->left--;
}

static void solve_alone(result_t *result, rows_t *rows, const cursor_t *cursor)
{
    channel_t *channel = rows->channel;
    channel_post(channel, &(frame_header_t){.kind = FRAME_ALONE}, sizeof(frame_header_t));
    channel_flush(channel);
    channel_begin(channel);
    options_t options = *rows->options;
    names_t definitions = {0};
    for (slong k = 0; k < options.read.definition_count; k++)
        names_push(&definitions, options.read.definitions[k]);
    row_definitions(&definitions, &rows->template->parameters, cursor->line);
    options.read.definitions = (const char **)definitions.items;
    options.read.definition_count = definitions.length;
    const frame_t frame = framer_frame(&rows->framer, cursor->line, cursor->number);
    context_t context = channel_context(channel, (int)cursor->terms->threads);
    context_explain(&context, "row %ld, alone", cursor->number);
    task_run(result, &options, &frame, &rows->template->passage, &context);
    context_clear(&context);
    names_clear(&definitions);
}

static void answer_alone(rows_t *rows, cursor_t *cursor)
{
    result_t result = {0};
    if (*cursor->line == BAD_ROW) {
        const frame_t frame = framer_frame(&rows->framer, cursor->line, cursor->number);
        text_t cause = {0};
        text_append(&cause, cursor->line + 1, (slong)strcspn(cursor->line + 1, "\n"));
        result_fail(&result, rows->options, &frame, STATUS_BAD_INPUT, cause.data, false);
        text_clear(&cause);
    } else {
        solve_alone(&result, rows, cursor);
    }
    channel_post_result(rows->channel, &result, 1);
    result_clear(&result);
    pass_row(cursor);
}

void rows_answer(rows_t *rows, const order_t *order)
{
    if (!rows->tried && !order->terms.alone)
        read_template(rows);
    if (rows->status == FAMILY_BROKEN) {
        const frame_t frame = frame_of(rows->options, rows->template->passage.name);
        result_t result = {0};
        result_fail(&result, rows->options, &frame, STATUS_BAD_INPUT, rows->error.data, true);
        channel_post_result(rows->channel, &result, ROWS_ALL);
        result_clear(&result);
        return;
    }
    cursor_t cursor = {.line = order->passage.text,
                       .number = order->terms.first_row,
                       .left = order->terms.rows,
                       .terms = &order->terms};
    while (cursor.left > 0)
        answer_alone(rows, &cursor);
}
