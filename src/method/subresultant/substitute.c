/* Back-substitution in a triangular system of subresultants, modulo a prime.

   All candidates are treated at once: a coordinate is a polynomial in t modulo the square-free f(t)
   whose roots they are. Where a coefficient vanishes at only some of them, a gcd splits f.

   The level's first subresultant is linear in x and gives its value (Algorithm 7). The level's
   other polynomials must vanish there, which drops extraneous candidates (Algorithm 8). Where the
   first subresultant vanishes, the remainder sequence at the candidates ends in a higher one, and
   each of its roots gives a point. Euclid's algorithm does all three. */
#include "method/subresultant/substitute.h"
#include "modular/krylov.h"

/* A polynomial in x whose coefficients are functions on the points. */
typedef struct {
    nmod_poly_struct *c;
    slong degree;
} specialised_t;

typedef struct {
    const level_polys_t *level;
    slong room; /* for the coefficients of a specialised_t */
    points_t solved;
    slong highest;
    random_t *random;
} extension_t;

void substitution_gather(points_t *points, points_t *more, random_t *random)
{
    if (points_count(points) == 0) {
        points_set(points, more);
        return;
    }
    nmod_poly_t common;
    nmod_poly_init_mod(common, points->f->mod);
    for (nmod_poly_gcd(common, points->f, more->f); common->length > 1;
         nmod_poly_gcd(common, points->f, more->f)) {
        const ulong shift = random_below(random, common->mod.n);
        nmod_poly_taylor_shift(more->f, more->f, shift);
        for (slong j = 0; j < more->variables; j++)
            nmod_poly_taylor_shift(more->x + j, more->x + j, shift);
    }
    if (points_count(more) > 0)
        points_join(points, more);
    nmod_poly_clear(common);
}

/* Adds terms first to end - 1 of h, which agree in the variables before j, without those. */
static void add_terms(nmod_poly_t sum, const nmod_mpoly_t h, slong first, slong end, slong j,
                      nmod_poly_struct *const *powers, const points_t *points,
                      const nmod_mpoly_ctx_t ring)
{
    while (j < points->variables && !powers[j])
        j++;
    if (j == points->variables) {
        nmod_poly_set_coeff_ui(sum, 0, h->coeffs[first]);
        return;
    }
    nmod_poly_t inner;
    nmod_poly_init_mod(inner, sum->mod);
    for (slong stop = first; first < end; first = stop) {
        const slong e = nmod_mpoly_get_term_var_exp_si(h, first, j, ring);
        while (stop < end && nmod_mpoly_get_term_var_exp_si(h, stop, j, ring) == e)
            stop++;
        nmod_poly_zero(inner);
        add_terms(inner, h, first, stop, j + 1, powers, points, ring);
        nmod_poly_mul(inner, inner, powers[j] + e);
        nmod_poly_add(sum, sum, inner);
    }
    nmod_poly_rem(sum, sum, points->f);
    nmod_poly_clear(inner);
}

static void specialised_set(specialised_t *out, const nmod_mpoly_t h, const points_t *points,
                            const level_polys_t *level)
{
    const slong n = points->variables;
    nmod_poly_struct **powers = NEW(nmod_poly_struct *, n);
    slong *degrees = NEW(slong, n);
    nmod_mpoly_degrees_si(degrees, h, level->ring);
    for (slong j = 0; j < n; j++) {
        if (j == level->variable || degrees[j] <= 0)
            continue;
        powers[j] = nmod_poly_vec_init(degrees[j] + 1, points->f->mod);
        nmod_poly_one(powers[j]);
        for (slong e = 1; e <= degrees[j]; e++)
            nmod_poly_mulmod(powers[j] + e, powers[j] + e - 1, points->x + j, points->f);
    }
    nmod_mpoly_t coefficient;
    nmod_mpoly_init(coefficient, level->ring);
    out->degree = degrees[level->variable];
    for (slong e = 0; e <= out->degree; e++) {
        chain_coefficient(coefficient, h, level->variable, e, level->ring);
        nmod_poly_zero(out->c + e);
        if (coefficient->length > 0)
            add_terms(out->c + e, coefficient, 0, coefficient->length, 0, powers, points,
                      level->ring);
    }
    nmod_mpoly_clear(coefficient, level->ring);
    for (slong j = 0; j < n; j++)
        if (powers[j])
            nmod_poly_vec_clear(powers[j], degrees[j] + 1);
    flint_free((void *)powers);
    flint_free(degrees);
}

/* Replaces a by its remainder by b, which is monic or zero. */
static void specialised_reduce(specialised_t *a, const specialised_t *b, const nmod_poly_t f)
{
    nmod_poly_t product;
    nmod_poly_init_mod(product, f->mod);
    for (; b->degree >= 0 && a->degree >= b->degree; a->degree--)
        for (slong e = 0; e < b->degree; e++) {
            nmod_poly_struct *target = a->c + a->degree - b->degree + e;
            nmod_poly_mulmod(product, a->c + a->degree, b->c + e, f);
            nmod_poly_sub(target, target, product);
        }
    nmod_poly_clear(product);
}

static void specialised_restrict(specialised_t *out, const specialised_t *a, const nmod_poly_t f)
{
    out->degree = a->degree;
    for (slong e = 0; e <= a->degree; e++)
        nmod_poly_rem(out->c + e, a->c + e, f);
}

/* Multiplication by x + weight t on the basis t^i x^e, modulo f and the monic g. */
static void fill_rows(operator_t *op, const points_t *points, const specialised_t *g, ulong weight)
{
    const slong count = points_count(points), d = g->degree;
    const nmod_t mod = points->f->mod;
    nmod_poly_struct *top = nmod_poly_vec_init(d, mod);
    ulong *row = NEW(ulong, op->size);
    for (slong e = 0; e < d; e++)
        nmod_poly_neg(top + e, g->c + e);
    for (slong i = 0; i < count; i++)
        for (slong e = 0; e < d; e++) {
            _nmod_vec_zero(row, op->size);
            if (e + 1 < d)
                row[(e + 1) * count + i] = 1;
            for (slong k = 0; e + 1 == d && k < d; k++) {
                _nmod_vec_set(row + k * count, top[k].coeffs, top[k].length);
                nmod_poly_shift_left(top + k, top + k, 1);
                nmod_poly_rem(top + k, top + k, points->f);
            }
            if (i + 1 < count)
                row[e * count + i + 1] = nmod_add(row[e * count + i + 1], weight, mod);
            else
                _nmod_vec_scalar_addmul_nmod(row + e * count, points->f->coeffs, count,
                                             nmod_neg(weight, mod), mod);
            row_init_dense(op->rows + e * count + i, row, op->size);
        }
    flint_free(row);
    nmod_poly_vec_clear(top, d);
}

/* Several points lie above each, so they need a new parameter. */
static void adjoin_roots(points_t *points, const specialised_t *g, slong v, random_t *random)
{
    const slong count = points_count(points);
    const nmod_t mod = points->f->mod;
    if (count == 1) {
        nmod_poly_zero(points->f);
        for (slong e = g->degree; e >= 0; e--)
            nmod_poly_set_coeff_ui(points->f, e, nmod_poly_get_coeff_ui(g->c + e, 0));
        nmod_poly_radical(points->f, points->f);
        nmod_poly_zero(points->x + v);
        nmod_poly_set_coeff_ui(points->x + v, 1, 1);
        nmod_poly_rem(points->x + v, points->x + v, points->f);
        return;
    }
    operator_t op;
    operator_init(&op, count * g->degree, points->variables, mod);
    fill_rows(&op, points, g, random_below(random, mod.n));
    nmod_poly_zero(points->x + v);
    nmod_poly_set_coeff_ui(points->x + v, count, 1);
    row_init_dense(op.readout, &(ulong){1}, 1);
    for (slong j = 0; j < points->variables; j++)
        row_init_dense(op.readout + j + 1, points->x[j].coeffs, points->x[j].length);
    if (!operator_points(points, NULL, &op, random))
        nmod_poly_one(points->f);
    operator_clear(&op);
}

static void add_solved(extension_t *extension, points_t *points, const specialised_t *gcd)
{
    const slong v = extension->level->variable;
    if (gcd->degree == 1)
        nmod_poly_neg(points->x + v, gcd->c);
    else
        adjoin_roots(points, gcd, v, extension->random);
    extension->highest = FLINT_MAX(extension->highest, gcd->degree);
    substitution_gather(&extension->solved, points, extension->random);
}

/* Goes on with the gcd of `first`, which is monic or zero, `second`, and the level's polynomials
   from `next` on. Spoils the points. */
static void extend(extension_t *extension, points_t *points, const specialised_t *first,
                   const specialised_t *second, slong next)
{
    const level_polys_t *level = extension->level;
    specialised_t a = {.c = nmod_poly_vec_init(extension->room, points->f->mod)};
    specialised_t b = {.c = nmod_poly_vec_init(extension->room, points->f->mod)};
    nmod_poly_t inverse;
    nmod_poly_init_mod(inverse, points->f->mod);
    specialised_restrict(&a, first, points->f);
    specialised_restrict(&b, second, points->f);
    while (a.degree != 0 && (b.degree >= 0 || next < level->length)) {
        if (b.degree < 0) {
            specialised_set(&b, level->polys[next++], points, level);
            specialised_reduce(&b, &a, points->f);
        } else if (nmod_poly_is_zero(b.c + b.degree)) {
            b.degree--;
        } else if (nmod_poly_invert_residue(inverse, b.c + b.degree, points->f)) {
            for (slong e = 0; e <= b.degree; e++)
                nmod_poly_mulmod(b.c + e, b.c + e, inverse, points->f);
            specialised_reduce(&a, &b, points->f);
            const specialised_t remainder = a;
            a = b;
            b = remainder;
        } else {
            points_t part;
            points_init(&part, points->variables, points->f->mod);
            points_set(&part, points);
            points_keep_zeros(&part, b.c + b.degree);
            points_drop_zeros(points, part.f);
            extend(extension, &part, &a, &b, next);
            points_clear(&part);
            specialised_restrict(&a, &a, points->f);
            specialised_restrict(&b, &b, points->f);
        }
    }
    if (a.degree > 0)
        add_solved(extension, points, &a);
    nmod_poly_clear(inverse);
    nmod_poly_vec_clear(a.c, extension->room);
    nmod_poly_vec_clear(b.c, extension->room);
}

slong back_substitute(points_t *points, const level_polys_t *level, random_t *random)
{
    extension_t extension = {.level = level, .random = random};
    const specialised_t zero = {.degree = -1};
    for (slong j = 0; j < level->length; j++) {
        const slong degree = nmod_mpoly_degree_si(level->polys[j], level->variable, level->ring);
        extension.room = FLINT_MAX(extension.room, degree + 1);
    }
    points_init(&extension.solved, points->variables, points->f->mod);
    if (points_count(points) > 0)
        extend(&extension, points, &zero, &zero, 0);
    points_set(points, &extension.solved);
    points_clear(&extension.solved);
    return extension.highest;
}
