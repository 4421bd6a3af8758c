/* The list of the languages of other systems. */
#include "read/language.h"

#include "read/code/code.h"
#include "read/latex/latex.h"

const language_t *const LANGUAGES[] = {&LANGUAGE_LATEX,  &LANGUAGE_PYTHON, &LANGUAGE_MATHEMATICA,
                                       &LANGUAGE_MATLAB, &LANGUAGE_JULIA,  &LANGUAGE_MAXIMA,
                                       &LANGUAGE_MAPLE,  &LANGUAGE_MIXED,  NULL};

const language_t *language_of(const passage_t *passage)
{
    const language_t *surest = NULL;
    int most = 0;
    for (slong k = 0; LANGUAGES[k] && passage->length <= LIMIT_FOREIGN_TEXT; k++) {
        const int marks = LANGUAGES[k]->recognise(passage);
        if (marks > most) {
            most = marks;
            surest = LANGUAGES[k];
        }
    }
    return surest;
}
