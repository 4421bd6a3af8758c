/* Computes the relative residual of a printed root, correctly rounded: in balls, and exactly if
   those do not settle it. */
#include "program/program.h"
#include "round/relative.h"

/* A factor of an equation: a sum of terms, to a power. */
typedef struct {
    slong equation, first_term, end_term;
    ulong exponent;
} equation_factor_t;

struct relative {
    slong equations;
    system_t terms; /* each an expression of its own */
    program_t program;
    equation_factor_t *factors;
    slong length, capacity;
};

static void add_sum(relative_t *relative, const poly_t *sum, slong equation, ulong exponent)
{
    RESERVE(relative->factors, relative->capacity, relative->length + 1);
    relative->factors[relative->length++] =
        (equation_factor_t){.equation = equation,
                            .first_term = relative->terms.length,
                            .end_term = relative->terms.length + sum->length,
                            .exponent = exponent};
    for (slong t = 0; t < sum->length; t++) {
        poly_t term = {0};
        number_set(poly_push(&term, poly_powers(sum, t), sum->terms[t].length),
                   &sum->terms[t].coefficient);
        system_push(&relative->terms, &term);
    }
}

/* A product counts as a sum of one term too, whose ratio is 1 unless it vanishes. */
static void add_equation(relative_t *relative, const graph_t *graph, const poly_t *f,
                         slong equation)
{
    add_sum(relative, f, equation, 1);
    for (slong k = 0; f->length == 1 && k < f->terms->length; k++) {
        const power_t power = poly_powers(f, 0)[k];
        if (graph->nodes[power.variable].kind == NODE_SUM)
            add_sum(relative, &graph->nodes[power.variable].operand, equation, power.exponent);
    }
}

relative_t *relative_new(const model_t *model)
{
    relative_t *relative = NEW(relative_t, 1);
    relative->equations = model->equations.length;
    relative->terms.variables = model->graph.unknowns;
    for (slong i = 0; i < model->equations.length; i++)
        add_equation(relative, &model->graph, model->equations.polys + i, i);
    program_init_values(&relative->program, &model->graph, &relative->terms);
    return relative;
}

void relative_free(relative_t *relative)
{
    program_clear(&relative->program);
    system_clear(&relative->terms);
    flint_free(relative->factors);
    flint_free(relative);
}

/* The values of the terms in balls, and also exactly once balls have failed. */
typedef struct {
    acb_ptr balls;
    number_t *exact;
    slong precision;
    bool presumes_zeros; /* a sum that the balls cannot tell from zero is zero */
} term_values_t;

static void find_ratio(arb_t ratio, const equation_factor_t *factor, const term_values_t *terms)
{
    acb_t sum;
    arb_t size, sizes;
    number_t exact_sum;
    acb_init(sum);
    arb_init(size);
    arb_init(sizes);
    number_init(&exact_sum);
    for (slong t = factor->first_term; t < factor->end_term; t++) {
        acb_add(sum, sum, terms->balls + t, terms->precision);
        acb_abs(size, terms->balls + t, terms->precision);
        arb_add(sizes, sizes, size, terms->precision);
        if (terms->exact)
            number_add(&exact_sum, &exact_sum, terms->exact + t);
    }
    if (terms->exact)
        number_get_acb(sum, &exact_sum, terms->precision);
    if (terms->presumes_zeros && acb_contains_zero(sum))
        acb_zero(sum);
    acb_abs(ratio, sum, terms->precision);
    if (!arb_is_zero(ratio))
        arb_div(ratio, ratio, sizes, terms->precision);
    arb_pow_ui(ratio, ratio, factor->exponent, terms->precision);
    acb_clear(sum);
    arb_clear(size);
    arb_clear(sizes);
    number_clear(&exact_sum);
}

static bool round_largest(decimal_t *value, const relative_t *relative, const term_values_t *terms,
                          slong shown)
{
    arb_ptr products = _arb_vec_init(relative->equations);
    acb_t largest;
    arb_t ratio;
    acb_init(largest);
    arb_init(ratio);
    for (slong i = 0; i < relative->equations; i++)
        arb_one(products + i);
    for (const equation_factor_t *f = relative->factors; f < relative->factors + relative->length;
         f++) {
        find_ratio(ratio, f, terms);
        arb_mul(products + f->equation, products + f->equation, ratio, terms->precision);
    }
    bool finite = true;
    for (slong i = 0; i < relative->equations; i++) {
        finite &= arb_is_finite(products + i);
        arb_max(acb_realref(largest), acb_realref(largest), products + i, terms->precision);
    }
    decimal_t nothing = {0};
    const bool rounded =
        finite && decimal_round(value, &nothing, largest, shown, TIES_PRESUMED) != ROUND_TOO_WIDE;
    _arb_vec_clear(products, relative->equations);
    acb_clear(largest);
    arb_clear(ratio);
    return rounded;
}

static void round_exactly(decimal_t *value, const relative_t *relative, term_values_t *terms,
                          const decimal_t *point, slong shown)
{
    const slong n = relative->program.variables, count = relative->terms.length;
    number_t *x = decimal_point_exactly(point, n);
    terms->exact = number_vec_init(count);
    fmpz_one(&value->mantissa);
    value->exponent = 0;
    for (bool done = !program_evaluate_exactly(terms->exact, &relative->program, x); !done;
         terms->precision *= 2) {
        for (slong t = 0; t < count; t++)
            number_get_acb(terms->balls + t, terms->exact + t, terms->precision);
        done = round_largest(value, relative, terms, shown);
    }
    number_vec_clear(terms->exact, count);
    number_vec_clear(x, n);
}

void relative_at(decimal_t *value, const relative_t *relative, const decimal_t *point, slong digits,
                 slong shown)
{
    const slong n = relative->program.variables;
    term_values_t terms = {.balls = _acb_vec_init(relative->terms.length + 1),
                           .precision = 8 * digits + 128,
                           .presumes_zeros = relative->program.function_count > 0};
    terms.precision += terms.presumes_zeros ? 2 * TIE_BITS : 0;
    acb_ptr x = _acb_vec_init(n);
    for (slong j = 0; j < n; j++)
        decimal_get_acb(x + j, point + 2 * j, terms.precision);
    program_evaluate_acb(terms.balls, NULL, &relative->program, x, terms.precision);
    if (!round_largest(value, relative, &terms, shown))
        round_exactly(value, relative, &terms, point, shown);
    _acb_vec_clear(x, n);
    _acb_vec_clear(terms.balls, relative->terms.length + 1);
}
