/* The objects of Canny's and Cardinal's papers. */
#include "method/bezout/bezout.h"
#include "method/gcp/gcp.h"
#include "support.h"

static uint32_t **values_of(const system_t *system, const field_t *field)
{
    uint32_t **values = NEW(uint32_t *, system->length);
    for (slong i = 0; i < system->length; i++)
        values[i] = field_reduce_poly(field, system->polys + i);
    return values;
}

static void gcp_of(nmod_poly_t gcp, const char *text, const field_t *field)
{
    system_t system;
    macaulay_t macaulay;
    context_t context;
    parse_system(&system, text);
    context_init(&context, 0);
    CHECK(macaulay_init(&macaulay, &system, &context), "%s", text);
    uint32_t **values = values_of(&macaulay.system, field);
    gcp_polynomial(gcp, &macaulay, values);
    basis_free_values(values, macaulay.system.length);
    macaulay_clear(&macaulay);
}

static void linear_gcp_is_characteristic(random_t *random)
{
    for (slong n = 1; n <= 7; n++) {
        const field_t field = field_draw(&(system_t){0}, random);
        nmod_poly_struct *p = nmod_poly_vec_init(2, field.mod);
        text_t text = {0};
        nmod_mat_t a;
        nmod_mat_init(a, n + 1, n + 1, field.mod.n);
        for (slong r = 0; r <= n; r++)
            for (slong c = 0; c <= n; c++) {
                nmod_mat_entry(a, r, c) = 1 + random_below(random, 99);
                text_printf(&text, c < n ? "%lu*x%ld + " : "%lu\n", nmod_mat_entry(a, r, c), c);
            }
        gcp_of(p, text.data, &field);
        nmod_mat_charpoly(p + 1, a);
        CHECK(nmod_poly_equal(p, p + 1), "%s", text.data);
        nmod_mat_clear(a);
        text_clear(&text);
        nmod_poly_vec_clear(p, 2);
    }
}

/* The constant term of C(s) is the resultant, and its degree the sum of the products of all degrees
   but one. Two spheres meet in a conic at infinity, so a third equation that is one too keeps it.
 */
static void resultant_vanishes_beside_a_curve(random_t *random)
{
    const field_t field = field_draw(&(system_t){0}, random);
    nmod_poly_struct *gcp = nmod_poly_vec_init(1, field.mod);
    gcp_of(gcp, "x^2+y^2+z^2 - 1; x^2+y^2+z^2 - x; x^2+y^2+z^2 - y; 3x + 5y + 7z + 11", &field);
    CHECK(nmod_poly_degree(gcp) == 3 * 4 + 8 && gcp->coeffs[0] == 0, "spheres");
    gcp_of(gcp, "x^2 - 1; y^2 - 2; z^2 - 3; 3x + 5y + 7z + 11", &field);
    CHECK(nmod_poly_degree(gcp) == 3 * 4 + 8 && gcp->coeffs[0] != 0, "a grid");
    nmod_poly_vec_clear(gcp, 1);
}

/* Commuting pairs with distinct eigenvalues are similar if each combination has one spectrum. */
static void cardinal_example_3(random_t *random)
{
    static const slong FORMULA_21[2][9] = {{0, -1, 0, -1, 0, -1, -1, 0, 0},
                                           {0, 0, 1, 1, 0, 0, 0, 1, -1}};
    system_t system;
    parse_system(&system, "x1^2 + x1*x2^2 - 1; x1^2*x2 + x1");
    const field_t field = field_draw(&system, random);
    uint32_t **values = values_of(&system, &field);
    nmod_mat_struct *b = bezoutian_matrices(&system, values, field.mod, random, NULL);
    reduction_t record = {0};
    reduce_modular(&record, b, 3);
    CHECK(b->r == 3 && b->c == 3 && nmod_mat_inv(b, b), "%ld by %ld", b->r, b->c);
    const slong weight = random_signed(random, 1 << 20);
    nmod_poly_struct *p = nmod_poly_vec_init(2, field.mod);
    nmod_mat_scalar_addmul_ui(b + 1, b + 1, b + 2, (weight + field.mod.n) % field.mod.n);
    nmod_mat_mul(b + 2, b + 1, b);
    nmod_mat_charpoly(p, b + 2);
    for (slong k = 0; k < b->r * b->c; k++)
        nmod_mat_entry(b, k / 3, k % 3) =
            (FORMULA_21[0][k] + weight * FORMULA_21[1][k] + field.mod.n) % field.mod.n;
    nmod_mat_charpoly(p + 1, b);
    CHECK(nmod_poly_equal(p, p + 1), "X1 + %ld X2", weight);
    nmod_poly_vec_clear(p, 2);
    reduction_clear(&record);
    nmod_mat_vec_clear(b, 3);
    basis_free_values(values, 2);
    system_clear(&system);
}

const test_t TESTS[] = {
    {"the GCP of a linear system is its characteristic polynomial", linear_gcp_is_characteristic},
    {"the resultant vanishes beside a curve, and the GCP does not",
     resultant_vanishes_beside_a_curve},
    {"Cardinal's example 3 reduces to matrices similar to his (21)", cardinal_example_3},
    {0}};
