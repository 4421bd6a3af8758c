/* Reads the dimension, the standard monomials and the corners of an ideal from the leading
 * monomials of its Gröbner basis. */
#include "ideal/staircase.h"

typedef struct {
    slong variables, count;
    int *exponents; /* of each leading monomial */
    int *chosen;    /* by variable: the state of a search */
    slong best;
} leads_t;

static leads_t leads_of(const basis_t *basis, slong best)
{
    const slong n = basis->ring.variables, count = basis->minimal_length;
    const leads_t leads = {.variables = n,
                           .count = count,
                           .exponents = NEW(int, n *count),
                           .chosen = NEW(int, n),
                           .best = best};
    for (slong k = 0; k < count; k++)
        monomial_unpack(leads.exponents + k * n, basis->leads + k * basis->ring.words,
                        &basis->ring);
    return leads;
}

static slong leads_finish(leads_t *leads)
{
    flint_free(leads->exponents);
    flint_free(leads->chosen);
    return leads->best;
}

enum { OPEN, TAKEN, BARRED };

/* The open variables of a monomial, or -1 if it has a taken one. */
static slong open_variables(const leads_t *leads, const int *exponents)
{
    slong open = 0;
    for (slong j = 0; j < leads->variables; j++) {
        if (exponents[j] && leads->chosen[j] == TAKEN)
            return -1;
        open += exponents[j] && leads->chosen[j] == OPEN;
    }
    return open;
}

/* Returns the unmet monomial with the fewest open variables, or NULL. Unmet monomials with no
   variable in common need one variable each; `needed` counts such a family. */
static const int *tightest(slong *needed, const leads_t *leads)
{
    bool *used = NEW(bool, leads->variables);
    const int *best = NULL;
    slong fewest = WORD_MAX;
    for (slong k = 0; k < leads->count; k++) {
        const int *exponents = leads->exponents + k * leads->variables;
        const slong open = open_variables(leads, exponents);
        bool apart = open >= 0;
        for (slong j = 0; apart && j < leads->variables; j++)
            apart = !(exponents[j] && used[j]);
        for (slong j = 0; apart && j < leads->variables; j++)
            used[j] |= exponents[j] && leads->chosen[j] == OPEN;
        *needed += apart;
        if (open >= 0 && open < fewest) {
            fewest = open;
            best = exponents;
        }
    }
    flint_free(used);
    return best;
}

/* Branch and bound for the fewest variables that meet every leading monomial. */
static void search_cover(leads_t *leads, slong taken)
{
    slong needed = 0;
    const int *unmet = tightest(&needed, leads);
    if (!unmet) {
        leads->best = FLINT_MIN(leads->best, taken);
        return;
    }
    int *before = COPY(int, leads->chosen, leads->variables);
    for (slong j = 0; j < leads->variables && taken + needed < leads->best; j++)
        if (unmet[j] && leads->chosen[j] == OPEN) {
            leads->chosen[j] = TAKEN;
            search_cover(leads, taken + 1);
            leads->chosen[j] = BARRED;
        }
    memcpy(leads->chosen, before, leads->variables * sizeof(int));
    flint_free(before);
}

slong staircase_dimension(const basis_t *basis)
{
    leads_t leads = leads_of(basis, basis->ring.variables + 1);
    const slong n = leads.variables;
    slong taken = 0;
    for (slong k = 0; k < leads.count; k++) { /* a pure power leaves no choice */
        const int *exponents = leads.exponents + k * n;
        for (slong j = open_variables(&leads, exponents) == 1 ? 0 : n; j < n; j++)
            if (exponents[j]) {
                leads.chosen[j] = TAKEN;
                taken++;
            }
    }
    search_cover(&leads, taken);
    return n - leads_finish(&leads);
}

/* A leading monomial that still matters to a partial corner: it divides it so far, or would if the
   one variable `witness` were a step higher. */
typedef struct {
    const int *exponents;
    slong witness;
} relevant_t;

/* Narrows the list by the exponent just chosen for variable j. Returns the new length, or -1 if a
   chosen variable has lost its witnesses or a monomial divides whatever follows. */
static slong narrow(relevant_t *kept, const relevant_t *list, slong count, const leads_t *leads,
                    slong j)
{
    bool *witnessed = NEW(bool, j + 1), possible = true;
    slong length = 0;
    for (slong k = 0; possible && k < count; k++) {
        relevant_t item = list[k];
        const int excess = item.exponents[j] - leads->chosen[j];
        if (excess > 1 || (excess == 1 && item.witness >= 0))
            continue;
        if (excess == 1)
            item.witness = j;
        kept[length++] = item;
        possible = item.witness >= 0;
        if (possible)
            witnessed[item.witness] = true;
        for (slong later = j + 1; !possible && later < leads->variables; later++)
            possible = item.exponents[later] > 0;
    }
    for (slong k = 0; k <= j; k++)
        possible &= witnessed[k];
    flint_free(witnessed);
    return possible ? length : -1;
}

static void search_corners(leads_t *leads, const relevant_t *list, slong count, slong j,
                           slong degree)
{
    if (j == leads->variables) {
        leads->best = FLINT_MAX(leads->best, degree);
        return;
    }
    relevant_t *kept = NEW(relevant_t, count);
    for (int above = INT32_MAX;;) { /* each exponent that a witness for x_j could have */
        int next = 0;
        for (slong k = 0; k < count; k++)
            if (list[k].witness < 0 && list[k].exponents[j] < above)
                next = FLINT_MAX(next, list[k].exponents[j]);
        if (next == 0)
            break;
        above = next;
        leads->chosen[j] = next - 1;
        const slong length = narrow(kept, list, count, leads, j);
        if (length >= 0)
            search_corners(leads, kept, length, j + 1, degree + next - 1);
    }
    flint_free(kept);
}

slong staircase_corner_degree(const basis_t *basis)
{
    leads_t leads = leads_of(basis, -1);
    relevant_t *list = NEW(relevant_t, leads.count);
    for (slong k = 0; k < leads.count; k++)
        list[k] = (relevant_t){.exponents = leads.exponents + k * leads.variables, .witness = -1};
    search_corners(&leads, list, leads.count, 0, 0);
    flint_free(list);
    return leads_finish(&leads);
}

/* If x_n b is a proper multiple of a leading monomial m, then x_n divides m, and x_j m / x_n is
   standard for some other variable. */
bool staircase_is_generic(const basis_t *basis)
{
    const ring_t *ring = &basis->ring;
    const slong words = ring->words, last = ring->variables - 1;
    uint64_t *generators = ring_generators(ring), *shifted = NEW(uint64_t, words);
    bool generic = true;
    for (slong k = 0; generic && k < basis->minimal_length; k++) {
        const uint64_t *lead = basis->leads + k * words;
        if (!monomial_divides(generators + last * words, lead, ring))
            continue;
        for (slong j = 0; generic && j < last; j++) {
            for (slong w = 0; w < words; w++)
                shifted[w] = lead[w] - generators[last * words + w] + generators[j * words + w];
            generic = basis_reducer(basis, shifted) >= 0;
        }
    }
    flint_free(generators);
    flint_free(shifted);
    return generic;
}

uint64_t *ring_generators(const ring_t *ring)
{
    uint64_t *generators = NEW(uint64_t, (ring->variables + 1) * ring->words);
    int *exponents = NEW(int, ring->variables);
    for (slong j = 0; j < ring->variables; j++) {
        exponents[j] = 1;
        monomial_pack(generators + j * ring->words, exponents, ring);
        exponents[j] = 0;
    }
    flint_free(exponents);
    return generators;
}

/* The divisors of a standard monomial are standard. So one that is raised greedily may show at once
   that a finite staircase is too large. */
static bool plainly_exceeds(const basis_t *basis, const uint64_t *generators, slong limit)
{
    const slong n = basis->ring.variables, words = basis->ring.words;
    uint64_t *monomial = NEW(uint64_t, words);
    double divisors = 1;
    bool raised = true;
    for (slong exponent = 1; raised; exponent++) {
        raised = false;
        for (slong j = 0; j < n && divisors <= (double)limit + 0.5; j++) {
            for (slong w = 0; w < words; w++)
                monomial[w] += generators[j * words + w];
            const bool standard = basis_reducer(basis, monomial) < 0;
            for (slong w = 0; !standard && w < words; w++)
                monomial[w] -= generators[j * words + w];
            /* A variable that is refused once always is, so this one has that exponent. */
            divisors *= standard ? (double)(exponent + 1) / (double)exponent : 1;
            raised |= standard;
        }
    }
    flint_free(monomial);
    return divisors > (double)limit + 0.5;
}

/* Each standard monomial is reached once: from itself without its last variable. */
bool staircase_list(support_t *standard, const basis_t *basis, slong degree, slong limit)
{
    const ring_t *ring = &basis->ring;
    const slong words = ring->words;
    uint64_t *generators = ring_generators(ring);
    if (degree == WORD_MAX && plainly_exceeds(basis, generators, limit)) {
        flint_free(generators);
        return false;
    }
    uint64_t *list = NEW(uint64_t, words);
    slong capacity = words, length = degree >= 0 && basis_reducer(basis, list) < 0;
    for (slong k = 0; k < length && length <= limit; k++)
        for (slong j = ring->variables - 1;
             j >= 0 && monomial_degree(list + k * words, ring) < degree; j--) {
            RESERVE(list, capacity, (length + 1) * words);
            for (slong w = 0; w < words; w++)
                list[length * words + w] = list[k * words + w] + generators[j * words + w];
            length += basis_reducer(basis, list + length * words) < 0;
            if (monomial_divides(generators + j * words, list + k * words, ring))
                break;
        }
    if (length <= limit) {
        uint32_t *order = monomials_sort(list, length, ring);
        *standard = (support_t){.monomials = NEW(uint64_t, length * words), .length = length};
        for (slong k = 0; k < length; k++)
            memcpy(standard->monomials + k * words, list + order[length - 1 - k] * words,
                   words * sizeof(uint64_t));
        flint_free(order);
    }
    flint_free(generators);
    flint_free(list);
    return length <= limit;
}

slong staircase_count(const basis_t *basis, slong degree, slong limit)
{
    support_t standard;
    if (!staircase_list(&standard, basis, degree, limit))
        return WORD_MAX;
    flint_free(standard.monomials);
    return standard.length;
}
