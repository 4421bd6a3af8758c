/* The graph of fibres for monodromy. A vertex, or fibre, is a member of the family with its known
   roots. An edge is a homotopy between two members, and remembers which roots it has carried. This
   is the homotopy graph of Duff, Hill, Jensen, Lee, Leykin and Sommars, "Solving polynomial systems
   via homotopy continuation and monodromy" (2019). */
#ifndef PSOLVE_METHOD_HOMOTOPY_MONODROMY_FIBRE_GRAPH_H
#define PSOLVE_METHOD_HOMOTOPY_MONODROMY_FIBRE_GRAPH_H

#include "method/homotopy/monodromy/family.h"

/* Points that differ by less than this, relative to their size, are taken for the same. */
#define SAME_POINT 1e-8

typedef struct {
    member_t member;
    cplx *points;
    slong count, capacity;
    int32_t *table; /* of the points' numbers from 1, by open addressing */
    slong mask;
} fibre_t;

/* A root is covered once a path along the edge has left it or reached it. */
typedef struct {
    slong fibre;
    bool *covered;
    slong length, capacity; /* of `covered`; later roots are not */
    slong count, next;      /* how many are covered; all before `next` are */
} terminal_t;

/* The segment from one member to another, after each equation of the first has been turned by an
   angle. Other angles make another path between the same roots. */
typedef struct {
    terminal_t ends[2];
    cplx *turns;
} fibre_edge_t;

/* An edge, with the end to start from. */
typedef struct {
    const fibre_edge_t *edge;
    terminal_t *from, *to;
} crossing_t;

enum { TARGET_FIBRE = 0 };

typedef struct {
    const variations_t *family;
    cplx *form; /* random, to hash points */
    fibre_t *fibres;
    slong fibre_count, fibre_capacity;
    fibre_edge_t *edges;
    slong edge_count, edge_capacity;
} fibre_graph_t;

/* Has the target's fibre alone, with no root yet. */
void fibre_graph_init(fibre_graph_t *graph, const variations_t *family, random_t *random);
void fibre_graph_clear(fibre_graph_t *graph);

/* Drops all edges, and all fibres but the first `kept`. */
void fibre_graph_prune(fibre_graph_t *graph, slong kept);

/* Adds a fibre as member_init_random draws it, and returns its number. */
slong fibre_graph_add_fibre(fibre_graph_t *graph, double shift, random_t *random);

/* The same for the target with right-hand sides of about this size in the marked equations. */
slong fibre_graph_add_neighbour(fibre_graph_t *graph, const bool *marked, double shift,
                                random_t *random);
void fibre_graph_add_edge(fibre_graph_t *graph, slong first, slong second, random_t *random);

/* Returns the number of this finite point in the fibre, at whose end it is added if it is new. */
slong fibre_graph_include(fibre_graph_t *graph, slong fibre, const cplx *point);

/* Changes the member of a fibre that is empty and has no edge, to give it one root. */
void fibre_graph_plant(fibre_graph_t *graph, slong fibre, random_t *random);

slong fibre_graph_largest_fibre(const fibre_graph_t *graph);
double fibre_graph_bytes(const fibre_graph_t *graph);

/* Chooses the crossing that is likeliest to reach new roots, if each fibre has about `degree`.
   False if every edge has covered every root. */
bool fibre_graph_choose(crossing_t *crossing, fibre_graph_t *graph, slong degree);

/* The roots at the start that are not covered. */
slong crossing_pending(const crossing_t *crossing, const fibre_graph_t *graph);

/* Covers a pending root, and returns it. It is valid until a point is included. */
const cplx *crossing_take(const crossing_t *crossing, const fibre_graph_t *graph);

/* Initialises the member where paths start. They end at that of the other fibre as it is. */
void crossing_start(member_t *start, const crossing_t *crossing, const fibre_graph_t *graph);

void terminal_cover(terminal_t *terminal, slong root);

#endif
