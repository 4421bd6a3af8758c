/* Computes exact matrices of multiplication in the quotient ring of a system, for display.

   Multiplication by g has the matrix g(X_1, ..., X_n), where X_j is that of the unknown x_j. */
#include "method/multiplication.h"
#include "modular/lift.h"

/* The entries have about as many digits as the matrix has rows, and more with each degree of g.
   These bounds keep the text to some hundreds of megabytes, and a small matrix to seconds. */
enum { MOST_ROOTS = 512, MOST_DEGREE = 10000, MOST_DEGREE_TIMES_ENTRIES = 10000000 };

typedef struct {
    const quotient_algebra_t *algebra;
    system_t multipliers;
} multipliers_t;

bool multiplication_fits(census_t *census, const poly_t *g)
{
    context_t *context = census->context;
    if (census_advance(census, &(account_t){.allowed = EXHIBIT_BUDGET}) != WORK_DONE) {
        if (context->error.length > 0)
            return false;
        fmpz_t bezout;
        fmpz_init(bezout);
        system_bezout(bezout, census->system);
        context_fail(context, "the roots are too many to count in seconds; the matrix may have ");
        text_add_fmpz(&context->error, bezout);
        text_add(&context->error, " rows");
        fmpz_clear(bezout);
        return false;
    }
    const slong size = census->total, degree = poly_degree(g);
    if (census->dimension > 0)
        return context_fail(context,
                            "the system has infinitely many solutions (dimension %ld), so the "
                            "matrix would be infinite",
                            census->dimension);
    if (size > MOST_ROOTS)
        return context_fail(context, "the matrix would be %ld by %ld, and the limit is %d rows",
                            size, size, MOST_ROOTS);
    const slong most = FLINT_MIN(MOST_DEGREE, MOST_DEGREE_TIMES_ENTRIES / (size * size + 1));
    if (degree > most)
        return context_fail(context,
                            "the polynomial has degree %ld, and the limit is %ld for a matrix of "
                            "%ld by %ld",
                            degree, most, size, size);
    return true;
}

void multiplication_matrix(nmod_mat_t value, const poly_t *g, const nmod_mat_struct *matrices,
                           const field_t *field)
{
    uint32_t *coefficients = field_reduce_poly(field, g);
    nmod_mat_t term, power;
    nmod_mat_init(term, value->r, value->r, field->mod.n);
    nmod_mat_init(power, value->r, value->r, field->mod.n);
    nmod_mat_zero(value);
    for (slong t = 0; t < g->length; t++) {
        const power_t *powers = poly_powers(g, t);
        nmod_mat_one(term);
        for (slong k = 0; k < g->terms[t].length; k++) {
            nmod_mat_pow(k ? power : term, matrices + powers[k].variable, powers[k].exponent);
            if (k > 0)
                nmod_mat_mul(term, term, power);
        }
        nmod_mat_scalar_addmul_ui(value, value, term, coefficients[t]);
    }
    nmod_mat_clear(term);
    nmod_mat_clear(power);
    flint_free(coefficients);
}

static bool products_image(ulong *residues, const field_t *field, random_t *random,
                           const void *data)
{
    const multipliers_t *products = data;
    const quotient_algebra_t *algebra = products->algebra;
    const slong n = algebra->system->variables, size = algebra->size;
    nmod_mat_struct *matrices = NEW(nmod_mat_struct, n);
    nmod_mat_t value;
    nmod_mat_init(value, size, size, field->mod.n);
    for (slong j = 0; j < n; j++)
        nmod_mat_init(matrices + j, size, size, field->mod.n);
    const bool ok = algebra->generators(matrices, field, random, algebra->data);
    for (slong i = 0; ok && i < products->multipliers.length; i++) {
        multiplication_matrix(value, products->multipliers.polys + i, matrices, field);
        for (slong k = 0; k < size * size; k++)
            *residues++ = nmod_mat_entry(value, k / size, k % size);
    }
    nmod_mat_vec_clear(matrices, n);
    nmod_mat_clear(value);
    return ok;
}

static void add_product(exhibit_t *exhibit, const quotient_algebra_t *algebra, const poly_t *g,
                        const number_t *entries)
{
    const system_t *system = algebra->system;
    const slong n = system->variables, size = algebra->size;
    const char *unit = system_unit_name(system);
    sheet_t *sheet = exhibit_add_sheet(exhibit, size, size);
    text_add(&sheet->name, "M(");
    poly_to_text(&sheet->name, g, system->names, unit);
    text_add(&sheet->name, ")");
    for (slong r = 0; r < size; r++) {
        exhibit_monomial_text(sheet->row_labels + r, algebra->monomials + r * n, n, system->names);
        text_add(sheet->column_labels + r, sheet->row_labels[r].data);
        for (slong c = 0; c < size; c++)
            sheet_set_number(sheet, r, c, entries + r * size + c, unit);
    }
}

bool exhibit_multiplication(exhibit_t *exhibit, const quotient_algebra_t *algebra, const poly_t *g,
                            context_t *context)
{
    const system_t *system = algebra->system;
    multipliers_t products = {.algebra = algebra};
    system_t *multipliers = &products.multipliers;
    if (g)
        system_push_copy(multipliers, g);
    for (slong j = 0; !g && j < system->variables; j++) {
        poly_t unknown = {0};
        poly_set_variable(&unknown, j);
        system_push(multipliers, &unknown);
    }

    system_t all = {.variables = system->variables}; /* the primes must suit g too */
    system_append(&all, system);
    if (g)
        system_push_copy(&all, g);
    const slong area = algebra->size * algebra->size;
    const lift_t lift = {.length = multipliers->length * area,
                         .system = &all,
                         .image = products_image,
                         .data = &products};
    number_t *entries = lift_numbers(&lift, context);
    const bool ok = entries != NULL;
    for (slong i = 0; ok && i < multipliers->length; i++)
        add_product(exhibit, algebra, multipliers->polys + i, entries + i * area);
    number_vec_clear(entries, ok ? lift.length : 0);
    system_clear(multipliers);
    system_clear(&all);
    return ok || (context_may_continue(context) &&
                  context_fail(context,
                               "the primes disagree on the matrix; try another " SETTING("seed")));
}
