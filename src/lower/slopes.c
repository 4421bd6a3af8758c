#include "lower/slopes.h"

/* A product of sums of constants is multiplied out only up to so many terms. */
enum { MOST_TERMS = 1000 };

/* Adds `weight` times term t of f to the offset, or without its one factor that varies to the
   weight of that node. */
static bool spread_term(poly_t *weights, poly_t *offset, const survey_t *survey, const poly_t *f,
                        slong t, const poly_t *weight)
{
    power_t *constants = NEW(power_t, f->terms[t].length);
    slong length = 0, degree = 0;
    poly_t *sum = offset;
    for (slong k = 0; k < f->terms[t].length; k++) {
        const power_t power = poly_powers(f, t)[k];
        if (survey->traits[power.variable].varies) {
            degree += power.exponent;
            sum = weights + power.variable;
        } else {
            constants[length++] = power;
        }
    }
    if (degree <= 1) {
        poly_t term = {0};
        number_set(poly_push(&term, constants, length), &f->terms[t].coefficient);
        poly_normalise(&term);
        poly_mul(&term, &term, weight);
        poly_append(sum, &term, 1);
        poly_clear(&term);
    }
    flint_free(constants);
    return degree <= 1;
}

static bool spread(poly_t *weights, poly_t *offset, const survey_t *survey, const poly_t *f,
                   const poly_t *weight)
{
    bool ok = weight->length <= MOST_TERMS;
    for (slong t = 0; ok && t < f->length; t++)
        ok = spread_term(weights, offset, survey, f, t, weight);
    return ok;
}

bool line_init(line_t *line, const survey_t *survey, const poly_t *expression)
{
    const graph_t *graph = &survey->model->graph;
    const slong n = graph->unknowns, top = FLINT_MAX(poly_variables(expression), n);
    poly_t *weights = NEW(poly_t, top + 1);
    *line = (line_t){.slopes = NEW(poly_t, n), .length = n};
    poly_set_si(weights + top, 1, 0);
    bool ok = spread(weights, &line->offset, survey, expression, weights + top);
    for (slong k = top - 1; ok && k >= 0; k--) {
        poly_normalise(weights + k);
        if (k < n)
            poly_move(line->slopes + k, weights + k);
        else if (weights[k].length > 0)
            ok = graph->nodes[k].kind == NODE_SUM &&
                 spread(weights, &line->offset, survey, &graph->nodes[k].operand, weights + k);
    }
    poly_vec_clear(weights, top + 1);
    poly_normalise(&line->offset);
    if (!ok)
        line_clear(line);
    return ok;
}

void line_clear(line_t *line)
{
    poly_vec_clear(line->slopes, line->length);
    poly_clear(&line->offset);
}

bool expression_ratio(fmpq_t ratio, const poly_t *f, const poly_t *g)
{
    if (f->length != g->length || f->length == 0 || f->pool_length != g->pool_length)
        return false;
    number_t factor;
    poly_t scaled = {0};
    number_init(&factor);
    number_inv(&factor, &g->terms->coefficient);
    number_mul(&factor, &factor, &f->terms->coefficient);
    poly_set(&scaled, g);
    poly_scale(&scaled, &factor);
    const bool found = fmpq_is_zero(factor.im) && poly_equal(&scaled, f);
    fmpq_set(ratio, factor.re);
    poly_clear(&scaled);
    number_clear(&factor);
    return found;
}

void expression_constant_acb(acb_t value, const graph_t *graph, const poly_t *f, slong precision)
{
    system_t list = {.variables = graph->unknowns};
    program_t program;
    acb_ptr x = _acb_vec_init(graph->unknowns);
    system_push_copy(&list, f);
    program_init_values(&program, graph, &list);
    program_evaluate_acb(value, NULL, &program, x, precision);
    program_clear(&program);
    _acb_vec_clear(x, graph->unknowns);
    system_clear(&list);
}

/* Keeps powers in the order of their nodes, and joins those of one. Returns the new length. */
static slong insert_power(power_t *powers, slong length, power_t power)
{
    slong at = length;
    while (at > 0 && powers[at - 1].variable > power.variable)
        at--;
    if (at > 0 && powers[at - 1].variable == power.variable) {
        powers[at - 1].exponent += power.exponent;
        return length;
    }
    memmove(powers + at + 1, powers + at, (length - at) * sizeof *powers);
    powers[at] = power;
    return length + 1;
}

poly_t expression_image(const poly_t *f, const slong *image)
{
    poly_t result = {0};
    power_t *powers = NEW(power_t, f->pool_length);
    for (slong t = 0; t < f->length; t++) {
        slong length = 0;
        for (slong k = 0; k < f->terms[t].length; k++) {
            power_t power = poly_powers(f, t)[k];
            power.variable = (int32_t)image[power.variable];
            length = insert_power(powers, length, power);
        }
        number_set(poly_push(&result, powers, length), &f->terms[t].coefficient);
    }
    flint_free(powers);
    poly_normalise(&result);
    return result;
}
