/* Builds the polynomial systems, called views, that have the solutions of a model with fractions
   and shared subexpressions.

   A view with added unknowns is built in one pass over the nodes. Each gets the polynomial that
   stands for it, and another for its inverse, as far as its role asks for them. An added unknown y
   comes with an equation y = p or y p = 1 in earlier ones, so no multiplicity changes. */
#include "view/view.h"
#include "view/expansion.h"
#include "view/roles.h"

/* An added unknown is named by its formula, if that is short enough to read at a glance. */
enum { LONGEST_FORMULA = 40, MOST_TERMS_IN_FORMULA = 6, MOST_BITS_IN_FORMULA = 128 };

typedef struct view {
    system_t system;
    bool borrowed; /* the polynomials and the names are the model's */
    char **names;  /* otherwise: one for each variable, then NULL */
} view_t;

static void view_free(view_t *view)
{
    if (view->borrowed)
        flint_free(view->system.polys);
    else
        system_clear(&view->system);
    for (slong j = 0; view->names && view->names[j]; j++)
        flint_free(view->names[j]);
    flint_free(view->names);
    flint_free(view);
}

static void copy_names(view_t *view, char *const *names, slong count, slong room)
{
    view->system.names = view->names = NEW(char *, room + 1);
    for (slong j = 0; j < count; j++)
        view->names[j] = COPY(char, names[j], strlen(names[j]) + 1);
}

static bool is_polynomial(const model_t *model)
{
    const bool has_inner_nodes = model->graph.length > model->graph.unknowns;
    for (slong i = 0; has_inner_nodes && i < model->equations.length; i++)
        if (poly_variables(model->equations.polys + i) > model->graph.unknowns)
            return false;
    return model->guards.length == 0;
}

static void borrow_equations(view_t *view, const model_t *model)
{
    view->borrowed = true;
    view->system = (system_t){.variables = model->graph.unknowns, .names = model->names};
    for (slong i = 0; i < model->equations.length; i++) {
        poly_t alias = model->equations.polys[i];
        if (alias.length > 0)
            system_push(&view->system, &alias);
    }
}

static bool build_expanded(view_t *view, const model_t *model, context_t *context)
{
    expansion_t expansion;
    const bool ok = expansion_init(&expansion, model, context) &&
                    expansion_system(&view->system, &expansion, context);
    if (ok)
        copy_names(view, expansion.names, view->system.variables, view->system.variables);
    expansion_clear(&expansion);
    return ok;
}

typedef struct {
    view_t *view;
    const model_t *model;
    bool shares;
    node_role_t *roles;
    fraction_t *values, *inverses; /* by node; none has a denominator */
    /* The monic polynomials that have an unknown for their inverse. Entry k of `reciprocals` is one
       over divisor k. */
    system_t divisors;
    system_t reciprocals;
    system_t definitions; /* of the added unknowns */
    bool impossible;      /* a guard is zero everywhere */
    poly_size_t held;
    context_t *context;
} view_builder_t;

static bool substitute(fraction_t *result, view_builder_t *builder, const poly_t *expression,
                       const fraction_t *values, slong first)
{
    const substitution_t substitution = {
        .values = values, .first = first, .held = builder->held, .context = builder->context};
    return fraction_substitute(result, expression, &substitution) &&
           limits_hold(&builder->held, &result->numerator, builder->context);
}

static bool value_of(fraction_t *value, view_builder_t *builder, const poly_t *expression)
{
    return substitute(value, builder, expression, builder->values, builder->model->graph.unknowns);
}

static bool is_short(const poly_t *f)
{
    bool short_enough = f->length <= MOST_TERMS_IN_FORMULA;
    for (slong t = 0; short_enough && t < f->length; t++)
        short_enough = number_bits(&f->terms[t].coefficient) <= MOST_BITS_IN_FORMULA;
    return short_enough;
}

/* Returns a new variable, named for p or for one over it. */
static slong add_unknown(view_builder_t *builder, const poly_t *p, bool inverse)
{
    system_t *system = &builder->view->system;
    text_t formula = {0}, name = {0};
    if (is_short(p))
        poly_to_text(&formula, p, system->names, system_unit_name(&builder->model->equations));
    if (formula.length == 0 || formula.length > LONGEST_FORMULA)
        text_printf(&name, inverse ? "(1/denominator%ld)" : "(subexpression%ld)",
                    builder->definitions.length + 1);
    else
        text_printf(&name, inverse ? "(1/(%s))" : "(%s)", formula.data);
    text_clear(&formula);
    builder->view->names[system->variables] = name.data;
    return system->variables++;
}

/* Replaces p by a new unknown. */
static void share(view_builder_t *builder, poly_t *p)
{
    poly_t unknown = {0};
    poly_set_variable(&unknown, add_unknown(builder, p, false));
    poly_append(p, &unknown, -1);
    poly_normalise(p);
    system_push(&builder->definitions, p);
    poly_move(p, &unknown);
}

/* The first polynomial with a given monic form gets the unknown, as it was written. */
static void add_reciprocal(view_builder_t *builder, const poly_t *p)
{
    poly_t unknown = {0}, definition = {0};
    poly_set_variable(&unknown, add_unknown(builder, p, true));
    poly_mul(&definition, &unknown, p);
    number_set_si(poly_push(&definition, NULL, 0), -1, 0);
    system_push(&builder->definitions, &definition);
    poly_scale(&unknown, &p->terms->coefficient);
    system_push(&builder->reciprocals, &unknown);
}

/* Sets `inverse` to a multiple of one unknown, or to a number. */
static void invert(poly_t *inverse, view_builder_t *builder, const poly_t *p)
{
    builder->impossible |= p->length == 0;
    if (p->length == 0)
        return;
    number_t factor;
    number_init(&factor);
    number_inv(&factor, &p->terms->coefficient);
    poly_set_si(inverse, 1, 0);
    if (poly_degree(p) > 0) {
        poly_t monic = {0};
        poly_set(&monic, p);
        poly_scale(&monic, &factor);
        slong entry = 0;
        while (entry < builder->divisors.length &&
               !poly_equal(builder->divisors.polys + entry, &monic))
            entry++;
        if (entry == builder->divisors.length) {
            system_push_copy(&builder->divisors, &monic);
            add_reciprocal(builder, p);
        }
        poly_clear(&monic);
        poly_set(inverse, builder->reciprocals.polys + entry);
    }
    poly_scale(inverse, &factor);
    number_clear(&factor);
}

static bool inverse_of(fraction_t *inverse, view_builder_t *builder, const poly_t *expression)
{
    if (roles_is_product(expression)) {
        poly_t term = {0};
        poly_set(&term, expression);
        number_inv(&term.terms->coefficient, &term.terms->coefficient);
        const bool ok = substitute(inverse, builder, &term, builder->inverses, 0);
        poly_clear(&term);
        return ok;
    }
    fraction_t value = {0};
    const bool ok = value_of(&value, builder, expression);
    if (ok)
        invert(&inverse->numerator, builder, &value.numerator);
    fraction_clear(&value);
    return ok;
}

static bool build_sum(view_builder_t *builder, slong k)
{
    const poly_t *operand = &builder->model->graph.nodes[k].operand;
    const node_role_t role = builder->roles[k];
    poly_t *value = &builder->values[k].numerator;
    if (role.valued && !value_of(builder->values + k, builder, operand))
        return false;
    if (builder->shares && role.multiplied && poly_degree(value) > 1)
        share(builder, value);
    if (role.inverted && roles_is_product(operand))
        return inverse_of(builder->inverses + k, builder, operand);
    if (role.inverted)
        invert(&builder->inverses[k].numerator, builder, value);
    return true;
}

static bool build_node(view_builder_t *builder, slong k)
{
    const node_t *node = builder->model->graph.nodes + k;
    const node_role_t role = builder->roles[k];
    if (node->kind == NODE_SUM || node->kind == NODE_CONSTANT)
        return build_sum(builder, k);
    if (node->kind == NODE_INVERSE)
        return (!role.valued || inverse_of(builder->values + k, builder, &node->operand)) &&
               (!role.inverted || value_of(builder->inverses + k, builder, &node->operand));
    if (node->kind == NODE_UNKNOWN) {
        poly_set_variable(&builder->values[k].numerator, k);
        if (role.inverted)
            invert(&builder->inverses[k].numerator, builder, &builder->values[k].numerator);
    }
    return true;
}

static bool build_equations(view_builder_t *builder)
{
    const model_t *model = builder->model;
    system_t *system = &builder->view->system;
    bool ok = true;
    for (slong i = 0; ok && i < model->guards.length; i++) {
        fraction_t inverse = {0};
        if (!roles_is_product(model->guards.polys + i)) /* a product has inverted factors */
            ok = inverse_of(&inverse, builder, model->guards.polys + i);
        fraction_clear(&inverse);
    }
    for (slong i = 0; ok && i < model->equations.length; i++) {
        fraction_t value = {0};
        ok = value_of(&value, builder, model->equations.polys + i);
        if (value.numerator.length > 0)
            system_push(system, &value.numerator);
        fraction_clear(&value);
    }
    for (slong i = 0; i < builder->definitions.length; i++)
        system_push(system, builder->definitions.polys + i);
    if (builder->impossible) {
        poly_t one = {0};
        poly_set_si(&one, 1, 0);
        system_push(system, &one);
    }
    return ok;
}

static bool build_with_unknowns(view_t *view, const model_t *model, bool shares, context_t *context)
{
    const slong n = model->graph.unknowns, nodes = model->graph.length;
    view_builder_t builder = {.view = view,
                              .model = model,
                              .shares = shares,
                              .roles = roles_of(model),
                              .values = NEW(fraction_t, nodes),
                              .inverses = NEW(fraction_t, nodes),
                              .context = context};
    view->system.variables = n;
    /* A node makes at most two variables, and a guard one. */
    copy_names(view, model->names, n, 2 * nodes + model->guards.length);
    bool ok = true;
    for (slong k = 0; ok && k < nodes; k++)
        ok = build_node(&builder, k);
    ok = ok && build_equations(&builder);
    for (slong k = 0; k < nodes; k++) {
        fraction_clear(builder.values + k);
        fraction_clear(builder.inverses + k);
    }
    flint_free(builder.roles);
    flint_free(builder.values);
    flint_free(builder.inverses);
    system_clear(&builder.divisors);
    system_clear(&builder.reciprocals);
    system_clear(&builder.definitions);
    return ok;
}

void views_init(views_t *views, const model_t *model)
{
    *views = (views_t){.model = model};
}

void views_clear(views_t *views)
{
    for (int kind = 0; kind < VIEW_KINDS; kind++)
        if (views->built[kind])
            view_free(views->built[kind]);
    *views = (views_t){0};
}

const system_t *views_get(views_t *views, view_kind kind, context_t *context)
{
    if (views->built[kind])
        return &views->built[kind]->system;
    view_t *view = NEW(view_t, 1);
    bool ok = true;
    if (is_polynomial(views->model))
        borrow_equations(view, views->model);
    else if (kind == VIEW_EXPANDED)
        ok = build_expanded(view, views->model, context);
    else
        ok = build_with_unknowns(view, views->model, kind == VIEW_SHARED, context);
    if (!ok) {
        view_free(view);
        return NULL;
    }
    views->built[kind] = view;
    return &view->system;
}
