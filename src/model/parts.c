/* Each node gets a pair of real nodes, by the addition theorems. */
#include "model/parts.h"

#include "model/domain.h"
#include "model/expression.h"
#include "model/rewrite.h"
#include "base/names.h"

/* Bits at which a constant is evaluated, to see that it is real. */
enum { CONSTANT_LOOK_BITS = 128 };

/* The nodes of a real and an imaginary part. A node for zero stands for a part that is zero. */
typedef struct {
    slong re, im;
} parts_t;

/* A complex value as a quotient. The denominator is a monomial in the splitter's divisors, or zero
   in place of 1. */
typedef struct {
    parts_t numerator;
    poly_t denominator;
} fraction_parts_t;

typedef struct {
    const model_t *source;
    const bool *negative; /* by node of the source */
    model_t draft;        /* with nodes that nothing needs */
    slong zero, next_unknown;
    parts_t *parts;              /* by node of the source */
    slong *constants;            /* by constant node of the source: its copy */
    acb_ptr values;              /* by constant node of the source */
    fraction_parts_t *quotients; /* by node of the source */
    parts_t *divisors;           /* at most one for each of those; a guard keeps each from zero */
    slong divisor_count;
} splitter_t;

static bool is_of_parts(function_kind kind)
{
    return kind >= FUNCTION_CONJ;
}

bool model_needs_parts(const model_t *model, bool only_real)
{
    bool needs = only_real && model->complex_unknowns;
    for (slong k = model->graph.unknowns; k < model->graph.length; k++)
        needs |= is_of_parts(model->graph.nodes[k].function.kind);
    return needs;
}

bool model_is_complex_unknown(const model_t *model, slong j, bool only_real)
{
    return !only_real || (model->complex_unknowns && model->complex_unknowns[j]);
}

bool model_is_complex_value(const model_t *model, const graph_t *graph, const poly_t *f)
{
    bool *marked = NEW(bool, graph->length);
    for (slong k = 0; k < graph->length; k++) {
        const function_kind kind = graph->nodes[k].function.kind;
        marked[k] = k < graph->unknowns
                        ? model_is_complex_unknown(model, k, true)
                        : kind != FUNCTION_ABS && kind <= FUNCTION_CONJ &&
                              expression_names_any(&graph->nodes[k].operand, marked);
    }
    const bool is_complex = expression_names_any(f, marked);
    flint_free(marked);
    return is_complex;
}

bool model_is_analytic(const model_t *model, bool only_real)
{
    bool *used = model_mark_used(model, false), analytic = true;
    for (slong k = 0; k < model->graph.length; k++) {
        const node_t *node = model->graph.nodes + k;
        analytic &=
            k < model->graph.unknowns
                ? model_is_complex_unknown(model, k, only_real)
                : !(used[k] && node->varies &&
                    (is_of_parts(node->function.kind) || node->function.kind == FUNCTION_ABS));
    }
    flint_free(used);
    return analytic;
}

/* Adds factor a b to a sum. A node of -1 stands for 1. */
static void push_product(poly_t *sum, const splitter_t *splitter, const fmpq_t factor, slong a,
                         slong b)
{
    if (a == splitter->zero || b == splitter->zero)
        return;
    const slong low = FLINT_MIN(a, b), high = FLINT_MAX(a, b);
    const power_t powers[] = {{(int32_t)low, 1}, {(int32_t)high, low == high ? 2 : 1}};
    const slong count = high < 0 ? 0 : low < 0 || low == high ? 1 : 2;
    fmpq_set(poly_push(sum, powers + 2 - count, count)->re, factor);
}

/* Takes over the sum. */
static slong add_sum(splitter_t *splitter, poly_t *sum)
{
    poly_normalise(sum);
    return graph_add(&splitter->draft.graph, NODE_SUM, sum);
}

/* a b + sign c d */
static slong add_products(splitter_t *splitter, slong a, slong b, slong sign, slong c, slong d)
{
    poly_t sum = {0};
    push_product(&sum, splitter, &(const fmpq){1, 1}, a, b);
    push_product(&sum, splitter, &(const fmpq){sign, 1}, c, d);
    return add_sum(splitter, &sum);
}

static slong add_product(splitter_t *splitter, slong sign, slong a, slong b)
{
    return add_products(splitter, splitter->zero, -1, sign, a, b);
}

static poly_t operand_of(const splitter_t *splitter, slong node)
{
    poly_t f = {0};
    if (splitter->draft.graph.nodes[node].kind == NODE_SUM)
        poly_set(&f, &splitter->draft.graph.nodes[node].operand);
    else
        poly_set_variable(&f, node);
    return f;
}

static slong add_like(splitter_t *splitter, const node_t *like, slong operand)
{
    poly_t f = operand_of(splitter, operand);
    return graph_add_like(&splitter->draft.graph, like, &f);
}

static slong add_function(splitter_t *splitter, function_kind kind, slong operand)
{
    const function_t function = {.kind = kind, .index = kind == FUNCTION_ROOT ? 2 : 0};
    return add_like(splitter, &(node_t){.kind = NODE_FUNCTION, .function = function}, operand);
}

static parts_t multiply(splitter_t *splitter, parts_t a, parts_t b)
{
    return (parts_t){add_products(splitter, a.re, b.re, -1, a.im, b.im),
                     add_products(splitter, a.re, b.im, 1, a.im, b.re)};
}

static parts_t raise_to(splitter_t *splitter, parts_t base, slong exponent)
{
    if (exponent == 1)
        return base;
    const parts_t half = raise_to(splitter, base, exponent / 2),
                  even = multiply(splitter, half, half);
    return exponent % 2 ? multiply(splitter, even, base) : even;
}

/* A real node that is zero just where z is. */
static slong size_of(splitter_t *splitter, parts_t z)
{
    return z.im == splitter->zero ? z.re : add_products(splitter, z.re, z.re, 1, z.im, z.im);
}

static void add_guard(splitter_t *splitter, slong node)
{
    poly_t guard = operand_of(splitter, node);
    if (!system_contains(&splitter->draft.guards, &guard))
        system_push(&splitter->draft.guards, &guard);
    poly_clear(&guard);
}

static parts_t invert(splitter_t *splitter, parts_t z)
{
    const slong size = size_of(splitter, z);
    const slong inverse = add_like(splitter, &(node_t){.kind = NODE_INVERSE}, size);
    add_guard(splitter, size);
    return z.im == splitter->zero ? (parts_t){inverse, z.im}
                                  : (parts_t){add_product(splitter, 1, z.re, inverse),
                                              add_product(splitter, -1, z.im, inverse)};
}

/* Adds c z to the parts of a sum. */
static void push_multiple(poly_t *re, poly_t *im, const splitter_t *splitter, const number_t *c,
                          parts_t z)
{
    fmpq_t negative;
    fmpq_init(negative);
    fmpq_neg(negative, c->im);
    push_product(re, splitter, c->re, z.re, -1);
    push_product(re, splitter, negative, z.im, -1);
    push_product(im, splitter, c->re, z.im, -1);
    push_product(im, splitter, c->im, z.re, -1);
    fmpq_clear(negative);
}

static parts_t split_expression(splitter_t *splitter, const poly_t *f)
{
    poly_t re = {0}, im = {0};
    for (slong t = 0; t < f->length; t++) {
        parts_t z = {-1, splitter->zero};
        for (slong k = 0; k < f->terms[t].length; k++) {
            const power_t power = poly_powers(f, t)[k];
            const parts_t factor =
                raise_to(splitter, splitter->parts[power.variable], power.exponent);
            z = k == 0 ? factor : multiply(splitter, z, factor);
        }
        push_multiple(&re, &im, splitter, &f->terms[t].coefficient, z);
    }
    const slong real_part = add_sum(splitter, &re);
    return (parts_t){real_part, add_sum(splitter, &im)};
}

static void add_equation(splitter_t *splitter, slong node)
{
    poly_t f = operand_of(splitter, node);
    system_push(&splitter->draft.equations, &f);
}

static void add_condition(splitter_t *splitter, slong node, relation_t relation, slong origin)
{
    poly_t gap = operand_of(splitter, node);
    conditions_push_from(&splitter->draft.conditions, &gap, relation, origin);
}

/* New unknowns r > 0 and -pi < t <= pi with z = r exp(I t). Returns log(r) and t. */
static parts_t add_polar(splitter_t *splitter, parts_t z, bool with_logarithm)
{
    const slong r = splitter->next_unknown++, t = splitter->next_unknown++;
    const slong pi = add_function(splitter, FUNCTION_PI, splitter->zero);
    add_equation(splitter,
                 add_products(splitter, z.re, -1, -1, r, add_function(splitter, FUNCTION_COS, t)));
    add_equation(splitter,
                 add_products(splitter, z.im, -1, -1, r, add_function(splitter, FUNCTION_SIN, t)));
    add_condition(splitter, r, RELATION_POSITIVE, ORIGIN_DOMAIN);
    add_condition(splitter, add_products(splitter, pi, -1, 1, t, -1), RELATION_POSITIVE,
                  ORIGIN_DOMAIN);
    add_condition(splitter, add_products(splitter, pi, -1, -1, t, -1), RELATION_NOT_NEGATIVE,
                  ORIGIN_DOMAIN);
    return (parts_t){with_logarithm ? add_function(splitter, FUNCTION_LOG, r) : splitter->zero, t};
}

/* f(x) g(y) + sign I h(x) k(y) */
static parts_t separate(splitter_t *splitter, parts_t z, const function_kind kinds[4], slong sign)
{
    slong values[4];
    for (int k = 0; k < 4; k++)
        values[k] = add_function(splitter, kinds[k], k % 2 ? z.im : z.re);
    return (parts_t){add_product(splitter, 1, values[0], values[1]),
                     add_product(splitter, sign, values[2], values[3])};
}

/* The denominator and the numerator of a function. */
static const function_kind QUOTIENTS[FUNCTION_KINDS][2] = {
    [FUNCTION_TAN] = {FUNCTION_COS, FUNCTION_SIN},
    [FUNCTION_COT] = {FUNCTION_SIN, FUNCTION_COS},
    [FUNCTION_SEC] = {FUNCTION_COS},
    [FUNCTION_CSC] = {FUNCTION_SIN},
    [FUNCTION_TANH] = {FUNCTION_COSH, FUNCTION_SINH},
    [FUNCTION_COTH] = {FUNCTION_SINH, FUNCTION_COSH},
    [FUNCTION_SECH] = {FUNCTION_COSH},
    [FUNCTION_CSCH] = {FUNCTION_SINH}};

/* For a function that is a quotient of entire ones. The result is -1 for any other. */
static parts_t split_meromorphic(splitter_t *splitter, function_kind kind, parts_t z)
{
    static const function_kind ENTIRE[FUNCTION_KINDS][4] = {
        [FUNCTION_EXP] = {FUNCTION_EXP, FUNCTION_COS, FUNCTION_EXP, FUNCTION_SIN},
        [FUNCTION_SIN] = {FUNCTION_SIN, FUNCTION_COSH, FUNCTION_COS, FUNCTION_SINH},
        [FUNCTION_COS] = {FUNCTION_COS, FUNCTION_COSH, FUNCTION_SIN, FUNCTION_SINH},
        [FUNCTION_SINH] = {FUNCTION_SINH, FUNCTION_COS, FUNCTION_COSH, FUNCTION_SIN},
        [FUNCTION_COSH] = {FUNCTION_COSH, FUNCTION_COS, FUNCTION_SINH, FUNCTION_SIN}};
    const function_kind below = QUOTIENTS[kind][0], above = QUOTIENTS[kind][1];
    if (ENTIRE[kind][0])
        return separate(splitter, z, ENTIRE[kind], kind == FUNCTION_COS ? -1 : 1);
    if (!below)
        return (parts_t){-1, -1};
    const parts_t inverse = invert(splitter, split_meromorphic(splitter, below, z));
    return above ? multiply(splitter, split_meromorphic(splitter, above, z), inverse) : inverse;
}

static parts_t split_function(splitter_t *splitter, const node_t *node, parts_t z)
{
    const function_kind kind = node->function.kind;
    const slong zero = splitter->zero;
    if (kind == FUNCTION_CONJ)
        return (parts_t){z.re, add_product(splitter, -1, z.im, -1)};
    if (kind == FUNCTION_RE || kind == FUNCTION_IM)
        return (parts_t){kind == FUNCTION_RE ? z.re : z.im, zero};
    if (kind >= FUNCTION_ARG)
        return (parts_t){add_polar(splitter, z, false).im, zero};
    if (z.im == zero)
        return (parts_t){add_like(splitter, node, z.re), zero};
    if (kind == FUNCTION_ABS)
        return (parts_t){add_function(splitter, FUNCTION_ROOT, size_of(splitter, z)), zero};
    if (kind == FUNCTION_LOG && node->base != BASE_NOT_NEGATIVE)
        return add_polar(splitter, z, true);
    return split_meromorphic(splitter, kind, z);
}

/* The real part of c is (|c + 1|^2 - |c - 1|^2)/4, and the imaginary part has I in place of 1. */
static slong part_of_constant(splitter_t *splitter, slong constant, bool imaginary)
{
    poly_t sum = {0};
    for (slong sign = -1; sign <= 1; sign += 2) {
        poly_t shifted = {0};
        poly_set_variable(&shifted, constant);
        number_set_si(poly_push(&shifted, NULL, 0), imaginary ? 0 : sign, imaginary ? sign : 0);
        const slong modulus = add_function(splitter, FUNCTION_ABS, add_sum(splitter, &shifted));
        push_product(&sum, splitter, &(const fmpq){sign, 4}, modulus, modulus);
    }
    return add_sum(splitter, &sum);
}

/* Copies a constant node whole, and encloses it. False if it has a function of parts. */
static bool copy_constant(splitter_t *splitter, slong k)
{
    const node_t *node = splitter->source->graph.nodes + k;
    splitter->constants[k] = -1;
    for (slong p = 0; p < node->operand.pool_length; p++)
        if (splitter->constants[node->operand.pool[p].variable] < 0)
            return false;
    if (is_of_parts(node->function.kind))
        return false;
    poly_t operand = expression_image(&node->operand, splitter->constants);
    splitter->constants[k] = graph_add_like(&splitter->draft.graph, node, &operand);
    graph_evaluate_node(splitter->values, &splitter->source->graph, k, CONSTANT_LOOK_BITS);
    return true;
}

/* For u < 0, the principal root of index q is exp(I pi/q) times that of -u. */
static parts_t split_negative_radical(splitter_t *splitter, const node_t *node, slong radicand)
{
    const slong size = add_product(splitter, -1, radicand, -1);
    const slong modulus = add_like(splitter, node, size);
    add_condition(splitter, size, RELATION_POSITIVE, ORIGIN_DOMAIN);
    if (node->function.index == 2)
        return (parts_t){splitter->zero, modulus};
    poly_t fraction = {0};
    push_product(&fraction, splitter, &(const fmpq){1, node->function.index},
                 add_function(splitter, FUNCTION_PI, splitter->zero), -1);
    const slong angle = add_sum(splitter, &fraction);
    const slong cosine = add_function(splitter, FUNCTION_COS, angle);
    const parts_t unit = {cosine, add_function(splitter, FUNCTION_SIN, angle)};
    return multiply(splitter, (parts_t){modulus, splitter->zero}, unit);
}

static parts_t split_node(splitter_t *splitter, slong k)
{
    const node_t *node = splitter->source->graph.nodes + k;
    const parts_t z = split_expression(splitter, &node->operand);
    const bool is_copied = !node->varies && copy_constant(splitter, k);
    if (node->kind != NODE_FUNCTION)
        return node->kind == NODE_INVERSE ? invert(splitter, z) : z;
    if (splitter->negative[k] && z.im == splitter->zero)
        return split_negative_radical(splitter, node, z.re);
    const bool is_plain = z.im == splitter->zero
                              ? !is_copied || acb_is_real(splitter->values + k)
                              : !is_copied || node->function.kind == FUNCTION_EXP;
    if (is_plain)
        return split_function(splitter, node, z);
    const slong real_part = part_of_constant(splitter, splitter->constants[k], false);
    return (parts_t){real_part, acb_is_real(splitter->values + k)
                                    ? splitter->zero
                                    : part_of_constant(splitter, splitter->constants[k], true)};
}

/* Multiplies z by a power. A real part of -1 stands for z = 1. */
static parts_t multiply_by_power(splitter_t *splitter, parts_t z, parts_t base, slong exponent)
{
    if (exponent == 0 || base.re < 0)
        return z;
    const parts_t factor = raise_to(splitter, base, exponent);
    return z.re < 0 ? factor : multiply(splitter, z, factor);
}

/* Sets the exponent of each divisor in the denominator of a term. */
static void count_divisors(int *exponents, const splitter_t *splitter, const poly_t *f, slong t)
{
    memset(exponents, 0, splitter->divisor_count * sizeof *exponents);
    for (slong k = 0; k < f->terms[t].length; k++) {
        const power_t power = poly_powers(f, t)[k];
        const poly_t *below = &splitter->quotients[power.variable].denominator;
        for (slong p = 0; p < below->pool_length; p++)
            exponents[below->pool[p].variable] += power.exponent * below->pool[p].exponent;
    }
}

/* Puts an expression over its least common denominator. */
static fraction_parts_t split_quotient(splitter_t *splitter, const poly_t *f)
{
    const slong count = splitter->divisor_count;
    int *common = NEW(int, 2 * count + 1), *own = common + count;
    for (slong t = 0; t < f->length; t++) {
        count_divisors(own, splitter, f, t);
        for (slong d = 0; d < count; d++)
            common[d] = FLINT_MAX(common[d], own[d]);
    }
    poly_t re = {0}, im = {0};
    for (slong t = 0; t < f->length; t++) {
        parts_t z = {-1, splitter->zero};
        for (slong k = 0; k < f->terms[t].length; k++) {
            const power_t power = poly_powers(f, t)[k];
            z = multiply_by_power(splitter, z, splitter->quotients[power.variable].numerator,
                                  power.exponent);
        }
        count_divisors(own, splitter, f, t);
        for (slong d = 0; d < count; d++)
            z = multiply_by_power(splitter, z, splitter->divisors[d], common[d] - own[d]);
        push_multiple(&re, &im, splitter, &f->terms[t].coefficient, z);
    }
    fraction_parts_t quotient = {.numerator.re = add_sum(splitter, &re)};
    quotient.numerator.im = add_sum(splitter, &im);
    number_set_si(poly_push_exponents(&quotient.denominator, common, count), 1, 0);
    flint_free(common);
    return quotient;
}

static fraction_parts_t divide(splitter_t *splitter, parts_t numerator, parts_t divisor)
{
    slong d = 0;
    while (d < splitter->divisor_count &&
           (splitter->divisors[d].re != divisor.re || splitter->divisors[d].im != divisor.im))
        d++;
    splitter->divisors[d] = divisor;
    splitter->divisor_count += d == splitter->divisor_count;
    fraction_parts_t quotient = {.numerator = numerator};
    poly_set_variable(&quotient.denominator, d);
    return quotient;
}

/* Node k has its parts. What is real keeps its denominators. */
static fraction_parts_t quotient_of_node(splitter_t *splitter, slong k)
{
    const node_t *node = splitter->source->graph.nodes + k;
    const function_kind *kinds = QUOTIENTS[node->function.kind];
    parts_t above = {-1, splitter->zero};
    if (!node->varies || node->kind == NODE_UNKNOWN || splitter->parts[k].im == splitter->zero ||
        (node->kind == NODE_FUNCTION && !kinds[0]))
        return (fraction_parts_t){.numerator = splitter->parts[k]};
    if (node->kind == NODE_FUNCTION) {
        const parts_t z = split_expression(splitter, &node->operand);
        above = kinds[1] ? split_meromorphic(splitter, kinds[1], z) : above;
        return divide(splitter, above, split_meromorphic(splitter, kinds[0], z));
    }
    fraction_parts_t operand = split_quotient(splitter, &node->operand);
    if (node->kind == NODE_SUM)
        return operand;
    for (slong p = 0; p < operand.denominator.pool_length; p++) {
        const power_t power = operand.denominator.pool[p];
        above =
            multiply_by_power(splitter, above, splitter->divisors[power.variable], power.exponent);
    }
    poly_clear(&operand.denominator);
    return divide(splitter, above, operand.numerator);
}

/* An equation loses its complex denominators, since the parts of a quotient take all values near a
   pole, and intervals can rule out nothing there. */
static void split_lists(splitter_t *splitter)
{
    const model_t *source = splitter->source;
    for (slong i = 0; i < source->equations.length; i++) {
        fraction_parts_t z = split_quotient(splitter, source->equations.polys + i);
        add_equation(splitter, z.numerator.re);
        add_equation(splitter, z.numerator.im);
        poly_clear(&z.denominator);
    }
    for (slong i = 0; i < source->guards.length; i++)
        add_guard(splitter,
                  size_of(splitter, split_expression(splitter, source->guards.polys + i)));
    for (slong i = 0; i < source->conditions.gaps.length; i++) {
        const parts_t z = split_expression(splitter, source->conditions.gaps.polys + i);
        const relation_t relation = source->conditions.relations[i];
        const slong origin = source->conditions.origins[i];
        add_condition(splitter, relation == RELATION_NOT_ZERO ? size_of(splitter, z) : z.re,
                      relation, origin);
        poly_t im = operand_of(splitter, z.im);
        if (relation != RELATION_NOT_ZERO && im.length > 0)
            model_require_zero(&splitter->draft, &im, origin);
        poly_clear(&im);
    }
}

/* There is room for two further unknowns at each arg or log. The names are for messages. */
static void init_draft(splitter_t *splitter, bool only_real)
{
    const model_t *source = splitter->source;
    names_t names = {0};
    text_t name = {0};
    for (slong k = 0; k < source->graph.length; k++) {
        const function_kind kind = source->graph.nodes[k].function.kind;
        const bool is_unknown = k < source->graph.unknowns;
        const bool is_pair = is_unknown ? model_is_complex_unknown(source, k, only_real)
                                        : kind >= FUNCTION_ARG || kind == FUNCTION_LOG;
        splitter->parts[k] = (parts_t){names.length, is_pair ? names.length + 1 : -1};
        for (int part = 0; part < (is_pair ? 2 : is_unknown); part++) {
            text_truncate(&name, 0);
            if (is_unknown)
                text_printf(&name, !is_pair ? "%s" : part ? "im(%s)" : "re(%s)", source->names[k]);
            else
                text_add(&name, part ? "arg(...)" : "abs(...)");
            names_push(&names, name.data);
        }
        splitter->next_unknown = is_unknown ? names.length : splitter->next_unknown;
    }
    model_init(&splitter->draft, names.items, names.length);
    splitter->zero = add_sum(splitter, &(poly_t){0});
    for (slong j = 0; j < source->graph.unknowns; j++)
        splitter->parts[j].im = splitter->parts[j].im < 0 ? splitter->zero : splitter->parts[j].im;
    text_clear(&name);
    names_clear(&names);
}

/* Drops the unknowns and the nodes that nothing needs. A function of real parts must be real. */
static void finish(model_t *parts, const splitter_t *splitter)
{
    model_t defined;
    model_init_with_domains(&defined, &splitter->draft, DOMAINS_REAL, false);
    const poly_t zero = {0}, **equations = expression_list(&defined.equations);
    const poly_t **definitions = NEW(const poly_t *, defined.graph.unknowns);
    for (slong j = splitter->next_unknown; j < defined.graph.unknowns; j++)
        definitions[j] = &zero;
    model_init_rewritten(parts, &defined, definitions, equations, defined.equations.length);
    model_output_unknowns(parts);
    parts->only_real = true;
    flint_free(definitions);
    flint_free(equations);
    model_clear(&defined);
}

bool model_init_parts(model_t *parts, const model_t *model, bool only_real, const bool *negative,
                      context_t *context)
{
    const graph_t *graph = &model->graph;
    splitter_t splitter = {.source = model,
                           .negative = negative,
                           .parts = NEW(parts_t, graph->length),
                           .constants = NEW(slong, graph->length),
                           .quotients = NEW(fraction_parts_t, graph->length),
                           .divisors = NEW(parts_t, graph->length),
                           .values = _acb_vec_init(graph->length)};
    init_draft(&splitter, only_real);
    bool ok = true;
    for (slong k = graph->unknowns; ok && k < graph->length; k++) {
        splitter.parts[k] = split_node(&splitter, k);
        ok = splitter.parts[k].re >= 0 ||
             context_refuse(
                 context,
                 "%s of a complex unknown cannot be split into real and imaginary parts; "
                 "give its value an unknown and an equation, as w^2 = z with re(w) > 0",
                 graph->nodes[k].base ? "a power" : function_name(graph->nodes[k].function.kind));
    }
    for (slong k = 0; ok && k < graph->length; k++)
        splitter.quotients[k] = quotient_of_node(&splitter, k);
    if (ok) {
        split_lists(&splitter);
        finish(parts, &splitter);
    }
    model_clear(&splitter.draft);
    for (slong k = 0; k < graph->length; k++)
        poly_clear(&splitter.quotients[k].denominator);
    flint_free(splitter.quotients);
    flint_free(splitter.divisors);
    flint_free(splitter.parts);
    flint_free(splitter.constants);
    _acb_vec_clear(splitter.values, graph->length);
    return ok;
}
