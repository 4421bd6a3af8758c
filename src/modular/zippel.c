/* One stage of Zippel's sparse interpolation modulo a prime: extends fractions that are known in
   some variables to one more variable.

   Zippel, "Interpolating polynomials from their values". The terms in the known variables are those
   that appear at the base point b. To add a variable, line j runs along it through the point whose
   known coordinates are b[i] ratios[i]^j. The coefficient of one power on successive lines is then
   a sequence of power sums, whose weights are the new terms.

   On a line the denominator is determined only up to a factor. Its value where the new variable is
   at the base point fixes that, and is known from the stage before. Once there have been as many
   lines as it has terms, it is known on all others, and there the numerators are polynomials. */
#include "base/parallel.h"
#include "modular/vandermonde.h"
#include "modular/zippel.h"

/* Draws of the ratios before the terms count as too many for the prime. */
enum { MOST_DRAWS = 20 };
/* Progress is reported after lines that take about this many nanoseconds. */
static const double BATCH_COST = 2e7;
/* Nanoseconds for a product modulo the prime. */
static const double PRODUCT_COST = 2;

/* The points of a line have the new variable at b step^l, for l = 0, 1, ... */
typedef struct {
    const zippel_t *zippel;
    const axis_degrees_t *axis;
    ulong *ratios, step;
    ulong *numerator_nodes, *denominator_nodes; /* the step to each of the degrees */
    nmod_poly_t annihilator;                    /* vanishes at the former */
    ulong *mixture;                             /* weights of a random sum of the functions */
    uint64_t seed;
    /* By polynomial, the denominator last: a row for each degree and a column for each line; and
       the values at the first point of each line. */
    nmod_mat_struct *tables;
    ulong **first_values;
    slong lines, first; /* in all, and before this batch */
    bool *failed;       /* by line */
} zippel_stage_t;

static void partial_init_constant(partial_poly_t *f, ulong value, slong variables)
{
    *f = (partial_poly_t){.skeleton = {.length = value != 0, .exponents = NEW(uint32_t, variables)},
                          .weights = COPY(ulong, &value, 1)};
}

static void partial_clear(partial_poly_t *f)
{
    flint_free(f->skeleton.exponents);
    flint_free(f->weights);
}

static const partial_poly_t *polynomial(const zippel_t *zippel, slong k)
{
    return k < zippel->box->length ? zippel->numerators + k : &zippel->denominator;
}

void zippel_init(zippel_t *zippel, const black_box_t *box, const axis_degrees_t *axes,
                 const field_t *field, random_t *random)
{
    *zippel = (zippel_t){.box = box,
                         .axes = axes,
                         .field = *field,
                         .base = field_random_vector(field, box->variables, random),
                         .numerators = NEW(partial_poly_t, box->length)};
    partial_init_constant(&zippel->denominator, 1, box->variables);
}

void zippel_clear(zippel_t *zippel)
{
    for (slong k = 0; k < zippel->box->length; k++)
        partial_clear(zippel->numerators + k);
    partial_clear(&zippel->denominator);
    flint_free(zippel->numerators);
    flint_free(zippel->base);
}

bool zippel_follow_numerators(zippel_t *zippel, random_t *random)
{
    const black_box_t *box = zippel->box;
    ulong *values = NEW(ulong, box->length);
    const bool ok = box->evaluate(values, &zippel->field, zippel->base, random, box->data);
    for (slong k = 0; ok && k < box->length; k++)
        partial_init_constant(zippel->numerators + k, values[k], box->variables);
    flint_free(values);
    return ok;
}

slong zippel_longest(const zippel_t *zippel)
{
    slong longest = 0;
    for (slong k = 0; k < zippel->box->length; k++)
        longest = FLINT_MAX(longest, zippel->numerators[k].skeleton.length);
    return longest;
}

ulong *skeleton_values(const skeleton_t *skeleton, const ulong *point, slong variables, nmod_t mod)
{
    ulong *values = NEW(ulong, skeleton->length), *products = NEW(ulong, variables + 1);
    products[0] = 1; /* products[i] is over the variables before i, and neighbours share many */
    for (slong t = 0; t < skeleton->length; t++) {
        const uint32_t *exponents = skeleton->exponents + t * variables;
        slong i = 0;
        while (t > 0 && i < variables && exponents[i] == exponents[i - variables])
            i++;
        for (; i < variables; i++)
            products[i + 1] = nmod_mul(products[i], nmod_pow_ui(point[i], exponents[i], mod), mod);
        values[t] = products[variables];
    }
    flint_free(products);
    return values;
}

static ulong highest(const degrees_t *degrees)
{
    return degrees->items[degrees->length - 1];
}

/* Kronecker's substitution keeps all monomials apart, as long as their degrees fit below the order
   of the first ratio. Beyond that the ratios are random. */
ulong *zippel_draw_ratios(const zippel_t *zippel, const field_t *field, random_t *random)
{
    const slong n = zippel->box->variables;
    for (int draw = 0; draw < MOST_DRAWS; draw++) {
        ulong *ratios = field_random_vector(field, n, random);
        double room = (double)field->mod.n;
        for (slong i = 0; i + 1 < zippel->known; i++) {
            const axis_degrees_t *axis = zippel->axes + i;
            const ulong stride =
                1 + FLINT_MAX(highest(&axis->numerators), highest(&axis->denominator));
            room /= (double)stride;
            if (room > (double)highest(&axis[1].numerators))
                ratios[i + 1] = nmod_pow_ui(ratios[i], stride, field->mod);
        }
        for (slong i = zippel->known; i < n; i++)
            ratios[i] = 1;
        bool distinct = true;
        for (slong k = 0; distinct && k <= zippel->box->length; k++) {
            const skeleton_t *skeleton = &polynomial(zippel, k)->skeleton;
            ulong *nodes = skeleton_values(skeleton, ratios, n, field->mod);
            distinct = vandermonde_is_regular(nodes, skeleton->length);
            flint_free(nodes);
        }
        if (distinct)
            return ratios;
        flint_free(ratios);
    }
    return NULL;
}

static ulong *nodes_of(const zippel_stage_t *stage, slong k)
{
    const zippel_t *zippel = stage->zippel;
    return skeleton_values(&polynomial(zippel, k)->skeleton, stage->ratios, zippel->box->variables,
                           zippel->field.mod);
}

static ulong *powers_of_step(const zippel_stage_t *stage, const degrees_t *degrees)
{
    const skeleton_t powers = {.length = degrees->length, .exponents = degrees->items};
    return skeleton_values(&powers, &stage->step, 1, stage->zippel->field.mod);
}

static void prepare_table(void *data, slong k)
{
    zippel_stage_t *stage = data;
    const partial_poly_t *f = polynomial(stage->zippel, k);
    const nmod_t mod = stage->zippel->field.mod;
    const bool numerator = k < stage->zippel->box->length;
    const slong lines = numerator ? f->skeleton.length : stage->lines;
    const degrees_t *degrees = numerator ? &stage->axis->numerators : &stage->axis->denominator;
    nmod_mat_init(stage->tables + k, degrees->length, lines, mod.n);
    ulong *nodes = nodes_of(stage, k);
    stage->first_values[k] = NEW(ulong, lines);
    vandermonde_sums(stage->first_values[k], lines, f->weights, nodes, f->skeleton.length, mod);
    flint_free(nodes);
}

/* Takes over the ratios. */
static void stage_init(zippel_stage_t *stage, const zippel_t *zippel, ulong *ratios, int threads,
                       random_t *random)
{
    const slong length = zippel->box->length;
    const field_t *field = &zippel->field;
    *stage = (zippel_stage_t){
        .zippel = zippel,
        .axis = zippel->axes + zippel->known,
        .ratios = ratios,
        .tables = NEW(nmod_mat_struct, length + 1),
        .first_values = NEW(ulong *, length + 1),
        .lines = FLINT_MAX(zippel_longest(zippel), zippel->denominator.skeleton.length)};
    stage->step = 1 + random_below(random, field->mod.n - 1);
    stage->seed = random_next(random);
    stage->mixture = field_random_vector(field, length, random);
    stage->failed = NEW(bool, stage->lines);
    stage->numerator_nodes = powers_of_step(stage, &stage->axis->numerators);
    stage->denominator_nodes = powers_of_step(stage, &stage->axis->denominator);
    nmod_poly_init_mod(stage->annihilator, field->mod);
    nmod_poly_product_roots_nmod_vec(stage->annihilator, stage->numerator_nodes,
                                     stage->axis->numerators.length);
    parallel_for(threads, length + 1, prepare_table, stage);
}

static void stage_clear(zippel_stage_t *stage)
{
    for (slong k = 0; k <= stage->zippel->box->length; k++) {
        nmod_mat_clear(stage->tables + k);
        flint_free(stage->first_values[k]);
    }
    flint_free(stage->tables);
    flint_free(stage->first_values);
    flint_free(stage->ratios);
    flint_free(stage->numerator_nodes);
    flint_free(stage->denominator_nodes);
    nmod_poly_clear(stage->annihilator);
    flint_free(stage->mixture);
    flint_free(stage->failed);
}

/* Fills the columns from `first` on, one for each point of the line. */
static bool evaluate_line(nmod_mat_t values, const zippel_stage_t *stage, slong line, slong first)
{
    const zippel_t *zippel = stage->zippel;
    const black_box_t *box = zippel->box;
    const nmod_t mod = values->mod;
    random_t random = {random_mix(stage->seed, line)};
    ulong *point = NEW(ulong, box->variables), *column = NEW(ulong, box->length);
    for (slong i = 0; i < box->variables; i++)
        point[i] = nmod_mul(zippel->base[i], nmod_pow_ui(stage->ratios[i], line, mod), mod);
    bool ok = true;
    for (slong l = 0; ok && l < values->c; l++) {
        ok = l < first || box->evaluate(column, &zippel->field, point, &random, box->data);
        for (slong k = 0; k < box->length; k++)
            nmod_mat_entry(values, k, l) = column[k];
        point[zippel->known] = nmod_mul(point[zippel->known], stage->step, mod);
    }
    flint_free(point);
    flint_free(column);
    return ok;
}

/* The denominator times a sum of the functions has the degrees of the numerators, so its values
   satisfy the recurrence of the annihilator. That gives all equations but one, and the value at the
   first point gives the last. */
static bool solve_denominator(ulong *coefficients, const zippel_stage_t *stage,
                              const nmod_mat_t values, ulong first_value)
{
    const slong size = stage->axis->denominator.length, order = stage->axis->numerators.length;
    const nmod_t mod = values->mod;
    ulong *sum = NEW(ulong, values->c), *right = NEW(ulong, size);
    for (slong k = 0; k < values->r; k++)
        _nmod_vec_scalar_addmul_nmod(sum, &nmod_mat_entry(values, k, 0), values->c,
                                     stage->mixture[k], mod);
    nmod_poly_t sequence, recurrence, product;
    nmod_poly_init_mod(sequence, mod);
    nmod_poly_init_mod(recurrence, mod);
    nmod_poly_init2(product, mod.n, values->c + order);
    nmod_poly_reverse(recurrence, stage->annihilator, order + 1);
    nmod_mat_t equations;
    nmod_mat_init(equations, size, size, mod.n);
    for (slong m = 0; m < size; m++) {
        nmod_poly_zero(sequence);
        ulong power = 1;
        for (slong l = 0; l < values->c; l++) {
            nmod_poly_set_coeff_ui(sequence, l, nmod_mul(sum[l], power, mod));
            power = nmod_mul(power, stage->denominator_nodes[m], mod);
        }
        nmod_poly_mul(product, sequence, recurrence);
        nmod_mat_entry(equations, 0, m) = 1;
        for (slong r = 1; r < size; r++)
            nmod_mat_entry(equations, r, m) = nmod_poly_get_coeff_ui(product, order + r - 1);
    }
    right[0] = first_value;
    const bool ok = first_value != 0 && nmod_mat_solve_vec(coefficients, equations, right);
    nmod_mat_clear(equations);
    nmod_poly_clear(sequence);
    nmod_poly_clear(recurrence);
    nmod_poly_clear(product);
    flint_free(sum);
    flint_free(right);
    return ok;
}

/* From the values of the functions on a line, which it overwrites, and its denominator. */
static void record_numerators(const zippel_stage_t *stage, nmod_mat_t values,
                              const ulong *denominator, slong line)
{
    const slong count = stage->axis->numerators.length;
    ulong *scales = NEW(ulong, count);
    vandermonde_sums(scales, count, denominator, stage->denominator_nodes,
                     stage->axis->denominator.length, values->mod);
    for (slong k = 0; k < values->r; k++)
        for (slong l = 0; line < stage->tables[k].c && l < count; l++)
            nmod_mat_entry(values, k, l) =
                l ? nmod_mul(nmod_mat_entry(values, k, l), scales[l], values->mod)
                  : stage->first_values[k][line];
    vandermonde_solve(values, stage->numerator_nodes, count);
    for (slong k = 0; k < values->r; k++)
        for (slong m = 0; line < stage->tables[k].c && m < count; m++)
            nmod_mat_entry(stage->tables + k, m, line) = nmod_mat_entry(values, k, m);
    flint_free(scales);
}

static void run_line(void *data, slong index)
{
    const zippel_stage_t *stage = data;
    const zippel_t *zippel = stage->zippel;
    const slong line = stage->first + index, length = zippel->box->length;
    nmod_mat_struct *table = stage->tables + length;
    const ulong first_value = stage->first_values[length][line];
    const bool open = table->r > 1 && line < zippel->denominator.skeleton.length;
    const bool wanted = line < zippel_longest(zippel);
    ulong *denominator = NEW(ulong, table->r);
    for (slong m = 0; m < table->r; m++)
        denominator[m] = table->r > 1 ? nmod_mat_entry(table, m, line) : first_value;
    nmod_mat_t values;
    nmod_mat_init(values, length, stage->axis->numerators.length + (open ? table->r - 1 : 0),
                  table->mod.n);
    bool ok = true;
    if (open)
        ok = evaluate_line(values, stage, line, 0) &&
             solve_denominator(denominator, stage, values, first_value);
    else if (wanted)
        ok = evaluate_line(values, stage, line, 1);
    if (ok && wanted)
        record_numerators(stage, values, denominator, line);
    for (slong m = 0; m < table->r; m++)
        nmod_mat_entry(table, m, line) = denominator[m];
    stage->failed[line] = !ok;
    nmod_mat_clear(values);
    flint_free(denominator);
}

static double line_cost(const zippel_t *zippel, bool open)
{
    const axis_degrees_t *axis = zippel->axes + zippel->known;
    const double size = open ? (double)axis->denominator.length : 0;
    const double points = (double)axis->numerators.length + size - 1;
    return points * zippel->box->cost + PRODUCT_COST * size * points * points +
           vandermonde_cost(axis->numerators.length, zippel->box->length);
}

/* Runs the lines that are left before `end`. */
static bool run_lines(zippel_stage_t *stage, slong end, int threads, const context_t *context)
{
    const slong batch = threads * (1 + (slong)(BATCH_COST / line_cost(stage->zippel, true)));
    while (stage->first < end) {
        const slong count = FLINT_MIN(batch, end - stage->first);
        parallel_for(threads, count, run_line, stage);
        for (const slong last = stage->first + count; stage->first < last; stage->first++)
            if (stage->failed[stage->first] || context_is_cancelled(context))
                return false;
        context_progress(context, "lines interpolated", stage->first, stage->lines);
    }
    return true;
}

/* Turns the power sums in a table into weights, with a column for each old term. */
static void solve_table(void *data, slong k)
{
    const zippel_stage_t *stage = data;
    ulong *nodes = nodes_of(stage, k);
    vandermonde_solve(stage->tables + k, nodes, polynomial(stage->zippel, k)->skeleton.length);
    flint_free(nodes);
}

/* Fills the columns after the weights in the table of the denominator. */
static void predict_denominator(const zippel_stage_t *stage)
{
    const slong k = stage->zippel->box->length, terms = stage->zippel->denominator.skeleton.length;
    nmod_mat_struct *table = stage->tables + k;
    ulong *nodes = nodes_of(stage, k), *sums = NEW(ulong, stage->lines);
    for (slong m = 0; m < table->r && terms < stage->lines; m++) {
        ulong *row = &nmod_mat_entry(table, m, 0);
        vandermonde_sums(sums, stage->lines, row, nodes, terms, table->mod);
        _nmod_vec_set(row + terms, sums + terms, stage->lines - terms);
    }
    flint_free(nodes);
    flint_free(sums);
}

static void split_terms(partial_poly_t *f, const nmod_mat_t table, const degrees_t *degrees,
                        const zippel_t *zippel)
{
    const slong n = zippel->box->variables;
    slong terms = 0;
    for (slong t = 0; t < f->skeleton.length; t++)
        for (slong m = 0; m < degrees->length; m++)
            terms += nmod_mat_entry(table, m, t) != 0;
    partial_poly_t g = {.skeleton = {.exponents = NEW(uint32_t, terms * n)},
                        .weights = NEW(ulong, terms)};
    for (slong t = 0; t < f->skeleton.length; t++)
        for (slong m = 0; m < degrees->length; m++)
            if (nmod_mat_entry(table, m, t)) {
                uint32_t *exponents = g.skeleton.exponents + g.skeleton.length * n;
                memcpy(exponents, f->skeleton.exponents + t * n, n * sizeof *exponents);
                exponents[zippel->known] = degrees->items[m];
                g.weights[g.skeleton.length++] = nmod_mat_entry(table, m, t);
            }
    partial_clear(f);
    *f = g;
}

bool zippel_extend(zippel_t *zippel, random_t *random, const context_t *context)
{
    ulong *ratios = zippel_draw_ratios(zippel, &zippel->field, random);
    if (!ratios)
        return false;
    const slong length = zippel->box->length;
    const int threads = context ? parallel_worth(context->threads, zippel_cost(zippel)) : 1;
    zippel_stage_t stage;
    stage_init(&stage, zippel, ratios, threads, random);
    bool ok = vandermonde_is_regular(stage.numerator_nodes, stage.axis->numerators.length) &&
              run_lines(&stage, zippel->denominator.skeleton.length, threads, context);
    if (ok) {
        solve_table(&stage, length);
        predict_denominator(&stage);
        ok = run_lines(&stage, stage.lines, threads, context);
    }
    if (ok) {
        parallel_for(threads, length, solve_table, &stage);
        for (slong k = 0; k < length; k++)
            split_terms(zippel->numerators + k, stage.tables + k, &stage.axis->numerators, zippel);
        split_terms(&zippel->denominator, stage.tables + length, &stage.axis->denominator, zippel);
        zippel->known++;
    }
    stage_clear(&stage);
    return ok;
}

double zippel_cost_of_denominator(const zippel_t *zippel)
{
    const slong terms = zippel->denominator.skeleton.length;
    const slong size = zippel->axes[zippel->known].denominator.length;
    return (double)terms *
               ((size > 1 ? line_cost(zippel, true) : 0) + PRODUCT_COST * (double)terms) +
           vandermonde_cost(terms, size);
}

double zippel_cost(const zippel_t *zippel)
{
    const axis_degrees_t *axis = zippel->axes + zippel->known;
    const slong terms = zippel->denominator.skeleton.length, size = axis->denominator.length;
    const slong lines = FLINT_MAX(zippel_longest(zippel) - (size > 1 ? terms : 0), 0);
    double cost =
        zippel_cost_of_denominator(zippel) +
        (double)lines * (line_cost(zippel, false) + PRODUCT_COST * (double)(terms * size));
    for (slong k = 0; k < zippel->box->length; k++) {
        const slong length = zippel->numerators[k].skeleton.length;
        cost += PRODUCT_COST * (double)length * (double)length +
                vandermonde_cost(length, axis->numerators.length);
    }
    return cost;
}

/* Each entry of a table may become a term. */
double zippel_memory(const zippel_t *zippel)
{
    const axis_degrees_t *axis = zippel->axes + zippel->known;
    double entries = (double)axis->denominator.length *
                     (double)(zippel_longest(zippel) + zippel->denominator.skeleton.length +
                              axis->denominator.length);
    for (slong k = 0; k < zippel->box->length; k++)
        entries += (double)axis->numerators.length * (double)zippel->numerators[k].skeleton.length;
    return entries * (double)(2 * sizeof(ulong) + zippel->box->variables * sizeof(uint32_t));
}
