/* The vector kernel that proves simple roots by Krawczyk's test in double-double arithmetic.

   Newton's method and the test of krawczyk.c, at one point in each lane, with the error bounds of
   run.h.

   Let Y be any matrix, D the discs of radii r about x, and C >= |1 - Y J(z)| for all z in D. Then
   z - Y f(z) takes D to within C r of x - Y f(x). If that is inside D, the map is a contraction, so
   D holds exactly one root, a simple one, and it is within C r of x - Y f(x). So the test yields
   Newton's next point with its error, and that point need not be evaluated. */
#include "prove/quick/pair.h"
#include "prove/quick/run.h"

/* Sizes relative to the coordinates. After a step this small, the last inverse serves again. */
#define SMALL_STEP 0x1p-28
/* A step whose square is likely to be within CONVERGED, so that the test is worth its time. */
#define FINAL_STEP 0x1p-44
/* This leaves 19 bits to spare beside 17 digits. */
#define CONVERGED 0x1p-76
enum { MOST_STEPS = 12, MOST_SLOW_STEPS = 3, MOST_INFLATIONS = 4 };

/* What the test knows of one coordinate. */
typedef struct {
    vec scale; /* what its steps are measured against */
    cvec step; /* Y f(x) */
    vec noise; /* bounds the error of x - step as it is computed */
    vec image; /* bounds C r */
    vec pivot; /* the row that elimination took for this column */
} tested_coordinate_t;

typedef struct {
    run_t run;
    slong n;
    ivec open;     /* the lanes that are neither proven nor given up */
    cvec *inverse; /* Y, by rows */
    tested_coordinate_t *coordinates;
    vec *radii, *row_errors, *row_scales;
    cvec *product_row;
} lane_test_t;

static void test_init(lane_test_t *test, const quick_t *quick)
{
    const slong n = quick->program->variables;
    *test = (lane_test_t){.n = n,
                          .inverse = NEW_LANES(cvec, n * n),
                          .coordinates = NEW_LANES(tested_coordinate_t, n),
                          .radii = NEW_LANES(vec, n),
                          .row_errors = NEW_LANES(vec, n),
                          .row_scales = NEW_LANES(vec, n),
                          .product_row = NEW_LANES(cvec, n)};
    run_init(&test->run, quick, true);
}

static void test_clear(lane_test_t *test)
{
    run_clear(&test->run);
    memory_free_aligned(test->inverse);
    memory_free_aligned(test->coordinates);
    memory_free_aligned(test->radii);
    memory_free_aligned(test->row_errors);
    memory_free_aligned(test->row_scales);
    memory_free_aligned(test->product_row);
}

ALWAYS_INLINE bool any_open(const lane_test_t *test, ivec lanes)
{
    return ivec_any(test->open & lanes);
}

ALWAYS_INLINE bool is_zero(const lane_test_t *test, cvec a)
{
    return !any_open(test, (ivec)(cvec_size(a) != 0));
}

/* Exchanges line c of the matrix with each lane's line of that pivot. Lines are `apart` entries
   from each other, and their entries `along`. */
static void exchange(lane_test_t *test, slong c, slong apart, slong along)
{
    const vec pivot = test->coordinates[c].pivot;
    ivec waiting = test->open & (ivec)(pivot != (double)c);
    for (int lane = 0; ivec_any(waiting); lane++) {
        if (!waiting[lane])
            continue;
        const ivec lanes = (ivec)(pivot == pivot[lane]);
        cvec *a = test->inverse + c * apart, *b = test->inverse + (slong)pivot[lane] * apart;
        for (slong k = 0; k < test->n * along; k += along) {
            const cvec old = a[k];
            a[k] = cvec_select(lanes, b[k], old);
            b[k] = cvec_select(lanes, old, b[k]);
        }
        waiting &= ~lanes;
    }
}

/* One column of Gauss-Jordan elimination in place. It passes over zeros, for the sake of large
   systems. */
static void eliminate(lane_test_t *test, slong c)
{
    const slong n = test->n;
    cvec *const a = test->inverse, *const pivot_row = a + c * n;
    vec best = cvec_size(pivot_row[c]), pivot = vec_all((double)c);
    for (slong r = c + 1; r < n; r++) {
        const vec size = cvec_size(a[r * n + c]);
        pivot = vec_select((ivec)(size > best), vec_all((double)r), pivot);
        best = vec_max(size, best);
    }
    test->coordinates[c].pivot = pivot;
    exchange(test, c, n, 1);

    /* Scaled first, so that the square of the modulus stays in range. */
    const cvec scale = cvec_scale(cvec_inv(cvec_scale(pivot_row[c], 1 / best)), 1 / best);
    pivot_row[c] = cvec_all((cplx){1, 0});
    slong first = 0, end = n;
    while (first < c && is_zero(test, pivot_row[first]))
        first++;
    while (end > c + 1 && is_zero(test, pivot_row[end - 1]))
        end--;
    for (slong k = first; k < end; k++)
        pivot_row[k] = cvec_mul(pivot_row[k], scale);
    for (cvec *row = a; row < a + n * n; row += n) {
        const cvec factor = row[c];
        if (row == pivot_row || is_zero(test, factor))
            continue;
        row[c] = (cvec){0};
        for (slong k = first; k < end; k++)
            row[k] = cvec_mulsub(factor, pivot_row[k], row[k]);
    }
}

/* Each row is scaled first, and the columns of the result make up for that. */
static void invert_jacobian(lane_test_t *test)
{
    const run_t *run = &test->run;
    const slong n = test->n;
    memset(test->inverse, 0, n * n * sizeof(cvec));
    for (slong r = 0; r < n; r++) {
        vec size = {0};
        for (slong e = run->row_start[r]; e < run->row_start[r + 1]; e++)
            size += cvec_size(run->jacobian[e]) *
                    (cvec_size(run->inputs[run->entries[e].column].high) + 0x1p-20);
        test->row_scales[r] = 1 / size;
        for (slong e = run->row_start[r]; e < run->row_start[r + 1]; e++)
            test->inverse[r * n + run->entries[e].column] =
                cvec_scale(run->jacobian[e], test->row_scales[r]);
    }
    for (slong c = 0; c < n; c++)
        eliminate(test, c);
    for (slong c = n - 1; c >= 0; c--)
        exchange(test, c, 1, n);
    for (slong r = 0; r < n; r++)
        for (slong c = 0; c < n; c++)
            test->inverse[r * n + c] = cvec_scale(test->inverse[r * n + c], test->row_scales[c]);
}

/* Sets the steps and the scales, and returns the largest step in its scale, or NaN. */
static vec find_step(lane_test_t *test)
{
    const run_t *run = &test->run;
    vec largest = vec_all(0x1p-200), relative = {0}, total = {0};
    for (slong j = 0; j < test->n; j++)
        largest = vec_max(largest, cvec_size(run->inputs[j].high));
    for (slong j = 0; j < test->n; j++) {
        tested_coordinate_t *x = test->coordinates + j;
        cvec sum = {0};
        for (slong i = 0; i < test->n; i++)
            sum = cvec_muladd(test->inverse[j * test->n + i], run->values[i], sum);
        x->step = sum;
        x->scale = cvec_size(run->inputs[j].high) + 0x1p-12 * largest;
        relative = vec_max(relative, cvec_size(sum) / x->scale);
        total += cvec_size(sum);
    }
    return vec_select((ivec)(total < INFINITY), relative, vec_all(NAN));
}

/* The errors of the values, of their product with Y, and of taking the step. */
static void bound_noise(lane_test_t *test)
{
    run_t *run = &test->run;
    const slong n = test->n;
    run_bound_values(run, NULL, 0);
    for (slong i = 0; i < n; i++)
        test->row_errors[i] =
            run->errors[i] + (double)(n + 1) * DOUBLE_ERROR * cvec_size(run->values[i]);
    for (slong j = 0; j < n; j++) {
        tested_coordinate_t *x = test->coordinates + j;
        vec sum = 0x1p-103 * (run->inputs[j].modulus + cvec_size(x->step));
        for (slong i = 0; i < n; i++)
            sum = vec_muladd(cvec_size(test->inverse[j * n + i]), test->row_errors[i], sum);
        x->noise = SLACK * sum + TINY;
    }
}

/* C r is at most |1 - Y J| r, with Y J as it is computed, plus |Y| times the errors of the rows of
   J and of that product. */
static void bound_image(lane_test_t *test)
{
    run_t *run = &test->run;
    const slong n = test->n;
    const vec *radii = test->radii;
    cvec *product = test->product_row;
    run_bound_jacobian(test->row_errors, run, radii);
    for (slong i = 0; i < n; i++) {
        vec size = {0};
        for (slong e = run->row_start[i]; e < run->row_start[i + 1]; e++)
            size = vec_muladd(cvec_size(run->jacobian[e]), radii[run->entries[e].column], size);
        test->row_errors[i] += (double)(n + 1) * DOUBLE_ERROR * size;
    }
    for (slong j = 0; j < n; j++) {
        vec sum = vec_all(TINY);
        for (slong i = 0; i < n; i++) {
            const cvec y = test->inverse[j * n + i];
            sum = vec_muladd(cvec_size(y), test->row_errors[i], sum);
            for (slong e = run->row_start[i]; e < run->row_start[i + 1]; e++) {
                cvec *entry = product + run->entries[e].column;
                *entry = cvec_muladd(y, run->jacobian[e], *entry);
            }
        }
        product[j].re -= 1;
        for (slong k = 0; k < n; k++) {
            sum = vec_muladd(cvec_size(product[k]) + TINY, radii[k], sum);
            product[k] = (cvec){0};
        }
        test->coordinates[j].image = SLACK * sum;
    }
}

/* Twice the distance that the root may have from x - step. */
ALWAYS_INLINE vec final_radius(const tested_coordinate_t *x)
{
    return 2 * SLACK * (x->noise + x->image);
}

/* The lanes in which twice the final radii about x - step lie in the discs that were tested. The
   discs grow while one of the `wanted` lanes fails. No disc starts far smaller than the others,
   relatively, for it would not hold what they add to its image. */
static ivec passes(lane_test_t *test, vec step_size, ivec wanted)
{
    const vec least = vec_select((ivec)(step_size < FINAL_STEP), step_size, vec_all(FINAL_STEP));
    bound_noise(test);
    for (slong j = 0; j < test->n; j++) {
        const tested_coordinate_t *x = test->coordinates + j;
        test->radii[j] =
            1.25 * cvec_size(x->step) + 8 * x->noise + least / 4 * test->run.inputs[j].modulus;
    }
    for (int inflation = 1;; inflation++) {
        bound_image(test);
        ivec inside = ivec_all(UINT64_MAX);
        for (slong j = 0; j < test->n; j++) {
            const tested_coordinate_t *x = test->coordinates + j;
            const vec reach = SLACK * (cvec_size(x->step) + 2 * final_radius(x));
            inside &= (ivec)(reach <= test->radii[j]) & (ivec)(reach < 0x1p900);
        }
        if (!any_open(test, wanted & ~inside) || inflation == MOST_INFLATIONS)
            return inside;
        for (slong j = 0; j < test->n; j++) {
            const tested_coordinate_t *x = test->coordinates + j;
            const vec wider =
                vec_max(test->radii[j], 1.25 * cvec_size(x->step) + 4 * final_radius(x));
            test->radii[j] = vec_select(inside, test->radii[j], wider);
        }
    }
}

/* After the test: the lanes in which another step would gain nothing that is needed. */
static ivec is_sharp(const lane_test_t *test)
{
    ivec sharp = ivec_all(UINT64_MAX);
    for (const tested_coordinate_t *x = test->coordinates; x < test->coordinates + test->n; x++)
        sharp &= (ivec)(x->image <= CONVERGED * x->scale + x->noise);
    return sharp;
}

static void take_step(lane_test_t *test)
{
    for (slong j = 0; j < test->n; j++) {
        slot_t *x = test->run.inputs + j;
        const twofolds_t moved =
            twofolds_sub(twofolds_of(x->high, x->low), test->coordinates[j].step);
        x->high = cvec_select(test->open, twofolds_high(moved), x->high);
        x->low = cvec_select(test->open, twofolds_low(moved), x->low);
    }
}

static void store_root(twofold_t *x, double *radii, const lane_test_t *test, int lane)
{
    for (slong j = 0; j < test->n; j++) {
        const slot_t *input = test->run.inputs + j;
        x[j] = (twofold_t){.high = cvec_get(input->high, lane), .low = cvec_get(input->low, lane)};
        radii[j] = final_radius(test->coordinates + j)[lane];
    }
}

/* A lane has its last try when its steps have ended or ceased to shrink, and only with an inverse
   of its own point. Until then the test waits for all lanes to be ready. */
static void prove_lanes(bool *proven, twofold_t *x, double *radii, slong lanes, lane_test_t *test)
{
    run_load(&test->run, x, lanes);
    for (int lane = 0; lane < WIDTH; lane++)
        test->open[lane] = lane < lanes ? UINT64_MAX : 0;
    vec before = vec_all(INFINITY), slow_steps = {0};
    bool invert = true;
    for (int step = 1; ivec_any(test->open); step++) {
        run_values(&test->run);
        run_jacobian(&test->run);
        if (invert)
            invert_jacobian(test);
        const vec size = find_step(test);
        slow_steps += vec_select((ivec)(size > before / 4), vec_all(1), vec_all(0));
        before = size;
        test->open &= (ivec)(size < INFINITY);
        const ivec ended = (ivec)(size <= CONVERGED) | (ivec)(slow_steps >= MOST_SLOW_STEPS) |
                           (ivec)(vec_all(step) >= MOST_STEPS);
        const ivec last = invert ? ended : ivec_all(0), ready = last | (ivec)(size < FINAL_STEP);
        const bool due = any_open(test, last) || (any_open(test, ready) && !any_open(test, ~ready));
        ivec passed = {0};
        if (due) {
            passed = test->open & passes(test, size, ready);
            passed &= last | is_sharp(test);
        }
        take_step(test);
        for (int lane = 0; lane < lanes; lane++)
            if (passed[lane]) {
                proven[lane] = true;
                store_root(x + lane * test->run.program->inputs, radii + lane * test->n, test,
                           lane);
            }
        test->open &= ~(passed | last);
        invert =
            !invert || any_open(test, ~(ivec)(size < SMALL_STEP) | (due ? ready : ivec_all(0)));
    }
}

static void prove(bool *proven, twofold_t *x, double *radii, slong count, const quick_t *quick)
{
    lane_test_t test;
    test_init(&test, quick);
    for (slong k = 0; k < count; k += WIDTH)
        prove_lanes(proven + k, x + k * quick->program->inputs, radii + k * test.n,
                    FLINT_MIN(WIDTH, count - k), &test);
    test_clear(&test);
}

/* Linking with -ffast-math flushes subnormal numbers to zero, however this was compiled. */
static bool is_ieee(void)
{
    static const volatile double ONE = 1, SMALL = 0x1p-60, LEAST = DBL_MIN;
    const bool lanes_keep_order = pairs_sum(vec_all(ONE), vec_all(SMALL)).low[0] == 0x1p-60;
    const volatile double subnormal = LEAST / 2;
    return pairs_are_exact() && lanes_keep_order && subnormal * 2 == DBL_MIN;
}

const quick_kernel_t KERNEL(quick_kernel) = {
    .prove = prove, .enclose = run_enclose, .residuals = run_residuals, .is_ieee = is_ieee};
