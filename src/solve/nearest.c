/* Solves a square subsystem, and compares the relative residuals of its roots in all equations. */
#include "simplify/square.h"
#include "solve/nearest.h"

/* Counted nanoseconds that a remark is worth. */
#define BUDGET 5e8
/* Digits of the roots, and of their misfit. */
enum { DIGITS = 17, MISFIT_DIGITS = 2 };

/* Measurements are mostly real, so a real root is better than any other. */
static void choose_root(nearest_t *nearest, const model_t *model)
{
    relative_t *relative = relative_new(model);
    decimal_t misfit = {0};
    const answer_t *answer = &nearest->answer;
    for (const printed_t *root = answer->roots; root < answer->roots + answer->length; root++) {
        if (answer->roots->real && !root->real)
            break;
        relative_at(&misfit, relative, root->parts, DIGITS, MISFIT_DIGITS);
        if (!nearest->root || decimal_compare(&misfit, &nearest->misfit) < 0) {
            nearest->root = root;
            decimal_set(&nearest->misfit, &misfit);
        }
    }
    fmpz_clear(&misfit.mantissa);
    relative_free(relative);
}

bool nearest_find(nearest_t *nearest, const model_t *model, const context_t *context)
{
    *nearest = (nearest_t){.kept = NEW(bool, model->equations.length)};
    context_t own;
    context_init_part(&own, context, model_hash(model));
    model_t square;
    if (model_choose_square(&square, nearest->kept, model, &own.random)) {
        const solve_options_t options = {.digits = DIGITS, .untimed = true, .budget = BUDGET};
        if (solve_model(&nearest->answer, &square, &options, &own) && nearest->answer.length > 0)
            choose_root(nearest, model);
        model_clear(&square);
    }
    context_clear(&own);
    return nearest->root != NULL;
}

void nearest_clear(nearest_t *nearest)
{
    answer_clear(&nearest->answer);
    fmpz_clear(&nearest->misfit.mantissa);
    flint_free(nearest->kept);
}
