/* The serial interface, clock edge by clock edge, and PENIRQ (ADS7846 figures 9 to 12 and 15). */
#include "models/xpt2046/state.h"

#include <stdlib.h>

/* Clocks, counted from the one that carries the start bit. */
enum { ACQUIRE_CLOCK = 5, SAMPLE_CLOCK = 8, BUSY_CLOCK = 9 };

const char *xpt2046_conversion_name(uint8_t control) {
    static const char *const names[XPT_CHANNEL_COUNT] = {"TEMP0", "Y", "VBAT", "Z1",
                                                         "Z2",    "X", "AUX",  "TEMP1"};
    return control & XPT_START ? names[xpt2046_channel(control)] : NULL;
}

struct xpt2046 *xpt2046_create(const struct touch_world *world,
                               const struct xpt2046_settings *settings) {
    struct xpt2046 *chip = malloc(sizeof *chip);
    if (chip)
        *chip = (struct xpt2046){
            .world = world,
            .settings = *settings,
            .habits = {.unnoticed_ps = NEVER, .converted_ps = LONG_AGO},
        };
    return chip;
}

static int32_t result_bits(const struct xpt2046 *chip) {
    return chip->control & XPT_8_BITS ? 8 : XPT_BITS;
}

/* The clock whose falling edge puts out the last bit. */
static int32_t last_clock(const struct xpt2046 *chip) { return SAMPLE_CLOCK + result_bits(chip); }

static void go_idle(struct xpt2046 *chip, bool plates_held) {
    chip->measuring = XPT_IDLE;
    chip->plates_held = plates_held;
    chip->idle_since_ps = chip->world->now_ps;
}

static void end_result(struct xpt2046 *chip) {
    if (chip->seen_bits > 0)
        xpt2046_take_result(chip);
    chip->clock = chip->seen_bits = chip->seen_code = 0;
    chip->dout = false;
}

static void select_chip(void *context, bool selected) {
    (void)selected;
    struct xpt2046 *chip = context;
    end_result(chip);
    chip->incoming_bits = 0;
    chip->clock_high = false;
    if (chip->measuring != XPT_IDLE || chip->plates_held)
        go_idle(chip, false);
}

static void rise(struct xpt2046 *chip, bool din, int32_t seen) {
    chip->clock += chip->clock > 0;
    if (seen >= 0 && chip->clock > BUSY_CLOCK)
        chip->seen_code |= (seen != 0) << (XPT_BITS - ++chip->seen_bits);

    /* The next acquisition may begin no sooner than this conversion ends. */
    const bool may_start = chip->clock == 0 || chip->clock + ACQUIRE_CLOCK - 1 >= last_clock(chip);
    if (chip->incoming_bits > 0 || (din && may_start)) {
        chip->incoming = (uint8_t)(chip->incoming << 1 | din);
        chip->incoming_bits++;
    } else if (din) {
        xpt2046_check_early_start(chip);
    }
}

static void shift_out(struct xpt2046 *chip) {
    if (chip->clock > last_clock(chip)) {
        end_result(chip);
        return;
    }
    chip->dout = chip->code >> (XPT_BITS - 1 - (chip->clock - BUSY_CLOCK)) & 1;
    if (chip->clock == last_clock(chip)) {
        const uint8_t mode = chip->control & (XPT_STAY_ON | XPT_SINGLE_ENDED);
        xpt2046_check_droop(chip);
        go_idle(chip, mode == XPT_STAY_ON && xpt2046_drives_plates(chip->control));
    }
}

static void acquire(struct xpt2046 *chip) {
    const uint8_t control = (uint8_t)(chip->incoming << (SAMPLE_CLOCK - ACQUIRE_CLOCK));
    if (!chip->plates_held || xpt2046_channel(control) != chip->acquiring)
        chip->acquiring_ps = chip->world->now_ps;
    chip->acquiring = xpt2046_channel(control);
    chip->measuring = xpt2046_drives_plates(control) ? XPT_ON_PLATES : XPT_ON_OTHER_INPUT;
}

static void convert(struct xpt2046 *chip) {
    chip->control = chip->incoming;
    chip->incoming_bits = 0;
    chip->clock = SAMPLE_CLOCK;
    chip->sampled_ps = chip->world->now_ps;
    chip->code = xpt2046_sample(chip);
    xpt2046_check_command(chip);
}

static void clock_edge(void *context, bool rising, bool din, int32_t seen) {
    struct xpt2046 *chip = context;
    if (chip->world->supply.level == LEVEL_LOW || rising == chip->clock_high)
        return;
    chip->clock_high = rising;
    if (rising) {
        rise(chip, din, seen);
        return;
    }
    if (chip->clock >= BUSY_CLOCK)
        shift_out(chip);
    if (chip->incoming_bits == ACQUIRE_CLOCK)
        acquire(chip);
    else if (chip->incoming_bits == SAMPLE_CLOCK)
        convert(chip);
}

static bool miso(const void *context) { return ((const struct xpt2046 *)context)->dout; }

static bool watches_pen(const struct xpt2046 *chip) {
    return chip->measuring == XPT_IDLE && !(chip->control & XPT_STAY_ON) &&
           chip->world->supply.level == LEVEL_HIGH;
}

static bool interrupt(const void *context) {
    const struct xpt2046 *chip = context;
    if (watches_pen(chip))
        return !xpt2046_pen_down(chip);
    return chip->measuring == XPT_IDLE ? !chip->plates_held : chip->measuring != XPT_ON_PLATES;
}

static picos next_change(const void *context) {
    if (!watches_pen(context))
        return NEVER;
    const picos pen_ps = xpt2046_next_pen_change(context), poll_ps = xpt2046_poll_end(context);
    return MIN(pen_ps, poll_ps);
}

static void catch_up(void *context) {
    struct xpt2046 *chip = context;
    if (chip->world->following)
        xpt2046_follow_time(chip, false);
}

static void follow(void *context) { ((struct xpt2046 *)context)->habits.unnoticed_ps = NEVER; }

static void pin_changed(void *context, enum pin pin, struct touch_line before) {
    (void)before;
    struct xpt2046 *chip = context;
    if (pin == PIN_VDD) {
        select_chip(chip, false);
        chip->control = 0;
    }
}

static void fingers_changed(void *context, const struct contacts *before) {
    struct xpt2046 *chip = context;
    if (contacts_down(before) > 0)
        return;
    chip->pressed_ps = chip->world->now_ps;
    xpt2046_check_press(chip);
}

static void finish(void *context) {
    struct xpt2046 *chip = context;
    end_result(chip);
    xpt2046_follow_time(chip, true);
    xpt2046_check_end(chip);
}

static void describe(const void *context, const struct register_sink *sink) {
    const struct xpt2046 *chip = context;
    const uint8_t control = chip->control;
    const uint8_t result[] = {(uint8_t)(chip->code >> 5), (uint8_t)(chip->code << 3)};
    touch_describe(sink, -1, xpt2046_chip.name, NULL, 0, "plates of %s and %s; PENIRQ is %s",
                   show(chip->settings.x_plate_ohms, UNIT_OHMS).text,
                   show(chip->settings.y_plate_ohms, UNIT_OHMS).text,
                   control & XPT_STAY_ON ? "disabled" : "enabled");
    if (!(control & XPT_START))
        return;
    touch_describe(sink, -1, "control", &chip->control, 1, "%s, %d bits, %s, reference %s",
                   xpt2046_conversion_name(control), result_bits(chip),
                   control & XPT_SINGLE_ENDED ? "single-ended" : "differential",
                   control & XPT_REFERENCE_ON ? "on" : "off");
    touch_describe(sink, -1, "result", result, sizeof result, "code %d of %d", chip->code,
                   XPT_CODE_MAX);
}

static const struct touch_spi_ops spi = {select_chip, clock_edge, miso};

const struct touch_chip xpt2046_chip = {
    .name = "XPT2046",
    .datasheet = "XPT2046 datasheet",
    .spi = &spi,
    .catch_up = catch_up,
    .follow = follow,
    .pin_changed = pin_changed,
    .fingers_changed = fingers_changed,
    .interrupt = interrupt,
    .next_change = next_change,
    .finish = finish,
    .describe = describe,
};
