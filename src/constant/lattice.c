/* Adds exponentials and logarithms to the field of constants. A new exponent is searched for an
   integer relation with the earlier ones; it gives a new transcendental generator only if it has
   none. */
#include "constant/lattice.h"

#include "constant/relation.h"

#include <flint/fmpq_vec.h>

/* A relation of degree d makes numbers of d times a stand-in's length, so at first only relations
   of low degree are used. The bound grows only if relations within it contradict the choice of
   generators. */
enum { FIRST_MOST_DEGREE = 100, MOST_DEGREE_FACTOR = 8, MOST_MULTIPLE = 4096, LEAST_WRITTEN = 3 };
/* Beside the axes, only so many of the latest exponents are searched for relations. */
enum { MOST_RECENT = 24 };
/* The limits on the size of an exponent, and on the bits of an angle. */
enum { MOST_EXPONENT = 100000, MOST_ANGLE_BITS = 4096 };
/* The roots of unity of this order give sqrt(2), sqrt(3) and sqrt(5). */
enum { FIRST_BASE = 120 };

void lattice_settings_init(lattice_settings_t *settings, slong degree)
{
    const slong most_degree = FLINT_MAX(FIRST_MOST_DEGREE, 2 * degree);
    *settings = (lattice_settings_t){.most_degree = FLINT_MIN(most_degree, MOST_RELATION_DEGREE),
                                     .written = FLINT_MAX(degree, LEAST_WRITTEN),
                                     .degree = FLINT_MAX(degree, 2),
                                     .base = FIRST_BASE};
}

void lattice_settings_clear(lattice_settings_t *settings)
{
    flint_free(settings->divisors);
}

static slong *divisor_of(lattice_settings_t *settings, slong request)
{
    RESERVE(settings->divisors, settings->capacity, request + 1);
    while (settings->length <= request)
        settings->divisors[settings->length++] = 1;
    return settings->divisors + request;
}

static void start_again(exponentials_t *all)
{
    if (!all->field->failed)
        all->settings->again = all->field->failed = true;
}

/* Takes over the coordinates. */
static void remember(exponent_lattice_t *lattice, element_t exponent, fmpq *coordinates)
{
    RESERVE(lattice->known, lattice->capacity, lattice->length + 1);
    lattice->known[lattice->length++] = (lattice_point_t){exponent, coordinates};
}

static void add_axis(exponent_lattice_t *lattice, lattice_axis_t axis)
{
    fmpq *coordinates = _fmpq_vec_init(MOST_GENERATORS);
    fmpq_one(coordinates + lattice->rank);
    remember(lattice, axis.exponent, coordinates);
    lattice->axes[lattice->rank++] = axis;
}

void exponentials_init(exponentials_t *all, numbers_t *field, lattice_settings_t *settings)
{
    *all = (exponentials_t){.field = field, .settings = settings};
    add_axis(all->lattices + LATTICE_CIRCULAR,
             (lattice_axis_t){.exponent = element_scale(field, field->pi, 2, 1),
                              .power = field->one,
                              .request = -1});
}

void exponentials_clear(exponentials_t *all)
{
    for (exponent_lattice_t *lattice = all->lattices; lattice < all->lattices + LATTICE_KINDS;
         lattice++) {
        for (slong j = 0; j < lattice->length; j++)
            _fmpq_vec_clear(lattice->known[j].coordinates, MOST_GENERATORS);
        flint_free(lattice->known);
    }
    for (slong j = 0; j < all->turn_count; j++)
        fmpq_clear(all->turns[j].size);
}

static void add_power(fmpq *coordinates, exponentials_t *all, lattice_kind kind, element_t y,
                      slong request)
{
    exponent_lattice_t *lattice = all->lattices + kind;
    const slong divisor = *divisor_of(all->settings, request);
    element_t exponent = element_scale(all->field, y, 1, divisor);
    element_t power = numbers_add(
        all->field, (generator_t){.kind = kind == LATTICE_REAL ? GENERATOR_FREE : GENERATOR_UNIT,
                                  .function = {.kind = FUNCTION_EXP},
                                  .operand = exponent});
    if (all->field->failed)
        return;
    for (slong j = 0; j < lattice->rank; j++)
        fmpq_zero(coordinates + j);
    fmpq_set_si(coordinates + lattice->rank, divisor, 1);
    add_axis(lattice, (lattice_axis_t){.exponent = exponent, .power = power, .request = request});
}

/* exp(2 pi I q). If that is unrelated to the earlier turns, it is a generator on a new axis. */
static element_t generic_turn(exponentials_t *all, const fmpq_t q)
{
    element_t power = exponentials_generic_turn(all, q);
    if (power)
        return power;
    numbers_t *field = all->field;
    const exponent_lattice_t *lattice = all->lattices + LATTICE_CIRCULAR;
    element_t angle =
        element_mul(field, element_scale(field, field->pi, 2, 1), element_fmpq(field, q));
    fmpq *coordinates = _fmpq_vec_init(MOST_GENERATORS);
    add_power(coordinates, all, LATTICE_CIRCULAR, angle, all->requests++);
    _fmpq_vec_clear(coordinates, MOST_GENERATORS);
    power = field->failed ? field->one : lattice->axes[lattice->rank - 1].power;
    return all->turns[all->turn_count - 1].power = power;
}

/* The power of q times an axis. */
static element_t power_along(exponentials_t *all, lattice_kind kind, slong j, const fmpq_t q)
{
    numbers_t *field = all->field;
    const lattice_axis_t *axis = all->lattices[kind].axes + j;
    if (fmpq_is_zero(q))
        return field->one;
    if (kind == LATTICE_CIRCULAR && j == 0)
        return all->settings->generic ? generic_turn(all, q) : exponentials_exact_turn(all, q);
    if (fmpq_height_bits(q) >= FLINT_BITS / 2)
        return numbers_refuse_degree(field);
    const ulong parts = fmpz_get_ui(fmpq_denref(q));
    element_t root = kind == LATTICE_REAL
                         ? element_root(field, axis->power, parts)
                         : element_divide_angle(field, axis->exponent, axis->power, parts);
    return element_pow(field, root, fmpz_get_si(fmpq_numref(q)));
}

/* Moves the terms of y that are rational multiples of logarithms to the coordinates, or only their
   whole parts. */
static element_t take_logarithms(fmpq *coordinates, numbers_t *field,
                                 const exponent_lattice_t *lattice, element_t y, bool whole)
{
    if (!fmpz_mpoly_is_fmpz(y->denominator, field->ring))
        return y;
    fmpz_mpoly_t monomial;
    fmpz_mpoly_init(monomial, field->ring);
    for (slong j = 0; j < lattice->rank; j++) {
        element_t exponent = lattice->axes[j].exponent;
        if (lattice->axes[j].request >= 0 || !(y->variables & exponent->variables))
            continue;
        fmpq *q = coordinates + j;
        fmpz_mpoly_get_term_monomial(monomial, exponent->numerator, 0, field->ring);
        fmpz_mpoly_get_coeff_fmpz_monomial(fmpq_numref(q), y->numerator, monomial, field->ring);
        fmpz_mul(fmpq_denref(q), y->denominator->coeffs, exponent->numerator->coeffs);
        fmpq_canonicalise(q);
        if (whole) {
            fmpz_fdiv_q(fmpq_numref(q), fmpq_numref(q), fmpq_denref(q));
            fmpz_one(fmpq_denref(q));
        }
        y = element_sub(field, y, element_mul(field, element_fmpq(field, q), exponent));
    }
    fmpz_mpoly_clear(monomial, field->ring);
    return y;
}

/* The exponents that are searched for a relation with a new one, which is the last. */
typedef struct {
    element_t numbers[MOST_GENERATORS + MOST_RECENT + 1];
    const fmpq *coordinates[MOST_GENERATORS + MOST_RECENT + 1];
    slong count;
    integer_relations_t relations;
} relation_search_t;

static bool is_axis(const exponent_lattice_t *lattice, element_t exponent)
{
    for (slong j = 0; j < lattice->rank; j++)
        if (lattice->axes[j].exponent == exponent)
            return true;
    return false;
}

static void search_init(relation_search_t *search, numbers_t *field,
                        const exponent_lattice_t *lattice, element_t y, const fmpq *coordinates)
{
    search->count = 0;
    for (slong j = 0; j < lattice->length; j++)
        if (j >= lattice->length - MOST_RECENT || is_axis(lattice, lattice->known[j].exponent)) {
            search->numbers[search->count] = lattice->known[j].exponent;
            search->coordinates[search->count++] = lattice->known[j].coordinates;
        }
    search->numbers[search->count] = y;
    search->coordinates[search->count++] = coordinates;
    search->relations = integer_relations_guess(field, search->numbers, search->count);
}

static element_t combine(numbers_t *field, const element_t *numbers, const slong *multiples,
                         slong count)
{
    element_t sum = field->zero;
    for (slong j = 0; j < count; j++)
        if (multiples[j])
            sum = element_add(field, sum, element_scale(field, numbers[j], multiples[j], 1));
    return sum;
}

/* One coordinate of the combination in a row, of its first `count` numbers. */
static void combine_along(fmpq_t sum, const relation_search_t *search, slong row, slong count,
                          slong axis)
{
    fmpq_t term;
    fmpq_init(term);
    fmpq_zero(sum);
    for (slong j = 0; j < count; j++) {
        fmpq_mul_si(term, search->coordinates[j] + axis,
                    search->relations.multiples[row * search->count + j]);
        fmpq_add(sum, sum, term);
    }
    fmpq_clear(term);
}

/* Sets the coordinates of the new exponent by a relation. False if they are too large to use. */
static bool solve_relation(fmpq *coordinates, exponentials_t *all,
                           const exponent_lattice_t *lattice, const relation_search_t *search,
                           slong row)
{
    const slong *multiples = search->relations.multiples + row * search->count;
    if (!element_is_zero(combine(all->field, search->numbers, multiples, search->count)))
        numbers_doubt(all->field);
    bool small = true;
    for (slong j = 0; j < lattice->rank && small; j++) {
        fmpq *q = coordinates + j;
        combine_along(q, search, row, search->count - 1, j);
        fmpq_div_fmpz(q, q, &(const fmpz){-multiples[search->count - 1]});
        const slong most = FLINT_MAX(MOST_MULTIPLE, all->settings->written);
        small = fmpz_cmp_si(fmpq_denref(q), most) <= 0 &&
                fmpz_cmpabs(fmpq_numref(q), &(const fmpz){most}) <= 0;
        if (small && lattice->axes[j].request >= 0)
            small = *divisor_of(all->settings, lattice->axes[j].request) *
                        fmpz_get_si(fmpq_denref(q)) <=
                    most;
    }
    return small;
}

/* Starts again with finer axes, unless the coordinates along generators are whole. */
static void refine_axes(exponentials_t *all, const exponent_lattice_t *lattice,
                        const fmpq *coordinates)
{
    for (slong j = 0; j < lattice->rank; j++)
        if (lattice->axes[j].request >= 0 && !fmpz_is_one(fmpq_denref(coordinates + j))) {
            *divisor_of(all->settings, lattice->axes[j].request) *=
                fmpz_get_si(fmpq_denref(coordinates + j));
            start_again(all);
        }
}

/* Numbers that were taken as unrelated, such as exp(1) and exp(400), may be linked by a later one,
   such as exp(20). Then a short relation does not hold of the coordinates. */
static void check_short_relations(exponentials_t *all, const exponent_lattice_t *lattice,
                                  const relation_search_t *search)
{
    lattice_settings_t *settings = all->settings;
    slong least = WORD_MAX;
    fmpq_t sum;
    fmpq_init(sum);
    for (slong r = 0; r < search->relations.rows; r++)
        for (slong j = 0; j < lattice->rank; j++) {
            combine_along(sum, search, r, search->count, j);
            if (!fmpq_is_zero(sum))
                least = FLINT_MIN(least, integer_relations_degree(&search->relations, r));
        }
    fmpq_clear(sum);
    if (least <= 2 * settings->written && settings->most_degree < MOST_MULTIPLE) {
        settings->most_degree *= MOST_DEGREE_FACTOR;
        settings->length = 0;
        start_again(all);
    } else if (least <= settings->written) {
        numbers_doubt(all->field);
    }
}

/* Many decimals have chance relations of moderate degree, so the bound on the degree is lower for a
   relation that involves several axes. */
static slong most_degree_for(const lattice_settings_t *settings, const exponent_lattice_t *lattice,
                             const fmpq *coordinates)
{
    slong involved = 0;
    for (slong j = 0; j < lattice->rank; j++)
        involved += !fmpq_is_zero(coordinates + j);
    const slong shorter =
        FLINT_MAX(settings->most_degree / MOST_DEGREE_FACTOR, 2 * settings->written);
    return involved > 1 ? shorter : settings->most_degree;
}

/* The coordinates of an exponent, on a new axis if need be. The lattice owns them. */
static const fmpq *locate(exponentials_t *all, lattice_kind kind, element_t y, slong request)
{
    numbers_t *field = all->field;
    exponent_lattice_t *lattice = all->lattices + kind;
    for (slong j = 0; j < lattice->length; j++)
        if (element_equal(field, lattice->known[j].exponent, y))
            return lattice->known[j].coordinates;
    fmpq *coordinates = _fmpq_vec_init(MOST_GENERATORS);
    relation_search_t search;
    search_init(&search, field, lattice, y, coordinates);
    const slong best = integer_relations_best(&search.relations);
    if (best >= 0 && solve_relation(coordinates, all, lattice, &search, best) &&
        integer_relations_degree(&search.relations, best) <=
            most_degree_for(all->settings, lattice, coordinates))
        refine_axes(all, lattice, coordinates);
    else
        add_power(coordinates, all, kind, y, request);
    if (!field->failed)
        check_short_relations(all, lattice, &search);
    flint_free(search.relations.multiples);
    remember(lattice, y, coordinates);
    return coordinates;
}

static void check_size(numbers_t *field, lattice_kind kind, element_t y)
{
    acb_t value;
    acb_init(value);
    element_get_acb(value, field, y, FLINT_BITS);
    const arf_struct *middle = arb_midref(acb_realref(value));
    if (kind == LATTICE_REAL && arf_cmpabs_ui(middle, MOST_EXPONENT) > 0)
        numbers_refuse(field, "passes the limit of 100000 on the size of an exponent");
    if (arf_cmpabs_2exp_si(middle, MOST_ANGLE_BITS) > 0)
        numbers_refuse(field, "passes the limit of 2^4096 on the size of an angle");
    acb_clear(value);
}

element_t exponentials_power(exponentials_t *all, lattice_kind kind, element_t y)
{
    numbers_t *field = all->field;
    const slong request = all->requests++;
    if (element_is_zero(y))
        return field->one;
    check_size(field, kind, y);
    const exponent_lattice_t *lattice = all->lattices + kind;
    fmpq *total = _fmpq_vec_init(MOST_GENERATORS);
    y = take_logarithms(total, field, lattice, y, all->settings->generic && kind == LATTICE_REAL);
    const fmpq *rest = element_is_zero(y) || field->failed ? NULL : locate(all, kind, y, request);
    element_t product = field->one;
    for (slong j = 0; j < lattice->rank && !field->failed; j++) {
        if (rest)
            fmpq_add(total + j, total + j, rest + j);
        product = element_mul(field, product, power_along(all, kind, j, total + j));
    }
    _fmpq_vec_clear(total, MOST_GENERATORS);
    return product;
}

/* Whether the product of the powers to these multiples is one. */
static bool powers_cancel(numbers_t *field, const element_t *powers, const slong *multiples,
                          slong count)
{
    element_t sides[2] = {field->one, field->one};
    for (slong j = 0; j < count; j++) {
        element_t *side = sides + (multiples[j] < 0);
        *side = element_mul(field, *side, element_pow(field, powers[j], labs(multiples[j])));
    }
    return element_equal(field, sides[0], sides[1]);
}

/* function(a), given the power of `factor` times it. The value is added as a generator, and removed
   again if it has a relation. A sum of angles whose power is one, and which is near zero, is
   zero. */
static element_t logarithm(exponentials_t *all, lattice_kind kind, function_kind function,
                           element_t a, slong factor, element_t power)
{
    numbers_t *field = all->field;
    exponent_lattice_t *lattice = all->lattices + kind;
    if (element_equal(field, power, field->one))
        return field->zero;
    element_t value = numbers_add(
        field, (generator_t){.kind = GENERATOR_FREE, .function = {.kind = function}, .operand = a});
    if (field->failed)
        return value;
    const slong rank = lattice->rank;
    element_t exponents[MOST_GENERATORS + 1], powers[MOST_GENERATORS + 1];
    for (slong j = 0; j < rank; j++) {
        exponents[j] = lattice->axes[j].exponent;
        powers[j] = lattice->axes[j].power;
    }
    exponents[rank] = element_scale(field, value, factor, 1);
    powers[rank] = power;
    const integer_relations_t relations = integer_relations_guess(field, exponents, rank + 1);
    slong row = 0;
    const slong *multiples = relations.multiples;
    for (; row < relations.rows; row++, multiples += rank + 1)
        if (multiples[rank] && powers_cancel(field, powers, multiples, rank + 1))
            break;
    if (row < relations.rows) {
        field->evaluated = --field->count;
        value = element_div(field, combine(field, exponents, multiples, rank),
                            element_si(field, -factor * multiples[rank], 1));
    } else if (integer_relations_best(&relations) >= 0) {
        numbers_doubt(field);
    } else {
        add_axis(lattice,
                 (lattice_axis_t){.exponent = exponents[rank], .power = power, .request = -1});
    }
    flint_free(relations.multiples);
    return value;
}

element_t exponentials_log(exponentials_t *all, element_t a)
{
    return logarithm(all, LATTICE_REAL, FUNCTION_LOG, a, 1, a);
}

/* exp(2 I atan(a)) = (1 + I a)/(1 - I a) */
element_t exponentials_atan(exponentials_t *all, element_t a)
{
    numbers_t *field = all->field;
    element_t z = element_add(field, field->one, element_mul(field, field->i, a));
    return logarithm(all, LATTICE_CIRCULAR, FUNCTION_ATAN, a, 2,
                     element_div(field, z, element_conjugate(field, z)));
}
