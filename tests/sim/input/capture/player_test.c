#include "tests/sim/input/capture/reading.h"

#define BUS_VCD                                                                                    \
    "$timescale 1ns $end $var wire 1 w WR $end $var wire 1 c DC $end $var wire 8 d D $end "        \
    "$enddefinitions $end\n"

/* Writes the command 2C and nothing else. */
#define ONE_COMMAND BUS_VCD "#0 1w 0c b101100 d\n#1000 0w\n#1500 1w\n#2000\n"

static bool is_capture(const char *text) {
    struct error error;
    struct source *source = source_from_memory("text", text, strlen(text), &error);
    bool detected = capture_detect(source);
    source_close(source);
    return detected;
}

static struct input *open_on(struct rig *rig, const char *text) {
    struct error error;
    struct input *input =
        capture_open(rig, source_open(scratch_file("a.vcd", text), &error), &error);
    cr_assert(input, "%s", error.cause);
    return input;
}

Test(capture_player, traces_and_json_are_not_captures) {
    static const char *const others[] = {
        "cmd 2A 00 00 01 DF\n",
        "#0\n#10\ncmd 01\n",
        "# Time [s],SCL,SDA\n# 0,1,1\n# 1,0,1\nwait 1ms\n",
        "# $date $end\ncmd 01\n",
        "$cmd 01\n",
        "time, 10ms\n",
        "cmd 2A, 0, 0\n0, 1\n1, 1\n",
        "2A 00 00\n",
        "0, 1\n",
        "; a comment of another kind\ncmd 01\n",
        "PK\n",
        "{\"a\": [\n0, 1,\n1, 0,\n1]}",
        "[\n0, 1,\n1, 0,\n1]",
        "// Time [s]\n{\n\"Time [s]\", 1\n}",
    };
    for (size_t i = 0; i < COUNT_OF(others); i++)
        cr_expect_not(is_capture(others[i]), "%s", others[i]);
    cr_expect(is_capture("\n  $version x $end"));
}

Test(capture_player, files_that_must_be_exported_say_how) {
    static const char saleae[] = "<SALEAE>\0\0\0\0",
                      logic_1[] = "\x7F\x01\x0A\x01\x0A"
                                  "Data save2",
                      headless[] = "\0\0\0\0\0\0\0\0\3\0", fst[] = "\0\0\0\0\0\0\0\1\x49";
    expect_unreadable(scratch_bytes("digital_0.bin", saleae, sizeof saleae), 0, "as CSV");
    expect_unreadable(scratch_bytes("a.logicdata", logic_1, sizeof logic_1), 0, ".logicdata");
    expect_unreadable(scratch_bytes("a.bin", headless, sizeof headless), 0, "Logic 1");
    expect_unreadable(scratch_bytes("a.fst", fst, sizeof fst), 0, "fst2vcd");
    expect_unreadable(scratch_file("a.vcd.gz", "\x1F\x8B\x08"), 0, "zcat");
}

Test(capture_player, a_capture_without_its_bring_up_gets_a_note) {
    struct rig *rig = replay_capture(scratch_file("a.vcd", ONE_COMMAND), NULL);
    const struct finding *finding =
        expect_raised(findings_of(rig), RULE_CAPTURE_NO_INIT, SEVERITY_NOTE);
    expect_contains(finding->fix, "--init");
}

Test(capture_player, one_command_of_the_bring_up_is_enough) {
    const char *soft_reset = BUS_VCD "#0 1w 0c b1 d\n#1000 0w\n#1500 1w\n#2000\n";
    expect_avoided(findings_of(replay_capture(scratch_file("a.vcd", soft_reset), NULL)),
                   RULE_CAPTURE_NO_INIT);
    const char *touch_only = I2C_VCD "#0 1! 1\" #1000 0\" #9000 1\"";
    expect_avoided(findings_of(replay_capture(scratch_file("a.vcd", touch_only), NULL)),
                   RULE_CAPTURE_NO_INIT);
}

Test(capture_player, the_program_takes_init_and_refuses_a_cut_file) {
    struct ran ran = TFTSIM("run", scratch_file("a.vcd", ONE_COMMAND), "--init",
                            "tests/cases/parts/rvt43-init.trace");
    cr_expect_eq(ran.status, 0);
    cr_expect_null(strstr(text_of("%s%s", ran.out, ran.err), "capture.no-init"));
    ran = TFTSIM("run", scratch_file("cut.vcd", ONE_COMMAND "b101"));
    cr_expect_eq(ran.status, 2);
    expect_contains(ran.err, "cut.vcd:6: error: the file ends");
}

Test(capture_player, a_missing_command_line_gets_a_note) {
    const char *path = scratch_file("a.vcd", ONE_COMMAND);
    const struct finding *finding =
        expect_raised(findings_of(replay_capture(path, MAP("D0-6=D[6:0]"))),
                      RULE_CAPTURE_DATA_LINES, SEVERITY_NOTE);
    expect_contains(finding->message, "no D7");
    expect_avoided(findings_of(replay_capture(path, NULL)), RULE_CAPTURE_DATA_LINES);
}

Test(capture_player, after_a_trace_the_capture_starts_at_the_board_s_time) {
    struct rig *rig = new_rig(NULL);
    struct error error;
    play_on(rig, BRING_UP);
    picos start_ps = board_now(rig->board);
    cr_assert(input_play(open_on(rig, ONE_COMMAND), &error));
    cr_expect_eq(board_now(rig->board), start_ps + MICROSECONDS(2));
    cr_expect_null(findings_worst(findings_of(rig), RULE_CAPTURE_NO_INIT));
    cr_assert(input_play(open_on(rig, I2C_VCD "#5000000000 1! 1\" #5000000007"), &error));
    cr_expect_eq(board_now(rig->board), SECONDS(5) + NANOSECONDS(7));
}

Test(capture_player, steps_stop_at_the_time_asked_and_at_a_halt) {
    struct rig *rig = new_rig(NULL);
    struct error error;
    struct input *input = open_on(rig, ONE_COMMAND);
    cr_assert_eq(input->step(input, NANOSECONDS(900), &error), READ_OK);
    cr_expect_eq(board_now(rig->board), NANOSECONDS(900));
    cr_expect_eq(board_counts(rig->board).writes, 0);
    board_halt(rig->board, true);
    cr_expect_eq(input->step(input, NEVER, &error), READ_END);
    board_halt(rig->board, false);
    cr_assert_eq(input->step(input, NANOSECONDS(1900), &error), READ_OK);
    cr_expect_eq(board_counts(rig->board).writes, 1);
    cr_expect_float_eq(input->progress, 1, 1e-9);
    cr_assert(input_play(input, &error));
    cr_expect_eq(board_now(rig->board), MICROSECONDS(2));
}

Test(capture_player, an_inverted_channel_is_turned_over) {
    const char *path =
        scratch_file("a.vcd", BUS_VCD "#0 0w 0c b101100 d\n#1000 1w\n#1500 0w\n#2000\n");
    cr_expect_eq(board_counts(replay_capture(path, MAP("WR=!WR"))->board).writes, 1);
}

Test(capture_player, our_own_vcd_chooses_its_module_unless_the_user_does) {
    const char *path = scratch_file("a.vcd", "$comment tftsim module rvt35-ft5206 $end\n"
                                             "$comment tftsim set bus.width=8 $end\n" ONE_COMMAND);
    const struct module *module = &replay_capture(path, NULL)->module;
    cr_expect_eq(module->bus_width, 8);
    cr_expect_str_eq(module->name, "rvt35-ft5206");
    module = board_module(replay_capture(path, &(struct rig_options){.module = "rvt43"})->board);
    cr_expect_str_eq(module->name, "rvt43");
    path = scratch_file("b.vcd", "$comment tftsim module mine.json $end\n" ONE_COMMAND);
    cr_expect_str_eq(board_module(replay_capture(path, NULL)->board)->name, DEFAULT_MODULE);
}

/* Whatever the place of the cut, the file is replayed or refused with a line. */
Test(capture_player, a_file_cut_anywhere) {
    const char *text = ONE_COMMAND;
    for (size_t size = strlen("$timescale"); size < strlen(text); size++) {
        struct error error = {0};
        struct source *source = source_from_memory("cut", text, size, &error);
        bool played = input_play(capture_open(new_rig(NULL), source, &error), &error);
        if (size >= strlen(BUS_VCD) && text[size - 1] == '\n')
            cr_expect(played, "%zu: %s", size, error.cause);
        if (size < strlen(BUS_VCD) - 1)
            cr_expect_not(played, "%zu", size);
        cr_expect(played || error.line > 0, "%zu: %s", size, error.cause);
    }
}
