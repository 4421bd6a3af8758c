/* Makes a square model from one with more equations than unknowns, by choosing equations with
   independent gradients or by combining equations at random. */
#include "base/cplx_vec.h"
#include "simplify/linear.h"
#include "program/program.h"
#include "simplify/square.h"

/* The part of a gradient that elimination must leave. It only steers the choice. */
#define INDEPENDENT 1e-9
enum { WEIGHT_BITS = 24 };

typedef struct {
    slong equation;
    double degree;
} ranked_t;

/* An inverse counts as what it inverts, and a function as its square. */
static double degree_of(const poly_t *f, const double *degrees)
{
    double highest = 0;
    for (slong t = 0; t < f->length; t++) {
        double degree = 0;
        for (slong k = 0; k < f->terms[t].length; k++)
            degree += poly_powers(f, t)[k].exponent * degrees[poly_powers(f, t)[k].variable];
        highest = fmax(highest, degree);
    }
    return highest;
}

static int by_degree(const void *left, const void *right)
{
    const ranked_t *a = left, *b = right;
    if (a->degree != b->degree)
        return a->degree > b->degree ? 1 : -1;
    return (a->equation > b->equation) - (a->equation < b->equation);
}

/* A new array of the equations, by rising degree. */
static ranked_t *rank_equations(const model_t *model)
{
    const graph_t *graph = &model->graph;
    double *degrees = NEW(double, graph->length);
    for (slong k = 0; k < graph->length; k++)
        degrees[k] = k < graph->unknowns ? 1
                                         : degree_of(&graph->nodes[k].operand, degrees) *
                                               (graph->nodes[k].kind == NODE_FUNCTION ? 2 : 1);
    ranked_t *ranked = NEW(ranked_t, model->equations.length);
    for (slong i = 0; i < model->equations.length; i++)
        ranked[i] =
            (ranked_t){.equation = i, .degree = degree_of(model->equations.polys + i, degrees)};
    qsort(ranked, model->equations.length, sizeof *ranked, by_degree);
    flint_free(degrees);
    return ranked;
}

double model_approx_log_roots(const model_t *model)
{
    ranked_t *ranked = rank_equations(model);
    double bits = 0;
    for (slong k = 0; k < FLINT_MIN(model->equations.length, model->graph.unknowns); k++)
        bits += log2(fmax(ranked[k].degree, 1));
    flint_free(ranked);
    return bits;
}

/* The gradients at a random point of the torus, each scaled to entries of about 1 at most. */
static cplx *random_gradients(const model_t *model, random_t *random)
{
    const slong m = model->equations.length, n = model->graph.unknowns;
    program_t program;
    acb_mat_t jacobian;
    acb_ptr x = _acb_vec_init(n), values = _acb_vec_init(m);
    program_init(&program, &model->graph, &model->equations);
    acb_mat_init(jacobian, m, n);
    for (slong j = 0; j < n; j++) {
        const cplx z = cplx_random_phase(random);
        acb_set_d_d(x + j, z.re, z.im);
    }
    program_evaluate_acb(values, jacobian, &program, x, 128);
    cplx *gradients = NEW(cplx, m * n);
    mag_t size, entry;
    mag_init(size);
    mag_init(entry);
    for (slong i = 0; i < m; i++) {
        acb_ptr row = acb_mat_entry(jacobian, i, 0);
        mag_zero(size);
        for (slong j = 0; j < n; j++) {
            acb_get_mag(entry, row + j);
            mag_max(size, size, entry);
        }
        for (slong j = 0; j < n && !mag_is_special(size); j++) {
            acb_mul_2exp_si(row + j, row + j, -fmpz_get_si(MAG_EXPREF(size)));
            gradients[i * n + j] = acb_contains_zero(row + j) ? (cplx){0} : cplx_from_acb(row + j);
        }
    }
    mag_clear(size);
    mag_clear(entry);
    acb_mat_clear(jacobian);
    program_clear(&program);
    _acb_vec_clear(x, n);
    _acb_vec_clear(values, m);
    return gradients;
}

/* Reduces a row by the pivots, which are stored by their columns, and adds it if anything is left.
 */
static bool extend_pivots(cplx **pivots, slong *columns, slong rank, cplx *row, slong n)
{
    for (slong r = 0; r < rank; r++)
        cplx_vec_submul(row, cplx_div(row[columns[r]], pivots[r][columns[r]]), pivots[r], n);
    const slong best = cplx_vec_largest(row, n, 1);
    pivots[rank] = row;
    columns[rank] = best;
    return cplx_size(row[best]) > INDEPENDENT;
}

bool model_choose_square(model_t *square, bool *kept, const model_t *model, random_t *random)
{
    const slong n = model->graph.unknowns;
    ranked_t *ranked = rank_equations(model);
    cplx *gradients = random_gradients(model, random), **pivots = NEW(cplx *, n);
    slong *columns = NEW(slong, n);
    model_init_like(square, model);
    for (slong k = 0; k < model->equations.length && square->equations.length < n; k++) {
        const slong i = ranked[k].equation;
        if (!extend_pivots(pivots, columns, square->equations.length, gradients + i * n, n))
            continue;
        system_push_copy(&square->equations, model->equations.polys + i);
        if (kept)
            kept[i] = true;
    }
    const bool enough = square->equations.length == n;
    if (!enough)
        model_clear(square);
    flint_free(ranked);
    flint_free(gradients);
    flint_free(pivots);
    flint_free(columns);
    return enough;
}

/* The weight is between 1/2 and 3/2 in size, so that false roots are on the scale of the true ones.
 */
static void add_random_multiple(poly_t *f, const poly_t *g, random_t *random)
{
    const slong unit = WORD(1) << WEIGHT_BITS;
    number_t weight;
    number_init(&weight);
    fmpq_set_si(weight.re, random_signed(random, 1) * (unit + random_signed(random, unit / 2)),
                unit);
    linear_append(f, g, &weight);
    number_clear(&weight);
}

void model_combine_to(model_t *square, const model_t *model, slong count, random_t *random)
{
    const slong m = model->equations.length, surplus = m - count;
    ranked_t *ranked = rank_equations(model);
    model_init_like(square, model);
    for (slong k = surplus; k < m; k++) {
        poly_t f = {0};
        poly_set(&f, model->equations.polys + ranked[k].equation);
        for (slong s = 0; s < surplus; s++)
            add_random_multiple(&f, model->equations.polys + ranked[s].equation, random);
        poly_normalise(&f);
        system_push(&square->equations, &f);
    }
    flint_free(ranked);
}

void model_combine_square(model_t *square, const model_t *model, random_t *random)
{
    model_combine_to(square, model, model->graph.unknowns, random);
}
