/* The table of names: what each stands for, and the order of the unknowns. */
#ifndef PSOLVE_READ_SYMBOLS_H
#define PSOLVE_READ_SYMBOLS_H

#include "read/lexer.h"
#include "read/tree.h"
#include "read/value.h"

/* Only psolve's own grammar tells the unit and the builtins from unknowns by their spelling. */
typedef enum {
    SYMBOL_UNKNOWN,
    SYMBOL_UNIT,
    SYMBOL_BUILTIN,
    SYMBOL_LET,
    SYMBOL_OPTION,
    SYMBOL_COLUMN,
    SYMBOL_FAMILY, /* the v of vars v[1..3] */
    SYMBOL_FUNCTION
} symbol_kind;

typedef struct symbol {
    char *name;
    slong entry; /* its place in the table */
    symbol_kind kind;
    function_t function; /* of a builtin */
    slong declared;      /* its place in vars, from 1; or 0 */

    /* What psolve's own grammar has seen of it. */
    const char *first;
    slong occurrences, before_parenthesis, after_number, beside_number;
    slong bound; /* how many of the open loops and functions have it as their variable */
    bool checked;
    bool looped;          /* it is the variable of some for */
    const char *equation; /* where an equation such as f(x) = x^2 has defined it */

    /* What the elaborator has made of it. */
    slong variable; /* its node as an unknown, or -1 */
    bool defined;   /* it has a value, or is a function with a tree */
    bool has_let, in_loop, listed, is_complex, has_decimals;
    bool used;                  /* by any text */
    bool mentioned;             /* by an expression */
    bool running;               /* a call of it is open */
    slong reached;              /* the last round of usage_resolve that came to it */
    struct usage *usage;        /* of its value */
    struct usage *mentioned_by; /* the last that has it as an unknown */
    value_t value;              /* each formula in it has at most one term */
    const tree_t *tree;
} symbol_t;

/* All zeros is the empty table. */
typedef struct {
    symbol_t **entries;
    slong length, capacity;
    slong *slots, mask; /* a hash table of entry numbers, from 1 */
    slong declared;     /* names in vars */
    bool symbolic;      /* the unknowns that are not in vars are parameters */
    text_t spelling;
} symbols_t;

void symbols_clear(symbols_t *symbols);
symbol_t *symbols_find(const symbols_t *symbols, const char *name, slong length); /* or NULL */
symbol_t *symbols_add(symbols_t *symbols, const char *name); /* in its standard spelling */
symbol_t *symbols_intern(symbols_t *symbols, const token_t *name);
symbol_t **symbols_unknowns(const symbols_t *symbols); /* a new array in order, then NULL */

/* Makes a name that spells the unit or a builtin an ordinary one. */
static inline void symbol_make_ordinary(symbol_t *symbol)
{
    if (symbol->kind == SYMBOL_UNIT || symbol->kind == SYMBOL_BUILTIN)
        symbol->kind = SYMBOL_UNKNOWN;
}

bool symbols_is_function(const char *name, slong length); /* a builtin one, in any case */

#endif
