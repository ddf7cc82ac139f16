/* The pins just after an instant at which some of them changed. */
#ifndef SIM_BUS_EDGE_H
#define SIM_BUS_EDGE_H

#include "models/base/pins.h"
#include "models/base/time.h"

struct edge {
    picos time_ps;     /* on the board's clock */
    uint64_t levels;   /* PIN_BIT of each high pin */
    uint32_t floating; /* the same for pins below D0 that are x or z; their level is 0 */
    uint32_t line;     /* in the capture, or 0 */
};

#endif
