/* A transcendental number, such as pi, among the coefficients of a model.

   Proofs take its true value, in balls. Counting and finding take a rational stand-in, which is
   close to it and otherwise random. So a count is that for generic values, and is the true one if
   the constants of a model are algebraically independent. */
#ifndef PSOLVE_PROGRAM_CONSTANT_H
#define PSOLVE_PROGRAM_CONSTANT_H

#include "base/context.h"
#include "program/program.h"

/* It must outlive every graph and program that refers to it, and may not move. */
struct constant {
    graph_t graph; /* of no unknowns */
    system_t expression;
    program_t program;
    number_t stand_in;
    slong true_bits; /* that the stand-in shares with the value */
    bool real;
    text_t spelling; /* for messages */
};

/* Takes over the graph, and the expression on it, whose value is finite and not zero. With `real`,
   the caller knows that it is real. `height` is the bits of the longest exact number beside it. */
void constant_init(constant_t *constant, graph_t *graph, poly_t *expression, bool real,
                   slong height, const char *spelling, random_t *random);
void constant_clear(constant_t *constant);

/* The value, to about this relative precision. */
void constant_get_acb(acb_t value, const constant_t *constant, slong precision);

/* Numbers that cannot be told apart at this precision are taken to hide a relation among the
   constants. Without constants, a count is exact and refinement always ends. */
enum { CONSTANT_SEPARATION_BITS = 1 << 14 };

/* Records the error that a graph's constants may hide a relation, and returns false. */
bool constants_fail(const graph_t *graph, context_t *context);

/* Whether the equations in constants alone, if there are any, are all too small to tell from zero.
 */
bool constants_may_vanish(const graph_t *graph, const system_t *equations);

/* The node for a constant. */
slong graph_add_constant(graph_t *graph, const constant_t *constant);

#endif
