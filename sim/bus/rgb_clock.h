/* The pixel clock of an RGB bus: its period and shape, its edge, and the signals around it. */
#ifndef SIM_BUS_RGB_CLOCK_H
#define SIM_BUS_RGB_CLOCK_H

#include "sim/bus/meter.h"

#define RGB_PINS                                                                                   \
    (PIN_BIT(PIN_PCLK) | PIN_BIT(PIN_HSYNC) | PIN_BIT(PIN_VSYNC) | PIN_BIT(PIN_DE) | DATA_PINS)

enum { RGB_SIGNALS = 5 };

/* Arrays of two are indexed by the level that an edge goes to. */
struct rgb_clock {
    const struct probe *probe;
    struct meter meter;
    bool samples_on_rise;
    bool edge_known; /* from the module, or from enough votes */
    uint32_t votes[2];

    picos edge_ps[2];
    picos changed_ps[RGB_SIGNALS];
    picos first_change_ps;              /* of any signal since the last clock edge, or NEVER */
    uint64_t changes, changes_after[2]; /* all, and those that came soon after each edge */

    picos period_ps;        /* the mean; 0 until it is known */
    picos span_ps, high_ps; /* summed over `clocks` */
    int32_t clocks;
    bool paused; /* the last period was a pause */
};

void rgb_clock_init(struct rgb_clock *clock, const struct probe *probe);

/* After a break in the signals. */
void rgb_clock_forget(struct rgb_clock *clock);

/* Measures one edge. True if the panel takes a sample at it, of the levels from before it. */
bool rgb_clock_edge(struct rgb_clock *clock, uint64_t changed, const struct edge *edge);

/* Whether the clock has by now left out a beat. */
bool rgb_clock_is_paused(const struct rgb_clock *clock, picos time_ps);

/* The edge that the host means the panel to sample on. */
enum clock_edge rgb_clock_sampling_edge(const struct rgb_clock *clock);

#endif
