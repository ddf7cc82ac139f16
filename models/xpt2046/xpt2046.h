/*
 * XPT2046 (and ADS7846) converter on 4-wire resistive glass.
 *
 * Pins: CS, DCLK, DIN, DOUT, and PENIRQ (active low) on TP_INT. It has no reset pin or registers.
 * Not modelled: BUSY, linearity and offset errors, and how data goes wrong at too fast a clock.
 * Sources: the XPT2046 datasheet, and TI's ADS7846 datasheet SBAS125H.
 */
#ifndef MODELS_XPT2046_XPT2046_H
#define MODELS_XPT2046_XPT2046_H

#include "models/base/touch_chip.h"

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

extern const struct touch_chip xpt2046_chip;

/* Release it with free. */
struct xpt2046 *xpt2046_create(const struct touch_world *world,
                               const struct xpt2046_settings *settings);

/* The input that a control byte converts; NULL without its start bit. */
const char *xpt2046_conversion_name(uint8_t control);

#endif
