#include "tests/support/touch.h"

#define PULSE(length) "pin TP_RST 0\nwait " length "\npin TP_RST 1\n"
#define TAP "press 0 9 9\nwait 50ms\nrelease 0\nwait 50ms\n"
#define POLL "i2c 38 w 02 r 5\n"

Test(ft5446_checks, touch_data_before_the_chip_is_ready) {
    const struct finding *finding = expect_raised(FINDINGS(FT5446 PULSE("6ms") "wait 199ms\n" POLL),
                                                  RULE_FT5446_NOT_READY, SEVERITY_WARNING);
    cr_assert_eq(finding->min, 200e6);
    expect_contains(finding->message, "after reset");
    expect_avoided(FINDINGS(FT5446 PULSE("6ms") "wait 200ms\n" POLL), RULE_FT5446_NOT_READY);
    expect_raised(FINDINGS(FT5206 "wait 299ms\ni2c 38 r 7\n"), RULE_FT5446_NOT_READY,
                  SEVERITY_WARNING);
    expect_avoided(FINDINGS(FT5206 "wait 300ms\ni2c 38 r 7\n"), RULE_FT5446_NOT_READY);
    expect_raised(FINDINGS(FT5446 "i2c 38 w A3 r 1\n"), RULE_FT5446_NOT_READY, SEVERITY_NOTE);
}

Test(ft5446_checks, raw_data_before_its_row_is_ready) {
    const char *choose = FT5446 FT_RESET "i2c 38 w 00 40\ni2c 38 w 01 02\n";
    expect_raised(FINDINGS("%si2c 38 w 10 r 2\n", choose), RULE_FT5446_NOT_READY, SEVERITY_WARNING);
    expect_avoided(FINDINGS("%swait 3us\ni2c 38 w 10 r 2\n", choose), RULE_FT5446_NOT_READY);
}

Test(ft5446_checks, short_pulses) {
    const enum rule rule = RULE_FT5446_RESET_PULSE;
    expect_raised(FINDINGS(FT5446 PULSE("999us")), rule, SEVERITY_WARNING);
    expect_avoided(FINDINGS(FT5446 PULSE("1ms")), rule);
    expect_raised(FINDINGS(FT5206 PULSE("999us")), rule, SEVERITY_WARNING);
    expect_raised(FINDINGS(FT5206 PULSE("4999us")), rule, SEVERITY_NOTE);
    expect_avoided(FINDINGS(FT5206 PULSE("5ms")), rule);

    const char *wake = FT5206 FT_RESET "i2c 38 w A5 03\npin TP_WAKE 0\n";
    expect_raised(FINDINGS("%swait 4999us\npin TP_WAKE 1\n", wake), rule, SEVERITY_WARNING);
    expect_avoided(FINDINGS("%swait 5ms\npin TP_WAKE 1\n", wake), rule);

    const char *off = FT5446 FT_RESET POLL "pin VDD 0\n";
    expect_raised(FINDINGS("%swait 4999us\npin VDD 1\n", off), rule, SEVERITY_WARNING);
    expect_avoided(FINDINGS("%swait 5ms\npin VDD 1\n", off), rule);
    expect_avoided(FINDINGS(FT5446 "pin VDD 0\nwait 1ms\npin VDD 1\n"), rule);
}

Test(ft5446_checks, an_ft5446_stays_in_reset_after_power_is_up) {
    const char *format = "%spin VDD 0\npin TP_RST 0\nwait 1s\npin VDD 1\nwait %s\npin TP_RST 1\n";
    expect_raised(FINDINGS(format, FT5446, "999us"), RULE_FT5446_RESET_PULSE, SEVERITY_WARNING);
    expect_avoided(FINDINGS(format, FT5446, "1ms"), RULE_FT5446_RESET_PULSE);
    expect_avoided(FINDINGS(format, FT5206, "1us"), RULE_FT5446_RESET_PULSE);
}

Test(ft5446_checks, writes_that_do_nothing) {
    const enum rule rule = RULE_FT5446_IGNORED_WRITE;
    expect_raised(FINDINGS(FT5446 FT_RESET "press 0 1 1\nwait 50ms\ni2c 38 w 02 00 r 1 = 01\n"),
                  rule, SEVERITY_WARNING);
    expect_raised(FINDINGS(FT5446 FT_RESET "i2c 38 w A8 00\n"), rule, SEVERITY_NOTE);
    expect_raised(FINDINGS(FT5446 FT_RESET "i2c 38 w 88 02\n"), rule, SEVERITY_NOTE);
    expect_raised(FINDINGS(FT5446 FT_RESET "i2c 38 w 88 0F\n"), rule, SEVERITY_NOTE);
    expect_avoided(FINDINGS(FT5446 FT_RESET "i2c 38 w 88 03\ni2c 38 w 88 0E\ni2c 38 w 00 00\n"),
                   rule);
}

Test(ft5446_checks, modes_that_are_not_modelled) {
    expect_raised(FINDINGS(FT5446 FT_RESET "i2c 38 w 00 10\n"), RULE_FT5446_MODE, SEVERITY_WARNING);
    expect_avoided(FINDINGS(FT5446 FT_RESET "i2c 38 w 00 40\n"), RULE_FT5446_MODE);
}

Test(ft5446_checks, the_count_ignored_or_trusted_too_far) {
    const enum rule rule = RULE_FT5446_POINT_COUNT;
    expect_raised(FINDINGS(FT5446 FT_RESET "i2c 38 w 03 r 4\n"), rule, SEVERITY_NOTE);
    expect_avoided(FINDINGS(FT5446 FT_RESET "i2c 38 w 02 r 90\n"), rule);
    const char *junk = FT5446 "set ft5446.start-up=ff\n" FT_RESET "i2c 38 w 02 r 1 = FF\n";
    expect_raised(FINDINGS("%si2c 38 w 03 r 61\n", junk), rule, SEVERITY_WARNING);
    expect_avoided(FINDINGS("%si2c 38 w 03 r 60\n", junk), rule);
}

Test(ft5446_checks, touches_that_never_reach_the_firmware) {
    const enum rule rule = RULE_FT5446_TOUCH_UNREAD;
    expect_raised(FINDINGS(FT5446 FT_RESET POLL TAP TAP POLL), rule, SEVERITY_NOTE);
    expect_avoided(FINDINGS(FT5446 FT_RESET POLL TAP POLL TAP POLL), rule);
    expect_contains(
        expect_raised(FINDINGS(FT5206 FT_RESET "i2c 38 w A3 r 1\n" TAP), rule, SEVERITY_NOTE)->fix,
        "55 in register A3");
    expect_avoided(FINDINGS(FT5206 FT_RESET "i2c 38 w A3 r 1\n" TAP POLL), rule);
    cr_assert_eq(
        expect_raised(FINDINGS(FT5446 "pin TP_RST 0\n" TAP), rule, SEVERITY_WARNING)->origin.line,
        2);
    expect_avoided(FINDINGS(FT5446 "pin TP_RST 0\n" TAP "pin TP_RST 1\n"), rule);
}

Test(ft5446_checks, relying_on_a_swipe_code) {
    const char *format = FT5446 FT_RESET "press 0 9 9\ngesture %s\nwait 20ms\ni2c 38 w 01 r 1\n";
    expect_raised(FINDINGS(format, "left"), RULE_FT5446_GESTURE, SEVERITY_NOTE);
    expect_avoided(FINDINGS(format, "zoom-in"), RULE_FT5446_GESTURE);
}

Test(ft5446_checks, access_in_monitor_mode_is_for_pedants) {
    const enum rule rule = RULE_FT5446_MONITOR_ACCESS;
    expect_raised(FINDINGS(FT5446 "set ft5446.pedantic=on\nat 5220ms\n" POLL), rule, SEVERITY_NOTE);
    expect_avoided(FINDINGS(FT5446 "set ft5446.pedantic=on\nat 5190ms\n" POLL), rule);
    expect_avoided(FINDINGS(FT5446 "at 5220ms\n" POLL), rule);
}
