/* Caches the products of monomials that one matrix of the F4 algorithm looks up repeatedly. */
#include "ideal/products.h"

/* A shorter polynomial would not repay looking up its factor. */
enum { SHORTEST_REMEMBERED = 16 };

void products_init(product_cache_t *products, const ring_t *ring, slong labels)
{
    *products = (product_cache_t){.labels = labels};
    table_init(&products->factors, ring);
}

void products_clear(product_cache_t *products)
{
    for (slong k = 0; k < products->factors.length; k++)
        flint_free(products->multiples[k].numbers);
    flint_free(products->multiples);
    table_clear(&products->factors);
}

/* The array of a factor, or NULL. A factor is busy once its rows are as long as the array, so all
   arrays take less memory than the matrix. */
static uint32_t *known_numbers(product_cache_t *products, const uint64_t *factor, slong uses)
{
    const slong before = products->factors.length;
    const slong index = table_add(&products->factors, factor);
    RESERVE(products->multiples, products->capacity, products->factors.length);
    multiples_t *multiples = products->multiples + index;
    if (index == before)
        *multiples = (multiples_t){0};
    if (!multiples->numbers && multiples->uses >= products->labels)
        multiples->numbers = NEW(uint32_t, products->labels);
    multiples->uses += uses;
    return multiples->numbers;
}

void products_add(uint32_t *numbers, product_cache_t *products, monomial_table_t *table,
                  const uint64_t *factor, const support_t *support)
{
    const slong length = support->length, words = table->ring->words;
    const uint32_t *labels = support->labels;
    uint32_t *known =
        labels && length >= SHORTEST_REMEMBERED ? known_numbers(products, factor, length) : NULL;
    if (!known) {
        table_add_products(numbers, table, factor, support->monomials, length);
        return;
    }
    for (slong k = 0; k < length; k++) {
        if (known[labels[k]] == 0) {
            table_add_products(numbers + k, table, factor, support->monomials + k * words, 1);
            known[labels[k]] = numbers[k] + 1;
        }
        numbers[k] = known[labels[k]] - 1;
    }
}
