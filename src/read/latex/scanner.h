/* The state of LaTeX's lexer, which lexer.c shares with commands.c. */
#ifndef PSOLVE_READ_LATEX_SCANNER_H
#define PSOLVE_READ_LATEX_SCANNER_H

#include <ctype.h>

#include "read/latex/tokens.h"

typedef struct {
    latex_tokens_t *tokens;
    source_t *source;
    const char *at, *limit;
    latex_token_t coming; /* what is known of the next token: its side, and the space before it */
    bool in_dollars, has_delimiters;
    slong math;              /* the depth of other delimiters and of environments */
    const char *letters_end; /* of the run of letters that was last checked */
    const char *prose;       /* the first letter outside of math mode */
} latex_scanner_t;

/* Adds a token, and moves past it. */
static inline latex_token_t *scanner_add(latex_scanner_t *scanner, latex_kind kind,
                                         const char *start, const char *end)
{
    latex_tokens_t *tokens = scanner->tokens;
    RESERVE(tokens->items, tokens->capacity, tokens->length + 1);
    latex_token_t *token = tokens->items + tokens->length++;
    *token = scanner->coming;
    token->kind = kind;
    token->start = start;
    token->end = scanner->at = end;
    scanner->coming = (latex_token_t){0};
    return token;
}

static inline latex_token_t *scanner_last(const latex_scanner_t *scanner)
{
    return scanner->tokens->items + scanner->tokens->length - 1;
}

/* NUL past the end. */
static inline char scanner_char(const latex_scanner_t *scanner, const char *at)
{
    if (at >= scanner->limit)
        return '\0';
    return *at;
}

static inline const char *scanner_skip(const latex_scanner_t *scanner, const char *at,
                                       const char *set)
{
    while (scanner_char(scanner, at) && strchr(set, *at))
        at++;
    return at;
}

static inline const char *scanner_skip_letters(const latex_scanner_t *scanner, const char *at)
{
    while (isalpha((unsigned char)scanner_char(scanner, at)))
        at++;
    return at;
}

/* Scans from a backslash. False after source_fail. */
bool latex_scan_command(latex_scanner_t *scanner);

/* Whether the letters are a command that is read, but for their backslash. */
bool latex_is_command(const char *from, const char *to);

#endif
