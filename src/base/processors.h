/* How many processors this process can keep busy. */
#ifndef PSOLVE_BASE_PROCESSORS_H
#define PSOLVE_BASE_PROCESSORS_H

/* In both functions, `process` is "/proc/self", or another directory with the files `cgroup` and
   `mountinfo`. */

/* The least CPU quota of the process's control group and its visible ancestors, in processors,
   rounded up. INT_MAX if there is no quota, or if none can be read. */
int processors_quota(const char *process);

/* The processors that the process may run on, but no more than its quota. At least 1. */
int processors_available(const char *process);

#endif
