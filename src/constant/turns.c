/* Roots of unity in the field of constants. Those of high order have minimal polynomials too large
   to use, and are carried as generic numbers of modulus one. A "turn" here is such a root, exp(2 pi
   I q), given by the fraction q.

   Let the base be an order that holds the field's own roots of unity. Monomials in different cosets
   of that group are linearly independent over the field, but for sums of a term for each power of a
   large prime: H. B. Mann, On linear relations between roots of unity, Mathematika 12 (1965). So it
   is enough that each short product of turns which falls in the group does so in form. */
#include "constant/lattice.h"

/* Angles of whole degrees stay exact: this is the degree of a 360th root of unity. */
enum { MOST_EXACT_DEGREE = 96 };
/* The product of the primes from 7 to 23. They join the base once they occur. */
enum { SMALL_PRIMES = 7436429 };
/* What one step of the search counts against the limit on work. */
enum { PRODUCT_WORK = 200 };

/* exp(2 pi I/n), for a power n of the prime p. */
static element_t primitive_root(exponentials_t *all, ulong n, ulong p)
{
    numbers_t *field = all->field;
    if (n == 2 || n == 4)
        return n == 2 ? element_si(field, -1, 1) : field->i;
    if (n > MOST_ORDER)
        return numbers_refuse_degree(field);
    if (!all->unity[n])
        all->unity[n] = n == p
                            ? element_root_of_unity(field, p)
                            : element_divide_angle(field, element_scale(field, field->pi, 2, n / p),
                                                   primitive_root(all, n / p, p), p);
    return all->unity[n];
}

/* A product of roots of prime power order, whose equations are small. */
element_t exponentials_exact_turn(exponentials_t *all, const fmpq_t q)
{
    numbers_t *field = all->field;
    if (!fmpz_abs_fits_ui(fmpq_denref(q)) || n_euler_phi(fmpz_get_ui(fmpq_denref(q))) > MOST_ORDER)
        return numbers_refuse_degree(field);
    const ulong order = fmpz_get_ui(fmpq_denref(q)), steps = fmpz_fdiv_ui(fmpq_numref(q), order);
    n_factor_t factors;
    n_factor_init(&factors);
    n_factor(&factors, order, 1);
    element_t product = field->one;
    for (int j = 0; j < factors.num; j++) {
        const ulong n = n_pow(factors.p[j], factors.exp[j]);
        const ulong share = steps * n_invmod(order / n % n, n) % n;
        element_t root = primitive_root(all, n, factors.p[j]);
        product = element_mul(field, product, element_pow(field, root, (slong)share));
    }
    return product;
}

/* A search among the products of the turns. The last turn is new, and has a positive multiple. */
typedef struct {
    exponentials_t *all;
    slong multiples[MOST_GENERATORS];
    bool checking; /* the new turn has its power */
} turn_products_t;

/* The product over the first so many turns. */
static element_t product_of(const turn_products_t *products, slong count)
{
    numbers_t *field = products->all->field;
    element_t product = field->one;
    for (slong j = 0; j < count; j++) {
        element_t power = products->all->turns[j].power;
        const slong multiple = products->multiples[j];
        power = multiple < 0 ? element_conjugate(field, power) : power;
        product = element_mul(field, product, element_pow(field, power, labs(multiple)));
    }
    return product;
}

static element_t angle_of(numbers_t *field, const fmpq_t q)
{
    return element_mul(field, element_scale(field, field->pi, 2, 1), element_fmpq(field, q));
}

static bool is_generic(const numbers_t *field, element_t a)
{
    return numbers_closure(field, a->variables) & field->units;
}

/* The searches so far hold only for the old base, so the work starts again if it grows. */
static void widen_base(exponentials_t *all, ulong order)
{
    lattice_settings_t *settings = all->settings;
    const slong factor = (slong)(order / n_gcd(order, settings->base));
    if (factor == 1 || all->field->failed)
        return;
    if (settings->base > INT32_MAX / factor) {
        numbers_refuse_degree(all->field);
        return;
    }
    settings->base *= factor;
    if (all->turn_count > 0)
        settings->again = all->field->failed = true;
}

static element_t exact_turn(exponentials_t *all, const fmpq_t q)
{
    if (fmpz_cmp_si(fmpq_denref(q), INT32_MAX) > 0)
        return numbers_refuse_degree(all->field);
    widen_base(all, fmpz_get_ui(fmpq_denref(q)));
    return exponentials_exact_turn(all, q);
}

/* Gives the new turn its power, since the product is `sum` turns. */
static void use_product(const turn_products_t *products, const fmpq_t sum)
{
    exponentials_t *all = products->all;
    numbers_t *field = all->field;
    const slong last = all->turn_count - 1, parts = products->multiples[last];
    turn_t *turn = all->turns + last;
    element_t unit = element_mul(field, exponentials_exact_turn(all, sum),
                                 element_conjugate(field, product_of(products, last)));
    element_t angle = element_scale(field, angle_of(field, turn->size), parts, 1);
    turn->power = is_generic(field, unit) ? element_divide_angle(field, angle, unit, parts)
                                          : exact_turn(all, turn->size);
}

/* Tries all multiples of the turns below the jth whose sizes add up to at most `length`. */
static void visit(turn_products_t *products, slong j, slong length, const fmpq_t sum)
{
    exponentials_t *all = products->all;
    numbers_t *field = all->field;
    if (!numbers_spend(field, PRODUCT_WORK) ||
        (!products->checking && all->turns[all->turn_count - 1].power))
        return;
    if (j == 0) {
        if (!fmpz_divisible(&(const fmpz){all->settings->base}, fmpq_denref(sum)))
            return;
        if (!products->checking)
            use_product(products, sum);
        else if (is_generic(field, product_of(products, all->turn_count)))
            numbers_refuse_degree(field);
        return;
    }
    fmpq_t next;
    fmpq_init(next);
    for (slong multiple = -length; multiple <= length && !field->failed; multiple++) {
        products->multiples[j - 1] = multiple;
        fmpq_mul_si(next, all->turns[j - 1].size, multiple);
        fmpq_add(next, next, sum);
        visit(products, j - 1, length - labs(multiple), next);
    }
    fmpq_clear(next);
}

/* Two monomials of degree d in sines and cosines differ by a product of length 2 d. Short products
   come first, so that powers stay small. */
static void search(exponentials_t *all, bool checking)
{
    const slong last = all->turn_count - 1, longest = 2 * all->settings->degree;
    turn_products_t products = {.all = all, .checking = checking};
    fmpq_t sum;
    fmpq_init(sum);
    for (slong parts = 1; parts <= longest; parts++) {
        products.multiples[last] = parts;
        fmpq_mul_si(sum, all->turns[last].size, parts);
        for (slong length = checking ? longest - parts : 0;
             length <= longest - parts && !all->field->failed; length++)
            visit(&products, last, length, sum);
    }
    fmpq_clear(sum);
}

element_t exponentials_generic_turn(exponentials_t *all, const fmpq_t q)
{
    numbers_t *field = all->field;
    const fmpz *order = fmpq_denref(q);
    if (fmpz_abs_fits_ui(order) && n_euler_phi(fmpz_get_ui(order)) <= MOST_EXACT_DEGREE)
        return exact_turn(all, q);
    for (slong j = 0; j < all->turn_count; j++)
        if (fmpq_equal(all->turns[j].size, q))
            return all->turns[j].power;
    widen_base(all, n_gcd(SMALL_PRIMES, fmpz_fdiv_ui(order, SMALL_PRIMES)));
    if (all->turn_count == MOST_GENERATORS)
        return numbers_refuse_degree(field);
    turn_t *turn = all->turns + all->turn_count++;
    fmpq_init(turn->size);
    fmpq_set(turn->size, q);
    search(all, false);
    if (turn->power)
        search(all, true);

    return turn->power;
}
