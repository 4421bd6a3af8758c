/* The texts that enter and leave the engine: the passage of input that holds one system, and the
   page that holds its answer. */
#ifndef PSOLVE_BASE_DOCUMENT_H
#define PSOLVE_BASE_DOCUMENT_H

#include "base/text.h"

enum { LIMIT_TEXT = 256 << 20 };

#define TEXT_TOO_LONG                                                                              \
    "the system is longer than 256 MiB, which is the limit; if these are many systems, separate "  \
    "them by --- and use " SETTING("batch")

/* Ends an equation whatever follows. It joins texts that were given separately. */
#define HARD_BREAK "\f\n"

/* The text of one system in UTF-8, with lines that end in \n, and where it came from. */
typedef struct passage {
    const char *name;
    slong first_line;
    const char *text;
    slong length;
    const struct passage *coloured; /* what it was before colour codes were removed, or NULL */
} passage_t;

/* The TSV header goes apart from the rows, so that a caller can leave out one that repeats. Roots
   and figures may be added to a page that has some, with the same columns. */
typedef struct {
    text_t header, body;
} page_t;

#endif
