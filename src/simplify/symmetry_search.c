/* Finds the permutations of the unknowns that keep a model's equations, by individualisation and
   refinement (McKay and Piperno, "Practical graph isomorphism, II"). Nodes and equations have
   colours, which are hashes of their surroundings. A chain of unknowns is singled out until all
   have colours of their own. Another chain with the same colours gives a permutation.

   Colours see only the moduli of coefficients, each against the largest in its expression. So the
   permutation is then tried on the equations' values at two random points. */
#include "program/program.h"
#include "simplify/symmetry.h"
#include "base/cplx_vec.h"

enum { PRECISION = 128 };

#define SIZE_GRAIN 1e-6 /* of a coefficient's logarithm */
#define SAME_RATIO 1e-9

/* Nanoseconds for a term: to size its coefficient, for a round of colouring, and in balls. */
#define SIZE_COST 300.0
#define ROUND_COST 40.0
#define VALUE_COST 1000.0

/* The colours once `unknown` of all earlier links has been singled out. */
typedef struct {
    uint64_t *colours, sum;
    slong unknown; /* the next; -1 in the last link */
} link_t;

typedef struct {
    const model_t *model;
    slong n, count, terms; /* unknowns; nodes and equations; the terms of all those */
    uint64_t *sizes;       /* by term */
    link_t *chain;
    slong *orbit; /* by unknown, a label that those in one orbit share */
    program_t program;
    cplx *ratios; /* NULL until there is a program */
    double budget;
    symmetries_t *symmetries;
} permutation_search_t;

static void size_terms(permutation_search_t *search)
{
    uint64_t *next = search->sizes = NEW(uint64_t, search->terms);
    for (slong k = 0; k < search->count; k++) {
        const poly_t *f = model_expression(search->model, k);
        double *logs = NEW(double, f->length), largest = -INFINITY;
        for (slong t = 0; t < f->length; t++) {
            const number_t *c = &f->terms[t].coefficient;
            logs[t] = number_is_zero(c) ? 0 : number_approx_log2(c);
            largest = fmax(largest, logs[t]);
        }
        for (slong t = 0; t < f->length; t++)
            *next++ = (uint64_t)llround((largest - logs[t]) / SIZE_GRAIN);
        flint_free(logs);
    }
}

/* One round of colour refinement. An expression's new colour hashes those of its terms, and a
   node's those of the terms that it occurs in. */
static void recolour(uint64_t *colours, permutation_search_t *search)
{
    uint64_t *news = NEW(uint64_t, search->count);
    const uint64_t *size = search->sizes;
    for (slong k = 0; k < search->count; k++) {
        const poly_t *f = model_expression(search->model, k);
        for (slong t = 0; t < f->length; t++) {
            const power_t *powers = poly_powers(f, t);
            uint64_t term = *size++;
            for (slong p = 0; p < f->terms[t].length; p++)
                term += random_mix(colours[powers[p].variable], powers[p].exponent);
            term = random_mix(colours[k], term);
            news[k] += term;
            for (slong p = 0; p < f->terms[t].length; p++)
                news[powers[p].variable] += random_mix(term, powers[p].exponent);
        }
    }
    for (slong k = 0; k < search->count; k++)
        colours[k] = random_mix(colours[k], news[k]);
    flint_free(news);
    search->budget -= ROUND_COST * (double)(search->terms + search->count);
}

static int by_colour(const void *left, const void *right)
{
    const uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

static slong count_colours(const uint64_t *colours, slong count)
{
    uint64_t *sorted = COPY(uint64_t, colours, count);
    qsort(sorted, count, sizeof *sorted, by_colour);
    slong different = 1;
    for (slong k = 1; k < count; k++)
        different += sorted[k] != sorted[k - 1];
    flint_free(sorted);
    return different;
}

/* The first unknown from `first` on that has this colour; or -1. */
static slong find_colour(const uint64_t *colours, uint64_t colour, slong first, slong n)
{
    for (slong j = first; j < n; j++)
        if (colours[j] == colour)
            return j;
    return -1;
}

/* Singles out an unknown, unless that is -1, and recolours until that tells no more apart. */
static link_t refine(permutation_search_t *search, const uint64_t *colours, slong unknown)
{
    link_t link = {.colours = COPY(uint64_t, colours, search->count), .unknown = -1};
    if (unknown >= 0)
        link.colours[unknown]++;
    for (slong before = 0, now = 1; now > before && search->budget > 0;) {
        recolour(link.colours, search);
        before = now;
        now = count_colours(link.colours, search->count);
    }
    for (slong k = 0; k < search->count; k++)
        link.sum += link.colours[k];
    for (slong j = 0; j < search->n && link.unknown < 0; j++)
        if (find_colour(link.colours, link.colours[j], j + 1, search->n) >= 0)
            link.unknown = j;
    return link;
}

/* For each equation, the quotient of its values at the two points, permuted unless `from` is NULL.
   A constant factor does not change it. */
static cplx *value_ratios(permutation_search_t *search, const slong *from)
{
    const slong n = search->n, m = search->model->equations.length;
    acb_ptr x = _acb_vec_init(n), values[] = {_acb_vec_init(m), _acb_vec_init(m)};
    for (int point = 0; point < 2; point++) {
        for (slong j = 0; j < n; j++) {
            random_t random = {random_mix(point, from ? from[j] : j)};
            const cplx z = cplx_random_phase(&random);
            acb_set_d_d(x + j, z.re, z.im);
        }
        program_evaluate_acb(values[point], NULL, &search->program, x, PRECISION);
    }
    cplx *ratios = NEW(cplx, m);
    for (slong i = 0; i < m; i++) {
        acb_div(values[0] + i, values[0] + i, values[1] + i, PRECISION);
        ratios[i] = cplx_from_acb(values[0] + i);
    }
    _acb_vec_clear(x, n);
    _acb_vec_clear(values[0], m);
    _acb_vec_clear(values[1], m);
    search->budget -= VALUE_COST * (double)search->terms;
    return ratios;
}

static bool keeps_equations(permutation_search_t *search, const slong *from)
{
    const slong m = search->model->equations.length;
    if (!search->ratios) {
        program_init_values(&search->program, &search->model->graph, &search->model->equations);
        search->ratios = value_ratios(search, NULL);
    }
    cplx *ratios = value_ratios(search, from);
    bool found = true;
    for (slong i = 0; i < m && found; i++) {
        found = false;
        for (const cplx *old = search->ratios; old < search->ratios + m && !found; old++)
            found = cplx_size(cplx_sub(ratios[i], *old)) < SAME_RATIO * cplx_size(*old);
    }
    flint_free(ratios);
    return found;
}

static void keep(permutation_search_t *search, const slong *from)
{
    const slong n = search->n;
    memcpy(symmetries_push(search->symmetries)->from, from, n * sizeof *from);
    for (slong j = 0; j < n; j++) {
        const slong joined = search->orbit[from[j]], label = search->orbit[j];
        for (slong k = 0; k < n && joined != label; k++)
            search->orbit[k] = search->orbit[k] == joined ? label : search->orbit[k];
    }
}

static bool try_permutation(permutation_search_t *search, const link_t *last,
                            const uint64_t *colours)
{
    slong *from = NEW(slong, search->n);
    bool fits = true;
    for (slong j = 0; j < search->n && fits; j++) {
        from[j] = find_colour(colours, last->colours[j], 0, search->n);
        fits = from[j] >= 0;
    }
    fits = fits && keeps_equations(search, from);
    if (fits)
        keep(search, from);
    flint_free(from);
    return fits;
}

/* The colours match the link's. Looks for one permutation that takes its unknown to `image`. */
static bool extend(permutation_search_t *search, const link_t *link, const uint64_t *colours,
                   slong image)
{
    if (search->budget <= 0)
        return false;
    const link_t other = refine(search, colours, image), *next = link + 1;
    const bool matches = other.sum == next->sum;
    bool found = matches && next->unknown < 0 && try_permutation(search, next, other.colours);
    for (slong j = 0; matches && next->unknown >= 0 && j < search->n && !found; j++)
        found = other.colours[j] == next->colours[next->unknown] &&
                extend(search, next, other.colours, j);
    flint_free(other.colours);
    return found;
}

/* Returns its last link. */
static link_t *make_chain(permutation_search_t *search)
{
    const graph_t *graph = &search->model->graph;
    uint64_t *kinds = NEW(uint64_t, search->count);
    for (slong k = 0; k < graph->length; k++)
        kinds[k] = graph->nodes[k].kind == NODE_CONSTANT ? graph->nodes[k].hash
                                                         : 1 + (uint64_t)graph->nodes[k].kind;
    link_t *link = search->chain;
    *link = refine(search, kinds, -1);
    for (; link->unknown >= 0 && link < search->chain + search->n && search->budget > 0; link++)
        link[1] = refine(search, link->colours, link->unknown);
    flint_free(kinds);
    return link;
}

/* From the end of the chain, so that the permutations found so far fix all earlier unknowns. */
void symmetries_add_permutations(symmetries_t *symmetries, const model_t *model, double budget)
{
    const slong n = model->graph.unknowns;
    permutation_search_t search = {.model = model,
                                   .n = n,
                                   .count = model->graph.length + model->equations.length,
                                   .terms = model_terms(model),
                                   .symmetries = symmetries};
    search.budget = budget - SIZE_COST * (double)search.terms;
    if (search.budget <= 0)
        return;
    size_terms(&search);
    search.chain = NEW(link_t, n + 1);
    search.orbit = NEW(slong, n);
    for (slong j = 0; j < n; j++)
        search.orbit[j] = j;
    for (const link_t *link = make_chain(&search); link > search.chain;) {
        link--;
        for (slong j = 0; j < n; j++)
            if (link->colours[j] == link->colours[link->unknown] &&
                search.orbit[j] != search.orbit[link->unknown])
                extend(&search, link, link->colours, j);
    }
    if (search.ratios)
        program_clear(&search.program);
    for (slong k = 0; k <= n; k++)
        flint_free(search.chain[k].colours);
    flint_free(search.chain);
    flint_free(search.orbit);
    flint_free(search.sizes);
    flint_free(search.ratios);
}
