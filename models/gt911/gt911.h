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
#include "models/gt911/settings.h"

/* By the level of INT as RESET rises. */
enum { GT911_ADDRESS_INT_LOW = 0x5D, GT911_ADDRESS_INT_HIGH = 0x14 };

extern const struct touch_chip gt911_chip;

/* `range` is the factory table's resolution; zero takes the screen's. Release it with free. */
struct gt911 *gt911_create(const struct touch_world *world, const struct gt911_settings *settings,
                           const int32_t range[2]);

/* Of the field that holds this address, or NULL. */
const char *gt911_register_name(uint16_t address);

#endif
