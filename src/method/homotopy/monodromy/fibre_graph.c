#include "method/homotopy/monodromy/fibre_graph.h"
#include "base/cpu.h"
#include "method/homotopy/monodromy/seed.h"

/* Points are sized as if no smaller than this, since a root may be 0. */
#define LEAST_SIZE 1e-4
/* Keys are hashed in cells this wide: far more than those of the same point can differ. */
#define CELL (100 * SAME_POINT)

enum { FIRST_MASK = 63 };

static fibre_t *new_fibre(web_t *web)
{
    RESERVE(web->fibres, web->fibre_capacity, web->fibre_count + 1);
    fibre_t *fibre = web->fibres + web->fibre_count++;
    *fibre = (fibre_t){.table = NEW(int32_t, FIRST_MASK + 1), .mask = FIRST_MASK};
    return fibre;
}

void web_init(web_t *web, const variations_t *family, random_t *random)
{
    *web = (web_t){.family = family, .form = NEW(cplx, family->n)};
    for (slong j = 0; j < family->n; j++)
        web->form[j] = cplx_polar(1 / (double)family->n, TWO_PI * random_unit(random));
    member_init_copy(&new_fibre(web)->member, family, &family->target);
}

void web_prune(web_t *web, slong kept)
{
    while (web->edge_count > 0) {
        edge_t *edge = web->edges + --web->edge_count;
        flint_free(edge->ends[0].covered);
        flint_free(edge->ends[1].covered);
        flint_free(edge->turns);
    }
    while (web->fibre_count > kept) {
        fibre_t *fibre = web->fibres + --web->fibre_count;
        member_clear(&fibre->member);
        flint_free(fibre->points);
        flint_free(fibre->table);
    }
}

void web_clear(web_t *web)
{
    web_prune(web, 0);
    flint_free(web->form);
    flint_free(web->fibres);
    flint_free(web->edges);
}

slong web_add_fibre(web_t *web, double shift, random_t *random)
{
    member_init_random(&new_fibre(web)->member, web->family, shift, random);
    return web->fibre_count - 1;
}

slong web_add_neighbour(web_t *web, const bool *marked, double shift, random_t *random)
{
    member_t *member = &new_fibre(web)->member;
    member_init_copy(member, web->family, &web->family->target);
    for (slong i = 0; i < web->family->n; i++)
        member->sides[i] = cplx_scale(random_cplx(random, -1, 1), marked[i] ? shift : 0);
    return web->fibre_count - 1;
}

void web_add_edge(web_t *web, slong first, slong second, random_t *random)
{
    cplx *turns = NEW(cplx, web->family->n);
    for (slong i = 0; i < web->family->n; i++)
        turns[i] = cplx_polar(1, TWO_PI * random_unit(random));
    RESERVE(web->edges, web->edge_capacity, web->edge_count + 1);
    web->edges[web->edge_count++] =
        (edge_t){.ends = {{.fibre = first}, {.fibre = second}}, .turns = turns};
}

static double point_size(const cplx *point, slong n)
{
    double size = 0;
    for (slong j = 0; j < n; j++)
        size = fmax(size, cplx_size(point[j]));
    return size + LEAST_SIZE;
}

static bool is_same(const cplx *a, const cplx *b, slong n)
{
    const double tolerance = SAME_POINT * point_size(a, n);
    for (slong j = 0; j < n; j++)
        if (cplx_size(cplx_sub(a[j], b[j])) > tolerance)
            return false;
    return true;
}

/* It changes little with a relative change of the point, whatever its size. */
static slong cell_of(const web_t *web, const cplx *point)
{
    const double size = point_size(point, web->family->n);
    double key = log(size);
    for (slong j = 0; j < web->family->n; j++)
        key += cplx_mul(web->form[j], point[j]).re / size;
    return lround(key / CELL);
}

/* The entry of this point among those of the cell, or else an empty one. */
static int32_t *find_entry(const fibre_t *fibre, slong cell, const cplx *point, slong n)
{
    for (ulong at = random_mix(cell, 0);; at++) {
        int32_t *entry = fibre->table + (at & fibre->mask);
        if (*entry == 0 || is_same(point, fibre->points + (*entry - 1) * n, n))
            return entry;
    }
}

static void grow_table(fibre_t *fibre, const web_t *web)
{
    const slong n = web->family->n;
    flint_free(fibre->table);
    fibre->mask = 4 * fibre->mask + 3;
    fibre->table = NEW(int32_t, fibre->mask + 1);
    for (slong k = 0; k < fibre->count; k++) {
        const cplx *point = fibre->points + k * n;
        *find_entry(fibre, cell_of(web, point), point, n) = (int32_t)k + 1;
    }
}

slong web_include(web_t *web, slong number, const cplx *point)
{
    fibre_t *fibre = web->fibres + number;
    const slong n = web->family->n, cell = cell_of(web, point);
    for (slong near = cell - 1; near <= cell + 1; near++) {
        const int32_t *entry = find_entry(fibre, near, point, n);
        if (*entry != 0)
            return *entry - 1;
    }
    if (2 * fibre->count > fibre->mask)
        grow_table(fibre, web);
    RESERVE(fibre->points, fibre->capacity, (fibre->count + 1) * n);
    memcpy(fibre->points + fibre->count * n, point, n * sizeof(cplx));
    *find_entry(fibre, cell, point, n) = (int32_t)fibre->count + 1;
    return fibre->count++;
}

void web_plant(web_t *web, slong fibre, random_t *random)
{
    cplx *root = NEW(cplx, web->family->n);
    seed_fit(&web->fibres[fibre].member, root, web->family, random);
    web_include(web, fibre, root);
    flint_free(root);
}

slong web_largest_fibre(const web_t *web)
{
    slong largest = 0;
    for (slong k = 0; k < web->fibre_count; k++)
        largest = FLINT_MAX(largest, web->fibres[k].count);
    return largest;
}

double web_bytes(const web_t *web)
{
    double bytes = 0;
    for (const fibre_t *fibre = web->fibres; fibre < web->fibres + web->fibre_count; fibre++)
        bytes += (double)fibre->capacity * sizeof(cplx) + (double)fibre->mask * sizeof(int32_t);
    return bytes;
}

slong crossing_pending(const crossing_t *crossing, const web_t *web)
{
    return web->fibres[crossing->from->fibre].count - crossing->from->count;
}

/* A path ends at one of the roots that the edge has not covered, and some of those are unknown.
   A few paths cost as much as a vector's worth, so they wait for company. */
bool web_choose(crossing_t *best, web_t *web, slong degree)
{
    double best_merit = 0;
    for (edge_t *edge = web->edges; edge < web->edges + web->edge_count; edge++)
        for (int end = 0; end < 2; end++) {
            const crossing_t crossing = {
                .edge = edge, .from = edge->ends + end, .to = edge->ends + (1 - end)};
            const double pending = (double)crossing_pending(&crossing, web);
            const double unknown = (double)(degree + 1 - web->fibres[crossing.to->fibre].count);
            const double uncovered = (double)(degree + 1 - crossing.to->count);
            const double merit = unknown / uncovered * pending / (pending + LANES);
            if (merit > best_merit) {
                best_merit = merit;
                *best = crossing;
            }
        }
    return best_merit > 0;
}

void terminal_cover(terminal_t *terminal, slong root)
{
    RESERVE(terminal->covered, terminal->capacity, root + 1);
    while (terminal->length <= root)
        terminal->covered[terminal->length++] = false;
    terminal->count += !terminal->covered[root];
    terminal->covered[root] = true;
    while (terminal->next < terminal->length && terminal->covered[terminal->next])
        terminal->next++;
}

const cplx *crossing_take(const crossing_t *crossing, const web_t *web)
{
    const slong root = crossing->from->next;
    terminal_cover(crossing->from, root);
    return web->fibres[crossing->from->fibre].points + root * web->family->n;
}

/* To turn the second member back gives the same path as to turn the first one on. */
void crossing_start(member_t *start, const crossing_t *crossing, const web_t *web)
{
    const program_t *program = &web->family->program;
    const edge_t *edge = crossing->edge;
    member_init_copy(start, web->family, &web->fibres[crossing->from->fibre].member);
    for (slong i = 0; i < web->family->n; i++) {
        const cplx turn = crossing->from == edge->ends ? edge->turns[i] : cplx_conj(edge->turns[i]);
        for (slong t = program->start[i]; t < program->start[i + 1]; t++)
            start->coefficients[t] = cplx_mul(start->coefficients[t], turn);
        start->sides[i] = cplx_mul(start->sides[i], turn);
    }
}
