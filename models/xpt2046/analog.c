/* The analogue side: fingers into a contact, the switches that drive the plates, and the sample. */
#include "models/xpt2046/network.h"
#include "models/xpt2046/state.h"

/* From the electrical tables of the datasheets. */
#define HIGH_SWITCH_OHMS 5.0
#define LOW_SWITCH_OHMS 6.0
#define PEN_PULL_UP_OHMS 50e3
#define PEN_PATH_MAX_OHMS 21e3
#define INTERNAL_REFERENCE_VOLTS 2.5
#define DIODE_VOLTS_AT_25C 0.6
#define DIODE_VOLTS_PER_DEGREE (-2.1e-3)
#define KELVIN_PER_VOLT 2573.0 /* between the two diode readings */
#define BATTERY_DIVIDER 4.0

/* Keeps an exact quarter of the plate from rounding down to the code below. */
#define ROUNDING_CODES 1e-6

#define GLITCH_WIDTH MICROSECONDS(8)

/* A bouncing contact closes, opens, closes and opens for equal times before it stays closed. */
enum { BOUNCE_PHASES = 4 };

/* ADS7846 datasheet table II. What a floating plate reads is our choice. */
static const struct {
    enum electrode high, low, sensed;
    double floating;
} connections[XPT_CHANNEL_COUNT] = {
    [XPT_X] = {X_PLUS, X_MINUS, Y_PLUS, 0},
    [XPT_Y] = {Y_PLUS, Y_MINUS, X_PLUS, 1},
    [XPT_Z1] = {Y_PLUS, X_MINUS, X_PLUS},
    [XPT_Z2] = {Y_PLUS, X_MINUS, Y_MINUS},
};

static picos bounce_phase_ps(const struct xpt2046 *chip) {
    return chip->settings.bounce_ps / BOUNCE_PHASES;
}

bool xpt2046_bouncing(const struct xpt2046 *chip) {
    return contacts_down(&chip->world->contacts) > 0 &&
           chip->world->now_ps - chip->pressed_ps < bounce_phase_ps(chip) * BOUNCE_PHASES;
}

bool xpt2046_in_contact(const struct xpt2046 *chip) {
    if (xpt2046_bouncing(chip))
        return (chip->world->now_ps - chip->pressed_ps) / bounce_phase_ps(chip) % 2 == 0;
    return contacts_down(&chip->world->contacts) > 0;
}

/* Several fingers make one contact, at their mean. */
static struct network glass(const struct xpt2046 *chip, bool closed) {
    const struct touch_world *world = chip->world;
    const struct xpt2046_settings *settings = &chip->settings;
    const double margin = settings->margin_percent / 100;
    const double weight = (1 - 2 * margin) / MAX(contacts_down(&world->contacts), 1);
    struct network network = {settings->x_plate_ohms, settings->y_plate_ohms,
                              closed ? settings->contact_ohms : (double)INFINITY, margin, margin};
    for (size_t finger = 0; finger < FINGER_LIMIT; finger++) {
        const struct contact *contact = &world->contacts.finger[finger];
        if (contact->down) {
            const struct spot spot = touch_locate(world, contact->x, contact->y);
            network.x += weight * spot.x / spot.width;
            network.y += weight * spot.y / spot.height;
        }
    }
    return network;
}

double xpt2046_reference_volts(const struct xpt2046 *chip, uint8_t control) {
    return control & XPT_REFERENCE_ON ? INTERNAL_REFERENCE_VOLTS : chip->settings.reference_volts;
}

static double random_fraction(struct xpt2046 *chip) {
    return (double)(random_next(&chip->random) % XPT_CODES) / XPT_CODES;
}

static double plate_fraction(struct xpt2046 *chip) {
    const enum xpt2046_channel channel = xpt2046_channel(chip->control);
    const enum electrode high = connections[channel].high, low = connections[channel].low;
    const struct network network = glass(chip, xpt2046_in_contact(chip));
    struct drive drives[ELECTRODE_COUNT] = {{0}};
    drives[high] = (struct drive){chip->settings.supply_volts, HIGH_SWITCH_OHMS};
    drives[low] = (struct drive){0, LOW_SWITCH_OHMS};
    double volts[ELECTRODE_COUNT];
    network_solve(&network, drives, volts);

    const double sensed = volts[connections[channel].sensed];
    if (isnan(sensed))
        return chip->settings.floating_junk ? random_fraction(chip) : connections[channel].floating;
    if (chip->control & XPT_SINGLE_ENDED)
        return sensed / xpt2046_reference_volts(chip, chip->control);
    return (sensed - volts[low]) / (volts[high] - volts[low]);
}

static double other_volts(const struct xpt2046 *chip) {
    const struct xpt2046_settings *settings = &chip->settings;
    const double diode = DIODE_VOLTS_AT_25C + DIODE_VOLTS_PER_DEGREE * (settings->celsius - 25);
    switch (xpt2046_channel(chip->control)) {
    case XPT_TEMP0:
        return diode;
    case XPT_TEMP1:
        return diode + (settings->celsius + 273.15) / KELVIN_PER_VOLT;
    case XPT_BATTERY:
        return settings->battery_volts / BATTERY_DIVIDER;
    default:
        return settings->auxiliary_volts;
    }
}

/* The sensed plate moves from its last voltage for as long as this drive has been on. */
static double settled(struct xpt2046 *chip, double fraction) {
    const struct xpt2046_settings *settings = &chip->settings;
    if (settings->settling_ps > 0) {
        const double driven_ps = (double)(chip->world->now_ps - chip->acquiring_ps);
        fraction += (chip->fraction - fraction) * exp(-driven_ps / (double)settings->settling_ps);
    }
    chip->fraction = fraction;
    if (settings->noise_codes > 0) {
        const uint64_t span = 2 * (uint64_t)settings->noise_codes + 1;
        fraction +=
            ((double)(random_next(&chip->random) % span) - settings->noise_codes) / XPT_CODES;
    }
    return fraction;
}

int32_t xpt2046_sample(struct xpt2046 *chip) {
    double fraction = 0;
    if (xpt2046_drives_plates(chip->control))
        fraction = settled(chip, plate_fraction(chip));
    else if (chip->control & XPT_SINGLE_ENDED)
        fraction = other_volts(chip) / xpt2046_reference_volts(chip, chip->control);
    const double code = fraction * XPT_CODES + ROUNDING_CODES;
    return (int32_t)CLAMP(code, 0, XPT_CODE_MAX);
}

/* Whether the fingers, once their contact is closed, pull X+ down against its pull-up. */
static bool firm_enough(const struct xpt2046 *chip) {
    if (contacts_down(&chip->world->contacts) == 0)
        return false;
    const struct network network = glass(chip, true);
    const struct drive drives[ELECTRODE_COUNT] = {
        [X_PLUS] = {1, PEN_PULL_UP_OHMS}, [Y_MINUS] = {0, LOW_SWITCH_OHMS}};
    double volts[ELECTRODE_COUNT];
    network_solve(&network, drives, volts);
    return volts[X_PLUS] < PEN_PATH_MAX_OHMS / (PEN_PATH_MAX_OHMS + PEN_PULL_UP_OHMS);
}

/* Glitches end each of their periods, so that none falls on power-on. */
static picos next_glitch_edge(const struct xpt2046 *chip, bool *in_glitch) {
    const picos period_ps = MAX(chip->settings.glitch_period_ps, 2 * GLITCH_WIDTH);
    const picos end_ps = next_beat(0, period_ps, chip->world->now_ps);
    *in_glitch =
        chip->settings.glitch_period_ps > 0 && chip->world->now_ps >= end_ps - GLITCH_WIDTH;
    if (chip->settings.glitch_period_ps == 0)
        return NEVER;
    return *in_glitch ? end_ps : end_ps - GLITCH_WIDTH;
}

bool xpt2046_pen_down(const struct xpt2046 *chip) {
    if (firm_enough(chip))
        return xpt2046_in_contact(chip);
    bool in_glitch = false;
    next_glitch_edge(chip, &in_glitch);
    return in_glitch;
}

picos xpt2046_next_pen_change(const struct xpt2046 *chip) {
    bool in_glitch = false;
    if (!firm_enough(chip))
        return next_glitch_edge(chip, &in_glitch);
    return xpt2046_bouncing(chip)
               ? next_beat(chip->pressed_ps, bounce_phase_ps(chip), chip->world->now_ps)
               : NEVER;
}
