/* Making and freeing phrases, the table of a program's names, and the first error in it. */
#include "read/code/phrase.h"

void attempt_clear(attempt_t *attempt)
{
    for (slong k = 0; k < attempt->phrase_count; k++) {
        flint_free(attempt->phrases[k]->parts);
        flint_free(attempt->phrases[k]);
    }
    for (slong k = 0; k < attempt->slot_count; k++)
        flint_free(attempt->slots[k]);
    flint_free(attempt->phrases);
    flint_free(attempt->slots);
    text_clear(&attempt->cause);
    text_clear(&attempt->notes);
}

static void record(attempt_t *attempt, const char *at, bool is_foreign, const char *format,
                   va_list arguments)
{
    if (attempt->error_at)
        return;
    attempt->error_at = at;
    attempt->is_foreign = is_foreign;
    text_vprintf(&attempt->cause, format, arguments);
}

void *attempt_fail(attempt_t *attempt, const char *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    record(attempt, at, false, format, arguments);
    va_end(arguments);
    return NULL;
}

void *attempt_fail_foreign(attempt_t *attempt, const char *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    record(attempt, at, true, format, arguments);
    va_end(arguments);
    return NULL;
}

void attempt_note(attempt_t *attempt, const char *note)
{
    if (!strstr(text_string(&attempt->notes), note))
        text_printf(&attempt->notes, "%s%s", attempt->notes.length > 0 ? "; " : "", note);
}

static code_name_t **slot_of(const attempt_t *attempt, const char *spelling, slong length)
{
    uint64_t hash = 0;
    for (slong k = 0; k < length; k++)
        hash = (hash + (unsigned char)spelling[k]) * UINT64_C(0x9e3779b97f4a7c15);
    for (hash >>= 32;; hash++) {
        code_name_t **slot = attempt->slots + (hash & (attempt->slot_count - 1));
        if (!*slot ||
            (strncmp((*slot)->spelling, spelling, length) == 0 && !(*slot)->spelling[length]))
            return slot;
    }
}

code_name_t *attempt_name(attempt_t *attempt, const char *spelling, slong length)
{
    if (length < 0)
        length = (slong)strlen(spelling);
    if (2 * attempt->name_count >= attempt->slot_count) {
        code_name_t **old = attempt->slots;
        const slong count = attempt->slot_count;
        attempt->slot_count = 4 * FLINT_MAX(count, 16);
        attempt->slots = NEW(code_name_t *, attempt->slot_count);
        for (slong k = 0; k < count; k++)
            if (old[k])
                *slot_of(attempt, old[k]->spelling, (slong)strlen(old[k]->spelling)) = old[k];
        flint_free(old);
    }
    code_name_t **slot = slot_of(attempt, spelling, length);
    if (!*slot) {
        *slot = flint_calloc(1, sizeof(code_name_t) + length + 1);
        (*slot)->spelling = memcpy(*slot + 1, spelling, length);
        attempt->name_count++;
    }
    return *slot;
}

const code_name_t *attempt_find(const attempt_t *attempt, const char *spelling, slong length)
{
    return attempt->slot_count > 0 ? *slot_of(attempt, spelling, length) : NULL;
}

phrase_t *phrase_new(attempt_t *attempt, phrase_kind kind, const char *at, const char *text,
                     slong length)
{
    const size_t size = !text ? 0 : length < 0 ? strlen(text) : (size_t)length;
    phrase_t *phrase = flint_calloc(1, sizeof(phrase_t) + size + 1);
    *phrase =
        (phrase_t){.kind = kind, .at = at, .text = text ? memcpy(phrase + 1, text, size) : ""};
    RESERVE(attempt->phrases, attempt->phrase_capacity, attempt->phrase_count + 1);
    return attempt->phrases[attempt->phrase_count++] = phrase;
}

phrase_t *phrase_name(attempt_t *attempt, const char *at, code_name_t *name)
{
    phrase_t *phrase = phrase_new(attempt, PHRASE_NAME, at, NULL, 0);
    phrase->name = name;
    name->is_mentioned = true;
    phrase->text = name->spelling;
    return phrase;
}

phrase_t *phrase_add(attempt_t *attempt, phrase_t *phrase, phrase_t *part)
{
    if (!phrase || !part)
        return NULL;
    phrase->height = FLINT_MAX(phrase->height, part->height + 1);
    if (phrase->height > LIMIT_NESTING)
        return attempt_fail(attempt, part->at,
                            "nesting past %d levels, which is the limit; name inner parts",
                            LIMIT_NESTING);
    RESERVE(phrase->parts, phrase->capacity, phrase->length + 1);
    phrase->parts[phrase->length++] = part;
    return phrase;
}

phrase_t *phrase_pair(attempt_t *attempt, phrase_kind kind, const char *at, phrase_t *left,
                      phrase_t *right)
{
    return phrase_add(attempt, phrase_add(attempt, phrase_new(attempt, kind, at, NULL, 0), left),
                      right);
}

const phrase_t *phrase_ungrouped(const phrase_t *phrase)
{
    while (phrase->kind == PHRASE_GROUP)
        phrase = phrase->parts[0];
    return phrase;
}

const phrase_t *phrase_resolved(const phrase_t *phrase)
{
    phrase = phrase_ungrouped(phrase);
    while (phrase->kind == PHRASE_NAME && phrase->name->binding.kind == BOUND_VALUE &&
           phrase->name->binding.value) {
        const code_binding_t *binding = &phrase->name->binding;
        const phrase_t *value = phrase_ungrouped(binding->value);
        /* Each step goes back in the text, so the loop ends. */
        if (value->at >= phrase->at || binding->at >= value->at || value->name == phrase->name)
            break;
        phrase = value;
    }
    return phrase;
}

bool code_is_among(const char *word, const char *words)
{
    const size_t length = strlen(word);
    if (!words || length == 0 || strchr(word, ' '))
        return false;
    for (const char *at = strstr(words, word); at; at = strstr(at + 1, word))
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || !at[length]))
            return true;
    return false;
}

bool phrase_is_word(const phrase_t *phrase, const char *words)
{
    return phrase->kind == PHRASE_NAME && code_is_among(phrase->text, words);
}

const char *phrase_last_name(const phrase_t *phrase)
{
    if (phrase->kind == PHRASE_MEMBER)
        phrase = phrase->parts[1];
    if (phrase->kind != PHRASE_NAME)
        return "";
    if (phrase->name->solver)
        return phrase->name->solver;
    return phrase->name->original ? phrase->name->original : phrase->text;
}
