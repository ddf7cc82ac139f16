/* The mistakes that show in how the host uses the converter. */
#include "models/xpt2046/state.h"

/* Clock high and low are 200 ns each; 8-bit conversions may run half as fast again. */
#define CLOCK_MAX_HZ 2.5e6
#define CLOCK_MAX_8_BITS_HZ (1.5 * CLOCK_MAX_HZ)

#define CONVERSION_MAX MICROSECONDS(1600)

/* Firmware that polls would have looked by then. */
#define POLL_PERIOD_MAX MILLISECONDS(100)

/* No poll takes this many conversions without a pause. */
enum { LOOP_CONVERSIONS = 1000 };
#define LOOP_PAUSE MILLISECONDS(1)

/* A contact above this is a touch that is just beginning or ending. */
#define LIGHT_TOUCH_OHMS 2000.0

enum { FILLER = 0xFF };

static void check_clock(const struct xpt2046 *chip) {
    const double clock_hz = chip->world->spi_hz;
    const double max_hz = chip->control & XPT_8_BITS ? CLOCK_MAX_8_BITS_HZ : CLOCK_MAX_HZ;
    struct finding *finding =
        clock_hz > max_hz ? touch_raise(chip->world, RULE_XPT2046_CLOCK, SEVERITY_WARNING, 0)
                          : NULL;
    if (!finding)
        return;
    finding_say(finding, "SPI clock %s is above the XPT2046's %s", show_hz(clock_hz).text,
                show_hz(max_hz).text);
    finding_measure(finding, clock_hz, NOT_GIVEN, max_hz, UNIT_HZ);
}

static const char *reason_to_doubt(const struct xpt2046 *chip) {
    if (xpt2046_bouncing(chip))
        return "while the contact bounces";
    if (!xpt2046_in_contact(chip))
        return "while nothing touches the glass";
    return chip->settings.contact_ohms > LIGHT_TOUCH_OHMS ? "during a very light touch" : NULL;
}

/* Only for simulated fingers: a capture does not show what was on the glass. */
static void check_position(struct xpt2046 *chip) {
    const struct touch_world *world = chip->world;
    struct xpt2046_habits *habits = &chip->habits;
    if (!habits->doubt) {
        habits->doubt = reason_to_doubt(chip);
        habits->doubt_ps = world->now_ps;
        habits->doubt_origin = world->findings->origin;
    }
    const int32_t fingers = contacts_down(&world->contacts);
    if (fingers > 1)
        touch_raise(world, RULE_XPT2046_TWO_CONTACTS, SEVERITY_NOTE, 0);
    if (xpt2046_in_contact(chip) && chip->control & XPT_SINGLE_ENDED &&
        chip->code == XPT_CODE_MAX) {
        struct finding *finding = touch_raise(world, RULE_XPT2046_CLIPPED, SEVERITY_WARNING, 0);
        finding_say(finding, "single-ended %s clips at 4095: the plate has %s and the reference %s",
                    xpt2046_conversion_name(chip->control),
                    show(chip->settings.supply_volts, UNIT_VOLTS).text,
                    show(xpt2046_reference_volts(chip, chip->control), UNIT_VOLTS).text);
        finding_fix(finding, "send %02X in place of %02X for a differential conversion",
                    chip->control & ~XPT_SINGLE_ENDED, chip->control);
    }
}

/* With PD0 set there is no edge to start a handler again. */
static void check_loop(struct xpt2046 *chip) {
    const struct touch_world *world = chip->world;
    struct xpt2046_habits *habits = &chip->habits;
    if (contacts_down(&world->contacts) > 0 || world->now_ps - habits->converted_ps > LOOP_PAUSE)
        habits->empty_run = 0;
    habits->converted_ps = world->now_ps;
    if (!(chip->control & XPT_STAY_ON) && habits->empty_run < LOOP_CONVERSIONS &&
        ++habits->empty_run == LOOP_CONVERSIONS)
        finding_say(touch_raise(world, RULE_XPT2046_READ_LOOP, SEVERITY_NOTE, 0),
                    "%d conversions follow without a pause or a touch, and each lowers PENIRQ",
                    LOOP_CONVERSIONS);
}

void xpt2046_check_command(struct xpt2046 *chip) {
    const struct touch_world *world = chip->world;
    const enum xpt2046_channel channel = xpt2046_channel(chip->control);
    chip->habits.command_origin = world->findings->origin;
    check_clock(chip);
    if (chip->control == FILLER)
        finding_say(touch_raise(world, RULE_XPT2046_FILLER, SEVERITY_WARNING, 0),
                    "FF sent as filler is a command: it converts TEMP1 and turns PENIRQ off");
    if (!xpt2046_drives_plates(chip->control))
        return;
    chip->habits.unnoticed_ps = NEVER;
    check_loop(chip);
    if (channel == XPT_Z1 || channel == XPT_Z2)
        chip->habits.reads_pressure = true;
    else if (!world->following)
        check_position(chip);
}

void xpt2046_check_early_start(const struct xpt2046 *chip) {
    finding_say(touch_raise(chip->world, RULE_XPT2046_FILLER, SEVERITY_NOTE, 0),
                "a 1 on clock %d of a conversion is too early to start the next, and is ignored",
                chip->clock);
}

void xpt2046_check_droop(const struct xpt2046 *chip) {
    const struct touch_world *world = chip->world;
    const picos taken_ps = world->now_ps - chip->sampled_ps;
    if (taken_ps - world->resolution_ps <= CONVERSION_MAX)
        return;
    struct finding *finding = touch_raise(world, RULE_XPT2046_SLOW_CONVERSION, SEVERITY_WARNING, 0);
    finding_say(finding, "a conversion takes %s; the held voltage sags after %s",
                show_time(taken_ps).text, show_time(CONVERSION_MAX).text);
    finding_measure(finding, to_ns(taken_ps), NOT_GIVEN, to_ns(CONVERSION_MAX), UNIT_NS);
}

void xpt2046_check_press(struct xpt2046 *chip) {
    if (!(chip->control & XPT_STAY_ON) || chip->measuring != XPT_IDLE || chip->plates_held)
        return;
    chip->habits.unnoticed_ps = MIN(chip->habits.unnoticed_ps, chip->world->now_ps);
    struct finding *finding = touch_raise(chip->world, RULE_XPT2046_PEN_IRQ_OFF, SEVERITY_NOTE, 0);
    finding_say(finding, "PENIRQ misses a touch, because the last command, %02X, has PD0 set",
                chip->control);
    if (chip->control != FILLER)
        finding_fix(finding, "end each read with PD0 clear: %02X in place of %02X",
                    chip->control & ~XPT_STAY_ON, chip->control);
    finding_place(finding, chip->habits.command_origin);
}

void xpt2046_check_end(const struct xpt2046 *chip) {
    const struct touch_world *world = chip->world;
    const struct xpt2046_habits *habits = &chip->habits;
    if (habits->unnoticed_ps < world->now_ps - POLL_PERIOD_MAX)
        finding_regrade(world->findings, RULE_XPT2046_PEN_IRQ_OFF, 0, SEVERITY_NOTE,
                        SEVERITY_WARNING);
    if (!habits->doubt || habits->reads_pressure)
        return;
    struct finding *finding = finding_raise(world->findings, RULE_XPT2046_NO_PRESSURE_CHECK,
                                            SEVERITY_NOTE, habits->doubt_ps, 0);
    finding_say(finding, "a position is converted %s, and the pressure never is", habits->doubt);
    finding_place(finding, habits->doubt_origin);
}
