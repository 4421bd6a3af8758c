/* Writes exact numbers and polynomials as text, in the grammar of equation files. */
#include "system/system.h"

static void add_magnitude(text_t *text, const fmpq_t q)
{
    fmpz_t numerator;
    fmpz_init(numerator);
    fmpz_abs(numerator, fmpq_numref(q));
    text_add_fmpz(text, numerator);
    fmpz_clear(numerator);
    if (!fmpz_is_one(fmpq_denref(q))) {
        text_add_char(text, '/');
        text_add_fmpz(text, fmpq_denref(q));
    }
}

/* Writes q, or q times `unit`; before other factors a 1 is left out, and a star follows. */
static void add_part(text_t *text, const fmpq_t q, const char *unit, bool first, bool factors)
{
    text_add_sign(text, fmpq_sgn(q), first);
    if (!fmpq_is_pm1(q) || !(unit || factors)) {
        add_magnitude(text, q);
        text_add(text, unit || factors ? "*" : "");
    }
    if (unit)
        text_printf(text, "%s%s", unit, factors ? "*" : "");
}

static void add_coefficient(text_t *text, const number_t *z, const char *unit, bool first,
                            bool factors)
{
    if (fmpq_is_zero(z->im)) {
        add_part(text, z->re, NULL, first, factors);
    } else if (fmpq_is_zero(z->re)) {
        add_part(text, z->im, unit, first, factors);
    } else {
        text_add(text, first ? "(" : " + (");
        add_part(text, z->re, NULL, true, false);
        add_part(text, z->im, unit, false, false);
        text_add(text, factors ? ")*" : ")");
    }
}

void number_to_text(text_t *text, const number_t *z, const char *unit)
{
    add_coefficient(text, z, unit, true, false);
}

void poly_to_text(text_t *text, const poly_t *f, char *const *names, const char *unit)
{
    if (f->length == 0)
        text_add_char(text, '0');
    for (slong t = 0; t < f->length; t++) {
        const power_t *powers = poly_powers(f, t);
        add_coefficient(text, &f->terms[t].coefficient, unit, t == 0, f->terms[t].length > 0);
        for (slong k = 0; k < f->terms[t].length; k++) {
            text_add(text, k ? "*" : "");
            if (names)
                text_add(text, names[powers[k].variable]);
            else
                text_printf(text, "x%d", powers[k].variable + 1);
            if (powers[k].exponent > 1)
                text_printf(text, "^%d", powers[k].exponent);
        }
    }
}

static bool has_name(const system_t *system, const char *name)
{
    for (slong j = 0; system->names && j < system->variables; j++)
        if (strcmp(system->names[j], name) == 0)
            return true;
    return false;
}

const char *system_unit_name(const system_t *system)
{
    return !has_name(system, "I") ? "I" : !has_name(system, "i") ? "i" : "(-1)^(1/2)";
}
