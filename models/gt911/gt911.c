/* The chip's edge: its pins and its I2C port. */
#include "models/gt911/state.h"

#include <stdlib.h>

enum pointer_fault { POINTER_MISSING, POINTER_HALF, POINTER_SWAPPED };

struct gt911 *gt911_create(const struct touch_world *world, const struct gt911_settings *settings,
                           const int32_t range[2]) {
    struct gt911 *chip = malloc(sizeof *chip);
    if (!chip)
        return NULL;
    *chip = (struct gt911){.world = world, .settings = *settings, .woken_ps = NEVER};
    const struct spot sensor = touch_locate(world, 0, 0);
    gt911_config_create(chip, range[0] ? range[0] : sensor.width,
                        range[1] ? range[1] : sensor.height);
    gt911_restart(chip, false);
    return chip;
}

static void catch_up(void *context) {
    struct gt911 *chip = context;
    gt911_wake_if_due(chip);
    gt911_scan_until_now(chip);
    gt911_check_contention(chip);
}

static void pin_changed(void *context, enum pin pin, struct touch_line before) {
    struct gt911 *chip = context;
    if (pin == PIN_TP_INT) {
        gt911_start_pin_changed(chip, before);
        gt911_wake_pin_changed(chip, before);
        if (chip->world->following)
            gt911_count_edge(chip);
    } else if (pin == PIN_TP_WAKE) {
        return;
    } else if (gt911_running(chip)) {
        if (pin == PIN_TP_RST)
            gt911_check_reset(chip, before.since_ps);
        gt911_restart(chip, pin == PIN_TP_RST);
    } else {
        gt911_check_uncleared(chip, false);
        gt911_drop_report(chip);
        gt911_check_lost_table(chip);
        gt911_check_edits(chip);
    }
}

static void fingers_changed(void *context, const struct contacts *before) {
    struct gt911 *chip = context;
    chip->handshake.touched_ps = MIN(chip->handshake.touched_ps, chip->world->now_ps);
    if (chip->mode == GT_GESTURE_MODE)
        gt911_gesture_fingers(chip, before);
}

static void finish(void *context) {
    gt911_check_uncleared(context, true);
    gt911_check_edits(context);
    gt911_check_pause(context);
}

static enum refusal refusal(const struct gt911 *chip, uint8_t address) {
    if (chip->world->supply.level == LEVEL_LOW)
        return REFUSAL_UNPOWERED;
    if (chip->world->reset.level == LEVEL_LOW)
        return REFUSAL_IN_RESET;
    if (chip->address != 0 && address != chip->address)
        return REFUSAL_OTHER_ADDRESS;
    return chip->mode == GT_SLEEP ? REFUSAL_ASLEEP : REFUSAL_NONE;
}

/* The real chip's answer stands. Once it is known at one address, the other is another chip's. */
static enum refusal follow_answer(struct gt911 *chip, uint8_t address, bool acknowledged) {
    const enum refusal reason = refusal(chip, address);
    if (!acknowledged) {
        chip->confirmed &= address != chip->address;
        return reason == REFUSAL_NONE ? REFUSAL_UNEXPLAINED : reason;
    }
    if (chip->confirmed && address != chip->address && gt911_awake(chip))
        return REFUSAL_OTHER_ADDRESS;
    chip->address = address;
    if (chip->mode == GT_SLEEP)
        chip->mode = GT_NORMAL;
    return REFUSAL_NONE;
}

static enum refusal i2c_begin(void *context, uint8_t address, bool read, int32_t seen) {
    struct gt911 *chip = context;
    const enum refusal reason =
        seen < 0 ? refusal(chip, address) : follow_answer(chip, address, seen);
    chip->start.tried_other |= reason == REFUSAL_OTHER_ADDRESS;
    if (reason != REFUSAL_NONE)
        return reason;
    gt911_check_access(chip);
    gt911_check_uncleared(chip, false);
    chip->addressed = true;
    chip->reading = read;
    chip->message_bytes = 0;
    return REFUSAL_NONE;
}

static struct finding *pointer_fault(const struct gt911 *chip, enum pointer_fault fault) {
    return touch_raise(chip->world, RULE_GT911_REGISTER_ADDRESS, SEVERITY_WARNING, fault);
}

static bool is_mapped(uint16_t address) {
    return address >= GT_COMMAND && address < GT_RECORDS_END;
}

static void set_pointer(struct gt911 *chip, uint8_t high, uint8_t low) {
    const uint16_t swapped = (uint16_t)(low << 8 | high);
    chip->pointer = (uint16_t)(high << 8 | low);
    chip->pointer_state = GT_POINTER_NEW;
    chip->confirmed |= is_mapped(chip->pointer);
    if (!is_mapped(chip->pointer) && is_mapped(swapped))
        finding_say(pointer_fault(chip, POINTER_SWAPPED),
                    "there is no register %04X: it looks like %04X sent low byte first",
                    chip->pointer, swapped);

    /* Only a reset ends gesture mode, and a capture may lack that pin. */
    if (chip->world->following && chip->pointer == GT_STATUS)
        chip->mode = GT_NORMAL;
}

static void i2c_write(void *context, uint8_t byte) {
    struct gt911 *chip = context;
    if (chip->message_bytes == 0) {
        chip->pointer_high = byte;
        chip->pointer_state = GT_POINTER_HALF;
    } else if (chip->message_bytes == 1) {
        set_pointer(chip, chip->pointer_high, byte);
    } else {
        chip->pointer_state = GT_POINTER_USED;
        gt911_store(chip, chip->pointer++, byte);
    }
    chip->message_bytes++;
}

/* A read with no address ever is a probe, and in a capture the chip may not be a GT911 at all. */
static void check_first_read(struct gt911 *chip) {
    if (chip->pointer_state == GT_POINTER_UNSET || (chip->world->following && !chip->confirmed))
        return;
    if (chip->pointer_state == GT_POINTER_HALF)
        finding_say(pointer_fault(chip, POINTER_HALF),
                    "a read follows a register address of one byte, %02X; the GT911 takes two",
                    chip->pointer_high);
    else if (chip->pointer_state == GT_POINTER_USED)
        finding_say(pointer_fault(chip, POINTER_MISSING),
                    "a read has no register address of its own, so it goes on from %04X",
                    chip->pointer);
    chip->pointer_state = GT_POINTER_USED;
    if (chip->pointer >= GT_RECORDS && chip->pointer < GT_RECORDS_END && gt911_awake(chip))
        gt911_check_record_read(chip, chip->pointer);
}

static uint8_t i2c_read(void *context, int32_t seen) {
    struct gt911 *chip = context;
    if (chip->message_bytes == 0)
        check_first_read(chip);
    const uint16_t address = chip->pointer++;
    const uint8_t value = seen < 0 ? gt911_fetch(chip, address) : (uint8_t)seen;
    if (chip->pointer_state == GT_POINTER_USED) {
        if (seen >= 0)
            gt911_learn(chip, address, value);
        if (address == GT_STATUS && gt911_awake(chip))
            gt911_check_status_read(chip, value);
        if (address == GT_RECORDS + GT_RECORD_X && chip->handshake.status & GT_COUNT_BITS)
            gt911_check_resolution(chip, chip->config.active, SEVERITY_NOTE);
    }
    chip->message_bytes++;
    return value;
}

static void i2c_end(void *context) {
    struct gt911 *chip = context;
    if (chip->reading && chip->fresh)
        gt911_decode(chip);
}

static const struct touch_i2c_ops i2c = {
    .addresses = {GT911_ADDRESS_INT_LOW, GT911_ADDRESS_INT_HIGH},
    .wake_fix =
        "58 ms or more after the sleep command, drive TP_INT high for 2 to 5 ms; or reset it",
    .begin = i2c_begin,
    .write = i2c_write,
    .read = i2c_read,
    .end = i2c_end,
};

const struct touch_chip gt911_chip = {
    .name = "GT911",
    .datasheet = "GT911 datasheet",
    .i2c = &i2c,
    .catch_up = catch_up,
    .follow = gt911_follow,
    .pin_changed = pin_changed,
    .fingers_changed = fingers_changed,
    .gesture = gt911_gesture_named,
    .interrupt = gt911_interrupt,
    .next_change = gt911_next_change,
    .finish = finish,
    .describe = gt911_describe,
};
