/* Compiles the terms of a sum that depend on the same node as one step of a tape, since intervals
   would overestimate their sum.

   The step is a curve (curve.h) if they are a polynomial, and one cosine if they are a sine and a
   cosine. */
#include "search/box/compile.h"

/* The one base of all the factors of a term, if it would fit in a curve; else NONE. */
static slong term_base(const tape_compiler_t *compiler, const poly_t *expression, slong term)
{
    const power_t *powers = poly_powers(expression, term);
    slong base = NONE, degree = 0;
    for (slong k = 0; k < expression->terms[term].length; k++) {
        const univariate_t *form = compiler->form_of + powers[k].variable;
        degree += powers[k].exponent * fmpq_poly_degree(form->poly);
        if ((k > 0 && form->base != base) || degree > CURVE_DEGREE)
            return NONE;
        base = form->base;
    }
    return base;
}

static void gather_term(univariate_t *sum, const tape_compiler_t *compiler,
                        const poly_t *expression, slong term)
{
    const power_t *powers = poly_powers(expression, term);
    fmpq_poly_t value, factor;
    fmpq_poly_init(value);
    fmpq_poly_init(factor);
    fmpq_poly_set_fmpq(value, expression->terms[term].coefficient.re);
    for (slong k = 0; k < expression->terms[term].length; k++) {
        const univariate_t *form = compiler->form_of + powers[k].variable;
        fmpq_poly_pow(factor, form->poly, powers[k].exponent);
        fmpq_poly_mul(value, value, factor);
        sum->mentions = FLINT_MIN(sum->mentions + form->mentions, 2);
    }
    fmpq_poly_add(sum->poly, sum->poly, value);
    fmpq_poly_clear(value);
    fmpq_poly_clear(factor);
}

void compile_find_form(tape_compiler_t *compiler, slong number)
{
    univariate_t *form = compiler->form_of + number;
    const node_t *node = compiler->graph->nodes + number;
    const poly_t *operand = &node->operand;
    fmpq_poly_init(form->poly);
    form->base = NONE;
    bool is_univariate = node->kind == NODE_SUM;
    for (slong t = 0; is_univariate && t < operand->length; t++) {
        if (operand->terms[t].length) {
            const slong base = term_base(compiler, operand, t);
            is_univariate = base != NONE && (form->base == NONE || form->base == base);
            form->base = base;
        }
        if (is_univariate)
            gather_term(form, compiler, operand, t);
    }
    if (is_univariate && fmpq_poly_degree(form->poly) > 0 && curve_admits(form->poly))
        return;
    form->base = number;
    form->mentions = 1;
    fmpq_poly_zero(form->poly);
    fmpq_poly_set_coeff_si(form->poly, 1, 1);
}

static int32_t curve_number(tape_compiler_t *compiler, const fmpq_poly_t p)
{
    tape_t *tape = compiler->tape;
    for (slong k = 0; k < tape->curve_count; k++)
        if (fmpq_poly_equal(compiler->exact + k, p))
            return (int32_t)k;
    const slong k = tape->curve_count++;
    RESERVE(tape->curves, compiler->curve_capacity, k + 1);
    RESERVE(compiler->exact, compiler->exact_capacity, k + 1);
    fmpq_poly_init(compiler->exact + k);
    fmpq_poly_set(compiler->exact + k, p);
    curve_set(tape->curves + k, p);
    return (int32_t)k;
}

/* Adds a polynomial, and spoils it. Curves are monic and have no constant, to be shared more. */
static bool add_curve(tape_compiler_t *compiler, sum_t *sum, univariate_t *form)
{
    const slong degree = fmpq_poly_degree(form->poly);
    fmpq_t constant, leading;
    fmpq_init(constant);
    fmpq_init(leading);
    fmpq_poly_get_coeff_fmpq(constant, form->poly, 0);
    fmpq_poly_get_coeff_fmpq(leading, form->poly, FLINT_MAX(degree, 1));
    fmpq_poly_set_coeff_si(form->poly, 0, 0);
    fmpq_poly_make_monic(form->poly, form->poly);
    const bool is_admitted = degree > 0 && curve_admits(form->poly);
    if (is_admitted) {
        int32_t slot = compile_node(compiler, form->base);
        if (degree > 1) {
            const tape_step_t step = {.kind = STEP_CURVE,
                                      .parameter = curve_number(compiler, form->poly)};
            slot = compile_operation(compiler, step, slot, slot);
        }
        compile_term(compiler, sum, leading, slot);
        compile_term(compiler, sum, constant, NONE);
    }
    fmpq_clear(constant);
    fmpq_clear(leading);
    return is_admitted;
}

/* Adds a cos(u) + b sin(u) as r cos(u - t), which names u once. */
static bool add_sinusoid(tape_compiler_t *compiler, sum_t *sum, const fmpq_t a, const fmpq_t b,
                         const node_t *cosine)
{
    enum { PRECISION = 96 };
    acb_t z;
    arb_t part;
    acb_init(z);
    arb_init(part);
    arb_set_fmpq(acb_realref(z), a, PRECISION);
    arb_set_fmpq(acb_imagref(z), b, PRECISION);
    acb_abs(part, z, PRECISION);
    const double size = arf_get_d(arb_midref(part), ARF_RND_NEAR);
    acb_arg(part, z, PRECISION);
    const tape_step_t shift = {
        .kind = STEP_SUM, .count = 1, .constant = interval_neg(interval_from_arb(part))};
    acb_clear(z);
    arb_clear(part);
    if (!compile_is_weight(size))
        return false;
    const tape_edge_t angle = {.slot = compile_expression(compiler, &cosine->operand), .weight = 1};
    const int32_t slot = compile_step(compiler, shift, &angle);
    const tape_step_t step = {.kind = STEP_FUNCTION, .function = cosine->function};
    compile_edge(sum, compile_operation(compiler, step, slot, slot), size);
    return true;
}

/* The argument of a group that is linear in this function, or NULL. */
static const poly_t *angle_of(const tape_compiler_t *compiler, const univariate_t *group,
                              function_kind kind)
{
    const node_t *node = compiler->graph->nodes + group->base;
    const bool is_linear = fmpq_poly_degree(group->poly) == 1;
    return is_linear && node->kind == NODE_FUNCTION && node->function.kind == kind ? &node->operand
                                                                                   : NULL;
}

static void add_sinusoids(tape_compiler_t *compiler, sum_t *sum, bool *added,
                          const univariate_t *groups, slong count)
{
    fmpq_t a, b;
    fmpq_init(a);
    fmpq_init(b);
    for (slong s = 0; s < count; s++) {
        const poly_t *angle = angle_of(compiler, groups + s, FUNCTION_SIN);
        for (slong c = 0; angle && !added[s] && c < count; c++) {
            const poly_t *other = angle_of(compiler, groups + c, FUNCTION_COS);
            if (!other || added[c] || !poly_equal(angle, other))
                continue;
            fmpq_poly_get_coeff_fmpq(a, groups[c].poly, 1);
            fmpq_poly_get_coeff_fmpq(b, groups[s].poly, 1);
            if (!add_sinusoid(compiler, sum, a, b, compiler->graph->nodes + groups[c].base))
                continue;
            added[s] = added[c] = true;
            fmpq_poly_get_coeff_fmpq(a, groups[c].poly, 0);
            fmpq_poly_get_coeff_fmpq(b, groups[s].poly, 0);
            compile_term(compiler, sum, a, NONE);
            compile_term(compiler, sum, b, NONE);
        }
    }
    fmpq_clear(a);
    fmpq_clear(b);
}

void compile_groups(tape_compiler_t *compiler, sum_t *sum, bool *done, const poly_t *expression)
{
    const slong length = expression->length;
    univariate_t *groups = NEW(univariate_t, length);
    slong *group_of = NEW(slong, length), count = 0;
    bool *added = NEW(bool, length);
    for (slong t = 0; t < length; t++) {
        const slong base = term_base(compiler, expression, t);
        group_of[t] = base == NONE ? NONE : 0;
        if (base == NONE)
            continue;
        while (group_of[t] < count && groups[group_of[t]].base != base)
            group_of[t]++;
        if (group_of[t] == count) {
            groups[count].base = base;
            fmpq_poly_init(groups[count++].poly);
        }
        gather_term(groups + group_of[t], compiler, expression, t);
    }
    add_sinusoids(compiler, sum, added, groups, count);
    for (slong g = 0; g < count; g++) {
        added[g] = added[g] || (groups[g].mentions > 1 && add_curve(compiler, sum, groups + g));
        fmpq_poly_clear(groups[g].poly);
    }
    for (slong t = 0; t < length; t++)
        done[t] = group_of[t] != NONE && added[group_of[t]];
    flint_free(groups);
    flint_free(group_of);
    flint_free(added);
}
