/* Proven roots: collecting them from candidates or from exact data, and sharpening them. */
#ifndef PSOLVE_PROVE_ROOTS_H
#define PSOLVE_PROVE_ROOTS_H

#include "numeric/candidates.h"
#include "prove/quick.h"

/* What is known exactly of a coordinate. */
enum { IS_ZERO = 1, IS_REAL = 2, IS_TIE = 4, IS_NO_TIE = 8 };

typedef struct source source_t;

typedef struct {
    acb_ptr box; /* the root is inside */
    unsigned char *flags;
    slong precision, multiplicity;
    bool paired;            /* the system is real, and this stands for its conjugate too */
    const source_t *source; /* if it comes from exact data; then `parameter` is its proven t */
    acb_ptr parameter;
    double low, high; /* the ends of a projection of the box, which its conjugate shares */
} root_t;

/* The roots are distinct. Those without a source are simple roots of the square system. */
typedef struct {
    const system_t *system;
    context_t *context;
    bool real;
    program_t program;
    quick_t quick;
    root_t *items;
    slong length, capacity;
    slong simple; /* roots without a source, with a pair counted twice */
    slong wanted; /* how many the sink asks for */
    source_t *sources;
} roots_t;

/* The points numerators[j](t) / f'(t) at the roots of f, the one equation of `system`. */
struct source {
    system_t system;
    roots_t parameters;
    number_t *numerators; /* `degree` for each variable; NULL if the point is t itself */
    slong degree;
    source_t *next;
};

/* Neither struct may move afterwards. */
void roots_init(roots_t *roots, const system_t *system, context_t *context);
void roots_clear(roots_t *roots);

/* Proves what it is offered, and keeps what is new. The system must be square. */
sink_t roots_sink(roots_t *roots);

/* Drops the roots without a source for which `drop` is true; all of them if it is NULL. */
void roots_drop(roots_t *roots, bool (*drop)(const root_t *root, void *data), void *data);

/* Adds all the points of a univariate representation, which are not yet in the list. The numbers
   are laid out as by points_export. */
void roots_add_exact(roots_t *roots, const number_t *numbers, slong degree, slong multiplicity);

/* Recomputes a box with at least this precision. The list must be complete. Different roots may be
   refined at the same time. */
void root_refine(root_t *root, const roots_t *roots, slong precision);

static inline slong root_weight(const root_t *root)
{
    return root->paired ? 2 : 1;
}

void root_init(root_t *root, slong variables);
void root_clear(root_t *root, slong variables);

/* Sets the ends of an interval of doubles about a ball. */
void ball_ends(double *low, double *high, const arb_t ball);

#endif
