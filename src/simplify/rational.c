/* Multiplies expressions out to quotients of FLINT's polynomials, and cancels after each step.

   A denominator divides a product of numerators of the operands of inverses. So it is not zero
   where the expression is defined, and the expression is zero just where its numerator is. */
#include "simplify/rational.h"

#include "model/expression.h"
#include "system/integral.h"

/* Limits on the graph and on each product, which keep a gcd to some milliseconds. */
enum { MOST_NODES = 1000, MOST_PRODUCT_TERMS = 50000, MOST_DEGREE = 100, MOST_BITS = 20000 };

typedef struct {
    fmpz_mpoly_t above, below;
} mpoly_ratio_t;

/* Node k is variable graph->length - 1 - k, so a radical precedes its radicand in the order. */
typedef struct {
    const graph_t *graph;
    fmpz_mpoly_ctx_t ring;
    mpoly_ratio_t **nodes; /* NULL until it is needed */
    bool failed;
} function_field_t;

static slong reversed(const function_field_t *field, slong k)
{
    return field->graph->length - 1 - k;
}

static mpoly_ratio_t *ratio_new(const function_field_t *field)
{
    mpoly_ratio_t *q = NEW(mpoly_ratio_t, 1);
    fmpz_mpoly_init(q->above, field->ring);
    fmpz_mpoly_init(q->below, field->ring);
    fmpz_mpoly_one(q->below, field->ring);
    return q;
}

static void ratio_free(mpoly_ratio_t *q, const function_field_t *field)
{
    if (!q)
        return;
    fmpz_mpoly_clear(q->above, field->ring);
    fmpz_mpoly_clear(q->below, field->ring);
    flint_free(q);
}

static void function_field_init(function_field_t *field, const graph_t *graph)
{
    *field = (function_field_t){.graph = graph,
                                .nodes = NEW(mpoly_ratio_t *, graph->length),
                                .failed = graph->length > MOST_NODES};
    fmpz_mpoly_ctx_init(field->ring, FLINT_MAX(graph->length, 1), ORD_LEX);
}

static void function_field_clear(function_field_t *field)
{
    for (slong k = 0; k < field->graph->length; k++)
        ratio_free(field->nodes[k], field);
    flint_free(field->nodes);
    fmpz_mpoly_ctx_clear(field->ring);
}

static void multiply(fmpz_mpoly_t f, const fmpz_mpoly_t by, function_field_t *field)
{
    field->failed |= f->length * by->length > MOST_PRODUCT_TERMS;
    if (field->failed)
        return;
    fmpz_mpoly_mul(f, f, by, field->ring);
    field->failed = fmpz_mpoly_total_degree_si(f, field->ring) > MOST_DEGREE ||
                    labs(fmpz_mpoly_max_bits(f)) > MOST_BITS;
}

/* Divides both by their greatest common divisor. */
static void cancel(fmpz_mpoly_t f, fmpz_mpoly_t g, function_field_t *field)
{
    fmpz_mpoly_t common;
    fmpz_mpoly_init(common, field->ring);
    field->failed = field->failed || !fmpz_mpoly_gcd(common, f, g, field->ring) ||
                    !fmpz_mpoly_divides(f, f, common, field->ring) ||
                    !fmpz_mpoly_divides(g, g, common, field->ring);
    fmpz_mpoly_clear(common, field->ring);
}

/* Spoils the term. */
static void add_term(mpoly_ratio_t *sum, mpoly_ratio_t *term, function_field_t *field)
{
    fmpz_mpoly_t rest;
    fmpz_mpoly_init(rest, field->ring);
    fmpz_mpoly_set(rest, sum->below, field->ring);
    cancel(rest, term->below, field);
    multiply(term->above, rest, field);
    multiply(sum->above, term->below, field);
    multiply(sum->below, term->below, field);
    fmpz_mpoly_add(sum->above, sum->above, term->above, field->ring);
    fmpz_mpoly_clear(rest, field->ring);
}

static const mpoly_ratio_t *node_ratio(function_field_t *field, slong k);

static mpoly_ratio_t *ratio_of(function_field_t *field, const poly_t *f)
{
    mpoly_ratio_t *sum = ratio_new(field), *term = ratio_new(field);
    field->failed |= !poly_is_real(f) || poly_degree(f) > MOST_DEGREE;
    for (slong t = 0; !field->failed && t < f->length; t++) {
        fmpz_mpoly_set_fmpz(term->above, fmpq_numref(f->terms[t].coefficient.re), field->ring);
        fmpz_mpoly_set_fmpz(term->below, fmpq_denref(f->terms[t].coefficient.re), field->ring);
        for (slong k = 0; k < f->terms[t].length; k++) {
            const power_t power = poly_powers(f, t)[k];
            const mpoly_ratio_t *factor = node_ratio(field, power.variable);
            for (slong e = 0; !field->failed && e < power.exponent; e++) {
                multiply(term->above, factor->above, field);
                multiply(term->below, factor->below, field);
            }
        }
        add_term(sum, term, field);
    }
    cancel(sum->above, sum->below, field);
    ratio_free(term, field);
    return sum;
}

static const mpoly_ratio_t *node_ratio(function_field_t *field, slong k)
{
    if (field->nodes[k])
        return field->nodes[k];
    const node_t *node = field->graph->nodes + k;
    const bool is_atom = node->kind != NODE_SUM && node->kind != NODE_INVERSE;
    mpoly_ratio_t *q = is_atom ? ratio_new(field) : ratio_of(field, &node->operand);
    if (is_atom)
        fmpz_mpoly_gen(q->above, reversed(field, k), field->ring);
    if (node->kind == NODE_INVERSE) {
        field->failed |= q->above->length == 0;
        fmpz_mpoly_swap(q->above, q->below, field->ring);
    }
    return field->nodes[k] = q;
}

bool rational_is_multiple(const graph_t *graph, const poly_t *f, const system_t *divisors)
{
    if (f->length == 0)
        return true;
    function_field_t field;
    function_field_init(&field, graph);
    mpoly_ratio_t *q = ratio_of(&field, f);
    bool divides = q->above->length == 0;
    for (slong i = 0; !divides && !field.failed && i < divisors->length; i++) {
        mpoly_ratio_t *divisor = ratio_of(&field, divisors->polys + i), *rest = ratio_new(&field);
        fmpz_mpoly_set(rest->above, q->above, field.ring);
        cancel(rest->above, divisor->above, &field);
        divides = divisor->above->length > 0 && fmpz_mpoly_is_fmpz(divisor->above, field.ring);
        ratio_free(divisor, &field);
        ratio_free(rest, &field);
    }
    divides &= !field.failed;
    ratio_free(q, &field);
    function_field_clear(&field);
    return divides;
}

/* Takes the remainder of a multiple of f by r^n - radicand, if the radicand is a polynomial. */
static void reduce_radical(fmpz_mpoly_t f, function_field_t *field, slong k)
{
    const node_t *node = field->graph->nodes + k;
    if (fmpz_mpoly_degree_si(f, reversed(field, k), field->ring) < node->function.index)
        return;
    mpoly_ratio_t *radicand = ratio_of(field, &node->operand), *relation = ratio_new(field);
    fmpz_mpoly_gen(relation->above, reversed(field, k), field->ring);
    fmpz_mpoly_pow_ui(relation->above, relation->above, node->function.index, field->ring);
    multiply(relation->above, radicand->below, field);
    if (!field->failed && fmpz_mpoly_is_fmpz(radicand->below, field->ring)) {
        fmpz_t scale;
        fmpz_init(scale);
        fmpz_mpoly_sub(relation->above, relation->above, radicand->above, field->ring);
        fmpz_mpoly_quasidivrem(scale, radicand->above, radicand->below, f, relation->above,
                               field->ring);
        fmpz_mpoly_swap(f, radicand->below, field->ring);
        fmpz_clear(scale);
    }
    ratio_free(radicand, field);
    ratio_free(relation, field);
}

static void reduce_radicals(fmpz_mpoly_t f, fmpz_mpoly_t g, function_field_t *field,
                            radical_rule rule)
{
    for (slong k = field->graph->length - 1; !field->failed && k >= field->graph->unknowns; k--) {
        if (field->graph->nodes[k].function.kind != FUNCTION_ROOT)
            continue;
        if (rule == RADICALS_UNSHARED &&
            fmpz_mpoly_degree_si(f, reversed(field, k), field->ring) > 0 &&
            fmpz_mpoly_degree_si(g, reversed(field, k), field->ring) > 0)
            continue;
        reduce_radical(f, field, k);
        reduce_radical(g, field, k);
    }
}

bool rational_common_factor(poly_t *factor, const graph_t *graph, const poly_t *f, const poly_t *g,
                            radical_rule rule)
{
    function_field_t field;
    function_field_init(&field, graph);
    mpoly_ratio_t *a = ratio_of(&field, f), *b = ratio_of(&field, g);
    if (rule != RADICALS_NONE)
        reduce_radicals(a->above, b->above, &field, rule);
    poly_clear(factor);
    if (!field.failed && fmpz_mpoly_gcd(a->below, a->above, b->above, field.ring)) {
        slong *places = NEW(slong, graph->length);
        for (slong k = 0; k < graph->length; k++)
            places[k] = reversed(&field, k);
        poly_t common = {0};
        integral_get_poly(&common, a->below, field.ring);
        *factor = expression_image(&common, places);
        poly_clear(&common);
        flint_free(places);
    }
    ratio_free(a, &field);
    ratio_free(b, &field);
    function_field_clear(&field);
    return graph_varies(graph, factor);
}
