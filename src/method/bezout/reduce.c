/* Reduces the Bezout matrices of a system until B(1) is square and regular: modulo a prime, and
   then by the same steps in floating point.

   Cardinal's reduction. A column of B(x_j) is a polynomial that equals, modulo the ideal, x_j times
   that column of B(1). So for k in the kernel of B(1), each B(x_j) k is a relation. Rows are
   combined until the relations vanish, and then the kernel's columns say nothing and go. The same
   holds with rows and columns exchanged. Here the whole kernel is taken at once. */
#include "method/bezout/bezout.h"
#include "modular/echelon.h"

void reduction_clear(reduction_t *reduction)
{
    for (slong k = 0; k < reduction->length; k++) {
        flint_free(reduction->rounds[k].unit.rows);
        flint_free(reduction->rounds[k].unit.columns);
        flint_free(reduction->rounds[k].relations.rows);
        flint_free(reduction->rounds[k].relations.columns);
    }
    flint_free(reduction->rounds);
    *reduction = (reduction_t){0};
}

/* A matrix modulo a prime, by sparse rows. */
typedef struct {
    row_t *rows;
    slong height, width;
} sparse_matrix_t;

static void sparse_clear(sparse_matrix_t *a)
{
    row_vec_clear(a->rows, a->height);
}

/* Replaces `a` by the transpose of so many of its columns; of all if `columns` is NULL. */
static void transpose_columns(sparse_matrix_t *a, const slong *columns, slong count)
{
    const sparse_matrix_t b = {.rows = NEW(row_t, count), .height = count, .width = a->height};
    slong *lengths = NEW(slong, a->width);
    row_t **target = NEW(row_t *, a->width);
    for (slong r = 0; r < a->height; r++)
        for (slong k = 0; k < a->rows[r].length; k++)
            lengths[a->rows[r].columns[k]]++;
    for (slong k = 0; k < count; k++) {
        const slong c = columns ? columns[k] : k;
        target[c] = b.rows + k;
        row_init(target[c], lengths[c]);
    }
    for (slong r = 0; r < a->height; r++)
        for (slong k = 0; k < a->rows[r].length; k++)
            if (target[a->rows[r].columns[k]])
                row_push(target[a->rows[r].columns[k]], r, a->rows[r].values[k]);
    flint_free(lengths);
    flint_free(target);
    sparse_clear(a);
    *a = b;
}

/* Initialises the reduced echelon form of `a`. */
static profile_t profile_of(echelon_t *echelon, const sparse_matrix_t *a, nmod_t mod)
{
    bool *useful = NEW(bool, a->height);
    echelon_init(echelon, a->width, mod);
    echelon_extend(echelon, a->rows, a->height, useful);
    echelon_finish(echelon);
    const profile_t profile = {
        .rank = echelon->rank, .rows = NEW(slong, a->height), .columns = NEW(slong, a->width)};
    for (slong r = 0, first = 0, later = profile.rank; r < a->height; r++)
        profile.rows[useful[r] ? first++ : later++] = r;
    for (slong c = 0, first = 0, later = profile.rank; c < a->width; c++)
        profile.columns[echelon->pivots[c].length ? first++ : later++] = c;
    flint_free(useful);
    return profile;
}

/* The transpose of the remainders of the rows of `a`, on the columns that have no pivot. */
static sparse_matrix_t remainders(const sparse_matrix_t *a, echelon_t *echelon,
                                  const profile_t *profile)
{
    sparse_matrix_t b = *a;
    b.rows = echelon_reduce(echelon, a->rows, a->height);
    transpose_columns(&b, profile->columns + profile->rank, a->width - profile->rank);
    return b;
}

/* The remainder of a row by the rows of B(1) is its product with a basis of the kernel. The columns
   that stay are then reduced by the relations. */
static void round_modular(reduction_round_t *round, sparse_matrix_t *matrices, slong count,
                          echelon_t *unit)
{
    const slong nullity = matrices->width - round->unit.rank;
    sparse_matrix_t relations = {.rows = NEW(row_t, (count - 1) * nullity),
                                 .height = (count - 1) * nullity,
                                 .width = matrices->height};
    for (slong k = 1; k < count; k++) {
        const sparse_matrix_t products = remainders(matrices + k, unit, &round->unit);
        memcpy(relations.rows + (k - 1) * nullity, products.rows, nullity * sizeof(row_t));
        flint_free(products.rows);
    }
    echelon_t echelon;
    round->relations = profile_of(&echelon, &relations, unit->mod);
    sparse_clear(&relations);
    for (slong k = 0; k < count; k++) {
        transpose_columns(matrices + k, round->unit.columns, round->unit.rank);
        const sparse_matrix_t reduced = remainders(matrices + k, &echelon, &round->relations);
        sparse_clear(matrices + k);
        matrices[k] = reduced;
    }
    echelon_clear(&echelon);
}

/* Returns the size at which B(1) is regular. */
static slong reduce_sparse(reduction_t *record, sparse_matrix_t *matrices, slong count, nmod_t mod)
{
    for (bool transposed = false;;) {
        echelon_t echelon;
        const profile_t unit = profile_of(&echelon, matrices, mod);
        const bool has_kernel = unit.rank > 0 && unit.rank < matrices->width;
        if (has_kernel) {
            RESERVE(record->rounds, record->capacity, record->length + 1);
            reduction_round_t *round = record->rounds + record->length++;
            *round = (reduction_round_t){.transposed = transposed, .unit = unit};
            round_modular(round, matrices, count, &echelon);
        } else {
            flint_free(unit.rows);
            flint_free(unit.columns);
        }
        echelon_clear(&echelon);
        if (!has_kernel && (unit.rank == 0 || unit.rank == matrices->height))
            return unit.rank;
        transposed = !has_kernel;
        for (slong k = 0; transposed && k < count; k++)
            transpose_columns(matrices + k, NULL, matrices[k].width);
    }
}

void reduce_modular(reduction_t *record, nmod_mat_struct *matrices, slong count)
{
    const nmod_t mod = matrices->mod;
    sparse_matrix_t *sparse = NEW(sparse_matrix_t, count);
    for (slong k = 0; k < count; k++) {
        nmod_mat_struct *a = matrices + k;
        sparse[k] = (sparse_matrix_t){.rows = NEW(row_t, a->r), .height = a->r, .width = a->c};
        for (slong r = 0; r < a->r; r++)
            row_init_dense(sparse[k].rows + r, a->c ? &nmod_mat_entry(a, r, 0) : NULL, a->c);
        nmod_mat_clear(a);
    }
    const slong size = reduce_sparse(record, sparse, count, mod);
    for (slong k = 0; k < count; k++) {
        nmod_mat_init(matrices + k, size, size, mod.n);
        for (slong r = 0; r < size; r++) {
            const row_t row = sparse[k].rows[r];
            for (slong t = 0; t < row.length; t++)
                nmod_mat_entry(matrices + k, r, row.columns[t]) = row.values[t];
        }
        sparse_clear(sparse + k);
    }
    flint_free(sparse);
}

static bool dependence_approx(wide_t *x, const wide_t *a, const profile_t *profile, int threads)
{
    wide_t ordered;
    wide_select(&ordered, a, profile->rows, profile->rank, profile->columns, a->columns);
    const bool regular = wide_eliminate(x, &ordered, threads);
    wide_clear(&ordered);
    return regular;
}

static void transpose_approx(wide_t *a)
{
    wide_t b;
    wide_transpose(&b, a);
    wide_move(a, &b);
}

/* Initialises the relations that were independent modulo the prime, as rows. `x` gives the columns
   of B(1) outside its regular block from those inside. */
static void relations_approx(wide_t *relations, const reduction_round_t *round,
                             const wide_t *matrices, slong count, const wide_t *x, int threads)
{
    const slong height = matrices->rows, rank = x->rows, nullity = x->columns;
    const slong *wanted = round->relations.rows, total = round->relations.rank;
    slong *vectors = NEW(slong, nullity), *columns = NEW(slong, nullity);
    wide_init(relations, total, height, x->words, x->parts);
    for (slong k = 1, done = 0; k < count; k++) {
        slong length = 0;
        for (; done + length < total && wanted[done + length] < k * nullity; length++) {
            vectors[length] = wanted[done + length] % nullity;
            columns[length] = round->unit.columns[rank + vectors[length]];
        }
        if (length == 0)
            continue;
        wide_t inside, outside, kernel;
        wide_select(&inside, matrices + k, NULL, height, round->unit.columns, rank);
        wide_select(&outside, matrices + k, NULL, height, columns, length);
        wide_select(&kernel, x, NULL, rank, vectors, length);
        wide_addmul(&outside, -1, &inside, &kernel, threads);
        transpose_approx(&outside);
        wide_place(relations, done, 0, &outside);
        done += length;
        wide_clear(&inside);
        wide_clear(&outside);
        wide_clear(&kernel);
    }
    flint_free(vectors);
    flint_free(columns);
}

static bool round_approx(const reduction_round_t *round, wide_t *matrices, slong count, int threads)
{
    const slong rank = round->unit.rank;
    const slong *columns = round->unit.columns, *rows = round->relations.columns;
    wide_t x, relations, first, second;
    bool regular = dependence_approx(&x, matrices, &round->unit, threads);
    relations_approx(&relations, round, matrices, count, &x, threads);
    wide_clear(&x);
    const profile_t independent = {.rank = relations.rows, .columns = round->relations.columns};
    regular &= dependence_approx(&x, &relations, &independent, threads);
    transpose_approx(&x);
    for (slong k = 0; k < count; k++) {
        wide_select(&first, matrices + k, rows, x.columns, columns, rank);
        wide_select(&second, matrices + k, rows + x.columns, x.rows, columns, rank);
        wide_addmul(&second, -1, &x, &first, threads);
        wide_move(matrices + k, &second);
        wide_clear(&first);
    }
    wide_clear(&x);
    wide_clear(&relations);
    return regular;
}

bool reduce_approx(wide_t *matrices, slong count, const reduction_t *record, int threads)
{
    bool regular = true;
    for (slong r = 0; regular && r < record->length; r++) {
        for (slong k = 0; record->rounds[r].transposed && k < count; k++)
            transpose_approx(matrices + k);
        regular = round_approx(record->rounds + r, matrices, count, threads);
    }
    return regular;
}
