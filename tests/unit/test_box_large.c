/* The tools of the search that serve large systems, against roots that were planted. */
#include "search/box/gauss.h"
#include "search/box/sharpen.h"
#include "support.h"

enum { UNKNOWNS = 40, TRIALS = 50 };

static void declare_unknowns(text_t *text)
{
    for (int j = 0; j < UNKNOWNS; j++)
        text_printf(text, "%s x%d", j ? "," : "vars", j);
    text_add(text, "\n");
}

/* A monotone ring, with its equations in another order than its unknowns. */
static void plant_ring(model_t *model, const int *root)
{
    text_t text = {0};
    declare_unknowns(&text);
    for (int k = 0; k < UNKNOWNS; k++) {
        const int i = 7 * k % UNKNOWNS, left = (i + UNKNOWNS - 1) % UNKNOWNS;
        const int right = (i + 1) % UNKNOWNS, x = root[i];
        text_printf(&text, "3*x%d + x%d^3/1000 - x%d - x%d = %d/1000\n", i, i, left, right,
                    x * x * x + 1000 * (3 * x - root[left] - root[right]));
    }
    parse_input(model, text.data);
    text_clear(&text);
}

static void test_elimination(random_t *random)
{
    for (int trial = 0; trial < TRIALS; trial++) {
        int root[UNKNOWNS];
        interval_t box[UNKNOWNS];
        for (int j = 0; j < UNKNOWNS; j++) {
            root[j] = (int)random_below(random, 7) - 3;
            box[j] = interval_make(root[j] - (double)random_below(random, 10),
                                   root[j] + (double)random_below(random, 10));
        }
        model_t model;
        tape_t tape;
        jacobian_t jacobian;
        gauss_t gauss;
        plant_ring(&model, root);
        tape_init(&tape, &model, NULL, TAPE_AS_WRITTEN);
        jacobian_init(&jacobian, &tape);
        gauss_init(&gauss, &jacobian);
        for (int step = 0; step < 20; step++)
            CHECK(gauss_narrow(&gauss, box), "trial %d is excluded", trial);
        for (int j = 0; j < UNKNOWNS; j++)
            CHECK(interval_contains(box[j], root[j]) && interval_width(box[j]) < 1e-9,
                  "trial %d, unknown %d", trial, j);
        box[0] = interval_make(root[0] + 1, root[0] + 2);
        CHECK(!gauss_narrow(&gauss, box), "trial %d keeps a box without the root", trial);
        gauss_clear(&gauss);
        jacobian_clear(&jacobian);
        tape_clear(&tape);
        model_clear(&model);
    }
}

/* Each unknown is the square root of 2. */
static void check_sharpening(const char *factor, slong precision)
{
    text_t text = {0};
    declare_unknowns(&text);
    for (int i = 0; i < UNKNOWNS; i++)
        text_printf(&text, "3%s*x%d^2 + 1%s*x%d*x%d = 8%s\n", factor, i, factor, i,
                    (i + 1) % UNKNOWNS, factor);
    model_t model;
    tape_t tape;
    program_t program;
    parse_input(&model, text.data);
    tape_init(&tape, &model, NULL, TAPE_AS_WRITTEN);
    program_init(&program, &model.graph, &model.equations);
    acb_ptr balls = _acb_vec_init(UNKNOWNS);
    acb_t root;
    acb_init(root);
    arb_sqrt_ui(acb_realref(root), 2, 2 * precision + 200);
    for (int j = 0; j < UNKNOWNS; j++)
        acb_set_d(balls + j, M_SQRT2);
    CHECK(sharpen_root(balls, &tape, &program, precision), "1%s, %ld bits", factor, precision);
    for (int j = 0; j < UNKNOWNS; j++)
        CHECK(acb_contains(balls + j, root) && acb_rel_accuracy_bits(balls + j) >= precision,
              "1%s, %ld bits, unknown %d", factor, precision, j);
    acb_clear(root);
    _acb_vec_clear(balls, UNKNOWNS);
    program_clear(&program);
    tape_clear(&tape);
    model_clear(&model);
    text_clear(&text);
}

static void test_sharpening(random_t *random)
{
    (void)random;
    for (slong precision = 64; precision <= 4096; precision *= 4) {
        check_sharpening("", precision);
        check_sharpening("e-90", precision);
        check_sharpening("e90", precision);
    }
}

const test_t TESTS[] = {{"elimination closes in on a planted root", test_elimination},
                        {"sharpened balls hold the root, at any scale", test_sharpening},
                        {0}};
