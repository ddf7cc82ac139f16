#include "tests/sim/scenario/helpers.h"

#define FAST_CLOCK "{'do': 'cmd E6 03 D7 09'}, {'wait': '20ms'}"

Test(scenario_expect, a_pixel_shows_what_was_just_drawn_wherever_the_beam_is) {
    for (int32_t delay_ms = 0; delay_ms < 18; delay_ms += 2)
        expect_passed(play_steps(text_of("{'wait': '%dms'}, " RED_BOX
                                         ", {'expect': {'pixel': [10, 20], 'color': '#FF0000'}}",
                                         delay_ms)));
}

Test(scenario_expect, a_wrong_pixel_fails_at_its_step_and_the_run_goes_on) {
    struct rig *rig = play_steps("{'expect': {'pixel': [9, 20], 'color': '#FF0000'}},\n" RED_BOX);
    const struct finding *finding =
        expect_unmet(rig, "step 2: pixel 9, 20 is #000000, not #FF0000");
    cr_expect_eq(finding->origin.line, 2);
    cr_expect_str_eq(finding->origin.file, scratch_path("s.json"));
    cr_expect_eq(image_row(board_screen(rig->board), 20)[10], 0xFF0000);
}

Test(scenario_expect, the_tolerance_holds_for_each_channel) {
    const char *step = "{'expect': {'pixel': [0, 0], 'color': '#030303', 'tolerance': %d}}";
    expect_avoided(findings_of(play_steps(text_of(step, 3))), RULE_EXPECT_FAILED);
    expect_unmet(play_steps(text_of(step, 2)), "is #000000");
}

Test(scenario_expect, looks_in_a_row_share_one_frame) {
    const char *look = "{'expect': {'pixel': [0, 0], 'color': 'black'}}";
    cr_expect_eq(board_now(play_steps(look)->board),
                 board_now(play_steps(text_of("%s, %s, %s", look, look, look))->board));
}

Test(scenario_expect, a_long_within_is_waited_out_in_few_looks) {
    const struct finding *finding = expect_unmet(
        play_steps("{'expect': {'pixel': [0, 0], 'color': 'white', 'within': '86400s'}}"), "after");
    cr_expect(finding->time_ps >= SECONDS(86400) && finding->time_ps < SECONDS(86401));
}

Test(scenario_expect, a_pin_is_looked_at_now_or_waited_for) {
    const char *steps =
        "{'press': {'x': 1, 'y': 1}}, {'expect': {'pin': 'TP_INT', 'level': 0, 'within': '%s'}}";
    expect_unmet(play_steps(text_of(steps, "0")), "step 3: TP_INT is 1, not 0");
    expect_passed(play_steps(text_of(steps, "50ms")));
}

Test(scenario_expect, an_expected_finding_fails_nothing_but_others_still_do) {
    cr_expect_not(rig_passed(play_steps(FAST_CLOCK)));
    expect_passed(play_steps(FAST_CLOCK ", {'expect': {'finding': 'panel.pclk'}}"));
    cr_expect_not(rig_passed(play_steps(FAST_CLOCK ", {'do': 'i2c 38 w A3 r 1 = 00'},"
                                                   "{'expect': {'finding': 'panel.pclk'}}")));
}

Test(scenario_expect, a_finding_that_never_comes_fails_at_its_step) {
    struct rig *rig = play_steps("{'expect': {'finding': 'panel.pclk'}},\n{'wait': '1s'}");
    cr_expect_eq(expect_unmet(rig, "panel.pclk was expected")->origin.line, 2);
    expect_unmet(play_steps("{'expect': {'finding': 'expect.failed'}}"), "was expected");
}

Test(scenario_expect, a_finding_has_until_the_end_unless_within_says_otherwise) {
    expect_passed(play_steps("{'expect': {'finding': 'panel.pclk'}}, " FAST_CLOCK));
    struct rig *rig =
        play_steps("{'expect': {'finding': 'panel.pclk', 'within': '1s'}}, " FAST_CLOCK);
    cr_expect_eq(expect_unmet(rig, "after 1 s, panel.pclk was expected")->count, 1);
}

Test(scenario_expect, the_closing_checks_count) {
    const char *steps = "{'do': 'cmd 28'}, " RED_BOX ", {'expect': {'%s': 'ssd1963.display-off'}}";
    expect_passed(play_steps(text_of(steps, "finding")));
    expect_unmet(play_steps(text_of(steps, "no-finding")), "was raised, and must not be");
}

Test(scenario_expect, no_finding_looks_back_and_not_ahead) {
    expect_passed(play_steps("{'expect': {'no-finding': 'panel.pclk'}}, " FAST_CLOCK
                             ", {'expect': {'finding': 'panel.pclk'}}"));
    expect_unmet(play_steps(FAST_CLOCK ", {'expect': {'no-finding': 'panel.pclk'}}, {'wait': 0}"),
                 "step 4: panel.pclk was raised");
}

Test(scenario_expect, a_severity_is_exact_for_a_finding_and_the_least_for_no_finding) {
    /* A back porch that glass which follows DE tolerates: a warning. */
    const char *steps = "{'do': 'cmd B4 02 0C 00 1E 03 00 00 00'}, {'wait': '40ms'},"
                        "{'expect': {'%s': 'panel.h-back-porch', 'severity': '%s'}}";
    expect_passed(play_steps(text_of(steps, "finding", "warning")));
    expect_unmet(play_steps(text_of(steps, "finding", "error")), "is warning, not error");
    expect_unmet(play_steps(text_of(steps, "finding", "note")), "is warning, not note");
    expect_passed(play_steps(text_of(steps, "no-finding", "error")));
    expect_unmet(play_steps(text_of(steps, "no-finding", "note")), "must not be");
}

Test(scenario_expect, firmware_that_ends_fails_its_scenario_even_where_that_is_allowed) {
    const char *text = "{'firmware': 'true', %s 'steps': [{'wait': '1s'},"
                       "{'expect': {'pin': 'TP_INT', 'level': 1}}]}";
    struct rig *rig = play_json(text_of(text, ""), false);
    cr_expect_not(rig_passed(rig));
    cr_expect_null(findings_worst(findings_of(rig), RULE_EXPECT_FAILED));
    expect_unmet(play_json(text_of(text, "'allow': ['firmware.exit'],"), false),
                 "step 2: the firmware ended before this could be checked");
}

static const char *with_example(const char *steps) {
    return text_of("{'firmware': ['%s'], 'steps': [%s]}", built("examples/sketch"), steps);
}

Test(scenario_expect, steps_keep_their_times_on_the_clock_of_firmware) {
    struct rig *rig =
        play_json(with_example("{'wait': '1s'}, {'do': 'press 0 9 9'},"
                               "{'expect': {'pin': 'TP_INT', 'level': 0, 'within': '50ms'}}"),
                  false);
    expect_passed(rig);
    size_t count = 0;
    const struct touch_event *touches = board_touches(rig->board, &count);
    cr_assert_eq(count, 1);
    cr_expect(touches[0].time_ps >= SECONDS(1) && touches[0].time_ps < MILLISECONDS(1001));
    cr_expect_gt(board_counts(rig->board).pixels, 0);
}

Test(scenario_expect, a_statement_may_not_wait_while_firmware_stands_still) {
    struct error error;
    cr_assert_not(try_scenario(scratch_rig(), with_example("{'do': 'wait 1s'}"), false, &error));
    expect_contains(error.cause, "use a \"wait\" step");
}

Test(scenario_expect, firmware_that_hangs_fails_after_the_timeout) {
    struct rig *rig = play_json(
        "{'firmware': ['sleep', '60'], 'timeout': '50ms', 'steps': [{'wait': '1s'}]}", false);
    cr_expect_not_null(findings_worst(findings_of(rig), RULE_FIRMWARE_HANG));
    cr_expect_not(rig_passed(rig));
}
