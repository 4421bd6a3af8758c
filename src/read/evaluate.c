/* Evaluates the expressions of a syntax tree. A sum is built term by term, and a term factor by
   factor, in the order of the text: that order numbers the nodes of the graph. */
#include "read/elaborate.h"

/* A level of nesting in the text is at most four in its tree. */
enum { DEEPEST = 4 * LIMIT_NESTING + 8, WHOLE_BITS = 40 };

/* Bits of a long number that cost one step: to multiply it by another, and to pass over it. */
enum { BITS_OF_PRODUCT = 16, BITS_OF_PASS = 4096, SHORT_BITS = 1024 };

/* A term that is being built. Its lists are multiplied apart from its formulas. */
typedef struct {
    parsed_factors_t factors;
    value_t list;
} running_term_t;

/* Text outside loops and functions is bounded by its length. */
static bool spend_if_repeated(elaborator_t *self, slong steps)
{
    return (self->calls == 0 && self->loops == 0) || elaborator_spend(self, steps);
}

static void stand_at_end(elaborator_t *self, const tree_t *tree)
{
    self->at = tree->last ? tree->last : tree->at;
}

static bool convert_number(elaborator_t *self, fmpq_t value, const tree_t *tree)
{
    const token_t token = {.kind = TOKEN_NUMBER,
                           .start = tree->text,
                           .end = tree->text_end ? tree->text_end : strchr(tree->text, '\0')};
    if (token_is_integer(&token)) {
        read_digits(fmpq_numref(value), token.start, token.end);
        return true;
    }
    if (labs(token_exponent(&token)) > LIMIT_DECIMAL_EXPONENT)
        return FAIL(self, tree->at,
                    "a decimal exponent past %d, which is the limit; scale the unknowns",
                    LIMIT_DECIMAL_EXPONENT);
    const char *mark = token_exponent_mark(&token);
    const char *point = memchr(token.start, '.', mark - token.start);
    const slong exponent = token_exponent(&token) - (point ? mark - point - 1 : 0);
    fmpz_t mantissa;
    fmpz_init(mantissa);
    read_digits(mantissa, token.start, mark);
    number_decimal(value, mantissa, exponent);
    fmpz_clear(mantissa);
    self->has_decimals = true;
    /* psolve's own grammar has sized its literals beforehand. */
    return (tree->text_end && self->calls + self->loops == 0) ||
           elaborator_spend(self, labs(exponent) / BITS_OF_PRODUCT);
}

static bool is_whole(const parsed_factors_t *exponent)
{
    const number_t *value = &exponent->coefficient;
    return exponent->power_count == 0 && fmpq_is_zero(value->im) &&
           fmpz_is_one(fmpq_denref(value->re));
}

/* In psolve's own grammar e is a name, which is seldom meant in e^x. */
static bool check_exponent(elaborator_t *self, const parsed_factors_t *exponent,
                           const tree_t *power)
{
    if (self->whole_exponents && !is_whole(exponent))
        return FAIL(self, power->children[1]->at,
                    "in this format an exponent must be a whole number; write the system in "
                    "psolve's own, which has roots and functions");
    const tree_t *base = power->children[0];
    const symbol_t *symbol = base->kind == TREE_NAME ? base->symbol : NULL;
    if (exponent->power_count == 0 || !symbol || symbol->kind != SYMBOL_UNKNOWN ||
        symbol->declared || (*symbol->name | ' ') != 'e' || symbol->name[1] ||
        scope_find(self, symbol))
        return true;
    return FAIL(self, base->at,
                "%s is an unknown here, and not Euler's number; write exp(x) for %s^x, or "
                "declare the unknowns with vars",
                symbol->name, symbol->name);
}

static bool add_factor(elaborator_t *self, running_term_t *term, const tree_t *tree, slong sign,
                       bool entrywise);

static void term_init(running_term_t *term, slong sign)
{
    factors_init(&term->factors, sign);
    term->list = (value_t){0};
}

static void term_clear(running_term_t *term)
{
    factors_clear(&term->factors);
    if (term->list.kind == VALUE_LIST)
        value_clear(&term->list);
}

/* Uses up the term. */
static bool term_value(elaborator_t *self, value_t *value, running_term_t *term)
{
    bool ok = formula_add_product(self, &value->formula, &term->factors);
    if (term->list.kind != VALUE_LIST)
        return ok;
    const poly_t *scale = &value->formula;
    if (ok && !(scale->length == 1 && formula_is_number(scale) &&
                fmpq_is_one(scale->terms->coefficient.re) && poly_is_real(scale)))
        ok = list_name(self, value) && list_multiply(self, &term->list, value, 1);
    value_move(value, &term->list);
    return ok;
}

/* Multiplies the term by a value, or divides it. Uses up the value. */
static bool add_value(elaborator_t *self, running_term_t *term, value_t *value, slong sign,
                      bool entrywise)
{
    if (value->kind != VALUE_LIST) {
        if (!list_need_formula(self, value, self->at))
            return false;
        if (term->factors.is_exponent)
            formula_fold(self, &value->formula);
        return factors_add_formula(self, &term->factors, &value->formula, sign);
    }
    if (sign < 0 && !entrywise)
        return FAIL(self, self->at,
                    "a list is no divisor; divide its entries, or multiply by a matrix to the "
                    "power -1");
    if (term->list.kind != VALUE_LIST && sign > 0) {
        value_move(&term->list, value);
        return true;
    }
    if (term->list.kind != VALUE_LIST)
        poly_set_si(&term->list.formula, 1, 0);
    if (entrywise)
        return list_multiply(self, &term->list, value, sign);
    if (!matrix_multiply(self, &term->list, value))
        return false;
    if (term->list.kind == VALUE_LIST)
        return true;
    value_move(value, &term->list);
    return add_value(self, term, value, 1, false);
}

/* A power whose base or exponent is a list. Uses up both. */
static bool raise_list(elaborator_t *self, value_t *base, running_term_t *exponent,
                       const tree_t *power)
{
    value_t value = {0};
    slong whole;
    bool ok = term_value(self, &value, exponent);
    if (ok && power->entrywise)
        ok = list_raise(self, base, &value);
    else if (ok)
        ok = whole_of(self, &whole, &value, power->children[1]->at) &&
             matrix_raise(self, base, whole);
    value_clear(&value);
    return ok;
}

/* Uses up the base and the exponent. */
static bool add_raised(elaborator_t *self, running_term_t *term, value_t *base,
                       running_term_t *exponent, const tree_t *power, slong sign, bool entrywise)
{
    slong whole;
    if (base->kind == VALUE_LIST || exponent->list.kind == VALUE_LIST)
        return raise_list(self, base, exponent, power) &&
               add_value(self, term, base, sign, entrywise);
    return list_need_formula(self, base, power->at) &&
           builtin_power(self, &whole, &base->formula, &exponent->factors,
                         power->children[1]->at) &&
           factors_add_formula(self, &term->factors, &base->formula, sign * whole);
}

static bool add_power(elaborator_t *self, running_term_t *term, const tree_t *power, slong sign,
                      bool entrywise)
{
    value_t base = {0};
    running_term_t exponent;
    term_init(&exponent, 1);
    exponent.factors.is_exponent = true;
    const slong unknown = scope_plain_unknown(self, power->children[0]);
    bool ok = unknown >= 0 || evaluate(self, &base, power->children[0]);
    if (ok && unknown < 0 && term->factors.is_exponent && base.kind == VALUE_FORMULA)
        formula_fold(self, &base.formula);
    ok = ok && add_factor(self, &exponent, power->children[1], 1, false) &&
         check_exponent(self, &exponent.factors, power);
    stand_at_end(self, power);
    const fmpz *whole = fmpq_numref(exponent.factors.coefficient.re);
    if (ok && unknown >= 0 && is_whole(&exponent.factors) && fmpz_bits(whole) < 32 &&
        exponent.list.kind != VALUE_LIST) {
        ok = factors_add_unknown(self, &term->factors, unknown, sign * fmpz_get_si(whole));
    } else if (ok) {
        if (unknown >= 0)
            poly_set_variable(&base.formula, unknown);
        ok = add_raised(self, term, &base, &exponent, power, sign, entrywise);
        value_clear(&base);
    } else {
        value_clear(&base);
    }
    term_clear(&exponent);
    return ok;
}

static bool add_number(elaborator_t *self, running_term_t *term, const tree_t *tree, slong sign)
{
    number_t number;
    number_init(&number);
    self->at = tree->at;
    const bool ok = convert_number(self, number.re, tree) &&
                    factors_add_number(self, &term->factors, &number, sign);
    number_clear(&number);
    return ok;
}

static bool descend(elaborator_t *self, const tree_t *tree)
{
    self->at = tree->at;
    if (++self->depth > DEEPEST)
        return FAIL(self, tree->at,
                    "nesting past %d levels, which is the limit; name inner parts with let",
                    LIMIT_NESTING);
    return spend_if_repeated(self, 1);
}

/* Multiplies the term by a factor if sign is 1, and divides it if -1. */
static bool add_factor(elaborator_t *self, running_term_t *term, const tree_t *tree, slong sign,
                       bool entrywise)
{
    if (tree->kind == TREE_NUMBER)
        return add_number(self, term, tree, sign) && spend_if_repeated(self, 1);
    if (tree->kind == TREE_POWER) {
        const bool ok = descend(self, tree) && add_power(self, term, tree, sign, entrywise);
        self->depth--;
        return ok;
    }
    const slong unknown = scope_plain_unknown(self, tree);
    if (unknown >= 0) {
        self->at = tree->at;
        return factors_add_unknown(self, &term->factors, unknown, sign);
    }
    value_t value = {0};
    bool ok = evaluate(self, &value, tree);
    stand_at_end(self, tree);
    ok = ok && add_value(self, term, &value, sign, entrywise);
    value_clear(&value);
    return ok;
}

static bool add_factors(elaborator_t *self, running_term_t *term, const tree_t *tree)
{
    if (tree->kind != TREE_PRODUCT)
        return add_factor(self, term, tree, 1, false);
    for (slong k = 0; k < tree->length; k++) {
        const tree_t *factor = tree->children[k];
        if (!add_factor(self, term, factor, factor->inverted ? -1 : 1, tree->entrywise))
            return false;
    }
    return true;
}

/* Adding up like terms costs time in the length of their coefficients. */
static bool collect_if_long(elaborator_t *self, running_sum_t *sum)
{
    poly_t *formula = &sum->value.formula;
    sum->pending++;
    if (sum->value.kind == VALUE_LIST || !fraction_should_collect(formula, sum->collected))
        return true;
    formula_collect(self, formula);
    sum->collected = formula->length;
    const double bytes = poly_bytes(formula);
    const double bits = 8 * bytes / (double)(sum->collected + 1);
    const slong steps = (slong)((double)sum->pending * bits / BITS_OF_PASS / 2);
    sum->pending = 0;
    return elaborator_check_size(self,
                                 (poly_size_t){.terms = (double)sum->collected, .bytes = bytes}) &&
           spend_if_repeated(self, steps);
}

/* The terms of a call that stands alone join the sum, as if it had been written out. */
static bool add_term(elaborator_t *self, running_sum_t *sum, const tree_t *tree, slong sign,
                     bool spread)
{
    value_t value = {0};
    if (tree->kind == TREE_CALL || tree->kind == TREE_BUILTIN) {
        bool ok = evaluate(self, &value, tree);
        self->at = tree->at;
        ok = ok && list_add(self, &sum->value, &value, sign, spread);
        value_clear(&value);
        return ok && collect_if_long(self, sum);
    }
    running_term_t term;
    term_init(&term, sign);
    bool ok = add_factors(self, &term, tree);
    if (ok && self->calls + self->loops > 0 && number_bits(&term.factors.coefficient) > SHORT_BITS)
        ok = elaborator_spend(self, number_bits(&term.factors.coefficient) / BITS_OF_PRODUCT);
    if (ok && term.list.kind != VALUE_LIST && sum->value.kind == VALUE_FORMULA) {
        ok = formula_add_product(self, &sum->value.formula, &term.factors);
    } else if (ok) {
        ok = term_value(self, &value, &term);
        self->at = tree->at;
        ok = ok && list_add(self, &sum->value, &value, 1, spread);
        value_clear(&value);
    }
    term_clear(&term);
    return ok && collect_if_long(self, sum);
}

bool evaluate_term(elaborator_t *self, running_sum_t *sum, const tree_t *term, slong sign)
{
    return add_term(self, sum, term, sign, false);
}

/* The terms of a tree that may be a sum. */
static bool add_terms(elaborator_t *self, running_sum_t *sum, const tree_t *tree)
{
    if (tree->kind != TREE_SUM)
        return add_term(self, sum, tree, 1, false);
    for (slong k = 0; k < tree->length; k++)
        if (!add_term(self, sum, tree->children[k], tree->children[k]->inverted ? -1 : 1,
                      tree->entrywise))
            return false;
    return true;
}

static bool finish_sum(elaborator_t *self, value_t *value, running_sum_t *sum)
{
    list_collect(self, &sum->value);
    *value = sum->value;
    return !self->source->failed;
}

bool evaluate_sum(elaborator_t *self, value_t *value, const tree_t *list)
{
    running_sum_t sum = {0};
    if (list->kind == TREE_EACH) {
        iteration_t loop;
        for (loop_begin(self, &loop, list); loop_next(self, &loop);)
            add_terms(self, &sum, list->children[2]);
        loop_end(self, &loop);
        return finish_sum(self, value, &sum);
    }
    value_t entries = {0};
    bool ok = evaluate(self, &entries, list) &&
              (entries.kind == VALUE_LIST ||
               FAIL(self, list->at, "sum takes a list, or a range, as in sum(x^k, k = 1..3)"));
    for (slong k = 0; ok && k < entries.length; k++)
        ok = list_add(self, &sum.value, entries.entries + k, 1, false) &&
             collect_if_long(self, &sum);
    value_clear(&entries);
    return finish_sum(self, value, &sum);
}

static bool spend_on_coefficient(elaborator_t *self, const running_term_t *term)
{
    return elaborator_spend(self, number_bits(&term->factors.coefficient) / BITS_OF_PASS);
}

bool evaluate_product(elaborator_t *self, value_t *value, const tree_t *list)
{
    running_term_t term;
    term_init(&term, 1);
    value_t entries = {0};
    if (list->kind == TREE_EACH) {
        iteration_t loop;
        for (loop_begin(self, &loop, list); loop_next(self, &loop);)
            if (add_factors(self, &term, list->children[2]))
                spend_on_coefficient(self, &term);
        loop_end(self, &loop);
    } else if (evaluate(self, &entries, list) && entries.kind != VALUE_LIST) {
        FAIL(self, list->at, "prod takes a list, or a range, as in prod(x - k, k = 1..3)");
    }
    for (slong k = 0; k < entries.length && !self->source->failed; k++)
        if (add_value(self, &term, entries.entries + k, 1, false))
            spend_on_coefficient(self, &term);
    const bool ok = !self->source->failed && term_value(self, value, &term);
    value_clear(&entries);
    term_clear(&term);
    return ok;
}

static bool evaluate_relation(elaborator_t *self, value_t *value, const tree_t *tree)
{
    value_t right = {0};
    bool ok = evaluate(self, value, tree->children[0]) && evaluate(self, &right, tree->children[1]);
    self->at = tree->at;
    ok = ok && list_relate(self, value, tree->text, &right, tree->entrywise);
    value_clear(&right);
    return ok;
}

static bool evaluate_list(elaborator_t *self, value_t *value, const tree_t *tree)
{
    bool ok = true;
    value->kind = VALUE_LIST;
    if (tree->kind == TREE_LIST) {
        for (slong k = 0; ok && k < tree->length; k++)
            ok = evaluate(self, value_push(value), tree->children[k]);
    } else if (tree->kind == TREE_RANGE) {
        slong first, count;
        ok = loop_range(self, &first, &count, tree);
        for (slong k = 0; ok && k < count; k++)
            poly_set_si(&value_push(value)->formula, first + k, 0);
    } else {
        iteration_t loop;
        for (loop_begin(self, &loop, tree); loop_next(self, &loop);)
            evaluate(self, value_push(value), tree->children[2]);
        ok = loop_end(self, &loop);
    }
    return ok;
}

static bool evaluate_reference(elaborator_t *self, value_t *value, const tree_t *tree)
{
    referent_t referent = {0};
    const bool ok =
        scope_locate(self, &referent, tree) && scope_load(self, value, &referent, tree->at);
    value_clear(&referent.own);
    return ok;
}

static bool evaluate_kind(elaborator_t *self, value_t *value, const tree_t *tree)
{
    running_sum_t sum = {0};
    switch (tree->kind) {
    case TREE_NAME:
    case TREE_INDEX:
        return evaluate_reference(self, value, tree);
    case TREE_BUILTIN:
        return library_call(self, value, tree);
    case TREE_CALL:
        return call_function(self, value, tree);
    case TREE_NUMBER:
    case TREE_SUM:
    case TREE_PRODUCT:
    case TREE_POWER:
        add_terms(self, &sum, tree);
        return finish_sum(self, value, &sum);
    case TREE_LIST:
    case TREE_RANGE:
    case TREE_EACH:
        return evaluate_list(self, value, tree);
    case TREE_RELATION:
        return evaluate_relation(self, value, tree);
    default:
        return FAIL(self, tree->at, "this statement has no value; write an expression here");
    }
}

bool evaluate(elaborator_t *self, value_t *value, const tree_t *tree)
{
    const bool ok = descend(self, tree) && evaluate_kind(self, value, tree);
    self->depth--;
    return ok;
}

bool evaluate_formula(elaborator_t *self, poly_t *value, const tree_t *tree)
{
    value_t result = {0};
    const bool ok = evaluate(self, &result, tree) && list_need_formula(self, &result, tree->at);
    poly_move(value, &result.formula);
    value_clear(&result);
    return ok;
}

bool whole_of(elaborator_t *self, slong *whole, value_t *value, const char *at)
{
    poly_t *formula = &value->formula;
    *whole = 0;
    if (!list_need_formula(self, value, at))
        return false;
    if (!formula_fold(self, formula))
        return self->parameters && graph_varies(&self->graph, formula)
                   ? FAIL(self, at, DEPENDS_ON_PARAMETERS)
                   : FAIL(self, at,
                          "this must be a whole number; give its names values, with let or "
                          "with " SETTING("define"));
    if (formula->length == 0)
        return true;
    const number_t *number = &formula->terms->coefficient;
    if (!fmpq_is_zero(number->im) || !fmpz_is_one(fmpq_denref(number->re)))
        return FAIL(self, at, "this must be a whole number; round it with floor");
    if (fmpz_bits(fmpq_numref(number->re)) > WHOLE_BITS)
        return FAIL(self, at, "this number is past 2^%d, which is the limit here", WHOLE_BITS);
    *whole = fmpz_get_si(fmpq_numref(number->re));
    return true;
}

bool evaluate_whole(elaborator_t *self, slong *whole, const tree_t *tree)
{
    value_t value = {0};
    const bool ok = evaluate(self, &value, tree) && whole_of(self, whole, &value, tree->at);
    value_clear(&value);
    return ok;
}
