/* Computes a Gröbner basis modulo a prime by the F4 algorithm, in steps that can be paused.

   Faugère, "A new efficient algorithm for computing Gröbner bases (F4)": all critical pairs of the
   lowest degree are reduced together, as one sparse matrix. */
#include "ideal/f4.h"
#include "ideal/pairs.h"

/* Nanoseconds for a matrix however small, and for comparing a new leading monomial with an old
   pair and with an old leading monomial. */
static const double MATRIX_COST = 2000, PAIR_COST = 1, LEAD_COST = 20;

/* A result of lower degree than its pairs makes many of the other pairs needless. So where degrees
   fall, the pairs are taken in portions for as long as those give such results. Portions of half
   this size lose more in building the matrices than they gain. */
enum { PORTION = 600 };

/* Nanoseconds for an entry times a block of rows; and the blocks of a matrix that give nothing. */
static const double BLOCK_ENTRY_COST = 0.75, WASTED_BLOCKS = 4;

enum { NARROWEST_FIELD = 8, WIDEST_FIELD = 32 };

/* What comes next. */
typedef enum { F4_SELECT, F4_PREPROCESS, F4_REDUCE, F4_COMPLETE, F4_OVERFLOW } f4_stage;

struct f4 {
    const system_t *system;
    basis_options_t options;
    f4_stage stage;
    basis_t basis;
    monomial_table_t labelled; /* the monomials of the results, by label */
    critical_pairs_t pairs;
    matrix_t matrix; /* all zeros between two selections */
    pair_selection_t selection;
    bool expects_falls;
};

static bool add_inputs(basis_t *basis, critical_pairs_t *pairs, const system_t *system)
{
    const ring_t *ring = &basis->ring;
    int *exponents = NEW(int, ring->variables);
    bool fits = true;
    for (slong i = 0; fits && i < system->length; i++) {
        const poly_t *f = system->polys + i;
        uint64_t *monomials = NEW(uint64_t, f->length * ring->words);
        for (slong t = 0; t < f->length; t++) {
            poly_exponents(exponents, f, t, ring->variables);
            fits &= monomial_pack(monomials + t * ring->words, exponents, ring);
        }
        basis_push(basis, (support_t){.monomials = monomials, .length = f->length},
                   field_reduce_poly(&basis->field, f));
        pairs_add_input(pairs, basis, i, poly_degree(f));
    }
    flint_free(exponents);
    return fits;
}

/* `labels` has those of the columns that have been met, from 1. */
static support_t row_support(f4_t *f4, uint32_t *labels, const row_t *row)
{
    const slong words = f4->basis.ring.words;
    const support_t support = {.monomials = NEW(uint64_t, row->length * words),
                               .length = row->length,
                               .labels = NEW(uint32_t, row->length)};
    for (slong k = 0; k < row->length; k++) {
        const uint64_t *m = matrix_monomial(&f4->matrix, row->columns[k]);
        uint32_t *label = labels + row->columns[k];
        if (*label == 0)
            *label = table_add(&f4->labelled, m) + 1;
        support.labels[k] = *label - 1;
        for (slong w = 0; w < words; w++)
            support.monomials[k * words + w] = m[w];
    }
    f4->basis.labels = f4->labelled.length;
    return support;
}

/* They come from the largest leading monomial down, so a later one can make an earlier redundant,
   but not the other way round. */
static bool add_results(f4_t *f4, const echelon_t *echelon)
{
    basis_t *basis = &f4->basis;
    critical_pairs_t *pairs = &f4->pairs;
    uint32_t *labels = NEW(uint32_t, echelon->columns);
    bool fits = true;
    if (f4->selection.partial)
        f4->expects_falls = false;
    for (slong r = 0; fits && r < echelon->rank; r++) {
        const row_t *row = echelon->found + r;
        const slong number = basis_push(basis, row_support(f4, labels, row),
                                        COPY(uint32_t, row->values, row->length));
        if (f4->options.record)
            patterns_push(&f4->matrix.step.results, COPY(uint32_t, row->columns, row->length),
                          row->length, number);
        basis->work +=
            PAIR_COST * (double)pairs->length + LEAD_COST * (double)basis->minimal_length;
        if (monomial_degree(basis->supports[number].monomials, &basis->ring) < f4->selection.degree)
            f4->expects_falls = true;
        fits = pairs_update(pairs, basis, number);
    }
    flint_free(labels);
    return fits;
}

/* Each block of LANES rows passes over the entries, and on average half of the results. */
static double reduction_cost(const matrix_t *matrix, slong rank)
{
    const step_t *step = &matrix->step;
    const double free = (double)(step->columns - step->pivots.length);
    const double entries = (double)(matrix->entries + step->columns);
    const double blocks = WASTED_BLOCKS + (double)rank / LANES;
    return BLOCK_ENTRY_COST * blocks * (entries + (double)rank * free / 2);
}

/* About a quarter of the rows give something, if the columns without a pivot have room. */
static slong likely_rank(const step_t *step)
{
    return FLINT_MIN(step->rows.length, step->columns - step->pivots.length) / 4;
}

static bool reduce_matrix(f4_t *f4, random_t *random)
{
    basis_t *basis = &f4->basis;
    step_t *step = &f4->matrix.step;
    const bool record = f4->options.record;
    echelon_t echelon;
    row_t *rows = step_load(&echelon, step, basis->values, basis->field.mod);
    bool *useful = NEW(bool, step->rows.length);
    if (record)
        echelon_extend(&echelon, rows, step->rows.length, useful);
    else
        echelon_extend_randomly(&echelon, rows, step->rows.length, random);
    echelon_finish(&echelon);
    basis->work += reduction_cost(&f4->matrix, echelon.rank);

    const bool fits = add_results(f4, &echelon);
    if (fits && record && echelon.rank > 0) {
        step_prune(step, useful);
        RESERVE(basis->trace, basis->trace_capacity, basis->steps + 1);
        basis->trace[basis->steps++] = *step;
        *step = (step_t){0};
    }
    echelon_clear(&echelon);
    flint_free(rows);
    flint_free(useful);
    return fits;
}

/* Normal forms later multiply standard monomials, whose exponents stay below those of the leading
   ones; in a finite staircase their degree is below that of the lcm of all. */
static bool leaves_room(const basis_t *basis)
{
    uint64_t *lcm = NEW(uint64_t, basis->ring.words);
    bool fits = true;
    for (slong k = 0; fits && k < basis->minimal_length; k++)
        fits = monomial_lcm(lcm, lcm, basis->leads + k * basis->ring.words, &basis->ring);
    flint_free(lcm);
    return fits;
}

static void start(f4_t *f4, field_t field, int bits)
{
    f4->basis = (basis_t){.field = field, .context = f4->options.context};
    f4->pairs = (critical_pairs_t){0};
    f4->expects_falls = false;
    ring_init(&f4->basis.ring, f4->system->variables, f4->options.eliminated, bits);
    table_init(&f4->labelled, &f4->basis.ring);
    f4->stage = add_inputs(&f4->basis, &f4->pairs, f4->system) ? F4_SELECT : F4_OVERFLOW;
}

static void start_wider(f4_t *f4)
{
    const field_t field = f4->basis.field;
    const int bits = 2 * f4->basis.ring.bits;
    matrix_clear(&f4->matrix);
    pairs_clear(&f4->pairs);
    table_clear(&f4->labelled);
    basis_clear(&f4->basis);
    start(f4, field, bits);
}

f4_t *f4_new(const system_t *system, const field_t *field, const basis_options_t *options)
{
    f4_t *f4 = NEW(f4_t, 1);
    *f4 = (f4_t){.system = system, .options = *options};
    start(f4, *field, NARROWEST_FIELD);
    return f4;
}

void f4_free(f4_t *f4)
{
    if (!f4)
        return;
    matrix_clear(&f4->matrix);
    pairs_clear(&f4->pairs);
    table_clear(&f4->labelled);
    basis_clear(&f4->basis);
    flint_free(f4);
}

void f4_finish(basis_t *basis, f4_t *f4)
{
    *basis = f4->basis;
    f4->basis = (basis_t){0};
    f4_free(f4);
}

/* Each of the three steps adds its cost to the basis's work, or returns false for want of time. */
static bool select_pairs(f4_t *f4, account_t *account)
{
    basis_t *basis = &f4->basis;
    if (f4->pairs.length == 0) {
        const bool fits = basis->ring.bits == WIDEST_FIELD || leaves_room(basis);
        f4->stage = fits ? F4_COMPLETE : F4_OVERFLOW;
        return true;
    }
    const double entries = (double)pairs_next_entries(&f4->pairs, basis);
    if (!account_affords(account, MATRIX_COST + MATRIX_ENTRY_COST * entries))
        return false;
    matrix_init(&f4->matrix, basis);
    f4->selection = pairs_select(&f4->matrix, &f4->pairs, f4->expects_falls ? PORTION : WORD_MAX);
    context_progress(f4->options.progress, "Groebner basis, degree", f4->selection.degree, 0);
    basis->work += MATRIX_COST + matrix_cost(&f4->matrix);
    f4->stage = F4_PREPROCESS;
    return true;
}

static bool preprocess(f4_t *f4, account_t *account)
{
    const double before = matrix_cost(&f4->matrix);
    account_t trial = *account;
    const bool complete = matrix_add_pivots(&f4->matrix, &trial);
    account->needed = trial.needed;
    f4->basis.work += matrix_cost(&f4->matrix) - before;
    if (complete)
        f4->stage = matrix_close(&f4->matrix) ? F4_REDUCE : F4_OVERFLOW;
    return complete;
}

static bool reduce(f4_t *f4, account_t *account, random_t *random)
{
    if (!account_affords(account, reduction_cost(&f4->matrix, likely_rank(&f4->matrix.step))))
        return false;
    const bool fits = reduce_matrix(f4, random);
    matrix_clear(&f4->matrix);
    f4->stage = fits ? F4_SELECT : F4_OVERFLOW;
    return true;
}

work_status f4_advance(f4_t *f4, account_t *account, random_t *random)
{
    while (f4->stage != F4_COMPLETE) {
        if (context_is_cancelled(f4->options.context))
            return WORK_EXHAUSTED;
        if (f4->stage == F4_OVERFLOW) {
            if (f4->basis.ring.bits == WIDEST_FIELD)
                return WORK_EXHAUSTED;
            start_wider(f4);
            continue;
        }
        const double before = f4->basis.work;
        bool afforded;
        if (f4->stage == F4_SELECT)
            afforded = select_pairs(f4, account);
        else if (f4->stage == F4_PREPROCESS)
            afforded = preprocess(f4, account);
        else
            afforded = reduce(f4, account, random);
        account->spent += f4->basis.work - before;
        if (!afforded)
            return WORK_PAUSED;
    }
    return WORK_DONE;
}

bool basis_compute(basis_t *basis, const system_t *system, const field_t *field,
                   const basis_options_t *options, random_t *random)
{
    f4_t *f4 = f4_new(system, field, options);
    const work_status status = f4_advance(f4, &ACCOUNT_UNLIMITED, random);
    f4_finish(basis, f4);
    return status == WORK_DONE;
}
