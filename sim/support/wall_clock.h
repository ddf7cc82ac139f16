/* Real time, for pacing, time-outs and reports. No simulated result may depend on it. */
#ifndef SIM_SUPPORT_WALL_CLOCK_H
#define SIM_SUPPORT_WALL_CLOCK_H

#include <time.h>

/* Seconds on a clock that never steps. */
static inline double wall_s(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

#endif
