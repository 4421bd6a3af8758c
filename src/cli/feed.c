/* Reads the input files one after another, and cuts them into the texts of systems. */
#include <errno.h>
#include <unistd.h>

#include "cli/feed.h"
#include "cli/input.h"

enum { READ_BYTES = 1 << 16 };

void feed_init(feed_t *feed, const options_t *options)
{
    *feed = (feed_t){.options = options};
}

static void close_input(feed_t *feed)
{
    if (feed->open) {
        input_close(feed->fd);
        stream_clear(&feed->stream);
    }
    feed->open = false;
}

void feed_clear(feed_t *feed)
{
    close_input(feed);
    supply_clear(&feed->supply);
    text_clear(&feed->label);
    text_clear(&feed->name);
    text_clear(&feed->error);
}

static void record_failure(feed_t *feed)
{
    const char *hint = "";
    if (errno == ENOENT && feed->options->has_equations)
        hint = "; after -e, quote a text that has spaces";
    else if (errno == ENOENT && strpbrk(feed->path, "=^*"))
        hint = "; to give an equation, put -e before it";
    text_printf(&feed->error, "%s: %s%s", feed->name.data, strerror(errno), hint);
}

static void record_too_long(feed_t *feed, slong line)
{
    text_printf(&feed->error, "%s:%ld:1: %s", feed->name.data, line, TEXT_TOO_LONG);
}

static void open_input(feed_t *feed)
{
    const options_t *options = feed->options;
    feed->path = options->file_count > 0 ? options->files[feed->file] : "-";
    feed->file++;
    feed->open = true;
    feed->number = 0;
    text_truncate(&feed->name, 0);
    const bool from_option = options->has_equations && options->file_count == 0;
    input_add_name(&feed->name, from_option ? "-e" : feed->path);
    stream_init(&feed->stream, options->batch);
    if (from_option) {
        feed->fd = -1;
        stream_feed(&feed->stream, options->equations.data, options->equations.length);
        stream_feed(&feed->stream, NULL, 0);
        return;
    }
    double size;
    if (!input_open(&feed->fd, &size, feed->path))
        record_failure(feed);
    else if (!options->batch && size > LIMIT_TEXT)
        record_too_long(feed, 1);
}

int feed_descriptor(const feed_t *feed)
{
    return feed->supply.started ? feed->supply.fd : feed->fd;
}

void feed_read(feed_t *feed)
{
    char bytes[READ_BYTES];
    const ssize_t length = read(feed_descriptor(feed), bytes, sizeof bytes);
    if (length < 0 && (errno == EINTR || errno == EAGAIN))
        return;
    if (feed->supply.started)
        supply_feed(&feed->supply, bytes, length);
    else if (length >= 0)
        stream_feed(&feed->stream, bytes, length);
    else
        record_failure(feed);
}

static void set_label(feed_t *feed, bool numbered)
{
    text_truncate(&feed->label, 0);
    if (!numbered || feed->options->file_count > 1)
        text_printf(&feed->label, "%s%s", feed->path, numbered ? ":" : "");
    if (numbered)
        text_printf(&feed->label, "%ld", feed->number);
}

static bool has_more_files(const feed_t *feed)
{
    return feed->file < FLINT_MAX(feed->options->file_count, 1);
}

/* A batch may start and end with a separator; only an input with no system at all is empty. */
static feed_status next_system(feed_t *feed, passage_t *passage)
{
    if (feed->reported)
        text_truncate(&feed->error, 0);
    for (feed->reported = false;;) {
        if (!feed->open) {
            if (!has_more_files(feed))
                return FEED_END;
            open_input(feed);
        }
        if (feed->error.length > 0) {
            set_label(feed, false);
            close_input(feed);
            feed->reported = true;
            return FEED_ORDER;
        }
        if (stream_next(&feed->stream, passage)) {
            if (passage->length <= LIMIT_TEXT && engine_is_blank(passage) &&
                (feed->number > 0 || !feed->stream.drained))
                continue;
            feed->number++;
            passage->name = feed->name.data;
            set_label(feed, feed->options->batch);
            feed->reported = passage->length > LIMIT_TEXT;
            if (feed->reported)
                record_too_long(feed, passage->first_line);
            return FEED_ORDER;
        }
        if (!feed->stream.drained)
            return FEED_WAITING;
        close_input(feed);
    }
}

feed_status feed_next(feed_t *feed, order_t *order, slong most)
{
    if (!feed->supply.started) {
        *order = (order_t){.rows.count = 1};
        const feed_status status = next_system(feed, &order->passage);
        order->label = text_string(&feed->label);
        order->error = feed->reported ? feed->error.data : NULL;
        if (status != FEED_ORDER || order->error || !has_rows(feed->options))
            return status;
        supply_start(&feed->supply, feed->options, &order->passage);
    }
    return supply_next(&feed->supply, order, most);
}

bool feed_is_spent(const feed_t *feed)
{
    if (feed->supply.started)
        return feed->supply.ended;
    return feed->stream.drained && !has_more_files(feed);
}
