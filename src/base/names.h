/* Lists of names, in their standard spelling. */
#ifndef PSOLVE_BASE_NAMES_H
#define PSOLVE_BASE_NAMES_H

#include "base/text.h"

/* All zeros is the empty list. It owns its names. */
typedef struct {
    char **items;
    slong length, capacity;
} names_t;

void names_clear(names_t *names);
void names_push(names_t *names, const char *name);

bool names_have(const names_t *names, const char *name);

/* The first that is the same but for the case of its letters, or NULL. */
const char *names_alike(const names_t *names, const char *name);

/* Whether the bytes are one name and nothing else. If so, sets `name` to its standard spelling. */
bool name_read(text_t *name, const char *from, const char *to);

#endif
