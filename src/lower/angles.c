/* Chooses the base angles of a trigonometric system, and writes the cosine and sine of an integer
   combination of them by the addition formulas. */
#include "lower/angles.h"
#include "lower/relations.h"

/* A tangent has half the period of a sine. */
static slong periods_per_turn(function_kind kind)
{
    return kind == FUNCTION_TAN || kind == FUNCTION_COT ? 2 : 1;
}

static bool refuse_multiple(const base_t *base, slong i, context_t *context)
{
    return context_refuse(context,
                          "the multiples of the angle %s, over their common denominator, pass the "
                          "limit of %d; make a multiple of it the unknown",
                          base->survey->model->names[base->unknown[i]], LIMIT_ANGLE_MULTIPLE);
}

/* The slope of angle i over its denominator, in a multiple of a form. */
static void scaled_slope(fmpq_t slope, const base_t *base, const affine_t *form, slong multiple,
                         slong i)
{
    const slong j = base->unknown[i];
    fmpq_mul_si(slope, form->slopes + j, multiple * base->angles[j].denominator);
}

static bool is_within_limit(const fmpz_t value)
{
    return fmpz_cmp_si(value, LIMIT_ANGLE_MULTIPLE) <= 0 &&
           fmpz_cmp_si(value, -LIMIT_ANGLE_MULTIPLE) >= 0;
}

/* The first angle whose slope in this multiple of a form is not an integer within the limit, or -1.
   If there is none, `row` is that multiple in the base angles. */
static slong write_in_base(slong *row, const base_t *base, const affine_t *form, slong multiple)
{
    fmpq_t slope;
    fmpq_init(slope);
    memset(row, 0, base->count * sizeof *row);
    slong bad = -1;
    for (slong i = 0; bad < 0 && i < base->count; i++) {
        scaled_slope(slope, base, form, multiple, i);
        if (!fmpz_is_one(fmpq_denref(slope)) || !is_within_limit(fmpq_numref(slope)))
            bad = i;
        for (slong k = 0; bad < 0 && !fmpq_is_zero(slope) && k < base->count; k++)
            row[k] += fmpz_get_si(fmpq_numref(slope)) * base->in_base[i * base->count + k];
    }
    fmpq_clear(slope);
    return bad;
}

/* The denominator of that slope, or 0 past the limit. */
static slong slope_denominator(const base_t *base, const affine_t *form, slong multiple, slong i)
{
    fmpq_t slope;
    fmpq_init(slope);
    scaled_slope(slope, base, form, multiple, i);
    const slong result = is_within_limit(fmpq_denref(slope)) ? fmpz_get_si(fmpq_denref(slope)) : 0;
    fmpq_clear(slope);
    return result;
}

slong base_least_multiple(const base_t *base, const affine_t *form)
{
    slong multiple = 1;
    for (slong i = 0; i < base->count; i++) {
        multiple *= slope_denominator(base, form, multiple, i);
        if (multiple == 0 || multiple > LIMIT_ANGLE_MULTIPLE)
            return 0;
    }
    slong *row = NEW(slong, base->count);
    const bool fits = write_in_base(row, base, form, multiple) < 0;
    flint_free(row);
    return fits ? multiple : 0;
}

/* Rows of integers, one for each base angle. */
typedef struct {
    slong *entries;
    slong length, capacity, width;
} angle_rows_t;

/* Takes sign times column `from` off column `to`: base angle `from` gains sign times the other. */
static void shear(slong *entries, slong length, slong width, slong to, slong from, slong sign)
{
    for (slong *row = entries; row < entries + length * width; row += width)
        row[to] -= sign * row[from];
}

static bool shear_pays(const angle_rows_t *rows, slong to, slong from, slong sign)
{
    slong gain = 0;
    for (slong r = 0; r < rows->length; r++) {
        const slong *row = rows->entries + r * rows->width;
        gain += labs(row[to]) - labs(row[to] - sign * row[from]);
    }
    return gain > 0;
}

/* The degree of a cosine is the sum of the sizes of its row. So a + b becomes a base angle in the
   place of b while that lowers the total: the equations of a planar robot arm are then linear in
   the cosines and sines. */
static void reduce_base(base_t *base, angle_rows_t *rows)
{
    const slong m = base->count;
    for (bool changed = true; changed;) {
        changed = false;
        for (slong *row = rows->entries; row < rows->entries + rows->length * m; row += m)
            for (slong from = m - 1; from >= 0; from--)
                for (slong to = 0; row[from] != 0 && to < m; to++) {
                    const slong sign = (row[to] > 0) == (row[from] > 0) ? 1 : -1;
                    if (to == from || row[to] == 0 || !shear_pays(rows, to, from, sign))
                        continue;
                    shear(rows->entries, rows->length, m, to, from, sign);
                    shear(base->in_base, m, m, to, from, sign);
                    changed = true;
                }
    }
}

/* Conditions count too, since the period is that of the whole problem. */
static bool find_denominators(const base_t *base, angle_t *angles, const bool *used,
                              context_t *context)
{
    const graph_t *graph = &base->survey->model->graph;
    for (slong k = graph->unknowns; k < graph->length; k++) {
        const affine_t *form = &base->survey->traits[k].argument;
        if (!used[k] || !affine_is_in_angles(form, base->survey))
            continue;
        for (slong i = 0; i < base->count; i++) {
            slong *denominator = &angles[base->unknown[i]].denominator;
            *denominator *=
                slope_denominator(base, form, periods_per_turn(graph->nodes[k].function.kind), i);
            if (*denominator == 0 || *denominator > LIMIT_ANGLE_MULTIPLE)
                return refuse_multiple(base, i, context);
        }
    }
    return true;
}

static bool choose_base(base_t *base, const bool *used, context_t *context)
{
    const survey_t *survey = base->survey;
    const graph_t *graph = &survey->model->graph;
    angle_rows_t rows = {.width = base->count};
    slong bad = -1;
    for (slong k = graph->unknowns; bad < 0 && k < graph->length; k++) {
        const affine_t *form = &survey->traits[k].argument;
        if (!used[k] || !affine_is_in_angles(form, survey))
            continue;
        RESERVE(rows.entries, rows.capacity, (rows.length + 1) * rows.width);
        slong *row = rows.entries + rows.length * rows.width;
        bad = write_in_base(row, base, form, 1);
        if (bad >= 0)
            bad = write_in_base(row, base, form, periods_per_turn(graph->nodes[k].function.kind));
        rows.length += survey->in_equations[k];
    }
    if (bad < 0 && rows.length > 0)
        reduce_base(base, &rows);
    flint_free(rows.entries);
    return bad < 0 || refuse_multiple(base, bad, context);
}

bool base_init(base_t *base, angle_t *angles, const survey_t *survey, const bool *used,
               context_t *context)
{
    const slong n = survey->model->graph.unknowns;
    *base = (base_t){
        .survey = survey, .angles = angles, .unknown = NEW(slong, n), .circles = NEW(circle_t, n)};
    for (slong j = 0; j < n; j++)
        if (survey->traits[j].is_angle) {
            angles[j].denominator = 1;
            poly_set(&angles[j].unit, &survey->traits[j].unit);
            base->circles[base->count] = (circle_t){.cosine = j, .sine = n + base->count};
            base->unknown[base->count++] = j;
        }
    base->in_base = NEW(slong, base->count * base->count);
    for (slong i = 0; i < base->count; i++)
        base->in_base[i * base->count + i] = 1;
    return base->count == 0 ||
           (find_denominators(base, angles, used, context) && choose_base(base, used, context));
}

bool base_place_followers(const base_t *base, angle_t *angles, context_t *context)
{
    const model_t *model = base->survey->model;
    for (slong j = 0; j < model->graph.unknowns; j++) {
        affine_t form;
        if (!relations_define(model, j) ||
            !affine_init_in_angles(&form, base->survey, model->outputs.polys + j))
            continue;
        angles[j].denominator = 1;
        angles[j].multiple = base_least_multiple(base, &form);
        if (form.factor)
            poly_set(&angles[j].unit, form.factor);
        affine_clear(&form, base->survey);
        if (angles[j].multiple == 0)
            return context_refuse(context,
                                  "the multiples of angles that make up %s pass the limit of %d; "
                                  "leave it out, and compute it from the roots",
                                  model->names[j], LIMIT_ANGLE_MULTIPLE);
    }
    return true;
}

void base_clear(base_t *base)
{
    flint_free(base->unknown);
    flint_free(base->in_base);
    flint_free(base->circles);
}

static void append_product(poly_t *sum, slong sign, slong a, slong b)
{
    const power_t square = {.variable = (int32_t)a, .exponent = 2};
    const power_t factors[] = {{.variable = (int32_t)FLINT_MIN(a, b), .exponent = 1},
                               {.variable = (int32_t)FLINT_MAX(a, b), .exponent = 1}};
    number_set_si(a == b ? poly_push(sum, &square, 1) : poly_push(sum, factors, 2), sign, 0);
}

/* For a + sign b. */
static circle_t circle_add(graph_t *graph, circle_t a, slong sign, circle_t b)
{
    poly_t cosine = {0}, sine = {0};
    append_product(&cosine, 1, a.cosine, b.cosine);
    append_product(&cosine, -sign, a.sine, b.sine);
    append_product(&sine, 1, a.sine, b.cosine);
    append_product(&sine, sign, a.cosine, b.sine);
    poly_normalise(&cosine);
    poly_normalise(&sine);
    circle_t sum = {.cosine = graph_add(graph, NODE_SUM, &cosine)};
    sum.sine = graph_add(graph, NODE_SUM, &sine);
    return sum;
}

/* The multiple is positive. */
static circle_t circle_multiply(graph_t *graph, circle_t a, slong multiple)
{
    if (multiple == 1)
        return a;
    const circle_t half = circle_multiply(graph, a, multiple / 2);
    const circle_t even = circle_add(graph, half, 1, half);
    return multiple % 2 ? circle_add(graph, even, 1, a) : even;
}

/* The sum starts from the nodes 1 and 0, which rewriting folds away. */
static circle_t circle_of_row(graph_t *graph, const base_t *base, const slong *row)
{
    poly_t number = {0};
    circle_t sum = {.sine = graph_add(graph, NODE_SUM, &number)};
    poly_set_si(&number, 1, 0);
    sum.cosine = graph_add(graph, NODE_SUM, &number);
    for (slong i = 0; i < base->count; i++)
        if (row[i] != 0)
            sum = circle_add(graph, sum, row[i] > 0 ? 1 : -1,
                             circle_multiply(graph, base->circles[i], labs(row[i])));
    return sum;
}

static slong function_of_multiple(graph_t *graph, function_kind kind, const poly_t *f,
                                  slong multiple)
{
    poly_t operand = {0};
    poly_append(&operand, f, multiple);
    poly_normalise(&operand);
    return graph_add_function(graph, (function_t){.kind = kind}, &operand);
}

circle_t base_circle(graph_t *graph, const base_t *base, const affine_t *form, slong multiple,
                     const poly_t *offset)
{
    slong *row = NEW(slong, base->count);
    write_in_base(row, base, form, multiple);
    const circle_t circle = circle_of_row(graph, base, row);
    flint_free(row);
    if (offset->length == 0)
        return circle;
    circle_t shift = {.cosine = function_of_multiple(graph, FUNCTION_COS, offset, multiple)};
    shift.sine = function_of_multiple(graph, FUNCTION_SIN, offset, multiple);
    return circle_add(graph, circle, 1, shift);
}

circle_t base_circle_of_angle(graph_t *graph, const base_t *base, slong i)
{
    return circle_of_row(graph, base, base->in_base + i * base->count);
}
