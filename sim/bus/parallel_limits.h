/* The AC tables of the SSD1963's host bus. */
#ifndef SIM_BUS_PARALLEL_LIMITS_H
#define SIM_BUS_PARALLEL_LIMITS_H

#include "sim/bus/meter.h"

enum parallel_gauge {
    /* These three follow enum cycle_pair. */
    WRITE_CYCLE = WRITE_THEN_WRITE,
    TURNAROUND_CYCLE = WRITE_THEN_READ,
    READ_CYCLE = READ_THEN_ANY,
    SELECT_SETUP,
    SELECT_HOLD,
    ADDRESS_SETUP,
    ADDRESS_HOLD,
    WRITE_PULSE,
    WRITE_PAUSE,
    READ_PULSE,
    DATA_SETUP,
    DATA_HOLD,
    PARALLEL_GAUGES,
};

struct parallel_table {
    const char *source;
    const struct ac_limit *limits;
};

/* By enum bus_mode. The cycle times are left at 0, as they follow the system clock. */
extern const struct parallel_table parallel_tables[BUS_6800 + 1];

#endif
