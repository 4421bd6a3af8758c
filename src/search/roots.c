/* Each root is proven again, in balls that can be refined. Balls decide every sign but zero, which
   needs a proof from box_exact.c. */
#include "base/parallel.h"
#include "search/exact.h"
#include "search/roots.h"
#include "model/domain.h"

/* A root starts with so many bits. Each doubt multiplies them, until it is given up. */
enum { FIRST_BITS = 128, GROWTH = 4, LAST_BITS = 8192 };
/* Bits beyond those of a box, so that rounding adds little to the width of a value. */
enum { GUARD_BITS = 64 };
/* From so many unknowns on, linear algebra in doubles is tried before that in balls. The
   second number holds if the quick prover cannot take the system. */
enum { MANY_UNKNOWNS = 32, SEVERAL_UNKNOWNS = 8 };
/* Nanoseconds to prove a root, for each operation of its program. */
#define OPERATION_COST 100.0

typedef enum { SIGN_NEGATIVE, SIGN_ZERO, SIGN_POSITIVE, SIGN_NOT_REAL, SIGN_UNSURE } sign_t;

typedef struct {
    root_t root;
    const box_root_t *listed;
} found_t;

typedef struct {
    const box_search_t *search;
    roots_t roots;
    found_t *found;
    const interval_t **regions; /* by root */
    readings_t readings;
    system_t tests;     /* the conditions, the guards, and the surplus equations */
    program_t program;  /* for the tests */
    system_t kinks;     /* where one vanishes, the multiplicity is not that in the square model */
    slong first_domain; /* the conditions from here on are the domains of functions */
} sifter_t;

/* A box that is its own conjugate and holds one root of a real system holds a real one. */
static bool prove_quickly(acb_ptr box, const roots_t *roots, const box_root_t *listed)
{
    const slong n = roots->model->graph.unknowns;
    cplx *start = NEW(cplx, n);
    for (slong j = 0; j < n; j++)
        start[j].re = interval_midpoint(listed->enclosure[j]);
    bool proven = quick_prove(box, &roots->prover.quick, start);
    for (slong j = 0; j < n; j++) {
        proven &= arf_is_zero(arb_midref(acb_imagref(box + j)));
        arb_zero(acb_imagref(box + j));
    }
    flint_free(start);
    return proven && box_is_within(box, listed->region, n);
}

static bool prove_in_balls(acb_ptr box, const roots_t *roots, const box_root_t *listed)
{
    const slong n = roots->model->graph.unknowns;
    for (slong j = 0; j < n; j++)
        acb_set_d(box + j, interval_midpoint(listed->enclosure[j]));
    for (slong bits = FIRST_BITS; bits <= LAST_BITS; bits *= GROWTH)
        if (krawczyk_search(box, &roots->prover.stages, bits, bits) &&
            box_is_within(box, listed->region, n))
            return true;
    return false;
}

static bool prove_large(acb_ptr box, const sifter_t *sifter, const box_root_t *listed)
{
    const slong n = sifter->roots.model->graph.unknowns;
    if (n < (sifter->roots.prover.quick.coefficients ? MANY_UNKNOWNS : SEVERAL_UNKNOWNS))
        return false;
    for (slong j = 0; j < n; j++)
        acb_set_d(box + j, interval_midpoint(listed->enclosure[j]));
    return box_search_sharpen(box, sifter->search, &sifter->roots.prover.whole, FIRST_BITS / 2) &&
           box_is_within(box, listed->region, n);
}

/* Its steps each gain a fixed number of bits, so for very many, Newton's method in balls wins. */
static bool refine_large(acb_ptr box, const void *owner, slong precision)
{
    const sifter_t *sifter = owner;
    const slong n = sifter->roots.model->graph.unknowns;
    if (precision > n * n)
        return false;
    acb_ptr inner = _acb_vec_init(n);
    _acb_vec_set(inner, box, n);
    const bool refined =
        box_search_sharpen(inner, sifter->search, &sifter->roots.prover.whole, precision) &&
        box_contains(box, inner, n);
    if (refined)
        _acb_vec_set(box, inner, n);
    _acb_vec_clear(inner, n);
    return refined;
}

/* Leaves the root cleared if that fails. */
static void prove_listed(void *data, slong k)
{
    const sifter_t *sifter = data;
    const roots_t *roots = &sifter->roots;
    found_t *found = sifter->found + k;
    root_init(&found->root, ROOT_SIMPLE, roots->model->graph.unknowns);
    found->root.precision = FIRST_BITS / 2;
    if (!prove_large(found->root.box, sifter, found->listed) &&
        !prove_quickly(found->root.box, roots, found->listed)) {
        found->root.precision = FIRST_BITS;
        if (!prove_in_balls(found->root.box, roots, found->listed)) {
            root_clear(&found->root, roots->model->graph.unknowns);
            return;
        }
    }
    root_place(&found->root, roots);
}

/* A root is in the interior of its region, so narrower boxes tell in the end. */
static bool are_same(found_t *a, found_t *b, const roots_t *roots)
{
    const slong n = roots->model->graph.unknowns;
    for (;;) {
        for (slong j = 0; j < n; j++)
            if (!acb_overlaps(a->root.box + j, b->root.box + j))
                return false;
        if (box_is_within(a->root.box, b->listed->region, n) ||
            box_is_within(b->root.box, a->listed->region, n))
            return true;
        root_refine(&a->root, roots, 2 * a->root.precision);
        root_refine(&b->root, roots, 2 * b->root.precision);
    }
}

static int by_projection(const void *left, const void *right)
{
    const found_t *a = left, *b = right;
    return (a->root.projection.low > b->root.projection.low) -
           (a->root.projection.low < b->root.projection.low);
}

/* Sort and sweep. Moves one copy of each root to the list. */
static void keep_distinct(sifter_t *sifter, slong count)
{
    roots_t *roots = &sifter->roots;
    found_t *const end = sifter->found + count;
    qsort(sifter->found, count, sizeof(found_t), by_projection);
    RESERVE(roots->items, roots->capacity, count);
    for (found_t *a = sifter->found; a < end; a++) {
        if (!a->root.box)
            continue;
        for (found_t *b = a + 1;
             b < end && (!b->root.box || b->root.projection.low <= a->root.projection.high); b++)
            if (b->root.box && are_same(a, b, roots))
                root_clear(&b->root, roots->model->graph.unknowns);
        sifter->regions[roots->length] = a->listed->region;
        roots->items[roots->length++] = a->root;
    }
    roots_tally(roots);
}

static bool prove_all(sifter_t *sifter, const box_root_t *listed, slong count)
{
    roots_t *roots = &sifter->roots;
    roots_prepare_prover(roots);
    roots->prover.stages.real = true;
    roots->prover.shortcut = refine_large;
    roots->prover.owner = sifter;
    for (slong k = 0; k < count; k++)
        sifter->found[k].listed = listed + k;
    const double work = OPERATION_COST * (double)(program_cost(&roots->prover.whole) * count);
    parallel_for(parallel_worth(roots->context->threads, work), count, prove_listed, sifter);
    bool proven = true;
    for (slong k = 0; k < count; k++)
        proven &= sifter->found[k].root.box != NULL;
    keep_distinct(sifter, count);
    return proven || context_fail(roots->context, "a root that the search has found could not be "
                                                  "refined; try other ranges");
}

static sole_root_t sole_root(const sifter_t *sifter, const reading_t *reading)
{
    return (sole_root_t){.roots = &sifter->roots,
                         .root = reading->root,
                         .region = sifter->regions[reading - sifter->readings.items]};
}

/* False if the root has had all the bits that a doubt is worth. */
static bool sharpen(const sifter_t *sifter, reading_t *reading)
{
    const slong precision = reading->root->precision;
    if (precision < LAST_BITS)
        reading_refine(reading, &sifter->readings, FLINT_MIN(GROWTH * precision, LAST_BITS));
    return precision < LAST_BITS;
}

/* An unknown that may be zero and is not known to be, or -1. Tries to prove that there is none. */
static slong doubtful_zero(const sifter_t *sifter, reading_t *reading)
{
    const slong n = sifter->readings.width;
    slong j = 0;
    while (j < n && ((reading->flags[j] & IS_ZERO) || !acb_contains_zero(reading->values + j)))
        j++;
    if (j == n)
        return -1;
    const sole_root_t sole = sole_root(sifter, reading);
    if (!box_proves_zeros(&sole))
        return j;
    for (; j < n; j++)
        reading->flags[j] |= acb_contains_zero(reading->values + j) ? IS_ZERO : 0;
    return -1;
}

static bool settle_zeros(const sifter_t *sifter, reading_t *reading)
{
    for (slong j; (j = doubtful_zero(sifter, reading)) >= 0;)
        if (!sharpen(sifter, reading))
            return context_fail(sifter->roots.context,
                                "at a root, %s cannot be told from zero in %d bits, and no exact "
                                "test shows that it is zero",
                                sifter->roots.model->names[j], LAST_BITS);
    return true;
}

static void evaluate(acb_ptr values, const program_t *program, const reading_t *reading)
{
    acb_ptr point = _acb_vec_init(program->variables);
    for (slong j = 0; j < program->variables; j++)
        if (!(reading->flags[j] & IS_ZERO))
            acb_set(point + j, reading->values + j);
    program_evaluate_acb(values, NULL, program, point, reading->root->precision + GUARD_BITS);
    _acb_vec_clear(point, program->variables);
}

/* A value is real if the root is in every domain, and that is tested too. */
static sign_t sign_of_ball(const acb_t value)
{
    if (!acb_is_finite(value))
        return SIGN_UNSURE;
    if (!arb_contains_zero(acb_imagref(value)))
        return SIGN_NOT_REAL;
    if (arb_is_negative(acb_realref(value)))
        return SIGN_NEGATIVE;
    if (acb_is_zero(value))
        return SIGN_ZERO;
    return arb_is_positive(acb_realref(value)) ? SIGN_POSITIVE : SIGN_UNSURE;
}

/* The sign of an expression, whose value this is. */
static sign_t exact_sign(const sifter_t *sifter, const reading_t *reading, const poly_t *expression,
                         const acb_t value)
{
    const sign_t sign = sign_of_ball(value);
    const sole_root_t sole = sole_root(sifter, reading);
    const bool may_vanish = sign == SIGN_UNSURE && acb_is_finite(value) && acb_contains_zero(value);
    return may_vanish && box_proves_vanishing(&sole, expression) ? SIGN_ZERO : sign;
}

static slong first_surplus(const model_t *model)
{
    return model->conditions.gaps.length + model->guards.length;
}

static bool fails_test(const model_t *model, slong i, sign_t sign)
{
    if (sign == SIGN_UNSURE || sign == SIGN_NOT_REAL)
        return sign == SIGN_NOT_REAL;
    if (i >= first_surplus(model))
        return sign != SIGN_ZERO;
    const relation_t relation =
        i < model->conditions.gaps.length ? model->conditions.relations[i] : RELATION_NOT_ZERO;
    return sign == SIGN_ZERO ? relation != RELATION_NOT_NEGATIVE
                             : sign == SIGN_NEGATIVE && relation != RELATION_NOT_ZERO;
}

/* Brings the signs of the tests up to date. If the verdict is unsure, so is test *doubt. */
static verdict_t judge(sign_t *signs, slong *doubt, const sifter_t *sifter,
                       const reading_t *reading, bool exactly)
{
    const slong count = sifter->tests.length;
    acb_ptr values = _acb_vec_init(count + 1);
    evaluate(values, &sifter->program, reading);
    verdict_t verdict = VERDICT_KEEP;
    for (slong i = 0; verdict != VERDICT_DROP && i < count; i++) {
        if (signs[i] == SIGN_UNSURE)
            signs[i] = exactly ? exact_sign(sifter, reading, sifter->tests.polys + i, values + i)
                               : sign_of_ball(values + i);
        if (fails_test(sifter->roots.model, i, signs[i])) {
            verdict = VERDICT_DROP;
        } else if (signs[i] == SIGN_UNSURE) {
            verdict = VERDICT_UNSURE;
            *doubt = i;
        }
    }
    _acb_vec_clear(values, count + 1);
    return verdict;
}

static void fail_on_test(const sifter_t *sifter, slong i)
{
    const model_t *model = sifter->roots.model;
    context_t *context = sifter->roots.context;
    if (i < sifter->first_domain)
        context_fail(context,
                     "at a root, the two sides of condition %ld cannot be told apart in %d bits, "
                     "and no exact test shows that they are equal; move its edge a little",
                     i + 1, LAST_BITS);
    else if (i < model->conditions.gaps.length)
        context_fail(context,
                     "a root cannot be told from a pole, or the end of a function's domain, in %d "
                     "bits; narrow the ranges to leave it out",
                     LAST_BITS);
    else if (i < first_surplus(model))
        context_fail(context, "at a root, a divisor cannot be told from zero in %d bits",
                     LAST_BITS);
    else
        context_fail(context,
                     "at a root of the others, a surplus equation holds to %d bits, but no exact "
                     "test shows that it holds; leave it out if it follows from them",
                     LAST_BITS);
}

static bool avoids_kinks(const sifter_t *sifter, reading_t *reading)
{
    const slong count = sifter->kinks.length;
    if (count == 0)
        return true;
    program_t program;
    program_init_values(&program, &sifter->roots.model->graph, &sifter->kinks);
    acb_ptr values = _acb_vec_init(count);
    bool avoids;
    do {
        evaluate(values, &program, reading);
        avoids = true;
        for (slong i = 0; i < count; i++)
            avoids &= acb_is_finite(values + i) && !acb_contains_zero(values + i);
    } while (!avoids && sharpen(sifter, reading));
    _acb_vec_clear(values, count);
    program_clear(&program);
    return avoids || context_fail(sifter->roots.context,
                                  "a root lies on a kink or a branch point, where only algebra "
                                  "tells its multiplicity; use " SETTING("method") " auto");
}

/* VERDICT_UNSURE comes with an error in the context. */
static verdict_t decide(const sifter_t *sifter, reading_t *reading)
{
    sign_t *signs = NEW(sign_t, sifter->tests.length);
    for (slong i = 0; i < sifter->tests.length; i++)
        signs[i] = SIGN_UNSURE;
    slong doubt = 0;
    verdict_t verdict;
    while ((verdict = judge(signs, &doubt, sifter, reading, false)) == VERDICT_UNSURE) {
        doubtful_zero(sifter, reading);
        verdict = judge(signs, &doubt, sifter, reading, true);
        if (verdict != VERDICT_UNSURE || !sharpen(sifter, reading))
            break;
    }
    flint_free(signs);
    if (verdict == VERDICT_UNSURE)
        fail_on_test(sifter, doubt);
    return verdict == VERDICT_KEEP &&
                   !(settle_zeros(sifter, reading) && avoids_kinks(sifter, reading))
               ? VERDICT_UNSURE
               : verdict;
}

/* Rounding asks this of one expression, which is an unknown less a tie. */
static slong count_vanishing(void *owner, const system_t *expressions)
{
    const sifter_t *sifter = owner;
    program_t program;
    acb_t value;
    program_init_values(&program, &sifter->roots.model->graph, expressions);
    acb_init(value);
    slong count = 0;
    for (slong k = 0; count >= 0 && k < sifter->readings.length; k++) {
        reading_t *reading = sifter->readings.items + k;
        sign_t sign;
        do {
            evaluate(value, &program, reading);
            sign = exact_sign(sifter, reading, expressions->polys, value);
        } while (sign == SIGN_UNSURE && sharpen(sifter, reading));
        count = sign == SIGN_UNSURE ? -1 : count + (sign == SIGN_ZERO);
    }
    if (count < 0)
        context_fail(sifter->roots.context,
                     "a root cannot be told from a tie between two "
                     "roundings; ask for another number of " SETTING("digits"));
    acb_clear(value);
    program_clear(&program);
    return count;
}

static bool add_true_roots(answer_t *answer, sifter_t *sifter, const rounding_t *rounding)
{
    readings_t *readings = &sifter->readings;
    readings_init(readings, &sifter->roots,
                  &(counter_t){.vanishing = count_vanishing, .owner = sifter});
    selection_t selection = {.readings = readings,
                             .only_real = true,
                             .unknowns = readings->width,
                             .picks = NEW(pick_t, readings->length)};
    verdict_t verdict = VERDICT_KEEP;
    for (slong k = 0; verdict != VERDICT_UNSURE && k < readings->length; k++)
        if ((verdict = decide(sifter, readings->items + k)) == VERDICT_KEEP)
            selection.picks[selection.length++].reading = readings->items + k;
    const bool ok = verdict != VERDICT_UNSURE && answer_add_selection(answer, &selection, rounding);
    selection_clear(&selection);
    readings_clear(readings);
    return ok;
}

/* The square system is smooth in a root's region, but the tests need not even be defined there. */
static void require_domains(model_t *model, const system_t *surplus)
{
    const slong nodes = model->graph.length;
    const system_t lists[] = {model->conditions.gaps, model->guards, *surplus};
    bool *reached = NEW(bool, nodes);
    for (size_t k = 0; k < sizeof lists / sizeof *lists; k++)
        for (slong i = 0; i < lists[k].length; i++)
            graph_mark(reached, lists[k].polys + i);
    graph_mark_below(reached, &model->graph);
    for (slong k = 0; k < nodes; k++)
        if (reached[k] && model->graph.nodes[k].kind == NODE_FUNCTION)
            model_require_domain(model, k, DOMAINS_REAL);
    flint_free(reached);
}

/* Lists the operands of the radicals and moduli in the surplus equations. */
static void list_kinks(system_t *operands, const graph_t *graph, const system_t *surplus)
{
    bool *reached = NEW(bool, graph->length);
    for (slong i = 0; i < surplus->length; i++)
        graph_mark(reached, surplus->polys + i);
    graph_mark_below(reached, graph);
    for (slong k = graph->unknowns; k < graph->length; k++) {
        const function_kind kind = graph->nodes[k].function.kind;
        if (reached[k] && graph->nodes[k].varies &&
            (kind == FUNCTION_ROOT || kind == FUNCTION_CBRT || kind == FUNCTION_ABS))
            system_push_copy(operands, &graph->nodes[k].operand);
    }
    flint_free(reached);
}

bool box_add_roots(answer_t *answer, const box_search_t *search, const box_problem_t *problem,
                   const rounding_t *rounding, context_t *context)
{
    model_t *square = problem->square;
    const system_t *surplus = problem->surplus;
    slong count;
    const box_root_t *listed = box_search_roots(&count, search);
    if (count == 0)
        return true;
    sifter_t sifter = {.search = search,
                       .found = NEW(found_t, count),
                       .regions = NEW(const interval_t *, count),
                       .tests = {.variables = square->graph.unknowns},
                       .kinks = {.variables = square->graph.unknowns},
                       .first_domain = problem->stated_conditions};
    if (problem->is_lowerable)
        list_kinks(&sifter.kinks, &square->graph, surplus);
    require_domains(square, surplus);
    roots_init(&sifter.roots, square, true, context);
    system_append(&sifter.tests, &square->conditions.gaps);
    system_append(&sifter.tests, &square->guards);
    system_append(&sifter.tests, surplus);
    program_init_values(&sifter.program, &square->graph, &sifter.tests);
    const bool ok = prove_all(&sifter, listed, count) && add_true_roots(answer, &sifter, rounding);
    program_clear(&sifter.program);
    system_clear(&sifter.tests);
    system_clear(&sifter.kinks);
    roots_clear(&sifter.roots);
    flint_free(sifter.found);
    flint_free(sifter.regions);
    return ok;
}
