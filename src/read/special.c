/* The builtins that take two numbers: functions with an order, and atan2. */
#include "program/program.h"
#include "read/elaborate.h"

enum { SIGN_BITS = 256, LARGEST_POLYGAMMA = 100 };

static bool read_order(elaborator_t *self, function_t *function, poly_t *order, const tree_t *call)
{
    const bool is_rational = formula_fold(self, order) && poly_is_real(order);
    if (!is_rational && self->parameters && graph_varies(&self->graph, order))
        return FAIL(self, call->at, DEPENDS_ON_PARAMETERS);
    const fmpq *q = is_rational && order->length > 0 ? order->terms->coefficient.re : &(fmpq){0, 1};
    const bool fits = is_rational && fmpz_bits(fmpq_numref(q)) < 31 &&
                      fmpz_cmp_si(fmpq_denref(q), LARGEST_ORDER_DENOMINATOR) <= 0;
    const int32_t above = fits ? (int32_t)fmpz_get_si(fmpq_numref(q)) : 0;
    const int32_t below = fits ? (int32_t)fmpz_get_si(fmpq_denref(q)) : 1;
    if (function->kind == FUNCTION_POLYGAMMA) {
        *function = function_polygamma(above);
        return (fits && below == 1 && above >= 0 && above <= LARGEST_POLYGAMMA) ||
               FAIL(self, call->at,
                    "polygamma takes its order first, a whole number from 0 to %d, as in "
                    "polygamma(1, x)",
                    LARGEST_POLYGAMMA);
    }
    function->order.numerator = above;
    function->order.denominator = below;
    return (fits && abs(above) <= LARGEST_ORDER * below) ||
           FAIL(self, call->at,
                "%s takes its order first, as in %s(1/3, x): a fraction from -%d to %d, with a "
                "denominator up to %d",
                call->text, call->text, LARGEST_ORDER, LARGEST_ORDER, LARGEST_ORDER_DENOMINATOR);
}

static bool apply_to_each(elaborator_t *self, value_t *value, function_t function, const char *at)
{
    for (slong k = 0; k < value->length; k++)
        if (!elaborator_spend(self, 1) || !apply_to_each(self, value->entries + k, function, at))
            return false;
    return value->kind == VALUE_LIST || (list_need_formula(self, value, at) &&
                                         builtin_apply(self, function, &value->formula, at));
}

bool special_with_order(elaborator_t *self, value_t *value, const tree_t *call)
{
    function_t function = {.kind = FUNCTION_POLYGAMMA};
    while (strcmp(function_name(function.kind), call->text) != 0)
        function.kind++;
    poly_t order = {0};
    const bool ok = evaluate_formula(self, &order, call->children[0]) &&
                    read_order(self, &function, &order, call) &&
                    evaluate(self, value, call->children[1]) &&
                    apply_to_each(self, value, function, call->at);
    poly_clear(&order);
    return ok;
}

/* Of a constant that is shown to be real and not zero; else 0. */
static int evident_sign(elaborator_t *self, const poly_t *f)
{
    if (f->pool_length == 0 && f->length == 1)
        return fmpq_sgn(f->terms->coefficient.re);
    if (graph_varies(&self->graph, f) || !elaborator_spend(self, self->graph.length))
        return 0;
    acb_t value;
    acb_init(value);
    expression_constant_acb(value, &self->graph, f, SIGN_BITS);
    const int sign = acb_is_real(value) ? arb_sgn_nonzero(acb_realref(value)) : 0;
    acb_clear(value);
    return sign;
}

/* quarters pi/2 + sign atan(above / below) */
static bool turned_arctangent(elaborator_t *self, poly_t *angle, slong quarters, slong sign,
                              poly_t *above, poly_t *below, const char *at)
{
    poly_t pi = {0};
    const bool ok = formula_addmul(self, angle, sign, above, below, -1) &&
                    builtin_apply(self, (function_t){.kind = FUNCTION_ATAN}, angle, at) &&
                    (quarters == 0 || formula_wrap(self, (function_t){.kind = FUNCTION_PI}, &pi));
    if (ok && quarters != 0) {
        fmpq_set_si(pi.terms->coefficient.re, quarters, 2);
        poly_append(angle, &pi, 1);
        formula_collect(self, angle);
    }
    poly_clear(&pi);
    return ok;
}

/* Where a constant keeps the point off the cut, an arctangent serves. */
static bool set_angle(elaborator_t *self, poly_t *angle, poly_t *y, poly_t *x, const char *at)
{
    const int right = evident_sign(self, x), up = evident_sign(self, y);
    if (right > 0 || (right < 0 && y->length == 0))
        return turned_arctangent(self, angle, 1 - right, 1, y, x, at);
    if (up != 0)
        return turned_arctangent(self, angle, up, -1, x, y, at);
    if (x->length == 0 && y->length == 0)
        return FAIL(self, at, "atan2(0, 0) has no value; check its arguments");
    poly_move(angle, y);
    poly_scale(angle, &(const number_t){.re = {{0, 1}}, .im = {{1, 1}}});
    poly_append(angle, x, 1);
    formula_collect(self, angle);
    if (!formula_wrap(self, (function_t){.kind = FUNCTION_ATAN2}, angle))
        return false;
    usage_add(self->current_usage, USE_REAL, angle->pool->variable);
    return true;
}

bool special_atan2(elaborator_t *self, value_t *value, const tree_t *call)
{
    poly_t y = {0}, x = {0};
    const bool ok =
        evaluate_formula(self, &y, call->children[0]) &&
        evaluate_formula(self, &x, call->children[1]) &&
        ((formula_is_real(self, &y) && formula_is_real(self, &x)) ||
         FAIL(self, call->at, "atan2 takes real numbers; for a complex z write arg(z)")) &&
        set_angle(self, &value->formula, &y, &x, call->at);
    poly_clear(&y);
    poly_clear(&x);
    return ok;
}
