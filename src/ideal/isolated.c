/* Finds the isolated roots of a system modulo a prime, with their multiplicities, from a
 * multiplication matrix of its quotient ring. */
#include "ideal/isolated.h"
#include "ideal/torsion.h"
#include "modular/characteristic.h"

/* Stickelberger: the eigenvalues of multiplication by the form are its values at the points, with
   their multiplicities. */
static bool finite_classes(classes_t *classes, const quotient_t *quotient, row_t *forms, nmod_t mod,
                           bool must_generate, random_t *random)
{
    const slong n = quotient->basis->ring.variables, size = quotient->standard.length;
    uint32_t first = 0, one = 1;
    row_t *readout = NEW(row_t, n + 1);
    readout[0] = (row_t){.columns = &first, .values = &one, .length = 1};
    memcpy(readout + 1, forms + size, n * sizeof(row_t));
    const operator_t op = {.size = size,
                           .variables = n,
                           .mod = mod,
                           .rows = forms,
                           .readout = readout,
                           .context = quotient->basis->context};
    points_t points;
    nmod_poly_t characteristic;
    points_init(&points, n, mod);
    nmod_poly_init_mod(characteristic, mod);
    bool ok;
    if (must_generate)
        ok = operator_points(&points, characteristic, &op, random) &&
             nmod_poly_degree(characteristic) == size;
    else
        ok = operator_spectrum(&points, characteristic, &op, random);
    if (ok)
        classes_split(classes, &points, characteristic);
    points_clear(&points);
    nmod_poly_clear(characteristic);
    flint_free(readout);
    return ok;
}

bool quotient_classes_if_generated(classes_t *classes, const quotient_t *quotient,
                                   const ulong *form, random_t *random)
{
    const basis_t *basis = quotient->basis;
    row_t *forms = quotient_normal_forms(quotient, basis->values, basis->field.mod, form);
    const bool ok = finite_classes(classes, quotient, forms, basis->field.mod, true, random);
    row_vec_clear(forms, quotient->step.rows.length);
    return ok;
}

bool quotient_classes(classes_t *classes, const quotient_t *quotient, uint32_t *const *values,
                      nmod_t mod, const ulong *form, random_t *random)
{
    if (quotient->standard.length == 0)
        return true;
    row_t *forms = quotient_normal_forms(quotient, values, mod, form);
    const bool ok = quotient->finite ? finite_classes(classes, quotient, forms, mod, false, random)
                                     : torsion_classes(classes, quotient, forms, mod, random);
    row_vec_clear(forms, quotient->step.rows.length);
    return ok;
}
