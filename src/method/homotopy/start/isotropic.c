/* Finds pairs of unknowns that occur as x^2 + y^2, rewrites the system in z = x + i y and w = x - i
   y, and maps roots back. */
#include "method/homotopy/start/isotropic.h"

/* Nanoseconds to make a term by substitution, and to compare two monomials. */
#define TERM_COST 1000.0
#define COMPARISON_COST 3.0

/* For each unknown, the coefficients of its square, as a linear form in the equations. */
static poly_t *square_coefficients(const system_t *system, slong unknowns)
{
    poly_t *squares = NEW(poly_t, unknowns);
    for (int32_t i = 0; i < system->length; i++) {
        const poly_t *f = system->polys + i;
        for (slong t = 0; t < f->length; t++) {
            const power_t *power = poly_powers(f, t);
            if (f->terms[t].length == 1 && power->exponent == 2 && power->variable < unknowns)
                number_set(poly_push(squares + power->variable,
                                     &(power_t){.variable = i, .exponent = 1}, 1),
                           &f->terms[t].coefficient);
        }
    }
    return squares;
}

/* Of the term with this monomial; or NULL. */
static const number_t *coefficient_of(const poly_t *f, const power_t *powers, slong length)
{
    for (slong t = 0; t < f->length; t++)
        if (f->terms[t].length == length &&
            memcmp(poly_powers(f, t), powers, length * sizeof *powers) == 0)
            return &f->terms[t].coefficient;
    return NULL;
}

static bool has_product(const system_t *system, slong x, slong y)
{
    const power_t powers[] = {{.variable = (int32_t)x, .exponent = 1},
                              {.variable = (int32_t)y, .exponent = 1}};
    for (slong i = 0; i < system->length; i++)
        if (coefficient_of(system->polys + i, powers, 2))
            return true;
    return false;
}

/* Two unknowns make a plane if the quadratic terms in them alone are multiples of x^2 + y^2. */
static void find_planes(isotropic_t *change, bool *paired, const system_t *system, slong unknowns)
{
    poly_t *squares = square_coefficients(system, unknowns);
    for (slong x = 0; x < unknowns; x++)
        for (slong y = x + 1; y < unknowns && squares[x].length > 0 && !paired[x]; y++)
            if (!paired[y] && poly_equal(squares + x, squares + y) && !has_product(system, x, y)) {
                paired[x] = paired[y] = true;
                change->planes[change->count++] = (plane_t){.x = x, .y = y};
            }
    poly_vec_clear(squares, unknowns);
}

/* The terms that substitution makes, before any cancel. */
static double terms_made(const system_t *system, const bool *paired)
{
    double sum = 0;
    for (const poly_t *f = system->polys; f < system->polys + system->length; f++)
        for (slong t = 0; t < f->length; t++) {
            const power_t *powers = poly_powers(f, t);
            double terms = 1;
            for (slong k = 0; k < f->terms[t].length; k++)
                terms *= paired[powers[k].variable] ? powers[k].exponent + 1.0 : 1;
            sum += terms;
        }
    return sum;
}

/* Adds (re + i im) / 2 times a variable. */
static void push_halves(poly_t *f, slong variable, slong re, slong im)
{
    number_t *c = poly_push(f, &(power_t){.variable = (int32_t)variable, .exponent = 1}, 1);
    fmpq_set_si(c->re, re, 2);
    fmpq_set_si(c->im, im, 2);
}

/* First x = z - i y, and then y = i (w - z) / 2. */
static void substitute(system_t *system, plane_t plane)
{
    poly_t x = {0}, y = {0}, halfway = {0};
    push_halves(&x, plane.x, 2, 0);
    push_halves(&x, plane.y, 0, -2);
    push_halves(&y, plane.x, 0, -1);
    push_halves(&y, plane.y, 0, 1);
    for (poly_t *f = system->polys; f < system->polys + system->length; f++)
        if (poly_degree_in(f, plane.x) > 0 || poly_degree_in(f, plane.y) > 0) {
            poly_substitute(&halfway, f, plane.x, &x);
            poly_substitute(f, &halfway, plane.y, &y);
        }
    poly_clear(&x);
    poly_clear(&y);
    poly_clear(&halfway);
}

/* The ratio that most often occurs, but for `other`; NULL if none does twice. */
static const number_t *commonest(const number_t *ratios, slong count, const number_t *other)
{
    const number_t *best = NULL;
    for (slong k = 0, most = 1; k < count; k++) {
        slong times = 0;
        for (slong later = k; later < count; later++)
            times += number_equal(ratios + k, ratios + later);
        if (times > most && !(other && number_equal(ratios + k, other))) {
            most = times;
            best = ratios + k;
        }
    }
    return best;
}

/* difference = ratio f - g */
static void set_difference(poly_t *difference, const number_t *ratio, const poly_t *f,
                           const poly_t *g)
{
    poly_set(difference, f);
    poly_scale(difference, ratio);
    poly_append(difference, g, -1);
    poly_normalise(difference);
}

/* The real and imaginary parts of one complex equation share their terms, in two ratios. Taking
   out each ratio gives back that equation and its conjugate. The ratios differ, so the step is
   invertible. */
static void separate(poly_t *f, poly_t *g)
{
    if (poly_degree(f) != poly_degree(g))
        return;
    const slong room = f->length;
    number_t *ratios = number_vec_init(room);
    slong count = 0;
    for (slong t = 0; t < f->length && f->terms[t].degree > 0; t++) {
        const number_t *c = coefficient_of(g, poly_powers(f, t), f->terms[t].length);
        if (c) {
            number_inv(ratios + count, &f->terms[t].coefficient);
            number_mul(ratios + count, ratios + count, c);
            count++;
        }
    }
    const number_t *first = commonest(ratios, count, NULL);
    const number_t *second = first ? commonest(ratios, count, first) : NULL;
    poly_t a = {0}, b = {0};
    if (second) {
        set_difference(&a, first, f, g);
        set_difference(&b, second, f, g);
    }
    if (poly_degree(&a) > 0 && poly_degree(&b) > 0 && a.length + b.length < f->length + g->length) {
        poly_move(f, &a);
        poly_move(g, &b);
    }
    poly_clear(&a);
    poly_clear(&b);
    number_vec_clear(ratios, room);
}

static bool stays_sparse(isotropic_t *change, const system_t *system, double budget)
{
    system_t *changed = &change->system;
    changed->variables = system->variables;
    system_append(changed, system);
    for (slong k = 0; k < change->count; k++)
        substitute(changed, change->planes[k]);
    const double terms = (double)system_terms(changed);
    for (slong i = 0; i < changed->length && COMPARISON_COST * terms * terms < budget; i++)
        for (slong other = i + 1; other < changed->length; other++)
            separate(changed->polys + i, changed->polys + other);
    return system_terms(changed) <= system_terms(system);
}

void isotropic_init(isotropic_t *change, const system_t *system, slong unknowns, double budget)
{
    *change = (isotropic_t){.planes = NEW(plane_t, unknowns)};
    bool *paired = NEW(bool, system->variables);
    find_planes(change, paired, system, unknowns);
    if (change->count == 0 || TERM_COST * terms_made(system, paired) > budget ||
        !stays_sparse(change, system, budget))
        isotropic_clear(change);
    flint_free(paired);
}

void isotropic_clear(isotropic_t *change)
{
    flint_free(change->planes);
    system_clear(&change->system);
    *change = (isotropic_t){0};
}

void isotropic_restore(cplx *point, const isotropic_t *change)
{
    for (slong k = 0; k < change->count; k++) {
        const plane_t plane = change->planes[k];
        const cplx z = point[plane.x], w = point[plane.y];
        point[plane.x] = cplx_scale(cplx_add(z, w), 0.5);
        point[plane.y] = cplx_mul(cplx_sub(w, z), (cplx){0, 0.5});
    }
}

void isotropic_restore_acb(acb_ptr point, const isotropic_t *change, slong precision)
{
    for (slong k = 0; k < change->count; k++) {
        acb_ptr x = point + change->planes[k].x, y = point + change->planes[k].y;
        acb_sub(y, y, x, precision);
        acb_mul_2exp_si(y, y, -1);
        acb_add(x, x, y, precision);
        acb_mul_onei(y, y);
        acb_get_mid(x, x);
        acb_get_mid(y, y);
    }
}
