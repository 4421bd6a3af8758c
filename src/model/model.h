/* The model: equations as they were written, on one graph. */
#ifndef PSOLVE_MODEL_MODEL_H
#define PSOLVE_MODEL_MODEL_H

#include "model/graph.h"

/* Its solutions are the points where every equation is zero and no guard is. Each list holds
   expressions, and has the graph's number of unknowns and these names. */
typedef struct {
    graph_t graph;
    char **names; /* owned */
    system_t equations;
    system_t guards; /* among them is the operand of every inverse that anything refers to */
    /* What is printed of a root: the user's unknowns, in terms of this model's. In a model that has
       not been simplified they are the same. */
    system_t outputs;
    bool has_decimals; /* some number was written with a decimal point or an exponent */
} model_t;

/* Copies the names. The lists are empty. */
void model_init(model_t *model, char *const *names, slong unknowns);
void model_clear(model_t *model);

/* Makes the outputs the unknowns themselves. */
void model_output_unknowns(model_t *model);

/* The model of a polynomial system. */
void model_init_system(model_t *model, const system_t *system);

/* Initialises a copy, in which nodes have the same numbers, with no equations yet. */
void model_init_like(model_t *model, const model_t *other);

/* Whether every coefficient is real. */
bool model_is_real(const model_t *model);
uint64_t model_hash(const model_t *model);

#endif
