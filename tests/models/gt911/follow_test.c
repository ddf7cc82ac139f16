#include "tests/support/touch.h"

#include <string.h>

#define CLEAR "81 4E 00"

Test(gt911_follow, reports_become_touches_at_whichever_address_answers) {
    struct rig *rig = capturing(GT911, 0);
    play_on(rig, "pin TP_INT 1\n");
    real_i2c(rig, 0x14, "81 4E", "81 00 2C 01 64 00 18 00 00");
    real_i2c(rig, 0x14, CLEAR, "");
    real_i2c(rig, 0x14, "81 4E", "00 00 2C 01 64 00 18 00 00");
    real_i2c(rig, 0x14, "81 4E", "82");
    real_i2c(rig, 0x14, CLEAR, "");
    real_i2c(rig, 0x14, "81 4F", "00 2D 01 64 00 18 00 00 01 0A 00 0B 00 18 00 00");
    real_i2c(rig, 0x14, "81 4E", "81 01 0A 00 0B 00");
    real_i2c(rig, 0x14, CLEAR, "");
    real_i2c(rig, 0x14, "81 4E", "80 01 0A 00 0B 00");
    real_i2c(rig, 0x14, CLEAR, "");
    pass_time(rig, SECONDS(5));
    expect_silent(finished(rig));
    expect_touches(rig, "down 0 300,100; move 0 301,100; down 1 10,11; up 0 301,100; up 1 10,11");
}

Test(gt911_follow, records_may_be_read_one_by_one_and_without_their_ids) {
    struct rig *rig = capturing(GT911, 0);
    for (int report = 0; report < 2; report++) {
        real_i2c(rig, 0x5D, "81 4E", "82");
        real_i2c(rig, 0x5D, "81 50", "01 00 02 00");
        real_i2c(rig, 0x5D, "81 58", "03 00 04 00");
        real_i2c(rig, 0x5D, CLEAR, "");
    }
    expect_touches(rig, "down 0 1,2; down 1 3,4");
}

Test(gt911_follow, the_resolution_that_the_chip_gives_scales_the_touches) {
    static const char *const addresses[] = {"80 48", "81 46"};
    for (size_t at = 0; at < COUNT_OF(addresses); at++) {
        struct rig *rig = capturing(GT911, 0);
        real_i2c(rig, 0x5D, addresses[at], "20 03 E0 01");
        real_i2c(rig, 0x5D, "81 4E", "81 00 90 01 F0 00");
        expect_touches(rig, "down 0 240,136");
    }
}

Test(gt911_follow, a_report_that_stays_in_the_real_buffer_is_blamed) {
    struct rig *rig = capturing(GT911, 0);
    real_i2c(rig, 0x5D, "81 4E", "80");
    pass_time(rig, MILLISECONDS(30));
    real_i2c(rig, 0x5D, "81 4E", "80");
    expect_raised(findings_of(rig), RULE_GT911_STATUS_NOT_CLEARED, SEVERITY_WARNING);
}

Test(gt911_follow, the_pulses_on_int_show_how_long_a_report_has_waited) {
    for (int pulses = 19; pulses <= 20; pulses++) {
        struct rig *rig = capturing(GT911, 0);
        play_on(rig, "pin TP_INT 0\nwait 1ms\npin TP_INT 1\nwait 1ms\npin TP_INT 0\nwait 1ms\npin "
                     "TP_INT 1\n");
        real_i2c(rig, 0x5D, CLEAR, "");
        for (int pulse = 0; pulse < pulses; pulse++)
            play_on(rig, "pin TP_INT 0\nwait 9800us\npin TP_INT 1\nwait 200us\n");
        real_i2c(rig, 0x5D, "81 4E", "80");
        if (pulses == 19)
            expect_silent(finished(rig));
        else
            expect_raised(finished(rig), RULE_GT911_STATUS_NOT_CLEARED, SEVERITY_WARNING);
    }
}

Test(gt911_follow, a_table_is_judged_only_on_what_was_seen_of_it) {
    struct rig *rig = capturing(GT911, 0);
    real_i2c(rig, 0x5D, "80 47 30", "");
    real_i2c(rig, 0x5D, "80 FF 12 01", "");
    expect_clean(findings_of(rig));

    const char *table = "61 E0 01 10 01";
    while (strlen(table) < 3 * (size_t)184 - 1)
        table = text_of("%s 00", table);
    real_i2c(rig, 0x5D, "80 47", text_of("%s AD", table));
    real_i2c(rig, 0x5D, "80 47 60", "");
    real_i2c(rig, 0x5D, "80 FF AE 01", "");
    expect_avoided(findings_of(rig), RULE_GT911_CONFIG_CHECKSUM);
    expect_raised(findings_of(rig), RULE_GT911_CONFIG_VERSION, SEVERITY_WARNING);
    real_i2c(rig, 0x5D, "80 FF AD 01", "");
    expect_raised(findings_of(rig), RULE_GT911_CONFIG_CHECKSUM, SEVERITY_WARNING);
}

Test(gt911_follow, an_edit_to_an_unseen_table_needs_some_checksum) {
    struct rig *rig = capturing(GT911, 0);
    real_i2c(rig, 0x5D, "80 48 20 03", "");
    real_i2c(rig, 0x5D, "81 00 01", "");
    cr_assert_eq(findings_of(rig)->count, 1);
    expect_raised(findings_of(rig), RULE_GT911_CONFIG_CHECKSUM, SEVERITY_WARNING);
}

Test(gt911_follow, only_the_timing_of_a_reset_is_judged) {
    struct rig *rig = capturing(GT911, MICROSECONDS(10));
    play_on(rig, "pin TP_RST 0\npin TP_INT 0\nwait 1us\npin TP_RST 1\nwait 1s\n"
                 "pin TP_RST 0\nwait 1ms\npin TP_INT 1\nwait 90us\npin TP_RST 1\nwait 4990us\n"
                 "pin TP_INT z\nwait 1s\npin TP_RST 0\nwait 1ms\npin TP_RST 1\nwait 1s\n");
    expect_silent(findings_of(rig));
    play_on(rig, "pin TP_RST 0\npin TP_INT 0\nwait 1ms\npin TP_RST 1\nwait 4989us\npin TP_INT 1\n");
    expect_raised(findings_of(rig), RULE_GT911_ADDRESS_SELECT, SEVERITY_WARNING);
}

Test(gt911_follow, a_chip_that_answers_is_awake) {
    struct rig *rig = capturing(GT911, 0);
    real_i2c(rig, 0x5D, "80 40 05", "");
    real_i2c(rig, 0x5D, "81 4E", "81 00 01 00 02 00");
    expect_silent(findings_of(rig));
    expect_touches(rig, "down 0 1,2");
}

Test(gt911_follow, another_chip_at_the_other_address_raises_nothing) {
    struct rig *rig = capturing(GT911, 0);
    for (int round = 0; round < 2; round++) {
        real_i2c(rig, 0x14, "01", "81 22");
        real_i2c(rig, 0x14, "", "81 22");
        real_i2c(rig, 0x5D, "81 4E", "00");
    }
    expect_silent(finished(rig));
}

Test(gt911_follow, a_position_beyond_the_range_is_noted) {
    struct rig *rig = capturing(GT911, 0);
    real_i2c(rig, 0x5D, "81 4E", "81 00 E0 01 10 01");
    expect_avoided(findings_of(rig), RULE_GT911_RESOLUTION);
    real_i2c(rig, 0x5D, "81 4E", "81 00 E1 01 10 01");
    expect_raised(findings_of(rig), RULE_GT911_RESOLUTION, SEVERITY_NOTE);
    expect_touches(rig, "down 0 479,271");
}
