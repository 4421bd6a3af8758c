/* Exact polynomials, their text, and their compiled form. */
#include "support.h"
#include "program/program.h"
#include "write/write.h"

static number_t *random_point(slong n, random_t *random)
{
    number_t *x = number_vec_init(n);
    for (slong j = 0; j < n; j++) {
        fmpq_set_si(x[j].re, random_signed(random, 50), 1 + random_below(random, 7));
        fmpq_set_si(x[j].im, random_signed(random, 50), 1 + random_below(random, 7));
    }
    return x;
}

/* Small products are classical, and large ones go through FLINT. */
static void products_evaluate_to_products(random_t *random)
{
    for (int trial = 0; trial < 60; trial++) {
        text_t text = {0};
        add_variables(&text, 3);
        for (int k = 0; k < 2; k++) {
            add_random_poly(&text, 3, 1 + trial % 6, 70, random);
            text_add(&text, k ? "*(2 - I/3) + 0.5\n" : "/7 + I*x1\n");
        }
        system_t system;
        poly_t product = {0};
        number_t *x = random_point(6, random), *values = x + 3;
        parse_system(&system, text.data);
        poly_mul(&product, system.polys, system.polys + 1);
        for (int k = 0; k < 3; k++)
            poly_evaluate(values + k, k < 2 ? system.polys + k : &product, x);
        number_mul(values, values, values + 1);
        CHECK(number_equal(values, values + 2), "%s", text.data);
        const poly_size_t size = poly_size_of_product(system.polys, (const slong[]){1, 1}, 2);
        CHECK(size.terms >= product.length && size.degree == poly_degree(&product), "%s",
              text.data);
        number_vec_clear(x, 6);
        poly_clear(&product);
        system_clear(&system);
        text_clear(&text);
    }
}

/* A sparse base is multiplied in again and again, and a dense one is squared. */
static void powers_evaluate_to_powers(random_t *random)
{
    system_t system;
    parse_system(&system,
                 "vars a, b, c, d, e; a + I*b*c + 9*c^2*d - d*e + e^3 + b/2; a^2 - 3*a + I");
    for (slong i = 0; i < system.length; i++) {
        poly_t power = {0};
        number_t *x = random_point(7, random), *values = x + 5;
        poly_pow(&power, system.polys + i, 22);
        poly_evaluate(values, system.polys + i, x);
        poly_evaluate(values + 1, &power, x);
        number_pow(values, values, 22);
        CHECK(number_equal(values, values + 1), "base %ld", i);
        number_vec_clear(x, 7);
        poly_clear(&power);
    }
    system_clear(&system);
}

static void echo_reads_back(random_t *random)
{
    for (int trial = 0; trial < 150; trial++) {
        const format_t format = FORMAT_PSOLVE + trial % 3;
        text_t text = {0}, echo = {0};
        add_variables(&text, 3);
        for (int k = 0; k <= trial % 4; k++) {
            add_random_poly(&text, 3, 1 + trial % 5, 30, random);
            text_add(&text, format == FORMAT_MSOLVE ? "/12\n" : "*(0.1 + I)\n");
        }
        expansion_t before, after;
        parse_expansion(&before, text.data);
        CHECK(write_input(&echo, &before, format), "%s", echo.data);
        parse_expansion(&after, echo.data);
        CHECK(system_hash(&before.numerators) == system_hash(&after.numerators), "%s", echo.data);
        expansion_clear(&before);
        expansion_clear(&after);
        text_clear(&text);
        text_clear(&echo);
    }
}

static void program_gives_values_and_jacobian(random_t *random)
{
    system_t system, outputs;
    parse_system(&system, "vars x, y; x^5*y^2 - 3*y + I; x*y/7 - x^2");
    parse_system(&outputs, "vars x, y; x^5*y^2 - 3*y + I; x*y/7 - x^2;"
                           "5*x^4*y^2; 2*x^5*y - 3; y/7 - 2*x; x/7");
    number_t *x = random_point(3, random);
    acb_ptr point = _acb_vec_init(5), values = point + 2, exact = point + 4;
    acb_mat_t jacobian;
    program_t program;
    acb_mat_init(jacobian, 2, 2);
    program_init(&program, NULL, &system);
    for (slong j = 0; j < 2; j++)
        number_get_acb(point + j, x + j, 200);
    program_evaluate_acb(values, jacobian, &program, point, 200);
    for (slong k = 0; k < 6; k++) {
        acb_srcptr found = k < 2 ? values + k : acb_mat_entry(jacobian, k / 2 - 1, k % 2);
        poly_evaluate(x + 2, outputs.polys + k, x);
        number_get_acb(exact, x + 2, 400);
        CHECK(acb_overlaps(found, exact) && acb_rel_accuracy_bits(found) > 150, "output %ld", k);
    }
    program_clear(&program);
    acb_mat_clear(jacobian);
    _acb_vec_clear(point, 5);
    number_vec_clear(x, 3);
    system_clear(&system);
    system_clear(&outputs);
}

static void relative_residuals_are_written(random_t *random)
{
    (void)random;
    decimal_t parts[] = {{.mantissa = 7}, {0}, {.mantissa = 125, .exponent = 10}};
    printed_t root = {.parts = parts,
                      .variables = 1,
                      .multiplicity = 1,
                      .real = true,
                      .relative = {.mantissa = 584, .exponent = -12}};
    const answer_t answer = {.roots = &root, .length = 1};
    const system_t system = {.variables = 1, .names = (char *[]){"x"}};
    for (int json = 0; json < 2; json++) {
        page_t page = {0};
        const frame_t frame = {.json = json, .label = "-", .relative = true, .system = &system};
        write_roots(&page, &frame, &answer, 17, true);
        CHECK(strstr(page.body.data, json ? ":1.25e+12,\"relative_residual\":5.84e-10}"
                                          : "7\t1\t1.25e+12\t5.84e-10\n"),
              "%s", page.body.data);
        text_clear(&page.header);
        text_clear(&page.body);
    }
}

const test_t TESTS[] = {{"products evaluate to products", products_evaluate_to_products},
                        {"powers evaluate to powers", powers_evaluate_to_powers},
                        {"each format reads back what it writes", echo_reads_back},
                        {"a program gives values and Jacobian", program_gives_values_and_jacobian},
                        {"relative residuals are written", relative_residuals_are_written},
                        {0}};
