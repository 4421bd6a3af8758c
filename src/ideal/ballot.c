#include "ideal/ballot.h"

void ballot_init(ballot_t *ballot, const system_t *system, const field_t *field, random_t *random)
{
    *ballot = (ballot_t){.system = system,
                         .field = *field,
                         .random = {.state = random_next(random)},
                         .stage = BALLOT_OPEN};
}

void ballot_clear(ballot_t *ballot)
{
    f4_free(ballot->f4);
    basis_clear(&ballot->basis);
    strata_clear(&ballot->strata);
}

static bool has_constant(const system_t *system)
{
    for (slong i = 0; i < system->length; i++)
        if (poly_degree(system->polys + i) == 0)
            return true;
    return false;
}

bool ballot_needs_basis(const system_t *system)
{
    if (system->variables == 0 || has_constant(system))
        return false;
    return system->variables > 1 || system->length == 0;
}

/* For a system that needs no basis: a polynomial with one root for each of the system's, of the
   same multiplicity. In one variable it is the greatest common divisor. */
static void eliminant(nmod_poly_t gcd, const system_t *system, const field_t *field)
{
    if (has_constant(system)) {
        nmod_poly_one(gcd);
        return;
    }
    nmod_poly_zero(gcd);
    if (system->variables == 0) {
        nmod_poly_set_coeff_ui(gcd, 1, 1);
        return;
    }
    nmod_poly_t g;
    nmod_poly_init_mod(g, field->mod);
    for (slong i = 0; i < system->length; i++) {
        uint32_t *values = field_reduce_poly(field, system->polys + i);
        nmod_poly_zero(g);
        for (slong t = 0; t < system->polys[i].length; t++)
            nmod_poly_set_coeff_ui(g, system->polys[i].terms[t].degree, values[t]);
        nmod_poly_gcd(gcd, gcd, g);
        flint_free(values);
    }
    nmod_poly_clear(g);
}

static void count_without_basis(ballot_t *ballot)
{
    nmod_poly_t f;
    nmod_poly_init_mod(f, ballot->field.mod);
    eliminant(f, ballot->system, &ballot->field);
    ballot->total = nmod_poly_degree(f);
    ballot->dimension = ballot->total ? 0 : -1;
    ballot->verdict = ballot->total;
    nmod_poly_clear(f);
}

/* WORD_MAX if they are too many. */
static slong count_standard(const basis_t *basis, slong degree)
{
    support_t standard;
    if (!staircase_list(&standard, basis, degree, BALLOT_MOST_MONOMIALS))
        return WORD_MAX;
    flint_free(standard.monomials);
    return standard.length;
}

void ballot_count(ballot_t *ballot, account_t *account)
{
    if (!ballot_needs_basis(ballot->system)) {
        count_without_basis(ballot);
        ballot->stage = BALLOT_COUNTED;
        return;
    }
    if (!ballot->f4)
        ballot->f4 = f4_new(ballot->system, &ballot->field, &ballot->options);
    const work_status status = f4_advance(ballot->f4, account, &ballot->random);
    if (status == WORK_PAUSED)
        return;
    f4_finish(&ballot->basis, ballot->f4);
    ballot->f4 = NULL;
    if (status != WORK_DONE) {
        ballot->stage = BALLOT_SPOILT;
        return;
    }
    ballot->verdict = basis_signature(&ballot->basis);
    ballot->dimension = staircase_dimension(&ballot->basis);
    if (ballot->dimension == 0)
        ballot->total = count_standard(&ballot->basis, WORD_MAX);
    ballot->stage = BALLOT_COUNTED;
}

static bool stratify_without_basis(ballot_t *ballot, const ulong *form)
{
    strata_t *strata = &ballot->strata;
    nmod_poly_t f;
    points_t points;
    nmod_poly_init_mod(f, ballot->field.mod);
    points_init(&points, ballot->system->variables, ballot->field.mod);
    eliminant(f, ballot->system, &ballot->field);
    nmod_poly_radical(points.f, f);
    if (points.variables == 1)
        nmod_poly_set_coeff_ui(points.x, 1, 1);
    strata_split(strata, &points, f);
    points_clear(&points);
    nmod_poly_clear(f);
    bool ok = true;
    for (slong k = 0; ok && form && k < strata->length; k++)
        ok = points_reparametrise(strata->sets + k, form, &ballot->random);
    return ok;
}

/* A form that takes one value at two roots makes them look like a multiple one, somewhere on the
   line through both. That point fails the equations. */
static bool are_solutions(strata_t *strata, const system_t *system, const field_t *field)
{
    bool all = true;
    for (slong k = 0; all && k < strata->length; k++) {
        const slong count = points_count(strata->sets + k);
        if (strata->sets[k].multiplicity > 1)
            points_keep_solutions(strata->sets + k, system, field);
        all = points_count(strata->sets + k) == count;
    }
    return all;
}

/* With fewer equations than variables no component is a point (Krull). */
static bool may_have_points(const ballot_t *ballot)
{
    return ballot->dimension >= 0 && ballot->system->length >= ballot->system->variables;
}

/* The last variable keeps most standard monomials standard, so its matrix has few dense rows. It
   generates the ring unless roots share its value, or one needs two parameters. The staircase is
   then seldom generic, so little is lost in trying those that are. */
static bool stratify_by_last_variable(ballot_t *ballot)
{
    const slong last = ballot->system->variables - 1;
    quotient_t quotient;
    if (!quotient_init(&quotient, &ballot->basis, true, last, BALLOT_MOST_MONOMIALS))
        return false;
    ulong *form = NEW(ulong, last + 1);
    form[last] = 1;
    const bool ok = quotient_strata_if_generated(&ballot->strata, &quotient, form, &ballot->random);
    flint_free(form);
    quotient_clear(&quotient);
    return ok;
}

static bool stratify_with_basis(ballot_t *ballot, const ulong *form)
{
    const basis_t *basis = &ballot->basis;
    quotient_t quotient;
    if (!may_have_points(ballot))
        return true;
    if (!form && ballot->dimension == 0 && staircase_is_generic(basis) &&
        stratify_by_last_variable(ballot))
        return true;
    if (!quotient_init(&quotient, basis, ballot->dimension == 0, 0, BALLOT_MOST_MONOMIALS))
        return false;
    ulong *drawn =
        form ? NULL : field_random_vector(&ballot->field, basis->ring.variables, &ballot->random);
    const bool ok = quotient_strata(&ballot->strata, &quotient, basis->values, basis->field.mod,
                                    form ? form : drawn, &ballot->random);
    flint_free(drawn);
    quotient_clear(&quotient);
    return ok && are_solutions(&ballot->strata, ballot->system, &ballot->field);
}

void ballot_stratify(ballot_t *ballot, const ulong *form)
{
    const strata_t *strata = &ballot->strata;
    const bool ok = ballot_needs_basis(ballot->system) ? stratify_with_basis(ballot, form)
                                                       : stratify_without_basis(ballot, form);
    ballot->stage = ok ? BALLOT_STRATIFIED : BALLOT_SPOILT;
    ballot->total = 0;
    for (slong k = 0; k < strata->length; k++) {
        const slong count = points_count(strata->sets + k), each = strata->sets[k].multiplicity;
        ballot->total += count * each;
        ballot->verdict = random_mix(random_mix(ballot->verdict, count), each);
    }
    for (slong j = 0; j < ballot->system->variables; j++)
        ballot->verdict = random_mix(ballot->verdict, ballot_zeros(ballot, j));
}

/* Nanoseconds for a root in the arithmetic of polynomials, for each coordinate; and for a product
   in the Krylov sequence, which takes twice the cube of the size if the matrix is dense. That of
   the last variable is about a third full. */
static const double COORDINATE_COST = 2000, KRYLOV_COST = 0.15, SPARSE_SHARE = 0.33;

double ballot_cost_of_strata(const ballot_t *ballot)
{
    const basis_t *basis = &ballot->basis;
    const double coordinates = (double)ballot->system->variables + 1;
    if (!ballot_needs_basis(ballot->system))
        return COORDINATE_COST * (double)ballot->total;
    if (!may_have_points(ballot))
        return 0;
    const slong monomials = ballot->dimension == 0
                                ? ballot->total
                                : count_standard(basis, staircase_corner_degree(basis));
    const double size = (double)FLINT_MIN(monomials, BALLOT_MOST_MONOMIALS);
    const double share = ballot->dimension == 0 && staircase_is_generic(basis) ? SPARSE_SHARE : 1;
    return COORDINATE_COST * coordinates * size + KRYLOV_COST * share * 2 * size * size * size;
}

slong ballot_zeros(const ballot_t *ballot, slong variable)
{
    const strata_t *strata = &ballot->strata;
    slong count = 0;
    for (const points_t *set = strata->sets; set && set < strata->sets + strata->length; set++) {
        nmod_poly_t common;
        nmod_poly_init_mod(common, set->f->mod);
        nmod_poly_gcd(common, set->f, set->x + variable);
        count += nmod_poly_degree(common);
        nmod_poly_clear(common);
    }
    return count;
}
