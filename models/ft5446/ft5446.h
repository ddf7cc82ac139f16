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
#include "models/ft5446/settings.h"

enum { FT5446_ADDRESS = 0x38 };

extern const struct touch_chip ft5446_chip, ft5206_chip;

/* `kind` is one of those two, and a zero `range` takes the sensor's own. Release it with free. */
struct ft5446 *ft5446_create(const struct touch_chip *kind, const struct touch_world *world,
                             const struct ft5446_settings *settings, const int32_t range[2]);

/* In operating mode; NULL where the application note gives none. */
const char *ft5446_register_name(uint8_t address);

#endif
