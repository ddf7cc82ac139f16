#include "tests/support/touch.h"

Test(ft5446_follow, whole_frames_become_touches_and_time_zero_is_not_power_on) {
    struct rig *rig = capturing(FT5446, 0);
    real_i2c(rig, 0x38, "00", "00 00 01 02 80 01 80 00 00 FF FF FF FF");
    real_i2c(rig, 0x38, "", "00 00 02 82 80 01 80 00 00 01 0A 10 8D");
    real_i2c(rig, 0x38, "", "00 00 01 81 0D 10 8D 00 00 42 80 01 80");
    real_i2c(rig, 0x38, "", "00 00 00 41 0D 10 8D 00 00 FF FF FF FF");
    expect_silent(finished(rig));
    expect_touches(rig, "down 0 240,136; down 1 100,50; up 0 240,136; move 1 101,50; up 1 101,50");
}

Test(ft5446_follow, the_count_and_the_slots_may_come_apart) {
    struct rig *rig = capturing(FT5446, 0);
    real_i2c(rig, 0x38, "02", "00");
    real_i2c(rig, 0x38, "03", "80 10 00 10");
    real_i2c(rig, 0x38, "02", "01");
    real_i2c(rig, 0x38, "03", "82 80");
    real_i2c(rig, 0x38, "05", "01 80");
    real_i2c(rig, 0x38, "02", "00");
    expect_touches(rig, "down 0 240,136; up 0 240,136");
}

Test(ft5446_follow, a_slot_that_is_still_to_be_read_moves_no_finger) {
    struct rig *rig = capturing(FT5446, 0);
    real_i2c(rig, 0x38, "02", "02 82 80 01 80 00 00 81 0A 10 8D");
    real_i2c(rig, 0x38, "02", "01 81 0D 10 8D");
    real_i2c(rig, 0x38, "02", "02");
    real_i2c(rig, 0x38, "03", "02 80 01 80");
    real_i2c(rig, 0x38, "03", "02 80 01 80");
    real_i2c(rig, 0x38, "09", "81 0D 10 8D");
    expect_touches(rig,
                   "down 0 240,136; down 1 100,50; up 0 240,136; move 1 101,50; down 0 240,136");
}

Test(ft5446_follow, a_slot_that_is_read_twice_brings_no_lifted_finger_back) {
    struct rig *rig = capturing(FT5446, 0);
    real_i2c(rig, 0x38, "02", "02 82 80 01 80 00 00 81 0A 10 8D");
    real_i2c(rig, 0x38, "02", "01 82 80 01 80");
    real_i2c(rig, 0x38, "03", "82 80 01 80");
    expect_touches(rig, "down 0 240,136; down 1 100,50; up 1 100,50");
}

Test(ft5446_follow, events_serve_where_the_count_is_not_read) {
    struct rig *rig = capturing(FT5446, 0);
    real_i2c(rig, 0x38, "03", "00 00 00 00");
    real_i2c(rig, 0x38, "03", "82 80 01 80");
    real_i2c(rig, 0x38, "03", "42 80 01 80");
    expect_touches(rig, "down 0 240,136; up 0 240,136");
}

Test(ft5446_follow, junk_factory_data_and_half_a_transfer_are_not_touches) {
    struct rig *rig = capturing(FT5446, 0);
    real_i2c(rig, 0x38, "", "00 42 81 01 80 00 00");
    real_i2c(rig, 0x38, "", "01 82 01 01 80 00 00");
    real_i2c(rig, 0x38, "02", "FF 82 80 01 80");
    real_i2c(rig, 0x38, "00", "40 00 01 0E 0A 00 00");
    expect_touches(rig, "");
}

Test(ft5446_follow, reads_with_no_address_count_if_they_look_like_frames) {
    struct rig *rig = capturing(FT5446, 0);
    real_i2c(rig, 0x38, "", "42 80 01 80");
    real_i2c(rig, 0x38, "", "00 00 01 82 80 01 80");
    expect_touches(rig, "down 0 240,136");
}

Test(ft5446_follow, the_mounting_is_undone) {
    struct rig *rig = capturing(FT5446 "set touch.range=272x480\nset touch.swap=on\n"
                                       "set touch.mirror-x=on\n",
                                0);
    real_i2c(rig, 0x38, "02", "01 80 32 01 7B");
    expect_touches(rig, "down 0 100,50");
}

Test(ft5446_follow, a_position_beyond_the_range_is_noted) {
    struct rig *rig = capturing(FT5446, 0);
    real_i2c(rig, 0x38, "02", "01 85 00 03 00");
    expect_avoided(findings_of(rig), RULE_FT5446_RANGE);
    real_i2c(rig, 0x38, "02", "01 85 01 03 00");
    expect_raised(findings_of(rig), RULE_FT5446_RANGE, SEVERITY_NOTE);
    expect_touches(rig, "down 0 479,271");
}

Test(ft5446_follow, a_reset_that_is_seen_is_judged_within_the_resolution) {
    struct rig *rig = capturing(FT5446, MICROSECONDS(100));
    play_on(rig, "pin TP_RST 0\nwait 10us\npin TP_RST 1\nwait 1s\n"
                 "pin TP_RST 0\nwait 900us\npin TP_RST 1\nwait 10ms\n");
    expect_silent(findings_of(rig));
    real_i2c(rig, 0x38, "02", "00");
    expect_raised(findings_of(rig), RULE_FT5446_NOT_READY, SEVERITY_WARNING);
    play_on(rig, "pin TP_RST 0\nwait 899us\npin TP_RST 1\n");
    expect_raised(findings_of(rig), RULE_FT5446_RESET_PULSE, SEVERITY_WARNING);
}

Test(ft5446_follow, a_chip_that_answers_is_awake_and_has_its_own_id) {
    struct rig *rig = capturing(FT5446, 0);
    real_i2c(rig, 0x38, "A5 03", "");
    real_i2c(rig, 0x38, "A3", "64");
    expect_silent(finished(rig));
    expect_contains(touch_registers(rig), "A3 ID_G_CIPHER 64");
}
