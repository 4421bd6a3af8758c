/* Reads a system as it is pasted from an algebra system, a program, a terminal or LaTeX. */
#ifndef PSOLVE_READ_PASTE_PASTE_H
#define PSOLVE_READ_PASTE_PASTE_H

#include "read/read.h"

/* Longer text is not translated, since all its tokens would be held at once. */
enum { LIMIT_PASTED_TEXT = 16 << 20 };

/* As read_input, and sets the format in which it read or tried to. */
typedef bool plain_reader_t(model_t *model, format_t *format, text_t *message,
                            const passage_t *passage, const read_options_t *options);

/* As read_input. What `read_plain` refuses is translated to its grammar and given to it again. An
   error shows the place in the user's own text. */
bool paste_read(model_t *model, text_t *message, const passage_t *passage,
                const read_options_t *options, plain_reader_t *read_plain);

/* Adds the text in the plain grammar, or nothing if it cannot be translated. */
void paste_translate(text_t *plain, const passage_t *passage, const read_options_t *options);

#endif
