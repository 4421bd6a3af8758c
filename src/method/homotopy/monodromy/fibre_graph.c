/* The graph of fibres for monodromy: a hash table of approximate points for each fibre, and the
   choice of the edge to track next. */
#include "method/homotopy/monodromy/fibre_graph.h"
#include "base/cpu.h"
#include "method/homotopy/monodromy/seed.h"
#include "base/cplx_vec.h"

/* Points are sized as if no smaller than this, since a root may be 0. */
#define LEAST_SIZE 1e-4
/* Keys are hashed in cells this wide: far more than those of the same point can differ. */
#define HASH_CELL_WIDTH (100 * SAME_POINT)

enum { FIRST_MASK = 63 };

static fibre_t *new_fibre(fibre_graph_t *graph)
{
    RESERVE(graph->fibres, graph->fibre_capacity, graph->fibre_count + 1);
    fibre_t *fibre = graph->fibres + graph->fibre_count++;
    *fibre = (fibre_t){.table = NEW(int32_t, FIRST_MASK + 1), .mask = FIRST_MASK};
    return fibre;
}

void fibre_graph_init(fibre_graph_t *graph, const variations_t *family, random_t *random)
{
    *graph = (fibre_graph_t){.family = family, .form = NEW(cplx, family->n)};
    for (slong j = 0; j < family->n; j++)
        graph->form[j] = cplx_polar(1 / (double)family->n, TWO_PI * random_unit(random));
    member_init_copy(&new_fibre(graph)->member, family, &family->target);
}

void fibre_graph_prune(fibre_graph_t *graph, slong kept)
{
    while (graph->edge_count > 0) {
        fibre_edge_t *edge = graph->edges + --graph->edge_count;
        flint_free(edge->ends[0].covered);
        flint_free(edge->ends[1].covered);
        flint_free(edge->turns);
    }
    while (graph->fibre_count > kept) {
        fibre_t *fibre = graph->fibres + --graph->fibre_count;
        member_clear(&fibre->member);
        flint_free(fibre->points);
        flint_free(fibre->table);
    }
}

void fibre_graph_clear(fibre_graph_t *graph)
{
    fibre_graph_prune(graph, 0);
    flint_free(graph->form);
    flint_free(graph->fibres);
    flint_free(graph->edges);
}

slong fibre_graph_add_fibre(fibre_graph_t *graph, double shift, random_t *random)
{
    member_init_random(&new_fibre(graph)->member, graph->family, shift, random);
    return graph->fibre_count - 1;
}

slong fibre_graph_add_neighbour(fibre_graph_t *graph, const bool *marked, double shift,
                                random_t *random)
{
    member_t *member = &new_fibre(graph)->member;
    member_init_copy(member, graph->family, &graph->family->target);
    for (slong i = 0; i < graph->family->n; i++)
        member->sides[i] =
            cplx_scale(variations_random_number(random, -1, 1), marked[i] ? shift : 0);
    return graph->fibre_count - 1;
}

void fibre_graph_add_edge(fibre_graph_t *graph, slong first, slong second, random_t *random)
{
    cplx *turns = NEW(cplx, graph->family->n);
    for (slong i = 0; i < graph->family->n; i++)
        turns[i] = cplx_random_phase(random);
    RESERVE(graph->edges, graph->edge_capacity, graph->edge_count + 1);
    graph->edges[graph->edge_count++] =
        (fibre_edge_t){.ends = {{.fibre = first}, {.fibre = second}}, .turns = turns};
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
static slong cell_of(const fibre_graph_t *graph, const cplx *point)
{
    const double size = point_size(point, graph->family->n);
    double key = log(size);
    for (slong j = 0; j < graph->family->n; j++)
        key += cplx_mul(graph->form[j], point[j]).re / size;
    return lround(key / HASH_CELL_WIDTH);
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

static void grow_table(fibre_t *fibre, const fibre_graph_t *graph)
{
    const slong n = graph->family->n;
    flint_free(fibre->table);
    fibre->mask = 4 * fibre->mask + 3;
    fibre->table = NEW(int32_t, fibre->mask + 1);
    for (slong k = 0; k < fibre->count; k++) {
        const cplx *point = fibre->points + k * n;
        *find_entry(fibre, cell_of(graph, point), point, n) = (int32_t)k + 1;
    }
}

slong fibre_graph_include(fibre_graph_t *graph, slong number, const cplx *point)
{
    fibre_t *fibre = graph->fibres + number;
    const slong n = graph->family->n, cell = cell_of(graph, point);
    for (slong near = cell - 1; near <= cell + 1; near++) {
        const int32_t *entry = find_entry(fibre, near, point, n);
        if (*entry != 0)
            return *entry - 1;
    }
    if (2 * fibre->count > fibre->mask)
        grow_table(fibre, graph);
    RESERVE(fibre->points, fibre->capacity, (fibre->count + 1) * n);
    memcpy(fibre->points + fibre->count * n, point, n * sizeof(cplx));
    *find_entry(fibre, cell, point, n) = (int32_t)fibre->count + 1;
    return fibre->count++;
}

void fibre_graph_plant(fibre_graph_t *graph, slong fibre, random_t *random)
{
    cplx *root = NEW(cplx, graph->family->n);
    seed_fit(&graph->fibres[fibre].member, root, graph->family, random);
    fibre_graph_include(graph, fibre, root);
    flint_free(root);
}

slong fibre_graph_largest_fibre(const fibre_graph_t *graph)
{
    slong largest = 0;
    for (slong k = 0; k < graph->fibre_count; k++)
        largest = FLINT_MAX(largest, graph->fibres[k].count);
    return largest;
}

double fibre_graph_bytes(const fibre_graph_t *graph)
{
    double bytes = 0;
    for (const fibre_t *fibre = graph->fibres; fibre < graph->fibres + graph->fibre_count; fibre++)
        bytes += (double)fibre->capacity * sizeof(cplx) + (double)fibre->mask * sizeof(int32_t);
    return bytes;
}

slong crossing_pending(const crossing_t *crossing, const fibre_graph_t *graph)
{
    return graph->fibres[crossing->from->fibre].count - crossing->from->count;
}

/* The merit of a crossing is the chance of a new root: a path ends at one of the roots that the
   edge has not covered, and some of those are unknown. Fewer than LANES paths cost as much as
   LANES, so a crossing with few pending roots counts for less. */
bool fibre_graph_choose(crossing_t *best, fibre_graph_t *graph, slong degree)
{
    double best_merit = 0;
    for (fibre_edge_t *edge = graph->edges; edge < graph->edges + graph->edge_count; edge++)
        for (int end = 0; end < 2; end++) {
            const crossing_t crossing = {
                .edge = edge, .from = edge->ends + end, .to = edge->ends + (1 - end)};
            const double pending = (double)crossing_pending(&crossing, graph);
            const double unknown = (double)(degree + 1 - graph->fibres[crossing.to->fibre].count);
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

const cplx *crossing_take(const crossing_t *crossing, const fibre_graph_t *graph)
{
    const slong root = crossing->from->next;
    terminal_cover(crossing->from, root);
    return graph->fibres[crossing->from->fibre].points + root * graph->family->n;
}

/* In the reverse direction, the conjugate rotation of the second member gives the same path. */
void crossing_start(member_t *start, const crossing_t *crossing, const fibre_graph_t *graph)
{
    const program_t *program = &graph->family->program;
    const fibre_edge_t *edge = crossing->edge;
    member_init_copy(start, graph->family, &graph->fibres[crossing->from->fibre].member);
    for (slong i = 0; i < graph->family->n; i++) {
        const cplx turn = crossing->from == edge->ends ? edge->turns[i] : cplx_conj(edge->turns[i]);
        for (slong t = program->start[i]; t < program->start[i + 1]; t++)
            start->coefficients[t] = cplx_mul(start->coefficients[t], turn);
        start->sides[i] = cplx_mul(start->sides[i], turn);
    }
}
