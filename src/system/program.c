#include "system/program.h"

/* A monomial in several variables is its first powers times its last power, and a power is the
   product of its halves. So the pair (left, right) names a monomial, and common beginnings are
   computed once. */
typedef struct {
    program_t *program;
    slong capacity;
    int32_t *slots; /* open addressing on the pair; 0 is empty */
    slong mask;
} builder_t;

static int32_t *slot_of(const builder_t *builder, product_t pair)
{
    ulong at = random_mix(pair.left, pair.right);
    for (;; at++) {
        int32_t *slot = builder->slots + (at & builder->mask);
        const product_t *there = builder->program->products + *slot;
        if (*slot == 0 || (there->left == pair.left && there->right == pair.right))
            return slot;
    }
}

static int32_t product_node(builder_t *builder, int32_t left, int32_t right)
{
    program_t *program = builder->program;
    if (left == 0 || right == 0)
        return left + right;
    if (2 * program->nodes > builder->mask) {
        builder->mask = 4 * builder->mask + 3;
        flint_free(builder->slots);
        builder->slots = NEW(int32_t, builder->mask + 1);
        for (slong k = program->variables + 1; k < program->nodes; k++)
            *slot_of(builder, program->products[k]) = (int32_t)k;
    }
    int32_t *slot = slot_of(builder, (product_t){left, right});
    if (*slot == 0) {
        RESERVE(program->products, builder->capacity, program->nodes + 1);
        program->products[program->nodes] = (product_t){left, right};
        *slot = (int32_t)program->nodes++;
    }
    return *slot;
}

static int32_t power_node(builder_t *builder, int32_t variable, int32_t exponent)
{
    if (exponent <= 1)
        return exponent ? variable + 1 : 0;
    const int32_t half = power_node(builder, variable, exponent / 2);
    const int32_t square = product_node(builder, half, half);
    return exponent % 2 ? product_node(builder, square, variable + 1) : square;
}

/* The node of a term's monomial, with power number `lowered` one less; -1 lowers none. */
static int32_t monomial_node(builder_t *builder, const poly_t *f, slong t, slong lowered)
{
    const power_t *powers = poly_powers(f, t);
    int32_t node = 0;
    for (slong k = 0; k < f->terms[t].length; k++) {
        const int32_t exponent = powers[k].exponent - (k == lowered);
        node = product_node(builder, node, power_node(builder, powers[k].variable, exponent));
    }
    return node;
}

static void count_summands(program_t *program, const system_t *system)
{
    const slong m = system->length, n = system->variables;
    program->start = NEW(slong, program->outputs + 1);
    for (slong i = 0; i < m; i++) {
        const poly_t *f = system->polys + i;
        program->start[i + 1] = f->length;
        for (slong k = 0; program->outputs > m && k < f->pool_length; k++)
            program->start[m + i * n + f->pool[k].variable + 1]++;
    }
    for (slong k = 0; k < program->outputs; k++)
        program->start[k + 1] += program->start[k];
    program->terms = program->start[m];
}

static void add_derivatives(builder_t *builder, const system_t *system)
{
    const slong m = system->length, n = system->variables;
    program_t *program = builder->program;
    slong *next = COPY(slong, program->start, program->outputs);
    for (int32_t i = 0, term = 0; i < m; i++) {
        const poly_t *f = system->polys + i;
        for (slong t = 0; t < f->length; t++, term++)
            for (slong k = 0; k < f->terms[t].length; k++) {
                const power_t power = poly_powers(f, t)[k];
                program->summands[next[m + i * n + power.variable]++] =
                    (summand_t){monomial_node(builder, f, t, k), term, power.exponent};
            }
    }
    flint_free(next);
}

static void compile(program_t *program, const system_t *system, bool jacobian)
{
    const slong m = system->length, n = system->variables;
    *program = (program_t){.variables = n, .equations = m, .nodes = n + 1};
    program->outputs = jacobian ? m + m * n : m;
    program->products = NEW(product_t, n + 1);
    count_summands(program, system);
    program->summands = NEW(summand_t, program->start[program->outputs]);
    program->coefficients = NEW(const number_t *, program->terms);
    builder_t builder = {program, n + 1, NULL, 0};
    while (builder.mask < 4 * n + 16)
        builder.mask = 2 * builder.mask + 1;
    builder.slots = NEW(int32_t, builder.mask + 1);

    for (int32_t i = 0, term = 0; i < m; i++)
        for (slong t = 0; t < system->polys[i].length; t++, term++) {
            const int32_t node = monomial_node(&builder, system->polys + i, t, -1);
            program->summands[term] = (summand_t){node, term, 1};
            program->coefficients[term] = &system->polys[i].terms[t].coefficient;
        }
    program->value_nodes = program->nodes;

    if (jacobian)
        add_derivatives(&builder, system);
    flint_free(builder.slots);
}

void program_init(program_t *program, const system_t *system)
{
    compile(program, system, true);
}

void program_init_values(program_t *program, const system_t *system)
{
    compile(program, system, false);
}

void program_clear(program_t *program)
{
    flint_free(program->products);
    flint_free(program->start);
    flint_free(program->summands);
    flint_free(program->coefficients);
}

slong program_cost(const program_t *program)
{
    return program->nodes + program->start[program->outputs];
}
