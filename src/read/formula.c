/* The arithmetic of the reader. It folds numbers and collects like terms; whatever would have to be
   multiplied out becomes a node of the graph. */
#include "read/elaborate.h"
#include "model/domain.h"

/* Keeps the degree of a term, and of a product of two, within its 32 bits. */
enum { MOST_FACTORS = 1 << 29 };

/* What a node costs in a loop or a function, and how many bits of a number cost one step. */
enum { STEPS_OF_NODE = 6, BITS_OF_STEP = 16 };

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

static bool division_by_zero(elaborator_t *self)
{
    return FAIL(self, self->at, "division by zero; check the divisor");
}

bool factors_add_number(elaborator_t *self, parsed_factors_t *product, number_t *base,
                        slong exponent)
{
    if (exponent < 0 && number_is_zero(base))
        return division_by_zero(self);
    if (exponent < 0)
        number_inv(base, base);
    if (labs(exponent) != 1) {
        term_t term = {.coefficient = *base};
        const poly_t constant = {.terms = &term, .length = 1};
        poly_size_t size = poly_size_of_product(&constant, &(slong){labs(exponent)}, 1);
        size.bytes += (double)number_bits(&product->coefficient) / 8;
        if (!elaborator_check_size(self, size))
            return false;
        if (8 * size.bytes * log10(2) > LIMIT_NUMBER_DIGITS)
            return FAIL(self, self->at,
                        "this number would have more than %d digits, which is the limit; "
                        "use a smaller exponent",
                        LIMIT_NUMBER_DIGITS);
        if (self->calls + self->loops > 0 &&
            !elaborator_spend(self, (slong)size.bytes / BITS_OF_STEP))
            return false;
        number_pow(base, base, labs(exponent));
    }
    if (fmpq_is_one(product->coefficient.re) && fmpq_is_zero(product->coefficient.im))
        number_set(&product->coefficient, base);
    else
        number_mul(&product->coefficient, &product->coefficient, base);
    return true;
}

/* The exponent is not negative. */
static bool add_power(elaborator_t *self, parsed_factors_t *product, slong node, slong exponent)
{
    slong at = product->power_count;
    while (at > 0 && product->powers[at - 1].variable > node)
        at--;
    const bool repeated = at > 0 && product->powers[at - 1].variable == node;
    product->degree += exponent;
    exponent += repeated ? product->powers[at - 1].exponent : 0;
    if (exponent > LIMIT_DEGREE)
        return elaborator_check_size(self, (poly_size_t){.degree = (double)exponent});
    if (product->degree > MOST_FACTORS)
        return elaborator_check_size(self, (poly_size_t){.degree = (double)product->degree});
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
static bool add_node(slong *node, elaborator_t *self, node_kind kind, poly_t *operand)
{
    const slong known = self->graph.length;
    *node = graph_add(&self->graph, kind, operand);
    self->steps += self->calls + self->loops > 0 ? STEPS_OF_NODE : 0;
    return *node < known || elaborator_hold(self, &self->graph.nodes[*node].operand);
}

/* Replaces an expression by one node that stands for it. */
static bool share(elaborator_t *self, poly_t *value)
{
    slong node;
    const bool ok = add_node(&node, self, NODE_SUM, value);
    poly_set_variable(value, node);
    return ok;
}

bool formula_wrap_like(elaborator_t *self, const node_t *like, poly_t *value)
{
    const slong known = self->graph.length;
    const slong node = graph_add_like(&self->graph, like, value);
    usage_add(self->current_usage, USE_FUNCTION, node);
    poly_set_variable(value, node);
    return node < known || elaborator_hold(self, &self->graph.nodes[node].operand);
}

bool formula_wrap(elaborator_t *self, function_t function, poly_t *value)
{
    return formula_wrap_like(self, &(node_t){.kind = NODE_FUNCTION, .function = function}, value);
}

/* A divisor may be zero without looking it, as (x + 1)^2 - x^2 - 2x - 1 is. With functions
   in it, that is left to its guard. */
static bool check_divisor(elaborator_t *self, const poly_t *divisor)
{
    if (fingerprint_is_nonzero(&self->fingerprints, &self->graph, divisor) ||
        fingerprint_has_function(&self->fingerprints, &self->graph, divisor))
        return true;
    fraction_t value = {0};
    if (!expansion_of(&value.numerator, &value.denominator, &self->graph, divisor, &self->limits))
        return elaborator_past_limit(self);
    const bool is_zero = value.numerator.length == 0;
    fraction_clear(&value);
    return !is_zero || division_by_zero(self);
}

/* Takes over the divisor, which is one term. */
static bool divide(elaborator_t *self, parsed_factors_t *product, poly_t *divisor, slong exponent)
{
    slong inverse;
    if (!check_divisor(self, divisor) || !add_node(&inverse, self, NODE_INVERSE, divisor))
        return false;
    usage_add(self->current_usage, USE_INVERSE, inverse);
    return add_power(self, product, inverse, exponent);
}

bool factors_add_unknown(elaborator_t *self, parsed_factors_t *product, slong variable,
                         slong exponent)
{
    if (exponent >= 0)
        return add_power(self, product, variable, exponent);
    poly_t divisor = {0};
    poly_set_variable(&divisor, variable);
    const bool ok = divide(self, product, &divisor, -exponent);
    poly_clear(&divisor);
    return ok;
}

bool factors_add_formula(elaborator_t *self, parsed_factors_t *product, poly_t *base,
                         slong exponent)
{
    if (labs(exponent) > LIMIT_DEGREE)
        formula_fold(self, base);
    if (base->length == 0)
        poly_push(base, NULL, 0);
    if (base->length > 1 && !share(self, base))
        return false;
    if (exponent < 0 && !formula_is_number(base))
        return divide(self, product, base, -exponent);
    for (slong k = 0; k < base->pool_length; k++)
        if (!add_power(self, product, base->pool[k].variable, base->pool[k].exponent * exponent))
            return false;
    return factors_add_number(self, product, &base->terms->coefficient, exponent);
}

bool formula_add_product(elaborator_t *self, poly_t *sum, parsed_factors_t *product)
{
    if (number_is_zero(&product->coefficient))
        return true;
    *poly_push(sum, product->powers, product->power_count) = product->coefficient;
    number_init(&product->coefficient);
    if (product->degree <= LIMIT_DEGREE)
        return true;
    poly_size_t monomial = {0};
    for (slong k = 0; k < product->power_count; k++)
        if (product->powers[k].variable < self->graph.unknowns)
            monomial.degree += product->powers[k].exponent;
    return elaborator_check_size(self, monomial);
}

/* A long coefficient costs a step for every few bits. */
bool formula_addmul(elaborator_t *self, poly_t *sum, slong sign, const poly_t *a, const poly_t *b,
                    slong exponent)
{

    parsed_factors_t product;
    factors_init(&product, sign);
    poly_t left = {0}, right = {0};
    poly_set(&left, a);
    poly_set(&right, b);
    const bool ok = factors_add_formula(self, &product, &left, 1) &&
                    factors_add_formula(self, &product, &right, exponent) &&
                    elaborator_spend(self, a->length + b->length + 1 +
                                               number_bits(&product.coefficient) / BITS_OF_STEP) &&
                    formula_add_product(self, sum, &product);
    poly_clear(&left);
    poly_clear(&right);
    factors_clear(&product);
    return ok;
}

bool formula_multiply(elaborator_t *self, poly_t *value, const poly_t *b, slong exponent)
{
    poly_t product = {0};
    const bool ok = formula_addmul(self, &product, 1, value, b, exponent);
    poly_move(value, &product);
    return ok;
}

/* The order of a sum of fractions decides its denominator, when it is expanded. */
void formula_collect(const elaborator_t *self, poly_t *sum)
{
    const graph_t *graph = &self->graph;
    if (graph->length == graph->unknowns || !graph_has_fraction(graph, sum))
        poly_normalise(sum);
}

/* Without its node, each link of a chain such as let y2 = y1*(1 - y1) would repeat the factors of
   all the earlier ones. */
bool formula_name(elaborator_t *self, poly_t *value)
{
    const bool is_product = value->length == 1 && value->terms->degree > 1 &&
                            poly_variables(value) > self->graph.unknowns;
    if (value->length > 1 || is_product)
        return share(self, value);
    return elaborator_hold(self, value);
}

bool formula_fold(elaborator_t *self, poly_t *value)
{
    if (formula_is_number(value))
        return true;
    if (fingerprint_varies(&self->fingerprints, &self->graph, value) ||
        fingerprint_has_function(&self->fingerprints, &self->graph, value))
        return false;
    fraction_t expanded = {0};
    const bool is_constant = expansion_of(&expanded.numerator, &expanded.denominator, &self->graph,
                                          value, &self->limits) &&
                             formula_is_number(&expanded.numerator) &&
                             expanded.denominator.length == 0;
    if (is_constant)
        poly_move(value, &expanded.numerator);
    fraction_clear(&expanded);
    return is_constant;
}

slong *formula_nodes(elaborator_t *self, const poly_t *value)
{
    const slong end = poly_variables(value);
    bool *below = NEW(bool, end);
    slong *nodes = NULL, count = 0, capacity = 0;
    graph_mark(below, value);
    for (slong k = end - 1; k >= 0; k--)
        if (below[k]) {
            graph_mark(below, &self->graph.nodes[k].operand);
            self->steps += self->graph.nodes[k].operand.length;
        }
    for (slong k = 0; k <= end; k++)
        if (k == end || below[k]) {
            RESERVE(nodes, capacity, count + 1);
            nodes[count++] = k < end ? k : -1;
        }
    self->steps += end / FLINT_BITS / 4;
    flint_free(below);
    return nodes;
}

/* Whether every term is a positive multiple of even powers. */
static bool is_sum_of_squares(const poly_t *f)
{
    for (slong t = 0; t < f->length; t++)
        if (fmpq_sgn(f->terms[t].coefficient.re) < 0)
            return false;
    for (slong k = 0; k < f->pool_length; k++)
        if (f->pool[k].exponent % 2)
            return false;
    return true;
}

/* Of a node whose operand has real nodes. Among real roots, a logarithm of an unknown is real. */
static bool keeps_real(const node_t *node)
{
    const bool may_leave =
        node->kind == NODE_FUNCTION && function_has_real_domain(node->function.kind);
    if (!poly_is_real(&node->operand))
        return node->function.kind == FUNCTION_ATAN2;
    if (!may_leave || (node->varies && node->function.kind != FUNCTION_ROOT))
        return true;
    return node->function.kind != FUNCTION_ASIN && node->function.kind != FUNCTION_ACOS &&
           is_sum_of_squares(&node->operand);
}

bool formula_is_real(elaborator_t *self, const poly_t *value)
{
    slong *nodes = formula_nodes(self, value);
    bool real = poly_is_real(value);
    for (slong k = 0; nodes[k] >= 0; k++)
        real &= keeps_real(self->graph.nodes + nodes[k]);
    for (slong j = 0; self->has_complex && j < self->symbols.length; j++) {
        const symbol_t *symbol = self->symbols.entries[j];
        for (slong k = 0; symbol->is_complex && nodes[k] >= 0 && nodes[k] <= symbol->variable; k++)
            real &= nodes[k] != symbol->variable;
    }
    self->steps += self->has_complex ? self->symbols.length / FLINT_BITS : 0;
    flint_free(nodes);
    return real;
}
