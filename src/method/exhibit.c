/* Builds exhibits: the exact polynomials and labelled matrices that show a method's work. */
#include "method/exhibit.h"
#include "method/method.h"

static void labels_clear(text_t *labels, slong count)
{
    for (slong k = 0; k < count; k++)
        text_clear(labels + k);
    flint_free(labels);
}

static void sheet_clear(sheet_t *sheet)
{
    for (slong k = 0; k < sheet->rows * sheet->columns; k++)
        flint_free(sheet->entries[k]);
    flint_free(sheet->entries);
    labels_clear(sheet->row_labels, sheet->rows);
    labels_clear(sheet->column_labels, sheet->columns);
    text_clear(&sheet->name);
}

void exhibit_clear(exhibit_t *exhibit)
{
    system_clear(&exhibit->equations);
    for (slong k = 0; k < exhibit->sheet_count; k++)
        sheet_clear(exhibit->sheets + k);
    flint_free(exhibit->sheets);
    for (slong k = 0; k < exhibit->parameter_count; k++)
        flint_free(exhibit->parameters[k]);
    flint_free(exhibit->parameters);
    text_clear(&exhibit->notes);
    *exhibit = (exhibit_t){0};
}

sheet_t *exhibit_add_sheet(exhibit_t *exhibit, slong rows, slong columns)
{
    RESERVE(exhibit->sheets, exhibit->sheet_capacity, exhibit->sheet_count + 1);
    sheet_t *sheet = exhibit->sheets + exhibit->sheet_count++;
    *sheet = (sheet_t){.rows = rows,
                       .columns = columns,
                       .row_labels = NEW(text_t, rows),
                       .column_labels = NEW(text_t, columns),
                       .entries = NEW(char *, (rows * columns))};
    return sheet;
}

static bool is_unknown(const system_t *system, const char *name)
{
    for (slong j = 0; j < system->variables; j++)
        if (strcmp(system->names[j], name) == 0)
            return true;
    return false;
}

static bool series_clashes(const system_t *system, const char *stem, slong first, slong count)
{
    text_t name = {0};
    bool clashes = false;
    for (slong k = first; !clashes && k < first + count; k++) {
        text_truncate(&name, 0);
        text_printf(&name, "%s%ld", stem, k);
        clashes = is_unknown(system, name.data);
    }
    text_clear(&name);
    return clashes;
}

void exhibit_name_stem(text_t *stem, const system_t *system, char letter, slong first, slong count)
{
    text_add_char(stem, letter);
    while (series_clashes(system, stem->data, first, count))
        text_add_char(stem, '_');
}

/* Takes over the name. */
static void push_parameter(exhibit_t *exhibit, const text_t *name)
{
    RESERVE(exhibit->parameters, exhibit->parameter_capacity, exhibit->parameter_count + 1);
    exhibit->parameters[exhibit->parameter_count++] = name->data;
}

void exhibit_add_parameter(exhibit_t *exhibit, const system_t *system, char letter)
{
    text_t name = {0};
    text_add_char(&name, letter);
    while (is_unknown(system, name.data))
        text_add_char(&name, '_');
    if (name.length > 1)
        text_printf(&exhibit->notes, "%s stands for %c, which is an unknown's name\n", name.data,
                    letter);
    push_parameter(exhibit, &name);
}

void exhibit_add_parameters(exhibit_t *exhibit, const system_t *system, char letter, slong first,
                            slong count)
{
    text_t stem = {0};
    exhibit_name_stem(&stem, system, letter, first, count);
    if (stem.length > 1)
        text_printf(&exhibit->notes,
                    "%s%ld stands for %c%ld, and so on, since an unknown has such a name\n",
                    stem.data, first, letter, first);
    for (slong k = first; k < first + count; k++) {
        text_t name = {0};
        text_printf(&name, "%s%ld", stem.data, k);
        push_parameter(exhibit, &name);
    }
    text_clear(&stem);
}

/* Copies the text, to leave its spare room behind, and clears it. */
static void set_entry(sheet_t *sheet, slong row, slong column, text_t *text)
{
    sheet->entries[row * sheet->columns + column] = COPY(char, text->data, text->length + 1);
    text_clear(text);
}

void sheet_set_number(sheet_t *sheet, slong row, slong column, const number_t *z, const char *unit)
{
    if (number_is_zero(z))
        return;
    text_t text = {0};
    number_to_text(&text, z, unit);
    set_entry(sheet, row, column, &text);
}

void sheet_set_poly(sheet_t *sheet, slong row, slong column, const poly_t *f, char *const *names,
                    const char *unit)
{
    if (f->length == 0)
        return;
    text_t text = {0};
    poly_to_text(&text, f, names, unit);
    set_entry(sheet, row, column, &text);
}

const char *sheet_entry(const sheet_t *sheet, slong row, slong column)
{
    const char *entry = sheet->entries[row * sheet->columns + column];
    return entry ? entry : "0";
}

void exhibit_monomial_text(text_t *text, const int *exponents, slong variables, char *const *names)
{
    poly_t monomial = {0};
    number_set_si(poly_push_exponents(&monomial, exponents, variables), 1, 0);
    poly_to_text(text, &monomial, names, "I");
    poly_clear(&monomial);
}

void sheet_explain_labels(const context_t *context, const char *title, const sheet_t *sheet)
{
    text_t line = {0};
    for (slong r = 0; r < sheet->rows; r++)
        text_printf(&line, "%s%s", r ? ", " : "", sheet->row_labels[r].data);
    context_explain(context, "%s: %s", title, text_string(&line));
    text_clear(&line);
}

void sheet_explain(const context_t *context, const char *title, const sheet_t *sheet,
                   bool transposed)
{
    const slong size = sheet->rows;
    slong width = 0;
    for (slong k = 0; k < size * size; k++)
        width = FLINT_MAX(width, (slong)strlen(sheet_entry(sheet, k / size, k % size)));
    const bool fits = (width + 2) * size <= SCREEN_COLUMNS / 2;
    context_explain(context, "%s:%s", title, fits ? "" : " too wide to show");
    for (slong r = 0; fits && r < size; r++) {
        text_t line = {0};
        for (slong c = 0; c < size; c++)
            text_printf(&line, " %*s", (int)width,
                        transposed ? sheet_entry(sheet, c, r) : sheet_entry(sheet, r, c));
        context_explain(context, "  [%s ]", line.data);
        text_clear(&line);
    }
}
