/* Reads the clocks of the operating system: processor time, and elapsed time. */
#include <time.h>

#include "base/account.h"

static double read_clock(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return 1e9 * (double)now.tv_sec + (double)now.tv_nsec;
}

double processor_time(void)
{
    return read_clock(CLOCK_PROCESS_CPUTIME_ID);
}

double elapsed_time(void)
{
    return read_clock(CLOCK_MONOTONIC);
}
