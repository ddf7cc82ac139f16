/* Pins that are no bus lines. */
#include "tests/sim/bus/wires.h"

static const struct findings *pulse_reset(picos from_ps, picos length_ps) {
    struct wires wires = wires_after("module rvt43");
    wires_pin(&wires, 0, PIN_RESET, true);
    wires_pin(&wires, from_ps, PIN_RESET, false);
    wires_pin(&wires, from_ps + length_ps, PIN_RESET, true);
    return wires_play(&wires);
}

Test(plain_pins, a_pulse_is_timed_only_if_its_start_was_seen) {
    cr_expect_eq(pulse_reset(MICROSECONDS(1), MICROSECONDS(100))->count, 0);
    cr_expect_eq(pulse_reset(MICROSECONDS(1), MICROSECONDS(99))->count, 1);
    cr_expect_eq(pulse_reset(0, MICROSECONDS(1))->count, 0);
}

Test(plain_pins, first_levels_that_are_idle_are_no_events) {
    struct wires wires = wires_after("module afy43-gt911");
    wires_set(&wires, 0, PIN_BIT(PIN_DISP) | PIN_BIT(PIN_BL_E) | PIN_BIT(PIN_TP_RST), UINT64_MAX);
    wires_pin(&wires, 0, PIN_TE, false);
    wires_pin(&wires, MILLISECONDS(1), PIN_TE, true);
    wires_pin(&wires, MILLISECONDS(2), PIN_BL_E, false);
    wires_float(&wires, MILLISECONDS(3), PIN_BL_E);
    cr_expect_str_eq(wires_decode(&wires), "pin BL_E 0\npin BL_E z\n");
    expect_clean(findings_of(wires.rig));
}
