/* The parameter values in one row of a family, exactly and as they print. */
#ifndef PSOLVE_ENGINE_ROW_H
#define PSOLVE_ENGINE_ROW_H

#include "engine/query.h"

/* Room for the frame of one row at a time. */
typedef struct {
    const engine_settings_t *settings;
    const names_t *parameters;
    text_t label, *values, *kept;
} framer_t;

void framer_init(framer_t *framer, const engine_settings_t *settings, const names_t *parameters);
void framer_clear(framer_t *framer);

/* The frame of a line, until the next call. A bad row has no values. */
frame_t framer_frame(framer_t *framer, const char *line, slong number);

/* For a line that is no bad row: sets the value of each parameter, or adds each NAME=VALUE. */
void row_values(fmpq *values, const names_t *parameters, const char *line);
void row_definitions(names_t *definitions, const names_t *parameters, const char *line);

static inline const char *row_after(const char *line)
{
    return strchr(line, '\n') + 1;
}

#endif
