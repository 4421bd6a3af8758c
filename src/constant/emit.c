/* Writes elements of the field of constants as expressions on a model's graph, and spells constants
   for messages. */
#include "constant/emit.h"

void emitter_init(emitter_t *emitter, numbers_t *field, graph_t *graph, system_t *guards)
{
    *emitter = (emitter_t){.field = field, .graph = graph, .guards = guards};
    for (slong k = 0; k < MOST_GENERATORS; k++)
        emitter->nodes[k] = -1;
}

static slong generator_node(emitter_t *emitter, slong k)
{
    if (emitter->nodes[k] >= 0)
        return emitter->nodes[k];
    const generator_t *generator = emitter->field->generators + k;
    const bool unit = generator->kind == GENERATOR_UNIT;
    poly_t operand = {0};
    emit_element(&operand, emitter,
                 unit ? element_scale(emitter->field, generator->operand, 1, 2)
                      : generator->operand);
    const function_t function = unit ? (function_t){.kind = FUNCTION_TAN} : generator->function;
    return emitter->nodes[k] = graph_add_function(emitter->graph, function, &operand);
}

/* Takes over the divisor. */
static void divide(poly_t *f, emitter_t *emitter, poly_t *divisor)
{
    const slong before = emitter->graph->length;
    const slong node = graph_add(emitter->graph, NODE_INVERSE, divisor);
    if (emitter->guards && node >= before)
        system_push_copy(emitter->guards, &emitter->graph->nodes[node].operand);
    poly_mul_by_variable(f, node, 1);
}

/* Makes f one node plus I times another. */
static void name_parts(poly_t *f, graph_t *graph)
{
    poly_t re = {0}, im = {0};
    for (slong t = 0; t < f->length; t++) {
        const term_t *term = f->terms + t;
        fmpq_set(poly_push(&re, poly_powers(f, t), term->length)->re, term->coefficient.re);
        fmpq_set(poly_push(&im, poly_powers(f, t), term->length)->re, term->coefficient.im);
    }
    poly_normalise(&re);
    poly_normalise(&im);
    poly_set_variable(f, graph_add(graph, NODE_SUM, &re));
    const power_t sine = {.variable = (int32_t)graph_add(graph, NODE_SUM, &im), .exponent = 1};
    number_set_si(poly_push(f, &sine, 1), 0, 1);
    poly_normalise(f);
}

/* A positive power of the unit (1 + I t)^2/(1 + t^2). Repeated squaring keeps every node within
   [-1, 1], where a polynomial in t would cancel. */
static void unit_power(poly_t *power, emitter_t *emitter, slong k, ulong exponent)
{
    const int32_t t = (int32_t)generator_node(emitter, k);
    poly_t unit = {0}, norm = {0};
    number_set_si(poly_push(&unit, &(power_t){t, 2}, 1), -1, 0);
    number_set_si(poly_push(&unit, &(power_t){t, 1}, 1), 0, 2);
    number_set_si(poly_push(&unit, NULL, 0), 1, 0);
    number_set_si(poly_push(&norm, &(power_t){t, 2}, 1), 1, 0);
    number_set_si(poly_push(&norm, NULL, 0), 1, 0);
    divide(&unit, emitter, &norm);
    name_parts(&unit, emitter->graph);
    poly_set(power, &unit);
    for (int bit = (int)FLINT_BIT_COUNT(exponent) - 2; bit >= 0; bit--) {
        poly_mul(power, power, power);
        if (exponent >> bit & 1)
            poly_mul(power, power, &unit);
        name_parts(power, emitter->graph);
    }
    poly_clear(&unit);
}

/* A monomial, in which units may have negative exponents. Conjugate ones have the same nodes. */
static void emit_monomial(poly_t *f, emitter_t *emitter, const slong *exponents)
{
    const numbers_t *field = emitter->field;
    poly_t power = {0};
    poly_set_si(f, 1, 0);
    slong side = 0;
    for (slong k = 0; k < field->count; k++) {
        const slong exponent = exponents[variable_place(k)];
        if (exponent == 0 || !(field->units & variable_bit(k)))
            continue;
        side = side ? side : exponent;
        unit_power(&power, emitter, k, labs(exponent));
        if ((exponent < 0) != (side < 0))
            poly_conjugate(&power);
        poly_mul(f, f, &power);
        name_parts(f, emitter->graph);
    }
    if (side < 0)
        poly_conjugate(f);
    poly_set_si(&power, 0, 1);
    if (exponents[variable_place(GENERATOR_I)])
        poly_mul(f, f, &power);
    for (slong k = GENERATOR_PI; k < field->count; k++)
        if (exponents[variable_place(k)] && !(field->units & variable_bit(k)))
            poly_mul_by_variable(f, generator_node(emitter, k), exponents[variable_place(k)]);
    poly_clear(&power);
}

/* An element whose denominator is one term, in units only. */
static void emit_laurent(poly_t *f, emitter_t *emitter, element_t a)
{
    enum { TERM_WORK = 5000 };
    numbers_t *field = emitter->field;
    slong below[VARIABLES], exponents[VARIABLES];
    fmpz_mpoly_get_term_exp_si(below, a->denominator, 0, field->ring);
    poly_t term = {0};
    number_t coefficient;
    number_init(&coefficient);
    for (slong t = 0; t < a->numerator->length && numbers_spend(field, TERM_WORK); t++) {
        fmpz_mpoly_get_term_exp_si(exponents, a->numerator, t, field->ring);
        for (slong j = 0; j < VARIABLES; j++)
            exponents[j] -= below[j];
        emit_monomial(&term, emitter, exponents);
        fmpq_set_fmpz_frac(coefficient.re, a->numerator->coeffs + t, a->denominator->coeffs);
        poly_scale(&term, &coefficient);
        poly_append(f, &term, 1);
    }
    poly_normalise(f);
    poly_clear(&term);
    number_clear(&coefficient);
}

/* A real multiple of the denominator, in which units may have negative exponents. */
static element_t real_denominator(numbers_t *field, element_t a)
{
    element_t d = element_div(field, element_polynomial(field, a->denominator),
                              element_fmpz(field, a->denominator->coeffs));
    for (slong k = 0; k < field->count; k++) {
        if (!(d->variables & field->units & variable_bit(k)))
            continue;
        slong least = WORD_MAX;
        for (slong t = 0; t < d->numerator->length; t++) {
            const slong exponent =
                fmpz_mpoly_get_term_var_exp_si(d->numerator, t, variable_place(k), field->ring);
            least = FLINT_MIN(least, exponent);
        }
        const slong middle = (least + element_degree(field, d, k)) / 2;
        d = element_mul(field, d, element_pow(field, element_variable(field, k), -middle));
    }
    element_t mirrored = element_conjugate(field, d);
    if (element_equal(field, d, mirrored))
        return d;
    const bool imaginary = element_is_zero(element_add(field, d, mirrored));
    return element_mul(field, d, imaginary ? field->i : mirrored);
}

void emit_element(poly_t *f, emitter_t *emitter, element_t a)
{
    numbers_t *field = emitter->field;
    if (fmpz_mpoly_is_fmpz(a->denominator, field->ring)) {
        emit_laurent(f, emitter, a);
        return;
    }
    element_t denominator = real_denominator(field, a);
    emit_laurent(f, emitter, element_mul(field, a, denominator));
    if (element_equal(field, denominator, field->one))
        return;
    poly_t divisor = {0};
    emit_laurent(&divisor, emitter, denominator);
    divide(f, emitter, &divisor);
}

void emit_equation(poly_t *f, emitter_t *emitter, slong k)
{
    const generator_t *generator = emitter->field->generators + k;
    for (slong e = generator->degree; e >= 0; e--) {
        poly_t term = {0};
        emit_element(&term, emitter,
                     element_coefficient(emitter->field, generator->equation, VARIABLE_X, e));
        if (e > 0)
            poly_mul_by_variable(&term, generator_node(emitter, k), e);
        poly_append(f, &term, 1);
        poly_clear(&term);
    }
    poly_normalise(f);
}

static slong height_of(const poly_t *f)
{
    slong height = 0;
    for (const term_t *term = f->terms; term < f->terms + f->length; term++) {
        height = FLINT_MAX(height, (slong)fmpq_height_bits(term->coefficient.re));
        height = FLINT_MAX(height, (slong)fmpq_height_bits(term->coefficient.im));
    }
    return height;
}

slong emit_model_height(const model_t *model)
{
    slong height = 0;
    for (slong k = model->graph.unknowns; k < model->graph.length; k++)
        height = FLINT_MAX(height, height_of(&model->graph.nodes[k].operand));
    for (slong i = 0; i < model->equations.length; i++)
        height = FLINT_MAX(height, height_of(model->equations.polys + i));
    return height;
}

void emit_constant(constant_t *constant, numbers_t *field, slong k, const model_t *written)
{
    graph_t graph;
    graph_init(&graph, 0);
    emitter_t emitter;
    emitter_init(&emitter, field, &graph, NULL);
    poly_t expression = {0};
    poly_set_variable(&expression, generator_node(&emitter, k));
    if (field->failed)
        poly_set_si(&expression, 1, 0);
    constant_init(constant, &graph, &expression, true, emit_model_height(written),
                  k == GENERATOR_PI ? "pi" : field->generators[k].subject, &field->context->random);
}

char *constant_spell(const node_t *node, char **spellings)
{
    enum { MOST_SPELLING = 120 };
    const bool function = node->kind == NODE_FUNCTION;
    const bool high_root = function && node->function.index > 2;
    text_t text = {0};
    if (function && !high_root)
        text_add(&text, function_name(node->function.kind));
    if (function && node->function.kind == FUNCTION_PI)
        return text.data;
    text_add(&text, node->kind == NODE_INVERSE ? "1/(" : "(");
    function_add_order(&text, node->function);
    poly_to_text(&text, &node->operand, spellings, "I");
    if (text.length > MOST_SPELLING) {
        text_truncate(&text, MOST_SPELLING);
        text_add(&text, "...");
    }
    text_add(&text, ")");
    if (high_root)
        text_printf(&text, "^(1/%d)", (int)node->function.index);
    return text.data;
}
