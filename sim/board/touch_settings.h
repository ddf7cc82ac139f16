/* The settings of the touch side of a module. */
#ifndef SIM_BOARD_TOUCH_SETTINGS_H
#define SIM_BOARD_TOUCH_SETTINGS_H

#include "models/ft5446/settings.h"
#include "models/gt911/settings.h"
#include "models/xpt2046/settings.h"

struct touch_settings {
    int32_t range[2]; /* of the sensor; zero takes the chip's own */
    bool mirror_x, mirror_y, swap;
    bool expect_nack;
    struct ft5446_settings ft5446;
    struct gt911_settings gt911;
    struct xpt2046_settings xpt2046;
};

#endif
