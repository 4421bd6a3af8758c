/* Sends a worker's results, explanations and progress to the parent process over a socket. */
#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

#include "pool/allocator.h"
#include "pool/channel.h"

#define PROGRESS_INTERVAL 0.1

enum { SMALL_FRAME = 1 << 16 };

/* From this many steps on, progress reads better as a percentage. */
enum { LARGE_TOTAL = 1000000 };

static void send_bytes(int socket, const void *bytes, slong length)
{
    for (const char *at = bytes; length > 0;) {
        const ssize_t sent = send(socket, at, length, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            return;
        at += FLINT_MAX(sent, 0);
        length -= FLINT_MAX(sent, 0);
    }
}

void channel_flush(channel_t *channel)
{
    send_bytes(channel->socket, channel->outbox.data, channel->outbox.length);
    text_truncate(&channel->outbox, 0);
}

void channel_post(channel_t *channel, const void *bytes, slong length)
{
    if (length < SMALL_FRAME) {
        text_append(&channel->outbox, bytes, length);
        return;
    }
    channel_flush(channel);
    send_bytes(channel->socket, bytes, length);
}

bool channel_receive(const channel_t *channel, void *bytes, slong length)
{
    for (char *at = bytes; length > 0;) {
        const ssize_t got = read(channel->socket, at, length);
        if (got == 0 || (got < 0 && errno != EINTR))
            return false;
        at += FLINT_MAX(got, 0);
        length -= FLINT_MAX(got, 0);
    }
    return true;
}

static void post_frame(channel_t *channel, frame_kind kind, const text_t *text)
{
    if (text->length == 0)
        return;
    const frame_header_t header = {.kind = kind, .length = text->length};
    channel_post(channel, &header, sizeof header);
    channel_post(channel, text->data, text->length);
}

static void on_result(void *listener, const engine_result_t *result, slong rows)
{
    channel_t *channel = listener;
    const frame_header_t done = {.kind = FRAME_DONE, .status = result->status, .rows = rows};
    post_frame(channel, FRAME_HEADER, &result->page.header);
    post_frame(channel, FRAME_BODY, &result->page.body);
    post_frame(channel, FRAME_MESSAGE, &result->message);
    channel_post(channel, &done, sizeof done);
}

/* Sends a text at once, and clears it. */
static void tell(channel_t *channel, frame_kind kind, text_t *text)
{
    post_frame(channel, kind, text);
    channel_flush(channel);
    text_clear(text);
}

static void on_explain(void *listener, const char *line)
{
    channel_t *channel = listener;
    text_t text = {0};
    text_printf(&text, "[%7.3f s] %s\n", seconds_now() - channel->started, line);
    tell(channel, FRAME_EXPLAIN, &text);
}

/* A new stage is always told, since it may be long and silent. */
static void on_progress(void *listener, const char *stage, slong done, slong total)
{
    channel_t *channel = listener;
    const double now = seconds_now();
    if (now - channel->started < PROGRESS_INTERVAL / 10 ||
        (stage == channel->last_stage && now - channel->last_progress < PROGRESS_INTERVAL))
        return;
    channel->last_progress = now;
    channel->last_stage = stage;
    text_t text = {0};
    text_add(&text, stage);
    if (total >= LARGE_TOTAL)
        text_printf(&text, " %.1f%%", floor(1000.0 * (double)done / (double)total) / 10);
    else if (done > 0 || total > 0)
        text_printf(&text, total > 0 ? " %ld of %ld" : " %ld", done, total);
    tell(channel, FRAME_PROGRESS, &text);
}

/* The parent must know of a lone row before the work starts, so that a limit fails only that row.
 */
static void on_start(void *listener, bool alone)
{
    channel_t *channel = listener;
    if (alone)
        channel_post(channel, &(frame_header_t){.kind = FRAME_ALONE}, sizeof(frame_header_t));
    channel_flush(channel);
    channel_begin(channel);
}

engine_listener_t channel_listener(channel_t *channel)
{
    return (engine_listener_t){.memory = available_bytes(),
                               .data = channel,
                               .explain = channel->setup->explain ? on_explain : NULL,
                               .progress = channel->setup->shows_progress ? on_progress : NULL,
                               .start = on_start,
                               .deliver = on_result};
}

void channel_begin(channel_t *channel)
{
    channel->started = seconds_now();
    allocator_limit(channel->setup->summary->memory);
}
