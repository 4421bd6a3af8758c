/* Polynomials in one unknown, multiplied out from roots that are planted in clusters. */
#include "numeric/aberth.h"
#include "prove/collect.h"
#include "support.h"

enum { MOST_ROOTS = 64, TRIALS = 25 };

typedef struct {
    number_t *roots;
    slong count;
    model_t model;
} planted_t;

static bool plant(planted_t *planted, const number_t *root)
{
    for (slong k = 0; k < planted->count; k++)
        if (number_equal(planted->roots + k, root))
            return false;
    number_set(planted->roots + planted->count++, root);
    return true;
}

/* Adds a small Gaussian or real integer times 10^exponent. */
static void displace(number_t *z, slong exponent, bool real, random_t *random)
{
    number_t step;
    number_init(&step);
    number_decimal(step.re, &(fmpz){random_signed(random, 9)}, exponent);
    number_decimal(step.im, &(fmpz){real ? 0 : random_signed(random, 9)}, exponent);
    number_add(z, z, &step);
    number_clear(&step);
}

/* Each root is a step from the last, and the steps shrink: clusters within clusters. Some are out
   of the range of doubles. */
static void plant_cluster(planted_t *planted, bool conjugates, random_t *random)
{
    const slong depth = random_next(random) % 4 == 0 ? 200 : 8;
    const bool real = conjugates && random_next(random) % 2;
    slong exponent = random_signed(random, 2 * depth);
    number_t z, mirror;
    number_init(&z);
    number_init(&mirror);
    for (slong left = 1 + (slong)(random_next(random) % 6); left > 0; left--) {
        displace(&z, exponent, real || (conjugates && random_next(random) % 2), random);
        number_set(&mirror, &z);
        fmpq_neg(mirror.im, mirror.im);
        if (plant(planted, &z) && conjugates)
            plant(planted, &mirror);
        exponent -= random_next(random) % 2 ? (slong)(random_next(random) % depth) : 0;
    }
    number_clear(&z);
    number_clear(&mirror);
}

static void multiply_out(planted_t *planted)
{
    poly_t f = {0}, factor = {0};
    poly_set_si(&f, 3, 0);
    for (slong k = 0; k < planted->count; k++) {
        poly_set_variable(&factor, 0);
        number_neg(poly_push(&factor, NULL, 0), planted->roots + k);
        poly_normalise(&factor);
        poly_mul(&f, &f, &factor);
    }
    poly_clear(&factor);
    model_init(&planted->model, NULL, 1);
    system_push(&planted->model.equations, &f);
}

static void planted_init(planted_t *planted, random_t *random)
{
    *planted = (planted_t){.roots = number_vec_init(MOST_ROOTS)};
    const bool conjugates = random_next(random) % 3 > 0;
    for (slong left = 1 + (slong)(random_next(random) % 4); left > 0; left--)
        plant_cluster(planted, conjugates, random);
    multiply_out(planted);
}

static void planted_clear(planted_t *planted)
{
    number_vec_clear(planted->roots, MOST_ROOTS);
    model_clear(&planted->model);
}

static slong roots_in(const acb_t box, const planted_t *planted)
{
    slong count = 0;
    for (slong k = 0; k < planted->count; k++)
        count += arb_contains_fmpq(acb_realref(box), planted->roots[k].re) &&
                 arb_contains_fmpq(acb_imagref(box), planted->roots[k].im);
    return count;
}

static slong count_of(const void *planted)
{
    return ((const planted_t *)planted)->count;
}

static void check_solution(const planted_t *planted, random_t *random)
{
    context_t context;
    roots_t roots;
    context_init(&context, random_next(random));
    roots_init(&roots, &planted->model, model_is_real(&planted->model), &context);
    collector_t collector = {.roots = &roots, .variables = 1, .wanted = count_of, .owner = planted};
    const sink_t sink = collector_sink(&collector);
    aberth_approx_roots(&sink, planted->model.equations.polys, &context);
    CHECK(roots.simple == planted->count, "%ld of %ld roots", roots.simple, planted->count);
    for (root_t *root = roots.items; root < roots.items + roots.length; root++) {
        CHECK(roots_in(root->box, planted) == 1, "the first box, degree %ld", planted->count);
        const slong bits = 100 + (slong)(random_next(random) % 4000);
        root_refine(root, &roots, bits);
        CHECK(roots_in(root->box, planted) == 1, "%ld bits, degree %ld", bits, planted->count);
        CHECK(acb_contains_zero(root->box) || acb_rel_accuracy_bits(root->box) >= bits,
              "%ld bits for %ld", acb_rel_accuracy_bits(root->box), bits);
    }
    roots_clear(&roots);
    context_clear(&context);
}

static void clusters(random_t *random)
{
    for (int trial = 0; trial < TRIALS; trial++) {
        planted_t planted;
        planted_init(&planted, random);
        check_solution(&planted, random);
        planted_clear(&planted);
    }
}

static void clusters_in_each_kernel(random_t *random)
{
    for_each_kernel(clusters, random);
}

/* Points of any quality may be refused, but may never give a wrong box. */
static void poor_points(random_t *random)
{
    slong accepted = 0;
    for (int trial = 0; trial < 4 * TRIALS; trial++) {
        planted_t planted;
        planted_init(&planted, random);
        const slong n = planted.count, bits = 2 << random_next(random) % 12;
        const bool repeats = n > 1 && trial % 5 == 0;
        acb_ptr points = _acb_vec_init(n);
        for (slong k = 0; k < n; k++) {
            number_get_acb(points + k, planted.roots + (repeats && k == 1 ? 0 : k), bits + 4 * k);
            acb_get_mid(points + k, points + k);
        }
        discs_t *discs = discs_new(planted.model.equations.polys);
        const bool proven = discs_isolate(discs, points, bits, 1);
        CHECK(!proven || !repeats, "two points at one root, %ld bits", bits);
        CHECK(discs->length == (proven ? n : 0), "%ld boxes, degree %ld", discs->length, n);
        for (slong k = 0; k < discs->length; k++)
            CHECK(roots_in(discs->items[k].box, &planted) == 1, "%ld bits, degree %ld", bits, n);
        accepted += proven;
        discs_free(discs);
        _acb_vec_clear(points, n);
        planted_clear(&planted);
    }
    CHECK(accepted > 0, "no points were good enough");
}

/* Dense and sparse, with exponents in strides. */
static void random_polynomial(poly_t *f, random_t *random)
{
    const int stride = 1 + (int)(random_next(random) % 3);
    const bool sparse = random_next(random) % 2;
    int exponent = (int)(random_next(random) % 3);
    for (slong left = 1 + (slong)(random_next(random) % 30); left > 0; left--) {
        number_t *c = poly_push_exponents(f, &exponent, 1);
        number_set_si(c, 100, 0);
        displace(c, -(slong)(random_next(random) % 5), sparse, random);
        exponent += stride * (1 + (sparse ? (int)(random_next(random) % 20) : 0));
    }
    poly_normalise(f);
}

static bool holds_multiple(const acb_t ball, number_t *z, const fmpz_t factor)
{
    fmpq_mul_fmpz(z->re, z->re, factor);
    fmpq_mul_fmpz(z->im, z->im, factor);
    return arb_contains_fmpq(acb_realref(ball), z->re) &&
           arb_contains_fmpq(acb_imagref(ball), z->im);
}

static void values_and_slopes(random_t *random)
{
    for (int trial = 0; trial < 4 * TRIALS; trial++) {
        poly_t f = {0};
        random_polynomial(&f, random);
        horner_t *horner = horner_new(&f);
        number_t *x = number_vec_init(1), *exact = number_vec_init(1);
        acb_ptr point = _acb_vec_init(1), value = _acb_vec_init(1), slope = _acb_vec_init(1);
        displace(x, -1, trial % 2, random);
        number_get_acb(point, x, 200);
        horner_evaluate_with_slope(value, slope, horner, point, 200, 100);
        poly_evaluate(exact, &f, x);
        CHECK(holds_multiple(value, exact, horner->denominator), "degree %ld", horner->degree);
        CHECK(acb_rel_accuracy_bits(value) > 100, "degree %ld", horner->degree);
        for (slong t = 0; t < f.length; t++) {
            number_set_si(exact, f.terms[t].degree, 0);
            number_mul(&f.terms[t].coefficient, &f.terms[t].coefficient, exact);
        }
        poly_evaluate(exact, &f, x);
        CHECK(holds_multiple(slope, exact, horner->denominator), "degree %ld", horner->degree);
        _acb_vec_clear(point, 1);
        _acb_vec_clear(value, 1);
        _acb_vec_clear(slope, 1);
        number_vec_clear(x, 1);
        number_vec_clear(exact, 1);
        horner_free(horner);
        poly_clear(&f);
    }
}

static slong cancel_on_offer(void *cancelled, const candidates_t *candidates)
{
    (void)candidates;
    CHECK(!atomic_exchange((atomic_bool *)cancelled, true), "points offered after cancelling");
    return 0;
}

static slong always_missing(const void *data)
{
    (void)data;
    return 1;
}

/* The sink is never satisfied, so only cancelling ends the iteration. */
static void cancelling_ends_iteration(random_t *random)
{
    atomic_bool cancelled = false;
    planted_t planted;
    context_t context;
    planted_init(&planted, random);
    context_init(&context, random_next(random));
    context.cancelled = &cancelled;
    const sink_t sink = {
        .offer = cancel_on_offer, .missing = always_missing, .data = &cancelled, .variables = 1};
    aberth_approx_roots(&sink, planted.model.equations.polys, &context);
    CHECK(cancelled, "nothing was offered");
    context_clear(&context);
    planted_clear(&planted);
}

const test_t TESTS[] = {
    {"cancelling ends Aberth's iteration", cancelling_ends_iteration},
    {"values and slopes in balls hold the exact ones", values_and_slopes},
    {"planted clusters are found, proven and refined, with each kernel", clusters_in_each_kernel},
    {"poor points are refused, or give true boxes", poor_points},
    {0}};
