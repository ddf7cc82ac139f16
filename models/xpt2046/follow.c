/*
 * Following a real converter. It reports nothing by itself, so its results are gathered into
 * polls: a poll ends at a pause, or when the host starts its round of channels again. A poll that
 * lacks a channel outlasts the pause, as some hosts pause between channels. It may also be the tail
 * of one that the capture cut, so the results after the pause replace it.
 */
#include "models/xpt2046/state.h"

#define CHANNEL(channel) (1U << (channel))
#define POSITION (CHANNEL(XPT_X) | CHANNEL(XPT_Y))

#define POLL_PAUSE MILLISECONDS(2)

/* Some drivers clock out only the first byte of a result. */
enum { BITS_NEEDED = 7 };

/* The lowest threshold that common drivers put on Z1 + 4095 - Z2. */
enum { PRESSURE_MIN = 300 };

/* Within this of either end, a plate is floating or pulled there, and not touched. */
enum { RAIL_CODES = 32 };

static bool has(uint32_t channels, uint32_t wanted) { return (channels & wanted) == wanted; }

static bool at_rail(int32_t code) { return code < RAIL_CODES || code > XPT_CODE_MAX - RAIL_CODES; }

/* Any contact puts Z2 above Z1. A MISO line that is stuck makes them equal. */
static bool says_untouched(const struct xpt2046_poll *poll, uint32_t channels) {
    if (has(channels, CHANNEL(XPT_Z1) | CHANNEL(XPT_Z2))) {
        const int32_t pressure = poll->code[XPT_Z1] + XPT_CODE_MAX - poll->code[XPT_Z2];
        return pressure < PRESSURE_MIN || pressure == XPT_CODE_MAX;
    }
    if (has(channels, CHANNEL(XPT_Z1)))
        return poll->code[XPT_Z1] < RAIL_CODES;
    return has(channels, POSITION) && (at_rail(poll->code[XPT_X]) || at_rail(poll->code[XPT_Y]));
}

static bool is_complete(const struct xpt2046_poll *poll, uint32_t channels) {
    return has(channels, POSITION) || says_untouched(poll, channels);
}

/* Half a code is added back, because the converter rounds down. */
static int32_t to_pixel(const struct xpt2046 *chip, int32_t code, int32_t steps) {
    const double margin = chip->settings.margin_percent / 100;
    const double pixel = round(((code + 0.5) / XPT_CODES - margin) / (1 - 2 * margin) * steps);
    return (int32_t)CLAMP(pixel, 0, steps - 1);
}

static void close_poll(struct xpt2046 *chip) {
    const struct touch_world *world = chip->world;
    struct xpt2046_poll *poll = &chip->poll;
    if (!is_complete(poll, poll->channels))
        return;
    struct contacts contacts = {0};
    if (!says_untouched(poll, poll->channels)) {
        struct spot spot = touch_locate(world, 0, 0);
        spot.x = to_pixel(chip, poll->code[XPT_X], spot.width);
        spot.y = to_pixel(chip, poll->code[XPT_Y], spot.height);
        contacts.finger[0] = touch_on_screen(world, spot);
    }
    poll->channels = poll->recent = 0;
    world->report(world->context, &contacts, poll->last_ps);
}

void xpt2046_take_result(struct xpt2046 *chip) {
    struct xpt2046_poll *poll = &chip->poll;
    const enum xpt2046_channel channel = xpt2046_channel(chip->control);
    chip->code = chip->seen_code;
    if (chip->seen_bits < BITS_NEEDED || !xpt2046_drives_plates(chip->control))
        return;
    if (chip->world->now_ps - poll->last_ps >= POLL_PAUSE ||
        (channel == poll->first && is_complete(poll, poll->recent))) {
        close_poll(chip);
        poll->recent = 0;
    }
    if (poll->recent == 0)
        poll->first = channel;

    double code = chip->seen_code;
    if (chip->control & XPT_SINGLE_ENDED && !at_rail(chip->seen_code))
        code *= xpt2046_reference_volts(chip, chip->control) / chip->settings.supply_volts;
    poll->channels |= CHANNEL(channel);
    poll->recent |= CHANNEL(channel);
    poll->code[channel] = (int32_t)MIN(code, XPT_CODE_MAX);
    poll->last_ps = chip->world->now_ps;
}

picos xpt2046_poll_end(const struct xpt2046 *chip) {
    const struct xpt2046_poll *poll = &chip->poll;
    return chip->clock == 0 && is_complete(poll, poll->channels) ? poll->last_ps + POLL_PAUSE
                                                                 : NEVER;
}

void xpt2046_follow_time(struct xpt2046 *chip, bool at_end) {
    const struct touch_world *world = chip->world;
    if (at_end || world->now_ps >= xpt2046_poll_end(chip))
        close_poll(chip);

    /* A driver that waits for PENIRQ converts nothing once the finger has gone. */
    const picos high_ps =
        MAX(world->interrupt.since_ps, MAX(chip->idle_since_ps, chip->poll.last_ps));
    if (world->following && world->contacts.finger[0].down &&
        world->interrupt.level == LEVEL_HIGH && chip->measuring == XPT_IDLE &&
        !(chip->control & XPT_STAY_ON) && world->now_ps - high_ps >= POLL_PAUSE)
        world->report(world->context, &(struct contacts){0}, high_ps);
}
