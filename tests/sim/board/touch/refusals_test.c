#include "tests/support/touch.h"

static void expect_lost(const struct findings *log, const char *why) {
    expect_contains(expect_raised(log, RULE_I2C_NACK, SEVERITY_ERROR)->message, why);
}

Test(touch_refusals, firmware_that_never_gets_an_answer_is_told_why) {
    expect_lost(FINDINGS(FT5446 "pin TP_RST 0\ni2c 38 r 1\n"), "holds it in reset");
    expect_lost(FINDINGS(FT5446 "pin VDD 0\ni2c 38 r 1\n"), "VDD is off");
    expect_lost(FINDINGS(FT5446 "set ft5446.strict-start=on\ni2c 38 r 1\n"), "still starting");
    expect_lost(FINDINGS(FT5446 FT_RESET "i2c 38 w A5 03\ni2c 38 r 1\n"), "put it to sleep");
    expect_lost(FINDINGS(FT5446 "i2c 70 r 1\n"), "38 shifted by one bit");
    expect_lost(FINDINGS(FT5446 "i2c 1C r 1\n"), "38 shifted by one bit");
    expect_lost(FINDINGS(GT911 "i2c 3A r 1\n"), "5D shifted by one bit");
    expect_lost(FINDINGS(GT911 "i2c 14 r 1\n"), "took address 5D");
    expect_lost(FINDINGS(GT911 "i2c 38 r 1\n"), "GT911 is at 5D or 14");
    expect_lost(FINDINGS(XPT2046 "i2c 38 r 1\n"), "no chip on I2C");
}

Test(touch_refusals, a_reset_that_moves_the_chip_loses_it) {
    expect_lost(
        FINDINGS(GT911 GT_RESET "pin TP_RST 0\npin TP_INT 1\nwait 1ms\npin TP_RST 1\n" GT_CLEAR),
        "took address 14");
}

Test(touch_refusals, probing_that_finds_the_chip_is_a_note) {
    static const char *const probes[] = {
        GT911 GT_RESET "i2c 14 r 1\n" GT_CLEAR,
        GT911 GT_RESET "i2c 14 r 1\ni2c 50 r 1\n",
        FT5446 "pin TP_RST 0\ni2c 38 r 1\n" FT_RESET "i2c 38 r 1\n",
        XPT2046 "i2c 38 r 1\nspi B0 00 00\n",
    };
    for (size_t at = 0; at < COUNT_OF(probes); at++)
        expect_raised(FINDINGS("%s", probes[at]), RULE_I2C_NACK, SEVERITY_NOTE);
    expect_avoided(FINDINGS(GT911 GT_RESET "i2c 14 r 1 = nack\n"), RULE_I2C_NACK);
}

Test(touch_refusals, talking_to_a_sleeping_chip_is_no_probe) {
    expect_raised(FINDINGS(FT5446 FT_RESET "i2c 38 w A5 03\ni2c 38 r 1\n" FT_RESET "i2c 38 r 1\n"),
                  RULE_I2C_NACK, SEVERITY_WARNING);
}

static const struct findings *scan(struct rig *rig) {
    for (uint8_t address = 0; address < 0x80; address++)
        board_i2c_transfer(rig->board, address, NULL, 0, false);
    return finished(rig);
}

Test(touch_refusals, a_scan_is_one_note_unless_it_finds_nothing) {
    const struct findings *log = scan(running(FT5446 FT_RESET));
    cr_assert_eq(expect_raised(log, RULE_I2C_NACK, SEVERITY_NOTE)->count, 127);
    cr_assert_eq(log->count, 1);
    expect_lost(scan(running(FT5446 "pin TP_RST 0\n")), "holds it in reset");
}

Test(touch_refusals, other_chips_and_scans_in_a_capture_raise_nothing) {
    struct rig *rig = capturing(FT5446, 0);
    for (uint8_t address = 0; address < 0x80; address += 2)
        real_refusal(rig, address);
    real_i2c(rig, 0x70, "00 01", "02");
    real_refusal(rig, 0x52);
    expect_silent(finished(rig));
}

Test(touch_refusals, a_real_chip_that_refuses_the_last_byte_is_a_warning) {
    struct rig *rig = capturing(FT5446, 0);
    board_i2c_address(rig->board, 0x38, false, true);
    cr_assert_not(board_i2c_write(rig->board, 0x02, false));
    expect_raised(finished(rig), RULE_I2C_NACK, SEVERITY_WARNING);
}

Test(touch_refusals, a_shifted_address_in_a_capture_is_a_warning) {
    struct rig *rig = capturing(FT5446, 0);
    real_refusal(rig, 0x70);
    expect_raised(finished(rig), RULE_I2C_NACK, SEVERITY_WARNING);
}

Test(touch_refusals, a_real_chip_that_never_answers_is_an_error) {
    struct rig *rig = capturing(FT5446, 0);
    real_refusal(rig, 0x38);
    expect_lost(finished(rig), "does not show why");

    rig = capturing(GT911, 0);
    real_refusal(rig, 0x5D);
    real_i2c(rig, 0x14, "81 40", "39");
    expect_raised(finished(rig), RULE_I2C_NACK, SEVERITY_NOTE);
}
