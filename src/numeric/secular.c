/* Refines all roots of a polynomial in one variable by Aberth's iteration on its secular
   equation.

   After Bini and Robol, "Solving secular and polynomial equations: a multiprecision algorithm".
   For any distinct nodes b_i, as many as its degree, a monic f is

       prod (x - b_j) (1 + sum a_j / (x - b_j)),  where a_i = f(b_i) / prod' (b_i - b_j).

   The nearer the nodes are to the roots, the better the weights a_i determine those. So doubles
   serve to solve for the roots' offsets from the nodes, and the results are the next nodes. Only
   the values f(b_i) take many bits, each as many as it needs.

   Most pairs of nodes are left to the kernels. A pair that is very close, or out of their range,
   is `special`: its difference is taken from the nodes themselves, and kept with an exponent. */
#include "base/parallel.h"
#include "numeric/secular_nodes.h"

/* Doubles have failed, so fewer bits are not worth a try. */
enum { FIRST_PRECISION = 128 };
/* Steps between two sets of nodes. Far from the roots, Aberth's iteration gains little in each. */
enum { MOST_STEPS = 60 };
/* Two doubles give a difference to full accuracy if it is this large beside the nodes. */
#define DISTANT 0x1p-50
/* The kernels take nodes within 2^RANGE of 1, and weights and offsets below that. They take those
   below NEGLIGIBLE as zero, since underflow is slow. */
enum { RANGE = 200 };
#define NEGLIGIBLE 0x1p-400
/* The binary logarithm of a relative size that a few roundings explain. */
enum { NOISE = -48 };
/* Iterates start so many bits nearer to their nodes than to a root, in a random direction. That
   keeps a real polynomial from holding them in mirror image. */
enum { PUSH_BITS = 10 };
/* Nanoseconds for a term of f. */
#define TERM_COST 150.0

static split_vector_t column_new(slong length)
{
    return (split_vector_t){.re = NEW(double, length + LANES), .im = NEW(double, length + LANES)};
}

static void column_free(split_vector_t column)
{
    flint_free(column.re);
    flint_free(column.im);
}

static void column_set(split_vector_t column, slong k, xcplx a)
{
    const cplx z = xcplx_get(a);
    const bool fits = cplx_size(z) < ldexp(1, RANGE);
    column.re[k] = fits && fabs(z.re) > NEGLIGIBLE ? z.re : 0;
    column.im[k] = fits && fabs(z.im) > NEGLIGIBLE ? z.im : 0;
}

static xcplx random_of_size(double logarithm, random_t *random)
{
    return xcplx_polar(logarithm, random_unit(random));
}

static void tabulate(secular_t *secular, slong k)
{
    secular_node_t *node = secular->nodes + k;
    acb_t rest;
    acb_init(rest);
    node->rough = xcplx_from_acb(node->point);
    xcplx_get_acb(rest, node->rough);
    acb_sub(rest, node->point, rest, FLINT_BITS);
    column_set(secular->table.high, k, node->rough);
    column_set(secular->table.low, k, xcplx_from_acb(rest));
    acb_clear(rest);
}

static void evaluate_if_moved(void *data, slong k)
{
    const secular_t *secular = data;
    if (secular->nodes[k].moved && !context_is_cancelled(secular->context))
        secular_evaluate(secular->nodes + k, secular);
}

static bool is_special(const secular_t *secular, slong i, slong j)
{
    const split_vector_t high = secular->table.high;
    return secular->nodes[i].out_of_range || secular->nodes[j].out_of_range ||
           fabs(high.re[i] - high.re[j]) + fabs(high.im[i] - high.im[j]) <
               DISTANT * (fabs(high.re[i]) + fabs(high.im[i]));
}

static void list_specials(secular_t *secular, slong i)
{
    secular_node_t *node = secular->nodes + i;
    acb_t gap;
    acb_init(gap);
    node->special_count = 0;
    for (slong j = 0; j < secular->degree; j++) {
        if (j == i || !is_special(secular, i, j))
            continue;
        acb_sub(gap, node->point, secular->nodes[j].point, FLINT_BITS);
        RESERVE(node->specials, node->special_capacity, node->special_count + 1);
        node->specials[node->special_count++] = (special_t){.other = j, .gap = xcplx_from_acb(gap)};
    }
    acb_clear(gap);
}

/* Sets whether the kernels take a node and its specials. */
static void set_counts(secular_t *secular, slong i, double counts)
{
    const secular_node_t *node = secular->nodes + i;
    secular->table.counts[i] = counts;
    for (slong s = 0; s < node->special_count; s++)
        secular->table.counts[node->specials[s].other] = counts;
}

/* Of the differences from the other nodes. Sets the room too. */
static xcplx product_of_gaps(secular_t *secular, slong i)
{
    secular_node_t *node = secular->nodes + i;
    double least;
    set_counts(secular, i, 0);
    xcplx product = secular->kernel->product(&least, &secular->table, i);
    set_counts(secular, i, 1);
    node->room = fmin(log2(least) / 2, xcplx_log(node->rough));
    for (slong s = 0; s < node->special_count; s++) {
        product = xcplx_mul(product, node->specials[s].gap);
        node->room = fmin(node->room, xcplx_log(node->specials[s].gap));
    }
    return product;
}

/* False if the node is on another, from which it is then moved. */
static bool weigh(secular_t *secular, slong i, bool any_out_of_range)
{
    secular_node_t *node = secular->nodes + i;
    node->special_count = 0;
    xcplx product = product_of_gaps(secular, i);
    if (any_out_of_range || node->room < xcplx_log(node->rough) + log2(DISTANT)) {
        list_specials(secular, i);
        product = product_of_gaps(secular, i);
    }
    if (xcplx_is_zero(product)) {
        const slong bits = FLINT_MAX(acb_bits(node->point), DBL_MANT_DIG) - PUSH_BITS;
        secular_move(
            node, random_of_size(xcplx_log(node->rough) - (double)bits, &secular->context->random));
        return false;
    }
    node->weight = xcplx_mul(node->value, xcplx_inv(product));
    column_set(secular->table.weight, i, node->weight);
    return true;
}

/* Makes the equation for the present nodes. False if it has to be made again. */
static bool regenerate(secular_t *secular)
{
    const slong n = secular->degree;
    slong moved = 0;
    bool any_out_of_range = false;
    for (slong k = 0; k < n; k++) {
        secular_node_t *node = secular->nodes + k;
        if (node->moved) {
            tabulate(secular, k);
            node->out_of_range = fabs(xcplx_log(node->rough)) >= RANGE - 1;
            moved++;
        }
        any_out_of_range |= node->out_of_range;
    }
    context_progress(secular->context, "roots approximated", n - moved, n);
    const double work = TERM_COST * (double)(moved * secular->f->count * secular->f->width);
    parallel_for(parallel_worth(secular->context->threads, work), n, evaluate_if_moved, secular);
    for (slong k = 0; k < n; k++)
        if (context_is_cancelled(secular->context) || !weigh(secular, k, any_out_of_range))
            return false;
    bool all_in_range = true;
    for (slong k = 0; k < n; k++) {
        secular_node_t *node = secular->nodes + k;
        if (!node->out_of_range && xcplx_log(node->weight) >= RANGE - 1) {
            node->out_of_range = true;
            all_in_range = false;
        }
    }
    return all_in_range;
}

static secular_sums_t sum_over_others(secular_t *secular, slong i)
{
    const secular_node_t *node = secular->nodes + i;
    set_counts(secular, i, 0);
    secular_sums_t sums = secular->kernel->sums(&secular->table, i);
    set_counts(secular, i, 1);
    for (slong s = 0; s < node->special_count; s++) {
        const secular_node_t *other = secular->nodes + node->specials[s].other;
        const xcplx gap = xcplx_add(node->specials[s].gap, node->offset);
        const xcplx inverse = xcplx_inv(gap), term = xcplx_mul(other->weight, inverse);
        const xcplx push = xcplx_inv(xcplx_sub(gap, other->offset));
        sums.value = xcplx_add(sums.value, term);
        sums.size = xcplx_add(sums.size, xcplx_size(term));
        sums.slope = xcplx_add(sums.slope, xcplx_mul(term, inverse));
        sums.repulsion = xcplx_add(sums.repulsion, xcplx_sub(inverse, push));
    }
    return sums;
}

static void set_offset(secular_t *secular, slong i, xcplx offset)
{
    secular->nodes[i].offset = offset;
    column_set(secular->table.offset, i, offset);
}

/* With d = x - b_i, the function g = a_i + d (1 + sum' a_j / (x - b_j)) has no pole at the node,
   and Aberth's step is g / (g' + g repulsion). False once the equation can tell no more. */
static bool improve(secular_t *secular, slong i)
{
    const secular_node_t *node = secular->nodes + i;
    const secular_sums_t sums = sum_over_others(secular, i);
    const xcplx one = xcplx_real(1), d = node->offset, factor = xcplx_add(one, sums.value);
    const xcplx g = xcplx_add(node->weight, xcplx_mul(d, factor));
    if (xcplx_log(g) <= xcplx_log(xcplx_mul(d, xcplx_add(one, sums.size))) + NOISE)
        return false;
    const xcplx slope = xcplx_sub(factor, xcplx_mul(d, sums.slope));
    const xcplx step = xcplx_mul(g, xcplx_inv(xcplx_add(slope, xcplx_mul(g, sums.repulsion))));
    if (!isfinite(cplx_size(step.mantissa)))
        return false;
    set_offset(secular, i, xcplx_sub(d, step));
    return xcplx_log(step) > xcplx_log(d) + NOISE;
}

/* Solves for the offsets of all nodes, or of those whose weights are not small. */
static void solve_equation(secular_t *secular, bool all)
{
    slong count = 0;
    for (slong k = 0; k < secular->degree; k++) {
        const secular_node_t *node = secular->nodes + k;
        set_offset(secular, k, xcplx_real(0));
        if (xcplx_is_zero(node->weight) || (!all && secular_is_small(secular, node, node->weight)))
            continue;
        const double push = fmin(xcplx_log(node->weight), node->room) - PUSH_BITS;
        set_offset(secular, k, random_of_size(push, &secular->context->random));
        secular->active[count++] = k;
    }
    for (int step = 0; count > 0 && step < MOST_STEPS && !context_is_cancelled(secular->context);
         step++) {
        const slong before = count;
        count = 0;
        for (slong k = 0; k < before; k++)
            if (improve(secular, secular->active[k]))
                secular->active[count++] = secular->active[k];
    }
}

/* Moves the nodes whose offsets are not small. False if there is none. */
static bool advance(secular_t *secular)
{
    while (!regenerate(secular))
        if (context_is_cancelled(secular->context))
            return false;
    if (secular_shrink_clusters(secular))
        return true;
    solve_equation(secular, false);
    bool any = false;
    for (secular_node_t *node = secular->nodes; node < secular->nodes + secular->degree; node++)
        if (!secular_is_small(secular, node, node->offset)) {
            secular_move(node, node->offset);
            any = true;
        }
    return any;
}

static void secular_init(secular_t *secular, acb_ptr roots, const horner_t *f, context_t *context)
{
    const slong n = f->degree;
    *secular = (secular_t){
        .f = f,
        .context = context,
        .kernel = secular_kernel_for(cpu_best()),
        .degree = n,
        .scale = xcplx_inv(xcplx_from_acb(f->blocks->coefficients + f->blocks->length - 1)),
        .nodes = NEW(secular_node_t, n),
        .table = {.length = n,
                  .high = column_new(n),
                  .low = column_new(n),
                  .weight = column_new(n),
                  .offset = column_new(n),
                  .counts = NEW(double, n + LANES)},
        .active = NEW(slong, n)};
    for (slong k = 0; k < n; k++) {
        secular->nodes[k] = (secular_node_t){
            .point = roots + k, .circle = INFINITY, .precision = FIRST_PRECISION, .moved = true};
        secular->table.counts[k] = 1;
    }
}

static void secular_clear(secular_t *secular)
{
    for (slong k = 0; k < secular->degree; k++)
        flint_free(secular->nodes[k].specials);
    flint_free(secular->nodes);
    column_free(secular->table.high);
    column_free(secular->table.low);
    column_free(secular->table.weight);
    column_free(secular->table.offset);
    flint_free(secular->table.counts);
    flint_free(secular->active);
}

slong secular_approx_roots(acb_ptr roots, const horner_t *f, slong goal, context_t *context)
{
    secular_t secular;
    secular_init(&secular, roots, f, context);
    secular.goal = goal;
    while (advance(&secular))
        continue;
    if (!context_is_cancelled(context))
        solve_equation(&secular, true);
    slong precision = 0;
    for (secular_node_t *node = secular.nodes; node < secular.nodes + secular.degree; node++) {
        secular_move(node, node->offset);
        precision = FLINT_MAX(precision, node->precision);
    }
    secular_clear(&secular);
    return precision;
}
