/* A square system f perturbed to f + s g, and the limits of its roots as s goes to zero.

   If f + s g has finitely many roots and as many as its supports allow, every isolated root of f is
   such a limit, whatever else f has: curves, or roots at infinity. */
#ifndef PSOLVE_METHOD_RESULTANT_FAMILY_H
#define PSOLVE_METHOD_RESULTANT_FAMILY_H

#include "base/context.h"
#include "modular/points.h"

typedef struct {
    system_t system;   /* f, with zero coefficients where only g has a term */
    slong **direction; /* by equation and term: the coefficients of g */
} perturbed_family_t;

/* Takes over the system, to which poly_include has added the terms of g. g starts as zero. */
void family_init(perturbed_family_t *family, system_t *system);
void family_clear(perturbed_family_t *family);

/* The same, but adds a constant term to each equation, and makes g random. */
void family_init_generic(perturbed_family_t *family, system_t *system, random_t *random);

/* The coefficients of f + s g by equation, to be freed with basis_free_values. */
uint32_t **family_values(const perturbed_family_t *family, const field_t *field, ulong s);

/* The coefficients of equation i, good for wide numbers of so many words, to be freed with
   _acb_vec_clear. Those of f; or if `perturbed`, of f + s g for an s so small that Newton's method
   gets from its roots to the limits. */
acb_ptr family_approx_values(const perturbed_family_t *family, slong i, bool perturbed, int words);

/* Sets points, with any parameter, that include the roots of the system with these coefficients. */
typedef bool family_solver(points_t *points, uint32_t *const *values, const void *data,
                           random_t *random);

/* A family modulo one prime, and how its members are solved there. */
typedef struct {
    const perturbed_family_t *family;
    const field_t *field;
    const ulong *form; /* generic */
    family_solver *solver;
    const void *data;
    const context_t *context; /* every member fails once it is cancelled */
} family_image_t;

/* Sets the finite limits, with the form as parameter. Returns their number with multiplicity, or -1
   after a failure. */
slong family_limit(points_t *points, const family_image_t *modulo, random_t *random);

/* Sets those limits if `perturbed`, and otherwise calls the solver for f itself. */
bool family_solve(points_t *points, const family_image_t *modulo, bool perturbed, random_t *random);

/* The attempts of a back end that has only those two ways. */
enum { FAMILY_UNPERTURBED, FAMILY_LIMIT, FAMILY_ATTEMPTS };

#endif
