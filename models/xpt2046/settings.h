/* What differs from one resistive panel, and its board, to the next. */
#ifndef MODELS_XPT2046_SETTINGS_H
#define MODELS_XPT2046_SETTINGS_H

#include "models/base/common.h"
#include "models/base/time.h"

struct xpt2046_settings {
    /* The glass */
    double x_plate_ohms, y_plate_ohms, contact_ohms;
    double margin_percent; /* of each plate, either side of the picture */
    picos bounce_ps;
    picos glitch_period_ps; /* of false pulses on PENIRQ; 0 for none */
    picos settling_ps;      /* the time constant of a plate */
    int32_t noise_codes;
    bool floating_junk;

    /* The converter's other inputs */
    double supply_volts, reference_volts, battery_volts, auxiliary_volts;
    int32_t celsius;
};

#endif
