/* An exhibit: an object that a method builds, made exact and ready to print. It consists of
 * polynomials, or of sheets, which are matrices with labelled rows and columns. */
#ifndef PSOLVE_METHOD_EXHIBIT_H
#define PSOLVE_METHOD_EXHIBIT_H

#include "base/context.h"
#include "system/system.h"

/* The work, in nanoseconds or so, after which a search of unknown length counts as too large. */
#define EXHIBIT_BUDGET 1e9

/* A matrix as text. The labels and the entries, stored by rows, are owned. NULL is an entry 0. */
typedef struct {
    text_t name;
    slong rows, columns;
    text_t *row_labels, *column_labels;
    char **entries;
} sheet_t;

/* All zeros is empty. */
typedef struct {
    system_t equations;
    sheet_t *sheets;
    slong sheet_count, sheet_capacity;
    char **parameters; /* the names that it uses besides the unknowns */
    slong parameter_count, parameter_capacity;
    text_t notes; /* each ends in a newline */
} exhibit_t;

void exhibit_clear(exhibit_t *exhibit);

/* Adds a matrix of zeros with empty name and labels. The pointer holds until the next one. */
sheet_t *exhibit_add_sheet(exhibit_t *exhibit, slong rows, slong columns);

/* Adds one parameter named by the letter, or `count` that are numbered from `first`. Underscores
   follow the letter until no unknown has any of these names, and a note then says so. */
void exhibit_add_parameter(exhibit_t *exhibit, const system_t *system, char letter);
void exhibit_add_parameters(exhibit_t *exhibit, const system_t *system, char letter, slong first,
                            slong count);

/* The stem for such a numbered series: the letter, and its underscores. */
void exhibit_name_stem(text_t *stem, const system_t *system, char letter, slong first, slong count);

/* Each sets an entry that is still 0. */
void sheet_set_number(sheet_t *sheet, slong row, slong column, const number_t *z, const char *unit);
void sheet_set_poly(sheet_t *sheet, slong row, slong column, const poly_t *f, char *const *names,
                    const char *unit);

const char *sheet_entry(const sheet_t *sheet, slong row, slong column);

void exhibit_monomial_text(text_t *text, const int *exponents, slong variables, char *const *names);

/* For explanations: the row labels on one line; a square matrix, if it fits a screen. */
void sheet_explain_labels(const context_t *context, const char *title, const sheet_t *sheet);
void sheet_explain(const context_t *context, const char *title, const sheet_t *sheet,
                   bool transposed);

#endif
