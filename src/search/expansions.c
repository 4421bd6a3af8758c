/* The operations of search/asymptotic.h, with their results in a pool. */
#include "search/expansions.h"

#include "interval/function.h"

struct pool_item {
    asymptotic_t value;
    struct pool_item *older;
};

void expansions_clear(expansions_t *pool)
{
    while (pool->newest) {
        struct pool_item *item = pool->newest;
        pool->newest = item->older;
        asymptotic_clear(&item->value);
        flint_free(item);
    }
}

asymptotic_t *pooled_new(expansions_t *pool)
{
    struct pool_item *item = NEW(struct pool_item, 1);
    item->older = pool->newest;
    pool->newest = item;
    return &item->value;
}

static asymptotic_t *copy(expansions_t *pool, pooled_t a)
{
    asymptotic_t *result = pooled_new(pool);
    asymptotic_set(result, a);
    return result;
}

pooled_t pooled_unknown(expansions_t *pool)
{
    asymptotic_t *result = pooled_new(pool);
    result->is_unknown = true;
    return result;
}

pooled_t pooled_coefficient(expansions_t *pool, const poly_t *c)
{
    asymptotic_t *result = pooled_new(pool);
    asymptotic_add_term(result, pool->setting, c, NULL);
    return result;
}

pooled_t pooled_fraction(expansions_t *pool, slong numerator, slong denominator)
{
    poly_t c = {0};
    fmpq_set_si(poly_push(&c, NULL, 0)->re, numerator, denominator);
    poly_normalise(&c);
    pooled_t result = pooled_coefficient(pool, &c);
    poly_clear(&c);
    return result;
}

pooled_t pooled_between(expansions_t *pool, double low, double high)
{
    if (!(low <= high && isfinite(low) && isfinite(high)))
        return pooled_unknown(pool);
    arb_ptr ends = _arb_vec_init(2);
    poly_t c = {0};
    arb_set_d(ends, low);
    arb_set_d(ends + 1, high);
    arb_union(ends, ends, ends + 1, SCALE_BITS);
    coefficient_set_ball(&c, &pool->setting->scales, ends);
    pooled_t result = pooled_coefficient(pool, &c);
    poly_clear(&c);
    _arb_vec_clear(ends, 2);
    return result;
}

pooled_t pooled_add(expansions_t *pool, pooled_t a, slong sign, pooled_t b)
{
    asymptotic_t *sum = copy(pool, a);
    asymptotic_add(sum, pool->setting, b, sign);
    asymptotic_truncate(sum, pool->setting, pool->setting->most_terms);
    return sum;
}

pooled_t pooled_shift(expansions_t *pool, pooled_t a, slong numerator, slong denominator)
{
    return pooled_add(pool, a, 1, pooled_fraction(pool, numerator, denominator));
}

pooled_t pooled_mul(expansions_t *pool, pooled_t a, pooled_t b)
{
    asymptotic_t *product = copy(pool, a);
    asymptotic_mul(product, pool->setting, b);
    return product;
}

pooled_t pooled_scale(expansions_t *pool, pooled_t a, slong numerator, slong denominator)
{
    return pooled_mul(pool, a, pooled_fraction(pool, numerator, denominator));
}

pooled_t pooled_div(expansions_t *pool, pooled_t a, pooled_t b)
{
    asymptotic_t *inverse = copy(pool, b);
    asymptotic_invert(inverse, pool->setting);
    return pooled_mul(pool, a, inverse);
}

pooled_t pooled_pow(expansions_t *pool, pooled_t a, slong exponent)
{
    if (exponent <= 0) {
        pooled_t one = pooled_fraction(pool, 1, 1);
        return exponent == 0 ? one : pooled_div(pool, one, pooled_pow(pool, a, -exponent));
    }
    pooled_t half = pooled_pow(pool, a, exponent / 2), square = pooled_mul(pool, half, half);
    return exponent % 2 ? pooled_mul(pool, square, a) : square;
}

pooled_t pooled_apply(expansions_t *pool, function_kind kind, pooled_t a)
{
    asymptotic_t *value = copy(pool, a);
    asymptotic_apply(value, pool->setting,
                     (function_t){.kind = kind, .index = kind == FUNCTION_ROOT ? 2 : 0});
    return value;
}

pooled_t pooled_pi(expansions_t *pool)
{
    return pooled_apply(pool, FUNCTION_PI, pooled_new(pool));
}

interval_t pooled_range(expansions_t *pool, pooled_t a)
{
    arb_t ball;
    arb_init(ball);
    asymptotic_enclose(ball, pool->setting, a);
    const interval_t range = interval_from_arb(ball);
    arb_clear(ball);
    return range;
}

pooled_t pooled_at_constant(expansions_t *pool, function_t function, pooled_t c)
{
    if (c->is_unknown)
        return c;
    if (c->length > 0 && !coefficient_is_exact(&c->terms->coefficient)) {
        interval_regularity regularity = INTERVAL_SMOOTH;
        const interval_t value = interval_function(&regularity, function, pooled_range(pool, c));
        return regularity == INTERVAL_SMOOTH ? pooled_between(pool, value.low, value.high)
                                             : pooled_unknown(pool);
    }
    poly_t value = {0};
    if (c->length > 0)
        poly_set(&value, &c->terms->coefficient);
    coefficient_apply(&value, &pool->setting->scales, function);
    pooled_t result =
        coefficient_is_exact(&value) ? pooled_coefficient(pool, &value) : pooled_unknown(pool);
    poly_clear(&value);
    return result;
}
