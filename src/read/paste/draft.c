#include "read/paste/draft.h"

void draft_clear(draft_t *draft)
{
    text_clear(&draft->text);
    text_clear(&draft->cause);
    flint_free(draft->anchors);
}

static void add_anchor(draft_t *draft, const char *origin, bool copied)
{
    const anchor_t anchor = {
        .written = draft->text.length, .source = origin - draft->source, .copied = copied};
    if (copied && draft->anchor_count > 0) {
        const anchor_t *last = draft->anchors + draft->anchor_count - 1;
        if (last->copied && anchor.written - last->written == anchor.source - last->source)
            return;
    }
    RESERVE(draft->anchors, draft->anchor_capacity, draft->anchor_count + 1);
    draft->anchors[draft->anchor_count++] = anchor;
}

void draft_copy(draft_t *draft, const char *from, const char *to)
{
    if (from == to)
        return;
    add_anchor(draft, from, true);
    text_append(&draft->text, from, to - from);
}

void draft_write(draft_t *draft, const char *origin, const char *string)
{
    add_anchor(draft, origin, false);
    text_add(&draft->text, string);
}

bool draft_write_builtin(draft_t *draft, const char *origin, const char *name)
{
    if (draft_declares(draft, name, name + strlen(name)))
        return draft_refuse(draft, origin,
                            "this could be the usual %s or the one that you declared; write %s for "
                            "yours, or give yours another name",
                            name, name);
    draft_write(draft, origin, name);
    return true;
}

bool draft_refuse(draft_t *draft, const char *at, const char *format, ...)
{
    if (draft->refused_at)
        return false;
    draft->refused_at = at;
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&draft->cause, format, arguments);
    va_end(arguments);
    return false;
}

bool draft_declares(const draft_t *draft, const char *from, const char *to)
{
    return symbols_find(draft->declared, from, to - from) != NULL;
}

slong draft_origin(const draft_t *draft, slong offset)
{
    for (slong k = draft->anchor_count - 1; k >= 0; k--) {
        const anchor_t *anchor = draft->anchors + k;
        if (anchor->written <= offset)
            return anchor->source + (anchor->copied ? offset - anchor->written : 0);
    }
    return 0;
}

bool is_among(const char *from, const char *to, const char *words)
{
    while (*words) {
        const size_t length = strcspn(words, " ");
        if (length == (size_t)(to - from) && memcmp(from, words, length) == 0)
            return true;
        words += length + (words[length] == ' ');
    }
    return false;
}
