/* The command line. */
#ifndef PSOLVE_CLI_OPTIONS_H
#define PSOLVE_CLI_OPTIONS_H

#include "table/axis.h"
#include "read/read.h"
#include "question/show.h"
#include "solve/solve.h"

/* Exit statuses. */
enum { STATUS_DONE, STATUS_UNFINISHED, STATUS_BAD_INPUT, STATUS_INFINITE, STATUS_PARTIAL };

enum { LIMIT_DIGITS = 100000, LIMIT_THREADS = 1024 };

typedef enum {
    TASK_ROOTS,
    TASK_COUNT,
    TASK_BOUNDS,
    TASK_ELIMINATE,
    TASK_EXACT,
    TASK_SHOW,
    TASK_ECHO,
    TASK_HELP,
    TASK_VERSION
} task_kind;

typedef struct {
    task_kind task;
    read_options_t read;
    solve_options_t solve;
    format_t echo;
    object_t object;        /* of --show */
    const char *multiplier; /* the G of multiplication=G */
    const char *eliminate, *groups, *output;
    bool json, batch, no_header, explain, quiet;
    bool has_equations;
    text_t equations;
    const char *table; /* its path, or NULL */
    axis_t *axes;      /* of --sweep */
    slong axis_count;
    slong grid; /* the points that they make together */
    char *const *files;
    slong file_count;
    int threads;
    double timeout, memory; /* 0 for no limit */
    uint64_t seed;
} options_t;

/* False after printing what is wrong. The caller clears the options either way. */
bool options_parse(options_t *options, int argc, char *const *argv);
void options_clear(options_t *options);

/* Whether one system is solved for rows of values. */
static inline bool has_rows(const options_t *options)
{
    return options->table || options->axis_count > 0;
}

static inline bool seeks_roots(const options_t *options)
{
    return options->task == TASK_ROOTS || options->task == TASK_COUNT;
}

/* --help and --version end the command line. */
static inline bool only_informs(const options_t *options)
{
    return options->task == TASK_HELP || options->task == TASK_VERSION;
}

bool wants_progress(const options_t *options);

extern const char HELP[];

#endif
