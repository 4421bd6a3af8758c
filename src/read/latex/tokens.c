/* Questions about single tokens of LaTeX. */
#include "read/latex/tokens.h"

bool latex_declares(const latex_tokens_t *tokens, const char *from, const char *to)
{
    text_t name = {0};
    text_append(&name, from, to - from);
    const bool found = names_have(&tokens->declared, text_string(&name)) ||
                       source_declares(tokens->source, text_string(&name));
    text_clear(&name);
    return found;
}

bool latex_is_among(const char *from, const char *to, const char *words)
{
    while (*words) {
        const slong length = (slong)strcspn(words, " ");
        if (length == to - from && memcmp(words, from, length) == 0)
            return true;
        words += length + (words[length] == ' ');
    }
    return false;
}

bool latex_spells(const latex_token_t *token, const char *words)
{
    return latex_is_among(token->start, token->end, words);
}

bool latex_is_integer(const latex_token_t *token)
{
    return token->kind == TEX_NUMBER && !memchr(token->start, '.', token->end - token->start);
}

bool latex_is_group(const latex_token_t *token)
{
    return token->kind == TEX_OPEN && token->bracket == '{' && token->partner;
}

bool latex_starts_operand(const latex_token_t *token)
{
    const latex_kind kind = token->kind;
    return kind == TEX_NAME || kind == TEX_NUMBER || kind == TEX_FUNCTION || kind == TEX_SERIES ||
           kind == TEX_FRACTION || kind == TEX_ROOT || kind == TEX_OPEN;
}

bool latex_ends_operand(const latex_token_t *token)
{
    const latex_kind kind = token->kind;
    return kind == TEX_NAME || kind == TEX_NUMBER || kind == TEX_CLOSE || kind == TEX_DEGREE ||
           kind == TEX_SUPERSCRIPT || kind == TEX_TRANSPOSE;
}

const latex_token_t *latex_after(const latex_token_t *argument)
{
    return argument + argument->partner + (argument->kind != TEX_END);
}

const latex_token_t *latex_unwrap(const latex_token_t *argument)
{
    return latex_is_group(argument) && argument->partner == 2 ? argument + 1 : argument;
}
