/* Makes a system triangular by repeated resultants (McNaughton's Algorithm 6), splitting it into
   cases as regular chains do (Chen and Moreno Maza, "Algorithms for computing triangular
   decompositions of polynomial systems", 2012).

   A case has equations, and polynomials that are assumed not to be zero. It splits where an
   equation has several square-free factors, where two have a common factor, and where the leading
   coefficient of a pivot may vanish. A case with fewer equations than unknowns has no isolated
   point, and is dropped: that is how curves go. Only gcds are used, and no irreducible factors, so
   the cases are the same at almost all primes. */
#include "method/subresultant/cases.h"
#include "method/subresultant/pivot.h"

#include <flint/nmod_mpoly_factor.h>

enum {
    CASE_COST = 5000, /* work is counted in about nanoseconds */
    GCD_COST = 15000,
    GCD_TERM_COST = 250,
    MOST_DEPTH = 2000,       /* of the recursion */
    MOST_DEGREE = 20000,     /* FLINT's gcds are dense in each variable */
    MOST_NONZERO_TERMS = 300 /* a longer assumption is forgotten when its unknown is eliminated */
};

/* It owns the polynomials in `owned`. The others belong to the cases that it is part of. */
typedef struct {
    case_equation_t *equations;
    slong length, settled; /* the first `settled` are square-free and coprime */
    const nmod_mpoly_struct **nonzero;
    slong nonzero_length, nonzero_capacity;
    slong unknowns, detours;
    case_level_t *level;
    nmod_mpoly_struct **owned;
    slong owned_length, owned_capacity;
} case_t;

static void enter(case_search_t *search, case_t *c, uint64_t name);

static void assume_nonzero(case_t *c, const nmod_mpoly_t f)
{
    RESERVE(c->nonzero, c->nonzero_capacity, c->nonzero_length + 1);
    c->nonzero[c->nonzero_length++] = f;
}

/* A copy with room for one more equation. */
static case_t case_copy(const case_t *c)
{
    case_t copy = {.equations = NEW(case_equation_t, c->length + 1),
                   .length = c->length,
                   .settled = c->settled,
                   .unknowns = c->unknowns,
                   .detours = c->detours,
                   .level = c->level};
    memcpy(copy.equations, c->equations, c->length * sizeof *c->equations);
    for (slong k = 0; k < c->nonzero_length; k++)
        assume_nonzero(&copy, c->nonzero[k]);
    return copy;
}

static void case_clear(case_t *c, const case_search_t *search)
{
    for (slong k = 0; k < c->owned_length; k++) {
        nmod_mpoly_clear(c->owned[k], search->ring);
        flint_free(c->owned[k]);
    }
    flint_free((void *)c->owned);
    flint_free((void *)c->nonzero);
    flint_free(c->equations);
}

static nmod_mpoly_struct *new_poly(case_t *c, const case_search_t *search)
{
    nmod_mpoly_struct *f = NEW(nmod_mpoly_struct, 1);
    nmod_mpoly_init(f, search->ring);
    RESERVE(c->owned, c->owned_capacity, c->owned_length + 1);
    return c->owned[c->owned_length++] = f;
}

static void remove_equation(case_t *c, slong i)
{
    c->settled -= i < c->settled;
    c->length--;
    memmove(c->equations + i, c->equations + i + 1, (c->length - i) * sizeof *c->equations);
}

bool cases_wants(const case_search_t *search, uint64_t name)
{
    for (slong k = 0; k < search->wanted_length; k++)
        if (search->wanted[k] == name)
            return true;
    return !search->wanted;
}

static uint64_t name_of_part(const case_search_t *search, slong k)
{
    return random_mix(search->path[search->depth - 1], k + 1);
}

static bool pay(case_search_t *search, double work)
{
    const bool ok = work <= search->allowance && !context_is_cancelled(search->context);
    search->allowance -= ok ? work : 0;
    search->is_partial |= !ok;
    return ok;
}

static bool pay_for_gcd(case_search_t *search, const nmod_mpoly_t f, const nmod_mpoly_t g)
{
    const double degree = (double)nmod_mpoly_total_degree_si(f, search->ring);
    return pay(search, degree > MOST_DEGREE && f->length > 2 && !search->mixes
                           ? INFINITY
                           : GCD_COST + (GCD_TERM_COST + degree) * (double)(f->length + g->length));
}

/* Whether f and g are found to have a common factor. */
static bool common_factor(nmod_mpoly_t gcd, const nmod_mpoly_t f, const nmod_mpoly_t g,
                          case_search_t *search)
{
    return pay_for_gcd(search, f, g) && nmod_mpoly_gcd(gcd, f, g, search->ring) &&
           !nmod_mpoly_is_ui(gcd, search->ring);
}

/* Divides f, which is not zero, by all factors that it shares with g. */
static void divide_out(nmod_mpoly_t f, const nmod_mpoly_t g, case_search_t *search)
{
    nmod_mpoly_t gcd;
    nmod_mpoly_init(gcd, search->ring);
    nmod_mpoly_set(gcd, g, search->ring);
    while (common_factor(gcd, f, gcd, search))
        nmod_mpoly_divides(f, f, gcd, search->ring);
    nmod_mpoly_clear(gcd, search->ring);
}

static slong degree_in(const nmod_mpoly_t f, slong v, const case_search_t *search)
{
    return nmod_mpoly_degree_si(f, v, search->ring);
}

/* The resultant, or the one of f and g that lacks the variable. */
static bool resultant(nmod_mpoly_t out, const nmod_mpoly_t f, const nmod_mpoly_t g, slong v,
                      case_search_t *search)
{
    if (degree_in(f, v, search) <= 0 || degree_in(g, v, search) <= 0) {
        nmod_mpoly_set(out, degree_in(g, v, search) <= 0 ? g : f, search->ring);
        return true;
    }
    const bool ok =
        pay(search, 0) && subresultant_within(out, f, g, v, 0, &search->allowance, search->ring);
    search->is_partial |= !ok;
    return ok;
}

/* The resultant in v of two equations, without extraneous factors if the search cleans.

   Let them be the resultants in x of a pivot p with f and with g. Both vanish where f and g share
   different roots with p. The resultant of f and g in x does not, so a second resultant with that
   one has other extraneous factors, and the gcd of the two has none. If p = a x + b, they come from
   a = b = 0, which is a case of its own. */
static bool eliminant(nmod_mpoly_t out, const case_equation_t *left, const case_equation_t *right,
                      slong v, bool cleans, case_search_t *search)
{
    if (!resultant(out, left->poly, right->poly, v, search))
        return false;
    const case_level_t *origin = left->origin;
    if (!cleans || !origin || origin != right->origin || nmod_mpoly_is_ui(out, search->ring) ||
        degree_in(left->poly, v, search) <= 0 || degree_in(right->poly, v, search) <= 0)
        return true;
    const nmod_mpoly_struct *pivot = origin->equations->poly;
    nmod_mpoly_t a, b, other;
    nmod_mpoly_init(a, search->ring);
    nmod_mpoly_init(b, search->ring);
    nmod_mpoly_init(other, search->ring);
    bool ok;
    if (degree_in(pivot, origin->variable, search) == 1) {
        chain_coefficient(a, pivot, origin->variable, 1, search->ring);
        chain_coefficient(b, pivot, origin->variable, 0, search->ring);
        ok = resultant(other, b, a, v, search);
        if (ok && other->length > 0 && !nmod_mpoly_is_ui(a, search->ring))
            divide_out(out, other, search);
    } else {
        ok = eliminant(a, left->parent, right->parent, origin->variable, true, search) &&
             resultant(other, left->poly, a, v, search) && pay_for_gcd(search, out, other);
        if (ok && nmod_mpoly_gcd(a, out, other, search->ring))
            nmod_mpoly_swap(out, a, search->ring);
    }
    nmod_mpoly_clear(a, search->ring);
    nmod_mpoly_clear(b, search->ring);
    nmod_mpoly_clear(other, search->ring);
    return ok;
}

/* Step 2 of Definition 4, and the back-substitution of one level. If the pivot is linear, or alone
   holds the unknown, it is the member of the triangular system. */
static void substitute_level(points_t *points, case_level_t *level, case_search_t *search)
{
    const case_equation_t *h = level->equations;
    const slong v = level->variable;
    if (level->first->length == 0 && level->length > 1 && degree_in(h[0].poly, v, search) > 1 &&
        degree_in(h[1].poly, v, search) > 1 &&
        !subresultant_within(level->first, h[0].poly, h[1].poly, v, 1, &search->allowance,
                             search->ring))
        nmod_mpoly_zero(level->first, search->ring);
    level_polys_t step = {.polys = NEW(const nmod_mpoly_struct *, level->length + 1),
                          .variable = v,
                          .ring = search->ring};
    if (level->first->length > 0)
        step.polys[step.length++] = level->first;
    const double count = (double)points_count(points);
    double work = 0;
    for (slong j = 0; j < level->length; j++) {
        step.polys[step.length++] = h[j].poly;
        work += count * (40 * count + 100 * (double)h[j].poly->length);
    }
    const double above = level->length == 1 ? count * (double)degree_in(h->poly, v, search) : 0;
    if (pay(search, work + (above > count && count > 1 ? above * above * above / 4 : 0)))
        level->highest = back_substitute(points, &step, search->random);
    else
        nmod_poly_one(points->f);
    flint_free((void *)step.polys);
}

static void solve_triangular(case_search_t *search, case_level_t *last)
{
    points_t points;
    points_init(&points, nmod_mpoly_ctx_nvars(search->ring), search->ring->mod);
    nmod_poly_set_coeff_ui(points.f, 1, 1);
    substitute_level(&points, last, search);
    const slong candidates = points_count(&points);
    for (case_level_t *level = last->above; level && points_count(&points) > 0;
         level = level->above)
        substitute_level(&points, level, search);
    if (points_count(&points) > 0)
        search->found(search, &points, last, candidates);
    points_clear(&points);
}

/* Through a linear pivot, an assumption stays exact. */
static void project_assumptions(case_t *next, const case_t *c, const nmod_mpoly_t pivot, slong v,
                                case_search_t *search)
{
    next->nonzero_length = 0;
    for (slong k = 0; k < c->nonzero_length; k++) {
        const nmod_mpoly_struct *f = c->nonzero[k];
        if (degree_in(f, v, search) <= 0) {
            assume_nonzero(next, f);
        } else if (degree_in(pivot, v, search) == 1 && f->length <= MOST_NONZERO_TERMS) {
            nmod_mpoly_struct *image = new_poly(next, search);
            if (resultant(image, pivot, f, v, search) && image->length > 0)
                assume_nonzero(next, image);
        }
    }
}

/* Adds to each equation but the pivot random multiples of the others. */
static void mix_equations(case_level_t *level, case_t *owner, case_search_t *search)
{
    for (slong i = 1; i < level->length; i++) {
        nmod_mpoly_struct *sum = new_poly(owner, search);
        for (slong j = 1; j < level->length; j++)
            nmod_mpoly_scalar_addmul_ui(sum, sum, level->equations[j].poly,
                                        1 + random_below(search->random, search->ring->mod.n - 1),
                                        search->ring);
        level->equations[i] = (case_equation_t){.poly = sum};
    }
}

/* Step 1 of Definition 4, where the pivot's leading coefficient is not zero. */
static void eliminate(case_search_t *search, const case_t *c, pivot_choice_t choice,
                      const nmod_mpoly_t lead)
{
    const slong v = choice.variable;
    case_t next = case_copy(c);
    case_level_t level = {
        .above = c->level, .variable = v, .equations = NEW(case_equation_t, c->length)};
    nmod_mpoly_init(level.first, search->ring);
    level.equations[level.length++] = c->equations[choice.equation];
    next.length = 0;
    for (slong i = 0; i < c->length; i++)
        if (degree_in(c->equations[i].poly, v, search) <= 0)
            next.equations[next.length++] = c->equations[i];
        else if (i != choice.equation)
            level.equations[level.length++] = c->equations[i];
    next.settled = next.length;
    next.unknowns--;
    next.level = &level;
    if (search->mixes)
        mix_equations(&level, &next, search);
    /* At the last level, back-substitution drops extraneous roots for less. */
    const bool cleans = search->cleans && next.unknowns > 1;
    bool ok = true;
    for (slong j = 1; ok && j < level.length; j++) {
        nmod_mpoly_struct *r = new_poly(&next, search);
        ok = eliminant(r, level.equations, level.equations + j, v, cleans, search);
        next.equations[next.length++] =
            (case_equation_t){.poly = r, .origin = &level, .parent = level.equations + j};
    }
    if (ok) {
        project_assumptions(&next, c, level.equations->poly, v, search);
        if (!nmod_mpoly_is_ui(lead, search->ring))
            assume_nonzero(&next, lead);
        enter(search, &next, name_of_part(search, 0));
    }
    case_clear(&next, search);
    nmod_mpoly_clear(level.first, search->ring);
    flint_free(level.equations);
}

static void split_at_pivot(case_search_t *search, case_t *c)
{
    const pivot_choice_t choice =
        pivot_choose(c->equations, c->length, c->unknowns, search->order, search->ring);
    if (choice.variable < 0)
        return;
    const nmod_mpoly_struct *pivot = c->equations[choice.equation].poly;
    const slong degree = degree_in(pivot, choice.variable, search);
    nmod_mpoly_struct *lead = new_poly(c, search), *rest = new_poly(c, search);
    chain_coefficient(lead, pivot, choice.variable, degree, search->ring);
    if (cases_wants(search, name_of_part(search, 0)))
        eliminate(search, c, choice, lead);
    if (nmod_mpoly_is_ui(lead, search->ring) || c->detours == 0)
        return;
    nmod_mpoly_gen(rest, choice.variable, search->ring);
    nmod_mpoly_pow_ui(rest, rest, degree, search->ring);
    nmod_mpoly_mul(rest, rest, lead, search->ring);
    nmod_mpoly_sub(rest, pivot, rest, search->ring);
    case_t next = case_copy(c);
    remove_equation(&next, choice.equation);
    next.equations[next.length++] = (case_equation_t){.poly = lead};
    next.equations[next.length++] = (case_equation_t){.poly = rest};
    next.detours--;
    enter(search, &next, name_of_part(search, 1));
    case_clear(&next, search);
}

/* The first unsettled equation is square-free. Either it is coprime to the settled ones, or a
   common factor is zero, or both cofactors are. */
static void split_at_common_factor(case_search_t *search, case_t *c, uint64_t name)
{
    const slong i = c->settled;
    nmod_mpoly_struct *gcd = new_poly(c, search);
    slong j = 0;
    while (j < i && !common_factor(gcd, c->equations[i].poly, c->equations[j].poly, search))
        j++;
    if (j == i) {
        c->settled++;
        enter(search, c, name);
        return;
    }
    case_t shared = case_copy(c);
    shared.equations[j].poly = gcd;
    remove_equation(&shared, i);
    enter(search, &shared, random_mix(name, 1));
    case_clear(&shared, search);
    nmod_mpoly_struct *left = new_poly(c, search), *right = new_poly(c, search);
    nmod_mpoly_divides(left, c->equations[j].poly, gcd, search->ring);
    nmod_mpoly_divides(right, c->equations[i].poly, gcd, search->ring);
    if (nmod_mpoly_is_ui(left, search->ring) || nmod_mpoly_is_ui(right, search->ring))
        return;
    c->equations[j].poly = left;
    c->equations[i].poly = right;
    assume_nonzero(c, gcd);
    enter(search, c, random_mix(name, 2));
}

/* One case for each square-free factor of the first unsettled equation, the shortest first. In
   each, the factors before it are not zero. */
static void split_into_factors(case_search_t *search, case_t *c)
{
    nmod_mpoly_struct *f = new_poly(c, search);
    nmod_mpoly_set(f, c->equations[c->settled].poly, search->ring);
    for (slong k = 0; k < c->nonzero_length; k++)
        divide_out(f, c->nonzero[k], search);
    nmod_mpoly_factor_t factors;
    nmod_mpoly_factor_init(factors, search->ring);
    const bool ok =
        pay_for_gcd(search, f, f) && nmod_mpoly_factor_squarefree(factors, f, search->ring);
    for (slong k = 1; ok && k < factors->num; k++)
        for (slong j = k; j > 0 && factors->poly[j].length < factors->poly[j - 1].length; j--)
            nmod_mpoly_swap(factors->poly + j, factors->poly + j - 1, search->ring);
    for (slong k = 0; ok && k < factors->num && !search->is_done; k++) {
        case_t part = case_copy(c);
        part.equations[c->settled].poly = factors->poly + k;
        split_at_common_factor(search, &part, name_of_part(search, k));
        case_clear(&part, search);
        assume_nonzero(c, factors->poly + k);
    }
    nmod_mpoly_factor_clear(factors, search->ring);
}

/* Spoils the case. */
static void enter(case_search_t *search, case_t *c, uint64_t name)
{
    for (slong i = c->length - 1; i >= c->settled; i--)
        if (c->equations[i].poly->length == 0)
            remove_equation(c, i);
        else if (nmod_mpoly_is_ui(c->equations[i].poly, search->ring))
            return;
    if (search->is_done || c->length < c->unknowns || !cases_wants(search, name) ||
        !pay(search, search->depth < MOST_DEPTH ? CASE_COST : INFINITY))
        return;
    RESERVE(search->path, search->capacity, search->depth + 1);
    search->path[search->depth++] = name;
    if (c->settled < c->length)
        split_into_factors(search, c);
    else if (c->unknowns == 0 && c->level)
        solve_triangular(search, c->level);
    else if (c->unknowns > 1 || c->length == 1)
        split_at_pivot(search, c);
    search->depth--;
}

void cases_search(case_search_t *search, const nmod_mpoly_struct *equations, slong length,
                  uint64_t name)
{
    case_t whole = {.equations = NEW(case_equation_t, length),
                    .length = length,
                    .unknowns = nmod_mpoly_ctx_nvars(search->ring),
                    .detours = search->detours};
    for (slong i = 0; i < length; i++)
        whole.equations[i].poly = equations + i;
    enter(search, &whole, name);
    case_clear(&whole, search);
    flint_free(search->path);
    search->path = NULL;
    search->capacity = 0;
}
