/* Draws waveforms for the decoders: changes in any order, which are then played as a capture. */
#ifndef TESTS_SIM_BUS_WIRES_H
#define TESTS_SIM_BUS_WIRES_H

#include "sim/bus/bus.h"
#include "tests/support/harness.h"

#define LINES(count) ((PIN_BIT(count) - 1) << PIN_D0)

struct change {
    picos time_ps;
    uint64_t pins, levels;
    size_t order;
    bool floats;
};

struct wires {
    struct rig *rig;
    uint64_t present; /* gains every pin that is drawn, less `absent` */
    uint64_t absent;
    picos resolution_ps;
    picos refined_ps; /* if not 0, the resolution that is only found at the end */
    bool one_by_one;  /* feeds no batches, which keeps a decoder off its fast path */
    picos now_ps;     /* for the test's own use; the capture ends here or at its last change */
    struct change *changes;
    size_t count, capacity;
};

/* A rig that has played `trace`, on which time 0 of the wires is the end of that. */
struct wires wires_after(const char *trace);

void wires_set(struct wires *wires, picos time_ps, uint64_t pins, uint64_t levels);
void wires_pin(struct wires *wires, picos time_ps, enum pin pin, bool high);
void wires_float(struct wires *wires, picos time_ps, enum pin pin);

/* Edge n, counted from 1, is on line n of "capture.vcd". Leaves the board running. */
const struct findings *wires_play(struct wires *wires);

/* The same, and returns the statements that `tftsim decode` prints. */
const char *wires_decode(struct wires *wires);

/* A written trace without its module, settings, waits, `answers` and comments. */
const char *statements_of(const char *trace);

/* One row of an AC table: the field of a test's timing that it limits, and how that is reported. */
struct limit_case {
    size_t field;
    double limit_ns;
    enum rule rule;
    enum severity severity;
    const char *words;
};

/* Draws and plays a waveform with one field of the timing at `value_ps`. */
typedef const struct findings *limit_player(size_t field, picos value_ps, picos resolution_ps);

/*
 * Each limit is met when just met, in doubt when missed by a sampling period, and broken when
 * missed by any more.
 */
void expect_limits(limit_player *player, const struct limit_case *cases, size_t count);

static inline picos *field_of(void *timing, size_t field) {
    return (picos *)((char *)timing + field);
}

#endif
