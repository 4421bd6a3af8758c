#include "model/expression.h"

#include "model/program.h"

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

void expression_constants_acb(acb_ptr values, const graph_t *graph, const system_t *expressions,
                              slong precision)
{
    program_t program;
    acb_ptr x = _acb_vec_init(graph->unknowns);
    program_init_values(&program, graph, expressions);
    program_evaluate_acb(values, NULL, &program, x, precision);
    program_clear(&program);
    _acb_vec_clear(x, graph->unknowns);
}

void expression_constant_acb(acb_t value, const graph_t *graph, const poly_t *f, slong precision)
{
    system_t list = {.variables = graph->unknowns};
    system_push_copy(&list, f);
    expression_constants_acb(value, graph, &list, precision);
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
