/* The values that one parameter takes in a sweep over a grid: a range or a list. */
#ifndef PSOLVE_TABLE_AXIS_H
#define PSOLVE_TABLE_AXIS_H

#include "base/names.h"

/* The most points of a grid of axes. */
#define LIMIT_GRID WORD(1000000000000)
#define GRID_TOO_LARGE "more than 10^12 points, which is the limit; take longer steps"

typedef struct {
    text_t name;
    slong count;
    names_t list; /* plain spellings; empty for a range */
    /* Value k of a range is the whole number first + k step, and then the unit, as in e-2 or /3. */
    fmpz first, step;
    text_t unit;
} grid_axis_t;

/* Reads NAME=FIRST:LAST[:STEP] or NAME=A,B,... False after adding the cause to the message. The
   caller clears the axis either way. */
bool axis_init(grid_axis_t *axis, text_t *message, const char *text);
void axis_clear(grid_axis_t *axis);

/* Adds the plain spelling (table/cell.h) of a value. */
void axis_spell(text_t *spelling, const grid_axis_t *axis, slong index);

#endif
