/* Writes the polynomials of a component as short formulas in psolve's grammar. */
#include "write/speller.h"
#include "base/factoring.h"

/* Past these sizes, factoring would take longer than solving did, and seldom helps a reader. Only
   the factors that lack some variable are then looked for. */
enum { FACTORED_TERMS = 400, FACTORED_DEGREE = 60, FACTORED_BITS = 1000 };

/* A quotient with up to this many terms is also tried with both signs changed. */
enum { POLISHED_TERMS = 40 };

void speller_init(speller_t *speller, const component_t *component, const space_t *space,
                  char *const *names)
{
    *speller = (speller_t){.space = space,
                           .names = NEW(const char *, space->variables),
                           .collected = NEW(slong, space->variables),
                           .root = "sqrt"};
    for (slong j = 0; j < space->unit; j++) {
        speller->names[j] = names[j];
        if (strcmp(names[j], "sqrt") == 0)
            speller->root = NULL;
    }
    speller->names[space->unit] =
        system_unit_name(&(system_t){.variables = space->unit, .names = names});
    speller->collected[speller->collected_count++] = space->spare;
    for (slong k = component->equations.length - 1; k >= 0; k--)
        if (space_degree(component->equations.items + k, component->solves[k], space) > 1)
            speller->collected[speller->collected_count++] = component->solves[k];
    speller->collected[speller->collected_count++] = space->unit;
}

void speller_clear(speller_t *speller)
{
    flint_free(speller->names);
    flint_free(speller->collected);
}

static void add_exponent(text_t *text, slong exponent)
{
    if (exponent > 1) {
        text_add_char(text, '^');
        text_add_si(text, exponent);
    }
}

/* Parts the factors of a product that began at `start`. */
static void add_star(text_t *text, slong start)
{
    if (text->length > start)
        text_add_char(text, '*');
}

static void add_powers(text_t *text, slong start, const slong *exponents, slong from, slong to,
                       const speller_t *speller)
{
    for (slong j = from; j < to; j++)
        if (exponents[j] > 0) {
            add_star(text, start);
            text_add(text, speller->names[j]);
            add_exponent(text, exponents[j]);
        }
}

/* Term t without its sign, and nothing for 1. Parameters go before unknowns, as in a*x. */
static void add_monomial(text_t *text, const fmpz_mpoly_t f, slong t, const speller_t *speller)
{
    const space_t *space = speller->space;
    const slong start = text->length;
    if (!fmpz_is_pm1(f->coeffs + t)) {
        fmpz_t magnitude;
        fmpz_init(magnitude);
        fmpz_abs(magnitude, f->coeffs + t);
        text_add_fmpz(text, magnitude);
        fmpz_clear(magnitude);
    }
    slong *exponents = NEW(slong, space->variables);
    fmpz_mpoly_get_term_exp_si(exponents, f, t, space->ring);
    add_powers(text, start, exponents, space->unknowns, space->spare, speller);
    add_powers(text, start, exponents, 0, space->unknowns, speller);
    add_powers(text, start, exponents, space->spare, space->variables, speller);
    flint_free(exponents);
}

static void add_term(text_t *text, const fmpz_mpoly_t f, slong t, bool first,
                     const speller_t *speller)
{
    text_add_sign(text, fmpz_sgn(f->coeffs + t), first);
    const slong start = text->length;
    add_monomial(text, f, t, speller);
    if (text->length == start)
        text_add_char(text, '1');
}

/* The first term of this sign, or -1. */
static slong find_sign(const fmpz_mpoly_t f, int sign)
{
    for (slong t = 0; t < f->length; t++)
        if (fmpz_sgn(f->coeffs + t) == sign)
            return t;
    return -1;
}

/* A formula starts with a positive term if there is one, as b^2 - 4*a*c does. */
static void add_terms(text_t *text, const fmpz_mpoly_t f, bool first, const speller_t *speller)
{
    const slong leader = first ? FLINT_MAX(find_sign(f, 1), 0) : 0;
    add_term(text, f, leader, first, speller);
    for (slong t = 0; t < f->length; t++)
        if (t != leader)
            add_term(text, f, t, false, speller);
}

static slong expanded_length(const fmpz_mpoly_t f, const speller_t *speller)
{
    text_t text = {0};
    add_terms(&text, f, true, speller);
    const slong length = text.length;
    text_clear(&text);
    return length;
}

/* The variable in which f is collected, or -1. */
static slong main_variable(const fmpz_mpoly_t f, const speller_t *speller)
{
    for (slong k = 0; k < speller->collected_count; k++)
        if (space_degree(f, speller->collected[k], speller->space) > 0)
            return speller->collected[k];
    return -1;
}

/* A monomial times powers of sums. */
typedef struct {
    fmpz_mpoly_t monomial;
    fmpz_mpoly_factor_t sums;
} spelled_product_t;

static void product_init(spelled_product_t *product, const space_t *space)
{
    fmpz_mpoly_init(product->monomial, space->ring);
    fmpz_mpoly_factor_init(product->sums, space->ring);
}

static void product_clear(spelled_product_t *product, const space_t *space)
{
    fmpz_mpoly_clear(product->monomial, space->ring);
    fmpz_mpoly_factor_clear(product->sums, space->ring);
}

static bool is_modest(const fmpz_mpoly_t f, const space_t *space)
{
    return f->length <= FACTORED_TERMS && labs(fmpz_mpoly_max_bits(f)) <= FACTORED_BITS &&
           fmpz_mpoly_total_degree_si(f, space->ring) <= FACTORED_DEGREE;
}

/* Includes the factors of a power of f, which has no monomial factor and a positive first term. */
static void product_split(spelled_product_t *product, const fmpz_mpoly_t f, slong exponent,
                          bool fully, const speller_t *speller)
{
    const space_t *space = speller->space;
    fmpz_mpoly_factor_t parts;
    fmpz_mpoly_factor_init(parts, space->ring);
    const bool found = fmpz_mpoly_total_degree_si(f, space->ring) > 1 &&
                       (fully ? factoring_irreducible(parts, f, space->ring)
                              : factoring_content(parts, f, space->ring));
    if (!found)
        fmpz_mpoly_factor_append_ui(product->sums, f, exponent, space->ring);
    for (slong k = 0; found && k < parts->num; k++) {
        const fmpz_mpoly_struct *part = parts->poly + k;
        const slong power = exponent * fmpz_get_si(parts->exp + k);
        if (!fully && is_modest(part, space) && main_variable(part, speller) < 0)
            product_split(product, part, power, true, speller);
        else
            fmpz_mpoly_factor_append_ui(product->sums, part, power, space->ring);
    }
    fmpz_mpoly_factor_clear(parts, space->ring);
}

/* Short sums go first, and then those with earlier names. */
static void product_sort(spelled_product_t *product, const space_t *space)
{
    fmpz_mpoly_struct *sums = product->sums->poly;
    for (slong i = 1; i < product->sums->num; i++)
        for (slong k = i; k > 0; k--) {
            const slong longer = sums[k - 1].length - sums[k].length;
            if (longer < 0 ||
                (longer == 0 && fmpz_mpoly_cmp(sums + k - 1, sums + k, space->ring) > 0))
                break;
            fmpz_mpoly_swap(sums + k - 1, sums + k, space->ring);
            fmpz_swap(product->sums->exp + k - 1, product->sums->exp + k);
        }
}

/* For a polynomial of several terms. */
static void product_set_factors(spelled_product_t *product, const fmpz_mpoly_t f,
                                const speller_t *speller)
{
    const space_t *space = speller->space;
    fmpz_mpoly_t rest;
    fmpz_mpoly_init(rest, space->ring);
    fmpz_mpoly_term_content(product->monomial, f, space->ring);
    if (fmpz_sgn(f->coeffs) < 0)
        fmpz_mpoly_neg(product->monomial, product->monomial, space->ring);
    fmpz_mpoly_divides(rest, f, product->monomial, space->ring);
    product_split(product, rest, 1, false, speller);
    product_sort(product, space);
    fmpz_mpoly_clear(rest, space->ring);
}

/* The letters that it takes beside its sign, if no sum is collected. */
static slong product_length(const spelled_product_t *product, const speller_t *speller)
{
    text_t text = {0};
    add_monomial(&text, product->monomial, 0, speller);
    for (slong k = 0; k < product->sums->num; k++) {
        add_star(&text, 0);
        text_add(&text, "()");
        add_terms(&text, product->sums->poly + k, true, speller);
        add_exponent(&text, fmpz_get_si(product->sums->exp + k));
    }
    const slong length = text.length;
    text_clear(&text);
    return length;
}

/* Turns -a*(b - c) into a*(c - b). The sign goes to the sum with most negative terms. */
static void product_absorb_sign(spelled_product_t *product, const speller_t *speller)
{
    fmpz_mpoly_struct *best = NULL;
    for (slong k = 0, most = 0; k < product->sums->num; k++) {
        fmpz_mpoly_struct *sum = product->sums->poly + k;
        const slong variable = main_variable(sum, speller);
        const bool leads_with_unknown = variable >= 0 && variable < speller->space->unit;
        slong negative = 0;
        for (slong t = 0; t < sum->length; t++)
            negative += fmpz_sgn(sum->coeffs + t) < 0;
        if (negative > most && fmpz_is_odd(product->sums->exp + k) && !leads_with_unknown) {
            most = negative;
            best = sum;
        }
    }
    if (best && fmpz_sgn(product->monomial->coeffs) < 0) {
        fmpz_mpoly_neg(best, best, speller->space->ring);
        fmpz_neg(product->monomial->coeffs, product->monomial->coeffs);
    }
}

static void add_sum(text_t *text, const fmpz_mpoly_t f, bool first, const speller_t *speller);

static void add_product(text_t *text, spelled_product_t *product, const char *tail, bool first,
                        const speller_t *speller)
{
    if (first)
        product_absorb_sign(product, speller);
    text_add_sign(text, fmpz_sgn(product->monomial->coeffs), first);
    const slong start = text->length;
    add_monomial(text, product->monomial, 0, speller);
    for (slong k = 0; k < product->sums->num; k++) {
        add_star(text, start);
        text_add_char(text, '(');
        add_sum(text, product->sums->poly + k, true, speller);
        text_add_char(text, ')');
        add_exponent(text, fmpz_get_si(product->sums->exp + k));
    }
    if (*tail) {
        add_star(text, start);
        text_add(text, tail);
    }
    if (text->length == start)
        text_add_char(text, '1');
}

/* The same polynomial of several terms as a sign times one sum. */
static void product_set_whole(spelled_product_t *product, const fmpz_mpoly_t f,
                              const space_t *space)
{
    product->sums->num = 0;
    fmpz_mpoly_factor_append_ui(product->sums, f, 1, space->ring);
    fmpz_mpoly_set_si(product->monomial, fmpz_sgn(f->coeffs), space->ring);
    if (fmpz_sgn(f->coeffs) < 0)
        fmpz_mpoly_neg(product->sums->poly, f, space->ring);
}

/* Adds f, which is not zero, times the text `tail`, which may be empty. `enclosed` says that a sum
   would need parentheses. */
static void add_multiple(text_t *text, const fmpz_mpoly_t f, const char *tail, bool first,
                         bool enclosed, const speller_t *speller)
{
    spelled_product_t product;
    product_init(&product, speller->space);
    bool as_sum = false;
    if (f->length == 1) {
        fmpz_mpoly_set(product.monomial, f, speller->space->ring);
    } else {
        product_set_factors(&product, f, speller);
        const bool is_whole = product.sums->num == 1 && product.sums->poly->length == f->length &&
                              fmpz_is_one(product.sums->exp) &&
                              fmpz_mpoly_is_fmpz(product.monomial, speller->space->ring) &&
                              fmpz_is_pm1(product.monomial->coeffs);
        as_sum = is_whole || product_length(&product, speller) >
                                 expanded_length(f, speller) + (enclosed ? 2 : 0);
        if (as_sum)
            product_set_whole(&product, f, speller->space);
    }
    if (as_sum && !*tail)
        add_sum(text, f, first, speller);
    else
        add_product(text, &product, tail, first, speller);
    product_clear(&product, speller->space);
}

/* Powers of an unknown fall. A root or the unit comes last, as in 1 + 2*I. */
static void add_sum(text_t *text, const fmpz_mpoly_t f, bool first, const speller_t *speller)
{
    const space_t *space = speller->space;
    const slong variable = main_variable(f, speller);
    if (variable < 0) {
        add_terms(text, f, first, speller);
        return;
    }
    fmpz_mpoly_univar_t powers;
    fmpz_mpoly_univar_init(powers, space->ring);
    fmpz_mpoly_to_univar(powers, f, variable, space->ring);
    text_t tail = {0};
    for (slong k = 0; k < powers->length; k++) {
        const slong t = variable < space->unit ? k : powers->length - 1 - k;
        const slong exponent = fmpz_get_si(powers->exps + t);
        text_truncate(&tail, 0);
        text_add(&tail, exponent > 0 ? speller->names[variable] : "");
        add_exponent(&tail, exponent);
        add_multiple(text, powers->coeffs + t, text_string(&tail), first && k == 0, exponent > 0,
                     speller);
    }
    text_clear(&tail);
    fmpz_mpoly_univar_clear(powers, space->ring);
}

void spell_sum(text_t *text, const fmpz_mpoly_t f, const speller_t *speller)
{
    if (f->length == 0)
        text_add_char(text, '0');
    else
        add_sum(text, f, true, speller);
}

void spell_polynomial(text_t *text, const fmpz_mpoly_t f, const speller_t *speller)
{
    if (f->length == 0)
        text_add_char(text, '0');
    else
        add_multiple(text, f, "", true, false, speller);
}

/* Adds f, in parentheses if its formula has one of these characters outside any. */
static void add_operand(text_t *text, const fmpz_mpoly_t f, const char *looser,
                        const speller_t *speller)
{
    text_t operand = {0};
    add_multiple(&operand, f, "", true, true, speller);
    bool loose = false;
    for (slong k = 0, depth = 0; k < operand.length && !loose; k++) {
        depth += (operand.data[k] == '(') - (operand.data[k] == ')');
        loose = depth == 0 && strchr(looser, operand.data[k]);
    }
    text_add(text, loose ? "(" : "");
    text_append(text, operand.data, operand.length);
    text_add(text, loose ? ")" : "");
    text_clear(&operand);
}

static void add_fraction(text_t *text, const fmpz_mpoly_t n, const fmpz_mpoly_t d,
                         const speller_t *speller)
{
    add_operand(text, n, " ", speller);
    text_add_char(text, '/');
    add_operand(text, d, " *-", speller);
}

/* Adds n/d or (-n)/(-d), whichever is shorter. May change both signs. */
static void add_better_fraction(text_t *text, fmpz_mpoly_t n, fmpz_mpoly_t d,
                                const speller_t *speller)
{
    const slong start = text->length;
    add_fraction(text, n, d, speller);
    if (n->length + d->length > POLISHED_TERMS || find_sign(d, -1) < 0)
        return;
    text_t other = {0};
    fmpz_mpoly_neg(n, n, speller->space->ring);
    fmpz_mpoly_neg(d, d, speller->space->ring);
    add_fraction(&other, n, d, speller);
    if (other.length < text->length - start) {
        text_truncate(text, start);
        text_append(text, other.data, other.length);
    }
    text_clear(&other);
}

void spell_quotient(text_t *text, const fmpz_mpoly_t numerator, const fmpz_mpoly_t denominator,
                    const speller_t *speller)
{
    const fmpz_mpoly_ctx_struct *ring = speller->space->ring;
    fmpz_mpoly_t common, n, d;
    fmpz_mpoly_init(common, ring);
    fmpz_mpoly_init(n, ring);
    fmpz_mpoly_init(d, ring);
    if (!fmpz_mpoly_gcd_cofactors(common, n, d, numerator, denominator, ring)) {
        fmpz_mpoly_set(n, numerator, ring);
        fmpz_mpoly_set(d, denominator, ring);
    }
    if (fmpz_sgn(d->coeffs) < 0) {
        fmpz_mpoly_neg(n, n, ring);
        fmpz_mpoly_neg(d, d, ring);
    }
    if (n->length == 0 || fmpz_mpoly_is_one(d, ring))
        spell_polynomial(text, n, speller);
    else
        add_better_fraction(text, n, d, speller);
    fmpz_mpoly_clear(common, ring);
    fmpz_mpoly_clear(n, ring);
    fmpz_mpoly_clear(d, ring);
}
