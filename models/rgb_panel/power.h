/*
 * A panel's supply, standby pin and backlight: what they let the viewer see, and whether they are
 * switched in the order that the datasheet asks for. A floating input counts as on, and is not
 * judged.
 */
#ifndef MODELS_RGB_PANEL_POWER_H
#define MODELS_RGB_PANEL_POWER_H

#include "models/base/findings.h"
#include "models/base/pins.h"
#include "models/rgb_panel/spec.h"

enum panel_input { PANEL_SUPPLY, PANEL_SIGNALS, PANEL_DISP, PANEL_BACKLIGHT, PANEL_INPUT_COUNT };

struct panel_switch {
    enum level level;
    picos since_ps;       /* when it last went on or off; NEVER if no time is counted from that */
    struct origin origin; /* of that change */
};

struct panel_power {
    const struct panel_spec *spec;
    struct findings *log;
    struct panel_switch inputs[PANEL_INPUT_COUNT];
    picos resolution_ps; /* how far off a time may be */
    picos known_from_ps; /* changes up to here are only a capture's first levels; or -1 */
    bool ever_visible;   /* signals have met an awake, lit panel */
};

void panel_power_init(struct panel_power *power, const struct panel_spec *spec,
                      struct findings *log);

/* The signals are LEVEL_HIGH while they run. */
void panel_power_set(struct panel_power *power, enum panel_input input, enum level level,
                     picos now_ps);

static inline bool panel_is_on(const struct panel_power *power, enum panel_input input) {
    return power->inputs[input].level != LEVEL_LOW;
}

/* True, with the colour that the viewer sees, when the picture is hidden. */
bool panel_is_hidden(const struct panel_power *power, uint32_t *color);

/* The closing check: a picture that is sent but cannot be seen. */
void panel_power_finish(struct panel_power *power, picos now_ps);

#endif
