/* What differs from one GT911 panel to the next. */
#ifndef MODELS_GT911_SETTINGS_H
#define MODELS_GT911_SETTINGS_H

#include "models/base/common.h"
#include "models/base/time.h"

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

#endif
