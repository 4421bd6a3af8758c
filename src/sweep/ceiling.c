#include "ideal/f4.h"
#include "ideal/staircase.h"
#include "sweep/ceiling.h"

/* Primes that may be unlucky before a view is given up. */
enum { ATTEMPTS = 3 };
/* An input is known to so many bits, relatively, and the balls work with a few more. */
enum { INPUT_BITS = 100, BALL_BITS = 128 };
/* A trace that took more nanoseconds modulo the prime is too slow in balls, and loses their bits.
 */
#define MOST_WORK_IN_BALLS 2e6

static bool is_input(const parametric_t *family, slong variable)
{
    return variable >= family->variables && variable < family->variables + family->inputs;
}

static ulong share_value(const ceiling_t *ceiling, const share_t *share, const ulong *inputs,
                         nmod_t mod)
{
    const parametric_t *family = ceiling->family;
    ulong value = share->residue;
    for (const power_t *power = share->powers; power < share->powers + share->length; power++) {
        if (!is_input(family, power->variable))
            continue;
        const ulong base = inputs[power->variable - family->variables];
        value = nmod_mul(
            value, power->exponent == 1 ? base : nmod_pow_ui(base, power->exponent, mod), mod);
    }
    return value;
}

/* Sets the powers of a share without its inputs, as the shape numbers them. Returns how many. */
static slong free_powers(power_t *powers, const parametric_t *family, const share_t *share)
{
    slong count = 0;
    for (slong k = 0; k < share->length; k++) {
        power_t power = share->powers[k];
        if (is_input(family, power.variable))
            continue;
        power.variable -= power.variable < family->variables ? 0 : (int32_t)family->inputs;
        powers[count++] = power;
    }
    return count;
}

/* Adds an equation of the view to the shape, with all coefficients 1, and lists its shares. */
static void add_to_shape(ceiling_t *ceiling, const poly_t *f, const field_t *field)
{
    share_t *shares = ceiling->shares + ceiling->share_count;
    power_t *powers = NEW(power_t, ceiling->shape.variables);
    poly_t support = {0};
    for (slong t = 0; t < f->length; t++) {
        shares[t] = (share_t){.equation = ceiling->shape.length,
                              .coefficient = &f->terms[t].coefficient,
                              .powers = poly_powers(f, t),
                              .length = f->terms[t].length};
        field_reduce(&shares[t].residue, field, &f->terms[t].coefficient);
        const slong length = free_powers(powers, ceiling->family, shares + t);
        number_set_si(poly_push(&support, powers, length), 1, 0);
    }
    poly_normalise(&support);
    for (slong t = 0; t < f->length; t++)
        shares[t].term =
            poly_include(&support, powers, free_powers(powers, ceiling->family, shares + t));
    for (slong t = 0; t < support.length; t++)
        number_set_si(&support.terms[t].coefficient, 0, 0);
    ceiling->share_count += f->length;
    system_push(&ceiling->shape, &support);
    flint_free(powers);
}

/* False if a coefficient vanishes by chance. */
static bool make_shape(ceiling_t *ceiling, const system_t *view, const field_t *field,
                       random_t *random)
{
    system_t *shape = &ceiling->shape;
    *shape = (system_t){.variables = view->variables - ceiling->family->inputs};
    ceiling->shares = NEW(share_t, system_terms(view));
    ceiling->share_count = 0;
    for (slong i = 0; i < view->length; i++)
        add_to_shape(ceiling, view->polys + i, field);
    ulong *inputs = field_random_vector(field, ceiling->family->inputs, random);
    for (const share_t *share = ceiling->shares; share < ceiling->shares + ceiling->share_count;
         share++) {
        fmpz *sum = fmpq_numref(shape->polys[share->equation].terms[share->term].coefficient.re);
        const ulong value = share_value(ceiling, share, inputs, field->mod);
        fmpz_set_ui(sum, nmod_add(fmpz_get_ui(sum), value, field->mod));
    }
    flint_free(inputs);
    bool whole = true;
    for (slong i = 0; i < shape->length; i++)
        for (slong t = 0; t < shape->polys[i].length; t++)
            whole &= !number_is_zero(&shape->polys[i].terms[t].coefficient);
    return whole;
}

static bool is_bezout(const system_t *shape, slong roots)
{
    fmpz_t bound;
    fmpz_init(bound);
    system_bezout(bound, shape);
    const bool reached = shape->length == shape->variables && fmpz_equal_si(bound, roots);
    fmpz_clear(bound);
    return reached;
}

static bool has_size(const basis_t *basis, slong roots)
{
    support_t standard;
    if (staircase_dimension(basis) != 0 || !staircase_list(&standard, basis, WORD_MAX, roots))
        return false;
    flint_free(standard.monomials);
    return standard.length == roots;
}

/* Always initialises the basis. */
static work_status record(basis_t *basis, const system_t *shape, const field_t *field,
                          double budget, random_t *random)
{
    account_t account = {.allowed = budget};
    f4_t *f4 = f4_new(shape, field, &(basis_options_t){.record = true});
    const work_status status = f4_advance(f4, &account, random);
    *basis = (basis_t){0};
    if (status == WORK_DONE)
        f4_finish(basis, f4);
    else
        f4_free(f4);
    return status;
}

static void forget_view(ceiling_t *ceiling)
{
    basis_clear(&ceiling->basis);
    system_clear(&ceiling->shape);
    flint_free(ceiling->shares);
    ceiling->basis = (basis_t){0};
    ceiling->shares = NULL;
}

/* A term that vanished by chance would be missing from the trace. So it must also hold for other
   parameters, modulo another prime. */
static bool is_confirmed(const ceiling_t *ceiling, const system_t *view, random_t *random)
{
    const field_t field = field_draw(view, random);
    ceiling_t other = {.family = ceiling->family};
    uint32_t **values = make_shape(&other, view, &field, random)
                            ? basis_replay(&ceiling->basis, &other.shape, &field)
                            : NULL;
    if (values)
        basis_free_values(values, ceiling->basis.length);
    forget_view(&other);
    return values != NULL;
}

static work_status try_view(ceiling_t *ceiling, const system_t *view, slong roots, double budget,
                            random_t *random)
{
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        const field_t field = field_draw(view, random);
        const bool whole = make_shape(ceiling, view, &field, random);
        ceiling->is_bezout = is_bezout(&ceiling->shape, roots);
        if (ceiling->is_bezout)
            return WORK_DONE;
        const bool in_balls = ceiling->family->form == PARAMETRIC_IN_BALLS;
        work_status status =
            ceiling->family->functions.length > 0 && !in_balls ? WORK_EXHAUSTED : WORK_DONE;
        if (whole && status == WORK_DONE)
            status = record(&ceiling->basis, &ceiling->shape, &field, budget, random);
        if (in_balls && ceiling->basis.work > MOST_WORK_IN_BALLS)
            status = WORK_EXHAUSTED;
        if (whole && status == WORK_DONE && has_size(&ceiling->basis, roots) &&
            is_confirmed(ceiling, view, random))
            return WORK_DONE;
        forget_view(ceiling);
        if (status != WORK_DONE)
            return status;
    }
    return WORK_EXHAUSTED;
}

static void make_room(rerun_t *rerun, const basis_t *basis)
{
    slong columns = 0, entries = 0;
    for (const step_t *step = basis->trace; step < basis->trace + basis->steps; step++) {
        columns = FLINT_MAX(columns, step->columns);
        entries = FLINT_MAX(entries, step->rows.length * (step->columns - step->pivots.length));
    }
    *rerun = (rerun_t){.basis = basis,
                       .values = NEW(residues_t *, basis->length),
                       .row = memory_aligned(columns, sizeof(residues_t)),
                       .matrix = memory_aligned(entries, sizeof(residues_t)),
                       .pivot_at = NEW(const pattern_t *, columns),
                       .place = NEW(slong, columns)};
    for (slong k = 0; k < basis->length; k++)
        rerun->values[k] = memory_aligned(basis->supports[k].length, sizeof(residues_t));
}

work_status ceiling_init(ceiling_t *ceiling, const parametric_t *family, slong roots, double budget,
                         context_t *context)
{
    *ceiling = (ceiling_t){.family = family};
    views_init(&ceiling->views, &family->model);
    view_kind kinds[VIEW_KINDS];
    const int count = views_rank(kinds, &ceiling->views);
    work_status status = WORK_EXHAUSTED;
    for (int k = 0; k < count && status != WORK_DONE; k++) {
        const system_t *view = views_get(&ceiling->views, kinds[k], context);
        const work_status outcome =
            view ? try_view(ceiling, view, roots, budget, &context->random) : WORK_EXHAUSTED;
        status = outcome == WORK_EXHAUSTED ? status : outcome;
    }
    context_recover(context);
    if (status == WORK_DONE)
        make_room(&ceiling->rerun, &ceiling->basis);
    else
        views_clear(&ceiling->views);
    return status;
}

void ceiling_clear(ceiling_t *ceiling)
{
    rerun_t *rerun = &ceiling->rerun;
    for (slong k = 0; k < ceiling->basis.length; k++)
        memory_free_aligned(rerun->values[k]);
    flint_free(rerun->values);
    memory_free_aligned(rerun->row);
    memory_free_aligned(rerun->matrix);
    flint_free(rerun->pivot_at);
    flint_free(rerun->place);
    forget_view(ceiling);
    views_clear(&ceiling->views);
}

/* One inversion serves for all the denominators. False if one vanishes. */
static bool reduce_row(ulong *residues, const fmpq *row, slong count, nmod_t mod)
{
    ulong product = 1;
    for (slong p = 0; p < count; p++) {
        residues[p] = nmod_mul(fmpz_fdiv_ui(fmpq_numref(row + p), mod.n), product, mod);
        product = nmod_mul(product, fmpz_fdiv_ui(fmpq_denref(row + p), mod.n), mod);
    }
    if (product == 0)
        return false;
    ulong inverse = n_invmod(product, mod.n);
    for (slong p = count - 1; p >= 0; p--) {
        residues[p] = nmod_mul(residues[p], inverse, mod);
        inverse = nmod_mul(inverse, fmpz_fdiv_ui(fmpq_denref(row + p), mod.n), mod);
    }
    return true;
}

static void load_lane(const ceiling_t *ceiling, int lane, const ulong *residues)
{
    const nmod_t mod = ceiling->basis.field.mod;
    for (const share_t *share = ceiling->shares; share < ceiling->shares + ceiling->share_count;
         share++) {
        uint64_t *sum = ceiling->rerun.values[share->equation][share->term].lane + lane;
        *sum = nmod_add(*sum, share_value(ceiling, share, residues, mod), mod);
    }
}

static void check_modulo_prime(bool *holds, const ceiling_t *ceiling, const fmpq *values,
                               slong count)
{
    const slong parameters = ceiling->family->parameters;
    ulong *residues = NEW(ulong, parameters);
    for (slong first = 0; first < count; first += LANES) {
        const int lanes = (int)FLINT_MIN(LANES, count - first);
        bool same[LANES] = {0};
        for (slong i = 0; i < ceiling->shape.length; i++)
            memset(ceiling->rerun.values[i], 0,
                   ceiling->shape.polys[i].length * sizeof(residues_t));
        for (int lane = 0; lane < lanes; lane++) {
            const fmpq *row = values + (first + lane) * parameters;
            same[lane] = holds[first + lane] &&
                         reduce_row(residues, row, parameters, ceiling->basis.field.mod);
            if (same[lane])
                load_lane(ceiling, lane, residues);
        }
        rerun_kernel_for(cpu_best())->run(same, &ceiling->rerun);
        memcpy(holds + first, same, lanes * sizeof(bool));
    }
    flint_free(residues);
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

static void load_balls(acb_ptr *values, const ceiling_t *ceiling, acb_srcptr inputs)
{
    const parametric_t *family = ceiling->family;
    acb_t value, factor;
    acb_init(value);
    acb_init(factor);
    for (slong i = 0; i < ceiling->shape.length; i++)
        _acb_vec_zero(values[i], ceiling->shape.polys[i].length);
    for (slong s = 0; s < ceiling->share_count; s++) {
        const share_t *share = ceiling->shares + s;
        number_get_acb(value, share->coefficient, BALL_BITS);
        for (const power_t *power = share->powers; power < share->powers + share->length; power++)
            if (is_input(family, power->variable)) {
                acb_pow_ui(factor, inputs + power->variable - family->variables, power->exponent,
                           BALL_BITS);
                acb_mul(value, value, factor, BALL_BITS);
            }
        acb_ptr sum = values[share->equation] + share->term;
        acb_add(sum, sum, value, BALL_BITS);
    }
    acb_clear(value);
    acb_clear(factor);
}

static void check_in_balls(bool *holds, const ceiling_t *ceiling, const twofold_t *inputs,
                           slong count)
{
    const basis_t *basis = &ceiling->basis;
    const slong width = ceiling->family->inputs;
    acb_ptr row = _acb_vec_init(width), *values = NEW(acb_ptr, basis->length);
    for (slong i = 0; i < basis->length; i++)
        values[i] = _acb_vec_init(basis->supports[i].length);
    for (slong k = 0; k < count; k++) {
        if (!holds[k])
            continue;
        for (slong p = 0; p < width; p++)
            enclose_input(row + p, inputs[k * width + p]);
        load_balls(values, ceiling, row);
        holds[k] = rerun_in_balls(values, basis, BALL_BITS);
    }
    for (slong i = 0; i < basis->length; i++)
        _acb_vec_clear(values[i], basis->supports[i].length);
    flint_free(values);
    _acb_vec_clear(row, width);
}

void ceiling_check(bool *holds, const ceiling_t *ceiling, const fmpq *values,
                   const twofold_t *inputs, slong count)
{
    if (ceiling->is_bezout)
        return;
    if (ceiling->family->form == PARAMETRIC_IN_BALLS)
        check_in_balls(holds, ceiling, inputs, count);
    else
        check_modulo_prime(holds, ceiling, values, count);
}
