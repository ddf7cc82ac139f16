/* What differs from one FT5446 or FT5206 panel to the next. */
#ifndef MODELS_FT5446_SETTINGS_H
#define MODELS_FT5446_SETTINGS_H

#include "models/base/common.h"
#include "models/base/time.h"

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

#endif
