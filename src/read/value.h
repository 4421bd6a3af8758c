/* The values that a syntax tree has: formulas, relations and lists. */
#ifndef PSOLVE_READ_VALUE_H
#define PSOLVE_READ_VALUE_H

#include "model/model.h"

typedef enum {
    VALUE_FORMULA,
    VALUE_EQUATION,
    VALUE_CONDITION,
    VALUE_LIST,
    /* A global name that has not been looked up: an argument, or a member of a family. */
    VALUE_NAME
} value_kind;

typedef struct value value_t;

/* All zeros is the formula 0. */
struct value {
    value_kind kind;
    relation_t relation; /* of a condition */
    poly_t formula;      /* of a relation, its gap */
    value_t *entries;
    slong length, capacity;
    struct symbol *name;
};

void value_clear(value_t *value); /* leaves zero */
void value_move(value_t *value, value_t *from);

/* Makes a zero value a list, or lengthens a list. Returns the new entry, which is zero. */
value_t *value_push(value_t *list);

static inline bool value_is_zero(const value_t *value)
{
    return value->kind == VALUE_FORMULA && value->formula.length == 0;
}

/* A list of formulas, and a list of such lists that have one length. Neither is empty. */
bool value_is_vector(const value_t *value);
bool value_is_matrix(const value_t *value);

#endif
