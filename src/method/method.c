/* Finds a back end by its name, and has helpers for the back ends' explanations. */
#include "method/method.h"

/* It counts nothing and offers no candidates, so it has a route of its own, in solve/scope.c. */
const method_t METHOD_BOX = {.name = "box"};

const method_t *method_named(const char *name)
{
    static const method_t *const METHODS[] = {&METHOD_GROEBNER,     &METHOD_GCP,    &METHOD_BEZOUT,
                                              &METHOD_SUBRESULTANT, &METHOD_SPARSE, &METHOD_HIDDEN,
                                              &METHOD_HOMOTOPY,     &METHOD_BOX,    NULL};
    const method_t *const *method = METHODS;
    while (*method && strcmp((*method)->name, name) != 0)
        method++;
    return *method;
}

const char *problem_name(const problem_t *problem, slong variable)
{
    return problem->system->names ? problem->system->names[variable] : "x";
}

void method_explain_poly(const context_t *context, const poly_t *f, const system_t *system)
{
    text_t line = {0};
    poly_to_text(&line, f, system->names, system_unit_name(system));
    if (line.length <= SCREEN_COLUMNS)
        context_explain(context, "  %s", line.data);
    else
        context_explain(context, "  (%ld terms, of degree %ld)", f->length, poly_degree(f));
    text_clear(&line);
}
