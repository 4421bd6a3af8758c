/* The test of krawczyk.c with hand-made error bounds. It is a kernel for the sake of fused
   multiply-add. Below, u = 2^-53, and |a| <= size(a) = |re| + |im| <= sqrt(2) |a|.

   Doubles. Each part of a complex product is two products and a sum, so the product is off by at
   most 2.1 u size(a) size(b); a sum of k terms by 1.1 k u times the sum of their sizes.

   Double-doubles. twofold_addmul forms each part of c + a b from exact products and exact sums of
   the high words. The rest is summed in doubles: nine terms whose sizes add up to less than 5.1 u
   s, where s = size(c) + size(a) size(b), so the roundings are below 10 u 5.1 u s; and low times
   low, below u^2 s, is dropped. That is less than 2^-100 s in each part and 2^-99 s in all.

   Monomials. If a and b are within r and s of the true factors, their product is within
   |a| s + r |b| + r s of the true one, plus its rounding. Radii travel through the program that
   way.

   The bounds are themselves computed in doubles, from positive numbers only, and no chain of them
   is 2^30 operations long; the factor SLACK covers their roundings, and that a modulus is taken of
   a high word alone. An underflow loses less than 2^-1073, and TINY is added for it wherever a
   later product could magnify it. An overflow gives infinity or NaN, and fails every comparison. */
#include "prove/quick.h"

#define SLACK (1 + 0x1p-20)
#define TINY 0x1p-500
#define DOUBLE_ERROR 0x1p-51
#define TWOFOLD_ERROR 0x1p-99

enum { MOST_STEPS = 12, MOST_INFLATIONS = 4 };

typedef struct {
    double high, low;
} pair_t;

static inline pair_t two_sum(double a, double b)
{
    const double s = a + b, from_b = s - a;
    return (pair_t){s, (a - (s - from_b)) + (b - from_b)};
}

/* c + a b + x y */
static inline pair_t pair_dot(pair_t c, pair_t a, pair_t b, pair_t x, pair_t y)
{
    const double p = a.high * b.high, q = x.high * y.high;
    const double errors = fma(a.high, b.high, -p) + fma(x.high, y.high, -q);
    const double cross = fma(a.high, b.low, a.low * b.high) + fma(x.high, y.low, x.low * y.high);
    const pair_t s = two_sum(p, q), t = two_sum(c.high, s.high);
    return two_sum(t.high, t.low + (c.low + (s.low + (errors + cross))));
}

static inline twofold_t twofold_addmul(twofold_t c, twofold_t a, twofold_t b)
{
    const pair_t a_re = {a.high.re, a.low.re}, a_im = {a.high.im, a.low.im};
    const pair_t b_re = {b.high.re, b.low.re}, b_im = {b.high.im, b.low.im};
    const pair_t re =
        pair_dot((pair_t){c.high.re, c.low.re}, a_re, b_re, (pair_t){-a_im.high, -a_im.low}, b_im);
    const pair_t im = pair_dot((pair_t){c.high.im, c.low.im}, a_re, b_im, a_im, b_re);
    return (twofold_t){{re.high, im.high}, {re.low, im.low}};
}

/* The size would do as a bound, but its excess would compound with the degree. */
static inline double modulus(cplx a)
{
    return sqrt(a.re * a.re + a.im * a.im) + TINY;
}

typedef struct {
    const quick_t *quick;
    slong n;
    twofold_t *fine; /* the value nodes */
    cplx *nodes, *values, *jacobian, *inverse, *change;
    double *moduli, *spread; /* of the nodes */
    double *errors;          /* of the outputs */
    double *distance, *radii, *image, *defect;
} work_t;

static void work_init(work_t *work, const quick_t *quick, slong squares)
{
    const program_t *program = quick->program;
    const slong n = program->variables, nodes = program->slots;
    *work = (work_t){quick, n, NEW(twofold_t, program->value_slots)};
    work->nodes = NEW(cplx, nodes + program->equations + 3 * squares + n);
    work->values = work->nodes + nodes;
    work->jacobian = work->values + program->equations;
    work->inverse = work->jacobian + squares;
    work->change = work->inverse + 2 * squares;
    work->moduli = NEW(double, 2 * nodes + program->equations + 2 * squares + 3 * n);
    work->spread = work->moduli + nodes;
    work->errors = work->spread + nodes;
    work->defect = work->errors + program->equations + squares;
    work->distance = work->defect + squares;
    work->radii = work->distance + n;
    work->image = work->radii + n;
}

static void work_clear(work_t *work)
{
    flint_free(work->fine);
    flint_free(work->nodes);
    flint_free(work->moduli);
}

/* The values in double-doubles, rounded to doubles. The nodes keep the high words. */
static void evaluate(work_t *work, const twofold_t *x)
{
    const program_t *program = work->quick->program;
    twofold_t *fine = work->fine;
    fine[0] = (twofold_t){.high = {1, 0}};
    memcpy(fine + 1, x, work->n * sizeof *x);
    for (slong k = work->n + 1; k < program->value_slots; k++)
        fine[k] = twofold_addmul((twofold_t){0}, fine[program->operations[k].left],
                                 fine[program->operations[k].right]);
    for (slong k = 0; k < program->value_slots; k++)
        work->nodes[k] = fine[k].high;
    for (slong i = 0; i < program->equations; i++) {
        twofold_t sum = {0};
        for (slong t = program->start[i]; t < program->start[i + 1]; t++)
            sum =
                twofold_addmul(sum, work->quick->coefficients[t], fine[program->summands[t].slot]);
        work->values[i] = sum.high;
    }
}

static void find_moduli(work_t *work, slong nodes)
{
    for (slong k = 0; k < nodes; k++)
        work->moduli[k] = modulus(work->nodes[k]);
}

/* Bounds the errors of outputs `first` to `end` - 1, given the spread of the variables. `unit`
   bounds the relative error of one operation, or of a stored coefficient, in terms of sizes. */
static void bound_errors(work_t *work, slong nodes, slong first, slong end, double unit)
{
    const program_t *program = work->quick->program;
    const double *moduli = work->moduli;
    double *spread = work->spread;
    for (slong k = work->n + 1; k < nodes; k++) {
        const slong a = program->operations[k].left, b = program->operations[k].right;
        spread[k] = moduli[a] * (spread[b] + 2 * unit * moduli[b]) +
                    spread[a] * (moduli[b] + spread[b]) + TINY;
    }
    for (slong k = first; k < end; k++) {
        double moved = 0, total = 0;
        for (slong s = program->start[k]; s < program->start[k + 1]; s++) {
            const summand_t summand = program->summands[s];
            const double c =
                summand.factor * cplx_size(work->quick->coefficients[summand.coefficient].high);
            moved += c * spread[summand.slot];
            total += c * moduli[summand.slot];
        }
        const double terms = (double)(program->start[k + 1] - program->start[k]);
        work->errors[k] = SLACK * (moved + 1.5 * (terms + 3) * unit * total) + TINY;
    }
}

/* After evaluate: errors[i] bounds |f_i(z) - values[i]|, for z within `relative` of x. */
static void bound_values(work_t *work, double relative)
{
    const program_t *program = work->quick->program;
    find_moduli(work, program->value_slots);
    for (slong j = 1; j <= work->n; j++)
        work->spread[j] = relative * work->moduli[j];
    bound_errors(work, program->value_slots, 0, program->equations, TWOFOLD_ERROR);
    for (slong i = 0; i < program->equations; i++)
        work->errors[i] += DOUBLE_ERROR * cplx_size(work->values[i]);
}

static bool residual(double *lower, double *upper, const quick_t *quick, const twofold_t *x)
{
    work_t work;
    work_init(&work, quick, 0);
    evaluate(&work, x);
    bound_values(&work, 0x1p-102);
    bool finite = true;
    *lower = *upper = 0;
    for (slong i = 0; i < quick->program->equations; i++) {
        const double size = cplx_abs(work.values[i]);
        const double error = SLACK * work.errors[i] + 0x1p-48 * size;
        finite &= isfinite(size + error);
        *lower = fmax(*lower, size - error);
        *upper = fmax(*upper, size + error);
    }
    work_clear(&work);
    return finite;
}

/* After evaluate. The nodes that it left differ from products in doubles by less than DOUBLE_ERROR
   allows: each is a nearly exact product of factors within u of those stored, rounded once. */
static void evaluate_jacobian(work_t *work)
{
    const program_t *program = work->quick->program;
    cplx *nodes = work->nodes;
    for (slong k = program->value_slots; k < program->slots; k++)
        nodes[k] = cplx_mul(nodes[program->operations[k].left], nodes[program->operations[k].right]);
    for (slong k = work->n; k < program->outputs; k++) {
        cplx sum = {0};
        for (slong s = program->start[k]; s < program->start[k + 1]; s++) {
            const summand_t summand = program->summands[s];
            const cplx c = cplx_scale(work->quick->coefficients[summand.coefficient].high, summand.factor);
            sum = cplx_add(sum, cplx_mul(c, nodes[summand.slot]));
        }
        work->jacobian[k - work->n] = sum;
    }
}

/* Gauss-Jordan on [J 1], with each row scaled first. Row r of the result starts at 2 n r + n. */
static void invert_jacobian(work_t *work)
{
    const slong n = work->n;
    cplx *a = work->inverse;
    for (slong r = 0; r < n; r++) {
        double size = 0;
        for (slong c = 0; c < n; c++)
            size +=
                cplx_size(work->jacobian[r * n + c]) * (cplx_size(work->nodes[c + 1]) + 0x1p-20);
        for (slong c = 0; c < n; c++) {
            a[2 * n * r + c] = cplx_scale(work->jacobian[r * n + c], 1 / size);
            a[2 * n * r + n + c] = (cplx){r == c ? 1 / size : 0, 0};
        }
    }
    for (slong c = 0; c < n; c++) {
        cplx *pivot = a + 2 * n * c, *best = pivot;
        for (cplx *row = pivot; row < a + 2 * n * n; row += 2 * n)
            best = cplx_size(row[c]) > cplx_size(best[c]) ? row : best;
        const cplx scale = cplx_inv(best[c]);
        for (slong k = c; k < 2 * n; k++) {
            const cplx entry = cplx_mul(best[k], scale);
            best[k] = pivot[k];
            pivot[k] = entry;
        }
        for (cplx *row = a; row < a + 2 * n * n; row += 2 * n) {
            const cplx factor = row[c];
            if (row != pivot && cplx_size(factor) != 0)
                for (slong k = c + 1; k < 2 * n; k++)
                    row[k] = cplx_sub(row[k], cplx_mul(factor, pivot[k]));
        }
    }
}

static inline const cplx *inverse_row(const work_t *work, slong r)
{
    return work->inverse + (2 * r + 1) * work->n;
}

/* Sets change = Y f, and returns its largest size relative to the coordinates. */
static double find_change(work_t *work)
{
    double largest = 0x1p-200, relative = 0;
    for (slong j = 0; j < work->n; j++)
        largest = fmax(largest, cplx_size(work->nodes[j + 1]));
    for (slong j = 0; j < work->n; j++) {
        cplx sum = {0};
        for (slong i = 0; i < work->n; i++)
            sum = cplx_add(sum, cplx_mul(inverse_row(work, j)[i], work->values[i]));
        work->change[j] = sum;
        const double size = cplx_size(sum) / (cplx_size(work->nodes[j + 1]) + 0x1p-12 * largest);
        relative = size <= relative || isnan(relative) ? relative : size;
    }
    return relative;
}

/* distance >= |Y f(x)|, and defect >= |1 - Y J| but for the rounding of Y J. */
static void bound_distance_and_defect(work_t *work)
{
    const slong n = work->n;
    const double rounding = (double)(n + 2) * DOUBLE_ERROR;
    for (slong j = 0; j < n; j++) {
        const cplx *y = inverse_row(work, j);
        cplx *row = work->inverse + 2 * n * j; /* the spent half */
        double sum = cplx_size(work->change[j]);
        memset(row, 0, n * sizeof *row);
        for (slong i = 0; i < n; i++) {
            sum += cplx_size(y[i]) * (work->errors[i] + rounding * cplx_size(work->values[i]));
            for (slong k = 0; k < n; k++)
                row[k] = cplx_add(row[k], cplx_mul(y[i], work->jacobian[i * n + k]));
        }
        row[j].re -= 1;
        for (slong k = 0; k < n; k++)
            work->defect[j * n + k] = cplx_size(row[k]) + TINY;
        work->distance[j] = SLACK * sum + TINY;
    }
}

/* image >= C radii, where C >= |1 - Y J(z)| for all z within the radii of x. */
static void bound_contraction(work_t *work)
{
    const program_t *program = work->quick->program;
    const slong n = work->n;
    const double rounding = (double)(n + 2) * DOUBLE_ERROR;
    for (slong j = 0; j < n; j++)
        work->spread[j + 1] = work->radii[j] + DOUBLE_ERROR * work->moduli[j + 1];
    bound_errors(work, program->slots, n, program->outputs, DOUBLE_ERROR);
    for (slong i = 0; i < n; i++) { /* the errors of the values have been used */
        work->errors[i] = TINY;
        for (slong k = 0; k < n; k++)
            work->errors[i] += work->radii[k] * (work->errors[n + i * n + k] +
                                                 rounding * cplx_size(work->jacobian[i * n + k]));
    }
    for (slong j = 0; j < n; j++) {
        double sum = TINY;
        for (slong k = 0; k < n; k++)
            sum += work->defect[j * n + k] * work->radii[k] +
                   cplx_size(inverse_row(work, j)[k]) * work->errors[k];
        work->image[j] = SLACK * sum;
    }
}

/* The test asks that distance + image be within a quarter of the radii. Then the root is within
   distance + image, and twice that, as a square, still lies in the discs that were tested. */
static bool test(double *radii, work_t *work)
{
    bound_values(work, 0);
    bound_distance_and_defect(work);
    find_moduli(work, work->quick->program->slots);
    for (slong j = 0; j < work->n; j++)
        work->radii[j] = 8 * work->distance[j] + 0x1p-100 * work->moduli[j + 1];
    for (int inflation = 0; inflation < MOST_INFLATIONS; inflation++) {
        bound_contraction(work);
        bool inside = true;
        for (slong j = 0; j < work->n; j++) {
            radii[j] = 2 * SLACK * (work->distance[j] + work->image[j]);
            inside &= 2 * radii[j] <= work->radii[j] && radii[j] < 0x1p900;
            work->radii[j] = fmax(work->radii[j], 4 * radii[j]);
        }
        if (inside)
            return true;
    }
    return false;
}

static bool prove(twofold_t *x, double *radii, const quick_t *quick)
{
    work_t work;
    work_init(&work, quick, quick->program->variables * quick->program->variables);
    double size = INFINITY;
    for (int step = 1, slow = 0;; step++) {
        const double before = size;
        evaluate(&work, x);
        evaluate_jacobian(&work);
        invert_jacobian(&work);
        size = find_change(&work);
        slow += size > before / 4;
        if (!(size > 0x1p-72) || step == MOST_STEPS || slow == 3)
            break;
        for (slong j = 0; j < work.n; j++)
            x[j] = twofold_addmul(x[j], (twofold_t){.high = work.change[j]},
                                  (twofold_t){.high = {-1, 0}});
    }
    const bool proven = isfinite(size) && test(radii, &work);
    work_clear(&work);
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
    .residual = residual, .prove = prove, .is_ieee = is_ieee};
