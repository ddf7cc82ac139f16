#include "tests/support/touch.h"

/* Presses a finger and stops at the pulse of its first frame. */
#define PRESS(finger) "press " finger "\nuntil TP_INT 0 50ms\n"
#define NEXT_FRAME "until TP_INT 1 2ms\nuntil TP_INT 0 20ms\n"

Test(ft5446_frames, a_tap_is_down_then_contact_then_up_for_good) {
    expect_silent(FINDINGS(
        FT5446 FT_RESET "i2c 38 w 00 r 10 = 00 00 00 FF FF FF FF FF FF FF\n" //
        PRESS("0 240 136") "i2c 38 r 10 = 00 00 01 02 80 01 80 00 00 FF\n"   //
        NEXT_FRAME "i2c 38 r 10 = 00 00 01 82 80 01 80 00 00 FF\n"
                           "release 0\n" NEXT_FRAME "i2c 38 r 10 = 00 00 00 42 80 01 80 00 00 FF\n"
                           "wait 3600s\ni2c 38 r 10 = 00 00 00 42 80 01 80 00 00 FF\n"));
}

Test(ft5446_frames, each_chip_reports_in_its_own_units) {
    FINDINGS(FT5446 FT_RESET "press 0 479 271\nwait 50ms\ni2c 38 w 03 r 4 = 84 FD 02 FD\n");
    FINDINGS(FT5206 FT_RESET "press 0 160 120\nwait 50ms\ni2c 38 w 03 r 4 = 81 C0 01 40\n");
}

Test(ft5446_frames, range_mirror_and_swap_are_settings) {
    const char *read = FT_RESET "press 0 100 50\nwait 50ms\ni2c 38 w 03 r 4 =";
    FINDINGS(FT5446 "set touch.range=480x272\n%s 80 64 00 32\n", read);
    FINDINGS(FT5446 "set touch.range=480x272\nset touch.mirror-x=on\n%s 81 7B 00 32\n", read);
    FINDINGS(FT5446 "set touch.range=480x272\nset touch.mirror-y=on\n%s 80 64 00 DD\n", read);
    FINDINGS(FT5446 "set touch.swap=on\n%s 80 8D 01 0A\n", read);
}

Test(ft5446_frames, a_lifted_finger_comes_last_for_one_frame_and_frees_its_id) {
    FINDINGS(FT5446 "set touch.range=480x272\n" FT_RESET "press 7 1 2\npress 8 3 4\n"
                    "until TP_INT 0 50ms\nrelease 7\n" NEXT_FRAME
                    "i2c 38 w 02 r 14 = 01 80 03 10 04 00 00 40 01 00 02 00 00 FF\n" NEXT_FRAME
                    "i2c 38 w 02 r 8 = 01 80 03 10 04 00 00 FF\npress 9 5 6\n" NEXT_FRAME
                    "i2c 38 w 02 r 11 = 02 00 05 00 06 00 00 80 03 10 04\n");
}

Test(ft5446_frames, a_sixth_finger_is_not_reported) {
    FINDINGS(FT5446 FT_RESET
             "press 0 0 0\npress 1 1 1\npress 2 2 2\npress 3 3 3\npress 4 3 17\n"
             "press 5 5 5\nwait 50ms\ni2c 38 w 02 r 1 = 05\n"
             "i2c 38 w 1B r 7 = 80 08 40 30 00 00 FF\ni2c 38 w 3D r 3 = FF FF 00\n");
}

Test(ft5446_frames, a_read_sees_one_frame) {
    struct rig *rig = running(FT5446 FT_RESET "press 0 240 136\nwait 50ms\ni2c 38 w 02\n");
    board_i2c_address(rig->board, 0x38, true, UNSEEN);
    board_release(rig->board, 0);
    pass_time(rig, MILLISECONDS(50));
    cr_assert_eq(board_i2c_read(rig->board, UNSEEN), 0x01);
    cr_assert_eq(board_i2c_read(rig->board, UNSEEN), 0x82);
}

Test(ft5446_frames, gestures_have_focaltechs_codes_and_last_until_the_next_touch) {
    static const char *const codes[][2] = {{"up", "10"},    {"left", "14"},    {"down", "18"},
                                           {"right", "1C"}, {"zoom-in", "48"}, {"zoom-out", "49"}};
    for (size_t at = 0; at < COUNT_OF(codes); at++)
        FINDINGS(FT5446 FT_RESET "press 0 9 9\nwait 20ms\ni2c 38 w 01 r 1 = 00\ngesture %s\n"
                                 "wait 20ms\nrelease 0\nwait 1s\ni2c 38 w 01 r 1 = %s\n"
                                 "press 0 9 9\nwait 20ms\ni2c 38 w 01 r 1 = 00\n",
                 codes[at][0], codes[at][1]);
}

Test(ft5446_frames, the_table_of_swipes_is_a_setting) {
    const char *swipe = FT_RESET "press 0 9 9\ngesture right\nwait 20ms\ni2c 38 w 01 r 1 =";
    FINDINGS(FT5446 "set ft5446.gestures=riverdi\n%s 18\n", swipe);
    FINDINGS(FT5446 "set ft5446.gestures=st\n%s 14\n", swipe);
    FINDINGS(FT5446 "set ft5446.gestures=zoom-only\n%s 00\n", swipe);
}

Test(ft5446_frames, start_up_quirks_last_until_the_first_touch) {
    const char *touch = "press 0 0 0\nwait 50ms\ni2c 38 w 02 r 8 = 01 80 00 00 00 00 00 FF\n";
    FINDINGS(FT5446 "set ft5446.start-up=ff\n" FT_RESET "i2c 38 w 02 r 2 = FF FF\n%s", touch);
    FINDINGS(FT5446 "set ft5446.start-up=zeros\n" FT_RESET "i2c 38 w 02 r 3 = 0 0 0\n%s", touch);
    struct rig *junk = running(FT5446 "set ft5446.start-up=junk\n" FT_RESET);
    expect_contains(touch_registers(junk), "(pixel ");
    play_on(junk, "%s", touch);
    met_findings(junk);
}

Test(ft5446_frames, the_lifted_position_can_be_spoilt) {
    FINDINGS(FT5446 "set ft5446.spoil-lift=on\n" FT_RESET "press 0 240 136\nwait 50ms\nrelease 0\n"
                    "wait 50ms\ni2c 38 w 02 r 5 = 00 40 00 00 00\n");
}

Test(ft5446_frames, int_pulses_when_ready_then_each_frame_and_for_the_lift) {
    struct rig *rig = running(FT5446);
    cr_assert_eq(time_to_int(rig, false), MILLISECONDS(200));
    cr_assert_eq(time_to_int(rig, true), MILLISECONDS(1));
    cr_assert_eq(board_next_change(rig->board, PIN_TP_INT), NEVER);
    board_touch(rig->board, 0, 1, 1);
    for (int frame = 0; frame < 3; frame++) {
        cr_assert_eq(time_to_int(rig, false), MICROSECONDS(11500));
        cr_assert_eq(time_to_int(rig, true), MILLISECONDS(1));
    }
    board_release(rig->board, 0);
    cr_assert_eq(time_to_int(rig, false), MICROSECONDS(11500));
    time_to_int(rig, true);
    cr_assert_eq(board_next_change(rig->board, PIN_TP_INT), NEVER);
    cr_assert_eq(time_to_int(running(FT5206), false), MILLISECONDS(300));
}

Test(ft5446_frames, int_is_a_level_in_polling_mode) {
    struct rig *rig = running(FT5446 FT_RESET "i2c 38 w A4 00\n" PRESS("0 1 1"));
    cr_assert_eq(board_next_change(rig->board, PIN_TP_INT), NEVER);
    play_on(rig, "wait 3600s\nuntil TP_INT 0 1ns\nrelease 0\nuntil TP_INT 1 12500us\n");
    met_findings(rig);
}

static picos frame_period(const char *module, const char *setting) {
    struct rig *rig = running(text_of("%s" FT_RESET "%s\n" PRESS("0 1 1"), module, setting));
    const picos low_ps = time_to_int(rig, true);
    return low_ps + time_to_int(rig, false);
}

Test(ft5446_frames, the_rate_counts_in_tens_of_hertz) {
    cr_assert_eq(frame_period(FT5206, ""), SECONDS(1) / 60);
    cr_assert_eq(frame_period(FT5446, "i2c 38 w 88 03"), SECONDS(1) / 30);
    cr_assert_eq(frame_period(FT5446, "i2c 38 w 88 0E"), SECONDS(1) / 140);
    cr_assert_eq(frame_period(FT5446, "i2c 38 w 88 28 r 1 = 28"), SECONDS(1) / 80);
}

Test(ft5446_frames, an_idle_chip_goes_to_monitor_mode_and_a_touch_brings_it_back) {
    FINDINGS(FT5446 "at 5190ms\ni2c 38 w A5 r 1 = 00\nat 5220ms\ni2c 38 w A5 r 1 = 01\n"
                    "at 5231ms\npress 0 1 1\nat 5259ms\ni2c 38 w 02 r 1 = 00\n"
                    "at 5260ms\ni2c 38 w 02 r 1 = 01\ni2c 38 w A5 r 1 = 00\n");
    FINDINGS(FT5206 "at 2400ms\ni2c 38 w A5 r 1 = 01\n");
    FINDINGS(FT5446 FT_RESET "i2c 38 w 86 00\nwait 3600s\ni2c 38 w A5 r 1 = 00\n");
}

Test(ft5446_frames, registers_are_described_with_both_positions) {
    const char *text = touch_registers(running(FT5446 FT_RESET "press 0 240 136\nwait 50ms\n"));
    expect_contains(text, "positions in 1280 x 768, 80 Hz frames");
    expect_contains(text, "03 TOUCH1_XH 82 80 01 80: ID 0 contact at 640, 384 (pixel 240, 136)");
    expect_contains(text, "A3 ID_G_CIPHER 54");
}
