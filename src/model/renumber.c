#include "model/renumber.h"

/* `image` is zero. */
static void renumber(poly_t *image, const poly_t *f, const slong *numbers)
{
    for (slong t = 0; t < f->length; t++) {
        const slong length = f->terms[t].length;
        power_t *powers = NEW(power_t, length);
        for (slong k = 0; k < length; k++) {
            power_t power = poly_powers(f, t)[k];
            power.variable = (int32_t)numbers[power.variable];
            slong at = k;
            for (; at > 0 && powers[at - 1].variable > power.variable; at--)
                powers[at] = powers[at - 1];
            powers[at] = power;
        }
        number_set(poly_push(image, powers, length), &f->terms[t].coefficient);
        flint_free(powers);
    }
    poly_normalise(image);
}

static void renumber_list(system_t *images, const system_t *list, const slong *numbers)
{
    for (slong i = 0; i < list->length; i++) {
        poly_t image = {0};
        renumber(&image, list->polys + i, numbers);
        system_push(images, &image);
    }
}

void model_init_renumbered(model_t *target, const model_t *source, const slong *places,
                           slong unknowns)
{
    static char nameless[] = "_";
    const graph_t *graph = &source->graph;
    char **names = NEW(char *, unknowns);
    for (slong k = 0; k < graph->length; k++)
        if (places[k] >= 0)
            names[places[k]] = k < graph->unknowns ? source->names[k] : nameless;
    model_init(target, names, unknowns);
    flint_free(names);

    slong *numbers = COPY(slong, places, graph->length);
    for (slong k = graph->unknowns; k < graph->length; k++) {
        if (places[k] >= 0)
            continue;
        poly_t operand = {0};
        renumber(&operand, &graph->nodes[k].operand, numbers);
        numbers[k] = graph_add_like(&target->graph, graph->nodes + k, &operand);
    }
    renumber_list(&target->equations, &source->equations, numbers);
    renumber_list(&target->guards, &source->guards, numbers);
    renumber_list(&target->outputs, &source->outputs, numbers);
    for (slong i = 0; i < source->conditions.gaps.length; i++) {
        poly_t gap = {0};
        renumber(&gap, source->conditions.gaps.polys + i, numbers);
        model_add_condition(target, &gap, source->conditions.relations[i]);
    }
    flint_free(numbers);
}
