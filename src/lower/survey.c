/* Analyses a model before it is lowered to polynomials: finds which unknowns are angles, which
   nodes are real or not negative, and which functions can be lowered. */
#include "lower/survey.h"

#include "lower/slopes.h"
#include "model/expression.h"
#include "program/program.h"

/* For a line times a constant, which is NULL for 1. */
static bool affine_init_line(affine_t *form, const survey_t *survey, const line_t *line,
                             const poly_t *factor)
{
    *form = (affine_t){.slopes = _fmpq_vec_init(line->length + 1), .factor = factor};
    poly_t slope = {0}, one = {0};
    poly_set_si(&one, 1, 0);
    bool ok = true;
    for (slong j = 0; ok && j < line->length; j++) {
        const poly_t *unit = &survey->traits[j].unit;
        if (line->slopes[j].length == 0)
            continue;
        poly_mul(&slope, line->slopes + j, factor ? factor : &one);
        ok = expression_ratio(form->slopes + j, &slope, unit->length > 0 ? unit : &one);
    }
    poly_mul(&form->offset, &line->offset, factor ? factor : &one);
    poly_clear(&slope);
    poly_clear(&one);
    if (!ok)
        affine_clear(form, survey);
    return ok;
}

bool affine_init_in_angles(affine_t *form, const survey_t *survey, const poly_t *expression)
{
    line_t line;
    if (!line_init(&line, &survey->model->graph, expression))
        return false;
    bool ok = affine_init_line(form, survey, &line, NULL);
    for (slong j = 0; !ok && j < line.length; j++)
        if (line.slopes[j].length > 0 && survey->traits[j].unit.length > 0)
            ok = affine_init_line(form, survey, &line, &survey->traits[j].unit);
    line_clear(&line);
    if (ok && !affine_is_in_angles(form, survey)) {
        affine_clear(form, survey);
        return false;
    }
    return ok;
}

void affine_clear(affine_t *form, const survey_t *survey)
{
    if (form->slopes)
        _fmpq_vec_clear(form->slopes, survey->model->graph.unknowns + 1);
    form->slopes = NULL;
    poly_clear(&form->offset);
}

bool affine_is_in_angles(const affine_t *form, const survey_t *survey)
{
    for (slong j = 0; form->slopes && j < survey->model->graph.unknowns; j++)
        if (!fmpq_is_zero(form->slopes + j) && !survey->traits[j].is_angle)
            return false;
    return form->slopes != NULL;
}

bool survey_is_real(const survey_t *survey, const poly_t *expression)
{
    for (slong k = 0; k < expression->pool_length; k++)
        if (!survey->traits[expression->pool[k].variable].real)
            return false;
    return poly_is_real(expression);
}

bool survey_is_lowerable(const survey_t *survey, const poly_t *expression)
{
    for (slong k = 0; k < expression->pool_length; k++)
        if (!survey->traits[expression->pool[k].variable].lowerable)
            return false;
    return true;
}

static bool is_not_negative(const survey_t *survey, const poly_t *f)
{
    for (slong t = 0; t < f->length; t++)
        if (fmpq_sgn(f->terms[t].coefficient.re) < 0)
            return false;
    for (slong k = 0; k < f->pool_length; k++)
        if (f->pool[k].exponent % 2 && !survey->traits[f->pool[k].variable].not_negative)
            return false;
    return survey_is_real(survey, f);
}

/* A slope that is real, but not rational by its form, is the unit of an unknown that has none. */
static void offer_unit(poly_t *unit, const graph_t *graph, const poly_t *slope)
{
    if (unit->length > 0 || poly_degree(slope) <= 0)
        return;
    acb_t value;
    acb_init(value);
    expression_constant_acb(value, graph, slope, CONSTANT_BITS);
    if (acb_is_real(value) && acb_is_finite(value) && arb_is_nonzero(acb_realref(value))) {
        poly_append(unit, slope, arb_is_positive(acb_realref(value)) ? 1 : -1);
        poly_normalise(unit);
    }
    acb_clear(value);
}

/* With `for_units`, finds each unknown's unit from the circular functions in the equations.
   Without, writes the arguments of all circular functions in those units. */
static void visit_circular(survey_t *survey, bool for_units)
{
    const graph_t *graph = &survey->model->graph;
    for (slong k = graph->unknowns; k < graph->length; k++) {
        const node_t *node = graph->nodes + k;
        line_t line;
        if (!node->varies || node->kind != NODE_FUNCTION ||
            !function_is_circular(node->function.kind) || !line_init(&line, graph, &node->operand))
            continue;
        for (slong j = 0; for_units && survey->in_equations[k] && j < line.length; j++)
            offer_unit(&survey->traits[j].unit, graph, line.slopes + j);
        if (!for_units)
            affine_init_line(&survey->traits[k].argument, survey, &line, NULL);
        line_clear(&line);
    }
}

/* Balls have an imaginary part that is exactly zero only for a real number. */
static void find_signs_of_constants(survey_t *survey)
{
    const graph_t *graph = &survey->model->graph;
    system_t constants = {.variables = graph->unknowns};
    poly_t node = {0};
    for (slong k = graph->unknowns; k < graph->length; k++)
        if (!graph->nodes[k].varies) {
            poly_set_variable(&node, k);
            system_push(&constants, &node);
        }
    if (constants.length == 0)
        return;
    acb_ptr values = _acb_vec_init(constants.length);
    expression_constants_acb(values, graph, &constants, CONSTANT_BITS);
    for (slong i = 0; i < constants.length; i++) {
        trait_t *trait = survey->traits + constants.polys[i].pool->variable;
        trait->real = acb_is_real(values + i);
        trait->not_negative = trait->real && arb_is_nonnegative(acb_realref(values + i));
    }
    _acb_vec_clear(values, constants.length);
    system_clear(&constants);
}

static void find_sign(trait_t *trait, const survey_t *survey, const node_t *node)
{
    const function_kind kind = node->function.kind;
    if (node->kind != NODE_FUNCTION || kind == FUNCTION_CBRT) {
        trait->real = survey_is_real(survey, &node->operand);
        trait->not_negative = node->kind != NODE_UNKNOWN && is_not_negative(survey, &node->operand);
    } else if (kind == FUNCTION_ABS || kind == FUNCTION_ROOT) {
        trait->real = kind == FUNCTION_ABS || is_not_negative(survey, &node->operand);
        trait->not_negative = trait->real;
    } else if (function_is_circular(kind)) {
        trait->real = survey_is_real(survey, &node->operand);
    }
}

/* An angle occurs in the equations, and there only in affine arguments of circular functions. */
static void find_angles(survey_t *survey)
{
    const model_t *model = survey->model;
    const graph_t *graph = &model->graph;
    bool *bare = NEW(bool, graph->length);
    for (slong i = 0; i < model->equations.length; i++)
        graph_mark(bare, model->equations.polys + i);
    visit_circular(survey, true);
    visit_circular(survey, false);
    for (slong k = graph->length - 1; k >= graph->unknowns; k--)
        if (bare[k] && !survey->traits[k].argument.slopes)
            graph_mark(bare, &graph->nodes[k].operand);
    for (slong j = 0; j < graph->unknowns; j++)
        survey->traits[j].is_angle = survey->in_equations[j] && !bare[j];
    flint_free(bare);
}

static bool is_lowerable(const survey_t *survey, slong k)
{
    const node_t *node = survey->model->graph.nodes + k;
    const trait_t *trait = survey->traits + k;
    const function_kind kind = node->function.kind;
    if (node->kind == NODE_UNKNOWN || !node->varies)
        return !trait->is_angle;
    if (node->kind != NODE_FUNCTION || kind == FUNCTION_ROOT || kind == FUNCTION_CBRT ||
        kind == FUNCTION_ABS)
        return survey_is_lowerable(survey, &node->operand);
    return affine_is_in_angles(&trait->argument, survey);
}

void lower_survey_init(survey_t *survey, const model_t *model)
{
    const graph_t *graph = &model->graph;
    *survey = (survey_t){.model = model,
                         .traits = NEW(trait_t, graph->length),
                         .in_equations = model_mark_used(model, false)};

    find_signs_of_constants(survey);
    find_angles(survey);
    for (slong k = 0; k < graph->length; k++) {
        if (graph->nodes[k].varies)
            find_sign(survey->traits + k, survey, graph->nodes + k);
        survey->traits[k].lowerable = is_lowerable(survey, k);
    }
}

void lower_survey_clear(survey_t *survey)
{
    for (slong k = 0; k < survey->model->graph.length; k++) {
        affine_clear(&survey->traits[k].argument, survey);
        poly_clear(&survey->traits[k].unit);
    }
    flint_free(survey->traits);
    flint_free(survey->in_equations);
}

bool survey_is_obstacle(const survey_t *survey, slong k)
{
    return survey->in_equations[k] && survey->model->graph.nodes[k].kind == NODE_FUNCTION &&
           !survey->traits[k].lowerable;
}

slong survey_obstacle(const survey_t *survey)
{
    const graph_t *graph = &survey->model->graph;
    for (slong k = graph->unknowns; k < graph->length; k++)
        if (survey_is_obstacle(survey, k))
            return k;
    return -1;
}

slong survey_bounded_modulus(const survey_t *survey, const poly_t *gap)
{
    for (slong t = 0; t < gap->length; t++) {
        const term_t *term = gap->terms + t;
        if (term->degree != 1 || fmpq_sgn(term->coefficient.re) >= 0 ||
            !fmpq_is_zero(term->coefficient.im))
            continue;
        const slong k = poly_powers(gap, t)->variable;
        const node_t *node = survey->model->graph.nodes + k;
        if (node->kind != NODE_FUNCTION || node->function.kind != FUNCTION_ABS || !node->varies ||
            !survey_is_real(survey, &node->operand))
            continue;
        slong uses = 0;
        for (slong p = 0; p < gap->pool_length; p++)
            uses += gap->pool[p].variable == k;
        if (uses == 1)
            return k;
    }
    return -1;
}

void survey_singular_operands(system_t *operands, const survey_t *survey)
{
    const model_t *model = survey->model;
    bool *reached = NEW(bool, model->graph.length);
    for (slong i = 0; i < model->conditions.gaps.length; i++)
        graph_mark(reached, model->conditions.gaps.polys + i);
    for (slong k = model->graph.length - 1; k >= model->graph.unknowns; k--) {
        const node_t *node = model->graph.nodes + k;
        const function_kind kind = node->kind == NODE_FUNCTION ? node->function.kind : FUNCTION_PI;
        if (!reached[k] || survey->traits[k].lowerable)
            continue;
        graph_mark(reached, &node->operand);
        if (kind == FUNCTION_COT || kind == FUNCTION_CSC)
            system_push_copy(operands, &node->operand);
    }
    flint_free(reached);
}
