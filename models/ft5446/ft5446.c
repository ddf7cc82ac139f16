/* The chip's edge: its pins, power states and I2C port. */
#include "models/ft5446/state.h"

#include <stdlib.h>
#include <string.h>

static void start(struct ft5446 *chip, const char *cause) {
    chip->registers[FT_POWER_MODE] = FT_ACTIVE;
    chip->started_ps = chip->world->now_ps;
    chip->started_by = cause;
    chip->starting = true;
    chip->next_scan_ps = chip->started_ps + chip->part->start_up_ps;
    chip->pulse_end_ps = LONG_AGO;
}

static void restart(struct ft5446 *chip, const char *cause) {
    ft5446_load_defaults(chip);
    ft5446_forget_frame(chip);
    chip->pointer = 0;
    chip->pointer_known = true;
    chip->habits.touched_in_reset = false;
    start(chip, cause);
}

static void wake(struct ft5446 *chip) {
    ft5446_clear_frame(chip);
    start(chip, "waking");
}

struct ft5446 *ft5446_create(const struct touch_chip *kind, const struct touch_world *world,
                             const struct ft5446_settings *settings, const int32_t range[2]) {
    struct ft5446 *chip = malloc(sizeof *chip);
    if (!chip)
        return NULL;
    const struct ft5446_part *part = kind == &ft5206_chip ? &ft5206_part : &ft5446_part;
    const bool swap = world->mounting.swap;
    *chip = (struct ft5446){
        .kind = kind,
        .part = part,
        .world = world,
        .settings = *settings,
        .range = {range[0] ? range[0] : part->range[swap],
                  range[1] ? range[1] : part->range[!swap]},
    };
    restart(chip, "power-on");
    return chip;
}

static void catch_up(void *context) {
    ft5446_factory_catch_up(context);
    ft5446_scan_until_now(context);
}

static void follow(void *context) {
    struct ft5446 *chip = context;
    chip->started_ps = LONG_AGO;
    chip->starting = chip->pointer_known = false;
}

static void pin_changed(void *context, enum pin pin, struct touch_line before) {
    struct ft5446 *chip = context;
    const struct touch_world *world = chip->world;
    const bool rose = before.level == LEVEL_LOW;
    if (pin == PIN_VDD && rose) {
        if (chip->habits.addressed)
            ft5446_check_pulse(chip, pin, before.since_ps);
        restart(chip, "power-on");
    } else if (world->supply.level == LEVEL_LOW) {
        return;
    } else if (pin == PIN_TP_RST && rose) {
        const picos powered_ps = chip->part->reset_needs_power ? world->supply.since_ps : LONG_AGO;
        ft5446_check_pulse(chip, pin, MAX(before.since_ps, powered_ps));
        restart(chip, "reset");
    } else if (pin == PIN_TP_RST) {
        chip->habits.reset_origin = world->findings->origin;
    } else if (pin == PIN_TP_WAKE && chip->part->has_wake_pin) {
        if (chip->woken)
            ft5446_check_pulse(chip, pin, before.since_ps);
        chip->woken = !rose && ft5446_hibernating(chip);
        if (chip->woken)
            wake(chip);
    } else if (pin == PIN_TP_INT && !chip->part->has_wake_pin) {
        if (world->interrupt.level == LEVEL_LOW && ft5446_hibernating(chip) && !world->following)
            wake(chip);
    }
}

static void fingers_changed(void *context, const struct contacts *before) {
    struct ft5446 *chip = context;
    if (contacts_down(before) > 0)
        return;
    chip->gesture = 0;
    ft5446_check_new_touch(chip);
}

static void gesture(void *context, enum gesture named) {
    struct ft5446 *chip = context;
    chip->gesture = ft5446_gesture_code(chip, named);
    /* No frame will follow to carry the code. */
    if (contacts_down(&chip->world->contacts) == 0 && !chip->starting)
        chip->registers[FT_GESTURE] = chip->gesture;
}

static enum refusal refusal(const struct ft5446 *chip, bool strict) {
    const struct touch_world *world = chip->world;
    if (world->supply.level == LEVEL_LOW)
        return REFUSAL_UNPOWERED;
    if (world->reset.level == LEVEL_LOW)
        return REFUSAL_IN_RESET;
    if (ft5446_hibernating(chip))
        return REFUSAL_ASLEEP;
    if (strict && world->now_ps - chip->started_ps < chip->part->start_up_ps)
        return REFUSAL_STARTING;
    return REFUSAL_NONE;
}

static enum refusal i2c_begin(void *context, uint8_t address, bool read, int32_t seen) {
    (void)address;
    struct ft5446 *chip = context;
    chip->habits.addressed = true;
    const enum refusal reason = refusal(chip, seen == 0 || chip->settings.strict_start);
    if (seen == 0 && reason == REFUSAL_NONE)
        return REFUSAL_UNEXPLAINED;
    if (seen <= 0 && reason != REFUSAL_NONE)
        return reason;

    if (ft5446_hibernating(chip))
        chip->registers[FT_POWER_MODE] = FT_ACTIVE;
    chip->reading = read;
    chip->message_bytes = 0;
    chip->cursor = chip->pointer;
    if (read)
        memcpy(chip->latched, chip->registers, sizeof chip->latched);
    return REFUSAL_NONE;
}

static void i2c_write(void *context, uint8_t byte) {
    struct ft5446 *chip = context;
    if (chip->message_bytes++ > 0) {
        ft5446_store(chip, chip->cursor++, byte);
    } else {
        chip->pointer = chip->cursor = byte;
        chip->pointer_known = true;
    }
}

static uint8_t i2c_read(void *context, int32_t seen) {
    struct ft5446 *chip = context;
    const uint8_t address = chip->cursor++;
    uint8_t value = ft5446_fetch(chip, address);
    if (seen >= 0) {
        value = (uint8_t)seen;
        ft5446_learn(chip, address, value);
    }
    chip->message_bytes++;
    ft5446_check_read(chip, address, value);
    return value;
}

static void i2c_end(void *context) {
    struct ft5446 *chip = context;
    ft5446_check_message(chip);
    if (chip->decoder.fresh)
        ft5446_decode(chip);
}

#define CHIP(chip_name, chip_datasheet, how_to_wake)                                               \
    {                                                                                              \
        .name = (chip_name), .datasheet = (chip_datasheet),                                        \
        .i2c = &(const struct touch_i2c_ops){{FT5446_ADDRESS}, (how_to_wake), i2c_begin,           \
                                             i2c_write,        i2c_read,      i2c_end},            \
        .catch_up = catch_up, .follow = follow, .pin_changed = pin_changed,                        \
        .fingers_changed = fingers_changed, .gesture = gesture, .interrupt = ft5446_interrupt,     \
        .next_change = ft5446_next_change, .finish = ft5446_check_end,                             \
        .describe = ft5446_describe,                                                               \
    }

const struct touch_chip ft5446_chip =
    CHIP("FT5446", "FT5446U datasheet",
         "only a pin ends hibernation: pulse TP_RST low for 1 ms, or TP_INT low, and wait 200 ms");
const struct touch_chip ft5206_chip =
    CHIP("FT5206", "FT5x06 datasheet",
         "only a pin ends hibernation: pulse TP_WAKE or TP_RST low for 5 ms, and wait 300 ms");
