/* Replaces the functions of constants in a model by independent constant nodes, whose values are
   known in balls only. */
#include "constant/measured.h"

#include "constant/emit.h"
#include "model/expression.h"

/* Each root of a system is found once for each conjugate of its constants. Up to this joint degree,
   that costs about as much as an attempt with parameters. */
enum { MOST_CHEAP_DEGREE = 12 };
/* Angles whose denominators have a greater common multiple are far past that degree. */
enum { MOST_CHEAP_DENOMINATOR = 1000 };
/* A constant is tested at so many bits, of which half must be right. Its binary exponent adds to
   the length of its stand-in. */
enum { PROBE_BITS = 256, MOST_EXPONENT = 4096 };

/* The node of which f is a multiple of a power, or -1. */
static slong sole_node(const poly_t *f)
{
    return f->length == 1 && f->terms->length == 1 ? poly_powers(f, 0)->variable : -1;
}

static bool is_constant_function(const node_t *node)
{
    return node->kind == NODE_FUNCTION && !node->varies;
}

/* The q of a circular function of q pi, or NULL. */
static const fmpq *half_turns(const graph_t *graph, const node_t *node)
{
    const slong k = sole_node(&node->operand);
    const bool is_such = is_constant_function(node) && function_is_circular(node->function.kind) &&
                         k >= 0 && graph->nodes[k].kind == NODE_FUNCTION &&
                         graph->nodes[k].function.kind == FUNCTION_PI &&
                         node->operand.terms->degree == 1 && poly_is_real(&node->operand);
    return is_such ? node->operand.terms->coefficient.re : NULL;
}

/* A transcendental function counts as a square root does, for the search for its relations. */
bool measured_is_worthwhile(const graph_t *graph)
{
    double degree = 1;
    ulong common = 1;
    for (const node_t *node = graph->nodes; node < graph->nodes + graph->length; node++) {
        if (!is_constant_function(node) || node->function.kind == FUNCTION_PI)
            continue;
        const fmpq *q = half_turns(graph, node);
        if (!q) {
            degree *= FLINT_MAX(node->function.index, 2);
            continue;
        }
        if (fmpz_cmp_ui(fmpq_denref(q), MOST_CHEAP_DENOMINATOR) > 0 ||
            common > MOST_CHEAP_DENOMINATOR)
            return true;
        const ulong denominator = fmpz_get_ui(fmpq_denref(q));
        common *= denominator / n_gcd(common, denominator);
    }
    return degree * (double)n_euler_phi(2 * common) > MOST_CHEAP_DEGREE;
}

/* Whether a node is a root of a constant, or the inverse of a power of one. */
static bool is_radical(const graph_t *graph, slong k)
{
    const node_t *node = graph->nodes + k;
    if (node->kind == NODE_INVERSE && sole_node(&node->operand) >= 0)
        return is_radical(graph, sole_node(&node->operand)) ||
               (graph->nodes[sole_node(&node->operand)].kind == NODE_SUM &&
                measured_is_parameter(graph, sole_node(&node->operand)));
    return is_constant_function(node) && node->function.kind == FUNCTION_ROOT;
}

bool measured_is_parameter(const graph_t *graph, slong node)
{
    const node_t *own = graph->nodes + node;
    const slong base = sole_node(&own->operand);
    return is_constant_function(own) || (own->kind == NODE_SUM && base >= 0 &&
                                         own->operand.terms->degree > 1 && is_radical(graph, base));
}

/* Sets a zero polynomial to sin(q pi), where `pi` is that node. Changes q. */
static void set_sine(poly_t *sine, graph_t *graph, fmpq_t q, slong pi)
{
    fmpz_t whole;
    fmpz_init(whole);
    fmpz_fdiv_qr(whole, fmpq_numref(q), fmpq_numref(q), fmpq_denref(q));
    const slong sign = fmpz_is_odd(whole) ? -1 : 1;
    fmpz_clear(whole);
    if (fmpq_is_zero(q))
        return;
    if (fmpz_cmp2abs(fmpq_denref(q), fmpq_numref(q)) < 0)
        fmpz_sub(fmpq_numref(q), fmpq_denref(q), fmpq_numref(q));
    if (fmpz_equal_si(fmpq_denref(q), 2) || fmpz_equal_si(fmpq_denref(q), 6)) {
        fmpq_set_si(poly_push(sine, NULL, 0)->re, sign, fmpz_equal_si(fmpq_denref(q), 2) ? 1 : 2);
    } else {
        poly_t angle = {0};
        fmpq_set(poly_push(&angle, &(power_t){(int32_t)pi, 1}, 1)->re, q);
        poly_normalise(&angle);
        const slong node = graph_add_function(graph, (function_t){.kind = FUNCTION_SIN}, &angle);
        number_set_si(poly_push(sine, &(power_t){(int32_t)node, 1}, 1), sign, 0);
    }
    poly_normalise(sine);
}

/* The expression with images[k] in the place of each node k. With a graph, the powers of radicals
   become nodes of it. */
static poly_t substituted(const poly_t *f, const poly_t *images, graph_t *graph)
{
    poly_t sum = {0}, term = {0}, factor = {0};
    for (slong t = 0; t < f->length; t++) {
        poly_set_si(&term, 1, 0);
        poly_scale(&term, &f->terms[t].coefficient);
        for (slong j = 0; j < f->terms[t].length; j++) {
            const power_t power = poly_powers(f, t)[j];
            const poly_t *image = images + power.variable;
            poly_set_si(&factor, 1, 0);
            for (int bit = (int)FLINT_BIT_COUNT((ulong)power.exponent) - 1; bit >= 0; bit--) {
                poly_mul(&factor, &factor, &factor);
                if (power.exponent >> bit & 1)
                    poly_mul(&factor, &factor, image);
            }
            if (graph && power.exponent > 1 && sole_node(image) >= 0 &&
                is_radical(graph, sole_node(image)))
                poly_set_variable(&factor, graph_add(graph, NODE_SUM, &factor));
            poly_mul(&term, &term, &factor);
        }
        poly_append(&sum, &term, 1);
    }
    poly_normalise(&sum);
    poly_clear(&term);
    poly_clear(&factor);
    return sum;
}

static void substitute_list(system_t *copies, const system_t *list, const poly_t *images,
                            graph_t *graph)
{
    for (slong i = 0; i < list->length; i++) {
        poly_t copy = substituted(list->polys + i, images, graph);
        system_push(copies, &copy);
    }
}

bool measured_normalise(model_t *normal, const model_t *model)
{
    const graph_t *source = &model->graph;
    graph_t *graph = &normal->graph;
    model_init(normal, model->names, source->unknowns);
    poly_t *images = NEW(poly_t, source->length);
    fmpq_t q;
    fmpq_init(q);
    bool ok = true;
    for (slong k = 0; k < source->length; k++) {
        const node_t *node = source->nodes + k;
        const function_kind kind = node->function.kind;
        if (k < source->unknowns) {
            poly_set_variable(images + k, k);
        } else if (half_turns(source, node) && (kind == FUNCTION_SIN || kind == FUNCTION_COS)) {
            fmpq_set_si(q, kind == FUNCTION_COS, 2);
            fmpq_add(q, q, half_turns(source, node));
            set_sine(images + k, graph, q, sole_node(images + sole_node(&node->operand)));
        } else {
            poly_t operand = substituted(&node->operand, images, graph);
            ok &= node->kind != NODE_INVERSE || operand.length > 0;
            poly_set_variable(images + k, graph_add_like(graph, node, &operand));
        }
    }
    substitute_list(&normal->equations, &model->equations, images, graph);
    substitute_list(&normal->guards, &model->guards, images, graph);
    substitute_list(&normal->outputs, &model->outputs, images, graph);
    for (slong i = 0; i < model->conditions.gaps.length; i++) {
        poly_t gap = substituted(model->conditions.gaps.polys + i, images, graph);
        model_add_condition(normal, &gap, model->conditions.relations[i]);
    }
    fmpq_clear(q);
    poly_vec_clear(images, source->length);
    if (!ok)
        model_clear(normal);
    return ok;
}

/* Whether it is exactly zero, or else known well and of moderate size. */
static bool is_usable(const arb_t x)
{
    return arb_is_zero(x) || (arb_rel_accuracy_bits(x) >= PROBE_BITS / 2 &&
                              arf_cmpabs_2exp_si(arb_midref(x), MOST_EXPONENT) < 0 &&
                              arf_cmpabs_2exp_si(arb_midref(x), -MOST_EXPONENT) > 0);
}

/* Encloses the nodes that do not vary. A radical of zero is left to exact work, since it may stand
   for a branch point of the model as it was written. */
static bool evaluate_constants(acb_ptr values, const graph_t *graph)
{
    for (slong k = graph->unknowns; k < graph->length; k++) {
        const node_t *node = graph->nodes + k;
        if (node->kind == NODE_CONSTANT)
            return false;
        if (node->varies)
            continue;
        graph_evaluate_node(values, graph, k, PROBE_BITS);
        if (!acb_is_finite(values + k))
            return false;
        if (measured_is_parameter(graph, k) &&
            (acb_is_zero(values + k) || !is_usable(acb_realref(values + k)) ||
             !is_usable(acb_imagref(values + k))))
            return false;
    }
    return true;
}

/* Initialises the constant for the real or imaginary part of node k. */
static void init_part(constant_t *constant, const model_t *model, slong k, function_kind part,
                      slong height, random_t *random)
{
    const graph_t *source = &model->graph;
    bool *below = NEW(bool, source->length);
    slong *image = NEW(slong, source->length);
    below[k] = true;
    graph_mark_below(below, source);
    graph_t graph;
    graph_init(&graph, 0);
    poly_t f = {0};
    for (slong j = source->unknowns; j <= k; j++)
        if (below[j]) {
            f = expression_image(&source->nodes[j].operand, image);
            image[j] = graph_add_like(&graph, source->nodes + j, &f);
        }
    poly_set_variable(&f, image[k]);
    poly_set_variable(&f, graph_add_function(&graph, (function_t){.kind = part}, &f));
    constant_init(constant, &graph, &f, true, height, "a constant", random);
    flint_free(below);
    flint_free(image);
}

/* Marks what the lists need, without looking inside the parameters. */
static bool *mark_needed(const model_t *model)
{
    const graph_t *graph = &model->graph;
    bool *needed = NEW(bool, graph->length);
    const system_t *lists[] = {&model->equations, &model->guards, &model->outputs, NULL};
    for (int l = 0; lists[l]; l++)
        for (slong i = 0; i < lists[l]->length; i++)
            graph_mark(needed, lists[l]->polys + i);
    for (slong k = graph->length - 1; k >= graph->unknowns; k--)
        if (needed[k] && !measured_is_parameter(graph, k))
            graph_mark(needed, &graph->nodes[k].operand);
    return needed;
}

static void write_rational(measured_t *measured, model_t *rational, const model_t *model,
                           acb_srcptr values, random_t *random)
{
    const graph_t *source = &model->graph;
    graph_t *graph = &rational->graph;
    const slong height = emit_model_height(model);
    bool *needed = mark_needed(model);
    poly_t *images = NEW(poly_t, source->length);
    slong most = 0;
    for (slong k = source->unknowns; k < source->length; k++)
        most += needed[k] && measured_is_parameter(source, k) ? 2 : 0;
    *measured = (measured_t){.items = NEW(constant_t, most)};
    model_init(rational, model->names, source->unknowns);
    for (slong k = 0; k < source->unknowns; k++)
        poly_set_variable(images + k, k);
    for (slong k = source->unknowns; k < source->length; k++) {
        if (!needed[k])
            continue;
        poly_t f = {0};
        if (!measured_is_parameter(source, k)) {
            f = substituted(&source->nodes[k].operand, images, NULL);
            poly_set_variable(images + k, graph_add_like(graph, source->nodes + k, &f));
            continue;
        }
        for (int imaginary = 0; imaginary <= 1; imaginary++) {
            if (arb_is_zero(imaginary ? acb_imagref(values + k) : acb_realref(values + k)))
                continue;
            constant_t *constant = measured->items + measured->length++;
            init_part(constant, model, k, imaginary ? FUNCTION_IM : FUNCTION_RE, height, random);
            const power_t power = {(int32_t)graph_add_constant(graph, constant), 1};
            number_set_si(poly_push(&f, &power, 1), !imaginary, imaginary);
        }
        poly_normalise(&f);
        poly_set_variable(images + k, graph_add(graph, NODE_SUM, &f));
    }
    substitute_list(&rational->equations, &model->equations, images, NULL);
    substitute_list(&rational->guards, &model->guards, images, NULL);
    substitute_list(&rational->outputs, &model->outputs, images, NULL);
    poly_vec_clear(images, source->length);
    flint_free(needed);
}

bool measured_init(measured_t *measured, model_t *rational, const model_t *model, random_t *random)
{
    model_t normal;
    if (!measured_normalise(&normal, model))
        return false;
    acb_ptr values = _acb_vec_init(normal.graph.length + 1);
    const bool ok = evaluate_constants(values, &normal.graph);
    if (ok)
        write_rational(measured, rational, &normal, values, random);
    _acb_vec_clear(values, normal.graph.length + 1);
    model_clear(&normal);
    return ok;
}

void measured_clear(measured_t *measured)
{
    for (slong k = 0; k < measured->length; k++)
        constant_clear(measured->items + k);
    flint_free(measured->items);
}
