/* The tokens of a text in LaTeX. Commands that only affect its looks leave none. Each letter is a
   name, so xy is a product, unless the longer name is declared. */
#ifndef PSOLVE_READ_LATEX_TOKENS_H
#define PSOLVE_READ_LATEX_TOKENS_H

#include "read/source.h"

typedef enum {
    TEX_END,
    TEX_NAME,
    TEX_NUMBER,
    TEX_FUNCTION, /* `meaning` is psolve's name for it */
    TEX_SERIES,   /* `meaning` is sum or prod */
    TEX_FRACTION,
    TEX_OVER,
    TEX_ROOT,
    TEX_OPEN,
    TEX_CLOSE,
    TEX_POWER,
    TEX_SUPERSCRIPT, /* in Unicode, as in x² */
    TEX_INDEX,
    TEX_DEGREE,
    TEX_TRANSPOSE,
    TEX_PLUS,
    TEX_MINUS,
    TEX_TIMES,
    TEX_DIVIDE,
    TEX_RELATION, /* `meaning` is its text in the tree */
    TEX_COLON,
    TEX_VARS,
    TEX_LET,
    TEX_COMMA,
    TEX_GAP,    /* & or \quad, which may or may not end a formula */
    TEX_ROW,    /* \\, which does unless the next row continues it */
    TEX_BREAK,  /* which does */
    TEX_BEGIN,  /* of an environment, until latex_lay_out makes it a bracket or a break */
    TEX_FINISH, /* the same for its end */
    TEX_OTHER
} latex_kind;

/* Brackets other than ( [ | and the { of a group. The last two are only of TEX_BEGIN. */
enum {
    TEX_SET = 's', /* \{ */
    TEX_MATRIX = 'm',
    TEX_DETERMINANT = 'v',
    TEX_ARRAY = 'a', /* a matrix if it stands in brackets */
    TEX_LINES = 'l'  /* one formula on several lines */
};

typedef struct {
    latex_kind kind;
    const char *start, *end; /* of a name: its spelling, without a backslash */
    const char *meaning;
    slong partner; /* the distance from TEX_OPEN to its TEX_CLOSE, or 0 */
    char bracket;
    char side;     /* of a bar: 'l' if it can only open, 'r' if it can only close, or 0 */
    bool has_rows; /* a TEX_OPEN with a relation, a comma or a break directly inside */
    bool upright;  /* a name in \mathrm */
    bool spaced;   /* in the text */
    bool apart;    /* on the page, as after \, */
    bool new_line; /* outside of math mode, where a line is a formula */
} latex_token_t;

/* The first and the last are TEX_END. */
typedef struct {
    source_t *source;
    latex_token_t *items;
    slong length, capacity;
    names_t declared; /* by vars, let and := in the text */
} latex_tokens_t;

/* lexer.c. False after source_fail; the caller clears the tokens either way. */
bool latex_tokens_init(latex_tokens_t *tokens, source_t *source);
void latex_tokens_clear(latex_tokens_t *tokens);

/* layout.c. Finds the matrices, joins rows that continue a formula, matches the brackets, and
   turns those around a list of formulas into breaks. */
void latex_lay_out(latex_tokens_t *tokens);

/* tokens.c */
bool latex_declares(const latex_tokens_t *tokens, const char *from, const char *to);

/* Whether the bytes are one of some words that are parted by spaces. */
bool latex_is_among(const char *from, const char *to, const char *words);
bool latex_spells(const latex_token_t *token, const char *words);

bool latex_is_integer(const latex_token_t *token);
bool latex_is_group(const latex_token_t *token); /* a { that is closed */
bool latex_starts_operand(const latex_token_t *token);
bool latex_ends_operand(const latex_token_t *token);

/* The token after one argument of a command, which is a token or a pair of brackets. */
const latex_token_t *latex_after(const latex_token_t *argument);

/* The only token of an argument, with or without braces; else its opening brace. */
const latex_token_t *latex_unwrap(const latex_token_t *argument);

/* The arguments of "%.*s". */
#define TEX_QUOTED(token) source_quoted_length((token)->start, (token)->end), (token)->start

#endif
