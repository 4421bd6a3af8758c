/* Proves that a system has its generic number of solutions at given values of its parameters:
 * records the trace of a Gröbner basis for random values, and follows it for the given ones. */
#include "ideal/f4.h"
#include "ideal/specialise.h"
#include "ideal/staircase.h"

/* Primes that may be unlucky before a view is given up. */
enum { ATTEMPTS = 3 };
/* A trace that took more nanoseconds modulo the prime is too slow in balls, and loses their bits.
 */
#define MOST_WORK_IN_BALLS 2e6

static bool is_parameter(const generic_basis_t *generic, slong variable)
{
    return variable >= generic->variables && variable < generic->variables + generic->parameters;
}

static ulong view_term_value(const generic_basis_t *generic, const view_term_t *view_term,
                             const ulong *inputs, nmod_t mod)
{
    ulong value = view_term->residue;
    for (const power_t *power = view_term->powers; power < view_term->powers + view_term->length;
         power++) {
        if (!is_parameter(generic, power->variable))
            continue;
        const ulong base = inputs[power->variable - generic->variables];
        value = nmod_mul(
            value, power->exponent == 1 ? base : nmod_pow_ui(base, power->exponent, mod), mod);
    }
    return value;
}

/* Sets the powers of a term of the view without its parameters, as the shape numbers them. Returns
 * how many.
 */
static slong free_powers(power_t *powers, const generic_basis_t *generic,
                         const view_term_t *view_term)
{
    slong count = 0;
    for (slong k = 0; k < view_term->length; k++) {
        power_t power = view_term->powers[k];
        if (is_parameter(generic, power.variable))
            continue;
        power.variable -= power.variable < generic->variables ? 0 : (int32_t)generic->parameters;
        powers[count++] = power;
    }
    return count;
}

/* Adds an equation of the view to the shape, with all coefficients 1, and lists its terms. */
static void add_to_shape(generic_basis_t *generic, const poly_t *f, const field_t *field)
{
    view_term_t *view_terms = generic->view_terms + generic->view_term_count;
    power_t *powers = NEW(power_t, generic->shape.variables);
    poly_t support = {0};
    for (slong t = 0; t < f->length; t++) {
        view_terms[t] = (view_term_t){.equation = generic->shape.length,
                                      .coefficient = &f->terms[t].coefficient,
                                      .powers = poly_powers(f, t),
                                      .length = f->terms[t].length};
        field_reduce(&view_terms[t].residue, field, &f->terms[t].coefficient);
        const slong length = free_powers(powers, generic, view_terms + t);
        number_set_si(poly_push(&support, powers, length), 1, 0);
    }
    poly_normalise(&support);
    for (slong t = 0; t < f->length; t++)
        view_terms[t].term =
            poly_include(&support, powers, free_powers(powers, generic, view_terms + t));
    for (slong t = 0; t < support.length; t++)
        number_set_si(&support.terms[t].coefficient, 0, 0);
    generic->view_term_count += f->length;
    system_push(&generic->shape, &support);
    flint_free(powers);
}

/* False if a coefficient vanishes by chance. */
static bool make_shape(generic_basis_t *generic, const system_t *view, const field_t *field,
                       random_t *random)
{
    system_t *shape = &generic->shape;
    *shape = (system_t){.variables = view->variables - generic->parameters};
    generic->view_terms = NEW(view_term_t, system_terms(view));
    generic->view_term_count = 0;
    for (slong i = 0; i < view->length; i++)
        add_to_shape(generic, view->polys + i, field);
    ulong *inputs = field_random_vector(field, generic->parameters, random);
    for (const view_term_t *view_term = generic->view_terms;
         view_term < generic->view_terms + generic->view_term_count; view_term++) {
        fmpz *sum =
            fmpq_numref(shape->polys[view_term->equation].terms[view_term->term].coefficient.re);
        const ulong value = view_term_value(generic, view_term, inputs, field->mod);
        fmpz_set_ui(sum, nmod_add(fmpz_get_ui(sum), value, field->mod));
    }
    flint_free(inputs);
    bool whole = true;
    for (slong i = 0; i < shape->length; i++)
        for (slong t = 0; t < shape->polys[i].length; t++)
            whole &= !number_is_zero(&shape->polys[i].terms[t].coefficient);
    return whole;
}

static bool has_size(const basis_t *basis, slong roots)
{
    if (roots == 0)
        return staircase_dimension(basis) < 0;
    return staircase_dimension(basis) == 0 && staircase_count(basis, WORD_MAX, roots) == roots;
}

/* Always initialises the basis. */
static work_status record(basis_t *basis, const system_t *shape, const field_t *field,
                          double budget, random_t *random)
{
    account_t account = {.allowed = budget};
    f4_t *f4 = f4_new(shape, field, &(basis_options_t){.record = true});
    const work_status status = f4_advance(f4, &account, random);
    f4_finish(basis, f4);
    return status;
}

static void forget_view(generic_basis_t *generic)
{
    basis_clear(&generic->basis);
    system_clear(&generic->shape);
    flint_free(generic->view_terms);
    generic->view_terms = NULL;
}

/* A term that vanished by chance would be missing from the trace. So it must also hold for other
   parameters, modulo another prime. */
static bool is_confirmed(const generic_basis_t *generic, const system_t *view, random_t *random)
{
    const field_t field = field_draw(view, random);
    generic_basis_t other = {.variables = generic->variables, .parameters = generic->parameters};
    uint32_t **values = make_shape(&other, view, &field, random)
                            ? basis_replay(&generic->basis, &other.shape, &field)
                            : NULL;
    if (values)
        basis_free_values(values, generic->basis.length);
    forget_view(&other);
    return values != NULL;
}

static work_status try_view(generic_basis_t *generic, const system_t *view, slong roots,
                            double budget, random_t *random)
{
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        const field_t field = field_draw(view, random);
        const bool whole = make_shape(generic, view, &field, random);
        generic->is_bezout = roots > 0 && generic->shape.length == generic->shape.variables &&
                             system_bezout_si(&generic->shape) == roots;
        if (generic->is_bezout)
            return WORK_DONE;
        const bool in_balls = generic->kind == SPECIALISE_IN_BALLS;
        work_status status = generic->kind == SPECIALISE_BY_BEZOUT ? WORK_EXHAUSTED : WORK_DONE;
        if (whole && status == WORK_DONE)
            status = record(&generic->basis, &generic->shape, &field, budget, random);
        if (in_balls && status == WORK_DONE && generic->basis.work > MOST_WORK_IN_BALLS)
            status = WORK_EXHAUSTED;
        if (whole && status == WORK_DONE && has_size(&generic->basis, roots) &&
            is_confirmed(generic, view, random))
            return WORK_DONE;
        forget_view(generic);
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

work_status generic_basis_init(generic_basis_t *generic, const model_t *model, slong parameters,
                               specialise_kind kind, slong roots, double budget, context_t *context)
{
    *generic = (generic_basis_t){
        .variables = model->graph.unknowns - parameters, .parameters = parameters, .kind = kind};
    views_init(&generic->views, model);
    view_kind kinds[VIEW_KINDS];
    const int count = views_rank(kinds, &generic->views);
    work_status status = WORK_EXHAUSTED;
    for (int k = 0; k < count && status != WORK_DONE; k++) {
        const system_t *view = views_get(&generic->views, kinds[k], context);
        const work_status outcome =
            view ? try_view(generic, view, roots, budget, &context->random) : WORK_EXHAUSTED;
        status = outcome == WORK_EXHAUSTED ? status : outcome;
    }
    context_recover(context);
    if (status == WORK_DONE)
        make_room(&generic->rerun, &generic->basis);
    else
        views_clear(&generic->views);
    return status;
}

void generic_basis_clear(generic_basis_t *generic)
{
    rerun_t *rerun = &generic->rerun;
    for (slong k = 0; k < generic->basis.length; k++)
        memory_free_aligned(rerun->values[k]);
    flint_free(rerun->values);
    memory_free_aligned(rerun->row);
    memory_free_aligned(rerun->matrix);
    flint_free(rerun->pivot_at);
    flint_free(rerun->place);
    forget_view(generic);
    views_clear(&generic->views);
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

static void load_lane(const generic_basis_t *generic, int lane, const ulong *residues)
{
    const nmod_t mod = generic->basis.field.mod;
    for (const view_term_t *view_term = generic->view_terms;
         view_term < generic->view_terms + generic->view_term_count; view_term++) {
        uint64_t *sum = generic->rerun.values[view_term->equation][view_term->term].lane + lane;
        *sum = nmod_add(*sum, view_term_value(generic, view_term, residues, mod), mod);
    }
}

void generic_basis_check_rows(bool *holds, const generic_basis_t *generic, const fmpq *values,
                              slong count)
{
    if (generic->is_bezout)
        return;
    const slong parameters = generic->parameters;
    ulong *residues = NEW(ulong, parameters);
    for (slong first = 0; first < count; first += LANES) {
        const int lanes = (int)FLINT_MIN(LANES, count - first);
        bool same[LANES] = {0};
        for (slong i = 0; i < generic->shape.length; i++)
            memset(generic->rerun.values[i], 0,
                   generic->shape.polys[i].length * sizeof(residues_t));
        for (int lane = 0; lane < lanes; lane++) {
            const fmpq *row = values + (first + lane) * parameters;
            same[lane] = holds[first + lane] &&
                         reduce_row(residues, row, parameters, generic->basis.field.mod);
            if (same[lane])
                load_lane(generic, lane, residues);
        }
        rerun_kernel_for(cpu_best())->run(same, &generic->rerun);
        memcpy(holds + first, same, lanes * sizeof(bool));
    }
    flint_free(residues);
}

static void load_balls(acb_ptr *values, const generic_basis_t *generic, acb_srcptr inputs,
                       slong precision)
{
    acb_t value, factor;
    acb_init(value);
    acb_init(factor);
    for (slong s = 0; s < generic->view_term_count; s++) {
        const view_term_t *view_term = generic->view_terms + s;
        number_get_acb(value, view_term->coefficient, precision);
        for (const power_t *power = view_term->powers;
             power < view_term->powers + view_term->length; power++)
            if (is_parameter(generic, power->variable)) {
                acb_pow_ui(factor, inputs + power->variable - generic->variables, power->exponent,
                           precision);
                acb_mul(value, value, factor, precision);
            }
        acb_ptr sum = values[view_term->equation] + view_term->term;
        acb_add(sum, sum, value, precision);
    }
    acb_clear(value);
    acb_clear(factor);
}

bool generic_basis_check_balls(const generic_basis_t *generic, acb_srcptr values, slong precision)
{
    if (generic->is_bezout)
        return true;
    const basis_t *basis = &generic->basis;
    acb_ptr *coefficients = NEW(acb_ptr, basis->length);
    for (slong i = 0; i < basis->length; i++)
        coefficients[i] = _acb_vec_init(basis->supports[i].length);
    load_balls(coefficients, generic, values, precision);
    const bool holds = rerun_in_balls(coefficients, basis, precision);
    for (slong i = 0; i < basis->length; i++)
        _acb_vec_clear(coefficients[i], basis->supports[i].length);
    flint_free(coefficients);
    return holds;
}
