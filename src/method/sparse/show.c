/* Lists the mixed cells of a system, and its Canny-Emiris resultant matrix, for display.

   Emiris, slides 74 and 82: the mixed cells of a subdivision, and the matrix that one gives. */
#include "method/sparse/show.h"
#include "method/resultant/show.h"
#include "polytope/cells.h"

static const random_t LIFTING = {.state = 0};

typedef struct {
    int32_t *edges;
    slong length;
} cell_edges_t;

static int by_edges(const void *left, const void *right)
{
    const cell_edges_t *a = left, *b = right;
    for (slong k = 0; k < a->length; k++)
        if (a->edges[k] != b->edges[k])
            return a->edges[k] - b->edges[k];
    return 0;
}

/* Returns the cells in the order of their terms, which owes nothing to the search. */
static cell_edges_t *sorted_cells(mixed_cells_t *cells, slong n)
{
    cell_edges_t *sorted = NEW(cell_edges_t, cells->length);
    for (slong c = 0; c < cells->length; c++) {
        int32_t *edges = cells->edges + 2 * n * c;
        for (slong i = 0; i < n; i++) {
            const int32_t a = edges[2 * i], b = edges[2 * i + 1];
            edges[2 * i] = FLINT_MIN(a, b);
            edges[2 * i + 1] = FLINT_MAX(a, b);
        }
        sorted[c] = (cell_edges_t){.edges = edges, .length = 2 * n};
    }
    qsort(sorted, cells->length, sizeof *sorted, by_edges);
    return sorted;
}

static void set_cell(sheet_t *sheet, slong row, const int32_t *edges, const supports_t *supports,
                     const system_t *system)
{
    const slong n = system->variables;
    const char *unit = system_unit_name(system);
    text_printf(sheet->row_labels + row, "%ld", row + 1);
    for (slong i = 0; i < n; i++) {
        const poly_t *f = system->polys + i;
        poly_t binomial = {0};
        for (slong end = 0; end < 2; end++) {
            const slong t = edges[2 * i + end] - supports->start[i];
            number_set(poly_push(&binomial, poly_powers(f, t), f->terms[t].length),
                       &f->terms[t].coefficient);
        }
        sheet_set_poly(sheet, row, i, &binomial, system->names, unit);
        poly_clear(&binomial);
    }
    fmpz_mat_t directions;
    number_t volume;
    fmpz_mat_init(directions, n, n);
    number_init(&volume);
    cells_edge_matrix(directions, edges, supports);
    fmpz_mat_det(fmpq_numref(volume.re), directions);
    fmpq_abs(volume.re, volume.re);
    sheet_set_number(sheet, row, n, &volume, unit);
    number_clear(&volume);
    fmpz_mat_clear(directions);
}

static void add_cells(exhibit_t *exhibit, mixed_cells_t *cells, const supports_t *supports,
                      const system_t *system)
{
    const slong n = system->variables;
    sheet_t *sheet = exhibit_add_sheet(exhibit, cells->length, n + 1);
    text_add(&sheet->name, "cells");
    text_t stem = {0};
    exhibit_name_stem(&stem, system, 'f', 0, n + 2);
    for (slong i = 0; i < n; i++)
        text_printf(sheet->column_labels + i, "%s%ld", stem.data, i + 1);
    text_clear(&stem);
    text_add(sheet->column_labels + n, "volume");
    cell_edges_t *sorted = sorted_cells(cells, n);
    for (slong c = 0; c < cells->length; c++)
        set_cell(sheet, c, sorted[c].edges, supports, system);
    flint_free(sorted);
    if (cells->length == 0)
        text_add(&exhibit->notes, "there are no mixed cells: the mixed volume is 0\n");
}

bool sparse_show_cells(exhibit_t *exhibit, const system_t *system, context_t *context)
{
    supports_t supports;
    mixed_cells_t cells;
    context->random = LIFTING;
    supports_init(&supports, system, system->variables, &context->random);
    const bool ok = cells_find(&cells, &supports, EXHIBIT_BUDGET, context);
    if (ok)
        add_cells(exhibit, &cells, &supports, system);
    else
        context_fail(context,
                     "the subdivision of %ld points in %ld dimensions is too large: it is "
                     "unfinished at %ld cells",
                     system_terms(system), system->variables, cells.length);
    cells_clear(&cells);
    supports_clear(&supports);
    return ok;
}

/* Each row takes a linear program: some 2 n pivots in a table of 2 n rows, and a column a term. */
static slong row_limit(const system_t *extended, slong n)
{
    const double row_work = 4.0 * (double)(n * n) * (double)system_terms(extended);
    return (slong)fmin(MOST_SHOWN_ROWS, EXHIBIT_BUDGET / row_work);
}

bool sparse_show_matrix(exhibit_t *exhibit, const system_t *system, context_t *context)
{
    const slong n = system->variables;
    const bool has_form = system->length == n;
    system_t extended;
    resultant_t matrix = {0};
    random_t lifting = LIFTING;
    resultant_extend(&extended, exhibit, system);
    const slong limit = row_limit(&extended, n);
    const bool ok =
        limit > n && resultant_init_sparse(&matrix, &extended, has_form, limit, &lifting, context);
    if (ok) {
        exhibit_resultant(exhibit, "toric", &matrix, &extended, system);
    } else if (limit > n && matrix.size == 0) {
        context_fail(context, "the sum of the Newton polytopes is flat, so there is no matrix");
    } else {
        context_fail(context, "the Canny-Emiris matrix would have more than %ld rows",
                     FLINT_MAX(limit, n));
    }
    resultant_clear(&matrix);
    system_clear(&extended);
    return ok;
}
