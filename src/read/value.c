/* The arithmetic of the reader. It folds numbers and collects like terms; whatever would have to be
   multiplied out becomes a node of the graph. */
#include "read/parser.h"

/* Keeps the degree of a term, and of a product of two, within its 32 bits. */
enum { MOST_FACTORS = 1 << 29 };

void factors_init(parsed_factors_t *product, slong sign)
{
    *product = (parsed_factors_t){0};
    number_init(&product->coefficient);
    fmpz_set_si(fmpq_numref(product->coefficient.re), sign);
}

void factors_clear(parsed_factors_t *product)
{
    number_clear(&product->coefficient);
    flint_free(product->powers);
}

static bool division_by_zero(parser_t *parser)
{
    return parser_fail(parser, parser->previous.start, "division by zero; check the divisor");
}

bool factors_add_number(parser_t *parser, parsed_factors_t *product, number_t *base, slong exponent)
{
    if (exponent < 0 && number_is_zero(base))
        return division_by_zero(parser);
    if (exponent < 0)
        number_inv(base, base);
    if (labs(exponent) != 1) {
        term_t term = {.coefficient = *base};
        const poly_t constant = {.terms = &term, .length = 1};
        poly_size_t size = poly_size_of_product(&constant, &(slong){labs(exponent)}, 1);
        size.bytes += (double)number_bits(&product->coefficient) / 8;
        if (!parser_check_size(parser, size))
            return false;
        if (8 * size.bytes * log10(2) > LIMIT_NUMBER_DIGITS)
            return parser_fail(parser, parser->previous.start,
                               "this number would have more than %d digits, which is the limit; "
                               "use a smaller exponent",
                               LIMIT_NUMBER_DIGITS);
        number_pow(base, base, labs(exponent));
    }
    number_mul(&product->coefficient, &product->coefficient, base);
    return true;
}

/* The exponent is not negative. */
static bool add_power(parser_t *parser, parsed_factors_t *product, slong node, slong exponent)
{
    slong at = product->power_count;
    while (at > 0 && product->powers[at - 1].variable > node)
        at--;
    const bool repeated = at > 0 && product->powers[at - 1].variable == node;
    product->degree += exponent;
    exponent += repeated ? product->powers[at - 1].exponent : 0;
    if (exponent > LIMIT_DEGREE)
        return parser_check_size(parser, (poly_size_t){.degree = (double)exponent});
    if (product->degree > MOST_FACTORS)
        return parser_check_size(parser, (poly_size_t){.degree = (double)product->degree});
    if (repeated) {
        product->powers[at - 1].exponent = (int32_t)exponent;
    } else if (exponent > 0) {
        RESERVE(product->powers, product->power_capacity, FLINT_MAX(product->power_count + 1, 8));
        memmove(product->powers + at + 1, product->powers + at,
                (product->power_count++ - at) * sizeof(power_t));
        product->powers[at] = (power_t){.variable = (int32_t)node, .exponent = (int32_t)exponent};
    }
    return true;
}

/* Takes over the operand. */
static bool add_node(slong *node, parser_t *parser, node_kind kind, poly_t *operand)
{
    const slong known = parser->graph.length;
    *node = graph_add(&parser->graph, kind, operand);
    return *node < known || parser_hold(parser, &parser->graph.nodes[*node].operand);
}

/* Replaces an expression by one node that stands for it. */
static bool share(parser_t *parser, poly_t *value)
{
    slong node;
    const bool ok = add_node(&node, parser, NODE_SUM, value);
    poly_set_variable(value, node);
    return ok;
}

bool value_wrap_like(parser_t *parser, const node_t *like, poly_t *value)
{
    const slong known = parser->graph.length;
    const slong node = graph_add_like(&parser->graph, like, value);
    usage_add(parser->current_usage, USE_FUNCTION, node);
    poly_set_variable(value, node);
    return node < known || parser_hold(parser, &parser->graph.nodes[node].operand);
}

bool value_wrap(parser_t *parser, function_t function, poly_t *value)
{
    return value_wrap_like(parser, &(node_t){.kind = NODE_FUNCTION, .function = function}, value);
}

/* A divisor may be zero without looking it, as (x + 1)^2 - x^2 - 2x - 1 is. With functions
   in it, that is left to its guard. */
static bool check_divisor(parser_t *parser, const poly_t *divisor)
{
    if (fingerprint_is_nonzero(&parser->fingerprints, &parser->graph, divisor) ||
        fingerprint_has_function(&parser->fingerprints, &parser->graph, divisor))
        return true;
    fraction_t value = {0};
    if (!expansion_of(&value.numerator, &value.denominator, &parser->graph, divisor,
                      &parser->limits))
        return parser_past_limit(parser);
    const bool is_zero = value.numerator.length == 0;
    fraction_clear(&value);
    return !is_zero || division_by_zero(parser);
}

/* Takes over the divisor, which is one term. */
static bool divide(parser_t *parser, parsed_factors_t *product, poly_t *divisor, slong exponent)
{
    slong inverse;
    if (!check_divisor(parser, divisor) || !add_node(&inverse, parser, NODE_INVERSE, divisor))
        return false;
    usage_add(parser->current_usage, USE_INVERSE, inverse);
    return add_power(parser, product, inverse, exponent);
}

bool factors_add_unknown(parser_t *parser, parsed_factors_t *product, slong variable,
                         slong exponent)
{
    if (exponent >= 0)
        return add_power(parser, product, variable, exponent);
    poly_t divisor = {0};
    poly_set_variable(&divisor, variable);
    const bool ok = divide(parser, product, &divisor, -exponent);
    poly_clear(&divisor);
    return ok;
}

bool factors_add_value(parser_t *parser, parsed_factors_t *product, poly_t *base, slong exponent)
{
    if (labs(exponent) > LIMIT_DEGREE)
        value_fold(parser, base);
    if (base->length == 0)
        poly_push(base, NULL, 0);
    if (base->length > 1 && !share(parser, base))
        return false;
    if (exponent < 0 && !value_is_number(base))
        return divide(parser, product, base, -exponent);
    for (slong k = 0; k < base->pool_length; k++)
        if (!add_power(parser, product, base->pool[k].variable, base->pool[k].exponent * exponent))
            return false;
    return factors_add_number(parser, product, &base->terms->coefficient, exponent);
}

bool value_add_product(parser_t *parser, poly_t *sum, parsed_factors_t *product)
{
    if (number_is_zero(&product->coefficient))
        return true;
    *poly_push(sum, product->powers, product->power_count) = product->coefficient;
    number_init(&product->coefficient);
    if (product->degree <= LIMIT_DEGREE)
        return true;
    poly_size_t monomial = {0};
    for (slong k = 0; k < product->power_count; k++)
        if (product->powers[k].variable < parser->graph.unknowns)
            monomial.degree += product->powers[k].exponent;
    return parser_check_size(parser, monomial);
}

bool value_raise(parser_t *parser, poly_t *value, slong exponent)
{
    parsed_factors_t product;
    factors_init(&product, 1);
    bool ok = factors_add_value(parser, &product, value, exponent);
    poly_clear(value);
    ok = ok && value_add_product(parser, value, &product);
    factors_clear(&product);
    return ok;
}

/* The order of a sum of fractions decides its denominator, when it is expanded. */
void value_collect(const parser_t *parser, poly_t *sum)
{
    const graph_t *graph = &parser->graph;
    if (graph->length == graph->unknowns || !graph_has_fraction(graph, sum))
        poly_normalise(sum);
}

/* Without its node, each link of a chain such as let y2 = y1*(1 - y1) would repeat the factors of
   all the earlier ones. */
bool value_name(parser_t *parser, poly_t *value)
{
    const bool is_product = value->length == 1 && value->terms->degree > 1 &&
                            poly_variables(value) > parser->graph.unknowns;
    if (value->length > 1 || is_product)
        return share(parser, value);
    return parser_hold(parser, value);
}

bool value_fold(parser_t *parser, poly_t *value)
{
    if (value_is_number(value))
        return true;
    if (fingerprint_varies(&parser->fingerprints, &parser->graph, value) ||
        fingerprint_has_function(&parser->fingerprints, &parser->graph, value))
        return false;
    fraction_t expanded = {0};
    const bool is_constant = expansion_of(&expanded.numerator, &expanded.denominator,
                                          &parser->graph, value, &parser->limits) &&
                             value_is_number(&expanded.numerator) &&
                             expanded.denominator.length == 0;
    if (is_constant)
        poly_move(value, &expanded.numerator);
    fraction_clear(&expanded);
    return is_constant;
}
