/* Draws random prime fields with a square root of -1, and reduces exact numbers into them. */
#include "modular/field.h"

static bool reduce_fraction(ulong *image, const fmpq_t q, nmod_t mod)
{
    *image = fmpz_fdiv_ui(fmpq_numref(q), mod.n);
    if (fmpz_is_one(fmpq_denref(q)))
        return true;
    const ulong denominator = fmpz_fdiv_ui(fmpq_denref(q), mod.n);
    if (denominator)
        *image = nmod_div(*image, denominator, mod);
    return denominator != 0;
}

bool field_reduce(ulong *image, const field_t *field, const number_t *z)
{
    ulong im;
    if (!reduce_fraction(image, z->re, field->mod) || !reduce_fraction(&im, z->im, field->mod))
        return false;
    *image = nmod_add(*image, nmod_mul(im, field->unit, field->mod), field->mod);
    return true;
}

field_t field_conjugate(const field_t *field)
{
    return (field_t){.mod = field->mod, .unit = field->mod.n - field->unit};
}

bool field_keeps(const field_t *field, const number_t *z)
{
    ulong image;
    if (fmpq_is_zero(z->im))
        return fmpz_fdiv_ui(fmpq_numref(z->re), field->mod.n) &&
               fmpz_fdiv_ui(fmpq_denref(z->re), field->mod.n);
    const field_t conjugate = field_conjugate(field);
    return field_reduce(&image, field, z) && image && field_reduce(&image, &conjugate, z) && image;
}

field_t field_draw(const system_t *system, random_t *random)
{
    for (;;) {
        const ulong p = (UWORD(1) << 30) + 4 * random_below(random, UWORD(1) << 28) + 1;
        if (!n_is_probabprime_BPSW(p)) /* which has no exception below 2^64 */
            continue;
        field_t field = {.unit = n_sqrtmod(p - 1, p)};
        nmod_init(&field.mod, p);
        bool good = true;
        for (slong i = 0; good && i < system->length; i++)
            for (slong t = 0; good && t < system->polys[i].length; t++)
                good = field_keeps(&field, &system->polys[i].terms[t].coefficient);
        if (good)
            return field;
    }
}

uint32_t *field_reduce_poly(const field_t *field, const poly_t *f)
{
    uint32_t *images = NEW(uint32_t, f->length);
    for (slong t = 0; t < f->length; t++) {
        ulong image = 0;
        field_reduce(&image, field, &f->terms[t].coefficient);
        images[t] = (uint32_t)image;
    }
    return images;
}

uint32_t **field_reduce_system(const field_t *field, const system_t *system)
{
    uint32_t **images = NEW(uint32_t *, system->length);
    for (slong i = 0; i < system->length; i++)
        images[i] = field_reduce_poly(field, system->polys + i);
    return images;
}

ulong *field_random_vector(const field_t *field, slong length, random_t *random)
{
    ulong *vector = NEW(ulong, length);
    for (slong k = 0; k < length; k++)
        vector[k] = 1 + random_below(random, field->mod.n - 1);
    return vector;
}

ulong *field_reduce_integers(const field_t *field, const slong *integers, slong length)
{
    const slong p = (slong)field->mod.n;
    ulong *vector = NEW(ulong, length);
    for (slong k = 0; k < length; k++)
        vector[k] = (integers[k] % p + p) % p;
    return vector;
}
