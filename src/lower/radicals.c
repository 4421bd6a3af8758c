/* Groups the roots and moduli of a model into families whose operands are positive multiples of
   each other, and numbers the unknowns that will replace them. */
#include "lower/radicals.h"
#include "model/expression.h"

slong radicals_index(function_t function)
{
    return function.kind == FUNCTION_ROOT ? function.index : function.kind == FUNCTION_CBRT ? 3 : 2;
}

static bool is_radical(const node_t *node)
{
    const function_kind kind = node->function.kind;
    return node->kind == NODE_FUNCTION && node->varies &&
           (kind == FUNCTION_ROOT || kind == FUNCTION_CBRT || kind == FUNCTION_ABS);
}

/* Writes out a multiple of one sum, so that 2 (x + 1) looks like 2 x + 2. */
static void unwrap(poly_t *f, const graph_t *graph, const poly_t *operand)
{
    poly_t inner = {0};
    poly_set(f, operand);
    while (f->length == 1 && f->terms->degree == 1 &&
           graph->nodes[poly_powers(f, 0)->variable].kind == NODE_SUM) {
        poly_set(&inner, &graph->nodes[poly_powers(f, 0)->variable].operand);
        poly_scale(&inner, &f->terms->coefficient);
        poly_move(f, &inner);
    }
    poly_normalise(f);
}

static radical_family_t *join_family(radicals_t *radicals, const graph_t *graph, slong k)
{
    const function_kind kind = graph->nodes[k].function.kind;
    fmpq *ratio = radicals->ratio + k;
    poly_t operand = {0};
    unwrap(&operand, graph, &graph->nodes[k].operand);
    slong f = 0;
    for (; f < radicals->length; f++) {
        const radical_family_t *family = radicals->families + f;
        if (graph->nodes[family->first].function.kind == kind &&
            expression_ratio(ratio, &operand, &family->operand) &&
            (kind == FUNCTION_ABS || fmpq_sgn(ratio) > 0))
            break;
    }
    if (f < radicals->length) {
        fmpq_abs(ratio, ratio);
        poly_clear(&operand);
    } else {
        fmpq_one(ratio);
        RESERVE(radicals->families, radicals->capacity, f + 1);
        radicals->families[radicals->length++] =
            (radical_family_t){.first = k, .operand = operand, .index = 1, .index_in_equations = 1};
    }
    radicals->family_of[k] = f;
    return radicals->families + f;
}

static slong least_common_multiple(slong a, slong b)
{
    return a / (slong)n_gcd(a, b) * b;
}

/* Marks the nodes whose conjugates the moduli among `needed` ask for. */
static void mark_conjugated(bool *conjugated, const radicals_t *radicals, const survey_t *survey,
                            const bool *needed)
{
    const graph_t *graph = &survey->model->graph;
    for (slong k = graph->length - 1; k >= 0; k--) {
        const slong f = radicals->family_of[k];
        const slong first = f < 0 ? k : radicals->families[f].first;
        conjugated[k] &= !survey->traits[k].real && !survey->traits[first].real;
        conjugated[first] |= conjugated[k];
        if (conjugated[k] || (f >= 0 && needed[k] && graph->nodes[k].function.kind == FUNCTION_ABS))
            graph_mark(conjugated, &graph->nodes[k].operand);
    }
}

static void number_unknowns(radicals_t *radicals, const survey_t *survey, const bool *needed)
{
    bool *for_equations = NEW(bool, radicals->nodes);
    mark_conjugated(for_equations, radicals, survey, survey->in_equations);
    mark_conjugated(radicals->conjugated, radicals, survey, needed);
    for (slong f = 0; f < radicals->length; f++) {
        radical_family_t *family = radicals->families + f;
        family->unknown[SIDE_PLAIN] = radicals->unknowns++;
        family->unknown[SIDE_CONJUGATE] =
            radicals->conjugated[family->first] ? radicals->unknowns++ : -1;
        family->in_equations[SIDE_PLAIN] = family->index_in_equations > 1;
        family->in_equations[SIDE_CONJUGATE] = for_equations[family->first];
    }
    flint_free(for_equations);
}

bool radicals_init(radicals_t *radicals, const survey_t *survey, const bool *needed,
                   context_t *context)
{
    const graph_t *graph = &survey->model->graph;
    *radicals = (radicals_t){.family_of = NEW(slong, graph->length),
                             .ratio = _fmpq_vec_init(graph->length + 1),
                             .conjugated = NEW(bool, graph->length),
                             .nodes = graph->length};
    for (slong k = 0; k < graph->length; k++) {
        radicals->family_of[k] = -1;
        if (!needed[k] || !is_radical(graph->nodes + k))
            continue;
        const slong index = radicals_index(graph->nodes[k].function);
        radical_family_t *family = join_family(radicals, graph, k);
        family->index = least_common_multiple(family->index, index);
        if (survey->in_equations[k])
            family->index_in_equations = least_common_multiple(family->index_in_equations, index);
        if (family->index > LIMIT_COMMON_INDEX)
            return context_refuse(context,
                                  "the powers of one expression have the common denominator %ld, "
                                  "and the limit is %d; use exponents with fewer digits",
                                  family->index, LIMIT_COMMON_INDEX);
    }
    number_unknowns(radicals, survey, needed);
    return true;
}

void radicals_clear(radicals_t *radicals)
{
    for (slong f = 0; f < radicals->length; f++)
        poly_clear(&radicals->families[f].operand);
    flint_free(radicals->families);
    flint_free(radicals->family_of);
    flint_free(radicals->conjugated);
    if (radicals->ratio)
        _fmpq_vec_clear(radicals->ratio, radicals->nodes + 1);
}
