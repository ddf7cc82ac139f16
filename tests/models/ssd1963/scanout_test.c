/* From memory to the glass: the display modes, scrolling, and tearing. */
#include "tests/models/ssd1963/checks.h"

Test(ssd1963_scanout, modes_change_the_picture_and_not_the_memory) {
    static const struct {
        const char *commands;
        int32_t x, y;
        uint32_t color;
    } modes[] = {
        {"cmd 36 01", 0, 271, 0x807F01},
        {"cmd 36 02", 479, 0, 0x807F01},
        {"cmd 36 08", 0, 0, 0x017F80},
        {"cmd 36 14", 0, 0, 0x807F01},
        {"cmd 21", 0, 0, 0x7F80FE},
        {"cmd 39", 0, 0, RED},
        {"cmd 39\ncmd 21", 0, 0, 0x00FFFF},
        {"cmd 39\ncmd 21\ncmd 38\ncmd 20", 0, 0, 0x807F01},
        {"cmd BC 40 80 40 01", 0, 0, 0x807F01},
        {"cmd 28", 0, 0, WHITE},
    };
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        struct rig *rig =
            play(BRING_UP "cmd F0 00\ncmd 2C 80 7F 01\nwait 40ms\n%s", modes[i].commands);
        EXPECT_SHOWN(rig, modes[i].x, modes[i].y, modes[i].color);
        EXPECT_STORED(rig, 0, 0, 0x807F01);
    }
}

/* Each pixel of column 0 holds the number of its row, on both pages. */
static struct rig *numbered_rows(const char *commands) {
    struct rig *rig = start(BRING_UP "cmd F0 00\ncmd 2A 0 0 0 0\ncmd 2B 0 0 02 1F\ncmd 28\ncmd 2C");
    for (uint32_t row = 0; row < 2 * 272; row++)
        board_write(rig->board, (const uint32_t[]){1, row >> 8, row & 0xFF}, 3);
    play_on(rig, "cmd 29\n%s", commands);
    board_finish(rig->board);
    return rig;
}

#define ROW(number) (0x010000 + (number))

Test(ssd1963_scanout, scrolling_wraps_within_its_area) {
    struct rig *rig = numbered_rows("cmd 33 00 0A 00 F2 00 14\ncmd 37 00 64");
    static const int32_t rows[][2] = {{9, 9},    {10, 100}, {161, 251},
                                      {162, 10}, {251, 99}, {252, 252}};
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        EXPECT_SHOWN(rig, 0, rows[i][0], ROW(rows[i][1]));
    expect_silent(findings_of(rig));
    struct rig *ended = numbered_rows("cmd 33 00 00 01 10 00 00\ncmd 37 00 64\ncmd 13");
    EXPECT_SHOWN(ended, 0, 10, ROW(10));
    struct rig *upwards = numbered_rows("cmd 36 10\ncmd 33 00 00 01 10 00 00\ncmd 37 00 01");
    EXPECT_SHOWN(upwards, 0, 271, ROW(270));
    EXPECT_SHOWN(upwards, 0, 0, ROW(271));
}

Test(ssd1963_scanout, a_page_flip_waits_for_the_next_frame) {
    struct rig *rig = numbered_rows("cmd 33 00 00 01 10 00 00");
    play_on(rig, "wait 5ms\ncmd 37 01 10\nwait 12ms");
    EXPECT_SHOWN(rig, 0, 271, ROW(271));
    play_on(rig, "wait 17ms");
    EXPECT_SHOWN(rig, 0, 0, ROW(272));
    EXPECT_SHOWN(rig, 0, 271, ROW(543));
    expect_silent(findings_of(rig));
}

Test(ssd1963_scanout, scroll_areas_must_fit) {
    const enum rule rule = RULE_SSD1963_SCROLL_AREA;
    expect_avoided(LOG_OF(BRING_UP "cmd 37 00 0A\ncmd 33 00 0A 01 06 00 00"), rule);
    expect_raised(LOG_OF(BRING_UP "cmd 37 00 0A\ncmd 33 00 0A 01 07 00 00"), rule,
                  SEVERITY_WARNING);
    expect_raised(LOG_OF(BRING_UP "cmd 37 00 09\ncmd 33 00 0A 01 06 00 00"), rule,
                  SEVERITY_WARNING);
    expect_raised(LOG_OF(BRING_UP "cmd 37 00 01"), rule, SEVERITY_WARNING);
    expect_avoided(LOG_OF(BRING_UP "cmd 37 00 00"), rule);
}

Test(ssd1963_scanout, partial_mode_blacks_out_the_other_rows) {
    static const struct {
        const char *commands;
        int32_t shown, hidden;
    } edges[] = {{"cmd 30 00 0A 00 14", 10, 9},
                 {"cmd 30 00 0A 00 14", 20, 21},
                 {"cmd 30 00 14 00 0A", 10, 11},
                 {"cmd 30 00 14 00 0A", 20, 19},
                 {"cmd 36 10\ncmd 30 00 0A 00 14", 261, 262}};
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        struct rig *rig = numbered_rows(text_of("%s\ncmd 12", edges[i].commands));
        EXPECT_SHOWN(rig, 0, edges[i].shown, ROW(edges[i].shown));
        EXPECT_SHOWN(rig, 0, edges[i].hidden, BLACK);
    }
    expect_avoided(LOG_OF(BRING_UP "cmd 30 00 00 01 0F\ncmd 12"), RULE_SSD1963_PARTIAL_AREA);
    expect_raised(LOG_OF(BRING_UP "cmd 30 00 00 01 10\ncmd 12"), RULE_SSD1963_PARTIAL_AREA,
                  SEVERITY_WARNING);
}

Test(ssd1963_scanout, eighteen_bit_pixels_use_the_low_lines) {
    const char *draw = "cmd F0 00\ncmd 2C FF 83 00\n";
    const enum rule rule = RULE_SSD1963_PANEL_TYPE;
    struct rig *wide = play(BRING_UP "%scmd B0 00 00 01 DF 01 0F 00", draw);
    EXPECT_SHOWN(wide, 0, 0, 0x03F800);
    expect_contains(expect_raised(findings_of(wide), rule, SEVERITY_WARNING)->fix, "cmd B0 20 00");

    struct rig *matched =
        play("set panel.bits=18\n" START_PLL SET_TIMING "cmd B0 00 00 01 DF 01 0F 00\n"
             "%scmd 29",
             draw);
    EXPECT_SHOWN(matched, 0, 0, 0xFF8200);
    expect_avoided(findings_of(matched), rule);

    struct rig *narrow = play("set panel.bits=18\n" BRING_UP "%s", draw);
    EXPECT_SHOWN(narrow, 0, 0, 0xFF8200);
    expect_raised(findings_of(narrow), rule, SEVERITY_NOTE);

    expect_avoided(LOG_OF(BRING_UP "cmd B0 20 20 01 DF 01 0F 00"), rule);
    expect_raised(LOG_OF(BRING_UP "cmd B0 20 40 01 DF 01 0F 00"), rule, SEVERITY_ERROR);
}

Test(ssd1963_scanout, the_generic_board_is_wired_for_either_width) {
    static const char *const trace =
        "module ssd1963-800x480\n%s\n" START_PLL "cmd E6 04 93 E0\ncmd B0 %s 00 03 1F 01 DF 00\n"
        "cmd B4 04 1F 00 2E 08 00 00 00\ncmd B6 02 0C 00 17 08 00 00\n"
        "cmd F0 00\ncmd 2C FF 83 00\ncmd 29";
    struct rig *narrow = play(trace, "", "00"), *wide = play(trace, "", "20");
    EXPECT_SHOWN(narrow, 0, 0, 0xFF8200);
    EXPECT_SHOWN(wide, 0, 0, 0xFF8300);
    expect_silent(findings_of(narrow));
    expect_silent(findings_of(wide));
    expect_raised(LOG_OF(trace, "set panel.bits=24", "00"), RULE_SSD1963_PANEL_TYPE,
                  SEVERITY_WARNING);

    /* A fix keeps the width that the firmware chose. */
    const struct findings *log =
        LOG_OF("set panel.bits=auto\n" BRING_UP "cmd B0 00 00 01 E0 01 0F 00");
    expect_contains(expect_raised(log, RULE_PANEL_SIZE, SEVERITY_ERROR)->fix, "cmd B0 00 00 01 DF");
}

/* Section 9.72's example: FPR 13892 gives a serial panel 5.3 MHz. */
Test(ssd1963_scanout, a_serial_pixel_takes_four_clocks) {
    struct rig *rig = play(BRING_UP "cmd E6 00 36 44\ncmd B0 20 60 01 DF 01 0F 00\n"
                                    "cmd B4 02 0C 00 28 03 00 00 02");
    struct video_timing timing;
    cr_assert(board_timing(rig->board, &timing));
    cr_assert_float_eq(timing.pclk_hz, 5.3e6, 400);
    cr_assert_float_eq(video_refresh_hz(&timing), 5.3e6 / 4 / (525 * 288), 1e-3);
    cr_assert_eq(timing.h.back_porch, 36 * 4 + 2);
    cr_assert_eq(findings_of(rig)->count, 1);
}

Test(ssd1963_scanout, data_past_the_total_is_cut_off) {
    expect_avoided(LOG_OF(BRING_UP "cmd B4 02 0C 00 2D 03 00 00 00"), RULE_SSD1963_PERIOD);
    struct rig *rig = play(BRING_UP "cmd B4 02 0C 00 2E 03 00 00 00\ncmd B6 01 1F 00 11 01 00 00");
    expect_raised(findings_of(rig), RULE_SSD1963_PERIOD, SEVERITY_ERROR);
    EXPECT_SHOWN(rig, 478, 270, BLACK);
    EXPECT_SHOWN(rig, 479, 270, WHITE);
    EXPECT_SHOWN(rig, 478, 271, WHITE);
}

Test(ssd1963_scanout, sync_may_overlap_data) {
    expect_avoided(LOG_OF(BRING_UP "cmd B4 02 0C 00 28 27 00 00 00"), RULE_SSD1963_SYNC_OVERLAP);
    expect_raised(LOG_OF(BRING_UP "cmd B4 02 0C 00 28 28 00 00 00"), RULE_SSD1963_SYNC_OVERLAP,
                  SEVERITY_NOTE);
}

/* ---- Tearing. A line takes 58.33 us, and TE falls as line 0 begins. ---- */

#define AT_LINE_0 BRING_UP "cycle 40ns\ncmd 35 00\nuntil TE 1 20ms\nuntil TE 0 20ms\n"

Test(ssd1963_scanout, a_write_that_overtakes_the_beam_really_tears) {
    /* The write starts 100 lines behind, at 19.2 us a row, and so catches up at row 149. */
    struct rig *rig = start(AT_LINE_0 "wait 5833us\ncmd 2C\nfill 130560 F800\nuntil TE 1 20ms");
    EXPECT_SHOWN(rig, 479, 147, BLACK);
    EXPECT_SHOWN(rig, 479, 151, RED);
    expect_contains(
        expect_raised(findings_of(rig), RULE_SSD1963_TEARING, SEVERITY_WARNING)->message,
        "on line 99");
}

Test(ssd1963_scanout, a_write_on_one_side_of_the_beam_does_not) {
    const enum rule rule = RULE_SSD1963_TEARING;
    /* Line 20 is taken 1171.1 us in, and line 29 at 1696.1 us. The window takes 8.5 us to fill. */
    expect_avoided(LOG_OF(AT_LINE_0 "wait 1169us\n" RED_RECTANGLE), rule);
    expect_raised(LOG_OF(AT_LINE_0 "wait 1171us\n" RED_RECTANGLE), rule, SEVERITY_WARNING);
    expect_raised(LOG_OF(AT_LINE_0 "wait 1687us\n" RED_RECTANGLE), rule, SEVERITY_WARNING);
    expect_avoided(LOG_OF(AT_LINE_0 "wait 1689us\n" RED_RECTANGLE), rule);

    /* Slower than the beam, but a frame behind it all the way. */
    expect_avoided(LOG_OF(AT_LINE_0 "wait 100us\ncycle 200ns\ncmd 2C\nfill 130560 F800"), rule);
}

Test(ssd1963_scanout, only_a_visible_change_can_tear) {
    const enum rule rule = RULE_SSD1963_TEARING;
    expect_raised(LOG_OF(BRING_UP "cmd 2C\nfill 130560 F800"), rule, SEVERITY_NOTE);
    expect_avoided(LOG_OF(BRING_UP "cmd 2C\nfill 130560 0000"), rule);
    expect_avoided(LOG_OF(BRING_UP "pin BL_E 0\ncmd 2C\nfill 130560 F800\npin BL_E 1"), rule);
    expect_avoided(LOG_OF(BRING_UP "cmd 2B 01 10 02 1F\ncmd 2C\nfill 130560 F800"), rule);
}
