/* Where results go, in order: standard output, or a file that appears whole or not at all. */
#ifndef PSOLVE_CLI_OUTPUT_H
#define PSOLVE_CLI_OUTPUT_H

#include "cli/options.h"

typedef struct {
    const options_t *options;
    int fd;
    text_t target, temporary; /* empty unless a file is being replaced */
    text_t header;            /* the last one written */
    text_t pending;
    bool started, failed;
    int status;
} output_t;

/* False after printing why. */
bool output_open(output_t *output, const options_t *options);

/* Adds a result, and prints its message. */
void output_add(output_t *output, const engine_result_t *result);
void output_flush(output_t *output);

/* Returns the exit status. */
int output_close(output_t *output);

#endif
