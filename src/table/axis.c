/* Reads a range or a list of values for a parameter, and spells each value exactly. */
#include <flint/fmpq_vec.h>

#include "table/axis.h"

#include "read/lexer.h"
#include "read/read.h"
#include "table/cell.h"

enum { FIRST, LAST, STEP, RANGE_PARTS };

void axis_clear(grid_axis_t *axis)
{
    text_clear(&axis->name);
    names_clear(&axis->list);
    fmpz_clear(&axis->first);
    fmpz_clear(&axis->step);
    text_clear(&axis->unit);
}

static bool refuse(text_t *message, const char *cause)
{
    text_add(message, cause);
    return false;
}

static bool read_list(names_t *list, text_t *message, table_cell_t text, char separator)
{
    table_cells_t cells = {0};
    text_t spelling = {0};
    bool ok = cells_split(&cells, text, separator) || refuse(message, "a quote is never closed");
    for (slong k = 0; ok && k < cells.length; k++) {
        text_truncate(&spelling, 0);
        const cell_form_t form = cell_spell(&spelling, cells.items[k]);
        if (form.mark == ',') {
            ok = refuse(message, "give a range or a list, and write decimals with a point");
        } else if (form.kind != CELL_NUMBER) {
            cell_complain(message, cells.items[k], form.kind);
            ok = false;
        } else {
            names_push(list, spelling.data);
        }
    }
    flint_free(cells.items);
    text_clear(&spelling);
    return ok;
}

/* Returns the decimals that it was written with. */
static slong read_value(fmpq_t value, const char *plain)
{
    decimal_t numerator = {0};
    fmpz_t denominator;
    fmpz_init(denominator);
    cell_read(&numerator, denominator, (table_cell_t){.from = plain, .to = strchr(plain, '\0')});
    number_decimal(value, &numerator.mantissa, numerator.exponent);
    fmpq_div_fmpz(value, value, denominator);
    fmpz_clear(&numerator.mantissa);
    fmpz_clear(denominator);
    return FLINT_MAX(-numerator.exponent, 0);
}

/* A step that is too long is most likely MATLAB's FIRST:STEP:LAST. */
static bool count_steps(grid_axis_t *axis, text_t *message, const fmpq *range)
{
    if (fmpq_is_zero(range + STEP))
        return refuse(message, "the step is zero; write FIRST:LAST:STEP");
    fmpq_t steps;
    fmpz_t whole;
    fmpq_init(steps);
    fmpz_init(whole);
    fmpq_sub(steps, range + LAST, range + FIRST);
    fmpq_div(steps, steps, range + STEP);
    fmpz_fdiv_q(whole, fmpq_numref(steps), fmpq_denref(steps));
    if (fmpq_sgn(steps) < 0)
        refuse(message, "the step leads away from the last value; write FIRST:LAST:STEP, with a "
                        "negative step to go down");
    else if (fmpz_is_zero(whole) && !fmpq_is_zero(steps))
        refuse(message, "the step is longer than the range; write FIRST:LAST:STEP");
    else if (fmpz_cmp_si(whole, LIMIT_GRID) >= 0)
        refuse(message, GRID_TOO_LARGE);
    else
        axis->count = fmpz_get_si(whole) + 1;
    fmpq_clear(steps);
    fmpz_clear(whole);
    return axis->count > 0;
}

static void count_units(fmpz_t count, const fmpq_t value, const fmpz_t per_one)
{
    fmpz_divexact(count, per_one, fmpq_denref(value));
    fmpz_mul(count, count, fmpq_numref(value));
}

/* Decimals stay decimals, so that they print in full. */
static void choose_unit(grid_axis_t *axis, const fmpq *range, slong decimals)
{
    fmpz_t common, power;
    fmpz_init(common);
    fmpz_init_set_ui(power, 10);
    fmpz_lcm(common, fmpq_denref(range + FIRST), fmpq_denref(range + STEP));
    fmpz_pow_ui(power, power, decimals);
    if (decimals > 0 && decimals <= LIMIT_DECIMAL_EXPONENT && fmpz_divisible(power, common)) {
        fmpz_swap(common, power);
        text_printf(&axis->unit, "e-%ld", decimals);
    } else if (!fmpz_is_one(common)) {
        text_add_char(&axis->unit, '/');
        text_add_fmpz(&axis->unit, common);
    }
    count_units(&axis->first, range + FIRST, common);
    count_units(&axis->step, range + STEP, common);
    fmpz_clear(common);
    fmpz_clear(power);
}

static bool read_range(grid_axis_t *axis, text_t *message, table_cell_t text)
{
    names_t parts = {0};
    bool ok = read_list(&parts, message, text, ':');
    if (ok && parts.length == STEP)
        names_push(&parts, "1");
    ok = ok && (parts.length == RANGE_PARTS || refuse(message, "a range is FIRST:LAST:STEP"));
    if (ok) {
        fmpq *range = _fmpq_vec_init(RANGE_PARTS);
        const slong of_first = read_value(range + FIRST, parts.items[FIRST]);
        const slong of_step = read_value(range + STEP, parts.items[STEP]);
        read_value(range + LAST, parts.items[LAST]);
        ok = count_steps(axis, message, range);
        if (ok)
            choose_unit(axis, range, FLINT_MAX(of_first, of_step));
        _fmpq_vec_clear(range, RANGE_PARTS);
    }
    names_clear(&parts);
    return ok;
}

bool axis_init(grid_axis_t *axis, text_t *message, const char *text)
{
    *axis = (grid_axis_t){0};
    const char *equals = text + strcspn(text, "=");
    const table_cell_t name = cell_trim((table_cell_t){.from = text, .to = equals});
    if (!*equals || !name_read(&axis->name, name.from, name.to))
        return refuse(message, "give a name and its values, as in r=0:2:0.01 or r=1,2,5");
    const table_cell_t values = {.from = equals + 1, .to = strchr(equals, '\0')};
    if (strchr(equals, ':'))
        return read_range(axis, message, values);
    const bool ok = read_list(&axis->list, message, values, ',');
    axis->count = axis->list.length;
    return ok;
}

void axis_spell(text_t *spelling, const grid_axis_t *axis, slong index)
{
    if (axis->list.length > 0) {
        text_add(spelling, axis->list.items[index]);
        return;
    }
    fmpz_t units;
    fmpz_init_set(units, &axis->first);
    fmpz_addmul_ui(units, &axis->step, index);
    text_add_fmpz(spelling, units);
    text_append(spelling, axis->unit.data, axis->unit.length);
    fmpz_clear(units);
}
