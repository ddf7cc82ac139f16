/* A clock signal as exact arithmetic on the time: it never drifts, however long it runs. */
#ifndef MODELS_BASE_TICKS_H
#define MODELS_BASE_TICKS_H

#include "models/base/time.h"

/* A frequency as a fraction. `ticks` is from 1 to 2^60, and `seconds` from 1 to 2^25. */
struct rate {
    uint64_t ticks, seconds;
};

struct ticks {
    struct rate rate;
    picos origin_ps;
    uint64_t origin_count;
};

static inline double rate_hz(struct rate rate) { return (double)rate.ticks / (double)rate.seconds; }

/* How many ticks have passed by `time_ps`. */
uint64_t ticks_at(const struct ticks *ticks, picos time_ps);

/* The first time at which `count` ticks have passed; NEVER if that is beyond TIME_LIMIT. */
picos ticks_time(const struct ticks *ticks, uint64_t count);

/* Counts on at another rate from `now_ps`. */
void ticks_retune(struct ticks *ticks, struct rate rate, picos now_ps);

#endif
