#include "base/parallel.h"
#include "ideal/census.h"

/* No list of this many roots could be proven or printed, nor a matrix of this size stored. */
enum { MOST_MONOMIALS = 1 << 22, MOST_BALLOTS = 24 };
/* Sorting takes at least the square of the count in steps, which is minutes at this size. */
enum { MOST_SORTED = 200000 };

void census_init(census_t *census, const system_t *system, context_t *context)
{
    *census = (census_t){.system = system, .context = context};
}

void census_clear(census_t *census)
{
    for (slong k = 0; k < census->length; k++) {
        basis_clear(&census->ballots[k].basis);
        strata_clear(&census->ballots[k].strata);
    }
    flint_free(census->ballots);
    census->ballots = census->winner = NULL;
    census->length = census->capacity = 0;
}

/* In one variable the basis is the greatest common divisor. */
static void univariate_gcd(nmod_poly_t gcd, const system_t *system, const field_t *field)
{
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

static bool is_univariate(const system_t *system)
{
    return system->variables == 1 && system->length > 0;
}

static void univariate_strata(strata_t *strata, const system_t *system, const field_t *field)
{
    nmod_poly_t gcd;
    points_t points;
    nmod_poly_init_mod(gcd, field->mod);
    points_init(&points, 1, field->mod);
    univariate_gcd(gcd, system, field);
    nmod_poly_radical(points.f, gcd);
    nmod_poly_set_coeff_ui(points.x, 1, 1);
    strata_split(strata, &points, gcd);
    points_clear(&points);
    nmod_poly_clear(gcd);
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

static bool basis_strata(strata_t *strata, const census_t *census, const basis_t *basis,
                         bool finite, const ulong *form, random_t *random)
{
    quotient_t quotient;
    if (census->system->length < census->system->variables) /* Krull: no component is a point */
        return true;
    if (!quotient_init(&quotient, basis, finite, 0, MOST_MONOMIALS))
        return false;
    const bool ok =
        quotient_strata(strata, &quotient, basis->values, basis->field.mod, form, random);
    quotient_clear(&quotient);
    return ok && are_solutions(strata, census->system, &basis->field);
}

static slong strata_zeros(const strata_t *strata, slong variable)
{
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

static bool count_ballot(ballot_t *ballot, const census_t *census, bool first)
{
    const system_t *system = census->system;
    if (is_univariate(system)) {
        nmod_poly_t gcd;
        nmod_poly_init_mod(gcd, ballot->field.mod);
        univariate_gcd(gcd, system, &ballot->field);
        ballot->verdict = ballot->total = nmod_poly_degree(gcd);
        ballot->dimension = ballot->total ? 0 : -1;
        nmod_poly_clear(gcd);
        return true;
    }
    const basis_options_t options = {.record = census->record && ballot != census->ballots + 1,
                                     .budget = census->budget,
                                     .progress = first ? census->context : NULL};
    if (!basis_compute(&ballot->basis, system, &ballot->field, &options, &ballot->random))
        return false;
    ballot->verdict = basis_signature(&ballot->basis);
    ballot->dimension = staircase_dimension(&ballot->basis);
    support_t standard = {0};
    if (ballot->dimension == 0)
        ballot->total = staircase_list(&standard, &ballot->basis, WORD_MAX, MOST_MONOMIALS)
                            ? standard.length
                            : WORD_MAX;
    flint_free(standard.monomials);
    return true;
}

static bool sort_ballot(ballot_t *ballot, const census_t *census)
{
    const slong n = census->system->variables;
    strata_t *strata = &ballot->strata;
    ulong *form = field_random_vector(&ballot->field, n, &ballot->random);
    bool ok = true;
    if (is_univariate(census->system))
        univariate_strata(strata, census->system, &ballot->field);
    else if (ballot->dimension >= 0)
        ok = basis_strata(strata, census, &ballot->basis, ballot->dimension == 0, form,
                          &ballot->random);
    flint_free(form);
    ballot->total = 0;
    for (slong k = 0; k < strata->length; k++) {
        const slong count = points_count(strata->sets + k), each = strata->sets[k].multiplicity;
        ballot->total += count * each;
        ballot->verdict = random_mix(random_mix(ballot->verdict, count), each);
    }
    for (slong j = 0; j < n; j++)
        ballot->verdict = random_mix(ballot->verdict, strata_zeros(strata, j));
    return ok;
}

static void advance_ballot(void *data, slong index)
{
    const census_t *census = data;
    ballot_t *ballot = census->ballots + index;
    if (ballot->stage == 0)
        ballot->stage = count_ballot(ballot, census, index == 0) ? 1 : -1;
    if (ballot->stage == 1 && census->goal == 2)
        ballot->stage = sort_ballot(ballot, census) ? 2 : -1;
}

/* Of two ballots that agree, one that has a trace if any has. */
static ballot_t *find_winner(const census_t *census)
{
    for (slong a = 0; a < census->length; a++)
        for (slong b = 0; b < census->length; b++) {
            ballot_t *one = census->ballots + a, *other = census->ballots + b;
            if (a != b && a != 1 && one->stage == census->goal && other->stage == census->goal &&
                one->verdict == other->verdict)
                return one;
        }
    return NULL;
}

static void add_ballot(census_t *census)
{
    RESERVE(census->ballots, census->capacity, census->length + 1);
    ballot_t *ballot = census->ballots + census->length++;
    *ballot = (ballot_t){.field = field_draw(census->system, &census->context->random)};
    ballot->random.state = random_next(&census->context->random);
}

/* Starting a thread costs more than the basis of a small system. */
static int ballot_threads(const census_t *census)
{
    fmpz_t bezout;
    fmpz_init(bezout);
    system_bezout(bezout, census->system);
    const bool small = fmpz_cmp_ui(bezout, 64) < 0;
    fmpz_clear(bezout);
    return small ? 1 : census->context->threads;
}

static bool vote(census_t *census, int goal)
{
    census->goal = goal;
    while (census->length < 2)
        add_ballot(census);
    if (census->budget > 0) { /* the first prime shows whether the budget is enough */
        const int threads = ballot_threads(census);
        parallel_for(threads, FLINT_MIN(threads, 2), advance_ballot, census);
        census->budget = 0;
        if (census->ballots->stage < 0) {
            census_clear(census);
            return false;
        }
    }
    for (;; add_ballot(census)) {
        parallel_for(ballot_threads(census), census->length, advance_ballot, census);
        census->winner = find_winner(census);
        if (census->winner || census->length == MOST_BALLOTS)
            break;
        context_explain(census->context, "census: no two of %ld primes agree; drawing another",
                        census->length);
    }
    if (!census->winner || census->winner->total > MOST_MONOMIALS)
        return context_fail(census->context, "the system is too large: its quotient ring needs "
                                             "more than 4 million monomials");
    census->stage = goal;
    census->dimension = census->winner->dimension;
    census->total = census->winner->total;
    return true;
}

bool census_count(census_t *census, double budget)
{
    if (census->stage >= CENSUS_COUNTED)
        return true;
    census->budget = budget;
    if (!vote(census, 1))
        return false;
    if (census->dimension > 0)
        return census_stratify(census);
    context_explain(census->context,
                    "census modulo %lu: dimension %ld, %ld roots with multiplicity",
                    census->winner->field.mod.n, census->dimension, census->total);
    return true;
}

bool census_stratify(census_t *census)
{
    if (census->stage == CENSUS_STRATIFIED)
        return true;
    context_progress(census->context, "sorting the roots by multiplicity", 0, 0);
    if (census->stage == CENSUS_OPEN && !vote(census, 1))
        return false;
    if (census->total > MOST_SORTED && !is_univariate(census->system))
        return context_fail(census->context,
                            "the system has %ld roots with multiplicity, and the limit for sorting "
                            "them by multiplicity is %d",
                            census->total, MOST_SORTED);
    if (!vote(census, 2))
        return false;
    for (slong k = 0; k < census->winner->strata.length; k++)
        census->distinct += points_count(census->winner->strata.sets + k);
    context_explain(census->context,
                    "census modulo %lu: dimension %ld, %ld isolated roots, %ld with multiplicity",
                    census->winner->field.mod.n, census->dimension, census->distinct,
                    census->total);
    return true;
}

slong census_zeros(const census_t *census, slong variable)
{
    return strata_zeros(&census->winner->strata, variable);
}

/* Bad luck can only add zeros, so the smaller of two counts is taken. The primes are new, since g
   may have no image modulo those of the census. */
slong census_vanishing(census_t *census, const poly_t *g)
{
    random_t *random = &census->context->random;
    system_t extended = {.variables = census->system->variables};
    for (slong i = 0; i < census->system->length; i++)
        system_push_copy(&extended, census->system->polys + i);
    system_push_copy(&extended, g);
    slong least = WORD_MAX;
    int found = 0;
    for (int draws = 0; found < 2 && draws < MOST_BALLOTS; draws++) {
        const field_t field = field_draw(&extended, random);
        ulong *form = field_random_vector(&field, extended.variables, random);
        strata_t strata = {0};
        if (census_strata_at(&strata, census, &field, form, random)) {
            slong count = 0;
            for (slong k = 0; k < strata.length; k++) {
                points_keep_solutions(strata.sets + k, &extended, &field);
                count += points_count(strata.sets + k);
            }
            least = FLINT_MIN(least, count);
            found++;
        }
        strata_clear(&strata);
        flint_free(form);
    }
    system_clear(&extended);
    return found == 2 ? least : -1;
}

bool census_matches(const census_t *census, const strata_t *strata)
{
    const strata_t *known = &census->winner->strata;
    bool same = strata->length == known->length;
    for (slong k = 0; same && k < known->length; k++)
        same = strata->sets[k].multiplicity == known->sets[k].multiplicity &&
               points_count(strata->sets + k) == points_count(known->sets + k);
    return same;
}

bool census_strata_at(strata_t *strata, const census_t *census, const field_t *field,
                      const ulong *form, random_t *random)
{
    bool ok = true;
    if (is_univariate(census->system)) {
        univariate_strata(strata, census->system, field);
        for (slong k = 0; ok && k < strata->length; k++)
            ok = points_reparametrise(strata->sets + k, form, random);
    } else {
        basis_t basis;
        ok = basis_compute(&basis, census->system, field, &(basis_options_t){0}, random) &&
             basis_signature(&basis) == basis_signature(&census->winner->basis) &&
             basis_strata(strata, census, &basis, census->dimension == 0, form, random);
        basis_clear(&basis);
    }
    return ok && census_matches(census, strata);
}

/* Multiplies `values` by a polynomial whose roots are the values of a variable in one field. */
static bool gather_values(nmod_poly_t values, census_t *census, const field_t *field,
                          slong variable)
{
    random_t *random = &census->context->random;
    const slong n = census->system->variables;
    ulong *form = field_random_vector(field, n, random);
    strata_t strata = {0};
    bool ok = census_strata_at(&strata, census, field, form, random);
    for (slong k = 0; ok && k < strata.length; k++) {
        points_t line;
        points_init(&line, 1, field->mod);
        nmod_poly_set(line.f, strata.sets[k].f);
        nmod_poly_set(line.x, strata.sets[k].x + variable);
        ok = points_reparametrise(&line, (ulong[]){1}, random);
        nmod_poly_mul(values, values, line.f);
        points_clear(&line);
    }
    strata_clear(&strata);
    flint_free(form);
    return ok;
}

/* Bad luck can only merge values, so the larger of two counts is taken. */
slong census_values(census_t *census, slong variable)
{
    slong most = 0;
    for (int found = 0, draws = 0; found < 2 && draws < MOST_BALLOTS; draws++) {
        const field_t field = field_draw(census->system, &census->context->random);
        const field_t conjugate = field_conjugate(&field);
        nmod_poly_t values;
        nmod_poly_init_mod(values, field.mod);
        nmod_poly_one(values);
        if (gather_values(values, census, &field, variable) &&
            (system_is_real(census->system) ||
             gather_values(values, census, &conjugate, variable))) {
            nmod_poly_radical(values, values);
            most = FLINT_MAX(most, nmod_poly_degree(values));
            found++;
        }
        nmod_poly_clear(values);
    }
    return most;
}
