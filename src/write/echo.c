/* Writes a system in each input format. What is written reads back as the same system, here and in
   the program that owns the format; what could not is refused. */
#include <strings.h>

#include "write/write.h"

static void add_names(text_t *text, const system_t *system, const char *separator)
{
    for (slong j = 0; j < system->variables; j++)
        text_printf(text, "%s%s", system->names[j], j + 1 < system->variables ? separator : "\n");
}

void write_vars(text_t *text, const system_t *system)
{
    text_add(text, "vars ");
    add_names(text, system, ", ");
}

static void add_poly(text_t *text, const char *before, const poly_t *f, const system_t *system,
                     const char *after)
{
    text_add(text, before);
    poly_to_text(text, f, system->names, system_unit_name(system));
    text_add(text, after);
}

/* A divisor that has left no denominator, as in x/(1/y), still excludes its zeros. */
static void add_lost_guards(text_t *text, const expansion_t *expansion)
{
    for (slong k = 0; k < expansion->guards.length; k++)
        if (!system_contains(&expansion->denominators, expansion->guards.polys + k))
            add_poly(text, " + 0/(", expansion->guards.polys + k, &expansion->numerators, ")");
}

static void write_psolve(text_t *text, const expansion_t *expansion)
{
    const system_t *system = &expansion->numerators;
    write_vars(text, system);
    for (slong i = 0; i < system->length; i++) {
        const poly_t *denominator = expansion->denominators.polys + i;
        add_poly(text, denominator->length ? "(" : "", system->polys + i, system, "");
        if (denominator->length)
            add_poly(text, ")/(", denominator, system, ")");
        if (i == 0)
            add_lost_guards(text, expansion);
        text_add_char(text, '\n');
    }
}

static void write_phc(text_t *text, const system_t *system)
{
    bool *occurs = NEW(bool, system->variables);
    for (slong i = 0; i < system->length; i++)
        for (slong k = 0; k < system->polys[i].pool_length; k++)
            occurs[system->polys[i].pool[k].variable] = true;
    text_printf(text, "%ld", system->length);
    if (system->variables != system->length)
        text_printf(text, " %ld", system->variables);
    for (slong i = 0; i < system->length; i++) {
        add_poly(text, "\n ", system->polys + i, system, "");
        for (slong j = 0; i == 0 && j < system->variables; j++)
            if (!occurs[j])
                text_printf(text, " + 0*%s", system->names[j]);
        text_add_char(text, ';');
    }
    text_add_char(text, '\n');
    flint_free(occurs);
}

static void write_msolve(text_t *text, const system_t *system)
{
    add_names(text, system, ",");
    text_add(text, "0\n");
    for (slong i = 0; i < system->length; i++)
        add_poly(text, "", system->polys + i, system, i + 1 < system->length ? ",\n" : "\n");
}

static const char *obstacle(const expansion_t *expansion, format_t format)
{
    const system_t *system = &expansion->numerators;
    if (expansion->guards.length > 0)
        return "division by a polynomial";
    if (format == FORMAT_MSOLVE && !system_is_real(system))
        return "complex coefficients";
    for (slong j = 0; format == FORMAT_PHC && j < system->variables; j++)
        if (strcasecmp(system->names[j], "i") == 0 || strcasecmp(system->names[j], "pi") == 0 ||
            strcasecmp(system->names[j], "sqrt") == 0)
            return "an unknown named i, I, pi or sqrt";
    return NULL;
}

bool write_input(text_t *text, const expansion_t *expansion, format_t format)
{
    const char *reason = format == FORMAT_PSOLVE ? NULL : obstacle(expansion, format);
    if (reason)
        text_printf(text, "that format cannot express %s; use " SETTING("echo") "=psolve", reason);
    else if (format == FORMAT_PHC)
        write_phc(text, &expansion->numerators);
    else if (format == FORMAT_MSOLVE)
        write_msolve(text, &expansion->numerators);
    else
        write_psolve(text, expansion);
    return !reason;
}
