/* Elimination is quick on sparse systems, however many symbols they have, and interpolation on
   dense ones with few. They take growing turns. Once interpolation has finished,
   it serves for all the points; so the equations do not depend on which point came first. */
#include "component/charset.h"
#include "component/extract.h"
#include "component/factor.h"
#include "component/membership.h"
#include "component/record.h"
#include "component/shape.h"
#include "modular/parameter.h"

/* Nanoseconds for the first turn, and the growth of the turns. */
#define FIRST_TURN 2e6
#define GROWTH 4.0
/* Interpolation has so many times the time of elimination, over one more than the fixed names: it
   cannot fail without any, and is hopeless with many. */
#define FAVOUR 4.0
/* A set that is right already is solved for one unknown only within this time. */
#define POLISHING 1e9

/* The delays of a second elimination. */
enum { DELAY_SPARE = 1, DELAY_LAST };

typedef struct {
    components_t *components;
    const expanded_t *system;
    const fibration_t *fibration;
    context_t *context;
    slong dimension;
    points_t left; /* the points that have no component yet */
    shaper_t *shaper;
    account_t shaping;
    work_status shaped;
    memo_t memo;
    polys_t factors; /* of the shape's first equation */
} extractor_t;

static void take_shape(charset_t *charset, guide_t *guide, const extractor_t *extractor)
{
    const space_t *space = guide->space;
    const shape_lemma_t *shape = shaper_result(extractor->shaper);
    const polys_t *factors = &extractor->factors;
    slong k = 0;
    while (k < factors->length && !guide_vanishes(guide, factors->items + k))
        k++;
    if (k == factors->length) {
        guide->status = WORK_EXHAUSTED;
        return;
    }
    charset_push(charset, factors->items + k, shape->variable, space);
    for (slong j = 0, next = 1; j < space->unknowns; j++) {
        if (guide->fixed[j] || j == shape->variable)
            continue;
        charset_push(charset, shape->equations.items + next, j, space);
        guide_keep_factor(charset->equations.items + next++, guide, j);
    }
}

/* The last unknown that tells apart the points of the component, or -1. */
static slong find_primitive(const extractor_t *extractor, const charset_t *charset)
{
    const space_t *space = extractor->fibration->space;
    points_t own;
    nmod_poly_t roots;
    points_init(&own, space->variables, extractor->left.f->mod);
    nmod_poly_init_mod(roots, own.f->mod);
    equations_locate(roots, &extractor->left, &charset->equations, charset->solves, space);
    points_set(&own, &extractor->left);
    points_keep_zeros(&own, roots);
    slong j = space->unknowns - 1;
    for (; j >= 0; j--) {
        ulong *form = NEW(ulong, space->variables);
        form[j] = 1;
        const bool separates = !extractor->fibration->fixed[j] &&
                               points_reparametrise(&own, form, &extractor->context->random);
        flint_free(form);
        if (separates)
            break;
    }
    nmod_poly_clear(roots);
    points_clear(&own);
    return j;
}

/* Eliminates again, to be rid of the spare variable, or to be left with one equation that is not
   linear. */
static void solve_further(charset_t *charset, guide_t *guide, const extractor_t *extractor)
{
    const space_t *space = guide->space;
    const bool has_spare = charset->equations.length > 0 && charset->solves[0] == space->spare;
    slong levels = 0;
    for (slong k = 0; k < charset->equations.length; k++)
        levels += charset_degree(charset, k, space) > 1;
    if (!has_spare && levels < 2)
        return;
    const slong primitive = find_primitive(extractor, charset);
    if (!has_spare && primitive < 0)
        return;
    int *delays = NEW(int, space->variables);
    delays[space->spare] = DELAY_SPARE;
    for (slong j = 0; j < space->unknowns; j++)
        if (primitive >= 0 ? j == primitive : shaper_result(extractor->shaper)->form[j] != 0)
            delays[j] = DELAY_LAST;
    guide_t second = *guide;
    if (!has_spare)
        second.account = (account_t){.allowed = POLISHING};
    charset_t better = {0};
    charset_eliminate(&better, &second, &charset->equations, delays);
    charset_make_prime(&better, &second);
    charset_clear(second.status == WORK_DONE ? charset : &better, space);
    if (second.status == WORK_DONE)
        *charset = better;
    else if (has_spare)
        guide->status = second.status;
    flint_free(delays);
}

/* Adds the component of one point, from the shape or else the system, unless that needs more than
 * this time. */
static work_status extract_within(extractor_t *extractor, scout_t *point, bool is_shaped,
                                  double allowed)
{
    const space_t *space = extractor->fibration->space;
    guide_t guide = {.space = space,
                     .memo = &extractor->memo,
                     .fixed = extractor->fibration->fixed,
                     .point = point,
                     .has_unit = extractor->system->has_unit,
                     .account = {.allowed = allowed},
                     .status = WORK_DONE};
    charset_t charset = {0};
    if (is_shaped)
        take_shape(&charset, &guide, extractor);
    else
        charset_eliminate(&charset, &guide, &extractor->system->equations, NULL);
    charset_make_prime(&charset, &guide);
    if (guide.status == WORK_DONE)
        solve_further(&charset, &guide, extractor);
    if (guide.status == WORK_DONE &&
        !components_add(extractor->components, &charset, &extractor->system->guards, &guide))
        guide.status = WORK_EXHAUSTED;
    charset_clear(&charset, space);
    return guide.status;
}

/* To be rid of the spare variable can be far harder than the system was, so those two take turns as
   well. They start anew for each point, lest the order of the points decide. */
static work_status extract_one(extractor_t *extractor, scout_t *point, double allowed)
{
    if (extractor->shaped != WORK_DONE)
        return extract_within(extractor, point, false, allowed);
    if (shaper_result(extractor->shaper)->variable != extractor->fibration->space->spare)
        return extract_within(extractor, point, true, INFINITY);
    for (double turn = FIRST_TURN;; turn *= GROWTH) {
        work_status status = extract_within(extractor, point, true, turn);
        if (status == WORK_PAUSED)
            status = extract_within(extractor, point, false, turn);
        if (status != WORK_PAUSED)
            return status;
    }
}

/* True if the interpolation finishes in this turn. */
static bool interpolate(extractor_t *extractor, double allowed)
{
    const space_t *space = extractor->fibration->space;
    allowed *= FAVOUR / (double)(1 + space->parameters + extractor->dimension);
    if (extractor->shaped != WORK_PAUSED || allowed <= extractor->shaping.allowed)
        return false;
    if (!extractor->shaper)
        extractor->shaper = shaper_new(extractor->fibration, extractor->context);
    extractor->shaping.allowed = allowed;
    extractor->shaped = shaper_advance(extractor->shaper, &extractor->shaping);
    if (extractor->shaped != WORK_DONE)
        return false;
    const shape_lemma_t *shape = shaper_result(extractor->shaper);
    context_explain(extractor->context, "the fibre is interpolated from its images modulo primes");
    polys_include_factors(&extractor->factors, shape->equations.items, space);
    return true;
}

static void set_spare_coordinate(points_t *points, const extractor_t *extractor)
{
    const space_t *space = extractor->fibration->space;
    const shape_lemma_t *shape = shaper_result(extractor->shaper);
    nmod_poly_struct *spare = points->x + space->spare;
    for (slong j = 0; shape->variable == space->spare && j < space->unknowns; j++)
        nmod_poly_scalar_addmul_nmod(spare, points->x + j, nmod_set_si(shape->form[j], spare->mod));
}

bool components_extract(components_t *components, const expanded_t *system,
                        const fibration_t *fibration, const points_t *points, context_t *context)
{
    const slong first = components->length;
    extractor_t extractor = {.components = components,
                             .system = system,
                             .fibration = fibration,
                             .context = context,
                             .shaped = WORK_PAUSED};
    for (slong j = 0; j < components->space.unknowns; j++)
        extractor.dimension += fibration->fixed[j];
    points_init(&extractor.left, points->variables, points->f->mod);
    points_set(&extractor.left, points);
    work_status status = WORK_DONE;
    for (double allowed = FIRST_TURN;
         points_count(&extractor.left) > 0 && status != WORK_EXHAUSTED;) {
        context_progress(context, "components found", components->length, 0);
        scout_t point;
        scout_init(&point, &extractor.left);
        status = extract_one(&extractor, &point, allowed);
        scout_clear(&point);
        const slong before = points_count(&extractor.left);
        if (status == WORK_DONE) {
            components_drop_points(&extractor.left, components, components->length - 1,
                                   extractor.dimension);
            status = points_count(&extractor.left) < before ? WORK_DONE : WORK_EXHAUSTED;
        } else if (status == WORK_PAUSED && interpolate(&extractor, allowed)) {
            components_truncate(components, first);
            points_set(&extractor.left, points);
            set_spare_coordinate(&extractor.left, &extractor);
        }
        allowed *= status == WORK_PAUSED ? GROWTH : 1;
    }
    shaper_free(extractor.shaper);
    memo_clear(&extractor.memo, &components->space);
    polys_clear(&extractor.factors, &components->space);
    points_clear(&extractor.left);
    return status != WORK_EXHAUSTED;
}
