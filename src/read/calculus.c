/* diff and jacobian. The expression is evaluated as any other, so its domains and divisors count
   even where the derivative has lost them.

   In let g(t) = diff(f(t), t), the call g(2) means the derivative at 2. So a parameter is first
   replaced by a placeholder, which is a spare unknown, and its value is put in afterwards. */
#include "read/elaborate.h"

/* What a derivative is taken in. */
typedef struct {
    const tree_t *tree;
    slong order;
    slong node;         /* an unknown, or the placeholder */
    binding_t *binding; /* of a parameter, whose value is then kept here */
    value_t argument;
    poly_t point; /* that value as a formula */
} direction_t;

typedef struct {
    direction_t *items;
    slong length, capacity;
    slong first_open; /* the number of placeholders that were in use before */
    usage_t *outer;
} directions_t;

/* The unknown that a formula is, or -1. The parameters of a family are none. */
static slong unknown_of(const elaborator_t *self, const poly_t *f)
{
    const slong parameters = self->parameters ? self->parameters->length : 0;
    const bool is_node = f->length == 1 && f->terms->degree == 1 && poly_is_real(f) &&
                         fmpq_is_one(f->terms->coefficient.re);
    return is_node && f->pool->variable < self->graph.unknowns - parameters ? f->pool->variable
                                                                            : -1;
}

static bool not_an_unknown(elaborator_t *self, const tree_t *tree)
{
    return FAIL(self, tree->at,
                "a derivative is taken in an unknown, or in a parameter of the function that it "
                "stands in; for one in a constant, write let g(a) = diff(f(a), a)");
}

static direction_t *push_direction(directions_t *directions, const tree_t *tree, slong node)
{
    RESERVE(directions->items, directions->capacity, directions->length + 1);
    directions->items[directions->length] = (direction_t){.tree = tree, .order = 1, .node = node};
    return directions->items + directions->length++;
}

/* Adds one direction, or one for each entry of a vector. */
static bool add_directions(elaborator_t *self, directions_t *directions, const tree_t *tree)
{
    if (tree->kind == TREE_LIST) {
        for (slong k = 0; k < tree->length; k++)
            if (!add_directions(self, directions, tree->children[k]))
                return false;
        return true;
    }
    value_t value = {0};
    bool ok = evaluate(self, &value, tree) &&
              (value.kind == VALUE_FORMULA || vector_flatten(self, &value));
    binding_t *binding =
        tree->kind == TREE_NAME ? scope_find(self, scope_symbol(self, tree)) : NULL;
    const slong node = unknown_of(self, &value.formula), spare = self->first_placeholder;
    bool is_open = false;
    for (slong k = 0; binding && k < directions->length; k++)
        is_open |= directions->items[k].binding == binding;
    if (ok && value.kind == VALUE_LIST) {
        for (slong k = 0; ok && k < value.length; k++)
            ok = push_direction(directions, tree, unknown_of(self, &value.entries[k].formula))
                         ->node >= 0 ||
                 not_an_unknown(self, tree);
    } else if (ok && binding && binding->is_parameter && !is_open) {
        ok = self->open_placeholders < PLACEHOLDERS && self->graph.unknowns >= spare + PLACEHOLDERS;
        if (ok) {
            direction_t *new = push_direction(directions, tree, spare + self->open_placeholders++);
            new->binding = binding;
            poly_move(&new->point, &value.formula);
            value_move(&new->argument, &binding->value);
            poly_set_variable(&binding->value.formula, new->node);
        } else {
            FAIL(self, tree->at,
                 "derivatives in more than %d parameters at once, which is the limit",
                 PLACEHOLDERS);
        }
    } else if (ok) {
        ok = push_direction(directions, tree, node)->node >= 0 || not_an_unknown(self, tree);
    }
    value_clear(&value);
    return ok;
}

static bool depends_on(elaborator_t *self, const value_t *value, slong unknown)
{
    slong *nodes = formula_nodes(self, &value->formula);
    bool found = false;
    for (slong k = 0; nodes[k] >= 0; k++)
        found |= nodes[k] == unknown || (unknown < 0 && nodes[k] < self->first_placeholder);
    flint_free(nodes);
    for (slong k = 0; !found && k < value->length; k++)
        found = depends_on(self, value->entries + k, unknown);
    return found;
}

/* With let D(u, t) = diff(u, t), the t of D(x^2, x) means x, since u does not mention it. Returns
   the unknown to differentiate in, or -1 where both readings are possible. */
static slong choose_node(elaborator_t *self, const value_t *value, const direction_t *direction)
{
    const slong named = direction->binding ? unknown_of(self, &direction->point) : -1;
    if (named < 0 || !depends_on(self, value, named))
        return direction->node;
    if (!depends_on(self, value, direction->node))
        return named;
    FAIL(self, direction->tree->at,
         "the unknown that this parameter stands for also occurs by itself, so the derivative "
         "could be partial or total; call the function with another name");
    return -1;
}

static bool take_needs(elaborator_t *self, const char *at)
{
    for (slong k = 0; k < self->differentiator.need_count; k++) {
        const slong node = self->differentiator.needs[k];
        const bool is_inverse = self->graph.nodes[node].kind == NODE_INVERSE;
        if (!is_inverse && !formula_is_real(self, &self->graph.nodes[node].operand))
            return FAIL(self, at,
                        "abs has a derivative only where its argument is real, and this one may "
                        "not be; write sqrt(u^2) for a real u");
        usage_add(self->current_usage, is_inverse ? USE_INVERSE : USE_REAL, node);
    }
    return true;
}

static bool differentiate(elaborator_t *self, value_t *value, slong node, const char *at)
{
    for (slong k = 0; k < value->length; k++)
        if (!differentiate(self, value->entries + k, node, at))
            return false;
    if (value->kind == VALUE_LIST)
        return true;
    if (!list_need_formula(self, value, at))
        return false;
    /* A power that is written costs about two steps. */
    const slong allowed = (LIMIT_STEPS - self->steps) / 2;
    slong allowance = allowed;
    const derivative_status status = expression_differentiate(
        &value->formula, &allowance, &self->differentiator, &self->graph, node);
    self->at = at;
    if (status == DERIVATIVE_NOT_ANALYTIC)
        return FAIL(self, at,
                    "conj, re, im and arg have no complex derivative; write the unknown as "
                    "x + I*y, and differentiate in x and y");
    return elaborator_spend(self, 2 * (allowed - allowance) + 1) && take_needs(self, at);
}

/* The formulas that replace the nodes above a placeholder. */
typedef struct {
    const slong *nodes; /* in their order */
    slong count;
    poly_t *images;
} images_t;

static int compare_nodes(const void *a, const void *b)
{
    return (*(const slong *)a > *(const slong *)b) - (*(const slong *)a < *(const slong *)b);
}

static poly_t *image_of(const images_t *images, slong node)
{
    const slong *found = bsearch(&node, images->nodes, images->count, sizeof node, compare_nodes);
    return images->images + (found - images->nodes);
}

/* The expression is a shallow copy, since the graph's nodes move. */
static bool map_formula(elaborator_t *self, poly_t *image, poly_t f, const images_t *images)
{
    bool ok = elaborator_spend(self, f.length + f.pool_length);
    poly_t base = {0};
    for (slong t = 0; ok && t < f.length; t++) {
        parsed_factors_t product;
        factors_init(&product, 1);
        number_set(&product.coefficient, &f.terms[t].coefficient);
        for (slong k = 0; ok && k < f.terms[t].length; k++) {
            poly_set(&base, image_of(images, poly_powers(&f, t)[k].variable));
            ok = factors_add_formula(self, &product, &base, poly_powers(&f, t)[k].exponent);
        }
        ok = ok && formula_add_product(self, image, &product);
        factors_clear(&product);
    }
    poly_clear(&base);
    formula_collect(self, image);
    return ok;
}

static bool map_node(elaborator_t *self, poly_t *image, slong k, const images_t *images)
{
    const node_t node = self->graph.nodes[k];
    if (!map_formula(self, image, node.operand, images))
        return false;
    if (node.kind == NODE_FUNCTION)
        return node.base != BASE_NONE && graph_varies(&self->graph, image)
                   ? formula_wrap_like(self, &node, image)
                   : builtin_apply(self, node.function, image, self->at);
    if (node.kind == NODE_SUM)
        return formula_name(self, image);
    poly_t inverse = {0};
    poly_set_si(&inverse, 1, 0);
    const bool ok = formula_multiply(self, &inverse, image, -1);
    poly_move(image, &inverse);
    return ok;
}

/* Puts the values of the parameters in for their placeholders. The functions and divisors that are
   made anew join the current usage. */
static bool substitute(elaborator_t *self, value_t *value, const directions_t *directions)
{
    for (slong k = 0; k < value->length; k++)
        if (!substitute(self, value->entries + k, directions))
            return false;
    slong *nodes = formula_nodes(self, &value->formula);
    images_t images = {.nodes = nodes};
    while (nodes[images.count] >= 0)
        images.count++;
    images.images = NEW(poly_t, images.count);
    bool ok = true;
    for (slong k = 0; ok && k < images.count; k++) {
        poly_t *image = images.images + k;
        if (nodes[k] >= self->graph.unknowns)
            ok = map_node(self, image, nodes[k], &images);
        else
            poly_set_variable(image, nodes[k]);
        for (slong j = 0; j < directions->length; j++)
            if (directions->items[j].binding && directions->items[j].node == nodes[k])
                poly_set(image, &directions->items[j].point);
    }
    poly_t image = {0};
    ok = ok && map_formula(self, &image, value->formula, &images);
    poly_move(&value->formula, &image);
    poly_vec_clear(images.images, images.count);
    flint_free(nodes);
    return ok;
}

/* Hands the uses that were made with placeholders over to the current usage. */
static bool substitute_uses(elaborator_t *self, const usage_t *usage,
                            const directions_t *directions)
{
    value_t all = {0}, real = {0};
    for (slong k = 0; k < usage->length; k++) {
        const use_t use = usage->uses[k];
        const power_t node = {(int32_t)use.number, 1};
        if (use.kind < USE_INVERSE)
            usage_add(self->current_usage, use.kind, use.number);
        else if (use.kind == USE_REAL)
            poly_set_variable(&value_push(&real)->formula, use.number);
        else
            number_set_si(poly_push(&all.formula, &node, 1), 1, 0);
    }
    const bool ok = substitute(self, &all, directions) && substitute(self, &real, directions);
    for (slong k = 0; k < real.length; k++)
        for (slong j = 0; j < real.entries[k].formula.pool_length; j++)
            usage_add(self->current_usage, USE_REAL, real.entries[k].formula.pool[j].variable);
    value_clear(&all);
    value_clear(&real);
    return ok;
}

/* Evaluates the expression, once all directions are there. */
static bool open_directions(elaborator_t *self, value_t *value, directions_t *directions,
                            const tree_t *tree)
{
    if (self->open_placeholders > directions->first_open) {
        directions->outer = self->current_usage;
        self->current_usage = usage_new(self);
    }
    if (!evaluate(self, value, tree))
        return false;
    for (slong k = 0; k < directions->length; k++) {
        const direction_t *direction = directions->items + k;
        if (direction->binding && unknown_of(self, &direction->point) < 0 &&
            tree->kind == TREE_NAME && !depends_on(self, value, direction->node))
            return not_an_unknown(self, direction->tree);
    }
    return true;
}

static bool close_directions(elaborator_t *self, value_t *value, directions_t *directions)
{
    if (directions->outer) {
        const usage_t *inner = self->current_usage;
        self->current_usage = directions->outer;
        if (!self->source->failed && substitute_uses(self, inner, directions))
            substitute(self, value, directions);
    }
    for (slong k = directions->length - 1; k >= 0; k--) {
        direction_t *direction = directions->items + k;
        if (direction->binding)
            value_move(&direction->binding->value, &direction->argument);
        poly_clear(&direction->point);
    }
    self->open_placeholders = directions->first_open;
    flint_free(directions->items);
    return !self->source->failed;
}

/* After a variable comes another, or its order. */
static bool read_direction(elaborator_t *self, directions_t *directions, const tree_t *tree,
                           bool *may_be_order)
{
    value_t value = {0};
    const slong before = directions->length;
    bool ok = !*may_be_order || evaluate(self, &value, tree);
    const binding_t *binding =
        tree->kind == TREE_NAME ? scope_find(self, scope_symbol(self, tree)) : NULL;
    if (ok && *may_be_order && value.kind == VALUE_FORMULA &&
        unknown_of(self, &value.formula) < 0) {
        slong *order = &directions->items[before - 1].order;
        ok = whole_of(self, order, &value, tree->at) &&
             (*order >= 0 || FAIL(self, tree->at, "the order of a derivative is not negative"));
        *may_be_order = false;
    } else if (ok && *may_be_order && binding && binding->is_parameter) {
        ok = FAIL(self, tree->at,
                  "this parameter could be an order or a variable; write diff(diff(u, x), y)");
    } else if (ok) {
        ok =
            add_directions(self, directions, tree) &&
            (directions->length == before + 1 ||
             FAIL(self, tree->at, "diff takes one variable; write jacobian(u, [x, y]) for a list"));
        *may_be_order = true;
    }
    value_clear(&value);
    return ok;
}

bool calculus_diff(elaborator_t *self, value_t *value, const tree_t *call)
{
    directions_t directions = {.first_open = self->open_placeholders};
    bool ok = true, may_be_order = false;
    for (slong k = 1; ok && k < call->length; k++)
        ok = read_direction(self, &directions, call->children[k], &may_be_order);
    ok = ok && open_directions(self, value, &directions, call->children[0]);
    for (slong k = 0; ok && k < directions.length; k++) {
        const slong node = choose_node(self, value, directions.items + k);
        ok = node >= 0;
        for (slong j = 0; ok && j < directions.items[k].order && !value_is_zero(value); j++)
            ok = elaborator_spend(self, 1) && differentiate(self, value, node, call->at);
    }
    return close_directions(self, value, &directions);
}

/* That of one formula is its gradient. */
bool calculus_jacobian(elaborator_t *self, value_t *value, const tree_t *call)
{
    directions_t directions = {.first_open = self->open_placeholders};
    value_t functions = {0};
    bool ok = add_directions(self, &directions, call->children[1]) &&
              open_directions(self, &functions, &directions, call->children[0]) &&
              (functions.kind == VALUE_FORMULA || vector_flatten(self, &functions));
    value->kind = VALUE_LIST;
    for (slong j = 0; ok && j < directions.length; j++) {
        const slong node = choose_node(self, &functions, directions.items + j);
        value_t *column = value_push(value);
        ok = node >= 0 && list_copy(self, column, &functions) &&
             differentiate(self, column, node, call->at);
    }
    if (ok && functions.kind == VALUE_LIST)
        matrix_transpose(self, value);
    value_clear(&functions);
    return close_directions(self, value, &directions);
}
