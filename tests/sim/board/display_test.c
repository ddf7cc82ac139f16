/* When a timing is judged and how it is mended; the last frame; wiring; and captures. */
#include "tests/models/ssd1963/checks.h"

#include <string.h>

/* ---- Judging ---- */

Test(board_display, a_finding_names_the_line_and_the_bytes) {
    const struct findings *log = LOG_OF(BRING_UP "cmd E6 03 D7 09\ncmd B4 02 0C 00 1E 03 00 00 00");
    const struct finding *clock = expect_raised(log, RULE_PANEL_PCLK, SEVERITY_ERROR);
    cr_assert_eq(clock->origin.line, 2);
    expect_contains(clock->fix, "\"cmd E6 01 70 A3\" gives 9 MHz");
    const struct finding *porch = expect_raised(log, RULE_PANEL_H_BACK_PORCH, SEVERITY_WARNING);
    cr_assert_eq(porch->origin.line, 3);
    expect_contains(porch->fix, "\"cmd B4 02 0C 00 28 03 00 00 00\" gives 36 clocks");
}

/* The statements that a fix quotes, a line each. */
static const char *quoted(const char *fix) {
    const char *lines = "";
    for (const char *open = strchr(fix, '"'); open; open = strchr(strchr(open + 1, '"') + 1, '"'))
        lines = text_of("%s%.*s\n", lines, (int)strcspn(open + 1, "\""), open + 1);
    return lines;
}

Test(board_display, following_any_one_fix_mends_the_whole_timing) {
    static const char *const faults[] = {
        START_PLL SET_TIMING "cmd E6 03 D7 09\ncmd B0 20 00 03 1F 01 DF 00\n"
                             "cmd B4 03 A0 00 2E 03 00 00 00\ncmd B6 02 0D 00 10 01 00 00\ncmd 29",
        "module rvt35-ft5206\n" START_PLL SET_TIMING "cmd 29",
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        const struct findings *log = LOG_OF("%s", faults[i]);
        cr_assert_gt(log->count, 0);
        for (size_t at = 0; at < log->count; at++)
            expect_clean(LOG_OF("%s\n%s", faults[i], quoted(log->items[at].fix)));
    }
}

Test(board_display, a_bare_panel_is_judged_however_briefly_it_is_driven) {
    const struct findings *log = LOG_OF("module kwh43\nrgb pclk=20MHz h=1,1,1 v=10,2,2\nrgb off");
    expect_raised(log, RULE_PANEL_PCLK, SEVERITY_ERROR);
    for (size_t at = 0; at < log->count; at++)
        expect_clean(LOG_OF("module kwh43\n%s", quoted(log->items[at].fix)));
}

Test(board_display, a_slow_clock_may_be_a_missing_pll) {
    expect_contains(
        expect_raised(LOG_OF(SET_TIMING "cmd 29"), RULE_PANEL_PCLK, SEVERITY_ERROR)->fix,
        "start the PLL");
}

Test(board_display, a_timing_that_no_frame_keeps_is_not_judged) {
    expect_silent(LOG_OF(START_PLL "cmd 29\n" SET_TIMING));
    /* Frames begin while only some of the registers have been changed back. */
    expect_silent(LOG_OF(BRING_UP
                         "cmd B4 03 A0 00 2E 30 00 0F 00\nwait 10ms\ncmd E6 01 00 00\n"
                         "wait 10ms\ncmd B6 02 0D 00 10 10 00 08\nwait 10ms\n" SET_TIMING));
}

Test(board_display, a_timing_that_one_frame_keeps_is) {
    const struct findings *log = LOG_OF(BRING_UP "cmd E6 03 D7 09\nwait 1s\n" SET_TIMING);
    cr_assert_eq(expect_raised(log, RULE_PANEL_PCLK, SEVERITY_ERROR)->count, 1);
}

Test(board_display, frames_before_the_timing_is_set_are_one_warning) {
    /* After a reset, a frame is whole after 688 x 484 clocks of 50 MHz: 6.66 ms. */
    expect_avoided(LOG_OF(START_PLL "cmd 11\nwait 6659us\n" SET_TIMING),
                   RULE_SSD1963_EARLY_DISPLAY);
    const struct findings *log = LOG_OF(START_PLL "cmd 11\nwait 120ms\n" SET_TIMING);
    expect_raised(log, RULE_SSD1963_EARLY_DISPLAY, SEVERITY_WARNING);
    cr_assert_eq(log->count, 1);

    expect_raised(LOG_OF(START_PLL "cmd 29\nwait 120ms"), RULE_PANEL_SIZE, SEVERITY_ERROR);
    expect_raised(
        LOG_OF(START_PLL "cmd 29\nwait 20ms\ncmd F0 03\n" RED_RECTANGLE "wait 20ms\ncmd 28"),
        RULE_PANEL_SIZE, SEVERITY_ERROR);
}

/* ---- The last frame ---- */

Test(board_display, the_last_frame_starts_after_the_input_ends) {
    struct rig *rig = start(START_PLL SET_TIMING "cmd 29");
    const picos on_ps = board_now(rig->board);
    board_finish(rig->board);
    cr_assert_eq(board_counts(rig->board).frames, 1);
    cr_assert_float_eq(to_seconds(board_now(rig->board) - on_ps), 525 * 288 / 9000015.26, 1e-9);
    cr_assert_eq(board_counts(play(START_PLL SET_TIMING "cmd 29\nwait 1ns")->board).frames, 2);
}

Test(board_display, an_absurd_clock_is_not_waited_for) {
    struct rig *rig = play(BRING_UP RED_RECTANGLE "cmd E0 00\ncmd E6 00 00 00");
    cr_assert_lt(board_now(rig->board), SECONDS(1));
    expect_raised(findings_of(rig), RULE_PANEL_PCLK, SEVERITY_ERROR);
    EXPECT_SHOWN(rig, 10, 20, RED);

    struct rig *mended =
        start(BRING_UP "cmd E6 00 00 00\nwait 1s\n" RED_RECTANGLE SET_TIMING "wait 40ms");
    EXPECT_SHOWN(mended, 10, 20, RED);
}

/* ---- Wiring ---- */

Test(board_display, pwm_can_dim_the_backlight) {
    struct rig *rig = start("set wiring.pwm=backlight\n" BRING_UP RED_RECTANGLE "wait 40ms");
    EXPECT_SHOWN(rig, 10, 20, BLACK);
    play_on(rig, "cmd BE 06 40 01 00 00 00");
    cr_assert_eq(board_backlight(rig->board), 0.25);
    EXPECT_SHOWN(rig, 10, 20, RED);
    play_on(rig, "pin BL_E 0");
    cr_assert_eq(board_backlight(rig->board), 0);
}

Test(board_display, a_gpio_can_drive_disp) {
    struct rig *rig = start("set wiring.gpio0=disp\n" BRING_UP "cmd B8 01 01");
    EXPECT_SHOWN(rig, 0, 0, WHITE);
    play_on(rig, "cmd BA 01");
    EXPECT_SHOWN(rig, 0, 0, BLACK);
}

/* ---- Captures ---- */

static const struct findings *captured(const char *before, picos resolution_ps, const char *trace) {
    struct rig *rig = start(before);
    board_follow_capture(rig->board, resolution_ps);
    play_on(rig, "%s", trace);
    board_finish(rig->board);
    return findings_of(rig);
}

Test(board_display, a_capture_that_begins_late_raises_nothing_that_it_cannot_know) {
    expect_silent(captured("wait 0ns", 0,
                           "cycle 40ns\ndata F800 F800\ncmd 2C\nfill 100 F800\ncmd 2A 00 00 03 1F\n"
                           "cmd 2B 00 00 00 09\ncmd 2C\nfill 8000 F800\ncmd E0 03"));
    expect_silent(captured("wait 0ns", 0, "cmd 29\nwait 1s"));
    expect_silent(captured("wait 0ns", 0, "pin RESET 0\nwait 1us\npin RESET 1"));
    expect_silent(
        captured(BRING_UP, 0, "cmd 35 00\ncmd 2C\nfill 130560 F800\ncmd F0 00\ncmd 2C 00"));
}

Test(board_display, a_capture_is_judged_on_what_it_shows) {
    expect_raised(captured("wait 0ns", 0, "cycle 25ns\ncmd 2C 0 0"), RULE_BUS_CYCLE_TIME,
                  SEVERITY_ERROR);
    expect_raised(
        captured("wait 0ns", 0, "pin RESET 0\nwait 1ms\npin RESET 1\ncycle 100ns\ncmd 2C 0"),
        RULE_BUS_CYCLE_TIME, SEVERITY_ERROR);
    expect_raised(captured(BRING_UP, 0, RED_RECTANGLE "data 0 0"), RULE_SSD1963_WINDOW_OVERRUN,
                  SEVERITY_WARNING);
    expect_raised(captured("wait 0ns", 0, "wait 1ms\npin RESET 0\nwait 1us\npin RESET 1"),
                  RULE_SSD1963_WAIT, SEVERITY_WARNING);
}

Test(board_display, a_capture_gets_the_benefit_of_its_resolution) {
    const char *trace = "cmd 01\nwait 4998700ns\ncmd 00";
    expect_avoided(captured("wait 0ns", MICROSECONDS(1), trace), RULE_SSD1963_WAIT);
    expect_raised(captured("wait 0ns", MICROSECONDS(1) - 1, trace), RULE_SSD1963_WAIT,
                  SEVERITY_WARNING);
}

Test(board_display, a_real_chip_that_says_it_is_locked_is_believed) {
    struct rig *rig = start("cmd E2 1D 02 04\ncmd E0 01\ncmd E4");
    board_follow_capture(rig->board, 0);
    cr_assert_eq(board_read_now(rig->board, true, 0x04), 0x04);
    play_on(rig, "cmd E0 03");
    expect_silent(findings_of(rig));
}
