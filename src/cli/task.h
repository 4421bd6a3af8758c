/* One system, from its text to the text of its answer. */
#ifndef PSOLVE_CLI_TASK_H
#define PSOLVE_CLI_TASK_H

#include "cli/query.h"

/* Reads the system, and carries out the task that the options name. */
void task_run(result_t *result, const options_t *options, const char *label,
              const passage_t *passage, context_t *context);

/* The tasks that have files of their own. */
void task_bounds(const query_t *query);
void task_show(const query_t *query);

#endif
