/* The settings of the touch side of a module. */
#ifndef SIM_BOARD_TOUCH_SETTINGS_H
#define SIM_BOARD_TOUCH_SETTINGS_H

#include "models/ft5446/ft5446.h"

struct touch_settings {
    int32_t range[2]; /* of the sensor; zero takes the chip's own */
    struct orientation mounting;
    struct ft5446_settings ft5446;
};

#endif
