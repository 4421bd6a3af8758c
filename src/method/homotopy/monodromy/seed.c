/* Draws seeds for monodromy. With fractions, most seeds are placed near points where several poles
   meet, which Newton's method finds. */
#include "program/approx.h"
#include "method/homotopy/monodromy/seed.h"
#include "base/cplx_vec.h"

enum {
    APPROACH_STEPS = 10, /* of Newton's method towards poles; one is enough where they are flat */
    /* A seed is the best of 1, 2, 4, 8 or 16 places. More would starve the roots that have room. */
    CONTEST_SIZES = 5,
    VERTEX_ODDS = 3 /* to one, that a place lies on as many poles as there are unknowns */
};

#define NEGLIGIBLE 1e-10 /* a relative distance or angle that is taken for rounding */

/* Of all changes to the terms that never vanish, this cancels the value with the least squares
   relative to their coefficients. */
void seed_fit(member_t *member, cplx *y, const variations_t *family, random_t *random)
{
    const program_t *program = &family->program;
    const program_point_t at = {.program = program,
                                .coefficients = member->coefficients,
                                .slots = NEW(cplx, program->value_slots)};
    for (slong j = 0; j < family->n; j++)
        y[j] = variations_random_number(random, -1, 1);
    program_point_run(&at, y, program->value_slots);
    for (slong i = 0; i < family->n; i++) {
        const slong first = program->start[i], end = program->start[i + 1];
        const cplx value = program_point_output(&at, i);
        if (cplx_size(member->sides[i]) > 0) {
            member->sides[i] = value;
            continue;
        }
        double squares = 0;
        for (slong t = first; t < end; t++)
            if (family->never_zero[t])
                squares += pow(cplx_abs(program_point_sum(&at, program->summands, t, t + 1)), 2);
        for (slong t = first; t < end; t++) {
            if (!family->never_zero[t])
                continue;
            const cplx term = program_point_sum(&at, program->summands, t, t + 1);
            const cplx change = cplx_mul(value, cplx_scale(cplx_conj(term), 1 / squares));
            member->coefficients[t] =
                cplx_mul(member->coefficients[t], cplx_sub((cplx){1, 0}, change));
        }
    }
    flint_free(at.slots);
}

/* The sum of a[j] times the conjugate of b[j]. */
static cplx inner_product(const cplx *a, const cplx *b, slong n)
{
    cplx sum = {0};
    for (slong j = 0; j < n; j++)
        sum = cplx_add(sum, cplx_mul(a[j], cplx_conj(b[j])));
    return sum;
}

/* A search for a place where poles crowd. */
typedef struct {
    program_point_t guards;
    slong count, *chosen;         /* the guards that are to vanish there */
    cplx *normals, *move, *place; /* room for a vector for each of those, and for one each */
    double work;                  /* in multiplications */
} pole_search_t;

/* Sets `normal` to the conjugate of a guard's gradient, and returns the square of its length. */
static double guard_normal(cplx *normal, const program_point_t *guards, slong guard)
{
    const slong n = guards->program->variables;
    for (slong j = 0; j < n; j++)
        normal[j] =
            cplx_conj(program_point_output(guards, guards->program->equations + guard * n + j));
    return inner_product(normal, normal, n).re;
}

/* Sets `move` to the shortest step of Newton's method for the chosen guards, by Gram and Schmidt. A
   guard whose normal depends on the earlier ones is passed over. */
static void aim_at_poles(pole_search_t *search)
{
    const slong n = search->guards.program->variables;
    memset(search->move, 0, n * sizeof(cplx));
    cplx *normal = search->normals;
    for (slong c = 0; c < search->count; c++) {
        const double whole = guard_normal(normal, &search->guards, search->chosen[c]);
        const cplx excess = cplx_add(program_point_output(&search->guards, search->chosen[c]),
                                     inner_product(search->move, normal, n));
        for (const cplx *unit = search->normals; unit < normal; unit += n)
            cplx_vec_submul(normal, inner_product(normal, unit, n), unit, n);
        const double rest = inner_product(normal, normal, n).re;
        if (!(rest > NEGLIGIBLE * NEGLIGIBLE * whole))
            continue;
        cplx_vec_submul(search->move, cplx_scale(excess, 1 / rest), normal, n);
        for (slong j = 0; j < n; j++)
            normal[j] = cplx_scale(normal[j], 1 / sqrt(rest));
        normal += n;
    }
}

static double length(const cplx *a, slong n)
{
    return sqrt(inner_product(a, a, n).re);
}

/* Moves the place onto the chosen poles. Returns about how far the nearest other one is, relative
   to the size of the place, and at most 1. */
static double settle(pole_search_t *search)
{
    const program_point_t *guards = &search->guards;
    const slong n = guards->program->variables;
    double size = 1;
    for (int step = 0; step < APPROACH_STEPS; step++) {
        program_point_run(guards, search->place, guards->program->slots);
        aim_at_poles(search);
        search->work += (double)(program_cost(guards->program) + n * n * search->count);
        size = 1 + length(search->place, n);
        if (!(length(search->move, n) > NEGLIGIBLE * size))
            break;
        cplx_vec_submul(search->place, (cplx){-1, 0}, search->move, n);
    }
    double gap = 1;
    for (slong guard = 0; guard < guards->program->equations; guard++) {
        const double slope = sqrt(guard_normal(search->move, guards, guard));
        const double distance = cplx_size(program_point_output(guards, guard)) / slope / size;
        if (distance > 10 * NEGLIGIBLE && distance < gap)
            gap = distance;
    }
    return gap;
}

static void draw_blindly(cplx *y, slong n, double octaves, random_t *random)
{
    const double range = octaves * random_unit(random);
    const double size = range * (random_unit(random) - 0.5);
    const double spread = 1 + range * random_unit(random) / 2;
    for (slong j = 0; j < n; j++)
        y[j] = variations_random_number(random, size - spread, size + spread);
}

/* Roots lie between poles, and a point that is drawn blindly seldom leads to one between close
   poles. So most points are put beside a place where some poles meet: of several such places, the
   one that another pole comes nearest to. */
static void draw_point(cplx *y, pole_search_t *search, double octaves, random_t *random)
{
    const program_t *guards = search->guards.program;
    const slong n = guards->variables;
    draw_blindly(y, n, octaves, random);
    if (guards->equations == 0)
        return;
    search->count = random_below(random, VERTEX_ODDS + 1) ? n : (slong)random_below(random, n);
    const slong places = search->count ? 1 << random_below(random, CONTEST_SIZES) : 0;
    double least = INFINITY;
    for (slong k = 0; k < places; k++) {
        draw_blindly(search->place, n, octaves, random);
        for (slong c = 0; c < search->count; c++)
            search->chosen[c] = (slong)random_below(random, guards->equations);
        const double gap = settle(search);
        if (gap < least) {
            least = gap;
            memcpy(y, search->place, n * sizeof(cplx));
        }
    }
    if (places == 0)
        return;
    const double offset = log2(least * (1 + length(y, n))) - octaves * random_unit(random) / 2;
    for (slong j = 0; j < n; j++)
        y[j] = cplx_add(y[j], variations_random_number(random, offset - 2, offset));
}

double seed_draw(cplx *points, cplx *values, slong count, const member_t *member,
                 const variations_t *family, double octaves, random_t *random)
{
    const slong n = family->n;
    const program_point_t equations = {.program = &family->program,
                                       .coefficients = member->coefficients,
                                       .slots = NEW(cplx, family->program.value_slots)};
    pole_search_t search = {.guards = {.program = &family->guards,
                                       .coefficients = family->guard_coefficients,
                                       .slots = NEW(cplx, family->guards.slots)},
                            .chosen = NEW(slong, n),
                            .normals = NEW(cplx, n * n),
                            .move = NEW(cplx, n),
                            .place = NEW(cplx, n)};
    for (slong k = 0; k < count; k++) {
        draw_point(points + k * n, &search, octaves, random);
        program_point_run(&equations, points + k * n, family->program.value_slots);
        for (slong i = 0; i < n; i++)
            values[k * n + i] = program_point_output(&equations, i);
    }
    flint_free(equations.slots);
    flint_free(search.guards.slots);
    flint_free(search.chosen);
    flint_free(search.normals);
    flint_free(search.move);
    flint_free(search.place);
    return SCALAR_MULTIPLICATION * (search.work + (double)(count * program_cost(&family->program)));
}
