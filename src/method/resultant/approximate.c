/* Approximates the roots of a system in floating point, from a resultant matrix of the system and a
   linear form.

   The Schur complement in wide numbers. For a random form u, the last block column K of the whole
   matrix's inverse is (-A^-1 B; 1) over u's Schur complement. So the rows of a second form v take K
   to multiplication by v / u. Unlike v itself, that is finite at infinity, and exists where A is
   singular. */
#include "method/resultant/schur.h"
#include "numeric/eigen.h"

/* Rows for a square matrix: those of the equations, and then `basis` of the form. */
typedef struct {
    pattern_t *rows;
    slong size, basis;
    bool perturbed;
} row_choice_t;

/* Adds those rows of the equations, or of the form, that raise the rank. */
static void choose_among(row_choice_t *choice, echelon_t *echelon, const patterns_t *patterns,
                         uint32_t *const *values, slong form, bool of_form)
{
    row_t *rows = NEW(row_t, patterns->length);
    bool *useful = NEW(bool, patterns->length);
    slong count = 0;
    for (const pattern_t *p = patterns->items; p < patterns->items + patterns->length; p++)
        if ((p->source == form) == of_form)
            rows[count++] =
                (row_t){.columns = p->columns, .values = values[p->source], .length = p->length};
    echelon_extend(echelon, rows, count, useful);
    for (slong r = 0, k = 0; r < patterns->length; r++)
        if ((patterns->items[r].source == form) == of_form && useful[k++]) {
            choice->rows[choice->size++] = patterns->items[r];
            choice->basis += of_form;
        }
    flint_free(rows);
    flint_free(useful);
}

/* Special coefficients can make the matrix singular through its extraneous factor alone. Spare rows
   then repair it. Only where the u-resultant itself vanishes is the system perturbed. */
static row_choice_t choose_rows(const schur_t *schur)
{
    const resultant_t *matrix = &schur->matrix;
    random_t *random = &schur->problem.context->random;
    const slong n = schur->problem.system->variables;
    const field_t field = field_draw(schur->problem.system, random);
    uint32_t **values = family_values(&schur->family, &field, 0);
    for (slong j = 0; j <= n; j++)
        values[n][j] = (uint32_t)random_below(random, field.mod.n);
    row_choice_t choice = {.rows = NEW(pattern_t, matrix->size)};
    for (int spares = 0; spares < 2 && choice.size < matrix->size; spares++) {
        echelon_t echelon;
        echelon_init(&echelon, matrix->size, field.mod);
        choice.size = choice.basis = 0;
        for (int of_form = 0; of_form < 2; of_form++)
            choose_among(&choice, &echelon, spares ? &matrix->spares : &matrix->rows, values, n,
                         of_form);
        echelon_clear(&echelon);
    }
    basis_free_values(values, n + 1);
    if (choice.size < matrix->size) {
        choice = (row_choice_t){
            .rows = choice.rows, .size = matrix->size, .basis = schur->basis, .perturbed = true};
        for (slong r = 0; r < matrix->size; r++)
            choice.rows[r] = matrix->rows.items[schur->row_at[r]];
    }
    return choice;
}

/* Puts the rows of a new random form into `rows`, from row `first` on. */
static void place_form(wide_t *rows, slong first, const row_choice_t *choice, random_t *random)
{
    const pattern_t *form = choice->rows + choice->size - choice->basis;
    for (slong j = 0; j < form->length; j++) {
        const double coefficient = 0.25 + random_unit(random);
        for (slong b = 0; b < choice->basis; b++)
            *wide_entry(rows, first + b, form[b].columns[j], 0) = coefficient;
    }
}

static bool find_kernel(wide_t *kernel, const schur_t *schur, const row_choice_t *choice, int words)
{
    const system_t *system = schur->problem.system;
    const slong size = choice->size, count = size - choice->basis;
    wide_t rows;
    wide_init(&rows, size, size + choice->basis, words, system_is_real(system) ? 1 : 2);
    for (slong i = 0; i < system->variables; i++) {
        const slong length = schur->family.system.polys[i].length;
        acb_ptr values = family_approx_values(&schur->family, i, choice->perturbed, words);
        for (slong t = 0; t < length; t++) {
            const wide_scalar_t value = wide_scalar_from_acb(values + t, words);
            for (slong r = 0; r < count; r++)
                if (choice->rows[r].source == i)
                    wide_set(&rows, r, choice->rows[r].columns[t], &value);
        }
        _acb_vec_clear(values, length);
    }
    place_form(&rows, count, choice, &schur->problem.context->random);
    for (slong b = 0; b < choice->basis; b++)
        *wide_entry(&rows, count + b, size + b, 0) = 1;
    const bool regular = wide_eliminate_in(kernel, &rows, schur->problem.context);
    wide_clear(&rows);
    return regular;
}

/* A single monomial could vanish at a root, so a random sum of them is read out. */
static void solve_kernel(const sink_t *sink, const wide_t *kernel, const row_choice_t *choice,
                         context_t *context)
{
    const pattern_t *rows = choice->rows + choice->size - choice->basis;
    wide_t form, sums, matrix, readout;
    wide_init(&form, choice->basis, choice->size, kernel->words, kernel->parts);
    wide_init(&sums, rows->length, choice->size, kernel->words, kernel->parts);
    place_form(&form, 0, choice, &context->random);
    for (slong b = 0; b < choice->basis; b++) {
        const double weight = random_unit(&context->random) - 0.5;
        for (slong j = 0; j < rows->length; j++)
            *wide_entry(&sums, (j + 1) % rows->length, rows[b].columns[j], 0) = weight;
    }
    wide_mul(&matrix, &form, kernel, 1);
    wide_mul(&readout, &sums, kernel, 1);
    wide_clear(&form);
    wide_clear(&sums);
    eigen_approx_roots(sink, &matrix, &readout, context);
}

bool schur_approximate(void *state, const sink_t *sink, int effort)
{
    const schur_t *schur = state;
    const int words = eigen_words(effort);
    if (words == 0 || context_is_cancelled(schur->problem.context))
        return false;
    const row_choice_t choice = choose_rows(schur);
    wide_t kernel = {0};
    if (choice.basis > 0 && find_kernel(&kernel, schur, &choice, words))
        solve_kernel(sink, &kernel, &choice, schur->problem.context);
    wide_clear(&kernel);
    flint_free(choice.rows);
    return true;
}
