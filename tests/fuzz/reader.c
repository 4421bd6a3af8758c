/* A libFuzzer target for the reader that FORMAT names. Besides not crashing, whatever is read and
   expands must read back from its echo as the same equations. */
#include "read/lexer.h"
#include "read/stream.h"
#include "write/write.h"

#ifndef FORMAT
#define FORMAT "auto"
#endif

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* The limits allow expansions that take minutes. Long exponents and towers of them would only
   rediscover that, so they are read, and their expansion is left to tests/cli/limits.bats. */
static bool may_be_huge(const passage_t *passage)
{
    const char *end = passage->text + passage->length;
    double growth = 1;
    bool raised = false, after_exponent = false;
    for (token_t token = lexer_token(passage->text, end); token.kind != TOKEN_END;
         token = lexer_token(token.end, end)) {
        if (token.kind == TOKEN_NUMBER || token.kind == TOKEN_SUPERSCRIPT) {
            const double exponent = fabs((double)token_exponent(&token));
            growth *= token.kind == TOKEN_SUPERSCRIPT ? 1 + exponent : 1 + exponent / 100;
        }
        if (raised && token.kind == TOKEN_NUMBER)
            growth *= fmax(1, strtod(token.start, NULL));
        if ((raised && (token.kind == TOKEN_OPEN || token.kind == TOKEN_NAME)) ||
            (after_exponent && (token.kind == TOKEN_POWER || token.kind == TOKEN_SUPERSCRIPT)))
            return true;
        after_exponent = raised && token.kind == TOKEN_NUMBER;
        raised = token.kind == TOKEN_POWER || (raised && token.kind != TOKEN_NUMBER);
    }
    return growth > 24;
}

static bool reads_back(const text_t *echo, const expansion_t *expansion, context_t *context)
{
    const passage_t passage = {
        .name = "echo", .first_line = 1, .text = echo->data, .length = echo->length};
    model_t model;
    expansion_t again;
    if (!read_input(&model, &context->error, &passage, &(read_options_t){.format = FORMAT_AUTO}))
        return false;
    const bool same = expansion_init(&again, &model, context) &&
                      system_hash(&expansion->numerators) == system_hash(&again.numerators);
    expansion_clear(&again);
    model_clear(&model);
    return same;
}

static void check_echo(const model_t *model)
{
    text_t echo = {0};
    expansion_t expansion;
    context_t context;
    context_init(&context, 0);
    if (expansion_init(&expansion, model, &context)) {
        write_input(&echo, &expansion, FORMAT_PSOLVE);
        if (!reads_back(&echo, &expansion, &context)) {
            fprintf(stderr, "this echo does not read back:\n%s%s\n", echo.data,
                    text_string(&context.error));
            abort();
        }
    }
    expansion_clear(&expansion);
    context_clear(&context);
    text_clear(&echo);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    read_options_t options = {.format = FORMAT_AUTO};
    if (size % 4)
        format_from_name(&options.format, FORMAT);
    stream_t stream;
    stream_init(&stream, size % 2);
    stream_feed(&stream, (const char *)bytes, (slong)size);
    stream_feed(&stream, NULL, 0);
    for (passage_t passage = {.name = "fuzz"}; stream_next(&stream, &passage);) {
        text_t message = {0};
        model_t model;
        if (read_input(&model, &message, &passage, &options)) {
            if (!may_be_huge(&passage))
                check_echo(&model);
            model_clear(&model);
        }
        text_clear(&message);
    }
    stream_clear(&stream);
    return 0;
}
