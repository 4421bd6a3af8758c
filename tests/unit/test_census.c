/* A census that two bad primes have misled. */
#include "plan/plan.h"
#include "support.h"

/* The product of the primes that the census of a system with small coefficients will draw. */
static void first_primes(fmpz_t product, uint64_t seed)
{
    random_t random = {random_next(&(random_t){seed})};
    fmpz_one(product);
    for (int k = 0; k < 2; k++) {
        fmpz_mul_ui(product, product, field_draw(&(system_t){0}, &random).mod.n);
        random_next(&random);
    }
}

/* Modulo both primes the second equation is the first plus x - y, which leaves two roots. Over the
   rationals two conics meet in four. */
static void proven_roots_overrule_the_census(random_t *random)
{
    for (int trial = 0; trial < 5; trial++) {
        const uint64_t seed = random_next(random);
        fmpz_t product;
        fmpz_init(product);
        first_primes(product, seed);
        text_t text = {0};
        text_add(&text, "let P = ");
        text_add_fmpz(&text, product);
        text_add(&text, "\nx^2 + y^2 = 1\n(1 + P)*x^2 + (1 - 2P)*y^2 + x - y = 1");
        model_t model;
        context_t context;
        plan_t plan;
        parse_input(&model, text.data);
        context_init(&context, seed);
        plan_init(&plan, &model, &(plan_options_t){.method = &METHOD_HOMOTOPY}, &context);
        task_t *counting = plan.schedule.tasks;
        counting->account = ACCOUNT_UNLIMITED;
        counting->type->advance(counting);
        CHECK(plan.census && plan.census->total == 2, "the primes are not bad");
        CHECK(plan_advance(&plan, &ACCOUNT_UNLIMITED) == WORK_FAILED &&
                  strcmp(text_string(&context.error), CENSUS_CONTRADICTED) == 0,
              "%s", text_string(&context.error));
        plan_clear(&plan);
        context_clear(&context);

        answer_t answer = {0};
        const solve_options_t options = {.digits = 17};
        context_init(&context, seed + 1);
        CHECK(solve_model(&answer, &model, &options, &context) && answer.length == 4,
              "another seed");
        answer_clear(&answer);
        context_clear(&context);
        model_clear(&model);
        text_clear(&text);
        fmpz_clear(product);
    }
}

const test_t TESTS[] = {{"proven roots overrule a misled census", proven_roots_overrule_the_census},
                        {0}};
