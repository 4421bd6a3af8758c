/* Multiplies out one block of a block-triangular model, clears its fractions, lowers its degrees by
   elimination, and computes its root bound. */
#include "method/homotopy/tower/block.h"

#include "simplify/linear.h"
#include "polytope/cells.h"

enum {
    /* Terms that may be handled in multiplying out a block: some milliseconds' work. */
    MOST_WORK = 50000,
    /* The ends of a block's paths are compared in pairs, which past this outweighs tracking. */
    MOST_PATHS = 1 << 14,
    MOST_NONLINEAR_UNKNOWNS = 64, /* their scaling is dense */
    MOST_DEGREE = 1 << 24,        /* with the earlier unknowns; far from overflow */
};

#define VOLUME_BUDGET 2e5 /* nanoseconds for the mixed volume of one block */

typedef struct {
    const graph_t *graph;
    const slong *levels;
    slong level;
    double work;
} block_expander_t;

slong *block_levels(const graph_t *graph, const blocks_t *blocks)
{
    slong *levels = NEW(slong, graph->length);
    for (slong b = 0; b < blocks->count; b++)
        for (slong k = blocks->start[b]; k < blocks->start[b + 1]; k++)
            levels[blocks->unknowns[k]] = b;
    for (slong k = graph->unknowns; k < graph->length; k++) {
        const poly_t *operand = &graph->nodes[k].operand;
        levels[k] = -1;
        for (slong p = 0; p < operand->pool_length; p++)
            levels[k] = FLINT_MAX(levels[k], levels[operand->pool[p].variable]);
    }
    return levels;
}

/* The last node of f that depends on the block's unknowns and is not one; or -1. */
static slong last_inner_node(const block_expander_t *expander, const poly_t *f)
{
    slong last = -1;
    for (slong k = 0; k < f->pool_length; k++) {
        const slong node = f->pool[k].variable;
        if (node >= expander->graph->unknowns && expander->levels[node] == expander->level)
            last = FLINT_MAX(last, node);
    }
    return last;
}

/* The coefficients of f as a polynomial of this degree in a node. */
static poly_t *split_by_node(const poly_t *f, slong node, slong degree)
{
    poly_t *parts = NEW(poly_t, degree + 1);
    power_t *others = NEW(power_t, f->pool_length);
    for (slong t = 0; t < f->length; t++) {
        slong exponent = 0, count = 0;
        for (slong k = 0; k < f->terms[t].length; k++)
            if (poly_powers(f, t)[k].variable == node)
                exponent = poly_powers(f, t)[k].exponent;
            else
                others[count++] = poly_powers(f, t)[k];
        number_set(poly_push(parts + exponent, others, count), &f->terms[t].coefficient);
    }
    flint_free(others);
    return parts;
}

/* Puts a sum's operand in its place, by Horner's rule. For an inverse the coefficients are taken in
   reverse, which multiplies f by the least power of the operand that clears it. */
static bool remove_node(poly_t *f, slong node, block_expander_t *expander)
{
    const slong degree = poly_degree_in(f, node);
    if (degree > MOST_PATHS)
        return false;
    const bool inverse = expander->graph->nodes[node].kind == NODE_INVERSE;
    poly_t *parts = split_by_node(f, node, degree), operand = {0};
    poly_set(&operand, &expander->graph->nodes[node].operand);
    poly_normalise(&operand);
    poly_clear(f);
    bool fits = true;
    for (slong k = 0; k <= degree; k++) {
        const poly_t *part = parts + (inverse ? k : degree - k);
        expander->work += (double)f->length * (double)operand.length + (double)part->length;
        fits = expander->work <= MOST_WORK && poly_degree(f) + poly_degree(&operand) <= MOST_DEGREE;
        if (!fits)
            break;
        poly_mul(f, f, &operand);
        poly_append(f, part, 1);
        poly_normalise(f);
    }
    poly_clear(&operand);
    poly_vec_clear(parts, degree + 1);
    return fits;
}

/* A polynomial in the block's unknowns and in nodes of earlier blocks. */
static bool expand_numerator(poly_t *f, const poly_t *equation, block_expander_t *expander)
{
    poly_set(f, equation);
    poly_normalise(f);
    for (slong node = last_inner_node(expander, f); node >= 0; node = last_inner_node(expander, f))
        if (!remove_node(f, node, expander))
            return false;
    return true;
}

/* The degree in the block's unknowns, -1 for zero; and a term that has it. */
static slong own_degree(slong *leading, const poly_t *f, const block_expander_t *expander)
{
    slong highest = -1;
    for (slong t = 0; t < f->length; t++) {
        slong degree = 0;
        for (slong k = 0; k < f->terms[t].length; k++)
            if (expander->levels[poly_powers(f, t)[k].variable] == expander->level)
                degree += poly_powers(f, t)[k].exponent;
        if (degree > highest) {
            highest = degree;
            *leading = t;
        }
    }
    return highest;
}

/* Subtracts the multiple of `pivot` that cancels its term t in f. */
static void cancel_term(poly_t *f, const poly_t *pivot, slong t, block_expander_t *expander)
{
    const slong own = poly_include(f, poly_powers(pivot, t), pivot->terms[t].length);
    if (!number_is_zero(&f->terms[own].coefficient)) {
        number_t factor;
        number_init(&factor);
        number_inv(&factor, &pivot->terms[t].coefficient);
        number_mul(&factor, &factor, &f->terms[own].coefficient);
        number_neg(&factor, &factor);
        linear_append(f, pivot, &factor);
        number_clear(&factor);
    }
    expander->work += (double)f->length;
    poly_normalise(f);
}

/* Gaussian elimination on the terms of highest degree, while the work allows. An equation is
   replaced only if its degree falls, so that the others stay sparse. */
static void lower_degrees(poly_t *equations, slong *degrees, slong size, block_expander_t *expander)
{
    poly_t *open = NEW(poly_t, size);
    for (slong i = 0; i < size; i++)
        poly_set(open + i, equations + i);
    for (slong step = 0; step < size && expander->work <= MOST_WORK; step++) {
        slong row = -1, term = 0, highest = -1;
        for (slong i = 0; i < size; i++) {
            slong leading = 0;
            const slong degree = own_degree(&leading, open + i, expander);
            if (degree > highest) {
                row = i;
                term = leading;
                highest = degree;
            }
        }
        if (row < 0)
            break;
        for (slong i = 0; i < size && highest > 1; i++)
            if (i != row && open[i].length > 0)
                cancel_term(open + i, open + row, term, expander);
        if (highest < degrees[row]) {
            degrees[row] = highest;
            poly_move(equations + row, open + row);
        }
        poly_clear(open + row);
    }
    poly_vec_clear(open, size);
}

/* The number of a monomial's coefficient, which is zero if it is new. Its equation is the last. */
static slong include_monomial(tower_block_t *block, const power_t *powers, slong length)
{
    poly_t *support = block->support.polys + block->support.length - 1;
    const slong first = block->coefficients.length - support->length;
    const slong place = first + poly_include(support, powers, length);
    if (place == block->coefficients.length)
        system_push(&block->coefficients, &(poly_t){0});
    return place;
}

static int32_t own_variable(const tower_block_t *block, slong unknown)
{
    int32_t j = 0;
    while (block->unknowns[j] != unknown)
        j++;
    return j;
}

/* Adds an equation's monomials and coefficients. Returns how many of the monomials are its own. */
static slong add_equation(tower_block_t *block, const poly_t *f, const block_expander_t *expander)
{
    const slong i = block->support.length, first = block->coefficients.length;
    system_push(&block->support, &(poly_t){0});
    power_t *own = NEW(power_t, f->pool_length), *earlier = NEW(power_t, f->pool_length);
    for (slong t = 0; t < f->length; t++) {
        slong own_count = 0, earlier_count = 0;
        for (slong k = 0; k < f->terms[t].length; k++) {
            const power_t power = poly_powers(f, t)[k];
            if (expander->levels[power.variable] == expander->level)
                own[own_count++] = (power_t){.variable = own_variable(block, power.variable),
                                             .exponent = power.exponent};
            else
                earlier[earlier_count++] = power;
        }
        const slong place = include_monomial(block, own, own_count);
        number_set(poly_push(block->coefficients.polys + place, earlier, earlier_count),
                   &f->terms[t].coefficient);
    }
    flint_free(own);
    flint_free(earlier);
    for (slong k = first; k < block->coefficients.length; k++)
        poly_normalise(block->coefficients.polys + k);
    const slong count = block->support.polys[i].length;
    if (block->bezout > 1) {
        const power_t pure = {.variable = (int32_t)i, .exponent = (int32_t)block->degrees[i]};
        include_monomial(block, NULL, 0);
        include_monomial(block, &pure, 1);
    }
    return count;
}

/* Sets the support, the coefficients and the bound. */
static void describe(tower_block_t *block, const poly_t *equations,
                     const block_expander_t *expander, context_t *context)
{
    poly_t *own = NEW(poly_t, block->size); /* shallow copies, without the added monomials */
    bool padded = false;
    for (slong i = 0; i < block->size; i++) {
        const slong count = add_equation(block, equations + i, expander);
        own[i] = block->support.polys[i];
        padded |= count < own[i].length;
        own[i].length = count;
    }
    block->bound = block->bezout;
    if (padded && block->size > 1) {
        const system_t system = {.variables = block->size, .polys = own, .length = block->size};
        const double volume = mixed_volume_approx_affine(&system, VOLUME_BUDGET, context);
        block->bound = (slong)fmin(volume, (double)block->bezout);
    }
    flint_free(own);
}

/* Or 0 if that passes MOST_PATHS, or a degree is not positive. */
static slong product_of_degrees(const tower_block_t *block)
{
    slong product = 1;
    for (slong i = 0; i < block->size; i++) {
        if (block->degrees[i] < 1 || block->degrees[i] > MOST_PATHS / product)
            return 0;
        product *= block->degrees[i];
    }
    return product;
}

bool block_init(tower_block_t *block, const model_t *model, const blocks_t *blocks, slong b,
                const slong *levels, context_t *context)
{
    const slong size = blocks->start[b + 1] - blocks->start[b];
    *block = (tower_block_t){.size = size,
                             .rows = blocks->rows + blocks->start[b],
                             .unknowns = blocks->unknowns + blocks->start[b],
                             .support = {.variables = size},
                             .coefficients = {.variables = model->graph.unknowns},
                             .degrees = NEW(slong, size)};
    block_expander_t expander = {.graph = &model->graph, .levels = levels, .level = b};
    poly_t *equations = NEW(poly_t, size);
    bool fits = true;
    for (slong i = 0, leading = 0; fits && i < size; i++) {
        fits = expand_numerator(equations + i, model->equations.polys + block->rows[i], &expander);
        block->degrees[i] = own_degree(&leading, equations + i, &expander);
    }
    if (fits && size > 1 && product_of_degrees(block) != 1) {
        fits = size <= MOST_NONLINEAR_UNKNOWNS;
        if (fits)
            lower_degrees(equations, block->degrees, size, &expander);
    }
    block->bezout = fits ? product_of_degrees(block) : 0;
    if (block->bezout > 0)
        describe(block, equations, &expander, context);
    poly_vec_clear(equations, size);
    return block->bound > 0;
}

void block_clear(tower_block_t *block)
{
    system_clear(&block->support);
    system_clear(&block->coefficients);
    flint_free(block->degrees);
}
