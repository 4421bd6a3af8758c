/* Proves that a box holds exactly one root of a square system, a simple one, in ball arithmetic.

   Krawczyk's test, on discs. Let Y be any matrix and g(z) = z - Y f(z). Suppose that
   d >= |Y f(x)| and C >= |1 - Y J(z)|, entry by entry, for all z with |z_j - x_j| <= r_j. That set
   is convex, so |g(z) - x| <= d + C r on it. If d + C r < r, then g maps it into itself, and
   contracts in the norm weighted by r. So Y and every matrix in the enclosure of J are regular, and
   f has exactly one root there, within d + C r of x.

   Inputs that are held fixed enter as balls, and all this then holds for each of their values. So a
   block-triangular system is proven stage by stage, in the boxes of the stages before.

   For a real f, x and Y, the same holds with intervals in place of discs. */
#include "numeric/newton.h"
#include "prove/krawczyk.h"

enum { MOST_INFLATIONS = 4 };
/* The binary logarithm of a step of Newton's method that shows that more bits are worth trying. */
enum { CONVERGING = -16 };
/* Above this precision, Newton's method starts with half the bits. */
enum { DOUBLING_BITS = 1024 };
/* What the widening of boxes may cost, from each stage to the next. */
enum { BITS_A_STAGE = 16 };

typedef enum { ATTEMPT_PROVEN, ATTEMPT_LACKS_BITS, ATTEMPT_DIVERGES } attempt_status;

typedef struct {
    const program_t *program;
    slong n, precision;
    bool real;
    acb_ptr centre, values;
    acb_mat_t jacobian, inverse, product;
    mag_ptr distance, radii, image;
} ball_test_t;

static bool bound_distance(ball_test_t *test)
{
    const slong n = test->n;
    program_evaluate_acb(test->values, test->jacobian, test->program, test->centre,
                         test->precision);
    if (!acb_mat_approx_inv(test->inverse, test->jacobian, test->precision))
        return false;
    acb_mat_get_mid(test->inverse, test->inverse);
    for (slong k = 0; test->real && k < n * n; k++)
        arb_zero(acb_imagref(acb_mat_entry(test->inverse, k / n, k % n)));
    acb_t sum;
    acb_init(sum);
    for (slong j = 0; j < n; j++) {
        acb_dot(sum, NULL, 0, acb_mat_entry(test->inverse, j, 0), 1, test->values, 1, n,
                test->precision);
        acb_get_mag(test->distance + j, sum);
    }
    acb_clear(sum);
    return true;
}

/* No radius is zero, and all shrink as the precision grows. */
static void first_radii(ball_test_t *test)
{
    for (slong j = 0; j < test->n; j++) {
        mag_ptr radius = test->radii + j;
        acb_get_mag(radius, test->centre + j);
        if (mag_is_zero(radius))
            mag_set_ui_2exp_si(radius, 1, -test->precision);
        mag_mul_2exp_si(radius, radius, -test->precision);
        mag_mul_2exp_si(test->image, test->distance + j, 2);
        mag_add(radius, radius, test->image);
    }
}

bool krawczyk_row_contracts(mag_t image, acb_mat_t product, slong i, mag_srcptr distance,
                            mag_srcptr radii, slong precision)
{
    acb_ptr row = acb_mat_entry(product, i, 0);
    acb_sub_ui(row + i, row + i, 1, precision);
    mag_t entry;
    mag_init(entry);
    mag_set(image, distance + i);
    for (slong k = 0; k < acb_mat_ncols(product); k++) {
        acb_get_mag(entry, row + k);
        mag_addmul(image, entry, radii + k);
    }
    mag_clear(entry);
    mag_mul_2exp_si(image, image, 1);
    return mag_is_finite(image) && mag_cmp(image, radii + i) <= 0;
}

/* Whether d + C r <= r / 2 on the box, which it sets. If not, widens the radii. */
static bool contracts(acb_ptr box, ball_test_t *test)
{
    const slong n = test->n;
    for (slong j = 0; j < n; j++) {
        acb_set(box + j, test->centre + j);
        if (test->real)
            arb_add_error_mag(acb_realref(box + j), test->radii + j);
        else
            acb_add_error_mag(box + j, test->radii + j);
    }
    program_evaluate_acb(test->values, test->jacobian, test->program, box, test->precision);
    acb_mat_mul(test->product, test->inverse, test->jacobian, test->precision);
    mag_t entry;
    mag_init(entry);
    bool inside = true;
    for (slong j = 0; j < n; j++)
        inside &= krawczyk_row_contracts(test->image + j, test->product, j, test->distance,
                                         test->radii, test->precision);
    for (slong j = 0; j < n; j++) {
        mag_mul_2exp_si(entry, test->image + j, 2);
        mag_max(test->radii + j, test->radii + j, entry);
    }
    mag_clear(entry);
    return inside;
}

/* The box has a ball for each input. Those of the variables are set about their midpoints. */
static bool passes(acb_ptr box, const program_t *program, bool real, slong precision)
{
    const slong n = program->variables;
    ball_test_t test = {.program = program,
                        .n = n,
                        .precision = precision,
                        .real = real,
                        .centre = _acb_vec_init(program->inputs),
                        .values = _acb_vec_init(n),
                        .distance = _mag_vec_init(n),
                        .radii = _mag_vec_init(n),
                        .image = _mag_vec_init(n)};
    acb_mat_init(test.jacobian, n, n);
    acb_mat_init(test.inverse, n, n);
    acb_mat_init(test.product, n, n);
    _acb_vec_set(test.centre, box, program->inputs);
    for (slong j = 0; j < n; j++) {
        acb_get_mid(test.centre + j, box + j);
        if (real)
            arb_zero(acb_imagref(test.centre + j));
    }

    bool proven = false;
    if (bound_distance(&test)) {
        first_radii(&test);
        for (int inflation = 0; !proven && inflation < MOST_INFLATIONS; inflation++)
            proven = contracts(box, &test);
    }
    acb_mat_clear(test.jacobian);
    acb_mat_clear(test.inverse);
    acb_mat_clear(test.product);
    _acb_vec_clear(test.centre, program->inputs);
    _acb_vec_clear(test.values, n);
    _mag_vec_clear(test.distance, n);
    _mag_vec_clear(test.radii, n);
    _mag_vec_clear(test.image, n);
    return proven;
}

/* Returns the size of Newton's smallest step. */
static double sharpen(acb_ptr x, const program_t *program, slong precision)
{
    newton_t newton;
    newton_init(&newton, program, precision);
    newton_set_point(&newton, x);
    const double size = newton_approx_root(&newton);
    newton_get_point(x, &newton);
    newton_clear(&newton);
    return size;
}

static bool has_finite_midpoint(acb_srcptr box, slong n)
{
    for (slong j = 0; j < n; j++)
        if (!arf_is_finite(arb_midref(acb_realref(box + j))) ||
            !arf_is_finite(arb_midref(acb_imagref(box + j))))
            return false;
    return true;
}

static attempt_status attempt_stage(acb_ptr box, const program_t *program, bool real,
                                    slong precision, const context_t *context)
{
    acb_ptr own = _acb_vec_init(program->inputs);
    for (slong j = 0; j < program->inputs; j++)
        acb_set(own + j, box + program->unknown[j]);
    for (int halvings = (int)FLINT_BIT_COUNT(precision / DOUBLING_BITS); halvings > 0; halvings--)
        if (precision >> halvings > acb_bits(own) && !context_is_cancelled(context))
            sharpen(own, program, precision >> halvings);
    const double size = context_is_cancelled(context) ? INFINITY : sharpen(own, program, precision);
    const bool finite = size < INFINITY && has_finite_midpoint(own, program->variables);
    const bool proven =
        finite && !context_is_cancelled(context) && passes(own, program, real, precision);
    for (slong j = 0; finite && j < program->variables; j++)
        acb_swap(box + program->unknown[j], own + j);
    _acb_vec_clear(own, program->inputs);
    return proven ? ATTEMPT_PROVEN : size <= CONVERGING ? ATTEMPT_LACKS_BITS : ATTEMPT_DIVERGES;
}

static attempt_status attempt(acb_ptr box, const stages_t *stages, slong precision,
                              const context_t *context)
{
    attempt_status status = ATTEMPT_PROVEN;
    for (slong s = 0; status == ATTEMPT_PROVEN && s < stages->count; s++)
        status = attempt_stage(box, stages->programs + s, stages->real, precision, context);
    return status;
}

bool krawczyk_search(acb_ptr box, const stages_t *stages, slong precision, slong most)
{
    if (!has_finite_midpoint(box, stages->unknowns))
        return false;
    attempt_status status = ATTEMPT_LACKS_BITS;
    most += BITS_A_STAGE * (stages->count - 1);
    for (; status == ATTEMPT_LACKS_BITS && precision <= most; precision *= 2)
        status = attempt(box, stages, precision, NULL);
    return status == ATTEMPT_PROVEN;
}

bool box_contains(acb_srcptr outer, acb_srcptr inner, slong n)
{
    for (slong j = 0; j < n; j++)
        if (!acb_contains(outer + j, inner + j))
            return false;
    return true;
}

slong krawczyk_refine(acb_ptr box, const stages_t *stages, slong precision,
                      const context_t *context)
{
    const slong n = stages->unknowns;
    if (n == 0)
        return precision;
    acb_ptr inner = _acb_vec_init(n);
    for (; !context_is_cancelled(context); precision *= 2) {
        _acb_vec_set(inner, box, n);
        if (attempt(inner, stages, precision, context) == ATTEMPT_PROVEN &&
            box_contains(box, inner, n)) {
            _acb_vec_set(box, inner, n);
            break;
        }
    }
    _acb_vec_clear(inner, n);
    return precision;
}
