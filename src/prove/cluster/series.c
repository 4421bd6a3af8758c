/* Encloses the multivariate Taylor coefficients of a system's equations, in ball arithmetic.

   Taylor arithmetic. The coefficient of m in a product uv is the sum of u_a v_b over ab = m. For
   w = 1/u that sum is zero unless m = 1, which gives w_m from earlier coefficients. */
#include "prove/cluster/series.h"

/* Enough for a double root from start to end, so that coefficients are converted only once. */
enum { LEAST_COEFFICIENT_PRECISION = 192 };

/* A term of a long dot product costs this share of a product on its own. */
static const double SUMMAND_SHARE = 0.3;

double jets_count(slong variables, slong order)
{
    return round(poly_monomial_count((double)variables, (double)order));
}

/* Lists each monomial as a product of variables in increasing order. */
static void list_monomials(jets_t *jets)
{
    const slong count = jets->count;
    slong length = 1;
    for (slong m = 0; m < count && jets->degree[m] < jets->order; m++) {
        for (slong i = jets->last[m]; i < jets->variables; i++, length++) {
            jets->degree[length] = jets->degree[m] + 1;
            jets->parent[length] = m;
            jets->last[length] = i;
            jets->products[m * count + 1 + i] = length;
        }
    }
    for (slong m = 0; m < count; m++)
        jets->first[jets->degree[m] + 1] = m + 1;
    for (slong m = 1; m < jets->first[jets->order]; m++)
        for (slong i = 0; i < jets->last[m]; i++)
            jets->products[m * count + 1 + i] =
                jets_product(jets, jets_product(jets, jets->parent[m], 1 + i), 1 + jets->last[m]);
}

void jets_init(jets_t *jets, slong variables, slong order)
{
    const slong count = (slong)jets_count(variables, order);
    *jets = (jets_t){.variables = variables,
                     .order = order,
                     .count = count,
                     .first = NEW(slong, order + 2),
                     .degree = NEW(slong, count),
                     .parent = NEW(slong, count),
                     .last = NEW(slong, count),
                     .products = NEW(slong, count * count)};
    list_monomials(jets);
    for (slong a = 0; a < count; a++) {
        slong *row = jets->products + a * count;
        row[0] = a;
        for (slong b = 1; b < count; b++) {
            if (jets->degree[a] + jets->degree[b] > order)
                row[b] = -1;
            else
                row[b] = jets_product(jets, row[jets->parent[b]], 1 + jets->last[b]);
        }
    }
}

void jets_clear(jets_t *jets)
{
    flint_free(jets->first);
    flint_free(jets->degree);
    flint_free(jets->parent);
    flint_free(jets->last);
    flint_free(jets->products);
    *jets = (jets_t){0};
}

double series_product_cost(slong precision)
{
    const double limbs = (double)precision / FLINT_BITS;
    return 250 + 16 * limbs * sqrt(limbs);
}

void series_init(series_t *series, const program_t *program, account_t *account)
{
    const slong outer_length = program->start[program->outputs];
    *series = (series_t){.program = program,
                         .account = account,
                         .inner = _acb_vec_init(program->inner_length + 1),
                         .outer = _acb_vec_init(outer_length + 1),
                         .layers = NEW(acb_ptr, 1),
                         .layer_count = 1,
                         .left = NEW(acb_struct, program->inner_length + outer_length + 1),
                         .right = NEW(acb_struct, 1)};
    series->layers[0] = _acb_vec_init(program->slots);
    acb_one(series->layers[0]);
}

void series_clear(series_t *series)
{
    const program_t *program = series->program;
    _acb_vec_clear(series->inner, program->inner_length + 1);
    _acb_vec_clear(series->outer, program->start[program->outputs] + 1);
    for (slong m = 0; m < series->layer_count; m++)
        _acb_vec_clear(series->layers[m], m == 0 ? program->slots : program->value_slots);
    flint_free(series->layers);
    flint_free(series->left);
    flint_free(series->right);
}

static void spread_coefficients(acb_ptr scaled, acb_srcptr coefficients, const summand_t *summands,
                                slong length, slong precision)
{
    for (slong s = 0; s < length; s++) {
        acb_set(scaled + s, coefficients + summands[s].coefficient);
        if (summands[s].factor != 1)
            acb_mul_si(scaled + s, scaled + s, summands[s].factor, precision);
    }
}

void series_set_precision(series_t *series, slong precision)
{
    const program_t *program = series->program;
    series->precision = precision;
    if (precision <= series->coefficient_precision)
        return;
    precision = series->coefficient_precision = FLINT_MAX(precision, LEAST_COEFFICIENT_PRECISION);
    acb_ptr coefficients = _acb_vec_init(program->coefficient_count + 1);
    for (slong t = 0; t < program->coefficient_count; t++)
        program_coefficient_acb(coefficients + t, program, t, precision);
    spread_coefficients(series->inner, coefficients, program->inner, program->inner_length,
                        precision);
    spread_coefficients(series->outer, coefficients, program->summands,
                        program->start[program->outputs], precision);
    _acb_vec_clear(coefficients, program->coefficient_count + 1);
    series->account->spent += (double)program->coefficient_count * series_product_cost(precision);
}

static void sum(acb_t result, series_t *series, acb_srcptr layer, acb_srcptr coefficients,
                const summand_t *summands, slong from, slong end)
{
    for (slong s = from; s < end; s++)
        series->left[s - from] = layer[summands[s].slot];
    acb_dot(result, NULL, 0, coefficients + from, 1, series->left, 1, end - from,
            series->precision);
    series->account->spent +=
        SUMMAND_SHARE * (double)(end - from + 2) * series_product_cost(series->precision);
}

static void inner_sum(series_t *series, acb_ptr layer, slong slot)
{
    const program_t *program = series->program;
    const operation_t operation = program->operations[slot];
    sum(layer + slot, series, layer, series->inner, program->inner, operation.left,
        operation.right);
}

static void output(acb_t result, series_t *series, acb_srcptr layer, slong k)
{
    const program_t *program = series->program;
    sum(result, series, layer, series->outer, program->summands, program->start[k],
        program->start[k + 1]);
}

bool series_start(acb_ptr values, acb_mat_t jacobian, series_t *series, acb_srcptr x)
{
    const program_t *program = series->program;
    const slong n = program->variables, count = jacobian ? program->slots : program->value_slots;
    acb_ptr slots = series->layers[0];
    _acb_vec_set(slots + 1, x, n);
    for (slong k = n + 1; k < count; k++) {
        const operation_t operation = program->operations[k];
        if (operation.kind == OPERATION_PRODUCT)
            acb_mul(slots + k, slots + operation.left, slots + operation.right, series->precision);
        else if (operation.kind == OPERATION_INVERSE)
            acb_inv(slots + k, slots + operation.left, series->precision);
        else
            inner_sum(series, slots, k);
        if (!acb_is_finite(slots + k))
            return false;
    }
    series->account->spent += (double)count * series_product_cost(series->precision);
    for (slong i = 0; i < n; i++) {
        output(values + i, series, slots, i);
        for (slong j = 0; jacobian && j < n; j++)
            output(acb_mat_entry(jacobian, i, j), series, slots, n + i * n + j);
    }
    return true;
}

static void reserve_layers(series_t *series, slong count)
{
    const program_t *program = series->program;
    if (count <= series->layer_count)
        return;
    const slong summands = program->inner_length + program->start[program->outputs];
    series->layers = flint_realloc(series->layers, count * sizeof(acb_ptr));
    series->left = flint_realloc(series->left, (summands + count) * sizeof(acb_struct));
    series->right = flint_realloc(series->right, count * sizeof(acb_struct));
    while (series->layer_count < count)
        series->layers[series->layer_count++] = _acb_vec_init(program->value_slots);
}

/* A way to write a monomial as a product. */
typedef struct {
    slong a, b;
} monomial_factors_t;

/* Lists them all, with a = 1 first, and returns how many there are. */
static slong factorisations(monomial_factors_t *list, const jets_t *jets, slong monomial)
{
    slong length = 0;
    for (slong a = 0; a <= monomial; a++) {
        const slong rest = jets->degree[monomial] - jets->degree[a];
        for (slong b = jets->first[rest]; b < jets->first[rest + 1]; b++)
            if (jets_product(jets, a, b) == monomial)
                list[length++] = (monomial_factors_t){.a = a, .b = b};
    }
    return length;
}

/* The sum of the products of coefficient a of one slot and coefficient b of another. */
static void convolve(acb_t result, series_t *series, slong left, slong right,
                     const monomial_factors_t *list, slong length)
{
    for (slong t = 0; t < length; t++) {
        series->left[t] = series->layers[list[t].a][left];
        series->right[t] = series->layers[list[t].b][right];
    }
    acb_dot(result, NULL, 0, series->left, 1, series->right, 1, length, series->precision);
    series->account->spent += (double)length * series_product_cost(series->precision) / 2;
}

void series_extend(acb_ptr values, series_t *series, const jets_t *jets, slong monomial,
                   acb_srcptr x)
{
    const program_t *program = series->program;
    const slong n = program->variables;
    reserve_layers(series, jets->count);
    monomial_factors_t *list = NEW(monomial_factors_t, monomial + 1);
    const slong length = factorisations(list, jets, monomial);
    acb_ptr layer = series->layers[monomial];
    _acb_vec_set(layer + 1, x, n);
    for (slong k = n + 1; k < program->value_slots; k++) {
        const operation_t operation = program->operations[k];
        if (operation.kind == OPERATION_PRODUCT) {
            convolve(layer + k, series, operation.left, operation.right, list, length);
        } else if (operation.kind == OPERATION_INVERSE) {
            convolve(layer + k, series, operation.left, k, list + 1, length - 1);
            acb_mul(layer + k, layer + k, series->layers[0] + k, series->precision);
            acb_neg(layer + k, layer + k);
        } else {
            inner_sum(series, layer, k);
        }
    }
    for (slong i = 0; values && i < n; i++)
        output(values + i, series, layer, i);
    flint_free(list);
}
