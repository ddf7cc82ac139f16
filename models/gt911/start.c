/* Reset, the choice of an address, and the host's side of INT (datasheet section 6.1). */
#include "models/gt911/state.h"

#include <string.h>

#define POWER_TO_SELECT MILLISECONDS(10)
#define RESET_LOW MICROSECONDS(100)
#define SELECT_SETUP MICROSECONDS(100)
#define SELECT_HOLD MILLISECONDS(5)
#define SYNC_LOW MILLISECONDS(50)
#define RELEASE_TO_CONFIG MILLISECONDS(50)
#define FIRST_SCAN (SELECT_HOLD + MILLISECONDS(100))

/* Drivers hold INT for 50 ms after waking the chip, and before sleep or reset. */
#define CONTENTION_GRACE MILLISECONDS(100)

enum step { STEP_FLOATING, STEP_NO_RESET, STEP_POWER, STEP_RESET, STEP_SETUP, STEP_HOLD };
enum too_early { EARLY_ACCESS, EARLY_CONFIG };

static void choose_address(struct gt911 *chip) {
    const enum gt911_floating floating = chip->settings.floating;
    const enum level level = chip->world->interrupt.level;
    bool high = level == LEVEL_HIGH;
    if (level == LEVEL_FLOATING)
        high = floating == GT911_FLOATS_AT_RANDOM ? random_next(&chip->random) >> 63
                                                  : floating == GT911_FLOATS_HIGH;
    chip->address = high ? GT911_ADDRESS_INT_HIGH : GT911_ADDRESS_INT_LOW;
    if (level == LEVEL_FLOATING && chip->world->following)
        chip->address = 0;
    chip->confirmed = false;
    chip->start.level = level;
    chip->start.synced = level == LEVEL_LOW;
}

void gt911_restart(struct gt911 *chip, bool by_reset) {
    const struct touch_world *world = chip->world;
    const bool driven = world->interrupt.level != LEVEL_FLOATING;
    chip->start = (struct gt911_start){
        .at_ps = world->now_ps,
        .by_reset = by_reset,
        .holding = by_reset && driven,
        .released_ps = LONG_AGO,
        .scanning_ps = world->now_ps + FIRST_SCAN,
        .driven_ps = driven ? world->now_ps : NEVER,
        .driven_origin = chip->start.driven_origin,
    };
    choose_address(chip);

    chip->mode = GT_NORMAL;
    chip->paused = chip->waking = false;
    chip->command = chip->esd_check = chip->guard = 0;
    chip->pointer = 0;
    chip->pointer_state = GT_POINTER_UNSET;
    memset(chip->data, 0, sizeof chip->data);
    memcpy(&GT_DATA(chip, GT_PRODUCT_ID), "911", sizeof "911");
    gt911_put16(&GT_DATA(chip, GT_FIRMWARE), chip->settings.firmware_version);
    gt911_config_reload(chip);
    gt911_drop_report(chip);

    chip->tracks = (struct tracks){0};
    chip->reports_owed = 1;
    chip->pulses_owed = 0;
    chip->next_scan_ps = chip->busy_ps = chip->start.scanning_ps;
    chip->pulse_end_ps = LONG_AGO;
}

static void check_step(const struct gt911 *chip, enum step step, const char *what, picos since_ps,
                       picos min_ps) {
    const struct touch_world *world = chip->world;
    if (touch_too_soon(world, since_ps, min_ps))
        touch_say_short(touch_raise(world, RULE_GT911_ADDRESS_SELECT, SEVERITY_WARNING, step), what,
                        world->now_ps - since_ps, min_ps);
}

/* As TP_RST rises. */
void gt911_check_reset(const struct gt911 *chip, picos low_since_ps) {
    const struct touch_world *world = chip->world;
    check_step(chip, STEP_POWER, "TP_RST rises when the GT911 has had power",
               world->supply.since_ps, POWER_TO_SELECT);
    check_step(chip, STEP_RESET, "TP_RST was low", low_since_ps, RESET_LOW);
    if (world->interrupt.level != LEVEL_FLOATING) {
        check_step(chip, STEP_SETUP, "TP_RST rises when the address level has been on TP_INT",
                   world->interrupt.since_ps, SELECT_SETUP);
    } else if (!world->following) {
        finding_say(touch_raise(world, RULE_GT911_ADDRESS_SELECT, SEVERITY_WARNING, STEP_FLOATING),
                    "TP_INT floats while TP_RST rises, so the GT911 may take address 5D or 14");
    }
}

/* Espressif's driver holds INT high for this long in place of low, and works. */
static void check_sync(const struct gt911 *chip, struct touch_line before) {
    const struct touch_world *world = chip->world;
    const picos low_since_ps = before.level == LEVEL_LOW
                                   ? MAX(before.since_ps, chip->start.at_ps + SELECT_HOLD)
                                   : world->now_ps;
    if (!touch_too_soon(world, low_since_ps, SYNC_LOW))
        return;
    const bool brief = touch_too_soon(world, chip->start.at_ps, SYNC_LOW);
    touch_say_short(
        touch_raise(world, RULE_GT911_INT_SYNC, brief ? SEVERITY_WARNING : SEVERITY_NOTE, 0),
        "after the address is chosen, TP_INT is driven low", world->now_ps - low_since_ps,
        SYNC_LOW);
}

static void check_holding(struct gt911 *chip, struct touch_line before) {
    const struct touch_world *world = chip->world;
    struct gt911_start *start = &chip->start;
    if (touch_too_soon(world, start->at_ps, SELECT_HOLD)) {
        /* In one sample of a slow capture, TP_INT may well have moved first. */
        if (world->now_ps > start->at_ps || world->resolution_ps < SELECT_SETUP)
            check_step(chip, STEP_HOLD, "after TP_RST rose, the address level stayed on TP_INT",
                       start->at_ps, SELECT_HOLD);
    } else if (world->interrupt.level == LEVEL_LOW && !world->following) {
        return;
    } else if (!world->following) {
        check_sync(chip, before);
        start->released_ps = world->now_ps;
    }
    start->holding = false;
}

void gt911_start_pin_changed(struct gt911 *chip, struct touch_line before) {
    const struct touch_world *world = chip->world;
    struct gt911_start *start = &chip->start;
    if (world->interrupt.level == LEVEL_FLOATING) {
        start->driven_ps = NEVER;
    } else if (before.level == LEVEL_FLOATING) {
        start->driven_ps = world->now_ps;
        start->driven_origin = world->findings->origin;
    }
    if (!gt911_running(chip))
        return;

    /* A level that is set at the instant of power-on was there before it. */
    if (!start->by_reset && world->now_ps == start->at_ps)
        choose_address(chip);
    start->synced |= world->interrupt.level == LEVEL_LOW;
    if (start->holding)
        check_holding(chip, before);
}

void gt911_check_contention(struct gt911 *chip) {
    const struct touch_world *world = chip->world;
    struct gt911_start *start = &chip->start;
    const picos since_ps = MAX(start->driven_ps, start->scanning_ps);
    if (since_ps >= world->now_ps - CONTENTION_GRACE || world->following || !gt911_running(chip) ||
        chip->mode == GT_SLEEP)
        return;
    struct finding *finding =
        finding_raise(world->findings, RULE_GT911_INT_CONTENTION, SEVERITY_WARNING, since_ps, 0);
    finding_say(finding, "the host keeps TP_INT %s while the GT911 scans and drives it too",
                world->interrupt.level == LEVEL_LOW ? "low" : "high");
    finding_place(finding, start->driven_origin);
    start->driven_ps = NEVER;
}

/* When the chip accepts a message. */
void gt911_check_access(const struct gt911 *chip) {
    const struct touch_world *world = chip->world;
    const struct gt911_start *start = &chip->start;
    if (touch_too_soon(world, start->at_ps, SELECT_HOLD + SYNC_LOW))
        touch_say_short(touch_raise(world, RULE_GT911_NOT_READY, SEVERITY_NOTE, EARLY_ACCESS),
                        "the GT911 is accessed when it has been starting",
                        world->now_ps - start->at_ps, SELECT_HOLD + SYNC_LOW);
    if (start->level != LEVEL_FLOATING || world->following)
        return;
    if (start->tried_other) {
        /* Firmware that tries both addresses does not care which one the chip took. */
        finding_regrade(world->findings, RULE_GT911_ADDRESS_SELECT, STEP_FLOATING, SEVERITY_WARNING,
                        SEVERITY_NOTE);
    } else if (!start->by_reset && !chip->addressed) {
        finding_say(touch_raise(world, RULE_GT911_ADDRESS_SELECT, SEVERITY_NOTE, STEP_NO_RESET),
                    "the GT911 is never reset, so its address depends on the pull on TP_INT at "
                    "power-on");
    }
}

void gt911_check_config_time(const struct gt911 *chip) {
    const struct touch_world *world = chip->world;
    const struct gt911_start *start = &chip->start;
    const picos since_ps = start->holding ? world->now_ps : start->released_ps;
    if (world->following || !touch_too_soon(world, since_ps, RELEASE_TO_CONFIG))
        return;
    struct finding *finding = touch_raise(world, RULE_GT911_NOT_READY, SEVERITY_NOTE, EARLY_CONFIG);
    touch_say_short(finding, "a configuration is sent when TP_INT has been an input",
                    world->now_ps - since_ps, RELEASE_TO_CONFIG);
    finding_cite(finding, "GT911 programming guide section 4.3");
    finding_fix(finding, "wait 50 ms after making TP_INT an input");
}
