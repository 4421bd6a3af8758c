/* The vector kernel of the path tracker: prediction and correction in doubles.

   One path in each lane, each with its own tau and step; a lane that is done takes the next path.
   A step predicts by cubic Hermite extrapolation and corrects by two steps of Newton's method. The
   second one's elimination also gives the tangent, so the predictor costs no evaluation. */
#include "numeric/track.h"
#include "numeric/track_linear.h"

#define CONTRACTION 0.125      /* the most that the second correction may be of the first */
#define NOISE 1e-8             /* below this a correction says nothing */
#define LEAST_STEP 1e-9        /* as a share of the way that is left */
#define NEAR_END 1e-2          /* within this tau, a path that has not arrived is creeping */
#define LEAST_POWER (1.0 / 64) /* of tau, that a coordinate is believed to follow */

typedef struct {
    const deformation_t *deformation;
    const track_options_t *options;
    slong n;
    cvec *coefficients, *slopes; /* of the terms, and their derivatives by tau */
    vec *powers;
    cvec *slots;
    cvec *side, *side_gap; /* the right-hand sides at the end, and at the start less those */
    bool has_sides, has_origins;
    cvec *fixed;          /* by slot: where a fixed input ends */
    cvec *drifts;         /* by value slot: the derivative by t that moving inputs give it */
    bool *moves;          /* by value slot: whether it depends on a fixed input */
    vec remaining, speed; /* 1 - t, and the derivative of t by tau */
    cvec *matrix;         /* n rows of n + 2: the Jacobian, the values, their derivatives by tau */
    cvec *y, *tangent, *old_y, *old_tangent;
    vec tau, step, last_step; /* the last step is 0 before there is a tangent, and -1 after */
    vec error;                /* the square of the last accepted correction */
    /* For the limits: a point passed earlier, tau and tau y' there, and the guess that it gave. */
    cvec *mark, *mark_drift, *guess;
    vec mark_tau; /* 0 if there is none */
    path_t *paths[WIDTH];
    int steps[WIDTH], polishes[WIDTH];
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
    const deformation_t *deformation = tracker->deformation;
    const cplx *start = deformation->start, *target = deformation->target;
    vec remaining = -tau;
    for (int lane = 0; deformation->powers && lane < WIDTH; lane++)
        remaining[lane] = -expm1(tau[lane]);
    tracker->remaining = remaining;
    tracker->speed = deformation->powers ? 1 - remaining : vec_all(1);
    for (slong k = tracker->n + 1; tracker->has_origins && k <= deformation->program->inputs; k++)
        tracker->slots[k] = cvec_sub(tracker->fixed[k], cvec_scale(tracker->drifts[k], remaining));
    for (slong k = 0; start && k < deformation->program->terms; k++) {
        const cvec gap = cvec_all(cplx_sub(start[k], target[k]));
        cvec c = cvec_add(cvec_all(target[k]), cvec_scale(gap, remaining));
        if (deformation->powers) {
            const vec weight = vec_exp(tracker->powers[k] * tau);
            c = cvec_scale(c, weight);
            tracker->slopes[k] = cvec_add(cvec_scale(c, tracker->powers[k]),
                                          cvec_scale(gap, (remaining - 1) * weight));
        }
        tracker->coefficients[k] = c;
    }
}

static void run_operations(tracker_t *tracker)
{
    const program_t *program = tracker->deformation->program;
    const cplx *constants = tracker->deformation->target;
    cvec *slots = tracker->slots;
    for (slong k = program->inputs + 1; k < program->slots; k++) {
        const operation_t operation = program->operations[k];
        if (operation.kind == OPERATION_PRODUCT) {
            slots[k] = cvec_mul(slots[operation.left], slots[operation.right]);
        } else if (operation.kind == OPERATION_INVERSE) {
            slots[k] = cvec_inv(slots[operation.left]);
        } else {
            cvec sum = {0};
            for (slong s = operation.left; s < operation.right; s++) {
                const summand_t summand = program->inner[s];
                const cplx c = cplx_scale(constants[summand.coefficient], summand.factor);
                sum = cvec_muladd(cvec_all(c), slots[summand.slot], sum);
            }
            slots[k] = sum;
        }
    }
}

static void mark_moving_slots(tracker_t *tracker)
{
    const program_t *program = tracker->deformation->program;
    bool *moves = tracker->moves;
    for (slong k = tracker->n + 1; k <= program->inputs; k++)
        moves[k] = true;
    for (slong k = program->inputs + 1; k < program->value_slots; k++) {
        const operation_t operation = program->operations[k];
        if (operation.kind != OPERATION_SUM)
            moves[k] = moves[operation.left] || moves[operation.right];
        for (slong s = operation.left; operation.kind == OPERATION_SUM && s < operation.right; s++)
            moves[k] |= moves[program->inner[s].slot];
    }
}

ALWAYS_INLINE cvec drift_of_sum(const tracker_t *tracker, const summand_t *summands, slong from,
                                slong end)
{
    cvec sum = {0};
    for (slong s = from; s < end; s++)
        if (tracker->moves[summands[s].slot])
            sum = cvec_muladd(cvec_all(tracker->deformation->target[summands[s].coefficient]),
                              tracker->drifts[summands[s].slot], sum);
    return sum;
}

/* Differentiates forward, in the direction in which the inputs move. */
static void add_drifts(tracker_t *tracker)
{
    const program_t *program = tracker->deformation->program;
    const slong n = tracker->n;
    const cvec *slots = tracker->slots;
    cvec *drifts = tracker->drifts;
    for (slong k = program->inputs + 1; k < program->value_slots; k++) {
        const slong a = program->operations[k].left, b = program->operations[k].right;
        if (!tracker->moves[k])
            continue;
        if (program->operations[k].kind == OPERATION_PRODUCT)
            drifts[k] = cvec_muladd(drifts[a], slots[b], cvec_mul(slots[a], drifts[b]));
        else if (program->operations[k].kind == OPERATION_INVERSE)
            drifts[k] = cvec_mulsub(cvec_mul(slots[k], slots[k]), drifts[a], (cvec){0});
        else
            drifts[k] = drift_of_sum(tracker, program->inner, a, b);
    }
    for (slong i = 0; i < n; i++)
        tracker->matrix[i * (n + 2) + n + 1] =
            drift_of_sum(tracker, program->summands, program->start[i], program->start[i + 1]);
}

static void evaluate(tracker_t *tracker, bool with_slopes)
{
    const program_t *program = tracker->deformation->program;
    const slong n = tracker->n, *start = program->start;
    const summand_t *summands = program->summands;
    const cvec *slots = tracker->slots, *coefficients = tracker->coefficients;
    with_slopes = with_slopes && tracker->deformation->start;
    run_operations(tracker);
    for (slong i = 0; i < n; i++) {
        cvec *row = tracker->matrix + i * (n + 2), value = {0}, slope = {0};
        for (slong k = start[i]; k < start[i + 1]; k++) {
            value = cvec_add(value, cvec_mul(coefficients[k], slots[summands[k].slot]));
            if (with_slopes)
                slope = cvec_add(slope, cvec_mul(tracker->slopes[k], slots[summands[k].slot]));
        }
        if (tracker->has_sides) {
            const cvec gap = tracker->side_gap[i];
            value =
                cvec_sub(cvec_sub(value, tracker->side[i]), cvec_scale(gap, tracker->remaining));
            slope = cvec_add(slope, cvec_scale(gap, tracker->speed));
        }
        row[n] = value;
        row[n + 1] = slope;
        for (slong j = 0, output = n + i * n; j < n; j++, output++) {
            cvec sum = {0};
            for (slong s = start[output]; s < start[output + 1]; s++) {
                const cvec term =
                    cvec_mul(coefficients[summands[s].coefficient], slots[summands[s].slot]);
                const vec factor = vec_all(summands[s].factor);
                sum = (cvec){vec_muladd(term.re, factor, sum.re),
                             vec_muladd(term.im, factor, sum.im)};
            }
            row[j] = sum;
        }
    }
}

static vec largest_norm(const cvec *y, slong n)
{
    vec largest = {0};
    for (slong j = 0; j < n; j++)
        largest = vec_max(largest, cvec_norm(y[j]));
    return largest;
}

/* One step of Newton's method on slots 1 to n. Returns the square of its relative size. */
static vec correct(tracker_t *tracker, bool with_slopes)
{
    const slong n = tracker->n;
    cvec *y = tracker->slots + 1;
    evaluate(tracker, with_slopes);
    if (with_slopes && tracker->has_origins)
        add_drifts(tracker);
    solve(tracker->matrix, n);
    const double *units = tracker->options->units;
    const vec common = largest_norm(y, n) * 1e-2 + 1e-6;
    vec size = {0};
    for (slong j = 0; j < n; j++) {
        const cvec change = tracker->matrix[j * (n + 2) + n];
        const vec floor = units ? vec_all(units[j] * units[j]) : common;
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
        tracker->slots[j + 1] =
            cvec_add(cvec_add(y, drift), cvec_scale(cvec_sub(tracker->old_y[j], y), back));
    }
}

/* Tries one step in all lanes. */
static void advance(tracker_t *tracker)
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
        tracker->y[j] = cvec_select(accepted, tracker->slots[j + 1], tracker->y[j]);
        tracker->tangent[j] = cvec_select(accepted, tangent, tracker->tangent[j]);
    }
    vec factor = badness; /* the square of an error of order 4 */
    for (int lane = 0; lane < WIDTH; lane++)
        factor[lane] = 0.72 / sqrt(sqrt(sqrt(badness[lane] + 1e-4)));
    factor = vec_select((ivec)(factor > 0.2), factor, vec_all(0.2));
    tracker->error = vec_select(accepted, second, tracker->error);
    tracker->tau += vec_select(accepted, step, vec_all(0));
    tracker->step = vec_select(fresh, tracker->step, step * factor);
    tracker->last_step =
        vec_select(accepted, vec_select(fresh, vec_all(-1), step), tracker->last_step);
}

/* Near a finite end, a coordinate is y = limit + a tau^p, to first order. Then its drift tau y' is
   p (y - limit), and two points give p and the limit. Where the drift grows, the path diverges.
   The change from the last guess stands for the error, and the best guess is kept, since rounding
   takes over in the end. */
static void guess_limits(tracker_t *tracker, ivec due)
{
    const vec floor = largest_norm(tracker->y, tracker->n) * 1e-2 + 1e-2;
    vec change = {0}, growth = {0};
    for (slong j = 0; j < tracker->n; j++) {
        const cvec y = tracker->y[j], drift = cvec_scale(tracker->tangent[j], tracker->tau);
        const cvec order = cvec_mul(cvec_sub(tracker->mark[j], y),
                                    cvec_inv(cvec_sub(tracker->mark_drift[j], drift))); /* 1 / p */
        const ivec credible = (ivec)(cvec_norm(order) < 1 / (LEAST_POWER * LEAST_POWER));
        const cvec guess = cvec_select(credible, cvec_mulsub(drift, order, y), y);
        change += cvec_norm(cvec_sub(guess, tracker->guess[j])) / (cvec_norm(guess) + floor);
        growth += cvec_norm(drift) - cvec_norm(tracker->mark_drift[j]);
        tracker->guess[j] = cvec_select(due, guess, tracker->guess[j]);
        tracker->mark[j] = cvec_select(due, y, tracker->mark[j]);
        tracker->mark_drift[j] = cvec_select(due, drift, tracker->mark_drift[j]);
    }
    const ivec converging = due & (ivec)(tracker->mark_tau < 0) & (ivec)(growth < 0);
    tracker->mark_tau = vec_select(due, tracker->tau, tracker->mark_tau);
    for (int lane = 0; lane < WIDTH; lane++) {
        path_t *path = tracker->paths[lane];
        if (!converging[lane] || !path || !path->limit || !(sqrt(change[lane]) < path->limit_error))
            continue;
        path->limit_error = sqrt(change[lane]);
        for (slong j = 0; j < tracker->n; j++)
            path->limit[j] = cvec_get(tracker->guess[j], lane);
    }
}

/* A guess is due each time that the way left has shrunk fourfold. */
static void watch_ends(tracker_t *tracker)
{
    const vec threshold =
        vec_select((ivec)(tracker->mark_tau < 0), tracker->mark_tau / 4, vec_all(-NEAR_END));
    const ivec due = (ivec)(tracker->tau > threshold) & (ivec)(tracker->tau < 0) &
                     (ivec)(tracker->last_step != 0);
    if (ivec_any(due))
        guess_limits(tracker, due);
}

/* An idle lane keeps a copy of a path, so that it computes nothing subnormal. */
static void load_lane(tracker_t *tracker, int lane, const path_t *path)
{
    const deformation_t *deformation = tracker->deformation;
    for (slong j = 0; j < tracker->n; j++) {
        cvec_set(tracker->y + j, lane, path->y[j]);
        cvec_set(tracker->old_y + j, lane, path->y[j]);
        cvec_set(tracker->tangent + j, lane, (cplx){0});
        cvec_set(tracker->old_tangent + j, lane, (cplx){0});
    }
    for (slong j = tracker->n; j < deformation->program->inputs; j++) {
        cvec_set((path->origin ? tracker->fixed : tracker->slots) + 1 + j, lane, path->y[j]);
        if (path->origin)
            cvec_set(tracker->drifts + 1 + j, lane,
                     cplx_sub(path->y[j], path->origin[j - tracker->n]));
    }
    for (slong i = 0; tracker->has_sides && i < tracker->n; i++) {
        cvec_set(tracker->side + i, lane, path->to ? path->to[i] : (cplx){0});
        cvec_set(tracker->side_gap + i, lane,
                 path->to ? cplx_sub(path->from[i], path->to[i]) : (cplx){0});
    }
    tracker->tau[lane] = path->tau;
    tracker->step[lane] = path->step;
    tracker->error[lane] = path->error * path->error;
    tracker->last_step[lane] = tracker->mark_tau[lane] = 0;
    tracker->steps[lane] = tracker->polishes[lane] = 0;
    if (deformation->powers)
        deformation->powers((double *)tracker->powers + lane, WIDTH, deformation->data,
                            path->family);
}

/* Stores the lane's path if it is done for now, and tells whether it is. */
static bool retire_lane(tracker_t *tracker, int lane, double norm)
{
    const track_options_t *options = tracker->options;
    const double tau = tracker->tau[lane], horizon = options->horizon;
    path_t *path = tracker->paths[lane];
    tracker->steps[lane]++;
    if (tau == 0) {
        if (options->accuracy > 0 && tracker->polishes[lane]++ < TRACK_POLISHES &&
            tracker->error[lane] > options->accuracy * options->accuracy) {
            tracker->last_step[lane] = 0;
            return false;
        }
        path->status = PATH_ARRIVED;
    } else if (!(norm < horizon * horizon) || tracker->last_step[lane] == 0 ||
               tracker->step[lane] < LEAST_STEP * -tau || -tau * horizon < NOISE) {
        path->status = PATH_LOST;
    } else if (tracker->steps[lane] < options->steps &&
               !(path->limit && path->limit_error < options->settled)) {
        return false;
    }
    for (slong j = 0; j < tracker->n; j++)
        path->y[j] = cvec_get(tracker->y[j], lane);
    path->tau = tau;
    path->step = tracker->step[lane];
    path->error = sqrt(tracker->error[lane]);
    path->steps += tracker->steps[lane];
    tracker->paths[lane] = NULL;
    return true;
}

static cvec *new_cvecs(slong count)
{
    return memory_aligned(count, sizeof(cvec));
}

static void tracker_init(tracker_t *tracker, const deformation_t *deformation,
                         const track_options_t *options)
{
    const program_t *program = deformation->program;
    const slong n = program->variables, terms = program->terms;
    *tracker =
        (tracker_t){.deformation = deformation,
                    .options = options,
                    .n = n,
                    .coefficients = new_cvecs(terms),
                    .slopes = new_cvecs(terms),
                    .powers = deformation->powers ? memory_aligned(terms, sizeof(vec)) : NULL,
                    .slots = new_cvecs(program->slots),
                    .side = new_cvecs(n),
                    .side_gap = new_cvecs(n),
                    .fixed = new_cvecs(program->inputs + 1),
                    .drifts = new_cvecs(program->value_slots),
                    .moves = NEW(bool, program->value_slots),
                    .matrix = new_cvecs(n * (n + 2)),
                    .y = new_cvecs(n),
                    .tangent = new_cvecs(n),
                    .old_y = new_cvecs(n),
                    .old_tangent = new_cvecs(n),
                    .mark = new_cvecs(n),
                    .mark_drift = new_cvecs(n),
                    .guess = new_cvecs(n)};
    tracker->slots[0] = cvec_all((cplx){1, 0});
    for (slong k = 0; k < terms; k++) {
        tracker->coefficients[k] = cvec_all(deformation->target[k]);
        if (deformation->start)
            tracker->slopes[k] = cvec_all(cplx_sub(deformation->target[k], deformation->start[k]));
    }
}

static void tracker_clear(tracker_t *tracker)
{
    void *parts[] = {
        tracker->coefficients, tracker->slopes,   tracker->powers,      tracker->slots,
        tracker->side,         tracker->side_gap, tracker->matrix,      tracker->y,
        tracker->tangent,      tracker->old_y,    tracker->old_tangent, tracker->mark,
        tracker->mark_drift,   tracker->guess,    tracker->fixed,       tracker->drifts};
    flint_free(tracker->moves);
    for (size_t k = 0; k < sizeof parts / sizeof *parts; k++)
        memory_free_aligned(parts[k]);
}

/* A term with a high power enters within a short tau, so no step goes most of the way at once. */
static void restrain_steps(tracker_t *tracker)
{
    const vec most = -0.7 * tracker->tau;
    const ivec far = (ivec)(tracker->tau < -0.05);
    tracker->step = vec_select(far & (ivec)(tracker->step > most), most, tracker->step);
}

static void track(path_t *const *paths, slong count, const deformation_t *deformation,
                  const track_options_t *options)
{
    tracker_t tracker;
    tracker_init(&tracker, deformation, options);
    for (slong k = 0; k < count; k++)
        tracker.has_sides |= paths[k]->to != NULL;
    tracker.has_origins = paths[0]->origin != NULL;
    if (tracker.has_origins)
        mark_moving_slots(&tracker);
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
        advance(&tracker);
        watch_ends(&tracker);
        const vec norms = largest_norm(tracker.y, tracker.n);
        for (int lane = 0; lane < WIDTH; lane++)
            busy -= tracker.paths[lane] && retire_lane(&tracker, lane, norms[lane]);
        if (deformation->powers)
            restrain_steps(&tracker);
    }
    tracker_clear(&tracker);
}

const track_kernel_t KERNEL(track_kernel) = {.track = track};
