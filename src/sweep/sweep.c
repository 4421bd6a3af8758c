/* The sweep lives on credit, in nanoseconds. A row that it answers earns what a row has taken
   alone, and one that is solved alone earns a share of its time. So where carrying roots is slower
   than the plan of each row, or the rows are not generic, it costs a small factor. */
#include "ideal/specialise.h"
#include "sweep/finish.h"
#include "sweep/sweep.h"

/* The share of the rows' own time that may be spent in vain. */
#define STAKE 0.25
/* Rows that are only known to be waiting count too, up to so many. */
enum { MOST_FORESEEN = 256 };
/* A first try at preparing needs the time of so many rows, and each later one this much more. */
#define FIRST_TRY 2.0
#define GROWTH 4.0
/* Nanoseconds for the rows that are taken at once, and how many those may be. */
#define HELPING 2e6
enum { FIRST_ROWS = 16, MOST_ROWS = 128 };
/* An input is known to so many bits, relatively, and the balls work with a few more. */
enum { INPUT_BITS = 100, BALL_BITS = 128 };

struct sweep {
    const model_t *written;
    slong parameters;
    solve_options_t options;
    context_t context; /* its own, so that nobody hears of the generic system */
    const context_t *shared;

    parametric_form form; /* that is being tried; PARAMETRIC_FORMS if none is left */
    bool is_ready;
    double credit, last_budget;
    double alone_time, alone_rows, own_time, own_rows;
    slong foreseen;

    parametric_t family;
    anchor_t anchor;
    generic_basis_t basis;
    carrier_t carrier;
    finisher_t finisher;
    row_roots_t *roots; /* room for `capacity` rows */
    slong capacity;
    open_row_t row;
};

/* A named method does its own work, and the terms of a relative residual merge in a row. */
sweep_t *sweep_new(const model_t *family, slong parameters, const solve_options_t *options,
                   context_t *context)
{
    sweep_t *sweep = NEW(sweep_t, 1);
    *sweep = (sweep_t){.written = family,
                       .parameters = parameters,
                       .options = solve_options_for(options, family),
                       .shared = context};
    context_init(&sweep->context, random_mix(context->random.state, model_hash(family)));
    sweep->context.memory = context->memory;
    const bool may_track = !options->method || options->method == &METHOD_HOMOTOPY;
    sweep->form =
        may_track && !options->relative && parameters > 0 ? PARAMETRIC_DIRECT : PARAMETRIC_FORMS;
    return sweep;
}

void sweep_free(sweep_t *sweep)
{
    if (sweep->is_ready) {
        for (slong k = 0; k < sweep->capacity; k++)
            row_roots_clear(sweep->roots + k);
        flint_free(sweep->roots);
        flint_free(sweep->row.wanted);
        flint_free(sweep->row.zero);
        finisher_clear(&sweep->finisher);
        carrier_clear(&sweep->carrier);
        generic_basis_clear(&sweep->basis);
        anchor_clear(&sweep->anchor);
        parametric_clear(&sweep->family);
    }
    context_clear(&sweep->context);
    flint_free(sweep);
}

static double time_alone(const sweep_t *sweep)
{
    return sweep->alone_time / fmax(sweep->alone_rows, 1);
}

void sweep_note_alone(sweep_t *sweep, double nanoseconds)
{
    sweep->alone_time += nanoseconds;
    sweep->alone_rows++;
    sweep->credit += STAKE * nanoseconds;
}

/* Several rows at once fill the lanes, and show where the table lies. */
slong sweep_appetite(const sweep_t *sweep)
{
    if (sweep->form == PARAMETRIC_FORMS || sweep->alone_rows == 0)
        return 0;
    const double each = sweep->own_rows > 0 ? sweep->own_time / sweep->own_rows : time_alone(sweep);
    double rows = fmax(HELPING / each, sweep->is_ready ? LANES : FIRST_ROWS);
    if (sweep->options.budget > 0)
        rows = fmin(rows, sweep->options.budget / each);
    return (slong)fmin(fmax(rows, 1), MOST_ROWS);
}

static work_status find_anchor(sweep_t *sweep, const fmpq *values, slong count, double budget)
{
    const parametric_t *family = &sweep->family;
    twofold_t *inputs = NEW(twofold_t, count * family->inputs);
    slong usable = 0;
    for (slong k = 0; k < count; k++)
        usable += parametric_get_inputs(inputs + usable * family->inputs, family,
                                        values + k * family->parameters);
    const work_status status =
        usable > 0 ? anchor_init(&sweep->anchor, family, inputs, usable, budget, &sweep->context)
                   : WORK_PAUSED;
    flint_free(inputs);
    return status;
}

static work_status prepare_form(sweep_t *sweep, const fmpq *values, slong count, double budget)
{
    parametric_t *family = &sweep->family;
    anchor_t *anchor = &sweep->anchor;
    if (!parametric_init(family, sweep->written, sweep->parameters, sweep->form, &sweep->context))
        return WORK_EXHAUSTED;
    work_status status = find_anchor(sweep, values, count, budget);
    if (status == WORK_DONE) {
        const specialise_kind kind = family->form == PARAMETRIC_IN_BALLS ? SPECIALISE_IN_BALLS
                                     : family->functions.length > 0      ? SPECIALISE_BY_BEZOUT
                                                                         : SPECIALISE_MODULO_PRIME;
        status = generic_basis_init(&sweep->basis, &family->model, family->inputs, kind,
                                    anchor->roots, budget, &sweep->context);
        if (status != WORK_DONE)
            anchor_clear(anchor);
    }
    if (status != WORK_DONE) {
        parametric_clear(family);
        return status;
    }
    carrier_init(&sweep->carrier, family, anchor);
    finisher_init(&sweep->finisher, family, anchor, &sweep->options, &sweep->context);
    sweep->row = (open_row_t){.wanted = NEW(bool, anchor->paths),
                              .zero = NEW(bool, anchor->paths * family->variables)};
    return WORK_DONE;
}

static void prepare(sweep_t *sweep, const fmpq *values, slong count)
{
    const double least = fmax(FIRST_TRY * time_alone(sweep), GROWTH * sweep->last_budget);
    const double limit = sweep->options.budget > 0 ? sweep->options.budget : INFINITY;
    if (sweep->credit < least)
        return;
    sweep->last_budget = sweep->credit;
    work_status status = WORK_EXHAUSTED;
    while (sweep->form < PARAMETRIC_FORMS &&
           (status = prepare_form(sweep, values, count, fmin(sweep->credit, limit))) ==
               WORK_EXHAUSTED)
        sweep->form++;
    sweep->is_ready = status == WORK_DONE;
    if (sweep->is_ready)
        context_explain(sweep->shared,
                        "for generic parameters there are %ld roots, on %ld paths; %s rules out "
                        "other solutions of a row",
                        sweep->anchor.roots, sweep->anchor.paths,
                        sweep->basis.is_bezout ? "Bezout's bound"
                                               : "the trace of F4, which two primes confirm,");
}

/* A search would say of an empty box that it has no solution, and knows nothing of the others.
   Whether there is a box depends on the row, as it does for a < x < b or a x < 1 < b x. */
static bool is_empty_box(const answer_t *answer, const sweep_t *sweep)
{
    return answer->length == 0 && sweep->options.only_real &&
           sweep->written->conditions.gaps.length > 0 &&
           parametric_states_box(&sweep->family, sweep->row.values);
}

static bool finish(answer_t *answer, sweep_t *sweep)
{
    const finisher_t *finisher = &sweep->finisher;
    *answer = (answer_t){0};
    if (!sift_row(&sweep->row, finisher))
        return false;
    bool ok = sweep->options.only_count ||
              (!sweep->family.lowering && round_quickly(answer, &sweep->row, finisher));
    if (!ok) {
        answer_clear(answer);
        ok = round_in_balls(answer, &sweep->row, finisher);
    }
    if (!ok || is_empty_box(answer, sweep)) {
        answer_clear(answer);
        return false;
    }
    answer_sort(answer);
    answer->method = METHOD_HOMOTOPY.name;
    answer->distinct = answer->with_multiplicity =
        model_is_rational(sweep->written) ? sweep->anchor.roots : answer->length;
    return true;
}

/* An input is real. */
static void enclose_input(acb_t ball, twofold_t input)
{
    arb_t low;
    mag_t error;
    arb_init(low);
    mag_init(error);
    acb_set_d(ball, input.high.re);
    arb_set_d(low, input.low.re);
    acb_add_arb(ball, ball, low, BALL_BITS);
    mag_set_d(error, input.high.re);
    mag_mul_2exp_si(error, error, -INPUT_BITS);
    arb_add_error_mag(acb_realref(ball), error);
    arb_clear(low);
    mag_clear(error);
}

/* Clears holds[k] unless the generic basis specialises to row k of the inputs. */
static void check_in_balls(bool *holds, const sweep_t *sweep, const twofold_t *inputs, slong count)
{
    const slong width = sweep->family.inputs;
    acb_ptr row = _acb_vec_init(width);
    for (slong k = 0; k < count; k++) {
        for (slong p = 0; holds[k] && p < width; p++)
            enclose_input(row + p, inputs[k * width + p]);
        holds[k] = holds[k] && generic_basis_check_balls(&sweep->basis, row, BALL_BITS);
    }
    _acb_vec_clear(row, width);
}

static slong solve_rows(answer_t *answers, bool *solved, sweep_t *sweep, const fmpq *values,
                        slong count)
{
    const parametric_t *family = &sweep->family;
    const slong had = sweep->capacity;
    RESERVE(sweep->roots, sweep->capacity, count);
    for (slong k = had; k < sweep->capacity; k++)
        row_roots_init(sweep->roots + k, family, &sweep->anchor);
    twofold_t *inputs = NEW(twofold_t, count * family->inputs);
    for (slong k = 0; k < count; k++) {
        sweep->roots[k].inputs = inputs + k * family->inputs;
        solved[k] = parametric_get_inputs(inputs + k * family->inputs, family,
                                          values + k * family->parameters);
    }
    if (family->form == PARAMETRIC_IN_BALLS)
        check_in_balls(solved, sweep, inputs, count);
    else
        generic_basis_check_rows(solved, &sweep->basis, values, count);
    carry_roots(solved, sweep->roots, count, &sweep->carrier);
    slong answered = 0;
    for (slong k = 0; k < count; k++) {
        sweep->row.values = values + k * family->parameters;
        sweep->row.roots = sweep->roots + k;
        solved[k] = solved[k] && finish(answers + k, sweep);
        answered += solved[k];
    }
    flint_free(inputs);
    return answered;
}

void sweep_solve(answer_t *answers, bool *solved, sweep_t *sweep, const fmpq *values, slong count,
                 slong known)
{
    memset(solved, 0, count * sizeof *solved);
    if (sweep->form == PARAMETRIC_FORMS || sweep->alone_rows == 0)
        return;
    const slong foreseen = FLINT_MAX(sweep->foreseen, FLINT_MIN(known, MOST_FORESEEN));
    sweep->credit += STAKE * time_alone(sweep) * (double)(foreseen - sweep->foreseen);
    sweep->foreseen = foreseen;
    const double start = processor_time();
    if (!sweep->is_ready)
        prepare(sweep, values, count);
    const double prepared = processor_time();
    if (sweep->is_ready && sweep->credit > 0) {
        sweep->credit +=
            time_alone(sweep) * (double)solve_rows(answers, solved, sweep, values, count);
        sweep->own_time += processor_time() - prepared;
        sweep->own_rows += (double)count;
    }
    sweep->credit -= processor_time() - start;
}
