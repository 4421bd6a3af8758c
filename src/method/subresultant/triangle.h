/* McNaughton's triangular system, modulo a prime, as the paper prints it: Definition 4 and
   Algorithm 6, with the unknowns and the equations in their given order. */
#ifndef PSOLVE_METHOD_SUBRESULTANT_TRIANGLE_H
#define PSOLVE_METHOD_SUBRESULTANT_TRIANGLE_H

#include "method/subresultant/chain.h"
#include "modular/points.h"

/* A resultant of this degree takes some milliseconds at each prime, and the primes that its
   coefficients need grow with the degree too. */
enum { TRIANGLE_HIGHEST_DEGREE = 1000, TRIANGLE_MOST_UNKNOWNS = 40 };

/* A column of Definition 4. Its polynomials are free of the unknowns before its own, x, and lie in
   the ideal of the system. */
typedef struct {
    nmod_mpoly_struct *h; /* those that hold x come first; h[0] is the pivot */
    slong length;
    nmod_mpoly_t tilde; /* the level's member of the triangular system */
    slong index;        /* tilde is R_{x,index}(h[0], h[1]), or one of the h if this is 0 */
} level_t;

typedef struct {
    slong variables;
    nmod_mpoly_ctx_struct *ring;
    level_t *levels; /* one for each variable */
} triangle_t;

/* Fills the first level with the equations, which are at least as many as the variables. */
void triangle_init(triangle_t *triangle, const system_t *system, const field_t *field);
void triangle_clear(triangle_t *triangle);

/* Algorithm 6: the two steps below, level by level. False if a resultant vanishes identically. */
bool triangularize(triangle_t *triangle);

/* Moves the polynomials of level v that hold its unknown to the front. */
void triangle_arrange(triangle_t *triangle, slong v);

/* Sets tilde at level v, and fills the next level. False if a resultant vanishes identically. */
bool triangle_eliminate(triangle_t *triangle, slong v);

/* The degree of h[j] at level v in the unknown of that level. */
slong triangle_degree(const triangle_t *triangle, slong v, slong j);

/* Adds to f the monomial of a term of g, as poly_push does. */
number_t *triangle_push_monomial(poly_t *f, const nmod_mpoly_t g, slong term,
                                 const triangle_t *triangle);

#endif
