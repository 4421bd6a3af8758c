/* The range of a polynomial in one variable on an interval, and its inverse image, from its turning
   points and by Laguerre's method. */
#include "search/box/curve.h"
#include "search/box/ends.h"

#include <flint/fmpz_poly.h>

enum {
    COEFFICIENT_BITS = 400, /* so that no coefficient is near underflow or overflow */
    TURN_PRECISION = 60,
    CROSSING_STEPS = 12 /* Laguerre's method needs two or three; the rest is for bisections */
};

/* A crossing is sought to this share of the width that remains. */
static const double CROSSING_TOLERANCE = 0.01;

bool curve_admits(const fmpq_poly_t p)
{
    return fmpq_poly_degree(p) <= CURVE_DEGREE && fmpz_bits(p->den) <= COEFFICIENT_BITS &&
           FLINT_ABS(_fmpz_vec_max_bits(p->coeffs, p->length)) <= COEFFICIENT_BITS;
}

static interval_t coefficient(const shape_t *shape, int k)
{
    return interval_mul_double(interval_make(1 - 4 * DBL_EPSILON, 1 + 4 * DBL_EPSILON),
                               shape->coefficients[k]);
}

static interval_t horner(const shape_t *shape, interval_t x)
{
    interval_t sum = coefficient(shape, shape->degree);
    for (int k = shape->degree - 1; k >= 0; k--)
        sum = interval_add(interval_mul(sum, x), coefficient(shape, k));
    return sum;
}

/* Horner's rule errs by at most d eps times the sum of the terms' sizes (Higham, "Accuracy and
   stability of numerical algorithms", 5.1). The coefficients add 2 eps, and the last sums 1. */
static inline interval_t value_at(const shape_t *shape, double x)
{
    double sum = shape->coefficients[shape->degree], size = fabs(sum);
    for (int k = shape->degree - 1; k >= 0; k--) {
        sum = sum * x + shape->coefficients[k];
        size = size * fabs(x) + fabs(shape->coefficients[k]);
    }
    if (!(size < DBL_MAX / 2))
        return horner(shape, interval_point(x));
    const double error = (shape->degree + 4) * DBL_EPSILON * size + (x == 0 ? 0 : INTERVAL_TINY);
    return interval_make(sum - error, sum + error);
}

/* Sets the turning points. Arb lists the real roots first, in increasing order. */
static void find_turns(shape_t *shape, const fmpq_poly_t p)
{
    fmpz_poly_t slope, common;
    fmpz_poly_init(slope);
    fmpz_poly_init(common);
    fmpq_poly_get_numerator(slope, p);
    fmpz_poly_derivative(slope, slope);
    fmpz_poly_derivative(common, slope);
    fmpz_poly_gcd(common, slope, common);
    fmpz_poly_div(slope, slope, common);
    const slong degree = fmpz_poly_degree(slope);
    acb_ptr roots = _acb_vec_init(degree);
    arb_fmpz_poly_complex_roots(roots, slope, 0, TURN_PRECISION);
    for (int k = 0; k < degree && acb_is_real(roots + k); k++) {
        shape->turn[k] = interval_from_arb(acb_realref(roots + k));
        shape->height[k] = horner(shape, shape->turn[k]);
        shape->turns++;
    }
    _acb_vec_clear(roots, degree);
    fmpz_poly_clear(slope);
    fmpz_poly_clear(common);
}

static void shape_set(shape_t *shape, const fmpq_poly_t p)
{
    *shape = (shape_t){.degree = (int)FLINT_MAX(fmpq_poly_degree(p), 0)};
    fmpq_t c;
    fmpq_init(c);
    for (int k = 0; k <= shape->degree; k++) {
        fmpq_poly_get_coeff_fmpq(c, p, k);
        shape->coefficients[k] = fmpq_get_d(c);
    }
    fmpq_clear(c);
    if (shape->degree >= 2)
        find_turns(shape, p);
}

void curve_set(curve_t *curve, const fmpq_poly_t p)
{
    shape_set(&curve->value, p);
    const shape_t *value = &curve->value;
    curve->mirror = *value;
    for (int k = 1; k <= value->degree; k += 2)
        curve->mirror.coefficients[k] = -value->coefficients[k];
    for (int k = 0; k < value->turns; k++) {
        curve->mirror.turn[k] = interval_neg(value->turn[value->turns - 1 - k]);
        curve->mirror.height[k] = value->height[value->turns - 1 - k];
    }
    fmpq_poly_t derivative;
    fmpq_poly_init(derivative);
    fmpq_poly_derivative(derivative, p);
    shape_set(&curve->slope, derivative);
    fmpq_poly_derivative(derivative, derivative);
    shape_set(&curve->second_derivative, derivative);
    fmpq_poly_clear(derivative);
}

interval_t curve_shape_range(const shape_t *shape, interval_t x)
{
    if (!(interval_magnitude(x) <= DBL_MAX))
        return horner(shape, x);
    interval_t range = outer_ends(value_at(shape, x.low), value_at(shape, x.high));
    for (int k = 0; k < shape->turns; k++)
        if (shape->turn[k].low <= x.high && x.low <= shape->turn[k].high)
            range = outer_ends(range, shape->height[k]);
    return range;
}

/* The side of a level on which the values are not wanted. */
typedef struct {
    double level;
    bool above;
} level_side_t;

static inline bool is_beyond(interval_t value, level_side_t side)
{
    return side.above ? value.low > side.level : value.high < side.level;
}

/* Laguerre's step towards p(x) = level, on a piece that falls if `above`, and else rises. */
static double laguerre_step(double *slope, const shape_t *shape, double x, level_side_t side)
{
    const int d = shape->degree;
    double p = shape->coefficients[d], first = 0, half_second = 0;
    for (int k = d - 1; k >= 0; k--) {
        half_second = half_second * x + first;
        first = first * x + p;
        p = p * x + shape->coefficients[k];
    }
    p -= side.level;
    const double square = (d - 1) * ((d - 1) * first * first - 2 * d * p * half_second);
    *slope = fabs(first);
    return (side.above ? d : -d) * p / (*slope + (square > 0 ? sqrt(square) : *slope * (d - 1)));
}

/* The shape is monotone on the piece, and beyond the level at its left end. Returns a point up to
   which that is proven. */
static double crossing(const shape_t *shape, interval_t piece, level_side_t side, double far_end)
{
    double x = piece.low;
    for (int k = 0; k < CROSSING_STEPS; k++) {
        double slope;
        const double step = laguerre_step(&slope, shape, x, side);
        const bool is_near = shape->degree == 2 || fabs(step) <= CROSSING_TOLERANCE * (far_end - x);
        x += step;
        if (is_near)
            x -= (shape->degree == 2 ? 0x1p-20 : 0x1p-4) * fabs(step) + 0x1p-46 * fabs(x);
        const bool is_inside = piece.low < x && x < piece.high;
        if (!is_inside && is_near && x <= piece.low)
            break;
        if (!is_inside)
            x = interval_midpoint(piece);
        if (!is_beyond(value_at(shape, x), side)) {
            piece.high = x;
            continue;
        }
        piece.low = x;
        if (is_near && is_inside)
            break;
    }
    return piece.low;
}

/* A lower bound of the members of x with a value in `value`, or infinity if there are none. */
static double first_member(const shape_t *shape, interval_t x, interval_t value)
{
    const interval_t start = value_at(shape, x.low);
    const bool above = start.low > value.high;
    const level_side_t side = {.level = above ? value.high : value.low, .above = above};
    if (!is_beyond(start, side))
        return x.low;
    double from = x.low;
    for (int k = 0; k < shape->turns && shape->turn[k].low <= x.high; k++) {
        const interval_t turn = shape->turn[k];
        if (turn.high < from)
            continue;
        if (!is_beyond(shape->height[k], side))
            return turn.low <= from ? from
                                    : crossing(shape, interval_make(from, turn.low), side, x.high);
        from = turn.high;
    }
    if (from >= x.high || is_beyond(value_at(shape, x.high), side))
        return INFINITY;
    return crossing(shape, interval_make(from, x.high), side, x.high);
}

interval_t curve_back(const curve_t *curve, interval_t x, interval_t value)
{
    if (!(interval_magnitude(x) <= DBL_MAX)) {
        /* Twice Cauchy's bound of the roots of p(x) - value. */
        const shape_t *shape = &curve->value;
        double sum = interval_magnitude(value);
        for (int k = 0; k <= shape->degree; k++)
            sum += fabs(shape->coefficients[k]);
        const double bound = 2 * sum / fabs(shape->coefficients[shape->degree]);
        x = interval_intersect(x, interval_make(-bound, bound));
        if (interval_is_empty(x) || bound > DBL_MAX)
            return x;
    }
    x.low = first_member(&curve->value, x, value);
    if (interval_is_empty(x))
        return INTERVAL_EMPTY;
    x.high = -first_member(&curve->mirror, interval_neg(x), value);
    return x;
}
