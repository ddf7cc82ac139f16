/*
 * Finds a capture's sampling period where its file does not state it. An analyser's edges lie on a
 * grid, so the period is the common divisor of their spacings, or the period of a usual sample
 * rate where the file has rounded its times. A simulator's edges are exact even when they happen
 * to be round numbers, and then only the file's unit of time limits them.
 */
#ifndef SIM_INPUT_CAPTURE_SAMPLING_H
#define SIM_INPUT_CAPTURE_SAMPLING_H

#include "sim/bus/edge.h"

enum timing_source {
    TIMES_SETTLED, /* `unit_ps` is the answer: a stated period, or an exact file's unit */
    TIMES_SAMPLED, /* an analyser wrote them */
    TIMES_UNKNOWN, /* to be told from the first edges */
};

struct sampling {
    enum timing_source source;
    picos unit_ps; /* the finest step that the file can express */

    uint64_t edges;
    picos first_ps, previous_ps;
    picos divisor_ps;      /* of every spacing so far */
    uint32_t rates_failed; /* a bit for each usual rate that some edge does not fit */
};

/* For a rate that the file or the user states. */
struct sampling sampling_at(double rate_hz);

/* Takes the next edges into account, and returns the period as it now seems. */
picos sampling_study(struct sampling *sampling, const struct edge *edges, size_t count);

#endif
