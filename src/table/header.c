/* Matches the headings of a table with the names of the system. */
#include "table/header.h"

#include "read/lexer.h"

typedef struct {
    table_cell_t cell;
    text_t name;       /* that it starts with, if it is a name or a name and a unit */
    const char *alike; /* the system's name that differs from that at most in case, or NULL */
    bool has_unit;
    bool is_formula; /* the unit is a name of the system too, as in r/c or f(x) */
} heading_t;

void header_clear(header_t *header)
{
    names_clear(&header->names);
    names_clear(&header->headings);
    flint_free(header->columns);
    text_clear(&header->fault);
    text_clear(&header->note);
    *header = (header_t){0};
}

/* Drops the quotes and marks of emphasis around a name, and a colon or '=' after it. */
static table_cell_t without_marks(table_cell_t cell)
{
    while (cell.from < cell.to && *cell.from && strchr("'`$*", *cell.from))
        cell.from++;
    while (cell.from < cell.to && cell.to[-1] && strchr("'`$*:=", cell.to[-1]))
        cell.to--;
    return cell_trim(cell);
}

/* Whether the cell is one pair of brackets and what they hold. */
static bool is_bracketed(table_cell_t cell)
{
    slong depth = 0;
    for (const char *at = cell.from; at < cell.to; at++) {
        depth +=
            (*at == '(' || *at == '[' || *at == '{') - (*at == ')' || *at == ']' || *at == '}');
        if (depth <= 0)
            return at > cell.from && at + 1 == cell.to;
    }
    return false;
}

/* Finds the unit in what follows a name: "(mm)", "[mm]", "/mm", ", mm", "in mm", R's "..mm.", "%",
   or a degree sign, perhaps with a letter. */
static bool find_unit(table_cell_t *unit, table_cell_t rest)
{
    static const char *const LEADS[] = {"/", ", ", "in ", ".."};
    if (is_bracketed(rest)) {
        *unit = cell_trim((table_cell_t){rest.from + 1, rest.to - 1});
        return true;
    }
    const slong bytes = rest.to - rest.from;
    if ((bytes == 1 && *rest.from == '%') ||
        ((bytes == 2 || bytes == 3) && memcmp(rest.from, "\xc2\xb0", 2) == 0)) {
        *unit = rest;
        return true;
    }
    for (size_t k = 0; k < sizeof LEADS / sizeof *LEADS; k++) {
        const slong length = (slong)strlen(LEADS[k]);
        if (rest.to - rest.from <= length || memcmp(rest.from, LEADS[k], length) != 0)
            continue;
        *unit = cell_trim((table_cell_t){rest.from + length, rest.to});
        const size_t size = unit->to - unit->from;
        return skip_digits(unit->from, unit->to) < unit->to && !memchr(unit->from, ',', size) &&
               !memchr(unit->from, ';', size) && !memchr(unit->from, '\t', size);
    }
    return false;
}

static void heading_init(heading_t *heading, const names_t *known, table_cell_t cell)
{
    *heading = (heading_t){.cell = cell};
    text_t visible = {0}, other = {0};
    cell_add_visible(&visible, cell);
    const char *bytes = text_string(&visible);
    const table_cell_t text = without_marks((table_cell_t){bytes, bytes + visible.length});
    const token_t token = lexer_token(text.from, text.to);
    if (token.kind == TOKEN_NAME && token.start == text.from) {
        const table_cell_t rest = without_marks((table_cell_t){token.end, text.to});
        table_cell_t unit = {0};
        heading->has_unit = rest.from < rest.to;
        token_name(&heading->name, &token);
        if (!heading->has_unit || find_unit(&unit, rest))
            heading->alike = names_alike(known, heading->name.data);
        if (heading->alike && heading->has_unit && (*rest.from == '/' || *token.end == '('))
            heading->is_formula =
                name_read(&other, unit.from, unit.to) && names_have(known, other.data);
        if (names_have(known, heading->name.data) && heading->alike)
            heading->alike = heading->name.data;
    }
    text_clear(&visible);
    text_clear(&other);
}

static void add_column(header_t *header, const heading_t *heading, slong column)
{
    const char *name = heading->name.data;
    header->score++;
    if (header->fault.length > 0)
        return;
    if (strcmp(name, heading->alike) != 0) {
        text_printf(&header->fault,
                    "the column '%s' differs only in case from the system's '%s'; rename one", name,
                    heading->alike);
    } else if (names_have(&header->names, name)) {
        text_printf(&header->fault, "two columns are named '%s'; rename one", name);
    } else {
        RESERVE(header->columns, header->capacity, header->names.length + 1);
        header->columns[header->names.length] = column;
        names_push(&header->names, name);
    }
}

static void refuse_heading(header_t *header, const heading_t *heading)
{
    if (header->fault.length > 0)
        return;
    text_add(&header->fault, "the column ");
    cell_quote(&header->fault, heading->cell);
    text_printf(&header->fault,
                " could hold the values of %s, or something else; name it '%s' for the one, or "
                "start it with another word",
                heading->alike, heading->alike);
}

static void start_note(header_t *header, table_cell_t heading)
{
    text_add(&header->note, header->note.length ? "; the column " : "the column ");
    cell_quote(&header->note, heading);
}

static void note_heading(header_t *header, const heading_t *heading, bool taken)
{
    start_note(header, heading->cell);
    text_printf(&header->note,
                taken ? " gives %s, with no change of unit" : " is ignored, and %s is solved for",
                heading->alike);
}

/* Forgets the headings with units whose names get their values elsewhere. A let has a value, so a
   formula or another case does not override it. Returns the number of
   unknowns that no equation or bare heading accounts for; `offered` counts the other headings of
   unknowns. */
static slong count_missing(slong *offered, heading_t *headings, slong width,
                           const vocabulary_t *vocabulary)
{
    names_t bare = {0};
    slong missing = vocabulary->unknowns.length - vocabulary->equations;
    for (const heading_t *heading = headings; heading < headings + width; heading++)
        if (heading->alike && !heading->has_unit && !names_have(&bare, heading->alike)) {
            names_push(&bare, heading->alike);
            missing -= names_have(&vocabulary->unknowns, heading->alike);
        }
    *offered = 0;
    for (heading_t *heading = headings; heading < headings + width; heading++) {
        if (!heading->alike || !heading->has_unit)
            continue;
        const bool is_unknown = names_have(&vocabulary->unknowns, heading->alike);
        const bool gives_let =
            names_have(&vocabulary->lets, heading->name.data) && !heading->is_formula;
        if (names_have(&bare, heading->alike) || (!is_unknown && !gives_let))
            heading->alike = NULL;
        else
            *offered += is_unknown;
    }
    names_clear(&bare);
    return missing;
}

static void add_columns(header_t *header, heading_t *headings, const vocabulary_t *vocabulary)
{
    slong offered;
    const slong missing = count_missing(&offered, headings, header->width, vocabulary);
    for (slong k = 0; k < header->width; k++) {
        const heading_t *heading = headings + k;
        if (!heading->alike)
            continue;
        const bool is_unknown = names_have(&vocabulary->unknowns, heading->alike);
        const bool taken = !heading->has_unit || !is_unknown || missing > 0;
        if (heading->has_unit)
            note_heading(header, heading, taken);
        if (heading->has_unit && taken &&
            (heading->is_formula || (is_unknown && offered > missing)))
            refuse_heading(header, heading);
        if (taken)
            add_column(header, heading, k);
    }
}

static void split_headings(table_cells_t *cells, table_cell_t line, char separator)
{
    if (!cells_split(cells, line, separator))
        cells_split_plainly(cells, line, separator);
}

/* Any title is words between spaces, so with that separator most words must be names. */
static void read_header(header_t *header, const vocabulary_t *vocabulary, table_cell_t line,
                        char separator)
{
    *header = (header_t){.separator = separator, .quoted = cell_opens_quote(line)};
    table_cells_t cells = {0};
    split_headings(&cells, line, separator);
    header->width = cells.length;
    heading_t *headings = NEW(heading_t, cells.length);
    for (slong k = 0; k < cells.length; k++) {
        text_t visible = {0};
        heading_init(headings + k, &vocabulary->names, cells.items[k]);
        cell_add_visible(&visible, cells.items[k]);
        names_push(&header->headings, text_string(&visible));
        text_clear(&visible);
    }
    add_columns(header, headings, vocabulary);
    for (slong k = 0; k < cells.length; k++)
        text_clear(&headings[k].name);
    flint_free(headings);
    flint_free(cells.items);
    if (separator == ' ' && 2 * header->score <= header->width)
        header->score = 0;
}

/* Of two readings with as many names, one without units is better: "r, note" has two columns. */
static bool is_better(const header_t *header, const header_t *other)
{
    return header->score > other->score ||
           (header->score == other->score && header->separator != ' ' && header->note.length == 0 &&
            other->note.length > 0);
}

/* The first let without a column that is a word of the heading, as r is of "radius (r)", "R mm" and
   "r_mm"; or NULL. */
static const char *mentioned_let(const header_t *header, const names_t *lets, table_cell_t cell)
{
    text_t visible = {0}, word = {0};
    cell_add_visible(&visible, cell);
    const char *at = text_string(&visible), *limit = at + visible.length, *let = NULL;
    for (token_t token; !let && (token = lexer_token(at, limit)).kind != TOKEN_END;) {
        at = token.end;
        if (token.kind != TOKEN_NAME || !name_read(&word, token.start, token.end))
            continue;
        let = names_alike(lets, word.data);
        const char *underscore = strrchr(word.data, '_');
        if (!let && underscore) {
            text_truncate(&word, underscore - word.data);
            let = names_alike(lets, word.data);
        }
        if (let && names_have(&header->names, let))
            let = NULL;
    }
    text_clear(&visible);
    text_clear(&word);
    return let;
}

/* Notes the ignored columns that may have been meant to override a let. */
static void note_kept_lets(header_t *header, const names_t *lets, table_cell_t line)
{
    table_cells_t cells = {0};
    split_headings(&cells, line, header->separator);
    for (slong k = 0, parameter = 0; k < cells.length; k++) {
        const bool taken = parameter < header->names.length && header->columns[parameter] == k;
        parameter += taken;
        const char *let = taken ? NULL : mentioned_let(header, lets, cells.items[k]);
        if (!let)
            continue;
        start_note(header, cells.items[k]);
        text_printf(&header->note, " is ignored, and %s keeps the value of its let", let);
    }
    flint_free(cells.items);
}

/* NumPy starts its header with #. */
void header_init(header_t *header, const vocabulary_t *vocabulary, table_cell_t line)
{
    *header = (header_t){0};
    line.from += line.from < line.to && *line.from == '#';
    for (const char *separator = TABLE_SEPARATORS; *separator; separator++) {
        header_t other;
        read_header(&other, vocabulary, line, *separator);
        const bool better = is_better(&other, header);
        header_clear(better ? header : &other);
        if (better)
            *header = other;
    }
    if (header->score > 0)
        note_kept_lets(header, &vocabulary->lets, line);
}
