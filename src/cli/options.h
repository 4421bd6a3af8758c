/* The command line. Options about input, output and the process are kept here, and all others
   become settings of the engine. */
#ifndef PSOLVE_CLI_OPTIONS_H
#define PSOLVE_CLI_OPTIONS_H

#include "engine/engine.h"
#include "table/axis.h"

/* It may not be moved. */
typedef struct {
    engine_style_t style;
    engine_settings_t *settings;
    const engine_summary_t *summary; /* of the settings */
    const char *information;         /* the text of --help or --version, which is then all to do */
    const char *output;
    bool batch, explain;
    bool has_equations;
    text_t equations;
    const char *table, *data; /* their paths, or NULL */
    grid_axis_t *axes;        /* of --sweep */
    slong axis_count;
    slong grid; /* the points that they make together */
    char *const *files;
    slong file_count;
} options_t;

/* False after printing what is wrong. The caller clears the options either way. */
bool options_parse(options_t *options, int argc, char *const *argv);
void options_clear(options_t *options);

/* Whether one system is solved for rows of values. */
static inline bool has_rows(const options_t *options)
{
    return options->table || options->axis_count > 0;
}

/* Whether the output tells systems apart. */
static inline bool has_many_systems(const options_t *options)
{
    return options->batch || options->file_count > 1 || has_rows(options);
}

extern const char HELP[];

#endif
