/* Rewrites a model with circular functions and radicals of unknowns as one without. Each angle
   becomes a cosine and a sine with c^2 + s^2 = 1, and each family of radicals an unknown w with w^q
   = u. */
#include "lower/translate.h"
#include "model/expression.h"
#include "model/rewrite.h"
#include "program/program.h"

typedef struct {
    lowering_t *lowering;
    const survey_t *survey;
    const base_t *base;
    const radicals_t *radicals;
    const graph_t *written;
    model_t draft;       /* with nodes that are numbers, or that nothing needs */
    slong *image[SIDES]; /* by written node, one of the draft */
    poly_t *powers; /* by unknown of the draft: zero, or the power of a radical that replaces it */
} lowering_translator_t;

static poly_t image_of(const lowering_translator_t *translator, const poly_t *f, conjugation_t side)
{
    poly_t image = expression_image(f, translator->image[side]);
    if (side == SIDE_CONJUGATE)
        poly_conjugate(&image);
    return image;
}

static poly_t power_of(slong node, slong exponent)
{
    poly_t f = {0};
    const power_t power = {.variable = (int32_t)node, .exponent = (int32_t)exponent};
    number_set_si(poly_push(&f, &power, 1), 1, 0);
    return f;
}

/* These take over their polynomials. */

static slong add_sum(lowering_translator_t *translator, poly_t f)
{
    return graph_add(&translator->draft.graph, NODE_SUM, &f);
}

static slong add_product(lowering_translator_t *translator, poly_t f, slong node, slong exponent)
{
    poly_mul_by_variable(&f, node, exponent);
    return add_sum(translator, f);
}

static slong add_function(lowering_translator_t *translator, function_t function, poly_t operand)
{
    return graph_add_function(&translator->draft.graph, function, &operand);
}

static void add_guard(lowering_translator_t *translator, poly_t guard)
{
    if (!system_contains(&translator->draft.guards, &guard))
        system_push(&translator->draft.guards, &guard);
    poly_clear(&guard);
}

static slong add_inverse(lowering_translator_t *translator, poly_t f)
{
    poly_t guard = {0};
    poly_set(&guard, &f);
    add_guard(translator, guard);
    return graph_add(&translator->draft.graph, NODE_INVERSE, &f);
}

static slong add_quotient(lowering_translator_t *translator, poly_t numerator, poly_t denominator)
{
    return add_product(translator, numerator, add_inverse(translator, denominator), 1);
}

static slong add_output(lowering_translator_t *translator, poly_t f)
{
    system_push(&translator->draft.outputs, &f);
    return translator->draft.outputs.length - 1;
}

static poly_t plus(poly_t a, slong sign, poly_t b)
{
    poly_append(&a, &b, sign);
    poly_normalise(&a);
    poly_clear(&b);
    return a;
}

static poly_t one(void)
{
    poly_t f = {0};
    poly_set_si(&f, 1, 0);
    return f;
}

static void add_equation(lowering_translator_t *translator, poly_t f)
{
    system_push(&translator->draft.equations, &f);
}

static circle_t circle_of(lowering_translator_t *translator, const affine_t *form, slong multiple,
                          conjugation_t side)
{
    poly_t offset = image_of(translator, &form->offset, side);
    const circle_t circle =
        base_circle(&translator->draft.graph, translator->base, form, multiple, &offset);
    poly_clear(&offset);
    return circle;
}

/* Where only 2u has a cosine and a sine among the nodes, tan u = sin 2u / (1 + cos 2u) and cot u =
   sin 2u / (1 - cos 2u). These have just the poles of the functions. */
static slong translate_circular(lowering_translator_t *translator, slong k, conjugation_t side)
{
    const affine_t *form = &translator->survey->traits[k].argument;
    const function_kind kind = translator->written->nodes[k].function.kind;
    const slong multiple = base_least_multiple(translator->base, form);
    const circle_t circle = circle_of(translator, form, multiple, side);
    if (multiple == 2)
        return add_quotient(translator, power_of(circle.sine, 1),
                            plus(one(), kind == FUNCTION_TAN ? 1 : -1, power_of(circle.cosine, 1)));
    switch (kind) {
    case FUNCTION_SIN:
        return circle.sine;
    case FUNCTION_COS:
        return circle.cosine;
    case FUNCTION_TAN:
        return add_quotient(translator, power_of(circle.sine, 1), power_of(circle.cosine, 1));
    case FUNCTION_COT:
        return add_quotient(translator, power_of(circle.cosine, 1), power_of(circle.sine, 1));
    default:
        return add_inverse(translator,
                           power_of(kind == FUNCTION_SEC ? circle.cosine : circle.sine, 1));
    }
}

static poly_t radicand_of(lowering_translator_t *translator, const node_t *node, conjugation_t side)
{
    poly_t operand = image_of(translator, &node->operand, side);
    if (node->function.kind != FUNCTION_ABS)
        return operand;
    const slong plain = add_sum(translator, operand);
    const slong conjugate =
        add_sum(translator, image_of(translator, &node->operand, SIDE_CONJUGATE));
    poly_t product = power_of(plain, 1);
    poly_mul_by_variable(&product, conjugate, 1);
    return product;
}

/* Whether at most one equation has this unknown outside the radicals of a family. */
static bool is_rare_outside(const lowering_translator_t *translator, const radical_family_t *family,
                            slong unknown)
{
    const graph_t *graph = translator->written;
    const radicals_t *radicals = translator->radicals;
    const system_t *equations = &translator->survey->model->equations;
    bool *has = NEW(bool, graph->length);
    has[unknown] = true;
    for (slong k = graph->unknowns; k < graph->length; k++)
        if (radicals->family_of[k] != family - radicals->families)
            has[k] = expression_names_any(&graph->nodes[k].operand, has);
    slong count = 0;
    for (slong i = 0; i < equations->length; i++)
        count += expression_names_any(equations->polys + i, has);
    flint_free(has);
    return count <= 1;
}

/* The radicand, if it is an unknown that w^q can replace without raising the product of the
   degrees; or -1. */
static slong replaceable_radicand(const lowering_translator_t *translator,
                                  const radical_family_t *family)
{
    const node_t *node = translator->written->nodes + family->first;
    const poly_t *u = &node->operand;
    if (node->function.kind == FUNCTION_ABS || u->length != 1 || u->terms->degree != 1 ||
        !fmpq_is_one(u->terms->coefficient.re) || !poly_is_real(u))
        return -1;
    const slong j = poly_powers(u, 0)->variable;
    const bool is_free = j < translator->written->unknowns && translator->powers[j].length == 0;
    return is_free && is_rare_outside(translator, family, j) ? j : -1;
}

static void define_radical(lowering_translator_t *translator, const radical_family_t *family,
                           slong unknown, conjugation_t side)
{
    const node_t *node = translator->written->nodes + family->first;
    lowering_t *lowering = translator->lowering;
    branch_t *branch = lowering->branches + lowering->branch_count++;
    *branch = (branch_t){.index = family->index,
                         .is_cbrt = node->function.kind == FUNCTION_CBRT,
                         .is_conjugate = side == SIDE_CONJUGATE,
                         .excess = family->index /
                                   (family->in_equations[side] ? family->index_in_equations : 1)};
    branch->root = add_output(translator, power_of(unknown, 1));
    branch->radicand = add_output(translator, radicand_of(translator, node, side));
    const poly_t power = power_of(unknown, family->index);
    const slong replaced = replaceable_radicand(translator, family);
    if (replaced >= 0)
        translator->powers[replaced] = power;
    else
        add_equation(translator, plus(power, -1, radicand_of(translator, node, side)));
}

/* With w the principal root of u of index q, that of c u of index k is c^(1/k) w^(q/k). */
static slong translate_radical(lowering_translator_t *translator, slong k, conjugation_t side)
{
    const radicals_t *radicals = translator->radicals;
    const radical_family_t *family = radicals->families + radicals->family_of[k];
    const function_t function = translator->written->nodes[k].function;
    const slong index = radicals_index(function);
    const slong unknown =
        translator->written->unknowns + translator->base->count + family->unknown[side];
    if (k == family->first)
        define_radical(translator, family, unknown, side);
    poly_t factor = one();
    fmpq_set(factor.terms->coefficient.re, radicals->ratio + k);
    if (function.kind != FUNCTION_ABS && !fmpq_is_one(radicals->ratio + k)) {
        const function_t root = {.kind = FUNCTION_ROOT, .index = (int32_t)index};
        factor = power_of(add_function(translator, root, factor), 1);
    }
    return add_product(translator, factor, unknown, family->index / index);
}

static bool has_cut(function_kind kind)
{
    return !function_is_circular(kind) && kind != FUNCTION_EXP && kind != FUNCTION_SINH &&
           kind != FUNCTION_COSH && kind != FUNCTION_TANH;
}

static bool is_surely_not_zero(const graph_t *graph, slong constant)
{
    poly_t f = power_of(constant, 1);
    acb_t value;
    acb_init(value);
    expression_constant_acb(value, graph, &f, CONSTANT_BITS);
    const bool sure = acb_is_finite(value) && !acb_contains_zero(value);
    acb_clear(value);
    poly_clear(&f);
    return sure;
}

/* Takes over f. */
static poly_t squared_modulus(lowering_translator_t *translator, poly_t f)
{
    return power_of(add_function(translator, (function_t){.kind = FUNCTION_ABS}, f), 2);
}

/* On a cut, a function does not commute with conjugation. The conjugate of z is |z|^2 / z. Where z
   may be zero it is (|z + 1|^2 - |z - 1|^2)/2 - z, whose moduli tend to need a larger field. */
static slong translate_constant(lowering_translator_t *translator, slong k, conjugation_t side)
{
    const node_t *node = translator->written->nodes + k;
    if (side == SIDE_PLAIN || !has_cut(node->function.kind))
        return add_function(translator, node->function, image_of(translator, &node->operand, side));
    const slong z = translator->image[SIDE_PLAIN][k];
    if (is_surely_not_zero(translator->written, k))
        return add_quotient(translator, squared_modulus(translator, power_of(z, 1)),
                            power_of(z, 1));
    const poly_t above = squared_modulus(translator, plus(power_of(z, 1), 1, one()));
    const poly_t below = squared_modulus(translator, plus(power_of(z, 1), -1, one()));
    poly_t conjugate = plus(plus(above, -1, below), -2, power_of(z, 1));
    poly_scale(&conjugate, &(const number_t){.re = {{1, 2}}, .im = {{0, 1}}});
    return add_sum(translator, conjugate);
}

static slong translate_node(lowering_translator_t *translator, slong k, conjugation_t side)
{
    const node_t *node = translator->written->nodes + k;
    if (node->kind == NODE_UNKNOWN)
        return k;
    if (node->kind == NODE_SUM)
        return add_sum(translator, image_of(translator, &node->operand, side));
    if (node->kind == NODE_INVERSE)
        return add_inverse(translator, image_of(translator, &node->operand, side));
    if (!node->varies)
        return translate_constant(translator, k, side);
    return function_is_circular(node->function.kind) ? translate_circular(translator, k, side)
                                                     : translate_radical(translator, k, side);
}

static void translate_angles(lowering_translator_t *translator)
{
    const base_t *base = translator->base;
    for (slong i = 0; i < base->count; i++) {
        const slong j = base->unknown[i];
        const circle_t own = base_circle_of_angle(&translator->draft.graph, base, i);
        poly_set_variable(translator->draft.outputs.polys + j, own.cosine);
        translator->lowering->angles[j].sine = add_output(translator, power_of(own.sine, 1));
        const poly_t squares =
            plus(power_of(base->circles[i].cosine, 2), 1, power_of(base->circles[i].sine, 2));
        add_equation(translator, plus(squares, -1, one()));
    }
}

static void translate_dependent_angle(lowering_translator_t *translator, slong j)
{
    angle_t *angle = translator->lowering->angles + j;
    const survey_t *survey = translator->survey;
    affine_t form;
    if (angle->multiple == 0 ||
        !affine_init_in_angles(&form, survey, survey->model->outputs.polys + j))
        return;
    const circle_t circle = circle_of(translator, &form, angle->multiple, SIDE_PLAIN);
    poly_set_variable(translator->draft.outputs.polys + j, circle.cosine);
    angle->sine = add_output(translator, power_of(circle.sine, 1));
    affine_clear(&form, survey);
}

static void translate_check(lowering_translator_t *translator, check_t *check, const poly_t *gap)
{
    affine_t form;
    if (check->kind == CHECK_GUARD)
        add_guard(translator, image_of(translator, gap, SIDE_PLAIN));
    if (check->kind == CHECK_OUTPUT)
        check->output = add_output(translator, image_of(translator, gap, SIDE_PLAIN));
    if (check->kind == CHECK_SINE && affine_init_in_angles(&form, translator->survey, gap)) {
        const circle_t circle = circle_of(translator, &form, check->multiple, SIDE_PLAIN);
        check->output = add_output(translator, power_of(circle.sine, 1));
        affine_clear(&form, translator->survey);
    }
}

/* Initialises the draft. The names of its unknowns appear only in explanations. */
static void init_draft(lowering_translator_t *translator)
{
    const base_t *base = translator->base;
    char *const *written = translator->survey->model->names;
    const slong n = translator->written->unknowns;
    const slong count = n + base->count + translator->radicals->unknowns;
    text_t *texts = NEW(text_t, count);
    char **names = NEW(char *, count);
    for (slong j = 0; j < count; j++) {
        if (j < n)
            text_printf(texts + j, translator->survey->traits[j].is_angle ? "cos_%s" : "%s",
                        written[j]);
        else if (j < n + base->count)
            text_printf(texts + j, "sin_%s", written[base->unknown[j - n]]);
        else
            text_printf(texts + j, "radical_%ld", j - n - base->count + 1);
        names[j] = texts[j].data;
    }
    model_init(&translator->draft, names, count);
    translator->powers = NEW(poly_t, count);
    for (slong j = 0; j < n; j++)
        add_output(translator, power_of(j, 1));
    for (slong j = 0; j < count; j++)
        text_clear(texts + j);
    flint_free(texts);
    flint_free(names);
}

static void finish(model_t *model, const lowering_translator_t *translator)
{
    const model_t *draft = &translator->draft;
    const poly_t **equations = expression_list(&draft->equations);
    const poly_t **definitions = NEW(const poly_t *, draft->graph.unknowns);
    for (slong j = 0; j < draft->graph.unknowns; j++)
        definitions[j] = translator->powers[j].length > 0 ? translator->powers + j : NULL;
    model_init_rewritten(model, draft, definitions, equations, draft->equations.length);
    flint_free(equations);
    flint_free(definitions);
}

void lower_translate(model_t *model, lowering_t *lowering, const base_t *base,
                     const radicals_t *radicals, const bool *needed)
{
    const model_t *written = lowering->written;
    const slong nodes = written->graph.length;
    lowering_translator_t translator = {.lowering = lowering,
                                        .survey = base->survey,
                                        .base = base,
                                        .radicals = radicals,
                                        .written = &written->graph,
                                        .image = {NEW(slong, nodes), NEW(slong, nodes)}};
    init_draft(&translator);
    lowering->branches = NEW(branch_t, radicals->unknowns);
    for (slong k = 0; k < nodes; k++) {
        if (!needed[k])
            continue;
        translator.image[SIDE_PLAIN][k] = translate_node(&translator, k, SIDE_PLAIN);
        translator.image[SIDE_CONJUGATE][k] = radicals->conjugated[k]
                                                  ? translate_node(&translator, k, SIDE_CONJUGATE)
                                                  : translator.image[SIDE_PLAIN][k];
    }
    for (slong i = 0; i < written->equations.length; i++)
        add_equation(&translator, image_of(&translator, written->equations.polys + i, SIDE_PLAIN));
    translate_angles(&translator);
    for (slong j = 0; j < written->graph.unknowns; j++)
        translate_dependent_angle(&translator, j);
    for (slong i = 0; i < lowering->gaps.length; i++)
        translate_check(&translator, lowering->checks + i, lowering->gaps.polys + i);
    finish(model, &translator);
    poly_vec_clear(translator.powers, translator.draft.graph.unknowns);
    model_clear(&translator.draft);
    flint_free(translator.image[SIDE_PLAIN]);
    flint_free(translator.image[SIDE_CONJUGATE]);
}
