#include "tests/support/touch.h"

#define READY GT911 GT_RESET
#define WIDE "8048=20 8049=03"
#define RESOLUTION(bytes) "i2c 5D w 81 46 r 2 = " bytes "\n"

Test(gt911_config, the_factory_table_has_checksum_df) {
    FINDINGS(READY "i2c 5D w 80 47 r 17 = 41 E0 01 10 01 05 05 00 01 18 28 0F 50 3C 03 05 00\n"
                   "i2c 5D w 80 FF r 2 = DF 00\n");
}

static void expect_position(const char *settings, const char *edits, const char *bytes) {
    FINDINGS(GT911 "%s" GT_RESET "%spress 0 120 68\nwait 10ms\ni2c 5D w 81 50 r 4 = %s\n", settings,
             gt911_edit(edits), bytes);
}

Test(gt911_config, positions_are_mirrored_swapped_and_then_scaled) {
    expect_position("", WIDE, "C8 00 44 00");
    expect_position("", "804D=45", "67 01 44 00");
    expect_position("", "804D=85", "78 00 CB 00");
    expect_position("", "804D=4D 8048=10 804A=E0", "44 00 67 01");
    expect_position("set touch.mirror-x=on\n", "804D=45", "78 00 44 00");
}

Test(gt911_config, the_touch_number_limits_the_fingers) {
    FINDINGS(READY "%spress 0 1 1\npress 1 2 2\npress 2 3 3\nwait 10ms\ni2c 5D w 81 4E r 1 = 82\n",
             gt911_edit("804C=02"));
}

Test(gt911_config, a_move_below_the_thresholds_is_not_reported) {
    FINDINGS(READY
             "%spress 0 50 50\nwait 10ms\n" GT_CLEAR "move 0 54 46\nwait 3600s\n"
             "i2c 5D w 81 4E r 1 = 00\nmove 0 55 50\nwait 10ms\ni2c 5D w 81 4E r 3 = 81 00 37\n",
             gt911_edit("8057=05 8058=05"));
}

Test(gt911_config, separate_writes_apply_at_the_next_scan_and_outlast_a_reset) {
    FINDINGS(
        READY
        "i2c 5D w 80 48 20 03\ni2c 5D w 80 FF 9D\ni2c 5D w 81 00 01\n"
        "i2c 5D w 81 00 r 1 = 01\n" RESOLUTION(
            "E0 01") "wait 10ms\n"
                     "i2c 5D w 81 00 r 1 = 00\ni2c 5D w 81 4E r 1 = 80\n" RESOLUTION(
                         "20 03") "pin VDD 0\nwait 1s\npin VDD 1\n" GT_RESET RESOLUTION("20 03"));
}

Test(gt911_config, a_table_takes_10_ms_in_green_mode_too) {
    FINDINGS(READY "at 3271ms\n%s" RESOLUTION("20 03"), gt911_edit(WIDE));
}

Test(gt911_config, a_wrong_checksum_reads_back_but_is_not_in_force) {
    const char *send = READY "i2c 5D w 80 48 20 03\ni2c 5D w 80 FF %s 01\nwait 10ms\n%s";
    const struct findings *log =
        FINDINGS(send, "9C",
                 "i2c 5D w 80 48 r 1 = 20\ni2c 5D w 81 00 r 1 = 00\n" RESOLUTION("E0 01") GT_RESET
                 "i2c 5D w 80 48 r 1 = E0\n");
    expect_contains(expect_raised(log, RULE_GT911_CONFIG_CHECKSUM, SEVERITY_WARNING)->fix,
                    "i2c 5D w 80 FF 9D 01");
    expect_avoided(FINDINGS(send, "9D", ""), RULE_GT911_CONFIG_CHECKSUM);
}

Test(gt911_config, a_lower_version_is_dropped_and_zero_starts_again) {
    const enum rule rule = RULE_GT911_CONFIG_VERSION;
    expect_raised(FINDINGS(READY "%s" RESOLUTION("E0 01"), gt911_edit("8047=40 " WIDE)), rule,
                  SEVERITY_WARNING);
    expect_avoided(FINDINGS(READY "%s" RESOLUTION("20 03"), gt911_edit(WIDE)), rule);
    expect_avoided(
        FINDINGS(READY "%s%si2c 5D w 80 47 r 1 = 41\ni2c 5D w 80 FF r 1 = 9D\n" RESOLUTION("20 03"),
                 gt911_edit("8047=59"), gt911_edit("8047=00 " WIDE)),
        rule);
    expect_raised(FINDINGS(READY "%s", gt911_edit("8047=5A")), rule, SEVERITY_WARNING);
}

Test(gt911_config, an_edit_with_no_fresh_flag_is_noted) {
    const enum rule rule = RULE_GT911_CONFIG_NOT_APPLIED;
    expect_raised(FINDINGS(READY "i2c 5D w 80 4D 07\n"), rule, SEVERITY_NOTE);
    expect_raised(FINDINGS(READY "i2c 5D w 80 4D 07\n" GT_RESET), rule, SEVERITY_NOTE);
    expect_avoided(FINDINGS(READY "i2c 5D w 80 4D 05\n"), rule);
}

Test(gt911_config, a_reset_before_the_next_scan_loses_the_table) {
    const enum rule rule = RULE_GT911_CONFIG_NOT_APPLIED;
    const char *reset = READY "i2c 5D w 80 4D 45\ni2c 5D w 80 FF 9F 01\nwait %s\n" GT_RESET
                              "i2c 5D w 80 4D r 1 = %s\n";
    expect_raised(FINDINGS(reset, "1ms", "05"), rule, SEVERITY_NOTE);
    expect_avoided(FINDINGS(reset, "10ms", "45"), rule);
}

Test(gt911_config, a_stored_table_is_noted_and_new_wiring_is_a_warning) {
    const enum rule rule = RULE_GT911_CONFIG_STORED;
    const char *makers = gt911_edit("8062=86 80B7=02 80D5=04");
    expect_avoided(FINDINGS(READY "%s", gt911_edit("")), rule);
    expect_raised(FINDINGS(READY "%s", gt911_edit("8065=01")), rule, SEVERITY_NOTE);
    expect_raised(FINDINGS(READY "%s", gt911_edit("8064=01")), rule, SEVERITY_WARNING);
    expect_raised(FINDINGS(READY "%s", makers), rule, SEVERITY_NOTE);
    expect_raised(FINDINGS(READY "%s%s", makers, gt911_edit("8062=86 80B7=02 80D5=05")), rule,
                  SEVERITY_WARNING);
}

Test(gt911_config, a_resolution_that_is_not_the_screens) {
    const enum rule rule = RULE_GT911_RESOLUTION;
    expect_contains(
        expect_raised(FINDINGS(READY "%s", gt911_edit("8048=E1")), rule, SEVERITY_WARNING)->fix,
        "E0 01 10 01");
    expect_avoided(FINDINGS(READY "%s", gt911_edit("8048=10 804A=E0")), rule);
    expect_raised(FINDINGS(GT911 "set touch.range=800x480\n" GT_RESET "press 0 240 136\nwait 10ms\n"
                                 "i2c 5D w 81 4E r 6 = 81 00 90 01 F0 00\n"),
                  rule, SEVERITY_NOTE);
}
