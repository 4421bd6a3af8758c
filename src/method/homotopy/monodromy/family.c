/* Builds the family of systems for monodromy: scales the model by powers of 2, decides which
   coefficients vary together, and draws random members. */
#include "method/homotopy/monodromy/family.h"
#include "method/homotopy/monodromy/reduce.h"
#include "numeric/track.h"
#include "simplify/symmetry.h"

enum {
    SCALING_SWEEPS = 32,
    /* A coefficient of 1 costs the program no operation, so a scale this small is not applied. */
    HARMLESS_SCALE = 4,
    LARGEST_SCALE = 1 << 30, /* so that exponents fit a word */
    MOST_TIED_TERMS = 2000,  /* of an equation, since all pairs are compared */
    BEYOND_DOUBLES = 4096    /* a binary exponent at which a double is 0 or infinite */
};

/* Doublings by which a random coefficient may differ from the target's. From 1 to 3 do alike. */
#define COEFFICIENT_OCTAVES 1.5

/* The nodes and the equations, as model_expression numbers them. */
static slong sum_count(const model_t *model)
{
    return model->graph.length + model->equations.length;
}

/* Given the logarithms of the sizes of the unknowns, sets that of each later sum to the mean over
   its terms. Returns the sum of the squares of all their deviations. */
static double imbalance(double *sizes, const model_t *model, const double *coefficient_sizes)
{
    double total = 0;
    for (slong k = model->graph.unknowns; k < sum_count(model); k++) {
        const poly_t *f = model_expression(model, k);
        double sum = 0, squares = 0;
        for (slong t = 0; t < f->length; t++) {
            double size = *coefficient_sizes++;
            for (slong p = 0; p < f->terms[t].length; p++)
                size += poly_powers(f, t)[p].exponent * sizes[poly_powers(f, t)[p].variable];
            sum += size;
            squares += size * size;
        }
        const double mean = sum / (double)FLINT_MAX(f->length, 1);
        const bool inverse = k < model->graph.length && model->graph.nodes[k].kind == NODE_INVERSE;
        sizes[k] = inverse ? -mean : mean;
        total += squares - sum * mean;
    }
    return total;
}

/* Morgan's scaling, on an expression graph: finds the sizes of the unknowns that make the terms of
   each sum most alike. The imbalance is quadratic in each size, so three values locate its
   minimum. */
static void balance(double *sizes, const model_t *model)
{
    double *coefficient_sizes = NULL;
    slong count = 0, capacity = 0;
    for (slong k = model->graph.unknowns; k < sum_count(model); k++) {
        const poly_t *f = model_expression(model, k);
        RESERVE(coefficient_sizes, capacity, count + f->length);
        for (slong t = 0; t < f->length; t++)
            coefficient_sizes[count++] = number_approx_log2(&f->terms[t].coefficient);
    }
    bool moved = true;
    for (int sweep = 0; sweep < SCALING_SWEEPS && moved; sweep++) {
        moved = false;
        for (slong j = 0; j < model->graph.unknowns; j++) {
            const double old = sizes[j], here = imbalance(sizes, model, coefficient_sizes);
            sizes[j] = old - 1;
            const double below = imbalance(sizes, model, coefficient_sizes);
            sizes[j] = old + 1;
            const double above = imbalance(sizes, model, coefficient_sizes);
            /* Next to none if the equations are homogeneous in this unknown. */
            const double curvature = above + below - 2 * here;
            sizes[j] = curvature > 0.01 ? old - (above - below) / (2 * curvature) : old;
            moved |= fabs(sizes[j] - old) > 0.05;
        }
    }
    imbalance(sizes, model, coefficient_sizes);
    flint_free(coefficient_sizes);
}

/* Exact, unless the result is far outside the range of doubles. */
static void mul_2exp(number_t *z, slong exponent)
{
    const slong amount = FLINT_MIN(FLINT_ABS(exponent), number_bits(z) + BEYOND_DOUBLES);
    if (exponent >= 0) {
        fmpq_mul_2exp(z->re, z->re, amount);
        fmpq_mul_2exp(z->im, z->im, amount);
    } else {
        fmpq_div_2exp(z->re, z->re, amount);
        fmpq_div_2exp(z->im, z->im, amount);
    }
}

/* Divides each unknown, node and equation by a power of 2 near its size. */
static void rescale(variations_t *family)
{
    model_t *model = &family->model;
    double *sizes = NEW(double, sum_count(model));
    balance(sizes, model);
    slong *scale = family->scale = NEW(slong, sum_count(model));
    for (slong k = 0; k < sum_count(model); k++) {
        const bool is_node = k < model->graph.length;
        const double size = fmax(-LARGEST_SCALE, fmin(sizes[k], LARGEST_SCALE));
        scale[k] = is_node && fabs(size) <= HARMLESS_SCALE ? 0 : lround(size);
        const bool inverse = is_node && model->graph.nodes[k].kind == NODE_INVERSE;
        const poly_t *f = model_expression(model, k);
        for (slong t = 0; t < f->length; t++) {
            slong exponent = inverse ? scale[k] : -scale[k];
            for (slong p = 0; p < f->terms[t].length; p++)
                exponent += poly_powers(f, t)[p].exponent * scale[poly_powers(f, t)[p].variable];
            mul_2exp(&f->terms[t].coefficient, exponent);
        }
    }
    flint_free(sizes);
}

/* Leaves as guards just the poles of the equations. */
static void collect_poles(model_t *model)
{
    const graph_t *graph = &model->graph;
    bool *reached = NEW(bool, graph->length);
    for (slong i = 0; i < model->equations.length; i++)
        graph_mark(reached, model->equations.polys + i);
    graph_mark_below(reached, graph);
    system_clear(&model->guards);
    model->guards = (system_t){.variables = graph->unknowns};
    for (slong k = graph->unknowns; k < graph->length; k++)
        if (reached[k] && graph->nodes[k].kind == NODE_INVERSE)
            system_push_copy(&model->guards, &graph->nodes[k].operand);
    flint_free(reached);
}

static bool is_never_zero(const poly_t *f, slong term, const graph_t *graph)
{
    for (slong p = 0; p < f->terms[term].length; p++) {
        const slong k = poly_powers(f, term)[p].variable;
        if (graph->nodes[k].kind != NODE_INVERSE && graph->nodes[k].kind != NODE_CONSTANT)
            return false;
    }
    return true;
}

/* Two terms are tied if their coefficients keep their ratio in all members. Returns the first
   earlier term that this one can be tied to, or else the term itself. */
static slong find_leader(const poly_t *f, slong term, const bool *never_zero, const double *sizes)
{
    for (slong t = 0; t < term && !never_zero[term] && f->length <= MOST_TIED_TERMS; t++)
        if (!never_zero[t] && sizes[t] == sizes[term])
            return t;
    return term;
}

/* Any ties leave a family that holds the target, so doubles may choose them. An equation is left
   untied if it would have just one group beside a constant, which gives the trace test nothing. */
static void tie_terms(variations_t *family)
{
    const model_t *model = &family->model;
    family->leader = NEW(slong, system_terms(&model->equations));
    family->never_zero = NEW(bool, system_terms(&model->equations));
    for (slong i = 0, first = 0; i < family->n; first += model->equations.polys[i++].length) {
        const poly_t *f = model->equations.polys + i;
        double *sizes = NEW(double, f->length);
        slong groups = 0;
        for (slong t = 0; t < f->length; t++) {
            sizes[t] = number_approx_abs(&f->terms[t].coefficient);
            family->never_zero[first + t] = is_never_zero(f, t, &model->graph);
            const slong leader = find_leader(f, t, family->never_zero + first, sizes);
            family->leader[first + t] = first + leader;
            groups += leader == t && f->terms[t].length > 0;
        }
        for (slong t = first; groups < 2 && t < first + f->length; t++)
            family->leader[t] = t;
        flint_free(sizes);
    }
}

void variations_init(variations_t *family, const model_t *model)
{
    *family = (variations_t){.n = model->graph.unknowns};
    model_init_copy(&family->model, model);
    family->reduced = reduce_like_equations(&family->model.equations);
    tie_terms(family);
    rescale(family);
    collect_poles(&family->model);
    program_init(&family->program, &family->model.graph, &family->model.equations);
    program_init(&family->guards, &family->model.graph, &family->model.guards);
    family->target = (member_t){.coefficients = track_coefficients(&family->program),
                                .sides = NEW(cplx, family->n)};
    family->guard_coefficients = track_coefficients(&family->guards);
}

void variations_clear(variations_t *family)
{
    flint_free(family->leader);
    flint_free(family->never_zero);
    flint_free(family->guard_coefficients);
    member_clear(&family->target);
    program_clear(&family->guards);
    program_clear(&family->program);
    flint_free(family->scale);
    model_clear(&family->model);
}

static bool apply_scale(cplx *to, const variations_t *family, const cplx *from, slong sign)
{
    bool finite = true;
    for (slong j = 0; j < family->n; j++) {
        const slong exponent = sign * family->scale[j];
        to[j] = (cplx){scalbln(from[j].re, exponent), scalbln(from[j].im, exponent)};
        finite &= isfinite(cplx_size(to[j])) != 0;
    }
    return finite;
}

bool variations_unscale(cplx *x, const variations_t *family, const cplx *y)
{
    return apply_scale(x, family, y, 1);
}

bool variations_scale(cplx *y, const variations_t *family, const cplx *x)
{
    return apply_scale(y, family, x, -1);
}

cplx variations_random_number(random_t *random, double low, double high)
{
    const double modulus = exp2(low + (high - low) * random_unit(random));
    return cplx_polar(modulus, TWO_PI * random_unit(random));
}

void member_init_copy(member_t *member, const variations_t *family, const member_t *other)
{
    member->coefficients = COPY(cplx, other->coefficients, family->program.coefficient_count);
    member->sides = COPY(cplx, other->sides, family->n);
}

static void vary(member_t *member, const variations_t *family, slong equation, double shift,
                 random_t *random)
{
    const slong first = family->program.start[equation], end = family->program.start[equation + 1];
    const uint64_t seed = random_next(random);
    bool has_nonzero_term = false;
    for (slong t = first; t < end; t++) {
        random_t own = {random_mix(seed, family->leader[t])};
        const double size = cplx_abs(family->target.coefficients[family->leader[t]]);
        const cplx factor =
            cplx_scale(variations_random_number(&own, -COEFFICIENT_OCTAVES, COEFFICIENT_OCTAVES),
                       family->reduced && size > 0 ? 1 / size : 1);
        member->coefficients[t] = cplx_mul(member->coefficients[t], factor);
        has_nonzero_term |= family->never_zero[t];
    }
    /* No coefficient moves a root at which all terms vanish, nor any root of a lone term. */
    const double size = has_nonzero_term && end - first > 1 ? shift : fmax(shift, 1);
    member->sides[equation] = cplx_scale(variations_random_number(random, -1, 1), size);
}

void member_init_random(member_t *member, const variations_t *family, double shift,
                        random_t *random)
{
    member_init_copy(member, family, &family->target);
    for (slong i = 0; i < family->n; i++)
        vary(member, family, i, shift, random);
}

void member_clear(member_t *member)
{
    flint_free(member->coefficients);
    flint_free(member->sides);
}
