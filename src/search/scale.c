/* Exact and enclosed coefficients, and the comparison and the bounds of asymptotic monomials. */
#include "search/scale.h"

#include "constant/identity.h"

/* An exact coefficient with more terms becomes a ball. */
enum { MOST_COEFFICIENT_TERMS = 40 };

void scales_init(scales_t *scales, graph_t *graph, const context_t *context)
{
    *scales = (scales_t){.graph = graph, .context = context};
    arb_init(scales->least_log_log);
}

static void drop_symbols(scales_t *scales)
{
    for (; scales->length > 0; scales->length--) {
        arb_clear(scales->symbols[scales->length - 1].ball);
        poly_clear(&scales->symbols[scales->length - 1].exponent);
    }
}

void scales_clear(scales_t *scales)
{
    drop_symbols(scales);
    for (slong k = 0; k < scales->evaluated; k++)
        acb_clear(scales->values + k);
    flint_free(scales->values);
    flint_free(scales->symbols);
    system_clear(&scales->zeros);
    system_clear(&scales->doubts);
    arb_clear(scales->least_log_log);
}

static scale_symbol_t *add_symbol(scales_t *scales, slong rank)
{
    RESERVE(scales->symbols, scales->capacity, scales->length + 1);
    scale_symbol_t *symbol = scales->symbols + scales->length++;
    *symbol = (scale_symbol_t){.rank = rank};
    arb_init(symbol->ball);
    return symbol;
}

static const scale_symbol_t *symbol_of(const scales_t *scales, slong variable)
{
    return scales->symbols + (variable - SCALE_LOG_LOG);
}

void scales_set_range(scales_t *scales, slong exponent)
{
    drop_symbols(scales);
    add_symbol(scales, 1);
    poly_set_variable(&add_symbol(scales, 2)->exponent, SCALE_LOG_LOG);
    arb_const_log2(scales->least_log_log, SCALE_BITS);
    arb_mul_si(scales->least_log_log, scales->least_log_log, -exponent, SCALE_BITS);
    arb_log(scales->least_log_log, scales->least_log_log, SCALE_BITS);
}

static void evaluate_new_nodes(scales_t *scales)
{
    const graph_t *graph = scales->graph;
    if (scales->evaluated < graph->length)
        scales->values = flint_realloc(scales->values, graph->length * sizeof(acb_struct));
    for (slong k = scales->evaluated; k < graph->length; k++) {
        acb_init(scales->values + k);
        if (!graph->nodes[k].varies)
            graph_evaluate_node(scales->values, graph, k, SCALE_BITS);
        if (!acb_is_real(scales->values + k))
            acb_indeterminate(scales->values + k);
    }
    scales->evaluated = graph->length;
}

bool coefficient_is_exact(const poly_t *c)
{
    return poly_variables(c) <= SCALE_LOG_LOG;
}

void coefficient_get_ball(arb_t ball, scales_t *scales, const poly_t *c)
{
    evaluate_new_nodes(scales);
    arb_t term, power;
    arb_init(term);
    arb_init(power);
    arb_zero(ball);
    for (slong t = 0; t < c->length; t++) {
        arb_set_fmpq(term, c->terms[t].coefficient.re, SCALE_BITS);
        for (slong k = 0; k < c->terms[t].length; k++) {
            const power_t p = poly_powers(c, t)[k];
            arb_srcptr base = p.variable < SCALE_LOG_LOG ? acb_realref(scales->values + p.variable)
                                                         : symbol_of(scales, p.variable)->ball;
            arb_pow_ui(power, base, p.exponent, SCALE_BITS);
            arb_mul(term, term, power, SCALE_BITS);
        }
        arb_add(ball, ball, term, SCALE_BITS);
    }
    arb_clear(term);
    arb_clear(power);
}

void coefficient_set_ball(poly_t *c, scales_t *scales, const arb_t ball)
{
    arb_set(add_symbol(scales, 0)->ball, ball);
    poly_set_variable(c, SCALE_LOG_LOG + scales->length - 1);
}

static bool is_proven_zero(scales_t *scales, const poly_t *c)
{
    if (system_contains(&scales->zeros, c) || system_contains(&scales->doubts, c))
        return system_contains(&scales->zeros, c);
    fmpq_t fraction;
    fmpq_init(fraction);
    const bool zero =
        constant_is_fraction(fraction, scales->graph, c, scales->context) && fmpq_is_zero(fraction);
    system_push_copy(zero ? &scales->zeros : &scales->doubts, c);
    fmpq_clear(fraction);
    return zero;
}

int coefficient_sign(scales_t *scales, const poly_t *c)
{
    if (c->pool_length == 0)
        return c->length == 0 ? 0 : fmpq_sgn(c->terms->coefficient.re);
    arb_t ball;
    arb_init(ball);
    coefficient_get_ball(ball, scales, c);
    int sign = arb_is_positive(ball) - arb_is_negative(ball);
    if (sign == 0 && !arb_is_zero(ball) &&
        !(arb_is_finite(ball) && coefficient_is_exact(c) && is_proven_zero(scales, c)))
        sign = SIGN_UNKNOWN;
    arb_clear(ball);
    return sign;
}

void coefficient_mul(poly_t *c, scales_t *scales, const poly_t *a, const poly_t *b)
{
    arb_t ball, other;
    arb_init(ball);
    arb_init(other);
    const bool is_long = a->length * b->length > 4 * (slong)MOST_COEFFICIENT_TERMS;
    if (is_long) {
        coefficient_get_ball(ball, scales, a);
        coefficient_get_ball(other, scales, b);
        arb_mul(ball, ball, other, SCALE_BITS);
    } else {
        poly_mul(c, a, b);
        if (c->length > MOST_COEFFICIENT_TERMS)
            coefficient_get_ball(ball, scales, c);
    }
    if (is_long || c->length > MOST_COEFFICIENT_TERMS)
        coefficient_set_ball(c, scales, ball);
    arb_clear(ball);
    arb_clear(other);
}

/* A value that Arb gives exactly as a small whole number, as it does exp(0), needs no node. */
static void apply_node(poly_t *c, scales_t *scales, const node_t *like)
{
    acb_t z;
    acb_init(z);
    coefficient_get_ball(acb_realref(z), scales, c);
    if (like->kind == NODE_INVERSE)
        acb_inv(z, z, SCALE_BITS);
    else
        function_acb(z, like->function, z, SCALE_BITS);
    if (!acb_is_real(z))
        acb_indeterminate(z);
    if (acb_is_int(z) && arf_cmpabs_2exp_si(arb_midref(acb_realref(z)), FLINT_BITS / 2) < 0)
        poly_set_si(c, arf_get_si(arb_midref(acb_realref(z)), ARF_RND_NEAR), 0);
    else if (coefficient_is_exact(c) && acb_is_finite(z))
        poly_set_variable(c, graph_add_like(scales->graph, like, c));
    else
        coefficient_set_ball(c, scales, acb_realref(z));
    poly_normalise(c);
    acb_clear(z);
}

void coefficient_invert(poly_t *c, scales_t *scales)
{
    if (c->pool_length == 0 && c->length == 1)
        number_inv(&c->terms->coefficient, &c->terms->coefficient);
    else
        apply_node(c, scales, &(node_t){.kind = NODE_INVERSE});
}

void coefficient_apply(poly_t *c, scales_t *scales, function_t function)
{
    apply_node(c, scales, &(node_t){.kind = NODE_FUNCTION, .function = function});
}

static slong rank_of(const scales_t *scales, slong variable)
{
    return variable < SCALE_LOG_LOG ? 0 : symbol_of(scales, variable)->rank;
}

slong scales_take_fastest(poly_t *coefficient, poly_t *exponent, const scales_t *scales)
{
    slong fastest = -1;
    for (slong t = 0; t < exponent->length; t++)
        for (slong k = 0; k < exponent->terms[t].length; k++)
            if (rank_of(scales, poly_powers(exponent, t)[k].variable) > rank_of(scales, fastest))
                fastest = poly_powers(exponent, t)[k].variable;
    poly_t rest = {0};
    power_t *others = NEW(power_t, exponent->pool_length);
    poly_clear(coefficient);
    for (slong t = 0; t < exponent->length; t++) {
        const term_t *term = exponent->terms + t;
        slong count = 0;
        for (slong k = 0; k < term->length; k++)
            if (poly_powers(exponent, t)[k].variable != fastest)
                others[count++] = poly_powers(exponent, t)[k];
        number_set(poly_push(count < term->length ? coefficient : &rest, others, count),
                   &term->coefficient);
    }
    poly_normalise(coefficient);
    poly_move(exponent, &rest);
    flint_free(others);
    return fastest;
}

/* Splits off the fastest scale whose coefficient is not zero, and returns the sign of that. */
static int take_leader(slong *scale, poly_t *coefficient, poly_t *exponent, scales_t *scales)
{
    int sign = 0;
    while (sign == 0 && (*scale = scales_take_fastest(coefficient, exponent, scales)) >= 0)
        sign = coefficient_sign(scales, coefficient);
    return sign;
}

static poly_t difference(const poly_t *a, const poly_t *b)
{
    poly_t result = {0};
    poly_append(&result, a, 1);
    poly_append(&result, b, -1);
    poly_normalise(&result);
    return result;
}

/* Whether a monomial is t to a rational power, as most are. */
static bool is_plain_power(const poly_t *exponent)
{
    return exponent->length == 1 && exponent->terms->degree == 1 &&
           poly_powers(exponent, 0)->variable == SCALE_LOG;
}

int scales_compare(scales_t *scales, const poly_t *a, const poly_t *b)
{
    if (is_plain_power(a) && is_plain_power(b)) {
        const int order = fmpq_cmp(a->terms->coefficient.re, b->terms->coefficient.re);
        return (order > 0) - (order < 0);
    }
    poly_t quotient = difference(a, b), coefficient = {0};
    slong scale;
    const int trend = take_leader(&scale, &coefficient, &quotient, scales);
    poly_clear(&quotient);
    poly_clear(&coefficient);
    return trend;
}

int scales_trend(scales_t *scales, const poly_t *exponent)
{
    return scales_compare(scales, exponent, &(const poly_t){0});
}

/* With L = log(1/t), log(L) / L is positive, and falls from L = e on. False if L can be less. */
static bool enclose_log_log_over_log(arb_t ball, const scales_t *scales)
{
    arb_sub_ui(ball, scales->least_log_log, 1, SCALE_BITS);
    if (!arb_is_positive(ball))
        return false;
    arb_neg(ball, scales->least_log_log);
    arb_exp(ball, ball, SCALE_BITS);
    arb_mul(ball, ball, scales->least_log_log, SCALE_BITS);
    arb_mul_2exp_si(ball, ball, -1);
    arb_t half;
    arb_init(half);
    arb_set(half, ball);
    arb_add_error(ball, half);
    arb_clear(half);
    return true;
}

/* Encloses one scale over a faster one. With L = log(1/t), 0 < log L <= 0.75 sqrt(L). */
static void enclose_scale_ratio(arb_t ball, scales_t *scales, slong slower, slong faster)
{
    if (slower == SCALE_LOG_LOG && faster == SCALE_LOG && enclose_log_log_over_log(ball, scales))
        return;
    poly_t root = {0};
    poly_set_variable(&root, SCALE_LOG_LOG);
    fmpq_set_si(root.terms->coefficient.re, 1, 2);
    scales_enclose(ball, scales,
                   slower == SCALE_LOG_LOG ? &root : &symbol_of(scales, slower)->exponent,
                   &symbol_of(scales, faster)->exponent);
    if (slower == SCALE_LOG_LOG) {
        arb_t factor;
        arb_init(factor);
        arb_set_d(factor, 0.375);
        mag_set_d(arb_radref(factor), 0.375);
        arb_mul(ball, ball, factor, SCALE_BITS);
        arb_clear(factor);
    }
    poly_clear(&root);
}

/* Replaces a ball by its upper end. */
static void take_upper_end(arb_t ball)
{
    arb_get_ubound_arf(arb_midref(ball), ball, SCALE_BITS);
    mag_zero(arb_radref(ball));
}

/* The exponent is b (c + c_1 b_1/b + ...) for its fastest scale b. If the bracket is at most -d <
   0, the monomial is at most exp(-d min b). */
void scales_enclose(arb_t ball, scales_t *scales, const poly_t *a, const poly_t *b)
{
    poly_t exponent = difference(a, b), coefficient = {0};
    arb_t term, ratio;
    arb_init(term);
    arb_init(ratio);
    slong leader;
    const int trend = take_leader(&leader, &coefficient, &exponent, scales);
    coefficient_get_ball(ball, scales, &coefficient);
    for (slong scale;
         trend < 0 && (scale = scales_take_fastest(&coefficient, &exponent, scales)) >= 0;) {
        coefficient_get_ball(term, scales, &coefficient);
        enclose_scale_ratio(ratio, scales, scale, leader);
        arb_addmul(ball, term, ratio, SCALE_BITS);
    }
    if (trend == 0) {
        arb_one(ball);
    } else if (trend < 0 && arb_is_negative(ball)) {
        arb_inv(ratio, scales->least_log_log, SCALE_BITS);
        if (leader != SCALE_LOG_LOG)
            scales_enclose(ratio, scales, &(const poly_t){0}, &symbol_of(scales, leader)->exponent);
        const bool is_bounded = arb_is_finite(ratio);
        take_upper_end(ball);
        take_upper_end(ratio);
        arb_div(ball, ball, ratio, SCALE_BITS);
        arb_exp(ball, ball, SCALE_BITS);
        arb_zero(term);
        arb_union(ball, ball, term, SCALE_BITS);
        if (!is_bounded)
            arb_indeterminate(ball);
    } else {
        arb_indeterminate(ball);
    }
    arb_clear(term);
    arb_clear(ratio);
    poly_clear(&exponent);
    poly_clear(&coefficient);
}

slong scales_include(scales_t *scales, const poly_t *exponent)
{
    slong rank = 2;
    for (slong k = 1; k < scales->length; k++) {
        if (scales->symbols[k].rank == 0)
            continue;
        const int order = scales_compare(scales, exponent, &scales->symbols[k].exponent);
        if (order == 0 || order == SIGN_UNKNOWN)
            return order == 0 ? SCALE_LOG_LOG + k : -1;
        rank += order > 0;
    }
    for (slong k = 0; k < scales->length; k++)
        scales->symbols[k].rank += scales->symbols[k].rank >= rank;
    poly_set(&add_symbol(scales, rank)->exponent, exponent);
    return SCALE_LOG_LOG + scales->length - 1;
}
