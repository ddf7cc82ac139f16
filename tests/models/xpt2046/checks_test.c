#include "tests/support/touch.h"

Test(xpt2046_checks, the_clock) {
    const char *format = XPT2046 "set spi.clock=%s\nspi %s 00 00\n";
    expect_avoided(FINDINGS(format, "2.5MHz", "B0"), RULE_XPT2046_CLOCK);
    expect_raised(FINDINGS(format, "2.51MHz", "B0"), RULE_XPT2046_CLOCK, SEVERITY_WARNING);
    expect_avoided(FINDINGS(format, "3.75MHz", "B8"), RULE_XPT2046_CLOCK);
    expect_raised(FINDINGS(format, "3.76MHz", "B8"), RULE_XPT2046_CLOCK, SEVERITY_WARNING);
}

Test(xpt2046_checks, filler_that_is_not_zero) {
    expect_raised(FINDINGS(XPT2046 "press 0 9 9\nspi D0 FF FF\nuntil TP_INT 1 1ns\n"),
                  RULE_XPT2046_FILLER, SEVERITY_WARNING);
    expect_raised(FINDINGS(XPT2046 "spi D0 02 00\n"), RULE_XPT2046_FILLER, SEVERITY_NOTE);
    expect_avoided(FINDINGS(XPT2046 "spi D0 01 20 00 00\n"), RULE_XPT2046_FILLER);
}

Test(xpt2046_checks, twelve_clocks_in_more_than_1600_us) {
    const char *format = XPT2046 "set spi.clock=%s\nspi B0 00 00\n";
    expect_avoided(FINDINGS(format, "7500Hz"), RULE_XPT2046_SLOW_CONVERSION);
    expect_raised(FINDINGS(format, "7499Hz"), RULE_XPT2046_SLOW_CONVERSION, SEVERITY_WARNING);
}

Test(xpt2046_checks, a_touch_with_penirq_left_off) {
    const enum rule rule = RULE_XPT2046_PEN_IRQ_OFF;
    const char *format = XPT2046 "spi %s 00 00\npress 0 9 9\nwait 101ms\n%s";
    const struct finding *finding =
        expect_raised(FINDINGS(format, "B1", ""), rule, SEVERITY_WARNING);
    expect_contains(finding->fix, "B0 in place of B1");
    cr_assert_eq(finding->origin.line, 2);
    expect_raised(FINDINGS(format, "B1", "spi B1 00 00\n"), rule, SEVERITY_NOTE);
    expect_avoided(FINDINGS(format, "B2", "until TP_INT 0 1ns\n"), rule);
}

Test(xpt2046_checks, a_handler_that_triggers_itself) {
    struct rig *rig = running(XPT2046);
    for (int read = 0; read < 999; read++)
        board_spi_transfer(rig->board, (const uint8_t[]){0xB0, 0, 0}, NULL, 3);
    expect_avoided(findings_of(rig), RULE_XPT2046_READ_LOOP);
    play_on(rig, "spi B0 00 00\n");
    expect_raised(findings_of(rig), RULE_XPT2046_READ_LOOP, SEVERITY_NOTE);
}

Test(xpt2046_checks, a_doubtful_position_with_no_pressure_check) {
    const enum rule rule = RULE_XPT2046_NO_PRESSURE_CHECK;
    const char *format = XPT2046 "set xpt2046.%s\npress 0 9 9\nwait 4ms\nspi D0 00 00\n";
    expect_raised(FINDINGS(XPT2046 "spi D0 00 00\n"), rule, SEVERITY_NOTE);
    expect_avoided(FINDINGS(XPT2046 "spi D0 00 B0 00 00\n"), rule);
    expect_raised(FINDINGS(format, "bounce=5ms"), rule, SEVERITY_NOTE);
    expect_avoided(FINDINGS(format, "bounce=4ms"), rule);
    expect_raised(FINDINGS(format, "contact=2001ohm"), rule, SEVERITY_NOTE);
    expect_avoided(FINDINGS(format, "contact=2000ohm"), rule);
}

/* 3.3 V * (6 + 550 f) / 561 passes 2.5 V at f = 0.7618, which is pixel 379.6. */
Test(xpt2046_checks, a_single_ended_position_that_clips) {
    const char *format = XPT2046 "press 0 %d 9\nspi D4 00 00\n";
    expect_avoided(FINDINGS(format, 379), RULE_XPT2046_CLIPPED);
    expect_raised(FINDINGS(format, 380), RULE_XPT2046_CLIPPED, SEVERITY_WARNING);
}

Test(xpt2046_checks, two_fingers_read_as_their_mean) {
    const char *format = XPT2046 "press 0 140 9\npress 1 340 9\n%s";
    expect_raised(FINDINGS(format, "spi D0 00 00 = 00 40 00\n"), RULE_XPT2046_TWO_CONTACTS,
                  SEVERITY_NOTE);
    expect_avoided(FINDINGS(format, "release 1\nspi D0 00 00\n"), RULE_XPT2046_TWO_CONTACTS);
}

Test(xpt2046_checks, spi_to_a_module_without_one) {
    expect_raised(FINDINGS(FT5446 "spi 90 00 00 = 00 00 00\n"), RULE_XPT2046_ABSENT, SEVERITY_NOTE);
    expect_avoided(FINDINGS(XPT2046 "spi 90 00 00\n"), RULE_XPT2046_ABSENT);
}
