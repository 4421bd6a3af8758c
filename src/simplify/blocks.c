/* Orders a square system into block-triangular form, from the pattern of which equation uses which
   unknown.

   Each equation is matched to an unknown that it uses. An unknown then depends on whatever its
   equation uses, and the blocks are the strong components of that relation (Dulmage and Mendelsohn,
   1958). Both searches walk through the nodes of the graph, so that a shared subexpression is not
   read again for each equation. */
#include "simplify/blocks.h"

enum { NONE = -1 };

typedef struct {
    const graph_t *graph;
    const system_t *equations;
    slong unknowns, nodes;
    slong *row_of;     /* by unknown, or NONE */
    slong *unknown_of; /* by row, or NONE */
} row_matching_t;

/* A breadth-first search for an unknown that has no row yet. */
typedef struct {
    slong *queue;
    slong length;
    slong *seen_by; /* by node: one more than the last row whose search came here */
    slong *via;     /* by node: the row through which it came */
} path_search_t;

/* The expression on whose nodes this one depends. */
static const poly_t *definition(const row_matching_t *matching, slong node)
{
    assert(matching->graph || node < matching->unknowns);
    return node < matching->unknowns ? matching->equations->polys + matching->row_of[node]
                                     : &matching->graph->nodes[node].operand;
}

/* Queues the nodes of an expression of row `via`. Returns a free unknown among them, or NONE. */
static slong visit(path_search_t *search, const row_matching_t *matching, const poly_t *expression,
                   slong via, slong row)
{
    for (slong k = 0; k < expression->pool_length; k++) {
        const slong node = expression->pool[k].variable;
        if (search->seen_by[node] == row + 1)
            continue;
        search->seen_by[node] = row + 1;
        search->via[node] = via;
        if (node < matching->unknowns && matching->row_of[node] == NONE)
            return node;
        search->queue[search->length++] = node;
    }
    return NONE;
}

/* Matches one more row, by an augmenting path. */
static bool match_row(row_matching_t *matching, path_search_t *search, slong row)
{
    search->length = 0;
    slong unknown = visit(search, matching, matching->equations->polys + row, row, row);
    for (slong k = 0; unknown == NONE && k < search->length; k++) {
        const slong node = search->queue[k];
        const slong via = node < matching->unknowns ? matching->row_of[node] : search->via[node];
        unknown = visit(search, matching, definition(matching, node), via, row);
    }
    if (unknown == NONE)
        return false;
    while (unknown != NONE) {
        const slong via = search->via[unknown], released = matching->unknown_of[via];
        matching->row_of[unknown] = via;
        matching->unknown_of[via] = unknown;
        unknown = released;
    }
    return true;
}

static bool match_all(row_matching_t *matching)
{
    path_search_t search = {.queue = NEW(slong, matching->nodes),
                            .seen_by = NEW(slong, matching->nodes),
                            .via = NEW(slong, matching->nodes)};
    for (slong j = 0; j < matching->unknowns; j++)
        matching->row_of[j] = matching->unknown_of[j] = NONE;
    bool matched = true;
    for (slong row = 0; matched && row < matching->unknowns; row++)
        matched = match_row(matching, &search, row);
    flint_free(search.queue);
    flint_free(search.seen_by);
    flint_free(search.via);
    return matched;
}

/* A node in Tarjan's depth-first search (1972). */
typedef struct {
    slong order; /* in which it was reached, from 1 */
    slong low;   /* the least order that it is known to lead to, among open nodes */
    slong next;  /* how many of its successors have been tried */
    slong parent;
    slong under; /* the node below it on the stack of open nodes */
    bool closed;
} vertex_t;

typedef struct {
    vertex_t *vertices;
    slong reached, top;
    slong *block_of; /* by unknown */
    slong blocks;
} strong_components_t;

static void open_vertex(strong_components_t *components, slong node, slong parent)
{
    const slong order = ++components->reached;
    components->vertices[node] =
        (vertex_t){.order = order, .low = order, .parent = parent, .under = components->top};
    components->top = node;
}

/* Takes a component off the stack. It is a block if it has an unknown. */
static void close_component(strong_components_t *components, slong root, slong unknowns)
{
    bool is_block = false;
    for (slong node = NONE; node != root;) {
        node = components->top;
        components->top = components->vertices[node].under;
        components->vertices[node].closed = true;
        if (node < unknowns) {
            components->block_of[node] = components->blocks;
            is_block = true;
        }
    }
    if (is_block)
        components->blocks++;
}

static void explore(strong_components_t *components, const row_matching_t *matching, slong root)
{
    vertex_t *vertices = components->vertices;
    open_vertex(components, root, NONE);
    for (slong node = root; node != NONE;) {
        vertex_t *here = vertices + node;
        const poly_t *expression = definition(matching, node);
        if (here->next < expression->pool_length) {
            const slong successor = expression->pool[here->next++].variable;
            if (vertices[successor].order == 0) {
                open_vertex(components, successor, node);
                node = successor;
            } else if (!vertices[successor].closed) {
                here->low = FLINT_MIN(here->low, vertices[successor].order);
            }
            continue;
        }
        if (here->low == here->order)
            close_component(components, node, matching->unknowns);
        else
            vertices[here->parent].low = FLINT_MIN(vertices[here->parent].low, here->low);
        node = here->parent;
    }
}

/* Numbers the blocks so that each comes after those it depends on, and returns how many they are.
 */
static slong find_components(slong *block_of, const row_matching_t *matching)
{
    strong_components_t components = {.vertices = NEW(vertex_t, matching->nodes), .top = NONE};
    components.block_of = block_of;
    for (slong j = 0; j < matching->unknowns; j++)
        if (components.vertices[j].order == 0)
            explore(&components, matching, j);
    flint_free(components.vertices);
    return components.blocks;
}

static void sort_into_blocks(blocks_t *blocks, const slong *block_of,
                             const row_matching_t *matching)
{
    const slong n = matching->unknowns;
    blocks->start = NEW(slong, blocks->count + 1);
    for (slong j = 0; j < n; j++)
        blocks->start[block_of[j] + 1]++;
    for (slong b = 0; b < blocks->count; b++)
        blocks->start[b + 1] += blocks->start[b];
    slong *next_unknown = COPY(slong, blocks->start, blocks->count);
    slong *next_row = COPY(slong, blocks->start, blocks->count);
    for (slong j = 0; j < n; j++) {
        const slong block_of_row = blocks->count > 1 ? block_of[matching->unknown_of[j]] : 0;
        blocks->unknowns[next_unknown[block_of[j]]++] = j;
        blocks->rows[next_row[block_of_row]++] = j;
    }
    flint_free(next_unknown);
    flint_free(next_row);
}

void blocks_init(blocks_t *blocks, const graph_t *graph, const system_t *equations)
{
    const slong n = equations->variables;
    row_matching_t matching = {.graph = graph,
                               .equations = equations,
                               .unknowns = n,
                               .nodes = graph ? graph->length : n,
                               .row_of = NEW(slong, n),
                               .unknown_of = NEW(slong, n)};
    slong *block_of = NEW(slong, n);
    *blocks = (blocks_t){.count = 1, .rows = NEW(slong, n), .unknowns = NEW(slong, n)};
    if (n > 1 && equations->length == n && match_all(&matching))
        blocks->count = find_components(block_of, &matching);
    sort_into_blocks(blocks, block_of, &matching);
    flint_free(block_of);
    flint_free(matching.row_of);
    flint_free(matching.unknown_of);
}

void blocks_clear(blocks_t *blocks)
{
    flint_free(blocks->start);
    flint_free(blocks->rows);
    flint_free(blocks->unknowns);
    *blocks = (blocks_t){0};
}
