/* Computes the multihomogeneous Bézout bound, and searches for the partition that makes it
   least.

   The linear forms are multiplied in one by one, and only the terms that can still grow into the
   wanted one are kept. A group that has met all its equations then has one exponent in all terms,
   so the work depends only on the groups that are open at a time. */
#include "polytope/groups.h"

#include <flint/fmpz_mpoly.h>

enum {
    MOST_EXHAUSTIVE = 8,     /* 4140 partitions */
    SEARCH_STEPS = 20000000, /* a fraction of a second */
    TRIAL_STEPS = SEARCH_STEPS / 10,
    GROUPS_IN_WORD = 8 /* as FLINT packs small exponents */
};

typedef struct {
    slong equations, groups;
    slong *sizes;
    slong *degrees; /* by equation, then by group */
    slong *waiting; /* for each group, the equations with it that are still to come */
} degree_table_t;

static slong count_groups(const slong *group_of, slong n)
{
    slong groups = 1;
    for (slong j = 0; j < n; j++)
        groups = FLINT_MAX(groups, group_of[j] + 1);
    return groups;
}

static void table_init(degree_table_t *table, const system_t *system, const slong *group_of)
{
    const slong groups = count_groups(group_of, system->variables);
    *table = (degree_table_t){.equations = system->length,
                              .groups = groups,
                              .sizes = NEW(slong, groups),
                              .degrees = NEW(slong, groups * system->length),
                              .waiting = NEW(slong, groups)};
    for (slong j = 0; j < system->variables; j++)
        table->sizes[group_of[j]]++;
    slong *in_term = NEW(slong, groups);
    for (slong i = 0; i < system->length; i++) {
        const poly_t *f = system->polys + i;
        slong *degrees = table->degrees + i * groups;
        for (slong t = 0; t < f->length; t++) {
            const power_t *powers = poly_powers(f, t);
            for (slong k = 0; k < f->terms[t].length; k++)
                in_term[group_of[powers[k].variable]] += powers[k].exponent;
            for (slong k = 0; k < f->terms[t].length; k++) {
                const slong g = group_of[powers[k].variable];
                degrees[g] = FLINT_MAX(degrees[g], in_term[g]);
                in_term[g] = 0;
            }
        }
        for (slong g = 0; g < groups; g++)
            table->waiting[g] += degrees[g] > 0;
    }
    flint_free(in_term);
}

static void table_clear(degree_table_t *table)
{
    flint_free(table->sizes);
    flint_free(table->degrees);
    flint_free(table->waiting);
}

/* Each time takes the equation that brings in the fewest new groups, which keeps independent parts
   apart and follows a triangular or banded system. The caller frees the list. */
static slong *order_equations(const degree_table_t *table)
{
    const slong n = table->equations, groups = table->groups;
    slong *order = NEW(slong, n), *new_groups = NEW(slong, n);
    bool *opened = NEW(bool, groups);
    for (slong i = 0; i < n; i++) {
        order[i] = i;
        for (slong g = 0; g < groups; g++)
            new_groups[i] += table->degrees[i * groups + g] > 0;
    }
    for (slong done = 0; done < n; done++) {
        slong best = done;
        for (slong k = done + 1; groups > 1 && k < n; k++)
            if (new_groups[order[k]] < new_groups[order[best]])
                best = k;
        const slong next = order[best];
        order[best] = order[done];
        order[done] = next;
        for (slong g = 0; g < groups; g++) {
            if (opened[g] || table->degrees[next * groups + g] == 0)
                continue;
            opened[g] = true;
            for (slong i = 0; i < n; i++)
                new_groups[i] -= table->degrees[i * groups + g] > 0;
        }
    }
    flint_free(new_groups);
    flint_free(opened);
    return order;
}

/* Sets the linear form of an equation, which then no longer waits. */
static void take_form(fmpz_mpoly_t form, degree_table_t *table, slong equation,
                      const fmpz_mpoly_ctx_t ring)
{
    ulong *exponents = NEW(ulong, table->groups);
    fmpz_mpoly_zero(form, ring);
    for (slong g = 0; g < table->groups; g++) {
        const slong degree = table->degrees[equation * table->groups + g];
        if (degree == 0)
            continue;
        exponents[g] = 1;
        fmpz_mpoly_push_term_si_ui(form, degree, exponents, ring);
        exponents[g] = 0;
        table->waiting[g]--;
    }
    flint_free(exponents);
}

/* Keeps the terms in which no group is overfull, or emptier than its equations can make up. */
static void keep_viable(fmpz_mpoly_t viable, const fmpz_mpoly_t all, const degree_table_t *table,
                        const fmpz_mpoly_ctx_t ring)
{
    ulong *exponents = NEW(ulong, table->groups);
    fmpz_mpoly_zero(viable, ring);
    for (slong t = 0; t < all->length; t++) {
        fmpz_mpoly_get_term_exp_ui(exponents, all, t, ring);
        bool fits = true;
        for (slong g = 0; fits && g < table->groups; g++) {
            const slong room = table->sizes[g] - (slong)exponents[g];
            fits = room >= 0 && room <= table->waiting[g];
        }
        if (fits)
            fmpz_mpoly_push_term_fmpz_ui(viable, all->coeffs + t, exponents, ring);
    }
    flint_free(exponents);
}

/* Takes its work from `steps`, and fails if they run out. */
static bool bound_within(fmpz_t bound, slong *steps, const system_t *system, const slong *group_of)
{
    const slong table_size = system->length * count_groups(group_of, system->variables);
    if (table_size > *steps)
        return false;
    *steps -= table_size;
    degree_table_t table;
    table_init(&table, system, group_of);
    slong *order = order_equations(&table);
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_t product, form, expanded;
    fmpz_mpoly_ctx_init(ring, table.groups, ORD_LEX);
    fmpz_mpoly_init(product, ring);
    fmpz_mpoly_init(form, ring);
    fmpz_mpoly_init(expanded, ring);
    fmpz_mpoly_one(product, ring);
    slong done = 0;
    for (; done < table.equations; done++) {
        take_form(form, &table, order[done], ring);
        const slong cost = product->length * form->length * (1 + table.groups / GROUPS_IN_WORD);
        if (cost > *steps)
            break;
        *steps -= cost;
        fmpz_mpoly_mul_johnson(expanded, product, form, ring);
        keep_viable(product, expanded, &table, ring);
    }
    fmpz_zero(bound);
    if (product->length > 0)
        fmpz_set(bound, product->coeffs);
    fmpz_mpoly_clear(product, ring);
    fmpz_mpoly_clear(form, ring);
    fmpz_mpoly_clear(expanded, ring);
    fmpz_mpoly_ctx_clear(ring);
    flint_free(order);
    table_clear(&table);
    return done == system->length;
}

bool groups_bound(fmpz_t bound, const system_t *system, const slong *group_of)
{
    slong steps = GROUPS_MOST_STEPS;
    return bound_within(bound, &steps, system, group_of);
}

typedef struct {
    const system_t *system;
    slong *best, *trial;
    fmpz_t least;
    slong steps; /* that are left */
    slong setup; /* the steps that any trial takes */
} partition_search_t;

static void renumber(slong *group_of, slong n)
{
    slong *label = NEW(slong, n + 1), groups = 0; /* one more than the new number, or 0 */
    for (slong j = 0; j < n; j++) {
        if (label[group_of[j]] == 0)
            label[group_of[j]] = ++groups;
        group_of[j] = label[group_of[j]] - 1;
    }
    flint_free(label);
}

/* Makes the trial the best partition if its bound is lower, or as low with fewer groups. */
static bool try_partition(partition_search_t *search)
{
    const slong n = search->system->variables;
    slong steps = TRIAL_STEPS;
    fmpz_t bound;
    fmpz_init(bound);
    renumber(search->trial, n);
    bool better = bound_within(bound, &steps, search->system, search->trial);
    if (better && fmpz_equal(bound, search->least))
        better = count_groups(search->trial, n) < count_groups(search->best, n);
    else if (better)
        better = fmpz_cmp(bound, search->least) < 0;
    if (better) {
        fmpz_swap(search->least, bound);
        memcpy(search->best, search->trial, n * sizeof(slong));
    }
    search->steps -= search->setup + TRIAL_STEPS - steps;
    fmpz_clear(bound);
    return better;
}

/* Tries every way to place the unknowns from j on, when the earlier ones fill so many groups. */
static void try_all(partition_search_t *search, slong j, slong groups)
{
    if (j == search->system->variables) {
        try_partition(search);
        return;
    }
    for (slong g = 0; g <= groups; g++) {
        search->trial[j] = g;
        try_all(search, j + 1, FLINT_MAX(groups, g + 1));
    }
}

/* Marks the groups of the unknowns before j that share a term with it. */
static void mark_partners(bool *taken, const poly_t *f, const slong *group_of, slong j)
{
    for (slong t = 0; t < f->length; t++) {
        const power_t *powers = poly_powers(f, t);
        slong k = 0;
        while (k < f->terms[t].length && powers[k].variable < j)
            k++;
        if (k < f->terms[t].length && powers[k].variable == j)
            while (k-- > 0)
                taken[group_of[powers[k].variable]] = true;
    }
}

/* Puts each unknown in the first group that has none that it multiplies. This finds multilinear
   structure, to which no chain of improving moves need lead. */
static void try_colouring(partition_search_t *search)
{
    const system_t *system = search->system;
    for (slong j = 0; j < system->variables; j++) {
        bool *taken = NEW(bool, j + 1);
        for (slong i = 0; i < system->length; i++)
            mark_partners(taken, system->polys + i, search->trial, j);
        search->trial[j] = 0;
        while (taken[search->trial[j]])
            search->trial[j]++;
        flint_free(taken);
    }
    try_partition(search);
}

/* Tries each unknown in each other group and in a new one; alone, or with all of its group. */
static bool try_moves(partition_search_t *search, bool whole_group)
{
    const slong n = search->system->variables;
    const slong *best = search->best;
    bool improved = false;
    for (slong j = 0; j < n && search->steps > 0; j++) {
        for (slong g = 0; g <= count_groups(best, n) && search->steps > 0; g++) {
            if (g == best[j])
                continue;
            for (slong k = 0; k < n; k++)
                search->trial[k] = k == j || (whole_group && best[k] == best[j]) ? g : best[k];
            improved |= try_partition(search);
        }
    }
    return improved;
}

static void search_locally(partition_search_t *search)
{
    try_colouring(search);
    for (slong j = 0; j < search->system->variables; j++)
        search->trial[j] = j;
    try_partition(search);
    for (bool improved = true; improved;)
        improved = try_moves(search, false) || try_moves(search, true);
}

void groups_search(slong *group_of, const system_t *system)
{
    const slong n = system->variables;
    partition_search_t search = {.system = system,
                                 .best = group_of,
                                 .trial = NEW(slong, n),
                                 .steps = SEARCH_STEPS,
                                 .setup = system_terms(system) + n * n};
    memset(group_of, 0, n * sizeof(slong));
    fmpz_init(search.least);
    system_bezout(search.least, system);
    if (n <= MOST_EXHAUSTIVE)
        try_all(&search, 0, 0);
    else
        search_locally(&search);
    fmpz_clear(search.least);
    flint_free(search.trial);
}
