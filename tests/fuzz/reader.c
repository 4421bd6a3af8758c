/* A libFuzzer target for the reader that FORMAT names. Besides not crashing, whatever is read must
   read back from its echo as the same equations. */
#include "read/lexer.h"
#include "read/stream.h"
#include "write/write.h"

#ifndef FORMAT
#define FORMAT "auto"
#endif

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* The limits allow expansions that take minutes. Long exponents and towers of them would only
   rediscover that, so they are left to tests/cli/limits.bats. */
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

/* The limits hold for an echo too, and its expanded denominators count beside their factors. */
static void check_echo(const input_t *input)
{
    text_t echo = {0}, message = {0};
    input_t again;
    write_input(&echo, input, FORMAT_PSOLVE);
    const bool read = read_input(&again, &message, &(passage_t){"echo", 1, echo.data, echo.length},
                                 &(read_options_t){FORMAT_AUTO});
    if (read ? system_hash(&input->numerators) != system_hash(&again.numerators)
             : input->guards.length == 0 || !strstr(message.data, "could pass the limit")) {
        fprintf(stderr, "this echo does not read back:\n%s%s\n", echo.data, text_string(&message));
        abort();
    }
    if (read)
        input_clear(&again);
    text_clear(&echo);
    text_clear(&message);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    read_options_t options = {FORMAT_AUTO};
    if (size % 4)
        format_from_name(&options.format, FORMAT);
    stream_t stream;
    stream_init(&stream, size % 2);
    stream_feed(&stream, (const char *)bytes, (slong)size);
    stream_feed(&stream, NULL, 0);
    for (passage_t passage = {"fuzz"}; stream_next(&stream, &passage);) {
        text_t message = {0};
        input_t input;
        if (!may_be_huge(&passage) && read_input(&input, &message, &passage, &options)) {
            check_echo(&input);
            input_clear(&input);
        }
        text_clear(&message);
    }
    stream_clear(&stream);
    return 0;
}
