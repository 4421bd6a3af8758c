/* The parametrised family of systems in which monodromy makes its loops. The model is one member,
   the target. A member keeps the terms of the model's equations, and has its own coefficients for
   them and its own right-hand sides. Nothing below a term changes, so all members have the same
   poles. Terms of an equation whose coefficients are equal up to sign mostly keep their ratio,
   since they may be a determinant that was multiplied out. */
#ifndef PSOLVE_METHOD_HOMOTOPY_MONODROMY_FAMILY_H
#define PSOLVE_METHOD_HOMOTOPY_MONODROMY_FAMILY_H

#include "base/cplx.h"
#include "model/model.h"
#include "program/program.h"

typedef struct {
    cplx *coefficients; /* one for each of the program's, the inner ones too */
    cplx *sides;        /* one for each equation */
} member_t;

typedef struct {
    slong n;
    /* Its equations are in unknowns y with x = 2^scale y, and have terms of a size near 1. Its
       guards are their poles. */
    model_t model;
    slong *scale;
    program_t program, guards;
    member_t target; /* the model itself */
    cplx *guard_coefficients;
    /* The equations were reduced, so the sizes of their coefficients are of no use to copy. */
    bool reduced;
    slong *leader;    /* by term: the first of those that keep their ratio to it */
    bool *never_zero; /* by term: it is a product of constants and inverses, and is tied to none */
} variations_t;

/* The model is square. */
void variations_init(variations_t *family, const model_t *model);
void variations_clear(variations_t *family);

/* Sets x to the point y in the model's own unknowns. False if that is not finite. */
bool variations_unscale(cplx *x, const variations_t *family, const cplx *y);

/* The converse. */
bool variations_scale(cplx *y, const variations_t *family, const cplx *x);

/* Random coefficients of the target's sizes. The right-hand sides are random of size `shift`, which
   may be 0; but an equation whose terms could all vanish gets one anyway. */
void member_init_random(member_t *member, const variations_t *family, double shift,
                        random_t *random);
void member_init_copy(member_t *member, const variations_t *family, const member_t *other);
void member_clear(member_t *member);

/* Any direction, and a modulus from 2^low to 2^high whose logarithm is uniform. */
cplx variations_random_number(random_t *random, double low, double high);

#endif
