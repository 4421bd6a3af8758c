/* Translates pasted text to psolve's grammar step by step, and traces an error in the translation
   back to its place in the original. */
#include "read/paste/paste.h"

#include "read/paste/code.h"

enum { ESCAPE = 0x1b };

/* Past a colour code, or the "erase in line" that grep adds to each; `at` if there is none. */
static const char *colour_end(const char *at, const char *limit)
{
    if (limit - at < 3 || at[0] != ESCAPE || at[1] != '[')
        return at;
    const char *next = at + 2;
    while (next < limit && *next >= '0' && *next <= ';')
        next++;
    return next < limit && (*next == 'm' || *next == 'K') ? next + 1 : at;
}

static bool remove_colours(paste_draft_t *draft)
{
    const char *kept = draft->source;
    for (const char *at = kept; at < draft->limit;) {
        const char *end = colour_end(at, draft->limit);
        if (end == at) {
            at++;
        } else {
            draft_copy(draft, kept, at);
            kept = at = end;
        }
    }
    draft_copy(draft, kept, draft->limit);
    return true;
}

/* Adds the names of a list such as "x, y z", or only the first. Returns the token after them. */
static token_t declare_names(symbols_t *declared, const char *from, const char *limit, bool several)
{
    token_t token = lexer_token(from, limit);
    for (bool more = true; more && token.kind == TOKEN_NAME; more &= several) {
        symbols_intern(declared, &token);
        token = lexer_token(token.end, limit);
        more = !token.new_line;
        if (token.kind == TOKEN_COMMA)
            token = lexer_token(token.end, limit);
    }
    return token;
}

static void collect_declared(symbols_t *declared, const text_t *text, const read_options_t *options)
{
    for (slong k = 0; k < options->definition_count; k++)
        declare_names(declared, options->definitions[k], strchr(options->definitions[k], '\0'),
                      false);
    for (slong k = 0; options->parameters && k < options->parameters->length; k++) {
        const char *name = options->parameters->items[k];
        declare_names(declared, name, strchr(name, '\0'), false);
    }
    if (options->variables)
        declare_names(declared, options->variables, strchr(options->variables, '\0'), true);
    const char *start = text_string(text), *limit = start + text->length;
    for (token_t token = lexer_token(start, limit); token.kind != TOKEN_END;) {
        const token_t next = lexer_token(token.end, limit);
        if (is_among(token.start, token.end, "vars syms let") && !next.new_line)
            token = declare_names(declared, token.end, limit, !token_is(&token, "let"));
        else
            token = next;
    }
}

/* Reports at the origin of an offset in the text that the first `count` drafts made. */
static void report(text_t *message, const passage_t *passage, const paste_draft_t *drafts,
                   int count, slong offset, const char *cause)
{
    while (count > 0)
        offset = draft_origin(drafts + --count, offset);
    source_t reporter = {.passage = *passage, .message = message};
    source_fail(&reporter, passage->text + FLINT_MIN(offset, passage->length), "%.*s",
                (int)strcspn(cause, "\n"), cause);
}

/* The offset that an error ":LINE:COLUMN: cause" names in a text. Sets `cause`. */
static slong error_offset(const char **cause, const char *error, const text_t *text)
{
    char *end;
    slong line = strtol(error + 1, &end, 10), column = strtol(end + 1, &end, 10), offset = 0;
    *cause = end + strlen(": ");
    for (; line > 1 && offset < text->length; offset++)
        line -= text->data[offset] == '\n';
    for (; column > 1 && offset < text->length; column--)
        for (offset++; (text->data[offset] & 0xc0) == 0x80;)
            offset++;
    return offset;
}

/* In order. Each reads what the one before wrote. */
static bool (*const STEPS[])(paste_draft_t *) = {remove_colours, code_translate};
enum { STEP_COUNT = sizeof STEPS / sizeof *STEPS };

/* Returns the number of steps that succeeded. */
static int translate(paste_draft_t *drafts, const passage_t *passage, const read_options_t *options)
{
    symbols_t declared = {0};
    const char *source = passage->text;
    slong length = passage->length;
    int done = 0;
    for (; done < STEP_COUNT; done++) {
        paste_draft_t *draft = drafts + done;
        *draft = (paste_draft_t){.source = source, .limit = source + length, .declared = &declared};
        const bool ok = STEPS[done](draft);
        draft->declared = NULL;
        if (!ok)
            break;
        if (STEPS[done] == remove_colours)
            collect_declared(&declared, &draft->text, options);
        source = text_string(&draft->text);
        length = draft->text.length;
    }
    symbols_clear(&declared);
    return done;
}

void paste_translate(text_t *plain, const passage_t *passage, const read_options_t *options)
{
    paste_draft_t drafts[STEP_COUNT] = {0};
    const text_t *last = &drafts[STEP_COUNT - 1].text;
    if (passage->length <= LIMIT_PASTED_TEXT && translate(drafts, passage, options) == STEP_COUNT)
        text_append(plain, last->data, last->length);
    for (int k = 0; k < STEP_COUNT; k++)
        draft_clear(drafts + k);
}

bool paste_read(model_t *model, text_t *message, const passage_t *passage,
                const read_options_t *options, plain_reader_t *read_plain)
{
    const slong kept = message->length;
    format_t format;
    bool ok = read_plain(model, &format, message, passage, options);
    if (ok || format != FORMAT_PSOLVE || passage->length > LIMIT_PASTED_TEXT)
        return ok;
    paste_draft_t drafts[STEP_COUNT] = {0};
    const int done = translate(drafts, passage, options);
    const text_t *plain = &drafts[STEP_COUNT - 1].text;
    if (done < STEP_COUNT) {
        const paste_draft_t *failed = drafts + done;
        text_truncate(message, kept);
        report(message, passage, drafts, done, failed->refused_at - failed->source,
               text_string(&failed->cause));
    } else if (plain->length != passage->length ||
               memcmp(text_string(plain), passage->text, plain->length) != 0) {
        /* With no name, its errors start with a colon, which those of options do not. */
        const passage_t translation = {
            .name = "", .first_line = 1, .text = text_string(plain), .length = plain->length};
        text_t said = {0};
        ok = read_plain(model, &format, &said, &translation, options);
        text_truncate(message, kept);
        if (!ok && *text_string(&said) == ':') {
            const char *cause;
            const slong offset = error_offset(&cause, said.data, plain);
            report(message, passage, drafts, STEP_COUNT, offset, cause);
        } else {
            text_add(message, text_string(&said));
        }
        text_clear(&said);
    }
    for (int k = 0; k < STEP_COUNT; k++)
        draft_clear(drafts + k);
    return ok;
}
