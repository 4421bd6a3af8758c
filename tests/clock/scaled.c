/* The clocks of base/account.h, with processor time running CLOCK_RATE times as fast as it should.
   Linked before the library, this file takes the place of base/account.c. */
#include <time.h>

#include "base/account.h"

#ifndef CLOCK_RATE
#define CLOCK_RATE 1
#endif

double processor_time(void)
{
    return CLOCK_RATE * 1e9 * (double)clock() / CLOCKS_PER_SEC;
}

/* Time limits are promises to the user, so this clock stays true. */
double elapsed_time(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return 1e9 * (double)now.tv_sec + (double)now.tv_nsec;
}
