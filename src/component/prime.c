/* Makes a characteristic set prime, so that it describes one irreducible component.

   From the first equation on, each is factored over the field that the earlier ones define, by the
   norm of Trager, "Algebraic factoring and rational function integration" (1976). */
#include "component/charset.h"
#include "component/factor.h"

/* Forms that may fail to tell the conjugates apart, and the size of a fixed name's trial value. */
enum { MOST_FORMS = 32, TRIAL_VALUE = 1000 };
/* An equation is tidied only if that takes no more nanoseconds than this, and if it then has at
   most so many times its size. */
#define TIDYING 1e7
#define TIDY_GROWTH 1.5

/* The equations from the k-th down that are not linear, with the unit's after them. */
static void list_field(charset_t *field, const charset_t *charset, slong k,
                       const eliminator_t *eliminator)
{
    const space_t *space = eliminator->space;
    for (; k >= 0; k--)
        if (charset_degree(charset, k, space) > 1)
            charset_push(field, charset->equations.items + k, charset->solves[k], space);
    if (!eliminator->has_unit)
        return;
    fmpz_mpoly_t square;
    fmpz_mpoly_init(square, space->ring);
    fmpz_mpoly_gen(square, space->unit, space->ring);
    fmpz_mpoly_mul(square, square, square, space->ring);
    fmpz_mpoly_add_ui(square, square, 1, space->ring);
    charset_push(field, square, space->unit, space);
    fmpz_mpoly_clear(square, space->ring);
}

static void reduce_in_field(fmpz_mpoly_t f, eliminator_t *eliminator, const charset_t *field)
{
    for (slong k = 0; k < field->equations.length; k++)
        eliminator_reduce(f, eliminator, field->equations.items + k, field->solves[k]);
}

/* Replaces a variable with a polynomial. */
static void substitute(fmpz_mpoly_t f, slong variable, const fmpz_mpoly_t value,
                       const space_t *space)
{
    fmpz_mpoly_t sum, part;
    fmpz_mpoly_init(sum, space->ring);
    fmpz_mpoly_init(part, space->ring);
    for (slong e = space_degree(f, variable, space); e >= 0; e--) {
        space_coefficient(part, f, variable, e, space);
        fmpz_mpoly_mul(sum, sum, value, space->ring);
        fmpz_mpoly_add(sum, sum, part, space->ring);
        space_reduce_unit(sum, space);
    }
    fmpz_mpoly_swap(f, sum, space->ring);
    fmpz_mpoly_clear(sum, space->ring);
    fmpz_mpoly_clear(part, space->ring);
}

/* Replaces the variable in g with itself plus the offset, modulo f and the field. Reduced only at
   the end, that would have every monomial up to the degree of g; so the powers go one at a time. */
static void shift_in_field(fmpz_mpoly_t g, eliminator_t *eliminator, const fmpz_mpoly_t f,
                           slong variable, const charset_t *field, const fmpz_mpoly_t offset)
{
    const space_t *space = eliminator->space;
    fmpz_mpoly_t rule, one, leading;
    fmpz_mpoly_init(rule, space->ring);
    fmpz_mpoly_init(one, space->ring);
    fmpz_mpoly_init(leading, space->ring);
    fmpz_mpoly_one(one, space->ring);
    fmpz_mpoly_gen(rule, space->scratch, space->ring);
    substitute(g, variable, rule, space);
    fmpz_mpoly_gen(leading, variable, space->ring);
    fmpz_mpoly_sub(rule, rule, leading, space->ring);
    fmpz_mpoly_sub(rule, rule, offset, space->ring);
    for (slong top;
         eliminator->status == WORK_DONE && (top = space_degree(g, space->scratch, space)) > 0;) {
        space_coefficient(leading, g, space->scratch, top, space);
        eliminator_cancel(g, eliminator, one, leading, rule, space->scratch, top - 1);
        eliminator_reduce(g, eliminator, f, variable);
        reduce_in_field(g, eliminator, field);
    }
    fmpz_mpoly_clear(rule, space->ring);
    fmpz_mpoly_clear(one, space->ring);
    fmpz_mpoly_clear(leading, space->ring);
}

/* Gives the fixed names the same whole numbers for the same seed. A seed of 0 leaves them. */
static void specialise(fmpz_mpoly_t f, const eliminator_t *eliminator, uint64_t seed)
{
    random_t random = {.state = seed};
    for (slong j = 0; seed != 0 && j < eliminator->space->unit; j++) {
        const slong value = random_signed(&random, TRIAL_VALUE);
        if (eliminator->fixed[j])
            space_evaluate(f, j, value, eliminator->space);
    }
}

/* Lists the factors that have the variable, of the norm of f with the variable less the offset.
   Returns whether there is one of the norm's whole degree, which proves f irreducible. */
static bool factor_norm(polys_t *factors, eliminator_t *eliminator, const fmpz_mpoly_t f,
                        slong variable, const charset_t *field, const fmpz_mpoly_t offset,
                        uint64_t seed)
{
    const space_t *space = eliminator->space;
    slong degree = space_degree(f, variable, space);
    fmpz_mpoly_t norm, modulus, shifted;
    fmpz_mpoly_init(shifted, space->ring);
    fmpz_mpoly_init(norm, space->ring);
    fmpz_mpoly_init(modulus, space->ring);
    fmpz_mpoly_set(norm, f, space->ring);
    specialise(norm, eliminator, seed);
    fmpz_mpoly_gen(shifted, variable, space->ring);
    fmpz_mpoly_sub(shifted, shifted, offset, space->ring);
    substitute(norm, variable, shifted, space);
    for (slong k = 0; k < field->equations.length; k++) {
        const slong level = charset_degree(field, k, space);
        fmpz_mpoly_set(modulus, field->equations.items + k, space->ring);
        specialise(modulus, eliminator, seed);
        degree *= level;
        const double size = eliminator_size(norm) * (double)level;
        if (eliminator_pays(eliminator, size * size * eliminator_size(modulus)) &&
            !fmpz_mpoly_resultant(norm, norm, modulus, field->solves[k], space->ring))
            flint_abort();
    }
    bool *marks = NEW(bool, space->variables), whole = false;
    marks[variable] = true;
    if (eliminator->status == WORK_DONE)
        polys_include_factors_in(factors, norm, marks, space);
    for (slong k = 0; k < factors->length; k++)
        whole |= space_degree(factors->items + k, variable, space) == degree;
    flint_free(marks);
    fmpz_mpoly_clear(shifted, space->ring);
    fmpz_mpoly_clear(norm, space->ring);
    fmpz_mpoly_clear(modulus, space->ring);
    return whole;
}

/* Replaces f with its greatest common divisor with g over the field, and spoils g. */
static void keep_gcd(fmpz_mpoly_t f, fmpz_mpoly_t g, eliminator_t *eliminator, slong variable,
                     const charset_t *field)
{
    for (;;) {
        eliminator_reduce(g, eliminator, f, variable);
        reduce_in_field(g, eliminator, field);
        if (g->length == 0 || eliminator->status != WORK_DONE)
            return;
        eliminator_keep_factor(g, eliminator, variable);
        if (eliminator->status == WORK_DONE)
            fmpz_mpoly_swap(f, g, eliminator->space->ring);
    }
}

/* True if f is irreducible. Otherwise it is replaced with a divisor, a proper one if the offset
   tells the conjugates apart. What is irreducible for some values of the fixed names is so for
   symbols, and that is far quicker to see. */
static bool try_offset(fmpz_mpoly_t f, eliminator_t *eliminator, slong variable,
                       const charset_t *field, const fmpz_mpoly_t offset, uint64_t seed)
{
    const space_t *space = eliminator->space;
    polys_t factors = {0};
    bool irreducible = factor_norm(&factors, eliminator, f, variable, field, offset, seed);
    bool has_symbols = false;
    for (slong j = 0; j < space->unit; j++)
        has_symbols |= eliminator->fixed[j];
    if (!irreducible && has_symbols) {
        polys_clear(&factors, space);
        irreducible = factor_norm(&factors, eliminator, f, variable, field, offset, 0);
    }
    for (slong k = 0; !irreducible && k < factors.length; k++) {
        shift_in_field(factors.items + k, eliminator, f, variable, field, offset);
        if (eliminator->status == WORK_DONE && eliminator_vanishes(eliminator, factors.items + k)) {
            keep_gcd(f, factors.items + k, eliminator, variable, field);
            break;
        }
    }
    polys_clear(&factors, space);
    return irreducible;
}

static void make_irreducible(fmpz_mpoly_t f, eliminator_t *eliminator, slong variable,
                             const charset_t *field)
{
    const space_t *space = eliminator->space;
    random_t random = {0};
    fmpz_mpoly_t offset, term;
    fmpz_mpoly_init(offset, space->ring);
    fmpz_mpoly_init(term, space->ring);
    for (slong form = 1; eliminator->status == WORK_DONE && space_degree(f, variable, space) > 1;
         form++) {
        fmpz_mpoly_zero(offset, space->ring);
        for (slong k = 0; k < field->equations.length; k++) {
            fmpz_mpoly_gen(term, field->solves[k], space->ring);
            fmpz_mpoly_scalar_mul_si(
                term, term, k + 1 + form + (slong)random_below(&random, form * form), space->ring);
            fmpz_mpoly_add(offset, offset, term, space->ring);
        }
        if (try_offset(f, eliminator, variable, field, offset, form))
            break;
        if (form == MOST_FORMS)
            eliminator->status = WORK_EXHAUSTED;
    }
    fmpz_mpoly_clear(offset, space->ring);
    fmpz_mpoly_clear(term, space->ring);
}

/* Euclid's algorithm on the leading coefficient of f and an equation of the field, until that
   coefficient lacks the equation's variable. */
static void rationalise(fmpz_mpoly_t f, eliminator_t *eliminator, slong variable,
                        const fmpz_mpoly_t modulus, slong root)
{
    const space_t *space = eliminator->space;
    const slong degree = space_degree(f, variable, space);
    fmpz_mpoly_t g, a, b;
    fmpz_mpoly_init(g, space->ring);
    fmpz_mpoly_init(a, space->ring);
    fmpz_mpoly_init(b, space->ring);
    fmpz_mpoly_gen(g, variable, space->ring);
    fmpz_mpoly_pow_ui(g, g, degree, space->ring);
    fmpz_mpoly_mul(g, g, modulus, space->ring);
    while (eliminator->status == WORK_DONE) {
        space_coefficient(a, f, variable, degree, space);
        space_coefficient(b, g, variable, degree, space);
        const slong low = space_degree(a, root, space), high = space_degree(b, root, space);
        if (low <= 0)
            break;
        if (high < low) {
            eliminator_keep_factor(g, eliminator, variable);
            fmpz_mpoly_swap(f, g, space->ring);
            continue;
        }
        space_coefficient(a, a, root, low, space);
        space_coefficient(b, b, root, high, space);
        eliminator_cancel(g, eliminator, a, b, f, root, high - low);
    }
    fmpz_mpoly_clear(g, space->ring);
    fmpz_mpoly_clear(a, space->ring);
    fmpz_mpoly_clear(b, space->ring);
}

/* Reduces f in the field, with a rational leading coefficient if that is asked for, unless that
   takes long or makes it much longer. */
static void tidy(fmpz_mpoly_t f, const eliminator_t *eliminator, slong variable,
                 const charset_t *field, bool rational)
{
    const space_t *space = eliminator->space;
    eliminator_t trial = *eliminator;
    trial.account = (account_t){.allowed = TIDYING};
    fmpz_mpoly_t g;
    fmpz_mpoly_init(g, space->ring);
    fmpz_mpoly_set(g, f, space->ring);
    reduce_in_field(g, &trial, field);
    for (slong k = 0; rational && k < field->equations.length; k++) {
        if (field->solves[k] != space->unit)
            rationalise(g, &trial, variable, field->equations.items + k, field->solves[k]);
        reduce_in_field(g, &trial, field);
    }
    eliminator_keep_factor(g, &trial, variable);
    if (trial.status == WORK_DONE && eliminator_size(g) <= TIDY_GROWTH * eliminator_size(f))
        fmpz_mpoly_swap(f, g, space->ring);
    fmpz_mpoly_clear(g, space->ring);
}

static void settle_equation(charset_t *charset, slong k, eliminator_t *eliminator)
{
    const space_t *space = eliminator->space;
    fmpz_mpoly_struct *f = charset->equations.items + k;
    const slong variable = charset->solves[k];
    for (slong i = k - 1; i >= 0; i--)
        if (charset_degree(charset, i, space) == 1 &&
            space_degree(f, charset->solves[i], space) > 0) {
            eliminator_reduce(f, eliminator, charset->equations.items + i, charset->solves[i]);
            eliminator_keep_factor(f, eliminator, variable);
        }
    charset_t field = {0};
    list_field(&field, charset, k - 1, eliminator);
    if (field.equations.length > 0) {
        make_irreducible(f, eliminator, variable, &field);
        tidy(f, eliminator, variable, &field, false);
        tidy(f, eliminator, variable, &field, true);
    }
    charset_clear(&field, space);
}

void charset_make_prime(charset_t *charset, eliminator_t *eliminator)
{
    for (slong k = 0; k < charset->equations.length && eliminator->status == WORK_DONE; k++)
        settle_equation(charset, k, eliminator);
}
