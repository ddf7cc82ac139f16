/* The settings of the touch side of a module. */
#ifndef SIM_BOARD_TOUCH_SETTINGS_H
#define SIM_BOARD_TOUCH_SETTINGS_H

#include "models/ft5446/ft5446.h"
#include "models/gt911/gt911.h"
#include "models/xpt2046/xpt2046.h"

struct touch_settings {
    int32_t range[2]; /* of the sensor; zero takes the chip's own */
    struct orientation mounting;
    struct ft5446_settings ft5446;
    struct gt911_settings gt911;
    struct xpt2046_settings xpt2046;
};

#endif
