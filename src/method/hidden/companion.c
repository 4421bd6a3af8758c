/* Approximates the roots of the hidden-variable resultant matrix M(y) in extended precision, from
   the eigenvectors of a companion matrix.

   Emiris, slide 94. The change of variable z = 1 / (y - a), for a random a, balances the rank: the
   leading coefficient in z is M(a), which is regular.

   Let M(y) v = 0, and let w list the y^e v_c, for e below the degree of column c. A column that is
   free of y has no part in w, and so is eliminated, as the slide's M11 is. Division by y - a gives
   M(y) = M(a) + (y - a) Q(y), and Q(y) v is linear in w. So is z v = -M(a)^-1 Q(y) v, and with it
   all of z w, because z y^e v_c = a z y^(e-1) v_c + y^(e-1) v_c. The map from w to z w is the
   companion matrix. */
#include "method/hidden/companion.h"
#include "numeric/eigen.h"

typedef struct {
    const hiding_t *hiding;
    double centre; /* a */
    slong *start;  /* by column, and one more: the place of v_c in w */
    slong size;    /* of w */
    int words, parts;
} companion_t;

/* The multiplier of each row is in w whatever its degree, since y is read from it. */
static slong *place_columns(const hiding_t *hiding)
{
    const slong size = hiding->matrix.size, last = hiding->family.system.variables - 1;
    slong *degrees = NEW(slong, size), *start = NEW(slong, size + 1);
    for (slong r = 0; r < size; r++)
        degrees[hiding_column(hiding, r, last)] = 1;
    for (slong r = 0; r < size; r++) {
        const pattern_t *row = hiding->matrix.rows.items + r;
        for (slong t = 0; t < row->length; t++)
            degrees[row->columns[t]] =
                FLINT_MAX(degrees[row->columns[t]], hiding_power(hiding, row->source, t));
    }
    for (slong c = 0; c < size; c++)
        start[c + 1] = start[c] + degrees[c];
    flint_free(degrees);
    return start;
}

static void add_to_entry(wide_t *a, slong row, slong column, const acb_t term)
{
    wide_scalar_t entry = wide_get(a, row, column);
    acb_t sum;
    acb_init(sum);
    wide_scalar_get_acb(sum, &entry);
    acb_add(sum, sum, term, WIDE_WORD_PRECISION * a->words);
    entry = wide_scalar_from_acb(sum, a->words);
    wide_set(a, row, column, &entry);
    acb_clear(sum);
}

/* Sets row r of [M(a) Q], by Horner's rule on each term. */
static void divide_row(wide_t *both, const companion_t *companion, slong r, acb_srcptr values)
{
    const hiding_t *hiding = companion->hiding;
    const pattern_t *row = hiding->matrix.rows.items + r;
    acb_t term, centre;
    acb_init(term);
    acb_init(centre);
    acb_set_d(centre, companion->centre);
    for (slong t = 0; t < row->length; t++) {
        const slong first = hiding->matrix.size + companion->start[row->columns[t]];
        acb_set(term, values + t);
        for (slong e = hiding_power(hiding, row->source, t) - 1; e >= 0; e--) {
            add_to_entry(both, r, first + e, term);
            acb_mul(term, term, centre, WIDE_WORD_PRECISION * companion->words);
        }
        add_to_entry(both, r, row->columns[t], term);
    }
    acb_clear(term);
    acb_clear(centre);
}

/* Initialises M(a)^-1 Q, which takes w to -z v. False if M(a) seems singular. */
static bool find_quotient(wide_t *quotient, const companion_t *companion, bool perturbed,
                          int threads)
{
    const hiding_t *hiding = companion->hiding;
    const slong rows = hiding->matrix.size;
    wide_t both;
    wide_init(&both, rows, rows + companion->size, companion->words, companion->parts);
    for (slong i = 0; i < hiding->family.system.length; i++) {
        acb_ptr values = family_approx_values(&hiding->family, i, perturbed, companion->words);
        for (slong r = 0; r < rows; r++)
            if (hiding->matrix.rows.items[r].source == i)
                divide_row(&both, companion, r, values);
        _acb_vec_clear(values, hiding->family.system.polys[i].length);
    }
    const bool regular = wide_eliminate(quotient, &both, threads);
    wide_clear(&both);
    return regular;
}

static void add_row(wide_t *b, slong r, double factor, const wide_t *a, slong s)
{
    const wide_scalar_t scalar = wide_scalar((cplx){.re = factor});
    wide_add_row(b, r, &scalar, a, s);
}

static void build_matrix(wide_t *matrix, const companion_t *companion, const wide_t *quotient)
{
    const slong *start = companion->start;
    acb_t one;
    acb_init(one);
    acb_one(one);
    wide_init(matrix, companion->size, companion->size, companion->words, companion->parts);
    for (slong c = 0; c < quotient->rows; c++) {
        if (start[c] < start[c + 1])
            add_row(matrix, start[c], -1, quotient, c);
        for (slong k = start[c] + 1; k < start[c + 1]; k++) {
            add_row(matrix, k, companion->centre, matrix, k - 1);
            add_to_entry(matrix, k, k - 1, one);
        }
    }
    acb_clear(one);
}

/* The rows give z m, z m x_0, ..., z m x_(n-1). A single monomial could vanish at a root, so m is a
   random sum of the multipliers. */
static void build_readout(wide_t *readout, const companion_t *companion, const wide_t *quotient,
                          random_t *random)
{
    const hiding_t *hiding = companion->hiding;
    const slong n = hiding->family.system.variables;
    acb_t term;
    acb_init(term);
    wide_init(readout, n + 1, companion->size, companion->words, companion->parts);
    for (slong r = 0; r < quotient->rows; r++) {
        const double weight = random_unit(random) - 0.5;
        const slong multiplier = hiding_column(hiding, r, n - 1);
        add_row(readout, 0, -weight, quotient, multiplier);
        for (slong j = 0; j < n - 1; j++)
            add_row(readout, j + 1, -weight, quotient, hiding_column(hiding, r, j));
        acb_set_d(term, weight);
        add_to_entry(readout, n, companion->start[multiplier], term);
    }
    add_row(readout, n, companion->centre, readout, 0); /* z m y = m + a z m */
    for (slong j = 0; j < n - 1; j++)
        add_row(readout, n, (double)-hiding->shear[j], readout, j + 1);
    acb_clear(term);
}

void companion_approx_roots(const sink_t *sink, const hiding_t *hiding, bool perturbed, int words,
                            context_t *context)
{
    companion_t companion = {.hiding = hiding,
                             .centre = 0.5 + random_unit(&context->random) / 2,
                             .start = place_columns(hiding),
                             .words = words,
                             .parts = system_is_real(&hiding->family.system) ? 1 : 2};
    companion.size = companion.start[hiding->matrix.size];
    wide_t quotient, matrix, readout;
    const bool regular = find_quotient(&quotient, &companion, perturbed, context->threads);
    if (regular) {
        build_matrix(&matrix, &companion, &quotient);
        build_readout(&readout, &companion, &quotient, &context->random);
    }
    wide_clear(&quotient);
    flint_free(companion.start);
    if (regular)
        eigen_approx_roots(sink, &matrix, &readout, context);
}
