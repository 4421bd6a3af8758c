/* Whole solves: planted roots come back, and all back ends print the same bytes. */
#include "support.h"

enum { MOST_POINTS = 3 };

static const char *const METHODS[] = {"groebner",     "auto",   "gcp",   "bezout",
                                      "subresultant", "sparse", "hidden"};
enum { ALL_METHODS = 7, CURVE_METHODS = 3 };

typedef struct {
    slong n, count;
    slong x[MOST_POINTS][3], multiplicity[MOST_POINTS]; /* rising in the first coordinate */
    text_t generators[3];
} plant_t;

static void add_interpolant(text_t *text, const plant_t *plant, slong j)
{
    for (slong k = 0; k < plant->count; k++) {
        text_printf(text, " - %ld", plant->x[k][j]);
        for (slong other = 0; other < plant->count; other++)
            if (other != k)
                text_printf(text, "*(x1 - %ld)/(%ld)", plant->x[other][0],
                            plant->x[k][0] - plant->x[other][0]);
    }
}

/* A product in x1, and each other coordinate as a polynomial in x1, the last perhaps squared.
   Adding multiples of one generator to another hides that, and keeps the ideal. */
static void plant_init(plant_t *plant, slong n, random_t *random)
{
    *plant = (plant_t){n, 1 + (slong)random_below(random, n == 3 ? 2 : MOST_POINTS)};
    const slong power = n > 1 && random_below(random, 4) == 0 ? 2 : 1;
    for (slong k = 0; k < plant->count; k++) {
        for (slong j = 0; j < n; j++)
            plant->x[k][j] = (slong)random_below(random, 3) - 1 + (j ? 0 : 3 * k - 2);
        const slong own = random_below(random, 3) ? 1 : 2;
        plant->multiplicity[k] = own * power;
        text_printf(plant->generators, "%s(x1 - %ld)^%ld", k ? "*" : "", plant->x[k][0], own);
    }
    for (slong j = 1; j < n; j++) {
        text_printf(plant->generators + j, "(x%ld", j + 1);
        add_interpolant(plant->generators + j, plant, j);
        text_printf(plant->generators + j, ")^%ld", j == n - 1 ? power : 1);
        text_printf(plant->generators, " + %ld*%s", random_signed(random, 5),
                    plant->generators[j].data);
    }
}

static void add_row(text_t *rows, const plant_t *plant, slong k)
{
    for (slong j = 0; j < plant->n; j++)
        text_printf(rows, "%ld\t0\t", plant->x[k][j]);
    text_printf(rows, "%ld\t0\n", plant->multiplicity[k]);
}

static void check_methods(const text_t *text, const text_t *expected, int methods, random_t *random)
{
    text_t found = {0};
    for (int m = 0; m < methods; m++) {
        solve_to_text(&found, text->data, METHODS[m], random_next(random));
        CHECK(strcmp(found.data, expected->data) == 0, "%s on\n%s\ngives\n%s\nand not\n%s",
              METHODS[m], text->data, found.data, expected->data);
    }
    text_clear(&found);
}

static void finish_trial(plant_t *plant, text_t *text, text_t *expected)
{
    for (slong j = 0; j < plant->n; j++)
        text_clear(plant->generators + j);
    text_clear(text);
    text_clear(expected);
}

static void planted_roots_come_back(random_t *random)
{
    for (int trial = 0; trial < 60; trial++) {
        plant_t plant;
        text_t text = {0}, expected = {0};
        plant_init(&plant, 1 + trial % 3, random);
        add_variables(&text, plant.n);
        for (slong j = 0; j < plant.n; j++)
            text_printf(&text, "%s\n", plant.generators[j].data);
        if (trial % 4 == 0) /* a surplus equation, and a complex coefficient */
            text_printf(&text, "(x1 + I)*(%s)\n", plant.generators[plant.n - 1].data);
        text_add(&expected, "0\n");
        for (slong k = 0; k < plant.count; k++)
            add_row(&expected, &plant, k);
        check_methods(&text, &expected, ALL_METHODS, random);
        finish_trial(&plant, &text, &expected);
    }
}

static bool lies_on(const system_t *component, const slong *x)
{
    number_t *point = number_vec_init(4);
    bool on = true;
    for (slong j = 0; j < 3; j++)
        number_set_si(point + j, x[j], 0);
    for (slong i = 0; i < component->length; i++) {
        poly_evaluate(point + 3, component->polys + i, point);
        on &= number_is_zero(point + 3);
    }
    number_vec_clear(point, 4);
    return on;
}

/* The product of two ideals has both sets of zeros. The coordinates are so small that many points
   fall on the component, and those are not isolated. */
static void points_beside_components(random_t *random)
{
    static const struct {
        slong n, dimension;
        const char *equations[2];
    } SHAPES[] = {{2, 1, {"x2"}},
                  {2, 1, {"x1^2 + x2^2 - 2"}},
                  {3, 1, {"x2 - x3", "x1 + x2 + 1"}},
                  {3, 1, {"x1*x2 + 1", "x3"}},
                  {3, 2, {"x1*x2 - x3"}}};
    for (int trial = 0; trial < 50; trial++) {
        const char *const *equations = SHAPES[trial % 5].equations;
        plant_t plant;
        system_t component;
        text_t text = {0}, expected = {0};
        text_printf(&text, "vars x1, x2, x3; %s; %s", equations[0],
                    equations[1] ? equations[1] : "");
        parse_system(&component, text.data);
        plant_init(&plant, SHAPES[trial % 5].n, random);
        text_truncate(&text, 0);
        add_variables(&text, plant.n);
        for (slong k = 0; k < plant.n * component.length; k++)
            text_printf(&text, "(%s)*(%s)\n", plant.generators[k % plant.n].data,
                        equations[k / plant.n]);
        text_printf(&expected, "%ld\n", SHAPES[trial % 5].dimension);
        for (slong k = 0; k < plant.count; k++)
            if (!lies_on(&component, plant.x[k]))
                add_row(&expected, &plant, k);
        check_methods(&text, &expected, CURVE_METHODS - (plant.n == 3 && trial >= 10), random);
        system_clear(&component);
        finish_trial(&plant, &text, &expected);
    }
}

enum { DENSE, SPARSE, MULTIPLE, SHARED, AT_INFINITY, KINDS };

static void add_equation(text_t *text, int kind, slong n, slong i, random_t *random)
{
    if (kind == MULTIPLE && i == 0) {
        add_random_poly(text, n, 1, 100, random);
        text_add(text, "^2");
    } else if (kind == SHARED && i == 0) {
        text_printf(text, "x%ld^2 - %lu", n, 2 + random_below(random, 9));
    } else if (kind == AT_INFINITY) {
        text_printf(text, "(x1 + x2)*x%ld + ", i + 1);
        add_random_poly(text, n, 1, 100, random);
    } else {
        add_random_poly(text, n, n == 2 ? 3 : 2, kind == SPARSE ? 35 : 100, random);
    }
    text_add(text, "\n");
}

static void back_ends_agree(random_t *random)
{
    for (int trial = 0; trial < 60; trial++) {
        const slong n = 2 + trial % 2;
        text_t text = {0}, expected = {0}, tracked = {0};
        add_variables(&text, n);
        for (slong i = 0; i < n; i++)
            add_equation(&text, trial % KINDS, n, i, random);
        CHECK(solve_to_text(&expected, text.data, "groebner", 0), "%s", text.data);
        check_methods(&text, &expected, expected.data[0] > '0' ? CURVE_METHODS : ALL_METHODS,
                      random);
        solve_to_text(&tracked, text.data, "homotopy", random_next(random));
        CHECK(strcmp(tracked.data, expected.data) == 0, "homotopy on\n%s\n%s", text.data,
              tracked.data);
        text_clear(&text);
        text_clear(&expected);
        text_clear(&tracked);
    }
}

/* With y = 2 - x the equations are (P x + 1)(x - 1) and (P x + 1)(x - 1 - P). Modulo a factor of P
   their one common root is x = 1, and otherwise -1 / P. */
static void thousands_of_bad_primes(random_t *random)
{
    fmpz_t product;
    fmpz_init_set_ui(product, 1);
    for (ulong p = UWORD(1) << 30, count = 0; count < 3000;) {
        p = n_nextprime(p, 1);
        if (p % 4 == 1) {
            fmpz_mul_ui(product, product, p);
            count++;
        }
    }
    text_t text = {0}, found = {0}, expected = {0};
    text_add(&text, "let P = ");
    text_add_fmpz(&text, product);
    text_add(&text, "\nx + y = 2\n((P + 1)*x + y - 1)*(x - 1)\n((P + 1)*x + y - 1)*(x - 1 - P)\n");
    mpfr_t x;
    mpfr_init2(x, 200);
    fmpz_get_mpfr(x, product, MPFR_RNDN);
    mpfr_si_div(x, -1, x, MPFR_RNDN);
    char digits[64];
    mpfr_snprintf(digits, sizeof digits, "%.17Rg", x);
    text_printf(&expected, "0\n%s\t0\t2\t0\t1\t", digits);
    for (int trial = 0; trial < 4; trial++) {
        solve_to_text(&found, text.data, "groebner", random_next(random));
        CHECK(strncmp(found.data, expected.data, expected.length) == 0, "%s", found.data);
    }
    mpfr_clear(x);
    fmpz_clear(product);
    text_clear(&text);
    text_clear(&found);
    text_clear(&expected);
}

const test_t TESTS[] = {
    {"planted roots come back from every exact method", planted_roots_come_back},
    {"points beside lines, conics and surfaces", points_beside_components},
    {"all back ends print the same bytes", back_ends_agree},
    {"a root is found past thousands of bad primes", thousands_of_bad_primes},
    {0}};
