/* Numbers the monomials that are the columns of Macaulay's matrix.

   The monomials of degree d whose last variable is x_j are x_j times those of degree d - 1 in
   x_0, ..., x_j. In reverse lexicographic order they are consecutive, and come by rising j. */
#include "method/gcp/columns.h"

void columns_init(gcp_columns_t *columns, slong variables, slong degree)
{
    const slong count = (slong)round(poly_monomial_count((double)variables, (double)degree));
    uint32_t *products = NEW(uint32_t, (variables * count));
    slong *first = NEW(slong, degree + 1);
    slong *last = NEW(slong, count), *parent = NEW(slong, count); /* c is x_last times its parent */
    *columns = (gcp_columns_t){.variables = variables,
                               .degree = degree,
                               .count = count,
                               .first = first,
                               .products = products};
    first[0] = count - 1;
    for (slong d = 0; d < degree; d++) {
        slong next = first[d + 1] =
            count - (slong)round(poly_monomial_count((double)variables, (double)d + 1));
        const slong end = columns_end(columns, d);
        for (slong j = 0; j < variables; j++)
            for (slong c = first[d]; c < end && last[c] <= j; c++, next++) {
                products[j * count + c] = (uint32_t)next;
                last[next] = j;
                parent[next] = c;
            }
        for (slong c = first[d]; c < end; c++)
            for (slong j = 0; j < last[c]; j++)
                products[j * count + c] =
                    columns_product(columns, last[c], columns_product(columns, j, parent[c]));
    }
    flint_free(last);
    flint_free(parent);
}

void columns_clear(gcp_columns_t *columns)
{
    flint_free(columns->first);
    flint_free(columns->products);
    *columns = (gcp_columns_t){0};
}

slong columns_of_term(const gcp_columns_t *columns, const poly_t *f, slong term)
{
    slong c = columns->count - 1;
    for (slong k = 0; k < f->terms[term].length; k++)
        for (slong e = 0; e < poly_powers(f, term)[k].exponent; e++)
            c = columns_product(columns, poly_powers(f, term)[k].variable, c);
    return c;
}
