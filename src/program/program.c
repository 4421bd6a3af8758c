/* Compiles expressions on a model's graph to a straight-line program for their values and their
   Jacobian.

   A monomial in several nodes is its first powers times its last power, and a power is the product
   of its halves. So the pair (left, right) names a product, and common beginnings are computed
   once. Derivatives go forward: each node has the list of those that are not zero by their form. */
#include "program/program.h"

static const number_t ONE = {.re = {{1, 1}}, .im = {{0, 1}}};

/* The derivative of a node by one variable: sign times a slot. */
typedef struct {
    int32_t variable, slot, sign;
} derivative_slot_t;

/* What has been compiled of a node. */
typedef struct {
    int32_t slot, first_coefficient;
    slong first_partial, end_partial;
} compiled_t;

/* A summand of the derivative by one variable. */
typedef struct {
    int32_t variable;
    summand_t summand;
} contribution_t;

typedef struct {
    program_t *program;
    const graph_t *graph;
    bool *reached;
    compiled_t *nodes;
    slong operation_capacity, inner_capacity, coefficient_capacity, summand_capacity;
    slong function_capacity;
    int32_t *table; /* of the products, by open addressing; 0 is empty */
    slong mask;
    derivative_slot_t *partials;
    slong partial_count, partial_capacity;
    contribution_t *contributions; /* to the gradient of the expression in hand */
    slong contribution_count, contribution_capacity;
    slong *ends; /* by variable, once the contributions are sorted: where its own end */
    summand_t *sorted;
    slong sorted_capacity;
} program_compiler_t;

static int32_t add_operation(program_compiler_t *compiler, operation_kind kind, slong left,
                             slong right)
{
    program_t *program = compiler->program;
    RESERVE(program->operations, compiler->operation_capacity, program->slots + 1);
    program->operations[program->slots] =
        (operation_t){.kind = kind, .left = (int32_t)left, .right = (int32_t)right};
    return (int32_t)program->slots++;
}

static int32_t *table_entry(const program_compiler_t *compiler, int32_t left, int32_t right)
{
    for (ulong at = random_mix(left, right);; at++) {
        int32_t *entry = compiler->table + (at & compiler->mask);
        const operation_t *there = compiler->program->operations + *entry;
        if (*entry == 0 || (there->left == left && there->right == right))
            return entry;
    }
}

static void grow_table(program_compiler_t *compiler)
{
    const program_t *program = compiler->program;
    while (compiler->mask < 4 * program->slots + 16)
        compiler->mask = 4 * compiler->mask + 3;
    flint_free(compiler->table);
    compiler->table = NEW(int32_t, compiler->mask + 1);
    for (slong k = program->inputs + 1; k < program->slots; k++) {
        const operation_t *operation = program->operations + k;
        if (operation->kind == OPERATION_PRODUCT)
            *table_entry(compiler, operation->left, operation->right) = (int32_t)k;
    }
}

static int32_t product_slot(program_compiler_t *compiler, int32_t left, int32_t right)
{
    if (left == 0 || right == 0)
        return left + right;
    if (2 * compiler->program->slots > compiler->mask)
        grow_table(compiler);
    int32_t *entry = table_entry(compiler, left, right);
    if (*entry == 0)
        *entry = add_operation(compiler, OPERATION_PRODUCT, left, right);
    return *entry;
}

static int32_t power_slot(program_compiler_t *compiler, int32_t base, int32_t exponent)
{
    if (exponent <= 1)
        return exponent ? base : 0;
    const int32_t half = power_slot(compiler, base, exponent / 2);
    const int32_t square = product_slot(compiler, half, half);
    return exponent % 2 ? product_slot(compiler, square, base) : square;
}

/* The slot of a term's monomial, with power number `lowered` one less; -1 lowers none. */
static int32_t monomial_slot(program_compiler_t *compiler, const poly_t *f, slong t, slong lowered)
{
    const power_t *powers = poly_powers(f, t);
    int32_t slot = 0;
    for (slong k = 0; k < f->terms[t].length; k++) {
        const int32_t base = compiler->nodes[powers[k].variable].slot;
        const int32_t exponent = powers[k].exponent - (k == lowered);
        slot = product_slot(compiler, slot, power_slot(compiler, base, exponent));
    }
    return slot;
}

static int32_t add_coefficients(program_compiler_t *compiler, const poly_t *f)
{
    program_t *program = compiler->program;
    const slong first = program->coefficient_count;
    RESERVE(program->coefficients, compiler->coefficient_capacity, first + f->length);
    for (slong t = 0; t < f->length; t++)
        program->coefficients[program->coefficient_count++] = &f->terms[t].coefficient;
    return (int32_t)first;
}

static int32_t sum_slot(program_compiler_t *compiler, const summand_t *summands, slong count)
{
    program_t *program = compiler->program;
    if (count == 1 && summands->factor == 1 &&
        number_equal(program->coefficients[summands->coefficient], &ONE))
        return summands->slot;
    RESERVE(program->inner, compiler->inner_capacity, program->inner_length + count);
    for (slong s = 0; s < count; s++)
        program->inner[program->inner_length++] = summands[s];
    return add_operation(compiler, OPERATION_SUM, program->inner_length - count,
                         program->inner_length);
}

static void compile_terms(summand_t *summands, program_compiler_t *compiler, const poly_t *f,
                          int32_t first)
{
    for (int32_t t = 0; t < f->length; t++)
        summands[t] = (summand_t){
            .slot = monomial_slot(compiler, f, t, -1), .coefficient = first + t, .factor = 1};
}

static void compile_value(program_compiler_t *compiler, slong k)
{
    const node_t *node = compiler->graph->nodes + k;
    compiled_t *compiled = compiler->nodes + k;
    compiled->first_coefficient = add_coefficients(compiler, &node->operand);
    RESERVE(compiler->sorted, compiler->sorted_capacity, node->operand.length);
    compile_terms(compiler->sorted, compiler, &node->operand, compiled->first_coefficient);
    compiled->slot = sum_slot(compiler, compiler->sorted, node->operand.length);
    if (node->kind == NODE_INVERSE)
        compiled->slot = add_operation(compiler, OPERATION_INVERSE, compiled->slot, 0);
    if (node->kind == NODE_FUNCTION) {
        program_t *program = compiler->program;
        RESERVE(program->functions, compiler->function_capacity, program->function_count + 1);
        program->functions[program->function_count] = node->function;
        compiled->slot =
            add_operation(compiler, OPERATION_FUNCTION, compiled->slot, program->function_count++);
    }
}

/* The rules for products and powers, and the chain rule. */
static void collect_contributions(program_compiler_t *compiler, const poly_t *f, int32_t first)
{
    compiler->contribution_count = 0;
    for (int32_t t = 0; t < f->length; t++)
        for (slong k = 0; k < f->terms[t].length; k++) {
            const power_t power = poly_powers(f, t)[k];
            const compiled_t *node = compiler->nodes + power.variable;
            const slong count = node->end_partial - node->first_partial;
            const int32_t rest = count > 0 ? monomial_slot(compiler, f, t, k) : 0;
            RESERVE(compiler->contributions, compiler->contribution_capacity,
                    compiler->contribution_count + count);
            for (slong p = node->first_partial; p < node->end_partial; p++) {
                const derivative_slot_t partial = compiler->partials[p];
                compiler->contributions[compiler->contribution_count++] =
                    (contribution_t){.variable = partial.variable,
                                     .summand = {.slot = product_slot(compiler, rest, partial.slot),
                                                 .coefficient = first + t,
                                                 .factor = partial.sign * power.exponent}};
            }
        }
}

/* Sets `sorted` to the summands of the derivatives, variable by variable, and `ends` to match. */
static void differentiate(program_compiler_t *compiler, const poly_t *f, int32_t first)
{
    collect_contributions(compiler, f, first);
    const slong n = compiler->program->variables, count = compiler->contribution_count;
    memset(compiler->ends, 0, (n + 1) * sizeof(slong));
    for (slong c = 0; c < count; c++)
        compiler->ends[compiler->contributions[c].variable + 1]++;
    for (slong j = 0; j < n; j++)
        compiler->ends[j + 1] += compiler->ends[j];
    RESERVE(compiler->sorted, compiler->sorted_capacity, count);
    for (slong c = 0; c < count; c++) {
        const contribution_t *contribution = compiler->contributions + c;
        compiler->sorted[compiler->ends[contribution->variable]++] = contribution->summand;
    }
}

static void add_partial(program_compiler_t *compiler, derivative_slot_t partial)
{
    RESERVE(compiler->partials, compiler->partial_capacity, compiler->partial_count + 1);
    compiler->partials[compiler->partial_count++] = partial;
}

/* The derivative of w = 1 / u is -w^2 times that of u. */
static void compile_gradient(program_compiler_t *compiler, slong k)
{
    const node_t *node = compiler->graph->nodes + k;
    compiled_t *compiled = compiler->nodes + k;
    differentiate(compiler, &node->operand, compiled->first_coefficient);
    compiled->first_partial = compiler->partial_count;
    int32_t slope = 0; /* the slot of a function's derivative, once it is needed */
    for (slong j = 0, from = 0; j < compiler->program->variables; from = compiler->ends[j++]) {
        if (compiler->ends[j] == from)
            continue;
        derivative_slot_t partial = {
            .variable = (int32_t)j,
            .slot = sum_slot(compiler, compiler->sorted + from, compiler->ends[j] - from),
            .sign = 1};
        if (node->kind == NODE_INVERSE) {
            partial.slot =
                product_slot(compiler, power_slot(compiler, compiled->slot, 2), partial.slot);
            partial.sign = -1;
        }
        if (node->kind == NODE_FUNCTION) {
            const operation_t call = compiler->program->operations[compiled->slot];
            slope = slope ? slope : add_operation(compiler, OPERATION_SLOPE, call.left, call.right);
            partial.slot = product_slot(compiler, slope, partial.slot);
        }
        add_partial(compiler, partial);
    }
    compiled->end_partial = compiler->partial_count;
}

static void compile_jacobian(program_compiler_t *compiler, const poly_t *expressions,
                             slong unknowns, slong length)
{
    program_t *program = compiler->program;
    const slong m = program->equations, n = program->variables;
    compiler->ends = NEW(slong, n + 1);
    for (int32_t j = 0; j < n; j++) {
        compiled_t *variable = compiler->nodes + program->unknown[j];
        add_partial(compiler, (derivative_slot_t){.variable = j, .slot = 0, .sign = 1});
        variable->first_partial = j;
        variable->end_partial = j + 1;
    }
    for (slong k = unknowns; k < length; k++)
        if (compiler->reached[k])
            compile_gradient(compiler, k);
    for (slong i = 0; i < m; i++) {
        differentiate(compiler, expressions + i, (int32_t)program->start[i]);
        const slong first = program->start[m + i * n], count = compiler->contribution_count;
        RESERVE(program->summands, compiler->summand_capacity, first + count);
        memcpy(program->summands + first, compiler->sorted, count * sizeof(summand_t));
        for (slong j = 0; j < n; j++)
            program->start[m + i * n + j + 1] = first + compiler->ends[j];
    }
}

/* Gives input slots to the variables, and then to the other unknowns that the expressions use. */
static void assign_inputs(program_compiler_t *compiler, slong unknowns)
{
    program_t *program = compiler->program;
    for (; program->inputs < program->variables; program->inputs++)
        compiler->nodes[program->unknown[program->inputs]].slot = (int32_t)program->inputs + 1;
    for (slong j = 0; j < unknowns; j++)
        if (compiler->reached[j] && compiler->nodes[j].slot == 0) {
            program->unknown[program->inputs++] = j;
            compiler->nodes[j].slot = (int32_t)program->inputs;
        }
    program->slots = compiler->operation_capacity = program->inputs + 1;
    program->operations = NEW(operation_t, program->slots);
}

static void list_constants(const program_compiler_t *compiler, slong unknowns, slong length)
{
    program_t *program = compiler->program;
    for (slong k = unknowns; k < length; k++) {
        if (!compiler->reached[k] || compiler->graph->nodes[k].kind != NODE_CONSTANT)
            continue;
        if (!program->constants)
            program->constants = NEW(const constant_t *, program->coefficient_count);
        program->constants[compiler->nodes[k].first_coefficient] =
            compiler->graph->nodes[k].constant;
    }
}

/* The program has its numbers of variables, equations and outputs, and its variables' unknowns. */
static void compile(program_t *program, const graph_t *graph, const poly_t *expressions,
                    slong unknowns)
{
    const slong m = program->equations, length = graph ? graph->length : unknowns;
    program_compiler_t compiler = {.program = program,
                                   .graph = graph,
                                   .reached = NEW(bool, length),
                                   .nodes = NEW(compiled_t, length)};
    program->start = NEW(slong, program->outputs + 1);
    for (slong i = 0; i < m; i++) {
        graph_mark(compiler.reached, expressions + i);
        add_coefficients(&compiler, expressions + i);
        program->start[i + 1] = program->terms = program->coefficient_count;
    }
    if (graph)
        graph_mark_below(compiler.reached, graph);
    assign_inputs(&compiler, unknowns);

    for (slong k = unknowns; k < length; k++)
        if (compiler.reached[k])
            compile_value(&compiler, k);
    RESERVE(program->summands, compiler.summand_capacity, program->terms);
    for (slong i = 0; i < m; i++)
        compile_terms(program->summands + program->start[i], &compiler, expressions + i,
                      (int32_t)program->start[i]);
    program->value_slots = program->slots;
    list_constants(&compiler, unknowns, length);
    if (program->outputs > m)
        compile_jacobian(&compiler, expressions, unknowns, length);

    flint_free(compiler.reached);
    flint_free(compiler.nodes);
    flint_free(compiler.table);
    flint_free(compiler.partials);
    flint_free(compiler.contributions);
    flint_free(compiler.ends);
    flint_free(compiler.sorted);
}

static void compile_whole(program_t *program, const graph_t *graph, const system_t *expressions,
                          slong outputs)
{
    const slong n = expressions->variables;
    *program = (program_t){.variables = n,
                           .unknown = NEW(slong, n),
                           .equations = expressions->length,
                           .outputs = outputs};
    for (slong j = 0; j < n; j++)
        program->unknown[j] = j;
    compile(program, graph, expressions->polys, n);
}

void program_init(program_t *program, const graph_t *graph, const system_t *expressions)
{
    compile_whole(program, graph, expressions, expressions->length * (1 + expressions->variables));
}

void program_init_values(program_t *program, const graph_t *graph, const system_t *expressions)
{
    compile_whole(program, graph, expressions, expressions->length);
}

void program_init_block(program_t *program, const graph_t *graph, const system_t *expressions,
                        const slong *rows, const slong *unknowns, slong size)
{
    *program = (program_t){.variables = size,
                           .unknown = NEW(slong, expressions->variables),
                           .equations = size,
                           .outputs = size * (1 + size)};
    poly_t *chosen = NEW(poly_t, size); /* shallow copies */
    for (slong i = 0; i < size; i++) {
        program->unknown[i] = unknowns[i];
        chosen[i] = expressions->polys[rows[i]];
    }
    compile(program, graph, chosen, expressions->variables);
    flint_free(chosen);
}

void program_clear(program_t *program)
{
    flint_free(program->unknown);
    flint_free(program->operations);
    flint_free(program->inner);
    flint_free(program->start);
    flint_free(program->summands);
    flint_free(program->coefficients);
    flint_free(program->constants);
    flint_free(program->functions);
    *program = (program_t){0};
}

slong program_cost(const program_t *program)
{
    return program->slots + program->inner_length + program->start[program->outputs];
}
