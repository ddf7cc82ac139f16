/*
 * Goodix GT911 capacitive touch controller.
 *
 * Pins: SCL, SDA, RESET, and INT, which the host drives to choose the address and to wake the chip.
 * Not modelled: the analogue front end, so most of the configuration is only stored and there is
 * no raw data; touch keys; letter gestures; HotKnot.
 * Sources: the GT911 datasheet Rev.09 and programming guide Rev.00.
 */
#ifndef MODELS_GT911_GT911_H
#define MODELS_GT911_GT911_H

#include "models/base/touch_chip.h"

/* By the level of INT as RESET rises. */
enum { GT911_ADDRESS_INT_LOW = 0x5D, GT911_ADDRESS_INT_HIGH = 0x14 };

enum gt911_floating { GT911_FLOATS_LOW, GT911_FLOATS_HIGH, GT911_FLOATS_AT_RANDOM };

struct gt911_settings {
    enum gt911_floating floating; /* what an undriven INT is taken for */
    bool strict_start;            /* blank and mute until the host has driven INT low */
    bool short_pulse;
    int32_t release_reports;
    int32_t idle_pulses; /* after those, with nothing to report */
    picos status_lag_ps; /* from the edge of INT to the ready bit */
    int32_t touch_size;
    int32_t firmware_version;
};

extern const struct touch_chip gt911_chip;

/* `range` is the factory table's resolution; zero takes the screen's. Release it with free. */
struct gt911 *gt911_create(const struct touch_world *world, const struct gt911_settings *settings,
                           const int32_t range[2]);

/* Of the field that holds this address, or NULL. */
const char *gt911_register_name(uint16_t address);

#endif
