/* Approximates the roots of the hidden-variable resultant matrix M(y) in doubles, by a generalized
   eigenproblem.

   Emiris, slide 94. The leading coefficient of M(y) is mostly singular, so first y = (c z - s) /
   (s z + c) for a random rotation: the new one is a value of M, and has its full rank. Then, with
   w = (v, z v, ..., z^(d-1) v), M v = 0 is the companion pencil A w = z B w. */
#include <float.h>

#include "method/hidden/pencil.h"
#include "numeric/lapack.h"

/* The angle of the rotation times the degree is at least this, to stay clear of y = infinity. */
#define LEAST_TURN 0.2

/* Nanoseconds for points that doubles cannot prove: about what a small wide eigenproblem takes. */
#define SLOW_PROOF_BUDGET 2e8

typedef struct {
    const hiding_t *hiding;
    slong rows, degree, size;
    double cosine, sine;
    cplx *a, *b, *vectors, *values;
} pencil_t;

/* The coefficients of (c z - s)^k (s z + c)^(d - k), for each k. */
static double *rotated_powers(const pencil_t *pencil)
{
    const slong d = pencil->degree;
    double *powers = NEW(double, (d + 1) * (d + 1));
    for (slong k = 0; k <= d; k++) {
        double *p = powers + k * (d + 1);
        p[0] = 1;
        for (slong factor = 0; factor < d; factor++)
            for (slong e = factor + 1; e >= 0; e--)
                p[e] = p[e] * (factor < k ? -pencil->sine : pencil->cosine) +
                       (e ? p[e - 1] * (factor < k ? pencil->cosine : pencil->sine) : 0);
    }
    return powers;
}

static cplx *scaled_coefficients(const poly_t *f)
{
    cplx *values = NEW(cplx, f->length);
    double size = 0;
    for (slong t = 0; t < f->length; t++) {
        values[t] =
            (cplx){fmpq_get_d(f->terms[t].coefficient.re), fmpq_get_d(f->terms[t].coefficient.im)};
        size = fmax(size, cplx_size(values[t]));
    }
    for (slong t = 0; t < f->length; t++)
        values[t] = cplx_scale(values[t], 1 / size);
    return values;
}

static void fill(pencil_t *pencil)
{
    const hiding_t *hiding = pencil->hiding;
    const slong size = pencil->size, d = pencil->degree, last = size - pencil->rows;
    double *powers = rotated_powers(pencil);
    for (slong r = 0; r < last; r++)
        pencil->a[(r + pencil->rows) * size + r].re = pencil->b[r * size + r].re = 1;
    for (slong r = 0; r < pencil->rows; r++) {
        const pattern_t *row = hiding->matrix.rows.items + r;
        cplx *values = scaled_coefficients(hiding->family.system.polys + row->source);
        for (slong t = 0; t < row->length; t++)
            for (slong e = 0; e <= d; e++) {
                const slong column = FLINT_MIN(e, d - 1) * pencil->rows + row->columns[t];
                const double factor = powers[hiding_power(hiding, row->source, t) * (d + 1) + e];
                cplx *entry = (e < d ? pencil->a : pencil->b) + column * size + last + r;
                *entry = cplx_add(*entry, cplx_scale(values[t], e < d ? -factor : factor));
            }
        flint_free(values);
    }
    flint_free(powers);
}

/* Each visible coordinate is the least-squares ratio of x_j m to m. */
static void read_point(cplx *x, const pencil_t *pencil, slong k)
{
    const hiding_t *hiding = pencil->hiding;
    const slong last = hiding->family.system.variables - 1;
    const cplx z = pencil->values[k];
    const cplx *v =
        pencil->vectors + k * pencil->size + (cplx_abs(z) > 1 ? pencil->size - pencil->rows : 0);
    x[last] = cplx_div(cplx_sub(cplx_scale(z, pencil->cosine), (cplx){pencil->sine, 0}),
                       cplx_add(cplx_scale(z, pencil->sine), (cplx){pencil->cosine, 0}));
    for (slong j = 0; j < last; j++) {
        cplx above = {0}, below = {0};
        for (slong r = 0; r < pencil->rows; r++) {
            const cplx m = v[hiding_column(hiding, r, last)];
            above = cplx_add(above, cplx_mul(cplx_conj(m), v[hiding_column(hiding, r, j)]));
            below = cplx_add(below, cplx_mul(cplx_conj(m), m));
        }
        x[j] = cplx_div(above, below);
        x[last] = cplx_sub(x[last], cplx_scale(x[j], (double)hiding->shear[j]));
    }
}

void pencil_approx_roots(const sink_t *sink, const hiding_t *hiding, context_t *context)
{
    const slong n = hiding->family.system.variables, size = hiding->matrix.size * hiding->degree;
    const double angle = (LEAST_TURN + random_unit(&context->random)) / (double)hiding->degree;
    pencil_t pencil = {.hiding = hiding,
                       .rows = hiding->matrix.size,
                       .degree = hiding->degree,
                       .size = size,
                       .cosine = cos(angle),
                       .sine = sin(angle),
                       .a = NEW(cplx, size * size),
                       .b = NEW(cplx, size * size),
                       .vectors = NEW(cplx, size * size),
                       .values = NEW(cplx, size)};
    fill(&pencil);
    if (lapack_eigen_pencil(pencil.vectors, pencil.values, pencil.a, pencil.b, size, context)) {
        cplx *points = NEW(cplx, size * n);
        for (slong k = 0; k < size; k++)
            read_point(points + k * n, &pencil, k);
        const candidates_t candidates = {.count = size,
                                         .points = points,
                                         .precision = DBL_MANT_DIG,
                                         .patience = SLOW_PROOF_BUDGET};
        const slong proven = sink->offer(sink->data, &candidates);
        context_explain(context, "a pencil of size %ld: %ld roots proven", size, proven);
        flint_free(points);
    }
    flint_free(pencil.a);
    flint_free(pencil.b);
    flint_free(pencil.vectors);
    flint_free(pencil.values);
}
