/* Transcendental constants among a model's coefficients: draws the rational stand-in that replaces
   each in exact computations. */
#include "program/constant.h"

/* The stand-in agrees with the value in at least so many bits, which is enough for Newton's method
   to start from its roots, and then has so many random ones. */
enum { TRUE_BITS = 80, RANDOM_BITS = 48 };
/* A fraction of h bits may agree with the value in 2 h bits, and the stand-in must be nearer to the
   value than that, by MARGIN_BITS. The cap keeps the stand-in well within the precision at which
   proofs give up. */
enum { MARGIN_BITS = 48, MOST_TRUE_BITS = CONSTANT_SEPARATION_BITS / 4 };

/* `unit` is the binary exponent of the last random bit. */
static void draw_near(fmpq_t q, const arb_t x, slong unit, random_t *random)
{
    arf_t scaled;
    arf_init(scaled);
    arf_mul_2exp_si(scaled, arb_midref(x), -unit);
    arf_get_fmpz(fmpq_numref(q), scaled, ARF_RND_NEAR);
    fmpz_add_ui(fmpq_numref(q), fmpq_numref(q), random_next(random) >> (64 - RANDOM_BITS));
    fmpz_one(fmpq_denref(q));
    if (unit >= 0)
        fmpq_mul_2exp(q, q, unit);
    else
        fmpq_div_2exp(q, q, -unit);
    arf_clear(scaled);
}

void constant_init(constant_t *constant, graph_t *graph, poly_t *expression, bool real,
                   slong height, const char *spelling, random_t *random)
{
    const slong bits = FLINT_MIN(FLINT_MAX(TRUE_BITS, 2 * height + MARGIN_BITS), MOST_TRUE_BITS);
    *constant = (constant_t){.graph = *graph, .true_bits = bits, .real = real};
    *graph = (graph_t){0};
    system_push(&constant->expression, expression);
    program_init_values(&constant->program, &constant->graph, &constant->expression);
    text_add(&constant->spelling, spelling);

    acb_t value;
    mag_t size;
    acb_init(value);
    mag_init(size);
    constant_get_acb(value, constant, bits + RANDOM_BITS);
    acb_get_mag(size, value);
    const slong unit = fmpz_get_si(MAG_EXPREF(size)) - bits - RANDOM_BITS;
    number_init(&constant->stand_in);
    draw_near(constant->stand_in.re, acb_realref(value), unit, random);
    if (!real)
        draw_near(constant->stand_in.im, acb_imagref(value), unit, random);
    acb_clear(value);
    mag_clear(size);
}

void constant_clear(constant_t *constant)
{
    program_clear(&constant->program);
    system_clear(&constant->expression);
    graph_clear(&constant->graph);
    number_clear(&constant->stand_in);
    text_clear(&constant->spelling);
}

bool constants_fail(const graph_t *graph, context_t *context)
{
    text_t names = {0};
    for (const node_t *node = graph->nodes; node < graph->nodes + graph->length; node++)
        if (node->kind == NODE_CONSTANT)
            text_printf(&names, "%s%s", names.length ? ", " : "",
                        text_string(&node->constant->spelling));
    context_fail(context,
                 "cannot tell apart two numbers that are built from %s; if they are equal, write "
                 "them alike",
                 text_string(&names));
    text_clear(&names);
    return false;
}

bool constants_may_vanish(const graph_t *graph, const system_t *equations)
{
    system_t fixed = {.variables = graph->unknowns};
    for (slong i = 0; i < equations->length; i++)
        if (!graph_varies(graph, equations->polys + i))
            system_push_copy(&fixed, equations->polys + i);
    acb_ptr values = _acb_vec_init(fixed.length + 1);
    bool may = fixed.length > 0;
    for (slong precision = TRUE_BITS; may && precision <= CONSTANT_SEPARATION_BITS;
         precision *= 4) {
        expression_constants_acb(values, graph, &fixed, precision);
        for (slong i = 0; i < fixed.length; i++)
            may &= !acb_is_finite(values + i) || acb_contains_zero(values + i);
    }
    _acb_vec_clear(values, fixed.length + 1);
    system_clear(&fixed);
    return may;
}

slong graph_add_constant(graph_t *graph, const constant_t *constant)
{
    poly_t operand = {0};
    number_set(poly_push(&operand, NULL, 0), &constant->stand_in);
    return graph_add_like(graph, &(node_t){.kind = NODE_CONSTANT, .constant = constant}, &operand);
}
