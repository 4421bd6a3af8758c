/* Decodes input bytes to UTF-8 as they arrive, and splits them into systems or lines. */
#include "table/stream.h"

enum { BYTE_ORDER_MARK = 0xfeff, REPLACEMENT = 0xfffd };

void stream_init(stream_t *stream, bool batch)
{
    *stream = (stream_t){.split = batch ? SPLIT_AT_DASHES : SPLIT_NEVER,
                         .limit = LIMIT_TEXT,
                         .line = 1,
                         .first_line = 1};
}

void stream_init_lines(stream_t *stream, slong limit)
{
    *stream = (stream_t){.split = SPLIT_LINES, .limit = limit, .line = 1, .first_line = 1};
}

void stream_clear(stream_t *stream)
{
    text_clear(&stream->raw);
    text_clear(&stream->text);
}

void stream_feed(stream_t *stream, const char *bytes, slong length)
{
    const slong left = stream->raw.length - stream->position;
    if (left > 0)
        memmove(stream->raw.data, stream->raw.data + stream->position, left);
    text_truncate(&stream->raw, left);
    stream->position = 0;
    text_append(&stream->raw, bytes, length);
    stream->ended |= length == 0;
}

/* Without a mark, UTF-16 shows by a NUL beside its first character. */
static bool detect_encoding(stream_t *stream)
{
    const unsigned char *bytes = (const unsigned char *)text_string(&stream->raw);
    if (stream->raw.length < 3 && !stream->ended)
        return false;
    stream->encoding = ENCODING_UTF8;
    if (stream->raw.length < 2)
        return true;
    if ((bytes[0] == 0xff && bytes[1] == 0xfe) || (bytes[0] && !bytes[1]))
        stream->encoding = ENCODING_UTF16_LE;
    else if ((bytes[0] == 0xfe && bytes[1] == 0xff) || (!bytes[0] && bytes[1]))
        stream->encoding = ENCODING_UTF16_BE;
    else if (bytes[0] == 0xef && bytes[1] == 0xbb && bytes[2] == 0xbf)
        stream->position = 3;
    return true;
}

/* The next byte of UTF-8 or unit of UTF-16; -1 if it has not arrived. */
static slong next_unit(stream_t *stream)
{
    const slong left = stream->raw.length - stream->position;
    const slong size = stream->encoding == ENCODING_UTF8 ? 1 : 2;
    if (left == 0 || (left < size && !stream->ended))
        return -1;
    const unsigned char *at = (const unsigned char *)stream->raw.data + stream->position;
    stream->position += FLINT_MIN(size, left);
    if (size == 1)
        return at[0];
    if (left == 1)
        return REPLACEMENT;
    return stream->encoding == ENCODING_UTF16_LE ? at[0] | at[1] << 8 : at[0] << 8 | at[1];
}

static void store(stream_t *stream, uint32_t unit)
{
    text_t *text = &stream->text;
    if (text->length > stream->limit)
        return;
    if (stream->encoding == ENCODING_UTF8) {
        text_add_char(text, (char)unit);
        return;
    }
    const bool high = unit >> 10 == 0x36, low = unit >> 10 == 0x37;
    if (stream->surrogate && low)
        unit = 0x10000 + ((stream->surrogate & 0x3ff) << 10 | (unit & 0x3ff));
    else if (stream->surrogate || low)
        text_add_utf8(text, REPLACEMENT);
    if (!high && (!low || stream->surrogate) && (unit != BYTE_ORDER_MARK || stream->started))
        text_add_utf8(text, unit);
    stream->surrogate = high ? unit : 0;
    stream->started = true;
}

/* Copies the rest of a line that is no separator, as far as it has arrived. */
static void store_run(stream_t *stream)
{
    const char *from = stream->raw.data + stream->position;
    const slong length = (slong)strcspn(from, "\r\n");
    if (stream->text.length <= stream->limit)
        text_append(&stream->text, from, length);
    stream->position += length;
}

/* Takes one unit, and tells whether it ends a system. */
static bool take(stream_t *stream, uint32_t unit)
{
    const bool skipped = unit == '\n' && stream->after_return;
    stream->after_return = unit == '\r';
    if (skipped)
        return false;
    if (unit != '\n' && unit != '\r') {
        const bool blank = unit == ' ' || unit == '\t' || unit == '\f' || unit == BYTE_ORDER_MARK;
        if (unit == '-' && stream->dashes >= 0 && stream->dashes < 3)
            stream->dashes++;
        else if (!blank || stream->dashes % 3)
            stream->dashes = -1;
        store(stream, unit);
        if (stream->dashes < 0 && stream->encoding == ENCODING_UTF8)
            store_run(stream);
        return false;
    }
    const bool separator = stream->split == SPLIT_AT_DASHES && stream->dashes == 3;
    stream->line++;
    stream->dashes = 0;
    if (stream->split == SPLIT_LINES)
        return true;
    if (separator)
        text_truncate(&stream->text, stream->line_start);
    else
        store(stream, '\n');
    stream->line_start = stream->text.length;
    return separator;
}

bool stream_next(stream_t *stream, passage_t *passage)
{
    if (stream->drained || (stream->encoding == ENCODING_UNKNOWN && !detect_encoding(stream)))
        return false;
    if (stream->delivered) {
        text_truncate(&stream->text, stream->line_start = 0);
        stream->first_line = stream->line;
        stream->delivered = false;
    }
    for (slong unit; !stream->delivered && (unit = next_unit(stream)) >= 0;)
        stream->delivered = take(stream, (uint32_t)unit);
    if (!stream->delivered) {
        if (!stream->ended &&
            (stream->split != SPLIT_NEVER || stream->text.length <= stream->limit))
            return false;
        if (stream->split == SPLIT_AT_DASHES && stream->dashes == 3)
            take(stream, '\n');
        stream->drained = true;
    }
    passage->text = text_string(&stream->text);
    passage->length = stream->text.length;
    passage->first_line = stream->first_line;
    return true;
}
