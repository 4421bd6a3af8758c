/* Lists of the names of unknowns and parameters, in their standard spelling. */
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

/* What the header of a table may refer to. */
typedef struct {
    names_t names;          /* that the text mentions, but not the functions that it calls */
    names_t lets, unknowns; /* among those, but for the ones that get values from options */
    names_t defined;        /* by the definitions among the options */
    slong equations;
} vocabulary_t;

void vocabulary_clear(vocabulary_t *vocabulary);

#endif
