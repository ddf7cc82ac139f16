/*
 * Measures a bus's intervals against its AC table. A limit is broken only if it is broken by more
 * than the sampling period; those that the capture cannot settle go into one closing note.
 */
#ifndef SIM_BUS_METER_H
#define SIM_BUS_METER_H

#include "sim/bus/probe.h"
#include "sim/bus/waveform.h"

/* One row of an AC table. */
struct ac_limit {
    const char *name; /* "data set-up (tDSW)" */
    picos min_ps;     /* 0 is not checked */
    enum rule rule;
    enum severity severity;
    const char *fix; /* goes on "by 3 ns or more"; NULL where the decoder raises the finding */

    /* For a limit of the module's panel, which its checker raises; else `signal` is NULL. */
    enum panel_figure figure;
    const char *signal;
};

struct interval {
    picos from_ps, to_ps; /* backwards where two changes came in the wrong order */
    uint32_t line;
};

struct gauge {
    struct ac_limit limit;
    picos watch_ps; /* anything shorter needs a closer look */
    bool used;
    bool doubted;            /* an interval fell short, but by no more than the sampling period */
    struct interval closest; /* the one that fell shortest, and by how much */
    picos shortfall_ps;
};

enum { METER_GAUGES = 16 };

struct meter {
    const struct probe *probe;
    const char *source;
    uint64_t pins; /* the bus's lines */
    bool muted;    /* no chip of the module is listening */
    struct gauge gauges[METER_GAUGES];
    struct history history;
};

void meter_init(struct meter *meter, const struct probe *probe, uint64_t pins, const char *source,
                const struct ac_limit *limits, size_t count);

/* For a limit that changes, or that depends on the chip. */
void meter_set_limit(struct meter *meter, size_t gauge, picos min_ps);

/* Every edge of the bus comes here before it is measured. */
static inline void meter_see(struct meter *meter, const struct edge *edge) {
    if (meter->probe->evidence)
        history_add(&meter->history, meter->probe->evidence, edge);
}

/* Whether an interval is beyond doubt too short. For limits whose findings the caller raises. */
bool meter_breaks(struct meter *meter, size_t gauge, struct interval interval);

/* The same, and raises the finding. */
bool meter_judge(struct meter *meter, size_t gauge, struct interval interval);

/* For an interval that ends at this edge. Quick where it is long enough. */
static inline void meter_check(struct meter *meter, size_t gauge, picos from_ps,
                               const struct edge *edge) {
    if (edge->time_ps - from_ps < meter->gauges[gauge].watch_ps)
        meter_judge(meter, gauge, (struct interval){from_ps, edge->time_ps, edge->line});
}

/* Gives a waveform to each finding that the log has gained since it held `known` of them. */
void meter_illustrate(struct meter *meter, size_t known, struct interval interval, picos limit_ps);

/* Ends a capture: raises capture.resolution if it was too coarse for a limit of these meters. */
void meters_finish(const struct probe *probe, struct meter *const *meters, size_t count,
                   picos time_ps);

#endif
