/* TE, get_scanline, PWM and the GPIO pins. */
#include "tests/models/ssd1963/checks.h"

/* 1/8 of 100 MHz makes a clock 80 ns, a line of 525 42 us, and a frame of 288 lines 12.096 ms. */
#define ROUND_TIMING START_PLL SET_TIMING "cmd E6 01 FF FF\n"
#define CLOCKS(count) NANOSECONDS(80 * (count))
#define LINES(count) CLOCKS(525 * (count))

/* The time from `origin_ps` at which the pin next has this level. */
static picos wait_for(struct rig *rig, enum pin pin, bool high, picos origin_ps) {
    cr_assert(board_wait_for_pin(rig->board, pin, high, board_now(rig->board) + SECONDS(1)));
    return board_now(rig->board) - origin_ps;
}

Test(ssd1963_outputs, te_marks_the_vertical_blanking) {
    struct rig *rig = start(ROUND_TIMING "cmd 35 00\ncmd 29");
    const picos origin_ps = board_now(rig->board);
    cr_assert(board_pin(rig->board, PIN_TE));
    cr_assert_eq(wait_for(rig, PIN_TE, false, origin_ps), LINES(8));
    cr_assert_eq(wait_for(rig, PIN_TE, true, origin_ps), LINES(280));
    cr_assert_eq(board_next_change(rig->board, PIN_TE) - origin_ps, LINES(288 + 8));
    play_on(rig, "cmd 34");
    cr_assert_not(board_pin(rig->board, PIN_TE));
    cr_assert_eq(board_next_change(rig->board, PIN_TE), NEVER);
    play_on(rig, "cmd 35 00\ncmd 28");
    cr_assert_not(board_pin(rig->board, PIN_TE));
}

Test(ssd1963_outputs, te_can_mark_the_horizontal_blanking_too) {
    struct rig *rig = start(ROUND_TIMING "cmd 35 01\ncmd 29");
    const picos origin_ps = board_now(rig->board);
    for (int32_t line = 8; line < 280; line++) {
        cr_assert_eq(wait_for(rig, PIN_TE, false, origin_ps), LINES(line) + CLOCKS(40));
        cr_assert_eq(wait_for(rig, PIN_TE, true, origin_ps), LINES(line) + CLOCKS(520));
    }
    cr_assert_eq(wait_for(rig, PIN_TE, false, origin_ps), LINES(288 + 8) + CLOCKS(40));
}

Test(ssd1963_outputs, the_tear_scanline_applies_from_the_next_frame) {
    struct rig *rig = start(ROUND_TIMING "cmd 29");
    const picos origin_ps = board_now(rig->board);
    play_on(rig, "cmd 44 00 64");
    cr_assert_eq(wait_for(rig, PIN_TE, true, origin_ps), LINES(288 + 108));
    cr_assert_eq(wait_for(rig, PIN_TE, false, origin_ps), LINES(288 + 109));
    play_on(rig, "cmd 44 01 10");
    cr_assert_eq(wait_for(rig, PIN_TE, true, origin_ps), LINES(2 * 288));
    cr_assert_eq(board_next_change(rig->board, PIN_TE), NEVER);
    play_on(rig, "cmd 44 00 00");
    cr_assert_eq(wait_for(rig, PIN_TE, false, origin_ps), LINES(3 * 288 + 8));
}

Test(ssd1963_outputs, the_scanline_is_sampled_at_its_opcode) {
    expect_reads(LOG_OF(ROUND_TIMING "cmd 29\nwait 10752us\ncmd 45\nwait 1ms\nread 2 = 01 00\n"
                                     "cmd 28\ncmd 45\nread 2 = 00 00"));
}

/*
 * An hour at 100 MHz x 94372 / 2^20 is 32,400,054,931 clocks: 214,286 frames, 22 lines and 181
 * clocks. The last whole frame ends with its line 280.
 */
Test(ssd1963_outputs, an_hour_does_not_drift) {
    struct rig *rig = start(START_PLL SET_TIMING "cmd 29\nwait 3600s");
    cr_assert_eq(board_counts(rig->board).frames, 214286);
    play_on(rig, "cmd 45\nread 2 = 00 16");
    expect_reads(findings_of(rig));
}

Test(ssd1963_outputs, pwm_at_the_datasheets_example) {
    struct rig *rig =
        start("cmd E2 23 02 04\ncmd E0 01\nwait 1ms\ncmd E0 03\ncmd BE 06 40 01 00 00 00");
    cr_assert(board_pin(rig->board, PIN_PWM));
    wait_for(rig, PIN_PWM, false, 0);
    const picos rise_ps = wait_for(rig, PIN_PWM, true, 0);
    const picos high_ps = wait_for(rig, PIN_PWM, false, rise_ps);
    const picos period_ps = wait_for(rig, PIN_PWM, true, rise_ps);
    cr_assert_float_eq(1 / to_seconds(period_ps), 261.6, 0.05);
    cr_assert_float_eq((double)high_ps / (double)period_ps, 0.25, 1e-6);
    play_on(rig, "cmd BE 06 40 00 00 00 00");
    cr_assert_not(board_pin(rig->board, PIN_PWM));
    cr_assert_eq(board_next_change(rig->board, PIN_PWM), NEVER);
}

Test(ssd1963_outputs, the_duty_in_force) {
    static const char *const settings[][3] = {
        {"01 F0 00", "0D", "80"},
        {"09 F0 00", "4D", "FF"},
        {"09 F0 00", "0D", "F0"},
        {"09 10 20", "0D", "20"},
    };
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        expect_reads(LOG_OF("cmd BE 06 80 %s 00\ncmd D0 %s\ncmd BF\nread 7 = 06 80 %s 00 %s",
                            settings[i][0], settings[i][1], settings[i][0], settings[i][2]));
}

Test(ssd1963_outputs, gpio_reads_pins_for_inputs_and_values_for_outputs) {
    struct rig *rig = start("pin GPIO3 1\ncmd BA 05\ncmd BB\nread 1 = 08\n"
                            "cmd B8 07 01\ncmd BB\nread 1 = 0D");
    expect_reads(findings_of(rig));
    cr_assert(board_pin(rig->board, PIN_GPIO0));
    cr_assert_not(board_pin(rig->board, PIN_GPIO1));
    cr_assert(board_pin(rig->board, PIN_GPIO2));
}

Test(ssd1963_outputs, gpio0_powers_the_panel_until_told_otherwise) {
    static const struct {
        const char *trace;
        bool high;
    } steps[] = {{"cmd 29", false}, {"cmd 11", true},        {"cmd 28", true},
                 {"cmd 10", false}, {"cmd B8 01 01", false}, {"cmd 11", false}};
    struct rig *rig = start(SET_TIMING);
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        play_on(rig, "%s\nwait 5ms", steps[i].trace);
        cr_assert_eq(board_pin(rig->board, PIN_GPIO0), steps[i].high, "after %s", steps[i].trace);
    }
}
