/* The shell with its input on a pipe. */
#include "tests/tools/live.h"

#include <signal.h>
#include <string.h>

#define SHELL(input, ...)                                                                          \
    run_argv(input, (const char *const[]){built("tftsim"), "shell", __VA_ARGS__})
#define INIT "tests/cases/parts/rvt43-init.trace"
#define RED_SCREEN "cmd 2A 00 00 01 DF\ncmd 2B 00 00 01 0F\ncmd 2C\nfill 130560 F800\n"

/* Types the lines, saves them, and checks that the trace ends on the screen that they did. */
static const char *save_and_replay(const char *lines) {
    const char *saved = scratch_file("deep/saved.trace", ""), *png = scratch_path("replay.png");
    const struct ran typed =
        SHELL(text_of("%swait 40ms\nsave %s\nscreenshot typed.png\n", lines, saved), "--out",
              scratch_path("out"), NULL);
    cr_assert_eq(typed.status, 0, "%s%s", typed.out, typed.err);
    const struct ran replay = TFTSIM("run", saved, "--png", png);
    cr_assert_eq(replay.status, 0, "%s%s", replay.out, replay.err);
    expect_same_file(png, scratch_path("out/typed.png"));
    return file_contents(saved, NULL);
}

Test(shell_pipe, prints_answers_in_hex_and_nothing_else) {
    /* The SSD1963's descriptor block is 01 57 61 01 FF, by its datasheet's section 9.32. */
    const struct ran ran = SHELL("wait 10ms\ncmd read_ddb\nread 5\ni2c 50 r 1 = nack\n", NULL);
    cr_assert_str_eq(ran.out, "01 57 61 01 FF\nnack\npassed: no findings\n");
    cr_assert_str_empty(ran.err);
    cr_assert_eq(ran.status, 0);
}

Test(shell_pipe, prints_what_touch_chips_answer) {
    expect_contains(SHELL("wait 400ms\npress 0 9 9\nwait 30ms\ni2c 38 w 02 r 1\n", NULL).out,
                    "01\n");
    const char *out = SHELL("wait 1ms\nspi D0 00 00\n", "--module", "rvt43-resistive", NULL).out;
    cr_assert_eq(strcspn(out, "\n"), strlen("00 00 00"), "%s", out);
}

Test(shell_pipe, goes_on_after_a_bad_line_and_exits_2) {
    const struct ran ran =
        SHELL("wait 10ms\ncontinu\ncmd ZZ\nbreak pixel 480 0\nstep\ncmd A1\nread 2\n", NULL);
    expect_contains(ran.err,
                    "<stdin>:2: error: unknown statement \"continu\"; did you mean \"continue\"?");
    expect_contains(ran.err, "<stdin>:3: error: ");
    expect_contains(ran.err, "<stdin>:4: error: ");
    expect_contains(ran.err, "<stdin>:5: error: nothing is loaded");
    expect_contains(ran.out, "01 57\n");
    cr_assert_eq(ran.status, 2);
}

Test(shell_pipe, shows_findings_as_they_arise_and_exits_1) {
    const struct ran ran = SHELL("wait 10ms\ncmd A1\nread 1 = 02\nread 1\n", NULL);
    const char *finding = strstr(ran.out, "<stdin>:3: error: "), *later = strstr(ran.out, "\n57\n");
    cr_assert(finding && later && finding < later, "%s", ran.out);
    cr_assert_null(strchr(ran.out, '\033'));
    cr_assert_eq(ran.status, 1);
    cr_assert_eq(SHELL("wait 10ms\ncmd A1\nread 1 = 02\n", "--fail-on", "never", NULL).status, 0);
}

Test(shell_pipe, takes_empty_input_and_windows_text) {
    cr_assert_eq(SHELL("", NULL).status, 0);
    expect_contains(
        SHELL("\xEF\xBB\xBFWAIT 10 ms\r\nCMD A1\r\nREAD 1\r\nQUIT\r\nnonsense", NULL).out,
        "01\npassed");
}

Test(shell_pipe, answers_each_line_as_it_comes) {
    static struct live shell;
    START_TFTSIM(&shell, ON_A_PIPE, "shell");
    live_type(&shell, "wait 10ms\ncmd A1\nread 2\n");
    live_expect(&shell, "01 57\n");
    kill(shell.pid, SIGTERM);
    live_expect(&shell, "passed");
    cr_assert_eq(live_wait(&shell), 0);
}

Test(shell_pipe, shows_registers_timing_and_pixels) {
    const struct ran ran =
        SHELL(BRING_UP "regs E6\nregisters touch\ntiming\nstatus\npixel 3 4\nfindings\n", NULL);
    cr_assert_eq(ran.status, 0, "%s", ran.err);
    expect_contains(ran.out, "01 70 A3");
    expect_contains(ran.out, "9 MHz");
    expect_contains(ran.out, "back porch");
    expect_contains(ran.out, "RESET=1");
    expect_contains(ran.out, "frame buffer  #000000");
    cr_assert_null(strstr(ran.out, "set_pll_mn"));
}

Test(shell_pipe, helps) {
    const char *out = SHELL("help\nhelp 2C\nhelp set_tear_on\nhelp panel.pclk\n", NULL).out;
    expect_contains(out, "fill COUNT VALUE...");
    expect_contains(out, "load FILE");
    expect_contains(out, "cmd 2C is the SSD1963's write_memory_start");
    expect_contains(out, "cmd 35 is");
    expect_contains(out, "tftsim rules panel.pclk");
}

Test(shell_pipe, steps_a_statement_at_a_time) {
    const char *trace = scratch_file("a.trace", "wait 10ms\n\n# ask\ncmd A1\nread 2\n");
    const char *out = SHELL("step\nstep 2\nstep\nrestart\ns\n", trace, NULL).out;
    expect_contains(out, text_of("%s:1: wait 10ms\n%s:4: cmd A1\n%s:5: read 2\n01 57\n%s ended",
                                 trace, trace, trace, trace));
    expect_contains(strstr(out, "back at power-on"), ":1: wait 10ms\n");
}

Test(shell_pipe, breaks_on_a_command) {
    const char *out =
        SHELL("break cmd write_memory_start\ncontinue\nbreak\ndelete 1\nbreak\n", INIT, NULL).out;
    expect_contains(out, "breakpoint 1: cmd 2C (write_memory_start), hit at ");
    expect_contains(out, INIT ":19: cmd 2C\n");
    expect_contains(out, ", 1 hit\nno breakpoints\n");
}

Test(shell_pipe, breaks_at_the_exact_time_within_a_wait) {
    const char *out = SHELL("break time 1.5ms\ncontinue\nstatus\nstep\n", INIT, NULL).out;
    expect_contains(out, INIT ":5: wait 1ms  (partly played)\n");
    expect_contains(out, "time        1.5ms\n");
    expect_contains(out, INIT ":5: wait 1ms\n");
}

Test(shell_pipe, breaks_on_the_very_pixel_within_a_fill) {
    const char *trace = scratch_file("red.trace", RED_SCREEN);
    const char *out =
        SHELL(text_of(BRING_UP "load %s\nbreak pixel 100 50\nc\npixel 101 50\n", trace), NULL).out;
    expect_contains(out, "is now #FF0000");
    expect_contains(out, "frame buffer  #000000");
}

Test(shell_pipe, breaks_on_a_rule_each_time) {
    const char *trace =
        scratch_file("a.trace", "wait 10ms\ncmd A1\nread 1 = 09\ncmd A1\nread 1 = 09\nwait 1s\n");
    const char *out = SHELL("break rule expect.failed\nc\nc\n", trace, NULL).out;
    expect_contains(out, ":3: read 1 = 09\n");
    expect_contains(out, "expect.failed again, 2 times in all");
    expect_contains(out, ":5: read 1 = 09\n");
}

Test(shell_pipe, steps_through_a_capture_and_breaks_in_it) {
    const char *vcd = scratch_path("a.vcd");
    const char *trace = scratch_file(
        "a.trace",
        "wait 10ms\ncmd 2A 00 00 00 09\nwait 100s\ncmd 2B 00 00 00 07\ncmd 2C\nfill 80 FFFF\n");
    TFTSIM("run", trace, "--vcd", vcd);
    const char *out = SHELL("break cmd 2B\ncontinue\nregs 2A\nregs 2B\nstep\n", vcd, NULL).out;
    expect_contains(out, "hit at 100 s");
    expect_contains(out, "00 00 00 09");
    const char *stepped = strstr(out, "00 00 00 07");
    cr_assert(stepped && stepped > strstr(out, "set_page_address "), "%s", out);
    expect_contains(stepped, "cmd 2C");
}

Test(shell_pipe, saves_what_was_typed_and_loaded) {
    const char *saved =
        save_and_replay("load " INIT "\ncontinue\n# paint it\nregs\nframe\n" RED_SCREEN);
    expect_contains(saved, "rvt43-init.trace\"\n# paint it\nwait ");
    expect_contains(saved, RED_SCREEN);
    cr_assert_null(strstr(saved, "regs"));
}

Test(shell_pipe, saves_a_session_that_stopped_in_mid_file) {
    const char *trace = scratch_file("red.trace", RED_SCREEN);
    save_and_replay(
        text_of(BRING_UP "load %s\nbreak pixel 100 50\ncontinue\nfill 999 07E0\n", trace));
}

Test(shell_pipe, saves_the_options_and_leaves_out_bad_lines) {
    const char *saved = scratch_path("saved.trace");
    SHELL(text_of("wait 1ms\ncmd ZZ\nsave %s\n", saved), "--module", "rvt43", "--set",
          "bus.width=8", NULL);
    cr_assert_str_eq(file_contents(saved, NULL), "module rvt43\nset bus.width=8\nwait 1ms\n");
}

Test(shell_pipe, saves_the_setting_that_won) {
    const char *saved = scratch_path("saved.trace");
    SHELL(text_of("set bus.width=9\nwait 1ms\nsave %s\n", saved), "--set", "bus.width=8", NULL);
    expect_contains(file_contents(saved, NULL), "bus.width=8");
    cr_assert_null(strstr(file_contents(saved, NULL), "bus.width=9"));
}

Test(shell_pipe, does_not_save_over_a_file_that_it_played) {
    const char *inner = scratch_file("inner.trace", "wait 1ms\n"),
               *outer = scratch_file("outer.trace", "include inner.trace\n");
    const struct ran ran =
        SHELL(text_of("include %s\nsave %s\nsave %s\nsave /dev/full\n", outer, inner, outer), NULL);
    cr_assert_str_eq(file_contents(inner, NULL), "wait 1ms\n");
    cr_assert_str_eq(file_contents(outer, NULL), "include inner.trace\n");
    expect_contains(ran.err, "<stdin>:4: error: ");
    cr_assert_eq(ran.status, 2);
}

Test(shell_pipe, saves_to_standard_output_alike_under_either_name) {
    const struct ran dash = SHELL("include " INIT "\nsave -\n", NULL);
    const struct ran device = SHELL("include " INIT "\nsave /dev/stdout\n", NULL);
    expect_contains(dash.out, "include \"" INIT "\"\n");
    cr_assert_str_eq(device.out, dash.out);
}
