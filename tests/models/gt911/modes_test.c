#include "tests/support/touch.h"

#define READY GT911 GT_RESET
#define SLEEP READY "pin TP_INT 0\ni2c 5D w 80 40 05\n"
#define WAKE SLEEP "wait %s\npin TP_INT 1\nwait %s\npin TP_INT z\nwait 10ms\n"
#define ASLEEP "i2c 5D w 81 40 r 1 = nack\n"
#define AWAKE "i2c 5D w 81 40 r 1 = 39\n"
#define COLLECT(value) "i2c 5D w 81 4E r 1 = " value "\n" GT_CLEAR "wait 10ms\n"

Test(gt911_modes, a_touch_does_not_end_sleep_but_a_reset_does) {
    expect_silent(FINDINGS(SLEEP "press 0 1 1\nwait 3600s\n" ASLEEP GT_RESET AWAKE));
}

Test(gt911_modes, three_release_reports_follow_waking) {
    expect_silent(
        FINDINGS(WAKE COLLECT("80") COLLECT("80") COLLECT("80") COLLECT("00"), "58ms", "2ms"));
}

Test(gt911_modes, a_finger_that_is_down_on_waking_waits_for_the_three) {
    expect_silent(FINDINGS(WAKE COLLECT("80") COLLECT("80") COLLECT("80") COLLECT("81"),
                           "58ms\npress 0 1 1", "2ms"));
}

Test(gt911_modes, the_wake_pulse_has_limits) {
    const enum rule rule = RULE_GT911_WAKE;
    expect_avoided(FINDINGS(WAKE AWAKE, "58ms", "2ms"), rule);
    expect_avoided(FINDINGS(WAKE AWAKE, "58ms", "5ms"), rule);
    expect_raised(FINDINGS(WAKE ASLEEP, "57900us", "3ms"), rule, SEVERITY_WARNING);
    expect_raised(FINDINGS(WAKE ASLEEP, "58ms", "1999us"), rule, SEVERITY_WARNING);
    expect_raised(FINDINGS(WAKE AWAKE, "58ms", "5001us"), rule, SEVERITY_NOTE);
    expect_raised(FINDINGS(READY "i2c 5D w 80 40 05\n" ASLEEP), rule, SEVERITY_NOTE);
}

Test(gt911_modes, command_02_pauses_reports_and_resets_nothing) {
    const char *pause = READY "i2c 5D w 80 41 AA\ni2c 5D w 80 40 02\npress 0 1 1\nwait 300ms\n"
                              "i2c 5D w 81 4E r 1 = 00\ni2c 5D w 80 41 r 1 = AA\n";
    expect_raised(FINDINGS("%s", pause), RULE_GT911_COMMAND, SEVERITY_WARNING);
    expect_raised(FINDINGS("%si2c 5D w 80 40 00\nwait 10ms\n" COLLECT("81"), pause),
                  RULE_GT911_COMMAND, SEVERITY_NOTE);
}

Test(gt911_modes, commands_that_do_not_exist_or_lack_their_guard) {
    const enum rule rule = RULE_GT911_COMMAND;
    const char *send = READY "i2c 5D w 80 40 %s\n" AWAKE;
    expect_avoided(FINDINGS(send, "07"), rule);
    expect_avoided(FINDINGS(send, "AA"), rule);
    expect_raised(FINDINGS(send, "08"), rule, SEVERITY_WARNING);
    expect_raised(FINDINGS(send, "09"), rule, SEVERITY_WARNING);
    expect_raised(FINDINGS(send, "22"), rule, SEVERITY_NOTE);
    expect_raised(FINDINGS(send, "23"), rule, SEVERITY_WARNING);
}

static const char *gesture_mode(const char *edits) {
    return text_of(READY "%si2c 5D w 80 46 08\ni2c 5D w 80 40 08\n", gt911_edit(edits));
}

#define SWIPE "press 0 400 100\ngesture %s\nwait 50ms\nmove 0 80 120\nrelease 0\nwait 10ms\n"
#define TAP "press 0 9 9\nwait 50ms\nrelease 0\n"

Test(gt911_modes, gesture_mode_reports_the_swipes_that_are_enabled) {
    static const char *const swipes[][3] = {{"left", "8075=80", "BB"},
                                            {"up", "8075=40", "BA"},
                                            {"right", "8075=20", "AA"},
                                            {"down", "8076=01", "AB"},
                                            {"left", "8075=7F", "00"}};
    for (size_t at = 0; at < COUNT_OF(swipes); at++)
        expect_clean(FINDINGS("%si2c 5D w 81 40 r 4 = 47 45 53 54\n" SWIPE
                              "i2c 5D w 81 4B r 1 = %s\n" GT_RESET AWAKE,
                              gesture_mode(swipes[at][1]), swipes[at][0], swipes[at][2]));
}

Test(gt911_modes, a_gesture_has_its_points_and_pulses_until_it_is_collected) {
    struct rig *rig = running(text_of(
        "%s" SWIPE "i2c 5D w 81 4B r 18 = BB 02 90 01 64 00 50 00 78 00 40 01 14 00 F0 00 6E 00\n"
        "i2c 5D w 94 20 r 8 = 90 01 64 00 50 00 78 00\n",
        gesture_mode("8075=80"), "left"));
    time_to_int(rig, false);
    time_to_int(rig, true);
    cr_assert_eq(time_to_int(rig, false), MICROSECONDS(250));
    cr_assert_eq(time_to_int(rig, true), MICROSECONDS(4750));
    play_on(rig, "i2c 5D w 81 4B 00\nwait 1ms\n");
    cr_assert_not(board_pin(rig->board, PIN_TP_INT));
    cr_assert_eq(board_next_change(rig->board, PIN_TP_INT), NEVER);
}

Test(gt911_modes, a_gesture_can_hold_int_high) {
    FINDINGS("%s" SWIPE "wait 1s\nuntil TP_INT 1 1ns\ni2c 5D w 81 4B 00\nuntil TP_INT 0 1ns\n",
             gesture_mode("8075=80 8056=F5"), "left");
}

Test(gt911_modes, two_taps_within_the_time_out_are_a_double_tap) {
    const char *taps = "%s" TAP "wait %s\n" TAP "wait 10ms\ni2c 5D w 81 4B r 1 = %s\n";
    FINDINGS(taps, gesture_mode("8076=02 8074=30"), "200ms", "CC");
    FINDINGS(taps, gesture_mode("8076=02 8074=30"), "201ms", "00");
    FINDINGS(taps, gesture_mode("8076=02"), "1400ms", "CC");
}
