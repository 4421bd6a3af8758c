/* Expands the Bezout polynomials of a square system by minors, modulo a prime of 62 bits, and
   records the products whose sums do not cancel.

   With D and F_0 as in bezoutian.c, let M_j be the minor of the n by n + 1 matrix [D F_0] without
   column j, counted from 0. Up to a common sign, the polynomial of 1 is M_n, and that of the
   unknown x of column j is x M_n + (-1)^(n - j) M_j. The minors of the first k rows follow from
   those of the first k - 1 by Laplace's rule. */
#include "method/bezout/minors.h"

/* A set of columns is one word. */
enum { MOST_UNKNOWNS = 60, PRIME_BITS = 62 };

/* The exponents of the unknowns, and of their copies, are the digits of x and of y. */
typedef struct {
    ulong x, y, value;
} monomial_t;

/* An entry of [D F_0]. */
typedef struct {
    monomial_t *monomials;
    slong *terms; /* of the equation, from which each comes */
    slong length, capacity, term_capacity;
} cell_t;

typedef struct {
    ulong columns;
    slong first, length; /* among the values */
} minor_t;

typedef struct {
    const minors_request_t *request;
    minors_t *record; /* or NULL */
    slong n;
    nmod_t mod;
    ulong unit;        /* a square root of -1 */
    ulong *strides[2]; /* by side and unknown; 0 on a side that is evaluated at `point` */
    ulong *point;
    double products;
    monomial_t *values;
    slong length, capacity;
    slong open, open_target; /* the first value and the first target of the sum being formed */
    uint32_t *table; /* hashes that sum's monomials to values; those before `open` are free */
    slong table_size;
} laplace_t;

static ulong reduce_rational(const fmpq_t a, nmod_t mod)
{
    const ulong denominator = fmpz_fdiv_ui(fmpq_denref(a), mod.n);
    return denominator ? nmod_div(fmpz_fdiv_ui(fmpq_numref(a), mod.n), denominator, mod) : 1;
}

static ulong coefficient_value(const laplace_t *e, const number_t *z)
{
    if (e->request->generic)
        return random_below(&e->request->context->random, e->mod.n);
    return nmod_add(reduce_rational(z->re, e->mod),
                    nmod_mul(reduce_rational(z->im, e->mod), e->unit, e->mod), e->mod);
}

static void multiply_by_power(monomial_t *m, const laplace_t *e, int side, slong v, int exponent)
{
    if (e->strides[side][v])
        *(side ? &m->y : &m->x) += e->strides[side][v] * exponent;
    else if (exponent)
        m->value = nmod_mul(m->value, nmod_pow_ui(e->point[v], exponent, e->mod), e->mod);
}

static void cell_push(cell_t *cell, monomial_t m, slong term)
{
    RESERVE(cell->monomials, cell->capacity, cell->length + 1);
    RESERVE(cell->terms, cell->term_capacity, cell->length + 1);
    cell->monomials[cell->length] = m;
    cell->terms[cell->length++] = term;
}

/* The divided differences of f, and then f. */
static cell_t *row_of(const laplace_t *e, const poly_t *f)
{
    const slong n = e->n, *order = e->request->order;
    cell_t *cells = NEW(cell_t, n + 1);
    int *exponents = NEW(int, n);
    for (slong t = 0; t < f->length; t++) {
        poly_exponents(exponents, f, t, n);
        const ulong value = coefficient_value(e, &f->terms[t].coefficient);
        for (slong j = 0; j <= n; j++)
            for (int k = 0; k < (j < n ? exponents[order[j]] : 1); k++) {
                monomial_t m = {.value = value};
                for (slong c = 0; c < n; c++) {
                    const int all = exponents[order[c]];
                    const int in_x = j == n || c > j ? all : c == j ? k : 0;
                    multiply_by_power(&m, e, 0, order[c], in_x);
                    multiply_by_power(&m, e, 1, order[c], all - in_x - (c == j));
                }
                cell_push(cells + j, m, t);
            }
    }
    flint_free(exponents);
    return cells;
}

static inline uint32_t *slot_of(const laplace_t *e, ulong x, ulong y)
{
    const ulong hash = (x * UWORD(0x9e3779b97f4a7c15) + y) * UWORD(0xd1342543de82ef95);
    for (ulong at = hash >> (FLINT_BITS / 2);; at++) {
        uint32_t *slot = e->table + (at & (e->table_size - 1));
        if (*slot < e->open || (e->values[*slot].x == x && e->values[*slot].y == y))
            return slot;
    }
}

static void make_room(laplace_t *e, slong more)
{
    RESERVE(e->values, e->capacity, e->length + more);
    const slong needed = 2 * (e->length - e->open + more);
    if (needed <= e->table_size)
        return;
    flint_free(e->table);
    e->table_size = WORD(2) << FLINT_BIT_COUNT(needed);
    e->table = NEW(uint32_t, e->table_size);
    for (slong k = e->open; k < e->length; k++)
        *slot_of(e, e->values[k].x, e->values[k].y) = (uint32_t)k;
}

/* Adds to the open sum the step's values times a monomial. */
static bool add_product(laplace_t *e, minors_step_t step, monomial_t m)
{
    e->products += (double)step.length;
    if (e->products > e->request->most_products || context_is_cancelled(e->request->context))
        return false;
    minors_t *record = e->record;
    make_room(e, step.length);
    if (record) {
        RESERVE(record->steps, record->step_capacity, record->step_count + 1);
        RESERVE(record->targets, record->target_capacity, record->target_count + step.length);
        record->steps[record->step_count++] = step;
    }
    const ulong factor = step.negated ? nmod_neg(m.value, e->mod) : m.value;
    const ulong quotient = n_mulmod_precomp_shoup(factor, e->mod.n);
    for (slong k = step.first; k < step.first + step.length; k++) {
        const ulong x = e->values[k].x + m.x, y = e->values[k].y + m.y;
        uint32_t *slot = slot_of(e, x, y);
        if (*slot < e->open) {
            *slot = (uint32_t)e->length;
            e->values[e->length++] = (monomial_t){.x = x, .y = y};
        }
        ulong *sum = &e->values[*slot].value;
        *sum =
            nmod_add(*sum, n_mulmod_shoup(factor, e->values[k].value, quotient, e->mod.n), e->mod);
        if (record)
            record->targets[record->target_count++] = *slot;
    }
    return true;
}

/* Drops the terms of the open sum that have cancelled, and opens another. */
static minor_t close_sum(laplace_t *e, ulong columns)
{
    uint32_t *moved = NEW(uint32_t, e->length - e->open);
    for (slong k = e->length - 1; k >= e->open; k--)
        *slot_of(e, e->values[k].x, e->values[k].y) = 0;
    slong kept = e->open;
    for (slong k = e->open; k < e->length; k++)
        if (e->values[k].value) {
            moved[k - e->open] = (uint32_t)kept;
            e->values[kept++] = e->values[k];
        }
    for (; e->record && e->open_target < e->record->target_count; e->open_target++)
        e->record->targets[e->open_target] = moved[e->record->targets[e->open_target] - e->open];
    flint_free(moved);
    const minor_t minor = {.columns = columns, .first = e->open, .length = kept - e->open};
    e->open = e->length = kept;
    return minor;
}

/* Also for minors, whose first member is their set of columns. */
static int compare_words(const void *a, const void *b)
{
    return (*(const ulong *)a > *(const ulong *)b) - (*(const ulong *)a < *(const ulong *)b);
}

static slong sort_distinct(ulong *words, slong count)
{
    qsort(words, count, sizeof *words, compare_words);
    slong kept = 0;
    for (slong k = 0; k < count; k++)
        if (kept == 0 || words[kept - 1] != words[k])
            words[kept++] = words[k];
    return kept;
}

/* The minors of so many rows that are not zero, by rising sets of columns. */
typedef struct {
    minor_t *minors;
    slong length;
} minor_list_t;

static minors_step_t step_from(const minor_list_t *level, ulong columns, bool negated)
{
    const minor_t *minor =
        bsearch(&columns, level->minors, level->length, sizeof(minor_t), compare_words);
    return (minors_step_t){.equation = -1,
                           .negated = negated,
                           .first = minor ? minor->first : 0,
                           .length = minor ? minor->length : 0};
}

/* Adds the row of an equation. The rows still to come are zero in the columns `finished`, so a
   minor that lacks two of those is of no use. */
static bool add_row(minor_list_t *level, laplace_t *e, slong equation, ulong finished)
{
    /* A set takes about as long to sort and find as this many products. */
    enum { SET_COST = 8 };
    const slong n = e->n;
    e->products += (double)(SET_COST * level->length * (n + 1));
    if (e->products > e->request->most_products)
        return false;
    cell_t *cells = row_of(e, e->request->system->polys + equation);
    ulong *sets = NEW(ulong, level->length * (n + 1));
    slong count = 0;
    for (slong k = 0; k < level->length; k++)
        for (slong j = 0; j <= n; j++) {
            const ulong set = level->minors[k].columns | UWORD(1) << j, lacks = finished & ~set;
            if (cells[j].length && set != level->minors[k].columns && !(lacks & (lacks - 1)))
                sets[count++] = set;
        }
    count = sort_distinct(sets, count);
    minor_list_t next = {.minors = NEW(minor_t, count)};
    bool ok = true;
    for (slong k = 0; ok && k < count; k++) {
        bool negated = true;
        for (slong j = n; j >= 0; j--) {
            if (!(sets[k] >> j & 1))
                continue;
            negated = !negated;
            minors_step_t step = step_from(level, sets[k] ^ UWORD(1) << j, negated);
            step.equation = equation;
            for (slong t = 0; ok && step.length && t < cells[j].length; t++) {
                step.term = cells[j].terms[t];
                ok = add_product(e, step, cells[j].monomials[t]);
            }
        }
        next.minors[next.length] = close_sum(e, sets[k]);
        next.length += next.minors[next.length].length > 0;
    }
    for (slong j = 0; j <= n; j++) {
        flint_free(cells[j].monomials);
        flint_free(cells[j].terms);
    }
    flint_free(cells);
    flint_free(sets);
    flint_free(level->minors);
    *level = next;
    return ok;
}

/* Long equations come first, while the minors that they multiply are short. */
static bool add_rows(minor_list_t *level, laplace_t *e)
{
    const poly_t *polys = e->request->system->polys;
    bool added[MOST_UNKNOWNS] = {false}, ok = true;
    for (slong k = 0; ok && k < e->n; k++) {
        slong next = -1;
        for (slong i = 0; i < e->n; i++)
            if (!added[i] && (next < 0 || polys[i].length > polys[next].length))
                next = i;
        added[next] = true;
        ulong finished = (UWORD(1) << e->n) - 1;
        for (slong i = 0; i < e->n; i++)
            for (slong j = 0; !added[i] && j < e->n; j++)
                if (poly_degree_in(polys + i, e->request->order[j]) > 0)
                    finished &= ~(UWORD(1) << j);
        ok = add_row(level, e, next, finished);
    }
    return ok;
}

/* Sets the Bezout polynomials of 1 and of the unknowns, which are the last values. */
static bool expand(minor_t *bezoutians, laplace_t *e)
{
    const slong n = e->n;
    const ulong all = (UWORD(2) << n) - 1;
    const monomial_t one = {.value = 1};
    minor_list_t level = {.minors = NEW(minor_t, 1), .length = 1};
    level.minors[0] = (minor_t){.first = 1, .length = 1};
    bool ok = add_rows(&level, e);
    const minors_step_t determinant = step_from(&level, all >> 1, false);
    ok = ok && add_product(e, determinant, one);
    bezoutians[0] = close_sum(e, 0);
    for (slong v = 0; ok && v < n; v++) {
        slong j = 0;
        while (e->request->order[j] != v)
            j++;
        monomial_t x = one;
        multiply_by_power(&x, e, 0, v, 1);
        ok = add_product(e, determinant, x) &&
             add_product(e, step_from(&level, all ^ UWORD(1) << j, (n - j) % 2), one);
        bezoutians[v + 1] = close_sum(e, 0);
    }
    flint_free(level.minors);
    return ok;
}

/* False if the exponents do not fit a word. The unknown of column j occurs in j + 1 columns of D
   and in F_0, and its copy in n - j columns. */
static bool set_strides(laplace_t *e, int side)
{
    const system_t *system = e->request->system;
    ulong stride = 1;
    for (slong j = e->n - 1; j >= 0; j--) {
        const slong v = e->request->order[j];
        slong sum = 0, most = 0;
        for (slong i = 0; i < e->n; i++) {
            const slong degree = FLINT_MAX(0, poly_degree_in(system->polys + i, v));
            sum += degree;
            most = FLINT_MAX(most, degree);
        }
        const ulong extent = 1 + FLINT_MIN(sum, most * (side ? e->n - j : j + 2));
        if (stride > UWORD_MAX / extent)
            return false;
        e->strides[side][v] = stride;
        stride *= extent;
    }
    return true;
}

/* Both sides start as evaluated. False if the matrix [D F_0] is already too large. */
static bool laplace_init(laplace_t *e, const minors_request_t *request)
{
    const system_t *system = request->system;
    const slong n = system->variables;
    random_t *random = &request->context->random;
    *e = (laplace_t){.request = request,
                     .n = n,
                     .strides = {NEW(ulong, n), NEW(ulong, n)},
                     .point = NEW(ulong, n),
                     .length = 2,
                     .open = 2};
    RESERVE(e->values, e->capacity, 2);
    e->values[1] = (monomial_t){.value = 1};
    const ulong least = UWORD(1) << (PRIME_BITS - 1);
    ulong p = least + 4 * random_below(random, least / 8) + 1;
    while (!n_is_prime(p))
        p += 4;
    nmod_init(&e->mod, p);
    e->unit = n_sqrtmod(p - 1, p);
    for (slong v = 0; v < n; v++)
        e->point[v] = random_below(random, p);
    for (slong i = 0; i < n; i++)
        for (slong t = 0; t < system->polys[i].length; t++)
            e->products += 4.0 * (double)n * (system->polys[i].terms[t].degree + 1.0);
    return n <= MOST_UNKNOWNS && e->products <= request->most_products;
}

static void laplace_clear(laplace_t *e)
{
    flint_free(e->strides[0]);
    flint_free(e->strides[1]);
    flint_free(e->point);
    flint_free(e->values);
    flint_free(e->table);
}

/* Returns the monomials of one side in the values from `first` on, in rising order. */
static ulong *lines_of(slong *count, const laplace_t *e, slong first, bool columns)
{
    enum { RECENT = 8191 }; /* a prime; most repetitions are caught before the sort */
    ulong *lines = NEW(ulong, e->length - first), *recent = NEW(ulong, RECENT);
    slong length = 0;
    for (slong k = first; k < e->length; k++) {
        const ulong line = columns ? e->values[k].y : e->values[k].x;
        if (recent[line % RECENT] != line + 1)
            lines[length++] = line;
        recent[line % RECENT] = line + 1;
    }
    flint_free(recent);
    *count = sort_distinct(lines, length);
    return lines;
}

static slong line_number(const ulong *lines, slong count, ulong monomial)
{
    return (const ulong *)bsearch(&monomial, lines, count, sizeof *lines, compare_words) - lines;
}

slong minors_count_lines(const minors_request_t *request, bool columns, double *products)
{
    laplace_t e;
    minor_t bezoutians[MOST_UNKNOWNS + 1];
    slong count = -1;
    if (laplace_init(&e, request) && set_strides(&e, columns) && expand(bezoutians, &e))
        flint_free(lines_of(&count, &e, bezoutians[0].first, columns));
    *products += e.products;
    laplace_clear(&e);
    return count;
}

bool minors_init(minors_t *minors, const minors_request_t *request)
{
    laplace_t e;
    minor_t bezoutians[MOST_UNKNOWNS + 1];
    *minors = (minors_t){.count = request->system->variables + 1};
    bool ok = laplace_init(&e, request) && set_strides(&e, 0) && set_strides(&e, 1);
    e.record = minors;
    ok = ok && expand(bezoutians, &e);
    if (ok) {
        const slong first = bezoutians[0].first;
        ulong *rows = lines_of(&minors->rows, &e, first, false);
        ulong *columns = lines_of(&minors->columns, &e, first, true);
        minors->value_count = e.length;
        minors->entry_count = e.length - first;
        minors->places = NEW(slong, minors->entry_count);
        for (slong k = 0, at = first; k < minors->count; k++)
            for (; at < bezoutians[k].first + bezoutians[k].length; at++)
                minors->places[at - first] =
                    (k * minors->rows + line_number(rows, minors->rows, e.values[at].x)) *
                        minors->columns +
                    line_number(columns, minors->columns, e.values[at].y);
        flint_free(rows);
        flint_free(columns);
    } else {
        minors_clear(minors);
    }
    laplace_clear(&e);
    return ok;
}

void minors_clear(minors_t *minors)
{
    flint_free(minors->steps);
    flint_free(minors->targets);
    flint_free(minors->places);
    *minors = (minors_t){0};
}
