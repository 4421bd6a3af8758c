/* Translates equations as SymPy, Sage, Mathematica, Maple, MATLAB and Julia spell them. Text with
   none of their spellings is copied unchanged. */
#ifndef PSOLVE_READ_PASTE_CODE_H
#define PSOLVE_READ_PASTE_CODE_H

#include "read/paste/draft.h"

typedef enum { ROLE_NONE, ROLE_AND, ROLE_DEFINES, ROLE_DROPPED } name_role_t;

/* A function or constant of another language. It is written as `name`, and then `open`, its
   operands with `between` between them, and `close`. */
typedef struct {
    const char *spellings;
    enum { BARE, BRACKETED, PREFIXED } needs; /* to be known: nothing, '[', or a module's name */
    int operands;
    const char *name, *open, *between, *close;
    bool is_relation;
} foreign_t;

typedef struct {
    token_t token;
    const char *gap; /* the end of the token before */
    name_role_t role;
    const char *spelling;     /* in the plain grammar, if that is another */
    const foreign_t *foreign; /* what a name stands for, if anything */
    slong partner;            /* of a bracket, or 0 */
    slong commas;             /* directly inside an opening bracket */
    bool holds_relation;      /* at any depth inside one */
} word_t;

typedef struct {
    paste_draft_t *draft;
    word_t *words; /* from 1; the last is TOKEN_END */
    slong count, capacity;
    bool terminated; /* some equation ends in ; or , */
    bool has_relation;
} code_t;

/* paste_words.c: splits the source, and gives each word its plain spelling */
bool code_split(code_t *code);
bool word_is_relation(const word_t *word);
bool word_opens(const word_t *word);
bool word_ends_operand(const word_t *word);

/* Whether a name with an index, such as Power[2,3], also spells a call that would be translated. */
bool code_is_call(const char *name);

/* paste_code.c */
bool code_translate(paste_draft_t *draft);

#endif
