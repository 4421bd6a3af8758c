/* Vectors and matrices of formulas. Entries become nodes before they are multiplied, so a chain of
   products or a determinant is a small graph. Nothing here divides, but for a negative power. */
#include "read/elaborate.h"

/* Up to this size a determinant is expanded by minors, in which no terms cancel. */
enum { MOST_FOR_MINORS = 7 };

static poly_t *entry(const value_t *matrix, slong i, slong j)
{
    return &matrix->entries[i].entries[j].formula;
}

static bool need_square(elaborator_t *self, value_t *value)
{
    if (!value_is_matrix(value) || value->length != value->entries->length)
        return FAIL(self, self->at, "this needs a square matrix, such as [[a, b], [c, d]]");
    return list_name(self, value);
}

static bool finish_entry(elaborator_t *self, poly_t *sum)
{
    formula_collect(self, sum);
    return !self->source->failed && formula_name(self, sum);
}

static void replace_by_formula(value_t *value, poly_t *formula)
{
    value_clear(value);
    poly_move(&value->formula, formula);
}

bool matrix_identity(elaborator_t *self, value_t *value, slong size)
{
    if (size < 1)
        return FAIL(self, self->at, "a matrix needs at least one row");
    const slong bounded = FLINT_MIN(size, LIMIT_STEPS);
    if (!elaborator_spend(self, bounded * bounded))
        return false;
    for (slong i = 0; i < size; i++) {
        value_t *row = value_push(value);
        for (slong j = 0; j < size; j++)
            poly_set_si(&value_push(row)->formula, i == j, 0);
    }
    return true;
}

static void make_row(value_t *vector)
{
    value_t matrix = {0};
    value_move(value_push(&matrix), vector);
    *vector = matrix;
}

static void transpose(value_t *matrix)
{
    value_t result = {0};
    for (slong j = 0; j < matrix->entries->length; j++) {
        value_t *row = value_push(&result);
        for (slong i = 0; i < matrix->length; i++)
            value_move(value_push(row), matrix->entries[i].entries + j);
    }
    value_move(matrix, &result);
}

/* A vector is a column, so its transpose is a matrix of one row. */
bool matrix_transpose(elaborator_t *self, value_t *value)
{
    if (value_is_vector(value))
        make_row(value);
    else if (value_is_matrix(value))
        transpose(value);
    else if (value->kind != VALUE_FORMULA)
        return FAIL(self, self->at, "this needs a vector, or a matrix with rows of one length");
    return true;
}

bool vector_flatten(elaborator_t *self, value_t *value)
{
    if (value_is_matrix(value) && value->entries->length == 1)
        transpose(value);
    if (value_is_matrix(value) && value->length == 1)
        value_move(value, value->entries);
    return value_is_vector(value) || FAIL(self, self->at, "this needs a vector, such as [a, b]");
}

/* Replaces a by a b, for matrices that fit. They may be the same. */
static bool multiply(elaborator_t *self, value_t *a, const value_t *b)
{
    value_t result = {0};
    bool ok = true;
    for (slong i = 0; ok && i < a->length; i++) {
        value_t *row = value_push(&result);
        for (slong j = 0; ok && j < b->entries->length; j++) {
            poly_t *sum = &value_push(row)->formula;
            for (slong k = 0; ok && k < b->length; k++)
                ok = formula_addmul(self, sum, 1, entry(a, i, k), entry(b, k, j), 1);
            formula_collect(self, sum);
        }
    }
    value_move(a, &result);
    return ok;
}

/* A vector is a column on the right; on the left it is a row, unless only a column fits. */
bool matrix_multiply(elaborator_t *self, value_t *value, value_t *other)
{
    const bool left_vector = value_is_vector(value), right_vector = value_is_vector(other);
    if (left_vector && right_vector)
        return FAIL(self, self->at,
                    "vectors have several products; write dot(u, v) or cross(u, v)");
    if ((!left_vector && !value_is_matrix(value)) || (!right_vector && !value_is_matrix(other)))
        return FAIL(self, self->at, "this needs a vector, or a matrix with rows of one length");
    const bool is_outer = left_vector && other->length == 1 && value->length > 1;
    if (left_vector)
        make_row(value);
    if (is_outer)
        transpose(value);
    if (right_vector) {
        make_row(other);
        transpose(other);
    }
    if (value->entries->length != other->length)
        return FAIL(self, self->at, "a row of %ld entries does not fit a column of %ld",
                    value->entries->length, other->length);
    if (!list_name(self, value) || !list_name(self, other) || !multiply(self, value, other))
        return false;
    if (right_vector || (left_vector && !is_outer))
        vector_flatten(self, value);
    if (value->length == 1 && value_is_vector(value))
        value_move(value, value->entries);
    return true;
}

/* Each set of columns has the minor of as many of the first rows. */
static bool expand_by_minors(elaborator_t *self, poly_t *determinant, const value_t *matrix)
{
    const slong n = matrix->length, sets = WORD(1) << n;
    poly_t *minors = NEW(poly_t, sets);
    poly_set_si(minors, 1, 0);
    bool ok = true;
    for (slong set = 1; ok && set < sets; set++) {
        const slong row = __builtin_popcountl(set) - 1;
        for (slong j = n - 1, sign = 1; ok && j >= 0; j--)
            if (set >> j & 1) {
                ok = formula_addmul(self, minors + set, sign, entry(matrix, row, j),
                                    minors + (set ^ WORD(1) << j), 1);
                sign = -sign;
            }
        formula_collect(self, minors + set);
        ok = ok && (set == sets - 1 || formula_name(self, minors + set));
    }
    poly_move(determinant, minors + sets - 1);
    poly_vec_clear(minors, sets);
    return ok;
}

/* With the leading block M of size r, the row R and the column C beside it, and the corner a: sets
   `moments` to a, R C, R M C, ..., R M^(r-1) C. */
static bool border_moments(elaborator_t *self, poly_t *moments, const value_t *matrix, slong r)
{
    poly_t *column = NEW(poly_t, r + 1);
    for (slong i = 0; i <= r; i++)
        poly_set(column + i, entry(matrix, i, r));
    bool ok = true;
    for (slong power = 0; ok && power <= r; power++) {
        poly_move(moments + power, column + r);
        poly_t *next = NEW(poly_t, r + 1);
        for (slong i = 0; ok && power < r && i <= r; i++) {
            for (slong j = 0; ok && j < r; j++)
                if (entry(matrix, i, j)->length > 0 && column[j].length > 0)
                    ok = formula_addmul(self, next + i, 1, entry(matrix, i, j), column + j, 1);
            ok = ok && elaborator_spend(self, r / FLINT_BITS + 1) && finish_entry(self, next + i);
        }
        poly_vec_clear(column, r + 1);
        column = next;
    }
    poly_vec_clear(column, r + 1);
    return ok;
}

/* Sets c[0..n] so that det(t I - A) is the sum of c[k] t^(n-k), by Berkowitz's algorithm
   (Information Processing Letters 18, 1984). */
static bool characteristic(elaborator_t *self, poly_t *c, const value_t *matrix)
{
    const slong n = matrix->length;
    poly_t *moments = NEW(poly_t, n);
    poly_set_si(c, 1, 0);
    bool ok = true;
    for (slong r = 0; ok && r < n; r++) {
        ok = border_moments(self, moments, matrix, r);
        for (slong k = r + 1; ok && k > 0; k--) {
            for (slong j = 0; ok && j < k; j++)
                ok = formula_addmul(self, c + k, -1, moments + k - 1 - j, c + j, 1);
            ok = ok && finish_entry(self, c + k);
        }
    }
    poly_vec_clear(moments, n);
    return ok;
}

bool matrix_determinant(elaborator_t *self, value_t *value)
{
    if (!need_square(self, value))
        return false;
    const slong n = value->length;
    poly_t determinant = {0}, *c = NEW(poly_t, n + 1);
    const bool ok = n <= MOST_FOR_MINORS ? expand_by_minors(self, &determinant, value)
                                         : characteristic(self, c, value);
    poly_append(&determinant, c + n, n % 2 ? -1 : 1);
    poly_vec_clear(c, n + 1);
    replace_by_formula(value, &determinant);
    return ok;
}

/* By Cayley and Hamilton, the inverse is -(A^(n-1) + c[1] A^(n-2) + ... + c[n-1]) / c[n]. */
static bool invert(elaborator_t *self, value_t *matrix)
{
    const slong n = matrix->length;
    poly_t *c = NEW(poly_t, n + 1);
    value_t sum = {0}, divisor = {0};
    bool ok = characteristic(self, c, matrix) && matrix_identity(self, &sum, n);
    for (slong k = 1; ok && k < n; k++) {
        ok = multiply(self, &sum, matrix);
        for (slong i = 0; ok && i < n; i++)
            poly_append(entry(&sum, i, i), c + k, 1);
        list_collect(self, &sum);
        ok = ok && list_name(self, &sum);
    }
    poly_append(&divisor.formula, c + n, -1);
    ok = ok && list_multiply(self, &sum, &divisor, -1) && list_name(self, &sum);
    value_move(matrix, &sum);
    value_clear(&divisor);
    poly_vec_clear(c, n + 1);
    return ok;
}

bool matrix_raise(elaborator_t *self, value_t *value, slong exponent)
{
    value_t power = {0};
    bool ok = need_square(self, value) && matrix_identity(self, &power, value->length) &&
              (exponent >= 0 || invert(self, value));
    for (slong rest = labs(exponent); ok && rest > 0; rest /= 2) {
        if (rest % 2)
            ok = multiply(self, &power, value) && list_name(self, &power);
        if (ok && rest > 1)
            ok = multiply(self, value, value) && list_name(self, value);
    }
    value_move(value, &power);
    return ok;
}

bool matrix_trace(elaborator_t *self, value_t *value)
{
    if (!need_square(self, value))
        return false;
    poly_t sum = {0};
    for (slong i = 0; i < value->length; i++)
        poly_append(&sum, entry(value, i, i), 1);
    formula_collect(self, &sum);
    replace_by_formula(value, &sum);
    return true;
}

bool vector_dot(elaborator_t *self, value_t *value, value_t *other)
{
    if (!vector_flatten(self, value) || !vector_flatten(self, other))
        return false;
    make_row(value);
    return matrix_multiply(self, value, other);
}

bool vector_cross(elaborator_t *self, value_t *value, value_t *other)
{
    const bool is_column = value->length == 3 && value_is_matrix(value);
    if (!vector_flatten(self, value) || !vector_flatten(self, other))
        return false;
    if (value->length != 3 || other->length != 3)
        return FAIL(self, self->at, "cross takes two vectors of three entries");
    value_t result = {0};
    bool ok = list_name(self, value) && list_name(self, other);
    for (slong k = 0; ok && k < 3; k++) {
        poly_t *sum = &value_push(&result)->formula;
        for (slong j = 1; ok && j < 3; j++)
            ok = formula_addmul(self, sum, j == 1 ? 1 : -1, &value->entries[(k + j) % 3].formula,
                                &other->entries[(k + 3 - j) % 3].formula, 1);
        formula_collect(self, sum);
    }
    if (ok && is_column) {
        make_row(&result);
        transpose(&result);
    }
    value_move(value, &result);
    return ok;
}

/* An entry that is evidently real needs no modulus, as long as its unknowns are real. */
bool vector_norm(elaborator_t *self, value_t *value)
{
    const char *at = self->at;
    poly_t sum = {0};
    bool ok = vector_flatten(self, value) && list_name(self, value);
    for (slong k = 0; ok && k < value->length; k++) {
        poly_t *part = &value->entries[k].formula;
        if (!formula_is_real(self, part))
            ok = builtin_apply(self, (function_t){.kind = FUNCTION_ABS}, part, at);
        else
            for (slong j = 0; j < part->pool_length; j++)
                usage_add(self->current_usage, USE_REAL, part->pool[j].variable);
        ok = ok && formula_addmul(self, &sum, 1, part, part, 1);
    }
    formula_collect(self, &sum);
    ok = ok && builtin_apply(self, (function_t){.kind = FUNCTION_ROOT, .index = 2}, &sum, at);
    replace_by_formula(value, &sum);
    return ok;
}
