/* A bare panel's glass, driven by the host. */
#include "tests/models/ssd1963/checks.h"

#define AFY "module afy43-gt911\n"
#define KWH "module kwh43\n"

/* Blue, with one pixel of another colour at 100, 50. */
static void send_picture(struct rig *rig, uint32_t color) {
    struct image image;
    cr_assert(image_create(&image, 480, 272));
    for (size_t i = 0; i < image_area(&image); i++)
        image.pixels[i] = BLUE;
    image_row(&image, 50)[100] = color;
    board_send_image(rig->board, &image);
    image_free(&image);
}

static struct rig *show_picture(const char *trace, uint32_t color) {
    struct rig *rig = start(trace);
    send_picture(rig, color);
    board_finish(rig->board);
    return rig;
}

Test(panel_glass, undriven_glass_has_its_idle_colour) {
    struct rig *black = play(AFY "wait 1s"), *white = play(KWH "wait 1s");
    EXPECT_SHOWN(black, 0, 0, BLACK);
    EXPECT_SHOWN(white, 0, 0, WHITE);
    cr_assert_not(board_timing(white->board, &(struct video_timing){0}));
    cr_assert_eq(board_next_frame(white->board), NEVER);
    struct rig *stopped = play(KWH "rgb pclk=9MHz h=41,2,2 v=10,2,2\nwait 1s\nrgb off");
    EXPECT_SHOWN(stopped, 0, 0, WHITE);
}

Test(panel_glass, following_de_ignores_the_porches) {
    struct rig *rig = show_picture(AFY "rgb pclk=9MHz h=4,30,17 v=4,2,14", RED);
    EXPECT_SHOWN(rig, 100, 50, RED);
    EXPECT_SHOWN(rig, 479, 271, BLUE);
}

Test(panel_glass, following_the_syncs_counts_to_the_typical_start) {
    struct rig *early =
        show_picture(AFY "set panel.mode=sync\nrgb pclk=9MHz h=4,30,17 v=4,2,14", RED);
    EXPECT_SHOWN(early, 91, 44, RED);
    EXPECT_SHOWN(early, 470, 265, BLUE);
    EXPECT_SHOWN(early, 471, 265, BLACK);
    EXPECT_SHOWN(early, 470, 266, BLACK);

    struct rig *late =
        show_picture(KWH "set panel.mode=sync\nrgb pclk=9MHz h=41,5,2 v=10,3,2", RED);
    EXPECT_SHOWN(late, 103, 51, RED);
    EXPECT_SHOWN(late, 2, 1, BLACK);
    EXPECT_SHOWN(late, 3, 0, BLACK);
}

Test(panel_glass, eighteen_lines_carry_the_top_six_bits) {
    struct rig *rig =
        show_picture(KWH "set panel.bits=18\nrgb pclk=9MHz h=41,2,2 v=10,2,2", 0xFC8103);
    EXPECT_SHOWN(rig, 100, 50, 0xFF8200);
}

/* A line is 52.5 us and a frame 15.015 ms. The last active line, 284, ends at 14.91 ms. */
Test(panel_glass, an_image_waits_for_the_next_frame) {
    struct rig *rig = start(KWH "rgb pclk=10MHz h=41,2,2 v=10,2,2");
    send_picture(rig, RED);
    cr_assert_eq(board_next_frame(rig->board), MICROSECONDS(14910));
    play_on(rig, "at 1ms");
    send_picture(rig, GREEN);
    play_on(rig, "at 14909us");
    EXPECT_SHOWN(rig, 100, 50, WHITE);
    EXPECT_COLOR(board_glass(rig->board), 100, 50, RED);
    play_on(rig, "at 14910us");
    EXPECT_SHOWN(rig, 100, 50, RED);
    cr_assert_eq(board_next_frame(rig->board), MICROSECONDS(14910 + 15015));
    play_on(rig, "at 30ms");
    EXPECT_SHOWN(rig, 100, 50, GREEN);
    cr_assert_eq(board_counts(rig->board).frames, 2);
}

Test(panel_glass, an_image_needs_signals) {
    expect_raised(findings_of(show_picture(KWH "wait 1ms", RED)), RULE_PANEL_NO_SIGNALS,
                  SEVERITY_WARNING);
    struct rig *rig = start(KWH "wait 1ms");
    send_picture(rig, RED);
    play_on(rig, "rgb pclk=9MHz h=41,2,2 v=10,2,2");
    board_finish(rig->board);
    expect_avoided(findings_of(rig), RULE_PANEL_NO_SIGNALS);
    EXPECT_SHOWN(rig, 100, 50, RED);
}

Test(panel_glass, glass_that_follows_the_syncs_needs_pulses) {
    static const char *const trace =
        "module rvt43\nset controller=none\nset panel.mode=%s\nrgb pclk=9MHz %s";
    const struct findings *log = LOG_OF(trace, "sync", "h=0,40,5 v=0,8,8");
    expect_contains(expect_raised(log, RULE_PANEL_H_SYNC, SEVERITY_ERROR)->fix, "h=4,36,5");
    expect_raised(log, RULE_PANEL_V_SYNC, SEVERITY_ERROR);
    expect_silent(LOG_OF(trace, "sync", "h=1,39,5 v=1,7,8"));
    expect_silent(LOG_OF(trace, "de", "h=0,40,5 v=0,8,8"));
}
