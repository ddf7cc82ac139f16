#include "sim/report/html.h"
#include "tests/sim/scenario/helpers.h"

static const char *page_of(const struct rig *rig, const char *title) {
    struct error error;
    cr_assert(html_save(rig, title, scratch_path("page.html"), &error), "%s", error.cause);
    return file_contents(scratch_path("page.html"), NULL);
}

static size_t occurrences(const char *text, const char *part) {
    size_t count = 0;
    for (; (text = strstr(text, part)) != NULL; text++)
        count++;
    return count;
}

/* The page is also well-formed XML, so Python's parser can check it and unpack its picture. */
Test(html_report, holds_the_screenshot_and_nothing_from_outside) {
    struct rig *rig =
        play("include scenarios/traces/test-card.trace\npress 0 1 1\ncmd E6 03 D7 09\n");
    const char *page = page_of(rig, "card");
    const char *script =
        "import base64, sys, xml.etree.ElementTree as tree\n"
        "source = tree.parse(sys.stdin).find('.//img').get('src')\n"
        "open(sys.argv[1], 'wb').write(base64.b64decode(source.split(',')[1], validate=True))";
    const char *const unpack[] = {
        "/usr/bin/env", "python3", "-c", script, scratch_path("inline.png"), NULL};
    const struct ran ran = run_argv(page, unpack);
    cr_assert_eq(ran.status, 0, "%s", ran.err);

    struct image image;
    struct error error;
    cr_assert(image_load(&image, scratch_path("inline.png"), &error));
    cr_expect_arr_eq(image.pixels, board_screen(rig->board)->pixels, sizeof(uint32_t) * 480 * 272);
    image_free(&image);
    cr_expect_eq(occurrences(page, "src="), 1);
    cr_expect_eq(
        occurrences(page, "<script") + occurrences(page, "href=") + occurrences(page, "url("), 0);
}

Test(html_report, gives_the_findings_with_their_fixes_and_the_timing_plot) {
    const char *page = page_of(play(BRING_UP "cmd E6 03 D7 09\n"), "fast");
    expect_contains(page, "<span class=\"badge failed\">");
    expect_contains(page, "<code>panel.pclk</code>");
    expect_contains(page, "<b>Fix</b> &quot;cmd E6 ");
    expect_contains(page, "<div class=\"timing\">\n<svg");
}

Test(html_report, plots_no_timing_for_a_controller_that_was_never_addressed) {
    cr_expect_eq(occurrences(page_of(play("wait 1ms\n"), "idle"), "<svg"), 0);
}

Test(html_report, keeps_the_users_text_as_text) {
    struct rig *rig = play("wait 1ms\n");
    board_findings(rig->board)->origin = (struct origin){"<i>.trace", 1};
    struct finding *finding = finding_unmet(board_findings(rig->board), 0, "<i>");
    finding_fix(finding, "<i>");
    finding_cite(finding, "<i>");
    const char *page = page_of(rig, "<i>");
    cr_expect_eq(occurrences(page, "<i>"), 0);
    cr_expect_eq(occurrences(page, "&lt;i&gt;"), 6);
}

Test(html_report, draws_a_path_for_each_touch) {
    const char *page = page_of(play("press 0 10 20\npress 1 300 200\nmove 0 30 40\nwait 5ms\n"
                                    "release 0\npress 0 7 8\n"),
                               "touches");
    expect_contains(page, "points=\"10,20 30,40 30,40 \"");
    expect_contains(page, "points=\"300,200 \"");
    expect_contains(page, "<td>10, 20</td><td>30, 40</td><td>5 ms</td>");
    cr_expect_eq(occurrences(page, "to the end"), 2);
}

Test(html_report, states_a_dimmed_backlight) {
    const char *page =
        page_of(play("set wiring.pwm=backlight\n" BRING_UP "cmd BE 06 80 01 00 00 00\n"), "dim");
    expect_contains(page, "with the backlight dimmed to 50");
}

Test(html_report, draws_a_waveform_and_a_comparison_with_their_finding) {
    struct rig *rig = play("wait 1ms\n");
    finding_unmet(board_findings(rig->board), 0, "first");
    finding_unmet(board_findings(rig->board), 0, "second");
    uint32_t pixel = 0;
    const struct image dot = {1, 1, &pixel};
    const uint64_t data = (uint64_t)0x2A << PIN_D0;
    struct evidence evidence = {.waveforms = {{.finding = 0,
                                               .pins = PIN_BIT(PIN_WR) | (uint64_t)0xFF << PIN_D0,
                                               .from_ps = NANOSECONDS(40),
                                               .to_ps = NANOSECONDS(50),
                                               .count = 4,
                                               .points = {{0, PIN_BIT(PIN_WR)},
                                                          {NANOSECONDS(40), data},
                                                          {NANOSECONDS(50), data | PIN_BIT(PIN_WR)},
                                                          {NANOSECONDS(90), PIN_BIT(PIN_WR)}}}},
                                .waveform_count = 1,
                                .comparisons = {{1, dot, dot, dot}},
                                .comparison_count = 1};
    rig->evidence = &evidence;
    const char *page = page_of(rig, "evidence");
    rig->evidence = NULL;

    const char *second = strstr(page, "second</h3>");
    cr_assert(second);
    cr_expect_eq(occurrences(page, "<svg class=\"waveform\""), 1);
    cr_expect_eq(occurrences(second, "<svg class=\"waveform\""), 0);
    expect_contains(page, ">WR</text>");
    expect_contains(page, ">2A</text>");
    expect_contains(page, ">10 ns</text>");
    cr_expect_eq(occurrences(second, "<img"), 3);
}
