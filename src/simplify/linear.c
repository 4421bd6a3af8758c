/* Solves the linear equations of a system exactly.

   Gaussian elimination that always pivots in the row of fewest bits. On a chain that is cyclic
   reduction: few numbers grow long, and back substitution is a recurrence of logarithmic depth,
   which loses little in ball arithmetic. Once the rows that are left are dense, FLINT takes
   over. */
#include "simplify/linear.h"

enum {
    NONE = -1,
    /* FLINT's modular solvers win once the shortest row has so many terms, and names one in
       DENSE_SHARE of as many unknowns as there are rows left. */
    DENSE_TERMS = 8,
    DENSE_SHARE = 8,
    TERM_BITS = 16,      /* what a term weighs besides its digits, so that fill-in counts */
    PROBE_PRECISION = 64 /* too little would only cost an exact test */
};

typedef struct {
    slong *rows; /* that name the unknown, or once did */
    slong length, capacity;
    slong count;     /* of the open rows that name it */
    slong solved_at; /* its place in the order of pivots, or NONE */
} sparse_column_t;

typedef struct {
    system_t *rows;
    const double *weights;
    linear_reach reach;
    slong *pivots;
    slong *bits; /* by row; WORD_MAX if it cannot be a pivot row, or has been one */
    sparse_column_t *columns;
    slong *order; /* the pivot rows */
    slong solved;
} linear_elimination_t;

const number_t *linear_coefficient(const poly_t *f, slong unknown)
{
    for (slong t = 0; t < f->length; t++)
        if (f->terms[t].degree == 1 && poly_powers(f, t)->variable == unknown)
            return &f->terms[t].coefficient;
    return NULL;
}

void linear_append(poly_t *f, const poly_t *a, const number_t *factor)
{
    for (slong t = 0; t < a->length; t++)
        number_mul(poly_push(f, poly_powers(a, t), a->terms[t].length), &a->terms[t].coefficient,
                   factor);
}

/* Moves the other terms of f to `rest`, and leaves f zero. */
static void split_off(number_t *coefficient, poly_t *rest, poly_t *f, slong unknown)
{
    const number_t *own = linear_coefficient(f, unknown);
    number_set(coefficient, own);
    for (slong t = 0; t < f->length; t++) {
        number_t *from = &f->terms[t].coefficient;
        if (from != own) {
            *poly_push(rest, poly_powers(f, t), f->terms[t].length) = *from;
            number_init(from);
        }
    }
    poly_clear(f);
}

void linear_isolate(poly_t *f, slong unknown)
{
    poly_t rest = {0};
    number_t factor;
    number_init(&factor);
    split_off(&factor, &rest, f, unknown);
    number_inv(&factor, &factor);
    number_neg(&factor, &factor);
    poly_scale(&rest, &factor);
    poly_move(f, &rest);
    number_clear(&factor);
}

static void substitute(poly_t *f, slong unknown, const poly_t *value)
{
    poly_t rest = {0};
    number_t factor;
    number_init(&factor);
    split_off(&factor, &rest, f, unknown);
    linear_append(&rest, value, &factor);
    poly_normalise(&rest);
    poly_move(f, &rest);
    number_clear(&factor);
}

static void measure_row(linear_elimination_t *elimination, slong i)
{
    const poly_t *row = elimination->rows->polys + i;
    slong bits = 0;
    for (slong t = 0; t < row->pool_length; t++)
        bits += TERM_BITS + number_bits(&row->terms[t].coefficient);
    const bool allowed = elimination->reach == LINEAR_ALL || row->length <= 2;
    elimination->bits[i] = bits > 0 && allowed ? bits : WORD_MAX;
}

static void count_row(linear_elimination_t *elimination, slong i, slong change)
{
    const poly_t *row = elimination->rows->polys + i;
    for (slong t = 0; t < row->pool_length; t++)
        elimination->columns[row->pool[t].variable].count += change;
}

static void list_row(sparse_column_t *column, slong i)
{
    RESERVE(column->rows, column->capacity, column->length + 1);
    column->rows[column->length++] = i;
}

static slong smallest_row(const linear_elimination_t *elimination)
{
    slong best = NONE, fewest = WORD_MAX;
    for (slong i = 0; i < elimination->rows->length; i++)
        if (elimination->bits[i] < fewest) {
            best = i;
            fewest = elimination->bits[i];
        }
    return best;
}

/* Among the lightest unknowns of a row, a large coefficient keeps back substitution stable, and a
   rare unknown keeps the other rows sparse. */
static slong choose_pivot(const linear_elimination_t *elimination, const poly_t *row)
{
    slong best = NONE;
    double best_weight = INFINITY, best_merit = 0;
    for (slong t = 0; t < row->pool_length; t++) {
        const slong unknown = row->pool[t].variable;
        const double weight = elimination->weights[unknown];
        const double merit = number_approx_log2(&row->terms[t].coefficient) -
                             log2((double)elimination->columns[unknown].count);
        if (best == NONE || weight < best_weight || (weight == best_weight && merit > best_merit)) {
            best = unknown;
            best_weight = weight;
            best_merit = merit;
        }
    }
    return best;
}

static void record_pivot(linear_elimination_t *elimination, slong i, slong unknown)
{
    elimination->pivots[i] = unknown;
    elimination->bits[i] = WORD_MAX;
    elimination->columns[unknown].solved_at = elimination->solved;
    elimination->order[elimination->solved++] = i;
}

static void eliminate(linear_elimination_t *elimination, slong pivot_row)
{
    poly_t *value = elimination->rows->polys + pivot_row;
    const slong unknown = choose_pivot(elimination, value);
    count_row(elimination, pivot_row, -1);
    linear_isolate(value, unknown);
    record_pivot(elimination, pivot_row, unknown);
    const sparse_column_t *column = elimination->columns + unknown;
    for (slong k = 0; k < column->length; k++) {
        const slong i = column->rows[k];
        poly_t *row = elimination->rows->polys + i;
        if (elimination->pivots[i] != NONE || !linear_coefficient(row, unknown))
            continue;
        for (slong t = 0; t < value->pool_length; t++)
            if (!linear_coefficient(row, value->pool[t].variable))
                list_row(elimination->columns + value->pool[t].variable, i);
        count_row(elimination, i, -1);
        substitute(row, unknown, value);
        count_row(elimination, i, 1);
        measure_row(elimination, i);
    }
}

/* The open rows as a matrix of integers. If they are not real, a + b i is the block (a -b; b a),
   and the reduced echelon form consists of such blocks too. */
typedef struct {
    slong *rows, *unknowns; /* of the matrix; the constants come after the unknowns */
    slong height, width;
    slong *place; /* by unknown */
    slong parts;  /* the size of a block */
    fmpz_mat_t matrix;
} dense_t;

static void dense_set_row(dense_t *dense, slong r, const poly_t *row)
{
    fmpz_t denominator, factor;
    fmpz_init(denominator);
    fmpz_init(factor);
    poly_denominator(denominator, row);
    for (slong t = 0; t < row->length; t++) {
        const slong place =
            t < row->pool_length ? dense->place[row->pool[t].variable] : dense->width;
        const slong i = dense->parts * r, j = dense->parts * place;
        const number_t *c = &row->terms[t].coefficient;
        for (slong part = 0; part < dense->parts; part++) {
            const fmpq *value = part == 0 ? c->re : c->im;
            fmpz_divexact(factor, denominator, fmpq_denref(value));
            fmpz_mul(fmpz_mat_entry(dense->matrix, i + part, j), factor, fmpq_numref(value));
        }
        if (dense->parts == 2) {
            fmpz_neg(fmpz_mat_entry(dense->matrix, i, j + 1),
                     fmpz_mat_entry(dense->matrix, i + 1, j));
            fmpz_set(fmpz_mat_entry(dense->matrix, i + 1, j + 1),
                     fmpz_mat_entry(dense->matrix, i, j));
        }
    }
    fmpz_clear(denominator);
    fmpz_clear(factor);
}

static void dense_get_row(poly_t *row, const dense_t *dense, slong r, const fmpz_t denominator)
{
    for (slong place = 0; place <= dense->width; place++) {
        const fmpz *re = fmpz_mat_entry(dense->matrix, dense->parts * r, dense->parts * place);
        const fmpz *minus_im = dense->parts == 2 ? re + 1 : NULL;
        if (fmpz_is_zero(re) && (!minus_im || fmpz_is_zero(minus_im)))
            continue;
        const power_t power = {.variable = (int32_t)dense->unknowns[place], .exponent = 1};
        number_t *c = poly_push(row, &power, place < dense->width ? 1 : 0);
        fmpq_set_fmpz_frac(c->re, re, denominator);
        if (minus_im) {
            fmpq_set_fmpz_frac(c->im, minus_im, denominator);
            fmpq_neg(c->im, c->im);
        }
    }
}

/* The columns are in order of weight, since the first ones become pivots. */
static void dense_init(dense_t *dense, const linear_elimination_t *elimination)
{
    const system_t *rows = elimination->rows;
    const double *weights = elimination->weights;
    *dense = (dense_t){.rows = NEW(slong, rows->length),
                       .unknowns = NEW(slong, rows->variables + 1),
                       .place = NEW(slong, rows->variables),
                       .parts = 1};
    for (slong i = 0; i < rows->length; i++)
        if (elimination->bits[i] != WORD_MAX) {
            dense->rows[dense->height++] = i;
            if (!poly_is_real(rows->polys + i))
                dense->parts = 2;
        }
    for (slong j = 0; j < rows->variables; j++) {
        if (elimination->columns[j].count == 0)
            continue;
        slong at = dense->width++;
        for (; at > 0 && weights[dense->unknowns[at - 1]] > weights[j]; at--)
            dense->unknowns[at] = dense->unknowns[at - 1];
        dense->unknowns[at] = j;
    }
    for (slong place = 0; place < dense->width; place++)
        dense->place[dense->unknowns[place]] = place;
    fmpz_mat_init(dense->matrix, dense->parts * dense->height, dense->parts * (dense->width + 1));
    for (slong r = 0; r < dense->height; r++)
        dense_set_row(dense, r, rows->polys + dense->rows[r]);
}

static void dense_clear(dense_t *dense)
{
    flint_free(dense->rows);
    flint_free(dense->unknowns);
    flint_free(dense->place);
    fmpz_mat_clear(dense->matrix);
}

static void eliminate_densely(linear_elimination_t *elimination)
{
    dense_t dense;
    fmpz_t denominator;
    dense_init(&dense, elimination);
    fmpz_init(denominator);
    fmpz_mat_rref(dense.matrix, denominator, dense.matrix);
    for (slong r = 0; r < dense.height; r++) {
        const slong i = dense.rows[r];
        poly_t *row = elimination->rows->polys + i;
        poly_clear(row);
        dense_get_row(row, &dense, r, denominator);
        elimination->bits[i] = WORD_MAX;
        if (row->pool_length > 0) {
            record_pivot(elimination, i, row->pool->variable);
            linear_isolate(row, elimination->pivots[i]);
            poly_normalise(row);
        }
    }
    fmpz_clear(denominator);
    dense_clear(&dense);
}

static bool rest_is_dense(const linear_elimination_t *elimination, slong smallest)
{
    const slong terms = elimination->rows->polys[smallest].pool_length;
    const slong open = elimination->rows->length - elimination->solved;
    return terms >= DENSE_TERMS && open >= DENSE_TERMS && terms * DENSE_SHARE >= open;
}

/* Puts a value in terms of the free unknowns alone. */
static void resolve(poly_t *value, const linear_elimination_t *elimination)
{
    for (;;) {
        slong earliest = WORD_MAX;
        for (slong t = 0; t < value->pool_length; t++) {
            const slong solved_at = elimination->columns[value->pool[t].variable].solved_at;
            if (solved_at != NONE)
                earliest = FLINT_MIN(earliest, solved_at);
        }
        if (earliest == WORD_MAX)
            return;
        const slong i = elimination->order[earliest];
        substitute(value, elimination->pivots[i], elimination->rows->polys + i);
    }
}

/* Resolves the values that may be constant: those that are not seen to move when the free unknowns
   move in some arbitrary direction. */
static void resolve_constants(const linear_elimination_t *elimination)
{
    const slong n = elimination->rows->variables;
    acb_ptr slopes = _acb_vec_init(n);
    acb_t coefficient;
    acb_init(coefficient);
    random_t random = {0};
    for (slong j = 0; j < n; j++)
        if (elimination->columns[j].solved_at == NONE)
            acb_set_d(slopes + j, 1 + random_unit(&random));
    for (slong k = elimination->solved - 1; k >= 0; k--) {
        poly_t *value = elimination->rows->polys + elimination->order[k];
        acb_ptr slope = slopes + elimination->pivots[elimination->order[k]];
        for (slong t = 0; t < value->pool_length; t++) {
            number_get_acb(coefficient, &value->terms[t].coefficient, PROBE_PRECISION);
            acb_addmul(slope, coefficient, slopes + value->pool[t].variable, PROBE_PRECISION);
        }
        if (acb_contains_zero(slope))
            resolve(value, elimination);
    }
    acb_clear(coefficient);
    _acb_vec_clear(slopes, n);
}

void linear_solve(slong *pivots, system_t *rows, const double *weights, linear_reach reach)
{
    linear_elimination_t elimination = {.rows = rows,
                                        .weights = weights,
                                        .reach = reach,
                                        .pivots = pivots,
                                        .bits = NEW(slong, rows->length),
                                        .columns = NEW(sparse_column_t, rows->variables),
                                        .order = NEW(slong, rows->length)};
    for (slong j = 0; j < rows->variables; j++)
        elimination.columns[j].solved_at = NONE;
    for (slong i = 0; i < rows->length; i++) {
        pivots[i] = NONE;
        measure_row(&elimination, i);
        count_row(&elimination, i, 1);
        for (slong t = 0; t < rows->polys[i].pool_length; t++)
            list_row(elimination.columns + rows->polys[i].pool[t].variable, i);
    }
    for (slong i = smallest_row(&elimination); i != NONE; i = smallest_row(&elimination))
        if (rest_is_dense(&elimination, i))
            eliminate_densely(&elimination);
        else
            eliminate(&elimination, i);
    resolve_constants(&elimination);
    for (slong j = 0; j < rows->variables; j++)
        flint_free(elimination.columns[j].rows);
    flint_free(elimination.columns);
    flint_free(elimination.bits);
    flint_free(elimination.order);
}
