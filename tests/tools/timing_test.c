#include "tests/support/harness.h"

#include <cJSON.h>
#include <string.h>

#define CHECK(...) TFTSIM("timing", "check", __VA_ARGS__)
#define TYPICAL "--pclk", "9MHz", "--h", "4,36,5", "--v", "2,6,8"

static void expect_status(struct ran ran, int status, const char *text) {
    cr_assert_eq(ran.status, status, "%s%s", ran.out, ran.err);
    expect_contains(text_of("%s%s", ran.out, ran.err), text);
}

/* With each run of spaces as one, so that a test does not fix the columns. */
static const char *squeezed(const char *text) {
    char buffer[8192];
    size_t length = 0;
    for (; *text && length < sizeof buffer - 1; text++) {
        if (text[0] != ' ' || text[1] != ' ')
            buffer[length++] = *text;
    }
    return text_of("%.*s", (int)length, buffer);
}

Test(timing_command, prints_each_figure_with_its_limits_and_margin) {
    const struct ran ran = CHECK(TYPICAL);
    expect_status(ran, 0, "passed");
    expect_contains(squeezed(ran.out), "pixel clock 9 MHz 5 MHz 9 MHz 12 MHz 3 MHz ok\n");
    expect_contains(squeezed(ran.out), "horizontal back porch 36 40 with sync 36 40 255 4 ok\n");
    expect_contains(squeezed(ran.out), "frame rate 59.52 Hz - - - - no limit\n");
}

Test(timing_command, a_warning_fails_unless_it_is_allowed) {
    expect_status(CHECK(TYPICAL, "--h", "4,26,15"), 1, "[panel.h-back-porch]");
    expect_status(CHECK(TYPICAL, "--h", "4,26,15", "--fail-on", "error"), 0, "too low");
    expect_status(CHECK(TYPICAL, "--h", "4,26,15", "--allow", "panel.h-back-porch"), 0, "allowed");
    expect_status(CHECK(TYPICAL, "--de", "low"), 1, "[panel.polarity]");
    expect_status(CHECK(TYPICAL, "--sample", "rising"), 1, "[panel.clock-edge]");
    expect_status(CHECK(TYPICAL, "--hsync", "low", "--sample", "falling"), 0, "no findings");
    expect_status(CHECK(TYPICAL, "--size", "480x270"), 1, "[panel.size]");
}

Test(timing_command, misuse_is_trouble) {
    expect_status(TFTSIM("timing"), 2, "check|solve");
    expect_status(TFTSIM("timing", "chek"), 2, "check");
    expect_status(CHECK("--pclk", "9MHz", "--h", "4,36,5"), 2, "--v is missing");
    expect_status(CHECK(TYPICAL, "--h", "4,36"), 2, "SYNC,BACK,FRONT");
    expect_status(CHECK(TYPICAL, "--h", "4,36,5,1"), 2, "SYNC,BACK,FRONT");
    expect_status(CHECK(TYPICAL, "--v", "2,x,8"), 2, "back porch");
    expect_status(CHECK(scratch_file("empty.dts", "")), 2, "empty.dts");
    expect_status(CHECK(TYPICAL, "--svg", scratch_path("no/such/folder.svg")), 2, "folder.svg");
    expect_status(CHECK(TYPICAL, "--json", "/dev/full"), 2, "/dev/full");
    expect_status(TFTSIM("timing", "solve", "--format", "dtb"), 2, "dts");
    expect_status(TFTSIM("timing", "solve", "--refresh", "0"), 2, "0");
}

Test(timing_command, options_supply_what_a_fragment_cannot) {
    const char *path = scratch_file(
        "lcd.c", ".pclk_hz = CLOCK, .h_res = WIDTH, .v_res = HEIGHT,\n"
                 ".hsync_pulse_width = 4, .hsync_back_porch = 36, .hsync_front_porch = 5,\n"
                 ".vsync_pulse_width = 2, .vsync_back_porch = 6, .vsync_front_porch = 8,\n");
    expect_status(CHECK(path), 2, "lcd.c:1: error: cannot resolve pclk_hz: CLOCK");
    expect_status(CHECK(path, "--pclk", "9 MHz", "--size", "480x272"), 0, "59.52 Hz");
}

static double number_at(const cJSON *root, const char *group, const char *object, const char *key) {
    const cJSON *item = cJSON_GetObjectItem(cJSON_GetObjectItem(root, group), object);
    return cJSON_GetNumberValue(key ? cJSON_GetObjectItem(item, key) : item);
}

Test(timing_command, json_has_the_timing_and_the_figures) {
    const struct ran ran =
        CHECK("--pclk", "9MHz", "--h", "44,-38,46", "--v", "2,6,8", "--json", "-");
    cJSON *root = cJSON_Parse(ran.out);
    cr_assert_not_null(root, "%s", ran.out);
    cr_assert(cJSON_IsFalse(cJSON_GetObjectItem(root, "passed")));
    cr_assert_eq(number_at(root, "timing", "pclk_hz", NULL), 9e6);
    cr_assert_eq(number_at(root, "timing", "h", "total"), 532);
    cr_assert_eq(number_at(root, "figures", "h_back_porch", "value"), -38);
    cr_assert_eq(number_at(root, "figures", "h_back_porch", "datasheet_value"), 6);
    cr_assert_eq(number_at(root, "figures", "h_back_porch", "margin"), -30);
    cJSON_Delete(root);
}

Test(timing_command, the_drawing_keeps_text_as_text_and_survives_broken_timings) {
    const char *module = scratch_file("odd.json", "{\"format\": 1, \"name\": \"<a>&\", \"panel\": "
                                                  "{\"width\": 480, \"height\": 272}}");
    const char *svg = CHECK(TYPICAL, "--module", module, "--svg", "-").out;
    expect_contains(svg, "&lt;a&gt;&amp;");
    expect_contains(svg, "480 × 272");

    svg = CHECK("--pclk", "900MHz", "--h", "44,-60,-9", "--v", "0,0,0", "--svg", "-").out;
    expect_contains(svg, "The sync pulse overlaps the data.");
    expect_contains(svg, "</svg>\n");
    cr_assert(!strstr(svg, "nan") && !strstr(svg, "inf") && !strstr(svg, "=\"-"), "%s", svg);
}

Test(timing_command, solve_pipes_into_check_and_fails_on_the_impossible) {
    const struct ran solved = TFTSIM("timing", "solve", "--refresh", "50", "--format", "ltdc");
    const char *const check[] = {built("tftsim"), "timing", "check", "-", NULL};
    expect_status(run_argv(solved.out, check), 0, "7.56 MHz");

    const struct ran impossible = TFTSIM("timing", "solve", "--refresh", "120");
    expect_status(impossible, 1, "panel.pclk");
    cr_assert_str_empty(impossible.out);
}

Test(timing_command, a_report_never_replaces_a_file_that_the_trace_includes) {
    const char *text = "module kwh43\nrgb pclk=9MHz h=4,39,8 v=4,8,8\n";
    const char *included = scratch_file("included.trace", text);
    const char *top = scratch_file("top.trace", "include included.trace\n");
    expect_status(CHECK(top, "--svg", included), 2, "--svg would replace an input");
    expect_status(CHECK(top, "--json", included), 2, "--json would replace an input");
    cr_assert_str_eq(file_contents(included, NULL), text);
}
