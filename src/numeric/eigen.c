/* Computes the eigenvectors of a multiplication matrix in wide numbers, and reads roots from
   them.

   The eigenvectors W of a multiplication matrix A are far too ill-conditioned for doubles. But
   those of A rounded to doubles are a better basis: A <- W^-1 A W, computed in wide numbers, is
   nearer to diagonal, and a few rounds get there.

   A real matrix stays real in the first rounds. After them the entries off the diagonal must become
   small each on its own scale, which LAPACK does not promise. So a later round solves only clusters
   of close diagonal entries, less their centre, and treats the rest by first-order perturbation. */
#include <float.h>

#include "numeric/eigen.h"
#include "numeric/lapack.h"

/* A larger correction is past first-order perturbation, so its two entries form a cluster. */
#define LARGEST_CORRECTION 0.02

/* Points that resist get the nanoseconds of the next round, at least these, and so many times more
   for each round that has stalled. */
#define LEAST_PROOF_TIME 1e6
enum { PROOF_TIMES_A_STALL = 8 };

/* A round takes about so many wide products. It gains little if as many such rounds as
   ROUNDS_TO_FINISH would not find what is missing. Clusters are solved apart from CLUSTER_ROUND on,
   or after a stall. */
enum { PRODUCTS_A_ROUND = 3, ROUNDS_TO_FINISH = 4, CLUSTER_ROUND = 3 };

enum { MOST_ROUNDS = 12, MOST_STALLS = 2 };

/* Nanoseconds. After such a round that gains little, more bits are the better bet. */
#define COSTLY_ROUND 2e8

/* A round draws two close eigenvalues apart by half a word, and proves nothing until they are.
   Where it takes less than this, there is time for as many such rounds as the words can support. */
#define CHEAP_ROUND 2e7

typedef struct {
    wide_t *matrix, *readout, basis;
    slong size;
    double *imaginary; /* of the eigenvalues in a real round, else NULL */
    slong clustered;   /* entries that shared a cluster in this round */
    context_t *context;
} diagonaliser_t;

static bool real_basis(diagonaliser_t *state)
{
    const slong n = state->size;
    double *a = NEW(double, n *n), *vectors = NEW(double, n *n);
    for (slong r = 0; r < n; r++)
        for (slong c = 0; c < n; c++)
            a[c * n + r] = wide_round(state->matrix, r, c).re;
    state->imaginary = NEW(double, n);
    state->clustered = n;
    const bool ok = lapack_eigen_real(vectors, state->imaginary, a, n, state->context);
    for (slong r = 0; r < n; r++)
        for (slong c = 0; c < n; c++)
            *wide_entry(&state->basis, r, c, 0) = vectors[c * n + r];
    flint_free(a);
    flint_free(vectors);
    return ok;
}

static slong cluster_of(slong *parent, slong k)
{
    while (parent[k] != k)
        k = parent[k] = parent[parent[k]];
    return k;
}

/* Sets the first-order corrections, by columns, and joins entries where they would be large. */
static void find_clusters(slong *parent, cplx *corrections, const diagonaliser_t *state,
                          const wide_scalar_t *diagonal, bool separate)
{
    const slong n = state->size;
    for (slong k = 0; k < n; k++)
        parent[k] = separate ? k : 0;
    for (slong r = 0; separate && r < n; r++)
        for (slong c = 0; c < n; c++) {
            const cplx entry = wide_round(state->matrix, r, c);
            if (r == c || cplx_size(entry) == 0)
                continue;
            corrections[c * n + r] =
                cplx_div(entry, wide_scalar_difference(diagonal + c, diagonal + r));
            if (!(cplx_size(corrections[c * n + r]) < LARGEST_CORRECTION))
                parent[cluster_of(parent, r)] = cluster_of(parent, c);
        }
    for (slong k = 0; k < n; k++)
        parent[k] = cluster_of(parent, k);
}

/* Sets the columns of the basis that belong to one cluster. */
static bool cluster_basis(diagonaliser_t *state, const slong *parent, slong cluster,
                          const cplx *corrections, const wide_scalar_t *diagonal, bool centred)
{
    const slong n = state->size;
    slong *members = NEW(slong, n), m = 0;
    for (slong k = 0; k < n; k++)
        if (parent[k] == cluster)
            members[m++] = k;
    cplx *block = NEW(cplx, m * m), *vectors = NEW(cplx, m * m);
    for (slong r = 0; r < m; r++)
        for (slong c = 0; c < m; c++)
            block[c * m + r] =
                r == c && centred
                    ? wide_scalar_difference(diagonal + members[r], diagonal + cluster)
                    : wide_round(state->matrix, members[r], members[c]);
    vectors[0] = (cplx){1, 0};
    const bool ok = m == 1 || lapack_eigen(vectors, block, m, state->context);
    state->clustered += m > 1 ? m : 0;
    for (slong r = 0, inside = 0; r < n; inside += parent[r++] == cluster)
        for (slong c = 0; c < m; c++) {
            cplx sum = parent[r] == cluster ? vectors[c * m + inside] : (cplx){0};
            for (slong k = 0; parent[r] != cluster && k < m; k++)
                sum = cplx_add(sum, cplx_mul(corrections[members[k] * n + r], vectors[c * m + k]));
            *wide_entry(&state->basis, r, members[c], 0) = sum.re;
            *wide_entry(&state->basis, r, members[c], 1) = sum.im;
        }
    flint_free(block);
    flint_free(vectors);
    flint_free(members);
    return ok;
}

static bool complex_basis(diagonaliser_t *state, bool separate)
{
    const slong n = state->size;
    wide_scalar_t *diagonal = NEW(wide_scalar_t, n);
    cplx *corrections = NEW(cplx, separate ? n * n : 0);
    slong *parent = NEW(slong, n);
    for (slong k = 0; k < n; k++)
        diagonal[k] = wide_get(state->matrix, k, k);
    find_clusters(parent, corrections, state, diagonal, separate);
    bool whole = true, ok = true;
    for (slong k = 0; k < n; k++)
        whole &= parent[k] == parent[0];
    state->clustered = 0;
    for (slong k = 0; ok && k < n; k++)
        if (parent[k] == k)
            ok = cluster_basis(state, parent, k, corrections, diagonal, separate && !whole);
    flint_free(diagonal);
    flint_free(corrections);
    flint_free(parent);
    return ok;
}

static wide_scalar_t readout_entry(const diagonaliser_t *state, slong j, slong k)
{
    wide_scalar_t value = wide_get(state->readout, j, k);
    if (state->imaginary && state->imaginary[k] > 0) {
        const wide_scalar_t other = wide_get(state->readout, j, k + 1);
        memcpy(value.part[1], other.part[0], sizeof other.part[0]);
    }
    return value;
}

/* Once no cluster is left, the points are worth more than doubles. */
static slong offer_points(const sink_t *sink, const diagonaliser_t *state, slong first,
                          double patience)
{
    const slong n = sink->variables, precision = (slong)53 * state->readout->words;
    const slong room = state->clustered < state->size ? state->size * n : 0;
    const wide_scalar_t zero = {0};
    cplx *points = NEW(cplx, state->size * n);
    acb_ptr precise = room ? _acb_vec_init(room) : NULL;
    acb_t scale;
    acb_init(scale);
    slong count = 0;
    for (slong k = 0; k < state->size; k++) {
        if (state->imaginary && state->imaginary[k] < 0)
            continue;
        const wide_scalar_t one = readout_entry(state, first, k);
        for (slong j = 0; j < n; j++) {
            const wide_scalar_t x = readout_entry(state, first + j + 1, k);
            points[count * n + j] =
                cplx_div(wide_scalar_difference(&x, &zero), wide_scalar_difference(&one, &zero));
            if (room == 0)
                continue;
            wide_scalar_get_acb(scale, &one);
            wide_scalar_get_acb(precise + count * n + j, &x);
            acb_div(precise + count * n + j, precise + count * n + j, scale, precision);
        }
        count++;
    }
    const candidates_t candidates = {.count = count,
                                     .points = points,
                                     .precise = precise,
                                     .precision = precision,
                                     .patience = patience,
                                     .whole = true};
    const slong proven = sink->offer(sink->data, &candidates);
    if (precise)
        _acb_vec_clear(precise, room);
    acb_clear(scale);
    flint_free(points);
    return proven;
}

static void make_complex(wide_t *a)
{
    wide_t copy;
    wide_complex(&copy, a);
    wide_move(a, &copy);
}

static bool find_basis(diagonaliser_t *state, int round, bool stalled)
{
    flint_free(state->imaginary);
    state->imaginary = NULL;
    if (state->matrix->parts == 1 && (stalled || state->size <= LAPACK_SMALL)) {
        make_complex(state->matrix);
        make_complex(state->readout);
    }
    wide_clear(&state->basis);
    wide_init(&state->basis, state->size, state->size, state->matrix->words, state->matrix->parts);
    if (!(state->matrix->parts == 1 ? real_basis(state) : complex_basis(state, round > 0)))
        return false;
    wide_t product;
    wide_mul(&product, state->readout, &state->basis, 1);
    wide_move(state->readout, &product);
    return true;
}

static bool change_basis(diagonaliser_t *state)
{
    wide_t product;
    wide_mul(&product, state->matrix, &state->basis, state->context->threads);
    wide_clear(state->matrix);
    const bool ok = wide_solve(state->matrix, &state->basis, &product, state->context->threads);
    wide_clear(&product);
    return ok;
}

void eigen_approx_roots(const sink_t *sink, wide_t *matrix, wide_t *readout, context_t *context)
{
    diagonaliser_t state = {
        .matrix = matrix, .readout = readout, .size = matrix->rows, .context = context};
    const double cube = pow((double)state.size, 3);
    slong best = -1;
    for (int round = 0, stalls = 0; round < MOST_ROUNDS && state.size > 0; round++) {
        context_progress(context, "diagonalisation, round", round + 1, 0);
        if (!find_basis(&state, round, stalls > 0 || round >= CLUSTER_ROUND))
            break;
        const double next_round =
            cube * (1 + PRODUCTS_A_ROUND * wide_cost(matrix->words, matrix->parts));
        slong proven = 0;
        for (slong first = 0; first < readout->rows && sink->missing(sink->data) > 0;
             first += sink->variables + 1)
            proven =
                offer_points(sink, &state, first,
                             (LEAST_PROOF_TIME + next_round) * (1 + PROOF_TIMES_A_STALL * stalls));
        context_explain(context, "eigenvectors of size %ld in %d bits, round %d: %ld roots proven",
                        state.size, DBL_MANT_DIG * matrix->words, round + 1, proven);
        stalls = proven > best ? 0 : stalls + 1;
        const bool hopeless =
            matrix->words < WIDE_MOST && (round > 0 || matrix->words == 2) &&
            next_round > COSTLY_ROUND &&
            ROUNDS_TO_FINISH * (proven - FLINT_MAX(best, 0)) < sink->missing(sink->data);
        const int most_stalls = next_round < CHEAP_ROUND ? matrix->words : MOST_STALLS;
        best = proven;
        if (sink->missing(sink->data) == 0 || stalls > most_stalls || hopeless ||
            context_is_cancelled(context) || !change_basis(&state))
            break;
    }
    flint_free(state.imaginary);
    wide_clear(&state.basis);
    wide_clear(matrix);
    wide_clear(readout);
}
