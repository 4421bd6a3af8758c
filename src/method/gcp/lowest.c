/* Finds the lowest coefficient in s of Canny's C(s) modulo a prime, without giving s any value.

   Up to a factor free of the u, C(s) is the determinant of Macaulay's matrix. Its rows for the
   f_i - s x_i^d_i are a + s b, stored as (a, b), and hold no u. They are eliminated with pivots in
   a alone. Where a vanishes, the row is divided by s and becomes (b, 0): that takes a factor s out
   of the determinant. At full rank, s can be set to zero, and the lowest coefficient is left in the
   Schur complement of the rows of the linear form.

   The matrix of degree t - 1 stands in that of degree t once for each variable, so the elimination
   goes degree by degree, and most pivot rows are shifts of earlier ones. The perturbed equations
   are a complete intersection. So the rank in each degree is known, and just as many further rows
   are eliminated as it needs. */
#include "method/gcp/lowest.h"

#include "ideal/basis.h"
#include "modular/limit_rows.h"

/* A random factor of this many bits is below every prime. */
enum { FACTOR_BITS = 30 };

typedef struct {
    const lowest_plan_t *plan;
    const gcp_columns_t *columns;
    slong width; /* of a; b has the columns from there on */
    uint32_t **values;
    echelon_t echelon;
    slong *leads, rank; /* the pivot columns, in the order in which they came */
    bool *is_shift;     /* by column: the pivot row owns its columns, and borrows its values */
    slong shifted;      /* the number of pivots whose shifts have been taken */
    double entries;
    row_t *no_pivots;    /* with these, a sweep only reduces a block modulo the prime */
    uint64_t *sums;      /* a second block */
    slong last_division; /* its degree */
    lowest_report_t *report;
    random_t *random;
} macaulay_sweep_t;

/* Counts one pass over the pivot rows. False if the work must stop. */
static bool charge(macaulay_sweep_t *m)
{
    m->report->work += m->entries + (double)m->echelon.columns;
    return m->report->work <= m->plan->most_work && m->entries <= m->plan->most_entries &&
           !context_is_cancelled(m->plan->context);
}

/* By degree, the columns without a pivot: the series of prod (1 - z^d_i) / (1 - z)^(n + 1). */
static slong *hilbert_function(const lowest_plan_t *plan)
{
    const slong top = plan->columns.degree;
    slong *series = NEW(slong, top + 1);
    for (slong t = 0; t <= top; t++)
        series[t] = 1;
    for (slong i = 0; i < plan->square->length; i++) {
        for (slong t = top; t >= plan->degrees[i]; t--)
            series[t] -= series[t - plan->degrees[i]];
        for (slong t = 1; t <= top; t++)
            series[t] += series[t - 1];
    }
    return series;
}

static uint32_t shift_column(const macaulay_sweep_t *m, slong j, slong c)
{
    const slong offset = c < m->width ? 0 : m->width;
    return (uint32_t)offset + columns_product(m->columns, j, c - offset);
}

/* Each multiple of a pivot column by a variable gets the shortest shifted row as its pivot. */
static void add_shifts(macaulay_sweep_t *m)
{
    row_t *pivots = m->echelon.pivots;
    const slong known = m->rank;
    slong *sources = NEW(slong, m->width), *variables = NEW(slong, m->width);
    for (; m->shifted < known; m->shifted++)
        for (slong j = 0; j < m->columns->variables; j++) {
            const slong from = m->leads[m->shifted], c = columns_product(m->columns, j, from);
            if (pivots[c].length > 0 ||
                (m->is_shift[c] && pivots[sources[c]].length <= pivots[from].length))
                continue;
            if (!m->is_shift[c])
                m->leads[m->rank++] = c;
            m->is_shift[c] = true;
            sources[c] = from;
            variables[c] = j;
        }
    for (slong k = known; k < m->rank; k++)
        m->entries += (double)pivots[sources[m->leads[k]]].length;
    for (slong k = known; k < m->rank && m->entries <= m->plan->most_entries; k++) {
        const slong c = m->leads[k];
        const row_t *from = pivots + sources[c];
        pivots[c] = *from;
        pivots[c].columns = flint_malloc(from->length * sizeof(uint32_t));
        for (slong e = 0; e < from->length; e++)
            pivots[c].columns[e] = shift_column(m, variables[c], from->columns[e]);
    }
    flint_free(sources);
    flint_free(variables);
}

static void equation_row(row_t *row, const macaulay_sweep_t *m, slong i)
{
    const poly_t *f = m->plan->square->polys + i;
    row_init(row, f->length + 1);
    for (slong t = 0; t < f->length; t++)
        row_push(row, columns_of_term(m->columns, f, t), m->values[i][t]);
    slong power = m->width - 1;
    for (slong e = 0; e < m->plan->degrees[i]; e++)
        power = columns_product(m->columns, i, power);
    if (m->plan->degrees[i] <= m->plan->perturbed_degree)
        row_push(row, m->width + power, m->echelon.mod.n - 1);
}

/* Leaves in m->sums random sums of the first `known` pivot rows, and lists their columns. */
static slong random_sums(macaulay_sweep_t *m, slong known, slong first)
{
    echelon_t *echelon = &m->echelon;
    uint64_t factors[LANES];
    for (slong k = 0; k < known; k++) {
        for (int lane = 0; lane < LANES; lane++)
            factors[lane] = random_next(m->random) >> (FLINT_BITS - FACTOR_BITS);
        echelon->kernel->add(m->sums, echelon->pivots + m->leads[k], factors, echelon->mod.n);
    }
    return echelon->kernel->sweep(echelon->left, m->sums, m->no_pivots, first, echelon->columns,
                                  echelon->mod.n);
}

static void add_products(uint64_t *restrict sum, const uint32_t *a, const uint32_t *b)
{
    for (int lane = 0; lane < LANES; lane++)
        sum[lane] += (uint64_t)a[lane] * b[lane];
}

/* Up to LANES rows, each a random linear form times a random sum of the first `known` pivot rows,
   which are those of the degree before. Such products span all shifts of those rows. The forms are
   small enough that n + 1 products stay below p^2. */
static void random_rows(row_t *rows, slong count, macaulay_sweep_t *m, slong known, slong degree)
{
    echelon_t *echelon = &m->echelon;
    const slong n = m->columns->variables, first = m->columns->first[degree];
    uint32_t *forms = NEW(uint32_t, (LANES * (n + 1))), values[LANES];
    for (slong k = 0; k < LANES * (n + 1); k++)
        forms[k] = (uint32_t)random_below(m->random, echelon->mod.n / (n + 1));
    slong used = random_sums(m, known, first);
    for (slong k = 0; k < used; k++) {
        const slong c = echelon->left[k];
        for (int lane = 0; lane < LANES; lane++) {
            values[lane] = (uint32_t)m->sums[LANES * c + lane];
            m->sums[LANES * c + lane] = 0;
        }
        for (slong j = 0; j <= n; j++)
            add_products(echelon->block + LANES * (j < n ? (slong)shift_column(m, j, c) : c),
                         values, forms + LANES * j);
    }
    used = echelon->kernel->sweep(echelon->left, echelon->block, m->no_pivots, first,
                                  echelon->columns, echelon->mod.n);
    for (slong lane = 0; lane < count; lane++)
        row_init(rows + lane, used);
    for (slong k = 0; k < used; k++) {
        uint64_t *entries = echelon->block + LANES * (slong)echelon->left[k];
        for (slong lane = 0; lane < count; lane++)
            row_push(rows + lane, echelon->left[k], entries[lane]);
        memset(entries, 0, LANES * sizeof *entries);
    }
    flint_free(forms);
}

/* Makes pivots of the rows, and returns the number that come back divided by s. */
static slong absorb(macaulay_sweep_t *m, row_t *rows, slong count)
{
    echelon_t *echelon = &m->echelon;
    const slong before = echelon->rank;
    const slong divided = limit_rows_extend(echelon, rows, count, m->width);
    for (slong k = before; k < echelon->rank; k++) {
        m->leads[m->rank++] = echelon->found[k].columns[0];
        m->entries += (double)echelon->found[k].length;
    }
    m->report->divisions += divided;
    return divided;
}

/* Keeps a block of rows at work until the rank is reached: those that were divided, the equations
   of this degree, and shifts. A minor's degree in s bounds the rounds of divisions. */
static lowest_status eliminate_degree(macaulay_sweep_t *m, slong degree, slong rank)
{
    const slong known = m->rank, n = m->plan->square->length;
    add_shifts(m);
    lowest_status status = charge(m) ? LOWEST_FOUND : LOWEST_TOO_LARGE;
    row_t rows[LANES];
    slong count = 0, equation = 0, idle_rounds = 0;
    while (status == LOWEST_FOUND && m->rank < rank) {
        for (; equation < n && count < LANES; equation++)
            if (m->plan->degrees[equation] == degree)
                equation_row(rows + count++, m, equation);
        const slong before = m->rank, wanted = FLINT_MIN(LANES, rank - m->rank);
        if (count < wanted) {
            charge(m);
            random_rows(rows + count, wanted - count, m, known, degree);
        }
        count = absorb(m, rows, wanted);
        m->last_division = count > 0 ? degree : m->last_division;
        idle_rounds += m->rank == before;
        if (m->rank + count < before + wanted || idle_rounds > rank)
            status = LOWEST_VANISHES;
        else if (!charge(m))
            status = LOWEST_TOO_LARGE;
    }
    while (count > 0)
        flint_free(rows[--count].columns);
    return status;
}

/* The columns without a pivot, below the least degree in which all have one; -1 if there is no such
   degree. Those above it belong to roots at infinity. */
static slong count_finite(const macaulay_sweep_t *m, slong degree)
{
    slong count = 0;
    for (slong d = 0; d <= degree; d++) {
        const slong before = count;
        for (slong c = m->columns->first[d]; c < columns_end(m->columns, d); c++)
            count += m->echelon.pivots[c].length == 0;
        if (count == before)
            return count;
    }
    return -1;
}

static row_t *reduce_to_basis(macaulay_sweep_t *m, row_t *rows, slong count, const slong *places)
{
    row_t *remainders = echelon_reduce(&m->echelon, rows, count);
    for (slong r = 0; r < count; r++)
        for (slong k = 0; k < remainders[r].length; k++)
            remainders[r].columns[k] = (uint32_t)places[remainders[r].columns[k]];
    row_vec_clear(rows, count);
    return remainders;
}

/* Eliminates in the rows of the form, once s is zero. */
static void schur_complement(operator_t *op, macaulay_sweep_t *m, const ulong *form)
{
    const slong n = m->columns->variables, size = m->report->finite, one = m->width - 1;
    row_t *pivots = m->echelon.pivots;
    slong *places = NEW(slong, m->width);
    operator_init(op, size, n, m->echelon.mod);
    op->context = m->plan->context;
    for (slong c = one, b = size; b > 0; c--) {
        if (pivots[c].length > 0) {
            m->report->work += (double)(pivots[c].length * size) / LANES;
            continue;
        }
        places[c] = --b;
        row_init(op->rows + b, n);
        for (slong j = 0; j < n; j++)
            row_push(op->rows + b, columns_product(m->columns, j, c), form[j]);
    }
    for (slong j = 0; j <= n; j++) {
        row_init(op->readout + j, 1);
        row_push(op->readout + j, j ? columns_product(m->columns, j - 1, one) : one, size > 0);
    }
    op->rows = reduce_to_basis(m, op->rows, size, places);
    op->readout = reduce_to_basis(m, op->readout, n + 1, places);
    flint_free(places);
}

lowest_status lowest_operator(operator_t *op, lowest_report_t *report, const lowest_plan_t *plan,
                              const field_t *field, const ulong *form, random_t *random)
{
    const gcp_columns_t *columns = &plan->columns;
    macaulay_sweep_t m = {.plan = plan,
                          .columns = columns,
                          .width = columns->count,
                          .values = field_reduce_system(field, plan->square),
                          .leads = NEW(slong, columns->count),
                          .is_shift = NEW(bool, columns->count),
                          .report = report,
                          .random = random};
    echelon_init(&m.echelon, (plan->perturbed_degree > 0 ? 2 : 1) * m.width, field->mod);
    m.no_pivots = NEW(row_t, m.echelon.columns);
    m.sums = memory_aligned(LANES * m.echelon.columns, sizeof(uint64_t));
    *report = (lowest_report_t){.finite = -1};
    slong *hilbert = hilbert_function(plan);
    lowest_status status = LOWEST_FOUND;
    for (slong t = 1; status == LOWEST_FOUND && t <= columns->degree; t++) {
        status = eliminate_degree(&m, t, m.width - columns->first[t] - hilbert[t]);
        const slong finite = count_finite(&m, t);
        if (finite != report->finite) {
            report->degree = t;
            report->last_division = m.last_division;
        }
        if (t == FLINT_MIN(plan->perturbed_degree, columns->degree))
            limit_rows_set_zero(&m.echelon, m.width);
        report->finite = finite;
    }
    if (status == LOWEST_FOUND && report->finite < 0)
        status = LOWEST_LOW_DEGREE;
    if (status == LOWEST_FOUND)
        schur_complement(op, &m, form);
    for (slong c = 0; c < m.width; c++)
        if (m.is_shift[c])
            flint_free(m.echelon.pivots[c].columns);
    echelon_clear(&m.echelon);
    basis_free_values(m.values, plan->square->length);
    flint_free(m.leads);
    flint_free(m.is_shift);
    flint_free(m.no_pivots);
    memory_free_aligned(m.sums);
    flint_free(hilbert);
    return status;
}
