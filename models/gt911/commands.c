/* The command register, sleep and waking (programming guide sections 3.1 and 6.1). */
#include "models/gt911/state.h"

enum command {
    REPORT_COORDINATES = 0x00,
    RAW_DATA = 0x01,
    DIFFERENCE_DATA = 0x02,
    UPDATE_BASELINE = 0x03,
    CALIBRATE_BASELINE = 0x04,
    SLEEP = 0x05,
    ENTER_CHARGER = 0x06,
    LEAVE_CHARGER = 0x07,
    GESTURE_MODE = 0x08,
    HOTKNOT_ENTER = 0x20, /* three commands */
    HOTKNOT_LEAVE = 0x28, /* and three more */
    FEED_WATCHDOG = 0xAA,
};

enum { HOTKNOT_MODES = 3, REPORTS_AFTER_WAKE = 3 };

enum wake_fault { WAKE_INT_NOT_LOW, WAKE_EARLY, WAKE_SHORT, WAKE_LONG };

#define SLEEP_TO_WAKE MILLISECONDS(58)
#define WAKE_PULSE_MIN MILLISECONDS(2)
#define WAKE_PULSE_MAX MILLISECONDS(5)

/* Firmware that takes 02 for a reset writes 00 about 10 ms later. */
#define PAUSE_LIMIT MILLISECONDS(200)

static struct finding *complain(const struct gt911 *chip, enum severity severity, uint8_t command) {
    return touch_raise(chip->world, RULE_GT911_COMMAND, severity, command);
}

static void pause_reports(struct gt911 *chip, uint8_t command) {
    if (command == DIFFERENCE_DATA) {
        struct finding *finding = complain(chip, SEVERITY_NOTE, command);
        finding_say(finding, "command 02 is not a reset: it stops touch reports until command 00");
        finding_fix(finding, "pulse TP_RST to reset; \"i2c %02X w 80 40 00\" resumes the reports",
                    chip->address);
    }
    chip->paused = true;
    chip->paused_ps = chip->world->now_ps;
}

void gt911_check_pause(const struct gt911 *chip) {
    if (chip->paused && chip->world->now_ps - chip->paused_ps > PAUSE_LIMIT)
        finding_regrade(chip->world->findings, RULE_GT911_COMMAND, DIFFERENCE_DATA, SEVERITY_NOTE,
                        SEVERITY_WARNING);
}

static void stop_reporting(struct gt911 *chip, enum gt911_mode mode) {
    chip->mode = mode;
    chip->tracks = (struct tracks){0};
    chip->pulse_end_ps = LONG_AGO;
    gt911_drop_report(chip);
}

static void go_to_sleep(struct gt911 *chip) {
    const struct touch_world *world = chip->world;
    if (!gt911_awake(chip)) {
        struct finding *finding = complain(chip, SEVERITY_WARNING, SLEEP);
        finding_say(finding, "the sleep command does nothing in gesture mode");
        finding_fix(finding, "reset the chip first");
        return;
    }
    if (world->interrupt.level != LEVEL_LOW && !world->following) {
        struct finding *finding =
            touch_raise(world, RULE_GT911_WAKE, SEVERITY_NOTE, WAKE_INT_NOT_LOW);
        finding_say(finding, "the GT911 is put to sleep without TP_INT driven low");
        finding_fix(finding, "drive TP_INT low before the command, and until the wake pulse");
    }
    stop_reporting(chip, GT_SLEEP);
    chip->slept_ps = world->now_ps;
}

static void enter_gesture_mode(struct gt911 *chip) {
    /* A capture may have begun between the two writes. */
    const bool guard_unseen = chip->world->following && !chip->start.by_reset && chip->guard == 0;
    if (chip->guard != GESTURE_MODE && !guard_unseen) {
        struct finding *finding = complain(chip, SEVERITY_WARNING, GESTURE_MODE);
        finding_say(finding, "command 08 is ignored, because it was not written to 8046 first");
        finding_fix(finding, "send \"i2c %02X w 80 46 08\" before it", chip->address);
    } else if (chip->mode != GT_GESTURE_MODE) {
        stop_reporting(chip, GT_GESTURE_MODE);
        chip->gesture = (struct gt911_gesture){.tapped_ps = LONG_AGO, .pressed_ps = LONG_AGO};
        gt911_hurry(chip);
    }
}

static bool is_hotknot(uint8_t command) {
    return (command >= HOTKNOT_ENTER && command < HOTKNOT_ENTER + HOTKNOT_MODES) ||
           (command >= HOTKNOT_LEAVE && command < HOTKNOT_LEAVE + HOTKNOT_MODES);
}

void gt911_command(struct gt911 *chip, uint8_t command) {
    chip->command = command;
    chip->feeding = command == FEED_WATCHDOG;
    switch (command) {
    case REPORT_COORDINATES:
        chip->paused = false;
        break;
    case RAW_DATA:
    case DIFFERENCE_DATA:
        pause_reports(chip, command);
        break;
    case SLEEP:
        go_to_sleep(chip);
        break;
    case GESTURE_MODE:
        enter_gesture_mode(chip);
        break;
    case UPDATE_BASELINE:
    case CALIBRATE_BASELINE:
    case ENTER_CHARGER:
    case LEAVE_CHARGER:
    case FEED_WATCHDOG:
        break;
    default:
        finding_say(complain(chip, is_hotknot(command) ? SEVERITY_NOTE : SEVERITY_WARNING, command),
                    "command %02X %s", command,
                    is_hotknot(command) ? "is for HotKnot, which is not modelled"
                                        : "does not exist, so it is ignored");
    }
}

static bool may_wake(const struct gt911 *chip, picos high_since_ps) {
    return high_since_ps - chip->slept_ps >= SLEEP_TO_WAKE;
}

void gt911_wake_if_due(struct gt911 *chip) {
    const struct touch_world *world = chip->world;
    const picos wake_ps = world->interrupt.since_ps + WAKE_PULSE_MIN;
    if (chip->mode != GT_SLEEP || world->following || world->interrupt.level != LEVEL_HIGH ||
        !may_wake(chip, world->interrupt.since_ps) || world->now_ps < wake_ps)
        return;
    chip->mode = GT_NORMAL;
    chip->woken_ps = world->interrupt.since_ps;
    chip->reports_owed = REPORTS_AFTER_WAKE;
    chip->waking = true;
    chip->next_scan_ps = chip->busy_ps = chip->start.scanning_ps = wake_ps + gt911_period(chip);
}

/* In a capture a high level may be a pull-up's, and the next acknowledge tells if the chip woke. */
void gt911_wake_pin_changed(const struct gt911 *chip, struct touch_line before) {
    const struct touch_world *world = chip->world;
    const picos pulse_ps = world->now_ps - before.since_ps;
    if (world->following || !gt911_running(chip))
        return;
    if (chip->mode == GT_SLEEP && world->interrupt.level == LEVEL_HIGH) {
        if (!may_wake(chip, world->now_ps))
            touch_say_short(touch_raise(world, RULE_GT911_WAKE, SEVERITY_WARNING, WAKE_EARLY),
                            "the wake pulse is ignored: the GT911 has slept",
                            world->now_ps - chip->slept_ps, SLEEP_TO_WAKE);
    } else if (chip->mode == GT_SLEEP && before.level == LEVEL_HIGH) {
        if (may_wake(chip, before.since_ps))
            touch_say_short(touch_raise(world, RULE_GT911_WAKE, SEVERITY_WARNING, WAKE_SHORT),
                            "the GT911 sleeps on: TP_INT was high", pulse_ps, WAKE_PULSE_MIN);
    } else if (before.since_ps == chip->woken_ps && pulse_ps > WAKE_PULSE_MAX) {
        struct finding *finding = touch_raise(world, RULE_GT911_WAKE, SEVERITY_NOTE, WAKE_LONG);
        finding_say(finding, "the wake pulse on TP_INT lasts %s; the guide asks for 2 to 5 ms",
                    show_time(pulse_ps).text);
        finding_measure(finding, to_ns(pulse_ps), to_ns(WAKE_PULSE_MIN), to_ns(WAKE_PULSE_MAX),
                        UNIT_NS);
    }
}
