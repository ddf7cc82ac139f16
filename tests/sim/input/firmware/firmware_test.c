#include "sim/input/firmware.h"
#include "tests/support/harness.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define PUPPET(...) ((const char *const[]){built("tests/puppet"), __VA_ARGS__, NULL})

static struct input *start(struct rig *rig, struct firmware_options options) {
    struct error error;
    struct input *input = firmware_open(rig, &options, &error);
    cr_assert_not_null(input, "%s", error.cause);
    return input;
}

/* False when the firmware has ended. */
static bool run_until(struct input *input, struct rig *rig, picos time_ps) {
    struct error error;
    enum read_result result = READ_OK;
    while (result == READ_OK && board_now(rig->board) < time_ps)
        result = input->step(input, time_ps, &error);
    cr_assert_neq(result, READ_ERROR, "%s", error.cause);
    return result == READ_OK;
}

static struct rig *run(struct firmware_options options, picos time_ps) {
    struct rig *rig = new_rig(NULL);
    struct input *input = start(rig, options);
    run_until(input, rig, time_ps);
    input->close(input);
    return rig;
}

static const char *message_of(struct rig *rig, enum rule rule) {
    return expect_raised(findings_of(rig), rule, SEVERITY_ERROR)->message;
}

/* The puppet's last act before it stops is to write the last pixel. */
static void expect_all_drawn(struct rig *rig) {
    board_wait_until(rig->board, board_now(rig->board) + MILLISECONDS(40));
    const struct image *screen = board_screen(rig->board);
    cr_expect_eq(screen->pixels[image_area(screen) - 1], 0xFF0000);
    cr_expect_eq(board_counts(rig->board).pixels, image_area(screen));
}

Test(firmware, is_told_by_content) {
    const char *const paths[] = {built("tests/puppet"), scratch_file("short", "\x7F"), "Makefile"};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        struct error error;
        struct source *source = source_open(paths[i], &error);
        cr_expect_eq(firmware_detect(source), i == 0);
        source_close(source);
    }
}

Test(firmware, a_delay_is_cut_at_the_time_asked_for) {
    struct rig *rig = run((struct firmware_options){PUPPET("idle")}, MICROSECONDS(123456));
    cr_expect_eq(board_now(rig->board), MICROSECONDS(123456));
    expect_clean(findings_of(rig));
}

Test(firmware, a_crash_is_a_finding_and_loses_nothing) {
    struct rig *rig = run((struct firmware_options){PUPPET("crash")}, NEVER);
    expect_contains(message_of(rig, RULE_FIRMWARE_CRASH), "SIGSEGV");
    const picos crash_ps = board_now(rig->board);
    expect_all_drawn(rig);

    rig = run((struct firmware_options){PUPPET("crash")}, crash_ps);
    expect_avoided(findings_of(rig), RULE_FIRMWARE_CRASH);
}

Test(firmware, overwriting_the_channel_is_a_crash) {
    struct rig *rig = run((struct firmware_options){PUPPET("scribble")}, NEVER);
    expect_contains(message_of(rig, RULE_FIRMWARE_CRASH), "overwrote");
}

Test(firmware, an_exit_fails_unless_it_is_clean_and_allowed) {
    struct rig *rig = run((struct firmware_options){PUPPET("draw")}, NEVER);
    expect_contains(message_of(rig, RULE_FIRMWARE_EXIT), "status 0 before the last step");

    rig = run((struct firmware_options){PUPPET("draw"), .may_exit = true}, NEVER);
    expect_avoided(findings_of(rig), RULE_FIRMWARE_EXIT);
    expect_all_drawn(rig);

    rig = run((struct firmware_options){PUPPET("fail"), .may_exit = true}, NEVER);
    expect_contains(message_of(rig, RULE_FIRMWARE_EXIT), "status 3");

    rig = run((struct firmware_options){(const char *[]){"true", NULL}, .may_exit = true}, NEVER);
    expect_contains(message_of(rig, RULE_FIRMWARE_EXIT), "before it called tftsim_open");
    cr_expect_not_null(board_module(rig->board));
}

Test(firmware, a_hang_is_a_finding_and_loses_nothing) {
    struct rig *rig =
        run((struct firmware_options){PUPPET("spin"), .timeout_ps = SECONDS(1)}, NEVER);
    expect_contains(message_of(rig, RULE_FIRMWARE_HANG), "in 1 s of real time");
    const picos hang_ps = board_now(rig->board);
    expect_all_drawn(rig);

    rig = run((struct firmware_options){PUPPET("spin")}, hang_ps);
    expect_avoided(findings_of(rig), RULE_FIRMWARE_HANG);
}

Test(firmware, calls_that_take_no_time_are_a_hang_and_so_is_never_opening) {
    const picos timeout_ps = MILLISECONDS(200);
    message_of(
        run((struct firmware_options){PUPPET("ask-in-vain"), .timeout_ps = timeout_ps}, NEVER),
        RULE_FIRMWARE_HANG);
    struct rig *rig = run(
        (struct firmware_options){(const char *[]){"sleep", "100", NULL}, .timeout_ps = timeout_ps},
        NEVER);
    expect_contains(message_of(rig, RULE_FIRMWARE_HANG), "before it called tftsim_open");
}

Test(firmware, a_refused_call_is_a_finding) {
    struct rig *rig = run((struct firmware_options){PUPPET("peek", "rvt35-ft5206")}, NEVER);
    expect_contains(
        expect_raised(findings_of(rig), RULE_FIRMWARE_MISUSE, SEVERITY_WARNING)->message,
        "tftsim_pixel: 479, 271 is outside");
    rig = run((struct firmware_options){PUPPET("peek", "rvt43")}, NEVER);
    expect_avoided(findings_of(rig), RULE_FIRMWARE_MISUSE);
}

Test(firmware, has_one_module) {
    expect_clean(
        findings_of(run((struct firmware_options){PUPPET("open-again"), .may_exit = true}, NEVER)));
}

Test(firmware, the_users_choices_win_over_its_own) {
    struct rig *rig = new_rig(
        &(struct rig_options){.module = "rvt35-ft5206", .sets = {"bus.width=8"}, .set_count = 1});
    struct input *input = start(
        rig, (struct firmware_options){PUPPET("idle", "rvt43", "bus.width=18 crystal=25MHz")});
    cr_expect_str_eq(board_module(rig->board)->name, "rvt35-ft5206");
    cr_expect_eq(board_module(rig->board)->bus_width, 8);
    cr_expect_eq(board_module(rig->board)->crystal_hz, 25e6);
    input->close(input);
}

static void expect_no_start(const char *const *argv, const char *cause) {
    struct error error;
    cr_assert_null(firmware_open(new_rig(NULL), &(struct firmware_options){argv}, &error));
    expect_contains(error.cause, cause);
}

Test(firmware, one_that_cannot_start_is_an_error_and_no_shell_is_used) {
    expect_no_start((const char *[]){"", NULL}, "no name");
    expect_no_start((const char *[]){"true; true", NULL}, "cannot find the firmware");
    expect_no_start((const char *[]){scratch_file("text", "exit 0\n"), NULL}, "cannot start");
    cr_assert_eq(chmod(scratch_path("text"), 0700), 0);
    expect_no_start((const char *[]){scratch_path("text"), NULL}, "cannot start");
    expect_no_start(PUPPET("idle", "rvt44"), "rvt44");
}

/* ---- Nothing is left running ---- */

static struct input *start_breeder(struct rig *rig) {
    struct input *input =
        start(rig, (struct firmware_options){PUPPET("breed"), .beside = scratch_path("test.json")});
    run_until(input, rig, MILLISECONDS(10));
    return input;
}

/* As a subreaper we inherit the orphans, and so can see how they end. */
static void expect_killed(pid_t pid) {
    int status;
    cr_assert_eq(waitpid(pid, &status, 0), pid);
    cr_expect(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
}

static void read_pids(pid_t *firmware, pid_t *its_child) {
    char *rest;
    *firmware = (pid_t)strtol(file_contents(scratch_path("pids"), NULL), &rest, 10);
    *its_child = (pid_t)strtol(rest, NULL, 10);
}

Test(firmware, close_ends_it_and_its_children) {
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    struct input *input = start_breeder(new_rig(NULL));
    input->close(input);
    pid_t firmware, its_child;
    read_pids(&firmware, &its_child);
    cr_expect_eq(kill(firmware, 0), -1);
    expect_killed(its_child);
}

Test(firmware, it_does_not_outlive_a_host_that_is_killed) {
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    scratch_file("pids", "");
    const pid_t host = fork();
    if (host == 0) {
        start_breeder(new_rig(NULL));
        raise(SIGKILL);
    }
    expect_killed(host);
    pid_t firmware, its_child;
    read_pids(&firmware, &its_child);
    expect_killed(firmware);
    expect_killed(its_child);
}

/* ---- Determinism ---- */

/* A seed of 0 steps straight from one finger's move to the next. */
static struct rig *react_in_steps(uint64_t seed) {
    struct rig *rig = new_rig(NULL);
    struct input *input = start(rig, (struct firmware_options){PUPPET("react")});
    const bool straight = seed == 0;
    for (int32_t move = 0; move < 8; move++) {
        const picos time_ps = MILLISECONDS(380) + move * MICROSECONDS(17321);
        while (board_now(rig->board) < time_ps) {
            const picos stride_ps = 1 + (picos)(random_next(&seed) % MILLISECONDS(4) >> seed % 16);
            const picos next_ps = MIN(board_now(rig->board) + stride_ps, time_ps);
            cr_assert(run_until(input, rig, straight ? time_ps : next_ps));
        }
        board_touch(rig->board, 0, 50 + 20 * move, 100);
    }
    input->close(input);
    return rig;
}

Test(firmware, the_steps_taken_do_not_change_the_result) {
    struct board *expected = react_in_steps(0)->board;
    const struct board_counts counts = board_counts(expected);
    cr_assert_gt(counts.i2c_transfers, 3);
    for (uint64_t seed = 1; seed <= 2; seed++) {
        struct board *board = react_in_steps(seed)->board;
        cr_expect_eq(board_now(board), board_now(expected));
        cr_expect_eq(board_counts(board).writes, counts.writes);
        const struct image *picture = board_frame_buffer(board);
        cr_expect_arr_eq(picture->pixels, board_frame_buffer(expected)->pixels,
                         image_area(picture) * sizeof *picture->pixels);
    }
}

/* ---- Through the program ---- */

static const char *scenario_for(const char *act) {
    return scratch_file(text_of("suite/%s.json", act),
                        text_of("{\"firmware\": [\"%s\", \"%s\"], \"timeout\": \"2s\", \"steps\": "
                                "[{\"wait\": \"100ms\"}]}",
                                built("tests/puppet"), act));
}

Test(firmware, scenarios_go_on_after_one_whose_firmware_fails) {
    const char *const acts[] = {"crash", "fail", "idle", "spin"};
    for (size_t i = 0; i < COUNT_OF(acts); i++)
        scenario_for(acts[i]);
    const struct ran ran = TFTSIM("test", scratch_path("suite"), "--out", scratch_path("out"));
    cr_expect_eq(ran.status, 1);
    expect_contains(ran.out, "SIGSEGV");
    expect_contains(ran.out, "status 3");
    expect_contains(ran.out, "hung");
    expect_contains(ran.out, "1 passed, 3 failed");
}

Test(firmware, the_example_raises_no_warning_and_its_recording_replays) {
    const char *const names[] = {"ft5446", "gt911", "resistive", "demo"};
    const char *trace = scratch_path("run.trace");
    const char *live = scratch_path("live.png"), *replayed = scratch_path("replayed.png");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct ran ran =
            TFTSIM("run", text_of("scenarios/firmware/%s.json", names[i]), "--trace", trace,
                   "--png", live, "--fail-on", "warning", "--out", scratch_path("out"));
        cr_assert_eq(ran.status, 0, "%s%s", ran.out, ran.err);
        ran = TFTSIM("run", trace, "--png", replayed, "--fail-on", "warning");
        cr_assert_eq(ran.status, 0, "%s%s", ran.out, ran.err);
        expect_same_file(live, replayed);
    }
}
