/* Decides which buses a capture holds, and which channel is on which pin. */
#ifndef SIM_INPUT_CAPTURE_PINOUT_H
#define SIM_INPUT_CAPTURE_PINOUT_H

#include "sim/board/rig.h"
#include "sim/input/capture/channels.h"

struct tap {
    uint32_t signal; /* as in struct channel */
    uint32_t bit;    /* from the least significant */
};

struct pinout {
    uint64_t present, inverted; /* PIN_BIT of each */
    struct tap taps[PIN_COUNT];
};

/* By the rig's options and module. Fails, with no place, unless a whole bus is found. */
bool pinout_choose(struct pinout *pinout, const struct channels *channels, const struct rig *rig,
                   struct error *error);

#endif
