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
#include "models/xpt2046/settings.h"

extern const struct touch_chip xpt2046_chip;

/* Release it with free. */
struct xpt2046 *xpt2046_create(const struct touch_world *world,
                               const struct xpt2046_settings *settings);

/* The input that a control byte converts; NULL without its start bit. */
const char *xpt2046_conversion_name(uint8_t control);

#endif
