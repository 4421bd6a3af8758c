/* Decides for one row of a sweep which proven roots solve all equations and meet the conditions,
   and which of their coordinates are exactly zero.

   The row has exactly as many solutions as the generic system, and they are among its proven roots.
   So once the others are excluded, those that are left solve every equation. In the same way, a
   variable is zero at no fewer roots than it is generically. */
#include "sweep/finish.h"

void finisher_init(finisher_t *finisher, const parametric_t *family, const generic_roots_t *generic,
                   const solve_options_t *options, context_t *context)
{
    const model_t *model = &family->model;
    *finisher = (finisher_t){.family = family,
                             .generic = generic,
                             .options = options,
                             .context = context,
                             .tests = {.variables = model->graph.unknowns}};
    system_append(&finisher->tests, &model->guards);
    system_append(&finisher->tests, &model->conditions.gaps);
    if (generic->paths > generic->roots)
        system_append(&finisher->tests, &model->equations);
    program_init_values(&finisher->test_program, &model->graph, &finisher->tests);
    program_init_values(&finisher->equations, &model->graph, &model->equations);
    quick_init(&finisher->test_quick, &finisher->test_program);
    quick_init(&finisher->equation_quick, &finisher->equations);
}

void finisher_clear(finisher_t *finisher)
{
    quick_clear(&finisher->test_quick);
    quick_clear(&finisher->equation_quick);
    program_clear(&finisher->test_program);
    program_clear(&finisher->equations);
    system_clear(&finisher->tests);
}

/* The values of the tests, root by root; NULL if there are none. */
typedef struct {
    cplx *values;
    double *errors;
} enclosures_t;

static void enclose_tests(enclosures_t *tests, const row_roots_t *roots, const finisher_t *finisher)
{
    const slong n = finisher->family->variables, inputs = finisher->family->inputs;
    const slong count = roots->length * finisher->tests.length;
    *tests = (enclosures_t){.values = NEW(cplx, count), .errors = NEW(double, count)};
    twofold_t *x = NEW(twofold_t, roots->length * (n + inputs));
    for (slong r = 0; r < roots->length; r++) {
        memcpy(x + r * (n + inputs), roots->proven + r * n, n * sizeof *x);
        memcpy(x + r * (n + inputs) + n, roots->inputs, inputs * sizeof *x);
    }
    quick_enclose_points(tests->values, tests->errors, x, roots->radii, n, roots->length,
                         &finisher->test_quick);
    flint_free(x);
}

/* The size is at most sqrt(2) times the modulus. */
static bool excludes_zero(cplx value, double error)
{
    return cplx_size(value) > 2 * error;
}

/* How many of the tests from `first` to end - 1 are proven not to vanish at root r. */
static slong count_nonzero(const enclosures_t *tests, const finisher_t *finisher, slong r,
                           slong first, slong end)
{
    slong count = 0;
    if (!tests->values)
        return 0;
    for (slong k = r * finisher->tests.length + first; first < end; first++, k++)
        count += excludes_zero(tests->values[k], tests->errors[k]);
    return count;
}

static bool mark_solutions(open_row_t *row, const enclosures_t *tests, const finisher_t *finisher)
{
    const model_t *model = &finisher->family->model;
    const slong guards = model->guards.length, first = guards + model->conditions.gaps.length;
    slong weight = 0;
    for (slong r = 0; r < row->roots->length; r++) {
        if (count_nonzero(tests, finisher, r, 0, guards) < guards)
            return false;
        row->wanted[r] = count_nonzero(tests, finisher, r, first, finisher->tests.length) == 0;
        weight += row->wanted[r] ? 1 + row->roots->paired[r] : 0;
    }
    return weight == finisher->generic->roots;
}

static bool mark_zeros(open_row_t *row, const finisher_t *finisher)
{
    const row_roots_t *roots = row->roots;
    const slong n = finisher->family->variables;
    for (slong j = 0; j < n; j++) {
        slong weight = 0;
        for (slong r = 0, k = j; r < roots->length; r++, k += n) {
            row->zero[k] = row->wanted[r] && !excludes_zero(roots->proven[k].high, roots->radii[k]);
            weight += row->zero[k] ? 1 + roots->paired[r] : 0;
        }
        if (weight != finisher->generic->zeros[j])
            return false;
    }
    return true;
}

static bool is_plainly_complex(const row_roots_t *roots, slong r, slong n)
{
    for (slong k = r * n; k < (r + 1) * n; k++)
        if (fabs(roots->proven[k].high.im) > roots->radii[k])
            return true;
    return false;
}

/* A gap that is negative decides, whatever doubt there is about the others. */
static bool apply_conditions(open_row_t *row, const enclosures_t *tests, const finisher_t *finisher)
{
    const parametric_t *family = finisher->family;
    const slong first = family->model.guards.length, gaps = family->model.conditions.gaps.length;
    for (slong r = 0; r < row->roots->length; r++) {
        if (!row->wanted[r])
            continue;
        row->wanted[r] = family->real && !row->roots->paired[r];
        if (!family->real && !is_plainly_complex(row->roots, r, family->variables))
            return false;
        for (slong i = 0, k = r * finisher->tests.length + first; i < gaps; i++, k++)
            row->wanted[r] &= !(tests->values[k].re < -2 * tests->errors[k]);
        if (row->wanted[r] && count_nonzero(tests, finisher, r, first, first + gaps) < gaps)
            return false;
    }
    return true;
}

bool sift_row(open_row_t *row, const finisher_t *finisher)
{
    enclosures_t tests = {0};
    if (finisher->tests.length > 0)
        enclose_tests(&tests, row->roots, finisher);
    const bool selects = finisher->options->only_real && !finisher->family->lowering;
    const bool ok = mark_solutions(row, &tests, finisher) &&
                    (finisher->options->only_count || mark_zeros(row, finisher)) &&
                    (!selects || apply_conditions(row, &tests, finisher));
    flint_free(tests.values);
    flint_free(tests.errors);
    return ok;
}
