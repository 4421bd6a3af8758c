/* Reduces the Bezout matrices of a system until B(1) is square and regular: modulo a prime, and
   then by the same steps in floating point.

   Cardinal's reduction. A column of B(x_j) is a polynomial that equals, modulo the ideal, x_j times
   that column of B(1). So for k in the kernel of B(1), each B(x_j) k is a relation. Rows are
   combined until the relations vanish, and then the kernel's columns say nothing and go. The same
   holds with rows and columns exchanged. Here the whole kernel is taken at once. */
#include "method/bezout/bezout.h"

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

static profile_t profile_of(const nmod_mat_t a)
{
    profile_t profile = {.rows = NEW(slong, a->r), .columns = NEW(slong, a->c)};
    nmod_mat_t lu;
    nmod_mat_init_set(lu, a);
    for (slong r = 0; r < a->r; r++)
        profile.rows[r] = r;
    profile.rank = a->r && a->c ? nmod_mat_lu(profile.rows, lu, 0) : 0;
    for (slong c = 0, r = 0, later = profile.rank; c < a->c; c++)
        profile.columns[r < profile.rank && nmod_mat_entry(lu, r, c) ? r++ : later++] = c;
    nmod_mat_clear(lu);
    return profile;
}

/* NULL rows are the first so many. */
static void select_modular(nmod_mat_t b, const nmod_mat_t a, const slong *rows, slong row_count,
                           const slong *columns, slong column_count)
{
    nmod_mat_init(b, row_count, column_count, a->mod.n);
    for (slong r = 0; r < row_count; r++)
        for (slong c = 0; c < column_count; c++)
            nmod_mat_entry(b, r, c) = nmod_mat_entry(a, rows ? rows[r] : r, columns[c]);
}

/* Initialises x to express the columns outside the regular block through those inside. */
static void dependence_modular(nmod_mat_t x, const nmod_mat_t a, const profile_t *profile)
{
    nmod_mat_t block, rest;
    const slong rank = profile->rank;
    select_modular(block, a, profile->rows, rank, profile->columns, rank);
    select_modular(rest, a, profile->rows, rank, profile->columns + rank, a->c - rank);
    nmod_mat_init(x, rank, a->c - rank, a->mod.n);
    nmod_mat_solve(x, block, rest);
    nmod_mat_clear(block);
    nmod_mat_clear(rest);
}

static void transpose_modular(nmod_mat_t a)
{
    nmod_mat_t b;
    nmod_mat_init(b, a->c, a->r, a->mod.n);
    nmod_mat_transpose(b, a);
    nmod_mat_swap(a, b);
    nmod_mat_clear(b);
}

/* The relations become the rows of `relations`, so that eliminating rows is a dependence too. */
static void find_relations(nmod_mat_t relations, const nmod_mat_struct *matrices, slong count,
                           const profile_t *unit)
{
    const slong rows = matrices->r, rank = unit->rank, nullity = matrices->c - rank;
    nmod_mat_t x, inside, outside;
    dependence_modular(x, matrices, unit);
    nmod_mat_init(relations, (count - 1) * nullity, rows, matrices->mod.n);
    for (slong k = 1; k < count; k++) {
        select_modular(inside, matrices + k, NULL, rows, unit->columns, rank);
        select_modular(outside, matrices + k, NULL, rows, unit->columns + rank, nullity);
        nmod_mat_submul(outside, outside, inside, x);
        for (slong r = 0; r < rows; r++)
            for (slong c = 0; c < nullity; c++)
                nmod_mat_entry(relations, (k - 1) * nullity + c, r) = nmod_mat_entry(outside, r, c);
        nmod_mat_clear(inside);
        nmod_mat_clear(outside);
    }
    nmod_mat_clear(x);
}

static void round_modular(reduction_round_t *round, nmod_mat_struct *matrices, slong count)
{
    nmod_mat_t relations, x, gone, kept;
    find_relations(relations, matrices, count, &round->unit);
    round->relations = profile_of(relations);
    dependence_modular(x, relations, &round->relations);
    transpose_modular(x);
    const slong *rows = round->relations.columns, rank = round->relations.rank;
    for (slong k = 0; k < count; k++) {
        select_modular(gone, matrices + k, rows, rank, round->unit.columns, round->unit.rank);
        select_modular(kept, matrices + k, rows + rank, x->r, round->unit.columns,
                       round->unit.rank);
        if (rank > 0)
            nmod_mat_submul(kept, kept, x, gone);
        nmod_mat_swap(matrices + k, kept);
        nmod_mat_clear(gone);
        nmod_mat_clear(kept);
    }
    nmod_mat_clear(relations);
    nmod_mat_clear(x);
}

void reduce_modular(reduction_t *record, nmod_mat_struct *matrices, slong count)
{
    for (;;) {
        const profile_t unit = profile_of(matrices);
        if (unit.rank == 0 || (unit.rank == matrices->r && unit.rank == matrices->c)) {
            for (slong k = 0; unit.rank == 0 && k < count; k++) {
                const ulong p = matrices[k].mod.n;
                nmod_mat_clear(matrices + k);
                nmod_mat_init(matrices + k, 0, 0, p);
            }
            flint_free(unit.rows);
            flint_free(unit.columns);
            return;
        }
        RESERVE(record->rounds, record->capacity, record->length + 1);
        reduction_round_t *round = record->rounds + record->length++;
        *round = (reduction_round_t){.transposed = unit.rank == matrices->c, .unit = unit};
        if (round->transposed)
            round->unit =
                (profile_t){.rank = unit.rank, .rows = unit.columns, .columns = unit.rows};
        for (slong k = 0; round->transposed && k < count; k++)
            transpose_modular(matrices + k);
        round_modular(round, matrices, count);
    }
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

static bool round_approx(const reduction_round_t *round, wide_t *matrices, slong count, int threads)
{
    const slong height = matrices->rows, rank = round->unit.rank,
                nullity = matrices->columns - rank;
    const slong *columns = round->unit.columns, *rows = round->relations.columns;
    wide_t x, relations, first, second;
    bool regular = dependence_approx(&x, matrices, &round->unit, threads);
    wide_init(&relations, (count - 1) * nullity, height, x.words, x.parts);
    for (slong k = 1; k < count; k++) {
        wide_select(&first, matrices + k, NULL, height, columns, rank);
        wide_select(&second, matrices + k, NULL, height, columns + rank, nullity);
        wide_addmul(&second, -1, &first, &x, threads);
        transpose_approx(&second);
        wide_place(&relations, (k - 1) * nullity, 0, &second);
        wide_clear(&first);
        wide_clear(&second);
    }
    wide_clear(&x);
    regular &= dependence_approx(&x, &relations, &round->relations, threads);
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
