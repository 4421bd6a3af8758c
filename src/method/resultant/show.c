/* Writes a resultant matrix with exact entries and labelled rows and columns, for display. */
#include "method/resultant/show.h"

void resultant_extend(system_t *extended, exhibit_t *exhibit, const system_t *system)
{
    const int32_t n = (int32_t)system->variables;
    *extended = (system_t){.variables = n};
    system_append(extended, system);
    if (system->length > n) {
        text_add(&exhibit->notes,
                 "with one more equation than unknowns, no linear form is added\n");
        return;
    }
    poly_t form = {0};
    for (int32_t j = 0; j < n; j++) {
        const power_t powers[] = {{.variable = j, .exponent = 1},
                                  {.variable = n + 1 + j, .exponent = 1}};
        number_set_si(poly_push(&form, powers, 2), 1, 0);
    }
    number_set_si(poly_push(&form, &(power_t){.variable = n, .exponent = 1}, 1), 1, 0);
    system_push(extended, &form);
    extended->variables += n + 1;
    exhibit_add_parameters(exhibit, system, 'u', 0, n + 1);
}

/* Returns the place of each monomial in the order of a polynomial's terms. */
static slong *falling_order(const int *monomials, slong size, slong n)
{
    poly_t sum = {0}; /* each coefficient is its monomial's number, from 1 */
    for (slong c = 0; c < size; c++)
        number_set_si(poly_push_exponents(&sum, monomials + c * n, n), c + 1, 0);
    poly_normalise(&sum);
    slong *places = NEW(slong, size);
    for (slong t = 0; t < size; t++)
        places[fmpz_get_si(fmpq_numref(sum.terms[t].coefficient.re)) - 1] = t;
    poly_clear(&sum);
    return places;
}

/* The multiplier is what takes the equation's first term to its column. */
static void label_row(text_t *label, const pattern_t *row, const int *monomials,
                      const system_t *extended, const system_t *system)
{
    const slong n = system->variables;
    int *multiplier = NEW(int, extended->variables);
    poly_exponents(multiplier, extended->polys + row->source, 0, extended->variables);
    bool is_one = true;
    for (slong j = 0; j < n; j++) {
        multiplier[j] = monomials[row->columns[0] * n + j] - multiplier[j];
        is_one &= multiplier[j] == 0;
    }
    if (!is_one) {
        exhibit_monomial_text(label, multiplier, n, system->names);
        text_add_char(label, '*');
    }
    text_t stem = {0};
    exhibit_name_stem(&stem, system, 'f', 0, n + 2);
    text_printf(label, "%s%d", stem.data, row->source < system->length ? row->source + 1 : 0);
    text_clear(&stem);
    flint_free(multiplier);
}

void exhibit_resultant(exhibit_t *exhibit, const char *name, const resultant_t *matrix,
                       const system_t *extended, const system_t *system)
{
    const slong n = system->variables, size = matrix->size;
    const char *unit = system_unit_name(system);
    const int *monomials = matrix->monomials;
    slong *places = falling_order(monomials, size, n);
    int *exponents = NEW(int, extended->variables);
    sheet_t *sheet = exhibit_add_sheet(exhibit, size, size);
    text_add(&sheet->name, name);
    for (slong r = 0; r < size; r++) {
        const pattern_t *row = matrix->rows.items + r;
        const poly_t *f = extended->polys + row->source;
        exhibit_monomial_text(sheet->column_labels + places[r], monomials + r * n, n,
                              system->names);
        label_row(sheet->row_labels + places[r], row, monomials, extended, system);
        for (slong t = 0; t < row->length; t++) {
            poly_t entry = {0}; /* the term, without its unknowns */
            poly_exponents(exponents, f, t, extended->variables);
            number_set(poly_push_exponents(&entry, exponents + n, extended->variables - n),
                       &f->terms[t].coefficient);
            poly_normalise(&entry);
            sheet_set_poly(sheet, places[r], places[row->columns[t]], &entry, exhibit->parameters,
                           unit);
            poly_clear(&entry);
        }
    }
    flint_free(exponents);
    flint_free(places);
}
