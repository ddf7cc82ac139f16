/* Where the two chips, and the firmware that panel makers put in them, differ. */
#include "models/ft5446/state.h"

/* clang-format off */

/* The settings are those of a public register dump of a chip with the FT5446's ID. */
const struct ft5446_part ft5446_part = {
    .range = {1280, 768},
    .reset_min_ps = MILLISECONDS(1),
    .start_up_ps = MILLISECONDS(200),
    .power_off_min_ps = MILLISECONDS(5),
    .reset_needs_power = true,
    .defaults = {
        [FT_SETTINGS] = 0x2D, 0x2D, 0x12, 0x14, 0x11, 0xA0,
        [FT_AUTO_MONITOR] = 1,
        [FT_MONITOR_DELAY] = 5,
        [FT_ACTIVE_RATE] = 8,
        [FT_MONITOR_PERIOD] = 30, 0x00, 0x01,
        [FT_CHIP_ID_LOW] = 0x22, 0x13,
        [FT_LIBRARY_LOW] = 0x02,
        [FT_CHIP_ID] = 0x54,
        [FT_INT_MODE] = 1,
        [FT_STATE] = 1,
        [FT_ERROR] = 0x00, 0x0C, 0x00, 0x00, 0x01, 0x01,
        [FT_RELEASE_CODE] = 0x0A,
    },
};

/* The settings are the application note's, but for the rate, which is the datasheet's 60 Hz. */
const struct ft5446_part ft5206_part = {
    .range = {896, 640},
    .reset_min_ps = MILLISECONDS(5),
    .start_up_ps = MILLISECONDS(300),
    .has_wake_pin = true,
    .defaults = {
        [FT_SETTINGS] = 70, 60, 16, 60, 10, 20,
        [FT_AUTO_MONITOR] = 1,
        [FT_MONITOR_DELAY] = 2,
        [FT_ACTIVE_RATE] = 6,
        [FT_MONITOR_PERIOD] = 40,
        [FT_CHIP_ID] = 0x55,
        [FT_INT_MODE] = 1,
        [FT_STATE] = 1,
    },
};

static const uint8_t gesture_codes[][GESTURE_COUNT] = {
    /*                              none  up    down  left  right in    out */
    [FT5446_GESTURES_FOCALTECH] = {0x00, 0x10, 0x18, 0x14, 0x1C, 0x48, 0x49},
    [FT5446_GESTURES_RIVERDI]   = {0x00, 0x10, 0x14, 0x00, 0x18, 0x48, 0x49},
    [FT5446_GESTURES_ST]        = {0x00, 0x10, 0x18, 0x1C, 0x14, 0x48, 0x49},
    [FT5446_GESTURES_ZOOM_ONLY] = {0x00, 0x00, 0x00, 0x00, 0x00, 0x48, 0x49},
};

/* clang-format on */

uint8_t ft5446_gesture_code(const struct ft5446 *chip, enum gesture gesture) {
    return gesture_codes[chip->settings.gestures][gesture];
}
