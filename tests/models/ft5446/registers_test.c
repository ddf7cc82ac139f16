#include "tests/support/touch.h"

Test(ft5446_registers, power_on_values) {
    FINDINGS(FT5446 FT_RESET
             "i2c 38 w 80 r 13 = 2D 2D 12 14 11 A0 01 05 08 1E 00 01 00\n"
             "i2c 38 w 9F r 18 = 22 13 00 02 54 01 00 0B 01 79 00 0C 00 00 01 01 0A 00\n"
             "i2c 38 w FE r 2 = 00 00\n");
    FINDINGS(FT5206 FT_RESET "i2c 38 w 80 r 10 = 46 3C 10 3C 0A 14 01 02 06 28\n"
                             "i2c 38 w A3 r 7 = 55 01 00 0B 01 79 00\n");
    FINDINGS(FT5446 "set ft5446.vendor-id=11\nset ft5446.firmware-version=22\n" FT_RESET
                    "i2c 38 w A6 r 3 = 22 01 11\n");
}

Test(ft5446_registers, each_read_starts_at_the_address_last_written) {
    FINDINGS(FT5446 FT_RESET "i2c 38 r 1 = 00\ni2c 38 w A3\ni2c 38 r 2 = 54 01\ni2c 38 r 1 = 54\n");
}

Test(ft5446_registers, settings_are_kept_until_reset_and_ids_always) {
    FINDINGS(FT5446 FT_RESET "i2c 38 w 80 11 22\ni2c 38 w A3 99\ni2c 38 w 80 r 2 = 11 22\n"
                             "i2c 38 w A3 r 1 = 54\n" FT_RESET "i2c 38 w 80 r 2 = 2D 2D\n");
}

#define HIBERNATE "i2c 38 w 80 11\ni2c 38 w A5 03\npress 0 1 1\nwait 1s\ni2c 38 r 1 = nack\n"

Test(ft5446_registers, int_wakes_an_ft5446_and_wake_does_not) {
    struct rig *rig = running(FT5446 FT_RESET HIBERNATE
                              "pin TP_WAKE 0\nwait 6ms\npin TP_WAKE 1\ni2c 38 r 1 = nack\n"
                              "pin TP_INT 0\nwait 500us\npin TP_INT z\n");
    cr_assert_eq(time_to_int(rig, false), MICROSECONDS(199500));
    play_on(rig, "i2c 38 w 80 r 1 = 11\nwait 20ms\ni2c 38 w 02 r 1 = 01\n");
    expect_silent(finished(rig));
}

Test(ft5446_registers, wake_wakes_an_ft5206_and_int_does_not) {
    struct rig *rig = running(FT5206 FT_RESET HIBERNATE
                              "pin TP_INT 0\nwait 6ms\npin TP_INT z\ni2c 38 r 1 = nack\n"
                              "pin TP_WAKE 0\nwait 5ms\npin TP_WAKE 1\n");
    cr_assert_eq(time_to_int(rig, false), MILLISECONDS(295));
    expect_silent(finished(rig));
}

Test(ft5446_registers, reset_and_power_end_hibernation) {
    FINDINGS(FT5446 FT_RESET HIBERNATE FT_RESET "i2c 38 w 02 r 1 = 01\n");
    FINDINGS(FT5446 FT_RESET HIBERNATE "pin VDD 0\nwait 5ms\ni2c 38 r 1 = nack\npin VDD 1\n"
                                       "wait 250ms\ni2c 38 w 02 r 1 = 01\n");
}

Test(ft5446_registers, a_strict_chip_refuses_until_it_is_ready) {
    FINDINGS(FT5446 "set ft5446.strict-start=on\nat 199ms\ni2c 38 r 1 = nack\n"
                    "at 200ms\ni2c 38 r 1 = 00\n");
}

Test(ft5446_registers, factory_mode_has_its_own_map_and_no_touches) {
    struct rig *rig =
        running(FT5206 FT_RESET "i2c 38 w 00 40\npress 0 1 1\nwait 50ms\n"
                                "i2c 38 w 00 r 5 = 40 00 00 0E 0A\n"
                                "i2c 38 w 0C r 4 = 03 80 02 80\n"
                                "i2c 38 w 22 r 3 = 1F 40 FF\ni2c 38 w 4C r 1 = 05\n"
                                "i2c 38 w 00 C0 r 1 = C0\nwait 17ms\ni2c 38 r 1 = 40\n"
                                "i2c 38 w 02 01 r 1 = 01\nwait 17ms\ni2c 38 r 1 = 00\n");
    cr_assert_eq(board_next_change(rig->board, PIN_TP_INT), NEVER);
    play_on(rig, "i2c 38 w 00 00\nwait 17ms\ni2c 38 w 02 r 1 = 01\n");
    expect_silent(finished(rig));
}

Test(ft5446_registers, a_calibration_ends_factory_mode_by_itself) {
    expect_silent(FINDINGS(FT5446 FT_RESET "i2c 38 w 00 40 r 1 = 40\ni2c 38 w 02 04\npress 0 1 1\n"
                                           "wait 100ms\ni2c 38 w 00 r 1 = 40\n"
                                           "until TP_INT 0 200ms\ni2c 38 w 00 r 3 = 00 00 01\n"
                                           "i2c 38 w 00 40\ni2c 38 w 02 05\nwait 300ms\n"
                                           "i2c 38 w 00 r 1 = 40\ni2c 38 w 00 00\n"));
}

Test(ft5446_registers, a_wait_for_int_ends_with_the_calibration) {
    struct rig *rig = new_rig(NULL);
    play_on(rig, FT5446 FT_RESET "press 0 1 1\ni2c 38 w 00 40\ni2c 38 w 02 04\n");
    const picos start_ps = board_now(rig->board);
    play_on(rig, "until TP_INT 0 10s");
    cr_assert_leq(board_now(rig->board) - start_ps, MILLISECONDS(300));
}

#define TOUCH "press 0 240 136\nwait 50ms\n"

Test(ft5446_registers, drivers_that_bend_the_datasheet_run_with_notes_at_most) {
    static const char *const drivers[] = {
        /* FT5206 and RA8875 for Arduino */
        FT_RESET "i2c 38 w 88 28\ni2c 38 w 00 00\n" TOUCH "i2c 38 r 4 = 00 00 01 xx\n"
                 "wait 20ms\ni2c 38 r 4 = 00 00 01 xx\n",
        /* Espressif */
        "pin TP_RST 0\nwait 10ms\npin TP_RST 1\nwait 10ms\ni2c 38 w 80 46\ni2c 38 w 81 3C\n"
        "i2c 38 w 82 10\ni2c 38 w 83 3C\ni2c 38 w 84 0A\ni2c 38 w 85 14\ni2c 38 w 87 02\n"
        "i2c 38 w 88 0C\ni2c 38 w 89 28\nwait 300ms\n" TOUCH "i2c 38 w 02 r 1 = 01\n",
        /* LovyanGFX */
        "pin TP_RST 0\nwait 1ms\npin TP_RST 1\ni2c 38 w 00 00\ni2c 38 w A3 r 6\ni2c 38 w A4 00\n"
        "wait 300ms\n" TOUCH "until TP_INT 0 1us\ni2c 38 w A4 00\ni2c 38 w 02 r 1 = 01\n"
        "i2c 38 w A5 01\nwait 50ms\ni2c 38 w 02 r 1 = 01\n",
        /* Linux */
        FT_RESET "i2c 38 w FC 00\ni2c 38 w BB r 22\ni2c 38 w 92 r 4\n" TOUCH "i2c 38 w 00 r 33\n",
        /* FocalTech */
        FT_RESET TOUCH "i2c 38 w 00 r 63\n",
        /* Zephyr */
        FT_RESET TOUCH "i2c 38 w 02 r 1 = 01\ni2c 38 w 03 r 4\n",
        /* ST */
        FT_RESET "i2c 38 w A4 00\ni2c 38 w 02 r 1 = 00\ni2c 38 w 03 r 4\n",
        /* Any driver that polls */
        FT_RESET "wait 10s\ni2c 38 w A5 r 1 = 01\ni2c 38 w 02 r 1 = 00\n",
    };
    for (size_t at = 0; at < COUNT_OF(drivers); at++) {
        expect_clean(FINDINGS(FT5446 "%s", drivers[at]));
        expect_clean(FINDINGS(FT5206 "%s", drivers[at]));
    }
}
