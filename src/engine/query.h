/* One system with what is asked about it, and the result that the user gets. */
#ifndef PSOLVE_ENGINE_QUERY_H
#define PSOLVE_ENGINE_QUERY_H

#include "cli/options.h"
#include "write/write.h"

/* All zeros is an empty result. */
typedef struct {
    int status;
    page_t page;
    text_t message; /* for standard error: an error, or notes */
} result_t;

void result_clear(result_t *result);

/* The frame of a system that has not been read. The label is borrowed. */
frame_t frame_of(const options_t *options, const char *label);

/* The first line of the cause goes into JSON. A cause that is `located` names its own place. */
void result_fail(result_t *result, const options_t *options, const frame_t *frame, int status,
                 const char *cause, bool located);

typedef struct {
    result_t *result;
    const options_t *options;
    frame_t frame;
    const passage_t *passage;
    const model_t *model;
    const expansion_t *expansion; /* for the tasks that work on polynomials */
    context_t *context;
} query_t;

/* The column of the unknown with this name, or -1. */
slong query_find_unknown(const query_t *query, const char *name);

/* Replaces the result by a failure. */
void query_fail(const query_t *query, int status, const char *cause);

/* The same, for the error in the context. Input that passes a limit is bad input. */
void query_give_up(const query_t *query);

/* Adds a line for standard error, unless the options ask for quiet. */
void query_note(const query_t *query, const char *words);

/* The same for each line of a text, which it cuts up. */
void query_note_lines(const query_t *query, text_t *lines);

/* Whether the output tells systems apart. */
static inline bool has_many_systems(const options_t *options)
{
    return options->batch || options->file_count > 1 || has_rows(options);
}

#endif
