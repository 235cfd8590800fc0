/* The one clock. */
#ifndef SURE_BASE_CLOCK_H
#define SURE_BASE_CLOCK_H

#include <time.h>

/* Seconds from some fixed moment. */
static inline double clock_seconds(void) {
    struct timespec time = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

#endif
