/* Cleaning up on a fatal signal: the workers are ended, and the unfinished output file is removed.
 */
#ifndef PSOLVE_POOL_SIGNALS_H
#define PSOLVE_POOL_SIGNALS_H

#include <sys/types.h>

void signals_install(void);
void signals_reset(void); /* in a worker */

void signals_watch(pid_t worker);
void signals_forget(pid_t worker);

/* The path is borrowed. NULL forgets it. */
void signals_watch_file(const char *path);

/* What the handler does before it dies. Safe in a handler, and without memory. */
void signals_tidy(void);

#endif
