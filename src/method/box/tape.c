/* From the model's graph to steps. */
#include "method/box/tape.h"

enum { NONE = -1 };

/* A weight outside 1/WEIGHT_LIMIT to WEIGHT_LIMIT becomes a factor with a slot of its own. */
static const double WEIGHT_LIMIT = 0x1p500;

/* A polynomial in one node, its base, which the text names `mentions` times. */
typedef struct {
    slong base, mentions;
    fmpq_poly_t poly;
} univariate_t;

typedef struct {
    edge_t *edges;
    slong length, capacity;
    fmpq_t constant;
} sum_t;

/* Two numbers may round to one double, so sums are shared by their exact expressions. */
typedef struct {
    uint64_t hash;
    const poly_t *expression; /* or NULL for a step that is not a sum */
    int32_t slot;             /* 0 in a free place: the first slot is never a step */
} entry_t;

typedef struct {
    tape_t *tape;
    const graph_t *graph;
    slong step_capacity, edge_capacity, curve_capacity, exact_capacity;
    int32_t *slot_of;        /* by node, or NONE */
    univariate_t *form_of;   /* by node; NULL if there are to be no curves */
    fmpq_poly_struct *exact; /* by curve */
    entry_t *table;
    slong mask, entries;
} compiler_t;

static void remember(compiler_t *compiler, entry_t entry)
{
    if (2 * ++compiler->entries > compiler->mask) {
        entry_t *old = compiler->table;
        const slong size = compiler->mask + 1;
        compiler->table = NEW(entry_t, 4 * size);
        compiler->mask = 4 * size - 1;
        compiler->entries = 1;
        for (slong k = 0; k < size; k++)
            if (old[k].slot)
                remember(compiler, old[k]);
        flint_free(old);
    }
    uint64_t place = entry.hash;
    while (compiler->table[place & compiler->mask].slot)
        place++;
    compiler->table[place & compiler->mask] = entry;
}

static int32_t push_step(compiler_t *compiler, step_t step, const edge_t *edges)
{
    tape_t *tape = compiler->tape;
    RESERVE(tape->steps, compiler->step_capacity, tape->length + 1);
    RESERVE(tape->edges, compiler->edge_capacity, tape->edge_count + step.count + 1);
    step.first = (int32_t)tape->edge_count;
    for (int32_t e = 0; e < step.count; e++)
        tape->edges[tape->edge_count++] = edges[e];
    tape->steps[tape->length] = step;
    return (int32_t)tape->length++;
}

/* The slot of a step other than a sum. `right` is `left` again if there is one operand. */
static int32_t operation(compiler_t *compiler, step_t step, int32_t left, int32_t right)
{
    const edge_t edges[2] = {{.slot = FLINT_MIN(left, right)}, {.slot = FLINT_MAX(left, right)}};
    step.count = step.kind == STEP_PRODUCT ? 2 : 1;
    const uint64_t hash = random_mix(random_mix(edges[0].slot, edges[1].slot),
                                     step.kind + step.parameter + step.function.kind);
    for (uint64_t place = hash; compiler->table[place & compiler->mask].slot; place++) {
        const int32_t slot = compiler->table[place & compiler->mask].slot;
        const step_t *other = compiler->tape->steps + slot;
        const edge_t *operands = compiler->tape->edges + other->first;
        if (other->kind == step.kind && other->parameter == step.parameter &&
            other->function.kind == step.function.kind &&
            other->function.index == step.function.index && operands[0].slot == edges[0].slot &&
            operands[step.count - 1].slot == edges[1].slot)
            return slot;
    }
    const int32_t slot = push_step(compiler, step, edges);
    remember(compiler, (entry_t){.hash = hash, .slot = slot});
    return slot;
}

static int32_t power(compiler_t *compiler, int32_t slot, int32_t exponent)
{
    const step_t step = {.kind = STEP_POWER, .parameter = exponent};
    return exponent == 1 ? slot : operation(compiler, step, slot, slot);
}

/* NONE stands for 1. */
static int32_t product(compiler_t *compiler, int32_t left, int32_t right)
{
    if (left == NONE || right == NONE)
        return left == NONE ? right : left;
    if (left == right)
        return power(compiler, left, 2);
    return operation(compiler, (step_t){.kind = STEP_PRODUCT}, left, right);
}

static int32_t expression_slot(compiler_t *compiler, const poly_t *expression);

static int32_t node_slot(compiler_t *compiler, slong number)
{
    if (compiler->slot_of[number] != NONE)
        return compiler->slot_of[number];
    const node_t *node = compiler->graph->nodes + number;
    assert(node->kind != NODE_CONSTANT);
    int32_t slot = expression_slot(compiler, &node->operand);
    if (node->kind == NODE_INVERSE)
        slot = operation(compiler, (step_t){.kind = STEP_INVERSE}, slot, slot);
    if (node->kind == NODE_FUNCTION)
        slot = operation(compiler, (step_t){.kind = STEP_FUNCTION, .function = node->function},
                         slot, slot);
    return compiler->slot_of[number] = slot;
}

/* A balanced tree, through which a change travels in few steps. */
static int32_t monomial(compiler_t *compiler, const power_t *powers, slong length)
{
    if (length <= 1)
        return length ? power(compiler, node_slot(compiler, powers->variable), powers->exponent)
                      : NONE;
    const int32_t left = monomial(compiler, powers, length / 2);
    return product(compiler, left, monomial(compiler, powers + length / 2, length - length / 2));
}

static void add_edge(sum_t *sum, int32_t slot, double weight)
{
    RESERVE(sum->edges, sum->capacity, sum->length + 1);
    sum->edges[sum->length++] = (edge_t){.slot = slot, .weight = weight};
}

static void add_term(compiler_t *compiler, sum_t *sum, const fmpq_t weight, int32_t slot)
{
    if (slot == NONE) {
        fmpq_add(sum->constant, sum->constant, weight);
        return;
    }
    const step_t factor = {.kind = STEP_SUM, .constant = interval_from_fmpq(weight)};
    const double size = interval_magnitude(factor.constant);
    if (size > 1 / WEIGHT_LIMIT && size < WEIGHT_LIMIT)
        add_edge(sum, slot, fmpq_get_d(weight));
    else
        add_edge(sum, product(compiler, push_step(compiler, factor, NULL), slot), 1);
}

static int32_t finish_sum(compiler_t *compiler, sum_t *sum)
{
    const step_t step = {.kind = STEP_SUM,
                         .count = (int32_t)sum->length,
                         .constant = interval_from_fmpq(sum->constant)};
    const int32_t slot = push_step(compiler, step, sum->edges);
    flint_free(sum->edges);
    fmpq_clear(sum->constant);
    return slot;
}

/* The one base of all the factors of a term, if it would fit in a curve; else NONE. */
static slong term_base(const compiler_t *compiler, const poly_t *expression, slong term)
{
    const power_t *powers = poly_powers(expression, term);
    slong base = NONE, degree = 0;
    for (slong k = 0; k < expression->terms[term].length; k++) {
        const univariate_t *form = compiler->form_of + powers[k].variable;
        degree += powers[k].exponent * fmpq_poly_degree(form->poly);
        if ((k > 0 && form->base != base) || degree > CURVE_DEGREE)
            return NONE;
        base = form->base;
    }
    return base;
}

static void gather_term(univariate_t *sum, const compiler_t *compiler, const poly_t *expression,
                        slong term)
{
    const power_t *powers = poly_powers(expression, term);
    fmpq_poly_t value, factor;
    fmpq_poly_init(value);
    fmpq_poly_init(factor);
    fmpq_poly_set_fmpq(value, expression->terms[term].coefficient.re);
    for (slong k = 0; k < expression->terms[term].length; k++) {
        const univariate_t *form = compiler->form_of + powers[k].variable;
        fmpq_poly_pow(factor, form->poly, powers[k].exponent);
        fmpq_poly_mul(value, value, factor);
        sum->mentions = FLINT_MIN(sum->mentions + form->mentions, 2);
    }
    fmpq_poly_add(sum->poly, sum->poly, value);
    fmpq_poly_clear(value);
    fmpq_poly_clear(factor);
}

/* Describes a node as a polynomial in the deepest base that will do, which may be itself. */
static void find_form(compiler_t *compiler, slong number)
{
    univariate_t *form = compiler->form_of + number;
    const node_t *node = compiler->graph->nodes + number;
    const poly_t *operand = &node->operand;
    fmpq_poly_init(form->poly);
    form->base = NONE;
    bool is_univariate = node->kind == NODE_SUM;
    for (slong t = 0; is_univariate && t < operand->length; t++) {
        if (operand->terms[t].length) {
            const slong base = term_base(compiler, operand, t);
            is_univariate = base != NONE && (form->base == NONE || form->base == base);
            form->base = base;
        }
        if (is_univariate)
            gather_term(form, compiler, operand, t);
    }
    if (is_univariate && fmpq_poly_degree(form->poly) > 0 && curve_admits(form->poly))
        return;
    form->base = number;
    form->mentions = 1;
    fmpq_poly_zero(form->poly);
    fmpq_poly_set_coeff_si(form->poly, 1, 1);
}

static int32_t curve_number(compiler_t *compiler, const fmpq_poly_t p)
{
    tape_t *tape = compiler->tape;
    for (slong k = 0; k < tape->curve_count; k++)
        if (fmpq_poly_equal(compiler->exact + k, p))
            return (int32_t)k;
    const slong k = tape->curve_count++;
    RESERVE(tape->curves, compiler->curve_capacity, k + 1);
    RESERVE(compiler->exact, compiler->exact_capacity, k + 1);
    fmpq_poly_init(compiler->exact + k);
    fmpq_poly_set(compiler->exact + k, p);
    curve_set(tape->curves + k, p);
    return (int32_t)k;
}

/* Adds a polynomial, and spoils it. Curves are monic and have no constant, to be shared more. */
static bool add_curve(compiler_t *compiler, sum_t *sum, univariate_t *form)
{
    const slong degree = fmpq_poly_degree(form->poly);
    fmpq_t constant, leading;
    fmpq_init(constant);
    fmpq_init(leading);
    fmpq_poly_get_coeff_fmpq(constant, form->poly, 0);
    fmpq_poly_get_coeff_fmpq(leading, form->poly, FLINT_MAX(degree, 1));
    fmpq_poly_set_coeff_si(form->poly, 0, 0);
    fmpq_poly_make_monic(form->poly, form->poly);
    const bool is_admitted = degree > 0 && curve_admits(form->poly);
    if (is_admitted) {
        int32_t slot = node_slot(compiler, form->base);
        if (degree > 1) {
            const step_t step = {.kind = STEP_CURVE,
                                 .parameter = curve_number(compiler, form->poly)};
            slot = operation(compiler, step, slot, slot);
        }
        add_term(compiler, sum, leading, slot);
        add_term(compiler, sum, constant, NONE);
    }
    fmpq_clear(constant);
    fmpq_clear(leading);
    return is_admitted;
}

/* Adds the groups of terms that name one base more than once, and marks them as done. */
static void add_curves(compiler_t *compiler, sum_t *sum, bool *done, const poly_t *expression)
{
    slong *bases = NEW(slong, expression->length);
    for (slong t = 0; t < expression->length; t++)
        bases[t] = term_base(compiler, expression, t);
    for (slong t = 0; t < expression->length; t++) {
        univariate_t group = {.base = bases[t]};
        if (group.base == NONE)
            continue;
        fmpq_poly_init(group.poly);
        for (slong u = t; u < expression->length; u++)
            if (bases[u] == group.base)
                gather_term(&group, compiler, expression, u);
        const bool is_added = group.mentions > 1 && add_curve(compiler, sum, &group);
        for (slong u = t; u < expression->length; u++)
            if (bases[u] == group.base) {
                done[u] = is_added;
                bases[u] = NONE;
            }
        fmpq_poly_clear(group.poly);
    }
    flint_free(bases);
}

static int32_t expression_slot(compiler_t *compiler, const poly_t *expression)
{
    const term_t *terms = expression->terms;
    if (expression->length == 1 && terms->length == 1 && fmpq_is_one(terms->coefficient.re))
        return monomial(compiler, poly_powers(expression, 0), 1);
    const uint64_t hash = poly_hash(0, expression);
    for (uint64_t place = hash; compiler->table[place & compiler->mask].slot; place++) {
        const entry_t *entry = compiler->table + (place & compiler->mask);
        if (entry->hash == hash && entry->expression && poly_equal(entry->expression, expression))
            return entry->slot;
    }
    sum_t sum = {0};
    fmpq_init(sum.constant);
    bool *done = NEW(bool, expression->length);
    if (compiler->form_of)
        add_curves(compiler, &sum, done, expression);
    for (slong t = 0; t < expression->length; t++)
        if (!done[t] && !fmpq_is_zero(terms[t].coefficient.re))
            add_term(compiler, &sum, terms[t].coefficient.re,
                     monomial(compiler, poly_powers(expression, t), terms[t].length));
    flint_free(done);
    const int32_t slot = finish_sum(compiler, &sum);
    remember(compiler, (entry_t){.hash = hash, .expression = expression, .slot = slot});
    return slot;
}

/* The slot of a node's divisor, or NONE. */
static int32_t divisor_slot(compiler_t *compiler, slong number)
{
    const node_t *node = compiler->graph->nodes + number;
    return node->kind == NODE_INVERSE ? expression_slot(compiler, &node->operand) : NONE;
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
            slot = product(compiler, slot, monomial(compiler, powers + k, 1));
    for (slong d = 0; d < count; d++) {
        int32_t exponent = divisors[d].exponent;
        for (slong k = 0; k < length; k++)
            exponent -= powers[k].variable == divisors[d].variable ? powers[k].exponent : 0;
        if (exponent > 0)
            slot = product(compiler, slot,
                           power(compiler, divisor_slot(compiler, divisors[d].variable), exponent));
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
        add_term(compiler, &sum, expression->terms[t].coefficient.re,
                 cleared_monomial(compiler, expression, t, divisors, count));
    return finish_sum(compiler, &sum);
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
        demand.slot = expression_slot(compiler, gap);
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
    demand.slot = node_slot(compiler, poly_powers(gap, 0)->variable);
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
        demands[count++] = (demand_t){.slot = expression_slot(compiler, f), .is_row = true};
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
            k < graph->unknowns ? push_step(&compiler, (step_t){.kind = STEP_UNKNOWN}, NULL) : NONE;
    if (style == TAPE_WITH_CURVES) {
        compiler.form_of = NEW(univariate_t, graph->length);
        for (slong k = 0; k < graph->length; k++)
            find_form(&compiler, k);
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
