/* Making, freeing and classifying values. */
#include "read/value.h"

void value_clear(value_t *value)
{
    for (slong k = 0; k < value->length; k++)
        value_clear(value->entries + k);
    if (value->entries)
        flint_free(value->entries);
    poly_clear(&value->formula);
    *value = (value_t){0};
}

/* `from` may be a part of the value. */
void value_move(value_t *value, value_t *from)
{
    const value_t moved = *from;
    *from = (value_t){0};
    value_clear(value);
    *value = moved;
}

value_t *value_push(value_t *list)
{
    list->kind = VALUE_LIST;
    RESERVE(list->entries, list->capacity, list->length + 1);
    list->entries[list->length] = (value_t){0};
    return list->entries + list->length++;
}

bool value_is_vector(const value_t *value)
{
    for (slong k = 0; k < value->length; k++)
        if (value->entries[k].kind != VALUE_FORMULA)
            return false;
    return value->length > 0;
}

bool value_is_matrix(const value_t *value)
{
    for (slong k = 0; k < value->length; k++)
        if (!value_is_vector(value->entries + k) ||
            value->entries[k].length != value->entries->length)
            return false;
    return value->length > 0;
}
