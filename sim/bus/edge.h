/* The pins just after an instant at which some of them changed. */
#ifndef SIM_BUS_EDGE_H
#define SIM_BUS_EDGE_H

#include "models/base/pins.h"
#include "models/base/time.h"

/* With none of these there is no parallel bus, and D/C is that of an SPI display. */
#define STROBE_PINS (PIN_BIT(PIN_WR) | PIN_BIT(PIN_E) | PIN_BIT(PIN_RW))

struct edge {
    picos time_ps;     /* on the board's clock */
    uint64_t levels;   /* PIN_BIT of each high pin */
    uint32_t floating; /* the same for pins below D0 that are x or z; their level is 0 */
    uint32_t line;     /* in the capture, or 0 */
};

#endif
