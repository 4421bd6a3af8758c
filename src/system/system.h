/* A system of polynomial equations. */
#ifndef PSOLVE_SYSTEM_SYSTEM_H
#define PSOLVE_SYSTEM_SYSTEM_H

#include "base/random.h"
#include "base/text.h"
#include "system/poly.h"

/* The equations polys[i] = 0. All zeros, with `variables` then set, is the empty system. */
typedef struct {
    slong variables;
    char *const *names; /* borrowed; NULL, or one for each variable */
    poly_t *polys;
    slong length, capacity;
} system_t;

void system_clear(system_t *system);

/* Takes over f, which is left zero. */
void system_push(system_t *system, poly_t *f);
void system_push_copy(system_t *system, const poly_t *f);
void system_append(system_t *system, const system_t *more); /* copies */

bool system_contains(const system_t *system, const poly_t *f);
bool system_is_real(const system_t *system);
slong system_terms(const system_t *system);
uint64_t system_hash(const system_t *system);

/* The product of the `variables` largest degrees, which bounds the isolated roots. It is 0 when
   there are fewer equations than variables. */
void system_bezout(fmpz_t bound, const system_t *system);
slong system_bezout_si(const system_t *system); /* WORD_MAX if it is that or more */

/* Initialises `square` with as many equations as variables: those of highest degree, each plus a
   random combination of the surplus ones. For all but a few choices an isolated root stays
   isolated, and a simple one simple. A square system is copied. */
void system_square(system_t *square, const system_t *system, random_t *random);

/* Initialises `sheared` as the system in coordinates y with y[variable] = sum of form[j] x[j], and
   y[j] = x[j] otherwise. form[variable] is 1. */
void system_shear(system_t *sheared, const system_t *system, slong variable, const slong *form);

/* These write the grammar of psolve(5). `unit` spells the imaginary unit. */
void number_to_text(text_t *text, const number_t *z, const char *unit);
void poly_to_text(text_t *text, const poly_t *f, char *const *names, const char *unit);

/* "I", or "i" if a variable has taken that name, or a root of -1 if both are taken. */
const char *system_unit_name(const system_t *system);

#endif
