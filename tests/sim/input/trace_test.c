#include "sim/input/trace.h"
#include "tests/support/harness.h"

#include <inttypes.h>
#include <string.h>

static struct error error;

static uint32_t pixel_at(struct rig *rig, int32_t x, int32_t y) {
    return image_row(board_screen(rig->board), y)[x];
}

static bool play_file(const char *text) {
    return trace_play_file(new_rig(NULL), scratch_file("main.trace", text), &error);
}

Test(trace, every_spelling_draws_the_same) {
    static const char *const spellings[] = {
        "cmd 2C F800 07E0",
        "CMD\t0x2c,0xF800 , 0X07e0,# comment",
        "  Cmd 2Ch\r\n\r\n data F800h\rDATA 7E0",
        "cmd write_memory_start\xC2\xA0"
        "F800 # caf\xE9\nfill 1 0000007E0",
    };
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        struct rig *rig = play(BRING_UP "%s", spellings[i]);
        cr_assert(pixel_at(rig, 0, 0) == 0xFF0000 && pixel_at(rig, 1, 0) == 0x00FF00 &&
                      pixel_at(rig, 2, 0) == 0,
                  "%s", spellings[i]);
    }
}

Test(trace, a_unit_may_stand_apart) {
    struct rig *rig = new_rig(NULL);
    play_on(rig, "module kwh43\nwait 10 ms\nwait 10µs\nrgb pclk = 9 MHz h=41, 2, 2 v=10,2,2");
    struct video_timing timing;
    cr_assert_eq(board_now(rig->board), MICROSECONDS(10010));
    cr_assert(board_timing(rig->board, &timing) && timing.pclk_hz == 9e6 &&
              video_total(&timing.h) == 525);
}

Test(trace, a_mistake_gives_its_line_and_cause) {
    static const char *const cases[][2] = {
        {"wiat 1ms", "did you mean \"wait\""},
        {"wait 10", "needs a unit"},
        {"wait 1,5ms", "with a point"},
        {"wait", "the form is: wait TIME"},
        {"wait 1ms 2ms", "unexpected \"2ms\""},
        {"// note", "begins with #"},
        {"cmd 2G", "must be hex"},
        {"cmd set_colum_address", "did you mean \"set_column_address\""},
        {"data 1000000", "at most FFFFFF"},
        {"data", "a value is missing"},
        {"data 00 = 00", "unexpected \"=\""},
        {"fill F800", "whole decimal number"},
        {"fill 1000000001 0", "from 0 to 1000000000"},
        {"read 2 = 01", "2 read, but 1 given"},
        {"pin RESTE 0", "did you mean \"RESET\""},
        {"pin RESET 2", "expected 0, 1 or z"},
        {"pin TE 1", "module's output"},
        {"pin WR 1", "bus line"},
        {"until DISP 1 1ms", "host's output"},
        {"cycle 0", "longer than 0"},
        {"i2c BA r 1", "BA is 5D"},
        {"i2c 38 02", "direction"},
        {"i2c 38 w 100", "at most FF"},
        {"spi D0 00 = 00", "2 read, but 1 given"},
        {"press 0 480 0", "x must be from 0 to 479"},
        {"move 1 0 0", "not down"},
        {"rgb pclk=9MHz h=1,2,3 v=1,2,3", "driven by its controller"},
        {"rgb pclk=9MHz h=1,2,3", "v is missing"},
        {"module rvt34", "did you mean \"rvt43\""},
        {"module none.json", "none.json: cannot open"},
        {"set bus.with=8", "did you mean \"bus.width\""},
        {"set bus.width", "missing"},
        {"include none.trace", "none.trace: cannot open"},
        {"include main.trace", "loop"},
        {"screenshot ../up.png", "outside --out"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_assert_not(play_file(text_of("# title\n\n%s\n", cases[i][0])), "%s", cases[i][0]);
        expect_contains(error.cause, cases[i][1]);
        expect_contains(error.file, "main.trace");
        cr_assert_eq(error.line, 3, "%s", cases[i][0]);
    }
}

Test(trace, an_error_in_an_include_is_placed_there) {
    scratch_file("sub folder/inner.trace", "wait 1ms\noops");
    scratch_file("sub folder/outer.trace", "include \"inner.trace\" # beside this file");
    cr_assert_not(play_file("include sub folder/outer.trace"));
    expect_contains(error.file, "sub folder/inner.trace");
    cr_assert_eq(error.line, 2);
}

Test(trace, includes_have_limits) {
    for (int i = 1; i <= TRACE_INCLUDE_DEPTH_LIMIT; i++)
        scratch_file(text_of("%d", i), text_of("include %d\ninclude %d", i + 1, i + 1));
    scratch_file("33", "# nothing");
    cr_assert(play_file("include 30"), "%s", error.cause);
    cr_assert_not(play_file("include 1"));
    expect_contains(error.cause, "nested past the limit");
    cr_assert_not(play_file("include 2"));
    expect_contains(error.cause, "more includes than the limit");
}

/* Whether a statement plays in a run that has already done this much work of a kind. */
static bool plays_after(enum trace_work kind, uint64_t amount, const char *line) {
    struct trace_tally tally = {0};
    tally.work[kind] = amount;
    struct rig *rig = new_rig(&(struct rig_options){.out = scratch_path("out")});
    const bool done =
        trace_play_line(rig, line, (struct origin){scratch_path("main.trace"), 1}, &tally, &error);
    file_set_clear(&tally.included);
    return done;
}

Test(trace, work_out_of_proportion_to_the_text_has_limits) {
    scratch_file("leaf", "wait 1ms\n");
    scratch_file("twice", "include leaf\ninclude ./leaf\n");
    scratch_file("image", "module kwh43\nimage out/a.png\n");
    static const struct {
        enum trace_work kind;
        uint64_t limit, cost;
        const char *line;
    } cases[] = {
        {WORK_INCLUDES, 100000, 3, "include twice"},
        {WORK_REPLAYED_BYTES, 250000000, 9, "include twice"},
        {WORK_FILL_CYCLES, 100000000000, 12, "fill 4 00 00 FF"},
        {WORK_UNCHECKED_READS, 100000000, 5, "read 5"},
        {WORK_UNCHECKED_READS, 100000000, 7, "i2c 38 r 3 w 00 r 4"},
        {WORK_UNCHECKED_READS, 100000000, 0, "read 2 = xx xx"},
        {WORK_PICTURE_PIXELS, 1000000000, 130560, "screenshot a.png"},
        {WORK_PICTURE_PIXELS, 1000000000, 130560, "include image"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const uint64_t room = cases[i].limit - cases[i].cost;
        cr_assert(plays_after(cases[i].kind, room, cases[i].line), "%s", error.cause);
        cr_assert_not(plays_after(cases[i].kind, room + 1, cases[i].line), "%s", cases[i].line);
        expect_contains(error.cause, text_of("than the limit of %" PRIu64, cases[i].limit));
    }
}

Test(trace, simulated_time_has_a_limit) {
    cr_assert(play_file("wait 2592000s"), "%s", error.cause);
    static const char *const cases[] = {
        "wait 2592000s\nwait 1ns", "cycle 100s\nfill 1000000000 0 0 0", "cycle 2592000s\nread 9"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_assert_not(play_file(cases[i]));
        expect_contains(error.cause, "30 days");
        cr_assert_eq(error.line, 2);
    }
}

Test(trace, comments_alone_are_an_empty_input) {
    cr_assert_not(play_file("# nothing\n\n"));
    expect_contains(error.cause, "empty");
}

Test(trace, a_wrong_answer_fails_and_says_what_came) {
    expect_avoided(findings_of(play("cmd A1\nread 5 = 01 57 xx 01 FF")), RULE_EXPECT_FAILED);
    const struct finding *finding = expect_raised(findings_of(play("cmd A1\nread 3 = xx 57 62")),
                                                  RULE_EXPECT_FAILED, SEVERITY_ERROR);
    cr_assert_str_eq(finding->message, "the read gave 01 57 61, expected xx 57 62");
    cr_assert_eq(finding->origin.line, 2);

    static const char *const unmet[] = {"i2c 38 w A3 r 1 = 55", "i2c 38 r 1 = nack",
                                        "i2c 39 r 1 = xx", "until TE 1 1ms", "spi 00 = 5A"};
    for (size_t i = 0; i < COUNT_OF(unmet); i++)
        expect_raised(findings_of(play("wait 1s\n%s", unmet[i])), RULE_EXPECT_FAILED,
                      SEVERITY_ERROR);
    expect_clean(findings_of(play("wait 1s\ni2c 38 w A3 r 1 w 9F r 1 = 54 22\ni2c 39 w = nack")));
}

Test(trace, recorded_answers_are_not_compared_until_their_file_ends) {
    const char *file = scratch_file("real.trace", "answers recorded\nread 1 = 55\ni2c 68 r 1 = 30");
    expect_clean(findings_of(play("include %s", file)));
    expect_raised(findings_of(play("include %s\nread 1 = 55", file)), RULE_EXPECT_FAILED,
                  SEVERITY_ERROR);
    expect_raised(findings_of(play("answers recorded\nanswers checked\nread 1 = 55")),
                  RULE_EXPECT_FAILED, SEVERITY_ERROR);
}

Test(trace, a_step_stops_inside_a_statement_and_takes_it_up) {
    static const char text[] = "wait 1ms\nfill 10000 00";
    struct rig *rig = new_rig(NULL);
    struct input *input =
        trace_open(rig, source_from_memory("t", text, strlen(text), &error), &error);
    static const picos stops_us[][2] = {{400, 400}, {2500, 1000}, {2500, 2500}, {9000, 4000}};
    for (size_t i = 0; i < COUNT_OF(stops_us); i++) {
        cr_assert_eq(input->step(input, MICROSECONDS(stops_us[i][0]), &error), READ_OK);
        cr_assert_eq(board_now(rig->board), MICROSECONDS(stops_us[i][1]));
        cr_assert_eq(input->midway, i % 2 == 0);
    }
    cr_assert_eq(input->step(input, NEVER, &error), READ_END);
    input->close(input);
}

Test(trace, a_screenshot_goes_under_out_and_can_be_sent_to_a_bare_panel) {
    play(BRING_UP "cmd 2C 001F\nwait 40ms\nscreenshot shots/a.png");
    struct rig *rig = play("module kwh43\nrgb pclk=9MHz h=41,2,2 v=10,2,2\nimage %s",
                           scratch_path("out/shots/a.png"));
    cr_assert_eq(pixel_at(rig, 0, 0), 0x0000FF);
    cr_assert_eq(pixel_at(rig, 1, 0), 0);

    const char *notes = scratch_file("out/notes.txt", "mine");
    cr_assert_not(play_file("screenshot notes.txt"));
    cr_assert_str_eq(file_contents(notes, NULL), "mine");
}

Test(trace, a_set_with_one_bad_value_sets_nothing) {
    struct rig *rig = new_rig(NULL);
    struct error error;
    const struct origin origin = {"typed", 1};
    cr_assert_not(trace_play_line(rig, "set i2c.clock=100kHz spi.clock=x", origin, NULL, &error));
    cr_expect_eq(rig->module.i2c_hz, 400e3);
    cr_assert(trace_play_line(rig, "set i2c.clock=100kHz spi.clock=1MHz", origin, NULL, &error));
    cr_expect(rig->module.i2c_hz == 100e3 && rig->module.spi_hz == 1e6);
}
