/* The triangular system over the rationals. One prime gives its monomials, and its coefficients are
   lifted from the primes that give the same ones. */
#include "method/subresultant/subresultant.h"
#include "method/subresultant/triangle.h"
#include "modular/lift.h"

enum {
    MOST_TERMS = 5000,  /* of one resultant: more than anybody reads */
    MOST_BITS = 200000, /* of one coefficient: lifting is quadratic in this */
    TRIALS = 3          /* the first prime is unlucky if it divides a coefficient */
};

typedef struct {
    const system_t *system;
    triangle_t model;
} triangle_lifting_t;

static slong coefficient_bits(const system_t *system)
{
    slong bits = 0;
    for (slong i = 0; i < system->length; i++)
        for (slong t = 0; t < system->polys[i].length; t++)
            bits = FLINT_MAX(bits, number_bits(&system->polys[i].terms[t].coefficient));
    return bits;
}

/* The monomials that the resultant of h[0] and h[j] can have: those within its total degree, or
   within its degree in each unknown. */
static double resultant_terms(const triangle_t *triangle, slong v, slong j, double total_degree)
{
    const nmod_mpoly_struct *h = triangle->levels[v].h;
    const slong p = triangle_degree(triangle, v, 0), q = triangle_degree(triangle, v, j);
    double simplex = 1, box = 1, unknowns = 0;
    for (slong u = v + 1; u < triangle->variables; u++) {
        const slong degree = q * nmod_mpoly_degree_si(h, u, triangle->ring) +
                             p * nmod_mpoly_degree_si(h + j, u, triangle->ring);
        if (degree == 0)
            continue;
        unknowns++;
        simplex *= (total_degree + unknowns) / unknowns;
        box *= (double)degree + 1;
    }
    return fmin(simplex, box);
}

static bool check_size(const triangle_lifting_t *lifting, slong v, context_t *context)
{
    const triangle_t *model = &lifting->model;
    const level_t *level = model->levels + v;
    for (slong j = 1; j < level->length && triangle_degree(model, v, j) > 0; j++) {
        const double degree = (double)nmod_mpoly_total_degree_si(level->h, model->ring) *
                              (double)nmod_mpoly_total_degree_si(level->h + j, model->ring);
        const double terms = resultant_terms(model, v, j, degree);
        const double bits = degree * (double)coefficient_bits(lifting->system);
        if (degree > TRIANGLE_HIGHEST_DEGREE || terms > MOST_TERMS || bits > MOST_BITS)
            return context_fail(context,
                                "the triangular system is too large: a resultant could reach "
                                "degree %.0f, with %.0f terms of %.0f bits (the limits are %d, %d "
                                "and %d)",
                                degree, terms, bits, TRIANGLE_HIGHEST_DEGREE, MOST_TERMS,
                                MOST_BITS);
    }
    return true;
}

static bool build_model(triangle_lifting_t *lifting, context_t *context)
{
    const system_t *system = lifting->system;
    for (slong v = 0; v < system->variables; v++) {
        triangle_arrange(&lifting->model, v);
        if (!check_size(lifting, v, context))
            return false;
        if (!triangle_eliminate(&lifting->model, v))
            return context_fail(context,
                                "there is no triangular system: a resultant in %s vanishes "
                                "identically, because two equations of level %ld have a common "
                                "factor",
                                system->names ? system->names[v] : "an unknown", v + 1);
    }
    return true;
}

/* Whether level v took the same determinants as the model, and found the same monomials. */
static bool same_shape(const triangle_t *triangle, const triangle_t *model, slong v)
{
    const level_t *level = triangle->levels + v, *expected = model->levels + v;
    if (level->index != expected->index || level->tilde->length != expected->tilde->length)
        return false;
    for (slong j = 0; j < level->length; j++)
        if (triangle_degree(triangle, v, j) != triangle_degree(model, v, j))
            return false;
    for (slong t = 0; t < level->tilde->length; t++)
        for (slong u = v; u < model->variables; u++)
            if (nmod_mpoly_get_term_var_exp_si(level->tilde, t, u, triangle->ring) !=
                nmod_mpoly_get_term_var_exp_si(expected->tilde, t, u, model->ring))
                return false;
    return true;
}

/* The members are made monic, which removes the large constant factors of repeated resultants. */
static bool image(ulong *residues, const field_t *field, random_t *random, const void *data)
{
    const triangle_lifting_t *lifting = data;
    triangle_t triangle;
    (void)random;
    triangle_init(&triangle, lifting->system, field);
    bool ok = triangularize(&triangle);
    for (slong v = 0; ok && v < triangle.variables; v++) {
        const nmod_mpoly_struct *tilde = triangle.levels[v].tilde;
        ok = same_shape(&triangle, &lifting->model, v);
        if (ok && tilde->length > 0)
            _nmod_vec_scalar_mul_nmod(residues, tilde->coeffs, tilde->length,
                                      nmod_inv(tilde->coeffs[0], field->mod), field->mod);
        residues += tilde->length;
    }
    triangle_clear(&triangle);
    return ok;
}

static bool lift_model(system_t *triangular, const triangle_lifting_t *lifting, context_t *context)
{
    const triangle_t *model = &lifting->model;
    lift_t lift = {.system = lifting->system, .image = image, .data = lifting};
    for (slong v = 0; v < model->variables; v++)
        lift.length += model->levels[v].tilde->length;
    number_t *numbers = lift_numbers(&lift, context);
    if (!numbers)
        return context_fail(context, "the triangular system differs from prime to prime; try "
                                     "another " SETTING("seed"));
    const number_t *next = numbers;
    for (slong v = 0; v < model->variables; v++) {
        const nmod_mpoly_struct *tilde = model->levels[v].tilde;
        poly_t f = {0};
        for (slong t = 0; t < tilde->length; t++)
            number_set(triangle_push_monomial(&f, tilde, t, model), next++);
        poly_normalise(&f);
        poly_make_primitive(&f);
        system_push(triangular, &f);
    }
    number_vec_clear(numbers, lift.length);
    return true;
}

bool subresultant_triangular(system_t *triangular, const system_t *system, context_t *context)
{
    *triangular = (system_t){.variables = system->variables, .names = system->names};
    if (system->length != system->variables)
        return context_fail(context,
                            "the triangular system needs a square system, and this one has %ld "
                            "equation%s in %ld unknown%s",
                            system->length, system->length == 1 ? "" : "s", system->variables,
                            system->variables == 1 ? "" : "s");
    if (system->variables > TRIANGLE_MOST_UNKNOWNS)
        return context_fail(context,
                            "the triangular system is too large: %ld unknowns (the limit is %d)",
                            system->variables, TRIANGLE_MOST_UNKNOWNS);
    bool done = system->variables == 0;
    for (int trial = 0; !done && trial < TRIALS && context_may_continue(context); trial++) {
        const field_t field = field_draw(system, &context->random);
        triangle_lifting_t lifting = {.system = system};
        text_truncate(&context->error, 0);
        triangle_init(&lifting.model, system, &field);
        done = build_model(&lifting, context) && lift_model(triangular, &lifting, context);
        triangle_clear(&lifting.model);
    }
    return done;
}
