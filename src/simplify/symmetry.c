/* Finds the symmetries of a model that multiply its unknowns by roots of unity.

   See Hubert and Labahn, "Computation of invariants of finite abelian groups". To multiply
   each x_j by exp(2 pi i a_j) multiplies a term by exp(2 pi i <d, a>), where d are its degrees. All
   terms of an expression get the same factor if <d - d', a> is an integer for each two of them.
   With the Hermite form H of those differences, the solutions a are spanned by the columns of H^-1.
 */
#include "simplify/symmetry.h"

/* Nanoseconds for a term, over the square of the number of unknowns. */
#define HERMITE_COST 10.0

/* The first n rows are in Hermite form, and up to n more wait below them. */
typedef struct {
    fmpz_mat_t rows;
    slong n, waiting;
    bool is_everything;
} degree_lattice_t;

static void lattice_reduce(degree_lattice_t *lattice)
{
    fmpz_mat_t hermite;
    fmpz_mat_init(hermite, 2 * lattice->n, lattice->n);
    fmpz_mat_hnf(hermite, lattice->rows);
    fmpz_mat_swap(hermite, lattice->rows);
    fmpz_mat_clear(hermite);
    lattice->waiting = 0;
    lattice->is_everything = true;
    for (slong j = 0; j < lattice->n; j++)
        lattice->is_everything &= fmpz_is_one(fmpz_mat_entry(lattice->rows, j, j));
}

/* `degrees` has those of each node, n apart. */
static void add_degrees(fmpz *sum, const poly_t *f, slong t, const fmpz *degrees, slong n)
{
    const power_t *powers = poly_powers(f, t);
    for (slong k = 0; k < f->terms[t].length; k++)
        _fmpz_vec_scalar_addmul_si(sum, degrees + powers[k].variable * n, n, powers[k].exponent);
}

/* An expression has the degrees of its first term. */
static void gather_differences(degree_lattice_t *lattice, const model_t *model)
{
    const graph_t *graph = &model->graph;
    const slong n = lattice->n, count = graph->length + model->equations.length;
    fmpz *degrees = _fmpz_vec_init(count * n);
    for (slong k = 0; k < count && !lattice->is_everything; k++) {
        const poly_t *f = model_expression(model, k);
        fmpz *own = degrees + k * n;
        if (k < n)
            fmpz_one(own + k);
        else if (f->length > 0)
            add_degrees(own, f, 0, degrees, n);
        for (slong t = 1; t < f->length && !lattice->is_everything; t++) {
            fmpz *row = fmpz_mat_entry(lattice->rows, n + lattice->waiting, 0);
            _fmpz_vec_neg(row, own, n);
            add_degrees(row, f, t, degrees, n);
            if (++lattice->waiting == n)
                lattice_reduce(lattice);
        }
        if (k < graph->length && graph->nodes[k].kind == NODE_INVERSE)
            _fmpz_vec_neg(own, own, n);
    }
    lattice_reduce(lattice);
    _fmpz_vec_clear(degrees, count * n);
}

/* The columns where H has a 1 on its diagonal follow from the others. */
static void add_columns(symmetries_t *symmetries, const fmpz_mat_t hermite)
{
    const slong n = symmetries->unknowns;
    fmpz_mat_t inverse;
    fmpz_t denominator, turns;
    fmpz_mat_init(inverse, n, n);
    fmpz_init(denominator);
    fmpz_init(turns);
    const bool is_finite = fmpz_mat_inv(inverse, denominator, hermite);
    for (slong c = 0; is_finite && c < n; c++)
        for (int sign = -1; sign <= 1 && !fmpz_is_one(fmpz_mat_entry(hermite, c, c)); sign += 2) {
            cplx *factors = symmetries_push(symmetries)->factors;
            for (slong j = 0; j < n; j++) {
                fmpz_mod(turns, fmpz_mat_entry(inverse, j, c), denominator);
                const double angle = TWO_PI * fmpz_get_d(turns) / fmpz_get_d(denominator);
                factors[j] = cplx_polar(1, sign * angle);
            }
        }
    fmpz_mat_clear(inverse);
    fmpz_clear(denominator);
    fmpz_clear(turns);
}

static void add_scalings(symmetries_t *symmetries, const model_t *model, double budget)
{
    const slong n = symmetries->unknowns;
    if (HERMITE_COST * (double)model_terms(model) * (double)(n * n) > budget)
        return;
    degree_lattice_t lattice = {.n = n};
    fmpz_mat_init(lattice.rows, 2 * n, n);
    gather_differences(&lattice, model);
    if (!lattice.is_everything) {
        fmpz_mat_t hermite;
        fmpz_mat_window_init(hermite, lattice.rows, 0, 0, n, n);
        add_columns(symmetries, hermite);
        fmpz_mat_window_clear(hermite);
    }
    fmpz_mat_clear(lattice.rows);
}

void symmetries_init(symmetries_t *symmetries, const model_t *model, double budget)
{
    *symmetries = (symmetries_t){.unknowns = model->graph.unknowns};
    if (symmetries->unknowns == 0)
        return;
    add_scalings(symmetries, model, budget / 2);
    symmetries_add_permutations(symmetries, model, budget / 2);
}

void symmetries_clear(symmetries_t *symmetries)
{
    for (slong k = 0; k < symmetries->length; k++) {
        flint_free(symmetries->items[k].from);
        flint_free(symmetries->items[k].factors);
    }
    flint_free(symmetries->items);
}

void symmetry_apply(cplx *image, const symmetry_t *symmetry, const cplx *point, slong unknowns)
{
    for (slong j = 0; j < unknowns; j++)
        image[j] = cplx_mul(symmetry->factors[j], point[symmetry->from[j]]);
}
