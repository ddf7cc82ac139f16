/* The bring-up of tests/cases/parts/rvt43-init.trace as calls of the library, without its fill. */
#ifndef TESTS_FIRMWARE_BRING_UP_H
#define TESTS_FIRMWARE_BRING_UP_H

#include "sim/tftsim.h"

enum { WIDTH = 480, HEIGHT = 272, AREA = WIDTH * HEIGHT };
enum { RED_565 = 0xF800, GREEN_565 = 0x07E0, BLUE_565 = 0x001F };

/* A command and its parameters, as a string. */
#define SEND(sim, opcode, parameters)                                                              \
    (tftsim_command(sim, opcode),                                                                  \
     tftsim_burst8(sim, (const uint8_t *)(parameters), sizeof(parameters) - 1))

static inline void bring_up(struct tftsim *sim) {
    SEND(sim, 0xE2, "\x1D\x02\x04");
    SEND(sim, 0xE0, "\x01");
    tftsim_delay_us(sim, 200);
    SEND(sim, 0xE0, "\x03");
    SEND(sim, 0x01, "");
    tftsim_delay_ms(sim, 6);
    SEND(sim, 0xE6, "\x01\x70\xA3");
    SEND(sim, 0xB0, "\x20\x00\x01\xDF\x01\x0F\x00");
    SEND(sim, 0xB4, "\x02\x0C\x00\x28\x03\x00\x00\x00");
    SEND(sim, 0xB6, "\x01\x1F\x00\x08\x01\x00\x00");
    SEND(sim, 0xF0, "\x03");
    SEND(sim, 0x2A, "\x00\x00\x01\xDF");
    SEND(sim, 0x2B, "\x00\x00\x01\x0F");
    SEND(sim, 0x29, "");
}

#endif
