/* From the times that a capture states, in its own unit and from its own zero, to picoseconds. */
#ifndef SIM_INPUT_CAPTURE_TIMEBASE_H
#define SIM_INPUT_CAPTURE_TIMEBASE_H

#include "models/base/time.h"
#include "sim/support/error.h"

/* A capture that starts no later than this keeps its clock. Any other is moved to start at 0. */
#define OWN_CLOCK_LIMIT SECONDS(24 * 3600)

/* A time as written. Two integers, because a double cannot hold a date to the nanosecond. */
struct stamp {
    int64_t whole;
    int64_t trillionths; /* never negative */
};

/* All zero until timebase_set. */
struct timebase {
    picos whole_ps; /* the unit is the sum of these two */
    double part_ps;
    bool started;
    int64_t origin;  /* the whole units that are taken off every time */
    picos origin_ps; /* and the rest */
    uint64_t reach;  /* fewer units than this after the origin are in range; 0 until started */
    picos latest_ps;
};

void timebase_set(struct timebase *timebase, double unit_ps);

/* For a count of units after the origin, below `reach`. */
static inline picos timebase_at(const struct timebase *timebase, int64_t units) {
    picos time_ps = units * timebase->whole_ps - timebase->origin_ps;
    if (timebase->part_ps > 0)
        time_ps += (picos)((double)units * timebase->part_ps + 0.5);
    return time_ps;
}

/* Sets `latest_ps`. Fails, with no place, on a time that goes back or is out of range. */
bool timebase_advance(struct timebase *timebase, struct stamp stamp, struct error *error);

/*
 * Reads a decimal number, with a point or a comma and perhaps an exponent, or an ISO 8601 date as
 * seconds. Returns its end, or NULL. The text must be padded as scan.h says.
 */
const char *stamp_read(const char *text, struct stamp *stamp);

#endif
