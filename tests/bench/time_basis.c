/* Computes one Gröbner basis modulo a prime, so that a benchmark can time that alone. */
#include "ideal/f4.h"
#include "ideal/quotient.h"
#include "view/expansion.h"
#include "read/read.h"

int main(void)
{
    text_t text = {0}, message = {0};
    char bytes[4096];
    for (size_t length; (length = fread(bytes, 1, sizeof bytes, stdin)) > 0;)
        text_append(&text, bytes, (slong)length);
    model_t model;
    const passage_t passage = {"-", 1, text_string(&text), text.length};
    if (!read_input(&model, &message, &passage, &(read_options_t){FORMAT_AUTO})) {
        fprintf(stderr, "%s\n", message.data);
        return 2;
    }
    system_t system, reduced;
    basis_t basis;
    random_t random = {1};
    expansion_t expansion;
    context_t context;
    context_init(&context, 0);
    if (!expansion_init(&expansion, &model, &context) ||
        !expansion_system(&system, &expansion, &context)) {
        fprintf(stderr, "%s\n", context.error.data);
        return 2;
    }
    const field_t field = field_draw(&system, &random);
    basis_compute(&basis, &system, &field, &(basis_options_t){0}, &random);
    flint_free(basis_reduced(&reduced, &basis));
    printf("%ld\n", reduced.length);

    return 0;
}
