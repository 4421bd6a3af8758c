/* The parent's record of one order: decodes the frames of its worker into results. */
#include "pool/job.h"

#include "pool/channel.h"

void job_init(job_t *job, const order_t *order)
{
    *job = (job_t){.rows = order->rows, .sent = seconds_now()};
    text_add(&job->label, order->label);
    if (order->rows.first > 0)
        text_append(&job->lines, order->passage.text, order->passage.length);
}

static void piece_clear(piece_t *piece)
{
    text_clear(&piece->explanation);
    engine_result_clear(&piece->result);
}

void job_drop_pieces(job_t *job)
{
    while (job->piece_count > 0)
        piece_clear(job->pieces + --job->piece_count);
    job->bytes = 0;
}

void job_clear(job_t *job)
{
    job_drop_pieces(job);
    piece_clear(&job->coming);
    flint_free(job->pieces);
    text_clear(&job->label);
    text_clear(&job->stage);
    text_clear(&job->lines);
    *job = (job_t){0};
}

order_t job_rest(const job_t *job)
{
    const char *line = job->lines.data;
    for (slong k = 0; k < job->answered; k++)
        line = strchr(line, '\n') + 1;
    order_t order = {.label = "",
                     .passage = {.name = "", .text = line, .length = (slong)strlen(line)},
                     .rows = job->rows};
    order.rows.first += job->answered;
    order.rows.count -= job->answered;
    return order;
}

/* Ends the coming result, which answers so many rows. */
static void finish_piece(job_t *job, slong rows)
{
    job->coming.rows = rows;
    job->bytes += job->coming.result.page.body.length;
    job->answered = rows == ROWS_ALL ? job->rows.count : job->answered + rows;
    RESERVE(job->pieces, job->capacity, job->piece_count + 1);
    job->pieces[job->piece_count++] = job->coming;
    job->coming = (piece_t){0};
    job->alone = false;
    job->started = seconds_now();
    text_truncate(&job->stage, 0);
}

static void take_frame(job_t *job, const frame_header_t *header, const char *bytes)
{
    engine_result_t *result = &job->coming.result;
    text_t *const places[] = {[FRAME_EXPLAIN] = &job->coming.explanation,
                              [FRAME_PROGRESS] = &job->stage,
                              [FRAME_HEADER] = &result->page.header,
                              [FRAME_BODY] = &result->page.body,
                              [FRAME_MESSAGE] = &result->message};
    if (header->kind == FRAME_DONE) {
        result->status = (int)header->status;
        finish_piece(job, header->rows);
    } else if (header->kind == FRAME_ALONE) {
        job->alone = true;
        job->started = seconds_now();
    } else {
        if (header->kind == FRAME_PROGRESS)
            text_truncate(&job->stage, 0);
        text_append(places[header->kind], bytes, header->length);
    }
}

void job_take_frames(job_t *job, text_t *inbox)
{
    slong at = 0;
    for (frame_header_t header; inbox->length - at >= (slong)sizeof header; at += header.length) {
        memcpy(&header, inbox->data + at, sizeof header);
        if (inbox->length - at - (slong)sizeof header < header.length)
            break;
        at += sizeof header;
        take_frame(job, &header, inbox->data + at);
    }
    if (at > 0)
        memmove(inbox->data, inbox->data + at, inbox->length - at);
    text_truncate(inbox, inbox->length - at);
}

void job_fail(job_t *job, const pool_setup_t *setup, int status, const char *cause)
{
    engine_result_t *result = &job->coming.result;
    if (job->rows.first > 0) {
        const order_t rest = job_rest(job);
        engine_fail_row(result, setup->settings, setup->parameters, rest.passage.text,
                        rest.rows.first, cause);
    } else {
        engine_fail(result, setup->settings, text_string(&job->label), status, cause);
    }
    finish_piece(job, 1);
}
