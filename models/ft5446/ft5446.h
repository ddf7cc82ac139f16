/*
 * FocalTech FT5446 and FT5206 capacitive touch controllers: one model, two sets of parameters.
 *
 * Pins: SCL, SDA, INT (active low), RST, and WAKE on the FT5206.
 * Not modelled: the analogue front end, so thresholds are only stored and raw data is flat; system
 * information mode.
 * Sources: the FT5x06 datasheet and application note, and the FT5446U datasheet, which stands in
 * for the unpublished one of the FT5446.
 */
#ifndef MODELS_FT5446_FT5446_H
#define MODELS_FT5446_FT5446_H

#include "models/base/touch_chip.h"

enum { FT5446_ADDRESS = 0x38 };

/* What the touch registers hold before the first touch. It differs from panel to panel. */
enum ft5446_start_up { FT5446_START_CLEAN, FT5446_START_FF, FT5446_START_ZEROS, FT5446_START_JUNK };

/* Whose table of swipe codes the chip's firmware follows. */
enum ft5446_gestures {
    FT5446_GESTURES_FOCALTECH,
    FT5446_GESTURES_RIVERDI,
    FT5446_GESTURES_ST,
    FT5446_GESTURES_ZOOM_ONLY,
};

struct ft5446_settings {
    enum ft5446_start_up start_up;
    enum ft5446_gestures gestures;
    bool strict_start; /* refuses I2C until it is ready */
    bool spoil_lift;   /* a lifted finger's position is wrong */
    bool pedantic;
    picos pulse_ps;
    int32_t firmware_version, vendor_id;
};

extern const struct touch_chip ft5446_chip, ft5206_chip;

/* `kind` is one of those two, and a zero `range` takes the sensor's own. Release it with free. */
struct ft5446 *ft5446_create(const struct touch_chip *kind, const struct touch_world *world,
                             const struct ft5446_settings *settings, const int32_t range[2]);

/* In operating mode; NULL where the application note gives none. */
const char *ft5446_register_name(uint8_t address);

#endif
