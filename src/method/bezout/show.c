/* Computes the exact Bezout matrices of a system, and the multiplication matrices that follow from
   them, for display.

   Cardinal's sections 2.1 and 2.2. Barnett's formula gives X_j = B(x_j) B(1)^-1 from the reduced
   matrices, and formula (8) gives B(g) B(1)^-1 = g(X).

   The reduction leaves the X_j on a basis of polynomials that it does not record. But for almost
   any vector v, the map from h to h(X) v takes the quotient ring one to one onto their space. So
   on the vectors m(X) v they become the matrices on the monomials m, whatever v was. */
#include "method/bezout/show.h"
#include "method/bezout/bezout.h"
#include "method/multiplication.h"

/* Two primes must agree on the basis. Each is unlucky about once in a million. */
enum { MOST_PRIMES = 4 };

/* The rows, or the columns, that are not zero in all the matrices. */
typedef struct {
    slong *places, count;
} lines_t;

static lines_t occupied_lines(const number_t *entries, slong matrices, slong size, side_t side)
{
    bool *occupied = NEW(bool, size);
    for (slong k = 0; k < matrices * size * size; k++)
        if (!number_is_zero(entries + k))
            occupied[(side == SIDE_ROWS ? k / size : k) % size] = true;
    lines_t lines = {.places = NEW(slong, size)};
    for (slong k = 0; k < size; k++)
        if (occupied[k])
            lines.places[lines.count++] = k;
    flint_free(occupied);
    return lines;
}

static void label_lines(text_t *labels, const lines_t *lines, const system_t *system, side_t side,
                        char *const *names)
{
    int *exponents = NEW(int, system->variables);
    for (slong k = 0; k < lines->count; k++) {
        bezoutian_monomial(exponents, system, side, lines->places[k]);
        exhibit_monomial_text(labels + k, exponents, system->variables, names);
    }
    flint_free(exponents);
}

bool bezout_show_bezoutians(exhibit_t *exhibit, const system_t *system, context_t *context)
{
    if (!bezoutian_fits(system, context))
        return false;
    number_t *entries = bezoutian_lift(system, context);
    if (!entries)
        return context_may_continue(context) &&
               context_fail(context,
                            "the primes disagree on the matrices; try another " SETTING("seed"));
    const slong n = system->variables, size = (slong)bezoutian_size(system);
    const lines_t rows = occupied_lines(entries, n + 1, size, SIDE_ROWS);
    const lines_t columns = occupied_lines(entries, n + 1, size, SIDE_COLUMNS);
    const char *unit = system_unit_name(system);
    exhibit_add_parameters(exhibit, system, 'y', 1, n);
    for (slong k = 0; k <= n; k++) {
        sheet_t *sheet = exhibit_add_sheet(exhibit, rows.count, columns.count);
        text_printf(&sheet->name, "B(%s)", k ? system->names[k - 1] : "1");
        label_lines(sheet->row_labels, &rows, system, SIDE_ROWS, system->names);
        label_lines(sheet->column_labels, &columns, system, SIDE_COLUMNS, exhibit->parameters);
        for (slong r = 0; r < rows.count; r++) {
            const number_t *row = entries + (k * size + rows.places[r]) * size;
            for (slong c = 0; c < columns.count; c++)
                sheet_set_number(sheet, r, c, row + columns.places[c], unit);
        }
    }
    number_vec_clear(entries, (n + 1) * size * size);
    flint_free(rows.places);
    flint_free(columns.places);
    return true;
}

/* The paper does not prove that the reduction ends in the quotient ring. It has, if the X_j are of
   the right size, commute, satisfy the equations, and take one vector to a basis. */
static bool represent_quotient(const nmod_mat_struct *x, const system_t *system,
                               const field_t *field)
{
    nmod_mat_t a, b;
    nmod_mat_init(a, x->r, x->r, field->mod.n);
    nmod_mat_init(b, x->r, x->r, field->mod.n);
    bool ok = true;
    for (slong j = 0; ok && j < system->variables; j++)
        for (slong k = 0; ok && k < j; k++) {
            nmod_mat_mul(a, x + j, x + k);
            nmod_mat_mul(b, x + k, x + j);
            ok = nmod_mat_equal(a, b);
        }
    for (slong i = 0; ok && i < system->length; i++) {
        multiplication_matrix(a, system->polys + i, x, field);
        ok = nmod_mat_is_zero(a);
    }
    nmod_mat_clear(a);
    nmod_mat_clear(b);
    return ok;
}

/* Turns the Bezoutians into B(1)^-1 and X_1, ..., X_n. False unless those represent the quotient
   ring. */
static bool apply_barnett(nmod_mat_struct *matrices, const system_t *system, slong roots,
                          const field_t *field)
{
    const slong count = system->variables + 1;
    reduction_t record = {0};
    reduce_modular(&record, matrices, count);
    reduction_clear(&record);
    const bool regular = matrices->r == roots && nmod_mat_inv(matrices, matrices);
    for (slong k = 1; regular && k < count; k++)
        nmod_mat_mul(matrices + k, matrices + k, matrices);
    return regular && represent_quotient(matrices + 1, system, field);
}

/* Returns, for each monomial in x, whether it occurs in a Bezoutian. */
static bool *occurring_monomials(const nmod_mat_struct *matrices, slong count)
{
    bool *occurs = NEW(bool, matrices->r);
    for (slong k = 0; k < count; k++)
        for (slong r = 0; r < matrices->r; r++)
            occurs[r] |= !nmod_mat_is_zero_row(matrices + k, r);
    return occurs;
}

/* Initialises `orbit` with a column for each monomial m in x: m(X) v if m occurs, and else zero. */
static void orbit_init(nmod_mat_t orbit, const nmod_mat_struct *x, const bool *occurs,
                       const system_t *system, random_t *random)
{
    const slong size = (slong)bezoutian_size(system), roots = x->r;
    int *exponents = NEW(int, system->variables);
    nmod_mat_t vectors;
    nmod_mat_init(vectors, size, roots, x->mod.n);
    for (slong r = 0; r < roots; r++)
        nmod_mat_entry(vectors, 0, r) = random_below(random, x->mod.n);
    for (slong m = 1; m < size; m++) {
        bezoutian_monomial(exponents, system, SIDE_ROWS, m);
        slong j = system->variables - 1, stride = 1; /* m / x_j comes so many places before m */
        for (; exponents[j] == 0; j--)
            stride *= bezoutian_extent(system, SIDE_ROWS, j);
        nmod_mat_mul_nmod_vec(&nmod_mat_entry(vectors, m, 0), x + j,
                              &nmod_mat_entry(vectors, m - stride, 0), roots);
    }
    nmod_mat_init(orbit, roots, size, x->mod.n);
    for (slong m = 0; m < size; m++)
        for (slong r = 0; occurs[m] && r < roots; r++)
            nmod_mat_entry(orbit, r, m) = nmod_mat_entry(vectors, m, r);
    nmod_mat_clear(vectors);
    flint_free(exponents);
}

typedef struct {
    const system_t *system;
    slong roots;
    slong *places; /* of the basis, among the monomials in x */
    const context_t *context;
} companions_t;

/* Sets the places of the first monomials that are independent in this field, and returns whether
   they are a basis. If so, and if `on_basis` is not NULL, writes the X_j on that basis there. */
static bool companions_at(slong *places, nmod_mat_struct *on_basis, const companions_t *companions,
                          const field_t *field, random_t *random)
{
    const system_t *system = companions->system;
    const slong roots = companions->roots;
    nmod_mat_struct *matrices = bezoutian_matrices_at(system, field, random, companions->context);
    if (!matrices)
        return false;
    bool *occurs = occurring_monomials(matrices, system->variables + 1);
    if (!apply_barnett(matrices, system, roots, field)) {
        flint_free(occurs);
        nmod_mat_vec_clear(matrices, system->variables + 1);
        return false;
    }
    nmod_mat_t orbit, echelon, basis, image;
    orbit_init(orbit, matrices + 1, occurs, system, random);
    flint_free(occurs);
    nmod_mat_init_set(echelon, orbit);
    nmod_mat_init(basis, roots, roots, field->mod.n);
    nmod_mat_init(image, roots, roots, field->mod.n);
    const bool ok = nmod_mat_rref(echelon) == roots;
    for (slong b = 0, place = 0; ok && b < roots; b++) {
        while (nmod_mat_entry(echelon, b, place) == 0)
            place++;
        places[b] = place;
        for (slong r = 0; r < roots; r++)
            nmod_mat_entry(basis, r, b) = nmod_mat_entry(orbit, r, place);
    }
    for (slong j = 0; ok && on_basis && j < system->variables; j++) {
        nmod_mat_mul(image, matrices + j + 1, basis);
        nmod_mat_solve(on_basis + j, basis, image);
    }
    nmod_mat_clear(orbit);
    nmod_mat_clear(echelon);
    nmod_mat_clear(basis);
    nmod_mat_clear(image);
    nmod_mat_vec_clear(matrices, system->variables + 1);
    return ok;
}

/* False unless the field has the same basis. `matrices` may be NULL. */
static bool generators(nmod_mat_struct *matrices, const field_t *field, random_t *random,
                       const void *data)
{
    const companions_t *companions = data;
    slong *places = NEW(slong, companions->roots);
    const bool ok = companions_at(places, matrices, companions, field, random) &&
                    memcmp(places, companions->places, companions->roots * sizeof *places) == 0;
    flint_free(places);
    return ok;
}

static bool choose_basis(const companions_t *companions, context_t *context)
{
    random_t *random = &context->random;
    for (int primes = 0; primes < MOST_PRIMES; primes += 2) {
        const field_t first = field_draw(companions->system, random);
        const field_t second = field_draw(companions->system, random);
        if (companions_at(companions->places, NULL, companions, &first, random) &&
            generators(NULL, &second, random, companions))
            return true;
    }
    return context_may_continue(context) &&
           context_fail(context, "the reduction of the Bezout matrices does not end in the "
                                 "quotient ring; use " SETTING("method") " groebner");
}

bool bezout_add_companions(exhibit_t *exhibit, const system_t *system, slong roots, const poly_t *g,
                           context_t *context)
{
    const slong n = system->variables;
    const companions_t companions = {
        .system = system, .roots = roots, .places = NEW(slong, roots), .context = context};
    int *monomials = NEW(int, (roots * n));
    bool ok = roots == 0 || choose_basis(&companions, context);
    for (slong b = 0; ok && b < roots; b++)
        bezoutian_monomial(monomials + b * n, system, SIDE_ROWS, companions.places[b]);
    const quotient_algebra_t algebra = {.system = system,
                                        .size = roots,
                                        .monomials = monomials,
                                        .generators = generators,
                                        .data = &companions};
    ok = ok && exhibit_multiplication(exhibit, &algebra, g, context);
    flint_free(monomials);
    flint_free(companions.places);
    return ok;
}

bool bezout_show_multiplication(exhibit_t *exhibit, const system_t *system, const poly_t *g,
                                context_t *context)
{
    census_t census;
    census_init(&census, system, context);
    const bool ok = bezoutian_fits(system, context) && multiplication_fits(&census, g) &&
                    bezout_add_companions(exhibit, system, census.total, g, context);
    census_clear(&census);
    return ok;
}
