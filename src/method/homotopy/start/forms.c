/* Linear-product start systems, and their roots. Each equation's start has a random linear form for
   each of its sets (polytope/sets.h). The forms are nodes of a graph, so the product is never
   multiplied out. A solution makes one form of each equation zero.

   Multihomogeneous starts (Morgan and Sommese) are those whose sets come from one partition. The
   forms of a group need only be in general position. So for each unknown one form may have no
   other, as after a change of coordinates. That is cheaper to evaluate, and nearer to the target.
 */
#include "method/homotopy/start/start.h"
#include "base/cplx_vec.h"

enum { FORM_BITS = 24 }; /* of a coefficient: few enough for doubles to hold it exactly */

static void set_random_unit(number_t *c, random_t *random)
{
    const cplx z = cplx_polar(1 << FORM_BITS, TWO_PI * random_unit(random));
    fmpq_set_si(c->re, lround(z.re), 1 << FORM_BITS);
    fmpq_set_si(c->im, lround(z.im), 1 << FORM_BITS);
}

/* The member, not yet taken, that is in the highest term of f; or -1. */
static slong leading_unknown(const poly_t *f, const bool *members, const bool *taken)
{
    for (slong t = 0; t < f->length; t++) {
        const power_t *powers = poly_powers(f, t);
        for (slong k = 0; k < f->terms[t].length; k++)
            if (members[powers[k].variable] && !taken[powers[k].variable])
                return powers[k].variable;
    }
    return -1;
}

/* A monic form in one unknown; or if that is -1, in all the members. */
static void add_form(graph_t *graph, slong unknown, const bool *members, random_t *random)
{
    const slong length = graph->length;
    while (graph->length == length) { /* one that is drawn twice makes no node */
        poly_t form = {0};
        for (int32_t j = 0; j < graph->unknowns; j++)
            if (unknown < 0 ? members[j] : j == unknown)
                set_random_unit(poly_push(&form, &(power_t){.variable = j, .exponent = 1}, 1),
                                random);
        number_set_si(&form.terms->coefficient, 1, 0);
        set_random_unit(poly_push(&form, NULL, 0), random);
        graph_add(graph, NODE_SUM, &form);
    }
}

/* Of the nodes from `first` to end - 1, with the coefficient zero. */
static void push_product(poly_t *f, slong first, slong end)
{
    power_t *factors = NEW(power_t, end - first);
    for (slong node = first; node < end; node++)
        factors[node - first] = (power_t){.variable = (int32_t)node, .exponent = 1};
    poly_push(f, factors, end - first);
    flint_free(factors);
}

void forms_init(homotopy_t *homotopy, random_t *random)
{
    const sets_t *sets = &homotopy->sets;
    const slong n = sets->n;
    bool *taken = NEW(bool, n);
    for (slong i = 0; i < n; i++) {
        poly_t *f = homotopy->system.polys + i;
        for (slong s = sets->first[i]; s < sets->first[i + 1]; s++) {
            const bool *members = sets_members(sets, s);
            const slong unknown =
                homotopy->kind == START_MULTIHOMOGENEOUS ? leading_unknown(f, members, taken) : -1;
            add_form(&homotopy->graph, unknown, members, random);
            if (unknown >= 0)
                taken[unknown] = true;
        }
        push_product(f, n + sets->first[i], n + sets->first[i + 1]);
    }
    flint_free(taken);
}

typedef struct {
    slong n;
    cplx *rows;   /* by set: its form's coefficients, and then the constant */
    cplx *matrix; /* room for n of those */
    path_t *next, *end;
} starter_t;

static bool solve_picked(void *data, const slong *picked)
{
    starter_t *starter = data;
    const slong n = starter->n, width = n + 1;
    for (slong i = 0; i < n; i++)
        memcpy(starter->matrix + i * width, starter->rows + picked[i] * width,
               width * sizeof(cplx));
    cplx_approx_solve(starter->matrix, n, width);
    for (slong j = 0; j < n; j++)
        starter->next->y[j] = cplx_scale(starter->matrix[j * width + n], -1);
    return ++starter->next < starter->end;
}

static void set_row(cplx *row, const poly_t *form, slong n)
{
    for (slong t = 0; t < form->length; t++) {
        const number_t *c = &form->terms[t].coefficient;
        const power_t *power = poly_powers(form, t);
        row[power ? power->variable : n] = (cplx){fmpq_get_d(c->re), fmpq_get_d(c->im)};
    }
}

/* The forms stay, and all products get one new factor gamma. With a factor for each, some
   equation's leading term would nearly cancel at almost every time, which costs half as many steps
   again. */
void forms_start(path_t *paths, homotopy_t *homotopy, slong count, random_t *random)
{
    const sets_t *sets = &homotopy->sets;
    const slong n = sets->n;
    const cplx gamma = cplx_random_phase(random);
    starter_t starter = {.n = n,
                         .rows = NEW(cplx, sets->first[n] * (n + 1)),
                         .matrix = NEW(cplx, n * (n + 1)),
                         .next = paths,
                         .end = paths + count};
    for (slong s = 0; s < sets->first[n]; s++)
        set_row(starter.rows + s * (n + 1), &homotopy->graph.nodes[n + s].operand, n);
    for (slong i = 0; i < n; i++)
        homotopy->start[homotopy->program.start[i + 1] - 1] = gamma;
    sets_walk(sets, (double)count < homotopy->paths ? random : NULL, solve_picked, &starter);
    flint_free(starter.rows);
    flint_free(starter.matrix);
}
