/* How long whole I2C and SPI transfers take, for the board and for what writes them out again. */
#ifndef SIM_BOARD_PACE_H
#define SIM_BOARD_PACE_H

#include "models/base/units.h"

/* In clock periods. An address comes with its START, and every byte with its acknowledge. */
enum { I2C_ADDRESS_CLOCKS = 10, I2C_BYTE_CLOCKS = 9, I2C_STOP_CLOCKS = 1 };

static inline picos clock_period(double clock_hz) { return (picos)llround(1e12 / clock_hz); }

#endif
