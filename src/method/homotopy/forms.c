/* Multihomogeneous start systems (Morgan and Sommese). If equation i has degree d_ig in the
   unknowns of group g, its start is a product with d_ig random linear forms in those, for each g.
   The forms are nodes of a graph, so the product is never multiplied out.

   A solution makes one form of each equation zero, and in each group as many as it has unknowns. So
   it is a matching of equations to groups, a choice of forms, and a linear system for each group.

   The forms of a group need only be in general position. So for each unknown one form may have no
   other, as after a change of coordinates. That is cheaper to evaluate, and nearer to the target.
 */
#include "method/homotopy/start.h"

enum { FORM_BITS = 24 }; /* of a coefficient: few enough for doubles to hold it exactly */

static void set_random_unit(number_t *c, random_t *random)
{
    const cplx z = cplx_polar(1 << FORM_BITS, TWO_PI * random_unit(random));
    fmpq_set_si(c->re, lround(z.re), 1 << FORM_BITS);
    fmpq_set_si(c->im, lround(z.im), 1 << FORM_BITS);
}

static slong degree_in_group(const poly_t *f, const slong *group_of, slong g)
{
    slong most = 0;
    for (slong t = 0; t < f->length; t++) {
        const power_t *powers = poly_powers(f, t);
        slong degree = 0;
        for (slong k = 0; k < f->terms[t].length; k++)
            degree += group_of[powers[k].variable] == g ? powers[k].exponent : 0;
        most = FLINT_MAX(most, degree);
    }
    return most;
}

/* The unknown of group g, not yet taken, that is in the highest term of f; or -1. */
static slong leading_unknown(const poly_t *f, const slong *group_of, slong g, const bool *taken)
{
    for (slong t = 0; t < f->length; t++) {
        const power_t *powers = poly_powers(f, t);
        for (slong k = 0; k < f->terms[t].length; k++)
            if (group_of[powers[k].variable] == g && !taken[powers[k].variable])
                return powers[k].variable;
    }
    return -1;
}

/* A monic form in one unknown; or if that is -1, in all of group g. */
static void add_form(graph_t *graph, slong unknown, const slong *group_of, slong g,
                     random_t *random)
{
    const slong length = graph->length;
    while (graph->length == length) { /* one that is drawn twice makes no node */
        poly_t form = {0};
        for (int32_t j = 0; j < graph->unknowns; j++)
            if (unknown < 0 ? group_of[j] == g : j == unknown)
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

void forms_init(homotopy_t *homotopy, const slong *group_of, random_t *random)
{
    const slong n = homotopy->system.variables;
    forms_t *forms = &homotopy->forms;
    graph_t *graph = &homotopy->graph;
    *forms = (forms_t){
        .group_of = COPY(slong, group_of, n), .place = NEW(slong, n), .sizes = NEW(slong, n)};
    for (slong j = 0; j < n; j++) {
        forms->place[j] = forms->sizes[group_of[j]]++;
        forms->groups = FLINT_MAX(forms->groups, group_of[j] + 1);
    }
    forms->first = NEW(slong, n * forms->groups + 1);
    forms->first[0] = graph->length;
    bool *taken = NEW(bool, n);
    for (slong i = 0; i < n; i++) {
        poly_t *f = homotopy->system.polys + i;
        slong *first = forms->first + i * forms->groups;
        for (slong g = 0; g < forms->groups; g++) {
            for (slong left = degree_in_group(f, group_of, g); left > 0; left--) {
                const slong unknown = leading_unknown(f, group_of, g, taken);
                add_form(graph, unknown, group_of, g, random);
                if (unknown >= 0)
                    taken[unknown] = true;
            }
            first[g + 1] = graph->length;
        }
        push_product(f, first[0], graph->length);
    }
    flint_free(taken);
}

void forms_clear(forms_t *forms)
{
    flint_free(forms->group_of);
    flint_free(forms->place);
    flint_free(forms->sizes);
    flint_free(forms->first);
}

/* A walk through the solutions. It always holds a whole matching, so it meets no dead end. */
typedef struct {
    const forms_t *forms;
    slong n;
    cplx **rows;      /* by node, a form's coefficients */
    slong *group;     /* by equation; -1 while it has none */
    slong *chosen;    /* by equation, the node that is zero */
    slong *room;      /* by group, for more equations */
    bool *visited;    /* by group, in the search for room */
    cplx *matrix;     /* room for any group's linear system */
    random_t *sample; /* or NULL, to take all solutions */
    path_t *next;
} walk_t;

static slong count_forms(const walk_t *walk, slong i, slong g)
{
    const slong *first = walk->forms->first + i * walk->forms->groups + g;
    return first[1] - first[0];
}

/* Puts equation i, which has no group, into g. To make room it may move the equations from
   `movable` on, along an augmenting path. If that fails, nothing has moved. */
static bool insert(walk_t *walk, slong i, slong g, slong movable)
{
    if (walk->visited[g] || count_forms(walk, i, g) == 0)
        return false;
    walk->visited[g] = true;
    bool fits = walk->room[g] > 0;
    walk->room[g] -= fits;
    for (slong other = movable; !fits && other < walk->n; other++)
        for (slong h = 0; !fits && h < walk->forms->groups && walk->group[other] == g; h++)
            fits = insert(walk, other, h, movable);
    if (fits)
        walk->group[i] = g;
    return fits;
}

/* Moves equation i to group g, if there is a matching with that and the equations before
   `movable` where they are. */
static bool reassign(walk_t *walk, slong i, slong g, slong movable)
{
    const slong old = walk->group[i];
    memset(walk->visited, 0, walk->forms->groups * sizeof(bool));
    walk->group[i] = -1;
    if (old >= 0)
        walk->room[old]++;
    if (insert(walk, i, g, movable))
        return true;
    walk->group[i] = old;
    if (old >= 0)
        walk->room[old]--;
    return false;
}

/* Gaussian elimination on `size` forms. Leaves their common zero, negated, in the last column. */
static void eliminate(cplx *matrix, slong size)
{
    const slong width = size + 1;
    cplx *const end = matrix + size * width;
    for (slong c = 0; c < size; c++) {
        cplx *pivot = matrix + c * width, *best = pivot;
        for (cplx *row = pivot + width; row < end; row += width)
            best = cplx_size(row[c]) > cplx_size(best[c]) ? row : best;
        const cplx inverse = cplx_inv(best[c]);
        for (slong k = c; k < width; k++) {
            const cplx entry = best[k];
            best[k] = pivot[k];
            pivot[k] = cplx_mul(entry, inverse);
        }
        for (cplx *row = pivot + width; row < end; row += width)
            for (slong k = c + 1; k < width && cplx_size(row[c]) > 0; k++)
                row[k] = cplx_sub(row[k], cplx_mul(row[c], pivot[k]));
    }
    for (slong c = size - 1; c > 0; c--)
        for (cplx *row = matrix, *known = matrix + c * width; row < known; row += width)
            row[size] = cplx_sub(row[size], cplx_mul(row[c], known[size]));
}

static void solve_chosen(cplx *y, const walk_t *walk)
{
    const forms_t *forms = walk->forms;
    for (slong g = 0; g < forms->groups; g++) {
        const slong size = forms->sizes[g], width = size + 1;
        for (slong i = 0, row = 0; i < walk->n; i++)
            if (walk->group[i] == g)
                memcpy(walk->matrix + width * row++, walk->rows[walk->chosen[i]],
                       width * sizeof(cplx));
        eliminate(walk->matrix, size);
        for (slong j = 0; j < walk->n; j++)
            if (forms->group_of[j] == g)
                y[j] = cplx_scale(walk->matrix[forms->place[j] * width + size], -1);
    }
}

/* Makes all solutions that keep the choices for the equations before i, or one at random. */
static void descend(walk_t *walk, slong i)
{
    if (i == walk->n) {
        solve_chosen(walk->next++->y, walk);
        return;
    }
    const slong groups = walk->forms->groups, *first = walk->forms->first + i * groups;
    const slong count = first[groups] - first[0];
    const slong offset = walk->sample ? (slong)random_below(walk->sample, count) : 0;
    for (slong k = 0; k < count; k++) {
        walk->chosen[i] = first[0] + (k + offset) % count;
        slong g = 0;
        while (walk->chosen[i] >= first[g + 1])
            g++;
        if (!reassign(walk, i, g, i + 1))
            continue;
        descend(walk, i + 1);
        if (walk->sample)
            return;
    }
}

/* Those of the group's unknowns, and then the constant. */
static cplx *form_coefficients(const poly_t *form, const forms_t *forms)
{
    const slong size = forms->sizes[forms->group_of[poly_powers(form, 0)->variable]];
    cplx *row = NEW(cplx, size + 1);
    for (slong t = 0; t < form->length; t++) {
        const number_t *c = &form->terms[t].coefficient;
        const power_t *power = poly_powers(form, t);
        row[power ? forms->place[power->variable] : size] =
            (cplx){fmpq_get_d(c->re), fmpq_get_d(c->im)};
    }
    return row;
}

/* The forms stay, and all products get one new factor gamma. With a factor for each, some
   equation's leading term would nearly cancel at almost every time, which costs half as many steps
   again. */
void forms_start(path_t *paths, homotopy_t *homotopy, slong count, random_t *random)
{
    const graph_t *graph = &homotopy->graph;
    const forms_t *forms = &homotopy->forms;
    const slong n = graph->unknowns;
    const cplx gamma = cplx_polar(1, TWO_PI * random_unit(random));
    walk_t walk = {.forms = forms,
                   .n = n,
                   .rows = NEW(cplx *, graph->length),
                   .group = NEW(slong, n),
                   .chosen = NEW(slong, n),
                   .room = COPY(slong, forms->sizes, forms->groups),
                   .visited = NEW(bool, forms->groups),
                   .matrix = NEW(cplx, n * (n + 1)),
                   .sample = (double)count < homotopy->paths ? random : NULL,
                   .next = paths};
    for (slong node = n; node < graph->length; node++)
        walk.rows[node] = form_coefficients(&graph->nodes[node].operand, forms);
    for (slong i = 0; i < n; i++) {
        homotopy->start[homotopy->program.start[i + 1] - 1] = gamma;
        walk.group[i] = -1;
    }
    for (slong i = 0; i < n; i++) /* a bound that is not zero means that there is a matching */
        for (slong g = 0; g < forms->groups && walk.group[i] < 0; g++)
            reassign(&walk, i, g, 0);
    while (walk.next < paths + count)
        descend(&walk, 0);

    for (slong node = n; node < graph->length; node++)
        flint_free(walk.rows[node]);
    flint_free(walk.rows);
    flint_free(walk.group);
    flint_free(walk.chosen);
    flint_free(walk.room);
    flint_free(walk.visited);
    flint_free(walk.matrix);
}
