/* Computes a characteristic set of one component by elimination.

   Euclid's algorithm, in one variable after another. A remainder by a polynomial whose leading
   coefficient does not vanish has the same zeros near the point, which therefore stays isolated. */
#include "component/charset.h"

/* An equation to divide by, and a variable. Lower figures are better, the first foremost. */
typedef struct {
    slong equation, variable;
    double figures[4];
} charset_pivot_t;

void charset_clear(charset_t *charset, const space_t *space)
{
    polys_clear(&charset->equations, space);
    flint_free(charset->solves);
    *charset = (charset_t){0};
}

void charset_push(charset_t *charset, const fmpz_mpoly_t f, slong variable, const space_t *space)
{
    RESERVE(charset->solves, charset->capacity, charset->equations.length + 1);
    charset->solves[charset->equations.length] = variable;
    fmpz_mpoly_set(polys_push(&charset->equations, space), f, space->ring);
}

static bool is_better(const charset_pivot_t *a, const charset_pivot_t *b)
{
    for (size_t k = 0; k < sizeof a->figures / sizeof *a->figures; k++)
        if (a->figures[k] != b->figures[k])
            return a->figures[k] < b->figures[k];
    return false;
}

/* The bound variables in the leading coefficient, counted with their degrees. */
static double bound_degree_of_initial(const eliminator_t *eliminator, const fmpz_mpoly_t f,
                                      slong variable, slong degree)
{
    const space_t *space = eliminator->space;
    slong *degrees = NEW(slong, space->variables), sum = 0;
    fmpz_mpoly_t initial;
    fmpz_mpoly_init(initial, space->ring);
    space_coefficient(initial, f, variable, degree, space);
    fmpz_mpoly_degrees_si(degrees, initial, space->ring);
    for (slong j = 0; j < space->variables; j++)
        sum += eliminator_is_bound(eliminator, j) ? degrees[j] : 0;
    fmpz_mpoly_clear(initial, space->ring);
    flint_free(degrees);
    return (double)sum;
}

/* Linear equations come first, and next a variable that only one equation has. Among those, a
   leading coefficient without unknowns raises no degrees. Markowitz's product breaks the ties. */
static charset_pivot_t choose_pivot(const eliminator_t *eliminator, const polys_t *list,
                                    const int *delays)
{
    const space_t *space = eliminator->space;
    const slong n = space->variables;
    slong *degrees = NEW(slong, list->length * n);
    double *loads = NEW(double, n);
    for (slong i = 0; i < list->length; i++) {
        fmpz_mpoly_degrees_si(degrees + i * n, list->items + i, space->ring);
        for (slong j = 0; j < n; j++)
            loads[j] += (double)(degrees[i * n + j] * list->items[i].length);
    }
    charset_pivot_t best = {.figures = {INFINITY}};
    for (slong k = 0; k < list->length * n; k++) {
        const slong i = k / n, j = k % n, length = list->items[i].length;
        if (degrees[k] == 0 || !eliminator_is_bound(eliminator, j))
            continue;
        const double others = loads[j] - (double)(degrees[k] * length);
        charset_pivot_t pivot = {
            .equation = i,
            .variable = j,
            .figures = {delays ? delays[j] : 0,
                        degrees[k] > 1 && others == 0 ? 1.5 : (double)degrees[k], 0,
                        (double)(length - 1) * others}};
        if (is_better(&pivot, &best))
            pivot.figures[2] = bound_degree_of_initial(eliminator, list->items + i, j, degrees[k]);
        best = is_better(&pivot, &best) ? pivot : best;
    }
    flint_free(degrees);
    flint_free(loads);
    return best;
}

/* If the leading coefficient of the pivot vanishes, includes that and the rest instead. */
static bool splits_off_initial(polys_t *next, eliminator_t *eliminator, const fmpz_mpoly_t g,
                               slong variable)
{
    const space_t *space = eliminator->space;
    const slong degree = space_degree(g, variable, space);
    fmpz_mpoly_t initial, rest;
    fmpz_mpoly_init(initial, space->ring);
    fmpz_mpoly_init(rest, space->ring);
    space_coefficient(initial, g, variable, degree, space);
    const bool vanishes = eliminator_vanishes(eliminator, initial);
    if (vanishes) {
        fmpz_mpoly_set(rest, g, space->ring);
        eliminator_cancel(rest, eliminator, initial, initial, initial, variable, degree);
        eliminator_include_factors(next, eliminator, initial);
        eliminator_include_factors(next, eliminator, rest);
    }
    fmpz_mpoly_clear(initial, space->ring);
    fmpz_mpoly_clear(rest, space->ring);
    return vanishes;
}

/* Divides the other equations by the pivot. It goes to `done` once none of them has its variable.
 */
static void take_step(charset_t *done, polys_t *list, eliminator_t *eliminator,
                      charset_pivot_t pivot)
{
    const space_t *space = eliminator->space;
    const fmpz_mpoly_struct *g = list->items + pivot.equation;
    polys_t next = {0};
    const bool divides = !splits_off_initial(&next, eliminator, g, pivot.variable);
    const slong degree = space_degree(g, pivot.variable, space);
    for (fmpz_mpoly_struct *f = list->items; f < list->items + list->length; f++) {
        if (f == g)
            continue;
        if (divides && space_degree(f, pivot.variable, space) >= degree) {
            eliminator_reduce(f, eliminator, g, pivot.variable);
            eliminator_include_factors(&next, eliminator, f);
        } else {
            polys_include(&next, f, space);
        }
    }
    bool is_last = true;
    for (slong i = 0; i < next.length; i++)
        is_last &= space_degree(next.items + i, pivot.variable, space) == 0;
    if (divides && is_last)
        charset_push(done, g, pivot.variable, space);
    else if (divides)
        polys_include(&next, g, space);
    polys_clear(list, space);
    *list = next;
}

void charset_eliminate(charset_t *charset, eliminator_t *eliminator, const polys_t *equations,
                       const int *delays)
{
    const space_t *space = eliminator->space;
    polys_t list = {0};
    charset_t done = {0};
    for (slong i = 0; i < equations->length; i++)
        eliminator_include_factors(&list, eliminator, equations->items + i);
    while (list.length > 0 && eliminator_pays(eliminator, 0))
        take_step(&done, &list, eliminator, choose_pivot(eliminator, &list, delays));
    for (slong k = done.equations.length - 1; k >= 0; k--)
        charset_push(charset, done.equations.items + k, done.solves[k], space);
    charset_clear(&done, space);
    polys_clear(&list, space);
}
