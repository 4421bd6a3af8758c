/* The domains of functions, written out as guards and conditions.

   A point is a root only if every function of the text has a value there. A solver sees to that for
   the functions of the equations that it solves. For any other function, such as one that has
   cancelled, the model must say so. */
#ifndef PSOLVE_MODEL_DOMAIN_H
#define PSOLVE_MODEL_DOMAIN_H

#include "model/model.h"

typedef enum {
    DOMAINS_COMPLEX, /* principal values: only poles are left out */
    /* For real roots. A logarithm, arcsine or arccosine must be real. A radical need not be, since
       algebra follows it through the complex numbers. */
    DOMAINS_REAL_BUT_RADICALS,
    DOMAINS_REAL /* every function must be real, as in an interval search */
} domain_rule;

/* Whether some real number is neither in the real domain of a function, nor just a pole. */
bool function_has_real_domain(function_kind kind);

/* Sets an expression that vanishes exactly at the poles of a function node, adding a node if need
   be. False if the function has no pole. */
bool graph_find_poles(poly_t *divisor, graph_t *graph, slong node);

/* Adds the guard and the conditions under which a function node has a value by this rule, unless
   the model has them already. */
void model_require_domain(model_t *model, slong node, domain_rule rule);

/* The same for each function of an unknown on which the equations do not depend. Circular functions
   are left out unless `circular` is set: lowering them brings their poles along. */
void model_require_unused_domains(model_t *model, domain_rule rule, bool circular);

/* The same for each function of an unknown but the circular ones. */
void model_require_all_domains(model_t *model, domain_rule rule);

#endif
