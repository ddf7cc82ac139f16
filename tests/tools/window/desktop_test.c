/* The real window, under Xvfb. */
#include "sim/report/png.h"
#include "tests/tools/window/xvfb.h"

#include <string.h>
#include <unistd.h>

enum { BLACK = 0x000000, RED = 0xFF0000, CYAN = 0x00FFFF, WHITE = 0xFFFFFF };

static struct live tftsim;

TestSuite(window_desktop, .init = xvfb_start, .fini = xvfb_stop);

static const char *trace_of(const char *statements) {
    return scratch_file(
        "input.trace",
        text_of("%s%s", file_contents("tests/cases/parts/rvt43-init.trace", NULL), statements));
}

static void quit(void) {
    XDOTOOL("key", "q");
    cr_assert_eq(live_wait(&tftsim), 0, "%s", tftsim.text);
}

static uint32_t saved_pixel(const char *name, int32_t x, int32_t y) {
    struct image image = {0};
    struct error error;
    WAIT_UNTIL(access(scratch_path(name), F_OK) == 0);
    cr_assert(image_load(&image, scratch_path(name), &error), "%s", error.cause);
    cr_assert(image.width == 480 && image.height == 272);
    const uint32_t color = image_row(&image, y)[x];
    image_free(&image);
    return color;
}

Test(window_desktop, shows_the_glass_or_the_frame_buffer_and_saves_either) {
    START_TFTSIM(&tftsim, ON_A_PIPE, "run",
                 trace_of("cmd 2C\nfill 130560 F800\ncmd enter_invert_mode\n"), "--window", "--out",
                 scratch_path("out"));
    live_expect(&tftsim, "passed");
    xvfb_find_window();
    WAIT_UNTIL(xvfb_pixel(20, 20) == CYAN);
    XDOTOOL("key", "s", "f", "s");
    WAIT_UNTIL(xvfb_pixel(20, 20) == RED);
    cr_assert_eq(saved_pixel("out/screenshot-1.png", 20, 20), CYAN);
    cr_assert_eq(saved_pixel("out/screenshot-2.png", 20, 20), RED);

    XDOTOOL("key", "h");
    WAIT_UNTIL(xvfb_pixel(20, 20) != RED);
    XDOTOOL("key", "Escape");
    WAIT_UNTIL(xvfb_pixel(20, 20) == RED);
    xvfb_point(20, 20);
    XDOTOOL("key", "1");
    WAIT_UNTIL(xvfb_window().width == 480);
    quit();
}

Test(window_desktop, shows_the_scan_in_slow_motion) {
    /* Black and white change places in each frame. */
    const char *flashes = "cmd 35 00\n";
    for (int32_t i = 0; i < 500; i++)
        flashes =
            text_of("%suntil TE 0 40ms\nuntil TE 1 40ms\ncmd %s\n", flashes, i % 2 ? "20" : "21");
    START_TFTSIM(&tftsim, ON_A_PIPE, "run", trace_of(flashes), "--speed", "1/30");
    xvfb_find_window();
    WAIT_UNTIL(xvfb_pixel(100, 10) == WHITE && xvfb_pixel(100, 260) == BLACK);
    quit();
}

/* The example firmware draws on this. */
enum { PAPER = 0x182031 };

/* The finger's mark covers both pixels, and the firmware's ink only the first. */
static void click_a_dot(void) {
    xvfb_find_window();
    WAIT_UNTIL(xvfb_pixel(200, 100) == PAPER);
    xvfb_point(200, 100);
    XDOTOOL("mousedown", "1");
    WAIT_UNTIL(xvfb_pixel(200, 110) != PAPER && xvfb_pixel(200, 100) != xvfb_pixel(200, 110));
    XDOTOOL("mouseup", "1");
    WAIT_UNTIL(xvfb_pixel(200, 110) == PAPER);
    cr_assert_neq(xvfb_pixel(200, 100), PAPER);
}

Test(window_desktop, a_click_reaches_the_firmware_and_its_recording_replays) {
    const char *record = scratch_file("tests/click.json", ""), *seen = scratch_path("seen.png"),
               *replayed = scratch_path("replayed.png");
    START_TFTSIM(&tftsim, ON_A_PIPE, "run", "--firmware", built("examples/sketch"), "--record",
                 record, "--png", seen);
    click_a_dot();

    xvfb_point(260, 120);
    XDOTOOL("keydown", "ctrl", "mousedown", "1");
    WAIT_UNTIL(xvfb_pixel(219, 151) != PAPER);
    xvfb_point(330, 70);
    XDOTOOL("mouseup", "1", "keyup", "ctrl");
    WAIT_UNTIL(xvfb_pixel(330, 70) != PAPER && xvfb_pixel(330, 59) == PAPER);
    quit();

    const char *scenario = file_contents(record, NULL);
    expect_contains(scenario, "{\"press\": {\"id\": 0, \"x\": 200, \"y\": 100}}");
    expect_contains(scenario, "{\"move\": {\"id\": 1, \"x\": 149, \"y\": 201}}");
    expect_contains(scenario, "gesture zoom-in");
    const struct ran replay = TFTSIM("run", record, "--png", replayed);
    cr_assert_eq(replay.status, 0, "%s%s", replay.out, replay.err);
    cr_assert_neq(saved_pixel("replayed.png", 200, 100), PAPER);
    expect_same_file(seen, replayed);
}

Test(window_desktop, a_click_reaches_a_scenarios_firmware) {
    const char *scenario =
        scratch_file("idle.json", "{\"firmware\": [\"sketch\"], \"module\": \"rvt43-resistive\", "
                                  "\"steps\": [{\"wait\": \"1000s\"}]}");
    const char *record = scratch_path("click.json");
    START_TFTSIM(&tftsim, ON_A_TERMINAL, "run", scenario, "--record", record);
    click_a_dot();
    live_type(&tftsim, "\003"); /* Ctrl-C, which the firmware gets too */
    cr_assert_eq(live_wait(&tftsim), 0, "%s", tftsim.text);
    cr_assert_eq(TFTSIM("run", record, "--png", scratch_path("replayed.png")).status, 0);
    cr_assert_neq(saved_pixel("replayed.png", 200, 100), PAPER);
}

Test(window_desktop, records_a_swipe_after_a_trace_with_its_options) {
    const char *record = scratch_file("tests/swipe.json", "");
    START_TFTSIM(&tftsim, ON_A_PIPE, "run", trace_of(""), "--record", record, "--set",
                 "panel.bits=18", "--allow", "panel.pclk");
    live_expect(&tftsim, "passed");
    xvfb_find_window();
    xvfb_point(400, 100);
    XDOTOOL("mousedown", "1");
    xvfb_point(100, 100);
    WAIT_UNTIL(xvfb_pixel(100, 105) != BLACK);
    XDOTOOL("mouseup", "1");
    WAIT_UNTIL(xvfb_pixel(100, 105) == BLACK);
    quit();

    static const char *const parts[] = {
        "\"module\": \"rvt43-ft5446\"", "\"panel.bits\"", "\"panel.pclk\"",
        "\"../input.trace\"",           "gesture left",   "release"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        expect_contains(file_contents(record, NULL), parts[i]);
    expect_contains(TFTSIM("run", record, "--json", "-").out, "\"up\"");
}

Test(window_desktop, stays_live_at_the_shells_prompt) {
    const char *record = scratch_path("session.json");
    START_TFTSIM(&tftsim, ON_A_TERMINAL, "shell", "--record", record);
    xvfb_find_window();
    live_type(&tftsim, text_of("include %s\rcmd 2C\rfill 130560 F800\rcmd 21\r", trace_of("")));
    WAIT_UNTIL(xvfb_pixel(20, 260) == CYAN);
    xvfb_point(100, 100);
    XDOTOOL("mousedown", "1");
    WAIT_UNTIL(xvfb_pixel(100, 105) != CYAN);
    live_type(&tftsim, "wait 400ms\ri2c 38 w 02 r 1 = 01\rhelp quit\r");
    live_expect(&tftsim, "Ctrl-D");

    XDOTOOL("mouseup", "1", "key", "q");
    WAIT_UNTIL(access(record, F_OK) == 0);
    live_type(&tftsim, "cmd A1\rread 2\r");
    live_expect(&tftsim, "01 57");
    live_type(&tftsim, "quit\r");
    cr_assert_eq(live_wait(&tftsim), 0, "%s", tftsim.text);

    cr_assert_eq(TFTSIM("run", record, "--png", scratch_path("replayed.png")).status, 0);
    cr_assert_eq(saved_pixel("replayed.png", 20, 260), CYAN);
    expect_contains(file_contents(scratch_path("session.json.trace"), NULL), "press 9 100 100\n");
}
