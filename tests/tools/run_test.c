#include "sim/support/json.h"
#include "tests/support/harness.h"

#include <string.h>
#include <sys/stat.h>

#define TYPICAL "tests/cases/display/typical.trace"
#define WARNS "tests/cases/display/short-porch-de.trace"
#define FAILS "tests/cases/display/vco-too-slow.trace"

static double number_at(const cJSON *root, const char *outer, const char *inner) {
    return cJSON_GetNumberValue(cJSON_GetObjectItem(cJSON_GetObjectItem(root, outer), inner));
}

Test(run, the_exit_status_follows_the_findings) {
    cr_assert_eq(TFTSIM("run", TYPICAL).status, 0);
    cr_assert_eq(TFTSIM("run", WARNS).status, 0);
    cr_assert_eq(TFTSIM("run", WARNS, "--fail-on", "warning").status, 1);
    cr_assert_eq(TFTSIM("run", FAILS).status, 1);
    cr_assert_eq(TFTSIM("run", "--fail-on=never", FAILS).status, 0);

    const struct ran allowed =
        TFTSIM("run", WARNS, "--fail-on", "warning", "--allow", "panel.h-back-porch");
    cr_assert_eq(allowed.status, 0);
    expect_contains(allowed.out, "[panel.h-back-porch] (allowed)");
}

Test(run, a_finding_reads_like_a_compilers_and_a_summary_closes) {
    const struct ran ran = TFTSIM("run", WARNS);
    expect_contains(ran.out, WARNS ":6: warning: ");
    expect_contains(ran.out, "; limit from RVT4.3A480272CNWC36 section 8.2\n  fix: ");
    expect_contains(ran.out, "system 100 MHz, pixel 9 MHz, frame rate 59.52 Hz\n");
    expect_contains(ran.out, "480 active + 15 front porch + 4 sync + 26 back porch = 525 clocks\n");
    expect_contains(ran.out, "passed: 1 warning");
    cr_assert_null(strchr(ran.out, '\033'));
}

Test(run, json_on_standard_output_stands_alone) {
    const struct ran ran =
        run_argv(BRING_UP "press 0 240 136\n",
                 (const char *const[]){built("tftsim"), "run", "-", "--json", "-", NULL});
    cJSON *root = cJSON_ParseWithOpts(ran.out, NULL, true);
    cr_assert_not_null(root, "%s", ran.out);
    cr_assert(cJSON_IsTrue(cJSON_GetObjectItem(root, "passed")));
    cr_assert_eq(number_at(root, "timing", "pclk_hz"), 9000015);
    cr_assert_eq(number_at(root, "counts", "pixels"), 480 * 272);
    cr_assert_eq(cJSON_GetArraySize(cJSON_GetObjectItem(root, "touches")), 1);
    expect_contains(ran.err, "passed");
    cJSON_Delete(root);
}

Test(run, the_same_input_gives_the_same_bytes) {
    const char *trace = "tests/cases/drivers/utft_480x272.trace"; /* never clears the noise */
    TFTSIM("run", trace, "--png", scratch_path("a.png"));
    TFTSIM("run", trace, "--png", scratch_path("b.png"));
    expect_same_file(scratch_path("a.png"), scratch_path("b.png"));
}

Test(run, a_mistyped_trace_is_status_2_and_replaces_no_output) {
    const char *png = scratch_file("old.png", "old"), *vcd = scratch_file("old.vcd", "old");
    const struct ran ran =
        TFTSIM("run", scratch_file("a.trace", "cmd 01\nwait 5\n"), "--png", png, "--vcd", vcd);
    cr_assert_eq(ran.status, 2);
    expect_contains(ran.err, "a.trace:2: error: the time \"5\" needs a unit");
    cr_assert_str_eq(file_contents(png, NULL), "old");
    cr_assert_str_eq(file_contents(vcd, NULL), "old");
}

Test(run, an_output_that_cannot_be_written_is_status_2) {
    static const char *const options[] = {"--png", "--json", "--html", "--vcd", "--trace"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        const struct ran full = TFTSIM("run", TYPICAL, options[i], "/dev/full");
        cr_assert_eq(full.status, 2, "%s", options[i]);
        expect_contains(full.err, "/dev/full: error: cannot write");
        cr_assert_eq(TFTSIM("run", TYPICAL, options[i], scratch_path("no/folder")).status, 2);
    }
    const char *command = text_of("%s run " TYPICAL " > /dev/full", built("tftsim"));
    cr_assert_eq(run_argv(NULL, (const char *const[]){"sh", "-c", command, NULL}).status, 2);
}

Test(run, an_output_cannot_replace_the_input_or_another_output) {
    const char *trace = scratch_file("a.trace", "wait 1ms");
    cr_assert_eq(TFTSIM("run", trace, "--json", scratch_path("./a.trace")).status, 2);
    cr_assert_eq(TFTSIM("run", scratch_file("b.trace", "include a.trace"), "--trace", trace).status,
                 2);
    cr_assert_str_eq(file_contents(trace, NULL), "wait 1ms");
    cr_assert_eq(TFTSIM("run", trace, "--json", "-", "--png", "-").status, 2);
}

Test(run, an_output_cannot_replace_a_picture_that_the_input_names) {
    const char *png = scratch_path("a.png");
    cr_assert_eq(TFTSIM("run", TYPICAL, "--png", png).status, 0);
    static const char *const inputs[] = {"module kwh43\nimage a.png",
                                         "{\"steps\": [{\"expect\": {\"screen\": \"a.png\"}}]}"};
    for (size_t i = 0; i < COUNT_OF(inputs); i++)
        expect_contains(TFTSIM("run", scratch_file("input", inputs[i]), "--png", png, "--out",
                               scratch_path("out"))
                            .err,
                        "--png would replace an input");
}

Test(run, a_named_pipe_that_the_input_names_is_refused_at_once) {
    static const char *const inputs[] = {
        "include pipe.png",
        "module pipe.png",
        "module kwh43\nimage pipe.png",
        "screenshot pipe.png",
        "{\"steps\": [{\"trace\": \"pipe.png\"}]}",
        "{\"steps\": [{\"expect\": {\"screen\": \"pipe.png\"}}]}",
    };
    cr_assert_eq(mkfifo(scratch_path("pipe.png"), 0600), 0);
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        const struct ran ran =
            TFTSIM("run", scratch_file("input", inputs[i]), "--out", scratch_path(""));
        cr_assert_eq(ran.status, 2, "%s", inputs[i]);
        expect_contains(ran.err, i == 3 ? "is not a PNG file" : "pipe.png: this is a named pipe");
    }
}

Test(run, a_program_is_not_started_unasked) {
    const struct ran ran = TFTSIM("run", built("tftsim"));
    cr_assert_eq(ran.status, 2);
    expect_contains(ran.err, "--firmware");
}

Test(run, a_hostile_name_stays_text) {
    const char *trace = scratch_file("\033[2J\"caf\xE9.trace", "read 1 = 55");
    const struct ran ran = TFTSIM("run", trace, "--json", "-");
    expect_contains(ran.err, "\\x1B[2J\"café.trace:1: error");
    expect_contains(ran.out, "\\u001b[2J\\\"café.trace");
}

Test(cli, a_usage_error_is_status_2_with_a_hint) {
    static const char *const cases[][4] = {
        {"rnu", NULL, NULL, "did you mean \"run\""},
        {"run", NULL, NULL, "the usage is"},
        {"run", TYPICAL, "--pgn", "did you mean \"--png\""},
        {"run", TYPICAL, "--png", "needs FILE"},
        {"run", TYPICAL, TYPICAL, "unexpected"},
        {"run", TYPICAL, "--allow=panel.pclock", "did you mean \"panel.pclk\""},
        {"run", TYPICAL, "--set=crystal", "KEY=VALUE"},
        {"run", TYPICAL, "--module=rvt44", "did you mean \"rvt43\""},
        {"rules", "tearing", NULL, "did you mean \"ssd1963.tearing\""},
        {"modules", "nothing", NULL, "kwh43"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct ran ran = TFTSIM(cases[i][0], cases[i][1], cases[i][2]);
        cr_assert_eq(ran.status, 2);
        expect_contains(ran.err, cases[i][3]);
    }
}

Test(cli, every_command_has_help) {
    static const char *const commands[] = {"run",   "test",    "timing",   "decode",
                                           "shell", "modules", "settings", "rules"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const struct ran ran = TFTSIM(commands[i], "--help");
        cr_assert_eq(ran.status, 0);
        expect_contains(ran.out, text_of("Usage: tftsim %s", commands[i]));
        expect_contains(TFTSIM("--help").out, text_of("  %s ", commands[i]));
    }
}

Test(cli, a_printed_module_is_a_module_file) {
    const char *file = scratch_file("mine.json", TFTSIM("modules", "rvt35-ft5206").out);
    const struct ran ran = TFTSIM("run", TYPICAL, "--module", file);
    cr_assert_eq(ran.status, 1);
    expect_contains(ran.out, "[panel.size]");
}

Test(cli, a_run_whose_vcd_cannot_be_written_is_not_called_passed) {
    const char *trace = scratch_file("long.trace", "wait 1ms\nfill 20000001 00\n");
    const struct ran ran = TFTSIM("run", trace, "--vcd", scratch_path("long.vcd"));
    cr_expect_eq(ran.status, 2);
    expect_contains(ran.err, "long.trace:2: error");
    cr_expect_str_empty(ran.out);
}
