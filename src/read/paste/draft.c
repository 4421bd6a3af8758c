/* Builds the translation of pasted text, and maps its offsets back to the original. */
#include "read/paste/draft.h"

void draft_clear(paste_draft_t *draft)
{
    text_clear(&draft->text);
    text_clear(&draft->cause);
    flint_free(draft->origins);
}

static void add_origin(paste_draft_t *draft, const char *origin, bool copied)
{
    const text_origin_t piece = {
        .written = draft->text.length, .source = origin - draft->source, .copied = copied};
    if (copied && draft->origin_count > 0) {
        const text_origin_t *last = draft->origins + draft->origin_count - 1;
        if (last->copied && piece.written - last->written == piece.source - last->source)
            return;
    }
    RESERVE(draft->origins, draft->origin_capacity, draft->origin_count + 1);
    draft->origins[draft->origin_count++] = piece;
}

void draft_copy(paste_draft_t *draft, const char *from, const char *to)
{
    if (from == to)
        return;
    add_origin(draft, from, true);
    text_append(&draft->text, from, to - from);
}

void draft_write(paste_draft_t *draft, const char *origin, const char *string)
{
    add_origin(draft, origin, false);
    text_add(&draft->text, string);
}

bool draft_write_builtin(paste_draft_t *draft, const char *origin, const char *name)
{
    if (draft_declares(draft, name, name + strlen(name)))
        return draft_refuse(draft, origin,
                            "this could be the usual %s or the one that you declared; write %s for "
                            "yours, or give yours another name",
                            name, name);
    draft_write(draft, origin, name);
    return true;
}

bool draft_refuse(paste_draft_t *draft, const char *at, const char *format, ...)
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

bool draft_declares(const paste_draft_t *draft, const char *from, const char *to)
{
    return symbols_find(draft->declared, from, to - from) != NULL;
}

slong draft_origin(const paste_draft_t *draft, slong offset)
{
    for (slong k = draft->origin_count - 1; k >= 0; k--) {
        const text_origin_t *origin = draft->origins + k;
        if (origin->written <= offset)
            return origin->source + (origin->copied ? offset - origin->written : 0);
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
