#include "tests/support/touch.h"

/* A quarter of the way along the X plate and half way along the Y plate. */
#define QUARTER XPT2046 "set xpt2046.margin=0%%\npress 0 120 136\n"

static int32_t convert(struct rig *rig, uint8_t control) {
    uint8_t answer[3];
    board_spi_transfer(rig->board, (const uint8_t[]){control, 0, 0}, answer, sizeof answer);
    return (answer[1] << 8 | answer[2]) >> 3;
}

Test(xpt2046_converter, x_y_z1_and_z2_are_1024_2048_693_and_3213) {
    expect_silent(FINDINGS(QUARTER "spi D0 00 00 = 00 20 00\nspi 90 00 00 = 00 40 00\n"
                                   "spi B0 00 00 = 00 15 A8\nspi C0 00 00 00 = 00 64 68 00\n"));
}

Test(xpt2046_converter, untouched_glass_reads_the_rails) {
    expect_silent(FINDINGS(XPT2046 "spi D0 00 00 = 00 00 00\nspi 90 00 00 = 00 7F F8\n"
                                   "spi B0 00 00 = 00 00 00\nspi C0 00 00 = 00 7F F8\n"));
}

Test(xpt2046_converter, the_picture_covers_5_to_95_percent_and_can_be_mirrored_and_swapped) {
    cr_assert_eq(convert(running(XPT2046 "press 0 0 0\n"), 0xD0), 204);
    cr_assert_eq(convert(running(XPT2046 "press 0 479 0\n"), 0xD0), 3883);
    cr_assert_eq(convert(running(XPT2046 "set touch.mirror-x=on\npress 0 479 0\n"), 0xD0), 204);
    cr_assert_eq(convert(running(XPT2046 "set touch.swap=on\npress 0 0 136\n"), 0xD0), 2048);
}

Test(xpt2046_converter, equation_2_gives_the_contact_resistance_back) {
    struct rig *rig = running(XPT2046 "set xpt2046.contact=1200ohm\nset xpt2046.x-plate=800ohm\n"
                                      "press 0 400 30\n");
    const double x = convert(rig, 0xD0), z1 = convert(rig, 0xB0), z2 = convert(rig, 0xC0);
    cr_assert_float_eq(800 * x / 4096 * (z2 / z1 - 1), 1200, 3);
}

Test(xpt2046_converter, eight_bits_and_a_start_bit_at_any_clock) {
    FINDINGS(QUARTER "spi D8 00 00 = 00 20 00\nspi B8 00 00 = 00 15 80\n"
                     "spi 0D 00 00 00 = 00 02 00 00\n");
}

Test(xpt2046_converter, commands_overlap_results_every_16_15_or_11_clocks) {
    expect_silent(FINDINGS(QUARTER "spi D0 00 90 00 B0 00 00 = 00 20 00 40 00 15 A8\n"
                                   "spi D0 01 20 00 00 = 00 20 00 80 00\n"
                                   "spi D8 13 00 00 = 00 20 08 00\n"));
}

Test(xpt2046_converter, chip_select_abandons_a_conversion) {
    FINDINGS(XPT2046 "spi 90 00 = 00 7F\nspi 00 00 = 00 00\nuntil TP_INT 1 1ns\n");
}

Test(xpt2046_converter, single_ended_inputs) {
    struct rig *rig = running(XPT2046 "set xpt2046.battery=4V\nset xpt2046.auxiliary=1.25V\n"
                                      "set xpt2046.margin=0%\npress 0 120 136\n");
    cr_assert_eq(convert(rig, 0x86), 983);  /* 600 mV */
    cr_assert_eq(convert(rig, 0xF6), 1172); /* and 115.9 mV more */
    cr_assert_eq(convert(rig, 0xA6), 1638);
    cr_assert_eq(convert(rig, 0xE6), 2048);
    cr_assert_eq(convert(rig, 0xD6), 1383); /* 3.3 V * (6 + 137.5) / 561 */
    cr_assert_eq(convert(rig, 0x80), 0);
}

Test(xpt2046_converter, noise_junk_and_settling_are_options_and_repeat) {
    const char *noisy = XPT2046 "set xpt2046.noise=4\npress 0 240 136\n";
    struct rig *one = running(noisy), *other = running(noisy);
    int32_t low = 4096, high = 0;
    for (int sample = 0; sample < 100; sample++) {
        const int32_t code = convert(one, 0xD0);
        cr_assert_eq(code, convert(other, 0xD0));
        low = MIN(low, code);
        high = MAX(high, code);
    }
    cr_assert(low == 2044 && high == 2052);

    struct rig *junk = running(XPT2046 "set xpt2046.floating-junk=on\n");
    const int32_t first = convert(junk, 0xD0);
    cr_assert_neq(first, convert(junk, 0xD0));
    cr_assert_eq(convert(junk, 0xB0), 0);

    /* Three clocks are one time constant: 2048 * (1 - 1 / e). */
    struct rig *slow = running(XPT2046 "set xpt2046.settling=1500ns\npress 0 240 136\n");
    cr_assert_eq(convert(slow, 0xD0), 1294);
    cr_assert_eq(convert(slow, 0xD0), 1770);
}

/* Clocks a command as URTouch does, and returns PENIRQ after each falling edge as a digit. */
static const char *bit_bang(struct rig *rig, uint8_t control, int32_t *code) {
    const char *levels = "";
    *code = 0;
    for (int clock = 1; clock <= 20; clock++) {
        board_spi_clock(rig->board, true, clock <= 8 && control >> (8 - clock) & 1, UNSEEN);
        *code = *code << 1 | board_spi_clock(rig->board, false, false, UNSEEN);
        levels = text_of("%s%d", levels, board_pin(rig->board, PIN_TP_INT));
    }
    return levels;
}

Test(xpt2046_converter, penirq_edge_by_edge_with_20_clocks_a_conversion) {
    struct rig *rig = running(XPT2046);
    int32_t code = 0;
    board_spi_select(rig->board, true);
    board_spi_clock(rig->board, false, false, UNSEEN);
    cr_assert_str_eq(bit_bang(rig, 0x90, &code), "11110000000000000001");
    cr_assert_eq(code, 4095);
    board_touch(rig->board, 0, 240, 136);
    cr_assert_str_eq(bit_bang(rig, 0xE4, &code), "00001111111111111110");
    cr_assert_str_eq(bit_bang(rig, 0xD1, &code), "00000000000000000000");
    cr_assert_eq(code, 2048);
    board_spi_select(rig->board, false);
    cr_assert(board_pin(rig->board, PIN_TP_INT));
    expect_clean(findings_of(rig));
}

Test(xpt2046_converter, penirq_needs_a_path_under_21_kohm) {
    FINDINGS(XPT2046 "set xpt2046.contact=20500ohm\npress 0 240 136\nuntil TP_INT 0 1ns\n");
    FINDINGS(XPT2046 "set xpt2046.contact=20600ohm\npress 0 240 136\nuntil TP_INT 1 1ns\n");
}

Test(xpt2046_converter, bounce_and_glitches_show_on_penirq) {
    struct rig *rig = running(XPT2046 "set xpt2046.bounce=8ms\npress 0 9 9\n");
    for (int edge = 0; edge < 4; edge++)
        cr_assert_eq(time_to_int(rig, edge % 2 == 0), MILLISECONDS(2));
    cr_assert_eq(board_next_change(rig->board, PIN_TP_INT), NEVER);

    rig = running(XPT2046 "set xpt2046.glitch-period=1ms\n");
    cr_assert_eq(time_to_int(rig, false), MICROSECONDS(992));
    cr_assert_eq(time_to_int(rig, true), MICROSECONDS(8));
}

Test(xpt2046_converter, drivers_that_bend_the_datasheet_run_with_notes_at_most) {
    static const char *const drivers[][2] = {
        /* TFT_eSPI */
        {"2.5MHz", "spi B0 00 C0 00 00\n"
                   "spi D0 00 D0 00 D0 00 D0 00 90 00 90 00 90 00 90 00 00\n"},
        /* XPT2046_Touchscreen */
        {"2MHz", "spi B1 00 C1 00 91 00 91 00 D1 00 91 00 D1 00 91 00 D0 00 00\n"},
        /* Linux */
        {"2MHz", "spi 93 00 00 93 00 00 D3 00 00 D3 00 00 B3 00 00 C3 00 00 80 00 00\n"},
        /* Espressif, polling */
        {"1MHz", "spi B1 00 00\nspi C1 00 00\nspi D1 00 00\nspi 91 00 00\n"},
        /* LVGL's driver for the ESP32 */
        {"2MHz", "spi 90 00 00\nspi D0 00 00\n"},
    };
    for (size_t at = 0; at < COUNT_OF(drivers); at++)
        expect_clean(FINDINGS(XPT2046
                              "set spi.clock=%s\n%spress 0 9 9\nwait 200ms\n%srelease 0\n%s",
                              drivers[at][0], drivers[at][1], drivers[at][1], drivers[at][1]));
}

Test(xpt2046_converter, the_last_conversion_is_described) {
    const char *text = touch_registers(running(XPT2046 "press 0 240 136\nspi D0 00 00\n"));
    expect_contains(text, "control D0: X, 12 bits, differential");
    expect_contains(text, "result 40 00: code 2048");
}
