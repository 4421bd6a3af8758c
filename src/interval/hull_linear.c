/* Bounds unknowns that no single inequality bounds, as in 0 < a + b < 1 and 0 < a - b < 1, by
   Fourier-Motzkin elimination.

   At a given point, each expression equals c + a_1 x_1 + ... + a_n x_n, where the x_j are the
   unbounded unknowns and the coefficients are some numbers in known intervals. Whatever is not
   linear goes into c. Two such forms that are not negative, and whose coefficients of x_j have
   opposite signs, have a positive combination in which x_j cancels exactly. */
#include "interval/hull.h"

/* The rows can square in number with each elimination. Rows past the limit are left out, which
   loses ends but never makes one wrong. */
enum { MOST_UNKNOWNS = 8, MOST_ROWS = 256 };

/* The coefficients of the unbounded unknowns, and then the constant. */
typedef struct {
    interval_t a[MOST_UNKNOWNS + 1];
} linear_form_t;

enum { CONSTANT_TERM = MOST_UNKNOWNS };

typedef struct {
    linear_form_t items[MOST_ROWS];
    slong length;
} inequalities_t;

static bool is_zero(interval_t a)
{
    return a.low == 0 && a.high == 0;
}

static bool is_constant(const linear_form_t *form)
{
    for (int j = 0; j < MOST_UNKNOWNS; j++)
        if (!is_zero(form->a[j]))
            return false;
    return true;
}

static void add_multiple(linear_form_t *sum, const linear_form_t *form, interval_t factor)
{
    for (int j = 0; j <= CONSTANT_TERM; j++)
        if (!is_zero(form->a[j]))
            sum->a[j] = interval_add(sum->a[j], interval_mul(form->a[j], factor));
}

/* The nodes of f have their forms. A term is linear in the last factor that allows it. */
static linear_form_t form_of(const hull_t *hull, const linear_form_t *nodes, const poly_t *f)
{
    linear_form_t sum = {0};
    for (slong t = 0; t < f->length; t++) {
        const power_t *powers = poly_powers(f, t);
        slong k = f->terms[t].length - 1;
        while (k >= 0 && (powers[k].exponent > 1 || is_constant(nodes + powers[k].variable)))
            k--;
        const interval_t rest = hull_term_value(hull, f, t, k);
        if (k >= 0)
            add_multiple(&sum, nodes + powers[k].variable, rest);
        else
            sum.a[CONSTANT_TERM] = interval_add(sum.a[CONSTANT_TERM], rest);
    }
    return sum;
}

static void add_row(inequalities_t *rows, const linear_form_t *form)
{
    if (rows->length < MOST_ROWS && !is_constant(form) && isfinite(form->a[CONSTANT_TERM].high))
        rows->items[rows->length++] = *form;
}

static void add_inequality(inequalities_t *rows, const hull_t *hull, const linear_form_t *nodes,
                           const poly_t *f, double sign)
{
    if (hull_is_complex(hull, f))
        return;
    const linear_form_t form = form_of(hull, nodes, f);
    linear_form_t row = {0};
    add_multiple(&row, &form, interval_point(sign));
    add_row(rows, &row);
}

static void list_rows(inequalities_t *rows, const hull_t *hull, const slong *open, slong count,
                      bool with_equations)
{
    const model_t *model = hull->model;
    const graph_t *graph = &model->graph;
    linear_form_t *nodes = NEW(linear_form_t, graph->length);
    for (slong j = 0; j < count; j++)
        nodes[open[j]].a[j] = interval_point(1);
    for (slong k = graph->unknowns; k < graph->length; k++)
        if (graph->nodes[k].kind == NODE_SUM)
            nodes[k] = form_of(hull, nodes, &graph->nodes[k].operand);
    for (slong i = 0; i < model->conditions.gaps.length; i++)
        if (model->conditions.relations[i] != RELATION_NOT_ZERO)
            add_inequality(rows, hull, nodes, model->conditions.gaps.polys + i, 1);
    for (slong i = 0; with_equations && i < 2 * model->equations.length; i++)
        add_inequality(rows, hull, nodes, model->equations.polys + i / 2, i % 2 ? -1 : 1);
    flint_free(nodes);
}

static void eliminate(inequalities_t *rows, slong j)
{
    inequalities_t *old = COPY(inequalities_t, rows, 1);
    const linear_form_t *const end = old->items + old->length;
    rows->length = 0;
    for (const linear_form_t *row = old->items; row < end; row++)
        if (is_zero(row->a[j]))
            add_row(rows, row);
    for (const linear_form_t *rising = old->items; rising < end; rising++)
        for (const linear_form_t *falling = old->items; rising->a[j].low > 0 && falling < end;
             falling++) {
            if (falling->a[j].high >= 0)
                continue;
            linear_form_t sum = *rising;
            add_multiple(&sum, falling, interval_div(rising->a[j], interval_neg(falling->a[j])));
            sum.a[j] = interval_point(0);
            add_row(rows, &sum);
        }
    flint_free(old);
}

/* Each row now says that a x + c >= 0, for unknown j alone. */
static void take_ends(interval_t *range, const inequalities_t *rows, slong j)
{
    for (const linear_form_t *row = rows->items; row < rows->items + rows->length; row++) {
        if (interval_contains(row->a[j], 0))
            continue;
        const interval_t product = interval_make(-row->a[CONSTANT_TERM].high, INFINITY);
        const interval_t narrower = interval_intersect(*range, interval_div(product, row->a[j]));
        /* With no solution at all, any point will do. */
        *range = interval_is_empty(narrower) ? interval_point(interval_midpoint(*range)) : narrower;
    }
}

void hull_combine_linear(hull_t *hull, bool with_equations)
{
    slong open[MOST_UNKNOWNS], count = 0;
    for (slong j = 0; j < hull->model->graph.unknowns && count < MOST_UNKNOWNS; j++)
        if (!isfinite(interval_magnitude(hull->values[j])))
            open[count++] = j;
    inequalities_t *all = NEW(inequalities_t, 2), *rows = all + 1;
    list_rows(all, hull, open, count, with_equations);
    for (slong j = 0; j < count; j++) {
        *rows = *all;
        for (slong other = 0; other < count; other++)
            if (other != j)
                eliminate(rows, other);
        take_ends(hull->values + open[j], rows, j);
    }
    flint_free(all);
}
