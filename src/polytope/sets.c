/* Builds the set structures of linear-product start systems, and enumerates their roots' choices of
   sets by bipartite matching. */
#include "polytope/sets.h"

/* Of some items, each to a different one of some places. */
typedef struct {
    slong places;
    const bool **allowed; /* by item, then by place */
    slong *place_of;      /* by item; -1 while it has none */
    slong *item_at;       /* by place, likewise */
    bool *visited;        /* by place, in one search */
    const slong *prices;  /* or NULL. By place; of those that are free, the cheapest is taken. */
} set_matching_t;

static void matching_init(set_matching_t *matching, slong items, slong places)
{
    *matching = (set_matching_t){.places = places,
                                 .allowed = NEW(const bool *, items),
                                 .place_of = NEW(slong, items),
                                 .item_at = NEW(slong, places),
                                 .visited = NEW(bool, places)};
    memset(matching->place_of, -1, items * sizeof(slong));
    memset(matching->item_at, -1, places * sizeof(slong));
}

static void matching_clear(set_matching_t *matching)
{
    flint_free((void *)matching->allowed);
    flint_free(matching->place_of);
    flint_free(matching->item_at);
    flint_free(matching->visited);
}

static void put(set_matching_t *matching, slong item, slong place)
{
    matching->place_of[item] = place;
    matching->item_at[place] = item;
}

static bool augment(set_matching_t *matching, slong item)
{
    const bool *allowed = matching->allowed[item];
    slong found = -1;
    const slong *prices = matching->prices;
    for (slong p = 0; (found < 0 || prices) && p < matching->places; p++)
        if (allowed[p] && matching->item_at[p] < 0 && (found < 0 || prices[p] < prices[found]))
            found = p;
    for (slong p = 0; found < 0 && p < matching->places; p++)
        if (allowed[p] && !matching->visited[p]) {
            matching->visited[p] = true;
            found = augment(matching, matching->item_at[p]) ? p : found;
        }
    if (found >= 0)
        put(matching, item, found);
    return found >= 0;
}

/* Finds the item a place among these, if need be by moving others. If that fails, none has moved.
 */
static bool match(set_matching_t *matching, slong item, const bool *allowed)
{
    const slong old = matching->place_of[item];
    matching->allowed[item] = allowed;
    if (old >= 0 && allowed[old])
        return true;
    if (old >= 0)
        matching->item_at[old] = -1;
    memset(matching->visited, 0, matching->places * sizeof(bool));
    if (augment(matching, item))
        return true;
    if (old >= 0)
        put(matching, item, old);
    return false;
}

static slong degree_in_group(const poly_t *f, const slong *group_of, slong g)
{
    slong most = 0;
    for (slong t = 0; t < f->length; t++) {
        const power_t *powers = poly_powers(f, t);
        slong degree = 0;
        for (slong k = 0; k < f->terms[t].length; k++)
            degree += group_of[powers[k].variable] == g ? powers[k].exponent : 0;
        most = FLINT_MAX(most, degree);
    }
    return most;
}

void sets_init_groups(sets_t *sets, const system_t *system, const slong *group_of)
{
    const slong n = system->variables;
    slong groups = 0, count = 0, capacity = 0;
    for (slong j = 0; j < n; j++)
        groups = FLINT_MAX(groups, group_of[j] + 1);
    *sets = (sets_t){.n = n, .first = NEW(slong, n + 1)};
    for (slong i = 0; i < n; sets->first[++i] = count)
        for (slong g = 0; g < groups; g++)
            for (slong left = degree_in_group(system->polys + i, group_of, g); left > 0; left--) {
                RESERVE(sets->members, capacity, (count + 1) * n);
                for (slong j = 0; j < n; j++)
                    sets_members(sets, count)[j] = group_of[j] == g;
                count++;
            }
}

/* The set, not yet used, that takes a factor which fits none. For a term of the highest degree it
   is the first, which keeps like factors together. Otherwise it is the largest, so that the others
   stay small. */
static slong choose_set(const set_matching_t *matching, bool highest)
{
    const slong *sizes = matching->prices;
    slong best = -1;
    for (slong s = 0; s < matching->places; s++)
        if (matching->item_at[s] < 0 && (best < 0 || (!highest && sizes[s] > sizes[best])))
            best = s;
    return best;
}

/* `sets_with` says for each unknown which of the equation's sets have it. */
static void cover_term(bool *sets_with, slong *sizes, const poly_t *f, slong t)
{
    const slong count = poly_degree(f), degree = f->terms[t].degree;
    const power_t *powers = poly_powers(f, t);
    slong *factors = NEW(slong, degree);
    set_matching_t matching;
    matching_init(&matching, degree, count);
    matching.prices = sizes; /* which leaves the large sets for new factors */
    for (slong k = 0, item = 0; k < f->terms[t].length; k++)
        for (slong e = 0; e < powers[k].exponent; e++, item++) {
            factors[item] = powers[k].variable;
            match(&matching, item, sets_with + factors[item] * count);
        }
    for (slong item = 0; item < degree; item++)
        if (matching.place_of[item] < 0) {
            const slong s = choose_set(&matching, degree == count);
            put(&matching, item, s);
            sets_with[factors[item] * count + s] = true;
            sizes[s]++;
        }
    matching_clear(&matching);
    flint_free(factors);
}

void sets_init_greedily(sets_t *sets, const system_t *system)
{
    const slong n = system->variables;
    *sets = (sets_t){.n = n, .first = NEW(slong, n + 1)};
    for (slong i = 0; i < n; i++)
        sets->first[i + 1] = sets->first[i] + poly_degree(system->polys + i);
    sets->members = NEW(bool, sets->first[n] * n);
    for (slong i = 0; i < n; i++) {
        const poly_t *f = system->polys + i;
        const slong count = poly_degree(f);
        bool *sets_with = NEW(bool, count *n);
        slong *sizes = NEW(slong, count);
        for (slong t = 0; t < f->length; t++)
            cover_term(sets_with, sizes, f, t);
        for (slong k = 0; k < n * count; k++)
            sets_members(sets, sets->first[i] + k % count)[k / count] = sets_with[k];
        flint_free(sets_with);
        flint_free(sizes);
    }
}

void sets_clear(sets_t *sets)
{
    flint_free(sets->first);
    flint_free(sets->members);
}

/* It always holds a representative for every equation, from any of its sets while none is picked.
   So it meets no dead end. */
typedef struct {
    const sets_t *sets;
    bool *unions; /* by equation, then by unknown */
    slong *picked;
    set_matching_t representatives;
    random_t *sample;
    pick_visitor *visit;
    void *data;
    bool goes_on;
} pick_walk_t;

/* Visits all picks that keep the sets of the equations before i, or one at random. */
static void descend(pick_walk_t *walk, slong i)
{
    const sets_t *sets = walk->sets;
    if (i == sets->n) {
        walk->goes_on = walk->visit(walk->data, walk->picked);
        return;
    }
    const slong count = sets->first[i + 1] - sets->first[i];
    const slong offset = walk->sample ? (slong)random_below(walk->sample, count) : 0;
    for (slong k = 0; walk->goes_on && k < count; k++) {
        walk->picked[i] = sets->first[i] + (k + offset) % count;
        if (!match(&walk->representatives, i, sets_members(sets, walk->picked[i])))
            continue;
        descend(walk, i + 1);
        if (walk->sample)
            break;
    }
    walk->representatives.allowed[i] = walk->unions + i * sets->n;
}

void sets_walk(const sets_t *sets, random_t *sample, pick_visitor *visit, void *data)
{
    const slong n = sets->n;
    pick_walk_t walk = {.sets = sets,
                        .unions = NEW(bool, n *n),
                        .picked = NEW(slong, n),
                        .sample = sample,
                        .visit = visit,
                        .data = data,
                        .goes_on = true};
    matching_init(&walk.representatives, n, n);
    for (slong i = 0; walk.goes_on && i < n; i++) {
        for (slong k = sets->first[i] * n; k < sets->first[i + 1] * n; k++)
            walk.unions[i * n + k % n] |= sets->members[k];
        walk.goes_on = match(&walk.representatives, i, walk.unions + i * n);
    }
    while (walk.goes_on) {
        descend(&walk, 0);
        walk.goes_on &= sample != NULL;
    }
    matching_clear(&walk.representatives);
    flint_free(walk.unions);
    flint_free(walk.picked);
}

static bool count_down(void *left, const slong *picked)
{
    (void)picked;
    return --*(slong *)left > 0;
}

slong sets_count(const sets_t *sets, slong most)
{
    slong left = most;
    if (most > 0)
        sets_walk(sets, NULL, count_down, &left);
    return most - left;
}
