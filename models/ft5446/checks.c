/* The mistakes that show in how the host uses the chip. */
#include "models/ft5446/state.h"

/* The FT5206 asks for 5 ms, but LovyanGFX resets every chip of the family in this time. */
#define RESET_KNOWN_TO_WORK MILLISECONDS(1)

enum unread { UNREAD_MISSED, UNREAD_AFTER_ID, UNREAD_IN_RESET };

/* No register's address, to tell the finding apart from those about one. */
enum { AFTER_START = 0x100 };

static void cite_power_on(const struct ft5446 *chip, struct finding *finding) {
    finding_cite(finding, "%s section 3.5", chip->kind->datasheet);
}

void ft5446_check_pulse(const struct ft5446 *chip, enum pin pin, picos since_ps) {
    const struct touch_world *world = chip->world;
    const picos min_ps = pin == PIN_VDD ? chip->part->power_off_min_ps : chip->part->reset_min_ps;
    if (!touch_too_soon(world, since_ps, min_ps))
        return;
    const bool works = pin == PIN_TP_RST && !touch_too_soon(world, since_ps, RESET_KNOWN_TO_WORK);
    struct finding *finding =
        touch_raise(world, RULE_FT5446_RESET_PULSE, works ? SEVERITY_NOTE : SEVERITY_WARNING, pin);
    touch_say_short(finding,
                    pin == PIN_VDD      ? "the touch controller's supply was off"
                    : pin == PIN_TP_RST ? "TP_RST was low"
                                        : "TP_WAKE was low",
                    world->now_ps - since_ps, min_ps);
    cite_power_on(chip, finding);
    finding_fix(finding, "hold %s low for %s or more", pin_names[pin], show_time(min_ps).text);
}

static bool is_touch_data(uint8_t address) {
    return address >= FT_GESTURE && address < FT_FRAME_END;
}

static bool message_has_touch_data(const struct ft5446 *chip) {
    const bool runs_into_it = chip->pointer == FT_DEVICE_MODE && chip->message_bytes > 1;
    return chip->reading && ft5446_mode(chip) == FT_OPERATING &&
           (is_touch_data(chip->pointer) || runs_into_it);
}

/* Drivers set the chip up while it starts, and that works. Only touch data is not to be trusted. */
static void check_ready(const struct ft5446 *chip) {
    const struct touch_world *world = chip->world;
    const picos needed_ps = chip->part->start_up_ps;
    if (!touch_too_soon(world, chip->started_ps, needed_ps))
        return;
    const bool touch_data = message_has_touch_data(chip);
    if (!touch_data && !chip->reading && chip->message_bytes < 2)
        return;
    struct finding *finding = touch_raise(
        world, RULE_FT5446_NOT_READY, touch_data ? SEVERITY_WARNING : SEVERITY_NOTE, AFTER_START);
    if (!finding)
        return;
    const picos waited_ps = world->now_ps - chip->started_ps;
    finding_say(finding, "%s %s after %s; the %s needs %s to start",
                touch_data ? "touch data is read" : "a register is accessed",
                show_time(waited_ps).text, chip->started_by, chip->kind->name,
                show_time(needed_ps).text);
    finding_measure(finding, to_ns(waited_ps), to_ns(needed_ps), NOT_GIVEN, UNIT_NS);
    cite_power_on(chip, finding);
    finding_fix(finding, "wait %s after %s, or for the first pulse on TP_INT",
                show_time(needed_ps).text, chip->started_by);
}

void ft5446_check_message(const struct ft5446 *chip) {
    check_ready(chip);
    if (chip->settings.pedantic && chip->registers[FT_POWER_MODE] == FT_MONITOR)
        touch_raise(chip->world, RULE_FT5446_MONITOR_ACCESS, SEVERITY_NOTE, 0);
}

static bool is_swipe(const struct ft5446 *chip, uint8_t code) {
    return code != 0 && code != ft5446_gesture_code(chip, GESTURE_ZOOM_IN) &&
           code != ft5446_gesture_code(chip, GESTURE_ZOOM_OUT);
}

static void check_touch_read(struct ft5446 *chip, uint8_t address, uint8_t value) {
    const struct touch_world *world = chip->world;
    struct ft5446_habits *habits = &chip->habits;
    habits->touch_unread = habits->id_read_last = false;
    if (address == FT_COUNT) {
        habits->read_count = true;
        habits->count_is_junk = value > FT_SLOT_COUNT;
    } else if (address >= FT_SLOTS && !habits->read_slots) {
        habits->read_slots = true;
        habits->slots_origin = world->findings->origin;
    } else if (address == FT_GESTURE && chip->pointer == FT_GESTURE && !world->following &&
               is_swipe(chip, value)) {
        touch_raise(world, RULE_FT5446_GESTURE, SEVERITY_NOTE, 0);
    }
}

void ft5446_check_read(struct ft5446 *chip, uint8_t address, uint8_t value) {
    struct ft5446_habits *habits = &chip->habits;
    if (ft5446_mode(chip) != FT_OPERATING || !chip->pointer_known)
        return;
    if (is_touch_data(address)) {
        check_touch_read(chip, address, value);
    } else if (address == FT_FRAME_END && habits->count_is_junk) {
        struct finding *finding =
            touch_raise(chip->world, RULE_FT5446_POINT_COUNT, SEVERITY_WARNING, 0);
        finding_say(finding,
                    "the read runs past the last slot after a count of %02X, which is "
                    "start-up junk",
                    chip->latched[FT_COUNT]);
        finding_fix(finding, "take a count above 5 for no touch");
    } else if ((address == FT_CHIP_ID || address == FT_VENDOR_ID) && !habits->read_count &&
               !habits->read_slots) {
        habits->id_read_last = true;
        habits->id_origin = chip->world->findings->origin;
    }
}

static void check_missed_touch(const struct ft5446 *chip) {
    const struct ft5446_habits *habits = &chip->habits;
    if (!habits->touch_unread || !(habits->read_count || habits->read_slots))
        return;
    struct finding *finding =
        touch_raise(chip->world, RULE_FT5446_TOUCH_UNREAD, SEVERITY_NOTE, UNREAD_MISSED);
    finding_say(finding, "a touch came and went without a read of the touch data");
    if (chip->registers[FT_INT_MODE] != FT_INT_POLLING)
        finding_fix(finding, "read on each falling edge of TP_INT, which only pulses; to use its "
                             "level, send \"i2c 38 w A4 00\"");
}

void ft5446_check_new_touch(struct ft5446 *chip) {
    check_missed_touch(chip);
    chip->habits.touch_unread = true;
    chip->habits.touched_in_reset = chip->world->reset.level == LEVEL_LOW;
}

void ft5446_check_end(void *context) {
    const struct ft5446 *chip = context;
    const struct touch_world *world = chip->world;
    const struct ft5446_habits *habits = &chip->habits;
    struct finding *finding = NULL;
    if (habits->touched_in_reset) {
        finding = touch_raise(world, RULE_FT5446_TOUCH_UNREAD, SEVERITY_WARNING, UNREAD_IN_RESET);
        finding_say(finding, "the glass was touched while TP_RST held the %s in reset",
                    chip->kind->name);
        finding_fix(finding, "TP_RST is active low: leave it high after the pulse");
        finding_place(finding, habits->reset_origin);
    } else if (habits->id_read_last && habits->touch_unread) {
        finding = touch_raise(world, RULE_FT5446_TOUCH_UNREAD, SEVERITY_NOTE, UNREAD_AFTER_ID);
        finding_say(finding, "the ID was read, but no touch ever was");
        finding_fix(finding,
                    "if the driver gave up, let it accept %02X in register A3 and %02X in A8",
                    chip->registers[FT_CHIP_ID], chip->registers[FT_VENDOR_ID]);
        finding_place(finding, habits->id_origin);
    }
    if (habits->read_slots && !habits->read_count) {
        finding = touch_raise(world, RULE_FT5446_POINT_COUNT, SEVERITY_NOTE, 0);
        finding_say(finding, "positions are read but the count never is, so a slot of zeros after "
                             "start-up would pass for a finger");
        finding_place(finding, habits->slots_origin);
    }
}
