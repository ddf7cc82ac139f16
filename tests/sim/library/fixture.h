/* What the library's tests share. */
#ifndef TESTS_SIM_LIBRARY_FIXTURE_H
#define TESTS_SIM_LIBRARY_FIXTURE_H

#include "tests/firmware/bring_up.h"
#include "tests/support/harness.h"

/* 525 x 288 clocks of 100 MHz x 94372 / 2^20. */
#define LINE_NS (525 * 10.0 * (1 << 20) / 94372)
#define FRAME_NS (288 * LINE_NS)

struct tftsim *open_module(const char *module, const char *settings);

/* A 4.3 inch module as BRING_UP leaves it, with its touch chip ready. */
struct tftsim *open_running(const char *module);

/* Closes, and expects that there was no warning and no error. */
void close_clean(struct tftsim *sim);

#endif
