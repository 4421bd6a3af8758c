/* Repeating a recorded F4 modulo another prime: no monomials, no pairs, and no rows that reduce to
   zero (Traverso, "Gröbner trace algorithms"). */
#include "ideal/basis.h"

/* The values of a row in the places of its pattern, or NULL if it has an entry elsewhere. */
static uint32_t *fit_pattern(const row_t *row, const pattern_t *pattern)
{
    uint32_t *values = NEW(uint32_t, pattern->length);
    slong at = 0;
    for (slong k = 0; k < pattern->length && at < row->length; k++)
        if (pattern->columns[k] == row->columns[at])
            values[k] = row->values[at++];
    if (at == row->length && values[0] == 1)
        return values;
    flint_free(values);
    return NULL;
}

static bool replay_step(uint32_t **values, const step_t *step, nmod_t mod)
{
    echelon_t echelon;
    row_t *rows = step_load(&echelon, step, values, mod);
    echelon_extend(&echelon, rows, step->rows.length, NULL);
    echelon_finish(&echelon);
    bool same = echelon.rank == step->results.length;
    for (slong r = 0; same && r < echelon.rank; r++) {
        const pattern_t *result = step->results.items + r;
        values[result->source] = fit_pattern(echelon.found + r, result);
        same = values[result->source] != NULL;
    }
    echelon_clear(&echelon);
    flint_free(rows);
    return same;
}

uint32_t **basis_replay(const basis_t *basis, const system_t *system, const field_t *field)
{
    uint32_t **values = NEW(uint32_t *, basis->length);
    for (slong i = 0; i < system->length; i++)
        values[i] = field_reduce_poly(field, system->polys + i);
    for (slong k = 0; k < basis->steps; k++)
        if (context_is_cancelled(basis->context) ||
            !replay_step(values, basis->trace + k, field->mod)) {
            basis_free_values(values, basis->length);
            return NULL;
        }
    return values;
}
