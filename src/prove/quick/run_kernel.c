/* The vector kernel that evaluates a system and its Jacobian, with rigorous bounds for the rounding
   errors.

   Each slot has a spread: a bound for its distance from the true value. If a and b are within r and
   s of the true factors, their product is within |a| s + r |b| + r s of the true one. For y = 1 / a
   and r |y| < 1, the true inverse is within r |y|^2 / (1 - r |y|). The rounding is added to either.
   It is counted in a unit, TWOFOLD_ERROR or DOUBLE_ERROR, which also covers a stored coefficient
   and its product with a factor. */
#include "prove/quick/run.h"

/* How far an input may be from its true value, relatively. */
#define INPUT_ERROR 0x1p-102

static void list_entries(run_t *run)
{
    const program_t *program = run->program;
    const slong m = program->equations, n = program->variables;
    slong count = 0;
    for (slong k = m; k < program->outputs; k++)
        count += program->start[k] < program->start[k + 1];
    run->row_start = NEW(slong, m + 1);
    run->entries = NEW(jacobian_entry_t, count);
    run->jacobian = NEW_LANES(cvec, count);
    count = 0;
    for (slong i = 0, k = m; i < m; i++) {
        for (slong j = 0; j < n; j++, k++)
            if (program->start[k] < program->start[k + 1])
                run->entries[count++] = (jacobian_entry_t){.column = j, .output = k};
        run->row_start[i + 1] = count;
    }
}

void run_init(run_t *run, const quick_t *quick, bool with_jacobian)
{
    const program_t *program = quick->program;
    *run =
        (run_t){.program = program,
                .coefficients = quick->coefficients,
                .slots = NEW_LANES(slot_t, with_jacobian ? program->slots : program->value_slots),
                .real = NEW(bool, program->value_slots),
                .values = NEW_LANES(cvec, program->equations),
                .errors = NEW_LANES(vec, program->equations)};
    run->inputs = run->slots + 1;
    run->slots[0].high.re = vec_all(1);
    run->real[0] = true;
    if (with_jacobian)
        list_entries(run);
}

void run_clear(run_t *run)
{
    memory_free_aligned(run->slots);
    flint_free(run->real);
    memory_free_aligned(run->values);
    memory_free_aligned(run->errors);
    flint_free(run->row_start);
    flint_free(run->entries);
    memory_free_aligned(run->jacobian);
}

void run_load(run_t *run, const twofold_t *x, slong count)
{
    const slong inputs = run->program->inputs;
    for (int lane = 0; lane < WIDTH; lane++) {
        const twofold_t *point = x + FLINT_MIN(lane, count - 1) * inputs;
        for (slong j = 0; j < inputs; j++) {
            cvec_set(&run->inputs[j].high, lane, point[j].high);
            cvec_set(&run->inputs[j].low, lane, point[j].low);
        }
    }
}

ALWAYS_INLINE twofolds_t slot_value(const slot_t *slot)
{
    return twofolds_of(slot->high, slot->low);
}

/* Sets the sum, and returns whether it is known to be real. The factors of values are all 1. */
static bool sum_twofolds(slot_t *result, const run_t *run, const summand_t *summands, slong count)
{
    twofolds_t sum = {0};
    bool real = true;
    for (slong s = 0; s < count; s++) {
        const twofold_t *c = run->coefficients + summands[s].coefficient;
        const bool real_coefficient = c->high.im == 0, real_slot = run->real[summands[s].slot];
        sum =
            twofolds_addmul(sum, twofolds_of(cvec_all(c->high), cvec_all(c->low)), real_coefficient,
                            slot_value(run->slots + summands[s].slot), real_slot);
        real &= real_coefficient && real_slot;
        if ((s + 1) % MOST_UNNORMALISED == 0)
            sum = twofolds_normalise(sum);
    }
    sum = twofolds_normalise(sum);
    result->high = twofolds_high(sum);
    result->low = twofolds_low(sum);
    return real;
}

void run_values(run_t *run)
{
    const program_t *program = run->program;
    slot_t *slots = run->slots;
    bool *real = run->real;
    for (slong k = 1; k <= program->inputs; k++)
        real[k] = !ivec_any((ivec)(slots[k].high.im != 0));
    for (slong k = program->inputs + 1; k < program->value_slots; k++) {
        const slong a = program->operations[k].left, b = program->operations[k].right;
        if (program->operations[k].kind == OPERATION_SUM) {
            real[k] = sum_twofolds(slots + k, run, program->inner + a, b - a);
            continue;
        }
        const bool product = program->operations[k].kind == OPERATION_PRODUCT;
        const twofolds_t value =
            product ? twofolds_mul(slot_value(slots + a), real[a], slot_value(slots + b), real[b])
                    : twofolds_inv(slot_value(slots + a));
        slots[k].high = twofolds_high(value);
        slots[k].low = twofolds_low(value);
        real[k] = real[a] && (!product || real[b]);
    }
    for (slong i = 0; i < program->equations; i++) {
        slot_t sum;
        sum_twofolds(&sum, run, program->summands + program->start[i],
                     program->start[i + 1] - program->start[i]);
        run->values[i] = sum.high;
    }
}

ALWAYS_INLINE cvec sum_doubles(const run_t *run, const summand_t *summands, slong from, slong end)
{
    cvec sum = {0};
    for (slong s = from; s < end; s++) {
        const cplx c = run->coefficients[summands[s].coefficient].high;
        const cvec slot = run->slots[summands[s].slot].high;
        const vec re = vec_all(c.re * summands[s].factor);
        sum = (cvec){vec_muladd(re, slot.re, sum.re), vec_muladd(re, slot.im, sum.im)};
        if (c.im != 0) {
            const vec im = vec_all(c.im * summands[s].factor);
            sum = (cvec){vec_muladd(-im, slot.im, sum.re), vec_muladd(im, slot.re, sum.im)};
        }
    }
    return sum;
}

/* The high words of the value slots differ from the same operations in doubles by less than
   DOUBLE_ERROR allows: each is a nearly exact result for operands within u of those stored, rounded
   once. */
void run_jacobian(run_t *run)
{
    const program_t *program = run->program;
    slot_t *slots = run->slots;
    for (slong k = program->value_slots; k < program->slots; k++) {
        const slong a = program->operations[k].left, b = program->operations[k].right;
        slots[k].high = program->operations[k].kind == OPERATION_PRODUCT
                            ? cvec_mul(slots[a].high, slots[b].high)
                            : sum_doubles(run, program->inner, a, b);
    }
    for (slong e = 0; e < run->row_start[program->equations]; e++) {
        const slong *start = program->start + run->entries[e].output;
        run->jacobian[e] = sum_doubles(run, program->summands, start[0], start[1]);
    }
}

/* The size would do as a bound, but its excess would compound with the degree. */
static void find_moduli(run_t *run, slong from, slong end)
{
    for (slong k = from; k < end; k++)
        run->slots[k].modulus = vec_sqrt(cvec_norm(run->slots[k].high)) + TINY;
}

ALWAYS_INLINE vec spread_of_sum(const run_t *run, const summand_t *summands, slong from, slong end,
                                double unit)
{
    vec moved = vec_all(TINY), total = {0};
    for (slong s = from; s < end; s++) {
        const slot_t *slot = run->slots + summands[s].slot;
        const vec c = vec_all(abs(summands[s].factor) *
                              cplx_size(run->coefficients[summands[s].coefficient].high));
        moved = vec_muladd(c, slot->spread, moved);
        total = vec_muladd(c, slot->modulus, total);
    }
    return moved + 1.5 * (double)(end - from + 3) * unit * total;
}

ALWAYS_INLINE vec spread_of_product(const slot_t *a, const slot_t *b, double unit)
{
    return a->modulus * (b->spread + 2 * unit * b->modulus) + a->spread * (b->modulus + b->spread) +
           TINY;
}

ALWAYS_INLINE vec spread_of_inverse(vec inverse, vec spread, double unit)
{
    const vec relative = spread * inverse;
    return vec_select((ivec)(relative < 0.25),
                      inverse * (relative / (1 - relative) + 8 * unit) + TINY, vec_all(INFINITY));
}

static void spread_inputs(run_t *run, const vec *radii, slong width, double relative)
{
    for (slong j = 0; j < run->program->inputs; j++) {
        run->inputs[j].spread = relative * run->inputs[j].modulus + TINY;
        if (j < width)
            run->inputs[j].spread += radii[j];
    }
}

static void spread_operations(run_t *run, slong end, double unit)
{
    const program_t *program = run->program;
    slot_t *slots = run->slots;
    for (slong k = program->inputs + 1; k < end; k++) {
        const slong a = program->operations[k].left, b = program->operations[k].right;
        if (program->operations[k].kind == OPERATION_PRODUCT)
            slots[k].spread = spread_of_product(slots + a, slots + b, unit);
        else if (program->operations[k].kind == OPERATION_INVERSE)
            slots[k].spread = spread_of_inverse(slots[k].modulus, slots[a].spread, unit);
        else
            slots[k].spread = spread_of_sum(run, program->inner, a, b, unit);
    }
}

void run_bound_values(run_t *run, const vec *radii, slong width)
{
    const program_t *program = run->program;
    find_moduli(run, 0, program->value_slots);
    spread_inputs(run, radii, width, INPUT_ERROR);
    spread_operations(run, program->value_slots, TWOFOLD_ERROR);
    for (slong i = 0; i < program->equations; i++)
        run->errors[i] = SLACK * (spread_of_sum(run, program->summands, program->start[i],
                                                program->start[i + 1], TWOFOLD_ERROR) +
                                  DOUBLE_ERROR * cvec_size(run->values[i]));
}

/* DOUBLE_ERROR of an input covers its low word, and the distance of a fixed one from its true
 * value.
 */
void run_bound_jacobian(vec *errors, run_t *run, const vec *radii)
{
    const program_t *program = run->program;
    find_moduli(run, program->value_slots, program->slots);
    spread_inputs(run, radii, program->variables, DOUBLE_ERROR);
    spread_operations(run, program->slots, DOUBLE_ERROR);
    for (slong i = 0; i < program->equations; i++) {
        vec sum = vec_all(TINY);
        for (slong e = run->row_start[i]; e < run->row_start[i + 1]; e++) {
            const slong *start = program->start + run->entries[e].output;
            sum += radii[run->entries[e].column] *
                   spread_of_sum(run, program->summands, start[0], start[1], DOUBLE_ERROR);
        }
        errors[i] = SLACK * sum;
    }
}

void run_enclose(cplx *values, double *errors, const twofold_t *x, const double *radii, slong width,
                 slong count, const quick_t *quick)
{
    const slong m = quick->program->equations;
    run_t run;
    run_init(&run, quick, false);
    vec *lane_radii = NEW_LANES(vec, width);
    for (slong first = 0; first < count; first += WIDTH) {
        const slong lanes = FLINT_MIN(WIDTH, count - first);
        for (int lane = 0; lane < lanes; lane++)
            for (slong j = 0; j < width; j++)
                lane_radii[j][lane] = radii[(first + lane) * width + j];
        run_load(&run, x + first * quick->program->inputs, lanes);
        run_values(&run);
        run_bound_values(&run, lane_radii, width);
        for (int lane = 0; lane < lanes; lane++)
            for (slong i = 0; i < m; i++) {
                values[(first + lane) * m + i] = cvec_get(run.values[i], lane);
                errors[(first + lane) * m + i] = run.errors[i][lane];
            }
    }
    memory_free_aligned(lane_radii);
    run_clear(&run);
}

void run_residuals(double *lower, double *upper, const twofold_t *x, slong count,
                   const quick_t *quick)
{
    run_t run;
    run_init(&run, quick, false);
    for (slong first = 0; first < count; first += WIDTH) {
        const slong lanes = FLINT_MIN(WIDTH, count - first);
        run_load(&run, x + first * quick->program->inputs, lanes);
        run_values(&run);
        run_bound_values(&run, NULL, 0);
        vec least = {0}, most = {0};
        ivec finite = ivec_all(UINT64_MAX);
        for (slong i = 0; i < quick->program->equations; i++) {
            const vec size = vec_sqrt(cvec_norm(run.values[i]));
            const vec error = SLACK * run.errors[i] + 0x1p-48 * size + TINY;
            finite &= (ivec)(size + error < INFINITY);
            least = vec_max(least, size - error);
            most = vec_max(most, size + error);
        }
        for (int lane = 0; lane < lanes; lane++) {
            lower[first + lane] = finite[lane] ? least[lane] : 0;
            upper[first + lane] = finite[lane] ? most[lane] : INFINITY;
        }
    }
    run_clear(&run);
}
