/* Lists of names, and their comparison without regard to case. */
#include "base/names.h"

void names_clear(names_t *names)
{
    for (slong k = 0; k < names->length; k++)
        flint_free(names->items[k]);
    flint_free(names->items);
    *names = (names_t){0};
}

void names_push(names_t *names, const char *name)
{
    RESERVE(names->items, names->capacity, names->length + 1);
    names->items[names->length++] = COPY(char, name, (slong)strlen(name) + 1);
}

bool names_have(const names_t *names, const char *name)
{
    for (slong k = 0; k < names->length; k++)
        if (strcmp(names->items[k], name) == 0)
            return true;
    return false;
}

/* Passes a character, and returns it in lower case if it is of ASCII, Latin-1 or Greek. */
static uint32_t next_folded(const char **at, const char *end)
{
    uint32_t code;
    const int length = text_decode_utf8(&code, *at, end);
    *at += FLINT_MAX(length, 1);
    const bool capital = (code >= 'A' && code <= 'Z') || (code >= 0xc0 && code <= 0xde) ||
                         (code >= 0x391 && code <= 0x3a9);
    return capital ? code + ('a' - 'A') : code;
}

static bool are_alike(const char *a, const char *b)
{
    const char *a_end = strchr(a, '\0'), *b_end = strchr(b, '\0');
    while (a < a_end && b < b_end)
        if (next_folded(&a, a_end) != next_folded(&b, b_end))
            return false;
    return a == a_end && b == b_end;
}

const char *names_alike(const names_t *names, const char *name)
{
    for (slong k = 0; k < names->length; k++)
        if (are_alike(names->items[k], name))
            return names->items[k];
    return NULL;
}

void vocabulary_clear(vocabulary_t *vocabulary)
{
    names_clear(&vocabulary->defined);
    names_clear(&vocabulary->names);
    names_clear(&vocabulary->lets);
    names_clear(&vocabulary->unknowns);
}
