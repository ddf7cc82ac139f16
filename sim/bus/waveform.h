/* Keeps a bus's last few edges, to show the pins around a finding in the HTML report. */
#ifndef SIM_BUS_WAVEFORM_H
#define SIM_BUS_WAVEFORM_H

#include "sim/bus/edge.h"
#include "sim/report/evidence.h"

/* Enough for an I2C address byte, whose times are only judged once it is whole. */
enum { HISTORY_EDGES = 64 };

/* All zero is empty. */
struct history {
    struct edge edges[HISTORY_EDGES]; /* a ring */
    uint64_t count;
    picos wanted_until_ps[WAVEFORM_LIMIT]; /* for each waveform that takes edges yet to come */
};

void history_add(struct history *history, struct evidence *evidence, const struct edge *edge);

/* Adds a waveform of `pins` around an interval that should have lasted `limit_ps`. */
void history_illustrate(struct history *history, struct evidence *evidence, size_t finding,
                        uint64_t pins, picos from_ps, picos to_ps, picos limit_ps);

#endif
