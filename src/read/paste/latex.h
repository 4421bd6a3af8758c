/* Translates formulas in LaTeX. There each letter is a name, so xy is a product, unless it is
 * declared. */
#ifndef PSOLVE_READ_PASTE_LATEX_H
#define PSOLVE_READ_PASTE_LATEX_H

#include "read/paste/draft.h"

typedef enum {
    TEX_END,
    TEX_NAME,
    TEX_NUMBER,
    TEX_FUNCTION,
    TEX_FRACTION,
    TEX_ROOT,
    TEX_OPEN,
    TEX_CLOSE,
    TEX_POWER,
    TEX_INDEX,
    TEX_DEGREE,
    TEX_SIGN,
    TEX_OPERATOR,
    TEX_RELATION,
    TEX_DECLARATION, /* a vars statement, or "let" and its name */
    TEX_GAP,         /* & or \quad, which may or may not end a formula */
    TEX_BREAK,       /* which does */
    TEX_OTHER
} tex_kind;

typedef struct {
    tex_kind kind;
    const char *start, *end;
    const char *plain; /* its spelling, if that is not its own */
    char bracket;      /* of TEX_OPEN and TEX_CLOSE: ( [ | { for a group, or s for \{ */
    slong partner;     /* the distance from TEX_OPEN to its TEX_CLOSE, or 0 */
    bool is_list;      /* a TEX_OPEN with a relation or a break directly inside */
    bool spaced;
    bool new_line; /* outside of any math mode, where a line is a formula */
} tex_t;

/* latex_lexer.c */
bool latex_is_present(const char *text, const char *limit);
tex_t *latex_split(paste_draft_t *draft); /* a new array between two TEX_END, or NULL if refused */
bool tex_ends_operand(const tex_t *token);

/* latex.c: text with no sign of LaTeX is copied unchanged. */
bool latex_translate(paste_draft_t *draft);

#endif
