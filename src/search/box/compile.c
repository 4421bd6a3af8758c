/* Compiles a model's expressions to the steps of a tape (tape.h), making each distinct step
   once. */
#include "search/box/compile.h"

/* A weight outside 1/WEIGHT_LIMIT to WEIGHT_LIMIT becomes a factor with a slot of its own. */
static const double WEIGHT_LIMIT = 0x1p500;

static void remember(tape_compiler_t *compiler, step_entry_t entry)
{
    if (2 * ++compiler->entries > compiler->mask) {
        step_entry_t *old = compiler->table;
        const slong size = compiler->mask + 1;
        compiler->table = NEW(step_entry_t, 4 * size);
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

int32_t compile_step(tape_compiler_t *compiler, tape_step_t step, const tape_edge_t *edges)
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

int32_t compile_operation(tape_compiler_t *compiler, tape_step_t step, int32_t left, int32_t right)
{
    const tape_edge_t edges[2] = {{.slot = FLINT_MIN(left, right)},
                                  {.slot = FLINT_MAX(left, right)}};
    step.count = step.kind == STEP_PRODUCT ? 2 : 1;
    const uint64_t hash = random_mix(random_mix(edges[0].slot, edges[1].slot),
                                     step.kind + step.parameter + step.function.kind);
    for (uint64_t place = hash; compiler->table[place & compiler->mask].slot; place++) {
        const int32_t slot = compiler->table[place & compiler->mask].slot;
        const tape_step_t *other = compiler->tape->steps + slot;
        const tape_edge_t *operands = compiler->tape->edges + other->first;
        if (other->kind == step.kind && other->parameter == step.parameter &&
            other->function.kind == step.function.kind &&
            other->function.index == step.function.index && operands[0].slot == edges[0].slot &&
            operands[step.count - 1].slot == edges[1].slot)
            return slot;
    }
    const int32_t slot = compile_step(compiler, step, edges);
    remember(compiler, (step_entry_t){.hash = hash, .slot = slot});
    return slot;
}

int32_t compile_power(tape_compiler_t *compiler, int32_t slot, int32_t exponent)
{
    const tape_step_t step = {.kind = STEP_POWER, .parameter = exponent};
    return exponent == 1 ? slot : compile_operation(compiler, step, slot, slot);
}

static bool is_logarithm(const tape_t *tape, int32_t slot, int32_t of)
{
    const tape_step_t *step = tape->steps + slot;
    const function_kind kind = step->function.kind;
    return step->kind == STEP_FUNCTION && tape->edges[step->first].slot == of &&
           (kind == FUNCTION_LOG || kind == FUNCTION_LOG2 || kind == FUNCTION_LOG10);
}

int32_t compile_product(tape_compiler_t *compiler, int32_t left, int32_t right)
{
    if (left == NONE || right == NONE)
        return left == NONE ? right : left;
    if (left == right)
        return compile_power(compiler, left, 2);
    const tape_step_t step = {
        .kind = STEP_PRODUCT,
        .parameter = is_logarithm(compiler->tape, FLINT_MAX(left, right), FLINT_MIN(left, right))};
    return compile_operation(compiler, step, left, right);
}

int32_t compile_node(tape_compiler_t *compiler, slong number)
{
    if (compiler->slot_of[number] != NONE)
        return compiler->slot_of[number];
    const node_t *node = compiler->graph->nodes + number;
    assert(node->kind != NODE_CONSTANT);
    int32_t slot = compile_expression(compiler, &node->operand);
    if (node->kind == NODE_INVERSE)
        slot = compile_operation(compiler, (tape_step_t){.kind = STEP_INVERSE}, slot, slot);
    if (node->kind == NODE_FUNCTION)
        slot = compile_operation(
            compiler, (tape_step_t){.kind = STEP_FUNCTION, .function = node->function}, slot, slot);
    return compiler->slot_of[number] = slot;
}

int32_t compile_monomial(tape_compiler_t *compiler, const power_t *powers, slong length)
{
    if (length <= 1)
        return length ? compile_power(compiler, compile_node(compiler, powers->variable),
                                      powers->exponent)
                      : NONE;
    const int32_t left = compile_monomial(compiler, powers, length / 2);
    return compile_product(compiler, left,
                           compile_monomial(compiler, powers + length / 2, length - length / 2));
}

bool compile_is_weight(double size)
{
    return size > 1 / WEIGHT_LIMIT && size < WEIGHT_LIMIT;
}

void compile_edge(sum_t *sum, int32_t slot, double weight)
{
    RESERVE(sum->edges, sum->capacity, sum->length + 1);
    sum->edges[sum->length++] = (tape_edge_t){.slot = slot, .weight = weight};
}

void compile_term(tape_compiler_t *compiler, sum_t *sum, const fmpq_t weight, int32_t slot)
{
    if (slot == NONE) {
        fmpq_add(sum->constant, sum->constant, weight);
        return;
    }
    const tape_step_t factor = {.kind = STEP_SUM, .constant = interval_from_fmpq(weight)};
    if (compile_is_weight(interval_magnitude(factor.constant)))
        compile_edge(sum, slot, fmpq_get_d(weight));
    else
        compile_edge(sum, compile_product(compiler, compile_step(compiler, factor, NULL), slot), 1);
}

int32_t compile_sum(tape_compiler_t *compiler, sum_t *sum)
{
    const tape_step_t step = {.kind = STEP_SUM,
                              .count = (int32_t)sum->length,
                              .constant = interval_from_fmpq(sum->constant)};
    const int32_t slot = compile_step(compiler, step, sum->edges);
    flint_free(sum->edges);
    fmpq_clear(sum->constant);
    return slot;
}

int32_t compile_expression(tape_compiler_t *compiler, const poly_t *expression)
{
    const term_t *terms = expression->terms;
    if (expression->length == 1 && terms->length == 1 && fmpq_is_one(terms->coefficient.re))
        return compile_monomial(compiler, poly_powers(expression, 0), 1);
    const uint64_t hash = poly_hash(0, expression);
    for (uint64_t place = hash; compiler->table[place & compiler->mask].slot; place++) {
        const step_entry_t *entry = compiler->table + (place & compiler->mask);
        if (entry->hash == hash && entry->expression && poly_equal(entry->expression, expression))
            return entry->slot;
    }
    sum_t sum = {0};
    fmpq_init(sum.constant);
    bool *done = NEW(bool, expression->length);
    if (compiler->form_of)
        compile_groups(compiler, &sum, done, expression);
    for (slong t = 0; t < expression->length; t++)
        if (!done[t] && !fmpq_is_zero(terms[t].coefficient.re))
            compile_term(compiler, &sum, terms[t].coefficient.re,
                         compile_monomial(compiler, poly_powers(expression, t), terms[t].length));
    flint_free(done);
    const int32_t slot = compile_sum(compiler, &sum);
    remember(compiler, (step_entry_t){.hash = hash, .expression = expression, .slot = slot});
    return slot;
}
