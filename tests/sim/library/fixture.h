/* What the library's tests share. */
#ifndef TESTS_SIM_LIBRARY_FIXTURE_H
#define TESTS_SIM_LIBRARY_FIXTURE_H

#include "sim/tftsim.h"
#include "tests/support/harness.h"

enum { WIDTH = 480, HEIGHT = 272, AREA = WIDTH * HEIGHT };
enum { RED_565 = 0xF800, GREEN_565 = 0x07E0, BLUE_565 = 0x001F };

/* 525 x 288 clocks of 100 MHz x 94372 / 2^20. */
#define LINE_NS (525 * 10.0 * (1 << 20) / 94372)
#define FRAME_NS (288 * LINE_NS)

/* A command and its parameters, as a string. */
#define SEND(sim, opcode, parameters)                                                              \
    (tftsim_command(sim, opcode),                                                                  \
     tftsim_burst8(sim, (const uint8_t *)(parameters), sizeof(parameters) - 1))

struct tftsim *open_module(const char *module, const char *settings);

/* A 4.3 inch module as BRING_UP leaves it, with its touch chip ready. */
struct tftsim *open_running(const char *module);

/* Closes, and expects that there was no warning and no error. */
void close_clean(struct tftsim *sim);

#endif
