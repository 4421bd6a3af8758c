/* One path in each lane, each with its own tau and step; a lane that is done takes the next path.
   A step predicts by cubic Hermite extrapolation and corrects by two steps of Newton's method. The
   second one's elimination also gives the tangent, so the predictor costs no evaluation. */
#include "base/cvec.h"
#include "method/homotopy/homotopy.h"

#define CONTRACTION 0.125 /* the most that the second correction may be of the first */
#define NOISE 1e-8        /* below this a correction says nothing */

typedef struct {
    const homotopy_t *homotopy;
    const track_options_t *options;
    slong n;
    cvec *coefficients, *slopes, *nodes;
    cvec *matrix; /* n rows of n + 2: the Jacobian, the values, their derivatives by tau */
    cvec *y, *tangent, *old_y, *old_tangent;
    vec *powers;
    vec tau, step, last_step; /* the last step is 0 before there is a tangent, and -1 after */
    path_t *paths[WIDTH];
    int steps[WIDTH];
} tracker_t;

/* exp(x) for x <= 0, to ten digits, and never so small that products become subnormal. */
ALWAYS_INLINE vec vec_exp(vec x)
{
    const vec magic = vec_all(0x1.8p52);
    x = vec_max(x, vec_all(-200));
    const vec shifted = x * 1.4426950408889634 + magic;
    const vec rest = vec_muladd(shifted - magic, vec_all(-0.6931471805599453), x);
    vec sum = vec_all(1.0 / 40320);
    static const double TAYLOR[] = {1.0 / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 0.5, 1, 1};
    UNROLLED for (int k = 0; k < 8; k++) sum = vec_muladd(sum, rest, vec_all(TAYLOR[k]));
    return (vec)((ivec)sum + ((ivec)shifted << 52));
}

static void set_coefficients(tracker_t *tracker, vec tau)
{
    const homotopy_t *homotopy = tracker->homotopy;
    vec remaining = -tau; /* 1 - t */
    for (int lane = 0; homotopy->polyhedral && lane < WIDTH; lane++)
        remaining[lane] = -expm1(tau[lane]);
    for (slong k = 0; k < homotopy->program.terms; k++) {
        const cvec gap = cvec_all(cplx_sub(homotopy->start[k], homotopy->target[k]));
        cvec c = cvec_add(cvec_all(homotopy->target[k]), cvec_scale(gap, remaining));
        if (homotopy->polyhedral) {
            const vec weight = vec_exp(tracker->powers[k] * tau);
            c = cvec_scale(c, weight);
            tracker->slopes[k] = cvec_add(cvec_scale(c, tracker->powers[k]),
                                          cvec_scale(gap, (remaining - 1) * weight));
        }
        tracker->coefficients[k] = c;
    }
}

static void evaluate(tracker_t *tracker, bool with_slopes)
{
    const program_t *program = &tracker->homotopy->program;
    const slong n = tracker->n, *start = program->start;
    const summand_t *summands = program->summands;
    cvec *nodes = tracker->nodes;
    for (slong k = n + 1; k < program->slots; k++)
        nodes[k] = cvec_mul(nodes[program->operations[k].left], nodes[program->operations[k].right]);
    for (slong i = 0; i < n; i++) {
        cvec *row = tracker->matrix + i * (n + 2), value = {0}, slope = {0};
        for (slong k = start[i]; k < start[i + 1]; k++) {
            value = cvec_add(value, cvec_mul(tracker->coefficients[k], nodes[summands[k].slot]));
            if (with_slopes)
                slope = cvec_add(slope, cvec_mul(tracker->slopes[k], nodes[summands[k].slot]));
        }
        row[n] = value;
        row[n + 1] = slope;
        for (slong j = 0, output = n + i * n; j < n; j++, output++) {
            cvec sum = {0};
            for (slong s = start[output]; s < start[output + 1]; s++) {
                const cvec term =
                    cvec_mul(tracker->coefficients[summands[s].coefficient], nodes[summands[s].slot]);
                const vec factor = vec_all(summands[s].factor);
                sum = (cvec){vec_muladd(term.re, factor, sum.re),
                             vec_muladd(term.im, factor, sum.im)};
            }
            row[j] = sum;
        }
    }
}

/* Lanes exchange rows under a mask, and only for a clearly larger pivot. */
static void solve(cvec *matrix, slong n)
{
    const slong width = n + 2;
    cvec *const end = matrix + n * width;
    for (slong c = 0; c < n; c++) {
        cvec *pivot = matrix + c * width;
        for (cvec *row = pivot + width; row < end; row += width) {
            const ivec larger = (ivec)(cvec_norm(row[c]) > 256 * cvec_norm(pivot[c]));
            for (slong k = ivec_any(larger) ? c : width; k < width; k++) {
                const cvec upper = pivot[k];
                pivot[k] = cvec_select(larger, row[k], upper);
                row[k] = cvec_select(larger, upper, row[k]);
            }
        }
        const cvec inverse = cvec_inv(pivot[c]);
        for (slong k = c + 1; k < width; k++)
            pivot[k] = cvec_mul(pivot[k], inverse);
        for (cvec *row = pivot + width; row < end; row += width) {
            const cvec factor = row[c];
            for (slong k = ivec_any((ivec)factor.re | (ivec)factor.im) ? c + 1 : width; k < width;
                 k++)
                row[k] = cvec_mulsub(factor, pivot[k], row[k]);
        }
    }
    for (slong c = n - 1; c > 0; c--)
        for (cvec *row = matrix, *known = matrix + c * width; row < known; row += width) {
            row[n] = cvec_mulsub(row[c], known[n], row[n]);
            row[n + 1] = cvec_mulsub(row[c], known[n + 1], row[n + 1]);
        }
}

static vec largest_norm(const cvec *y, slong n)
{
    vec largest = {0};
    for (slong j = 0; j < n; j++)
        largest = vec_max(largest, cvec_norm(y[j]));
    return largest;
}

/* One step of Newton's method on nodes 1 to n. Returns the square of its relative size. */
static vec correct(tracker_t *tracker, bool with_slopes)
{
    const slong n = tracker->n;
    cvec *y = tracker->nodes + 1;
    evaluate(tracker, with_slopes);
    solve(tracker->matrix, n);
    const vec floor = largest_norm(y, n) * 1e-2 + 1e-6;
    vec size = {0};
    for (slong j = 0; j < n; j++) {
        const cvec change = tracker->matrix[j * (n + 2) + n];
        size += cvec_norm(change) / (cvec_norm(y[j]) + floor);
        y[j] = cvec_sub(y[j], change);
    }
    return size;
}

/* With one point known, this is Euler's step. */
static void predict(tracker_t *tracker, vec step)
{
    const ivec cubic = (ivec)(tracker->last_step > 0);
    const vec last = vec_select(cubic, tracker->last_step, vec_all(1));
    const vec r = vec_select(cubic, step / last, vec_all(0));
    const vec back = r * r * (3 + 2 * r), now = step * (1 + r) * (1 + r),
              before = step * r * (1 + r);
    for (slong j = 0; j < tracker->n; j++) {
        const cvec y = tracker->y[j];
        const cvec drift = cvec_add(cvec_scale(tracker->tangent[j], now),
                                    cvec_scale(tracker->old_tangent[j], before));
        tracker->nodes[j + 1] =
            cvec_add(cvec_add(y, drift), cvec_scale(cvec_sub(tracker->old_y[j], y), back));
    }
}

/* Tries one step in all lanes. Returns where it was accepted. */
static ivec advance(tracker_t *tracker)
{
    const slong n = tracker->n;
    const ivec fresh = (ivec)(tracker->last_step == 0),
               last = (ivec)(tracker->step >= -tracker->tau);
    const vec step = vec_select(fresh, vec_all(0), vec_select(last, -tracker->tau, tracker->step));
    predict(tracker, step);
    set_coefficients(tracker, tracker->tau + step);
    const vec first = correct(tracker, false), second = correct(tracker, true);
    const double tolerance = tracker->options->tolerance * tracker->options->tolerance;
    const vec contraction = second / (first + NOISE * NOISE / (CONTRACTION * CONTRACTION));
    const vec badness = vec_max(first / tolerance, contraction / (CONTRACTION * CONTRACTION));
    const ivec accepted = (ivec)(badness < 1) | (fresh & (ivec)(second < 1));
    for (slong j = 0; j < n; j++) {
        const cvec tangent = cvec_scale(tracker->matrix[j * (n + 2) + n + 1], vec_all(-1));
        tracker->old_y[j] = cvec_select(accepted, tracker->y[j], tracker->old_y[j]);
        tracker->old_tangent[j] =
            cvec_select(accepted, tracker->tangent[j], tracker->old_tangent[j]);
        tracker->y[j] = cvec_select(accepted, tracker->nodes[j + 1], tracker->y[j]);
        tracker->tangent[j] = cvec_select(accepted, tangent, tracker->tangent[j]);
    }
    vec factor = badness; /* the square of an error of order 4 */
    for (int lane = 0; lane < WIDTH; lane++)
        factor[lane] = 0.72 / sqrt(sqrt(sqrt(badness[lane] + 1e-4)));
    factor = vec_select((ivec)(factor > 0.2), factor, vec_all(0.2));
    tracker->tau += vec_select(accepted, step, vec_all(0));
    tracker->step = vec_select(fresh, tracker->step, step * factor);
    tracker->last_step =
        vec_select(accepted, vec_select(fresh, vec_all(-1), step), tracker->last_step);
    return accepted;
}

/* An idle lane keeps a copy of a path, so that it computes nothing subnormal. */
static void load_lane(tracker_t *tracker, int lane, const path_t *path)
{
    for (slong j = 0; j < tracker->n; j++) {
        cvec_set(tracker->y + j, lane, path->y[j]);
        cvec_set(tracker->old_y + j, lane, path->y[j]);
        cvec_set(tracker->tangent + j, lane, (cplx){0});
        cvec_set(tracker->old_tangent + j, lane, (cplx){0});
    }
    tracker->tau[lane] = path->tau;
    tracker->step[lane] = path->step;
    tracker->last_step[lane] = 0;
    tracker->steps[lane] = 0;
    if (tracker->homotopy->polyhedral)
        homotopy_powers((double *)tracker->powers + lane, WIDTH, tracker->homotopy, path->cell);
}

/* Stores the lane's path if it is done for now, and tells whether it is. */
static bool retire_lane(tracker_t *tracker, int lane, bool accepted, double norm)
{
    const double tau = tracker->tau[lane], horizon = tracker->options->horizon;
    path_t *path = tracker->paths[lane];
    if (accepted && tau == 0)
        path->status = PATH_ARRIVED;
    else if (!(norm < horizon * horizon) || tracker->last_step[lane] == 0 ||
             tracker->step[lane] < 1e-9 * -tau || -tau * horizon < 1e-8)
        path->status = PATH_LOST;
    else if (++tracker->steps[lane] < tracker->options->steps)
        return false;
    for (slong j = 0; j < tracker->n; j++)
        path->y[j] = cvec_get(tracker->y[j], lane);
    path->tau = tau;
    path->step = tracker->step[lane];
    tracker->paths[lane] = NULL;
    return true;
}

static void track(path_t *const *paths, slong count, const homotopy_t *homotopy,
                  const track_options_t *options)
{
    const slong n = homotopy->system.variables, terms = homotopy->program.terms;
    tracker_t tracker = {homotopy, options, n};
    tracker.coefficients =
        memory_aligned(3 * terms + homotopy->program.slots + n * (n + 6), sizeof(cvec));
    tracker.slopes = tracker.coefficients + terms;
    tracker.nodes = tracker.slopes + terms;
    tracker.matrix = tracker.nodes + homotopy->program.slots;
    tracker.y = tracker.matrix + n * (n + 2);
    tracker.tangent = tracker.y + n;
    tracker.old_y = tracker.tangent + n;
    tracker.old_tangent = tracker.old_y + n;
    tracker.powers = (vec *)(tracker.old_tangent + n);
    tracker.nodes[0] = cvec_all((cplx){1, 0});
    for (slong k = 0; k < terms; k++)
        tracker.slopes[k] = cvec_all(cplx_sub(homotopy->target[k], homotopy->start[k]));
    for (int lane = 0; lane < WIDTH; lane++)
        load_lane(&tracker, lane, paths[0]);
    for (slong next = 0, busy = 0; busy > 0 || next < count;) {
        for (int lane = 0; lane < WIDTH; lane++)
            if (!tracker.paths[lane] && next < count) {
                load_lane(&tracker, lane, tracker.paths[lane] = paths[next++]);
                busy++;
            } else if (!tracker.paths[lane]) {
                tracker.last_step[lane] = 0;
            }
        const ivec accepted = advance(&tracker);
        const vec norms = largest_norm(tracker.y, n);
        for (int lane = 0; lane < WIDTH; lane++)
            busy -= tracker.paths[lane] && retire_lane(&tracker, lane, accepted[lane], norms[lane]);
        if (homotopy->polyhedral) /* a term with a high power enters within a short tau */
            tracker.step =
                vec_select((ivec)(tracker.tau < -0.05) & (ivec)(tracker.step > -0.7 * tracker.tau),
                           -0.7 * tracker.tau, tracker.step);
    }
    memory_free_aligned(tracker.coefficients);
}

const track_kernel_t KERNEL(track_kernel) = {track};
