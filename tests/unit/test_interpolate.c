/* Fractions with known terms are put in a black box, and must come back. */
#include "modular/interpolate.h"
#include "modular/vandermonde.h"
#include "support.h"

#include <flint/fmpz_mpoly.h>

enum { MOST_FUNCTIONS = 4, MOST_VARIABLES = 12 };

/* The numerators, and then their denominator, which has no factor in common with all of them. */
typedef struct {
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_struct polys[MOST_FUNCTIONS + 1];
    slong length;
    bool broken; /* every evaluation fails */
} fractions_t;

static field_t draw_field(random_t *random)
{
    return field_draw(&(system_t){0}, random);
}

static bool evaluate(ulong *values, const field_t *field, const ulong *point, random_t *random,
                     const void *data)
{
    (void)random;
    const fractions_t *f = data;
    const ulong denominator =
        fmpz_mpoly_evaluate_all_nmod(f->polys + f->length, point, f->ring, field->mod);
    if (denominator == 0 || f->broken)
        return false;
    for (slong k = 0; k < f->length; k++)
        values[k] = nmod_div(fmpz_mpoly_evaluate_all_nmod(f->polys + k, point, f->ring, field->mod),
                             denominator, field->mod);
    return true;
}

static void draw_poly(fmpz_mpoly_t f, slong terms, slong degree, const fmpz_mpoly_ctx_t ring,
                      random_t *random)
{
    ulong exponents[MOST_VARIABLES];
    for (slong t = 0; t < terms; t++) {
        for (slong i = 0; i < MOST_VARIABLES; i++)
            exponents[i] = random_below(random, degree + 1);
        fmpz_mpoly_set_coeff_si_ui(f, random_signed(random, 100), exponents, ring);
    }
}

static void fractions_init(fractions_t *f, slong variables, slong terms, slong degree,
                           random_t *random)
{
    *f = (fractions_t){.length = 1 + (slong)random_below(random, MOST_FUNCTIONS)};
    fmpz_mpoly_ctx_init(f->ring, variables, ORD_LEX);
    fmpz_mpoly_t common;
    fmpz_mpoly_init(common, f->ring);
    for (slong k = 0; k <= f->length; k++) {
        fmpz_mpoly_init(f->polys + k, f->ring);
        draw_poly(f->polys + k, (slong)random_below(random, terms) + (k == f->length), degree,
                  f->ring, random);
        fmpz_mpoly_gcd(common, common, f->polys + k, f->ring);
    }
    for (slong k = 0; k <= f->length; k++)
        fmpz_mpoly_divides(f->polys + k, f->polys + k, common, f->ring);
    fmpz_mpoly_clear(common, f->ring);
}

static void fractions_clear(fractions_t *f)
{
    for (slong k = 0; k <= f->length; k++)
        fmpz_mpoly_clear(f->polys + k, f->ring);
    fmpz_mpoly_ctx_clear(f->ring);
}

static interpolator_t *start(const fractions_t *f, context_t *context)
{
    const black_box_t box = {.variables = fmpz_mpoly_ctx_nvars(f->ring),
                             .length = f->length,
                             .evaluate = evaluate,
                             .data = f,
                             .cost = 1e4};
    const field_t field = draw_field(&context->random);
    return interpolator_new(&box, &field, context);
}

static void check_image(const interpolator_t *interpolator, const fractions_t *f, random_t *random)
{
    const field_t field = draw_field(random);
    const slong n = fmpz_mpoly_ctx_nvars(f->ring);
    const ulong lead = fmpz_fdiv_ui(f->polys[f->length].coeffs, field.mod.n);
    ulong *residues = NEW(ulong, interpolator_terms(interpolator)), exponents[MOST_VARIABLES];
    CHECK(interpolator_image(residues, interpolator, &field, random), "%ld variables", n);
    for (slong k = 0, at = 0; k <= f->length; k++) {
        const skeleton_t *skeleton = interpolator_skeleton(interpolator, k);
        CHECK(skeleton->length == f->polys[k].length, "the terms of polynomial %ld", k);
        for (slong t = 0; t < skeleton->length; t++) {
            for (slong i = 0; i < n; i++)
                exponents[i] = skeleton->exponents[t * n + i];
            const slong c = fmpz_mpoly_get_coeff_si_ui(f->polys + k, exponents, f->ring);
            CHECK(nmod_mul(residues[at++], lead, field.mod) == (c + field.mod.n) % field.mod.n,
                  "term %ld of polynomial %ld", t, k);
        }
    }
    flint_free(residues);
}

static void check_fractions(slong variables, slong terms, slong degree, random_t *random)
{
    fractions_t f;
    fractions_init(&f, variables, terms, degree, random);
    context_t context;
    context_init(&context, random_next(random));
    context.threads = 1 + (int)random_below(random, 3);
    interpolator_t *interpolator = start(&f, &context);
    account_t account = {0};
    work_status status;
    while ((status = interpolator_advance(interpolator, &account)) == WORK_PAUSED) {
        CHECK(account.spent <= account.allowed && account.allowed < account.needed, "a pause");
        account.allowed = account.needed;
    }
    CHECK(status == WORK_DONE, "%ld variables of degree %ld", variables, degree);
    if (status == WORK_DONE)
        check_image(interpolator, &f, random);
    interpolator_free(interpolator);
    context_clear(&context);
    fractions_clear(&f);
}

static void test_random_fractions(random_t *random)
{
    for (slong k = 0; k < 60; k++)
        check_fractions(1 + k % 5, 1 + k / 2, 1 + k % 7, random);
}

/* There are far more monomials within these degrees than the field has elements. */
static void test_sparse_fractions(random_t *random)
{
    check_fractions(MOST_VARIABLES, 8, 40, random);
    check_fractions(1, 5, 300, random);
}

/* A function with one more term than was found must not pass. */
static void test_wrong_terms(random_t *random)
{
    fractions_t f;
    fractions_init(&f, 3, 10, 3, random);
    context_t context;
    context_init(&context, random_next(random));
    interpolator_t *interpolator = start(&f, &context);
    CHECK(interpolator_advance(interpolator, &ACCOUNT_UNLIMITED) == WORK_DONE, "the terms");
    fmpz_mpoly_set_coeff_si_ui(f.polys, 1, (const ulong[]){9, 9, 9}, f.ring);
    const field_t field = draw_field(random);
    ulong *residues = NEW(ulong, interpolator_terms(interpolator));
    CHECK(!interpolator_image(residues, interpolator, &field, random), "a term is missing");
    flint_free(residues);
    interpolator_free(interpolator);
    f.broken = true;
    interpolator = start(&f, &context);
    CHECK(interpolator_advance(interpolator, &ACCOUNT_UNLIMITED) == WORK_EXHAUSTED, "no values");
    interpolator_free(interpolator);
    context_clear(&context);
    fractions_clear(&f);
}

/* The longest go through the remainder tree. */
static void test_power_sums(random_t *random)
{
    for (slong length = 1; length < 3000; length *= 3) {
        const field_t field = draw_field(random);
        ulong *weights = field_random_vector(&field, length, random), *nodes = NEW(ulong, length);
        for (slong i = 0; i < length; i++)
            nodes[i] = i * length + random_below(random, length);
        CHECK(vandermonde_is_regular(nodes, length), "%ld nodes", length);
        nmod_mat_t rows;
        nmod_mat_init(rows, 2, length, field.mod.n);
        vandermonde_sums(&nmod_mat_entry(rows, 1, 0), length, weights, nodes, length, field.mod);
        vandermonde_solve(rows, nodes, length);
        for (slong i = 0; i < length; i++)
            CHECK(nmod_mat_entry(rows, 0, i) == 0 && nmod_mat_entry(rows, 1, i) == weights[i],
                  "weight %ld of %ld", i, length);
        nodes[0] = nodes[length - 1];
        CHECK(length == 1 || !vandermonde_is_regular(nodes, length), "%ld nodes", length);
        nmod_mat_clear(rows);
        flint_free(weights);
        flint_free(nodes);
    }
}

const test_t TESTS[] = {{"power sums", test_power_sums},
                        {"random fractions", test_random_fractions},
                        {"sparse fractions", test_sparse_fractions},
                        {"wrong terms", test_wrong_terms},
                        {0}};
