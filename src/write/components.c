/* Writes the irreducible components of a solution set as formulas, in text and in JSON. */
#include "write/speller.h"
#include "write/write.h"

/* One component, and how it is written. */
typedef struct {
    const component_t *component;
    const frame_t *frame;
    speller_t speller;
} component_entry_t;

/* A linear equation is solved. Any other is a polynomial, followed by `ending`. */
static void add_equation(text_t *text, const component_entry_t *entry, slong k, const char *ending)
{
    const speller_t *speller = &entry->speller;
    const space_t *space = speller->space;
    const fmpz_mpoly_struct *f = entry->component->equations.items + k;
    const slong x = entry->component->solves[k], degree = space_degree(f, x, space);
    fmpz_mpoly_t leading, rest;
    fmpz_mpoly_init(leading, space->ring);
    fmpz_mpoly_init(rest, space->ring);
    space_coefficient(leading, f, x, degree, space);
    if (degree == 1) {
        space_coefficient(rest, f, x, 0, space);
        fmpz_mpoly_neg(rest, rest, space->ring);
        text_printf(text, "%s = ", speller->names[x]);
        spell_quotient(text, rest, leading, speller);
    } else {
        fmpz_mpoly_scalar_mul_si(rest, f, fmpz_sgn(leading->coeffs), space->ring);
        spell_sum(text, rest, speller);
        text_add(text, ending);
    }
    fmpz_mpoly_clear(leading, space->ring);
    fmpz_mpoly_clear(rest, space->ring);
}

/* Each is set between two texts, and `between` parts them. A polynomial in constants alone, such as
   pi, is not zero anyway. */
static void add_nonzero(text_t *text, const component_entry_t *entry, const char *before,
                        const char *after, const char *between)
{
    const space_t *space = entry->speller.space;
    const polys_t *list = &entry->component->nonzero;
    const slong names = space->unknowns + entry->frame->parameter_count;
    for (slong k = 0, count = 0; k < list->length; k++) {
        slong j = 0;
        while (j < names && space_degree(list->items + k, j, space) < 1)
            j++;
        if (j == names)
            continue;
        text_printf(text, "%s%s", count++ ? between : "", before);
        spell_sum(text, list->items + k, &entry->speller);
        text_add(text, after);
    }
}

static void add_free(text_t *text, const component_entry_t *entry, const char *quote,
                     const char *between)
{
    for (slong j = 0, count = 0; j < entry->speller.space->unknowns; j++)
        if (entry->component->free[j])
            text_printf(text, "%s%s%s%s", count++ ? between : "", quote, entry->speller.names[j],
                        quote);
}

static void json_component(text_t *text, const component_entry_t *entry)
{
    const component_t *component = entry->component;
    text_printf(text, "{\"dimension\":%ld,\"degree\":%ld,\"free\":[", component->dimension,
                component->degree);
    add_free(text, entry, "\"", ",");
    text_add(text, "],\"equations\":[");
    for (slong k = 0; k < component->equations.length; k++) {
        text_add(text, k ? ",\"" : "\"");
        add_equation(text, entry, k, "");
        text_add_char(text, '"');
    }
    text_add(text, "],\"nonzero\":[");
    add_nonzero(text, entry, "\"", "\"", ",");
    text_add(text, "]}");
}

static void start_comment(text_t *text, const frame_t *frame)
{
    text_add(text, "# ");
    if (!frame->label_column)
        return;
    text_add(text, "system ");
    write_cell(text, frame->label);
    for (slong k = 0; frame->kept_names && k < frame->kept_names->length; k++) {
        text_add(text, ", ");
        write_cell(text, frame->kept_names->items[k]);
        text_add(text, " = ");
        write_cell(text, text_string(frame->kept + k));
    }
    for (slong k = 0; frame->value_names && k < frame->value_names->length; k++)
        text_printf(text, ", %s = %s", frame->value_names->items[k], frame->values[k].data);
    text_add(text, ": ");
}

static void text_component(text_t *text, component_entry_t *entry)
{
    const component_t *component = entry->component;
    start_comment(text, entry->frame);
    text_printf(text, "dimension %ld, degree %ld%s", component->dimension, component->degree,
                component->dimension > 0 ? "; free: " : "");
    add_free(text, entry, "", ", ");
    text_add_char(text, '\n');
    write_vars(text, entry->frame->system);
    for (slong k = 0; k < component->equations.length; k++) {
        add_equation(text, entry, k, " = 0");
        text_add_char(text, '\n');
    }
    if (component->equations.length == 0)
        text_add(text, "0 = 0\n");
    add_nonzero(text, entry, "", " != 0\n", "");
    if (component->degree == 2)
        spell_surds(text, component, &entry->speller);
}

void write_components(page_t *page, const frame_t *frame, const components_t *components,
                      char *const *names)
{
    text_t *text = &page->body;
    if (frame->json) {
        write_object_start(text, frame, NULL);
        text_printf(text, "%s,\"dimension\":%ld,\"complete\":true,\"components\":[",
                    frame->parameter_count ? "" : ",\"parameters\":[]", components->dimension);
    } else if (components->length == 0) {
        start_comment(text, frame);
        text_add(text, "no solutions\n");
        write_vars(text, frame->system);
        text_add(text, "1 = 0\n");
    }
    for (slong k = 0; k < components->length; k++) {
        component_entry_t entry = {.component = components->items + k, .frame = frame};
        speller_init(&entry.speller, entry.component, &components->space, names);
        if (k > 0)
            text_add(text, frame->json ? "," : "---\n");
        if (frame->json)
            json_component(text, &entry);
        else
            text_component(text, &entry);
        speller_clear(&entry.speller);
    }
    text_add(text, frame->json ? "]}\n" : "");
}
