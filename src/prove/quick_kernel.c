/* The test of krawczyk.c with hand-made error bounds. It is a kernel for the sake of fused
   multiply-add. Below, u = 2^-53, and |a| <= size(a) = |re| + |im| <= sqrt(2) |a|.

   Doubles. Each part of a complex product is two products and a sum, so the product is off by at
   most 2.1 u size(a) size(b); a sum of k terms by 1.1 k u times the sum of their sizes.

   Double-doubles. twofold_addmul forms each part of c + a b from exact products and exact sums of
   the high words. The rest is summed in doubles: nine terms whose sizes add up to less than 5.1 u
   s, where s = size(c) + size(a) size(b), so the roundings are below 10 u 5.1 u s; and low times
   low, below u^2 s, is dropped. That is less than 2^-100 s in each part and 2^-99 s in all.

   Inverses. For any double y, let r = 1 - a y. Then 1 / a = y (1 + r) + y r^2 / (1 - r). If r is
   found to be below 2^-50, the error of its computation (3.1 2^-99), that of y + y r (1.5 2^-99
   |y|) and the last term (0.6 2^-99 |y|) add up to less than 8 2^-99 |y|.

   Spreads. Each slot has a bound for its distance from the true value. If a and b are within r and
   s of the true factors, their product is within |a| s + r |b| + r s of the true one. For y = 1 / a
   and r |y| < 1, the true inverse is within r |y|^2 / (1 - r |y|). The rounding is added to either.

   The bounds are themselves computed in doubles, from positive numbers only, and no chain of them
   is 2^30 operations long; the factor SLACK covers their roundings, and that a modulus is taken of
   a high word alone. An underflow loses less than 2^-1073, and TINY is added for it wherever a
   later product could magnify it. An overflow gives infinity or NaN, and fails every comparison. */
#include "base/vector.h"
#include "prove/quick.h"

#define SLACK (1 + 0x1p-20)
#define TINY 0x1p-500
#define DOUBLE_ERROR 0x1p-51
#define TWOFOLD_ERROR 0x1p-99

/* Relative sizes of Newton's steps. The second leaves 15 bits to spare beside 17 digits. */
#define SMALL_STEP 0x1p-30
#define CONVERGED 0x1p-72
enum { MOST_STEPS = 12, MOST_SLOW_STEPS = 3, MOST_INFLATIONS = 4 };

typedef struct {
    double high, low;
} pair_t;

static inline pair_t two_sum(double a, double b)
{
    const double s = a + b, from_b = s - a;
    return (pair_t){s, (a - (s - from_b)) + (b - from_b)};
}

/* c + a b + x y */
ALWAYS_INLINE pair_t pair_dot(pair_t c, pair_t a, pair_t b, pair_t x, pair_t y)
{
    const double p = a.high * b.high, q = x.high * y.high;
    const double errors = fma(a.high, b.high, -p) + fma(x.high, y.high, -q);
    const double cross = fma(a.high, b.low, a.low * b.high) + fma(x.high, y.low, x.low * y.high);
    const pair_t s = two_sum(p, q), t = two_sum(c.high, s.high);
    return two_sum(t.high, t.low + (c.low + (s.low + (errors + cross))));
}

ALWAYS_INLINE twofold_t twofold_addmul(twofold_t c, twofold_t a, twofold_t b)
{
    const pair_t a_re = {a.high.re, a.low.re}, a_im = {a.high.im, a.low.im};
    const pair_t b_re = {b.high.re, b.low.re}, b_im = {b.high.im, b.low.im};
    const pair_t re =
        pair_dot((pair_t){c.high.re, c.low.re}, a_re, b_re, (pair_t){-a_im.high, -a_im.low}, b_im);
    const pair_t im = pair_dot((pair_t){c.high.im, c.low.im}, a_re, b_im, a_im, b_re);
    return (twofold_t){{re.high, im.high}, {re.low, im.low}};
}

/* Not finite if the range or the accuracy runs short. */
static inline twofold_t twofold_inv(twofold_t a)
{
    const twofold_t y = {.high = cplx_inv(a.high)}, negated = {.high = cplx_scale(y.high, -1)};
    const twofold_t rest = twofold_addmul((twofold_t){.high = {1, 0}}, a, negated);
    const double size = cplx_size(a.high);
    if (!(cplx_size(rest.high) < 0x1p-51 * 1.9 && size > 0x1p-400 && size < 0x1p400))
        return (twofold_t){.high = {NAN, NAN}};
    return twofold_addmul(y, y, rest);
}

/* The size would do as a bound, but its excess would compound with the degree. */
static inline double modulus(cplx a)
{
    return sqrt(a.re * a.re + a.im * a.im) + TINY;
}

/* One run of the program, with its errors. */
typedef struct {
    const program_t *program;
    const twofold_t *coefficients;
    twofold_t *fine; /* the value slots */
    cplx *slots, *outputs;
    double *moduli, *spread; /* of the slots */
    double *errors;          /* of the outputs */
} run_t;

static void run_init(run_t *run, const quick_t *quick)
{
    const program_t *program = quick->program;
    *run = (run_t){.program = program,
                   .coefficients = quick->coefficients,
                   .fine = NEW(twofold_t, program->value_slots),
                   .slots = NEW(cplx, program->slots),
                   .outputs = NEW(cplx, program->outputs),
                   .moduli = NEW(double, program->slots),
                   .spread = NEW(double, program->slots),
                   .errors = NEW(double, program->outputs)};
}

static void run_clear(run_t *run)
{
    flint_free(run->fine);
    flint_free(run->slots);
    flint_free(run->outputs);
    flint_free(run->moduli);
    flint_free(run->spread);
    flint_free(run->errors);
}

static inline twofold_t sum_twofolds(const run_t *run, const summand_t *summands, slong from,
                                     slong end)
{
    twofold_t sum = {0};
    for (slong s = from; s < end; s++)
        sum = twofold_addmul(sum, run->coefficients[summands[s].coefficient],
                             run->fine[summands[s].slot]);
    return sum;
}

/* The values in double-doubles, rounded to doubles. The slots keep the high words. */
static void evaluate(run_t *run, const twofold_t *x)
{
    const program_t *program = run->program;
    twofold_t *fine = run->fine;
    fine[0] = (twofold_t){.high = {1, 0}};
    memcpy(fine + 1, x, program->inputs * sizeof *x);
    for (slong k = program->inputs + 1; k < program->value_slots; k++) {
        const operation_t operation = program->operations[k];
        if (operation.kind == OPERATION_PRODUCT)
            fine[k] = twofold_addmul((twofold_t){0}, fine[operation.left], fine[operation.right]);
        else if (operation.kind == OPERATION_INVERSE)
            fine[k] = twofold_inv(fine[operation.left]);
        else
            fine[k] = sum_twofolds(run, program->inner, operation.left, operation.right);
    }
    for (slong k = 0; k < program->value_slots; k++)
        run->slots[k] = fine[k].high;
    for (slong i = 0; i < program->equations; i++)
        run->outputs[i] =
            sum_twofolds(run, program->summands, program->start[i], program->start[i + 1]).high;
}

static inline cplx sum_doubles(const run_t *run, const summand_t *summands, slong from, slong end)
{
    cplx sum = {0};
    for (slong s = from; s < end; s++) {
        const cplx c =
            cplx_scale(run->coefficients[summands[s].coefficient].high, summands[s].factor);
        sum = cplx_add(sum, cplx_mul(c, run->slots[summands[s].slot]));
    }
    return sum;
}

/* After evaluate. The slots that it left differ from the same operations in doubles by less than
   DOUBLE_ERROR allows: each is a nearly exact result for operands within u of those stored, rounded
   once. */
static void evaluate_jacobian(run_t *run)
{
    const program_t *program = run->program;
    cplx *slots = run->slots;
    for (slong k = program->value_slots; k < program->slots; k++) {
        const operation_t operation = program->operations[k];
        slots[k] = operation.kind == OPERATION_PRODUCT
                       ? cplx_mul(slots[operation.left], slots[operation.right])
                       : sum_doubles(run, program->inner, operation.left, operation.right);
    }
    for (slong k = program->equations; k < program->outputs; k++)
        run->outputs[k] =
            sum_doubles(run, program->summands, program->start[k], program->start[k + 1]);
}

static void find_moduli(run_t *run, slong from, slong end)
{
    for (slong k = from; k < end; k++)
        run->moduli[k] = modulus(run->slots[k]);
}

static inline double spread_of_sum(const run_t *run, const summand_t *summands, slong from,
                                   slong end, double unit)
{
    double moved = 0, total = 0;
    for (slong s = from; s < end; s++) {
        const double c =
            abs(summands[s].factor) * cplx_size(run->coefficients[summands[s].coefficient].high);
        moved += c * run->spread[summands[s].slot];
        total += c * run->moduli[summands[s].slot];
    }
    return moved + 1.5 * (double)(end - from + 3) * unit * total + TINY;
}

static inline double spread_of_inverse(double inverse, double spread, double unit)
{
    const double relative = spread * inverse;
    if (!(relative < 0.25))
        return INFINITY;
    return inverse * (relative / (1 - relative) + 8 * unit) + TINY;
}

/* Bounds the errors of outputs `first` to `end` - 1, given the spread of the inputs. `unit` bounds
   the relative error of one operation, or of a stored coefficient, in terms of sizes. */
static void bound_errors(run_t *run, slong slots, slong first, slong end, double unit)
{
    const program_t *program = run->program;
    const double *moduli = run->moduli;
    double *spread = run->spread;
    for (slong k = program->inputs + 1; k < slots; k++) {
        const slong a = program->operations[k].left, b = program->operations[k].right;
        if (program->operations[k].kind == OPERATION_PRODUCT)
            spread[k] = moduli[a] * (spread[b] + 2 * unit * moduli[b]) +
                        spread[a] * (moduli[b] + spread[b]) + TINY;
        else if (program->operations[k].kind == OPERATION_INVERSE)
            spread[k] = spread_of_inverse(moduli[k], spread[a], unit);
        else
            spread[k] = spread_of_sum(run, program->inner, a, b, unit);
    }
    for (slong k = first; k < end; k++)
        run->errors[k] = SLACK * spread_of_sum(run, program->summands, program->start[k],
                                               program->start[k + 1], unit);
}

/* After evaluate: errors[i] bounds |f_i(z) - outputs[i]|, for z within the radii of x. */
static void bound_values(run_t *run, const double *radii, slong width)
{
    const program_t *program = run->program;
    find_moduli(run, 0, program->value_slots);
    for (slong j = 0; j < program->inputs; j++)
        run->spread[j + 1] = 0x1p-102 * run->moduli[j + 1] + (j < width ? radii[j] : 0);
    bound_errors(run, program->value_slots, 0, program->equations, TWOFOLD_ERROR);
    for (slong i = 0; i < program->equations; i++)
        run->errors[i] += DOUBLE_ERROR * cplx_size(run->outputs[i]);
}

static bool residual(double *lower, double *upper, const quick_t *quick, const twofold_t *x)
{
    run_t run;
    run_init(&run, quick);
    evaluate(&run, x);
    bound_values(&run, NULL, 0);
    bool finite = true;
    *lower = *upper = 0;
    for (slong i = 0; i < quick->program->equations; i++) {
        const double size = cplx_abs(run.outputs[i]);
        const double error = SLACK * run.errors[i] + 0x1p-48 * size;
        finite &= isfinite(size + error);
        *lower = fmax(*lower, size - error);
        *upper = fmax(*upper, size + error);
    }
    run_clear(&run);
    return finite;
}

static void enclose(cplx *values, double *errors, const twofold_t *x, const double *radii,
                    slong width, const quick_t *quick)
{
    run_t run;
    run_init(&run, quick);
    evaluate(&run, x);
    bound_values(&run, radii, width);
    memcpy(values, run.outputs, quick->program->equations * sizeof *values);
    memcpy(errors, run.errors, quick->program->equations * sizeof *errors);
    run_clear(&run);
}

/* Newton's method and the test, for a square system. Matrices are stored by rows. */
typedef struct {
    run_t run;
    slong n;
    const cplx *values, *jacobian; /* the run's outputs */
    cplx *augmented;               /* n rows of 2 n: [J 1], and then [. Y] */
    cplx *change, *product_column;
    double *distance, *radii, *image, *row_errors, *defect;
} test_t;

static void test_init(test_t *test, const quick_t *quick)
{
    const slong n = quick->program->variables;
    *test = (test_t){.n = n,
                     .augmented = NEW(cplx, 2 * n * n),
                     .change = NEW(cplx, n),
                     .product_column = NEW(cplx, n),
                     .distance = NEW(double, n),
                     .radii = NEW(double, n),
                     .image = NEW(double, n),
                     .row_errors = NEW(double, n),
                     .defect = NEW(double, n *n)};
    run_init(&test->run, quick);
    test->values = test->run.outputs;
    test->jacobian = test->run.outputs + n;
}

static void test_clear(test_t *test)
{
    run_clear(&test->run);
    flint_free(test->augmented);
    flint_free(test->change);
    flint_free(test->product_column);
    flint_free(test->distance);
    flint_free(test->radii);
    flint_free(test->image);
    flint_free(test->row_errors);
    flint_free(test->defect);
}

static inline const cplx *inverse_row(const test_t *test, slong r)
{
    return test->augmented + (2 * r + 1) * test->n;
}

/* Gauss-Jordan, with each row scaled first. */
static void invert_jacobian(test_t *test)
{
    const slong n = test->n, width = 2 * n;
    const cplx *x = test->run.slots + 1;
    cplx *const a = test->augmented, *const end = a + n * width;
    for (slong r = 0; r < n; r++) {
        double size = 0;
        for (slong c = 0; c < n; c++)
            size += cplx_size(test->jacobian[r * n + c]) * (cplx_size(x[c]) + 0x1p-20);
        const double scale = 1 / size;
        for (slong c = 0; c < n; c++) {
            a[width * r + c] = cplx_scale(test->jacobian[r * n + c], scale);
            a[width * r + n + c] = (cplx){r == c ? scale : 0, 0};
        }
    }
    for (slong c = 0; c < n; c++) {
        cplx *pivot = a + width * c, *best = pivot;
        for (cplx *row = pivot; row < end; row += width)
            best = cplx_size(row[c]) > cplx_size(best[c]) ? row : best;
        const cplx scale = cplx_inv(best[c]);
        slong used = c;
        for (slong k = c; k < width; k++) {
            const cplx entry = cplx_mul(best[k], scale);
            best[k] = pivot[k];
            pivot[k] = entry;
            used = cplx_size(entry) != 0 ? k + 1 : used;
        }
        for (cplx *row = a; row < end; row += width) {
            const cplx factor = row[c];
            if (row != pivot && cplx_size(factor) != 0)
                for (slong k = c + 1; k < used; k++)
                    row[k] = cplx_sub(row[k], cplx_mul(factor, pivot[k]));
        }
    }
}

/* Sets change = Y f, and returns its largest size relative to the coordinates. */
static double find_change(test_t *test)
{
    const cplx *x = test->run.slots + 1;
    double largest = 0x1p-200, relative = 0;
    for (slong j = 0; j < test->n; j++)
        largest = fmax(largest, cplx_size(x[j]));
    for (slong j = 0; j < test->n; j++) {
        cplx sum = {0};
        for (slong i = 0; i < test->n; i++)
            sum = cplx_add(sum, cplx_mul(inverse_row(test, j)[i], test->values[i]));
        test->change[j] = sum;
        const double size = cplx_size(sum) / (cplx_size(x[j]) + 0x1p-12 * largest);
        relative = size <= relative || isnan(relative) ? relative : size;
    }
    return relative;
}

/* distance >= |Y f(x)| */
static void bound_distance(test_t *test)
{
    const double rounding = (double)(test->n + 2) * DOUBLE_ERROR;
    for (slong j = 0; j < test->n; j++) {
        double sum = cplx_size(test->change[j]);
        for (slong i = 0; i < test->n; i++)
            sum += cplx_size(inverse_row(test, j)[i]) *
                   (test->run.errors[i] + rounding * cplx_size(test->values[i]));
        test->distance[j] = SLACK * sum + TINY;
    }
}

/* defect >= |1 - Y J| but for the rounding of Y J. It goes by columns, to pass over zeros of J. */
static void bound_defect(test_t *test)
{
    const slong n = test->n;
    cplx *column = test->product_column;
    for (slong k = 0; k < n; k++) {
        memset(column, 0, n * sizeof *column);
        for (slong i = 0; i < n; i++) {
            const cplx entry = test->jacobian[i * n + k];
            for (slong j = cplx_size(entry) == 0 ? n : 0; j < n; j++)
                column[j] = cplx_add(column[j], cplx_mul(inverse_row(test, j)[i], entry));
        }
        column[k].re -= 1;
        for (slong j = 0; j < n; j++)
            test->defect[j * n + k] = cplx_size(column[j]) + TINY;
    }
}

/* image >= C radii, where C >= |1 - Y J(z)| for all z within the radii of x. */
static void bound_contraction(test_t *test)
{
    run_t *run = &test->run;
    const slong n = test->n;
    const double rounding = (double)(n + 2) * DOUBLE_ERROR;
    for (slong j = 0; j < run->program->inputs; j++)
        run->spread[j + 1] = (j < n ? test->radii[j] : 0) + DOUBLE_ERROR * run->moduli[j + 1];
    bound_errors(run, run->program->slots, n, run->program->outputs, DOUBLE_ERROR);
    const double *jacobian_errors = run->errors + n;
    for (slong i = 0; i < n; i++) {
        test->row_errors[i] = TINY;
        for (slong k = 0; k < n; k++)
            test->row_errors[i] +=
                test->radii[k] *
                (jacobian_errors[i * n + k] + rounding * cplx_size(test->jacobian[i * n + k]));
    }
    for (slong j = 0; j < n; j++) {
        double sum = TINY;
        for (slong k = 0; k < n; k++)
            sum += test->defect[j * n + k] * test->radii[k] +
                   cplx_size(inverse_row(test, j)[k]) * test->row_errors[k];
        test->image[j] = SLACK * sum;
    }
}

/* The test asks that distance + image be within a quarter of the radii. Then the root is within
   distance + image, and twice that, as a square, still lies in the discs that were tested. */
static bool passes(double *radii, test_t *test)
{
    run_t *run = &test->run;
    bound_values(run, NULL, 0);
    bound_distance(test);
    bound_defect(test);
    find_moduli(run, run->program->value_slots, run->program->slots);
    for (slong j = 0; j < test->n; j++)
        test->radii[j] = 8 * test->distance[j] + 0x1p-100 * run->moduli[j + 1];
    for (int inflation = 0; inflation < MOST_INFLATIONS; inflation++) {
        bound_contraction(test);
        bool inside = true;
        for (slong j = 0; j < test->n; j++) {
            radii[j] = 2 * SLACK * (test->distance[j] + test->image[j]);
            inside &= 2 * radii[j] <= test->radii[j] && radii[j] < 0x1p900;
            test->radii[j] = fmax(test->radii[j], 4 * radii[j]);
        }
        if (inside)
            return true;
    }
    return false;
}

/* Any matrix will do as Y, so after a small step the last inverse is tried first. */
static bool prove(twofold_t *x, double *radii, const quick_t *quick)
{
    test_t test;
    test_init(&test, quick);
    bool proven = false, last = false;
    double size = INFINITY;
    for (int step = 1, slow = 0; !last; step++) {
        const double before = size;
        evaluate(&test.run, x);
        evaluate_jacobian(&test.run);
        proven = before < SMALL_STEP && find_change(&test) <= CONVERGED && passes(radii, &test);
        if (proven)
            break;
        invert_jacobian(&test);
        size = find_change(&test);
        slow += size > before / 4;
        last = !(size > CONVERGED) || step == MOST_STEPS || slow == MOST_SLOW_STEPS;
        proven = last && isfinite(size) && passes(radii, &test);
        for (slong j = 0; !last && j < test.n; j++)
            x[j] = twofold_addmul(x[j], (twofold_t){.high = test.change[j]},
                                  (twofold_t){.high = {-1, 0}});
    }
    test_clear(&test);
    return proven;
}

/* Not every compiler tells when it may reorder or fuse, and linking with -ffast-math flushes
   subnormal numbers to zero. So known sums are run, on operands that the compiler cannot see. */
static bool is_ieee(void)
{
    static const volatile double ONE = 1, SMALL = 0x1p-60, ODD = 1 + 0x1p-30, LEAST = DBL_MIN;
    const double odd = ODD;
    const bool keeps_order = two_sum(ONE, SMALL).low == 0x1p-60;
    const bool rounds_products = odd * odd - ONE == 0x1p-29;
    const volatile double subnormal = LEAST / 2;
    return FLT_EVAL_METHOD == 0 && keeps_order && rounds_products && subnormal * 2 == DBL_MIN;
}

const quick_kernel_t KERNEL(quick_kernel) = {
    .residual = residual, .enclose = enclose, .prove = prove, .is_ieee = is_ieee};
