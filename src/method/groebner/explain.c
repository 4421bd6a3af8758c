/* The textbook objects, lifted to exact numbers only to be shown. */
#include "ideal/exact.h"
#include "method/groebner/groebner.h"
#include "modular/lift.h"

typedef struct {
    const system_t *system;
    const quotient_t *quotient;
    const slong *shown; /* where each standard monomial is shown; the order is its own inverse */
} matrices_t;

static bool matrices_image(ulong *residues, const field_t *field, random_t *random,
                           const void *data)
{
    const matrices_t *matrices = data;
    const quotient_t *quotient = matrices->quotient;
    const slong n = matrices->system->variables, size = quotient->standard.length;
    uint32_t **values = basis_replay(quotient->basis, matrices->system, field);
    (void)random;
    if (!values)
        return false;
    for (slong j = 0; j < n; j++) {
        ulong *form = NEW(ulong, n);
        form[j] = 1;
        row_t *forms = quotient_normal_forms(quotient, values, field->mod, form);
        for (slong b = 0; b < size; b++)
            for (slong k = 0; k < forms[b].length; k++)
                residues[(j * size + matrices->shown[b]) * size +
                         matrices->shown[forms[b].columns[k]]] = forms[b].values[k];
        row_vec_clear(forms, quotient->step.rows.length);
        flint_free(form);
    }
    basis_free_values(values, quotient->basis->length);
    return true;
}

/* Each degree is turned round, so that the list reads 1, x1, x2 and not 1, x2, x1. */
static slong *reading_order(const quotient_t *quotient)
{
    const ring_t *ring = &quotient->basis->ring;
    const support_t *standard = &quotient->standard;
    slong *shown = NEW(slong, standard->length);
    for (slong first = 0, end = 0; first < standard->length; first = end) {
        const slong degree = monomial_degree(standard->monomials + first * ring->words, ring);
        while (end < standard->length &&
               monomial_degree(standard->monomials + end * ring->words, ring) == degree)
            end++;
        for (slong b = first; b < end; b++)
            shown[b] = first + end - 1 - b;
    }
    return shown;
}

static void explain_monomials(const problem_t *problem, const quotient_t *quotient,
                              const slong *shown)
{
    const ring_t *ring = &quotient->basis->ring;
    int *exponents = NEW(int, ring->variables);
    text_t line = {0};
    for (slong b = 0; b < quotient->standard.length; b++) {
        poly_t monomial = {0};
        monomial_unpack(exponents, quotient->standard.monomials + shown[b] * ring->words, ring);
        number_set_si(poly_push_exponents(&monomial, exponents, ring->variables), 1, 0);
        text_add(&line, b ? ", " : "");
        poly_to_text(&line, &monomial, problem->system->names, "I");
        poly_clear(&monomial);
    }
    context_explain(problem->context, "standard monomials: %s", text_string(&line));
    text_clear(&line);
    flint_free(exponents);
}

void groebner_explain(const problem_t *problem, const quotient_t *quotient)
{
    const system_t *system = problem->system;
    const slong size = quotient->standard.length, length = system->variables * size * size;
    context_t quiet = {problem->context->threads, .random = problem->context->random};
    system_t reduced;
    if (basis_lift(&reduced, system, 0, &quiet)) {
        context_explain(problem->context, "reduced basis, in degree reverse lexicographic order:");
        for (slong i = 0; i < reduced.length; i++)
            explain_poly(problem->context, reduced.polys + i, system);
        system_clear(&reduced);
    }
    slong *shown = reading_order(quotient);
    explain_monomials(problem, quotient, shown);
    const matrices_t matrices = {system, quotient, shown};
    number_t *entries = lift_numbers(&(lift_t){length, system, matrices_image, &matrices}, &quiet);
    for (slong j = 0; entries && j < system->variables; j++) {
        text_t title = {0};
        text_printf(&title, "multiplication by %s, a row for each monomial",
                    problem_name(problem, j));
        explain_matrix(problem->context, title.data, entries + j * size * size, size);
        text_clear(&title);
    }
    number_vec_clear(entries, entries ? length : 0);
    flint_free(shown);
    context_clear(&quiet);
}
