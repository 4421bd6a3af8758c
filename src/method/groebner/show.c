/* Computes the reduced Gröbner basis, the standard monomials and the multiplication matrices
 * exactly, for display. Solving needs none of them in exact numbers. */
#include "method/groebner/show.h"
#include "ideal/exact.h"
#include "method/groebner/groebner.h"
#include "method/multiplication.h"

/* A basis with this many terms has coefficients of a thousand digits, and takes minutes to lift. */
enum { MOST_TERMS = 250000 };

bool groebner_basis_fits(const system_t *system, context_t *context)
{
    random_t random = {.state = system_hash(system)}; /* so that no seed moves the limit */
    const field_t field = field_draw(system, &random);
    f4_t *f4 = f4_new(system, &field, &(basis_options_t){.progress = context, .context = context});
    account_t account = {.allowed = EXHIBIT_BUDGET};
    const bool finished = f4_advance(f4, &account, &random) == WORK_DONE;
    basis_t basis;
    f4_finish(&basis, f4);
    slong terms = 0;
    for (slong k = 0; k < basis.minimal_length; k++)
        terms += basis.supports[basis.minimal[k]].length;
    const slong count = basis.minimal_length;
    basis_clear(&basis);
    if (!finished)
        return context_may_continue(context) &&
               context_fail(context,
                            "the basis is too large: it is unfinished at %ld polynomials with %ld "
                            "terms",
                            count, terms);
    return terms <= MOST_TERMS ||
           context_fail(context,
                        "the basis has %ld polynomials with about %ld terms, and the limit is %d",
                        count, terms, MOST_TERMS);
}

typedef struct {
    term_t term;
    const power_t *powers;
} located_t;

/* Within a degree, the term with more of the last variable comes later. */
static int by_falling_degrevlex(const void *left, const void *right)
{
    const located_t *a = left, *b = right;
    if (a->term.degree != b->term.degree)
        return b->term.degree - a->term.degree;
    for (slong i = a->term.length - 1, j = b->term.length - 1; i >= 0 && j >= 0; i--, j--) {
        if (a->powers[i].variable != b->powers[j].variable)
            return a->powers[i].variable - b->powers[j].variable;
        if (a->powers[i].exponent != b->powers[j].exponent)
            return a->powers[i].exponent - b->powers[j].exponent;
    }
    return 0;
}

void groebner_arrange(system_t *basis)
{
    number_t factor;
    number_init(&factor);
    for (slong i = 0; i < basis->length; i++) {
        poly_t *f = basis->polys + i;
        located_t *terms = NEW(located_t, f->length);
        for (slong t = 0; t < f->length; t++)
            terms[t] = (located_t){.term = f->terms[t], .powers = poly_powers(f, t)};
        qsort(terms, f->length, sizeof *terms, by_falling_degrevlex);
        for (slong t = 0; t < f->length; t++)
            f->terms[t] = terms[t].term;
        flint_free(terms);
        number_inv(&factor, &f->terms[0].coefficient);
        poly_scale(f, &factor);
    }
    number_clear(&factor);
}

typedef struct {
    const system_t *system;
    const quotient_t *quotient;
    const slong *shown; /* where each standard monomial is shown */
} normal_forms_t;

static bool generators(nmod_mat_struct *matrices, const field_t *field, random_t *random,
                       const void *data)
{
    const normal_forms_t *remainders = data;
    const quotient_t *quotient = remainders->quotient;
    const slong n = remainders->system->variables, *shown = remainders->shown;
    uint32_t **values = basis_replay(quotient->basis, remainders->system, field);
    (void)random;
    if (!values)
        return false;
    for (slong j = 0; j < n; j++) {
        ulong *form = NEW(ulong, n);
        form[j] = 1;
        row_t *forms = quotient_normal_forms(quotient, values, field->mod, form);
        for (slong b = 0; b < quotient->standard.length; b++)
            for (slong k = 0; k < forms[b].length; k++)
                nmod_mat_entry(matrices + j, shown[forms[b].columns[k]], shown[b]) =
                    forms[b].values[k];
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

/* Of g, or of each unknown if g is NULL. */
static bool add_matrices(exhibit_t *exhibit, const system_t *system, const quotient_t *quotient,
                         const poly_t *g, context_t *context)
{
    const ring_t *ring = &quotient->basis->ring;
    const slong n = system->variables, size = quotient->standard.length;
    slong *shown = reading_order(quotient);
    int *monomials = NEW(int, (size * n));
    for (slong b = 0; b < size; b++)
        monomial_unpack(monomials + shown[b] * n, quotient->standard.monomials + b * ring->words,
                        ring);
    const normal_forms_t remainders = {.system = system, .quotient = quotient, .shown = shown};
    const quotient_algebra_t algebra = {.system = system,
                                        .size = size,
                                        .monomials = monomials,
                                        .generators = generators,
                                        .data = &remainders};
    const bool ok = exhibit_multiplication(exhibit, &algebra, g, context);
    flint_free(monomials);
    flint_free(shown);
    return ok;
}

bool groebner_show_multiplication(exhibit_t *exhibit, const system_t *system, const poly_t *g,
                                  context_t *context)
{
    census_t census;
    census_init(&census, system, context);
    bool ok = multiplication_fits(&census, g);
    if (ok && census.total == 0) {
        ok = exhibit_multiplication(exhibit, &(quotient_algebra_t){.system = system}, g, context);
    } else if (ok) {
        const basis_options_t options = {.record = true, .progress = context, .context = context};
        basis_t basis;
        quotient_t quotient = {0};
        basis_compute(&basis, system, &census.winner->field, &options, &context->random);
        ok = context_may_continue(context) && quotient_init(&quotient, &basis, true, 0, WORD_MAX) &&
             add_matrices(exhibit, system, &quotient, g, context);
        quotient_clear(&quotient);
        basis_clear(&basis);
    }
    census_clear(&census);
    return ok;
}

void groebner_explain(const problem_t *problem, const quotient_t *quotient)
{
    const system_t *system = problem->system;
    context_t quiet;
    context_init_part(&quiet, problem->context, problem->context->random.state);
    exhibit_t exhibit = {0};
    if (basis_lift(&exhibit.equations, system, 0, &quiet)) {
        groebner_arrange(&exhibit.equations);
        context_explain(problem->context, "reduced basis, in degree reverse lexicographic order:");
        for (slong i = 0; i < exhibit.equations.length; i++)
            method_explain_poly(problem->context, exhibit.equations.polys + i, system);
    }
    if (add_matrices(&exhibit, system, quotient, NULL, &quiet))
        sheet_explain_labels(problem->context, "standard monomials", exhibit.sheets);
    for (slong j = 0; j < exhibit.sheet_count; j++) {
        text_t title = {0};
        text_printf(&title, "multiplication by %s, a row for each monomial",
                    problem_name(problem, j));
        sheet_explain(problem->context, title.data, exhibit.sheets + j, true);
        text_clear(&title);
    }
    exhibit_clear(&exhibit);
    context_clear(&quiet);
}
