/* Recovers the roots of a system modulo a prime from a multiplication matrix of its quotient ring.

   Wiedemann's method. For a random v, the series S_j = sum of (readout[j] M^k v) / t^(k+1) is
   N_j / m, with m the minimal polynomial, and x_j = N_j / N_0 at each root of m. At a multiple
   root that needs a form that is generic there. */
#include "modular/krylov.h"

void operator_init(operator_t *op, slong size, slong variables, nmod_t mod)
{
    *op = (operator_t){.size = size,
                       .variables = variables,
                       .mod = mod,
                       .rows = NEW(row_t, size),
                       .readout = NEW(row_t, variables + 1)};
}

void operator_clear(operator_t *op)
{
    row_vec_clear(op->rows, op->size);
    row_vec_clear(op->readout, op->variables + 1);
}

/* Sets series[j] to the first `size` terms of S_j, as a polynomial in 1/t, and `minimal` from
   twice as many of S_0. */
static void krylov_series(nmod_poly_struct *series, nmod_poly_t minimal, const operator_t *op,
                          random_t *random)
{
    matvec_t matrix, readout;
    nmod_berlekamp_massey_t recurrence;
    matvec_init(&matrix, op->rows, op->size, op->size, op->mod);
    matvec_init(&readout, op->readout, op->variables + 1, op->size, op->mod);
    nmod_berlekamp_massey_init(recurrence, op->mod.n);
    uint32_t *now = memory_aligned(matrix.stride, sizeof(uint32_t));
    uint32_t *next = memory_aligned(matrix.stride, sizeof(uint32_t));
    uint32_t *terms = NEW(uint32_t, op->variables + 1);
    for (slong b = 0; b < op->size; b++)
        now[b] = (uint32_t)random_below(random, op->mod.n);
    for (slong k = 0; k < 2 * op->size && !context_is_cancelled(op->context); k++) {
        matvec_apply(terms, &readout, now);
        nmod_berlekamp_massey_add_point(recurrence, terms[0]);
        for (slong j = 0; k < op->size && j <= op->variables; j++)
            nmod_poly_set_coeff_ui(series + j, k, terms[j]);
        matvec_apply(next, &matrix, now);
        memcpy(now, next, op->size * sizeof *now);
    }
    nmod_berlekamp_massey_reduce(recurrence);
    nmod_poly_make_monic(minimal, nmod_berlekamp_massey_V_poly(recurrence));
    nmod_berlekamp_massey_clear(recurrence);
    flint_free(terms);
    memory_free_aligned(now);
    memory_free_aligned(next);
    matvec_clear(&matrix);
    matvec_clear(&readout);
}

bool operator_points(points_t *points, nmod_poly_t minimal, const operator_t *op, random_t *random)
{
    nmod_poly_struct *series = nmod_poly_vec_init(op->variables + 1, op->mod);
    nmod_poly_t m, reversed;
    nmod_poly_init_mod(m, op->mod);
    nmod_poly_init_mod(reversed, op->mod);
    krylov_series(series, m, op, random);

    const slong degree = nmod_poly_degree(m);
    nmod_poly_reverse(reversed, m, degree + 1);
    for (slong j = 0; j <= op->variables; j++) {
        nmod_poly_mullow(series + j, series + j, reversed, degree);
        nmod_poly_reverse(series + j, series + j, degree);
    }
    nmod_poly_radical(points->f, m);
    const bool ok =
        !context_is_cancelled(op->context) && points_set_quotients(points, series + 1, series);
    if (minimal)
        nmod_poly_swap(minimal, m);
    nmod_poly_vec_clear(series, op->variables + 1);
    nmod_poly_clear(m);
    nmod_poly_clear(reversed);
    return ok;
}
