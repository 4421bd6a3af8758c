/* From the equations, conditions and guards of a model to bounds on slots. */
#include "method/box/compile.h"

/* The slot of a node's divisor, or NONE. */
static int32_t divisor_slot(compiler_t *compiler, slong number)
{
    const node_t *node = compiler->graph->nodes + number;
    return node->kind == NODE_INVERSE ? compile_expression(compiler, &node->operand) : NONE;
}

/* A term times the given powers of divisors, which include its own. */
static int32_t cleared_monomial(compiler_t *compiler, const poly_t *expression, slong term,
                                const power_t *divisors, slong count)
{
    const power_t *powers = poly_powers(expression, term);
    const slong length = expression->terms[term].length;
    int32_t slot = NONE;
    for (slong k = 0; k < length; k++)
        if (compiler->graph->nodes[powers[k].variable].kind != NODE_INVERSE)
            slot = compile_product(compiler, slot, compile_monomial(compiler, powers + k, 1));
    for (slong d = 0; d < count; d++) {
        int32_t exponent = divisors[d].exponent;
        for (slong k = 0; k < length; k++)
            exponent -= powers[k].variable == divisors[d].variable ? powers[k].exponent : 0;
        if (exponent > 0)
            slot = compile_product(
                compiler, slot,
                compile_power(compiler, divisor_slot(compiler, divisors[d].variable), exponent));
    }
    return slot;
}

/* An expression times its terms' divisors; NONE if it has none, or so many that this is dear. */
static int32_t cleared_slot(compiler_t *compiler, const poly_t *expression)
{
    enum { MOST_DIVISORS = 8 };
    power_t divisors[MOST_DIVISORS];
    slong count = 0;
    for (slong t = 0; t < expression->length; t++)
        for (slong k = 0; k < expression->terms[t].length; k++) {
            const power_t factor = poly_powers(expression, t)[k];
            if (compiler->graph->nodes[factor.variable].kind != NODE_INVERSE)
                continue;
            slong d = 0;
            while (d < count && divisors[d].variable != factor.variable)
                d++;
            if (d == MOST_DIVISORS)
                return NONE;
            if (d == count || divisors[d].exponent < factor.exponent)
                divisors[d] = factor;
            count += d == count;
        }
    if (count == 0)
        return NONE;
    sum_t sum = {0};
    fmpq_init(sum.constant);
    for (slong t = 0; t < expression->length; t++)
        compile_term(compiler, &sum, expression->terms[t].coefficient.re,
                     cleared_monomial(compiler, expression, t, divisors, count));
    return compile_sum(compiler, &sum);
}

/* What an equation or a condition asks of a slot. */
typedef struct {
    int32_t slot;
    interval_t bound;
    bool is_row, is_nonzero;
} demand_t;

/* A bound on one node, as each range is, needs no step. */
static demand_t condition_demand(compiler_t *compiler, const poly_t *gap, relation_t relation)
{
    demand_t demand = {.bound = INTERVAL_WHOLE, .is_nonzero = relation != RELATION_NOT_NEGATIVE};
    const bool is_order = relation != RELATION_NOT_ZERO;
    const bool has_constant = gap->length == 2 && gap->terms[1].length == 0;
    if (!is_order || !(gap->length == 1 || has_constant) || gap->terms[0].degree != 1 ||
        fmpq_is_zero(gap->terms[0].coefficient.re)) {
        demand.slot = compile_expression(compiler, gap);
        demand.bound = is_order ? INTERVAL_NONNEGATIVE : INTERVAL_WHOLE;
        demand.is_row = is_order;
        return demand;
    }
    fmpq_t offset;
    fmpq_init(offset);
    if (has_constant)
        fmpq_div(offset, gap->terms[1].coefficient.re, gap->terms[0].coefficient.re);
    const interval_t end = interval_neg(interval_from_fmpq(offset));
    fmpq_clear(offset);
    if (fmpq_sgn(gap->terms[0].coefficient.re) > 0)
        demand.bound.low = end.low;
    else
        demand.bound.high = end.high;
    demand.slot = compile_node(compiler, poly_powers(gap, 0)->variable);
    demand.is_nonzero &= !has_constant;
    return demand;
}

static void record_demands(tape_t *tape, const demand_t *demands, slong count)
{
    tape->bounds = NEW(interval_t, tape->length);
    tape->rows = NEW(int32_t, count);
    tape->nonzero = NEW(int32_t, count);
    for (slong k = 0; k < tape->length; k++)
        tape->bounds[k] = INTERVAL_WHOLE;
    for (const demand_t *demand = demands; demand < demands + count; demand++) {
        if (demand->slot == NONE)
            continue;
        tape->bounds[demand->slot] = interval_intersect(tape->bounds[demand->slot], demand->bound);
        if (demand->is_row)
            tape->rows[tape->row_count++] = demand->slot;
        if (demand->is_nonzero)
            tape->nonzero[tape->nonzero_count++] = demand->slot;
    }
}

static void compile(compiler_t *compiler, const model_t *square, const system_t *surplus)
{
    const system_t *equations = &square->equations, *gaps = &square->conditions.gaps;
    const slong total = equations->length + (surplus ? surplus->length : 0);
    demand_t *demands = NEW(demand_t, 2 * total + gaps->length + square->guards.length);
    slong count = 0;
    for (slong i = 0; i < total; i++) {
        const poly_t *f =
            i < equations->length ? equations->polys + i : surplus->polys + (i - equations->length);
        demands[count++] = (demand_t){.slot = compile_expression(compiler, f), .is_row = true};
        if (!compiler->form_of)
            demands[count++] = (demand_t){.slot = cleared_slot(compiler, f)};
    }
    for (slong i = 0; i < gaps->length; i++)
        demands[count++] =
            condition_demand(compiler, gaps->polys + i, square->conditions.relations[i]);
    for (slong i = 0; i < square->guards.length; i++)
        demands[count++] = condition_demand(compiler, square->guards.polys + i, RELATION_NOT_ZERO);
    record_demands(compiler->tape, demands, count);
    flint_free(demands);
}

void tape_init(tape_t *tape, const model_t *square, const system_t *surplus, tape_style style)
{
    const graph_t *graph = &square->graph;
    *tape = (tape_t){.unknowns = graph->unknowns, .equations = square->equations.length};
    compiler_t compiler = {.tape = tape,
                           .graph = graph,
                           .slot_of = NEW(int32_t, graph->length),
                           .table = NEW(entry_t, 1)};
    for (slong k = 0; k < graph->length; k++)
        compiler.slot_of[k] =
            k < graph->unknowns ? compile_step(&compiler, (tape_step_t){.kind = STEP_UNKNOWN}, NULL)
                                : NONE;
    if (style == TAPE_WITH_CURVES) {
        compiler.form_of = NEW(univariate_t, graph->length);
        for (slong k = 0; k < graph->length; k++)
            compile_find_form(&compiler, k);
    }
    compile(&compiler, square, surplus);
    tape_index(tape);
    for (slong k = 0; compiler.form_of && k < graph->length; k++)
        fmpq_poly_clear(compiler.form_of[k].poly);
    for (slong k = 0; k < tape->curve_count; k++)
        fmpq_poly_clear(compiler.exact + k);
    flint_free(compiler.form_of);
    flint_free(compiler.exact);
    flint_free(compiler.slot_of);
    flint_free(compiler.table);
}

static void lists_clear(lists_t *lists)
{
    flint_free(lists->start);
    flint_free(lists->items);
}

void tape_clear(tape_t *tape)
{
    flint_free(tape->steps);
    flint_free(tape->edges);
    flint_free(tape->curves);
    flint_free(tape->bounds);
    flint_free(tape->nonzero);
    flint_free(tape->rows);
    lists_clear(&tape->users);
    lists_clear(&tape->slices);
    lists_clear(&tape->variables);
}
