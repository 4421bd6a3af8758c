/* Which columns of a table give values to names of the system.

   A heading is a name, or a name and a unit, as in "r (mm)". A heading with a unit could as well
   label measurements of an unknown, so it counts only if no column has the bare name, and the name
   is a let or the system has too few equations to solve for it. */
#ifndef PSOLVE_TABLE_HEADER_H
#define PSOLVE_TABLE_HEADER_H

#include "base/names.h"
#include "table/cell.h"

typedef struct {
    char separator;
    bool quoted;      /* its first cell */
    slong width;      /* all its cells */
    slong score;      /* those that are names of the system, whatever their case; 0 for no header */
    names_t names;    /* of the parameters */
    slong *columns;   /* by parameter */
    names_t headings; /* of all columns, as they show */
    slong capacity, line;
    text_t fault; /* why it is refused, if it is */
    text_t note;  /* what became of the headings that are more than a name, if any */
} header_t;

/* Reads a line with the separator that shows the most names. */
void header_init(header_t *header, const vocabulary_t *vocabulary, table_cell_t line);
void header_clear(header_t *header);

#endif
