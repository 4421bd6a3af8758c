/* Writes cosines and sines of sums of angles as polynomials in the cosines and sines of a few base
   angles, which become unknowns. */
#ifndef PSOLVE_LOWER_ANGLES_H
#define PSOLVE_LOWER_ANGLES_H

#include "lower/survey.h"

/* The nodes of a cosine and a sine. */
typedef struct {
    slong cosine, sine;
} circle_t;

/* There is a base angle in the place of each of the user's. The angles over their denominators are
   integer combinations of the base angles, and the other way round. */
typedef struct {
    const survey_t *survey;
    const angle_t *angles;
    slong count;
    slong *unknown;    /* by angle, its number among the user's unknowns */
    slong *in_base;    /* row i is angle i over its denominator */
    circle_t *circles; /* by base angle: the user's unknown, and one after the user's */
} base_t;

/* Sets the denominators of the angles, for the circular functions among the marked nodes. False
   with a refusal in the context. Clear the base either way. */
bool base_init(base_t *base, angle_t *angles, const survey_t *survey, const bool *used,
               context_t *context);
void base_clear(base_t *base);

/* Describes as angles the unknowns that linear equations give in terms of other angles (see
   relations.h). False with a refusal in the context. */
bool base_place_followers(const base_t *base, angle_t *angles, context_t *context);

/* The least multiple of a form in angles that is an integer combination of the base angles; 0 if
   that passes the limit. */
slong base_least_multiple(const base_t *base, const affine_t *form);

/* For such a multiple of a form. `offset` is the form's, on this graph. */
circle_t base_circle(graph_t *graph, const base_t *base, const affine_t *form, slong multiple,
                     const poly_t *offset);

/* For angle i over its denominator. */
circle_t base_circle_of_angle(graph_t *graph, const base_t *base, slong i);

#endif
