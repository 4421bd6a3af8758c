#include <flint/fmpq_vec.h>

#include "pool/rows.h"

#include "engine/row.h"
#include "engine/task.h"
#include "cli/terminal.h"
#include "sweep/sweep.h"

/* Answers are gathered up to so many bytes, which stay in the cache and fit the socket. */
enum { GATHERED_BYTES = 1 << 16 };

/* The part of --timeout that one try at preparing the family may take. */
#define PREPARATION_SHARE 0.25

struct rows {
    const options_t *options;
    const template_t *template;
    channel_t *channel;
    framer_t framer;
    bool tried; /* to read the family */
    family_status status;
    text_t error; /* of FAMILY_BROKEN */
    model_t family;
    system_t unknowns; /* a borrowed view of its equations, for the names without the parameters */
    solve_options_t solving;
    context_t context;
    sweep_t *sweep;  /* or NULL */
    result_t result; /* the sweep's answers that are not yet posted */
    slong gathered;  /* their number */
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
    if (rows->sweep)
        sweep_free(rows->sweep);
    if (rows->status == FAMILY_READ)
        model_clear(&rows->family);
    framer_clear(&rows->framer);
    text_clear(&rows->error);
    context_clear(&rows->context);
    result_clear(&rows->result);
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
    if (rows->status == FAMILY_NONE)
        context_explain(&rows->context, "the form of the system depends on the parameters");
    if (rows->status != FAMILY_READ || !seeks_roots(options))
        return;
    rows->unknowns = rows->family.equations;
    rows->unknowns.variables -= parameters->length;
    rows->solving = solve_options_for(&options->solve, &rows->family);
    rows->solving.budget = 1e9 * PREPARATION_SHARE * options->timeout;
    rows->sweep = sweep_new(&rows->family, parameters->length, &rows->solving, &rows->context);
}

static void pass_row(cursor_t *cursor)
{
    cursor->line = row_after(cursor->line);
    cursor->number++;
    cursor->left--;
}

static void post_gathered(rows_t *rows)
{
    if (rows->gathered == 0)
        return;
    channel_post_result(rows->channel, &rows->result, rows->gathered);
    text_truncate(&rows->result.page.body, 0);
    text_truncate(&rows->result.message, 0);
    rows->gathered = 0;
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
    const double start = context.clock();
    task_run(result, &options, &frame, &rows->template->passage, &context);
    if (rows->sweep)
        sweep_note_alone(rows->sweep, context.clock() - start);
    context_clear(&context);
    names_clear(&definitions);
}

static void answer_alone(rows_t *rows, cursor_t *cursor)
{
    result_t result = {0};
    post_gathered(rows);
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

static void gather(rows_t *rows, cursor_t *cursor, answer_t *answer)
{
    query_t query = {.result = &rows->result,
                     .options = rows->options,
                     .frame = framer_frame(&rows->framer, cursor->line, cursor->number),
                     .passage = &rows->template->passage,
                     .model = &rows->family,
                     .context = &rows->context};
    query.frame.system = &rows->unknowns;
    task_report(&query, answer, &rows->solving);
    rows->gathered++;
    if (rows->result.page.body.length >= GATHERED_BYTES)
        post_gathered(rows);
    pass_row(cursor);
}

/* The notes on a curve, and on surplus equations with no root, look at the row's own model. */
static bool needs_own_model(const rows_t *rows, const answer_t *answer)
{
    return answer->dimension > 0 ||
           (answer->dimension < 0 && rows->unknowns.length > rows->unknowns.variables);
}

static void answer_together(rows_t *rows, cursor_t *cursor, slong count)
{
    const names_t *parameters = &rows->template->parameters;
    post_gathered(rows);
    channel_flush(rows->channel);
    channel_begin(rows->channel);
    fmpq *values = _fmpq_vec_init(count * parameters->length);
    answer_t *answers = NEW(answer_t, count);
    bool *solved = NEW(bool, count);
    const char *line = cursor->line;
    for (slong k = 0; k < count; k++, line = row_after(line))
        row_values(values + k * parameters->length, parameters, line);
    sweep_solve(answers, solved, rows->sweep, values, count, cursor->left + cursor->terms->waiting);
    for (slong k = 0; k < count; k++) {
        if (solved[k] && !needs_own_model(rows, answers + k))
            gather(rows, cursor, answers + k);
        else
            answer_alone(rows, cursor);
        answer_clear(answers + k);
    }
    _fmpq_vec_clear(values, count * parameters->length);
    flint_free(answers);
    flint_free(solved);
}

/* How many rows to offer next. The sweep wants none until one has been solved alone, so row 1 gets
   the notes of the reader. */
static slong count_offer(const rows_t *rows, const cursor_t *cursor)
{
    if (!rows->sweep || cursor->terms->alone)
        return 0;
    const slong appetite = sweep_appetite(rows->sweep), most = FLINT_MIN(appetite, cursor->left);
    slong count = 0;
    for (const char *line = cursor->line; count < most && *line != BAD_ROW; line = row_after(line))
        count++;
    return count;
}

void rows_answer(rows_t *rows, const order_t *order)
{
    if (!rows->tried && !order->terms.alone)
        read_template(rows);
    if (rows->status == FAMILY_BROKEN) {
        const frame_t frame = frame_of(rows->options, rows->template->passage.name);
        result_fail(&rows->result, rows->options, &frame, STATUS_BAD_INPUT, rows->error.data, true);
        channel_post_result(rows->channel, &rows->result, ROWS_ALL);
        return;
    }
    cursor_t cursor = {.line = order->passage.text,
                       .number = order->terms.first_row,
                       .left = order->terms.rows,
                       .terms = &order->terms};
    while (cursor.left > 0) {
        const slong count = count_offer(rows, &cursor);
        if (count > 0)
            answer_together(rows, &cursor, count);
        else
            answer_alone(rows, &cursor);
    }
    post_gathered(rows);
}
