/* One system, from its text to the text of its answer. */
#ifndef PSOLVE_CLI_TASK_H
#define PSOLVE_CLI_TASK_H

#include "cli/options.h"
#include "write/write.h"

/* All zeros is an empty result. */
typedef struct {
    int status;
    page_t page;
    text_t message; /* for standard error: an error, or notes */
} result_t;

void result_clear(result_t *result);

/* The first line of the cause goes into JSON. `system` may be NULL. */
void result_fail(result_t *result, const options_t *options, const char *label,
                 const system_t *system, int status, const char *cause, bool located);

void task_run(result_t *result, const options_t *options, const char *label,
              const passage_t *passage, context_t *context);

/* A system that has been read, for the files that each carry out one task. */
typedef struct {
    result_t *result;
    const options_t *options;
    frame_t frame;
    const model_t *model;
    const expansion_t *expansion; /* for the tasks that work on polynomials */
    context_t *context;
} task_t;

/* Replaces the result by a failure. */
void task_fail(const task_t *task, int status, const char *cause);

/* The same, for the error in the context. Input that passes a limit is bad input. */
void task_give_up(const task_t *task);

/* Adds a line for standard error, unless the options ask for quiet. */
void task_note(const task_t *task, const char *words);

void task_bounds(const task_t *task);
void task_show(const task_t *task);

/* Whether the output tells systems apart. */
static inline bool has_many_systems(const options_t *options)
{
    return options->batch || options->file_count > 1;
}

#endif
