/* The one place that handles exhausted memory. FLINT and GMP would abort, and FLINT would print to
   standard output first. */
#ifndef PSOLVE_POOL_ALLOCATOR_H
#define PSOLVE_POOL_ALLOCATOR_H

#include "base/compat.h"

/* How a worker exits when it has no more memory, or may have no more. */
enum { EXIT_NO_MEMORY = 70, EXIT_OVER_LIMIT = 71 };

/* First thing in main. `exhausted` gets one of those codes, and must end the process. */
void allocator_install(void (*exhausted)(int code));

/* From now on, holding more than this many further bytes exhausts the memory. 0 is no limit. */
void allocator_limit(double bytes);

/* The memory that a process has in use, in bytes; 0 where that cannot be told. */
double resident_bytes(long pid);

/* The least of the machine's memory and the process's limit on its address space. */
double available_bytes(void);

#endif
