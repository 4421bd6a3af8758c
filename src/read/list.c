/* Operations that work on a list entry by entry, and on a formula as on a list's only entry. */
#include "read/elaborate.h"

bool list_copy(elaborator_t *self, value_t *value, const value_t *from)
{
    *value = (value_t){.kind = from->kind, .relation = from->relation, .name = from->name};
    poly_set(&value->formula, &from->formula);
    bool ok = elaborator_spend(self, from->length + from->formula.length);
    for (slong k = 0; ok && k < from->length; k++)
        ok = list_copy(self, value_push(value), from->entries + k);
    return ok;
}

/* A relation keeps its terms, by which its residual is measured. */
bool list_name(elaborator_t *self, value_t *value)
{
    for (slong k = 0; k < value->length; k++)
        if (!list_name(self, value->entries + k))
            return false;
    return value->kind != VALUE_FORMULA || formula_name(self, &value->formula);
}

void list_collect(const elaborator_t *self, value_t *value)
{
    for (slong k = 0; k < value->length; k++)
        list_collect(self, value->entries + k);
    formula_collect(self, &value->formula);
}

bool list_need_formula(elaborator_t *self, const value_t *value, const char *at)
{
    if (value->kind == VALUE_LIST)
        return FAIL(self, at, "this is a list, where one value is needed; give it an index");
    return value->kind == VALUE_FORMULA ||
           FAIL(self, at, "this is an equation or a condition, where a value is needed");
}

/* Gives the value the length of the other, if that is a list: a formula is repeated. */
static bool match_shape(elaborator_t *self, value_t *value, const value_t *other)
{
    if (value->kind == VALUE_LIST)
        return other->kind != VALUE_LIST || value->length == other->length ||
               FAIL(self, self->at, "lists of %ld and %ld entries do not fit together",
                    value->length, other->length);
    if (other->kind != VALUE_LIST)
        return list_need_formula(self, value, self->at) && list_need_formula(self, other, self->at);
    value_t list = {.kind = VALUE_LIST};
    bool ok = true;
    for (slong k = 0; ok && k < other->length; k++)
        ok = list_copy(self, value_push(&list), value);
    value_move(value, &list);
    return ok;
}

static const value_t *entry_of(const value_t *value, slong k)
{
    return value->kind == VALUE_LIST ? value->entries + k : value;
}

bool list_add(elaborator_t *self, value_t *sum, const value_t *other, slong sign, bool spread)
{
    if ((sum->kind == VALUE_LIST) != (other->kind == VALUE_LIST) && !spread &&
        !value_is_zero(sum) && !value_is_zero(other))
        return FAIL(self, self->at,
                    "a list and a single value do not fit together; write a list for both, a "
                    "multiple of eye(n) beside a matrix, or name a list with let");
    if (!match_shape(self, sum, other))
        return false;
    for (slong k = 0; k < sum->length; k++)
        if (!elaborator_spend(self, 1 + entry_of(other, k)->formula.length) ||
            !list_add(self, sum->entries + k, entry_of(other, k), sign, spread))
            return false;
    if (sum->kind == VALUE_FORMULA)
        poly_append(&sum->formula, &other->formula, sign);
    return true;
}

bool list_multiply(elaborator_t *self, value_t *value, const value_t *other, slong exponent)
{
    if (!match_shape(self, value, other))
        return false;
    for (slong k = 0; k < value->length; k++)
        if (!list_multiply(self, value->entries + k, entry_of(other, k), exponent))
            return false;
    return value->kind == VALUE_LIST ||
           formula_multiply(self, &value->formula, &other->formula, exponent);
}

static bool raise_formula(elaborator_t *self, poly_t *base, const poly_t *exponent)
{
    parsed_factors_t factors;
    factors_init(&factors, 1);
    poly_t copy = {0}, power = {0};
    poly_set(&copy, exponent);
    poly_set_si(&power, 1, 0);
    formula_fold(self, &copy);
    slong whole;
    const bool ok = factors_add_formula(self, &factors, &copy, 1) &&
                    builtin_power(self, &whole, base, &factors, self->at) &&
                    formula_multiply(self, &power, base, whole);
    poly_move(base, &power);
    poly_clear(&copy);
    factors_clear(&factors);
    return ok;
}

bool list_raise(elaborator_t *self, value_t *value, const value_t *exponent)
{
    if (!match_shape(self, value, exponent))
        return false;
    for (slong k = 0; k < value->length; k++)
        if (!list_raise(self, value->entries + k, entry_of(exponent, k)))
            return false;
    return value->kind == VALUE_LIST || raise_formula(self, &value->formula, &exponent->formula);
}

/* Makes each formula the gap of a relation. */
static void mark_relation(value_t *value, const char *sign)
{
    for (slong k = 0; k < value->length; k++)
        mark_relation(value->entries + k, sign);
    if (value->kind == VALUE_LIST)
        return;
    value->kind = *sign == '=' ? VALUE_EQUATION : VALUE_CONDITION;
    value->relation = *sign == '!'     ? RELATION_NOT_ZERO
                      : sign[1] == '=' ? RELATION_NOT_NEGATIVE
                                       : RELATION_POSITIVE;
}

/* A bound holds for every entry. */
bool list_relate(elaborator_t *self, value_t *left, const char *sign, const value_t *right,
                 bool spread)
{
    if (*sign == '!' && (left->kind == VALUE_LIST || right->kind == VALUE_LIST))
        return FAIL(self, self->at,
                    "lists could differ in every entry or in some; write a condition for each");
    value_t gap = {0};
    const slong direction = *sign == '<' ? -1 : 1;
    const bool ok = list_add(self, &gap, left, direction, false) &&
                    list_add(self, &gap, right, -direction, spread || *sign != '=');
    list_collect(self, &gap);
    mark_relation(&gap, sign);
    value_move(left, &gap);
    return ok;
}
