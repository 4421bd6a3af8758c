/* Finds exact equations for the components through given points modulo a prime.

   Two methods share time. Elimination is quick on sparse systems, however many symbols they have,
   and interpolation on dense ones with few. Once interpolation has finished, its result serves for
   all the points, so the equations do not depend on which point came first. The methods may write a
   component differently, so their schedules use counted work and never the clock. */
#include "component/charset.h"
#include "component/extract.h"
#include "component/factor.h"
#include "component/membership.h"
#include "component/record.h"
#include "component/shape.h"
#include "modular/parameter.h"
#include "base/schedule.h"

/* Nanoseconds for the first slice of an elimination. */
#define FIRST_SLICE 2e6
/* The weight of interpolation against elimination is this, over one more than the number of fixed
   names: interpolation cannot fail without any, and is hopeless with many. */
#define INTERPOLATION_WEIGHT 2.0
/* Nanoseconds in which a set that is right already may be solved further for one unknown. */
#define SIMPLIFYING_ALLOWANCE 1e9

/* The delays of a second elimination. */
enum { DELAY_SPARE = 1, DELAY_LAST };

typedef struct {
    components_t *components;
    const expanded_t *system;
    const fibration_t *fibration;
    context_t *context;
    slong dimension;
    const points_t *points;
    slong first;   /* of the components through those */
    points_t left; /* the points that have no component yet */
    shaper_t *shaper;
    bool has_shape; /* interpolation has finished */
    memo_t memo;
    polys_t factors; /* of the shape's first equation */
} extractor_t;

static void take_shape(charset_t *charset, eliminator_t *eliminator, const extractor_t *extractor)
{
    const space_t *space = eliminator->space;
    const shape_lemma_t *shape = shaper_result(extractor->shaper);
    const polys_t *factors = &extractor->factors;
    slong k = 0;
    while (k < factors->length && !eliminator_vanishes(eliminator, factors->items + k))
        k++;
    if (k == factors->length) {
        eliminator->status = WORK_EXHAUSTED;
        return;
    }
    charset_push(charset, factors->items + k, shape->variable, space);
    for (slong j = 0, next = 1; j < space->unknowns; j++) {
        if (eliminator->fixed[j] || j == shape->variable)
            continue;
        charset_push(charset, shape->equations.items + next, j, space);
        eliminator_keep_factor(charset->equations.items + next++, eliminator, j);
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
    membership_locate(roots, &extractor->left, &charset->equations, charset->solves, space);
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
static void solve_further(charset_t *charset, eliminator_t *eliminator,
                          const extractor_t *extractor)
{
    const space_t *space = eliminator->space;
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
    eliminator_t second = *eliminator;
    if (!has_spare)
        second.account = (account_t){.allowed = SIMPLIFYING_ALLOWANCE};
    charset_t better = {0};
    charset_eliminate(&better, &second, &charset->equations, delays);
    charset_make_prime(&better, &second);
    charset_clear(second.status == WORK_DONE ? charset : &better, space);
    if (second.status == WORK_DONE)
        *charset = better;
    else if (has_spare)
        eliminator->status = second.status;
    flint_free(delays);
}

/* Adds the component of one point, from the shape or else the system, unless that needs more than
   this time. */
static work_status extract_within(extractor_t *extractor, lazy_point_t *point, bool is_shaped,
                                  double allowed)
{
    const space_t *space = extractor->fibration->space;
    eliminator_t eliminator = {.space = space,
                               .context = extractor->context,
                               .memo = &extractor->memo,
                               .fixed = extractor->fibration->fixed,
                               .point = point,
                               .has_unit = extractor->system->has_unit,
                               .account = {.allowed = allowed},
                               .status = WORK_DONE};
    charset_t charset = {0};
    if (is_shaped)
        take_shape(&charset, &eliminator, extractor);
    else
        charset_eliminate(&charset, &eliminator, &extractor->system->equations, NULL);
    charset_make_prime(&charset, &eliminator);
    if (eliminator.status == WORK_DONE)
        solve_further(&charset, &eliminator, extractor);
    if (eliminator.status == WORK_DONE &&
        !components_add(extractor->components, &charset, &extractor->system->guards, &eliminator))
        eliminator.status = WORK_EXHAUSTED;
    charset_clear(&charset, space);
    return eliminator.status;
}

/* One of two ways to the component of a point, as a task that starts anew in each slice. */
typedef struct {
    lazy_point_t *point;
    bool from_shape;
    work_status status;
} extraction_t;

static work_status advance_extraction(task_t *task)
{
    extraction_t *way = task->state;
    way->status = extract_within(task->owner, way->point, way->from_shape, task->account.allowed);
    schedule_ask_longer_slice(&task->account);
    return way->status == WORK_PAUSED ? WORK_PAUSED : WORK_DONE;
}

/* Eliminating the spare variable from the shape can be far harder than eliminating in the system,
   so the two share time. They start anew for each point, lest the order of the points decide. */
static work_status extract_one(extractor_t *extractor, lazy_point_t *point, double allowed)
{
    static const task_type_t EXTRACTION = {.advance = advance_extraction};
    if (!extractor->has_shape)
        return extract_within(extractor, point, false, allowed);
    if (shaper_result(extractor->shaper)->variable != extractor->fibration->space->spare)
        return extract_within(extractor, point, true, INFINITY);
    extraction_t ways[] = {{.point = point, .from_shape = true}, {.point = point}};
    schedule_t schedule;
    schedule_init(&schedule, extractor, extractor->context, false);
    for (int k = 0; k < 2; k++)
        schedule_add(
            &schedule,
            (task_t){.type = &EXTRACTION, .state = ways + k, .account.needed = FIRST_SLICE});
    task_t *last;
    work_status status = schedule_advance(&last, &schedule, &ACCOUNT_UNLIMITED);
    if (status == WORK_DONE)
        status = ((const extraction_t *)last->state)->status;
    schedule_clear(&schedule);
    return status;
}

static void set_spare_coordinate(points_t *points, const extractor_t *extractor)
{
    const space_t *space = extractor->fibration->space;
    const shape_lemma_t *shape = shaper_result(extractor->shaper);
    nmod_poly_struct *spare = points->x + space->spare;
    for (slong j = 0; shape->variable == space->spare && j < space->unknowns; j++)
        nmod_poly_scalar_addmul_nmod(spare, points->x + j, nmod_set_si(shape->form[j], spare->mod));
}

/* Its result only helps the elimination, so this task retires without ending the schedule. */
static work_status interpolate(task_t *task)
{
    extractor_t *extractor = task->owner;
    if (!extractor->shaper)
        extractor->shaper = shaper_new(extractor->fibration, extractor->context);
    const work_status status = shaper_advance(extractor->shaper, &task->account);
    schedule_ask_longer_slice(&task->account); /* in step with the elimination */
    if (status != WORK_DONE)
        return status == WORK_PAUSED ? WORK_PAUSED : WORK_EXHAUSTED;
    extractor->has_shape = true;
    context_explain(extractor->context, "the fibre is interpolated from its images modulo primes");
    polys_include_factors(&extractor->factors, shaper_result(extractor->shaper)->equations.items,
                          extractor->fibration->space);
    components_truncate(extractor->components, extractor->first);
    points_set(&extractor->left, extractor->points);
    set_spare_coordinate(&extractor->left, extractor);
    return WORK_EXHAUSTED;
}

/* Each point may take the whole slice. If points are left at the end, the prime was unlucky. */
static work_status eliminate(task_t *task)
{
    extractor_t *extractor = task->owner;
    const components_t *components = extractor->components;
    for (slong before; (before = points_count(&extractor->left)) > 0;) {
        context_progress(extractor->context, "components found", components->length, 0);
        lazy_point_t point;
        lazy_point_init(&point, &extractor->left);
        const work_status status = extract_one(extractor, &point, task->account.allowed);
        lazy_point_clear(&point);
        if (status == WORK_PAUSED) {
            schedule_ask_longer_slice(&task->account);
            return WORK_PAUSED;
        }
        if (status == WORK_DONE)
            membership_drop_points(&extractor->left, components, components->length - 1,
                                   extractor->dimension);
        if (points_count(&extractor->left) == before)
            break;
    }
    return WORK_DONE;
}

bool components_extract(components_t *components, const expanded_t *system,
                        const fibration_t *fibration, const points_t *points, context_t *context)
{
    static const task_type_t ELIMINATION = {.advance = eliminate},
                             INTERPOLATION = {.advance = interpolate};
    extractor_t extractor = {.components = components,
                             .system = system,
                             .fibration = fibration,
                             .context = context,
                             .points = points,
                             .first = components->length};
    for (slong j = 0; j < components->space.unknowns; j++)
        extractor.dimension += fibration->fixed[j];
    points_init(&extractor.left, points->variables, points->f->mod);
    points_set(&extractor.left, points);
    const double weight =
        INTERPOLATION_WEIGHT / (double)(1 + fibration->space->parameters + extractor.dimension);
    schedule_t schedule;
    schedule_init(&schedule, &extractor, context, false);
    schedule_add(&schedule, (task_t){.type = &ELIMINATION, .account.needed = FIRST_SLICE});
    /* The factor 2 puts each slice of interpolation between two of elimination. */
    schedule_add(&schedule, (task_t){.type = &INTERPOLATION,
                                     .weight = weight,
                                     .account.needed = 2 * weight * FIRST_SLICE});
    task_t *last;
    const bool ok = schedule_advance(&last, &schedule, &ACCOUNT_UNLIMITED) == WORK_DONE &&
                    points_count(&extractor.left) == 0;
    schedule_clear(&schedule);
    shaper_free(extractor.shaper);
    memo_clear(&extractor.memo, &components->space);
    polys_clear(&extractor.factors, &components->space);
    points_clear(&extractor.left);
    return ok;
}
