#include "tests/support/touch.h"

/* A reset to 14, with its intervals: TP_RST low before the level, set-up, hold, and INT low. */
#define SEQUENCE                                                                                   \
    GT911 "pin TP_INT 0\nwait 20ms\npin TP_RST 0\nwait %s\npin TP_INT 1\nwait %s\npin TP_RST 1\n"  \
          "wait %s\npin TP_INT 0\nwait %s\npin TP_INT z\nwait 100ms\ni2c 14 w 81 40 r 1 = 39\n"
#define FLOATING "pin TP_RST 0\nwait 15ms\npin TP_RST 1\nwait 300ms\n"
#define LOW_RESET "pin TP_RST 0\npin TP_INT 0\nwait 15ms\npin TP_RST 1\n"

Test(gt911_start, the_level_on_int_chooses_the_address_at_every_reset) {
    expect_silent(FINDINGS(SEQUENCE "i2c 5D r 1 = nack\n" GT_RESET "i2c 14 r 1 = nack\n", "0us",
                           "100us", "5ms", "50ms"));
    expect_silent(
        FINDINGS(GT911 "pin TP_INT 1\nwait 60ms\npin TP_INT z\ni2c 14 w 81 40 r 1 = 39\n"));
}

Test(gt911_start, each_interval_of_the_choice_has_its_limit) {
    const enum rule rule = RULE_GT911_ADDRESS_SELECT;
    expect_avoided(FINDINGS(SEQUENCE, "0us", "100us", "5ms", "50ms"), rule);
    expect_contains(
        expect_raised(FINDINGS(SEQUENCE, "1ms", "99us", "5ms", "50ms"), rule, SEVERITY_WARNING)
            ->message,
        "99 us");
    expect_raised(FINDINGS(SEQUENCE, "0us", "100us", "4999us", "60ms"), rule, SEVERITY_WARNING);

    const char *pulse = GT911 "pin TP_INT 0\nat %s\npin TP_RST 0\nwait %s\npin TP_RST 1\n";
    expect_avoided(FINDINGS(pulse, "9900us", "100us"), rule);
    expect_raised(FINDINGS(pulse, "20ms", "99us"), rule, SEVERITY_WARNING);
    expect_raised(FINDINGS(pulse, "9899us", "100us"), rule, SEVERITY_WARNING);
}

Test(gt911_start, a_floating_int_is_a_warning_unless_both_addresses_are_tried) {
    const enum rule rule = RULE_GT911_ADDRESS_SELECT;
    expect_raised(FINDINGS(GT911 FLOATING "i2c 5D w 81 40 r 1\n"), rule, SEVERITY_WARNING);
    expect_raised(FINDINGS(GT911 FLOATING "i2c 14 r 1\n"), rule, SEVERITY_WARNING);
    expect_raised(FINDINGS(GT911 FLOATING "i2c 14 r 1\ni2c 5D r 1\n"), rule, SEVERITY_NOTE);
    expect_raised(FINDINGS(GT911 "wait 200ms\ni2c 5D w 81 40 r 1\n"), rule, SEVERITY_NOTE);
}

Test(gt911_start, the_floating_address_is_a_setting) {
    FINDINGS(GT911 "set gt911.floating-address=14\n" FLOATING "i2c 14 w 81 40 r 1 = 39\n");
    struct rig *rig = running(GT911 "set gt911.floating-address=random\n");
    int answers = 0;
    for (int boot = 0; boot < 20; boot++) {
        play_on(rig, FLOATING);
        answers += board_i2c_transfer(rig->board, 0x5D, NULL, 0, true);
    }
    cr_assert(answers > 0 && answers < 20);
}

Test(gt911_start, int_is_held_low_after_the_choice) {
    const enum rule rule = RULE_GT911_INT_SYNC;
    expect_avoided(FINDINGS(SEQUENCE, "1ms", "1ms", "5ms", "50ms"), rule);
    expect_raised(FINDINGS(SEQUENCE, "1ms", "1ms", "5ms", "49ms"), rule, SEVERITY_NOTE);
    expect_raised(FINDINGS(SEQUENCE, "1ms", "1ms", "5ms", "44ms"), rule, SEVERITY_WARNING);
    expect_avoided(FINDINGS(GT911 LOW_RESET "wait 55ms\npin TP_INT z\n"), rule);
    expect_raised(FINDINGS(GT911 LOW_RESET "wait 6ms\npin TP_INT z\n"), rule, SEVERITY_WARNING);
}

Test(gt911_start, a_strict_chip_is_blank_until_int_has_been_low) {
    FINDINGS(GT911 "set gt911.strict-start=on\n" FLOATING "press 0 1 1\nwait 50ms\n"
                   "i2c 5D w 81 40 r 1 = 39\ni2c 5D w 80 47 r 1 = 00\ni2c 5D w 81 4E r 1 = 00\n"
                   "pin TP_INT 0\nwait 50ms\npin TP_INT z\n"
                   "i2c 5D w 80 47 r 1 = 41\ni2c 5D w 81 4E r 1 = 81\n");
}

Test(gt911_start, the_first_scan_is_105_ms_after_reset_and_reports_no_finger) {
    struct rig *rig = running(GT911 LOW_RESET "wait 55ms\npin TP_INT z\n");
    cr_assert_eq(time_to_int(rig, false), MILLISECONDS(50));
    play_on(rig, "i2c 5D w 81 4E r 1 = 80\n" GT_CLEAR "wait 1s\ni2c 5D w 81 4E r 1 = 00\n");
    expect_silent(finished(rig));
}

Test(gt911_start, a_host_that_keeps_driving_int_wins_and_is_told) {
    const struct findings *log = FINDINGS(GT911 LOW_RESET "wait 206ms\nuntil TP_INT 0 1ns\n"
                                                          "i2c 5D w 81 4E r 1 = 80\n" GT_CLEAR);
    cr_assert_eq(expect_raised(log, RULE_GT911_INT_CONTENTION, SEVERITY_WARNING)->origin.line, 3);
    expect_avoided(FINDINGS(GT911 LOW_RESET "wait 205ms\npin TP_INT z\nwait 1s\n"),
                   RULE_GT911_INT_CONTENTION);
}

Test(gt911_start, early_use_is_noted) {
    const enum rule rule = RULE_GT911_NOT_READY;
    expect_raised(FINDINGS(GT911 LOW_RESET "wait 54ms\ni2c 5D w 81 40\n"), rule, SEVERITY_NOTE);
    expect_avoided(FINDINGS(GT911 LOW_RESET "wait 55ms\ni2c 5D w 81 40\n"), rule);
    const char *send = GT911 LOW_RESET "wait 55ms\npin TP_INT z\nwait %s\ni2c 5D w 81 00 01\n";
    expect_raised(FINDINGS(send, "49ms"), rule, SEVERITY_NOTE);
    expect_avoided(FINDINGS(send, "50ms"), rule);
}

#define SLEEP "pin TP_INT 0\ni2c 5D w 80 40 05\n"
#define POLL "press 0 9 9\nwait 25ms\ni2c 5D w 81 4E r 1\n" GT_CLEAR

Test(gt911_start, drivers_that_bend_the_datasheet_run_with_notes_at_most) {
    const char *const drivers[] = {
        /* Espressif, for address 14 */
        "pin TP_RST 0\npin TP_INT 0\nwait 10ms\npin TP_INT 1\nwait 1ms\npin TP_RST 1\nwait 60ms\n"
        "pin TP_INT z\ni2c 14 w 81 40 r 3 = 39 31 31\ni2c 14 w 80 40 05\n",
        /* Zephyr */
        text_of("wait 20ms\npin TP_INT 0\npin TP_RST 0\nwait 1ms\npin TP_RST 1\nwait 55ms\n"
                "pin TP_INT z\ni2c 14 w 81 40 r 4\ni2c 5D w 81 40 r 4\ni2c 5D w 80 47 r 186\n%s"
                "wait 100ms\n" GT_CLEAR POLL "i2c 5D w 81 4F r 8 = 00 09 00 09 00 18 00 00\n",
                gt911_edit("")),
        /* Linux */
        GT_RESET "i2c 5D w 81 4E r 10\n" GT_CLEAR SLEEP "wait 58ms\npin TP_INT 1\nwait 3ms\n"
                 "pin TP_INT 0\nwait 50ms\npin TP_INT z\n" GT_CLEAR POLL,
        /* Goodix */
        GT_RESET "i2c 5D w 41 E4 r 1 = BE\ni2c 5D w 80 41 AA\ni2c 5D w 80 40 AA\nwait 2s\n"
                 "i2c 5D w 80 40 r 2 = 00 AA\n" SLEEP "wait 60ms\npin TP_INT 1\nwait 5ms\n"
                 "i2c 5D w 80 47 r 1 = 41\npin TP_INT 0\nwait 50ms\npin TP_INT z\n",
        /* ST */
        GT_RESET "i2c 5D w 80 4D 07\ni2c 5D w 80 75 FF\npress 0 9 9\nwait 25ms\n"
                 "i2c 5D w 81 4E r 1 = 81\ni2c 5D w 81 4E r 1 = 81\n" GT_CLEAR
                 "i2c 5D w 81 4E r 1 = 00\n",
        /* LovyanGFX */
        "wait 20ms\npin TP_RST 0\nwait 1ms\npin TP_RST 1\nwait 1ms\ni2c 14 w 81 4E\n"
        "i2c 5D w 81 4E 00\nwait 200ms\npin TP_INT 1\nwait 5ms\npin TP_INT z\n" GT_CLEAR POLL,
        /* TAMC */
        GT_RESET "i2c 5D w 80 FF 12\ni2c 5D w 81 00 01\n" POLL,
        /* STM32 board examples */
        GT_RESET "i2c 5D w 80 40 02\ni2c 5D w 80 47 r 1\nwait 10ms\ni2c 5D w 80 40 00\n" POLL,
    };
    for (size_t at = 0; at < COUNT_OF(drivers); at++)
        expect_clean(FINDINGS(GT911 "%s", drivers[at]));
}

Test(gt911_start, espressifs_reset_without_int_runs_with_no_error) {
    const struct findings *log = FINDINGS(GT911 "pin TP_RST 0\nwait 10ms\npin TP_RST 1\nwait 10ms\n"
                                                "i2c 5D w 81 40 r 3 = 39 31 31\n");
    cr_assert_eq(findings_count(log, SEVERITY_ERROR), 0);
}
