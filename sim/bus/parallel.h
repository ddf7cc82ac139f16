/* The SSD1963's host bus: 8080, and 6800 with either CS or E as its strobe. */
#ifndef SIM_BUS_PARALLEL_H
#define SIM_BUS_PARALLEL_H

#include "sim/bus/meter.h"

enum { RUN_WORDS = 2048 };

/* Write cycles at an even pace, on their way to the board. */
struct gathered_run {
    uint32_t words[RUN_WORDS];
    size_t count;
    bool data;
    picos first_ps, last_ps; /* when words were latched */
    picos pace_ps, next_ps;  /* what the next word is expected to keep to */
    uint32_t line;           /* of the first word */
    int32_t single_words;    /* how many more go alone, as they may be parameters */
};

struct parallel_bus {
    const struct probe *probe;
    struct meter meter;
    enum bus_mode mode;

    /* The lines, as PIN_BIT */
    uint64_t strobes, strobes_idle; /* a cycle is under way while selected and these differ */
    uint64_t direction;             /* low for a write */
    uint64_t address;               /* those that must be steady through a cycle */
    uint64_t tied_high;             /* where absent */
    uint64_t pulled_high;           /* where floating */
    uint64_t stuck;                 /* strobes that count as high until they have been so */

    uint64_t levels;
    picos select_ps, address_ps, data_ps; /* when each last changed */
    picos start_ps;                       /* of the strobe under way */
    bool active;
    bool framed_by_select; /* CS fell inside the strobe */

    picos last_start_ps, last_end_ps; /* of the cycle before */
    bool last_was_read;
    uint32_t answer; /* what the model puts on the data lines of a live bus */

    struct gathered_run run;
};

void parallel_init(struct parallel_bus *bus, const struct probe *probe, enum bus_mode mode);
void parallel_start(struct parallel_bus *bus, const struct edge *edge);

/* Stops before the first edge at which a pin of `others` differs from `state`. */
size_t parallel_feed(struct parallel_bus *bus, const struct edge *edges, size_t count,
                     const struct edge *state, uint64_t others);

/* Hands the gathered words to the board. */
void parallel_flush(struct parallel_bus *bus);

/* A chip that is held in reset has no limits to break, and comes out of it with another clock. */
void parallel_hold_in_reset(struct parallel_bus *bus, bool held);

/* `levels`, with the model's answer on the data lines during a read. */
uint64_t parallel_sense(const struct parallel_bus *bus, uint64_t levels);

#endif
