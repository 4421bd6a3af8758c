#include "lower/constants.h"

#include "lower/constant_emit.h"
#include "lower/constant_functions.h"

enum { MOST_SPELLING = 120 };
/* The true values of the algebraic generators are kept to so many bits, or more. */
enum { JUDGE_BITS = 192 };

/* An added unknown. */
typedef struct {
    acb_t value;
    acb_poly_t derivative; /* of its equation, at the true values of the generators before it */
} conjugate_t;

struct constants {
    constant_t transcendental[MOST_GENERATORS];
    conjugate_t algebraic[MOST_GENERATORS];
    slong transcendental_count, algebraic_count, degree, precision;
};

typedef struct {
    bool constant;   /* no unknown lies below it */
    bool irrational; /* it is constant, and a function or above one */
    double degree;   /* in unknowns and functions */
    element_t value; /* if it is irrational, or below such a node */
    slong image;     /* otherwise its node in the rational model */
} fact_t;

typedef struct {
    const model_t *model;
    fact_t *facts;     /* by node */
    bool *evaluated;   /* by node: whether it has a value */
    char **spellings;  /* of those that have */
    char *coefficient; /* the spelling of the one in hand */
    numbers_t field;
    variables_t used;
    emitter_t emitter;
} lowering_t;

static double degree_of(const lowering_t *lowering, const poly_t *f)
{
    double greatest = 0;
    for (slong t = 0; t < f->length; t++) {
        const power_t *powers = poly_powers(f, t);
        double degree = 0;
        for (slong j = 0; j < f->terms[t].length; j++)
            degree += powers[j].exponent * lowering->facts[powers[j].variable].degree;
        greatest = fmax(greatest, degree);
    }
    return fmin(greatest, MOST_POWER);
}

static char *spell(const lowering_t *lowering, const node_t *node)
{
    const bool function = node->kind == NODE_FUNCTION;
    const bool high_root = function && node->function.index > 2;
    text_t text = {0};
    if (function && !high_root)
        text_add(&text, function_name(node->function.kind));
    if (function && node->function.kind == FUNCTION_PI)
        return text.data;
    text_add(&text, node->kind == NODE_INVERSE ? "1/(" : "(");
    poly_to_text(&text, &node->operand, lowering->spellings, "I");
    if (text.length > MOST_SPELLING) {
        text_truncate(&text, MOST_SPELLING);
        text_add(&text, "...");
    }
    text_add(&text, ")");
    if (high_root)
        text_printf(&text, "^(1/%d)", (int)node->function.index);
    return text.data;
}

/* Finds what each node is. Returns the greatest degree in the model. */
static slong survey(lowering_t *lowering)
{
    const model_t *model = lowering->model;
    const graph_t *graph = &model->graph;
    double greatest = 0;
    for (slong k = 0; k < graph->unknowns; k++)
        lowering->facts[k].degree = 1;
    for (slong k = graph->unknowns; k < graph->length; k++) {
        const node_t *node = graph->nodes + k;
        const bool function = node->kind == NODE_FUNCTION;
        fact_t *fact = lowering->facts + k;
        *fact = (fact_t){.constant = node->kind != NODE_CONSTANT, .irrational = function};
        for (slong j = 0; j < node->operand.pool_length; j++) {
            const fact_t *below = lowering->facts + node->operand.pool[j].variable;
            fact->constant &= below->constant;
            fact->irrational |= below->irrational;
        }
        assert(fact->constant || !function);
        lowering->evaluated[k] = fact->irrational &= fact->constant;
        const double degree = degree_of(lowering, &node->operand);
        fact->degree = function ? 1 : degree;
        greatest = fmax(greatest, degree);
    }
    graph_mark_below(lowering->evaluated, graph);
    for (slong k = graph->unknowns; k < graph->length; k++)
        if (lowering->evaluated[k])
            lowering->spellings[k] = spell(lowering, graph->nodes + k);
    for (slong i = 0; i < model->equations.length; i++)
        greatest = fmax(greatest, degree_of(lowering, model->equations.polys + i));
    return (slong)greatest;
}

/* The coefficient of a term times those of its nodes that have values. */
static element_t constant_part(lowering_t *lowering, const poly_t *f, slong t)
{
    numbers_t *field = &lowering->field;
    const power_t *powers = poly_powers(f, t);
    element_t product = element_number(field, &f->terms[t].coefficient);
    for (slong j = 0; j < f->terms[t].length; j++)
        if (lowering->evaluated[powers[j].variable]) {
            element_t value = lowering->facts[powers[j].variable].value;
            product = element_mul(field, product, element_pow(field, value, powers[j].exponent));
        }
    return product;
}

/* Fails if the element is zero in value, as far as balls can tell, but not in form. */
static void check_form(numbers_t *field, element_t a)
{
    if (!a->variables)
        return;
    acb_t value;
    acb_init(value);
    element_get_acb(value, field, a, 2);
    acb_clear(value);
}

static void evaluate_nodes(lowering_t *lowering, lessons_t *lessons)
{
    const graph_t *graph = &lowering->model->graph;
    numbers_t *field = &lowering->field;
    exponentials_t exponentials;
    exponentials_init(&exponentials, field, lessons);
    for (slong k = graph->unknowns; k < graph->length && !field->failed; k++) {
        if (!lowering->evaluated[k])
            continue;
        const node_t *node = graph->nodes + k;
        field->subject = lowering->spellings[k];
        element_t value = field->zero;
        for (slong t = 0; t < node->operand.length; t++)
            value = element_add(field, value, constant_part(lowering, &node->operand, t));
        check_form(field, value);
        if (node->kind == NODE_INVERSE)
            value = element_div(field, field->one, value);
        if (node->kind == NODE_FUNCTION)
            value = element_function(&exponentials, node->function, value);
        check_form(field, value);
        lowering->facts[k].value = value;
    }
    exponentials_clear(&exponentials);
}

/* Initialises the field. The work of all attempts counts towards one limit. */
static void build_field(lowering_t *lowering, slong degree, context_t *context)
{
    lessons_t lessons;
    lessons_init(&lessons, degree);
    for (double work = 0;; numbers_clear(&lowering->field)) {
        lessons.again = false;
        numbers_init(&lowering->field, context);
        lowering->field.work = work;
        evaluate_nodes(lowering, &lessons);
        work = lowering->field.work;
        if (!lessons.again)
            break;
    }
    lessons_clear(&lessons);
}

/* A term, with those of its nodes that have no value. */
typedef struct {
    const power_t *powers;
    slong length, term;
} remnant_t;

static int compare_monomials(const remnant_t *a, const remnant_t *b)
{
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    return memcmp(a->powers, b->powers, a->length * sizeof(power_t));
}

static int compare_remnants(const void *left, const void *right)
{
    const remnant_t *a = left, *b = right;
    const int order = compare_monomials(a, b);
    return order ? order : (a->term > b->term) - (a->term < b->term);
}

/* The sum of the constant parts of like terms, which becomes the subject. */
static element_t collect(lowering_t *lowering, const poly_t *f, const remnant_t *like, slong count)
{
    enum { MOST_SPELLED_TERMS = 8 };
    numbers_t *field = &lowering->field;
    poly_t written = {0};
    for (slong j = 0; j < FLINT_MIN(count, MOST_SPELLED_TERMS); j++) {
        const term_t *term = f->terms + like[j].term;
        power_t *powers = COPY(power_t, poly_powers(f, like[j].term), term->length);
        slong length = 0;
        for (slong i = 0; i < term->length; i++)
            if (lowering->evaluated[powers[i].variable])
                powers[length++] = powers[i];
        number_set(poly_push(&written, powers, length), &term->coefficient);
        flint_free(powers);
    }
    flint_free(lowering->coefficient);
    lowering->coefficient = spell(lowering, &(node_t){.kind = NODE_SUM, .operand = written});
    field->subject = lowering->coefficient;
    poly_clear(&written);
    element_t sum = field->zero;
    for (slong j = 0; j < count; j++)
        sum = element_add(field, sum, constant_part(lowering, f, like[j].term));
    check_form(field, sum);
    lowering->used |= sum->variables;
    return sum;
}

/* Adds like terms to the image, unless that is NULL. */
static void translate_like(poly_t *image, lowering_t *lowering, const poly_t *f,
                           const remnant_t *like, slong count)
{
    const bool plain = count == 1 && like->length == f->terms[like->term].length;
    element_t coefficient = plain ? NULL : collect(lowering, f, like, count);
    if (!image)
        return;
    poly_t product = {0}, power = {0};
    if (plain)
        number_set(poly_push(&product, NULL, 0), &f->terms[like->term].coefficient);
    else
        emit_element(&product, &lowering->emitter, coefficient);
    for (slong j = 0; j < like->length; j++) {
        poly_set_variable(&power, lowering->facts[like->powers[j].variable].image);
        poly_pow(&power, &power, like->powers[j].exponent);
        poly_mul(&product, &product, &power);
    }
    poly_append(image, &product, 1);
    poly_clear(&product);
    poly_clear(&power);
}

/* Sets a zero polynomial to the expression in the rational model. With NULL, it only notes the
   generators that are used. */
static void translate(poly_t *image, lowering_t *lowering, const poly_t *f)
{
    remnant_t *remnants = NEW(remnant_t, f->length);
    power_t *pool = NEW(power_t, f->pool_length + 1), *next = pool;
    for (slong t = 0; t < f->length; t++) {
        remnants[t] = (remnant_t){.powers = next, .term = t};
        for (slong j = 0; j < f->terms[t].length; j++)
            if (!lowering->evaluated[poly_powers(f, t)[j].variable])
                *next++ = poly_powers(f, t)[j];
        remnants[t].length = next - remnants[t].powers;
    }
    qsort(remnants, f->length, sizeof *remnants, compare_remnants);
    for (slong first = 0, end = 0; first < f->length && !lowering->field.failed; first = end) {
        while (end < f->length && compare_monomials(remnants + first, remnants + end) == 0)
            end++;
        translate_like(image, lowering, f, remnants + first, end - first);
    }
    if (image)
        poly_normalise(image);
    flint_free(remnants);
    flint_free(pool);
}

static bool is_constant(const lowering_t *lowering, const poly_t *f)
{
    for (slong j = 0; j < f->pool_length; j++)
        if (!lowering->evaluated[f->pool[j].variable])
            return false;
    return true;
}

/* A guard that is a constant other than zero says nothing, and is left out. */
static bool guard_is_idle(lowering_t *lowering, const poly_t *guard)
{
    if (!is_constant(lowering, guard))
        return false;
    element_t sum = lowering->field.zero;
    for (slong t = 0; t < guard->length; t++)
        sum = element_add(&lowering->field, sum, constant_part(lowering, guard, t));
    check_form(&lowering->field, sum);
    return !element_is_zero(sum);
}

static void translate_system(system_t *images, lowering_t *lowering, const system_t *system)
{
    for (slong i = 0; i < system->length; i++) {
        if (system == &lowering->model->guards && guard_is_idle(lowering, system->polys + i))
            continue;
        poly_t image = {0};
        translate(images ? &image : NULL, lowering, system->polys + i);
        if (images)
            system_push(images, &image);
    }
}

/* With NULL, it only notes the generators that are used. */
static void translate_model(model_t *rational, lowering_t *lowering)
{
    const model_t *model = lowering->model;
    const graph_t *graph = &model->graph;
    for (slong k = 0; k < graph->unknowns; k++)
        lowering->facts[k].image = k;
    for (slong k = graph->unknowns; k < graph->length; k++) {
        if (lowering->evaluated[k])
            continue;
        poly_t operand = {0};
        translate(rational ? &operand : NULL, lowering, &graph->nodes[k].operand);
        if (!rational)
            continue;
        if (graph->nodes[k].kind == NODE_INVERSE && operand.length == 0)
            numbers_refuse(&lowering->field, "is zero, and so is a divisor that has it");
        lowering->facts[k].image = graph_add_like(&rational->graph, graph->nodes + k, &operand);
    }
    translate_system(rational ? &rational->equations : NULL, lowering, &model->equations);
    translate_system(rational ? &rational->guards : NULL, lowering, &model->guards);
    translate_system(rational ? &rational->outputs : NULL, lowering, &model->outputs);
}

static bool is_added(const lowering_t *lowering, slong k)
{
    return k != GENERATOR_I && lowering->used & lowering->field.algebraic & variable_bit(k);
}

/* Initialises the rational model, with a node for each generator that is used. */
static void declare_generators(model_t *rational, constants_t *constants, lowering_t *lowering)
{
    const model_t *model = lowering->model;
    numbers_t *field = &lowering->field;
    slong unknowns = model->graph.unknowns;
    char **names = NEW(char *, unknowns + field->count);
    memcpy(names, model->names, unknowns * sizeof *names);
    emitter_t *emitter = &lowering->emitter;
    emitter_init(emitter, field, &rational->graph, &rational->guards);
    for (slong k = 0; k < field->count; k++)
        if (is_added(lowering, k)) {
            text_t name = {0};
            text_printf(&name, "constant#%ld", unknowns - model->graph.unknowns + 1);
            emitter->nodes[k] = unknowns;
            names[unknowns++] = name.data;
        }
    model_init(rational, names, unknowns);
    rational->has_decimals = model->has_decimals;
    for (slong j = model->graph.unknowns; j < unknowns; j++)
        flint_free(names[j]);
    flint_free(names);
    for (slong k = 0; k < field->count; k++)
        if (lowering->used & ~field->algebraic & variable_bit(k)) {
            constant_t *constant = constants->transcendental + constants->transcendental_count++;
            emit_constant(constant, field, k, model);
            emitter->nodes[k] = graph_add_constant(&rational->graph, constant);
        }
}

/* Whether the equation has only one root in the least box about a ball and the true value: it is
   so if the values of the derivative there lie in a box without zero. */
static bool isolates(const conjugate_t *conjugate, const acb_t ball, slong precision)
{
    acb_t box;
    acb_init(box);
    acb_union(box, conjugate->value, ball, precision);
    acb_poly_evaluate(box, conjugate->derivative, box, precision);
    const bool alone = !acb_contains_zero(box);
    acb_clear(box);
    return alone;
}

static void conjugate_init(conjugate_t *conjugate, numbers_t *field, slong k)
{
    const generator_t *generator = field->generators + k;
    acb_init(conjugate->value);
    acb_poly_init(conjugate->derivative);
    acb_t coefficient;
    acb_init(coefficient);
    /* Twice the bits that isolate the root leave room for the ball that is to be judged. */
    slong bits = JUDGE_BITS / 2;
    for (bool isolated = false, done = false; !done && !field->failed; bits *= 2) {
        element_get_acb(conjugate->value, field, element_variable(field, k), bits);
        for (slong e = 1; e <= generator->degree; e++) {
            element_get_acb(coefficient, field,
                            element_coefficient(field, generator->equation, VARIABLE_X, e), bits);
            acb_mul_si(coefficient, coefficient, e, field->precision);
            acb_poly_set_coeff_acb(conjugate->derivative, e - 1, coefficient);
        }
        done = isolated;
        isolated = isolates(conjugate, conjugate->value, bits);
    }
    acb_clear(coefficient);
}

static void define_generators(model_t *rational, constants_t *constants, lowering_t *lowering)
{
    numbers_t *field = &lowering->field;
    for (slong k = 0; k < field->count; k++) {
        if (!is_added(lowering, k))
            continue;
        field->subject = field->generators[k].subject;
        poly_t f = {0};
        emit_equation(&f, &lowering->emitter, k);
        system_push(&rational->equations, &f);
        poly_set_variable(&f, lowering->emitter.nodes[k]);
        system_push(&rational->outputs, &f);
        conjugate_init(constants->algebraic + constants->algebraic_count++, field, k);
    }
    constants->degree = numbers_degree(field, lowering->used);
    constants->precision = field->precision;
}

static constants_t *write_model(model_t *rational, lowering_t *lowering)
{
    numbers_t *field = &lowering->field;
    translate_model(NULL, lowering);
    if (field->failed)
        return NULL;
    lowering->used = numbers_closure(field, lowering->used);
    constants_t *constants = NEW(constants_t, 1);
    declare_generators(rational, constants, lowering);
    translate_model(rational, lowering);
    define_generators(rational, constants, lowering);
    if (!field->failed)
        return constants;
    model_clear(rational);
    constants_free(constants);
    return NULL;
}

constants_t *constants_lower(model_t *rational, const model_t *model, context_t *context)
{
    const slong nodes = model->graph.length;
    lowering_t lowering = {.model = model,
                           .facts = NEW(fact_t, nodes),
                           .evaluated = NEW(bool, nodes),
                           .spellings = NEW(char *, nodes)};
    build_field(&lowering, survey(&lowering), context);
    constants_t *constants = lowering.field.failed ? NULL : write_model(rational, &lowering);
    numbers_clear(&lowering.field);
    for (slong k = 0; k < nodes; k++)
        flint_free(lowering.spellings[k]);
    flint_free(lowering.spellings);
    flint_free(lowering.evaluated);
    flint_free(lowering.facts);
    flint_free(lowering.coefficient);
    return constants;
}

void constants_free(constants_t *constants)
{
    if (!constants)
        return;
    for (slong k = 0; k < constants->transcendental_count; k++)
        constant_clear(constants->transcendental + k);
    for (slong k = 0; k < constants->algebraic_count; k++) {
        acb_clear(constants->algebraic[k].value);
        acb_poly_clear(constants->algebraic[k].derivative);
    }
    flint_free(constants);
}

slong constants_degree(const constants_t *constants)
{
    return constants->degree;
}

/* If the unknowns before one are the true numbers, it is a root of the true equation. */
verdict_t constants_judge(const constants_t *constants, acb_srcptr added_outputs)
{
    verdict_t verdict = VERDICT_KEEP;
    for (slong k = 0; k < constants->algebraic_count; k++) {
        if (!acb_overlaps(constants->algebraic[k].value, added_outputs + k))
            return VERDICT_DROP;
        if (!isolates(constants->algebraic + k, added_outputs + k, constants->precision))
            verdict = VERDICT_UNSURE;
    }
    return verdict;
}
