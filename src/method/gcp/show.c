/* Computes Macaulay's matrix and the generalized characteristic polynomial C(s) exactly, for
   display.

   Canny's sections 2 and 3.1. The perturbed form is (u0 - s) + u1 x1 + ... + un xn, and the
   resultant is homogeneous in its coefficients, of degree d = d_1 ... d_n. So C(s) is the sum of

       c_a(s) (u0 - s)^(d - |a|) u1^a1 ... un^an,

   and the c_a follow from its values on a grid in u1, ..., un, with u0 = 0. */
#include "method/gcp/show.h"
#include "method/gcp/gcp.h"
#include "method/resultant/show.h"
#include "modular/grid.h"
#include "modular/lift.h"

/* For each prime. The number of primes grows with the degree of C(s), which the rows bound. */
#define MOST_MULTIPLICATIONS 3e9

static bool build_matrix(macaulay_t *macaulay, exhibit_t *exhibit, const system_t *system,
                         context_t *context)
{
    system_t extended;
    resultant_extend(&extended, exhibit, system);
    slong *degrees = NEW(slong, extended.length);
    for (slong i = 0; i < extended.length; i++)
        degrees[i] = i < system->length ? poly_degree(system->polys + i) : 1;
    const double size = macaulay_size(degrees, extended.length);
    flint_free(degrees);
    if (size <= MOST_SHOWN_ROWS)
        return macaulay_init(macaulay, &extended, context);
    *macaulay = (macaulay_t){.system = extended};
    context_fail(context, "Macaulay's matrix would be %.15g by %.15g, and the limit is %d rows",
                 size, size, MOST_SHOWN_ROWS);
    return false;
}

bool gcp_show_macaulay(exhibit_t *exhibit, const system_t *system, context_t *context)
{
    macaulay_t macaulay;
    const bool ok = build_matrix(&macaulay, exhibit, system, context);
    if (ok)
        exhibit_resultant(exhibit, "macaulay", &macaulay.matrix, &macaulay.system, system);
    macaulay_clear(&macaulay);
    return ok;
}

typedef struct {
    macaulay_t macaulay;
    slong unknowns;
    slong axes, *lengths, points; /* of the grid: one for each of u1, ..., un, if there is a form */
    slong form_degree;            /* d, or 0 if there is no form */
    slong degree;                 /* D, that of C(s) */
    const context_t *context;
} gcp_expansion_t;

static bool plan_expansion(gcp_expansion_t *e, const system_t *system, context_t *context)
{
    const slong rows = e->macaulay.matrix.size;
    e->unknowns = system->variables;
    e->axes = system->length == system->variables ? system->variables : 0;
    e->form_degree = e->axes > 0;
    for (slong i = 0; i < e->axes; i++)
        e->form_degree *= e->macaulay.degrees[i];
    for (slong r = 0; r < rows; r++)
        e->degree += e->macaulay.reduced[r];
    const double points = pow((double)e->form_degree + 1, (double)e->axes);
    if (points * (pow((double)rows, 3) + GCP_VALUE_OVERHEAD) > MOST_MULTIPLICATIONS)
        return context_fail(context,
                            "C(s) has degree %ld, and would need %.15g values of a matrix with %ld "
                            "rows",
                            e->degree, points, rows);
    e->points = (slong)points;
    e->lengths = NEW(slong, e->axes);
    for (slong a = 0; a < e->axes; a++)
        e->lengths[a] = e->form_degree + 1;
    return true;
}

/* For each power of s, the coefficients of the monic C(s) at u0 = 0 in the order of the grid. */
static bool expansion_image(ulong *residues, const field_t *field, random_t *random,
                            const void *data)
{
    const gcp_expansion_t *e = data;
    ulong *point = NEW(ulong, 2 * e->unknowns + 1); /* the x, u0, and the other u */
    for (slong j = 0; j < e->unknowns; j++)
        point[j] = 1;
    grid_t grid;
    nmod_poly_t gcp;
    grid_init(&grid, e->lengths, e->axes, field->mod, random);
    nmod_poly_init_mod(gcp, field->mod);
    for (slong index = 0; index < e->points && !context_is_cancelled(e->context); index++) {
        grid_point(point + e->unknowns + 1, &grid, index);
        gcp_polynomial_at(gcp, &e->macaulay, field, point);
        for (slong k = 0; k <= e->degree; k++)
            residues[k * e->points + index] = nmod_poly_get_coeff_ui(gcp, k);
    }
    for (slong k = 0; k <= e->degree; k++)
        grid_interpolate(residues + k * e->points, &grid);
    nmod_poly_clear(gcp);
    grid_clear(&grid);
    flint_free(point);
    return !context_is_cancelled(e->context);
}

/* The variables are the u, if there is a form, and then s. */
static void collect_terms(poly_t *resultant, const gcp_expansion_t *e, const number_t *numbers)
{
    const slong s = e->axes ? e->axes + 1 : 0;
    int *exponents = NEW(int, s + 1);
    for (slong k = 0; k < (e->degree + 1) * e->points; k++) {
        if (number_is_zero(numbers + k))
            continue;
        slong left = e->form_degree; /* d - |a|: so many factors -s were u0 - s */
        for (slong a = e->axes, rest = k % e->points; a > 0; a--) {
            exponents[a] = (int)(rest % e->lengths[a - 1]);
            rest /= e->lengths[a - 1];
            left -= exponents[a];
        }
        exponents[0] = (int)left;
        exponents[s] = (int)(k / e->points - left);
        number_t *coefficient = poly_push_exponents(resultant, exponents, s + 1);
        number_set(coefficient, numbers + k);
        if ((e->degree + left) % 2)
            number_neg(coefficient, coefficient);
    }
    poly_normalise(resultant);
    flint_free(exponents);
}

/* The resultant of the perturbed equations and the form itself: C(s) with u0 for u0 - s. */
static bool perturbed_resultant(poly_t *resultant, exhibit_t *exhibit, const system_t *system,
                                context_t *context)
{
    gcp_expansion_t e = {.context = context};
    bool ok =
        build_matrix(&e.macaulay, exhibit, system, context) && plan_expansion(&e, system, context);
    if (ok) {
        const lift_t lift = {.length = (e.degree + 1) * e.points,
                             .system = system,
                             .image = expansion_image,
                             .data = &e};
        number_t *numbers = lift_numbers(&lift, context);
        ok = context_may_continue(context); /* nothing else makes an image fail */
        if (ok)
            collect_terms(resultant, &e, numbers);
        number_vec_clear(numbers, numbers ? lift.length : 0);
    }
    macaulay_clear(&e.macaulay);
    flint_free(e.lengths);
    return ok;
}

/* Takes over f, which is in the parameters. */
static void set_equation(exhibit_t *exhibit, poly_t *f)
{
    exhibit->equations =
        (system_t){.variables = exhibit->parameter_count, .names = exhibit->parameters};
    system_push(&exhibit->equations, f);
}

bool gcp_show_polynomial(exhibit_t *exhibit, const system_t *system, context_t *context)
{
    poly_t resultant = {0};
    if (!perturbed_resultant(&resultant, exhibit, system, context))
        return false;
    const int32_t s = (int32_t)exhibit->parameter_count;
    exhibit_add_parameter(exhibit, system, 's');
    if (s > 0) {
        poly_t shifted = {0}, gcp = {0};
        poly_set_variable(&shifted, 0);
        number_set_si(poly_push(&shifted, &(power_t){.variable = s, .exponent = 1}, 1), -1, 0);
        poly_normalise(&shifted);
        poly_substitute(&gcp, &resultant, 0, &shifted);
        poly_move(&resultant, &gcp);
        poly_clear(&shifted);
    }
    set_equation(exhibit, &resultant);
    return true;
}

/* Putting u0 - s for u0 changes only the higher coefficients. */
bool gcp_show_lowest(exhibit_t *exhibit, const system_t *system, context_t *context)
{
    poly_t resultant = {0}, lowest = {0};
    if (!perturbed_resultant(&resultant, exhibit, system, context))
        return false;
    const slong s = exhibit->parameter_count;
    const int32_t least_degree = resultant.terms[resultant.length - 1].degree; /* d + order */
    int *exponents = NEW(int, s + 1);
    for (slong t = 0; t < resultant.length; t++)
        if (resultant.terms[t].degree == least_degree) {
            poly_exponents(exponents, &resultant, t, s + 1);
            number_set(poly_push_exponents(&lowest, exponents, s), &resultant.terms[t].coefficient);
        }
    poly_normalise(&lowest);
    if (exponents[s] > 0)
        text_printf(&exhibit->notes,
                    "the u-resultant vanishes; this is the coefficient of s^%d in C(s), which also "
                    "has factors for points of a curve, perhaps at infinity\n",
                    exponents[s]);
    set_equation(exhibit, &lowest);
    poly_clear(&resultant);
    flint_free(exponents);
    return true;
}
