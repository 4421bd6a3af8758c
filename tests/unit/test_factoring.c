/* Factoring of products whose irreducible factors are known by construction. */
#include "base/factoring.h"
#include "support.h"

enum { MOST_VARIABLES = 14 };

/* Checks that f has `count` irreducible factors with multiplicity, and that their product is f. */
static void check_count(const fmpz_mpoly_t f, slong count, const fmpz_mpoly_ctx_t ring)
{
    fmpz_mpoly_factor_t factors;
    fmpz_mpoly_t product;
    fmpz_mpoly_factor_init(factors, ring);
    fmpz_mpoly_init(product, ring);
    char *text = fmpz_mpoly_get_str_pretty(f, NULL, ring);
    CHECK(factoring_irreducible(factors, f, ring), "%s", text);
    slong found = 0;
    fmpz_mpoly_set_fmpz(product, factors->constant, ring);
    for (slong k = 0; k < factors->num; k++) {
        CHECK(!fmpz_mpoly_is_fmpz(factors->poly + k, ring) && fmpz_sgn(factors->poly[k].coeffs) > 0,
              "%s", text);
        for (slong e = fmpz_get_si(factors->exp + k); e > 0; e--, found++)
            fmpz_mpoly_mul(product, product, factors->poly + k, ring);
    }
    CHECK(found == count, "%ld factors, not %ld, of %s", found, count, text);
    CHECK(fmpz_mpoly_equal(product, f, ring), "%s", text);
    CHECK(factoring_squarefree(factors, f, ring) && factoring_content(factors, f, ring), "%s",
          text);
    flint_free(text);
    fmpz_mpoly_clear(product, ring);
    fmpz_mpoly_factor_clear(factors, ring);
}

static void known_products(random_t *random)
{
    (void)random;
    static const struct {
        const char *text;
        slong count;
    } CASES[] = {{"0", 0},
                 {"-6", 0},
                 {"-6*x1^2*x9", 3},
                 {"(x1+x2+x3+x4+x5+x6+x7+x8+x9+1)^2-x4", 1},
                 {"(x1+x2+x3+x4+x5+x6+x7+x8+x9+1)^2-4*x4^2", 2},
                 {"x1^12-x2^12", 6}, /* one for each divisor of the exponent */
                 {"(x1*x2*x3)^30-(x4*x5)^30", 8},
                 {"(x1*x2*x3*x4*x5*x6)^6-(x7*x8*x9*x10*x11*x12)^6", 4},
                 {"x1^3+x2^3+x3^3-3*x1*x2*x3", 2}};
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_t f;
    fmpz_mpoly_ctx_init(ring, MOST_VARIABLES, ORD_LEX);
    fmpz_mpoly_init(f, ring);
    for (size_t c = 0; c < sizeof CASES / sizeof *CASES; c++) {
        CHECK(fmpz_mpoly_set_str_pretty(f, CASES[c].text, NULL, ring) == 0, "%s", CASES[c].text);
        check_count(f, CASES[c].count, ring);
    }
    fmpz_mpoly_clear(f, ring);
    fmpz_mpoly_ctx_clear(ring);
}

/* (a linear form in all variables)^2 - c x is a parabolic cylinder, so it is irreducible. */
static void parabolas_are_irreducible(random_t *random)
{
    for (int round = 0; round < 200; round++) {
        const slong n = 9 + (slong)random_below(random, MOST_VARIABLES - 8);
        text_t text = {0};
        text_add(&text, "(1");
        for (slong j = 1; j <= n; j++)
            text_printf(&text, "%+ld*x%ld", random_signed(random, 2), j);
        text_printf(&text, ")^2%+ld*x%lu", random_signed(random, 1), 1 + random_below(random, n));
        fmpz_mpoly_ctx_t ring;
        fmpz_mpoly_t f;
        fmpz_mpoly_ctx_init(ring, n, ORD_LEX);
        fmpz_mpoly_init(f, ring);
        CHECK(fmpz_mpoly_set_str_pretty(f, text.data, NULL, ring) == 0, "%s", text.data);
        check_count(f, 1, ring);
        fmpz_mpoly_clear(f, ring);
        fmpz_mpoly_ctx_clear(ring);
        text_clear(&text);
    }
}

/* Adds m x + g, where the monomial m and the polynomial g lack x. The constant term of g is 1, so
   m and g are coprime, and the sum is irreducible. */
static void add_irreducible(text_t *text, slong n, random_t *random)
{
    const slong x = 1 + (slong)random_below(random, n);
    text_add(text, "(1");
    for (int t = 0; t < 4; t++) {
        text_printf(text, "%+ld*x%ld", random_signed(random, 9), t == 0 ? x : x % n + 1);
        for (slong j = 1; j <= n; j++)
            if (j != x)
                text_printf(text, "*x%ld^%lu", j, random_below(random, 3));
    }
    text_add_char(text, ')');
}

static void random_products(random_t *random)
{
    for (int round = 0; round < 60; round++) {
        const slong n = round % 2 ? 9 + (slong)random_below(random, MOST_VARIABLES - 8)
                                  : 2 + (slong)random_below(random, 4);
        text_t text = {0};
        slong count = 0;
        text_printf(&text, "(%ld)", random_signed(random, 6));
        for (ulong k = 1 + random_below(random, 3); k > 0; k--) {
            const slong exponent = random_below(random, 5) ? 1 : 2;
            text_add_char(&text, '*');
            add_irreducible(&text, n, random);
            text_printf(&text, "^%ld", exponent);
            count += exponent;
        }
        fmpz_mpoly_ctx_t ring;
        fmpz_mpoly_t f;
        fmpz_mpoly_ctx_init(ring, n, ORD_LEX);
        fmpz_mpoly_init(f, ring);
        CHECK(fmpz_mpoly_set_str_pretty(f, text.data, NULL, ring) == 0, "%s", text.data);
        check_count(f, count, ring);
        fmpz_mpoly_clear(f, ring);
        fmpz_mpoly_ctx_clear(ring);
        text_clear(&text);
    }
}

const test_t TESTS[] = {
    {"parabolas in nine or more variables are irreducible", parabolas_are_irreducible},
    {"known products", known_products},
    {"random products in up to fourteen variables", random_products},
    {0}};
