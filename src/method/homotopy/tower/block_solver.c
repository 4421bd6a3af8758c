/* Solves one block over each root of the earlier blocks. Path tracking leads to the roots of the
   block's numerators. Newton's method then polishes them on the equations as they were written,
   which rounding harms less. */
#include "method/homotopy/tower/block_solver.h"

#include "numeric/newton.h"
#include "program/approx.h"

/* Relative sizes. In doubles Newton's method stalls at 1e-8 near a double root. */
#define SETTLED 1e-9       /* the last correction to a simple root */
#define ROUGH 1e-2         /* and to one that may be multiple */
#define SAME_ROOT 1e-8     /* the distance of two roots that are one; of rough ones, ROUGH */
#define NEGLIGIBLE 1e-4    /* a coordinate below this share of its scale may be noise */
#define NOISE 1e-15        /* and one below this share mostly is */
#define NUDGE 1e-6         /* still above SETTLED when six steps have halved it */
#define NEAR_END 1e-3      /* a path that stops so near its end may be near a root */
#define POLE_DISTANCE 1e-9 /* nearer to a pole, doubles do not tell a root from it */

#define SETTLED_SHARE 0.4 /* of the bits in MPC, that the last correction leaves alone */

/* Nanoseconds: for a call of the tracker, for handling a root, for copying a coordinate, and for an
   operation of a program over all steps of Newton's method in MPC, for each word. */
#define CALL_COST 3000.0
#define ROOT_COST 500.0
#define COORDINATE_COST 0.5
#define PRECISE_COST 300.0

/* The roots of the block over one partial root. */
typedef struct {
    const partial_root_t *base;
    cplx *coefficients;
    double *scales;
    partial_roots_t found;
} block_fibre_t;

/* One attempt at some fibres. */
typedef struct {
    block_solver_t *solver;
    const effort_t *effort;
    int number;
    bool is_last;
    newton_t *newton; /* or NULL */
    double work;
} block_attempt_t;

void partial_roots_push(partial_roots_t *list, partial_root_t root)
{
    RESERVE(list->roots, list->capacity, list->length + 1);
    list->roots[list->length++] = root;
}

void partial_roots_truncate(partial_roots_t *list, slong length, slong n)
{
    while (list->length > length) {
        const partial_root_t *root = list->roots + --list->length;
        flint_free(root->x);
        if (root->precise)
            _acb_vec_clear(root->precise, n);
    }
}

void block_solver_init(block_solver_t *solver, const model_t *model)
{
    const tower_block_t *block = &solver->block;
    tower_family_init(&solver->family, block);
    program_init_values(&solver->coefficients, &model->graph, &block->coefficients);
    program_init_block(&solver->written, &model->graph, &model->equations, block->rows,
                       block->unknowns, block->size);
    solver->coefficient_constants = track_coefficients(&solver->coefficients);
    solver->written_constants = track_coefficients(&solver->written);
    solver->prepared = false;
}

void block_solver_clear(block_solver_t *solver)
{
    tower_family_clear(&solver->family);
    program_clear(&solver->coefficients);
    program_clear(&solver->written);
    flint_free(solver->coefficient_constants);
    flint_free(solver->written_constants);
}

/* The work of so many roots, apart from tracking. */
static double handling_cost(const block_solver_t *solver, slong roots, slong precision)
{
    const double each = ROOT_COST + COORDINATE_COST * (double)solver->coefficients.slots;
    const double operations = (double)(program_cost(&solver->written) + solver->coefficients.slots);
    return CALL_COST +
           (double)roots * (each + PRECISE_COST * operations * (double)precision / FLINT_BITS);
}

double block_solver_cost(const block_solver_t *solver, slong count, slong precision)
{
    const tower_block_t *block = &solver->block;
    const bool must_prepare = !solver->prepared && block->bound < block->bezout;
    return tower_family_cost(&solver->family,
                             count * block->bound + (must_prepare ? block->bezout : 0)) +
           handling_cost(solver, count * block->bound, precision);
}

/* Evaluates a program's values. Release the slots with flint_free. */
static program_point_t evaluate(const program_t *program, const cplx *constants, const cplx *inputs)
{
    const program_point_t at = {.program = program,
                                .coefficients = constants,
                                .slots = flint_malloc(program->value_slots * sizeof(cplx))};
    program_point_run(&at, inputs, program->value_slots);
    return at;
}

static cplx *approx_coefficients(const block_solver_t *solver, const partial_root_t *base,
                                 slong precision)
{
    const program_t *program = &solver->coefficients;
    cplx *values = NEW(cplx, program->equations);
    if (base->precise) {
        acb_ptr balls = _acb_vec_init(program->equations);
        program_evaluate_acb(balls, NULL, program, base->precise, precision);
        for (slong k = 0; k < program->equations; k++)
            values[k] = cplx_from_acb(balls + k);
        _acb_vec_clear(balls, program->equations);
        return values;
    }
    const program_point_t at = evaluate(program, solver->coefficient_constants, base->x);
    for (slong k = 0; k < program->equations; k++)
        values[k] = program_point_output(&at, k);
    flint_free(at.slots);
    return values;
}

/* Numerators may vanish at a pole, and Newton's steps are short there too. It shows in an inverse
   that changes much when the point moves a little. */
static bool is_near_pole(const block_solver_t *solver, const cplx *inputs, const double *scales)
{
    const program_t *program = &solver->written;
    slong first = program->inputs + 1;
    while (first < program->value_slots && program->operations[first].kind != OPERATION_INVERSE)
        first++;
    if (first == program->value_slots)
        return false;
    cplx *moved = COPY(cplx, inputs, program->inputs);
    for (slong j = 0; j < program->variables; j++) {
        const double size = cplx_size(inputs[j]) + (solver->block.bezout > 1 ? scales[j] : 0);
        moved[j] = cplx_add(moved[j], cplx_polar(POLE_DISTANCE * size, (double)j + 1));
    }
    cplx *here = evaluate(program, solver->written_constants, inputs).slots;
    cplx *there = evaluate(program, solver->written_constants, moved).slots;
    bool near = false;
    for (slong k = first; k < program->value_slots; k++)
        if (program->operations[k].kind == OPERATION_INVERSE)
            near |= !(cplx_size(cplx_sub(here[k], there[k])) < cplx_size(there[k]));
    flint_free(moved);
    flint_free(here);
    flint_free(there);
    return near;
}

static bool precisely_same(const acb_t a, const acb_t b, double size, slong precision)
{
    acb_t gap;
    acb_init(gap);
    acb_sub(gap, a, b, precision);
    acb_mul_2exp_si(gap, gap, precision / 2);
    const bool same = cplx_size(cplx_from_acb(gap)) <= size;
    acb_clear(gap);
    return same;
}

static bool is_new(const partial_root_t *root, bool rough, const block_fibre_t *fibre,
                   const block_attempt_t *attempt)
{
    const tower_block_t *block = &attempt->solver->block;
    for (slong r = 0; r < fibre->found.length; r++) {
        const partial_root_t *other = fibre->found.roots + r;
        bool same = true;
        for (slong k = 0; same && k < block->size; k++) {
            const slong j = block->unknowns[k];
            const double size = cplx_size(root->x[j]) + (rough ? 1 : NEGLIGIBLE) * fibre->scales[k];
            same =
                cplx_size(cplx_sub(root->x[j], other->x[j])) <= (rough ? ROUGH : SAME_ROOT) * size;
            if (same && root->precise && !rough)
                same = precisely_same(root->precise + j, other->precise + j, size,
                                      attempt->effort->precision);
        }
        if (same)
            return false;
    }
    return true;
}

/* Refines the block's coordinates in MPC. Returns the binary logarithm of the last correction. */
static double refine(partial_root_t *root, const partial_root_t *base,
                     const block_attempt_t *attempt)
{
    const program_t *program = &attempt->solver->written;
    const slong n = attempt->solver->coefficients.inputs;
    root->precise = _acb_vec_init(n);
    _acb_vec_set(root->precise, base->precise, n);
    acb_ptr inputs = _acb_vec_init(program->inputs);
    for (slong k = 0; k < program->inputs; k++) {
        const slong j = program->unknown[k];
        if (k < program->variables)
            acb_set_d_d(inputs + k, root->x[j].re, root->x[j].im);
        else
            acb_set(inputs + k, base->precise + j);
    }
    newton_set_point(attempt->newton, inputs);
    const double correction = newton_approx_root(attempt->newton);
    if (correction < log2(ROUGH))
        newton_get_point(inputs, attempt->newton);
    for (slong k = 0; k < program->variables; k++) {
        acb_set(root->precise + program->unknown[k], inputs + k);
        root->x[program->unknown[k]] = cplx_from_acb(inputs + k);
    }
    _acb_vec_clear(inputs, program->inputs);
    return correction;
}

/* Adds a polished end to its fibre, if it is a new root. */
static void admit(block_fibre_t *fibre, const path_t *end, const block_attempt_t *attempt)
{
    const block_solver_t *solver = attempt->solver;
    const slong n = solver->coefficients.inputs;
    partial_root_t root = {.solved = fibre->base->solved + 1, .x = COPY(cplx, fibre->base->x, n)};
    for (slong k = 0; k < solver->block.size; k++)
        root.x[solver->block.unknowns[k]] = end->y[k];
    const effort_t *effort = attempt->effort;
    const bool refined = attempt->newton && refine(&root, fibre->base, attempt) <
                                                -SETTLED_SHARE * (double)effort->precision;
    const bool rough = !refined && !(end->error < SETTLED);
    const bool plausible = !rough || (effort->keep_rough && attempt->is_last && end->error < ROUGH);
    const bool is_root = refined || (plausible && !is_near_pole(solver, end->y, fibre->scales));
    root.rough = rough || fibre->base->rough;
    const bool wanted = is_root && is_new(&root, rough, fibre, attempt);
    partial_roots_push(&fibre->found, root);
    if (!wanted)
        partial_roots_truncate(&fibre->found, fibre->found.length - 1, n);
}

/* Makes a path that stands still at the end of another, on the equations as written, so that the
   tracker takes Newton's steps. False if the other has not come near a root.

   Noise is made zero, since later blocks may divide by it; Newton's method restores a coordinate
   that was only small. Where multiple roots are expected the point is nudged, because the method
   returns quickly only to a simple one. */
static bool set_polish(path_t *polish, const path_t *path, const block_fibre_t *fibre,
                       const block_attempt_t *attempt)
{
    const program_t *written = &attempt->solver->written;
    const double nudge = attempt->effort->keep_rough ? 1 + NUDGE : 1;
    bool usable = path->tau > -NEAR_END && path->error < 1;
    for (slong k = 0; k < written->inputs; k++) {
        if (k >= written->variables)
            polish->y[k] = fibre->base->x[written->unknown[k]];
        else if (cplx_size(path->y[k]) < NOISE && attempt->solver->block.bezout > 1)
            polish->y[k] = (cplx){0};
        else
            polish->y[k] = cplx_scale(path->y[k], nudge * fibre->scales[k]);
        usable = usable && isfinite(cplx_size(polish->y[k]));
    }
    polish->tau = 0;
    polish->error = INFINITY;
    return usable;
}

static void make_attempt(block_attempt_t *attempt, block_fibre_t *const *fibres, slong count,
                         context_t *context)
{
    block_solver_t *solver = attempt->solver;
    const track_options_t *options = &attempt->effort->tracking;
    const slong each = solver->family.known_count, total = count * each;
    path_t *paths = paths_new(total, solver->family.program.inputs);
    for (slong f = 0; f < count; f++)
        tower_family_aim(paths + f * each, fibres[f]->scales, &solver->family,
                         fibres[f]->coefficients, attempt->number, &context->random);
    attempt->work += tower_family_track(paths, total, &solver->family, options, context);

    path_t *ends = paths_new(total, solver->written.inputs);
    slong *owners = NEW(slong, total), usable = 0;
    for (slong k = 0; k < total; k++)
        if (set_polish(ends + usable, paths + k, fibres[k / each], attempt))
            owners[usable++] = k / each;
    const deformation_t written = {.program = &solver->written,
                                   .target = solver->written_constants};
    attempt->work += track_array(ends, usable, &written, options, context->threads);
    for (slong k = 0; k < usable; k++)
        admit(fibres[owners[k]], ends + k, attempt);
    attempt->work += handling_cost(solver, usable, attempt->effort->precision);
    flint_free(owners);
    paths_free(paths, total);
    paths_free(ends, total);
}

/* Tries again at the fibres that are not full. Returns the work. */
static double fill_fibres(block_fibre_t *fibres, slong count, block_solver_t *solver,
                          const effort_t *effort, context_t *context)
{
    newton_t newton;
    block_attempt_t attempt = {.solver = solver, .effort = effort};
    if (effort->precision > 0) {
        newton_init(&newton, &solver->written, effort->precision);
        attempt.newton = &newton;
    }
    const int attempts = solver->block.bezout > 1 ? effort->attempts : 1;
    block_fibre_t **open = NEW(block_fibre_t *, count);
    for (int k = 0; k < attempts; k++) {
        slong open_count = 0;
        for (slong f = 0; f < count; f++)
            if (fibres[f].found.length < solver->block.bound)
                open[open_count++] = fibres + f;
        if (open_count == 0 || context_is_cancelled(context))
            break;
        attempt.number = k;
        attempt.is_last = k == attempts - 1;
        make_attempt(&attempt, open, open_count, context);
    }
    flint_free(open);
    if (attempt.newton)
        newton_clear(&newton);
    return attempt.work;
}

double block_solver_extend(partial_roots_t *extended, block_solver_t *solver,
                           const partial_root_t *bases, slong count, const effort_t *effort,
                           context_t *context)
{
    double work = 0;
    if (!solver->prepared)
        work += tower_family_prepare(&solver->family, &effort->tracking, context);
    solver->prepared = true;
    block_fibre_t *fibres = NEW(block_fibre_t, count);
    for (slong f = 0; f < count; f++)
        fibres[f] = (block_fibre_t){.base = bases + f,
                                    .coefficients =
                                        approx_coefficients(solver, bases + f, effort->precision),
                                    .scales = NEW(double, solver->block.size)};
    work += fill_fibres(fibres, count, solver, effort, context);
    for (slong f = 0; f < count; f++) {
        for (slong r = 0; r < fibres[f].found.length; r++)
            partial_roots_push(extended, fibres[f].found.roots[r]);
        flint_free(fibres[f].found.roots);
        flint_free(fibres[f].coefficients);
        flint_free(fibres[f].scales);
    }
    flint_free(fibres);
    return work;
}
