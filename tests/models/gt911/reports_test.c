#include "tests/support/touch.h"

#define READY GT911 GT_RESET
#define STATUS(value) "i2c 5D w 81 4E r 1 = " value "\n"
#define NEXT GT_CLEAR "wait 10ms\n"

Test(gt911_reports, the_minimal_exchange) {
    expect_silent(FINDINGS(READY
                           "i2c 5D w 81 40 r 11 = 39 31 31 00 60 10 E0 01 10 01 00\n"
                           "press 0 300 100\nuntil TP_INT 1 10ms\nuntil TP_INT 0 10ms\n"
                           "i2c 5D w 81 4E r 9 = 81 00 2C 01 64 00 18 00 00\n" GT_CLEAR STATUS(
                               "00") "release 0\nwait 10ms\n" STATUS("80") GT_CLEAR));
}

Test(gt911_reports, the_pointer_survives_stop_and_unlisted_addresses_read_zero) {
    expect_silent(
        FINDINGS(READY "i2c 5D w 81 40\ni2c 5D r 2 = 39 31\ni2c 5D w 12 34 56\n"
                       "i2c 5D w 12 34 r 1 = 00\ni2c 5D w 81 40 00\ni2c 5D w 81 40 r 1 = 39\n"));
}

Test(gt911_reports, records_are_packed_by_id_and_outlast_the_clear) {
    FINDINGS(
        READY
        "press 4 1 2\npress 6 3 4\nwait 10ms\n"
        "i2c 5D w 81 4E r 12 = 82 00 01 00 02 00 18 00 00 01 03 00\nrelease 4\n" NEXT
        "i2c 5D w 81 4E r 12 = 81 01 03 00 04 00 18 00 00 01 03 00\npress 2 5 6\n" NEXT GT_CLEAR
        "i2c 5D w 81 4F r 10 = 00 05 00 06 00 18 00 00 01 03\n");
}

Test(gt911_reports, a_frozen_buffer_drops_scans_and_then_gives_the_present_state) {
    FINDINGS(READY "press 0 1 2\nwait 10ms\nmove 0 7 8\nwait 50ms\nrelease 0\nwait 3600s\n"
                   "i2c 5D w 81 4E r 3 = 81 00 01\n" NEXT STATUS("80"));
}

Test(gt911_reports, a_release_is_reported_three_times_or_as_set) {
    const char *lift = GT_RESET "press 0 1 1\nwait 10ms\nrelease 0\n" NEXT STATUS("80") NEXT;
    FINDINGS(GT911 "%s" STATUS("80") NEXT STATUS("80") NEXT STATUS("00"), lift);
    FINDINGS(GT911 "set gt911.release-reports=1\n%s" STATUS("00"), lift);
}

Test(gt911_reports, idle_pulses_can_follow_the_release) {
    struct rig *rig =
        running(GT911 "set gt911.release-reports=1\nset gt911.idle-pulses=2\n" GT_RESET
                      "press 0 1 1\nwait 10ms\nrelease 0\n" NEXT GT_CLEAR);
    for (int pulse = 0; pulse < 2; pulse++) {
        time_to_int(rig, true);
        time_to_int(rig, false);
        play_on(rig, STATUS("00"));
    }
    time_to_int(rig, true);
    cr_assert_eq(board_next_change(rig->board, PIN_TP_INT), NEVER);
    met_findings(rig);
}

Test(gt911_reports, the_ready_bit_can_trail_the_edge) {
    FINDINGS(GT911 "set gt911.status-lag=5ms\n" GT_RESET "press 0 1 1\nuntil TP_INT 1 10ms\n"
                   "until TP_INT 0 10ms\n" STATUS("00") GT_CLEAR "wait 5ms\n" STATUS("81"));
}

Test(gt911_reports, a_large_touch_sets_bit_6) {
    FINDINGS(GT911 "set gt911.touch-size=40\n" GT_RESET "press 0 1 1\nwait 10ms\n" STATUS("C1"));
    FINDINGS(GT911 "set gt911.touch-size=39\n" GT_RESET "press 0 1 1\nwait 10ms\n" STATUS("81"));
}

static void expect_pulses(struct rig *rig, bool active, picos width_ps, picos period_ps) {
    board_touch(rig->board, 0, 1, 1);
    time_to_int(rig, !active);
    time_to_int(rig, active);
    for (int pulse = 0; pulse < 3; pulse++) {
        cr_assert_eq(time_to_int(rig, !active), width_ps);
        cr_assert_eq(time_to_int(rig, active), period_ps - width_ps);
    }
}

Test(gt911_reports, edge_modes_pulse_every_period_until_the_report_is_cleared) {
    expect_pulses(running(READY), false, MICROSECONDS(9800), MILLISECONDS(10));
    expect_pulses(running(text_of(READY "%s", gt911_edit("804D=04 8056=0F"))), true,
                  MICROSECONDS(19800), MILLISECONDS(20));
    expect_pulses(running(GT911 "set gt911.short-pulse=on\n" GT_RESET), false, MICROSECONDS(200),
                  MILLISECONDS(10));
}

Test(gt911_reports, level_modes_follow_the_ready_bit) {
    for (int high = 0; high < 2; high++) {
        struct rig *rig = running(text_of(READY "%s", gt911_edit(high ? "804D=07" : "804D=06")));
        cr_assert_eq(board_pin(rig->board, PIN_TP_INT), !high);
        board_touch(rig->board, 0, 1, 1);
        time_to_int(rig, high);
        cr_assert_eq(board_next_change(rig->board, PIN_TP_INT), NEVER);
        play_on(rig, GT_CLEAR);
        cr_assert_eq(board_pin(rig->board, PIN_TP_INT), !high);
    }
}

/* The start-up report is last signalled at 270 ms, so green mode begins at 3270 ms. */
Test(gt911_reports, green_mode_scans_every_40_ms) {
    cr_assert_eq(time_to_int(running(READY "at 3251ms\npress 0 1 1\n"), false), MILLISECONDS(9));
    struct rig *rig = running(READY "at 3271ms\n");
    expect_contains(touch_registers(rig), "green mode");
    board_touch(rig->board, 0, 1, 1);
    cr_assert_eq(time_to_int(rig, false), MILLISECONDS(39));
    expect_pulses(rig, false, MICROSECONDS(9800), MILLISECONDS(10));
}

Test(gt911_reports, a_report_that_is_not_cleared) {
    const enum rule rule = RULE_GT911_STATUS_NOT_CLEARED;
    const char *twice =
        READY "press 0 1 1\nwait 10ms\n" STATUS("81") "wait %s\n" STATUS("81") GT_CLEAR;
    expect_raised(FINDINGS(twice, "20ms"), rule, SEVERITY_WARNING);
    expect_avoided(FINDINGS(twice, "19ms"), rule);

    const char *left = READY "press 0 1 1\nwait 10ms\n" STATUS("81") "wait %s\n" GT_CLEAR;
    expect_raised(FINDINGS(left, "200ms"), rule, SEVERITY_WARNING);
    expect_avoided(FINDINGS(left, "199ms"), rule);
    expect_raised(FINDINGS(left, "200ms\n" GT_RESET), rule, SEVERITY_WARNING);
    expect_avoided(FINDINGS(left, "1ms\npin TP_RST 0\nwait 1s\n" GT_RESET), rule);

    expect_raised(FINDINGS(READY "press 0 1 1\nwait 2s\n" STATUS("81")), rule, SEVERITY_WARNING);
    expect_raised(FINDINGS(READY "press 0 1 1\nwait 300ms\n" STATUS("81")), rule, SEVERITY_WARNING);
    expect_raised(FINDINGS(READY "press 0 1 1\nwait 10ms\ni2c 5D w 81 50 r 4\nwait 1s\n"), rule,
                  SEVERITY_WARNING);
}

Test(gt911_reports, a_report_that_holds_up_a_touch_unread) {
    const enum rule rule = RULE_GT911_STATUS_NOT_CLEARED;
    const char *late = READY "press 0 1 1\nwait %s\n" STATUS("81") GT_CLEAR;
    expect_raised(FINDINGS(late, "1011ms"), rule, SEVERITY_WARNING);
    expect_avoided(FINDINGS(late, "1s"), rule);
    expect_raised(FINDINGS(READY "press 0 1 1\nwait 300ms\n"), rule, SEVERITY_NOTE);

    /* The release reports after the first hold up nothing until the next touch. */
    const char *idle = READY "press 0 1 1\nwait 10ms\nrelease 0\n" NEXT GT_CLEAR "wait 60s\n%s";
    expect_avoided(FINDINGS(idle, "press 0 1 1\nwait 999ms\n" GT_CLEAR), rule);
    expect_raised(FINDINGS(idle, "press 0 1 1\nwait 1001ms\n" GT_CLEAR), rule, SEVERITY_WARNING);
    expect_silent(FINDINGS(GT911 "press 0 1 1\nwait 60s\n"));
}

Test(gt911_reports, the_ready_bit_is_not_cleared_by_a_one) {
    expect_raised(FINDINGS(READY "press 0 1 1\nwait 10ms\ni2c 5D w 81 4E 81\n" STATUS("81")),
                  RULE_GT911_STATUS_WRITE, SEVERITY_WARNING);
    expect_avoided(FINDINGS(READY "press 0 1 1\nwait 10ms\ni2c 5D w 81 4E 01\n" STATUS("00")),
                   RULE_GT911_STATUS_WRITE);
}

Test(gt911_reports, records_that_the_status_does_not_vouch_for) {
    const enum rule rule = RULE_GT911_STALE_RECORD;
    const char *one = READY "press 0 1 1\nwait 10ms\n" STATUS("81") "i2c 5D w 81 %s r 1\n";
    expect_raised(FINDINGS(READY STATUS("00") "i2c 5D w 81 50 r 4\n"), rule, SEVERITY_NOTE);
    expect_raised(FINDINGS(one, "57"), rule, SEVERITY_NOTE);
    expect_avoided(FINDINGS(one, "56"), rule);
}

Test(gt911_reports, register_addresses_that_are_missing_short_or_swapped) {
    const enum rule rule = RULE_GT911_REGISTER_ADDRESS;
    expect_raised(FINDINGS(READY "i2c 5D w 81 40 r 1\ni2c 5D r 1 = 31\n"), rule, SEVERITY_WARNING);
    expect_raised(FINDINGS(READY "i2c 5D w 4E r 1\n"), rule, SEVERITY_WARNING);
    expect_raised(FINDINGS(READY "i2c 5D w 4E 81 r 1\n"), rule, SEVERITY_WARNING);
    expect_avoided(FINDINGS(READY "i2c 5D w 81 40\ni2c 5D r 1\n"), rule);
    expect_avoided(FINDINGS(GT911 "wait 200ms\ni2c 5D r 1\n"), rule);
}

Test(gt911_reports, registers_are_described) {
    const char *text =
        touch_registers(running(READY "press 0 300 100\nwait 10ms\ni2c 5D w 80 4C 01\n"));
    expect_contains(text, "address 5D, normal mode, positions in 480 x 272, a scan every 10 ms");
    expect_contains(text,
                    "804C Touch_Number 01: most fingers reported (written, but not in force)");
    expect_contains(text, "ID 0 at 300, 100, size 24");
}
