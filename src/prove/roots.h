/* Proven roots of a model: keeping them apart, counting them, and sharpening them. */
#ifndef PSOLVE_PROVE_ROOTS_H
#define PSOLVE_PROVE_ROOTS_H

#include "base/context.h"
#include "interval/interval.h"
#include "model/model.h"
#include "numeric/candidates.h"
#include "prove/cluster/cluster.h"
#include "prove/discs.h"
#include "prove/krawczyk.h"
#include "prove/quick/quick.h"

typedef enum {
    ROOT_SIMPLE,  /* the box holds exactly one root of the square model, a simple one */
    ROOT_CLUSTER, /* it holds at least one, of at most this multiplicity */
    ROOT_EXACT    /* it holds a point of a univariate representation */
} root_kind;

typedef struct source root_source_t;

typedef struct {
    root_kind kind;
    acb_ptr box; /* NULL in a root that has been cleared */
    slong precision, multiplicity;
    bool paired;           /* the model is real, and this stands for its conjugate too */
    interval_t projection; /* of the box on a line; its conjugate has the same */
    cluster_t *cluster;
    const root_source_t *source;
    acb_ptr parameter; /* the source's proven t */
} root_t;

/* What proves a root of a square model. */
typedef struct {
    program_t whole, guards;
    quick_t quick;
    program_t *blocks; /* if there are several */
    stages_t stages;
    /* If set, a cheaper way to refine the box of a simple root. False leaves the box as it is. */
    bool (*shortcut)(acb_ptr box, const void *owner, slong precision);
    const void *owner;
    discs_t *discs; /* for a model that is one polynomial in one unknown, or NULL */
} prover_t;

/* The roots are distinct. In the counts, a pair is two. */
typedef struct {
    const model_t *model;
    context_t *context;
    bool real;
    prover_t prover; /* once a candidate is due */
    root_t *items;
    slong length, capacity;
    slong simple; /* of the kind ROOT_SIMPLE */
    slong distinct, total;
    root_source_t *sources;
} roots_t;

/* The points numerators[j](t) / f'(t) at the roots of f, the one equation of `model`. */
struct source {
    model_t model;
    roots_t parameters;
    number_t *numerators; /* `degree` for each unknown; NULL if the point is t itself */
    slong degree;
    root_source_t *next;
};

/* The struct may not move afterwards. With `real`, which needs a real model, conjugates are paired.
 */
void roots_init(roots_t *roots, const model_t *model, bool real, context_t *context);
void roots_clear(roots_t *roots);

/* Compiles the model, which must be square, unless that has been done. */
void roots_prepare_prover(roots_t *roots);

/* Whether no guard vanishes anywhere in a box. The prover is prepared. */
bool roots_clear_of_guards(const roots_t *roots, acb_srcptr box, slong precision);

/* Takes over those of these roots that have a box. Of two that meet, one is dropped. */
void roots_merge(roots_t *roots, const root_t *more, slong count);

/* Drops the roots for which `drop` is true. */
void roots_drop(roots_t *roots, bool (*drop)(const root_t *root, void *data), void *data);

/* Brings the counts up to date, after a change of multiplicities. */
void roots_tally(roots_t *roots);

/* A root whose box, or whose conjugate, meets this one; or -1. It may miss a root whose box is not
   narrow beside this one. There is no exact root yet. */
slong roots_find(const roots_t *roots, acb_ptr box);

/* exact.c: adds all the points of a univariate representation, which are not yet in the list. The
   numbers are laid out as by points_export, for so many variables; the unknowns are the first. */
void roots_add_exact(roots_t *roots, const number_t *numbers, slong variables, slong degree,
                     slong multiplicity);

/* Tests the points of univariate representations on the model's own equations, in balls. Each must
   be able to solve them, and a simple root of a square model must pass the Krawczyk test. False too
   if the work is cancelled. */
bool roots_confirm_exact(roots_t *roots);

/* univariate.c: for a model that is one polynomial, proves all roots at once from a point near
   each. False if the model or the points are otherwise, or if that fails. */
bool roots_isolate(roots_t *roots, const candidates_t *candidates);

/* Once such a model has all its roots, makes root_refine use the inclusion discs. */
void roots_note_discs(roots_t *roots);

/* Recomputes a box with at least this precision. The root is simple, or the list complete.
   Different roots may be refined at the same time. After a cancellation the box may be no narrower.
 */
void root_refine(root_t *root, const roots_t *roots, slong precision);

static inline slong root_weight(const root_t *root)
{
    return root->paired ? 2 : 1;
}

void root_init(root_t *root, root_kind kind, slong unknowns);
void root_clear(root_t *root, slong unknowns);

/* Sets a box to the candidate whose coordinates begin at `first`, with all the bits that it has. */
void candidate_get_box(acb_ptr box, const candidates_t *candidates, slong first, slong unknowns);

/* Sets what follows from a new root's box: whether it is paired, and its projection. */
void root_place(root_t *root, const roots_t *roots);

#endif
