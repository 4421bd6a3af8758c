/* The columns of the table of data that one system names, as lists of numbers. */
#ifndef PSOLVE_ENGINE_DATA_H
#define PSOLVE_ENGINE_DATA_H

#include "engine/settings.h"

/* All zeros has no columns. */
typedef struct {
    data_column_t *columns;
    slong count;
    text_t note;
} data_t;

/* Reads the settings' table, if they have one, and lends its columns to `reading`. False after
   adding to `error` what is wrong, with its place. The caller clears the data either way. */
bool data_init(data_t *data, read_options_t *reading, text_t *error,
               const engine_settings_t *settings, const passage_t *system);
void data_clear(data_t *data);

#endif
