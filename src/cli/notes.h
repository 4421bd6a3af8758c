/* What standard error says beside an answer that is not simply a list of roots. */
#ifndef PSOLVE_CLI_NOTES_H
#define PSOLVE_CLI_NOTES_H

#include "cli/query.h"

void note_infinite(const query_t *query, const answer_t *answer);

/* For an answer with no row. */
void note_no_roots(const query_t *query, const answer_t *answer);

#endif
