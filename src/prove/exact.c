/* Roots from a univariate representation. The roots t of its square-free polynomial are proven like
   those of any system, and ball arithmetic carries each to its point. Since t is a linear form with
   integer coefficients, the points are distinct, and of a real system conjugate as their t are. */
#include "base/parallel.h"
#include "numeric/aberth.h"
#include "prove/krawczyk.h"
#include "prove/roots.h"

static void evaluate_box(root_t *root, slong n)
{
    const source_t *source = root->source;
    const slong degree = source->degree, precision = root->precision + 32;
    if (!source->numerators) {
        acb_set(root->box, root->parameter);
        return;
    }
    acb_ptr powers = _acb_vec_init(2 * degree + 1), coefficients = powers + degree;
    acb_ptr slope = coefficients + degree;
    const poly_t *f = source->system.polys;
    _acb_vec_set_powers(powers, root->parameter, degree, precision);
    for (slong t = 0; t < f->length && f->terms[t].degree > 0; t++) {
        acb_ptr c = coefficients + f->terms[t].degree - 1;
        number_get_acb(c, &f->terms[t].coefficient, precision);
        acb_mul_si(c, c, f->terms[t].degree, precision);
    }
    acb_dot(slope, NULL, 0, coefficients, 1, powers, 1, degree, precision);
    for (slong j = 0; j < n; j++) {
        for (slong k = 0; k < degree; k++)
            number_get_acb(coefficients + k, source->numerators + j * degree + k, precision);
        acb_dot(root->box + j, NULL, 0, coefficients, 1, powers, 1, degree, precision);
        acb_div(root->box + j, root->box + j, slope, precision);
    }
    _acb_vec_clear(powers, 2 * degree + 1);
}

void root_refine(root_t *root, const roots_t *roots, slong precision)
{
    if (!root->source) {
        root->precision = krawczyk_refine(root->box, &roots->program, precision);
        return;
    }
    root->precision =
        krawczyk_refine(root->parameter, &root->source->parameters.program, precision);
    evaluate_box(root, roots->system->variables);
}

static source_t *new_source(roots_t *roots, const number_t *numbers, slong degree)
{
    const slong n = roots->system->variables;
    source_t *source = NEW(source_t, 1);
    *source = (source_t){.system = {.variables = 1}, .degree = degree, .next = roots->sources};
    roots->sources = source;
    poly_t f = {0};
    number_set_si(poly_push_exponents(&f, &(int){(int)degree}, 1), 1, 0);
    for (int k = (int)degree - 1; k >= 0; k--)
        number_set(poly_push_exponents(&f, &k, 1), numbers + k);
    poly_normalise(&f);
    system_push(&source->system, &f);
    if (n > 1) {
        source->numerators = number_vec_init(n * degree);
        for (slong k = 0; k < n * degree; k++)
            number_set(source->numerators + k, numbers + degree + k);
    }
    roots_init(&source->parameters, &source->system, roots->context);
    source->parameters.real = roots->real; /* a real f can have complex numerators */
    source->parameters.wanted = degree;
    return source;
}

typedef struct {
    root_t *roots;
    slong variables;
} newcomers_t;

static void first_box(void *data, slong k)
{
    const newcomers_t *newcomers = data;
    evaluate_box(newcomers->roots + k, newcomers->variables);
}

void roots_add_exact(roots_t *roots, const number_t *numbers, slong degree, slong multiplicity)
{
    const slong n = roots->system->variables;
    source_t *source = new_source(roots, numbers, degree);
    const sink_t sink = roots_sink(&source->parameters);
    aberth_approx_roots(&sink, source->system.polys, roots->context);
    const slong count = source->parameters.length;
    RESERVE(roots->items, roots->capacity, roots->length + count);
    newcomers_t newcomers = {roots->items + roots->length, n};
    for (slong k = 0; k < count; k++) {
        const root_t *t = source->parameters.items + k;
        root_t *root = roots->items + roots->length++;
        root_init(root, n);
        root->precision = t->precision;
        root->multiplicity = multiplicity;
        root->paired = t->paired;
        root->source = source;
        root->parameter = t->box;
    }
    parallel_for(parallel_worth(roots->context->threads, 300.0 * (double)(count * degree * n)),
                 count, first_box, &newcomers);
}
