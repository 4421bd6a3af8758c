/* Evaluates expressions at random points modulo a prime, to show that they are not zero or not
   constant. */
#include "read/fingerprint.h"

enum { POINTS = 2 };

typedef struct fingerprint {
    ulong at[POINTS];
    bool defined; /* nothing was divided by a multiple of the prime */
    bool has_function;
} fingerprint_t;

void fingerprints_clear(fingerprints_t *fingerprints)
{
    flint_free(fingerprints->of_node);
}

static fingerprint_t evaluate(const fingerprints_t *fingerprints, const poly_t *expression)
{
    const nmod_t mod = fingerprints->field.mod;
    fingerprint_t sum = {.defined = true};
    for (slong t = 0; t < expression->length; t++) {
        const power_t *powers = poly_powers(expression, t);
        ulong coefficient = 0;
        sum.defined &=
            field_reduce(&coefficient, &fingerprints->field, &expression->terms[t].coefficient);
        for (slong k = 0; k < expression->terms[t].length; k++)
            sum.has_function |= fingerprints->of_node[powers[k].variable].has_function;
        for (int point = 0; point < POINTS; point++) {
            ulong term = coefficient;
            for (slong k = 0; k < expression->terms[t].length; k++) {
                const fingerprint_t *base = fingerprints->of_node + powers[k].variable;
                sum.defined &= base->defined;
                term = nmod_mul(term, nmod_pow_ui(base->at[point], powers[k].exponent, mod), mod);
            }
            sum.at[point] = nmod_add(sum.at[point], term, mod);
        }
    }
    return sum;
}

static fingerprint_t evaluate_node(fingerprints_t *fingerprints, const node_t *node)
{
    const nmod_t mod = fingerprints->field.mod;
    fingerprint_t value = evaluate(fingerprints, &node->operand);
    for (int point = 0; point < POINTS; point++) {
        ulong *at = value.at + point;
        switch (node->kind) {
        case NODE_UNKNOWN:
        case NODE_FUNCTION:
            *at = random_below(&fingerprints->random, mod.n);
            break;
        case NODE_INVERSE:
            value.defined &= *at != 0;
            *at = value.defined ? nmod_inv(*at, mod) : 0;
            break;
        case NODE_SUM:
        case NODE_CONSTANT:
            break;
        }
    }
    value.has_function |= node->kind == NODE_FUNCTION;
    return value;
}

static fingerprint_t fingerprint_of(fingerprints_t *fingerprints, const graph_t *graph,
                                    const poly_t *expression)
{
    if (!fingerprints->of_node)
        fingerprints->field = field_draw(&(system_t){0}, &fingerprints->random);
    RESERVE(fingerprints->of_node, fingerprints->capacity, graph->length);
    for (; fingerprints->length < graph->length; fingerprints->length++)
        fingerprints->of_node[fingerprints->length] =
            evaluate_node(fingerprints, graph->nodes + fingerprints->length);
    return evaluate(fingerprints, expression);
}

bool fingerprint_is_nonzero(fingerprints_t *fingerprints, const graph_t *graph,
                            const poly_t *expression)
{
    const fingerprint_t value = fingerprint_of(fingerprints, graph, expression);
    return value.defined && (value.at[0] != 0 || value.at[1] != 0);
}

bool fingerprint_varies(fingerprints_t *fingerprints, const graph_t *graph,
                        const poly_t *expression)
{
    const fingerprint_t value = fingerprint_of(fingerprints, graph, expression);
    return value.defined && value.at[0] != value.at[1];
}

bool fingerprint_has_function(fingerprints_t *fingerprints, const graph_t *graph,
                              const poly_t *expression)
{
    return fingerprint_of(fingerprints, graph, expression).has_function;
}
